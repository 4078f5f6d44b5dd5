// A scheme, such as Newmark's, computes each step whose size the `Stepper` has chosen.
import type { Warning } from "../../base/warnings.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { SolverSizes } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import type { StateVector } from "../../model/state/state-vector.js";

export interface Step {
  start: number;
  end: number;
  length: number;
  /** The length of the step before, or 0 if that says nothing about this one. */
  last: number;
  /** Whether loads may jump or turn at its start and at its end, and whether new conditions begin with it. */
  followsCorner: boolean;
  meetsCorner: boolean;
  beginsStage: boolean;
  /** Whether it starts at a stop, other than an inner one. */
  followsStop: boolean;
}

export interface StepScheme {
  /** What a checkpoint must hold beside the model's solution: vectors, and plain data. */
  readonly stateVectors: StateVector[];
  memory?: unknown;
  /** The shortest step worth trying, as a share of the largest. 1 if a failed step is not to be cut. */
  readonly shortest: number;
  /** The forces of the supports, after `settle`, and warnings that have not been taken yet. */
  readonly reactions: Doubles;
  readonly warnings: Warning[];
  /** Gives up the last equations, whose conditions are about to be released. */
  leave(): void;
  /** Readies the equations under new conditions. */
  enter(assembler: Assembler): Promise<SolverSizes>;
  attempt(step: Step): Promise<void> | void;
  /** Accepts the attempt. Returns the longest step to try next, given the limit that this one had. */
  commit(step: Step, limit: number): number;
  rollBack(): void;
  /** Readies the model for outputs. */
  settle(): void;
  /** The energy balance, of a body in motion. */
  energies?(): Energies;
  /** What it reports of the last step beside the problem's outputs. */
  outputs?(): Record<string, number | number[] | number[][]>;
  /** What to try if no step succeeds. */
  advice(isFirst: boolean): string;
}

export const ENERGIES = ["kinetic", "stored", "total", "work", "dissipated", "error"] as const;
export type Energies = Record<(typeof ENERGIES)[number], number>;
