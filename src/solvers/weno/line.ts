// The grid of the WENO scheme: the nodes of a model's two fields, which must be equally spaced along one line.
import { InputError, type Path } from "../../base/errors.js";
import { indexOf, type NodalUnknown } from "../../model/spaces/unknowns.js";
import type { Model } from "../../model/state/model.js";

export interface Line {
  /** From left to right. */
  x: number[];
  spacing: number;
  /** For each field, the place of each point's value in the model's state. */
  indices: Int32Array[];
}

/** The stencils of the two ends must not meet. */
const FEWEST = 13;
/** Of the spacing. */
const UNEVEN = 1e-6;

export function notForWeno(fact: string, path: Path, advice?: string): InputError {
  const reason = `the scheme weno ${fact}; ${advice ? `${advice}, or ` : ""}use finite elements by choosing another scheme`;
  return new InputError("invalid-value", reason, path);
}

export function lineOf(model: Model, fields: readonly NodalUnknown[]): Line {
  const { space } = fields[0];
  if (model.cut.size > 0) throw notForWeno("cannot split fields", ["conditions"]);
  if (fields.some((field) => !field.space.isInterpolatory || field.space.order !== space.order))
    throw notForWeno("needs one grid for both fields", ["materials", 0], "give them one order and no splines");
  const positions = space.positions.view;
  const nodes = new Int32Array(space.count).map((_, node) => node).sort((a, b) => positions[3 * a] - positions[3 * b]);
  const x = Array.from(nodes, (node) => positions[3 * node]);
  const spacing = (x.at(-1)! - x[0]) / (x.length - 1);
  const isJoined = x.length === space.order * model.grid.cellCount + 1;
  if (!isJoined || x.some((coordinate, i) => Math.abs(coordinate - x[0] - i * spacing) > UNEVEN * spacing))
    throw notForWeno("needs one row of equal cells", ["mesh"]);
  if (x.length < FEWEST) throw notForWeno(`needs ${FEWEST} nodes at least`, ["mesh"], "refine the mesh");
  return { x, spacing, indices: fields.map((field) => nodes.map((node) => indexOf(field, node, 0))) };
}
