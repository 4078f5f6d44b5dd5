// Partial factorisation of a dense symmetric front:  P F11 P' = L11 D L11',  F22 -= L21 D L21'.
// The work on its rows comes in pieces that touch different entries, so that threads may share them in any order.
import { Doubles, Ints, Reals, Simd, reals } from "../../memory";
import { Job, runJob, Task } from "./tasks";
import { factorisePanel } from "./panel";
import { addBlockProduct, blockRows, solveStrip } from "../../dense/product";

export enum FrontBlocking {
  /** Columns factorised between two updates of the remaining pivot columns. */
  Panel = 32,
  /** Columns of L that enter one product. */
  Depth = 192,
  /** Doubles that hold the rows of one piece of a product. */
  PieceEntries = 26112,
}

@unmanaged
export class Front {
  rows: i32;
  pivots: i32;
  /** The pivot columns, `rows` high, in the factor's precision. They become L, with a unit diagonal understood. */
  columns: Doubles;
  /** For an unsymmetric front: the transpose of F12, which becomes that of U12. */
  upper: Doubles;
  /** F22, lower triangle, `rows - pivots` high. */
  update: Doubles;
  /** D has 1 x 1 and 2 x 2 blocks: subdiagonal[j] couples j and j + 1. */
  diagonal: Doubles;
  subdiagonal: Doubles;
  /** order[j] is the original column of pivot j. */
  order: Ints;
  /** 1 to search for pivots; 0 takes the diagonal and gives up at one that is too small. */
  pivoting: i32;
  /** Counts the pivots that were too small to use and were replaced. */
  perturbed: Ints;
  /** Work space: each holds (rows + 16) x Depth doubles, and `left` at least PieceEntries. */
  left: Doubles;
  right: Doubles;
  edge: Doubles;
  job: Job;

  @inline column<T>(j: i32): Reals<T> {
    return reals<T>(this.columns).from(j * this.rows);
  }
}

/** Rows in a piece of work that is no product. A multiple of every strip's. */
const PIECE_ROWS = 128;

/** Returns false if the front was to be definite and is not. */
export function factoriseFront<T>(front: Front): bool {
  const pivots = front.pivots;
  for (let j = 0; j < pivots; j++) front.order[j] = j;
  // A pivot search needs every later column up to date. Without it, columns past the block wait for one deep product.
  const block = front.pivoting ? pivots : FrontBlocking.Depth;
  for (let first = 0; first < pivots; first += block) {
    const last = min(first + block, pivots);
    if (!factoriseBlock<T>(front, first, last)) return false;
    if (last < pivots) subtractOuter<T>(front, first, last, last, pivots - last);
  }
  const size = front.rows - pivots;
  for (let first = 0; first < pivots && size > 0; first += FrontBlocking.Depth) {
    subtractOuter<T>(front, first, min(first + FrontBlocking.Depth, pivots), pivots, size);
  }
  return true;
}

function factoriseBlock<T>(front: Front, first: i32, last: i32): bool {
  for (let start = first; start < last;) {
    const limit = min(start + FrontBlocking.Panel, last);
    const reach = front.pivoting ? front.pivots : limit;
    const end = factorisePanel<T>(front, start, limit, reach);
    if (end < 0) return false;
    front.job.first = start;
    front.job.last = end;
    runJob(front, Task.SolveRows, reach, front.rows, PIECE_ROWS);
    if (end < last) subtractOuter<T>(front, start, end, end, last - end);
    start = end;
  }
  return true;
}

/** Subtracts L D L', for columns first..last of L, from `width` columns of the front from column `corner` on. */
function subtractOuter<T>(front: Front, first: i32, last: i32, corner: i32, width: i32): void {
  const job = front.job;
  job.first = first;
  job.last = last;
  job.corner = corner;
  job.width = width;
  runJob(front, Task.PackRight, 0, width, PIECE_ROWS);
  const rows = front.rows - corner;
  // Pieces end on whole tiles, so their size changes no bit. With other threads there must be enough to go round.
  const step = blockRows<T>(last - first);
  runJob(front, Task.SubtractRows, 0, rows, job.shared ? min(step, max(32, (rows / 12) & ~7)) : step);
}

