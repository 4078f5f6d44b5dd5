import type { Ints, Scope, Struct } from "./kernel.js";

/** Lists of integers, end to end: list i is items[start[i]..start[i + 1]]. */
export interface Incidence {
  count: number;
  start: Ints;
  items: Ints;
  struct: Struct<"Incidence">;
}

export function incidence(scope: Scope, start: Ints, items: Ints): Incidence {
  const fields = { count: start.length - 1, start, items };
  return { ...fields, struct: scope.struct("Incidence", fields) };
}

export function listsOf(scope: Scope, lists: readonly (readonly number[])[]): Incidence {
  const start = scope.ints([0, ...lists.map(({ length }) => length)]);
  scope.call.accumulate(start, lists.length);
  return incidence(scope, start, scope.ints(lists.flat()));
}

/** For each of `items` items, the lists that hold it. */
export function transposed(scope: Scope, lists: Incidence, items: number): Incidence {
  const result = incidence(scope, scope.ints(items + 1), scope.ints(lists.items.length));
  scope.call.transpose(lists.struct, result.struct);
  return result;
}

/** One list for each row of the tables, whose rows have `width` items. */
export function rowsOf(scope: Scope, tables: readonly { items: Ints; width: number }[]): Incidence {
  const rows = tables.reduce((total, { items, width }) => total + items.length / width, 0);
  const start = scope.ints(rows + 1);
  const all = scope.ints(tables.reduce((total, { items }) => total + items.length, 0));
  let row = 1;
  let end = 0;
  for (const { items, width } of tables) {
    all.view.set(items.view, end);
    start.view.fill(width, row, (row += items.length / width));
    end += items.length;
  }
  scope.call.accumulate(start, rows);
  return incidence(scope, start, all);
}
