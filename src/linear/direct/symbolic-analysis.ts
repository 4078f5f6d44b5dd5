// The symbolic analysis of a multifrontal factorisation: the order of elimination, the fronts and their sizes.
import type { Monitor } from "../../base/monitor.js";
import { incidence } from "../../kernel/incidence.js";
import { type Ints, Plan, type Scope, type Struct } from "../../kernel/kernel.js";
import { type CountedPattern, countPattern, type Graph, type Pattern } from "../pattern.js";
import { dissect } from "./dissection.js";

export interface FactorSizes {
  equations: number;
  matrixEntries: number;
  factorEntries: number;
  /** Additions and multiplications of one factorisation. */
  operations: number;
  largestFront: number;
  factorStorage: number;
  updateStorage: number;
  largestPanel: number;
  /** Row numbers in the matrix, and in the fronts. */
  matrixIndices: number;
  frontIndices: number;
}

/** The fronts, for a pattern whose equations are numbered in the order of elimination. */
export interface EliminationTree extends FactorSizes {
  fronts: number;
  /** Where each front's columns start in the factor, and where the last end. */
  factorStart: Ints;
  updateStart: Ints;
  struct: Struct<"Tree">;
}

export interface SymbolicAnalysis {
  sizes: FactorSizes;
  /** These list the rows that have only been counted, in this order. */
  fillPattern(): Pattern;
  fillTree(): EliminationTree;
}

/** Orders the equations by nested dissection. What is filled lasts as long as `scope`; to fill it needs `scratch` too. */
export async function analyse(scope: Scope, scratch: Scope, graph: Graph, monitor: Monitor): Promise<SymbolicAnalysis> {
  const { dissection, fronts } = await dissect(scratch, graph, monitor);
  const perFront = (): Ints => scope.ints(fronts + 1);
  const borderStart = perFront();
  const nodes = {
    parent: perFront(),
    firstBlock: perFront(),
    firstEquation: perFront(),
    factorStart: perFront(),
    updateStart: perFront(),
    firstChild: perFront(),
    nextSibling: perFront(),
  };
  const withBorders = (count: number): Struct<"Tree"> =>
    scope.struct("Tree", { ...nodes, border: incidence(scope, borderStart, scope.ints(count)).struct });

  const counted = withBorders(0);
  const blockOfGroup = scratch.ints(graph.weights.length);
  const frontOfBlock = scratch.ints(graph.weights.length);
  scope.call.orderBlocks(dissection, counted, blockOfGroup, frontOfBlock);
  const pattern = countPattern(scope, scratch, graph, blockOfGroup);
  const work = { numbering: pattern.numbering, pattern: pattern.struct, frontOfBlock, frontMark: scratch.ints(fronts) };
  const counting = scratch.struct("Analysis", { ...work, tree: counted });
  scope.call.traceBorders(counting, 0);
  const borders = scope.call.accumulate(borderStart, fronts);
  const plan = scratch.doubles(Plan.Length);
  scope.call.planStorage(counting, plan);
  const sizes = readSizes(plan.view, pattern, borders);

  const fillTree = (): EliminationTree => {
    const struct = withBorders(borders);
    scope.call.traceBorders(scratch.struct("Analysis", { ...work, tree: struct }), 1);
    return { ...sizes, fronts, factorStart: nodes.factorStart, updateStart: nodes.updateStart, struct };
  };
  return { sizes, fillPattern: pattern.fill, fillTree };
}

function readSizes(plan: Float64Array, pattern: CountedPattern, borders: number): FactorSizes {
  return {
    equations: pattern.equations,
    matrixIndices: pattern.indices,
    frontIndices: borders,
    matrixEntries: pattern.entries,
    factorEntries: plan[Plan.FactorEntries],
    operations: plan[Plan.Operations],
    largestFront: plan[Plan.LargestFront],
    largestPanel: plan[Plan.LargestPanel],
    factorStorage: plan[Plan.FactorStorage],
    updateStorage: plan[Plan.UpdateStorage],
  };
}