/** Packs rows top..bottom, counted from the corner, of -L D into `right`. */
export function packRight<T>(front: Front, first: i32, last: i32, corner: i32, top: i32, bottom: i32): void {
  const depth = last - first;
  for (let p = first; p < last; p++) {
    const source = front.column<T>(p).from(corner);
    const right = reals<T>(front.right).from(4 * (p - first));
    const factor = v128.splat<T>(<T>-front.diagonal[p]);
    // The last strip may read past the column. Those rows reach only tile entries that are thrown away.
    for (let i = top; i < bottom; i += 4) {
      right.setVector(i * depth, v128.mul<T>(factor, source.vector(i)));
      if (sizeof<T>() == 8) right.setVector(i * depth + 2, v128.mul<T>(factor, source.vector(i + 2)));
    }
    const partner = partnerOf(front.subdiagonal, p);
    if (partner == p) continue;
    const coupling = <T>front.subdiagonal[min(p, partner)];
    const other = front.column<T>(partner).from(corner);
    for (let i = top; i < bottom; i++) right[(i & ~3) * depth + (i & 3)] -= coupling * other[i];
  }
}

/** Rows top..bottom of the product, packed in the buffers of `workspace`. */
export function subtractRows<T>(
  front: Front,
  workspace: Front,
  first: i32,
  last: i32,
  corner: i32,
  width: i32,
  top: i32,
  bottom: i32,
): void {
  const depth = last - first;
  const lanes = Simd.width<T>();
  const left = reals<T>(workspace.left);
  for (let p = 0; p < depth; p++) {
    const source = front.column<T>(first + p).from(corner + top);
    for (let i = 0; i < bottom - top; i += 2 * lanes) {
      left.setVector(i * depth + 2 * lanes * p, source.vector(i));
      left.setVector(i * depth + 2 * lanes * p + lanes, source.vector(i + lanes));
    }
  }
  const isUpdate = corner == front.pivots;
  const target = isUpdate ? reals<T>(front.update) : front.column<T>(corner).from(corner);
  const height = isUpdate ? width : front.rows;
  addBlockProduct<T>(
    target,
    height,
    top,
    bottom,
    width,
    left,
    reals<T>(front.right),
    depth,
    reals<T>(workspace.edge),
    true,
  );
}

/** The other column of a 2 x 2 pivot, or j itself. */
export function partnerOf(subdiagonal: Doubles, j: i32): i32 {
  if (subdiagonal[j] != 0) return j + 1;
  return j > 0 && subdiagonal[j - 1] != 0 ? j - 1 : j;
}

/** Entry j of inverse(D) w, where w_j = entry and `other` is w at j's partner. */
export function divideByPivot(
  diagonal: Doubles,
  subdiagonal: Doubles,
  j: i32,
  partner: i32,
  entry: f64,
  other: f64,
): f64 {
  if (partner == j) return entry / diagonal[j];
  const coupling = subdiagonal[min(j, partner)];
  return (diagonal[partner] * entry - coupling * other) / (diagonal[j] * diagonal[partner] - coupling * coupling);
}

/** Rows top..bottom of L21 = F21 inverse(D L11'), for the panel start..end, in the buffers of `workspace`. */
export function solveRows<T>(front: Front, workspace: Front, start: i32, end: i32, top: i32, bottom: i32): void {
  const strip = reals<T>(workspace.left);
  const tall = 4 * Simd.width<T>();
  const block = front.column<T>(start);
  for (let row = top; row < bottom; row += tall) {
    solveStrip<T>(strip, block.from(row), front.rows, block.from(start), 1, front.rows, end - start);
    storeStrip<T>(front, strip, start, end, row, min(tall, bottom - row));
  }
}

/** Entries of L below this are dropped in single precision, where their products would be slow subnormal numbers. */
const FLUSHED: f32 = 1e-15;

function storeStrip<T>(front: Front, strip: Reals<T>, start: i32, end: i32, row: i32, count: i32): void {
  const lanes = Simd.width<T>();
  for (let j = start; j < end; j++) {
    const partner = partnerOf(front.subdiagonal, j);
    const column = strip.from(4 * lanes * (j - start));
    const target = front.column<T>(j).from(row);
    if (partner != j) {
      const other = strip.from(4 * lanes * (partner - start));
      for (let i = 0; i < count; i++)
        target[i] = <T>divideByPivot(front.diagonal, front.subdiagonal, j, partner, column[i], other[i]);
      continue;
    }
    const inverse = v128.splat<T>(<T>(1 / front.diagonal[j]));
    // A short strip is finished in place, and then copied entry by entry.
    const finished = count == 4 * lanes ? target : column;
    for (let i = 0; i < count; i += lanes) {
      const l = v128.mul<T>(inverse, column.vector(i));
      finished.setVector(i, sizeof<T>() == 8 ? l : v128.andnot(l, f32x4.lt(f32x4.abs(l), f32x4.splat(FLUSHED))));
    }
    if (finished !== target) for (let i = 0; i < count; i++) target[i] = column[i];
  }
}
