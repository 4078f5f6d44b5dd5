// What `check` reports.
import type { Monitor } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import type { Form } from "../kernel/kernel.js";
import { estimateSolver } from "../linear/choose-solver.js";
import type { SolverMethod, SolverNeeds } from "../linear/solver.js";
import type { Assembler } from "../model/equations/assembler.js";
import { coarseMeshWarnings } from "../model/outputs/boundary-layers.js";
import { modelWarnings } from "../model/outputs/mesh-warnings.js";
import { allNeeds, widthOf } from "../solvers/system/free-equations.js";
import type { Discretisation } from "./discretise.js";
import { overruled } from "./stats.js";

/** The size of a problem that has been checked but not solved. */
export interface ProblemSize {
  cells: number;
  unknowns: number;
  equations: number;
  /** How the equations will be solved. */
  solver: SolverMethod;
  /** Of a factor, whether or not one is made. */
  factorEntries: number;
  factorOperations: number;
  /** The bytes that a solve and its results will take, if its tangent is symmetric and the precision first tried is kept. */
  memory: number;
  /** Of a scheme that is only conditionally stable: the longest step that is sure to be stable on this mesh. */
  criticalStep?: number;
  warnings: Warning[];
}

/** The equations that an analysis will solve, and what it has found on the way to them. */
export interface PlannedEquations extends SolverNeeds {
  assembler: Assembler;
  form: Form;
  criticalStep?: number;
  /** What its results will take. */
  resultBytes: number;
  warnings?: readonly Warning[];
}

export async function sizeOf(
  prepared: Discretisation,
  planned: PlannedEquations,
  monitor: Monitor,
): Promise<ProblemSize> {
  const {
    laws,
    model: { scope, grid, unknowns },
  } = prepared;
  const { assembler, form, criticalStep, resultBytes, warnings = [], ...needs } = planned;
  const { sizes, memory } = await monitor.during("ordering", () =>
    estimateSolver(scope, assembler.graph(scope, widthOf(form)), allNeeds(assembler, form, needs), monitor),
  );
  return {
    cells: grid.cellCount,
    unknowns: unknowns.nodalCount,
    equations: sizes.equations,
    solver: sizes.method,
    factorEntries: sizes.factorEntries,
    factorOperations: sizes.operations,
    memory: laws.inCells.reduce(
      (bytes, { condensationBytes }) => bytes + condensationBytes,
      scope.bytes + memory + resultBytes,
    ),
    ...(criticalStep !== undefined && { criticalStep }),
    warnings: [
      ...modelWarnings(laws),
      ...prepared.warnings,
      ...warnings,
      ...(prepared.problem.solver === "iterative" && sizes.method === "direct" && sizes.equations > 0
        ? [overruled(sizes.method)]
        : []),
      ...(prepared.analysis.traits.needsMesh ? coarseMeshWarnings(assembler.conditions, false) : []),
    ],
  };
}
