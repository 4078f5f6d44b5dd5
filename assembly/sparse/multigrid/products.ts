// Sums and products of matrices of tiles, row by row (Gustavson, ACM Trans. Math. Softw. 4, 1978). A first pass counts the
// tiles of each row, and a second computes them.
import { Doubles, Ints, List, reals } from "../../memory";
import { JobKind, share } from "../../threads";
import { SweepOrder } from "./order";
import { copyTile, LANES, Singles, Tiles } from "./tiles";

const TILE = LANES * LANES;
const PIECES = 16;

/** A sparse row that is being summed. Its tiles have four rows of four lanes. */
@unmanaged
export class RowSum {
  count: i32;
  columns: Ints;
  /** For each column, its place in the row counted from 1, or 0. */
  place: Ints;
  values: Doubles;

  @inline tile(k: i32): Singles {
    return reals<f32>(this.values).from(TILE * k);
  }
  @inline at(column: i32): Singles {
    if (this.place[column] == 0) {
      for (let r = 0; r < LANES; r++) this.tile(this.count).setVector(LANES * r, f32x4.splat(0));
      this.columns[this.count] = column;
      this.place[column] = ++this.count;
    }
    return this.tile(this.place[column] - 1);
  }
  clear(): void {
    for (; this.count > 0; this.count--) this.place[this.columns[this.count - 1]] = 0;
  }
  @inline addRow(factor: Singles, stride: i32, a: Tiles, i: i32, side: i32): void {
    const columns = a.rows.items;
    let tile = a.tile(a.rows.start[i]);
    for (let k = a.rows.start[i], end = a.rows.start[i + 1]; k < end; k++, tile = tile.from(side * side)) {
      const target = this.at(columns[k]);
      for (let r = 0; r < side; r++) {
        const row = Tiles.combineRows(factor.from(r * stride), tile, side, side);
        target.setVector(LANES * r, f32x4.add(target.vector(LANES * r), row));
      }
    }
  }
}

export enum TileTask {
  /** left + right, with the diagonal tile first */
  Sum,
  /** L + D / 2 of such a sum, `left` */
  Half,
  /** left middle right */
  Galerkin,
  /** (I - weight inverse(D) left) right */
  Jacobi,
}

@unmanaged
export class TileJob {
  task: i32;
  left: Tiles;
  middle: Tiles | null;
  right: Tiles;
  order: SweepOrder | null;
  inverses: Doubles | null;
  weight: Doubles;
  result: Tiles;
  fill: i32;
  /** Two for each thread. */
  sums: List<RowSum>;
  first: i32;
  count: i32;
}

export function formRows(job: TileJob, first: i32, count: i32): void {
  job.first = first;
  job.count = count;
  if (job.sums.length > 2) share(JobKind.TileRows, changetype<usize>(job), PIECES);
  else for (let piece = 0; piece < PIECES; piece++) formPiece(job, 0, piece);
}

export function formPiece(job: TileJob, thread: i32, piece: i32): void {
  const sum = job.sums[2 * thread];
  const end = job.first + (job.count * (piece + 1)) / PIECES;
  for (let i = job.first + (job.count * piece) / PIECES; i < end; i++) {
    if (job.task == TileTask.Galerkin) galerkinRow(job, i, sum, job.sums[2 * thread + 1]);
    else if (job.task == TileTask.Jacobi) jacobiRow(job, i, sum, job.sums[2 * thread + 1].tile(0));
    else if (job.task == TileTask.Half) halfRow(job, i, sum);
    else sumRow(job, i, sum);
    storeRow(sum, job.result, i, job.fill);
  }
}

/** Counts a finished row or writes it, and clears the sum. */
export function storeRow(sum: RowSum, result: Tiles, i: i32, fill: i32): void {
  if (!fill) result.rows.start[i + 1] = sum.count;
  for (let k = 0, at = result.rows.start[i]; fill && k < sum.count; k++, at++) {
    result.rows.items[at] = sum.columns[k];
    copyTile(result.tile(at), sum.tile(k), LANES, result.side, 1, false);
  }
  sum.clear();
}

function addTile(sum: RowSum, a: Tiles, k: i32, weight: f32): void {
  const target = sum.at(a.rows.items[k]);
  for (let r = 0; r < a.side; r++) {
    const row = f32x4.mul(f32x4.splat(weight), a.tile(k).vector(r * a.side));
    target.setVector(LANES * r, f32x4.add(target.vector(LANES * r), row));
  }
}

function sumRow(job: TileJob, i: i32, sum: RowSum): void {
  sum.at(i);
  for (let k = job.left.rows.start[i]; k < job.left.rows.start[i + 1]; k++) addTile(sum, job.left, k, 1);
  for (let k = job.right.rows.start[i]; k < job.right.rows.start[i + 1]; k++) addTile(sum, job.right, k, 1);
}

function halfRow(job: TileJob, i: i32, sum: RowSum): void {
  const rows = job.left.rows;
  addTile(sum, job.left, rows.start[i], 0.5);
  for (let k = rows.start[i] + 1; k < rows.start[i + 1]; k++) {
    if (changetype<SweepOrder>(job.order).precedes(rows.items[k], i)) addTile(sum, job.left, k, 1);
  }
}

function galerkinRow(job: TileJob, i: i32, sum: RowSum, inner: RowSum): void {
  const left = job.left;
  for (let k = left.rows.start[i]; k < left.rows.start[i + 1]; k++) {
    addRow(inner, left.tile(k), left.side, changetype<Tiles>(job.middle), left.rows.items[k], job.fill);
  }
  for (let k = 0; k < inner.count; k++) addRow(sum, inner.tile(k), LANES, job.right, inner.columns[k], job.fill);
  inner.clear();
}

function jacobiRow(job: TileJob, i: i32, sum: RowSum, factor: Singles): void {
  const a = job.left;
  const inverse = reals<f32>(changetype<Doubles>(job.inverses)).from(TILE * i);
  const weight = f32x4.splat(<f32>-job.weight[0]);
  for (let k = a.rows.start[i]; k < a.rows.start[i + 1]; k++) {
    for (let r = 0; job.fill && r < a.side; r++) {
      factor.setVector(
        LANES * r,
        f32x4.mul(weight, Tiles.combineRows(inverse.from(LANES * r), a.tile(k), a.side, a.side)),
      );
      if (a.rows.items[k] == i) factor[LANES * r + r] += 1;
    }
    addRow(sum, factor, LANES, job.right, a.rows.items[k], job.fill);
  }
}

/** sum += factor times row i of a matrix. The factor's rows are `stride` apart. */
function addRow(sum: RowSum, factor: Singles, stride: i32, a: Tiles, i: i32, fill: i32): void {
  if (!fill) sum.addRow(factor, stride, a, i, 0);
  else if (a.side == 3) sum.addRow(factor, stride, a, i, 3);
  else sum.addRow(factor, stride, a, i, a.side);
}
