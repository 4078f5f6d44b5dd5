// What a study needs of its host: one problem, solved at many points.
import type { MindlinError } from "../base/errors.js";
import type { Warning } from "../base/warnings.js";
import type { Values } from "../problem/outputs/values.js";
import type { Point } from "./points.js";

export interface Outcome {
  /** Empty if the solve failed. */
  outputs: Record<string, Values>;
  warnings: Warning[];
  error?: { code: MindlinError["code"]; message: string };
}

/** With each output at each recorded step, if those were asked for. */
export interface History extends Outcome {
  times?: number[];
  curves?: Record<string, Values[]>;
}

/** Digests of all that decides the outcome at a point. */
export interface Fingerprint {
  problem: string;
  files: string;
  theories: string;
}

export interface StudyRunner {
  /** The names of the problem's parameters, and of those that are set for all points. */
  parameters: string[];
  held: string[];
  /** How many solves to have under way. */
  width: number;
  fingerprint(point: Point): Promise<Fingerprint>;
  /** A point that fails is an outcome. A rejection ends the study. */
  solve(point: Point, signal: AbortSignal): Promise<History>;
}

/** Runs `action` on all items, `width` at a time. The first rejection aborts the others, and is passed on when they have ended. */
export async function forEachConcurrently<T>(
  items: readonly T[],
  width: number,
  signal: AbortSignal | undefined,
  action: (item: T, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  // A signal for each lane, since Node takes many listeners on one for a leak.
  const lanes = Array.from({ length: Math.min(width, items.length) }, () => new AbortController());
  const stop = (): void => lanes.forEach((lane) => lane.abort(signal?.reason));
  const left = items.values();
  const faults = [] as unknown[];
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  const work = async (lane: AbortController): Promise<void> => {
    try {
      for (const item of left) await action(item, lane.signal);
    } catch (error) {
      faults.push(error);
      stop();
    }
  };
  await Promise.all(lanes.map(work));
  signal?.removeEventListener("abort", stop);
  if (faults.length > 0) throw faults[0];
}
