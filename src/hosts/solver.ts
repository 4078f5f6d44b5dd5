// The entry point of the worker that `mindlin/worker` starts, in a page, Node or Deno.
import { MindlinError } from "../base/errors.js";
import type { FileContent } from "../formats/text.js";
import { solve } from "../run/solve.js";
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

async function run({ problem, options, theories, wantsProgress, wantsSteps }: Job): Promise<void> {
  const channel = new ResultChannel();
  controller = new AbortController();
  try {
    const result = await solve(problem, {
      ...options,
      tracer: theories && unpackTheories(theories),
      signal: controller.signal,
      files: (name) => ask({ kind: "file", name }),
      onProgress: wantsProgress ? (progress) => post({ kind: "progress", progress }) : undefined,
      onStep: wantsSteps ? async (step) => void (await ask({ kind: "step", result: channel.pack(step) })) : undefined,
    });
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
