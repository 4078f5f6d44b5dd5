// Nested dissection of the cells. A cell couples a few groups of unknowns (those of one node form a group). Halving a
// set of cells leaves the groups that both halves touch as a separator, and the separators form the tree of fronts.
import { Doubles, Ints } from "../../memory";
import { Incidence } from "../incidence";
import { refineSeparator } from "./separator";
import { bestSweep } from "./bisection";

/** A part with no more unknowns than this is one front. */
const LEAF_UNKNOWNS = 12;
/** Parts with fewer cells are not worth refining. */
const REFINED_CELLS = 24;
/** Passing an update matrix to the parent costs about this many operations per entry, and a front this many more. */
const PASSING_COST: f64 = 10;
const FRONT_COST: f64 = 4000;

@unmanaged
export class Dissection {
  groupsOfCell: Incidence;
  cellsOfGroup: Incidence;
  /** Unknowns in each group. */
  weight: Ints;
  /** Coordinates that the cells can be sorted along, from 0 to 3. */
  axes: i32;
  /** max(axes, 1) lists of all cells. A part is the same range in each, sorted along that axis. */
  sorted: Ints;
  /** The result: the front of each group (-1 until it has one), and each front's parent. Parents come first. */
  frontOfGroup: Ints;
  parent: Ints;
  fronts: i32;
  frontRows: Ints;
  /** Parts to split: first cell, end, parent front. */
  pending: Ints;
  pendingCount: i32;
  /** Per cell: its half (0 or 1), and work space. */
  side: Ints;
  cellMark: Ints;
  queue: Ints;
  gain: Ints;
  heap: Ints;
  heapPosition: Ints;
  /** Per group: its cells in half 0, and a visit mark. */
  inFirstHalf: Ints;
  groupMark: Ints;
  mark: i32;

  @inline cells(axis: i32, first: i32): Ints {
    return this.sorted.from(axis * this.groupsOfCell.count + first);
  }
  /** Whether a group is still to be placed. All its cells then lie in one part. */
  @inline isOpen(group: i32): bool {
    return this.frontOfGroup[group] < 0;
  }
  @inline isCut(group: i32): bool {
    return this.inFirstHalf[group] > 0 && this.inFirstHalf[group] < this.cellsOfGroup.size(group);
  }
}

/** Sorts the cells along each axis (bottom-up merge sort) and queues them as one part. */
export function startDissection(d: Dissection, centres: Doubles): void {
  const count = d.groupsOfCell.count;
  d.frontOfGroup.fill(-1, d.cellsOfGroup.count);
  for (let axis = 0; axis < max(d.axes, 1); axis++) {
    const cells = d.cells(axis, 0);
    for (let i = 0; i < count; i++) cells[i] = i;
    for (let run = 1; run < count && d.axes > 0; run *= 2) mergeRuns(cells, d.queue, count, run, centres.from(axis));
  }
  push(d, 0, count, -1);
}

function mergeRuns(cells: Ints, merged: Ints, count: i32, run: i32, key: Doubles): void {
  for (let first = 0; first < count; first += 2 * run) {
    const middle = min(first + run, count);
    const end = min(middle + run, count);
    for (let k = first, i = first, j = middle; k < end; k++) {
      const fromFirst = j == end || (i < middle && key[3 * cells[i]] <= key[3 * cells[j]]);
      merged[k] = fromFirst ? cells[i++] : cells[j++];
    }
  }
  cells.copy(merged, count);
}

function push(d: Dissection, first: i32, end: i32, parent: i32): void {
  const part = d.pending.from(3 * d.pendingCount++);
  part[0] = first;
  part[1] = end;
  part[2] = parent;
}

/** Splits parts that hold about `budget` cells in all. Returns the number of fronts, or -1 while parts remain. */
export function continueDissection(d: Dissection, budget: i32): i32 {
  while (d.pendingCount > 0 && budget > 0) {
    const part = d.pending.from(3 * --d.pendingCount);
    budget -= part[1] - part[0];
    split(d, part[0], part[1] - part[0], part[2]);
  }
  return d.pendingCount > 0 ? -1 : d.fronts;
}

