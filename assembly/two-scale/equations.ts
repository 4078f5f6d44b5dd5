// The equations of the cell that a workspace holds.
import { addExcess, dot, firstNonFinite, gather, setScaled, setSum } from "../dense/vector";
import { condenseResidual } from "../element/condensation";
import { Fault, runPass } from "../element/pass";
import { Doubles } from "../memory";
import { STATE_ROUNDING } from "../newton-settings";
import { multiplySizes } from "../sparse/matrix";
import { addImage, addImageSizes } from "../sparse/operator";
import { expand, reduce } from "../sparse/reduction";
import { addColumns, NewmarkState, CellWorkspace } from "./workspace";
import { confine, unbalanced } from "./step";

/** The failures of the laws follow these. */
export enum CellStatus {
  Solved,
  NotConverged,
  NotFinite,
  OutOfBounds,
  Count,
}

/** Keeps the free values of x, and sets the others to go with some amounts of the inputs from `first` on. */
export function conform(workspace: CellWorkspace, x: Doubles, amounts: Doubles, first: i32): void {
  addColumns(workspace, x, -1, workspace.lifts, amounts, first);
  gather(workspace.step, x, workspace.unknownOfEquation, workspace.equations);
  expand(workspace.target.reduction, workspace.step, x);
  addColumns(workspace, x, 1, workspace.lifts, amounts, first);
}

export function findRates(workspace: CellWorkspace, newmark: NewmarkState): void {
  const beta = newmark.scheme[0];
  const dt = newmark.scheme[2];
  const distance = newmark.acceleration;
  setSum(distance, workspace.state, -1, newmark.origin, 0, newmark.origin, workspace.nodal);
  setSum(
    newmark.velocity,
    newmark.guessedVelocity,
    newmark.scheme[1] / (beta * dt),
    distance,
    0,
    distance,
    workspace.nodal,
  );
  setSum(
    newmark.acceleration,
    newmark.guessedAcceleration,
    1 / (beta * dt * dt),
    distance,
    0,
    distance,
    workspace.nodal,
  );
}

/** The forces, the matrix and the images of the lifts in the workspace's state. Returns a status. */
export function assemble(workspace: CellWorkspace): i32 {
  const upper = workspace.direct.upper;
  workspace.direct.values.copy(workspace.steadyValues, workspace.matrixEntries);
  if (upper) upper.copy(workspace.steadyValues, workspace.matrixEntries);
  workspace.images.copy(workspace.steadyImages, workspace.inputs * workspace.nodal);
  if (upper) workspace.transposedImages.copy(workspace.steadyImages, workspace.inputs * workspace.nodal);
  confine(workspace);
  setScaled(workspace.residual, -1, workspace.loads, workspace.size);
  workspace.magnitude.clear(workspace.size);
  const newmark = workspace.newmark;
  if (newmark) addInertia(workspace, newmark);
  for (let k = 0; k < workspace.passes.length; k++) {
    const pass = workspace.passes[k].pass;
    const fault = runPass(pass, 0, pass.batches, workspace.residual, workspace.magnitude, workspace.target);
    if (fault != Fault.None)
      return fault == Fault.Point ? workspace.statuses[k] + pass.report[1] - 1 : CellStatus.NotFinite;
  }
  if (firstNonFinite(workspace.residual, workspace.size) >= 0) return CellStatus.NotFinite;
  workspace.condensed.copy(workspace.residual, workspace.size);
  for (let k = 0; k < workspace.passes.length; k++) {
    const pass = workspace.passes[k];
    const condensation = pass.condensation;
    if (condensation) condenseResidual(pass.sweep.domain, pass.sweep.cells, condensation, workspace.condensed);
  }
  reduce(workspace.target.reduction, workspace.condensed, workspace.force, workspace.equations);
  return CellStatus.Solved;
}

function addInertia(workspace: CellWorkspace, newmark: NewmarkState): void {
  findRates(workspace, newmark);
  addImage(newmark.mass, 1, newmark.acceleration, workspace.residual);
  addImageSizes(newmark.mass, 1, newmark.acceleration, workspace.magnitude);
  const damping = newmark.damping;
  if (damping) addImage(damping, 1, newmark.velocity, workspace.residual);
  for (let i = 0; i < workspace.translations; i++)
    workspace.momentumRates[i] = dot(workspace.lift(i), workspace.residual, workspace.nodal);
}

/** The largest of the fields' residuals beyond rounding, over the forces on them. */
export function residualError(workspace: CellWorkspace): f64 {
  const norms = workspace.norms;
  const upper = workspace.direct.upper;
  gather(workspace.step, workspace.state, workspace.unknownOfEquation, workspace.equations);
  multiplySizes(
    workspace.target.pattern,
    workspace.direct.values,
    upper ? upper : workspace.direct.values,
    workspace.step,
    norms.noise,
  );
  norms.sums.clear(2 * norms.fields);
  addExcess(unbalanced(workspace), norms.noise, STATE_ROUNDING, norms.fieldOfEquation, workspace.equations, norms.sums);
  addExcess(norms.noise, norms.noise, 0, norms.fieldOfEquation, workspace.equations, norms.sums.from(norms.fields));
  let error: f64 = 0;
  for (let f = 0; f < norms.fields; f++) {
    const magnitudes = workspace.magnitude.from(norms.starts[f]);
    norms.sizes[f] = sqrt(dot(magnitudes, magnitudes, norms.starts[f + 1] - norms.starts[f]));
    const size = max(norms.sizes[f], max(norms.scales[f], norms.floors[f]));
    const excess = sqrt(norms.sums[f]);
    const noise = sqrt(norms.sums[norms.fields + f]) * STATE_ROUNDING;
    if (excess > noise / 20) error = max(error, min(excess / size, 1));
    const pending = distance(workspace.condensed, workspace.residual, norms.starts[f], norms.starts[f + 1]);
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
export function slopeOf(workspace: CellWorkspace): f64 {
  let slope: f64 = 0;
  for (let i = 0; i < workspace.size; i++)
    slope += workspace.norms.searched[i] * workspace.change[i] * workspace.residual[i];
  return slope;
}
