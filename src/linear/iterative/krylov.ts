// What the Krylov methods have in common.
import type { Doubles, Scope } from "../../kernel/kernel.js";
import type { Preconditioner } from "../solver.js";

export interface PreconditionedSystem {
  /** y = A x */
  matrix: { multiply(x: Doubles, y: Doubles): void };
  preconditioner: Preconditioner;
}

export interface StoppingRule {
  maximumIterations: number;
  /** Is given the relative error before the latest step, and the factor by which the step before had cut it. */
  isDone(error: number, rate: number): boolean;
}

/** Solves A x = b from x = 0. Returns whether it has converged. */
export type KrylovMethod = (
  scope: Scope,
  system: PreconditionedSystem,
  b: Doubles,
  x: Doubles,
  stopping: StoppingRule,
) => boolean;
