// A whole factorisation or solution in one call, for a matrix that one thread has to itself.
import { multiplyEach } from "../dense/vector";
import { Doubles } from "../memory";
import { equilibrate } from "./matrix";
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
}

const RUIZ_SWEEPS = 3;

/** A symmetric matrix is tried as definite first. */
export function factoriseWhole(d: Direct): void {
  const f = d.factor;
  const upper = d.upper;
  const spent = d.work.from(f.pattern.equations);
  spent[0] = 0;
  equilibrate(f.pattern, d.values, f.scale, 0, d.work);
  if (upper) factoriseUnsymmetricFronts(f, d.values, upper, 0, d.fronts, Infinity, spent);
  else if (factoriseFronts(f, 0, 0, d.fronts, Infinity, spent) < 0) {
    equilibrate(f.pattern, d.values, f.scale, RUIZ_SWEEPS, d.work);
    factoriseFronts(f, 1, 0, d.fronts, Infinity, spent);
  }
}

/** x <- inverse(A) x */
export function solveWhole(d: Direct, x: Doubles): void {
  const f = d.factor;
  multiplyEach(x, x, f.scale, f.pattern.equations);
  if (d.upper) {
    forwardUnsymmetric(f, x, 0, d.fronts);
    backwardUnsymmetric(f, x, 0, d.fronts);
  } else {
    forwardFronts(f, x, 0, d.fronts);
    backwardFronts(f, x, 0, d.fronts);
  }
  multiplyEach(x, x, f.scale, f.pattern.equations);
}
