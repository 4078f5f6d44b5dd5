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
  const s = cells.workspaces[thread];
  const cell = cells.first + piece;
  cells.efforts[cell] = 0;
  if (cells.task == CellTask.Solve && isCurrent(cells, cell, s.inputs)) return;
  load(cells, s, cell);
  if (cells.task == CellTask.Solve) return solve(cells, s, cell);
  if (cells.task == CellTask.Accelerate) return keepRates(cells, s, cell);
  if (cells.task == CellTask.Start) start(cells, s, cell);
  else commit(cells, s, cell);
  measure(s, cells.responses.from(cell * cells.columns), cells.columns);
}

function isCurrent(cells: Cells, cell: i32, inputs: i32): bool {
  for (let i = cell * inputs; i < (cell + 1) * inputs; i++) if (cells.inputs[i] != cells.solvedFor[i]) return false;
  return cells.isSolved[cell] != 0;
}

function load(cells: Cells, s: CellWorkspace, cell: i32): void {
  s.clock.copy(cells.clock, 4);
  s.clock[4] = 1;
  s.state.copy(cells.states.from(cell * s.size), s.size);
  for (let k = 0; k < s.past.length; k++) s.past[k].values.copy(cells.past[k].values.from(cell * s.size), s.size);
  loadSegments(s.history, cells.history, cell);
}

/** The free values guess their own motion, and the others follow the body's guess, which has the exact rates of supports. */
function predict(cells: Cells, s: CellWorkspace, m: NewmarkState, cell: i32, inputs: Doubles): void {
  const rates = changetype<CellRates>(cells.rates);
  const n = s.nodal;
  const v = rates.velocities.from(cell * n);
  const a = rates.accelerations.from(cell * n);
  const dt = m.scheme[2];
  const at = cell * s.inputs;
  const old = cells.oldInputs.from(at);
  const moved = s.change;
  setSum(moved, rates.guesses[0].values.from(at), -1, old, 0, old, s.inputs);
  m.origin.clear(n);
  setSum(m.origin, m.origin, dt, v, (0.5 - m.scheme[0]) * dt * dt, a, n);
  conform(s, m.origin, moved, 0);
  for (let i = 0; i < s.translations; i++) addScaled(m.origin, old[i] - inputs[i], s.lift(i), n);
  addScaled(m.origin, 1, cells.past[0].values.from(cell * s.size), n);
  setSum(m.guessedVelocity, v, (1 - m.scheme[1]) * dt, a, 0, a, n);
  conform(s, m.guessedVelocity, rates.guesses[1].values.from(at), 0);
  m.guessedAcceleration.clear(n);
  conform(s, m.guessedAcceleration, rates.guesses[2].values.from(at), 0);
}

/** Starts from the last solution, moved along its slopes. A cell that fails keeps that solution. */
function solve(cells: Cells, s: CellWorkspace, cell: i32): void {
  const inputs = cells.inputs.from(cell * s.inputs);
  const solvedFor = cells.solvedFor.from(cell * s.inputs);
  const slopes = cells.slopes.from(cell * s.inputs * s.nodal);
  const response = cells.responses.from(cell * cells.columns);
  const newmark = s.newmark;
  if (newmark) predict(cells, s, newmark, cell, inputs);
  setSum(s.change, inputs, -1, solvedFor, 0, solvedFor, s.inputs);
  addColumns(s, s.state, 1, slopes, s.change, 0);
  conform(s, s.state, inputs, s.translations);
  addScaled(s.state, 1, s.prescribed, s.nodal);
  cells.isSolved[cell] = 0;
  response[0] = equilibrateCell(s, cells.memory, cell, cells.efforts.from(cell));
  if (response[0] != CellStatus.Solved) return;
  condenseCell(s, response.from(1), slopes);
  const bounds = s.bounds;
  if (bounds && firstOutside(bounds.limits, s.state, 1e-10) >= 0) {
    response[0] = CellStatus.OutOfBounds;
    return;
  }
  if (firstNonFinite(response, cells.columns) >= 0) {
    response.clear(cells.columns);
    response[0] = CellStatus.NotFinite;
    return slopes.clear(s.inputs * s.nodal);
  }
  cells.states.from(cell * s.size).copy(s.state, s.size);
  solvedFor.copy(inputs, s.inputs);
  cells.isSolved[cell] = 1;
}

/** The slopes are those of an affine cell so far, and `guesses` holds the rates of the inputs. */
function start(cells: Cells, s: CellWorkspace, cell: i32): void {
  const slopes = cells.slopes.from(cell * s.inputs * s.nodal);
  addColumns(s, s.state, 1, slopes, cells.inputs.from(cell * s.inputs), s.translations);
  cells.states.from(cell * s.size).copy(s.state, s.size);
  const rates = cells.rates;
  if (!rates) return;
  const velocity = rates.velocities.from(cell * s.nodal);
  addColumns(s, velocity, 1, slopes, rates.guesses[1].values.from(cell * s.inputs), 0);
  slopes.clear(s.translations * s.nodal);
  changetype<NewmarkState>(s.newmark).velocity.copy(velocity, s.nodal);
}

function commit(cells: Cells, s: CellWorkspace, cell: i32): void {
  for (let k = 0; k < s.passes.length; k++) {
    const sweep = s.passes[k].advance;
    if (!sweep) continue;
    for (let first = 0, points = sweep.domain.points; first < sweep.cells; first += sweep.cellsPerBatch) {
      const rows = s.passes[k].history.from(first * points * sweep.columns);
      writeTable(sweep.domain.registers, sweep.outputs, sweep.columns, evaluateBatch(sweep, first) * points, rows);
    }
  }
  saveSegments(s.history, cells.history, cell);
  if (s.newmark) keepRates(cells, s, cell);
}

function keepRates(cells: Cells, s: CellWorkspace, cell: i32): void {
  const newmark = changetype<NewmarkState>(s.newmark);
  const rates = changetype<CellRates>(cells.rates);
  predict(cells, s, newmark, cell, cells.solvedFor.from(cell * s.inputs));
  findRates(s, newmark);
  if (cells.task == CellTask.Commit) rates.velocities.from(cell * s.nodal).copy(newmark.velocity, s.nodal);
  rates.accelerations.from(cell * s.nodal).copy(newmark.acceleration, s.nodal);
}

function measure(s: CellWorkspace, response: Doubles, columns: i32): void {
  const first = 1 + s.inputs * (s.inputs + 1);
  const means = response.from(first);
  means.clear(columns - first);
  const newmark = s.newmark;
  if (newmark) {
    s.change.clear(s.nodal);
    addImage(newmark.mass, 0.5, newmark.velocity, s.change);
    means[0] = dot(s.change, newmark.velocity, s.nodal);
  }
  for (let k = 0; k < s.measures.length; k++) {
    const sweep = s.measures[k];
    for (let first = 0; first < sweep.cells; first += sweep.cellsPerBatch)
      addIntegrals(sweep.domain, evaluateBatch(sweep, first), sweep.outputs, sweep.columns, means.from(1));
  }
  for (let k = 0; k < columns - first; k++) means[k] /= s.volume[0];
}
