// The strain that drives a cell. Conditions state it in symbols, so that prescribed values have derivatives by it.
import { sum } from "../../symbolic/functions.js";
import type { Scalar, ScalarLike } from "../../symbolic/scalar.js";
import type { Tensor } from "../../symbolic/tensor.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Assignment } from "./conditions.js";

export interface MacroStrain {
  /** The symbol of each strain, with shears counted twice, and its formula of time. */
  path: ReadonlyMap<Scalar, Scalar>;
  /** In terms of those symbols. */
  tensor: Tensor;
}

/** u = E x */
export const strained = ({ tensor }: MacroStrain, field: NodalUnknown, x: readonly ScalarLike[]): Assignment[] =>
  field.components.map(({ indices: [i] }, component) => ({
    field,
    component,
    value: sum(...x.map((c, j) => tensor.at(i, j).times(c))),
  }));
