// Newton's method for one unit cell, with the line search and the blunted corners that it has for a body.
import { addScaled, dot, firstNonFinite } from "../dense/vector";
import { Doubles } from "../memory";
import { expand, reduce } from "../sparse/reduction";
import { assemble, CellStatus, residualError, slopeOf } from "./equations";
import { loadSegments, saveSegments, CellWorkspace } from "./workspace";
import { findChange, solveStep } from "./step";

/** The last change is taken without a look at what it leaves, which is about the square of this. */
const TOLERANCE = 1e-7;
const MAXIMUM_ITERATIONS = 60;
const OVERSHOOT = 0.8;
const MAXIMUM_SEARCHES = 12;
const SMOOTHING = 4;

/**
 * Ends with a factor, and with the change that remains to be taken from the state. `memory` has the cell's memory before
 * each assembly, so that one which is given up leaves no trace. Counts the assemblies in `effort`.
 */
export function equilibrateCell(s: CellWorkspace, memory: Doubles, cell: i32, effort: Doubles): i32 {
  const g = s.norms;
  g.floors.clear(g.fields);
  let maySmooth = g.isNonSmooth != 0;
  let last: f64 = Infinity;
  let status = reassemble(s, memory, cell, effort);
  for (let iteration = 0; status == CellStatus.Solved; iteration++) {
    const error = residualError(s);
    if (iteration == 0) g.floors.copy(g.sizes, g.fields);
    const smoothing = s.clock[SMOOTHING];
    const isDone = smoothing == 1 && error <= TOLERANCE;
    if (!isDone && iteration == MAXIMUM_ITERATIONS) return CellStatus.NotConverged;
    const smooths = maySmooth && iteration >= 2 && error > max(0.03, 0.3 * last);
    s.clock[SMOOTHING] = smooths ? 1e5 : max(1, smoothing / 3);
    maySmooth = maySmooth && !smooths;
    last = error;
    if (s.clock[SMOOTHING] != smoothing) status = reassemble(s, memory, cell, effort);
    if (status != CellStatus.Solved) break;
    for (let f = 0; isDone && f < g.fields; f++) g.scales[f] = max(g.scales[f], g.sizes[f]);
    saveSegments(s.memory, memory, cell);
    findChange(s);
    if (firstNonFinite(s.change, s.size) >= 0) return CellStatus.NotFinite;
    if (isDone) break;
    status = search(s, memory, cell, effort);
  }
  return status;
}

function reassemble(s: CellWorkspace, memory: Doubles, cell: i32, effort: Doubles): i32 {
  effort[0] += 1;
  loadSegments(s.memory, memory, cell);
  return assemble(s);
}

/** Moves towards state - change, until the force along that direction has about vanished or still drives on. */
function search(s: CellWorkspace, memory: Doubles, cell: i32, effort: Doubles): i32 {
  const start = slopeOf(s);
  let share: f64 = 1;
  let status = 0;
  for (let count = 0, reached: f64 = 0; count < MAXIMUM_SEARCHES; count++) {
    addScaled(s.state, reached - share, s.change, s.size);
    reached = share;
    status = reassemble(s, memory, cell, effort);
    const ratio = slopeOf(s) / start;
    if (status == CellStatus.Solved && (!(start > 0) || ratio >= -OVERSHOOT)) break;
    share *= status == CellStatus.Solved ? max(1 / (1 - ratio), 0.1) : 0.25;
  }
  return status;
}

/**
 * With the lifts L, the conjugates are L' r / V, and their tangent is L' (K - K T inverse(T' K T) T' K) L / V. Both are
 * written to `response`, and the derivatives of the state by the inputs to `slopes`.
 */
export function condenseCell(s: CellWorkspace, response: Doubles, slopes: Doubles): void {
  const n = s.nodal;
  const m = s.inputs;
  const volume = s.volume[0];
  for (let i = 0; i < m; i++) {
    const force = i < s.translations ? s.momentumRates[i] : dot(s.lift(i), s.condensed, n);
    response[i] = (force - dot(s.transposedImages.from(i * n), s.change, n)) / volume;
  }
  addScaled(s.state, -1, s.change, s.size);
  for (let j = 0; j < m; j++) {
    const image = s.images.from(j * n);
    const slope = slopes.from(j * n);
    reduce(s.target.reduction, image, s.step, s.equations);
    solveStep(s);
    expand(s.target.reduction, s.step, s.change);
    for (let i = 0; i < m; i++) {
      const stiff = i < s.translations ? s.steadyImages.from(j * n) : image;
      const entry = dot(s.lift(i), stiff, n) - dot(s.transposedImages.from(i * n), s.change, n);
      response[m + i * m + j] = i < j && !s.direct.upper ? response[m + j * m + i] : entry / volume;
    }
    if (j < s.translations) slope.clear(n);
    else slope.copy(s.lift(j), n);
    addScaled(slope, -1, s.change, n);
  }
}
