// A whole factorisation or solution in one call, for a matrix that one thread has to itself.
import { multiplyEach } from "../../dense/vector";
import { Doubles, Ints } from "../../memory";
import { equilibrate } from "../matrix";
import { Factor, factoriseFronts } from "./multifrontal";
import { backwardFronts, forwardFronts } from "./substitution";
import { backwardUnsymmetric, factoriseUnsymmetricFronts, forwardUnsymmetric } from "./unsymmetric";

@unmanaged
export class Direct {
  factor: Factor;
  fronts: i32;
  values: Doubles;
  upper: Doubles | null;
  /** Room for one entry more than there are equations. */
  work: Doubles;
  /** Set to 1 by a factorisation that pivots, and otherwise to 0. */
  isPivoted: Ints;
}

const RUIZ_SWEEPS = 3;

/** A symmetric matrix is tried as definite first. */
export function factoriseWhole(d: Direct): void {
  const f = d.factor;
  const upper = d.upper;
  const spent = d.work.from(f.pattern.equations);
  spent[0] = 0;
  equilibrate(f.pattern, d.values, f.scale, 0, d.work);
  f.front.perturbed[0] = 0;
  d.isPivoted[0] = upper || factoriseFronts(f, 0, 0, d.fronts, Infinity, spent) < 0 ? 1 : 0;
  if (upper) factoriseUnsymmetricFronts(f, d.values, upper, 0, d.fronts, Infinity, spent);
  else if (d.isPivoted[0]) {
    equilibrate(f.pattern, d.values, f.scale, RUIZ_SWEEPS, d.work);
    factoriseFronts(f, 1, 0, d.fronts, Infinity, spent);
  }
}

/** x <- inverse(A) x for `count` vectors, front by front. */
export function solveWhole(d: Direct, x: Doubles, count: i32): void {
  const f = d.factor;
  const n = f.pattern.equations;
  for (let k = 0; k < count; k++) multiplyEach(x.from(k * n), x.from(k * n), f.scale, n);
  for (let index = 0; index < d.fronts; index++) {
    for (let k = 0; k < count; k++) {
      if (d.upper) forwardUnsymmetric(f, x.from(k * n), index, index + 1);
      else forwardFronts(f, x.from(k * n), index, index + 1);
    }
  }
  for (let index = d.fronts - 1; index >= 0; index--) {
    for (let k = 0; k < count; k++) {
      if (d.upper) backwardUnsymmetric(f, x.from(k * n), index, index + 1);
      else backwardFronts(f, x.from(k * n), index, index + 1);
    }
  }
  for (let k = 0; k < count; k++) multiplyEach(x.from(k * n), x.from(k * n), f.scale, n);
}
