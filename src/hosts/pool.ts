// Starts workers, and keeps one warm between solves. One that is idle does not keep Node or Deno alive.
import { SolveError } from "../base/errors.js";
import { availableCores } from "../kernel/thread-pool.js";
import type { FromWorker, ToWorker } from "./messages.js";

export interface Solver {
  /** As the caller gave it, if at all. */
  url?: string;
  post(message: ToWorker): void;
  /** Whether it keeps the process alive. */
  hold(isHeld: boolean): void;
  end(): void;
  onMessage?: (message: FromWorker) => void;
  onFailure?: (error: SolveError) => void;
}

/** A worker keeps the memory of its last solve, for the next one of that problem. */
const IDLE_MILLISECONDS = 60_000;

function failure(cause: unknown): SolveError {
  const detail = (cause as { message?: string } | undefined)?.message;
  const advice = "if a bundler has lost its file, serve 'mindlin/solver.js' and give its address as 'workerUrl'";
  return new SolveError("internal", `the worker failed${detail ? ` (${detail})` : ""}; ${advice}`, [], { cause });
}

function startInPage(url?: string): Solver {
  if (typeof Worker !== "function") {
    throw new SolveError("internal", "there are no workers here; use Node 20.16 or later, or solve from 'mindlin'");
  }
  // Bundlers look for this very expression.
  const worker = url
    ? new Worker(url, { type: "module" })
    : new Worker(new URL("./solver.js", import.meta.url), { type: "module" });
  const solver: Solver = { post: (message) => worker.postMessage(message), hold() {}, end: () => worker.terminate() };
  worker.addEventListener("message", ({ data }) => solver.onMessage?.(data));
  worker.addEventListener("error", (event) => (event.preventDefault(), solver.onFailure?.(failure(event))));
  return solver;
}

/** Deno has both kinds of worker, and only this kind can let the process end. */
function startThread(threads: typeof import("node:worker_threads"), url?: string): Solver {
  // Kept from bundlers, which would copy the file a second time.
  const file = url ?? new URL(["solver", "js"].join("."), import.meta.url).href;
  const worker = new threads.Worker(file.startsWith("file:") ? new URL(file) : file, { execArgv: [] });
  const solver: Solver = {
    post: (message) => worker.postMessage(message),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    end: () => void worker.terminate(),
  };
  worker.on("message", (message) => solver.onMessage?.(message));
  worker.on("error", (error) => solver.onFailure?.(failure(error)));
  worker.on("exit", () => solver.onFailure?.(failure({ message: "it ended" })));
  return solver;
}

function start(url?: string): Solver {
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  try {
    return Object.assign(threads ? startThread(threads, url) : startInPage(url), { url });
  } catch (error) {
    throw error instanceof SolveError ? error : failure(error);
  }
}

const idle = new Map<Solver, ReturnType<typeof setTimeout>>();

function retire(solver: Solver): void {
  clearTimeout(idle.get(solver));
  idle.delete(solver);
  solver.end();
}

/** The one that worked last is the likeliest to have the problem prepared. */
export function takeSolver(url?: string): Solver {
  const solver = [...idle.keys()].findLast((candidate) => candidate.url === url) ?? start(url);
  clearTimeout(idle.get(solver));
  idle.delete(solver);
  solver.hold(true);
  return solver;
}

/** For a worker that has ended its job in good order. */
export function keepWarm(solver: Solver): void {
  solver.onMessage = undefined;
  solver.onFailure = () => retire(solver);
  solver.hold(false);
  const timer = setTimeout(retire, IDLE_MILLISECONDS, solver);
  if (typeof timer === "object") timer.unref();
  else (globalThis as { Deno?: { unrefTimer(id: number): void } }).Deno?.unrefTimer(timer);
  idle.set(solver, timer);
}

let busy = 0;
const waiting = new Set<() => void>();

/** Runs `action` once fewer solves are running than there are cores, or at once when the signal aborts. */
export async function inTurn<T>(signal: AbortSignal | undefined, action: () => Promise<T>): Promise<T> {
  const most = Math.max(2, availableCores());
  if (busy < most || signal?.aborted) busy++;
  else {
    await new Promise<void>((resume) => {
      const enter = (): void => {
        waiting.delete(enter);
        signal?.removeEventListener("abort", enter);
        busy++;
        resume();
      };
      waiting.add(enter);
      signal?.addEventListener("abort", enter);
    });
  }
  try {
    return await action();
  } finally {
    if (--busy < most) waiting.values().next().value?.();
  }
}
