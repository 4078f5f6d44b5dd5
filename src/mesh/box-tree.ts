// Finds the boxes that overlap, by a bounding volume hierarchy that is split at medians.
import { charge } from "../base/budget.js";

/** The least x, y and z of a box, then the greatest. */
export const BOX_WIDTH = 6;
const LEAF_SIZE = 8;

interface Branch {
  box: number[];
  items: Int32Array;
  halves?: [Branch, Branch];
}

export class BoxTree {
  private readonly root: Branch;

  constructor(private readonly boxes: Float64Array) {
    this.root = this.branchOf(new Int32Array(boxes.length / BOX_WIDTH).map((_, k) => k));
  }

  /** The other boxes that one of them overlaps. */
  around(item: number): number[] {
    const found: number[] = [];
    for (const open = [this.root]; open.length > 0;) {
      const { box, items, halves } = open.pop()!;
      charge(50);
      if (!this.overlaps(item, box, 0)) continue;
      if (halves) open.push(halves[0], halves[1]);
      else for (const other of items) if (other !== item && this.overlaps(item, this.boxes, other)) found.push(other);
    }
    return found;
  }

  private overlaps(item: number, others: ArrayLike<number>, other: number): boolean {
    const a = BOX_WIDTH * item;
    const b = BOX_WIDTH * other;
    for (let i = 0; i < 3; i++) {
      if (this.boxes[a + i] > others[b + 3 + i] || others[b + i] > this.boxes[a + 3 + i]) return false;
    }
    return true;
  }

  private branchOf(items: Int32Array): Branch {
    const { boxes } = this;
    charge(200 * items.length);
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    const greatestStart = [-Infinity, -Infinity, -Infinity];
    for (const item of items) {
      for (let i = 0; i < 3; i++) {
        box[i] = Math.min(box[i], boxes[BOX_WIDTH * item + i]);
        box[3 + i] = Math.max(box[3 + i], boxes[BOX_WIDTH * item + 3 + i]);
        greatestStart[i] = Math.max(greatestStart[i], boxes[BOX_WIDTH * item + i]);
      }
    }
    if (items.length <= LEAF_SIZE) return { box, items };
    const spreads = greatestStart.map((x, i) => x - box[i]);
    const axis = spreads.indexOf(Math.max(...spreads));
    items.sort((a, b) => boxes[BOX_WIDTH * a + axis] - boxes[BOX_WIDTH * b + axis]);
    const half = items.length >> 1;
    return { box, items, halves: [this.branchOf(items.subarray(0, half)), this.branchOf(items.subarray(half))] };
  }
}
