// The nodal values of u = u_M + H Y, with Y the position from a centre: what a body does to a unit cell within it.
import type { Doubles } from "../../kernel/kernel.js";
import { position } from "../../symbolic/place.js";
import { ONE, type Scalar, ZERO } from "../../symbolic/scalar.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import type { Variable } from "../../theory/symbols.js";
import { setFields } from "./initial.js";
import type { Model } from "./model.js";

/** A component of u_M, and its derivative as a field counts them: 0 for the value. */
export interface MacroInput {
  component: number;
  derivative: number;
}

/** The translations come first. A cell at rest has no use for them. */
export function macroInputs(dimension: number, moves: boolean): MacroInput[] {
  const axes = [0, 1, 2].slice(0, dimension);
  return [
    ...(moves ? axes.map((component) => ({ component, derivative: 0 })) : []),
    ...axes.flatMap((component) => axes.map((axis) => ({ component, derivative: 1 + axis }))),
  ];
}

/** Writes the values under a unit of one input to `target`, which is zero so far. */
export function setAffine(
  model: Model,
  centre: readonly number[],
  { component, derivative }: MacroInput,
  target: Doubles,
): Doubles {
  const axis = derivative - 1;
  const value = axis < 0 ? ONE : position.at(axis).minus(centre[axis]);
  const formulas = ({ name, declaration, components }: Variable): Scalar[] =>
    components.map(({ indices: [i, j] }) => {
      if (name === DISPLACEMENT || declaration.follows === DISPLACEMENT) return i === component ? value : ZERO;
      return declaration.gradientOf === DISPLACEMENT && i === component && j === axis ? ONE : ZERO;
    });
  for (const material of model.materials.keys()) setFields(model, material, formulas, target, []);
  return target;
}
