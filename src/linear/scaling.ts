// Equilibration: the diagonal S that makes the entries of S A S of order one, whatever the units of the unknowns.
import type { Doubles, Scope } from "../kernel/kernel.js";
import type { SparseMatrix } from "./matrix.js";

export class Scaling {
  /** S. Dividing unknowns by it, or multiplying forces, makes them free of units. */
  readonly factors: Doubles;

  constructor(
    private readonly scope: Scope,
    private readonly matrix: SparseMatrix,
  ) {
    this.factors = scope.doubles(matrix.pattern.equations);
  }

  /** From the matrix's present diagonal, and then by some sweeps of Ruiz's method, which see the other entries too. */
  equilibrate(sweeps = 0): void {
    const { pattern, values } = this.matrix;
    this.scope.temporary((scratch) =>
      scratch.call.equilibrate(pattern.struct, values, this.factors, sweeps, scratch.doubles(pattern.equations)),
    );
  }

  /** The length of a vector of unknowns, or of the forces on them, in the units of the equilibrated matrix. */
  norm(x: Doubles, kind: "unknown" | "force"): number {
    return Math.sqrt(this.scope.call.scaledSquare(x, this.factors, Number(kind === "unknown"), this.factors.length));
  }

  /** The equation whose unknown is the largest in those units. */
  largestUnknown(x: Doubles): number {
    return this.scope.temporary((scratch) => {
      const scaled = scratch.doubles(x.length);
      scratch.call.divideEach(scaled, x, this.factors, x.length);
      return scratch.call.largestEntry(scaled, x.length);
    });
  }
}
