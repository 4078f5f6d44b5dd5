// The eigenvalues of K x = lambda M x for small symmetric matrices, where some rows have no mass or no stiffness.
import { Doubles, Ints } from "../memory";
import { Hermitian, solveHermitian } from "./hermitian";
import { cholesky, eliminate, forwardSubstitute } from "../dense/small";
import { addScaled } from "../dense/vector";

/** Which of the matrices a row has entries in. */
export enum RowKind {
  Stiff = 1,
  Massive = 2,
}

export enum PencilFault {
  Singular = -1,
  IndefiniteMass = -2,
}

@unmanaged
export class Pencil {
  size: i32;
  kinds: Ints;
  /** A real problem with room for `size` rows. It receives the eigenvalues. */
  reduced: Hermitian;
  /** Work space: 2 size^2 numbers, and `size` rows. */
  work: Doubles;
  rows: Ints;
}

/** Rows without mass are eliminated from K, and rows without stiffness from M. Returns how many are left, or a fault. */
export function solvePencil(p: Pencil, stiffness: Doubles, mass: Doubles): i32 {
  const a = p.reduced.real;
  const lower = p.work.from(p.size * p.size);
  const n = condenseRows(p, stiffness, RowKind.Stiff, a);
  if (n < 0 || condenseRows(p, mass, RowKind.Massive, lower) < 0) return PencilFault.Singular;
  if (cholesky(lower, n) >= 0) return PencilFault.IndefiniteMass;
  // inverse(L) K inverse(L')
  for (let i = 0; i < n; i++) forwardSubstitute(lower, n, a.from(i * n));
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) a.swap(i * n + j, j * n + i);
  for (let i = 0; i < n; i++) forwardSubstitute(lower, n, a.from(i * n));
  p.reduced.size = n;
  return solveHermitian(p.reduced) ? n : PencilFault.Singular;
}

/** The Schur complement of the rows of one kind alone, on the rows of both kinds. Returns its size, or -1. */
function condenseRows(p: Pencil, matrix: Doubles, kind: i32, result: Doubles): i32 {
  let width = 0;
  for (let i = 0; i < p.size; i++) if (p.kinds[i] == kind) p.rows[width++] = i;
  const gone = width;
  for (let i = 0; i < p.size; i++) if (p.kinds[i] == (RowKind.Stiff | RowKind.Massive)) p.rows[width++] = i;
  const n = width - gone;
  for (let i = 0; i < gone; i++)
    for (let j = 0; j < width; j++) p.work[i * width + j] = matrix[p.rows[i] * p.size + p.rows[j]];
  if (!eliminate(p.work, gone, width)) return -1;
  for (let i = 0; i < n; i++) {
    const source = matrix.from(p.rows[gone + i] * p.size);
    const row = result.from(i * n);
    for (let j = 0; j < n; j++) row[j] = source[p.rows[gone + j]];
    for (let k = 0; k < gone; k++) addScaled(row, -source[p.rows[k]], p.work.from(k * width + gone), n);
  }
  return n;
}

/**
 * The largest eigenvalue among `count` pairs of matrices; infinite if a pair has a row with stiffness and no mass.
 * `last` holds the pair that was solved last, and one that is the same to rounding is passed over.
 */
export function largestOfPencils(
  p: Pencil,
  stiffnesses: Doubles,
  masses: Doubles,
  count: i32,
  lumps: i32,
  last: Doubles,
): f64 {
  const entries = p.size * p.size;
  let largest: f64 = 0;
  for (let c = 0; c < count; c++) {
    const stiffness = stiffnesses.from(c * entries);
    const mass = masses.from(c * entries);
    if (lumps) lumpRows(mass, p.size);
    if (isAlike(stiffness, last, p.size) && isAlike(mass, last.from(entries), p.size)) continue;
    last.copy(stiffness, entries);
    last.from(entries).copy(mass, entries);
    for (let i = 0; i < p.size; i++) {
      const diagonal = i * (p.size + 1);
      p.kinds[i] = (stiffness[diagonal] != 0 ? RowKind.Stiff : 0) | (mass[diagonal] != 0 ? RowKind.Massive : 0);
      if (p.kinds[i] == RowKind.Stiff) return Infinity;
    }
    const n = solvePencil(p, stiffness, mass);
    if (n < 0) return Infinity;
    if (n > 0) largest = max(largest, p.reduced.values[n - 1]);
  }
  return largest;
}

function lumpRows(a: Doubles, n: i32): void {
  for (let i = 0; i < n; i++) {
    let sum: f64 = 0;
    for (let j = 0; j < n; j++) sum += a[i * n + j];
    a.from(i * n).clear(n);
    a[i * (n + 1)] = sum;
  }
}

function isAlike(a: Doubles, b: Doubles, n: i32): bool {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const change = a[i * n + j] - b[i * n + j];
      if (change * change > 1e-20 * abs(a[i * (n + 1)] * a[j * (n + 1)])) return false;
    }
  }
  return true;
}
