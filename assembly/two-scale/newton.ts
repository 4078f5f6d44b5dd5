// Newton's method for one unit cell. As for a body, it has a line search, and smooths a non-smooth dissipation if it
// stalls: the dissipation is regularised, and the regularisation is reduced in each iteration (continuation).
import { addScaled, dot, firstNonFinite } from "../dense/vector";
import { Doubles } from "../memory";
import {
  INITIAL_SMOOTHING,
  MAXIMUM_ITERATIONS,
  MAXIMUM_SEARCHES,
  OVERSHOOT,
  SMOOTHING_DECAY,
  STALLED_RATE,
  STALLED_RESIDUAL,
} from "../newton-settings";
import { expand, reduce } from "../sparse/reduction";
import { assemble, CellStatus, residualError, slopeOf } from "./equations";
import { loadSegments, saveSegments, CellWorkspace } from "./workspace";
import { findChange, solveStep } from "./step";

/** The last change is taken without a look at what it leaves, which is about the square of this. */
const TOLERANCE = 1e-7;
/** Its place in the clock. */
const SMOOTHING = 4;

/**
 * Ends with a factor, and with the change that remains to be taken from the state. `memory` has the cell's memory before
 * each assembly, so that one which is given up leaves no trace. Counts the assemblies in `effort`.
 */
export function equilibrateCell(workspace: CellWorkspace, memory: Doubles, cell: i32, effort: Doubles): i32 {
  const norms = workspace.norms;
  norms.floors.clear(norms.fields);
  let maySmooth = norms.isNonSmooth != 0;
  let last: f64 = Infinity;
  let status = reassemble(workspace, memory, cell, effort);
  for (let iteration = 0; status == CellStatus.Solved; iteration++) {
    const error = residualError(workspace);
    if (iteration == 0) norms.floors.copy(norms.sizes, norms.fields);
    const smoothing = workspace.clock[SMOOTHING];
    const isDone = smoothing == 1 && error <= TOLERANCE;
    if (!isDone && iteration == MAXIMUM_ITERATIONS) return CellStatus.NotConverged;
    const smooths = maySmooth && iteration >= 2 && error > max(STALLED_RESIDUAL, STALLED_RATE * last);
    workspace.clock[SMOOTHING] = smooths ? INITIAL_SMOOTHING : max(1, smoothing / SMOOTHING_DECAY);
    maySmooth = maySmooth && !smooths;
    last = error;
    if (workspace.clock[SMOOTHING] != smoothing) status = reassemble(workspace, memory, cell, effort);
    if (status != CellStatus.Solved) break;
    for (let f = 0; isDone && f < norms.fields; f++) norms.scales[f] = max(norms.scales[f], norms.sizes[f]);
    saveSegments(workspace.memory, memory, cell);
    findChange(workspace);
    if (firstNonFinite(workspace.change, workspace.size) >= 0) return CellStatus.NotFinite;
    if (isDone) break;
    status = search(workspace, memory, cell, effort);
  }
  return status;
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
  for (let count = 0, reached: f64 = 0; count < MAXIMUM_SEARCHES; count++) {
    addScaled(workspace.state, reached - share, workspace.change, workspace.size);
    reached = share;
    status = reassemble(workspace, memory, cell, effort);
    const ratio = slopeOf(workspace) / start;
    if (status == CellStatus.Solved && (!(start > 0) || ratio >= -OVERSHOOT)) break;
    share *= status == CellStatus.Solved ? max(1 / (1 - ratio), 0.1) : 0.25;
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
