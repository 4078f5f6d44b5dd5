// The unit cells at the points of a domain. Each is a piece of work for any thread, with a record in each of these arrays.
import { addScaled, dot, firstNonFinite, setSum } from "../dense/vector";
import { addIntegrals } from "../element/interpolation";
import { evaluateBatch } from "../element/sweep";
import { Doubles, Ints, List } from "../memory";
import { firstOutside } from "../sparse/bounds";
import { addImage } from "../sparse/operator";
import { writeTable } from "../tape/run";
import { JobKind, share } from "../threads";
import { CellStatus, conform, findRates } from "./equations";
import { condenseCell, equilibrateCell } from "./newton";
import { addColumns, loadSegments, NewmarkState, saveSegments, Segment, CellWorkspace } from "./workspace";

export enum CellTask {
  /** Gives the cells the state and the rates of the inputs, affinely. */
  Start,
  Solve,
  /** Keeps the accelerations of the last solution. */
  Accelerate,
  Commit,
}

@unmanaged
export class CellRates {
  velocities: Doubles;
  accelerations: Doubles;
  /** Of the inputs at the end of the step, if the free accelerations of the body were zero: their values and two rates. */
  guesses: List<Segment>;
}

@unmanaged
export class Cells {
  workspaces: List<CellWorkspace>;
  task: i32;
  first: i32;
  clock: Doubles;
  /** The inputs that are asked for, those that the states belong to, and those at the start of the step. */
  inputs: Doubles;
  solvedFor: Doubles;
  oldInputs: Doubles;
  /** 1 where the state is a solution of this step. */
  isSolved: Ints;
  states: Doubles;
  /** The old states, and the offsets of their two rates. */
  past: List<Segment>;
  /** The derivatives of the states by the inputs. */
  slopes: Doubles;
  history: Doubles;
  memory: Doubles;
  rates: CellRates | null;
  /** A row for each cell: its status, the conjugates, their tangent, the kinetic energy and the means of the measures. */
  responses: Doubles;
  columns: i32;
  /** How many assemblies each cell has taken for this task. */
  efforts: Doubles;
}

/** Does a task for `count` cells from `first` on. */
export function runCells(cells: Cells, task: i32, first: i32, count: i32): void {
  cells.task = task;
  cells.first = first;
  if (cells.workspaces.length > 1 && task != CellTask.Start) share(JobKind.UnitCells, changetype<usize>(cells), count);
  else for (let piece = 0; piece < count; piece++) runCell(cells, 0, piece);
}

export function runCell(cells: Cells, thread: i32, piece: i32): void {
  const workspace = cells.workspaces[thread];
  const cell = cells.first + piece;
  cells.efforts[cell] = 0;
  if (cells.task == CellTask.Solve && isCurrent(cells, cell, workspace.inputs)) return;
  load(cells, workspace, cell);
  if (cells.task == CellTask.Solve) return solve(cells, workspace, cell);
  if (cells.task == CellTask.Accelerate) return keepRates(cells, workspace, cell);
  if (cells.task == CellTask.Start) start(cells, workspace, cell);
  else commit(cells, workspace, cell);
  measure(workspace, cells.responses.from(cell * cells.columns), cells.columns);
}

function isCurrent(cells: Cells, cell: i32, inputs: i32): bool {
  for (let i = cell * inputs; i < (cell + 1) * inputs; i++) if (cells.inputs[i] != cells.solvedFor[i]) return false;
  return cells.isSolved[cell] != 0;
}

function load(cells: Cells, workspace: CellWorkspace, cell: i32): void {
  workspace.clock.copy(cells.clock, 4);
  workspace.clock[4] = 1;
  workspace.clock[5] = 0;
  workspace.state.copy(cells.states.from(cell * workspace.size), workspace.size);
  for (let k = 0; k < workspace.past.length; k++)
    workspace.past[k].values.copy(cells.past[k].values.from(cell * workspace.size), workspace.size);
  loadSegments(workspace.history, cells.history, cell);
}

/** The free values guess their own motion, and the others follow the body's guess, which has the exact rates of supports. */
function predict(cells: Cells, workspace: CellWorkspace, newmark: NewmarkState, cell: i32, inputs: Doubles): void {
  const rates = changetype<CellRates>(cells.rates);
  const n = workspace.nodal;
  const v = rates.velocities.from(cell * n);
  const a = rates.accelerations.from(cell * n);
  const dt = newmark.scheme[2];
  const at = cell * workspace.inputs;
  const old = cells.oldInputs.from(at);
  const moved = workspace.change;
  setSum(moved, rates.guesses[0].values.from(at), -1, old, 0, old, workspace.inputs);
  newmark.origin.clear(n);
  setSum(newmark.origin, newmark.origin, dt, v, (0.5 - newmark.scheme[0]) * dt * dt, a, n);
  conform(workspace, newmark.origin, moved, 0);
  for (let i = 0; i < workspace.translations; i++) addScaled(newmark.origin, old[i] - inputs[i], workspace.lift(i), n);
  addScaled(newmark.origin, 1, cells.past[0].values.from(cell * workspace.size), n);
  setSum(newmark.guessedVelocity, v, (1 - newmark.scheme[1]) * dt, a, 0, a, n);
  conform(workspace, newmark.guessedVelocity, rates.guesses[1].values.from(at), 0);
  newmark.guessedAcceleration.clear(n);
  conform(workspace, newmark.guessedAcceleration, rates.guesses[2].values.from(at), 0);
}

