// Work that threads share. A job is a number of pieces that touch different entries, so the result does not depend on
// who runs them or in what order. The host hands the pieces out; nothing here is atomic.
import { FullSystem, updateColumns } from "./bem/elimination";
import { Integrals, integrateSource } from "./bem/integration";
import { clearPiece, Span } from "./dense/clear";
import { advanceLanczos, findRitzVectors, Lanczos, RitzVectors } from "./eigen/lanczos";
import { Pass, runPassPiece } from "./element/pass";
import { sampleBatch, Sampling } from "./element/sweep";
import { Ints } from "./memory";
import { Cells, runCell } from "./two-scale/cells";
import { Subtrees, factoriseSubtree } from "./sparse/direct/subtrees";
import { Direct, factoriseWhole } from "./sparse/direct/direct";
import { tilePiece, Tiling } from "./sparse/multigrid/finest";
import { formPiece, TileJob } from "./sparse/multigrid/products";
import { Relaxation, sweepPiece, Transfer, transferPiece } from "./sparse/multigrid/smoother";
import { MatrixProduct, multiplyPiece } from "./sparse/product";
import { Job, runRange } from "./sparse/direct/tasks";

/** Runs `runPiece` for 0..count, on this thread and any others, and returns when all are done. */
export declare function share(kind: i32, job: usize, count: i32): void;

export enum JobKind {
  Front,
  Subtrees,
  Pass,
  Sampling,
  Clear,
  UnitCells,
  Sources,
  Columns,
  Product,
  Tiling,
  TileRows,
  Relaxation,
  Transfer,
  /** A list of pairs, each the kind and the address of a job of one piece. Those kinds follow. */
  Together,
  Factorise,
  Lanczos,
  Ritz,
}

export function runPiece(kind: i32, job: i32, thread: i32, piece: i32): void {
  if (kind == JobKind.Front) runRange(changetype<Job>(job), thread, piece);
  else if (kind == JobKind.Subtrees) factoriseSubtree(changetype<Subtrees>(job), thread, piece);
  else if (kind == JobKind.Pass) runPassPiece(changetype<Pass>(job), thread, piece);
  else if (kind == JobKind.UnitCells) runCell(changetype<Cells>(job), thread, piece);
  else if (kind == JobKind.Sampling) sampleBatch(changetype<Sampling>(job), thread, piece);
  else if (kind == JobKind.Clear) clearPiece(changetype<Span>(job), piece);
  else if (kind == JobKind.Sources) integrateSource(changetype<Integrals>(job), thread, piece);
  else if (kind == JobKind.Columns) updateColumns(changetype<FullSystem>(job), thread, piece);
  else if (kind == JobKind.Product) multiplyPiece(changetype<MatrixProduct>(job), piece);
  else if (kind == JobKind.Tiling) tilePiece(changetype<Tiling>(job), piece);
  else if (kind == JobKind.TileRows) formPiece(changetype<TileJob>(job), thread, piece);
  else if (kind == JobKind.Relaxation) sweepPiece(changetype<Relaxation>(job), piece);
  else if (kind == JobKind.Transfer) transferPiece(changetype<Transfer>(job), piece);
  else runWhole(changetype<Ints>(job).from(2 * piece));
}

export function runTogether(jobs: Ints, count: i32): void {
  if (count > 1) share(JobKind.Together, changetype<usize>(jobs), count);
  else runWhole(jobs);
}

function runWhole(job: Ints): void {
  if (job[0] == JobKind.Factorise) factoriseWhole(changetype<Direct>(job[1]));
  else if (job[0] == JobKind.Lanczos) advanceLanczos(changetype<Lanczos>(job[1]));
  else findRitzVectors(changetype<RitzVectors>(job[1]));
}
