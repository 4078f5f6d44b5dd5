import type { Ints, Scope, Struct } from "../../kernel/kernel.js";

/** An entity of a cell as weighted vertices. One with none belongs to its cell alone. */
export type Entity = readonly { vertex: number; weight: number }[];

/** Gives one number to each entity that cells share. */
export class EntityTable {
  count = 0;
  private readonly table: Struct<"EntityTable">;

  constructor(
    private readonly scope: Scope,
    most: number,
  ) {
    // Most entities are named by several cells.
    const capacity = (most >> 1) + 1;
    const buckets = scope.ints(capacity);
    const previous = scope.ints(most);
    this.table = scope.struct("EntityTable", { capacity, buckets, previous, keys: scope.ints(4 * most), count: 0 });
  }

  /** Writes the numbers of each cell's entities. Unless `insert`, those that the table lacks get -1. */
  number(connectivity: Ints, nodesPerCell: number, entities: readonly Entity[], numbers: Ints, insert = true): void {
    const pairs = entities.flatMap((entity) =>
      [0, 1, 2, 3].flatMap((k) => [entity[k]?.vertex ?? -1, entity[k]?.weight ?? 0]),
    );
    const template = this.scope.ints(pairs);
    const cells = connectivity.length / nodesPerCell;
    for (let first = 0; first < cells; first += 1024) {
      this.count = this.scope.call.numberEntities(
        this.table,
        connectivity.part(first * nodesPerCell),
        nodesPerCell,
        Math.min(1024, cells - first),
        template,
        entities.length,
        Number(insert),
        numbers.part(first * entities.length),
      );
    }
  }
}
