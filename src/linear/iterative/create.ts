// Puts together the iterative solver for a choice of methods.
import type { Scope } from "../../kernel/kernel.js";
import type { Choice } from "../costs.js";
import { DirectSolver } from "../direct/direct-solver.js";
import { MultifrontalFactor } from "../direct/factor.js";
import type { EliminationTree, FactorSizes } from "../direct/symbolic-analysis.js";
import type { SparseMatrix } from "../matrix.js";
import { Multigrid } from "../multigrid/multigrid.js";
import { Scaling } from "../scaling.js";
import type { CoarseSpace, LinearSolver } from "../solver.js";
import { IterativeSolver, type PreconditionerKind } from "./iterative-solver.js";

/** A factor in single precision gains several digits in each iteration, or else is of no use. */
const SINGLE_ITERATIONS = 10;

export interface IterativePlan extends Choice {
  sizes: FactorSizes;
  tree?: EliminationTree;
  /** Bounds the kernel's memory for a factor. */
  limit?: number;
  coarseSpace?(scratch: Scope): CoarseSpace;
}

export function createIterative(scope: Scope, matrix: SparseMatrix, plan: IterativePlan): LinearSolver {
  const { multigrid, coarseSpace, tree, sizes, limit, factorCost, isNonlinear } = plan;
  const solver = tree && new DirectSolver(scope, matrix, tree, limit);
  const scaling = solver?.scaling ?? new Scaling(scope, matrix);
  const kinds: PreconditionerKind[] = [];
  if (multigrid && coarseSpace) {
    const finest = { matrix, scaling, dimension: multigrid.dimension, operations: sizes.operations, coarseSpace };
    kinds.push({ ...multigrid, isMultigrid: true, build: (home, monitor) => Multigrid.build(home, finest, monitor) });
  }
  if (tree && plan.isSingle && matrix.isSymmetric)
    kinds.push(singleFactor((home) => new MultifrontalFactor(home, matrix, tree, scaling, true, limit), factorCost));
  return new IterativeSolver(scope, {
    matrix,
    scaling,
    kinds,
    fallback: solver && { solver, cost: factorCost },
    isNonlinear,
  });
}

/** It is twice as fast and half as big as one in double precision, and suits a definite matrix. */
function singleFactor(allocate: (scope: Scope) => MultifrontalFactor, cost: number): PreconditionerKind {
  return {
    cost,
    limit: SINGLE_ITERATIONS,
    isMultigrid: false,
    async build(scope, monitor) {
      const factor = allocate(scope);
      monitor.counts.factorisations++;
      return (await factor.compute(false, monitor)) ? factor : undefined;
    },
  };
}
