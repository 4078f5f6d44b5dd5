// The worker's side of the queue. Solves run on the pool's threads, so that this one is free to renew their leases.
import { availableCores } from "../../kernel/thread-pool.js";
import { requireCount } from "../../study/points.js";
import { runJob, type JobRequest } from "../studies.js";
import { connect } from "./connection.js";
import { decode, encode, type JobData, ownRelease, QUEUE_NAME } from "./wire.js";

export interface ServeOptions {
  /** As for `sweep`. */
  queue: string;
  /** The most points to solve at once; one for each core unless given. */
  workers?: number;
  /** Whole seconds after which the points of a worker that has died go to another; 30 unless given. */
  lease?: number;
  /** Ends the service, and hands the points under way back to the queue. */
  signal?: AbortSignal;
  onReady?: () => void;
  /** Called as a point is begun. */
  onPoint?: (parameters: Readonly<Record<string, number | string>>) => void;
}

/** A point that has outlived so many workers may be what kills them, and fails with the next. */
const MOST_DEATHS = 2;

/** Solves the points on a queue until the signal aborts. Rejects if the queue cannot be reached, or is lost. */
export async function serveQueue(options: ServeOptions): Promise<void> {
  const { signal, workers = availableCores(), lease = 30 } = options;
  const concurrency = requireCount(workers, "workers");
  const lockDuration = 1000 * requireCount(lease, "lease");
  const release = ownRelease();
  const connection = await connect(options.queue);
  const { Worker, WaitingError } = connection.bullmq;
  const running = new Set<AbortController>();
  const solve = async (job: import("bullmq").Job<JobData, string>, token?: string): Promise<string> => {
    if (job.data.release !== release)
      throw new Error(`the sweep runs mindlin ${job.data.release} and a worker ${release}; install the same on all`);
    const request = decode<JobRequest>(job.data.order);
    const controller = new AbortController();
    if (signal?.aborted) controller.abort();
    running.add(controller);
    try {
      options.onPoint?.(request.job.options.parameters ?? {});
      return encode(await runJob(request, controller.signal));
    } catch (error) {
      if (!controller.signal.aborted) throw error;
      await job.moveToWait(token);
      throw new WaitingError();
    } finally {
      running.delete(controller);
    }
  };
  const settings = { concurrency, lockDuration, stalledInterval: lockDuration, maxStalledCount: MOST_DEATHS };
  const worker = new Worker<JobData, string>(QUEUE_NAME, solve, { ...settings, connection: connection.redis });
  // The connection tells of what matters.
  worker.on("error", () => undefined);
  // The sweep may be gone, and then its jobs expire without it.
  worker.on("completed", () => void connection.dropEvents().catch(() => undefined));
  const stop = (): void => running.forEach((controller) => controller.abort());
  try {
    await connection.guard(worker.waitUntilReady());
    options.onReady?.();
    const aborted = new Promise((end) => signal?.addEventListener("abort", end, { once: true }));
    if (!signal?.aborted) await connection.guard(aborted);
    const closed = worker.close();
    stop();
    await connection.guard(closed);
  } finally {
    stop();
    worker.close(true).catch(() => undefined);
    connection.close();
  }
}
