// Finds the boxes that overlap, by a bounding volume hierarchy that is split in the middle of the longest axis.
import { charge } from "../base/budget.js";

/** The least x, y and z of a box, then the greatest. */
export const BOX_WIDTH = 6;
const LEAF_SIZE = 8;

interface Branch {
  box: Float64Array;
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
    this.search(this.root, item, found);
    return found;
  }

  private search({ box, items, halves }: Branch, item: number, found: number[]): void {
    charge(50);
    if (!this.overlaps(item, box, 0)) return;
    if (halves) for (const half of halves) this.search(half, item, found);
    else for (const other of items) if (other !== item && this.overlaps(item, this.boxes, other)) found.push(other);
  }

  private overlaps(item: number, others: Float64Array, other: number): boolean {
    const a = BOX_WIDTH * item;
    const b = BOX_WIDTH * other;
    for (let i = 0; i < 3; i++) {
      if (this.boxes[a + i] > others[b + 3 + i] || others[b + i] > this.boxes[a + 3 + i]) return false;
    }
    return true;
  }

  private branchOf(items: Int32Array): Branch {
    const { boxes } = this;
    charge(50 * items.length);
    const box = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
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
    const half = this.partition(items, axis, box[axis] + spreads[axis] / 2) || items.length >> 1;
    return { box, items, halves: [this.branchOf(items.subarray(0, half)), this.branchOf(items.subarray(half))] };
  }

  /** Moves the boxes that start below a coordinate to the front, and counts them, unless they are all. */
  private partition(items: Int32Array, axis: number, middle: number): number {
    let count = 0;
    for (let k = 0; k < items.length; k++) {
      const item = items[k];
      if (!(this.boxes[BOX_WIDTH * item + axis] < middle)) continue;
      items[k] = items[count];
      items[count++] = item;
    }
    return count % items.length;
  }
}
