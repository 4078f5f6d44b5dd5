// The choice of a linear solver, from counts alone.
import { SolveError } from "../base/errors.js";
import type { Monitor } from "../base/monitor.js";
import type { Scope } from "../kernel/kernel.js";
import { direct } from "./direct/direct-solver.js";
import { analyse, type SymbolicAnalysis } from "./direct/symbolic-analysis.js";
import { mixedPrecision } from "./iterative/mixed-precision.js";
import type { Graph } from "./pattern.js";
import type { SolverEstimate, SolverKind, SolverNeeds, SolverPlan, SolverProposal, SolverRequest } from "./solver.js";

/** The first that suits is taken, and the last suits everything. */
const SOLVERS: readonly SolverKind[] = [mixedPrecision, direct];

export type ChosenSolver = SolverPlan & SolverEstimate;

/** Numbers the equations of a graph for the solver that suits them. */
export function chooseSolver(scope: Scope, graph: Graph, needs: SolverNeeds, monitor: Monitor): Promise<ChosenSolver> {
  return scope.temporary(async (scratch) => {
    const { sizes, memory, build } = await propose({ ...needs, scope, scratch, graph }, monitor);
    return { sizes, memory, ...build() };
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
    const { sizes, memory } = await propose({ ...needs, scope: scratch, scratch, graph }, monitor);
    return { sizes, memory };
  });
}

async function propose(request: Omit<SolverRequest, "analysis">, monitor: Monitor): Promise<SolverProposal> {
  const { scope, scratch, graph } = request;
  let analysed: Promise<SymbolicAnalysis> | undefined;
  const analysis = (): Promise<SymbolicAnalysis> => (analysed ??= analyse(scope, scratch, graph, monitor));
  for (const kind of SOLVERS) {
    const proposal = await kind({ ...request, analysis });
    if (proposal) return proposal;
  }
  throw new SolveError("internal", "no linear solver suits these equations; please report this");
}
