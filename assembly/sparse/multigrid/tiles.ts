// The matrices of a multigrid: sparse matrices of small dense tiles, in single precision.
//
// Equations are packed into nodes of `side` lanes, from 1 to 4. A vector has four lanes for each node, so that a node is one
// SIMD register. A tile's rows are loaded as registers too, and what they hold beyond `side` meets zeros or is dropped.
import { Doubles, Reals, reals, Simd } from "../../memory";
import { rewind, accumulate, Incidence } from "../incidence";

export type Singles = Reals<f32>;

export const LANES = 4;

@unmanaged
export class Tiles {
  side: i32;
  /** For each row of tiles, their columns. */
  rows: Incidence;
  /** Tile after tile, each row by row. */
  values: Doubles;

  @inline tile(k: i32): Singles {
    return reals<f32>(this.values).from(k * this.side * this.side);
  }
  /** The sum over c of weights_c times row c of a tile. */
  @inline static combineRows(weights: Singles, tile: Singles, stride: i32, side: i32): v128 {
    let sum = f32x4.mul(v128.load32_splat(weights.at(0)), tile.vector(0));
    if (side > 1) sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(weights.at(1)), tile.vector(stride)));
    if (side > 2) sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(weights.at(2)), tile.vector(2 * stride)));
    if (side > 3) sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(weights.at(3)), tile.vector(3 * stride)));
    return sum;
  }

  /** Tiles first..end times a vector. A constant `side` unrolls this. */
  @inline times(first: i32, end: i32, x: Singles, side: i32): v128 {
    const columns = this.rows.items;
    let tile = this.tile(first);
    let s0 = f32x4.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let k = first; k < end; k++, tile = tile.from(side * side)) {
      const node = x.vector(LANES * columns[k]);
      s0 = f32x4.add(s0, f32x4.mul(tile.vector(0), node));
      if (side > 1) s1 = f32x4.add(s1, f32x4.mul(tile.vector(side), node));
      if (side > 2) s2 = f32x4.add(s2, f32x4.mul(tile.vector(2 * side), node));
      if (side > 3) s3 = f32x4.add(s3, f32x4.mul(tile.vector(3 * side), node));
    }
    // Lane c becomes the total of sum c.
    const low = f32x4.add(f32x4.shuffle(s0, s1, 0, 4, 1, 5), f32x4.shuffle(s0, s1, 2, 6, 3, 7));
    const high = f32x4.add(f32x4.shuffle(s2, s3, 0, 4, 1, 5), f32x4.shuffle(s2, s3, 2, 6, 3, 7));
    return f32x4.add(f32x4.shuffle(low, high, 0, 1, 4, 5), f32x4.shuffle(low, high, 2, 3, 6, 7));
  }

  /** y -= the transposes of tiles first..end, times one node. */
  @inline subtractTransposed(first: i32, end: i32, node: Singles, y: Singles, side: i32): void {
    const columns = this.rows.items;
    const used = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(side));
    const x0 = v128.and(f32x4.splat(node[0]), used);
    const x1 = v128.and(f32x4.splat(node[1]), used);
    const x2 = v128.and(f32x4.splat(node[2]), used);
    const x3 = v128.and(f32x4.splat(node[3]), used);
    let tile = this.tile(first);
    for (let k = first; k < end; k++, tile = tile.from(side * side)) {
      let sum = f32x4.mul(tile.vector(0), x0);
      if (side > 1) sum = Simd.addProduct<f32>(sum, tile.vector(side), x1);
      if (side > 2) sum = Simd.addProduct<f32>(sum, tile.vector(2 * side), x2);
      if (side > 3) sum = Simd.addProduct<f32>(sum, tile.vector(3 * side), x3);
      const at = LANES * columns[k];
      y.setVector(at, f32x4.sub(y.vector(at), sum));
    }
  }
}

/** y += A x on some rows, for `vectors` that lie end to end. x has `columns` nodes. */
export function addRowsTimes(a: Tiles, first: i32, end: i32, x: Singles, columns: i32, y: Singles, vectors: i32): void {
  for (let i = first; i < end; i++) {
    const start = a.rows.start[i];
    const stop = a.rows.start[i + 1];
    for (let v = 0; v < vectors; v++) {
      const source = x.from(LANES * columns * v);
      const at = LANES * (a.rows.count * v + i);
      y.setVector(at, f32x4.add(y.vector(at), a.times(start, stop, source, a.side)));
    }
  }
}

/** target = weight times a tile, or times its transpose. */
export function copyTile(target: Singles, tile: Singles, stride: i32, side: i32, weight: f32, turns: bool): void {
  const down = turns ? 1 : stride;
  const across = turns ? stride : 1;
  for (let r = 0; r < side; r++) {
    for (let c = 0; c < side; c++) target[r * side + c] = weight * tile[r * down + c * across];
  }
}

/** The result has room for as many tiles, and zeros for its starts. */
export function transposeTiles(a: Tiles, result: Tiles): void {
  const rows = result.rows;
  for (let k = 0; k < a.rows.start[a.rows.count]; k++) rows.start.next(a.rows.items[k] + 1);
  accumulate(rows.start, rows.count);
  for (let i = 0; i < a.rows.count; i++) {
    for (let k = a.rows.start[i]; k < a.rows.start[i + 1]; k++) {
      const at = rows.start.next(a.rows.items[k]);
      rows.items[at] = i;
      copyTile(result.tile(at), a.tile(k), a.side, a.side, 1, true);
    }
  }
  rewind(rows.start, rows.count);
}
