// The choice of a linear solver, from counts alone. All take the equations in the order of nested dissection.
import { haveSameContent } from "../base/content.js";
import type { Monitor } from "../base/monitor.js";
import { onDemand } from "../base/on-demand.js";
import { MEMORY_LIMIT, type Scope, tooLarge } from "../kernel/kernel.js";
import { type Choice, chooseMethods } from "./costs.js";
import { DirectSolver } from "./direct/direct-solver.js";
import { memoryFor, requireRoom } from "./direct/memory.js";
import { analyse, type FactorSizes } from "./direct/symbolic-analysis.js";
import type { Graph } from "./pattern.js";
import type { SolverEstimate, SolverNeeds, SolverPlan } from "./solver.js";

const iterative = onDemand(() => import("./iterative/create.js"));

export interface ChosenSolver extends SolverPlan, SolverEstimate {
  /** Whether other needs would lead to the same choice. */
  suits(needs: SolverNeeds): boolean;
}

/** Numbers the equations of a graph, and chooses the solver that suits them. */
export function chooseSolver(scope: Scope, graph: Graph, needs: SolverNeeds, monitor: Monitor): Promise<ChosenSolver> {
  return scope.temporary(async (scratch): Promise<ChosenSolver> => {
    const { sizes, fillPattern, fillTree } = await analyse(scope, scratch, graph, monitor);
    const dimension = graph.centres?.dimension;
    const choice = chooseMethods(sizes, dimension, needs);
    const suits = (other: SolverNeeds): boolean => haveSameContent(chooseMethods(sizes, dimension, other), choice);
    const estimate = { ...estimateOf(scope, sizes, choice), suits };
    const pattern = fillPattern();
    const tree = choice.hasFactor ? fillTree() : undefined;
    if (!choice.multigrid && !choice.isSingle && !choice.keepsFactor)
      return { ...estimate, pattern, createSolver: (home, matrix) => new DirectSolver(home, matrix, tree!) };
    const { createIterative } = await iterative();
    return {
      ...estimate,
      pattern,
      createSolver: (home, matrix, coarseSpace) =>
        createIterative(home, matrix, { ...choice, sizes, tree, coarseSpace }),
    };
  });
}

/** The same choice, without taking the memory. */
export function estimateSolver(
  scope: Scope,
  graph: Graph,
  needs: SolverNeeds,
  monitor: Monitor,
): Promise<SolverEstimate> {
  return scope.temporary(async (scratch) => {
    const { sizes } = await analyse(scratch, scratch, graph, monitor);
    return estimateOf(scope, sizes, chooseMethods(sizes, graph.centres?.dimension, needs));
  });
}

/** Refuses a choice that has no room. */
function estimateOf(scope: Scope, sizes: FactorSizes, { multigrid, isSingle }: Choice): SolverEstimate {
  if (!multigrid) requireRoom(scope.bytes, sizes, isSingle);
  else if (scope.bytes + multigrid.memory > MEMORY_LIMIT) throw tooLarge(scope.bytes + multigrid.memory, "kernel");
  const { equations, factorEntries, operations } = sizes;
  return {
    sizes: { method: multigrid ? "iterative" : "direct", equations, factorEntries, operations },
    memory: multigrid?.memory ?? memoryFor(sizes, isSingle).total,
  };
}
