// Conditions on a spline field. Its coefficients on a face of the box decide the value there, as nodes do, and each
// further layer decides one more normal derivative.
import type { Path } from "../../../base/errors.js";
import type { Point } from "../../../mesh/shapes.js";
import { gradient } from "../../../symbolic/derivative.js";
import { position } from "../../../symbolic/place.js";
import { isEven } from "../../../theory/components.js";
import type { Terms } from "../../grid/terms.js";
import { bothSides, type Selection } from "../../spaces/selection.js";
import { type SplineFace, splineFaces } from "../../spaces/spline-selection.js";
import type { SplineSpace } from "../../spaces/splines.js";
import { indexOf, type NodalUnknown } from "../../spaces/unknowns.js";
import type { Assignment, Conditions, Slot } from "../conditions.js";
import { levelled } from "../constraints.js";
import { AXIS_VECTORS } from "../normals.js";
import { derivativesBehind, smoothSides } from "../smoothness.js";
import { continueNodes, lagrangeRules } from "./lagrange.js";
import type { ConstraintRules, NodeSum, PeriodicFaces } from "./rules.js";

export const splineRules: ConstraintRules = {
  ...lagrangeRules,
  slope,
  flatten: (conditions, sides, slot, path) => zeroDerivatives(conditions, slot, sides, () => true, path),
  mirror,
  periodic,
  onAxis,
};

const spaceOf = ({ space }: NodalUnknown): SplineSpace => space as SplineSpace;

function facesOf({ model }: Conditions, field: NodalUnknown, sides: readonly number[]): SplineFace[] {
  return splineFaces(model.grid, spaceOf(field), bothSides(model, sides));
}

/** A derivative of a component along an axis, at a coefficient on a face of its box. */
function derivativeTerms({ field, component }: Slot, node: number, axis: number, order: number): Terms {
  const terms = spaceOf(field).derivativeAt(node, axis, order);
  return terms.map(([other, weight]) => [indexOf(field, other, component), weight]);
}

/** Sets the normal derivatives of some orders to zero, among those that the laws leave to be prescribed. */
function zeroDerivatives(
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

function slope(conditions: Conditions, sides: readonly number[], assignment: Assignment, path: Path): boolean {
  const { field, value } = assignment;
  // In a mixed element the slope is that of the auxiliary gradient.
  if (conditions.gradientOf(field)) return false;
  const faces = facesOf(conditions, field, smoothSides(conditions.model, field, sides));
  for (const { axis, sign, nodes } of faces) {
    const normals = (): number[] => AXIS_VECTORS[axis].map((c) => sign * c);
    const given = conditions.prescribe(value.times(sign), { field, nodes, normals }, path);
    nodes.forEach((node, k) => {
      const row = levelled({ terms: derivativeTerms(assignment, node, axis, 1), given: given(k) });
      conditions.constraints.add([row], path, "implied");
    });
  }
  return faces.length > 0;
}

function mirror(conditions: Conditions, sides: readonly number[], field: NodalUnknown, path: Path): void {
  field.components.forEach(({ indices }, component) => {
    const isOdd = (order: number, axis: number): boolean =>
      isEven(field.declaration, indices, axis) === (order % 2 === 1);
    zeroDerivatives(conditions, { field, component }, sides, isOdd, path);
  });
  // Refuses faces that splines cannot be held on.
  facesOf(conditions, field, sides);
  lagrangeRules.mirror(conditions, sides, field, path);
}

function periodic(conditions: Conditions, field: NodalUnknown, faces: PeriodicFaces): void {
  const highest = ({ sides }: Selection): number =>
    sides.reduce((most, side) => Math.max(most, derivativesBehind(conditions.model, field, side)), 1);
  const derivatives = Math.min(...faces.selections.map(highest));
  continueNodes(conditions, field, { ...faces, mayEnd: false }, (jump, from, to) =>
    continueDerivatives(conditions, jump, [from, to], faces.shift, derivatives, faces.path),
  );
}

/** Makes splines as smooth across a periodic face as within the box, or as materials that read `derivatives` need. */
function continueDerivatives(
  conditions: Conditions,
  jump: Assignment,
  [from, to]: readonly Int32Array[],
  shift: Point,
  derivatives: number,
  path: Path,
): void {
  const { field, component } = jump;
  const { order: degree, isUniform, strides } = spaceOf(field);
  const axis = shift.map(Math.abs).indexOf(Math.max(...shift.map(Math.abs)));
  const inwards = Math.sign(shift[axis]) * strides[axis];
  for (let order = 1, { value } = jump; order < (isUniform ? degree : derivatives); order++) {
    value = gradient(value, position.entries)[axis];
    const given = conditions.prescribe(value, { field, nodes: to }, path);
    to.forEach((node, k) => {
      const [ofImage, other] = [node, from[k]].map((end) => derivativeTerms(jump, end, axis, order));
      const terms = [...ofImage, ...other.map(([index, factor]) => [index, -factor] as const)];
      conditions.constraints.add([levelled({ terms, given: given(k) })], path);
      const image = node - order * inwards;
      const original = from[k] + order * inwards;
      conditions.periods.at(-1)!.pairs.push([indexOf(field, image, component), indexOf(field, original, component)]);
    });
  }
}

function onAxis(conditions: Conditions, sides: readonly number[], field: NodalUnknown, k: number): NodeSum[] {
  return facesOf(conditions, field, sides).flatMap(({ nodes }) =>
    Array.from(nodes, (node): NodeSum =>
      k === 0
        ? { terms: [[node, 1]], priority: "geometric" }
        : { terms: spaceOf(field).derivativeAt(node, 0, k), priority: "implied" },
    ),
  );
}
