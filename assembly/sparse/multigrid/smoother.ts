// Gauss-Seidel sweeps by tiles, on one triangle of a symmetric matrix, and the transfers between levels.
//
// With A = L + D + L', a forward sweep from zero solves (L + D) x = b and leaves the residual -L' x. A backward sweep solves
// (D + L') x = b - L x_old. Both read each row of L once, to gather from the earlier nodes and then to scatter to them.
import { Doubles, reals, Simd } from "../../memory";
import { JobKind, share } from "../../threads";
import { SweepOrder } from "./order";
import { addRowsTimes, LANES, Tiles } from "./tiles";

/** A pivot this far below its diagonal entry is rounding, and its lane is left alone. */
const NEGLIGIBLE_PIVOT = 1e-6;
/** Rows that are brought into the cache together. */
const FETCHED_ROWS = 64;
const TRANSFER_PIECES = 16;

@unmanaged
export class Smoother {
  /** L + D / 2, so that A is this plus its transpose. Each row starts with its diagonal tile. */
  half: Tiles;
  order: SweepOrder;
  /** The tiles of inverse(D), with four rows of four lanes each. */
  inverses: Doubles;
  isShared: i32;
}

@unmanaged
export class Relaxation {
  smoother: Smoother;
  vectors: i32;
  b: Doubles;
  x: Doubles;
  /** Takes -L' x: the zeroed residual of a forward sweep, or b itself in a backward one. */
  sink: Doubles;
  height: i32;
  @inline relax(i: i32, side: i32): void {
    const half = this.smoother.half;
    const inverse = reals<f32>(this.smoother.inverses).from(LANES * LANES * i);
    const first = half.rows.start[i] + 1;
    const end = half.rows.start[i + 1];
    for (let v = 0; v < this.vectors; v++) {
      const offset = LANES * half.rows.count * v;
      const x = reals<f32>(this.x).from(offset);
      const node = x.from(LANES * i);
      const load = reals<f32>(this.b).vector(offset + LANES * i);
      node.setVector(0, f32x4.sub(load, half.times(first, end, x, side)));
      node.setVector(0, Tiles.combineRows(node, inverse, LANES, side));
      half.subtractTransposed(first, end, node, reals<f32>(this.sink).from(offset), side);
    }
  }
}

@unmanaged
export class Transfer {
  matrix: Tiles;
  columns: i32;
  vectors: i32;
  x: Doubles;
  y: Doubles;
}

/** Gauss-Jordan elimination in place, on each diagonal tile. */
export function invertDiagonal(smoother: Smoother): void {
  const half = smoother.half;
  const side = half.side;
  for (let i = 0; i < half.rows.count; i++) {
    const tile = half.tile(half.rows.start[i]);
    const a = reals<f32>(smoother.inverses).from(LANES * LANES * i);
    for (let r = 0; r < side; r++)
      for (let c = 0; c < side; c++) a[LANES * r + c] = tile[r * side + c] + tile[c * side + r];
    for (let p = 0; p < side; p++) {
      const pivot = a[LANES * p + p];
      const inverse: f32 = abs(pivot) > NEGLIGIBLE_PIVOT * abs(tile[p * side + p]) ? 1 / pivot : 0;
      a[LANES * p + p] = 1;
      const row = f32x4.mul(a.vector(LANES * p), f32x4.splat(inverse));
      for (let r = 0; r < side; r++) {
        const factor = f32x4.splat(a[LANES * r + p]);
        a[LANES * r + p] = 0;
        a.setVector(LANES * r, r == p ? row : Simd.subtractProduct<f32>(a.vector(LANES * r), factor, row));
      }
    }
  }
}

export function sweepNodes(job: Relaxation): void {
  const depth = job.smoother.order.depth;
  for (let stage = 0; stage <= depth; stage++) {
    job.height = job.sink === job.b ? depth - stage : stage;
    const pieces = 1 << (depth - job.height);
    if (job.smoother.isShared && pieces > 1) share(JobKind.Relaxation, changetype<usize>(job), pieces);
    else for (let piece = 0; piece < pieces; piece++) sweepPiece(job, piece);
  }
}

export function sweepPiece(job: Relaxation, piece: i32): void {
  const order = job.smoother.order;
  const half = job.smoother.half;
  const side = half.side;
  const first = (piece * order.leafSize) << job.height;
  const end = min(first + (order.leafSize << job.height), order.nodes);
  for (let k = first; k < end; k++) {
    const i = job.sink === job.b ? k : first + end - 1 - k;
    if (job.height == 0 && (k - first) % FETCHED_ROWS == 0) {
      const count = min(FETCHED_ROWS, end - k);
      const start = half.rows.start.from(job.sink === job.b ? i : i + 1 - count);
      half.tile(start[0]).fetch((start[count] - start[0]) * side * side);
    }
    if (order.heights[i] != job.height) continue;
    if (side == 3) job.relax(i, 3);
    else if (side == 4) job.relax(i, 4);
    else if (side == 2) job.relax(i, 2);
    else job.relax(i, 1);
  }
}

/** y += matrix x */
export function transfer(job: Transfer, isShared: i32): void {
  if (isShared) share(JobKind.Transfer, changetype<usize>(job), TRANSFER_PIECES);
  else for (let piece = 0; piece < TRANSFER_PIECES; piece++) transferPiece(job, piece);
}

export function transferPiece(job: Transfer, piece: i32): void {
  const count = job.matrix.rows.count;
  const size = count / TRANSFER_PIECES + 1;
  const end = min((piece + 1) * size, count);
  addRowsTimes(job.matrix, piece * size, end, reals<f32>(job.x), job.columns, reals<f32>(job.y), job.vectors);
}
