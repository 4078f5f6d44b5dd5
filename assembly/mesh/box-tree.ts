// Finds the boxes that overlap, by a bounding volume hierarchy that is split in the middle of its longest axis.
import { Doubles, Ints } from "../memory";

/** A box is its least x, y and z, and then the greatest. */
export const BOX = 6;
const LEAF_SIZE = 8;

/** Branches are numbered in preorder. There are fewer than two for each box. */
@unmanaged
export class BoxTree {
  boxes: Doubles;
  /** The boxes' numbers, of which a branch holds those from its `first` to the next branch's. */
  items: Ints;
  bounds: Doubles;
  first: Ints;
  /** The branch that follows each one and all below it. */
  next: Ints;
  /** Counts the boxes that were looked at, for a budget. */
  visits: Doubles;
}

export function growBoxTree(tree: BoxTree, count: i32): void {
  for (let k = 0; k < count; k++) tree.items[k] = k;
  tree.first[grow(tree, 0, 0, count)] = count;
}

/** Returns the next free branch. */
function grow(tree: BoxTree, branch: i32, first: i32, end: i32): i32 {
  const bounds = tree.bounds.from(BOX * branch);
  let axis = 0;
  let spread: f64 = 0;
  for (let i = 0; i < 3; i++) {
    let least: f64 = Infinity;
    let lastStart: f64 = -Infinity;
    let greatest: f64 = -Infinity;
    for (let k = first; k < end; k++) {
      const box = tree.boxes.from(BOX * tree.items[k]);
      least = min(least, box[i]);
      lastStart = max(lastStart, box[i]);
      greatest = max(greatest, box[3 + i]);
    }
    bounds[i] = least;
    bounds[3 + i] = greatest;
    if (lastStart - least > spread) axis = i;
    spread = max(spread, lastStart - least);
  }
  tree.visits[0] += end - first;
  tree.first[branch] = first;
  let next = branch + 1;
  if (end - first > LEAF_SIZE) {
    const middle = partition(tree, first, end, axis, bounds[axis] + spread / 2);
    next = grow(tree, grow(tree, next, first, middle), middle, end);
  }
  tree.next[branch] = next;
  return next;
}

/** Moves the boxes that start below x to the front, and returns where they end; or the middle, if that parts none. */
function partition(tree: BoxTree, first: i32, end: i32, axis: i32, x: f64): i32 {
  let front = first;
  for (let k = first; k < end; k++) {
    const item = tree.items[k];
    if (!(tree.boxes[BOX * item + axis] < x)) continue;
    tree.items[k] = tree.items[front];
    tree.items[front++] = item;
  }
  return front == first || front == end ? (first + end) >> 1 : front;
}

function overlap(a: Doubles, b: Doubles): bool {
  for (let i = 0; i < 3; i++) if (a[i] > b[3 + i] || b[i] > a[3 + i]) return false;
  return true;
}

/** Lists the other boxes that one of them overlaps, and returns their number. */
export function boxesAround(tree: BoxTree, item: i32, found: Ints): i32 {
  const box = tree.boxes.from(BOX * item);
  let count = 0;
  for (let branch = 0; branch < tree.next[0];) {
    tree.visits[0] += 1;
    const isHit = overlap(box, tree.bounds.from(BOX * branch));
    if (isHit && tree.next[branch] == branch + 1) {
      for (let k = tree.first[branch]; k < tree.first[branch + 1]; k++) {
        const other = tree.items[k];
        if (other != item && overlap(box, tree.boxes.from(BOX * other))) found[count++] = other;
      }
    }
    branch = isHit ? branch + 1 : tree.next[branch];
  }
  return count;
}
