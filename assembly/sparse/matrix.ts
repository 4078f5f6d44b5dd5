import { Doubles } from "../memory";
import { Pattern } from "./pattern";

// A matrix is its lower triangle, `values`, and if it is unsymmetric, the transpose of its upper triangle as well.

/** y = |A| |x|, which bounds what the rounding of x does to A x. */
export function multiplySizes(pattern: Pattern, values: Doubles, upper: Doubles, x: Doubles, y: Doubles): void {
  y.clear(pattern.equations);
  for (let j = 0; j < pattern.equations; j++) {
    const block = pattern.blockOfEquation[j];
    const rows = pattern.rows.list(block);
    const column = pattern.column(values, block, j);
    const row = pattern.column(upper, block, j);
    const size = abs(x[j]);
    let sum = abs(column[j - rows[0]]) * size;
    for (let k = j - rows[0] + 1, end = pattern.rows.size(block); k < end; k++) {
      const i = rows[k];
      sum += abs(row[k] * x[i]);
      y[i] += abs(column[k]) * size;
    }
    y[j] += sum;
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
