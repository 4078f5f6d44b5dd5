// The equations of the cell that a station holds.
import { addExcess, dot, firstNonFinite, gather, setScaled, setSum } from "../dense/vector";
import { addMatrices } from "../element/batch";
import { condenseResidual } from "../element/condensation";
import { addResidual } from "../element/interpolation";
import { firstFailure } from "../element/status";
import { evaluateBatch } from "../element/sweep";
import { Doubles } from "../memory";
import { multiplySizes } from "../sparse/matrix";
import { addImage, addImageSizes } from "../sparse/operator";
import { expand, reduce } from "../sparse/reduction";
import { writeTable } from "../tape/run";
import { addColumns, LawPass, NewmarkState, CellWorkspace } from "./workspace";
import { confine, unbalanced } from "./step";

/** The failures of the laws follow these. */
export enum CellStatus {
  Solved,
  NotConverged,
  NotFinite,
  OutOfBounds,
  Count,
}

/** Of |K| |x|, the part of a residual that is put down to the rounding of the state. */
const ROUNDING = 1e-14;

/** Keeps the free values of x, and sets the others to go with some amounts of the inputs from `first` on. */
export function conform(s: CellWorkspace, x: Doubles, amounts: Doubles, first: i32): void {
  addColumns(s, x, -1, s.lifts, amounts, first);
  gather(s.step, x, s.unknownOfEquation, s.equations);
  expand(s.target.reduction, s.step, x);
  addColumns(s, x, 1, s.lifts, amounts, first);
}

export function findRates(s: CellWorkspace, m: NewmarkState): void {
  const beta = m.scheme[0];
  const dt = m.scheme[2];
  const distance = m.acceleration;
  setSum(distance, s.state, -1, m.origin, 0, m.origin, s.nodal);
  setSum(m.velocity, m.guessedVelocity, m.scheme[1] / (beta * dt), distance, 0, distance, s.nodal);
  setSum(m.acceleration, m.guessedAcceleration, 1 / (beta * dt * dt), distance, 0, distance, s.nodal);
}

/** The forces, the matrix and the images of the lifts in the station's state. Returns a status. */
export function assemble(s: CellWorkspace): i32 {
  const upper = s.direct.upper;
  s.direct.values.copy(s.steadyValues, s.matrixEntries);
  if (upper) upper.copy(s.steadyValues, s.matrixEntries);
  s.images.copy(s.steadyImages, s.inputs * s.nodal);
  if (upper) s.transposedImages.copy(s.steadyImages, s.inputs * s.nodal);
  confine(s);
  setScaled(s.residual, -1, s.loads, s.size);
  s.magnitude.clear(s.size);
  const newmark = s.newmark;
  if (newmark) addInertia(s, newmark);
  for (let k = 0; k < s.passes.length; k++) {
    const failure = addLaw(s, s.passes[k]);
    if (failure != 0) return failure < 0 ? CellStatus.NotFinite : s.statuses[k] + failure - 1;
  }
  if (firstNonFinite(s.residual, s.size) >= 0) return CellStatus.NotFinite;
  s.condensed.copy(s.residual, s.size);
  for (let k = 0; k < s.passes.length; k++) {
    const pass = s.passes[k];
    const condensation = pass.condensation;
    if (condensation) condenseResidual(pass.sweep.domain, pass.sweep.cells, condensation, s.condensed);
  }
  reduce(s.target.reduction, s.condensed, s.force, s.equations);
  return CellStatus.Solved;
}

function addInertia(s: CellWorkspace, m: NewmarkState): void {
  findRates(s, m);
  addImage(m.mass, 1, m.acceleration, s.residual);
  addImageSizes(m.mass, 1, m.acceleration, s.magnitude);
  const damping = m.damping;
  if (damping) addImage(damping, 1, m.velocity, s.residual);
  for (let i = 0; i < s.translations; i++) s.momentumRates[i] = dot(s.lift(i), s.residual, s.nodal);
}

/** Returns 0, the status of a point that fails, or -1 if element-wise unknowns have no stiffness. */
function addLaw(s: CellWorkspace, pass: LawPass): i32 {
  const sweep = pass.sweep;
  const domain = sweep.domain;
  const kept = pass.memoryColumns;
  for (let first = 0; first < sweep.cells; first += sweep.cellsPerBatch) {
    const count = evaluateBatch(sweep, first);
    const failure = firstFailure(domain.registers, sweep.outputs[0], count * domain.points);
    if (failure >= 0) return failure % 256;
    addResidual(domain, first, count, pass.conjugates, s.residual, s.magnitude);
    if (addMatrices(pass.batch, first, count, s.target) >= 0) return -1;
    const rows = pass.memory.from(first * domain.points * kept);
    writeTable(domain.registers, sweep.outputs.from(sweep.columns - kept), kept, count * domain.points, rows);
  }
  return 0;
}

/** The largest of the fields' residuals beyond rounding, over the forces on them. */
export function residualError(s: CellWorkspace): f64 {
  const g = s.norms;
  const upper = s.direct.upper;
  gather(s.step, s.state, s.unknownOfEquation, s.equations);
  multiplySizes(s.target.pattern, s.direct.values, upper ? upper : s.direct.values, s.step, g.noise);
  g.sums.clear(2 * g.fields);
  addExcess(unbalanced(s), g.noise, ROUNDING, g.fieldOfEquation, s.equations, g.sums);
  addExcess(g.noise, g.noise, 0, g.fieldOfEquation, s.equations, g.sums.from(g.fields));
  let error: f64 = 0;
  for (let f = 0; f < g.fields; f++) {
    const magnitudes = s.magnitude.from(g.starts[f]);
    g.sizes[f] = sqrt(dot(magnitudes, magnitudes, g.starts[f + 1] - g.starts[f]));
    const size = max(g.sizes[f], max(g.scales[f], g.floors[f]));
    const excess = sqrt(g.sums[f]);
    const noise = sqrt(g.sums[g.fields + f]) * ROUNDING;
    if (excess > noise / 20) error = max(error, min(excess / size, 1));
    const pending = distance(s.condensed, s.residual, g.starts[f], g.starts[f + 1]);
    if (pending > noise) error = max(error, min((pending - noise) / size, 1));
  }
  return error;
}

/** Between the forces before and after condensation, it is what the element-wise fields have yet to add. */
function distance(a: Doubles, b: Doubles, first: i32, end: i32): f64 {
  let sum: f64 = 0;
  for (let i = first; i < end; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sqrt(sum);
}

/** The force along the last change. */
export function slopeOf(s: CellWorkspace): f64 {
  let slope: f64 = 0;
  for (let i = 0; i < s.size; i++) slope += s.norms.searched[i] * s.change[i] * s.residual[i];
  return slope;
}
