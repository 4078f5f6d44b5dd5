// What the solvers would cost, and which are used. Times are in nanoseconds of a typical core, and only their ratios matter.
import { pow } from "../kernel/math.js";
import { hasRoom } from "./direct/memory.js";
import type { FactorSizes } from "./direct/symbolic-analysis.js";
import type { SolverNeeds } from "./solver.js";

/** A factorisation in double precision, by operation and by entry of the factor, and a substitution by entry. */
const FACTOR = { operation: 0.07, entry: 20, substitution: 1.4 };
/** By entry of the matrix: a product, the building of a multigrid, and an iteration with it. */
const MATRIX = { product: 1, multigrid: 60, iteration: 3 };
/** Iterations for a solution: between the 15 of elasticity and the hundreds of a stiff penalty. */
const USUAL_ITERATIONS = 50;
/** The most to spend on one solution where multigrid was asked for, or nothing else fits. */
const PATIENT_ITERATIONS = 1000;

/** The operations of a factorisation below which no iteration pays. */
const ITERATES_FROM = 5e8;
/** Those from which single precision saves more than the iterations of a full solution cost. */
const SINGLE_FROM = 2e9;
/** The condition number grows as equations^(2 / dimension), and beyond this single precision has no chance. */
const CONDITIONED_UP_TO = 4e5;

/** About what a model takes of the kernel for each equation. The memory in use may depend on earlier solves. */
const MODEL_BYTES = 200;

export interface Choice {
  /** `cost` is that of building it and `limit` the most to spend on a solution, in iterations. */
  multigrid?: { dimension: number; cost: number; limit: number; memory: number };
  /** Whether there is room for a factor, whether it is tried in single precision, and whether Newton's method reuses it. */
  hasFactor: boolean;
  isSingle: boolean;
  keepsFactor: boolean;
  /** That of a factorisation, in iterations on its factor. */
  factorCost: number;
  isNonlinear: boolean;
}

export function chooseMethods(sizes: FactorSizes, dimension = 1, needs: SolverNeeds = {}): Choice {
  const { equations, matrixEntries, factorEntries, operations } = sizes;
  const { method, needsFactor, hasCoarseSpace, isSaddle, isNonlinear = false } = needs;
  const solutions = isNonlinear ? 1 : (needs.solutions ?? Infinity);
  const mayIterate = !needsFactor && operations > ITERATES_FROM;
  const keepsFactor = mayIterate && isNonlinear && method !== "direct";
  const suitsSingle = keepsFactor || (mayIterate && !isNonlinear && solutions === 1 && operations > SINGLE_FROM);
  const isSingle = suitsSingle && !isSaddle && pow(equations, 2 / dimension) < CONDITIONED_UP_TO;
  const hasFactor = hasRoom(MODEL_BYTES * equations, sizes, isSingle);

  const factorisation = FACTOR.operation * operations + FACTOR.entry * factorEntries;
  const substitution = FACTOR.substitution * factorEntries;
  const factorCost = factorisation / (substitution + MATRIX.product * matrixEntries);
  const choice = { hasFactor, isSingle, keepsFactor, factorCost, isNonlinear };
  if (needsFactor || !hasCoarseSpace || method === "direct" || equations === 0) return choice;

  // What one solution costs by the direct solver, in iterations of multigrid.
  const direct = (factorisation / (isSingle ? 2 : 1) / solutions + substitution) / (MATRIX.iteration * matrixEntries);
  const cost = MATRIX.multigrid / MATRIX.iteration;
  const isOnlyWay = method === "iterative" || !hasFactor;
  if (!isOnlyWay && !(mayIterate && !isSaddle && direct > cost / solutions + USUAL_ITERATIONS)) return choice;
  const limit = isOnlyWay ? PATIENT_ITERATIONS : Math.min(direct, PATIENT_ITERATIONS);
  return { ...choice, multigrid: { dimension, cost, limit, memory: multigridMemory(sizes) } };
}

/** The matrix with its rows, its tiles and those of the coarse levels, and some vectors. */
const multigridMemory = ({ matrixEntries, matrixIndices, equations }: FactorSizes): number =>
  (8 + 7) * matrixEntries + 4 * matrixIndices + 200 * equations;
