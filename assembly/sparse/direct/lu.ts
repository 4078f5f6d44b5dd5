// Partial factorisation of a dense unsymmetric front, with row interchanges among its pivot rows:
// P F11 = L11 U11 with a unit diagonal in U11,  L21 = F21 inverse(U11),  U12 = inverse(L11) P F12,  F22 -= L21 U12.
import { Doubles } from "../../memory";
import { Front, FrontBlocking } from "./front";
import { NEGLIGIBLE, REPLACEMENT } from "./panel";
import { addProduct, solveStrip } from "../../dense/product";
import { addScaled, largestEntry } from "../../dense/vector";

export function factoriseUnsymmetricFront(front: Front): void {
  const pivots = front.pivots;
  const height = front.rows;
  const size = height - pivots;
  for (let j = 0; j < pivots; j++) front.order[j] = j;
  for (let start = 0; start < pivots; start += FrontBlocking.Panel) {
    const end = min(start + FrontBlocking.Panel, pivots);
    factoriseColumns(front, start, end);
    solveBorder(front, start, end);
    if (end < pivots) updatePivots(front, start, end);
  }
  for (let first = 0; first < pivots && size > 0; first += FrontBlocking.Depth) {
    const depth = min(FrontBlocking.Depth, pivots - first);
    pack(front.left, front.column<f64>(first).from(pivots), 1, height, size, depth, 1);
    pack(front.right, front.upper.from(first * size), 1, size, size, depth, -1);
    addProduct<f64>(front.update, size, size, size, front.left, front.right, depth, front.edge);
  }
}

/** Crout's elimination of a panel within F11, and the panel's rows of U11 to its right. */
function factoriseColumns(front: Front, start: i32, end: i32): void {
  const pivots = front.pivots;
  for (let j = start; j < end; j++) {
    const column = front.column<f64>(j);
    substitute(front, column, start, j, pivots);
    interchangeRows(front, j, j + largestEntry(column.from(j), pivots - j));
    if (abs(column[j]) < NEGLIGIBLE) {
      column[j] = REPLACEMENT;
      front.perturbed.next(0);
    }
    front.diagonal[j] = column[j];
    front.subdiagonal[j] = 0;
  }
  for (let j = end; j < pivots; j++) substitute(front, front.column<f64>(j), start, end, end);
}

/** Applies columns start..end of L to the rows of a column above `reach`. */
function substitute(front: Front, column: Doubles, start: i32, end: i32, reach: i32): void {
  for (let p = start; p < end; p++) {
    column[p] /= front.diagonal[p];
    addScaled(column.from(p + 1), -column[p], front.column<f64>(p).from(p + 1), reach - p - 1);
  }
}

function interchangeRows(front: Front, a: i32, b: i32): void {
  if (a == b) return;
  const size = front.rows - front.pivots;
  for (let j = 0; j < front.pivots; j++) front.column<f64>(j).swap(a, b);
  for (let i = 0; i < size; i++) front.upper.swap(a * size + i, b * size + i);
  const original = front.order[a];
  front.order[a] = front.order[b];
  front.order[b] = original;
}

/** The panel's columns of L21 and of the transpose of U12. */
function solveBorder(front: Front, start: i32, end: i32): void {
  const height = front.rows;
  const size = height - front.pivots;
  const width = end - start;
  const block = front.column<f64>(start).from(start);
  const strip = front.left;
  // L11 with its columns divided by their pivots, for a substitution with a unit diagonal.
  const unitLower = front.right;
  for (let p = 0; p < width; p++) {
    for (let j = p + 1; j < width; j++) unitLower[j * width + p] = block[p * height + j] / front.diagonal[start + p];
  }
  for (let row = 0; row < size; row += 8) {
    const count = min(8, size - row);
    const lower = front.column<f64>(start).from(front.pivots + row);
    solveStrip<f64>(strip, lower, height, block, height, 1, width);
    for (let j = 0; j < width; j++) for (let i = 0; i < count; i++) lower[j * height + i] = strip[8 * j + i];
    const upper = front.upper.from(start * size + row);
    solveStrip<f64>(strip, upper, size, unitLower, width, 1, width);
    for (let j = 0; j < width; j++) {
      const inverse = 1 / front.diagonal[start + j];
      for (let i = 0; i < count; i++) upper[j * size + i] = inverse * strip[8 * j + i];
    }
  }
}

/** Applies a panel to the later pivot columns and rows. */
function updatePivots(front: Front, start: i32, end: i32): void {
  const height = front.rows;
  const size = height - front.pivots;
  const later = front.pivots - end;
  const depth = end - start;
  const below = front.column<f64>(start).from(end);
  pack(front.left, below, 1, height, height - end, depth, 1);
  pack(front.right, front.column<f64>(end).from(start), height, 1, later, depth, -1);
  addProduct<f64>(
    front.column<f64>(end).from(end),
    height,
    height - end,
    later,
    front.left,
    front.right,
    depth,
    front.edge,
  );
  // The first rows of `left` are still those of L11.
  pack(front.right, front.upper.from(start * size), 1, size, size, depth, -1);
  addProduct<f64>(front.upper.from(end * size), size, size, later, front.right, front.left, depth, front.edge);
}

/** Packs factor * source[i * rowStep + p * depthStep] in strips of four rows. */
export function pack(
  target: Doubles,
  source: Doubles,
  rowStep: i32,
  depthStep: i32,
  rows: i32,
  depth: i32,
  factor: f64,
): void {
  for (let p = 0; p < depth; p++) {
    for (let i = 0; i < rows; i++)
      target[(i & ~3) * depth + 4 * p + (i & 3)] = factor * source[i * rowStep + p * depthStep];
  }
}
