import type { Doubles, Scope } from "../../kernel/kernel.js";
import type { Rule } from "../../mesh/quadrature.js";
import type { Scalar } from "../../symbolic/scalar.js";
import type { Part, Patch } from "./grid.js";

/** A symbol that stands for a column of a table. */
export interface Column {
  table: PointTable;
  column: number;
}

/** Values that are stored at integration points: a row for each point of whole parts, or of patches of sides. */
export class PointTable {
  readonly columns: number;
  readonly bindings: ReadonlyMap<Scalar, Column>;
  private readonly blocks = new Map<Part | Patch, Doubles>();

  constructor(scope: Scope, symbols: readonly Scalar[], domains: readonly { patch: Patch; rule: Rule }[]) {
    this.columns = symbols.length;
    this.bindings = new Map(symbols.map((symbol, column) => [symbol, { table: this, column }]));
    for (const { patch, rule } of domains) {
      const values = scope.doubles(patch.cells.length * rule.points.length * this.columns);
      this.blocks.set(patch.side === undefined ? patch.part : patch, values);
    }
  }

  get all(): Doubles[] {
    return [...this.blocks.values()];
  }

  /** The block that holds a patch's points. */
  of(patch: Patch): Doubles {
    return this.blocks.get(patch.side === undefined ? patch.part : patch)!;
  }

  /** Where each cell of a patch stands in its block. */
  rowsOf({ cells, side }: Patch): Int32Array {
    return side === undefined ? cells : cells.map((_, position) => position);
  }
}
