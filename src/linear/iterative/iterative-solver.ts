// A Krylov method on the first of some preconditioners that serves. Each gives way to the next when the iteration stalls, and
// the last to the direct solver. In Newton's method a preconditioner or factor is kept for as long as that is cheaper.
//
// All of this depends on counts alone, and starts afresh with each step, so that a checkpoint need hold none of it.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { brief } from "../../base/wording.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import { log } from "../../kernel/math.js";
import type { DirectSolver } from "../direct/direct-solver.js";
import type { SparseMatrix } from "../matrix.js";
import type { Scaling } from "../scaling.js";
import type { Factorisation, LinearSolver, Preconditioner, UpdateOptions } from "../solver.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import { conjugateResiduals } from "./conjugate-residuals.js";
import { iterate, type KrylovMethod, type Outcome, type PreconditionedSystem, vectorsOf } from "./krylov.js";
import { probe, type Verdict } from "./probe.js";

/** The relative error of a solution, unless less will do. */
const TOLERANCE = 1e-10;
const LEAST_LOAD = 1e-130;

export interface PreconditionerKind {
  /** What it takes to build one, and the most to spend on one solution, in iterations. */
  cost: number;
  limit: number;
  /** Whether giving it up is a change of method, which is counted. */
  isMultigrid: boolean;
  /** It sets the scaling. Gives nothing if it does not suit the matrix. */
  build(scope: Scope, monitor: Monitor): Promise<Preconditioner | undefined>;
}

export interface IterativeParts {
  matrix: SparseMatrix;
  scaling: Scaling;
  kinds: readonly PreconditionerKind[];
  /** Absent if there is no room for a factor. `cost` is that of a factorisation, in iterations on its factor. */
  fallback?: { solver: DirectSolver; cost: number };
  /** Whether each matrix is solved with about once. Otherwise it is probed, so that the choice holds for any right-hand side. */
  isNonlinear: boolean;
}

export class IterativeSolver implements LinearSolver {
  readonly scaling: Scaling;
  private readonly storage: Scope;
  /** The kind in use. One past the last stands for the direct solver. */
  private tier = 0;
  private preconditioner?: Preconditioner;
  /** Whether it was built for an earlier matrix, the iterations that this has cost, and those for an e-fold gain when it was new. */
  private isStale = false;
  private waste = 0;
  private pace = 0;
  private hasBrokenDown = false;
  private verdict?: Verdict;

  constructor(
    private readonly scope: Scope,
    private readonly parts: IterativeParts,
  ) {
    this.scaling = parts.scaling;
    this.storage = scope.open();
  }

  get iteratesToRounding(): boolean {
    return !this.direct && this.method === conjugateGradients;
  }

  get isIterative(): boolean {
    return !this.direct;
  }

  get direct(): Factorisation | undefined {
    return this.exact;
  }

  get seemsIndefinite(): boolean {
    return this.hasBrokenDown || Boolean(this.preconditioner?.isIndefinite);
  }

  async update(monitor: Monitor, { isNear = false }: UpdateOptions = {}): Promise<void> {
    this.verdict = undefined;
    this.hasBrokenDown = false;
    this.isStale = isNear && this.preconditioner !== undefined && this.waste < this.cost;
    if (this.isStale) return;
    await this.renew(isNear ? this.tier : 0, monitor);
    if (!this.parts.isNonlinear)
      await this.scope.temporary((scratch) => this.examine(scratch.doubles(this.size), 1, monitor));
  }

  async solve(b: Doubles, x: Doubles, monitor: Monitor, tolerance = TOLERANCE): Promise<void> {
    while (!this.exact && this.underflows(b)) await this.giveUp({ iterations: 0, error: 1 }, monitor);
    while (!this.exact) {
      const expected = this.pace * -log(tolerance);
      // A probe has shown that the iteration converges, and only more digits are asked for.
      const limit = this.isStale ? expected + this.cost : this.kind.limit * (this.verdict ? 4 : 1);
      const outcome = await this.attempt(monitor, (scratch, method) =>
        iterate(method(scratch, this.system, b, x), tolerance, limit, monitor),
      );
      monitor.counts.linearIterations += outcome.iterations;
      if (outcome.end === "converged") {
        if (this.isStale) this.waste += outcome.iterations - expected;
        else this.pace = outcome.iterations / -log(tolerance);
        return;
      }
      await (this.isStale ? this.renew(this.tier, monitor) : this.giveUp(outcome, monitor));
    }
    return this.exact.solve(b, x);
  }

