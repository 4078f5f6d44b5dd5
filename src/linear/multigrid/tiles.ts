// Sparse matrices of small dense tiles in single precision, and their sums and products.
import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import { type Incidence, incidence } from "../../kernel/incidence.js";
import { type Doubles, type Records, type Scope, type Struct, TileTask } from "../../kernel/kernel.js";

export interface Tiles {
  side: number;
  rows: Incidence;
  /** Counted in nodes, like the rows. */
  columns: number;
  /** The numbers in all tiles. */
  entries: number;
  struct: Struct<"Tiles">;
}

/** Doubles that hold the four lanes of a node, and a tile of four such rows. */
export const NODE = 2;
export const PADDED_TILE = 8;

/** Entries of a matrix from which threads save more than they take to wake. */
export const SHARED_FROM = 5e5;
/** Rows per call of the kernel. */
const ROW_BUDGET = 2048;

/** `form` is called twice: to count the tiles of each row, and to write them. */
export async function formTiles(
  scope: Scope,
  shape: { side: number; rows: number; columns: number },
  form: (result: Struct<"Tiles">, fill: number) => void | Promise<void>,
): Promise<Tiles> {
  const start = scope.ints(shape.rows + 1);
  await form(tilesOf(scope, shape, incidence(scope, start, scope.ints(0))).struct, 0);
  const count = scope.call.accumulate(start, shape.rows);
  const result = tilesOf(scope, shape, incidence(scope, start, scope.ints(count)));
  await form(result.struct, 1);
  return result;
}

function tilesOf(scope: Scope, { side, columns }: Pick<Tiles, "side" | "columns">, rows: Incidence): Tiles {
  const entries = rows.items.length * side * side;
  // The last row of the last tile is loaded with four lanes too.
  const values = scope.doubles(Math.ceil(entries / 2) + NODE);
  return { side, rows, columns, entries, struct: scope.struct("Tiles", { side, rows: rows.struct, values }) };
}

export function transposeTiles(scope: Scope, a: Tiles): Tiles {
  const rows = incidence(scope, scope.ints(a.columns + 1), scope.ints(a.rows.items.length));
  const result = tilesOf(scope, { side: a.side, columns: a.rows.count }, rows);
  scope.call.transposeTiles(a.struct, result.struct);
  return result;
}

export function rowSum(scope: Scope, columns: number): Struct<"RowSum"> {
  const values = scope.doubles(PADDED_TILE * columns);
  return scope.struct("RowSum", { count: 0, columns: scope.ints(columns), place: scope.ints(columns), values });
}

type Operands = { left: Tiles; middle?: Tiles; right: Tiles; weight?: number } & Partial<
  Pick<Records["TileJob"], "order" | "inverses">
>;

function combine(scope: Scope, task: TileTask, operands: Operands, monitor: Monitor): Promise<Tiles> {
  const { left, middle, right, order = null, inverses = null, weight = 0 } = operands;
  const rows = left.rows.count;
  charge(2 * (left.entries + right.entries) + 40 * (middle?.entries ?? (inverses ? left.entries : 0)));
  return scope.temporary((scratch) => {
    const threads = (middle ?? left).entries < SHARED_FROM ? 1 : scope.pool.size;
    const pair = (): Struct<"RowSum">[] => [right.columns, middle?.columns ?? 1].map((size) => rowSum(scratch, size));
    const sums = scratch.list(Array.from({ length: threads }, pair).flat());
    const matrices = { left: left.struct, middle: middle?.struct ?? null, right: right.struct };
    const given = { ...matrices, task, order, inverses, weight: scratch.doubles([weight]), sums, first: 0, count: 0 };
    return formTiles(scope, { side: left.side, rows, columns: right.columns }, async (result, fill) => {
      const job = scratch.struct("TileJob", { ...given, result, fill });
      for (let first = 0; first < rows; first += ROW_BUDGET) {
        scratch.call.formRows(job, first, Math.min(ROW_BUDGET, rows - first));
        await monitor.advance((fill + first / rows) / 2, scope.pool);
      }
    });
  });
}

/** A + A' */
export const symmetrised = (scope: Scope, a: Tiles, monitor: Monitor): Promise<Tiles> =>
  scope.temporary((scratch) => combine(scope, TileTask.Sum, { left: a, right: transposeTiles(scratch, a) }, monitor));

/** The tiles of such a sum that lead to earlier nodes, and half of the diagonal ones. */
export const halfOf = (scope: Scope, a: Tiles, order: Struct<"SweepOrder">, monitor: Monitor): Promise<Tiles> =>
  combine(scope, TileTask.Half, { left: a, right: a, order }, monitor);

export const tripleProduct = (scope: Scope, [left, middle, right]: Tiles[], monitor: Monitor): Promise<Tiles> =>
  combine(scope, TileTask.Galerkin, { left, middle, right }, monitor);

/** (I - weight inverse(D) A) B */
export const afterJacobi = (
  scope: Scope,
  jacobi: { matrix: Tiles; inverses: Doubles; weight: number },
  b: Tiles,
  monitor: Monitor,
): Promise<Tiles> => combine(scope, TileTask.Jacobi, { ...jacobi, left: jacobi.matrix, right: b }, monitor);
