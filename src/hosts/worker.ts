// The entry point `mindlin/worker`: `solve` on another thread, and studies on many.
import { InputError } from "../base/errors.js";
import { onDemand } from "../base/on-demand.js";
import type { Files } from "../formats/files.js";
import { type Problem, problemSchema } from "../problem/schema/problem.js";
import type { Result } from "../result/result.js";
import type { OptionsFor, OutputsOf, ResultOf } from "../run/inferred.js";
import { reporting } from "../run/solve.js";
import type { Fit, FitPlan } from "../study/fit.js";
import type { Sweep } from "../study/sweep-result.js";
import type { SweepPlan, SweepRow } from "../study/sweep.js";
import type { Theory } from "../theory/define.js";
import { validate } from "../theory/schema.js";
import type { Job } from "./messages.js";
import { inTurn, takeSolver } from "./pool.js";
import { cancellation, Remote } from "./remote.js";
import type { PoolOptions } from "./studies.js";
import { packTheories } from "./tracing.js";
import type * as typed from "../run/api.js";

export type { SeedStatistics } from "../study/sweep-result.js";
export type { SweepRow } from "../study/sweep.js";
export type { FitTrial } from "../study/trials.js";
export type { Fit, Sweep };

export interface WorkerOptions<Own extends Theory = never> extends typed.SolveOptions<Own> {
  /** Where `mindlin/solver.js` is served, for bundlers that lose it. */
  workerUrl?: string | URL;
}

/** Takes a copy, so that the caller may change the problem while the job waits. */
function copied<T>(data: T): T {
  try {
    return structuredClone(data);
  } catch (cause) {
    const reason = "a problem and its options travel to the worker, so they must be plain data";
    throw new InputError("invalid-value", reason, [], { cause });
  }
}

async function jobOf(problem: Problem, options: WorkerOptions<Theory>): Promise<Job> {
  const { onProgress, onStep, theories } = options;
  const local = ["files", "theories", "signal", "onProgress", "onStep", "workerUrl"];
  const plain = Object.entries(options).filter(([key]) => !local.includes(key));
  // Reactive frameworks wrap objects in proxies, which cannot be posted, and of which these are plain copies.
  const data = copied({
    problem: validate(problemSchema, problem),
    options: { ...Object.fromEntries(plain), parameters: { ...options.parameters } },
  });
  return {
    ...data,
    theories: theories && theories.length !== 0 ? await packTheories(data.problem, options) : undefined,
    wantsProgress: onProgress !== undefined,
    wantsSteps: onStep !== undefined,
  };
}

/** Both threads read the tables that a user's theory may call. */
function askedOnce(files: Files | undefined): Files | undefined {
  if (typeof files !== "function") return files;
  const answers = new Map<string, ReturnType<typeof files>>();
  return (name) => (answers.has(name) ? answers : answers.set(name, files(name))).get(name);
}

function unlessAborted<T>(signal: AbortSignal | undefined, promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(cancellation(signal!));
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    void promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** Solves a problem in a worker. Results, errors and options are those of `solve` from `mindlin`. */
export const solve = solveApart as <Own extends Theory = never, const P = unknown>(
  problem: typed.GivenProblem<Own, P>,
  options?: OptionsFor<P, WorkerOptions<Own>>,
) => Promise<ResultOf<P>>;

function solveApart(problem: Problem, options: WorkerOptions<Theory> = {}): Promise<Result> {
  const { signal, workerUrl } = options;
  return reporting(problem, {}, async () => {
    const jobOptions = { ...options, files: askedOnce(options.files) };
    const job = await unlessAborted(signal, jobOf(problem, jobOptions));
    return inTurn(signal, async () => {
      if (signal?.aborted) throw cancellation(signal);
      return new Remote(takeSolver(workerUrl?.toString()), jobOptions).run(job);
    });
  });
}

type StudyOptions<Own extends Theory> = PoolOptions &
  Pick<typed.SolveOptions<Own>, "files" | "parameters" | "theories" | "refine" | "threads">;

export type SweepOptions<Own extends Theory = never> = StudyOptions<Own> & SweepPlan;
export type FitOptions<Own extends Theory = never> = StudyOptions<Own> & FitPlan;

/** A sweep whose rows have the outputs of `P`, unless they have an `error`. */
export type SweepOf<P> = { readonly rows: (SweepRow & { outputs: OutputsOf<P> })[] } & Sweep;

const studies = onDemand(() => import("./studies.js"));

/** Solves a problem at many points, side by side. A point that fails has a row with its error. */
export const sweep = (async (problem: Problem, options: SweepOptions<Theory>) =>
  (await studies()).sweep(problem, { ...options })) as <Own extends Theory = never, const P = unknown>(
  problem: typed.GivenProblem<Own, P>,
  options: OptionsFor<P, SweepOptions<Own>>,
) => Promise<SweepOf<P>>;

/** Finds the values of some parameters for which the outputs come closest to measurements. */
export const fit = (async (problem: Problem, options: FitOptions<Theory>) =>
  (await studies()).fit(problem, { ...options })) as <Own extends Theory = never, const P = unknown>(
  problem: typed.GivenProblem<Own, P>,
  options: OptionsFor<P, FitOptions<Own>>,
) => Promise<Fit>;
