// The path from a problem to its result: mesh, model, analysis, outputs.
import { awaitHost, type Limits, withLimits } from "../base/budget.js";
import { MindlinError, SolveError } from "../base/errors.js";
import { Monitor, type MonitorOptions } from "../base/monitor.js";
import { onDemand } from "../base/on-demand.js";
import { withLine } from "../problem/input/parse.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result } from "../result/result.js";
import type { SolveCache } from "./cache.js";
import type { ProblemOptions } from "./define.js";
import { prepare, runAnalysis } from "./prepare.js";
import type { ProblemSize } from "./size.js";
import { unpaired } from "./unpaired.js";

export interface SolveOptions extends ProblemOptions, MonitorOptions {
  /** Called with each recorded step, the last included, or with each shape of a spectrum. The run waits for a promise. */
  onStep?: (step: Result) => void | Promise<void>;
  /** What `checkpoint()` of an earlier result of this problem returned. */
  resume?: Uint8Array;
  /** Past one of these, the solve rejects with the code `too-large`. */
  limits?: Limits;
}

const boundaries = onDemand(() => import("./boundary-elements/run.js"));

const isOnBoundary = (problem?: Problem): boolean => problem?.method?.type === "boundary-elements";

/** Gives errors their line, and a type to any fault of the kernel. */
export async function reporting<T>(problem: Problem, { limits }: SolveOptions, action: () => Promise<T>): Promise<T> {
  try {
    return await withLimits(limits, action);
  } catch (error) {
    if (error instanceof MindlinError) throw withLine(error, problem);
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new SolveError("internal", "the kernel failed; please report this, with the problem", [], { cause: error });
  }
}

/** Solves a problem. Rejects with an `InputError` or a `SolveError`, whose `result` holds the steps that converged. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  return reporting(problem, options, () => solveWith(problem, options));
}

/** The same within `reporting`, and with what earlier solves have left in a cache. */
export async function solveWith(problem: Problem, options: SolveOptions, cache?: SolveCache): Promise<Result> {
  const monitor = cache?.monitor.restart(options) ?? new Monitor(options);
  if (isOnBoundary(problem)) return (await boundaries()).solveOnBoundary(problem, options, monitor);
  const { onStep, resume } = options;
  const handOver = onStep && ((step: Result): Promise<void> => awaitHost(() => onStep(step)));
  const run = async (settings: SolveOptions): Promise<Result> =>
    runAnalysis(await prepare(problem, settings, monitor, cache), monitor, { onStep: handOver, resume });
  return run(options).catch((error: unknown) => {
    const isRefused = error instanceof MindlinError && error.code === "invalid-checkpoint";
    if (isRefused && unpaired(problem.mesh)) return run({ ...options, isUnpaired: true });
    throw error;
  });
}

/** Checks a problem and finds its size, without solving it. */
export function check(problem: Problem, options: SolveOptions = {}): Promise<ProblemSize> {
  return reporting(problem, options, async () => {
    const monitor = new Monitor(options);
    if (isOnBoundary(problem)) return (await boundaries()).checkOnBoundary(problem, options, monitor);
    const prepared = await prepare(problem, options, monitor);
    const { analysis } = prepared;
    return (await analysis.load()).size(analysis.input, prepared, monitor);
  });
}
