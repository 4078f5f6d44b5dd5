// What the Krylov methods have in common.
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { log } from "../../kernel/math.js";
import type { Preconditioner } from "../solver.js";

/** Both take several vectors that lie end to end. */
export interface PreconditionedSystem {
  size: number;
  /** y = A x */
  matrix: { multiply(x: Doubles, y: Doubles): void };
  preconditioner: Pick<Preconditioner, "apply">;
  /** The S of S A S, which makes the equations free of units. */
  scale: Doubles;
}

/**
 * Improves x from 0 towards A x = b, for one or more vectors. After each step it yields an estimate of the largest relative
 * error. It ends only if it breaks down.
 */
export type KrylovMethod = (scope: Scope, system: PreconditionedSystem, b: Doubles, x: Doubles) => Generator<number>;

export interface Outcome {
  end: "converged" | "stalled" | "broke-down";
  iterations: number;
  error: number;
}

/** Convergence often speeds up, so a method is given up early only if its rate so far would take this many times too long. */
const LENIENCE = 1.5;

/** Takes steps until the error is within the tolerance, or is not going to be within the limit. */
export async function iterate(
  steps: Iterable<number>,
  tolerance: number,
  limit: number,
  monitor: Monitor,
): Promise<Outcome> {
  let iterations = 0;
  let least = 1;
  for (const error of steps) {
    iterations++;
    if (error <= tolerance) return { end: "converged", iterations, error };
    if (!Number.isFinite(error)) break;
    least = Math.min(least, error);
    const progress = log(least) / log(tolerance);
    const isHopeless = iterations > Math.max(2, limit / 4) && iterations > LENIENCE * limit * progress;
    if (iterations >= limit || isHopeless) return { end: "stalled", iterations, error: least };
    await monitor.advance(progress);
  }
  return { end: "broke-down", iterations, error: least };
}

/** The vectors that lie end to end in one array. */
export const vectorsOf = (all: Doubles, size: number): Doubles[] =>
  Array.from({ length: size > 0 ? all.length / size : 0 }, (_, v) => all.part(v * size, size));
