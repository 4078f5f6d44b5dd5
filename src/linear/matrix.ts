import type { Doubles, Scope, Struct } from "../kernel/kernel.js";
import type { Pattern } from "./pattern.js";

/** Room to place a dense matrix whose rows expand to at most `terms` equations. */
export function placement(scope: Scope, terms: number): Struct<"Placement"> {
  const equation = scope.ints(terms);
  const local = scope.ints(terms);
  const position = scope.ints(terms);
  return scope.struct("Placement", { count: 0, equation, local, position, factor: scope.doubles(terms) });
}

/** A sparse matrix with a symmetric pattern, in kernel memory. */
export class SparseMatrix {
  /** The lower triangle. */
  readonly values: Doubles;
  /** The transpose of the upper triangle, unless the matrix is symmetric. */
  readonly upper: Doubles | null;
  private isClear = true;

  constructor(
    private readonly scope: Scope,
    readonly pattern: Pattern,
    readonly isSymmetric = true,
  ) {
    this.values = scope.doubles(pattern.entries);
    this.upper = isSymmetric ? null : scope.doubles(pattern.entries);
  }

  /** To be called before each assembly. */
  reset(): void {
    if (!this.isClear) for (const half of [this.values, this.upper]) half?.view.fill(0);
    this.isClear = false;
  }

  /** Adds a dense matrix, given by columns, on some equations of one cell. */
  add(equations: ArrayLike<number>, dense: ArrayLike<number>): void {
    this.isClear = false;
    this.scope.temporary((scratch) => {
      const room = placement(scratch, equations.length);
      const rows = scratch.ints(equations);
      scratch.call.addDense(
        this.pattern.struct,
        this.values,
        this.upper,
        room,
        rows,
        scratch.doubles(dense),
        rows.length,
      );
    });
  }

  /** y = A x */
  multiply(x: Doubles, y: Doubles): void {
    this.scope.call.multiply(this.pattern.struct, this.values, this.upper ?? this.values, x, y);
  }

  /** y = |A| |x| */
  multiplySizes(x: Doubles, y: Doubles): void {
    this.scope.call.multiplySizes(this.pattern.struct, this.values, this.upper ?? this.values, x, y);
  }
}
