import { Doubles, Ints } from "../memory";
import { Pattern } from "./pattern";

// A matrix is its lower triangle, `values`, and if it is unsymmetric, the transpose of its upper triangle as well.

/** A dense matrix on its way into a sparse one: entry e stands for `factor` times local row `local`. */
@unmanaged
export class Placement {
  count: i32;
  equation: Ints;
  local: Ints;
  factor: Doubles;
  position: Ints;

  /** Adds an entry, keeping them sorted by equation. */
  insert(equation: i32, local: i32, factor: f64): void {
    let e = this.count++;
    for (; e > 0 && this.equation[e - 1] > equation; e--) {
      this.equation[e] = this.equation[e - 1];
      this.local[e] = this.local[e - 1];
      this.factor[e] = this.factor[e - 1];
    }
    this.equation[e] = equation;
    this.local[e] = local;
    this.factor[e] = factor;
  }
}

/** values += T' A T, where A is `dense` (by columns, `size` high) and T is the placement. It takes one in `parts` blocks of columns. */
export function addPlaced(
  pattern: Pattern,
  values: Doubles,
  upper: Doubles | null,
  p: Placement,
  dense: Doubles,
  size: i32,
  position: Ints,
  part: i32,
  parts: i32,
): void {
  const count = p.count;
  const local = p.local;
  const factor = p.factor;
  for (let first = 0, e = 0; first < count; first = e) {
    const block = pattern.blockOfEquation[p.equation[first]];
    if (parts > 1 && block % parts != part) {
      while (e < count && p.equation[e] < pattern.firstEquation[block + 1]) e++;
      continue;
    }
    const rows = pattern.rows.list(block);
    for (let r = first, k = 0; r < count; r++) {
      while (rows[k] != p.equation[r]) k++;
      position[r] = k;
    }
    for (; e < count && p.equation[e] < pattern.firstEquation[block + 1]; e++) {
      const target = pattern.column(values, block, p.equation[e]);
      const source = dense.from(local[e] * size);
      const weight = factor[e];
      for (let r = first; r < count; r++) target[position[r]] += weight * factor[r] * source[local[r]];
      if (!upper) continue;
      const mirror = pattern.column(upper, block, p.equation[e]);
      for (let r = first; r < count; r++) mirror[position[r]] += weight * factor[r] * dense[local[r] * size + local[e]];
    }
  }
}

/** Adds a dense matrix, stored by columns, whose rows are the given equations. */
export function addDense(
  pattern: Pattern,
  values: Doubles,
  upper: Doubles | null,
  p: Placement,
  rows: Ints,
  dense: Doubles,
  size: i32,
): void {
  p.count = 0;
  for (let i = 0; i < size; i++) p.insert(rows[i], i, 1);
  addPlaced(pattern, values, upper, p, dense, size, p.position, 0, 1);
}

/** y = |A| |x|, which bounds what the rounding of x does to A x. */
export function multiplySizes(pattern: Pattern, values: Doubles, upper: Doubles, x: Doubles, y: Doubles): void {
  y.clear(pattern.equations);
  for (let j = 0; j < pattern.equations; j++) {
    const block = pattern.blockOfEquation[j];
    const rows = pattern.rows.list(block);
    const column = pattern.column(values, block, j);
    const row = pattern.column(upper, block, j);
    y[j] += abs(column[j - rows[0]] * x[j]);
    for (let k = j - rows[0] + 1, end = pattern.rows.size(block); k < end; k++) {
      y[j] += abs(row[k] * x[rows[k]]);
      y[rows[k]] += abs(column[k] * x[j]);
    }
  }
}

/** largest_i = max_j |A_ij| scale_j */
function rowMaxima(pattern: Pattern, values: Doubles, scale: Doubles, largest: Doubles): void {
  largest.clear(pattern.equations);
  for (let j = 0; j < pattern.equations; j++) {
    const block = pattern.blockOfEquation[j];
    const rows = pattern.rows.list(block);
    const column = pattern.column(values, block, j);
    for (let k = j - rows[0]; k < pattern.rows.size(block); k++) {
      largest[j] = max(largest[j], abs(column[k]) * scale[rows[k]]);
      largest[rows[k]] = max(largest[rows[k]], abs(column[k]) * scale[j]);
    }
  }
}

/**
 * Finds S such that S A S has rows of size one, whatever the units of the unknowns. The diagonal settles it for a
 * definite matrix. Otherwise rows without a diagonal follow their neighbours, and `sweeps` of Ruiz's scaling polish it.
 */
export function equilibrate(pattern: Pattern, values: Doubles, scale: Doubles, sweeps: i32, work: Doubles): void {
  const n = pattern.equations;
  let hasZero = false;
  for (let j = 0; j < n; j++) {
    const block = pattern.blockOfEquation[j];
    const diagonal = abs(pattern.column(values, block, j)[j - pattern.firstEquation[block]]);
    scale[j] = diagonal > 0 ? 1 / sqrt(diagonal) : 0;
    if (scale[j] == 0) hasZero = true;
  }
  if (hasZero) rowMaxima(pattern, values, scale, work);
  for (let j = 0; j < n; j++) if (scale[j] == 0) scale[j] = work[j] > 0 ? 1 / work[j] : 1;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    rowMaxima(pattern, values, scale, work);
    for (let j = 0; j < n; j++) if (work[j] > 0) scale[j] /= sqrt(work[j] * scale[j]);
  }
}
