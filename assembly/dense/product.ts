// Matrix products on tiles of two SIMD registers by four columns: 4 x 4 doubles, or 8 x 4 singles. Larger tiles make the
// engines spill registers. Matrices are column-major, `height` entries from one column to the next.
import { Doubles, Reals, Simd, reals } from "../memory";

/** Bytes of a packed operand that stay in the second-level cache together. */
const CACHED_BYTES = 196608;

class Column {
  @inline static add<T>(address: usize, upper: v128, lower: v128): void {
    v128.store(address, v128.add<T>(v128.load(address), upper));
    v128.store(address, v128.add<T>(v128.load(address, 16), lower), 16);
  }
}

/** C_ij += sum over p < depth of a[p * aStep + i] b[p * bStep + j], for one tile. */
export function addTile<T>(
  c: Reals<T>,
  height: i32,
  a: Reals<T>,
  aStep: i32,
  b: Reals<T>,
  bStep: i32,
  depth: i32,
): void {
  const zero = v128.splat<T>(0);
  // prettier-ignore
  let u0 = zero, u1 = zero, u2 = zero, u3 = zero, l0 = zero, l1 = zero, l2 = zero, l3 = zero;
  const aBytes = (<usize>aStep) << alignof<T>();
  const bBytes = (<usize>bStep) << alignof<T>();
  const end = a.at(depth * aStep);
  let pa = a.at(0);
  let pb = b.at(0);
  do {
    const upper = v128.load(pa);
    const lower = v128.load(pa, 16);
    let factor = v128.load_splat<T>(pb);
    u0 = Simd.addProduct<T>(u0, upper, factor);
    l0 = Simd.addProduct<T>(l0, lower, factor);
    factor = v128.load_splat<T>(pb, sizeof<T>());
    u1 = Simd.addProduct<T>(u1, upper, factor);
    l1 = Simd.addProduct<T>(l1, lower, factor);
    factor = v128.load_splat<T>(pb, 2 * sizeof<T>());
    u2 = Simd.addProduct<T>(u2, upper, factor);
    l2 = Simd.addProduct<T>(l2, lower, factor);
    factor = v128.load_splat<T>(pb, 3 * sizeof<T>());
    u3 = Simd.addProduct<T>(u3, upper, factor);
    l3 = Simd.addProduct<T>(l3, lower, factor);
    pa += aBytes;
    pb += bBytes;
  } while (pa != end);
  Column.add<T>(c.at(0), u0, l0);
  Column.add<T>(c.at(height), u1, l1);
  Column.add<T>(c.at(2 * height), u2, l2);
  Column.add<T>(c.at(3 * height), u3, l3);
}

/** The rows of A that one pass over B takes. */
export function blockRows<T>(depth: i32): i32 {
  return ((CACHED_BYTES >> (<i32>alignof<T>())) / depth) & ~7;
}

/**
 * C += A B' for rows top..bottom of a matrix with `columns` columns; with `lower`, only the tiles that reach the diagonal
 * or lie below it. A is packed in strips of a tile's rows, and B in strips of four, each strip column by column.
 * A's strips start at row `top`. `edge` is room for one tile.
 */
export function addBlockProduct<T>(
  c: Reals<T>,
  height: i32,
  top: i32,
  bottom: i32,
  columns: i32,
  a: Reals<T>,
  b: Reals<T>,
  depth: i32,
  edge: Reals<T>,
  lower: bool,
): void {
  const tall = 2 * Simd.width<T>();
  const width = lower ? min(columns, bottom) : columns;
  for (let j = 0; j < width; j += 4) {
    for (let i = lower ? max(top, j & -tall) : top; i < bottom; i += tall) {
      const tile = c.from(j * height + i);
      const strip = a.from((i - top) * depth);
      if (i + tall <= bottom && j + 4 <= columns) {
        addTile<T>(tile, height, strip, tall, b.from(j * depth), 4, depth);
      } else {
        for (let e = 0; e < 8; e++) edge.setVector(e * Simd.width<T>(), v128.splat<T>(0));
        addTile<T>(edge, tall, strip, tall, b.from(j * depth), 4, depth);
        addEdge<T>(tile, height, edge, min(tall, bottom - i), min(4, columns - j));
      }
    }
  }
}

/** C += A B' for a whole matrix, with all of A packed. */
export function addProduct<T>(
  c: Reals<T>,
  height: i32,
  rows: i32,
  columns: i32,
  a: Reals<T>,
  b: Reals<T>,
  depth: i32,
  edge: Reals<T>,
): void {
  const step = blockRows<T>(depth);
  for (let top = 0; top < rows; top += step) {
    addBlockProduct<T>(c, height, top, min(top + step, rows), columns, a.from(top * depth), b, depth, edge, false);
  }
}

function addEdge<T>(c: Reals<T>, height: i32, edge: Reals<T>, rows: i32, columns: i32): void {
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) c[j * height + i] += edge[2 * Simd.width<T>() * j + i];
  }
}

/**
 * Forward substitution on four registers of rows at once: w_j = source_j - sum over p < j of t[j * jStep + p * pStep] w_p.
 * `strip` receives the columns w_j, one after another.
 */
export function solveStrip<T>(
  strip: Reals<T>,
  source: Reals<T>,
  height: i32,
  t: Reals<T>,
  jStep: i32,
  pStep: i32,
  width: i32,
): void {
  for (let j = 0; j < width; j++) {
    const column = source.at(j * height);
    // prettier-ignore
    let w0 = v128.load(column), w1 = v128.load(column, 16), w2 = v128.load(column, 32), w3 = v128.load(column, 48);
    const solved = strip.at(0) + 64 * j;
    let entry = t.at(j * jStep);
    for (let earlier = strip.at(0); earlier != solved; earlier += 64, entry += (<usize>pStep) << alignof<T>()) {
      const factor = v128.load_splat<T>(entry);
      w0 = Simd.subtractProduct<T>(w0, factor, v128.load(earlier));
      w1 = Simd.subtractProduct<T>(w1, factor, v128.load(earlier, 16));
      w2 = Simd.subtractProduct<T>(w2, factor, v128.load(earlier, 32));
      w3 = Simd.subtractProduct<T>(w3, factor, v128.load(earlier, 48));
    }
    v128.store(solved, w0);
    v128.store(solved, w1, 16);
    v128.store(solved, w2, 32);
    v128.store(solved, w3, 48);
  }
}

/** For the benchmark: products of packed operands that fit the cache, in a megabyte. Returns the operations done. */
export function timeProducts(work: Doubles, single: i32, depth: i32, repeats: i32): f64 {
  return single ? repeatProduct<f32>(reals<f32>(work), depth, repeats) : repeatProduct<f64>(work, depth, repeats);
}

function repeatProduct<T>(work: Reals<T>, depth: i32, repeats: i32): f64 {
  const size = blockRows<T>(depth);
  const a = work.from(size * size);
  for (let k = 0; k < repeats; k++) addProduct<T>(work, size, size, size, a, a.from(size * depth), depth, work);
  return 2.0 * size * size * depth * repeats;
}
