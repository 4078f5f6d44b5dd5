// A material at one point, without a mesh.
import { InputError } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import { substitute } from "../../symbolic/derivative.js";
import { cellSize } from "../../symbolic/place.js";
import { scalar, Scalar, ZERO } from "../../symbolic/scalar.js";
import { offsetOf } from "../../symbolic/tensor.js";
import type { Theory } from "../../theory/define.js";
import { dimensionOf, type Geometry, lawGeometry } from "../../theory/geometry.js";
import { validate } from "../../theory/schema.js";
import type { SymbolicField, Variable } from "../../theory/symbols.js";
import { ParameterScope } from "../input/parameters.js";
import { type MaterialInput, materialSchema } from "../schema/problem.js";
import { readRegion, theoriesWith } from "./materials.js";

/** A number, or the entries of a tensor as nested lists of three. */
export type Nested = number | Nested[];

/** A field with second derivatives has a `gradGrad` too. */
export type FieldState = Partial<Record<(typeof GRADIENTS)[number], Nested>>;
const GRADIENTS = ["value", "grad", "gradGrad"] as const;

export interface DescribeOptions {
  /** 3d unless given. An axisymmetric point is one of 3D, so its gradients are given with their hoop entries. */
  geometry?: Geometry;
  /** Values and gradients of fields, and values of the history. What is left out is zero. */
  state?: Readonly<Record<string, FieldState>>;
  theories?: readonly Theory[];
}

export interface MaterialDescription {
  /** What follows from the parameters, such as the other forms of the constants. */
  constants: Record<string, number | number[]>;
  layerWidths: number[];
  /** The energy, the stresses and so on, in the given state. */
  quantities: Record<string, Nested>;
}

/** The constants of a material, and its response to a state. */
export async function describeMaterial(
  input: MaterialInput,
  options: DescribeOptions = {},
): Promise<MaterialDescription> {
  const geometry = lawGeometry(options.geometry ?? "3d");
  const { state = {} } = options;
  const parameters = new ParameterScope({}, {}, dimensionOf(geometry));
  const given = validate(materialSchema, input);
  if (given.unitCell)
    throw new InputError("invalid-value", "a cell has no constants; drive it in a homogenization", ["unitCell"]);
  if (given.homogenized)
    throw new InputError("invalid-value", "the constants of a cell are in its result", ["homogenized"]);
  const { material } = readRegion(
    given,
    [],
    geometry,
    parameters,
    await theoriesWith(options.theories, { materials: [given] }),
  );
  const names = [...material.fields, ...material.history].map(({ name }) => name);
  const stray = Object.keys(state).find((name) => !names.includes(name) && !material.omitted.includes(name));
  if (stray) throw unknownName("field", stray, names, ["state"]);
  // In a cell without bound, terms that only stabilise the element vanish.
  const values = new Map([
    [cellSize, scalar(Infinity)],
    // At rest, and before anything has relaxed.
    ...material.fields.flatMap((field) => [
      ...stateOf(field, state[field.name]),
      ...stateOf({ ...field, symbols: field.copies.unrelaxed }, state[field.name]),
      ...stateOf({ ...field, symbols: field.copies.velocity }),
    ]),
    ...material.history.flatMap((variable) =>
      stateOf(
        { ...variable, symbols: variable.symbols.map((symbol) => [symbol]), derivatives: [[]] },
        state[variable.name],
      ),
    ),
  ]);
  const evaluate = (expressions: readonly Scalar[]): number[] =>
    substitute(expressions, values).map(({ value }) => {
      if (value === undefined)
        throw new InputError("invalid-value", "this material varies in space, so it has no one description");
      return value;
    });
  const constants = [...material.constants].map(([name, constant]) => [
    name,
    Array.isArray(constant) ? evaluate(constant) : evaluate([constant])[0],
  ]);
  const quantities = [...material.quantities].map(([name, quantity]) => [
    name,
    nested(evaluate(quantity instanceof Scalar ? [quantity] : quantity.entries)),
  ]);
  return {
    constants: Object.fromEntries(constants),
    layerWidths: evaluate(material.layerWidths),
    quantities: Object.fromEntries(quantities),
  };
}

function stateOf(
  { name, declaration, components, symbols, derivatives }: Variable & Pick<SymbolicField, "symbols" | "derivatives">,
  given: FieldState = {},
): [Scalar, Scalar][] {
  const tensors = GRADIENTS.map((key, order) => {
    const entries = given[key] === undefined ? undefined : flat(given[key]);
    const rank = declaration.rank + order;
    if (!entries || entries.length === offsetOf(Array<number>(rank).fill(2)) + 1) return entries;
    throw new InputError("invalid-value", `expected a tensor of rank ${rank}, as nested lists of three`, [
      "state",
      name,
      key,
    ]);
  });
  return components.flatMap(({ indices }, c) =>
    symbols[c].map((derivative, d): [Scalar, Scalar] => [
      derivative,
      scalar(tensors[derivatives[d].length]?.[offsetOf([...indices, ...derivatives[d]])] ?? ZERO),
    ]),
  );
}

const flat = (value: Nested): number[] => (Array.isArray(value) ? value.flatMap(flat) : [value]);

function nested(entries: number[]): Nested {
  const third = entries.length / 3;
  return entries.length === 1 ? entries[0] : [0, 1, 2].map((i) => nested(entries.slice(i * third, (i + 1) * third)));
}
