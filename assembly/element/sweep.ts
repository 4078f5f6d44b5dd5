// A tape on all points of a domain, a batch of cells at a time.
import { Doubles, Ints, List } from "../memory";
import { loadConstants, readPoints, runTape } from "../tape/run";
import { Domain, GeometryRegister } from "./domain";
import { interpolate } from "./interpolation";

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

/** Evaluates the batch that starts at `first`, and returns how many cells it has. */
export function evaluateBatch(sweep: Sweep, first: i32): i32 {
  const domain = sweep.domain;
  const registers = domain.registers;
  const count = min(sweep.cellsPerBatch, sweep.cells - first);
  const clock = GeometryRegister.Clock;
  if (first == 0) loadConstants(registers, clock, sweep.clock, GeometryRegister.Count - clock);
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