// The kinds of group that `collect` tells apart.
const OPEN = 0;
const PLACED = 1;
const CUT = 2;

/** The unknowns of one kind that a part touches. With front >= 0, they are also placed in it. */
function collect(d: Dissection, cells: Ints, count: i32, kind: i32, front: i32): i32 {
  const mark = ++d.mark;
  let total = 0;
  for (let c = 0; c < count; c++) {
    const groups = d.groupsOfCell.list(cells[c]);
    for (let k = d.groupsOfCell.size(cells[c]) - 1; k >= 0; k--) {
      const group = groups[k];
      if (d.groupMark[group] == mark) continue;
      d.groupMark[group] = mark;
      if (d.isOpen(group) == (kind == PLACED) || (kind == CUT && !d.isCut(group))) continue;
      total += d.weight[group];
      if (front >= 0) d.frontOfGroup[group] = front;
    }
  }
  return total;
}

function split(d: Dissection, first: i32, count: i32, parent: i32): void {
  const cells = d.cells(0, first);
  const open = collect(d, cells, count, OPEN, -1);
  if (open == 0) return;
  const border = collect(d, cells, count, PLACED, -1);
  if (count == 1 || open <= LEAF_UNKNOWNS) {
    collect(d, cells, count, OPEN, frontFor(d, parent, open, border));
    return;
  }
  bestSweep(d, first, count);
  const half = countHalves(d, cells, count);
  let separator = collect(d, cells, count, CUT, -1);
  if (count >= REFINED_CELLS) separator = refineSeparator(d, cells, count, half, separator);
  const front = separator > 0 ? frontFor(d, parent, separator, border) : parent;
  if (separator > 0) collect(d, cells, count, CUT, front);

  let middle = first;
  for (let axis = 0; axis < max(d.axes, 1); axis++) middle = first + partition(d, d.cells(axis, first), count);
  push(d, first, middle, front);
  push(d, middle, first + count, front);
}

/** Sets `inFirstHalf` from `side`, and returns the number of cells in half 0. */
function countHalves(d: Dissection, cells: Ints, count: i32): i32 {
  const mark = ++d.mark;
  let half = 0;
  for (let c = 0; c < count; c++) {
    const isFirst = 1 - d.side[cells[c]];
    const groups = d.groupsOfCell.list(cells[c]);
    half += isFirst;
    for (let k = d.groupsOfCell.size(cells[c]) - 1; k >= 0; k--) {
      const group = groups[k];
      d.inFirstHalf[group] = isFirst + (d.groupMark[group] == mark ? d.inFirstHalf[group] : 0);
      d.groupMark[group] = mark;
    }
  }
  return half;
}

/** A new front, or the parent itself where the zeros that this adds cost less than a front of its own. */
function frontFor(d: Dissection, parent: i32, pivots: i32, border: i32): i32 {
  if (parent >= 0) {
    const separate = <f64>(pivots + border);
    const merged = <f64>(pivots + d.frontRows[parent]);
    if (pivots * (merged * merged - separate * separate) <= PASSING_COST * border * border + FRONT_COST) {
      d.frontRows[parent] += pivots;
      return parent;
    }
  }
  d.parent[d.fronts] = parent;
  d.frontRows[d.fronts] = pivots + border;
  return d.fronts++;
}

/** Moves half 0 to the start, keeping the order within each half. */
function partition(d: Dissection, cells: Ints, count: i32): i32 {
  let kept = 0;
  let moved = 0;
  for (let c = 0; c < count; c++) {
    const cell = cells[c];
    if (d.side[cell] == 0) cells[kept++] = cell;
    else d.queue[moved++] = cell;
  }
  cells.from(kept).copy(d.queue, moved);
  return kept;
}
