// Eigenvalues of a dense Hermitian matrix: Householder's reduction to a real tridiagonal one, then implicit QL steps.
import { Doubles } from "../memory";
import { addScaled, dot } from "../dense/vector";

/** Matrices are stored row by row, with their real and imaginary parts apart. A real one has no imaginary part. */
@unmanaged
export class Hermitian {
  size: i32;
  /** The lower triangle is read, and all of it is overwritten. */
  real: Doubles;
  imaginary: Doubles | null;
  /** In rising order. */
  values: Doubles;
  /** If wanted: one vector in each row. */
  realVectors: Doubles | null;
  imaginaryVectors: Doubles | null;
  /** 5 size */
  work: Doubles;
}

/** Returns false if the iteration does not settle, as with entries that are not finite. */
export function solveHermitian(h: Hermitian): bool {
  const n = h.size;
  const imaginary = h.imaginary;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) h.real[j * n + i] = h.real[i * n + j];
    if (!imaginary) continue;
    imaginary[i * n + i] = 0;
    for (let j = 0; j < i; j++) imaginary[j * n + i] = -imaginary[i * n + j];
  }
  // The phases that make the subdiagonal real.
  h.work[3 * n] = 1;
  h.work[4 * n] = 0;
  for (let k = 0; k + 1 < n; k++) reflect(h, k);
  for (let i = 0; i < n; i++) h.values[i] = h.real[i * n + i];
  const vectors = h.realVectors;
  if (vectors) for (let k = 0; k < n * n; k++) vectors[k] = k % (n + 1) == 0 ? 1 : 0;
  if (!solveTridiagonal(h.values, h.work, n, vectors)) return false;
  sortPairs(h.values, n, vectors);
  if (vectors) for (let i = 0; i < n; i++) transformBack(h, vectors.from(i * n), i);
  return true;
}

/** Clears column k below its subdiagonal by H = I - 2 v v*, and keeps v in row k. */
function reflect(h: Hermitian, k: i32): void {
  const n = h.size;
  const m = n - k - 1;
  const imaginary = h.imaginary;
  const vr = h.real.from(k * n + k + 1);
  const vi = imaginary ? imaginary.from(k * n + k + 1) : vr;
  if (imaginary) for (let i = 0; i < m; i++) vi[i] = -vi[i];
  const length = sqrt(dot(vr, vr, m) + (imaginary ? dot(vi, vi, m) : 0));
  const lead = sqrt(vr[0] * vr[0] + (imaginary ? vi[0] * vi[0] : 0));
  const cosine = lead > 0 ? vr[0] / lead : 1;
  const sine = lead > 0 && imaginary ? vi[0] / lead : 0;
  const phase = h.work.from(3 * n + k);
  h.work[k] = length;
  phase[1] = sine * phase[n] - cosine * phase[0];
  phase[n + 1] = -sine * phase[0] - cosine * phase[n];
  if (length == 0) return;
  vr[0] += cosine * length;
  if (imaginary) vi[0] += sine * length;
  const scale = 1 / sqrt(2 * length * (length + lead));
  for (let i = 0; i < m; i++) vr[i] *= scale;
  if (imaginary) for (let i = 0; i < m; i++) vi[i] *= scale;
  updateTrailing(h, k + 1, vr, vi);
}

/** A -= 2 (v w* + w v*), with w = A v - (v* A v) v, from row and column `first` on. */
function updateTrailing(h: Hermitian, first: i32, vr: Doubles, vi: Doubles): void {
  const n = h.size;
  const m = n - first;
  const imaginary = h.imaginary;
  const wr = h.work.from(n);
  const wi = h.work.from(2 * n);
  for (let i = 0; i < m; i++) {
    const start = (first + i) * n + first;
    wr[i] = dot(h.real.from(start), vr, m) - (imaginary ? dot(imaginary.from(start), vi, m) : 0);
    if (imaginary) wi[i] = dot(h.real.from(start), vi, m) + dot(imaginary.from(start), vr, m);
  }
  const along = dot(vr, wr, m) + (imaginary ? dot(vi, wi, m) : 0);
  addScaled(wr, -along, vr, m);
  if (imaginary) addScaled(wi, -along, vi, m);
  for (let i = 0; i < m; i++) {
    const start = (first + i) * n + first;
    const row = h.real.from(start);
    addScaled(row, -2 * vr[i], wr, m);
    addScaled(row, -2 * wr[i], vr, m);
    if (!imaginary) continue;
    addScaled(row, -2 * vi[i], wi, m);
    addScaled(row, -2 * wi[i], vi, m);
    const other = imaginary.from(start);
    addScaled(other, -2 * vi[i], wr, m);
    addScaled(other, 2 * vr[i], wi, m);
    addScaled(other, -2 * wi[i], vr, m);
    addScaled(other, 2 * wr[i], vi, m);
  }
}

