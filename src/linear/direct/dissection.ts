// Nested dissection of the cells, whose separators become the fronts of a factorisation.
import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import { transposed } from "../../kernel/incidence.js";
import type { Ints, Scope, Struct } from "../../kernel/kernel.js";
import type { Graph } from "../pattern.js";

/** Cells that one call of the kernel splits. */
const DISSECTION_BUDGET = 20_000;

export async function dissect(
  scratch: Scope,
  { weights, groupsOfCell, centres }: Graph,
  monitor: Monitor,
): Promise<{ dissection: Struct<"Dissection">; fronts: number }> {
  const cells = groupsOfCell.count;
  const groups = weights.length;
  const axes = centres?.dimension ?? 0;
  const perCell = (count = 1): Ints => scratch.ints(count * cells);
  const perGroup = (): Ints => scratch.ints(groups);
  const dissection = scratch.struct("Dissection", {
    groupsOfCell: groupsOfCell.struct,
    cellsOfGroup: transposed(scratch, groupsOfCell, groups).struct,
    weight: weights,
    axes,
    sorted: perCell(Math.max(axes, 1)),
    frontOfGroup: perGroup(),
    parent: perGroup(),
    fronts: 0,
    frontRows: perGroup(),
    pending: scratch.ints(3 * cells + 6),
    pendingCount: 0,
    side: perCell(),
    cellMark: perCell(),
    queue: perCell(),
    gain: perCell(),
    heap: perCell(),
    heapPosition: perCell(),
    inFirstHalf: perGroup(),
    groupMark: perGroup(),
    mark: 0,
  });
  scratch.call.startDissection(dissection, centres?.coordinates ?? scratch.doubles(0));
  const levels = 32 - Math.clz32(cells);
  charge(60 * levels * (cells + groups));
  for (let done = 0; ; done += DISSECTION_BUDGET) {
    const fronts = scratch.call.continueDissection(dissection, DISSECTION_BUDGET);
    if (fronts >= 0) return { dissection, fronts };
    await monitor.advance(done / (cells * levels));
  }
}
