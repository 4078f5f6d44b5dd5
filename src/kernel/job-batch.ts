// Computations that go on side by side, each driven from here. Their long calls of the kernel meet, and threads share those.
import type { Block } from "./block.js";
import type { JobKind } from "./generated/bindings.js";
import type { Scope } from "./kernel.js";

export class JobBatch {
  private waiting: { kind: JobKind; job: Block; resolve(): void; reject(error: unknown): void }[] = [];
  private members = 0;

  constructor(private readonly scope: Scope) {}

  /** Runs the computations, and waits for all of them even if one fails. */
  async all<T>(actions: readonly (() => Promise<T>)[]): Promise<PromiseSettledResult<T>[]> {
    this.members = actions.length;
    return Promise.allSettled(actions.map((action) => action().finally(() => (this.members--, this.flush()))));
  }

  /** A job of one piece. It runs once every computation has asked for one, or has ended. */
  run(kind: JobKind, job: Block): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ kind, job, resolve, reject });
      this.flush();
    });
  }

  private flush(): void {
    if (this.waiting.length === 0 || this.waiting.length < this.members) return;
    const jobs = this.waiting.splice(0);
    try {
      this.scope.temporary((scratch) =>
        scratch.call.runTogether(scratch.ints(jobs.flatMap(({ kind, job }) => [kind, Number(job)])), jobs.length),
      );
      for (const { resolve } of jobs) resolve();
    } catch (error) {
      for (const { reject } of jobs) reject(error);
    }
  }
}
