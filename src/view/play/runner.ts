// Runs the latest of a stream of jobs.

/** Never rejects. */
export type Job = (signal: AbortSignal) => Promise<void>;

/** Milliseconds that a stale job has to finish. If each were cancelled at once, a drag would show nothing until it ended. */
const GRACE = 900;

export class Runner {
  private running?: { controller: AbortController; started: number };
  private next?: Job;
  private draining = Promise.resolve();
  private deadline?: ReturnType<typeof setTimeout>;

  constructor(private readonly onBusy: (isBusy: boolean) => void) {}

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  /** Resolves when no job is left. */
  idle(): Promise<void> {
    return this.draining;
  }

  /** Takes the place of any job that waits. */
  request(job: Job): void {
    this.next = job;
    if (!this.running) return void (this.draining = this.drain());
    const { controller, started } = this.running;
    this.deadline ??= setTimeout(() => controller.abort(), started + GRACE - performance.now());
  }

  stop(): void {
    this.next = undefined;
    this.running?.controller.abort();
  }

  private async drain(): Promise<void> {
    this.onBusy(true);
    for (let job = this.next; job; job = this.next) {
      this.next = undefined;
      this.running = { controller: new AbortController(), started: performance.now() };
      await job(this.running.controller.signal);
      clearTimeout(this.deadline);
      this.deadline = undefined;
    }
    this.running = undefined;
    this.onBusy(false);
  }
}
