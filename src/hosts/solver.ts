// The entry point of the worker that `mindlin/worker` starts, in a page, Node or Deno.
import { haveSameContent } from "../base/content.js";
import { MindlinError } from "../base/errors.js";
import type { FileContent } from "../formats/text.js";
import type { Tracer } from "../problem/materials/tracer.js";
import { RepeatedSolver } from "../run/prepared.js";
import type { SolveOptions } from "../run/solve.js";
import type { FromWorker, Job, ToWorker } from "./messages.js";
import { packError, ResultChannel, unpackError } from "./outcomes.js";
import { unpackTheories } from "./tracing.js";

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;
const post = (message: FromWorker): void => (port ? port.postMessage(message) : postMessage(message));

let controller = new AbortController();
let onReply: ((reply: ToWorker & { kind: "reply" }) => void) | undefined;

function ask(message: FromWorker): Promise<FileContent | undefined> {
  return new Promise((resolve, reject) => {
    onReply = ({ content, fault }) => (fault ? reject(unpackError(fault)) : resolve(content));
    post(message);
  });
}

let lastProblem: { fixed: unknown; solver: RepeatedSolver } | undefined;
let lastTheories: { packed: Job["theories"]; tracer: Tracer } | undefined;

/** Jobs that differ in the values of parameters alone, in the problem or in its options, are one prepared problem. */
function solverFor({ problem, options }: Job): RepeatedSolver {
  const names = Object.keys(problem?.parameters ?? {});
  const fixed = [
    { ...problem, parameters: names },
    { ...options, parameters: undefined },
  ];
  if (!lastProblem || !haveSameContent(fixed, lastProblem.fixed)) lastProblem = { fixed, solver: new RepeatedSolver() };
  return lastProblem.solver;
}

/** Materials are kept for as long as their tracer is the same object. */
function tracerFor({ theories: packed }: Job): Tracer | undefined {
  if (!haveSameContent(packed, lastTheories?.packed))
    lastTheories = packed && { packed, tracer: unpackTheories(packed) };
  return lastTheories?.tracer;
}

async function run(job: Job): Promise<void> {
  const { problem, wantsProgress, wantsSteps } = job;
  const channel = new ResultChannel();
  controller = new AbortController();
  try {
    const options: SolveOptions = {
      ...job.options,
      tracer: tracerFor(job),
      signal: controller.signal,
      files: (name) => ask({ kind: "file", name }),
      onProgress: wantsProgress ? (progress) => post({ kind: "progress", progress }) : undefined,
      onStep: wantsSteps ? async (step) => void (await ask({ kind: "step", result: channel.pack(step) })) : undefined,
    };
    const result = await solverFor(job).solve(problem, options);
    post({ kind: "end", result: channel.pack(result) });
  } catch (error) {
    const result = error instanceof MindlinError ? error.result : undefined;
    post({ kind: "end", fault: packError(error), result: result && channel.pack(result) });
  }
}

function receive(message: ToWorker): void {
  if (message.kind === "job") void run(message.job);
  else if (message.kind === "reply") onReply?.(message);
  else controller.abort();
}

if (port) port.on("message", receive);
else addEventListener("message", (event) => receive(event.data));
