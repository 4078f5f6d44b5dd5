// Room for the kernel's bounding volume hierarchy, which finds the boxes that overlap.
import { charge } from "../base/budget.js";
import type { Doubles, Scope, Struct } from "../kernel/kernel.js";

/** The least x, y and z of a box, then the greatest. */
export const BOX_WIDTH = 6;
const VISIT_WORK = 20;

export class BoxTree {
  readonly struct: Struct<"BoxTree">;
  private readonly visits: Doubles;

  constructor(scope: Scope, boxes: Doubles) {
    const count = boxes.length / BOX_WIDTH;
    const branches = 2 * count + 1;
    this.visits = scope.doubles(1);
    this.struct = scope.struct("BoxTree", {
      boxes,
      items: scope.ints(count),
      bounds: scope.doubles(BOX_WIDTH * branches),
      first: scope.ints(branches + 1),
      next: scope.ints(branches),
      visits: this.visits,
    });
    scope.call.growBoxTree(this.struct, count);
  }

  /** Charges the budget for the growth and the searches since the last call. Long, slanted boxes may all overlap. */
  chargeVisits(): void {
    const { view } = this.visits;
    charge(VISIT_WORK * view[0]);
    view[0] = 0;
  }
}
