// Tables of the keys of a shape, for the reference pages.
import { code, escaped, table } from "../support/markdown.js";
import { keysOf, objectsIn, tagOf, typeOf } from "./shapes.js";

/** Keys that so many variants have alike stand once, above them. */
const SHARED_BY = 3;

export const anchorOf = (heading) => `#${heading.toLowerCase().replaceAll(" ", "-")}`;

/** Shapes link to their headings on `page`. Formulas are too common for that. */
export const styleFor = (page) => ({
  word: code,
  shape(name, isPlural) {
    const text = isPlural && !name.endsWith("s") ? `${name}s` : name;
    return name === "formula" ? text : `[${text}](${page}${anchorOf(name)})`;
  },
});

/** A parameter's description goes on with its alternatives, which are kept, and its keys, which have rows. */
export function meaningOf({ node, path }) {
  const [first, ...rest] = (node.description ?? "").split("\n");
  if (!first) throw new Error(`the key '${path}' has no description`);
  const ways = rest.filter((line) => line.startsWith("  - ")).map((line) => line.slice(4).replace(/ of$/, ""));
  const text = ways.length > 0 ? `${first}: ${ways.join("; ")}` : first;
  return escaped(node.enum ? text.replace(`: ${node.enum.join(", ")}`, "") : text);
}

const ownKeys = (found) => keysOf(found).filter(({ key }) => key !== tagOf(found.object)?.key);
export const isAlike = (a, b) =>
  a.path === b.path && a.isRequired === b.isRequired && JSON.stringify(a.node) === JSON.stringify(b.node);

function rowsOfKey(key, style) {
  const row = [code(key.path), typeOf(key.node, style), key.isRequired ? "yes" : "", meaningOf(key)];
  return [row, ...rowsOfObjects(key.objects, style)];
}

function rowsOfObjects(objects, style) {
  const variants = objects.map(ownKeys);
  const countOf = (key) => variants.filter((keys) => keys.some((other) => isAlike(other, key))).length;
  const shared = variants
    .flat()
    .filter((key, k, all) => all.findIndex((other) => isAlike(other, key)) === k)
    .filter((key) => countOf(key) >= Math.min(SHARED_BY, objects.length));
  const rows = shared.flatMap((key) => rowsOfKey(key, style));
  if (objects.length < 2) return rows;
  return rows.concat(
    objects.flatMap((found, v) => {
      const isShared = (key) => shared.some((other) => isAlike(other, key));
      const variantRows = variants[v].filter((key) => !isShared(key)).flatMap((key) => rowsOfKey(key, style));
      const also = variants[v].filter((key) => isShared(key) && countOf(key) < objects.length);
      return labelled(found, variantRows, also.length > 0 && `Takes ${also.map(({ key }) => code(key)).join(", ")}`);
    }),
  );
}

/** A variant starts with a bold row: its tag or description, or else its first key. */
function labelled({ object, path }, rows, also) {
  const tag = tagOf(object);
  const { description } = object;
  const joined = (meaning) => [meaning, also].filter(Boolean).join(". ");
  if (tag) {
    const label = code(`${path && `${path}.`}${tag.key}: ${tag.value}`);
    return [[`**${label}**`, "", "", joined(description && escaped(description))], ...rows];
  }
  if (description) return [[`**${escaped(description)}**`, "", "", joined()], ...rows];
  const [[key, type, required, meaning], ...rest] = rows;
  return [[`**${key}**`, type, required, joined(meaning)], ...rest];
}

const tableOf = (rows) => rows.length > 0 && table(["Key", "Type", "Required", "Meaning"], rows);

export const shapeTable = (node, style) => tableOf(rowsOfObjects(objectsIn(node, ""), style));
export const keyTable = (keys, style) => tableOf(keys.flatMap((key) => rowsOfKey(key, style)));
