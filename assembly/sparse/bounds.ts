// Bounds on nodal values, and the active set of Newton's method on  y - clamp(y - r / k, low, high) = 0.
import { Doubles } from "../memory";
import { Reduction } from "./reduction";

/** For each nodal value; infinite where there is no bound. */
@unmanaged
export class Limits {
  count: i32;
  min: Doubles;
  max: Doubles;
  minIncrement: Doubles;
  maxIncrement: Doubles;
  old: Doubles;

  @inline low(i: i32): f64 {
    return max(this.min[i], this.old[i] + this.minIncrement[i]);
  }
  @inline high(i: i32): f64 {
    return min(this.max[i], this.old[i] + this.maxIncrement[i]);
  }
}

/** For each equation. */
@unmanaged
export class Box {
  count: i32;
  low: Doubles;
  high: Doubles;
  /** The free values y, and the matrix's diagonal. */
  values: Doubles;
  diagonal: Doubles;
  /** 0 where a bound holds the value, which then has `gap` to lose, and 1 elsewhere. */
  mask: Doubles;
  gap: Doubles;

  @inline stiffness(e: i32): f64 {
    return this.diagonal[e] == 0 ? 1 : abs(this.diagonal[e]);
  }
  /** Holds a value at the bound that `trial` has reached, if any. */
  catches(e: i32, trial: f64): bool {
    if (trial > this.low[e] && trial < this.high[e]) return false;
    this.mask[e] = 0;
    this.gap[e] = this.values[e] - (trial <= this.low[e] ? this.low[e] : this.high[e]);
    return true;
  }
}

/** A free value takes the bounds of all nodal values that follow it alone. */
export function setBox(box: Box, limits: Limits, t: Reduction, prescribed: Doubles): void {
  for (let e = 0; e < box.count; e++) {
    box.low[e] = -Infinity;
    box.high[e] = Infinity;
  }
  for (let i = 0; i < limits.count; i++) {
    if (t.terms.size(i) != 1) continue;
    const e = t.terms.items[t.terms.start[i]];
    const factor = t.factor[t.terms.start[i]];
    const low = (limits.low(i) - prescribed[i]) / factor;
    const high = (limits.high(i) - prescribed[i]) / factor;
    box.low[e] = max(box.low[e], factor > 0 ? low : high);
    box.high[e] = min(box.high[e], factor > 0 ? high : low);
  }
}

/** The first equation whose bounds cross by more than a share of their size, or -1. */
export function firstCrossed(box: Box, share: f64): i32 {
  for (let e = 0; e < box.count; e++) if (box.low[e] - box.high[e] > share * abs(box.low[e])) return e;
  return -1;
}

/** Returns whether any value was outside. */
export function clampToBox(box: Box): i32 {
  let hasMoved = 0;
  for (let e = 0; e < box.count; e++) {
    const inside = min(max(box.values[e], box.low[e]), box.high[e]);
    if (inside != box.values[e]) hasMoved = 1;
    box.values[e] = inside;
  }
  return hasMoved;
}

/** Finds the active set from `weight` times the forces. `natural` is the force on a free value, and k gap on a held one. */
export function selectActive(box: Box, force: Doubles, weight: f64, natural: Doubles): void {
  for (let e = 0; e < box.count; e++) {
    box.mask[e] = 1;
    box.gap[e] = 0;
    const isHeld = box.catches(e, box.values[e] - (weight * force[e]) / box.stiffness(e));
    natural[e] = isHeld ? box.stiffness(e) * box.gap[e] : force[e];
  }
}

/** How far y - step lies outside, as the sum of k excess^2. With `holds`, those values join the active set. */
export function overstep(box: Box, step: Doubles, holds: i32): f64 {
  let sum: f64 = 0;
  for (let e = 0; e < box.count; e++) {
    const trial = box.values[e] - step[e];
    const excess = max(box.low[e] - trial, trial - box.high[e]);
    if (box.mask[e] == 0 || !(excess > 0)) continue;
    sum += box.stiffness(e) * excess * excess;
    if (holds) box.catches(e, trial);
  }
  return sum;
}

/** The first nodal value that is outside its bounds by more than a share of the largest bounded one, or -1. */
export function firstOutside(limits: Limits, state: Doubles, share: f64): i32 {
  let size: f64 = 0;
  for (let i = 0; i < limits.count; i++)
    if (isFinite(limits.low(i)) || isFinite(limits.high(i))) size = max(size, abs(state[i]));
  for (let i = 0; i < limits.count; i++)
    if (max(limits.low(i) - state[i], state[i] - limits.high(i)) > share * size) return i;
  return -1;
}

/** For the nodal values that follow one free value: its force per volume, and whether it is held. */
export function spreadMultipliers(
  box: Box,
  t: Reduction,
  force: Doubles,
  volumes: Doubles,
  work: Doubles,
  multiplier: Doubles,
  active: Doubles,
): void {
  work.clear(box.count);
  multiplier.clear(t.terms.count);
  active.clear(t.terms.count);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < t.terms.count; i++) {
      if (t.terms.size(i) != 1 || volumes[i] == 0) continue;
      const e = t.terms.items[t.terms.start[i]];
      const factor = t.factor[t.terms.start[i]];
      if (pass == 0) work[e] += factor * factor * volumes[i];
      else {
        multiplier[i] = (factor * force[e]) / work[e];
        active[i] = 1 - box.mask[e];
      }
    }
  }
}
