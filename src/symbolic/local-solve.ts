// Equations that are solved at each point, by a loop inside the tape. A solution is held fixed in the conjugates, and
// enters the tangent by implicit differentiation: z = z* - inverse(J) F(z*, x), with z* and J taken as constants.
import { jacobian, substitute } from "./derivative.js";
import { abs, equal, less, lessOrEqual, max, min, product, select, sum } from "./functions.js";
import { demand, detached, frozenScalar, surrogate } from "./rules.js";
import { ONE, Scalar, scalar, type ScalarLike, symbol, walk, ZERO } from "./scalar.js";
import { compileTape } from "./tape.js";

const MAXIMUM_PASSES = 200;
/** Newton's last step, which is taken outside the loop, squares this. */
export const TOLERANCE = 1e-9;
/** A solution that is further off has failed. */
export const ACCEPTABLE = 1e-6;

const not = (condition: Scalar): Scalar => equal(condition, 0);

/** Repeats a step until it is done. A point that is done keeps its state, so no point depends on its batch. */
export function iterate(
  initial: readonly ScalarLike[],
  step: (state: Scalar[]) => { next: Scalar[]; done: Scalar },
): Scalar[] {
  const [passes, ...state] = [0, ...initial].map(() => symbol("state"));
  const { next, done } = step(state);
  const stop = max(done, lessOrEqual(MAXIMUM_PASSES, passes));
  const loopVariables = [passes, ...state];
  const outputs = [...[passes.plus(1), ...next].map((value, k) => select(stop, loopVariables[k], value)), stop];

  // What does not change from pass to pass is computed before the loop.
  const varying = new Set(loopVariables);
  const captured = new Set<Scalar>();
  for (const node of walk(outputs)) {
    if (!node.operands.some((operand) => varying.has(operand))) continue;
    varying.add(node);
    for (const operand of node.operands)
      if (!varying.has(operand) && operand.value === undefined) captured.add(operand);
  }
  const body = compileTape([...loopVariables, ...captured], outputs);
  const loop = new Scalar("loop", [ZERO, ...initial.map(scalar), ...captured], undefined, undefined, body);
  return initial.map((_, k) => new Scalar("result", [loop, scalar(k + 1)]));
}

/** The residuals and their derivatives with respect to the unknowns, at any values of these. */
export function linearised(
  count: number,
  residual: (z: Scalar[]) => ScalarLike[],
): (z: Scalar[]) => { f: Scalar[]; slopes: Scalar[][] } {
  const unknowns = Array.from({ length: count }, () => symbol("unknown"));
  const f = residual(unknowns).map(scalar);
  const slopes = jacobian(f, unknowns).flatMap((row) => unknowns.map((_, j) => row.get(j) ?? ZERO));
  return (z) => {
    const values = substitute([...f, ...slopes], new Map(unknowns.map((unknown, k) => [unknown, z[k]])));
    return { f: values.slice(0, count), slopes: f.map((_, i) => values.slice(count * (i + 1), count * (i + 2))) };
  };
}

interface LocalEquations {
  /** Where this is 0 nothing is solved, and the result is 0. */
  where?: ScalarLike;
  /** What a run reports where no solution is found. */
  failure: string;
}

export interface RootOptions extends LocalEquations {
  /** Negative at `low` and positive at `high`. It need not be defined at either. */
  residual(z: Scalar): ScalarLike;
  low: ScalarLike;
  high: ScalarLike;
  /** Half way, unless given. */
  guess?: ScalarLike;
}

