// The sparse direct solver: a multifrontal factor in double precision, with iterative refinement after pivoting.
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Scope, Struct } from "../../kernel/kernel.js";
import type { SparseMatrix } from "../matrix.js";
import { Scaling } from "../scaling.js";
import { type Factorisation, NULL_RESIDUAL, type LinearSolver, type UpdateOptions } from "../solver.js";
import { MultifrontalFactor } from "./factor.js";
import type { EliminationTree } from "./symbolic-analysis.js";

const MAXIMUM_REFINEMENTS = 20;
/** |A x - b| / |x| of the equilibrated matrix, below which refinement has nothing to gain. */
const ROUNDING = 1e-15;

/** Only a matrix with an equilibrated pivot below this can be singular. */
const SUSPECT_PIVOT = 1e-6;

export class DirectSolver implements LinearSolver, Factorisation {
  readonly scaling: Scaling;
  readonly isIterative = false;
  readonly iteratesToRounding = false;
  readonly direct: Factorisation = this;
  isIndefinite = false;
  private allocated?: MultifrontalFactor;
  private correction?: Doubles;
  private readonly storage: Scope;
  private readonly size: number;

  /** `limit` bounds the kernel's memory. */
  constructor(
    private readonly scope: Scope,
    private readonly matrix: SparseMatrix,
    private readonly tree: EliminationTree,
    private readonly limit?: number,
  ) {
    this.size = matrix.pattern.equations;
    this.scaling = new Scaling(scope, matrix);
    this.storage = scope.open();
  }

  get isResident(): boolean {
    return this.factor.isResident;
  }

  get negativePivots(): number {
    return this.factor.negativePivots;
  }

  get seemsIndefinite(): boolean {
    return this.factor.isIndefinite;
  }

  /** Its memory is taken when it is first used. */
  get factor(): MultifrontalFactor {
    const { storage, matrix, tree, scaling, limit } = this;
    return (this.allocated ??= new MultifrontalFactor(storage, matrix, tree, scaling, false, limit));
  }

  describeWhole(): Struct<"Direct"> {
    return this.factor.describeWhole();
  }

  release(): void {
    this.storage.release();
    this.allocated = undefined;
  }

  /** Factorises the matrix as definite if it is, and otherwise with pivoting. */
  async update(monitor: Monitor, { batch }: UpdateOptions = {}): Promise<void> {
    const { factor } = this;
    monitor.counts.factorisations++;
    if (batch && factor.isResident) {
      this.isIndefinite = await factor.computeIn(batch);
      return;
    }
    this.isIndefinite = !this.matrix.isSymmetric || !(await factor.compute(false, monitor));
    if (this.isIndefinite) await factor.compute(true, monitor);
  }

  async solve(b: Doubles, x: Doubles): Promise<void> {
    this.substitute(b, x);
  }

  /** Restricted pivoting can cost digits, so such a solution is refined while that helps. */
  substitute(b: Doubles, x: Doubles): void {
    const { size } = this;
    x.view.set(b.view);
    this.factor.apply(x);
    for (let first = 0; this.isIndefinite && first < b.length; first += size)
      this.refine(b.part(first, size), x.part(first, size));
  }

  async isDefinite(): Promise<boolean> {
    return !this.seemsIndefinite;
  }

  async findNullVector(z: Doubles, _?: Monitor, noise = 1): Promise<boolean> {
    const { factor, scaling, size } = this;
    const { call } = this.scope;
    if (factor.smallestPivot > SUSPECT_PIVOT) return false;
    return this.scope.temporary((scratch) => {
      const force = scratch.doubles(size);
      const isNull = (): boolean => {
        call.setScaled(z, 1 / scaling.norm(z, "unknown"), z, size);
        this.matrix.multiply(z, force);
        return scaling.norm(force, "force") < noise * NULL_RESIDUAL;
      };
      call.fillIrregular(z, size, 0);
      call.multiplyEach(z, z, scaling.factors, size);
      // Inverse iteration brings out the softest mode.
      for (let step = 0; step < 2; step++) {
        call.divideEach(z, z, scaling.factors, size);
        call.divideEach(z, z, scaling.factors, size);
        factor.apply(z);
        if (isNull()) return true;
      }
      // Replaced pivots hide a null vector from the factor, but it is what refinement fails to reduce.
      for (let step = 0; step < 3 && factor.replacedPivots > 0; step++) {
        factor.apply(force);
        call.addScaled(z, -1, force, size);
        if (isNull()) return true;
      }
      return false;
    });
  }

  private refine(b: Doubles, x: Doubles): void {
    const { call } = this.scope;
    const correction = (this.correction ??= this.scope.doubles(this.size));
    const rounding = ROUNDING * this.scaling.norm(x, "unknown");
    for (let step = 0, previous = Infinity; step < MAXIMUM_REFINEMENTS; step++) {
      this.matrix.multiply(x, correction);
      call.addScaled(correction, -1, b, this.size);
      const residual = this.scaling.norm(correction, "force");
      if (!(residual < previous / 2) || residual <= rounding) return;
      previous = residual;
      this.factor.apply(correction);
      call.addScaled(x, -1, correction, this.size);
    }
  }
}