  async findNullVector(z: Doubles, monitor: Monitor, noise = 1): Promise<boolean> {
    const { tier } = this;
    if (this.verdict?.end !== "converged") await this.examine(z, noise, monitor);
    const isFound = (await this.exact?.findNullVector(z, monitor, noise)) ?? this.verdict!.end === "singular";
    // A resumed run asks this at another step, so it must leave no trace.
    if (!isFound && this.parts.isNonlinear && (this.tier > tier || this.hasBrokenDown)) await this.update(monitor);
    if (this.parts.isNonlinear) this.verdict = undefined;
    return isFound;
  }

  async isDefinite(monitor: Monitor): Promise<boolean> {
    if (this.isStale) await this.renew(this.tier, monitor);
    if (!this.seemsIndefinite)
      await this.scope.temporary((scratch) => this.examine(scratch.doubles(this.size), 1, monitor));
    return this.exact?.isDefinite() ?? !this.seemsIndefinite;
  }

  release(): void {
    this.preconditioner = undefined;
    this.storage.release();
    this.parts.fallback?.solver.release();
  }

  private get size(): number {
    return this.parts.matrix.pattern.equations;
  }

  private get kind(): PreconditionerKind {
    return this.parts.kinds[this.tier];
  }

  private get cost(): number {
    return (this.kind ?? this.parts.fallback).cost;
  }

  /** The direct solver, while its factor is that of the present matrix. */
  private get exact(): DirectSolver | undefined {
    return this.kind || this.isStale ? undefined : this.parts.fallback!.solver;
  }

  private get method(): KrylovMethod {
    return this.parts.matrix.isSymmetric && !this.seemsIndefinite ? conjugateGradients : conjugateResiduals;
  }

  private get system(): PreconditionedSystem {
    const { size, parts, preconditioner, scaling } = this;
    return { size, matrix: parts.matrix, preconditioner: preconditioner!, scale: scaling.factors };
  }

  /** Whether some right-hand side is so small that the squares in a Krylov method would vanish. */
  private underflows(b: Doubles): boolean {
    const isZero = (vector: Doubles): boolean => vector.view[this.scope.call.largestEntry(vector, vector.length)] === 0;
    return vectorsOf(b, this.size).some((vector) => this.scaling.norm(vector, "force") < LEAST_LOAD && !isZero(vector));
  }

  /** Runs the method that suits the matrix, and the general one if that turns out not to be definite. */
  private async attempt<T extends Verdict>(
    monitor: Monitor,
    run: (scratch: Scope, method: KrylovMethod) => Promise<T>,
  ): Promise<T> {
    const { method } = this;
    const outcome = await monitor.during("solution", () => this.scope.temporary((scratch) => run(scratch, method)));
    if (outcome.end !== "broke-down" || method !== conjugateGradients) return outcome;
    this.hasBrokenDown = true;
    return this.attempt(monitor, run);
  }

  /** Probes the matrix with one preconditioner after another, until one gives a verdict or the direct solver is reached. */
  private async examine(z: Doubles, noise: number, monitor: Monitor): Promise<void> {
    while (!this.exact) {
      const rule = { limit: this.kind.limit, noise };
      this.verdict = await this.attempt(monitor, (scratch, method) =>
        probe(scratch, method, this.system, z, rule, monitor),
      );
      if (this.verdict.end === "converged" || this.verdict.end === "singular") return;
      await this.giveUp(this.verdict, monitor);
    }
  }

  private async giveUp({ iterations, error }: Omit<Outcome, "end">, monitor: Monitor): Promise<void> {
    const { kinds, fallback } = this.parts;
    if (!this.kind) return this.renew(this.tier, monitor);
    if (this.tier + 1 === kinds.length && !fallback) {
      const fact = `the iterative solver has stalled, with an error of ${brief(error || 1, 2)} after ${iterations} iterations`;
      const causes = "nearly incompressible solids, stiff penalties and very thin cells slow it down";
      throw new SolveError(
        "not-converged",
        `${fact}, and a factor would not fit in memory; ${causes}; use fewer cells`,
      );
    }
    if (this.kind.isMultigrid) monitor.counts.fallbacks++;
    await this.renew(this.tier + 1, monitor);
  }

  /** Builds the first kind from `tier` on that suits the matrix. Only one takes memory at a time. */
  private renew(tier: number, monitor: Monitor): Promise<void> {
    const { kinds, fallback } = this.parts;
    if (this.kind || tier !== this.tier) this.release();
    this.isStale = false;
    this.waste = this.pace = 0;
    return monitor.during("factorisation", async () => {
      for (this.tier = tier; this.tier < kinds.length; this.tier++) {
        this.preconditioner = await this.kind.build(this.storage, monitor);
        if (this.preconditioner) return;
        this.storage.release();
      }
      await fallback!.solver.update(monitor);
      this.preconditioner = fallback!.solver.factor;
    });
  }
}
