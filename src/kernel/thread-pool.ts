// Threads that share a kernel's memory. They are a bonus: where the host has none, or one fails to start, nothing changes
// but the time.
import { awaitHost, isLimited } from "../base/budget.js";
import type { Instance } from "./module.js";
import {
  ANSWERED,
  CONTROL_LENGTH,
  COUNT,
  DONE,
  FAILED,
  type ThreadData,
  JOB,
  KIND,
  LEFT,
  PAGES,
  pagesOf,
  takePieces,
} from "./pieces.js";

/** More would wait for memory, and for the work that is not shared. */
const MOST_THREADS = 8;

/** Milliseconds after their start from which the work waits for threads, and after which it gives them up. */
const GRACE = 50;
const PATIENCE = 10_000;

/** In units of a budget: the least work that threads share, and what pays for starting them, each time and in all. */
const SHARED_WORK = 3e5;
const STARTING_WORK = { each: 2e6, all: 1e8 };

const builtIn = typeof process === "object" ? process.getBuiltinModule : undefined;

export const availableCores = (): number =>
  globalThis.navigator?.hardwareConcurrency ?? builtIn?.("node:os").availableParallelism() ?? 1;

/** How many threads a solve may use here, up to a limit. */
export function availableThreads(limit = Infinity): number {
  const canShare = typeof SharedArrayBuffer === "function" && (typeof Worker === "function" || builtIn);
  return canShare && !isLimited() ? Math.min(limit, availableCores(), MOST_THREADS) : 1;
}

/** Starts a thread, and returns the function that ends it. */
function startThread(data: ThreadData): () => void {
  // The name is kept from bundlers, which would otherwise fail where they cannot follow it.
  const url = new URL(["thread", "js"].join("."), import.meta.url);
  const giveUp = (): void => void Atomics.add(data.control, ANSWERED, 1);
  if (typeof Worker === "function") {
    const worker = new Worker(url, { type: "module" });
    worker.addEventListener("error", (event) => (event.preventDefault(), giveUp()));
    worker.postMessage(data);
    return () => worker.terminate();
  }
  const worker = new (builtIn!("node:worker_threads").Worker)(url, { workerData: data, execArgv: [] });
  worker.on("error", giveUp).unref();
  return () => void worker.terminate();
}

/** The threads of one kernel. They start for enough work, or with the first job that is shared, and sleep between jobs. */
export class ThreadPool {
  /** Pieces that other threads have run. */
  helped = 0;
  private control?: Int32Array;
  private started = 0;
  private readonly endings: (() => void)[] = [];

  /** `size` counts this thread too. */
  constructor(
    private readonly instance: Instance,
    readonly size: number,
  ) {
    instance.share = (kind, job, count) => this.share(kind, job, count);
  }

  /** Starts the threads if they pay for some work, done so many times. Whoever owns the pool must then stop it. */
  startFor(work: number, times: number): void {
    if (this.size > 1 && work >= STARTING_WORK.each && times * work >= STARTING_WORK.all) this.control ??= this.start();
  }

  /** How many threads should share some work. It starts none. */
  threadsFor(work: number): number {
    return this.control && work >= SHARED_WORK ? this.size : 1;
  }

  /** Waits for threads that are late. In a page they start only as the event loop turns, which work would prevent. */
  async awaitStart(): Promise<void> {
    while (this.isLate) await awaitHost(() => new Promise((resolve) => setTimeout(resolve)));
  }

  private get isLate(): boolean {
    if (!this.control || Atomics.load(this.control, ANSWERED) >= this.endings.length) return false;
    const waited = performance.now() - this.started;
    return waited > GRACE && waited < PATIENCE;
  }

  stop(): void {
    if (!this.control) return;
    Atomics.store(this.control, LEFT, -1);
    Atomics.notify(this.control, LEFT);
    for (const end of this.endings.splice(0)) end();
    this.control = undefined;
  }

  private start(): Int32Array {
    const { module, memory } = this.instance;
    const control = new Int32Array(new SharedArrayBuffer(4 * CONTROL_LENGTH));
    this.started = performance.now();
    try {
      for (let thread = 1; thread < this.size; thread++)
        this.endings.push(startThread({ module, memory, control, thread }));
    } catch {
      // The host forbids threads.
    }
    return control;
  }

  private share(kind: number, job: number, count: number): void {
    const { functions, memory } = this.instance;
    const control = (this.control ??= this.start());
    control[KIND] = kind;
    control[JOB] = job;
    control[COUNT] = count;
    control[DONE] = 0;
    control[PAGES] = pagesOf(memory);
    Atomics.store(control, LEFT, count);
    Atomics.notify(control, LEFT);
    this.helped += count;
    takePieces(control, (_kind, _job, piece) => (this.helped--, functions.runPiece(kind, job, 0, piece)));
    // A page's main thread may not sleep, and the wait is no longer than one piece.
    while (Atomics.load(control, DONE) < count);
    if (Atomics.load(control, FAILED)) throw new WebAssembly.RuntimeError("a piece of shared work failed");
  }
}
