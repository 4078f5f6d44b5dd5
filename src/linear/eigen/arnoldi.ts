// The block Arnoldi method for a complex operator, one vector at a time, with full reorthogonalisation.
import { charge } from "../../base/budget.js";
import { SolveError } from "../../base/errors.js";
import type { Doubles, Scope, Struct } from "../../kernel/kernel.js";

export type Complex = readonly [real: number, imaginary: number];

export interface Ritz {
  theta: Complex;
  residual: number;
  /** On the basis, with the real and imaginary part of each side by side. */
  weights: Float64Array;
}

/** A new vector that keeps less than this share of its length adds nothing to the basis. */
const BREAKDOWN = 1e-14;

export class Arnoldi {
  /** The vectors that the operator has been applied to. */
  steps = 0;
  private total = 0;
  private seeds = 0;
  /** For each step j, the real and imaginary parts of the conjugates of v_i* Op v_j. */
  private readonly columns: Float64Array[][] = [];
  private readonly basis: Doubles;
  private readonly struct: Struct<"Krylov">;
  private readonly column: Doubles[];
  private readonly w: Doubles;

  /** Vectors have `length` numbers, in pairs. An eigenvalue is found as often as it is repeated, up to `block` times. */
  constructor(
    private readonly scope: Scope,
    private readonly length: number,
    private readonly apply: (x: Doubles, image: Doubles) => void,
    private readonly block: number,
    private readonly mostSteps: number,
  ) {
    const capacity = Math.min(mostSteps + block, length / 2);
    this.basis = scope.doubles(capacity * length);
    this.w = scope.doubles(length);
    this.struct = scope.struct("Krylov", { length, complex: 1, basis: this.basis, images: this.basis });
    this.column = [0, 1].map(() => scope.doubles(capacity));
  }

  get isExhausted(): boolean {
    return this.steps === Math.min(this.mostSteps, this.length / 2);
  }

  step(): void {
    const { w, length } = this;
    while (this.total < Math.min(this.steps + this.block, length / 2)) {
      this.scope.call.fillIrregular(w, length, ++this.seeds);
      this.append();
    }
    this.apply(this.basis.part(this.steps * length, length), w);
    this.columns[this.steps++] = this.append();
  }

  /** The approximations so far. */
  pairs(): Ritz[] {
    const n = this.steps;
    charge(100 * n * n * n);
    return this.scope.temporary((scratch) => {
      const matrix = scratch.doubles(2 * n * n);
      const basis = scratch.doubles(2 * n * n);
      const vectors = scratch.doubles(2 * n * n);
      this.columns.forEach(([real, imaginary], j) =>
        [real, imaginary].forEach((coefficients, p) => {
          const part = scratch.doubles(coefficients);
          scratch.call.copyStrided(matrix.part(2 * j + p), 2 * n, 1 - 2 * p, part, 1, Math.min(coefficients.length, n));
        }),
      );
      if (!scratch.call.solveGeneral(scratch.struct("Schur", { size: n, matrix, basis, vectors })))
        throw new SolveError("not-finite", "the eigenvalues are not finite");
      return this.columns.map((_, k) => {
        const [real, imaginary] = matrix.view.subarray(2 * k * (n + 1));
        const weights = vectors.view.slice(2 * k * n, 2 * (k + 1) * n);
        return { theta: [real, imaginary], weights, residual: this.residualOf(weights) };
      });
    });
  }

  vectorOf({ weights }: Ritz, x: Doubles): void {
    this.scope.temporary((scratch) => {
      const [real, imaginary] = [0, 1].map((p) => scratch.doubles(weights.filter((_, k) => k % 2 === p)));
      charge(2 * real.length * x.length);
      scratch.call.combine(this.struct, real.length, real, imaginary, 0, x);
    });
  }

  /** What the operator takes out of the space of the first `steps` vectors. */
  private residualOf(weights: Float64Array): number {
    let square = 0;
    for (let i = this.steps; i < this.total; i++) {
      let real = 0;
      let imaginary = 0;
      for (let j = Math.max(i - this.block, 0); j < this.steps; j++) {
        const [c, d] = this.columns[j].map((part) => part[i] ?? 0);
        const [a, b] = weights.subarray(2 * j);
        real = real + c * a + d * b;
        imaginary = imaginary + c * b - d * a;
      }
      square += real * real + imaginary * imaginary;
    }
    return Math.sqrt(square);
  }

  /** Takes the basis out of w, and adds the rest to it. Returns the coefficients. */
  private append(): Float64Array[] {
    const { w, column, total, length } = this;
    const { call } = this.scope;
    for (const part of column) part.view.fill(0);
    charge(8 * total * length);
    const before = call.dot(w, w, length);
    if (!Number.isFinite(before)) throw new SolveError("not-finite", "the eigenvectors are not finite");
    let square = 0;
    for (let pass = 0, again = Infinity; pass < 3 && again > square; pass++) {
      again = call.orthogonalise(this.struct, 0, total, w, column[0], column[1]);
      square = call.dot(w, w, length);
      if (pass === 0) again = Infinity;
    }
    if (total < length / 2 && square > BREAKDOWN * BREAKDOWN * before) {
      column[0].view[total] = Math.sqrt(square);
      call.setScaled(this.basis.part(this.total++ * length), 1 / Math.sqrt(square), w, length);
    }
    return column.map(({ view }) => view.slice(0, this.total));
  }
}
