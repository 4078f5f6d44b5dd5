// A first separator: pass through the cells in several orders and stop where the cut is best. Orders along the axes
// find the planes of regular meshes; breadth-first orders follow curved and graded ones.
import { Ints } from "../../memory";
import { Dissection } from "./dissection";

/** Below this many cells the axes are enough. */
const SEARCHED_CELLS = 32;

/** Lower is better: a separator's unknowns, against the balance that it gives. */
export function cutScore(separator: i32, half: i32, count: i32): f64 {
  if (min(half, count - half) < max(count / 4, 1)) return Infinity;
  return (<f64>separator + 1) / (<f64>half * <f64>(count - half));
}

/** Sets `side` for the cells of a part. */
export function bestSweep(d: Dissection, first: i32, count: i32): void {
  let best: f64 = Infinity;
  for (let axis = 0; axis < d.axes; axis++) best = sweep(d, d.cells(axis, first), count, best);
  if (d.axes > 0 && count < SEARCHED_CELLS) return;

  // Start from the far end of the previous search: once from a single cell, then from its whole last level.
  const cells = d.cells(0, first);
  d.queue[0] = cells[0];
  search(d, cells, count, 1);
  let seeds = 1;
  for (let round = 0; round < 3; round++) {
    d.queue.copy(d.queue.from(count - seeds), seeds);
    seeds = search(d, cells, count, seeds);
    best = sweep(d, d.queue, count, best);
  }
}

/** Adopts the best cut of this order if it beats `best`, and returns the better score. */
function sweep(d: Dissection, order: Ints, count: i32, best: f64): f64 {
  const mark = ++d.mark;
  let separator = 0;
  let bestHalf = 0;
  for (let half = 1; half <= count - max(count / 4, 1); half++) {
    const groups = d.groupsOfCell.list(order[half - 1]);
    for (let k = d.groupsOfCell.size(order[half - 1]) - 1; k >= 0; k--) {
      const group = groups[k];
      if (!d.isOpen(group)) continue;
      if (d.groupMark[group] != mark) {
        d.groupMark[group] = mark;
        d.inFirstHalf[group] = 0;
        separator += d.weight[group];
      }
      if (d.inFirstHalf.next(group) + 1 == d.cellsOfGroup.size(group)) separator -= d.weight[group];
    }
    const score = cutScore(separator, half, count);
    if (score < best) {
      best = score;
      bestHalf = half;
    }
  }
  if (bestHalf > 0) for (let c = 0; c < count; c++) d.side[order[c]] = c < bestHalf ? 0 : 1;
  return best;
}

/** Orders the part breadth first into `queue`, from the `seeds` cells at its head. Returns the last level's size. */
function search(d: Dissection, cells: Ints, count: i32, seeds: i32): i32 {
  const mark = ++d.mark;
  for (let c = 0; c < seeds; c++) d.cellMark[d.queue[c]] = mark;
  let end = seeds;
  let levelStart = 0;
  let levelEnd = seeds;
  for (let head = 0, unvisited = 0; head < count; head++) {
    if (head == end) {
      while (d.cellMark[cells[unvisited]] == mark) unvisited++;
      d.cellMark[cells[unvisited]] = mark;
      d.queue[end++] = cells[unvisited];
    }
    if (head == levelEnd) {
      levelStart = head;
      levelEnd = end;
    }
    end = visitNeighbours(d, d.queue[head], end, mark);
  }
  return count - levelStart;
}

function visitNeighbours(d: Dissection, cell: i32, end: i32, mark: i32): i32 {
  const groups = d.groupsOfCell.list(cell);
  for (let k = d.groupsOfCell.size(cell) - 1; k >= 0; k--) {
    const group = groups[k];
    if (!d.isOpen(group) || d.groupMark[group] == mark) continue;
    d.groupMark[group] = mark;
    const neighbours = d.cellsOfGroup.list(group);
    for (let n = d.cellsOfGroup.size(group) - 1; n >= 0; n--) {
      if (d.cellMark[neighbours[n]] == mark) continue;
      d.cellMark[neighbours[n]] = mark;
      d.queue[end++] = neighbours[n];
    }
  }
  return end;
}
