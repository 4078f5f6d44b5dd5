// What may be typed at a place in a problem, by its JSON Schema.
import { type Branch, childOf, descendants, outlineOf } from "./outline.js";

/** The part of JSON Schema that problem.schema.json uses. */
export interface Schema {
  description?: string;
  type?: string | string[];
  const?: string | number;
  enum?: (string | number)[];
  properties?: Record<string, Schema | true>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: { if: Schema; then: Schema }[];
}

export interface Suggestion {
  label: string;
  description?: string;
  isKey?: boolean;
  isRequired?: boolean;
}

export interface Suggestions {
  list: Suggestion[];
  /** Set where the name of a set of the mesh fits. */
  takesSets: boolean;
}

/** Stands for the word that is being typed. No text has it, since it is of Unicode's private use area. */
const CURSOR = "\uE000";

const propertiesOf = ({ properties = {} }: Schema): [string, Schema][] =>
  Object.entries(properties).filter((entry): entry is [string, Schema] => entry[1] !== true);

function alternatives(schema: Schema): Schema[] {
  const choices = schema.anyOf ?? schema.oneOf;
  return choices?.flatMap((choice) => alternatives({ description: schema.description, ...choice })) ?? [schema];
}

/** Whether the keys that tell variants apart, such as `type`, allow this one. */
const agrees = (schema: Schema, branch: Branch): boolean =>
  propertiesOf(schema).every(([key, { const: fixed }]) => {
    const value = childOf(branch, key)?.value;
    return fixed === undefined || value === undefined || value === CURSOR || value === String(fixed);
  });

/** The variants that fit what the branch holds so far. */
function variantsOf(schemas: Schema[], branch: Branch): Schema[] {
  const all = schemas.flatMap(alternatives);
  const agreeing = all.length > 1 ? all.filter((schema) => agrees(schema, branch)) : all;
  const keys = branch.children.flatMap(({ key }) => (key === undefined || key === CURSOR ? [] : key));
  const knowing = agreeing.filter(({ properties }) => keys.every((key) => Object.hasOwn(properties ?? {}, key)));
  const applies = (condition: Schema): boolean =>
    agrees(condition, branch) && condition.required!.every((key) => keys.includes(key));
  return (knowing.length > 0 ? knowing : agreeing).flatMap((schema) => [
    schema,
    ...(schema.allOf ?? []).filter((rule) => applies(rule.if)).map((rule) => rule.then),
  ]);
}

function schemasAt(root: Schema, { parent, key }: Branch): Schema[] {
  if (!parent) return [root];
  return variantsOf(schemasAt(root, parent), parent).flatMap((schema) => {
    const named = propertiesOf(schema).find(([name]) => name === key)?.[1];
    const child = key === undefined ? schema.items : (named ?? schema.additionalProperties);
    if (typeof child !== "object") return [];
    // A value of `type` is explained by the variant that it chooses.
    return child.const === undefined ? child : { description: schema.description, ...child };
  });
}

/** Until the key that chooses among variants is there, the others would be those of all variants. */
function keysOf(variants: Schema[], branch: Branch): Suggestion[] {
  return variants.flatMap((schema) => {
    const missing = propertiesOf(schema).filter(([key]) => !childOf(branch, key));
    const isRequired = (key: string): boolean => schema.required?.includes(key) ?? false;
    const choosing = missing.filter(([key, property]) => property.const !== undefined && isRequired(key));
    return (choosing.length > 0 ? choosing : missing).map(([label, { description }]) => ({
      label,
      description: description ?? (choosing.length > 0 ? "Chooses the kind, and with it the other keys" : undefined),
      isKey: true,
      isRequired: isRequired(label),
    }));
  });
}

function valuesOf({ const: fixed, enum: words, type, description }: Schema): Suggestion[] {
  const values = fixed === undefined ? (words ?? (type === "boolean" ? [true, false] : [])) : [fixed];
  return values.map((value) => ({ label: String(value), description }));
}

/** The schema cannot know the theories that the problem itself defines. */
function ofTypedTheories(outline: Branch, branch: Branch, isKey: boolean): Suggestion[] {
  const theories = childOf(outline, "theories");
  const listed = (parent?: Branch): Suggestion[] =>
    (parent?.children ?? []).map((child) => ({
      label: child.key ?? "",
      description: childOf(child, "description")?.value ?? child.value ?? "Defined in this problem",
      isKey,
    }));
  if (!isKey) return branch.key === "theory" ? listed(theories) : [];
  const theory = childOf(theories, childOf(branch, "theory")?.value ?? "");
  const moduli = childOf(theory, "moduli") ? ["E", "nu", "lambda", "mu", "K"] : [];
  return [
    ...listed(childOf(theory, "parameters")),
    ...moduli.map((label) => ({ label, description: "An isotropic modulus; give two", isKey })),
  ].filter(({ label }) => !childOf(branch, label));
}

/** For the word of the text that runs between the two offsets, which may be empty. */
export function suggest(schema: Schema, text: string, from: number, to: number): Suggestions {
  const outline = outlineOf(text.slice(0, from) + CURSOR + text.slice(to));
  const found = descendants(outline).find(({ key, value, loose }) => [key, value, ...loose].includes(CURSOR));
  if (!found) return { list: [], takesSets: false };
  const branch = found.key === CURSOR ? found.parent! : found;
  const isKey = found.value !== CURSOR;
  const isValue = !isKey || (found.key === undefined && !found.bracket && found.children.length === 0);
  const variants = variantsOf(schemasAt(schema, branch), branch);
  const all = [
    ...ofTypedTheories(outline, branch, isKey),
    ...(isKey ? keysOf(variants, branch) : []),
    ...(isValue ? variants.flatMap(valuesOf) : []),
  ];
  return {
    list: all.filter(({ label }, k) => all.findIndex((other) => other.label === label) === k),
    takesSets: isValue && variants.some(({ required }) => required?.join() === "point"),
  };
}
