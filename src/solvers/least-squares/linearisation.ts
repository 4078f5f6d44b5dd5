// A least-squares problem, and its linear model around one point.
import type { Scope } from "../../kernel/kernel.js";
import { eigenproblem } from "../../linear/eigen/dense.js";

/** The differences between a model and its data. Undefined where the model refuses the values. */
export type Residuals = (values: readonly number[]) => Promise<readonly number[] | undefined>;

/** A value to be found. With equal bounds it is held. */
export interface Variable {
  low: number;
  high: number;
  /** The size of a change that matters, which stands in for the value's own size near zero. */
  scale: number;
}

export interface LeastSquares {
  scope: Scope;
  residuals: Residuals;
  variables: readonly Variable[];
}

export interface Trial {
  values: number[];
  residuals: readonly number[];
  /** The sum of their squares. */
  cost: number;
}

/** An eigenvalue of J'J with its vector, for columns of J that have the length 1. */
export interface Direction {
  curvature: number;
  vector: number[];
}

/** Of a value's size. Central differences over so long a step bear the noise of a solver, and are good to about 1e-6. */
const DIFFERENCE = 1e-3;

export const sizeOf = (value: number, { scale }: Variable): number => Math.max(Math.abs(value), scale);

export const clamped = (value: number, { low, high }: Variable): number => Math.min(Math.max(value, low), high);

/** The residuals at the nearest values within the bounds. */
export async function tryValues(problem: LeastSquares, given: readonly number[]): Promise<Trial | undefined> {
  const values = given.map((value, i) => clamped(value, problem.variables[i]));
  const residuals = values.every(Number.isFinite) ? await problem.residuals(values) : undefined;
  if (!residuals) return undefined;
  const cost = problem.scope.temporary((scratch) => {
    const vector = scratch.doubles(residuals);
    return scratch.call.dot(vector, vector, vector.length);
  });
  return Number.isFinite(cost) ? { values, residuals, cost } : undefined;
}

export class Linearisation {
  /** The lengths of the columns of the Jacobian J. Zero for a value that is held or has no effect. */
  readonly lengths: number[];
  /** J'r and J'J, for columns of the length 1. */
  readonly slopes: number[];
  private readonly products: number[][];

  /** At a bound, or where the model refuses one side, the difference is taken to the other. */
  static async at(problem: LeastSquares, trial: Trial): Promise<Linearisation> {
    const pairs: Trial[][] = [];
    for (const [i, variable] of problem.variables.entries()) {
      const moved = async (sign: number): Promise<Trial> => {
        const value = clamped(trial.values[i] + sign * DIFFERENCE * sizeOf(trial.values[i], variable), variable);
        return (value !== trial.values[i] && (await tryValues(problem, trial.values.with(i, value)))) || trial;
      };
      pairs.push([await moved(-1), await moved(1)]);
    }
    return new Linearisation(problem.scope, trial, pairs);
  }

  private constructor(
    private readonly scope: Scope,
    { residuals }: Trial,
    pairs: readonly Trial[][],
  ) {
    [this.lengths, this.slopes, this.products] = scope.temporary((scratch) => {
      const { call } = scratch;
      const count = residuals.length;
      const lengths = [] as number[];
      const columns = pairs.map(([below, above], i) => {
        const column = scratch.doubles(above.residuals);
        call.addScaled(column, -1, scratch.doubles(below.residuals), count);
        const change = Math.sqrt(call.dot(column, column, count));
        lengths.push(change && change / (above.values[i] - below.values[i]));
        call.setScaled(column, change && 1 / change, column, count);
        return column;
      });
      const [slopes, ...products] = [scratch.doubles(residuals), ...columns].map((row) =>
        columns.map((column) => call.dot(row, column, count)),
      );
      return [lengths, slopes, products] as const;
    });
  }

  /** Those of some values, with the others held. */
  directions(free: readonly number[]): Direction[] {
    return this.scope.temporary((scratch) => {
      const { struct, matrix, vectors, values } = eigenproblem(scratch, free.length, 1, true);
      matrix[0].view.set(free.flatMap((i) => free.map((j) => this.products[i][j])));
      if (free.length > 0) scratch.call.solveHermitian(struct);
      return Array.from(values.view, (curvature, k) => ({
        curvature,
        vector: this.lengths.map((_, i) => (free.includes(i) ? vectors[0].view[k * free.length + free.indexOf(i)] : 0)),
      }));
    });
  }
}
