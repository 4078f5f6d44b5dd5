// The product of a sparse matrix and some vectors. Each stored entry serves both triangles.
import { addScaled } from "../dense/vector";
import { Doubles, Ints } from "../memory";
import { JobKind, share } from "../threads";
import { Pattern } from "./pattern";

/** A piece adds its columns to vectors of its own, which are then summed in order. So threads change no bit. */
@unmanaged
export class MatrixProduct {
  pattern: Pattern;
  values: Doubles;
  upper: Doubles;
  /** They lie end to end. */
  vectors: i32;
  x: Doubles;
  y: Doubles;
  pieces: i32;
  /** Zeroed vectors for each piece but the first, which takes y. */
  partial: Doubles;
  isShared: i32;
}

/** y = A x */
export function multiply(pattern: Pattern, values: Doubles, upper: Doubles, x: Doubles, y: Doubles): void {
  y.clear(pattern.equations);
  for (let block = 0; block < pattern.rows.count; block++) addBlock(pattern, values, upper, block, x, y);
}

export function multiplyInPieces(job: MatrixProduct): void {
  const n = job.pattern.equations;
  job.y.clear(job.vectors * n);
  if (job.isShared) share(JobKind.Product, changetype<usize>(job), job.pieces);
  else for (let piece = 0; piece < job.pieces; piece++) multiplyPiece(job, piece);
  for (let piece = 1; piece < job.pieces; piece++) {
    const first = job.pattern.firstEquation[firstBlock(job, piece)];
    for (let at = first; at < job.vectors * n; at += n) {
      addScaled(job.y.from(at), 1, job.partial.from((piece - 1) * job.vectors * n + at), n - first);
    }
  }
}

function firstBlock(job: MatrixProduct, piece: i32): i32 {
  return <i32>((<i64>job.pattern.rows.count * piece) / job.pieces);
}

export function multiplyPiece(job: MatrixProduct, piece: i32): void {
  const n = job.pattern.equations;
  const y = piece == 0 ? job.y : job.partial.from((piece - 1) * job.vectors * n);
  for (let block = firstBlock(job, piece), end = firstBlock(job, piece + 1); block < end; block++) {
    for (let at = 0; at < job.vectors * n; at += n) {
      addBlock(job.pattern, job.values, job.upper, block, job.x.from(at), y.from(at));
    }
  }
}

/** Columns are taken in threes, and none is left alone if four can be taken. */
function widthOf(left: i32): i32 {
  return left == 4 ? 4 : min(left, 3);
}

function addBlock(pattern: Pattern, values: Doubles, upper: Doubles, block: i32, x: Doubles, y: Doubles): void {
  const rows = pattern.rows.list(block);
  const height = pattern.rows.size(block);
  const end = pattern.firstEquation[block + 1];
  for (let j = rows[0]; j < end; j += widthOf(end - j)) {
    const width = widthOf(end - j);
    const columns = pattern.column(values, block, j);
    const mirrors = pattern.column(upper, block, j);
    const top = j - rows[0];
    columns.fetch(width * height);
    if (upper !== values) mirrors.fetch(width * height);
    for (let c = 0; c < width; c++) {
      y[j + c] += columns[c * height + top + c] * x[j + c];
      for (let r = c + 1; r < width; r++) {
        y[j + r] += columns[c * height + top + r] * x[j + c];
        y[j + c] += mirrors[c * height + top + r] * x[j + r];
      }
    }
    if (width == 3) Columns.add(rows, top + 3, height, columns, mirrors, j, x, y, 3);
    else if (width == 4) Columns.add(rows, top + 4, height, columns, mirrors, j, x, y, 4);
    else if (width == 2) Columns.add(rows, top + 2, height, columns, mirrors, j, x, y, 2);
    else Columns.add(rows, top + 1, height, columns, mirrors, j, x, y, 1);
  }
}

class Columns {
  /** Up to four columns from j on share the reading of x and y in their rows. A constant `width` unrolls this. */
  @inline static add(
    rows: Ints,
    first: i32,
    height: i32,
    columns: Doubles,
    mirrors: Doubles,
    j: i32,
    x: Doubles,
    y: Doubles,
    width: i32,
  ): void {
    const x0 = x[j],
      x1 = x[j + 1],
      x2 = x[j + 2],
      x3 = x[j + 3];
    let s0: f64 = 0,
      s1: f64 = 0,
      s2: f64 = 0,
      s3: f64 = 0;
    for (let k = first; k < height; k++) {
      const i = rows[k];
      const xi = x[i];
      let sum = columns[k] * x0;
      s0 += mirrors[k] * xi;
      if (width > 1) {
        sum += columns[height + k] * x1;
        s1 += mirrors[height + k] * xi;
      }
      if (width > 2) {
        sum += columns[2 * height + k] * x2;
        s2 += mirrors[2 * height + k] * xi;
      }
      if (width > 3) {
        sum += columns[3 * height + k] * x3;
        s3 += mirrors[3 * height + k] * xi;
      }
      y[i] += sum;
    }
    y[j] += s0;
    if (width > 1) y[j + 1] += s1;
    if (width > 2) y[j + 2] += s2;
    if (width > 3) y[j + 3] += s3;
  }
}
