// The symbolic analysis of a sparse symmetric matrix that is a sum of small dense ones.
import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import { incidence, type Incidence, transposed } from "../../kernel/incidence.js";
import {
  type Doubles,
  FrontBlocking,
  type Ints,
  MEMORY_LIMIT,
  Plan,
  type Scope,
  type Struct,
  tooLarge,
} from "../../kernel/kernel.js";

/** Unknowns come in groups that are coupled alike, such as those of a node. A cell couples some groups. */
export interface Graph {
  /** The number of unknowns in each group. Every group must be in a cell. */
  weights: Ints;
  groupsOfCell: Incidence;
  /** Three coordinates per cell, of which the first `dimension` guide the ordering. */
  centres?: { coordinates: Doubles; dimension: number };
}

export interface Sizes {
  equations: number;
  matrixEntries: number;
  factorEntries: number;
  /** Additions and multiplications of one factorisation. */
  operations: number;
  largestFront: number;
  factorStorage: number;
  updateStorage: number;
  largestPanel: number;
  /** Row numbers in the matrix and the fronts. */
  indices: number;
}

/** Equations are numbered in the order of elimination, those of a group consecutively. */
export interface Structure extends Sizes {
  fronts: number;
  /** Where each front's columns start in the factor, and where the last end. */
  factorStart: Ints;
  updateStart: Ints;
  /** The first equation of each group. */
  firstEquation: Int32Array;
  pattern: Struct<"Pattern">;
  tree: Struct<"Tree">;
}

/** Cells that one call of the kernel splits. */
const DISSECTION_BUDGET = 20_000;

/** Orders the equations by nested dissection and finds the pattern of the matrix and of its factor. `approve` may refuse the sizes first. */
export function analyse(
  scope: Scope,
  graph: Graph,
  monitor: Monitor,
  approve?: (sizes: Sizes) => void,
): Promise<Structure> {
  return scope.temporary(async (scratch) => {
    const counted = await countRows(scope, scratch, graph, monitor);
    approve?.(counted.sizes);
    return counted.fill();
  });
}

/** The sizes alone, however large. */
export function estimate(scope: Scope, graph: Graph, monitor: Monitor): Promise<Sizes> {
  return scope.temporary(async (scratch) => (await countRows(scratch, scratch, graph, monitor)).sizes);
}

async function dissect(
  scratch: Scope,
  { weights, groupsOfCell, centres }: Graph,
  monitor: Monitor,
): Promise<{ dissection: Struct<"Dissection">; fronts: number }> {
  const cells = groupsOfCell.count;
  const groups = weights.length;
  const axes = centres?.dimension ?? 0;
  const perCell = (count = 1): Ints => scratch.ints(count * cells);
  const perGroup = (): Ints => scratch.ints(groups);
  const dissection = scratch.struct("Dissection", {
    groupsOfCell: groupsOfCell.struct,
    cellsOfGroup: transposed(scratch, groupsOfCell, groups).struct,
    weight: weights,
    axes,
    sorted: perCell(Math.max(axes, 1)),
    frontOfGroup: perGroup(),
    parent: perGroup(),
    fronts: 0,
    frontRows: perGroup(),
    pending: scratch.ints(3 * cells + 6),
    pendingCount: 0,
    side: perCell(),
    cellMark: perCell(),
    queue: perCell(),
    gain: perCell(),
    heap: perCell(),
    heapPosition: perCell(),
    inFirstHalf: perGroup(),
    groupMark: perGroup(),
    mark: 0,
  });
  scratch.call.startDissection(dissection, centres?.coordinates ?? scratch.doubles(0));
  const levels = 32 - Math.clz32(cells);
  charge(60 * levels * (cells + groups));
  for (let done = 0; ; done += DISSECTION_BUDGET) {
    const fronts = scratch.call.continueDissection(dissection, DISSECTION_BUDGET);
    if (fronts >= 0) return { dissection, fronts };
    await monitor.advance(done / (cells * levels));
  }
}

