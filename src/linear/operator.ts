import { charge } from "../base/budget.js";
import { incidence } from "../kernel/incidence.js";
import type { Doubles, Ints, Scope, Struct } from "../kernel/kernel.js";
import type { SparseMatrix } from "./matrix.js";

/** A constant symmetric matrix without its zeros, for products. */
export class Operator {
  readonly struct: Struct<"Operator">;
  readonly entries: number;

  /** Equation e of the matrix becomes row rowOf[e]. */
  constructor(
    private readonly scope: Scope,
    { pattern, values }: Pick<SparseMatrix, "pattern" | "values">,
    rowOf: Ints,
    size: number,
  ) {
    const start = scope.ints(size + 1);
    const describe = (entries: number): Struct<"Operator"> =>
      scope.struct("Operator", {
        rows: incidence(scope, start, scope.ints(entries)).struct,
        values: scope.doubles(entries),
      });
    charge(4 * values.length);
    this.entries = scope.call.compress(pattern.struct, values, rowOf, describe(0), 0);
    this.struct = describe(this.entries);
    scope.call.compress(pattern.struct, values, rowOf, this.struct, 1);
  }

  /** y += weight A x */
  addTo(y: Doubles, x: Doubles, weight = 1): void {
    charge(this.entries);
    this.scope.call.addImage(this.struct, weight, x, y);
  }

  /** y += |weight| |A| |x| */
  addSizesTo(y: Doubles, x: Doubles, weight = 1): void {
    charge(this.entries);
    this.scope.call.addImageSizes(this.struct, weight, x, y);
  }
}

/** An operator times a real and an imaginary factor. */
export type Term = readonly [operator: Operator | undefined, real: number, imaginary?: number];
