// Where one thread solves unit cells, one after another: a model of the cell, into which each one's state is copied.
// The macro inputs are the displacement, if the cell moves, and then its gradient. The cell's own displacement leaves
// the first out, since a long way travelled would drown its strains in rounding.
import { addScaled } from "../dense/vector";
import { Condensation } from "../element/condensation";
import { Pass } from "../element/pass";
import { Sweep } from "../element/sweep";
import { Target } from "../element/target";
import { Doubles, Ints, List } from "../memory";
import { Box, Limits } from "../sparse/bounds";
import { Direct } from "../sparse/direct/direct";
import { Operator } from "../sparse/operator";

/** A law on some cells or faces. */
@unmanaged
export class LawPass {
  pass: Pass;
  sweep: Sweep;
  condensation: Condensation | null;
  /** Gives the history at the end of a step. */
  advance: Sweep | null;
  history: Doubles;
}

@unmanaged
export class Segment {
  values: Doubles;
  length: i32;
}

/** What `residualError` needs, with the fields counted as in Newton's method for a body. */
@unmanaged
export class ResidualNorms {
  fields: i32;
  /** Where the nodal values of each field start, and where the last end. */
  starts: Ints;
  fieldOfEquation: Ints;
  /** The forces on each field: at present, the largest in any solution, and where this one began. */
  sizes: Doubles;
  scales: Doubles;
  floors: Doubles;
  /** 1 for the unknowns that the line search looks at, or -1 if they seek a maximum. */
  searched: Doubles;
  isNonSmooth: i32;
  hasCorners: i32;
  /** The share of the step that the last line search took, and the force along it there over that at its start. */
  lastSearch: Doubles;
  noise: Doubles;
  /** Room for two values for each field. */
  sums: Doubles;
}

/** Newmark's scheme makes the rates linear in the state: v = guessed v + gamma / (beta dt) (x - origin), and so on. */
@unmanaged
export class NewmarkState {
  mass: Operator;
  damping: Operator | null;
  origin: Doubles;
  guessedVelocity: Doubles;
  guessedAcceleration: Doubles;
  velocity: Doubles;
  acceleration: Doubles;
  /** beta, gamma and dt. */
  scheme: Doubles;
}

/** Bounds on nodal values, and room for a value of each equation. */
@unmanaged
export class ActiveBounds {
  limits: Limits;
  box: Box;
  work: Doubles;
}

@unmanaged
export class CellWorkspace {
  passes: List<LawPass>;
  /** The status of the first failure of each pass. */
  statuses: Ints;
  /** Their outputs are integrated after a step. */
  measures: List<Sweep>;
  /** What the points keep from step to step, and from iteration to iteration. */
  history: List<Segment>;
  memory: List<Segment>;
  clock: Doubles;
  /** The window's. */
  volume: Doubles;

  /** The counts of all unknowns, of the nodal ones, of the equations, of the inputs and of the translations among them. */
  size: i32;
  nodal: i32;
  equations: i32;
  inputs: i32;
  translations: i32;
  unknownOfEquation: Ints;
  state: Doubles;
  /** The old state, and the offsets of its two rates, if some law reads them. */
  past: List<Segment>;
  /** For each input, nodal values that meet the conditions under a unit of it. */
  lifts: Doubles;
  prescribed: Doubles;
  loads: Doubles;

  newmark: NewmarkState | null;
  /** What inertia and damping add to the matrix, and their forces for each lift. */
  steadyValues: Doubles;
  matrixEntries: i32;
  steadyImages: Doubles;
  target: Target;
  direct: Direct;
  norms: ResidualNorms;
  bounds: ActiveBounds | null;

  /** The matrix times each lift, and the same for its transpose, which are one array if it is symmetric. */
  images: Doubles;
  transposedImages: Doubles;
  /** The forces of inertia along each translation. */
  momentumRates: Doubles;
  residual: Doubles;
  magnitude: Doubles;
  condensed: Doubles;
  change: Doubles;
  force: Doubles;
  step: Doubles;

  @inline lift(input: i32): Doubles {
    return this.lifts.from(input * this.nodal);
  }
}

/** x += sign times the sum of amounts[i] columns[i], from column `first` on. */
export function addColumns(
  workspace: CellWorkspace,
  x: Doubles,
  sign: f64,
  columns: Doubles,
  amounts: Doubles,
  first: i32,
): void {
  for (let i = first; i < workspace.inputs; i++)
    addScaled(x, sign * amounts[i], columns.from(i * workspace.nodal), workspace.nodal);
}

function lengthOf(segments: List<Segment>): i32 {
  let length = 0;
  for (let k = 0; k < segments.length; k++) length += segments[k].length;
  return length;
}

/** `records` has the segments of one cell after those of another. */
export function loadSegments(segments: List<Segment>, records: Doubles, cell: i32): void {
  for (let k = 0, at = cell * lengthOf(segments); k < segments.length; at += segments[k++].length)
    segments[k].values.copy(records.from(at), segments[k].length);
}

export function saveSegments(segments: List<Segment>, records: Doubles, cell: i32): void {
  for (let k = 0, at = cell * lengthOf(segments); k < segments.length; at += segments[k++].length)
    records.from(at).copy(segments[k].values, segments[k].length);
}
