// Orthonormal periodic functions phi of a 1D cell, and the averages by which u = phi . U makes it a continuum of U.
import { charge } from "../../base/budget.js";
import { SolveError } from "../../base/errors.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { eigenproblem } from "../../linear/eigen/dense.js";
import type { Operator } from "../../linear/operator.js";
import type { Operators } from "../../model/equations/operators.js";
import type { Model } from "../../model/state/model.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { MaterialStates, type State } from "../homogenization/states.js";

type Matrix = number[][];

/** A function that keeps less than this share of its norm beside the earlier ones is made of the modes' errors. */
const DEPENDENT = 1e-6;

export class Projection {
  readonly functions: Doubles[] = [];
  /** The forces whose work on a function is its mean product with each of those. */
  private readonly duals: Doubles[] = [];
  private readonly materials: MaterialStates[];
  private readonly work: Doubles;

  constructor(
    private readonly model: Model,
    private readonly period: number,
  ) {
    this.materials = model.materials.map((_, m) => new MaterialStates(model, m));
    this.work = model.scope.doubles(model.unknowns.state.length);
  }

  /** One step of Gram and Schmidt, done twice. Returns the new function, unless the earlier ones span it. */
  add(values: Doubles): Doubles | undefined {
    const { scope } = this.model;
    const dualOf = (): Doubles => this.weighted(copy, (states, state) => states.entry(state, 0));
    const copy = scope.doubles(values.view.slice());
    const before = this.dot(copy, dualOf());
    for (let pass = 0; pass < 2; pass++)
      this.functions.forEach((other, k) =>
        scope.call.addScaled(copy, -this.dot(copy, this.duals[k]), other, copy.length),
      );
    const dual = dualOf();
    const square = this.dot(copy, dual);
    if (!(square > DEPENDENT * DEPENDENT * before)) return undefined;
    for (const vector of [copy, dual]) scope.call.setScaled(vector, 1 / Math.sqrt(square), vector, copy.length);
    this.functions.push(copy);
    this.duals.push(dual);
    return copy;
  }

  /** C = <E phi_i phi_j>, S = <E phi_i phi_j'>, Q = <E phi_i' phi_j'>, R = <density phi_i phi_j>, and the impedance Z. */
  matrices({ stiffness, mass }: Operators): Record<"C" | "S" | "Q" | "R" | "Z", Matrix> {
    const { functions, model, period } = this;
    const table = (forcesOf: (shape: Doubles) => Doubles): Matrix => {
      const columns = functions.map(forcesOf);
      return functions.map((shape) => columns.map((forces) => this.dot(shape, forces)));
    };
    const under = (operator: Operator) => (shape: Doubles) => {
      const forces = model.scope.doubles(shape.length);
      operator.addTo(forces, shape, 1 / period);
      return forces;
    };
    const stressOf = (axis: number) => (shape: Doubles) =>
      this.weighted(shape, (states, state) => {
        const strained = states.displaced(() => states.entry(state, 0, axis));
        return states.entry(states.conjugatesIn(strained), 0, 0);
      });
    const [C, Q, R] = [stressOf(-1), under(stiffness!), under(mass!)].map((forcesOf) => symmetric(table(forcesOf)));
    // The first function is constant, and rounding would put the continuum on an elastic foundation.
    const S = table(stressOf(0));
    const isFree = Q[0][0] < 1e-12 * Math.max(C[0][0] / (period * period), ...Q.map((row, i) => row[i]));
    for (const i of isFree ? functions.keys() : []) Q[0][i] = Q[i][0] = S[i][0] = 0;
    return { C, S, Q, R, Z: geometricMean(model.scope, C, R) };
  }

  private dot(a: Doubles, b: Doubles): number {
    return this.model.scope.call.dot(a, b, a.length);
  }

  /** The forces whose work on any function is the mean of that times an expression of these values. */
  private weighted(values: Doubles, factor: (states: MaterialStates, state: State) => Scalar): Doubles {
    const { scope } = this.model;
    const forces = scope.doubles(values.length);
    this.work.view.set(values.view);
    for (const states of this.materials) {
      const conjugate = factor(states, states.of(this.work)).over(this.period);
      const conjugates = states.displaced(
        () => 0,
        () => conjugate,
      );
      scope.temporary((scratch) => states.addForces(scratch, conjugates, forces));
    }
    return forces;
  }
}

const symmetric = (a: Matrix): Matrix => a.map((row, i) => row.map((entry, j) => (entry + a[j][i]) / 2));

/** The definite Z with Z inverse(R) Z = C, which is the root of C R where those commute. */
function geometricMean(parent: Scope, C: Matrix, R: Matrix): Matrix {
  const n = C.length;
  charge(50 * n * n * n);
  return parent.temporary((scope) => {
    const rowsOf = (a: Matrix): Doubles[] => a.map((row) => scope.doubles(row));
    /** a b' */
    const product = (a: Matrix, b: Matrix): Matrix => {
      const others = rowsOf(b);
      return rowsOf(a).map((row) => others.map((other) => scope.call.dot(row, other, n)));
    };
    const functionOf = (a: Matrix, f: (value: number) => number): Matrix => {
      const { struct, matrix, vectors, values } = eigenproblem(scope, n, 1, true);
      matrix[0].view.set(a.flat());
      if (!scope.call.solveHermitian(struct) || !(values.view[0] > 0))
        throw new SolveError("not-finite", "some function of the cell has no inertia or no stiffness", ["materials"]);
      const all = vectors[0].view.slice();
      const factors = [...values.view].map(f);
      const columns = a.map((_, i) => factors.map((_, k) => all[k * n + i]));
      return product(
        columns.map((row) => row.map((entry, k) => entry * factors[k])),
        columns,
      );
    };
    const between = (outer: Matrix, inner: Matrix): Matrix => symmetric(product(product(outer, inner), outer));
    const inverseRoot = functionOf(R, (value) => 1 / Math.sqrt(value));
    return between(functionOf(R, Math.sqrt), functionOf(between(inverseRoot, C), Math.sqrt));
  });
}
