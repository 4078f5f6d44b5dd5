// The problem format as named shapes of its JSON Schema, and words for their types.
import { convert } from "../../src/problem/schema/json-schema.js";
import { problemSchema } from "../../src/problem/schema/problem.js";
import { orientation } from "../../src/theory/orientation.js";
import { builtInTheories } from "../../src/theories/index.js";
import { group } from "../../src/theory/parameters.js";

/** A choice of plain kinds comes as a list of types, in which a number and a text are a formula. */
function choicesOf({ anyOf, oneOf, type }) {
  if (!Array.isArray(type)) return anyOf ?? oneOf;
  const isWider = type.length > 2 && type[0] === "number" && type[1] === "string";
  return (isWider ? [type.slice(0, 2), ...type.slice(2)] : type).map((name) => ({ type: name }));
}

/** The key whose one value tells a variant from the others, and that value. */
export function tagOf({ properties }) {
  const key = ["type", "generator"].find((candidate) => properties[candidate]?.const);
  return key && { key, value: properties[key].const };
}

function nameShapes() {
  const problem = convert(problemSchema);
  const { mesh, materials, conditions, method, analysis, outputs, tables, parameters, initial } = problem.properties;
  const variant = (union, name) => choicesOf(union).find((choice) => tagOf(choice).value === name).properties;
  const [file, generator, inline] = choicesOf(mesh);
  const { where, grains, homogenized, unitCell } = materials.items.properties;
  const theory = problem.properties.theories.additionalProperties;
  const named = (key) => theory.properties[key].additionalProperties;
  const holder = (key) =>
    choicesOf(named("parameters"))
      .flatMap((choice) => choicesOf(choice) ?? choice)
      .find(({ properties }) => properties?.[key]);
  return {
    problem,
    formula: parameters.additionalProperties,
    vector: variant(generator, "box").origin,
    place: where,
    "field value": initial.properties.values.additionalProperties,
    series: variant(analysis, "harmonic").frequencies,
    table: tables.additionalProperties,
    theory,
    "theory parameter": named("parameters"),
    member: holder("parameters").properties.parameters.additionalProperties,
    way: holder("ways").properties.ways.additionalProperties,
    "theory field": named("fields"),
    "history variable": named("history"),
    definition: named("let"),
    mesh,
    "mesh file": file,
    "inline mesh": inline,
    "cell type": variant(generator, "box").cellType,
    generator,
    ...Object.fromEntries(choicesOf(generator).map((choice) => [tagOf(choice).value, choice])),
    material: materials.items,
    "plain material": unitCell.properties.materials.items,
    grains,
    orientation: convert(orientation.schema),
    "homogenized cell": homogenized,
    "unit cell": unitCell,
    condition: conditions.items,
    method,
    analysis,
    output: outputs.additionalProperties,
  };
}

/** Each stands once, in the report and in the reference, and is named wherever else it occurs. */
export const SHAPES = nameShapes();

const structureOf = (node) =>
  JSON.stringify(
    Object.entries(node)
      .filter(([key]) => !["description", "$schema"].includes(key))
      .sort(),
  );
const NAMES = new Map(Object.entries(SHAPES).map(([name, node]) => [structureOf(node), name]));
const nameOf = (node) => NAMES.get(structureOf(node));

export const parametersOf = (parameters) => convert(group(parameters).schema);

export const THEORIES = builtInTheories.map(({ name, parameters, definition }) => ({
  ...definition,
  name,
  // The constants of a two-scale solid are those of its cell.
  parameters: parametersOf(definition.hasCell ? {} : parameters),
  surface: definition.surface && parametersOf(definition.surface.parameters),
}));

const KINDS = {
  string: ["text", "texts"],
  number: ["number", "numbers"],
  integer: ["whole number", "whole numbers"],
  boolean: ["true or false", "true or false"],
  null: ["null", "nulls"],
  object: ["object", "objects"],
  undefined: ["anything", "anything"],
};

function countOf({ minItems: least = 0, maxItems: most }, isExact) {
  if (most !== undefined) return least === most ? `${most} ` : `${least} to ${most} `;
  return least > (isExact ? 0 : 1) ? `${least} or more ` : "";
}

/** `style` has `word` and `shape` to write those, and with `isExact` it tells lists that may be empty from others. */
export function typeOf(node, style, isPlural = false) {
  const name = nameOf(node);
  return name ? style.shape(name, isPlural) : definitionOf(node, style, isPlural);
}

/** As `typeOf`, but a named shape is spelt out. */
export function definitionOf(node, style, isPlural = false) {
  if (choicesOf(node) || node.enum) {
    const parts = node.enum?.map(style.word) ?? choicesOf(node).map((choice) => typeOf(choice, style, isPlural));
    const distinct = [...new Set(parts)];
    const isSimple = distinct.every((text) => !/ or |, /.test(text));
    const text = node.enum || !isSimple ? distinct.join(node.enum ? ", " : "; or ") : distinct.join(" or ");
    return isPlural && distinct.length > 1 ? `(${text})` : text;
  }
  if ("const" in node) return style.word(node.const);
  if (node.type === "array")
    return `list${isPlural ? "s" : ""} of ${countOf(node, style.isExact)}${typeOf(node.items, style, true)}`;
  if (node.type === "object" && !node.properties) return `${typeOf(node.additionalProperties, style, true)} by name`;
  return KINDS[node.type][Number(isPlural)] + (node.minimum === undefined ? "" : ` from ${node.minimum}`);
}

/** The objects that a value may be or hold, short of named shapes, each with the path to its keys. */
export function objectsIn(node, path) {
  const below = (child, to) => (nameOf(child) ? [] : objectsIn(child, to));
  if (node.properties) return [{ object: node, path }];
  if (node.items) return below(node.items, `${path}[]`);
  if (node.additionalProperties) return below(node.additionalProperties, `${path}.NAME`);
  const all = (choicesOf(node) ?? []).flatMap((choice) => below(choice, path));
  // One of a kind, or a list of them.
  return all.filter(
    ({ object }, k) => all.findIndex((other) => structureOf(other.object) === structureOf(object)) === k,
  );
}

/** The keys of an object, each with the objects below it. */
export function keysOf({ object, path }) {
  return Object.entries(object.properties).map(([key, node]) => {
    const keyPath = path ? `${path}.${key}` : key;
    const isRequired = object.required?.includes(key) ?? false;
    return { key, node, path: keyPath, isRequired, objects: nameOf(node) ? [] : objectsIn(node, keyPath) };
  });
}
