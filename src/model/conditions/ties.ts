// Conditions that relate nodal values to each other.
import type { Path } from "../../base/errors.js";
import type { Point } from "../../mesh/shapes.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { weightsAt } from "../spaces/locate.js";
import { select, type Where } from "../spaces/selection.js";
import { indexOf } from "../spaces/unknowns.js";
import type { Conditions, Slot } from "./conditions.js";
import { rulesFor } from "./rules/rules.js";
import { conditionPath, followGradient, noNodes } from "./supports.js";

/** Each component takes one value, itself unknown, throughout the selection. */
export function tie(conditions: Conditions, where: Where, slots: readonly Slot[]): void {
  const selection = select(conditions.model, where);
  for (const { field, component } of slots) {
    const [leader, ...others] = field.space.nodesIn(selection).map((node) => indexOf(field, node, component));
    if (leader === undefined) throw noNodes(field, where);
    conditions.joints.push({ indices: [leader, ...others], path: conditionPath(where) });
    rulesFor(field).tie(conditions, selection, { field, component }, conditionPath(where));
    followGradient(conditions, where, selection, { field, component }, false);
  }
}

export interface EquationTerm extends Slot {
  at: Point;
  factor: number;
  path: Path;
}

/** A sum of components at any points has a given value. */
export function equation(conditions: Conditions, parts: readonly EquationTerm[], value: Scalar, path: Path): void {
  const terms = parts.flatMap(({ field, component, at, factor, path: termPath }) => {
    const weights = weightsAt(conditions.model.grid, field, at, termPath);
    return weights.map(([node, weight]) => [indexOf(field, node, component), factor * weight] as const);
  });
  const given = conditions.prescribe(value, { field: parts[0].field, nodes: Int32Array.of(0) }, path);
  conditions.constraints.add([{ terms, given: given(0) }], path);
  conditions.joints.push({ indices: terms.map(([index]) => index), path });
}
