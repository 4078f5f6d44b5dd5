// The pattern of a sparse matrix that is a sum of small dense ones, for any order of its groups of equations.
import { Doubles, Ints } from "../memory";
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

/** The groups that each cell couples, and the order in which they become blocks. */
@unmanaged
export class Numbering {
  groupsOfCell: Incidence;
  cellsOfGroup: Incidence;
  /** Equations in each group. */
  weight: Ints;
  blockOfGroup: Ints;
  groupOfBlock: Ints;
  blockMark: Ints;
}

/** Numbers the equations block by block, given `blockOfGroup`. */
export function numberEquations(numbering: Numbering, pattern: Pattern): void {
  const groups = numbering.cellsOfGroup.count;
  for (let group = 0; group < groups; group++) {
    const block = numbering.blockOfGroup[group];
    numbering.groupOfBlock[block] = group;
    pattern.firstEquation[block + 1] = numbering.weight[group];
  }
  accumulate(pattern.firstEquation, groups);
  for (let block = 0; block < groups; block++) {
    pattern.blockOfEquation.from(pattern.firstEquation[block]).fill(block, pattern.width(block));
  }
}

/**
 * Enters each block as rows in the columns that it reaches. Taking blocks in order sorts every list.
 * The first pass (`fill` = 0) only counts.
 */
export function traceRows(numbering: Numbering, pattern: Pattern, fill: i32): void {
  const blocks = pattern.rows.count;
  numbering.blockMark.fill(-1, blocks);
  for (let block = 0; block < blocks; block++) traceRow(numbering, pattern, block, fill);
  if (fill) rewind(pattern.rows.start, blocks);
}

function traceRow(numbering: Numbering, pattern: Pattern, block: i32, fill: i32): void {
  const group = numbering.groupOfBlock[block];
  const cells = numbering.cellsOfGroup.list(group);
  for (let c = numbering.cellsOfGroup.size(group) - 1; c >= 0; c--) {
    const groups = numbering.groupsOfCell.list(cells[c]);
    for (let k = numbering.groupsOfCell.size(cells[c]) - 1; k >= 0; k--) {
      const column = numbering.blockOfGroup[groups[k]];
      if (column > block || numbering.blockMark[column] == block) continue;
      numbering.blockMark[column] = block;
      appendRows(pattern.rows, column, pattern.firstEquation[block], pattern.width(block), fill);
    }
  }
}

export function appendRows(lists: Incidence, list: i32, first: i32, count: i32, fill: i32): void {
  if (!fill) lists.start[list + 1] += count;
  else for (let i = 0; i < count; i++) lists.items[lists.start.next(list)] = first + i;
}

/** Sets the offsets of the values from the counted rows, and returns their number. Offsets are valid only if that fits in memory. */
export function planValues(pattern: Pattern): f64 {
  for (let block = 0; block < pattern.rows.count; block++) {
    pattern.valueStart[block + 1] = pattern.width(block) * pattern.rows.size(block);
  }
  return accumulate(pattern.valueStart, pattern.rows.count);
}
