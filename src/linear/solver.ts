// What the solution procedures ask of a linear solver, and the parts that solvers are made of.
import { SolveError } from "../base/errors.js";
import type { Monitor } from "../base/monitor.js";
import type { JobBatch } from "../kernel/job-batch.js";
import type { Doubles, Scope, Struct } from "../kernel/kernel.js";
import type { SparseMatrix } from "./matrix.js";
import type { Pattern } from "./pattern.js";
import type { Scaling } from "./scaling.js";

/** Solves with one matrix, whose values may change and whose pattern does not. */
export interface LinearSolver {
  /** Holds for the values of the last update. */
  readonly scaling: Scaling;
  /** Whether `solve` iterates, and so costs less with a looser tolerance. */
  readonly isIterative: boolean;
  /** Whether it then measures the error itself, so that refinement gains nothing. */
  readonly iteratesToRounding: boolean;
  /** Present while the solver holds a factor of the matrix, as `needsFactor` ensures. */
  readonly direct?: Factorisation;
  /** Whether it has met a sign of a negative eigenvalue, in this matrix or a near one. `isDefinite` settles that. */
  readonly seemsIndefinite: boolean;
  /** Takes the matrix's present values. */
  update(monitor: Monitor, options?: UpdateOptions): Promise<void>;
  /** x = inverse(A) b, for one vector or several end to end. It rejects rather than give an unconverged solution. */
  solve(b: Doubles, x: Doubles, monitor: Monitor, tolerance?: number): Promise<void>;
  /** Looks for z with A z = 0, and returns whether it found one. The entries may have `noise` times the usual rounding. */
  findNullVector(z: Doubles, monitor: Monitor, noise?: number): Promise<boolean>;
  /** Whether a symmetric matrix has no negative eigenvalue. */
  isDefinite(monitor: Monitor): Promise<boolean>;
  release(): void;
}

export interface UpdateOptions {
  /** Whether the matrix is near the last one, as within a step of Newton's method. */
  isNear?: boolean;
  /** With one, the update may be one job of those that threads share. */
  batch?: JobBatch;
}

/** What only a factor in full precision can give. */
export interface Factorisation {
  /** Of a symmetric matrix: as many as it has negative eigenvalues. */
  readonly negativePivots: number;
  /** Whether the matrix turned out to need pivoting. */
  readonly isIndefinite: boolean;
  /** Whether all of the factor is in the kernel's memory. */
  readonly isResident: boolean;
  /** The same as `solve`, at once. */
  substitute(b: Doubles, x: Doubles): void;
  /** For the kernel to factorise and solve by itself. */
  describeWhole(): Struct<"Direct">;
}

export function factorOf({ direct }: LinearSolver): Factorisation {
  if (direct) return direct;
  throw new SolveError("internal", "this analysis needs a factor and has not asked for one; please report this");
}

/** An approximate inverse, such as a factor in single precision or a multigrid cycle. */
export interface Preconditioner {
  readonly isIndefinite: boolean;
  /** x <- inverse(M) x, for one vector or several end to end. */
  apply(x: Doubles): void;
}

/** What a multigrid is told about the equations. The kernel's record says more. */
export interface CoarseSpace {
  struct: Struct<"CoarseSpace">;
  positions: Doubles;
  modeCount: number;
}

/** By factors, or by multigrid. */
export type SolverMethod = "direct" | "iterative";

/** What the choice of a solver may depend on beside the graph. Never time or free memory, which would change the bits. */
export interface SolverNeeds {
  /** The right-hand sides for each matrix. Without it they are many. */
  solutions?: number;
  /** Whether the matrices are those of Newton's method. */
  isNonlinear?: boolean;
  /** Pivots will be counted, or the kernel will solve by itself. */
  needsFactor?: boolean;
  /** Whether the model can describe its smooth functions to a multigrid. */
  hasCoarseSpace?: boolean;
  /** Whether the solution is a saddle point by design, on which neither multigrid nor single precision is likely to serve. */
  isSaddle?: boolean;
  /** The user's wish, which holds wherever that method applies. */
  method?: SolverMethod;
}

export interface SolverSizes {
  method: SolverMethod;
  equations: number;
  factorEntries: number;
  /** Additions and multiplications of one factorisation. */
  operations: number;
}

/** A numbering of the equations, and solvers for any number of matrices with that pattern. */
export interface SolverPlan {
  pattern: Pattern;
  createSolver(scope: Scope, matrix: SparseMatrix, coarseSpace?: (scratch: Scope) => CoarseSpace): LinearSolver;
}

/** What a solver would cost, before its memory is taken. */
export interface SolverEstimate {
  sizes: SolverSizes;
  /** The bytes of a symmetric matrix and its solver. */
  memory: number;
}

/** |A z| / |z| below which z is a null vector of the equilibrated matrix, as far as double precision can tell. */
export const NULL_RESIDUAL = 5e-15;
