// The vector work of Lanczos' method. A complex vector has the real and imaginary part of each entry side by side.
import { Doubles } from "../memory";
import { addScaled, dot } from "../dense/vector";

/** Vectors v_j of `length` numbers each, one after another, and their images M v_j. */
@unmanaged
export class Krylov {
  length: i32;
  complex: i32;
  basis: Doubles;
  images: Doubles;
}

/**
 * Takes the parts c_j = (M v_j)* w along vectors first..end out of w, and adds their conjugates to entry j of `real`
 * and `imaginary`. Returns the sum of their squares.
 */
export function orthogonalise(k: Krylov, first: i32, end: i32, w: Doubles, real: Doubles, imaginary: Doubles): f64 {
  let total: f64 = 0;
  for (let j = first; j < end; j++) {
    const image = k.images.from(j * k.length);
    const a = dot(image, w, k.length);
    const b = k.complex ? crossed(image, w, k.length) : 0;
    addVector(k, w, -a, -b, j);
    real[j] += a;
    imaginary[j] -= b;
    total += a * a + b * b;
  }
  return total;
}

/** x = sum of s_j v_j, or of s_j M v_j */
export function combine(k: Krylov, count: i32, real: Doubles, imaginary: Doubles, ofImages: i32, x: Doubles): void {
  x.clear(k.length);
  const basis = k.basis;
  if (ofImages) k.basis = k.images;
  for (let j = 0; j < count; j++) addVector(k, x, real[j], imaginary[j], j);
  k.basis = basis;
}

/** The imaginary part of a* b. */
function crossed(a: Doubles, b: Doubles, length: i32): f64 {
  let sum = f64x2.splat(0);
  for (let i = 0; i < length; i += 2) sum = f64x2.add(sum, f64x2.mul(a.vector(i), swapped(b.vector(i))));
  return f64x2.extract_lane(sum, 0) - f64x2.extract_lane(sum, 1);
}

function swapped(x: v128): v128 {
  return f64x2.shuffle(x, x, 1, 0);
}

/** y += (a + i b) v_j */
function addVector(k: Krylov, y: Doubles, a: f64, b: f64, j: i32): void {
  const v = k.basis.from(j * k.length);
  if (!k.complex) return addScaled(y, a, v, k.length);
  const along = f64x2.splat(a);
  const across = f64x2(-b, b);
  for (let i = 0, end = k.length; i < end; i += 2) {
    const entry = v.vector(i);
    y.setVector(i, f64x2.add(y.vector(i), f64x2.add(f64x2.mul(along, entry), f64x2.mul(across, swapped(entry)))));
  }
}

/** y[i toStep] = factor x[i fromStep], which joins and separates real and imaginary parts. */
export function copyStrided(y: Doubles, toStep: i32, factor: f64, x: Doubles, fromStep: i32, count: i32): void {
  for (let i = 0; i < count; i++) y[i * toStep] = factor * x[i * fromStep];
}

/** Multiplies each entry by a complex factor: its own, or with `step` = 0 the first. */
export function turnEach(real: Doubles, imaginary: Doubles, factors: Doubles, step: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const oldReal = real[i];
    const factor = factors.from(2 * i * step);
    real[i] = factor[0] * oldReal - factor[1] * imaginary[i];
    imaginary[i] = factor[1] * oldReal + factor[0] * imaginary[i];
  }
}

/** Entry i of `factors` is exp(i k . x_i). */
export function setPhases(factors: Doubles, points: Doubles, kx: f64, ky: f64, kz: f64, count: i32): void {
  for (let i = 0; i < count; i++) {
    const angle = kx * points[3 * i] + ky * points[3 * i + 1] + kz * points[3 * i + 2];
    factors[2 * i] = angle == 0 ? 1 : Math.cos(angle);
    factors[2 * i + 1] = angle == 0 ? 0 : Math.sin(angle);
  }
}
