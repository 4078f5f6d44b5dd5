// How a condition becomes rows of constraints, for each family of spaces.
import type { Path } from "../../../base/errors.js";
import type { Point } from "../../../mesh/shapes.js";
import type { Terms } from "../../grid/terms.js";
import type { SpaceFamily } from "../../spaces/nodal-space.js";
import type { Selection } from "../../spaces/selection.js";
import type { NodalUnknown } from "../../spaces/unknowns.js";
import type { Assignment, Conditions, Slot } from "../conditions.js";
import type { Priority } from "../constraints.js";
import { argyrisRules } from "./argyris.js";
import { lagrangeRules } from "./lagrange.js";
import { splineRules } from "./splines.js";

/** Two faces, of which the second is the first moved by `shift`. */
export interface PeriodicFaces {
  selections: readonly Selection[];
  /** The field's nodes on each. */
  nodes: readonly Int32Array[];
  shift: Point;
  /** Whether the field may be on only one of two faces that match. */
  mayEnd: boolean;
  path: Path;
  /** For each node of `to`, its partner among `from`. Without one it throws, or with `mayMiss` gives -1. */
  match(from: Int32Array, to: Int32Array, mayMiss: boolean): Int32Array;
  jumpOf(component: number): Assignment;
}

export interface NodeSum {
  terms: Terms;
  priority: Priority;
}

export interface ConstraintRules {
  /** Gives a component its value. Returns whether the field is anywhere in the selection. */
  fix(conditions: Conditions, selection: Selection, assignment: Assignment, path: Path): boolean;
  /** Keeps a component as it was at the start. */
  hold(conditions: Conditions, selection: Selection, slot: Slot, path: Path): void;
  /** Gives a component one unknown value throughout a selection. */
  tie(conditions: Conditions, selection: Selection, slot: Slot, path: Path): void;
  /** Prescribes the derivative along the outward normal. Returns false if the space has none to prescribe there. */
  slope(conditions: Conditions, sides: readonly number[], assignment: Assignment, path: Path): boolean;
  /** Sets all normal derivatives to zero that the laws leave to be prescribed. */
  flatten(conditions: Conditions, sides: readonly number[], slot: Slot, path: Path): void;
  /** In the axes of the face, the entries that a mirror negates are zero, and the others have no slope. */
  mirror(conditions: Conditions, sides: readonly number[], field: NodalUnknown, path: Path): void;
  /** Continues the field from the first face to the second, plus a jump. */
  periodic(conditions: Conditions, field: NodalUnknown, faces: PeriodicFaces): void;
  /** Sums of nodes that decide a component's k-th derivative along x on the axis of revolution, which has these sides. */
  onAxis(conditions: Conditions, sides: readonly number[], field: NodalUnknown, k: number): NodeSum[];
  /** If the numbering of the nodes does not make the field continuous by itself. */
  joinCells?(conditions: Conditions, field: NodalUnknown): void;
}

const RULES: Record<SpaceFamily, ConstraintRules> = {
  lagrange: lagrangeRules,
  spline: splineRules,
  argyris: argyrisRules,
};

export const rulesFor = ({ space }: NodalUnknown): ConstraintRules => RULES[space.family];
