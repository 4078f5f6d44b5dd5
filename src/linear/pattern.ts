// Where the entries of a sparse matrix lie, if it is a sum of small dense ones.
import { incidence, type Incidence, transposed } from "../kernel/incidence.js";
import type { Doubles, Ints, Scope, Struct } from "../kernel/kernel.js";

/** Unknowns come in groups that are coupled alike, such as those of a node. A cell couples some groups. */
export interface Graph {
  /** The number of unknowns in each group. Every group must be in a cell. */
  weights: Ints;
  groupsOfCell: Incidence;
  /** Three coordinates per cell, of which the first `dimension` guide the ordering. */
  centres?: { coordinates: Doubles; dimension: number };
}

/** The lower triangle. The equations of a group are consecutive, and form a block of columns that share their rows. */
export interface Pattern {
  equations: number;
  entries: number;
  /** The first equation of each group. */
  firstEquation: Int32Array;
  struct: Struct<"Pattern">;
}

/** A pattern whose rows are counted and not yet listed, so that it takes little memory however large it is. */
export interface CountedPattern extends Omit<Pattern, "firstEquation"> {
  /** The row numbers that `fill` will store. */
  indices: number;
  numbering: Struct<"Numbering">;
  fill(): Pattern;
}

/** Orders the groups by `blockOfGroup`. The pattern will last as long as `scope`; `fill` needs `scratch` too. */
export function countPattern(scope: Scope, scratch: Scope, graph: Graph, blockOfGroup: Ints): CountedPattern {
  const { weights, groupsOfCell } = graph;
  const groups = weights.length;
  const equations = weights.view.reduce((total, weight) => total + weight, 0);
  const numbering = scratch.struct("Numbering", {
    groupsOfCell: groupsOfCell.struct,
    cellsOfGroup: transposed(scratch, groupsOfCell, groups).struct,
    weight: weights,
    blockOfGroup,
    groupOfBlock: scratch.ints(groups),
    blockMark: scratch.ints(groups),
  });
  const rowStart = scope.ints(groups + 1);
  const columns = {
    equations,
    firstEquation: scope.ints(groups + 1),
    blockOfEquation: scope.ints(equations),
    valueStart: scope.ints(groups + 1),
  };
  const withRows = (count: number): Struct<"Pattern"> =>
    scope.struct("Pattern", { ...columns, rows: incidence(scope, rowStart, scope.ints(count)).struct });

  const counted = withRows(0);
  scope.call.numberEquations(numbering, counted);
  scope.call.traceRows(numbering, counted, 0);
  const indices = scope.call.accumulate(rowStart, groups);
  const entries = scope.call.planValues(counted);
  const fill = (): Pattern => {
    const struct = withRows(indices);
    scope.call.traceRows(numbering, struct, 1);
    const firstOfBlock = columns.firstEquation.view;
    return { equations, entries, struct, firstEquation: blockOfGroup.view.map((block) => firstOfBlock[block]) };
  };
  return { equations, entries, indices, numbering, struct: counted, fill };
}
