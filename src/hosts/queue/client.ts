// The sweep's side of the queue. It asks for the state of its jobs rather than listen for events, so none can be missed.
import { createHash } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import type { Problem } from "../../problem/schema/problem.js";
import type { Sweep } from "../../study/sweep-result.js";
import { cancellation } from "../remote.js";
import { type Answer, type JobRequest, type JobExecutor, sweep } from "../studies.js";
import { connect, type Connection } from "./connection.js";
import { decode, encode, type JobData, ownRelease, QUEUE_NAME } from "./wire.js";

export interface QueueOptions {
  /** `redis://host:6379`, or `rediss://` for TLS, with a user, a password and a database if need be. */
  queue: string;
  /** Called once, if points wait and no worker takes any. */
  onWaiting?: () => void;
}

/** Milliseconds between looks at the queue, and until a lack of workers is told of. */
const POLL = 100;
const PATIENCE = 5000;
/** What one sweep has on the queue at a time. */
const MOST_JOBS = 1000;
const MOST_BYTES = 256 * 1024 * 1024;
/** Answers wait this long for a sweep that was killed. */
const KEPT = { age: 24 * 3600 };

interface Pending {
  data: JobData;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

class Client implements JobExecutor {
  private readonly queue: import("bullmq").Queue<JobData, string>;
  private readonly pending = new Map<string, Pending>();
  private readonly release = ownRelease();
  private readonly abandoned: string[] = [];
  private readonly polling: Promise<void>;
  private failure?: { error: unknown };
  private isClosed = false;
  private lastWork = performance.now();

  constructor(
    private readonly connection: Connection,
    private onWaiting?: () => void,
  ) {
    this.queue = new connection.bullmq.Queue(QUEUE_NAME, { connection: connection.redis });
    // The connection tells of what matters.
    this.queue.on("error", () => undefined);
    this.polling = this.poll().catch((error: unknown) => {
      this.failure = { error };
      this.pending.forEach(({ reject }) => reject(error));
    });
  }

  widthFor(bytes: number): number {
    return Math.max(2, Math.min(MOST_JOBS, Math.floor(MOST_BYTES / bytes)));
  }

  /** A job is named by its content, so a sweep that resumes finds those that it had sent. */
  runJob(request: JobRequest, signal: AbortSignal): Promise<Answer> {
    const data = { release: this.release, order: encode(request) };
    const id = `job-${createHash("sha256").update(data.release).update(data.order).digest("hex").slice(0, 32)}`;
    let abort: () => void;
    return new Promise<Answer>((resolve, reject) => {
      abort = () => (this.abandoned.push(id), reject(cancellation(signal)));
      if (this.failure) return reject(this.failure.error);
      if (signal.aborted) return abort();
      signal.addEventListener("abort", abort);
      this.pending.set(id, { data, resolve, reject });
    }).finally(() => (this.pending.delete(id), signal.removeEventListener("abort", abort)));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.polling;
    // Jobs that a worker has begun stay, and their answers are kept.
    if (!this.failure) await this.connection.guard(this.remove(this.abandoned)).catch(() => undefined);
    this.connection.close();
  }

  private async remove(ids: readonly string[]): Promise<void> {
    await Promise.all(ids.map((id) => this.queue.remove(id)));
    if (ids.length > 0) await this.connection.dropEvents();
  }

  private async poll(): Promise<void> {
    for (; !this.isClosed; await pause(POLL)) if (this.pending.size > 0) await this.connection.guard(this.look());
  }

  /** Sends the jobs that the queue lacks, which also makes good what a restart of Redis has lost, and collects answers. */
  private async look(): Promise<void> {
    const { queue, pending } = this;
    const open = new Set(await queue.getRanges(["waiting", "active"], 0, -1));
    const ended = new Set(await queue.getRanges(["completed", "failed"], 0, -1));
    for (const [jobId, { data, resolve }] of [...pending]) {
      if (open.has(jobId) || !pending.has(jobId)) continue;
      if (!ended.has(jobId)) await queue.add("point", data, { jobId, removeOnComplete: KEPT, removeOnFail: KEPT });
      else {
        const job = await queue.getJob(jobId);
        if (!job?.finishedOn) continue;
        const reason = `the workers gave this point up: ${job.failedReason}`;
        resolve(
          job.returnvalue
            ? decode(job.returnvalue)
            : { fault: { name: "SolveError", code: "internal", reason, path: [] } },
        );
        await this.remove([jobId]);
        this.lastWork = performance.now();
      }
    }
    if (this.onWaiting && performance.now() - this.lastWork > PATIENCE) {
      this.lastWork = performance.now();
      if ((await queue.getActiveCount()) > 0) return;
      this.onWaiting();
      this.onWaiting = undefined;
    }
  }
}

export async function sweepOnQueue(
  problem: Problem,
  options: Parameters<typeof sweep>[1] & QueueOptions,
): Promise<Sweep> {
  const client = new Client(await connect(options.queue), options.onWaiting);
  try {
    return await sweep(problem, options, client);
  } finally {
    await client.close();
  }
}
