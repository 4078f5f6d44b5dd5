// The path from a problem to its result: mesh, model, analysis, outputs.
import { suitsSingle } from "../analysis/system.js";
import { awaitHost, isOverBudget, type Limits, withLimits } from "../budget.js";
import { MindlinError, SolveError } from "../errors.js";
import { estimate, memoryFor, requireRoom } from "../linear/structure.js";
import { coarseMeshWarnings, modelWarnings, type Warning } from "../model/resolution.js";
import { Monitor, type MonitorOptions } from "../monitor.js";
import { lineOf } from "./parse.js";
import { prepare, type ProblemOptions } from "./prepare.js";
import type { Result } from "./result.js";
import { Run } from "./run.js";
import type { Problem } from "./schema.js";

export interface SolveOptions extends ProblemOptions, MonitorOptions {
  /** Called with each recorded step, the last included. The run waits for a promise. */
  onStep?: (step: Result) => void | Promise<void>;
  /** What `checkpoint()` of an earlier result of this problem returned. */
  resume?: Uint8Array;
  /** Past one of these, the solve rejects with the code `too-large`. */
  limits?: Limits;
}

/** The size of a problem that has been checked but not solved. */
export interface Report {
  cells: number;
  unknowns: number;
  equations: number;
  factorEntries: number;
  factorOperations: number;
  /** The memory that a solve will take, if its tangent is symmetric and the precision first tried is kept. */
  bytes: number;
  warnings: Warning[];
}

/** Gives errors their line, and a type to any fault of the kernel. */
export async function reporting<T>(problem: Problem, { limits }: SolveOptions, action: () => Promise<T>): Promise<T> {
  try {
    return await withLimits(limits, action);
  } catch (error) {
    if (error instanceof MindlinError) throw error.atLine(lineOf(problem, error.path));
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new SolveError("internal", "the kernel failed; please report this, with the problem", [], { cause: error });
  }
}

const handOver = (step: Result, onStep: NonNullable<SolveOptions["onStep"]>): Promise<void> =>
  awaitHost(() => onStep(step));

/** Solves a problem. Rejects with an `InputError` or a `SolveError`, whose `result` holds the steps that converged. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  return reporting(problem, options, async () => {
    const monitor = new Monitor(options);
    const prepared = await prepare(problem, options, monitor);
    const run = new Run(prepared, monitor);
    if (options.resume) run.resume(options.resume);
    try {
      while (!run.isDone) if ((await run.advance()) && options.onStep) await handOver(run.result(), options.onStep);
    } catch (error) {
      // A budget may run out anywhere, even while a step is half committed.
      if (isOverBudget(error)) throw error;
      if (error instanceof MindlinError && run.hasSteps && error.path[0] !== "outputs") error.result = run.result();
      throw error;
    } finally {
      prepared.model.scope.team.dismiss();
    }
    return run.result();
  });
}

/** Checks a problem and finds its size, without solving it. */
export function check(problem: Problem, options: SolveOptions = {}): Promise<Report> {
  return reporting(problem, options, async () => {
    const monitor = new Monitor(options);
    const { model, laws, assembly, schedule, warnings } = await prepare(problem, options, monitor);
    const { scope, grid, unknowns } = model;
    const sizes = await monitor.during("ordering", () => estimate(scope, assembly.graph(scope), monitor));
    const isSingle = laws.isLinear && !schedule.evolves && suitsSingle(sizes, grid.dimension);
    requireRoom(scope, sizes, isSingle);
    return {
      cells: grid.cellCount,
      unknowns: unknowns.nodalCount,
      equations: sizes.equations,
      factorEntries: sizes.factorEntries,
      factorOperations: sizes.operations,
      bytes: laws.inCells.reduce(
        (bytes, own) => bytes + own.condensationBytes,
        scope.bytes + memoryFor(sizes, isSingle).total,
      ),
      warnings: [...modelWarnings(laws), ...warnings, ...coarseMeshWarnings(assembly.conditions, false)],
    };
  });
}
