// Linear equations at a point, with a symmetric positive definite matrix: no loop and no pivots, so they may stand within
// the residuals of another local solve. The tangent is dx = -inverse(A) dF, and never passes through the factorisation.
import { linearised } from "./local-solve.js";
import { detached, frozenScalar } from "./rules.js";
import { type Scalar, type ScalarLike, ZERO } from "./scalar.js";

/** Factorises the upper triangle as L D L', and returns the substitution. Entries that are zero cost nothing. */
function factorised(matrix: readonly Scalar[][]): (right: readonly Scalar[]) => Scalar[] {
  const upper = matrix.map((row) => row.map(detached));
  const n = upper.length;
  const lower = upper.map((row, k) => {
    const factors = row.map((entry, i) => (i > k ? entry.over(row[k]) : ZERO));
    for (let i = k + 1; i < n; i++)
      for (let j = i; j < n; j++) upper[i][j] = upper[i][j].minus(factors[i].times(row[j]));
    return factors;
  });
  return (right) => {
    const x = [...right];
    for (let k = 0; k < n; k++) for (let i = k + 1; i < n; i++) x[i] = x[i].minus(lower[k][i].times(x[k]));
    for (let k = n - 1; k >= 0; k--)
      x[k] = lower[k].reduce((rest, factor, i) => rest.minus(factor.times(x[i])), x[k].over(upper[k][k]));
    return x;
  };
}

/** The `count` unknowns at which the residuals vanish. These must be the gradient of a positive definite quadratic. */
export function solveDefinite(count: number, residuals: (x: Scalar[]) => ScalarLike[]): Scalar[] {
  const at = linearised(count, residuals);
  const { f, slopes } = at(Array.from({ length: count }, () => ZERO));
  const solve = factorised(slopes);
  const first = solve(f).map((step) => detached(step.negated()));
  return solve(at(first).f).map((step, k) => frozenScalar(first[k].minus(step)));
}
