import { Doubles, Ints, Reals, Simd } from "../memory";

/** y += a x */
export function addMultiple<T>(y: Reals<T>, a: T, x: Reals<T>, count: i32): void {
  const width = Simd.width<T>();
  const factor = v128.splat<T>(a);
  let i = 0;
  for (; i + 2 * width <= count; i += 2 * width) {
    y.setVector(i, Simd.addProduct<T>(y.vector(i), factor, x.vector(i)));
    y.setVector(i + width, Simd.addProduct<T>(y.vector(i + width), factor, x.vector(i + width)));
  }
  for (; i < count; i++) y[i] += a * x[i];
}

export function innerProduct<T>(x: Reals<T>, y: Reals<T>, count: i32): T {
  const width = Simd.width<T>();
  let even = v128.splat<T>(0);
  let odd = even;
  let i = 0;
  for (; i + 2 * width <= count; i += 2 * width) {
    even = Simd.addProduct<T>(even, x.vector(i), y.vector(i));
    odd = Simd.addProduct<T>(odd, x.vector(i + width), y.vector(i + width));
  }
  let sum = Simd.total<T>(v128.add<T>(even, odd));
  for (; i < count; i++) sum += x[i] * y[i];
  return sum;
}

export function addScaled(y: Doubles, a: f64, x: Doubles, count: i32): void {
  addMultiple<f64>(y, a, x, count);
}

export function dot(x: Doubles, y: Doubles, count: i32): f64 {
  return innerProduct<f64>(x, y, count);
}

/** y = a x */
export function setScaled(y: Doubles, a: f64, x: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) y[i] = a * x[i];
}

/** y = x + a p + b q */
export function setSum(y: Doubles, x: Doubles, a: f64, p: Doubles, b: f64, q: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) y[i] = x[i] + a * p[i] + b * q[i];
}

/** y_i = 1 where x_i is zero, and 0 elsewhere */
export function markZeros(y: Doubles, x: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) y[i] = x[i] == 0 ? 1 : 0;
}

/** y_i = x_i s_i */
export function multiplyEach(y: Doubles, x: Doubles, s: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) y[i] = x[i] * s[i];
}

/** y_i = x_i / s_i */
export function divideEach(y: Doubles, x: Doubles, s: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) y[i] = x[i] / s[i];
}

/** The index of the first entry that is infinite or not a number, or -1. */
export function firstNonFinite(x: Doubles, count: i32): i32 {
  for (let i = 0; i < count; i++) if (!isFinite(x[i])) return i;
  return -1;
}

/** The index of the first entry of largest magnitude. */
export function largestEntry(x: Doubles, count: i32): i32 {
  let best = 0;
  for (let i = 1; i < count; i++) if (abs(x[i]) > abs(x[best])) best = i;
  return best;
}

/** The least and greatest of each group of `size` consecutive entries, as pairs. */
export function groupRanges(x: Doubles, groups: i32, size: i32, ranges: Doubles): void {
  for (let g = 0; g < groups; g++) {
    let least: f64 = Infinity;
    let greatest: f64 = -Infinity;
    for (let i = g * size; i < (g + 1) * size; i++) {
      least = min(least, x[i]);
      greatest = max(greatest, x[i]);
    }
    ranges[2 * g] = least;
    ranges[2 * g + 1] = greatest;
  }
}

/** Row i of `source` becomes row rows[i] of `target`. */
export function scatterRows(target: Doubles, rows: Ints, source: Doubles, count: i32, columns: i32): void {
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < columns; j++) target[rows[i] * columns + j] = source[i * columns + j];
  }
}

/** For each seed, a fixed sequence of numbers in (-1, 1) with no pattern that a mesh could share (xorshift). */
export function fillIrregular(x: Doubles, count: i32, seed: i32): void {
  let state: u32 = 2463534242 + <u32>seed * 2654435761;
  for (let i = 0; i < count; i++) {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    x[i] = <f64>state / 2147483648 - 1;
  }
}

/** y_i = x[indices_i] */
export function gather(y: Doubles, x: Doubles, indices: Ints, count: i32): void {
  for (let i = 0; i < count; i++) y[i] = x[indices[i]];
}

/** Adds the square of what |r_i| has above `share` noise_i to sums[group_i]. */
export function addExcess(r: Doubles, noise: Doubles, share: f64, group: Ints, count: i32, sums: Doubles): void {
  for (let i = 0; i < count; i++) {
    const excess = max(abs(r[i]) - share * noise[i], 0);
    sums[group[i]] += excess * excess;
  }
}

/** The sum of (x_i s_i)^2, or with `divide`, of (x_i / s_i)^2. */
export function scaledSquare(x: Doubles, s: Doubles, divide: i32, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const scaled = divide ? x[i] / s[i] : x[i] * s[i];
    sum += scaled * scaled;
  }
  return sum;
}
