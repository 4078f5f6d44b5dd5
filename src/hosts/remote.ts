// The caller's side of one job in a worker.
import { MindlinError, SolveError } from "../base/errors.js";
import { findFile } from "../formats/files.js";
import type { FileContent } from "../formats/text.js";
import type { Result } from "../result/result.js";
import type { SolveOptions } from "../run/solve.js";
import type { FromWorker, Job } from "./messages.js";
import { packError, ResultChannel, unpackError } from "./outcomes.js";
import { keepWarm, type Solver } from "./pool.js";

/** A worker that is told to cancel has this long to send the steps that converged. Then it is ended. */
const GRACE_MILLISECONDS = 250;

export const cancellation = (signal: AbortSignal): SolveError =>
  new SolveError("cancelled", "the solve was cancelled", [], { cause: signal.reason });

export class Remote {
  private readonly channel = new ResultChannel();
  private lastStep?: Result;
  /** What a callback of the caller threw. The solve rejects with that very value. */
  private thrown?: { error: unknown };
  private deadline?: ReturnType<typeof setTimeout>;
  private outcome?: { resolve(result: Result): void; reject(error: unknown): void };

  constructor(
    private readonly solver: Solver,
    private readonly options: SolveOptions,
  ) {}

  run(job: Job): Promise<Result> {
    const { solver, options } = this;
    return new Promise((resolve, reject) => {
      this.outcome = { resolve, reject };
      solver.onMessage = (message) => this.receive(message);
      solver.onFailure = (error) => this.abandon(error);
      options.signal?.addEventListener("abort", this.cancel);
      solver.post({ kind: "job", job });
    });
  }

  private readonly cancel = (): void => {
    this.solver.post({ kind: "cancel" });
    const giveUp = (): void => this.abandon(this.thrown ? this.thrown.error : cancellation(this.options.signal!));
    this.deadline ??= setTimeout(giveUp, GRACE_MILLISECONDS);
  };

  private receive(message: FromWorker): void {
    const { files, onStep, onProgress } = this.options;
    if (message.kind === "end") this.end(message);
    else if (message.kind === "file") void this.reply(() => findFile(files, message.name));
    else if (message.kind === "step") {
      const step = (this.lastStep = this.channel.unpack(message.result));
      void this.reply(async () => void (this.deadline ?? (await onStep!(step))));
    } else if (this.deadline === undefined) {
      try {
        onProgress!(message.progress);
      } catch (error) {
        this.thrown = { error };
        this.cancel();
      }
    }
  }

  private async reply(action: () => Promise<FileContent | undefined>): Promise<void> {
    try {
      const content = await action();
      if (this.outcome) this.solver.post({ kind: "reply", content });
    } catch (error) {
      // The solve gives a typed error its place, as it would on this thread.
      if (!(error instanceof MindlinError)) this.thrown = { error };
      if (this.outcome) this.solver.post({ kind: "reply", fault: packError(error) });
    }
  }

  private end({ result: packed, fault }: FromWorker & { kind: "end" }): void {
    const { signal } = this.options;
    const result = packed && this.channel.unpack(packed);
    const { resolve, reject } = this.close();
    keepWarm(this.solver);
    if (this.thrown) return reject(this.thrown.error);
    if (!fault && !signal?.aborted) return resolve(result!);
    const cause = fault?.code === "cancelled" ? { cause: signal?.reason } : undefined;
    reject(Object.assign(fault ? unpackError(fault, cause) : cancellation(signal!), result && { result }));
  }

  private abandon(error: unknown): void {
    const { reject } = this.close();
    this.solver.end();
    if (error instanceof MindlinError && this.lastStep) error.result = this.lastStep;
    reject(error);
  }

  private close(): NonNullable<Remote["outcome"]> {
    const outcome = this.outcome!;
    this.outcome = this.solver.onMessage = this.solver.onFailure = undefined;
    clearTimeout(this.deadline);
    this.options.signal?.removeEventListener("abort", this.cancel);
    return outcome;
  }
}
