// Small dense eigenproblems.
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";

export interface DenseEigenproblem {
  struct: Struct<"Hermitian">;
  /** The real and the imaginary part, row by row. The second is absent for a real matrix. */
  matrix: Doubles[];
  vectors: Doubles[];
  values: Doubles;
}

/** Room for a Hermitian matrix and its eigenvalues. `parts` is 2 if it is complex. */
export function eigenproblem(scope: Scope, size: number, parts: number, hasVectors: boolean): DenseEigenproblem {
  const square = (count: number): Doubles[] => Array.from({ length: count }, () => scope.doubles(size * size));
  const matrix = square(parts);
  const vectors = square(hasVectors ? parts : 0);
  const values = scope.doubles(size);
  const struct = scope.struct("Hermitian", {
    size,
    real: matrix[0],
    imaginary: matrix[1] ?? null,
    values,
    realVectors: vectors[0] ?? null,
    imaginaryVectors: vectors[1] ?? null,
    work: scope.doubles(5 * size),
  });
  return { struct, matrix, vectors, values };
}

/** Room to solve K x = lambda M x for real symmetric matrices. */
export function pencil(scope: Scope, size: number): { struct: Struct<"Pencil">; kinds: Ints; values: Doubles } {
  const { struct: reduced, values } = eigenproblem(scope, size, 1, false);
  const kinds = scope.ints(size);
  const work = scope.doubles(2 * size * size);
  const rows = scope.ints(size);
  return { struct: scope.struct("Pencil", { size, kinds, reduced, work, rows }), kinds, values };
}
