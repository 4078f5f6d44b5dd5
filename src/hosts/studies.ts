// Sweeps and fits on the pool of workers.
import { MindlinError } from "../base/errors.js";
import { digestOf } from "../formats/digest.js";
import type { FileContent } from "../formats/text.js";
import { availableCores } from "../kernel/thread-pool.js";
import { withLine } from "../problem/input/parse.js";
import { type Problem, problemSchema } from "../problem/schema/problem.js";
import { type ProblemOptions, readParameters } from "../run/define.js";
import { reporting } from "../run/solve.js";
import { type Fit, type FitPlan, runFit } from "../study/fit.js";
import { digestOfFiles, gatherFiles } from "../study/inputs.js";
import { type Point, requireCount } from "../study/points.js";
import type { History, StudyRunner } from "../study/runner.js";
import type { Sweep } from "../study/sweep-result.js";
import { runSweep, type SweepPlan } from "../study/sweep.js";
import { validate } from "../theory/schema.js";
import type { Job } from "./messages.js";
import { type PackedError, packError, unpackError } from "./outcomes.js";
import { inTurn, takeSolver } from "./pool.js";
import { cancellation, Remote } from "./remote.js";
import { packTheories } from "./tracing.js";

export interface PoolOptions {
  /** The most points to solve at once; one for each core unless given. */
  workers?: number;
  /** Where `mindlin/solver.js` is served, for bundlers that lose it. */
  workerUrl?: string | URL;
}

type Settings = Pick<ProblemOptions, "files" | "parameters" | "theories" | "refine" | "threads"> & PoolOptions;

/** All that a solve needs, as plain data. */
export interface JobRequest {
  job: Job;
  files: Record<string, FileContent>;
  wantsCurves: boolean;
}

export type Answer = Omit<History, "error"> | { fault: PackedError };

/** Where jobs run: on the pool of workers, or on a queue. */
export interface JobExecutor {
  /** How many to have under way, if each holds files of so many bytes. */
  widthFor(bytes: number): number;
  runJob(request: JobRequest, signal: AbortSignal): Promise<Answer>;
}

/** Rejects only when it is cancelled, or if no worker can start. */
export function runJob({ job, files, wantsCurves }: JobRequest, signal: AbortSignal, url?: string): Promise<Answer> {
  return inTurn(signal, async () => {
    if (signal.aborted) throw cancellation(signal);
    const remote = new Remote(takeSolver(url), { files, signal });
    try {
      const result = await remote.run(job);
      const { outputs, warnings } = result;
      return { outputs, warnings, ...(wantsCurves && { times: result.times, curves: result.curves }) };
    } catch (error) {
      if (signal.aborted) throw cancellation(signal);
      return { fault: packError(error) };
    }
  });
}

const poolOf = ({ workerUrl }: PoolOptions): JobExecutor => ({
  widthFor: availableCores,
  runJob: (request, signal) => runJob(request, signal, workerUrl?.toString()),
});

async function runnerOf(
  given: Problem,
  settings: Settings,
  executor: JobExecutor,
  wantsCurves: boolean,
): Promise<[StudyRunner, Point]> {
  const { theories, refine, threads = 1, workers } = settings;
  const problem = validate(problemSchema, given);
  const held = { ...settings.parameters };
  const files = await gatherFiles(problem, settings.files);
  const { values: parameters } = await readParameters(problem, { files, parameters: held });
  const optionsAt = (point: Point): Job["options"] => ({ parameters: { ...held, ...point }, refine, threads });
  const traced = async (point: Point): Promise<Pick<Job, "theories"> | { fault: PackedError }> => {
    try {
      return theories?.length
        ? { theories: await packTheories(problem, { ...optionsAt(point), files, theories }) }
        : {};
    } catch (error) {
      if (error instanceof MindlinError) return { fault: packError(error) };
      throw error;
    }
  };
  const digests = {
    problem: digestOf({ ...problem, description: undefined, held, refine: refine || undefined }),
    files: digestOfFiles(files),
  };
  const bytes = Object.values(files).reduce((sum, { length }) => sum + length, 0);
  const runner: StudyRunner = {
    parameters: Object.keys(parameters),
    held: Object.keys(held),
    width: workers === undefined ? executor.widthFor(bytes) : requireCount(workers, "workers"),
    // A theory is known by what it traces to, which takes in whatever its code imports or closes over.
    fingerprint: async (point) => ({ ...digests, theories: digestOf(await traced(point)) }),
    async solve(point, signal) {
      if (signal.aborted) throw cancellation(signal);
      const packed = await traced(point);
      const job = { problem, options: optionsAt(point), ...packed, wantsProgress: false, wantsSteps: false };
      const answer = "fault" in packed ? packed : await executor.runJob({ job, files, wantsCurves }, signal);
      if (!("fault" in answer)) return answer;
      const { code, message } = withLine(unpackError(answer.fault), given);
      return { outputs: {}, warnings: [], error: { code, message } };
    },
  };
  return [runner, parameters];
}

export function sweep(problem: Problem, options: Settings & SweepPlan, executor = poolOf(options)): Promise<Sweep> {
  return reporting(problem, {}, async () => {
    const [runner] = await runnerOf(problem, options, executor, options.curves ?? false);
    return runSweep(runner, options);
  });
}

export function fit(problem: Problem, options: Settings & FitPlan): Promise<Fit> {
  return reporting(problem, {}, async () => {
    const [runner, given] = await runnerOf(problem, options, poolOf(options), true);
    return runFit(runner, options, given, Object.keys(problem.outputs ?? {}));
  });
}
