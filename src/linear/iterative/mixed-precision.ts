// Conjugate gradients in double precision, preconditioned by a factor in single precision, which is twice as fast and
// half as big. The direct solver takes over if that factor is of no use. The choice depends on the matrix alone.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { pow } from "../../kernel/math.js";
import { DirectSolver, proposeFactor } from "../direct/direct-solver.js";
import { MultifrontalFactor } from "../direct/factor.js";
import type { EliminationTree } from "../direct/symbolic-analysis.js";
import type { SparseMatrix } from "../matrix.js";
import type { Scaling } from "../scaling.js";
import type { LinearSolver, Preconditioner, SolverKind } from "../solver.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import type { StoppingRule } from "./krylov.js";

/** The operations of a factorisation from which single precision saves more than its iterations cost. */
const WORTHWHILE_FROM = 2e9;
/** The condition number grows as equations^(2 / dimension), and beyond this single precision has no chance. */
const CONDITIONED_UP_TO = 4e5;

/** The error in the energy norm must fall to 1e-11 of the solution. */
const SOLVING: StoppingRule = { maximumIterations: 40, isDone: (error, rate) => error * Math.sqrt(rate) < 1e-11 };
/** A null vector has about a whole share in an irregular load, and less than 1e-4 only by a chance of about that. */
const PROBING: StoppingRule = { maximumIterations: 6, isDone: (error) => error < 1e-4 };

export const mixedPrecision: SolverKind = async ({ scope, graph, isSolvedOnce, needsFactor, analysis }) => {
  if (!isSolvedOnce || needsFactor || !graph.centres) return undefined;
  const analysed = await analysis();
  const { operations, equations } = analysed.sizes;
  const suits = operations > WORTHWHILE_FROM && pow(equations, 2 / graph.centres.dimension) < CONDITIONED_UP_TO;
  return suits ? proposeFactor(scope, analysed, MixedPrecisionSolver, true) : undefined;
};

export class MixedPrecisionSolver implements LinearSolver {
  readonly scaling: Scaling;
  private readonly fallback: DirectSolver;
  private readonly storage: Scope;
  private preconditioner?: Preconditioner;

  /** `limit` bounds the kernel's memory. */
  constructor(
    private readonly scope: Scope,
    private readonly matrix: SparseMatrix,
    private readonly tree: EliminationTree,
    private readonly limit?: number,
  ) {
    this.fallback = new DirectSolver(scope, matrix, tree, limit);
    this.scaling = this.fallback.scaling;
    this.storage = scope.open();
  }

  get iteratesToRounding(): boolean {
    return this.preconditioner !== undefined;
  }

  /** Only one of the two factors takes memory at a time. */
  async update(monitor: Monitor): Promise<void> {
    const { storage, matrix, tree, scaling, limit } = this;
    this.release();
    if (matrix.isSymmetric) {
      const factor = new MultifrontalFactor(storage, matrix, tree, scaling, true, limit);
      if ((await factor.compute(false, monitor)) && this.isPromising(factor)) {
        this.preconditioner = factor;
        return;
      }
      storage.release();
    }
    await this.fallback.update(monitor);
  }

  solve(b: Doubles, x: Doubles): void {
    const { scope, matrix, preconditioner } = this;
    if (!preconditioner) return this.fallback.solve(b, x);
    if (conjugateGradients(scope, { matrix, preconditioner }, b, x, SOLVING)) return;
    throw new SolveError(
      "not-converged",
      "the iteration on the factor in single precision has stalled; please report this",
    );
  }

  /** A matrix whose factor in single precision is kept is far from singular. */
  findNullVector(z: Doubles, noise?: number): boolean {
    return !this.preconditioner && this.fallback.findNullVector(z, noise);
  }

  release(): void {
    this.preconditioner = undefined;
    this.storage.release();
    this.fallback.release();
  }

  /** Whether conjugate gradients soon balance an irregular load. A singular matrix leaves a part of it for ever. */
  private isPromising(preconditioner: Preconditioner): boolean {
    const { matrix, scaling } = this;
    const size = matrix.pattern.equations;
    return this.scope.temporary((scratch) => {
      const load = scratch.doubles(size);
      scratch.call.fillIrregular(load, size, 0);
      scratch.call.divideEach(load, load, scaling.factors, size);
      return conjugateGradients(scratch, { matrix, preconditioner }, load, scratch.doubles(size), PROBING);
    });
  }
}
