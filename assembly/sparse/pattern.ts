// The symbolic analysis: equations in elimination order, the entries of the matrix and the rows of each front.
import { Doubles, Ints } from "../memory";
import { Dissection } from "./ordering/dissection";
import { accumulate, Incidence, rewind } from "./incidence";

/**
 * The lower triangle of a symmetric matrix, by blocks of columns. The columns of a block (the equations of one group)
 * share their rows, which start with the block's own, and are stored one after another.
 */
@unmanaged
export class Pattern {
  equations: i32;
  /** The first equation of each block, and the block of each equation. */
  firstEquation: Ints;
  blockOfEquation: Ints;
  rows: Incidence;
  valueStart: Ints;

  @inline width(block: i32): i32 {
    return this.firstEquation[block + 1] - this.firstEquation[block];
  }
  /** The entries of an equation's column, in the order of its block's rows. */
  @inline column(values: Doubles, block: i32, equation: i32): Doubles {
    return values.from(this.valueStart[block] + (equation - this.firstEquation[block]) * this.rows.size(block));
  }
}

/** The fronts, children before parents. Each eliminates consecutive equations. */
@unmanaged
export class Tree {
  parent: Ints;
  firstBlock: Ints;
  firstEquation: Ints;
  /** The rows below each front's pivots, increasing. */
  border: Incidence;
  factorStart: Ints;
  /** Where each front's update matrix waits for its parent. */
  updateStart: Ints;
  firstChild: Ints;
  nextSibling: Ints;

  operations(front: i32): f64 {
    const k = <f64>this.pivots(front);
    const b = <f64>this.border.size(front);
    return (k * (k + 1) * (2 * k + 1)) / 6 + k * (k + 1) * b + k * b * b;
  }
  @inline pivots(front: i32): i32 {
    return this.firstEquation[front + 1] - this.firstEquation[front];
  }
}

/** Work space that ties the dissection's groups to the pattern's blocks. */
@unmanaged
export class Analysis {
  dissection: Dissection;
  pattern: Pattern;
  tree: Tree;
  blockOfGroup: Ints;
  groupOfBlock: Ints;
  frontOfBlock: Ints;
  blockMark: Ints;
  frontMark: Ints;
}

/** Numbers fronts, blocks and equations in elimination order: the reverse of the order of dissection. */
export function numberEquations(a: Analysis): void {
  const d = a.dissection;
  const tree = a.tree;
  const pattern = a.pattern;
  const last = d.fronts - 1;
  const groups = d.cellsOfGroup.count;
  for (let group = 0; group < groups; group++) tree.firstBlock.next(last - d.frontOfGroup[group] + 1);
  accumulate(tree.firstBlock, d.fronts);
  for (let group = 0; group < groups; group++) {
    const block = tree.firstBlock.next(last - d.frontOfGroup[group]);
    a.blockOfGroup[group] = block;
    a.groupOfBlock[block] = group;
    a.frontOfBlock[block] = last - d.frontOfGroup[group];
    pattern.firstEquation[block + 1] = d.weight[group];
  }
  rewind(tree.firstBlock, d.fronts);
  accumulate(pattern.firstEquation, groups);
  for (let block = 0; block < groups; block++) {
    pattern.blockOfEquation.from(pattern.firstEquation[block]).fill(block, pattern.width(block));
  }
  for (let front = 0; front <= d.fronts; front++) {
    tree.firstEquation[front] = pattern.firstEquation[tree.firstBlock[front]];
  }
  tree.firstChild.fill(-1, d.fronts);
  for (let front = 0; front <= last; front++) {
    const parent = d.parent[last - front] < 0 ? -1 : last - d.parent[last - front];
    tree.parent[front] = parent;
    tree.nextSibling[front] = parent < 0 ? -1 : tree.firstChild[parent];
    if (parent >= 0) tree.firstChild[parent] = front;
  }
}

/**
 * Enters each block as rows in the columns and fronts that it reaches. Taking blocks in order sorts every list.
 * The first pass (`fill` = 0) only counts.
 */
export function traceRows(a: Analysis, fill: i32): void {
  const blocks = a.pattern.rows.count;
  a.blockMark.fill(-1, blocks);
  a.frontMark.fill(-1, a.tree.border.count);
  for (let block = 0; block < blocks; block++) traceRow(a, block, fill);
  if (!fill) return;
  rewind(a.pattern.rows.start, blocks);
  rewind(a.tree.border.start, a.tree.border.count);
}

