// The path from a problem to its result: mesh, model, analysis, outputs.
import { awaitHost, isOverBudget, type Limits, withLimits } from "../base/budget.js";
import { MindlinError, SolveError } from "../base/errors.js";
import { Monitor, type MonitorOptions } from "../base/monitor.js";
import { onDemand } from "../base/on-demand.js";
import type { Warning } from "../base/warnings.js";
import { badCheckpoint } from "../formats/checkpoint.js";
import { estimateSolver } from "../linear/choose-solver.js";
import { coarseMeshWarnings, modelWarnings } from "../model/outputs/mesh-warnings.js";
import { lineOf } from "../problem/input/parse.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result } from "../result/result.js";
import { widthOf } from "../solvers/system/free-equations.js";
import { isInTime, typeOf } from "./analyses/requirements.js";
import { chooseMethod } from "./analyses/static.js";
import { Run } from "./in-steps.js";
import { prepare, type Prepared, type ProblemOptions } from "./prepare.js";

export interface SolveOptions extends ProblemOptions, MonitorOptions {
  /** Called with each recorded step, the last included, or with each shape of a spectrum. The run waits for a promise. */
  onStep?: (step: Result) => void | Promise<void>;
  /** What `checkpoint()` of an earlier result of this problem returned. */
  resume?: Uint8Array;
  /** Past one of these, the solve rejects with the code `too-large`. */
  limits?: Limits;
}

/** The size of a problem that has been checked but not solved. */
export interface ProblemSize {
  cells: number;
  unknowns: number;
  equations: number;
  factorEntries: number;
  factorOperations: number;
  /** The bytes that a solve will take, if its tangent is symmetric and the precision first tried is kept. */
  memory: number;
  /** Of a scheme that is only conditionally stable: the longest step that is sure to be stable on this mesh. */
  criticalStep?: number;
  warnings: Warning[];
}

const spectra = onDemand(() => import("./in-cases.js"));
const boundaries = onDemand(() => import("./boundary-elements/run.js"));

const isOnBoundary = (problem?: Problem): boolean => problem?.method?.type === "boundary-elements";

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

/** Solves a problem. Rejects with an `InputError` or a `SolveError`, whose `result` holds the steps that converged. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  return reporting(problem, options, async () => {
    const monitor = new Monitor(options);
    if (isOnBoundary(problem)) return (await boundaries()).solveOnBoundary(problem, options, monitor);
    const prepared = await prepare(problem, options, monitor);
    const { onStep, resume } = options;
    const handOver = onStep && ((step: Result): Promise<void> => awaitHost(() => onStep(step)));
    try {
      if (isInTime(typeOf(prepared.problem))) return await runInTime(prepared, monitor, handOver, resume);
      if (resume) throw badCheckpoint("only an analysis in time can be resumed");
      const { fitted, runSpectral } = await spectra();
      return await runSpectral(await fitted(prepared, options, monitor), monitor, handOver);
    } finally {
      prepared.model.scope.pool.stop();
    }
  });
}

async function runInTime(
  prepared: Prepared,
  monitor: Monitor,
  onStep?: (step: Result) => Promise<void>,
  checkpoint?: Uint8Array,
): Promise<Result> {
  const run = new Run(prepared, await chooseMethod(prepared, monitor), monitor);
  if (checkpoint) run.resume(checkpoint);
  try {
    while (!run.isDone) if ((await run.advance()) && onStep) await onStep(run.result());
  } catch (error) {
    // A budget may run out anywhere, even while a step is half committed.
    if (isOverBudget(error)) throw error;
    if (error instanceof MindlinError && run.hasSteps && error.path[0] !== "outputs") error.result = run.result();
    throw error;
  }
  return run.result();
}

/** Checks a problem and finds its size, without solving it. */
export function check(problem: Problem, options: SolveOptions = {}): Promise<ProblemSize> {
  return reporting(problem, options, async () => {
    const monitor = new Monitor(options);
    if (isOnBoundary(problem)) return (await boundaries()).checkOnBoundary(problem, options, monitor);
    const prepared = await prepare(problem, options, monitor);
    const { model, laws, schedule, warnings } = prepared;
    const { scope, grid, unknowns } = model;
    const type = typeOf(prepared.problem);
    const stepping = isInTime(type)
      ? await chooseMethod(prepared, monitor).finally(() => scope.pool.stop())
      : undefined;
    const spectral = stepping ? undefined : (await spectra()).readSpectral(prepared);
    const width = spectral ? widthOf(spectral.form) : 1;
    const assembler = spectral?.assembler?.() ?? prepared.assembler;
    const needs = { isSolvedOnce: type === "static" && laws.isLinear && !schedule.evolves };
    const { sizes, memory } = await monitor.during("ordering", () =>
      estimateSolver(scope, assembler.graph(scope, width), needs, monitor),
    );
    return {
      cells: grid.cellCount,
      unknowns: unknowns.nodalCount,
      equations: sizes.equations,
      factorEntries: sizes.factorEntries,
      factorOperations: sizes.operations,
      memory: laws.inCells.reduce((bytes, own) => bytes + own.condensationBytes, scope.bytes + memory),
      ...(stepping?.criticalStep !== undefined && { criticalStep: stepping.criticalStep }),
      warnings: [
        ...modelWarnings(laws),
        ...warnings,
        ...(stepping?.warnings ?? []),
        ...(type === "dispersion" ? [] : coarseMeshWarnings(assembler.conditions, false)),
      ],
    };
  });
}
