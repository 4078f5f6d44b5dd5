// Upwind derivatives on a uniform grid by the fifth-order WENO scheme of Jiang and Shu (J. Comput. Phys. 126, 1996).
import { Doubles } from "../memory";

/** The value beyond f[0] of the quartic through it and the four entries that follow at steps of `inwards`. */
function extrapolate(f: Doubles, inwards: i32): f64 {
  return 5 * (f[0] - f[3 * inwards]) + 10 * (f[2 * inwards] - f[inwards]) + f[4 * inwards];
}

/** Sets three values beyond each end. On a periodic grid, the last point is the first. */
export function setGhosts(f: Doubles, count: i32, isPeriodic: i32): void {
  for (let k = 1; k <= 3; k++) {
    f[-k] = isPeriodic ? f[count - 1 - k] : extrapolate(f.from(1 - k), 1);
    f[count - 1 + k] = isPeriodic ? f[k] : extrapolate(f.from(count - 2 + k), -1);
  }
}

/** One over half the range of f. Smoothness is measured against it, which frees the weights of units. */
function inverseAmplitude(f: Doubles, count: i32): f64 {
  let least = f[0];
  let greatest = least;
  for (let i = 1; i < count; i++) {
    if (f[i] < least) least = f[i];
    if (f[i] > greatest) greatest = f[i];
  }
  return 2 / max(greatest - least, 1e-290);
}

/** The square of 1e-6 + the smoothness of a stencil, from its curvature and twice its slope. */
function roughness(curvature: f64, slope: f64): f64 {
  const indicator = 1e-6 + (13.0 / 12) * curvature * curvature + 0.25 * slope * slope;
  return indicator * indicator;
}

/** The value half a cell downwind of f[0]. `wind` is the step in that direction, 1 or -1. */
function reconstruct(f: Doubles, wind: i32, scale: f64): f64 {
  const a = f[-wind] - f[-2 * wind];
  const b = f[0] - f[-wind];
  const c = f[wind] - f[0];
  const d = f[2 * wind] - f[wind];
  const r0 = roughness(scale * (b - a), scale * (3 * b - a));
  const r1 = roughness(scale * (c - b), scale * (c + b));
  const r2 = roughness(scale * (d - c), scale * (3 * c - d));
  // The weights (0.1, 0.6, 0.3) / r, times 10 r0 r1 r2.
  const w0 = r1 * r2;
  const w1 = 6 * r0 * r2;
  const w2 = 3 * r0 * r1;
  return f[0] + (w0 * (5 * b - 2 * a) + w1 * (b + 2 * c) + w2 * (4 * c - d)) / (6 * (w0 + w1 + w2));
}

/** The change over each point's cell of f, which travels to the right and may jump. */
export function invariantChanges(f: Doubles, count: i32, changes: Doubles): void {
  const scale = inverseAmplitude(f, count);
  let behind = reconstruct(f.from(-1), 1, scale);
  for (let i = 0; i < count; i++) {
    const ahead = reconstruct(f.from(i), 1, scale);
    changes[i] = ahead - behind;
    behind = ahead;
  }
}

/**
 * The fall over each point's cell of f, which travels to the left. It is its slope that may jump, so the weights judge
 * its differences (Jiang and Peng, SIAM J. Sci. Comput. 21, 2000). Where f is smooth, that is the same scheme.
 */
export function fieldChanges(f: Doubles, count: i32, changes: Doubles, work: Doubles): void {
  const falls = work.from(2);
  for (let i = -2; i < count + 2; i++) falls[i] = f[i] - f[i + 1];
  const scale = inverseAmplitude(falls, count - 1);
  for (let i = 0; i < count; i++) changes[i] = reconstruct(falls.from(i), -1, scale);
}