function traceRow(a: Analysis, block: i32, fill: i32): void {
  const d = a.dissection;
  const cells = d.cellsOfGroup.list(a.groupOfBlock[block]);
  const first = a.pattern.firstEquation[block];
  const width = a.pattern.width(block);
  a.frontMark[a.frontOfBlock[block]] = block;
  for (let c = d.cellsOfGroup.size(a.groupOfBlock[block]) - 1; c >= 0; c--) {
    const groups = d.groupsOfCell.list(cells[c]);
    for (let k = d.groupsOfCell.size(cells[c]) - 1; k >= 0; k--) {
      const column = a.blockOfGroup[groups[k]];
      if (column > block || a.blockMark[column] == block) continue;
      a.blockMark[column] = block;
      append(a.pattern.rows, column, first, width, fill);
      for (let front = a.frontOfBlock[column]; a.frontMark[front] != block; front = a.tree.parent[front]) {
        a.frontMark[front] = block;
        append(a.tree.border, front, first, width, fill);
      }
    }
  }
}

function append(lists: Incidence, list: i32, first: i32, count: i32, fill: i32): void {
  if (!fill) lists.start[list + 1] += count;
  else for (let i = 0; i < count; i++) lists.items[lists.start.next(list)] = first + i;
}

/** What `planStorage` reports. */
export enum Plan {
  MatrixEntries,
  FactorEntries,
  FactorStorage,
  UpdateStorage,
  LargestFront,
  LargestPanel,
  Operations,
  Length,
}

/** Sets the offsets of all values from the counted rows. Offsets are valid only if the totals fit in memory. */
export function planStorage(a: Analysis, plan: Doubles): void {
  const pattern = a.pattern;
  const tree = a.tree;
  for (let block = 0; block < pattern.rows.count; block++) {
    pattern.valueStart[block + 1] = pattern.width(block) * pattern.rows.size(block);
  }
  plan[Plan.MatrixEntries] = accumulate(pattern.valueStart, pattern.rows.count);
  for (let front = 0; front < tree.border.count; front++) {
    const k = <f64>tree.pivots(front);
    const b = <f64>tree.border.size(front);
    plan[Plan.FactorStorage] += k * (k + b);
    tree.factorStart[front + 1] = <i32>plan[Plan.FactorStorage];
    plan[Plan.LargestPanel] = max(plan[Plan.LargestPanel], k * (k + b));
    plan[Plan.FactorEntries] += (k * (k + 1)) / 2 + k * b;
    plan[Plan.Operations] += tree.operations(front);
    plan[Plan.LargestFront] = max(plan[Plan.LargestFront], k + b);
  }
  plan[Plan.UpdateStorage] = planUpdates(tree, 0, tree.border.count, tree.updateStart, a.frontMark);
}

/** Update matrices go on two stacks, by the parity of their depth, so a parent never sits on top of its children. */
export function planUpdates(tree: Tree, first: i32, end: i32, starts: Ints, parity: Ints): f64 {
  for (let front = end - 1; front >= first; front--) {
    const parent = tree.parent[front];
    parity[front] = parent < 0 || parent >= end ? 0 : 1 - parity[parent];
  }
  // The stacks grow towards each other from the two ends of one array.
  let low: f64 = 0;
  let high: f64 = 0;
  let peak: f64 = 0;
  for (let front = first; front < end; front++) {
    const size = updateSize(tree, front);
    starts[front] = <i32>(parity[front] ? high + size : low);
    if (parity[front]) high += size;
    else low += size;
    peak = max(peak, low + high);
    for (let child = tree.firstChild[front]; child >= 0; child = tree.nextSibling[child]) {
      if (parity[child]) high -= updateSize(tree, child);
      else low -= updateSize(tree, child);
    }
  }
  for (let front = first; front < end; front++) {
    if (parity[front]) starts[front] = <i32>peak - starts[front];
  }
  return peak;
}

export function updateSize(tree: Tree, front: i32): f64 {
  return <f64>tree.border.size(front) * <f64>tree.border.size(front);
}
