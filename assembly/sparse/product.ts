// The product of a sparse matrix and some vectors. Each stored entry serves both triangles.
import { addScaled } from "../dense/vector";
import { Doubles, Ints, Simd } from "../memory";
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
  /** Up to four columns from j on share the reading of x and y, two rows at a time. A constant `width` unrolls this. */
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
    // prettier-ignore
    const x0 = f64x2.splat(x[j]), x1 = f64x2.splat(x[j + 1]), x2 = f64x2.splat(x[j + 2]), x3 = f64x2.splat(x[j + 3]);
    // prettier-ignore
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
    let k = first;
    for (; k + 1 < height; k += 2) {
      const a = rows[k];
      const b = rows[k + 1];
      const known = v128.load64_lane(x.at(b), v128.load64_zero(x.at(a)), 1);
      const column = columns.from(k);
      const mirror = mirrors.from(k);
      let sum = f64x2.mul(column.vector(0), x0);
      s0 = Simd.addProduct<f64>(s0, mirror.vector(0), known);
      if (width > 1) {
        sum = Simd.addProduct<f64>(sum, column.vector(height), x1);
        s1 = Simd.addProduct<f64>(s1, mirror.vector(height), known);
      }
      if (width > 2) {
        sum = Simd.addProduct<f64>(sum, column.vector(2 * height), x2);
        s2 = Simd.addProduct<f64>(s2, mirror.vector(2 * height), known);
      }
      if (width > 3) {
        sum = Simd.addProduct<f64>(sum, column.vector(3 * height), x3);
        s3 = Simd.addProduct<f64>(s3, mirror.vector(3 * height), known);
      }
      y[a] += f64x2.extract_lane(sum, 0);
      y[b] += f64x2.extract_lane(sum, 1);
    }
    y[j] += Simd.total<f64>(s0);
    if (width > 1) y[j + 1] += Simd.total<f64>(s1);
    if (width > 2) y[j + 2] += Simd.total<f64>(s2);
    if (width > 3) y[j + 3] += Simd.total<f64>(s3);
    for (let c = 0; k < height && c < width; c++) {
      y[rows[k]] += columns[c * height + k] * x[j + c];
      y[j + c] += mirrors[c * height + k] * x[rows[k]];
    }
  }
}