/** The diagonal d becomes the eigenvalues. e[i] couples i and i + 1. The rotations are applied to the rows of z. */
function solveTridiagonal(d: Doubles, e: Doubles, n: i32, z: Doubles | null): bool {
  for (let first = 0, sweeps = 0; first < n; sweeps++) {
    let last = first;
    while (last + 1 < n && abs(e[last]) > 1e-17 * (abs(d[last]) + abs(d[last + 1]))) last++;
    if (last == first) first++;
    else if (sweeps > 60 * n) return false;
    else chase(d, e, first, last, n, z);
  }
  return true;
}

/** One QL step with Wilkinson's shift on rows first..last. */
function chase(d: Doubles, e: Doubles, first: i32, last: i32, n: i32, z: Doubles | null): void {
  const half = (d[first + 1] - d[first]) / (2 * e[first]);
  let lead = d[last] - d[first] + e[first] / (half + copysign(Math.hypot(half, 1), half));
  let cosine: f64 = 1;
  let sine: f64 = 1;
  let moved: f64 = 0;
  for (let i = last - 1; i >= first; i--) {
    const bulge = sine * e[i];
    const kept = cosine * e[i];
    const radius = Math.hypot(bulge, lead);
    e[i + 1] = i + 1 == last ? 0 : radius;
    d[i + 1] -= moved;
    if (radius == 0) return;
    sine = bulge / radius;
    cosine = lead / radius;
    const turn = (d[i] - d[i + 1]) * sine + 2 * cosine * kept;
    moved = sine * turn;
    d[i + 1] += moved;
    lead = cosine * turn - kept;
    if (z) rotateRows(z.from(i * n), z.from((i + 1) * n), n, cosine, sine);
  }
  d[first] -= moved;
  e[first] = lead;
}

function rotateRows(a: Doubles, b: Doubles, n: i32, cosine: f64, sine: f64): void {
  for (let k = 0; k < n; k++) {
    const old = a[k];
    a[k] = cosine * old - sine * b[k];
    b[k] = sine * old + cosine * b[k];
  }
}

function sortPairs(values: Doubles, n: i32, vectors: Doubles | null): void {
  for (let i = 0; i < n; i++) {
    let least = i;
    for (let j = i + 1; j < n; j++) if (values[j] < values[least]) least = j;
    values.swap(i, least);
    if (vectors && least != i) for (let k = 0; k < n; k++) vectors.swap(i * n + k, least * n + k);
  }
}

/** From a vector of the tridiagonal matrix to one of the Hermitian. */
function transformBack(h: Hermitian, yr: Doubles, row: i32): void {
  const n = h.size;
  const imaginary = h.imaginary;
  const yi = imaginary ? changetype<Doubles>(h.imaginaryVectors).from(row * n) : yr;
  for (let i = 0; i < n; i++) {
    if (imaginary) yi[i] = yr[i] * h.work[4 * n + i];
    yr[i] *= h.work[3 * n + i];
  }
  for (let k = n - 1; k > 0; k--) {
    const m = n - k;
    const vr = h.real.from((k - 1) * n + k);
    const vi = imaginary ? imaginary.from((k - 1) * n + k) : vr;
    const a = 2 * (dot(vr, yr.from(k), m) + (imaginary ? dot(vi, yi.from(k), m) : 0));
    const b = imaginary ? 2 * (dot(vr, yi.from(k), m) - dot(vi, yr.from(k), m)) : 0;
    addScaled(yr.from(k), -a, vr, m);
    if (!imaginary) continue;
    addScaled(yr.from(k), b, vi, m);
    addScaled(yi.from(k), -a, vi, m);
    addScaled(yi.from(k), -b, vr, m);
  }
}
