// The elimination tree of a multifrontal factorisation: the rows of each front, and where its entries are stored.
import { Doubles, Ints } from "../../memory";
import { accumulate, Incidence, rewind } from "../incidence";
import { Dissection } from "../ordering/dissection";
import { appendRows, Numbering, Pattern } from "../pattern";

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

/** Numbers fronts and blocks in elimination order: the reverse of the order of dissection. */
export function orderBlocks(dissection: Dissection, tree: Tree, blockOfGroup: Ints, frontOfBlock: Ints): void {
  const last = dissection.fronts - 1;
  const groups = dissection.cellsOfGroup.count;
  for (let group = 0; group < groups; group++) tree.firstBlock.next(last - dissection.frontOfGroup[group] + 1);
  accumulate(tree.firstBlock, dissection.fronts);
  for (let group = 0; group < groups; group++) {
    const front = last - dissection.frontOfGroup[group];
    blockOfGroup[group] = tree.firstBlock.next(front);
    frontOfBlock[blockOfGroup[group]] = front;
  }
  rewind(tree.firstBlock, dissection.fronts);
  tree.firstChild.fill(-1, dissection.fronts);
  for (let front = 0; front <= last; front++) {
    const parent = dissection.parent[last - front] < 0 ? -1 : last - dissection.parent[last - front];
    tree.parent[front] = parent;
    tree.nextSibling[front] = parent < 0 ? -1 : tree.firstChild[parent];
    if (parent >= 0) tree.firstChild[parent] = front;
  }
}

/** Work space that ties a tree to the blocks of a pattern. */
@unmanaged
export class Analysis {
  numbering: Numbering;
  pattern: Pattern;
  tree: Tree;
  frontOfBlock: Ints;
  frontMark: Ints;
}

/**
 * Enters each block as rows in the fronts between its own and those of the earlier blocks that it is coupled to.
 * Taking blocks in order sorts every list. The first pass (`fill` = 0) only counts.
 */
export function traceBorders(analysis: Analysis, fill: i32): void {
  const tree = analysis.tree;
  const fronts = tree.border.count;
  for (let front = 0; front <= fronts; front++) {
    tree.firstEquation[front] = analysis.pattern.firstEquation[tree.firstBlock[front]];
  }
  analysis.frontMark.fill(-1, fronts);
  for (let block = 0; block < analysis.pattern.rows.count; block++) traceBorder(analysis, block, fill);
  if (fill) rewind(tree.border.start, fronts);
}

function traceBorder(analysis: Analysis, block: i32, fill: i32): void {
  const numbering = analysis.numbering;
  const tree = analysis.tree;
  const mark = analysis.frontMark;
  const group = numbering.groupOfBlock[block];
  const cells = numbering.cellsOfGroup.list(group);
  mark[analysis.frontOfBlock[block]] = block;
  for (let c = numbering.cellsOfGroup.size(group) - 1; c >= 0; c--) {
    const groups = numbering.groupsOfCell.list(cells[c]);
    for (let k = numbering.groupsOfCell.size(cells[c]) - 1; k >= 0; k--) {
      const column = numbering.blockOfGroup[groups[k]];
      if (column > block) continue;
      for (let front = analysis.frontOfBlock[column]; mark[front] != block; front = tree.parent[front]) {
        mark[front] = block;
        appendRows(tree.border, front, analysis.pattern.firstEquation[block], analysis.pattern.width(block), fill);
      }
    }
  }
}

/** What `planStorage` reports. */
export enum Plan {
  FactorEntries,
  FactorStorage,
  UpdateStorage,
  LargestFront,
  LargestPanel,
  Operations,
  Length,
}

/** Sets the offsets of the factor and the update matrices from the counted rows. Offsets are valid only if the totals fit in memory. */
export function planStorage(analysis: Analysis, plan: Doubles): void {
  const tree = analysis.tree;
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
  plan[Plan.UpdateStorage] = planUpdates(tree, 0, tree.border.count, tree.updateStart, analysis.frontMark);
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
