// Symmetric Gauss-Seidel on one level.
import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import type { SparseMatrix } from "../matrix.js";
import type { Pattern } from "../pattern.js";
import { formTiles, halfOf, PADDED_TILE, SHARED_FROM, type Tiles } from "./tiles.js";

/** A large sweep has 2^3 pieces on any number of threads. */
const DEPTH = 3;
/** Equations per call of the kernel. */
const COLUMN_BUDGET = 8192;

const isShared = ({ pool }: Scope, entries: number): number => Number(pool.size > 1 && entries >= SHARED_FROM);

export class Smoother {
  readonly inverses: Doubles;
  readonly isShared: number;
  private readonly struct: Struct<"Smoother">;

  /** The matrix is `half` plus its transpose. */
  constructor(
    scope: Scope,
    readonly half: Tiles,
    order: Struct<"SweepOrder">,
  ) {
    this.inverses = scope.doubles(PADDED_TILE * half.columns);
    this.isShared = isShared(scope, half.entries);
    this.struct = scope.struct("Smoother", {
      half: half.struct,
      order,
      inverses: this.inverses,
      isShared: this.isShared,
    });
    scope.call.invertDiagonal(this.struct);
  }

  /** Starts from x = 0, and leaves the residual of b in a vector that was zero. */
  forward(scratch: Scope, vectors: number, b: Doubles, x: Doubles, residual: Doubles): void {
    charge(vectors * this.half.entries);
    scratch.call.sweepNodes(
      scratch.struct("Relaxation", { smoother: this.struct, vectors, b, x, sink: residual, height: 0 }),
    );
  }

  /** Improves x, and overwrites b. */
  backward(scratch: Scope, vectors: number, b: Doubles, x: Doubles): void {
    this.forward(scratch, vectors, b, x, b);
  }
}

const sweepOrder = (scope: Scope, nodes: number, entries: number): Struct<"SweepOrder"> =>
  scope.struct("SweepOrder", { nodes, depth: entries < SHARED_FROM ? 0 : DEPTH, heights: scope.ints(nodes) });

/** From both triangles. */
export async function coarseSmoother(scope: Scope, matrix: Tiles, monitor: Monitor): Promise<Smoother> {
  const order = sweepOrder(scope, matrix.columns, matrix.entries / 2);
  scope.call.separateNodes(matrix.rows.struct, order);
  return new Smoother(scope, await halfOf(scope, matrix, order, monitor), order);
}

/** The side with the least work: a tile costs a load for each row, and about two more. */
function bestSide(scope: Scope, pattern: Pattern): { side: number; nodes: number } {
  const cost = ({ side, nodes }: { side: number; nodes: number }): number => nodes * nodes * side * (side + 2);
  const choices = [1, 2, 3, 4].map((side) => ({ side, nodes: scope.call.countNodes(pattern.struct, side) }));
  return choices.reduce((best, choice) => (cost(choice) < cost(best) ? choice : best));
}

/** For the symmetric part of S A S. Gives `lanes` the place of each equation in a vector of nodes. */
export async function finestSmoother(
  scope: Scope,
  { pattern, values, upper }: SparseMatrix,
  scale: Doubles,
  lanes: Ints,
  monitor: Monitor,
): Promise<{ smoother: Smoother; packing: Struct<"Packing"> }> {
  const { side, nodes } = bestSide(scope, pattern);
  const { equations, entries } = pattern;
  const packing = scope.struct("Packing", { pattern: pattern.struct, side, lanes, widths: scope.ints(nodes), scale });
  const order = sweepOrder(scope, nodes, entries);
  scope.call.packEquations(packing, order);
  charge(10 * entries);
  const half = await formTiles(scope, { side, rows: nodes, columns: nodes }, (result, fill) =>
    scope.temporary(async (scratch) => {
      const parts = { packing, values, upper: upper ?? values, order, half: result, filled: scratch.ints(nodes) };
      const tiling = scratch.struct("Tiling", {
        ...parts,
        fill,
        isShared: isShared(scope, entries),
        first: 0,
        count: 0,
      });
      for (let first = 0; first < equations; first += COLUMN_BUDGET) {
        scratch.call.tileColumns(tiling, first, Math.min(COLUMN_BUDGET, equations - first));
        await monitor.advance((fill + first / equations) / 2, scope.pool);
      }
    }),
  );
  return { smoother: new Smoother(scope, half, order), packing };
}