/** Starts from the last solution, moved along its slopes. A cell that fails keeps that solution. */
function solve(cells: Cells, workspace: CellWorkspace, cell: i32): void {
  const inputs = cells.inputs.from(cell * workspace.inputs);
  const solvedFor = cells.solvedFor.from(cell * workspace.inputs);
  const slopes = cells.slopes.from(cell * workspace.inputs * workspace.nodal);
  const response = cells.responses.from(cell * cells.columns);
  const newmark = workspace.newmark;
  if (newmark) predict(cells, workspace, newmark, cell, inputs);
  setSum(workspace.change, inputs, -1, solvedFor, 0, solvedFor, workspace.inputs);
  addColumns(workspace, workspace.state, 1, slopes, workspace.change, 0);
  conform(workspace, workspace.state, inputs, workspace.translations);
  addScaled(workspace.state, 1, workspace.prescribed, workspace.nodal);
  cells.isSolved[cell] = 0;
  response[0] = equilibrateCell(workspace, cells.memory, cell, cells.efforts.from(cell));
  if (response[0] != CellStatus.Solved) return;
  condenseCell(workspace, response.from(1), slopes);
  const bounds = workspace.bounds;
  if (bounds && firstOutside(bounds.limits, workspace.state, 1e-10) >= 0) {
    response[0] = CellStatus.OutOfBounds;
    return;
  }
  if (firstNonFinite(response, cells.columns) >= 0) {
    response.clear(cells.columns);
    response[0] = CellStatus.NotFinite;
    return slopes.clear(workspace.inputs * workspace.nodal);
  }
  cells.states.from(cell * workspace.size).copy(workspace.state, workspace.size);
  solvedFor.copy(inputs, workspace.inputs);
  cells.isSolved[cell] = 1;
}

/** The slopes are those of an affine cell so far, and `guesses` holds the rates of the inputs. */
function start(cells: Cells, workspace: CellWorkspace, cell: i32): void {
  const slopes = cells.slopes.from(cell * workspace.inputs * workspace.nodal);
  addColumns(workspace, workspace.state, 1, slopes, cells.inputs.from(cell * workspace.inputs), workspace.translations);
  cells.states.from(cell * workspace.size).copy(workspace.state, workspace.size);
  const rates = cells.rates;
  if (!rates) return;
  const velocity = rates.velocities.from(cell * workspace.nodal);
  addColumns(workspace, velocity, 1, slopes, rates.guesses[1].values.from(cell * workspace.inputs), 0);
  slopes.clear(workspace.translations * workspace.nodal);
  changetype<NewmarkState>(workspace.newmark).velocity.copy(velocity, workspace.nodal);
}

function commit(cells: Cells, workspace: CellWorkspace, cell: i32): void {
  for (let k = 0; k < workspace.passes.length; k++) {
    const sweep = workspace.passes[k].advance;
    if (!sweep) continue;
    for (let first = 0, points = sweep.domain.points; first < sweep.cells; first += sweep.cellsPerBatch) {
      const rows = workspace.passes[k].history.from(first * points * sweep.columns);
      writeTable(sweep.domain.registers, sweep.outputs, sweep.columns, evaluateBatch(sweep, first) * points, rows);
    }
  }
  saveSegments(workspace.history, cells.history, cell);
  if (workspace.newmark) keepRates(cells, workspace, cell);
}

function keepRates(cells: Cells, workspace: CellWorkspace, cell: i32): void {
  const newmark = changetype<NewmarkState>(workspace.newmark);
  const rates = changetype<CellRates>(cells.rates);
  predict(cells, workspace, newmark, cell, cells.solvedFor.from(cell * workspace.inputs));
  findRates(workspace, newmark);
  if (cells.task == CellTask.Commit)
    rates.velocities.from(cell * workspace.nodal).copy(newmark.velocity, workspace.nodal);
  rates.accelerations.from(cell * workspace.nodal).copy(newmark.acceleration, workspace.nodal);
}

function measure(workspace: CellWorkspace, response: Doubles, columns: i32): void {
  const first = 1 + workspace.inputs * (workspace.inputs + 1);
  const means = response.from(first);
  means.clear(columns - first);
  const newmark = workspace.newmark;
  if (newmark) {
    workspace.change.clear(workspace.nodal);
    addImage(newmark.mass, 0.5, newmark.velocity, workspace.change);
    means[0] = dot(workspace.change, newmark.velocity, workspace.nodal);
  }
  for (let k = 0; k < workspace.measures.length; k++) {
    const sweep = workspace.measures[k];
    for (let first = 0; first < sweep.cells; first += sweep.cellsPerBatch)
      addIntegrals(sweep.domain, evaluateBatch(sweep, first), sweep.outputs, sweep.columns, means.from(1));
  }
  for (let k = 0; k < columns - first; k++) means[k] /= workspace.volume[0];
}
