// Newton's method for one unit cell. As for a body, it has a line search, and smooths a non-smooth dissipation if it
// stalls: the dissipation is regularised, and the regularisation is reduced in each iteration (continuation). So are the
// corners of a return mapping, if they block the line search.
import { addScaled, dot, firstNonFinite } from "../dense/vector";
import { Doubles } from "../memory";
import {
  BLOCKED_SHARE,
  BLUNTING_DECAY,
  FAST_DECAY,
  INITIAL_BLUNTING,
  INITIAL_SMOOTHING,
  LEAST_BLUNTING,
  MAXIMUM_ITERATIONS,
  MAXIMUM_SEARCHES,
  OVERSHOOT,
  SMOOTH_RATIO,
  SMOOTHING_DECAY,
  STALLED_RATE,
  STALLED_RESIDUAL,
  UNDERSHOOT,
} from "../newton-settings";
import { expand, reduce } from "../sparse/reduction";
import { assemble, CellStatus, residualError, slopeOf } from "./equations";
import { loadSegments, saveSegments, CellWorkspace } from "./workspace";
import { findChange, solveStep } from "./step";

/** The last change is taken without a look at what it leaves, which is about the square of this. */
const TOLERANCE = 1e-7;
/** Their places in the clock. */
const SMOOTHING = 4;
const BLUNTING = 5;

/**
 * Ends with a factor, and with the change that remains to be taken from the state. `memory` has the cell's memory before
 * each assembly, so that one which is given up leaves no trace. Counts the assemblies in `effort`.
 */
export function equilibrateCell(workspace: CellWorkspace, memory: Doubles, cell: i32, effort: Doubles): i32 {
  const norms = workspace.norms;
  norms.floors.clear(norms.fields);
  let maySmooth = norms.isNonSmooth != 0;
  let mayBlunt = norms.hasCorners != 0;
  let taken: f64 = 1;
  let last: f64 = Infinity;
  let status = reassemble(workspace, memory, cell, effort);
  for (let iteration = 0; status == CellStatus.Solved; iteration++) {
    const error = residualError(workspace);
    if (iteration == 0) norms.floors.copy(norms.sizes, norms.fields);
    const smoothing = workspace.clock[SMOOTHING];
    const blunting = workspace.clock[BLUNTING];
    const isDone = smoothing == 1 && blunting == 0 && error <= TOLERANCE;
    if (!isDone && iteration == MAXIMUM_ITERATIONS) return CellStatus.NotConverged;
    const smooths = maySmooth && iteration >= 2 && error > max(STALLED_RESIDUAL, STALLED_RATE * last);
    workspace.clock[SMOOTHING] = smooths ? INITIAL_SMOOTHING : max(1, smoothing / SMOOTHING_DECAY);
    maySmooth = maySmooth && !smooths;
    last = error;
    const blunts = mayBlunt && !isDone && taken < BLOCKED_SHARE;
    workspace.clock[BLUNTING] = blunts
      ? INITIAL_BLUNTING
      : narrowed(blunting, norms.lastSearch[0], norms.lastSearch[1]);
    mayBlunt = mayBlunt && !blunts;
    if (workspace.clock[SMOOTHING] != smoothing || workspace.clock[BLUNTING] != blunting)
      status = reassemble(workspace, memory, cell, effort);
    if (status != CellStatus.Solved) break;
    for (let f = 0; isDone && f < norms.fields; f++) norms.scales[f] = max(norms.scales[f], norms.sizes[f]);
    saveSegments(workspace.memory, memory, cell);
    findChange(workspace);
    if (firstNonFinite(workspace.change, workspace.size) >= 0) return CellStatus.NotFinite;
    if (isDone) break;
    status = search(workspace, memory, cell, effort);
    taken *= norms.lastSearch[0];
  }
  return status;
}

/** The width of the corners after a line search. */
function narrowed(blunting: f64, share: f64, ratio: f64): f64 {
  if (share < 1) return blunting;
  const next = blunting / (abs(ratio) < SMOOTH_RATIO ? FAST_DECAY : BLUNTING_DECAY);
  return next < LEAST_BLUNTING ? 0 : next;
}

function reassemble(workspace: CellWorkspace, memory: Doubles, cell: i32, effort: Doubles): i32 {
  effort[0] += 1;
  loadSegments(workspace.memory, memory, cell);
  return assemble(workspace);
}

/** Moves towards state - change, until the force along that direction has about vanished or still drives on. */
function search(workspace: CellWorkspace, memory: Doubles, cell: i32, effort: Doubles): i32 {
  const start = slopeOf(workspace);
  let share: f64 = 1;
  let status = 0;
  // The bracket of the root, which has no upper end while that is 0.
  let low: f64 = 0;
  let lowRatio: f64 = 1;
  let high: f64 = 0;
  let highRatio: f64 = 0;
  for (let count = 0, reached: f64 = 0; count < MAXIMUM_SEARCHES; count++) {
    addScaled(workspace.state, reached - share, workspace.change, workspace.size);
    reached = share;
    status = reassemble(workspace, memory, cell, effort);
    const ratio = slopeOf(workspace) / start;
    workspace.norms.lastSearch[0] = share;
    workspace.norms.lastSearch[1] = ratio;
    if (status != CellStatus.Solved) {
      low = high = 0;
      lowRatio = 1;
      share /= 4;
      continue;
    }
    if (!(start > 0) || (ratio >= -OVERSHOOT && (high == 0 || ratio <= UNDERSHOOT))) break;
    if (ratio > 0) {
      low = share;
      lowRatio = ratio;
    } else {
      high = share;
      highRatio = ratio;
    }
    share = low + (high - low) * max(lowRatio / (lowRatio - highRatio), low > 0 ? 0.5 : 0.1);
  }
  return status;
}

/**
 * With the lifts L, the conjugates are L' r / V, and their tangent is L' (K - K T inverse(T' K T) T' K) L / V. Both are
 * written to `response`, and the derivatives of the state by the inputs to `slopes`.
 */
export function condenseCell(workspace: CellWorkspace, response: Doubles, slopes: Doubles): void {
  const n = workspace.nodal;
  const m = workspace.inputs;
  const volume = workspace.volume[0];
  for (let i = 0; i < m; i++) {
    const force =
      i < workspace.translations ? workspace.momentumRates[i] : dot(workspace.lift(i), workspace.condensed, n);
    response[i] = (force - dot(workspace.transposedImages.from(i * n), workspace.change, n)) / volume;
  }
  addScaled(workspace.state, -1, workspace.change, workspace.size);
  for (let j = 0; j < m; j++) {
    const image = workspace.images.from(j * n);
    const slope = slopes.from(j * n);
    reduce(workspace.target.reduction, image, workspace.step, workspace.equations);
    solveStep(workspace);
    expand(workspace.target.reduction, workspace.step, workspace.change);
    for (let i = 0; i < m; i++) {
      const stiff = i < workspace.translations ? workspace.steadyImages.from(j * n) : image;
      const entry = dot(workspace.lift(i), stiff, n) - dot(workspace.transposedImages.from(i * n), workspace.change, n);
      response[m + i * m + j] = i < j && !workspace.direct.upper ? response[m + j * m + i] : entry / volume;
    }
    if (j < workspace.translations) slope.clear(n);
    else slope.copy(workspace.lift(j), n);
    addScaled(slope, -1, workspace.change, n);
  }
}
