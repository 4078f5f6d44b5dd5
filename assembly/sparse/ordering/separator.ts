// Shrinks a separator by the method of Fiduccia and Mattheyses (1982): move the cell that gains most, even at a loss,
// never the same cell twice, and keep the best state that was passed.
import { Ints } from "../../memory";
import { Dissection } from "./dissection";
import { cutScore } from "./bisection";

const PASSES = 8;
/** Moves without a new best, after which a pass ends. */
const PATIENCE = 200;
/** Values of `heapPosition` for a cell outside the heap. */
const IDLE = -1;
const MOVED = -2;

/** Improves `side` and `inFirstHalf`, and returns the separator's new size. */
export function refineSeparator(d: Dissection, cells: Ints, count: i32, half: i32, separator: i32): i32 {
  const moves = d.queue;
  for (let pass = 0; pass < PASSES; pass++) {
    let size = fillHeap(d, cells, count);
    let best = cutScore(separator, half, count);
    let made = 0;
    let kept = 0;
    let trialHalf = half;
    let trialSeparator = separator;
    while (size > 0 && made - kept < min(PATIENCE, count / 4)) {
      const cell = d.heap[0];
      settle(d, d.heap[--size], 0, size);
      d.heapPosition[cell] = MOVED;
      const step = d.side[cell] == 0 ? -1 : 1;
      if (cutScore(0, trialHalf + step, count) == Infinity) continue;
      trialHalf += step;
      trialSeparator -= d.gain[cell];
      moves[made++] = cell;
      flip(d, cell);
      size = updateNeighbours(d, cell, size);
      const score = cutScore(trialSeparator, trialHalf, count);
      if (score >= best) continue;
      best = score;
      kept = made;
      half = trialHalf;
      separator = trialSeparator;
    }
    while (made > kept) flip(d, moves[--made]);
    if (kept == 0) break;
  }
  return separator;
}

/** Cells of a group that lie on the given side. */
function onSide(d: Dissection, group: i32, side: i32): i32 {
  return side == 0 ? d.inFirstHalf[group] : d.cellsOfGroup.size(group) - d.inFirstHalf[group];
}

/** The unknowns that a group takes out of the separator when a cell leaves a side with `here` cells for one with `other`. */
function groupGain(weight: i32, here: i32, other: i32): i32 {
  return (here == 1 ? weight : 0) - (other == 0 ? weight : 0);
}

/** Computes all gains and heaps the cells that touch the separator. */
function fillHeap(d: Dissection, cells: Ints, count: i32): i32 {
  let size = 0;
  for (let c = 0; c < count; c++) {
    const cell = cells[c];
    const groups = d.groupsOfCell.list(cell);
    let gain = 0;
    let touches = false;
    for (let k = d.groupsOfCell.size(cell) - 1; k >= 0; k--) {
      if (!d.isOpen(groups[k])) continue;
      const other = onSide(d, groups[k], 1 - d.side[cell]);
      gain += groupGain(d.weight[groups[k]], d.cellsOfGroup.size(groups[k]) - other, other);
      if (other > 0) touches = true;
    }
    d.gain[cell] = gain;
    d.heapPosition[cell] = IDLE;
    if (touches) settle(d, cell, size, ++size);
  }
  return size;
}

function flip(d: Dissection, cell: i32): void {
  const step = d.side[cell] == 0 ? -1 : 1;
  d.side[cell] = 1 - d.side[cell];
  const groups = d.groupsOfCell.list(cell);
  for (let k = d.groupsOfCell.size(cell) - 1; k >= 0; k--) d.inFirstHalf[groups[k]] += step;
}

/** Corrects the gains around a cell that has just changed sides. Returns the heap's size. */
function updateNeighbours(d: Dissection, cell: i32, size: i32): i32 {
  const groups = d.groupsOfCell.list(cell);
  for (let k = d.groupsOfCell.size(cell) - 1; k >= 0; k--) {
    const group = groups[k];
    if (!d.isOpen(group)) continue;
    const joined = onSide(d, group, d.side[cell]);
    const left = d.cellsOfGroup.size(group) - joined;
    const forJoined = groupGain(d.weight[group], joined, left) - groupGain(d.weight[group], joined - 1, left + 1);
    const forLeft = groupGain(d.weight[group], left, joined) - groupGain(d.weight[group], left + 1, joined - 1);
    if (forJoined == 0 && forLeft == 0) continue;
    for (let n = d.cellsOfGroup.size(group) - 1; n >= 0; n--) {
      const neighbour = d.cellsOfGroup.list(group)[n];
      const position = d.heapPosition[neighbour];
      if (position == MOVED) continue;
      d.gain[neighbour] += d.side[neighbour] == d.side[cell] ? forJoined : forLeft;
      if (position == IDLE) settle(d, neighbour, size, ++size);
      else settle(d, neighbour, position, size);
    }
  }
  return size;
}

/** Puts a cell into the hole at `position` of a binary heap, greatest gain first. */
function settle(d: Dissection, cell: i32, position: i32, size: i32): void {
  const heap = d.heap;
  const gain = d.gain[cell];
  // On equal gains the newcomer rises, so that moves stay in one place and can clear a whole layer.
  while (position > 0 && d.gain[heap[(position - 1) >> 1]] <= gain) {
    heap[position] = heap[(position - 1) >> 1];
    d.heapPosition[heap[position]] = position;
    position = (position - 1) >> 1;
  }
  for (let child = 2 * position + 1; child < size; child = 2 * position + 1) {
    if (child + 1 < size && d.gain[heap[child + 1]] > d.gain[heap[child]]) child++;
    if (d.gain[heap[child]] <= gain) break;
    heap[position] = heap[child];
    d.heapPosition[heap[position]] = position;
    position = child;
  }
  heap[position] = cell;
  d.heapPosition[cell] = position;
}
