// Constant symmetric matrices, kept by whole rows and without their zeros, and what they become under constraints.
import { Doubles, Ints } from "../memory";
import { accumulate, Incidence, rewind } from "./incidence";
import { Pattern } from "./pattern";
import { Reduction } from "./reduction";

@unmanaged
export class Operator {
  rows: Incidence;
  values: Doubles;
}

/** Copies the non-zero entries, with equation e as row rowOf[e]. The first pass (`fill` = 0) counts them, and returns that. */
export function compress(pattern: Pattern, values: Doubles, rowOf: Ints, target: Operator, fill: i32): f64 {
  for (let j = 0; j < pattern.equations; j++) {
    const block = pattern.blockOfEquation[j];
    const rows = pattern.rows.list(block);
    const column = pattern.column(values, block, j);
    for (let k = j - rows[0], end = pattern.rows.size(block); k < end; k++) {
      if (column[k] == 0) continue;
      enter(target, rowOf[j], rowOf[rows[k]], column[k], fill);
      if (rows[k] != j) enter(target, rowOf[rows[k]], rowOf[j], column[k], fill);
    }
  }
  if (!fill) return accumulate(target.rows.start, target.rows.count);
  rewind(target.rows.start, target.rows.count);
  return 0;
}

function enter(target: Operator, row: i32, column: i32, value: f64, fill: i32): void {
  const k = target.rows.start.next(row + 1 - fill);
  if (!fill) return;
  target.rows.items[k] = column;
  target.values[k] = value;
}

/** y += weight A x */
export function addImage(a: Operator, weight: f64, x: Doubles, y: Doubles): void {
  const start = a.rows.start;
  const columns = a.rows.items;
  const values = a.values;
  for (let i = 0, k = 0, count = a.rows.count; i < count; i++) {
    let even: f64 = 0;
    let odd: f64 = 0;
    const end = start[i + 1];
    for (; k + 1 < end; k += 2) {
      even += values[k] * x[columns[k]];
      odd += values[k + 1] * x[columns[k + 1]];
    }
    if (k < end) even += values[k] * x[columns[k++]];
    y[i] += weight * (even + odd);
  }
}

/** y += |weight| |A| |x| */
export function addImageSizes(a: Operator, weight: f64, x: Doubles, y: Doubles): void {
  for (let i = 0; i < a.rows.count; i++)
    for (let k = a.rows.start[i]; k < a.rows.start[i + 1]; k++) y[i] += abs(weight * a.values[k] * x[a.rows.items[k]]);
}

/** Moves the entries of each column to its diagonal, in a matrix's own pattern. */
export function lumpMatrix(pattern: Pattern, values: Doubles): void {
  for (let j = 0; j < pattern.equations; j++) {
    const block = pattern.blockOfEquation[j];
    const rows = pattern.rows.list(block);
    const column = pattern.column(values, block, j);
    for (let k = j - rows[0] + 1, end = pattern.rows.size(block); k < end; k++) {
      column[j - rows[0]] += column[k];
      diagonalEntry(pattern, values, rows[k])[0] += column[k];
      column[k] = 0;
    }
  }
}

/** How the equations of a matrix stand for the free values. A complex one has two equations for each. */
export enum Form {
  Real,
  /** a + i b is [a -b; b a]. */
  Hermitian,
  /** a + i b is [a -b; -b -a], so that a complex symmetric matrix is symmetric. Imaginary forces change sign. */
  Symmetric,
}

/** Where T* P* A P T goes. P is diagonal: a phase for each nodal value, or without `phases`, one. */
@unmanaged
export class Projection {
  reduction: Reduction;
  pattern: Pattern;
  values: Doubles;
  upper: Doubles | null;
  form: i32;
  phases: Doubles | null;
}

/** Adds (real + i imaginary) times the operator. */
export function project(a: Operator, real: f64, imaginary: f64, target: Projection): void {
  const terms = target.reduction.terms;
  const phases = target.phases;
  for (let j = 0; j < a.rows.count; j++) {
    for (let k = a.rows.start[j]; k < a.rows.start[j + 1]; k++) {
      const i = a.rows.items[k];
      const cosine = phases ? phases[2 * i] * phases[2 * j] + phases[2 * i + 1] * phases[2 * j + 1] : 1;
      const sine = phases ? phases[2 * i] * phases[2 * j + 1] - phases[2 * i + 1] * phases[2 * j] : 0;
      for (let r = terms.start[i]; r < terms.start[i + 1]; r++) {
        for (let c = terms.start[j]; c < terms.start[j + 1]; c++) {
          if (terms.items[r] < terms.items[c]) continue;
          const entry = a.values[k] * target.reduction.factor[r] * target.reduction.factor[c];
          const along = entry * (real * cosine - imaginary * sine);
          addEntry(target, terms.items[r], terms.items[c], along, entry * (real * sine + imaginary * cosine));
        }
      }
    }
  }
}

function addEntry(target: Projection, row: i32, column: i32, a: f64, b: f64): void {
  const pattern = target.pattern;
  const width = target.form == Form.Real ? 1 : 2;
  const block = pattern.blockOfEquation[width * column];
  const k = positionOf(pattern.rows.list(block), pattern.rows.size(block), width * row);
  const first = pattern.column(target.values, block, width * column);
  first[k] += a;
  const upper = target.upper;
  if (upper) pattern.column(upper, block, column)[k] += a;
  if (width == 1) return;
  const second = first.from(pattern.rows.size(block));
  const sign = target.form == Form.Hermitian ? 1.0 : -1.0;
  first[k + 1] += sign * b;
  second[k] -= b;
  second[k + 1] += sign * a;
}

function positionOf(sorted: Ints, count: i32, value: i32): i32 {
  let low = 0;
  for (let size = count; size > 1;) {
    const half = size >> 1;
    if (sorted[low + half] <= value) low += half;
    size -= half;
  }
  return low;
}

function diagonalEntry(pattern: Pattern, values: Doubles, j: i32): Doubles {
  const block = pattern.blockOfEquation[j];
  return pattern.column(values, block, j).from(j - pattern.firstEquation[block]);
}

export function readDiagonal(pattern: Pattern, values: Doubles, diagonal: Doubles): void {
  for (let j = 0; j < pattern.equations; j++) diagonal[j] = diagonalEntry(pattern, values, j)[0];
}

/** Keeps the entries between equations whose mask is 1. The other equations become those of the identity, times
 * the size of their diagonal with `keepsScale`. */
export function isolate(pattern: Pattern, values: Doubles, mask: Doubles, keepsScale: i32): void {
  for (let j = 0; j < pattern.equations; j++) {
    const block = pattern.blockOfEquation[j];
    const rows = pattern.rows.list(block);
    const column = pattern.column(values, block, j);
    const diagonal = keepsScale && column[j - rows[0]] != 0 ? abs(column[j - rows[0]]) : 1;
    for (let k = 0; k < pattern.rows.size(block); k++) column[k] *= mask[j] * mask[rows[k]];
    column[j - rows[0]] += (1 - mask[j]) * diagonal;
  }
}
