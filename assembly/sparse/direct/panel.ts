// Left-looking L D L' of a few columns of a front, with the pivot rule of Bunch and Kaufman (Math. Comp. 31, 1977).
// The matrix has been equilibrated, so its entries are of order one and the thresholds are absolute.
import { Reals, reals } from "../../memory";
import { divideByPivot, Front, partnerOf } from "./front";
import { addMultiple } from "../../dense/vector";

/** (1 + sqrt 17) / 8 balances the growth of two 1 x 1 pivots against that of a 2 x 2 one. */
const BALANCE = 0.6403882032022076;
/** A pivot below this is rounding error. */
export const NEGLIGIBLE = 1e-14;
/** With a pivot below this, a factor in single precision would be of no use. */
const LEAST_SINGLE = 1e-4;
/** What replaces it: the square root of the precision, which loses least. Refinement removes the change. */
export const REPLACEMENT = 1.5e-8;

/**
 * Factorises columns start..limit in the rows above `reach`, and one more if a 2 x 2 pivot straddles the limit.
 * Returns the next column, or -1 if the front was to be definite and is not.
 */
export function factorisePanel<T>(front: Front, start: i32, limit: i32, reach: i32): i32 {
  const current = reals<T>(front.left);
  let j = start;
  while (j < limit) {
    updatedColumn<T>(front, start, j, j, reach, current);
    if (front.pivoting && choosePivot<T>(front, start, j, reach) == 2) {
      storeDoublePivot<T>(front, j, reach);
      j += 2;
      continue;
    }
    if (!front.pivoting && !(<f64>current[j] > (sizeof<T>() == 8 ? NEGLIGIBLE : LEAST_SINGLE))) return -1;
    front.diagonal[j] = current[j];
    front.subdiagonal[j] = 0;
    const inverse = <T>(1 / front.diagonal[j]);
    for (let i = j + 1; i < reach; i++) front.column<T>(j)[i] = inverse * current[i];
    j++;
  }
  return j;
}

/** Rows j..reach of column c >= j, less what the panel's columns start..j take from it. */
function updatedColumn<T>(front: Front, start: i32, j: i32, c: i32, reach: i32, result: Reals<T>): void {
  for (let i = j; i < c; i++) result[i] = front.column<T>(i)[c];
  const stored = front.column<T>(c);
  for (let i = c; i < reach; i++) result[i] = stored[i];
  for (let p = start; p < j; p++) {
    let factor = <f64>front.column<T>(p)[c] * front.diagonal[p];
    const partner = partnerOf(front.subdiagonal, p);
    if (partner != p) factor += <f64>front.column<T>(partner)[c] * front.subdiagonal[min(p, partner)];
    addMultiple<T>(result.from(j), <T>-factor, front.column<T>(p).from(j), reach - j);
  }
}

/** Moves a stable pivot to column j and returns its size. Its columns are left in `left` and `right`. */
function choosePivot<T>(front: Front, start: i32, j: i32, reach: i32): i32 {
  const current = reals<T>(front.left);
  const candidate = reals<T>(front.right);
  const diagonal: f64 = abs(current[j]);
  let r = min(j + 1, reach - 1);
  for (let i = j + 2; i < reach; i++) if (abs(current[i]) > abs(current[r])) r = i;
  const columnMax: f64 = r > j ? abs(current[r]) : 0;
  if (max(diagonal, columnMax) < NEGLIGIBLE) {
    current[j] = <T>REPLACEMENT;
    front.perturbed.next(0);
    return 1;
  }
  if (!(diagonal < BALANCE * columnMax)) return 1;

  updatedColumn<T>(front, start, j, r, reach, candidate);
  let rowMax: f64 = 0;
  for (let i = j; i < reach; i++) if (i != r) rowMax = max(rowMax, <f64>abs(candidate[i]));
  if (diagonal * rowMax >= BALANCE * columnMax * columnMax) return 1;
  if (<f64>abs(candidate[r]) < BALANCE * rowMax) {
    interchange<T>(front, j + 1, r);
    return 2;
  }
  interchange<T>(front, j, r);
  current.from(j).copy(candidate.from(j), reach - j);
  return 1;
}

/** Swaps unknowns a <= b throughout the pivot columns and in the two working columns. */
function interchange<T>(front: Front, a: i32, b: i32): void {
  if (a == b) return;
  const height = front.rows;
  const f = reals<T>(front.columns);
  for (let p = 0; p < a; p++) f.swap(p * height + a, p * height + b);
  f.swap(a * height + a, b * height + b);
  for (let i = a + 1; i < b; i++) f.swap(a * height + i, i * height + b);
  for (let i = b + 1; i < height; i++) f.swap(a * height + i, b * height + i);
  reals<T>(front.left).swap(a, b);
  reals<T>(front.right).swap(a, b);
  const original = front.order[a];
  front.order[a] = front.order[b];
  front.order[b] = original;
}

function storeDoublePivot<T>(front: Front, j: i32, reach: i32): void {
  const first = reals<T>(front.left);
  const second = reals<T>(front.right);
  const diagonal = front.diagonal;
  const subdiagonal = front.subdiagonal;
  diagonal[j] = first[j];
  diagonal[j + 1] = second[j + 1];
  subdiagonal[j] = first[j + 1];
  subdiagonal[j + 1] = 0;
  front.column<T>(j)[j + 1] = 0;
  for (let i = j + 2; i < reach; i++) {
    front.column<T>(j)[i] = <T>divideByPivot(diagonal, subdiagonal, j, j + 1, first[i], second[i]);
    front.column<T>(j + 1)[i] = <T>divideByPivot(diagonal, subdiagonal, j + 1, j, second[i], first[i]);
  }
}
