// A tape on all points of a domain, a batch of cells at a time.
import { Doubles, Ints, List } from "../memory";
import { loadConstants, readPoints, runTape, writeTable } from "../tape/run";
import { JobKind, share } from "../threads";
import { Domain, GeometryRegister } from "./domain";
import { addIntegrals, interpolate } from "./interpolation";

/** Inputs that the points store: pairs (column, register), and the table's row for each of the domain's cells. */
@unmanaged
export class Stored {
  table: Doubles;
  columns: i32;
  pairs: Ints;
  count: i32;
  rows: Ints;
  /** Otherwise the points of a cell share one row. */
  isPerPoint: i32;
}

@unmanaged
export class Sweep {
  domain: Domain;
  stored: List<Stored>;
  clock: Doubles;
  code: Ints;
  length: i32;
  outputs: Ints;
  columns: i32;
  cells: i32;
  cellsPerBatch: i32;
}

/** Whoever does not begin with the first batch must call this. */
export function loadClock(sweep: Sweep): void {
  const clock = GeometryRegister.Clock;
  loadConstants(sweep.domain.registers, clock, sweep.clock, GeometryRegister.Count - clock);
}

/** Evaluates the batch that starts at `first`, and returns how many cells it has. */
export function evaluateBatch(sweep: Sweep, first: i32): i32 {
  const domain = sweep.domain;
  const registers = domain.registers;
  const count = min(sweep.cellsPerBatch, sweep.cells - first);
  if (first == 0) loadClock(sweep);
  interpolate(domain, first, count);
  for (let k = 0; k < sweep.stored.length; k++) {
    const stored = sweep.stored[k];
    const rows = stored.rows.from(first);
    readPoints(
      registers,
      stored.table,
      stored.columns,
      stored.pairs,
      stored.count,
      rows,
      count,
      domain.points,
      stored.isPerPoint,
    );
  }
  runTape(sweep.code, sweep.length, registers, count * domain.points);
  return count;
}

/** The outputs of a tape on many batches, which threads may share. */
@unmanaged
export class Sampling {
  /** One for each thread. */
  sweeps: List<Sweep>;
  /** Room for the integrals over each batch of a call. */
  integrals: Doubles;
  /** The batch that the call in hand starts with, and where it writes. */
  first: i32;
  table: Doubles | null;
}

/** For some batches, writes the outputs to a table with a row for each point of the domain. */
export function tabulateBatches(sampling: Sampling, first: i32, count: i32, table: Doubles | null): void {
  const sweeps = sampling.sweeps;
  sampling.first = first;
  sampling.table = table;
  if (sweeps.length == 1) {
    for (let k = 0; k < count; k++) sampleBatch(sampling, 0, k);
    return;
  }
  for (let thread = 0; thread < sweeps.length; thread++) loadClock(sweeps[thread]);
  share(JobKind.Sampling, changetype<usize>(sampling), count);
}

/** Adds the integrals of the outputs over some batches to `sums`, in the order of the batches. */
export function integrateBatches(sampling: Sampling, first: i32, count: i32, sums: Doubles): void {
  const columns = sampling.sweeps[0].columns;
  sampling.integrals.clear(count * columns);
  tabulateBatches(sampling, first, count, null);
  for (let k = 0; k < count; k++) for (let j = 0; j < columns; j++) sums[j] += sampling.integrals[k * columns + j];
}

export function sampleBatch(sampling: Sampling, thread: i32, piece: i32): void {
  const sweep = sampling.sweeps[thread];
  const domain = sweep.domain;
  const columns = sweep.columns;
  const first = (sampling.first + piece) * sweep.cellsPerBatch;
  const count = evaluateBatch(sweep, first);
  const table = sampling.table;
  const points = domain.points;
  if (table) writeTable(domain.registers, sweep.outputs, columns, count * points, table.from(first * points * columns));
  else addIntegrals(domain, count, sweep.outputs, columns, sampling.integrals.from(piece * columns));
}
