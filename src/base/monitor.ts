import { charge, pause, uncharged } from "./budget.js";
import { SolveError } from "./errors.js";
import { brief } from "./wording.js";

export type Phase = "mesh" | "model" | "ordering" | "assembly" | "factorisation" | "solution" | "outputs";

export interface Progress {
  phase: Phase;
  /** How much of the phase is done, from 0 to 1. */
  fraction: number;
  /** The step in hand, counted from 1, and the time at its end. Both are 0 before the first. */
  step: number;
  time: number;
  /** When the run ends, if the problem depends on time. */
  duration?: number;
  /** How many steps there are, if they are frequencies or wave vectors. */
  steps?: number;
  iteration: number;
  /** In a nonlinear problem, the largest of the fields' residuals, relative to the forces on them. */
  residual?: number;
}

export interface MonitorOptions {
  /** Called at the start of each phase and about twenty times a second. */
  onProgress?: (progress: Progress) => void;
  /** Cancels the solve, which then rejects with the code `cancelled`. */
  signal?: AbortSignal;
}

/** Milliseconds of work between two turns of the event loop. */
const BREATH = 50;
/** What each phase costs of a budget beside its kernel calls. */
const PHASE_WORK = 20_000;
const STEP_WORK = 3000;

/** Times the phases of a solve, reports progress and lets the host cancel. It never affects a result. */
export class Monitor {
  readonly seconds: Partial<Record<Phase, number>> = {};
  readonly position: Omit<Progress, "phase" | "fraction"> = { step: 0, time: 0, iteration: 0 };
  readonly counts = { iterations: 0, factorisations: 0, cutbacks: 0, linearIterations: 0, fallbacks: 0 };
  private readonly started = performance.now();
  private phase: Phase = "mesh";
  private readonly running = { phase: this.phase, since: 0, count: 0 };
  private lastBreath = this.started;

  constructor(private readonly options: MonitorOptions = {}) {}

  /** Begins another solve, for the objects that hold this monitor and outlive the last. */
  restart(options: MonitorOptions): this {
    return Object.assign(this, new Monitor(options));
  }

  get totalSeconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Whether the event loop is due for a turn. */
  get isDue(): boolean {
    return Boolean(this.options.onProgress ?? this.options.signal) && performance.now() - this.lastBreath >= BREATH;
  }

  /** A step to a time is about to be tried, or one of a number of frequencies or wave vectors. */
  begin(step: number, time: number, steps?: number): void {
    const { position } = this;
    if (steps !== undefined) position.steps = steps;
    charge(STEP_WORK);
    position.step = step;
    position.time = time;
    position.iteration = 0;
    position.residual = undefined;
  }

  /** Runs one phase. Phases may recur. Where computations go on side by side, the time goes to the last that began. */
  async during<T>(phase: Phase, action: () => T | Promise<T>): Promise<T> {
    this.phase = phase;
    charge(PHASE_WORK);
    this.report(0);
    await this.advance(0);
    this.turnTo(phase, 1);
    try {
      return await action();
    } finally {
      this.turnTo(this.running.phase, -1);
    }
  }

  /** Runs an action, and returns what it has added to the counts. */
  async counting(action: () => Promise<void>): Promise<Monitor["counts"]> {
    const added = { ...this.counts };
    await action();
    for (const name of Object.keys(added) as (keyof typeof added)[]) added[name] = this.counts[name] - added[name];
    return added;
  }

  /** Counts work that was done in an earlier solve, and that this one rests on. */
  countAgain(counts: Monitor["counts"]): void {
    for (const name of Object.keys(counts) as (keyof typeof counts)[]) this.counts[name] += counts[name];
  }

  /** Runs a short phase, with no report and no chance to cancel. */
  timed<T>(phase: Phase, action: () => T): T {
    const start = performance.now();
    const result = action();
    this.book(phase, start);
    return result;
  }

  /** To be awaited between short pieces of work. The event loop gets its turns if anyone watches, or the `pool` is late. */
  async advance(fraction: number, pool?: { awaitStart(): Promise<void> }): Promise<void> {
    if (pool) await pool.awaitStart();
    if (!this.isDue) return;
    await pause();
    this.lastBreath = performance.now();
    this.report(Math.min(fraction, 1));
  }

  /** Adds the time since `start` to a phase. */
  book(phase: Phase, start: number): void {
    this.seconds[phase] = (this.seconds[phase] ?? 0) + (performance.now() - start) / 1000;
  }

  private turnTo(phase: Phase, change: number): void {
    const { running } = this;
    if (running.count > 0) this.book(running.phase, running.since);
    running.phase = phase;
    running.since = performance.now();
    running.count = running.count + change;
  }

  private report(fraction: number): void {
    const { signal, onProgress } = this.options;
    if (!signal?.aborted) uncharged(() => onProgress?.({ phase: this.phase, fraction, ...this.position }));
    if (signal?.aborted)
      throw new SolveError(
        "cancelled",
        `the solve was cancelled${this.position.duration === undefined ? "" : ` on the way to t = ${brief(this.position.time)}`}`,
        [],
        { cause: signal.reason },
      );
  }
}
