// The finest level: the equilibrated symmetric part of a sparse matrix, as tiles, and the vectors that go with it.
import { Doubles, Ints, reals } from "../../memory";
import { JobKind, share } from "../../threads";
import { Pattern } from "../pattern";
import { SweepOrder } from "./order";
import { LANES, Tiles } from "./tiles";

/** A few roundings of single precision are added to the diagonal, so that no level of a definite matrix is indefinite. */
const SHIFT = 2.4e-7;
const PIECES = 16;

@unmanaged
export class Packing {
  pattern: Pattern;
  side: i32;
  /** For each equation, 4 times its node plus its lane. */
  lanes: Ints;
  /** The lanes that each node uses. */
  widths: Ints;
  /** The S of S A S. */
  scale: Doubles;
}

@unmanaged
export class Tiling {
  packing: Packing;
  values: Doubles;
  /** The same array if the matrix is symmetric. */
  upper: Doubles;
  order: SweepOrder;
  half: Tiles;
  /** For each node, its tiles so far beside the diagonal one. */
  filled: Ints;
  /** 0 in a first pass, which only counts them. */
  fill: i32;
  isShared: i32;
  first: i32;
  count: i32;
}

/** The nodes that tiles of some side would take. */
export function countNodes(pattern: Pattern, side: i32): i32 {
  let nodes = 0;
  for (let block = 0; block < pattern.rows.count; block++) nodes += (pattern.width(block) + side - 1) / side;
  return nodes;
}

export function packEquations(packing: Packing, order: SweepOrder): void {
  const pattern = packing.pattern;
  for (let e = 0, node = -1; e < pattern.equations; e++) {
    const lane = (e - pattern.firstEquation[pattern.blockOfEquation[e]]) % packing.side;
    if (lane == 0) node++;
    packing.lanes[e] = LANES * node + lane;
    packing.widths[node] = lane + 1;
  }
  // A block's rows increase, and its first node is the one that is farthest from them.
  for (let block = 0; block < pattern.rows.count; block++) {
    const rows = pattern.rows.list(block);
    let k = pattern.rows.size(block) - 1;
    while (order.separate(packing.lanes[rows[0]] / LANES, packing.lanes[rows[k]] / LANES)) k--;
  }
}

/**
 * Files the tiles that are not zero, in the columns of some equations. Most stay in the row of their column's node, and
 * threads share those. The others lead to a higher node, and are transposed into its row.
 */
export function tileColumns(t: Tiling, first: i32, count: i32): void {
  t.first = first;
  t.count = count;
  if (t.isShared) share(JobKind.Tiling, changetype<usize>(t), PIECES);
  else for (let piece = 0; piece < PIECES; piece++) tilePiece(t, piece);
  for (let e = first; t.order.depth > 0 && e < first + count; e++) tileNode(t, e, false);
}

export function tilePiece(t: Tiling, piece: i32): void {
  const end = t.first + (t.count * (piece + 1)) / PIECES;
  for (let e = t.first + (t.count * piece) / PIECES; e < end; e++) tileNode(t, e, true);
}

/** Does nothing unless the equation is the first of its node. */
function tileNode(t: Tiling, e: i32, takesOwn: bool): void {
  const lanes = t.packing.lanes;
  if (lanes[e] % LANES > 0) return;
  const pattern = t.packing.pattern;
  const widths = t.packing.widths;
  const block = pattern.blockOfEquation[e];
  const rows = pattern.rows.list(block);
  const height = pattern.rows.size(block);
  const node = lanes[e] >> 2;
  const lower = pattern.column(t.values, block, e);
  const upper = pattern.column(t.upper, block, e);
  if (takesOwn) lower.fetch(widths[node] * height);
  for (let k = e - rows[0]; k < height; k += widths[lanes[rows[k]] >> 2]) {
    const other = lanes[rows[k]] >> 2;
    if ((other == node || t.order.precedes(other, node)) != takesOwn) continue;
    if (other != node && isZero(lower.from(k), upper.from(k), height, widths[node], widths[other])) continue;
    const row = takesOwn ? node : other;
    const at = other == node ? 0 : t.filled.next(row) + 1;
    if (!t.fill) t.half.rows.start[row + 1] = t.filled[row] + 1;
    else writeTile(t, e, rows[k], lower.from(k), upper.from(k), height, t.half.rows.start[row] + at, takesOwn);
  }
}

/** The tile whose first column and row are the equations e and f. Of a diagonal one: a triangle, and half the diagonal. */
function writeTile(t: Tiling, e: i32, f: i32, lower: Doubles, upper: Doubles, stride: i32, at: i32, isOwn: bool): void {
  const packing = t.packing;
  const width = packing.widths[packing.lanes[e] >> 2];
  const depth = packing.widths[packing.lanes[f] >> 2];
  const rowScale = packing.scale.from(f);
  const target = t.half.tile(at);
  const down = isOwn ? packing.side : 1;
  const across = isOwn ? 1 : packing.side;
  t.half.rows.items[at] = packing.lanes[isOwn ? f : e] >> 2;
  for (let c = 0; c < width; c++) {
    const scale = 0.5 * packing.scale[e + c];
    for (let r = e == f ? c : 0; r < depth; r++) {
      target[c * down + r * across] = <f32>(scale * rowScale[r] * (lower[c * stride + r] + upper[c * stride + r]));
    }
    if (e == f) target[c * down + c * across] *= <f32>((1 + SHIFT) / 2);
  }
}

function isZero(lower: Doubles, upper: Doubles, stride: i32, width: i32, depth: i32): bool {
  for (let c = 0; c < width; c++) {
    for (let r = 0; r < depth; r++) if (lower[c * stride + r] + upper[c * stride + r] != 0) return false;
  }
  return true;
}

/** packed[lanes_e] = weight scale_e x_e */
export function pack(lanes: Ints, scale: Doubles | null, weight: f64, x: Doubles, packed: Doubles, count: i32): void {
  const target = reals<f32>(packed);
  for (let e = 0; e < count; e++) target[lanes[e]] = <f32>((scale ? weight * scale[e] : weight) * x[e]);
}

/** x_e = weight scale_e packed[lanes_e] */
export function unpack(lanes: Ints, scale: Doubles | null, weight: f64, x: Doubles, packed: Doubles, count: i32): void {
  const source = reals<f32>(packed);
  for (let e = 0; e < count; e++) x[e] = (scale ? weight * scale[e] : weight) * source[lanes[e]];
}