/** The root of one equation in a bracket, by Newton's method with bisection where that leaves it or stalls. */
export function findRoot({ residual, low, high, guess, where = 1, failure }: RootOptions): Scalar {
  const at = linearised(1, ([z]) => [residual(z)]);
  const width = scalar(high).minus(low);
  const [root] = iterate(
    [guess ?? sum(low, high).times(0.5), low, high, Infinity, Infinity],
    ([z, below, above, last, before]) => {
      const { f, slopes } = at([z]);
      const step = select(less(abs(slopes[0][0]), Infinity), f[0].over(slopes[0][0]), Infinity);
      const from = select(less(f[0], 0), z, below);
      const to = select(less(0, f[0]), z, above);
      const trial = z.minus(step);
      const isGood = product(lessOrEqual(from, trial), lessOrEqual(trial, to), less(abs(step), before.times(0.5)));
      const next = select(isGood, trial, from.plus(to).times(0.5));
      const small = abs(z).plus(width.times(ACCEPTABLE)).times(TOLERANCE);
      const isOpen = select(lessOrEqual(abs(step), small), 0, less(small.times(ACCEPTABLE), to.minus(from)));
      return { next: [next, from, to, abs(next.minus(z)), last], done: select(where, not(isOpen), 1) };
    },
  );
  const { f, slopes } = at([root]);
  const step = f[0].over(detached(slopes[0][0]));
  const solution = surrogate(min(max(root.minus(step), low), high), step.negated());
  const holds = select(where, lessOrEqual(abs(step), width.plus(abs(root)).times(ACCEPTABLE)), 1);
  return frozenScalar(demand(select(where, solution, 0), holds, failure));
}

export interface SystemOptions extends LocalEquations {
  /** As many as there are unknowns, each scaled so that 1 is large. */
  residuals(z: Scalar[]): ScalarLike[];
  guess: readonly ScalarLike[];
}

export const sumOfSquares = (values: readonly Scalar[]): Scalar => sum(...values.map((value) => value.squared()));

/** The solution of a few equations, by Newton's method with steps halved until the residual falls. */
export function solveLocally({ residuals, guess, where = 1, failure }: SystemOptions): Scalar[] {
  const n = guess.length;
  const at = linearised(n, residuals);
  // The state is the trial point, the last accepted one, and the squared residual there.
  const solution = iterate([...guess, ...guess, Infinity], (state) => {
    const trial = state.slice(0, n);
    const accepted = state.slice(n, 2 * n);
    const best = state[2 * n];
    const { f, slopes } = at(trial);
    const size = sumOfSquares(f);
    const step = solveLinear(slopes, f);
    const isBetter = less(size, best);
    const next = [
      ...trial.map((z, k) => select(isBetter, z.minus(step[k]), z.plus(accepted[k]).times(0.5))),
      ...trial.map((z, k) => select(isBetter, z, accepted[k])),
      select(isBetter, size, best),
    ];
    return { next, done: select(where, less(size, TOLERANCE * TOLERANCE), 1) };
  }).slice(0, n);
  const { f, slopes } = at(solution);
  const step = solveLinear(
    slopes.map((row) => row.map(detached)),
    f,
  );
  const holds = select(where, less(sumOfSquares(f), ACCEPTABLE * ACCEPTABLE), ONE);
  return solution.map((z, k) => frozenScalar(demand(select(where, z.minus(step[k]), 0), holds, failure)));
}

/** Gaussian elimination, with the rows exchanged point by point for the largest pivot. */
function solveLinear(matrix: readonly Scalar[][], right: readonly Scalar[]): Scalar[] {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      const upper = rows[k];
      const lower = rows[i];
      const exchange = lower[k] === ZERO ? ZERO : less(abs(upper[k]), abs(lower[k]));
      rows[k] = upper.map((entry, j) => select(exchange, lower[j], entry));
      rows[i] = lower.map((entry, j) => select(exchange, upper[j], entry));
    }
    for (let i = k + 1; i < n; i++) {
      const factor = rows[i][k].over(rows[k][k]);
      rows[i] = rows[i].map((entry, j) => (j <= k ? ZERO : entry.minus(factor.times(rows[k][j]))));
    }
  }
  const x: Scalar[] = [];
  for (let i = n - 1; i >= 0; i--)
    x[i] = x.reduce((rest, known, j) => rest.minus(rows[i][j].times(known)), rows[i][n]).over(rows[i][i]);
  return x;
}
