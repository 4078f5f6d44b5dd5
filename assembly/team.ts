// Work that threads share. A job is a number of pieces that touch different entries, so the result does not depend on
// who runs them or in what order. The host hands the pieces out; nothing here is atomic.
import { Batch, formCell, scatterPart } from "./element/batch";
import { Cells, runCell } from "./nested/cells";
import { Branches, factoriseBranch } from "./sparse/branches";
import { Job, runRange } from "./sparse/tasks";

/** Runs `runPiece` for 0..count, on this thread and any others, and returns when all are done. */
export declare function share(kind: i32, job: usize, count: i32): void;

export enum JobKind {
  Front,
  Branches,
  Cells,
  Scatter,
  UnitCells,
}

export function runPiece(kind: i32, job: i32, thread: i32, piece: i32): void {
  if (kind == JobKind.Front) runRange(changetype<Job>(job), thread, piece);
  else if (kind == JobKind.Branches) factoriseBranch(changetype<Branches>(job), thread, piece);
  else if (kind == JobKind.Cells) formCell(changetype<Batch>(job), piece);
  else if (kind == JobKind.UnitCells) runCell(changetype<Cells>(job), thread, piece);
  else scatterPart(changetype<Batch>(job), piece);
}
