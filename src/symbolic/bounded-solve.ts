// Unknowns that cannot be negative, solved for at each point by the kernel's pivoting. As with the other local solves,
// the tangent follows by implicit differentiation: dx = -inverse(J) dF among the unknowns that are off their bounds.
import { less, max, min, select } from "./functions.js";
import { ACCEPTABLE, iterate, linearised, type SystemOptions, sumOfSquares, TOLERANCE } from "./local-solve.js";
import { demand, frozenScalar, surrogate } from "./rules.js";
import { ONE, Scalar, scalar, symbol, symbolsOf, ZERO } from "./scalar.js";

/** The solution for the residuals f + slopes (x - at), and the node that holds its factors. */
function pivoted(
  { f, slopes }: { f: Scalar[]; slopes: Scalar[][] },
  at: readonly Scalar[],
  where: Scalar,
): { node: Scalar; x: Scalar[]; isSolved: Scalar } {
  const atZero = f.map((residual, i) => at.reduce((rest, z, j) => rest.minus(slopes[i][j].times(z)), residual));
  const columns = f.flatMap((_, j) => slopes.map((row) => row[j]));
  const node = new Scalar("pivot", [
    scalar(f.length),
    ...atZero.map((residual) => select(where, residual, 1)),
    ...columns,
  ]);
  const result = (k: number): Scalar => new Scalar("result", [node, scalar(k)]);
  return { node, x: f.map((_, k) => result(k)), isSolved: result(f.length) };
}

/**
 * One Newton iteration lets an unknown fall to this share at most. From zero, a steep law would take long to recover.
 */
const GREATEST_FALL = 0.05;

export interface BoundedOptions extends SystemOptions {
  /** Improves an iterate, given its residuals, where a law is too curved for Newton's method. It must keep a solution. */
  improve?(x: Scalar[], residuals: Scalar[]): Scalar[];
}

/**
 * The x >= 0 whose residuals are >= 0, and zero wherever x is not: if they are a gradient, the minimum under those
 * bounds. Linear residuals take one pivoting. Others repeat it from `guess`, and need x scaled like the residuals.
 */
export function solveBounded({ residuals, guess, where = 1, failure, improve }: BoundedOptions): Scalar[] {
  const at = linearised(guess.length, residuals);
  const isWanted = scalar(where);
  const probes = guess.map(() => symbol("unknown"));
  const inSlopes = symbolsOf(at(probes).slopes.flat());
  const isLinear = !probes.some((probe) => inSlopes.has(probe));
  const misfit = (z: Scalar[], f: Scalar[]): Scalar =>
    select(isWanted, sumOfSquares(f.map((residual, k) => min(residual, z[k]))), 0);

  const start = isLinear
    ? guess.map(() => ZERO)
    : iterate(guess, (z) => {
        const tangent = at(z);
        const done = less(misfit(z, tangent.f), TOLERANCE * TOLERANCE);
        const { x } = pivoted(tangent, z, ONE.minus(done));
        if (improve) return { next: improve(x, at(x).f), done };
        return { next: x.map((unknown, k) => max(unknown, z[k].times(GREATEST_FALL))), done };
      });
  const last = at(start);
  const { node, x, isSolved } = pivoted(last, start, isWanted);
  const { f } = at(x);
  // A kink such as sign(x) leaves no trace in the slopes, so the result is checked in either case.
  const holds = isSolved.times(less(misfit(isLinear ? x : start, isLinear ? f : last.f), ACCEPTABLE * ACCEPTABLE));
  const change = new Scalar("substitution", [scalar(f.length), node, ...f.map((residual) => residual.negated())]);
  return x.map((unknown, k) =>
    frozenScalar(demand(surrogate(unknown, new Scalar("entry", [change, scalar(k)])), holds, failure)),
  );
}
