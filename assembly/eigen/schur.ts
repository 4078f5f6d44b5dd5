// Eigenvalues and vectors of a general complex matrix: rotations to Hessenberg's form, then shifted QR steps to Schur's.
import { Doubles } from "../memory";

/** Matrices are stored row by row, with the real and imaginary part of each entry side by side. */
@unmanaged
export class Schur {
  size: i32;
  /** Becomes triangular, with the eigenvalues on its diagonal. */
  matrix: Doubles;
  /** Work space of the same size, and the eigenvectors, one of unit length in each row. */
  basis: Doubles;
  vectors: Doubles;
}

const EPSILON = 2.3e-16;
const MOST_STEPS = 200;

/** Returns false if the iteration does not settle. */
export function solveGeneral(s: Schur): bool {
  const n = s.size;
  s.basis.clear(2 * n * n);
  for (let i = 0; i < n; i++) s.basis[2 * i * (n + 1)] = 1;
  for (let j = 0; j + 2 < n; j++) for (let i = n - 2; i > j; i--) clearBelow(s, i, j);
  for (let last = n - 1, steps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !isNegligible(s, first)) first--;
    if (first > 0) s.matrix.setVector(2 * (first * n + first - 1), f64x2.splat(0));
    if (first == last) {
      last--;
      steps = 0;
      continue;
    }
    if (++steps > MOST_STEPS) return false;
    // An odd shift now and then breaks a cycle.
    const shift = steps % 10 ? nearestRoot(s, last) : f64x2.add(at(s, last, last), at(s, last, last - 1));
    rotate(s, first, f64x2.sub(at(s, first, first), shift), at(s, first + 1, first));
    for (let i = first + 1; i < last; i++) clearBelow(s, i, i - 1);
  }
  for (let k = 0; k < n; k++) findVector(s, k);
  return true;
}

function at(s: Schur, i: i32, j: i32): v128 {
  return s.matrix.vector(2 * (i * s.size + j));
}

function times(a: v128, b: v128): v128 {
  const across = f64x2.mul(f64x2.shuffle(a, a, 1, 1), f64x2.shuffle(b, b, 1, 0));
  return f64x2.add(f64x2.mul(f64x2.shuffle(a, a, 0, 0), b), f64x2.mul(across, f64x2(-1, 1)));
}

function conjugate(a: v128): v128 {
  return f64x2.mul(a, f64x2(1, -1));
}

function square(a: v128): f64 {
  return f64x2.extract_lane(times(a, conjugate(a)), 0);
}

function scaled(a: v128, factor: f64): v128 {
  return f64x2.mul(a, f64x2.splat(factor));
}

function over(a: v128, b: v128): v128 {
  return scaled(times(a, conjugate(b)), 1 / square(b));
}

/** Whether entry (i, i - 1) is. The matrix is taken to be of a size near 1 or above. */
function isNegligible(s: Schur, i: i32): bool {
  return square(at(s, i, i - 1)) <= EPSILON * EPSILON * (1 + square(at(s, i, i)) + square(at(s, i - 1, i - 1)));
}

/** Wilkinson's shift: the eigenvalue of the last 2 x 2 block that is nearer to its corner. */
function nearestRoot(s: Schur, i: i32): v128 {
  const half = scaled(f64x2.sub(at(s, i - 1, i - 1), at(s, i, i)), 0.5);
  const product = times(at(s, i - 1, i), at(s, i, i - 1));
  const z = f64x2.add(times(half, half), product);
  const size = sqrt(square(z));
  const real = f64x2.extract_lane(z, 0);
  let root = f64x2(sqrt(max(size + real, 0) / 2), copysign(sqrt(max(size - real, 0) / 2), f64x2.extract_lane(z, 1)));
  if (f64x2.extract_lane(times(root, conjugate(half)), 0) < 0) root = f64x2.neg(root);
  const sum = f64x2.add(half, root);
  return square(sum) == 0 ? at(s, i, i) : f64x2.sub(at(s, i, i), over(product, sum));
}

function clearBelow(s: Schur, i: i32, j: i32): void {
  rotate(s, i, at(s, i, j), at(s, i + 1, j));
  s.matrix.setVector(2 * ((i + 1) * s.size + j), f64x2.splat(0));
}

/** A <- G A G*, for the rotation G of rows i and i + 1 that takes (a, b) to (r, 0). The basis turns like the columns. */
function rotate(s: Schur, i: i32, a: v128, b: v128): void {
  const n = s.size;
  if (square(b) == 0) return;
  const factor = 1 / sqrt(square(a) + square(b));
  const c = scaled(a, factor);
  const d = scaled(b, factor);
  mix(s.matrix.from(2 * i * n), 2 * n, 2, n, conjugate(c), conjugate(d));
  mix(s.matrix.from(2 * i), 2, 2 * n, n, c, d);
  mix(s.basis.from(2 * i * n), 2 * n, 2, n, c, d);
}

/** (x, y) <- (c x + d y, c* y - d* x), for `count` entries x that are `step` apart, each with its y `gap` further on. */
function mix(values: Doubles, gap: i32, step: i32, count: i32, c: v128, d: v128): void {
  for (let k = 0; k < count * step; k += step) {
    const x = values.vector(k);
    const y = values.vector(k + gap);
    values.setVector(k, f64x2.add(times(c, x), times(d, y)));
    values.setVector(k + gap, f64x2.sub(times(conjugate(c), y), times(conjugate(d), x)));
  }
}

/** Back substitution, with the unused part of row k for the triangle's own eigenvector. */
function findVector(s: Schur, k: i32): void {
  const n = s.size;
  const weights = s.matrix.from(2 * k * n);
  const vector = s.vectors.from(2 * k * n);
  let length: f64 = 1;
  vector.copy(s.basis.from(2 * k * n), 2 * n);
  for (let i = k - 1; i >= 0; i--) {
    let sum = at(s, i, k);
    for (let j = i + 1; j < k; j++) sum = f64x2.add(sum, times(at(s, i, j), weights.vector(2 * j)));
    const gap = f64x2.sub(at(s, k, k), at(s, i, i));
    const weight = over(sum, square(gap) < EPSILON * EPSILON ? f64x2(EPSILON, 0) : gap);
    weights.setVector(2 * i, weight);
    length += square(weight);
    for (let j = 0; j < 2 * n; j += 2)
      vector.setVector(j, f64x2.add(vector.vector(j), times(weight, s.basis.vector(2 * i * n + j))));
  }
  for (let j = 0; j < 2 * n; j++) vector[j] /= sqrt(length);
}
