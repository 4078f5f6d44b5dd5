import { charge } from "../base/budget.js";
import type { Doubles, Scope, Struct } from "../kernel/kernel.js";
import type { Pattern } from "./pattern.js";

/** Room to place a dense matrix whose rows expand to at most `terms` equations. */
export function placement(scope: Scope, terms: number): Struct<"Placement"> {
  const equation = scope.ints(terms);
  const local = scope.ints(terms);
  const unsorted = scope.ints(terms + 3);
  return scope.struct("Placement", { count: 0, equation, local, unsorted, factor: scope.doubles(terms) });
}

/** A large product is cut into pieces for threads. Each costs a vector, so long columns can afford more of them. */
const PIECES_FROM = 1e6;
const MOST_PIECES = 8;
const ENTRIES_PER_PIECE = 60;

/** A sparse matrix with a symmetric pattern, in kernel memory. */
export class SparseMatrix {
  /** The lower triangle. */
  readonly values: Doubles;
  /** The transpose of the upper triangle, unless the matrix is symmetric. */
  readonly upper: Doubles | null;

  constructor(
    private readonly scope: Scope,
    readonly pattern: Pattern,
    readonly isSymmetric = true,
  ) {
    this.values = scope.doubles(pattern.entries);
    this.upper = isSymmetric ? null : scope.doubles(pattern.entries);
  }

  /** To be called before each assembly, the first too: a new page that is read before it is written faults twice. */
  reset(): void {
    const { scope } = this;
    for (const values of this.upper ? [this.values, this.upper] : [this.values]) {
      const { length } = values;
      if (scope.pool.threadsFor(2 * length) === 1) values.view.fill(0);
      else scope.temporary((scratch) => scratch.call.clearShared(scratch.struct("Span", { values, length })));
    }
  }

  /** Adds a dense matrix, given by columns, on some equations of one cell. */
  add(equations: ArrayLike<number>, dense: ArrayLike<number>): void {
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

  /** y = A x, for one vector or several end to end. */
  multiply(x: Doubles, y: Doubles): void {
    const { scope, values } = this;
    const { struct: pattern, equations, entries } = this.pattern;
    const upper = this.upper ?? values;
    if (x.length === equations && entries < PIECES_FROM) return scope.call.multiply(pattern, values, upper, x, y);
    const pieces =
      entries < PIECES_FROM ? 1 : Math.min(MOST_PIECES, 2 * Math.ceil(entries / equations / ENTRIES_PER_PIECE));
    const vectors = x.length / equations;
    charge(vectors * entries);
    scope.temporary((scratch) => {
      const partial = scratch.doubles((pieces - 1) * x.length);
      const isShared = Number(pieces > 1 && scope.pool.size > 1);
      scratch.call.multiplyInPieces(
        scratch.struct("MatrixProduct", { pattern, values, upper, vectors, x, y, pieces, partial, isShared }),
      );
    });
  }

  /** y = |A| |x| */
  multiplySizes(x: Doubles, y: Doubles): void {
    this.scope.call.multiplySizes(this.pattern.struct, this.values, this.upper ?? this.values, x, y);
  }
}
