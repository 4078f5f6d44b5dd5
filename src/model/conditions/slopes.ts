// Conditions on normal derivatives: of a mixed element's auxiliary gradient, or of a smooth field.
import { InputError, type Path } from "../../base/errors.js";
import { ZERO } from "../../symbolic/scalar.js";
import { selectSides, type Where } from "../spaces/selection.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Assignment, Conditions } from "./conditions.js";
import type { Row } from "./constraints.js";
import { AXIS_VECTORS, contractedTerms, nodeNormals } from "./normals.js";
import { rulesFor } from "./rules/rules.js";

/** Prescribes the derivative along the outward normal. */
export function slope(conditions: Conditions, where: Where, assignments: readonly Assignment[], path: Path): void {
  const sides = selectSides(conditions.model, where);
  for (const side of sides) conditions.layered.add(side);
  for (const assignment of assignments) {
    const { field } = assignment;
    if (assignment.value !== ZERO && sides.some((side) => conditions.model.topology.opposite[side] >= 0)) {
      const reason = "a face inside the body has no outward normal; give a slope of 0 there";
      throw new InputError("invalid-value", reason, path);
    }
    if (rulesFor(field).slope(conditions, sides, assignment, path)) continue;
    const auxiliary = conditions.gradientOf(field);
    const rows = auxiliary ? mixedRows(conditions, assignment, auxiliary, sides, path) : [];
    if (rows.length === 0) {
      const reason = `no material here has an energy in the second gradient of '${field.name}', so its slope cannot be held`;
      throw new InputError("invalid-value", reason, path);
    }
    for (const row of rows) conditions.constraints.add([row], path, "implied");
  }
}

function mixedRows(
  conditions: Conditions,
  { field, component, value }: Assignment,
  auxiliary: NodalUnknown,
  sides: readonly number[],
  path: Path,
): Row[] {
  const { model } = conditions;
  const axes = field.components[component].indices.map((i) => AXIS_VECTORS[i]);
  const { normals } = nodeNormals(model, auxiliary.space, sides);
  // A node on an edge has a row for each of its faces.
  return [0, 1, 2].flatMap((face) => {
    const nodes = Int32Array.from(normals.keys()).filter((node) => face < normals.get(node)!.length);
    const normalAt = (node: number): readonly number[] => normals.get(node)![face];
    const given = conditions.prescribe(value, { field: auxiliary, nodes, normals: normalAt }, path);
    return Array.from(nodes, (node, k) => ({
      terms: contractedTerms(auxiliary, node, [...axes, normalAt(node)]),
      given: given(k),
    }));
  });
}
