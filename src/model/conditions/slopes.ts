// Conditions on normal derivatives: of a mixed element's auxiliary gradient, or of a smooth field.
import { InputError, type Path } from "../../base/errors.js";
import { ZERO } from "../../symbolic/scalar.js";
import { cellOfSide } from "../grid/grid.js";
import type { Terms } from "../grid/terms.js";
import { bothSides, selectSides, type Where } from "../spaces/selection.js";
import { type SplineFace, splineFaces } from "../spaces/spline-selection.js";
import { derivativesOf, indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import { slopeArgyris } from "./argyris.js";
import type { Assignment, Conditions, Slot } from "./conditions.js";
import type { Row } from "./constraints.js";
import { AXIS_VECTORS, contractedTerms, nodeNormals } from "./normals.js";

/** Whether the laws read second derivatives of a field, so that its slope can be prescribed. */
export const isSmooth = ({ declaration }: NodalUnknown): boolean => (declaration.derivatives ?? 1) > 1;

/** The highest derivative of a field that the material behind a side reads. */
export const derivativesBehind = ({ body, grid }: Model, { name }: NodalUnknown, side: number): number =>
  derivativesOf([body.regions[grid.partOf(cellOfSide(side)).material]], name);

/** The sides at which a field has a slope to prescribe. */
export const smoothSides = (model: Model, field: NodalUnknown, sides: readonly number[]): number[] =>
  sides.filter((side) => derivativesBehind(model, field, side) > 1);

export function facesOf({ model }: Conditions, { space }: NodalUnknown, sides: readonly number[]): SplineFace[] {
  return space.splines ? splineFaces(model.grid, space, bothSides(model, sides)) : [];
}

/** A derivative of a component along an axis, at a coefficient on a face of its box. */
export function derivativeTerms({ field, component }: Slot, node: number, axis: number, order: number): Terms {
  const terms = field.space.splines!.derivativeAt(node, axis, order);
  return terms.map(([other, weight]) => [indexOf(field, other, component), weight]);
}

/** The same row with a largest factor of one. */
export function levelled({ terms, given = [] }: Row): Row {
  const largest = Math.max(...terms.map(([, factor]) => Math.abs(factor)));
  const scaled = (own: Terms): Terms => own.map(([index, factor]) => [index, factor / largest]);
  return { terms: scaled(terms), given: scaled(given) };
}

/** Sets the normal derivatives of some orders to zero, among those that the laws leave to be prescribed. */
export function flatten(
  conditions: Conditions,
  slot: Slot,
  sides: readonly number[],
  isHeld: (order: number, axis: number) => boolean,
  path: Path,
): void {
  for (const { axis, nodes } of facesOf(conditions, slot.field, smoothSides(conditions.model, slot.field, sides))) {
    for (let order = 1; order < slot.field.declaration.derivatives!; order++) {
      for (const node of isHeld(order, axis) ? nodes : [])
        conditions.constraints.add([levelled({ terms: derivativeTerms(slot, node, axis, order) })], path, "implied");
    }
  }
}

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
    if (field.space.argyris && slopeArgyris(conditions, sides, assignment, path)) continue;
    const auxiliary = conditions.gradientOf(field);
    const rows = auxiliary
      ? mixedRows(conditions, assignment, auxiliary, sides, path)
      : splineRows(conditions, assignment, smoothSides(conditions.model, field, sides), path);
    if (rows.length === 0) {
      const reason = `no material here has an energy in the second gradient of '${field.name}', so its slope cannot be held`;
      throw new InputError("invalid-value", reason, path);
    }
    for (const row of rows) conditions.constraints.add([row], path, "implied");
  }
}

function splineRows(conditions: Conditions, assignment: Assignment, sides: readonly number[], path: Path): Row[] {
  const { field, value } = assignment;
  return facesOf(conditions, field, sides).flatMap(({ axis, sign, nodes }) => {
    const normals = (): number[] => AXIS_VECTORS[axis].map((c) => sign * c);
    const given = conditions.prescribe(value.times(sign), { field, nodes, normals }, path);
    return Array.from(nodes, (node, k) =>
      levelled({ terms: derivativeTerms(assignment, node, axis, 1), given: given(k) }),
    );
  });
}

function mixedRows(
  conditions: Conditions,
  { field, component, value }: Assignment,
  auxiliary: NodalUnknown,
  sides: readonly number[],
  path: Path,
): Row[] {
  const { model } = conditions;
  const own = field.components[component].indices.map((i) => AXIS_VECTORS[i]);
  const { normals } = nodeNormals(model, auxiliary.space, sides);
  // A node on an edge has a row for each of its faces.
  return [0, 1, 2].flatMap((face) => {
    const nodes = Int32Array.from(normals.keys()).filter((node) => face < normals.get(node)!.length);
    const normalAt = (node: number): readonly number[] => normals.get(node)![face];
    const given = conditions.prescribe(value, { field: auxiliary, nodes, normals: normalAt }, path);
    return Array.from(nodes, (node, k) => ({
      terms: contractedTerms(auxiliary, node, [...own, normalAt(node)]),
      given: given(k),
    }));
  });
}
