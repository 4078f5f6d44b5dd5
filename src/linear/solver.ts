// What the solution procedures ask of a linear solver, and the parts that solvers are made of.
import { SolveError } from "../base/errors.js";
import type { Monitor } from "../base/monitor.js";
import type { JobBatch } from "../kernel/job-batch.js";
import type { Doubles, Scope, Struct } from "../kernel/kernel.js";
import type { SymbolicAnalysis } from "./direct/symbolic-analysis.js";
import type { SparseMatrix } from "./matrix.js";
import type { Graph, Pattern } from "./pattern.js";
import type { Scaling } from "./scaling.js";

/** Solves with one matrix, whose values may change and whose pattern does not. */
export interface LinearSolver {
  /** Holds for the values of the last update. */
  readonly scaling: Scaling;
  /** Whether `solve` iterates against the matrix until it is accurate to rounding, so that refinement gains nothing. */
  readonly iteratesToRounding: boolean;
  /** Present if the solver holds a factor of the matrix, as `needsFactor` ensures. */
  readonly direct?: Factorisation;
  /** Takes the matrix's present values. With a batch, it may do that as one job of those that threads share. */
  update(monitor: Monitor, batch?: JobBatch): Promise<void>;
  /** x = inverse(A) b. It throws rather than return an unconverged solution. */
  solve(b: Doubles, x: Doubles): void;
  /** Looks for z with A z = 0, and returns whether it found one. The entries may have `noise` times the usual rounding. */
  findNullVector(z: Doubles, noise?: number): boolean;
  release(): void;
}

/** What only a factor in full precision can give. */
export interface Factorisation {
  /** Of a symmetric matrix: as many as it has negative eigenvalues. */
  readonly negativePivots: number;
  /** Whether the matrix turned out to need pivoting. */
  readonly isIndefinite: boolean;
  /** Whether all of the factor is in the kernel's memory. */
  readonly isResident: boolean;
  /** For the kernel to factorise and solve by itself. */
  describeWhole(): Struct<"Direct">;
}

export function factorOf({ direct }: LinearSolver): Factorisation {
  if (direct) return direct;
  throw new SolveError("internal", "this analysis needs a factor and has not asked for one; please report this");
}

/** An approximate inverse, such as a factor in single precision. */
export interface Preconditioner {
  /** x <- inverse(M) x */
  apply(x: Doubles): void;
}

/** What the choice of a solver may depend on beside the graph. Never time or free memory, which would change the bits. */
export interface SolverNeeds {
  /** One matrix and few right-hand sides, as in a linear problem of one step. */
  isSolvedOnce?: boolean;
  /** Pivots will be counted, or the kernel will solve by itself. */
  needsFactor?: boolean;
}

export interface SolverSizes {
  equations: number;
  factorEntries: number;
  /** Additions and multiplications of one factorisation. */
  operations: number;
}

/** A numbering of the equations, and solvers for any number of matrices with that pattern. */
export interface SolverPlan {
  pattern: Pattern;
  createSolver(scope: Scope, matrix: SparseMatrix): LinearSolver;
}

/** What a solver would cost, before its memory is taken. */
export interface SolverEstimate {
  sizes: SolverSizes;
  /** The bytes of a symmetric matrix and its solver. */
  memory: number;
}

/** What a kind of solver is asked about. A plan lasts as long as `scope`, and `scratch` until it has been built. */
export interface SolverRequest extends SolverNeeds {
  scope: Scope;
  scratch: Scope;
  graph: Graph;
  /** The symbolic analysis of a factorisation, which is made once, and only if some kind asks for it. */
  analysis(): Promise<SymbolicAnalysis>;
}

export interface SolverProposal extends SolverEstimate {
  build(): SolverPlan;
}

/** Gives nothing if it does not suit the request, and throws `too-large` if it does but has no room. */
export type SolverKind = (request: SolverRequest) => Promise<SolverProposal | undefined>;