/** Numbers the equations and counts the rows. `fill` then lists them. */
async function countRows(
  scope: Scope,
  scratch: Scope,
  graph: Graph,
  monitor: Monitor,
): Promise<{ sizes: Sizes; fill: () => Structure }> {
  const { dissection, fronts } = await dissect(scratch, graph, monitor);
  const groups = graph.weights.length;
  const equations = graph.weights.view.reduce((total, weight) => total + weight, 0);
  const perFront = (): Ints => scope.ints(fronts + 1);
  const rowStart = scope.ints(groups + 1);
  const borderStart = perFront();
  const columns = {
    equations,
    firstEquation: scope.ints(groups + 1),
    blockOfEquation: scope.ints(equations),
    valueStart: scope.ints(groups + 1),
  };
  const nodes = {
    parent: perFront(),
    firstBlock: perFront(),
    firstEquation: perFront(),
    factorStart: perFront(),
    updateStart: perFront(),
    firstChild: perFront(),
    nextSibling: perFront(),
  };
  const work = {
    dissection,
    blockOfGroup: scratch.ints(groups),
    groupOfBlock: scratch.ints(groups),
    frontOfBlock: scratch.ints(groups),
    blockMark: scratch.ints(groups),
    frontMark: scratch.ints(fronts),
  };
  const link = (rows: number, borders: number): Pick<Structure, "pattern" | "tree"> => ({
    pattern: scope.struct("Pattern", { ...columns, rows: incidence(scope, rowStart, scope.ints(rows)).struct }),
    tree: scope.struct("Tree", { ...nodes, border: incidence(scope, borderStart, scope.ints(borders)).struct }),
  });

  const counting = scratch.struct("Analysis", { ...work, ...link(0, 0) });
  const plan = scratch.doubles(Plan.Length);
  scope.call.numberEquations(counting);
  scope.call.traceRows(counting, 0);
  const rows = scope.call.accumulate(rowStart, groups);
  const borders = scope.call.accumulate(borderStart, fronts);
  scope.call.planStorage(counting, plan);
  const sizes = readSizes(plan.view, equations, rows + borders);

  const fill = (): Structure => {
    const linked = link(rows, borders);
    scope.call.traceRows(scratch.struct("Analysis", { ...work, ...linked }), 1);
    const firstOfBlock = columns.firstEquation.view;
    return {
      ...sizes,
      ...linked,
      fronts,
      factorStart: nodes.factorStart,
      updateStart: nodes.updateStart,
      firstEquation: work.blockOfGroup.view.map((block) => firstOfBlock[block]),
    };
  };
  return { sizes, fill };
}

/** Entries of each of the two packed operands of a front's products. */
export const packedEntries = (largestFront: number): number =>
  Math.max((largestFront + 16) * FrontBlocking.Depth, FrontBlocking.PieceEntries);

/** Vectors of the size of the matrix that its users keep, and that solves need for a moment. */
const KEPT_VECTORS = 12;
export const SPARE_VECTORS = 40;
/** Offsets within a factor are 32-bit integers. */
const LARGEST_FACTOR = 2_147_483_647;

/** The bytes of a symmetric matrix and its factor: in all, and those that cannot wait outside the kernel. */
export function memoryFor(sizes: Sizes, isSingle: boolean): { total: number; resident: number } {
  const entry = isSingle ? 4 : 8;
  const doubles = sizes.matrixEntries + 2 * packedEntries(sizes.largestFront) + KEPT_VECTORS * sizes.equations;
  const fixed = 8 * doubles + 4 * sizes.indices + entry * sizes.updateStorage;
  return { total: fixed + entry * sizes.factorStorage, resident: fixed + entry * sizes.largestPanel };
}

export function requireRoom(scope: Scope, sizes: Sizes, isSingle: boolean): void {
  const { total, resident } = memoryFor(sizes, isSingle);
  if (scope.bytes + resident > MEMORY_LIMIT) throw tooLarge(scope.bytes + resident, "kernel");
  if (sizes.factorStorage > LARGEST_FACTOR) throw tooLarge(scope.bytes + total, "host");
}

function readSizes(plan: Float64Array, equations: number, indices: number): Sizes {
  return {
    equations,
    indices,
    matrixEntries: plan[Plan.MatrixEntries],
    factorEntries: plan[Plan.FactorEntries],
    operations: plan[Plan.Operations],
    largestFront: plan[Plan.LargestFront],
    largestPanel: plan[Plan.LargestPanel],
    factorStorage: plan[Plan.FactorStorage],
    updateStorage: plan[Plan.UpdateStorage],
  };
}
