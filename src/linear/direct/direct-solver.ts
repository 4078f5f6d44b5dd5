// A direct solver that picks its own method. It tries a large definite matrix in single precision, which is twice as
// fast and half as big, with conjugate gradients in double precision on top. The choice depends on the matrix alone.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { JobBatch } from "../../kernel/job-batch.js";
import type { Doubles, Scope, Struct } from "../../kernel/kernel.js";
import type { SparseMatrix } from "../matrix.js";
import { MultifrontalFactor } from "./factor.js";

const MAXIMUM_REFINEMENTS = 20;
/** |A x - b| / |x| of the equilibrated matrix, below which refinement has nothing to gain. */
const ROUNDING = 1e-15;
/** Conjugate gradients stop when the error in the energy norm has fallen to this, relative to the solution. */
const TOLERANCE = 1e-11;
/** A null vector has about a whole share in an irregular load, and less than this only by a chance of about this. */
const OVERSIGHT = 1e-4;
/** Iterations within which that must be reached, for single precision to be worth keeping. */
const PROBE_ITERATIONS = 6;

/** Only a matrix with an equilibrated pivot below this can be singular. */
const SUSPECT_PIVOT = 1e-6;
/** |A z| / |z| below which z is a null vector of the equilibrated matrix, as far as double precision can tell. */
const NULL_RESIDUAL = 5e-15;

export class DirectSolver {
  /** S of the equilibrated matrix S A S. Dividing unknowns by it makes them free of units. */
  readonly scale: Doubles;
  /** Whether the matrix turned out to need pivoting. */
  isIndefinite = false;
  private factor?: MultifrontalFactor;
  private correction?: Doubles;
  private readonly storage: Scope;
  private readonly size: number;

  /** `triesSingle` is for a matrix that will be solved with once. `limit` bounds the kernel's memory. */
  constructor(
    private readonly scope: Scope,
    private readonly matrix: SparseMatrix,
    private readonly triesSingle = false,
    private readonly limit?: number,
  ) {
    this.size = matrix.structure.equations;
    this.scale = scope.doubles(this.size);
    this.storage = scope.open();
  }

  /** If so, `solve` is accurate to rounding, and the matrix is far from singular. */
  get isSingle(): boolean {
    return this.factor?.isSingle ?? false;
  }

  get isResident(): boolean {
    return this.factor!.isResident;
  }

  describeWhole(): Struct<"Direct"> {
    return this.factor!.describeWhole();
  }

  /** Of a symmetric matrix: as many as it has negative eigenvalues. */
  get negativePivots(): number {
    return this.factor!.negativePivots;
  }

  release(): void {
    this.storage.release();
  }

  /** Factorises the matrix's present values: as definite if they are, and otherwise with pivoting. */
  async factorise(monitor: Monitor, batch?: JobBatch): Promise<void> {
    const isSymmetric = this.matrix.upper === null;
    if (this.triesSingle && isSymmetric && (await this.inPrecision(true).compute(false, monitor)) && this.isPromising())
      return;
    const factor = this.inPrecision(false);
    if (batch && factor.isResident) {
      this.isIndefinite = await factor.computeIn(batch);
      return;
    }
    this.isIndefinite = !isSymmetric || !(await factor.compute(false, monitor));
    if (this.isIndefinite) await factor.compute(true, monitor);
  }

  /** x = inverse(A) b. Restricted pivoting can cost digits, so such a solve is refined while that helps. */
  solve(b: Doubles, x: Doubles): void {
    if (this.isSingle) {
      if (this.conjugateGradients(b, x, 2 * MAXIMUM_REFINEMENTS, (error, rate) => error * Math.sqrt(rate) < TOLERANCE))
        return;
      throw new SolveError(
        "not-converged",
        "the iteration on the factor in single precision has stalled; please report this",
      );
    }
    x.view.set(b.view);
    this.factor!.apply(x);
    if (this.isIndefinite) this.refine(b, x);
  }

  /** The length of a vector of unknowns, or of the forces on them, in the units of the equilibrated matrix. */
  norm(x: Doubles, kind: "unknown" | "force"): number {
    return Math.sqrt(this.scope.call.scaledSquare(x, this.scale, Number(kind === "unknown"), this.size));
  }

  /** Looks for z with A z = 0. Returns whether it found one, which it leaves in `z`. The entries may have `noise` times the usual rounding. */
  findNullVector(z: Doubles, noise = 1): boolean {
    const { call } = this.scope;
    const factor = this.factor!;
    if (factor.isSingle || factor.smallestPivot > SUSPECT_PIVOT) return false;
    return this.scope.temporary((scratch) => {
      const force = scratch.doubles(this.size);
      const isNull = (): boolean => {
        call.setScaled(z, 1 / this.norm(z, "unknown"), z, this.size);
        this.matrix.multiply(z, force);
        return this.norm(force, "force") < noise * NULL_RESIDUAL;
      };
      call.fillIrregular(z, this.size, 0);
      call.multiplyEach(z, z, this.scale, this.size);
      // Inverse iteration brings out the softest mode.
      for (let step = 0; step < 2; step++) {
        call.divideEach(z, z, this.scale, this.size);
        call.divideEach(z, z, this.scale, this.size);
        factor.apply(z);
        if (isNull()) return true;
      }
      // Replaced pivots hide a null vector from the factor, but it is what refinement fails to reduce.
      for (let step = 0; step < 3 && factor.replacedPivots > 0; step++) {
        factor.apply(force);
        call.addScaled(z, -1, force, this.size);
        if (isNull()) return true;
      }
      return false;
    });
  }

  private inPrecision(isSingle: boolean): MultifrontalFactor {
    if (this.factor?.isSingle === isSingle) return this.factor;
    this.storage.release();
    this.factor = undefined;
    return (this.factor = new MultifrontalFactor(this.storage, this.matrix, this.scale, isSingle, this.limit));
  }

  /** Whether conjugate gradients soon balance an irregular load. A singular matrix leaves a part of it for ever. */
  private isPromising(): boolean {
    return this.scope.temporary((scratch) => {
      const load = scratch.doubles(this.size);
      const x = scratch.doubles(this.size);
      scratch.call.fillIrregular(load, this.size, 0);
      scratch.call.divideEach(load, load, this.scale, this.size);
      return this.conjugateGradients(load, x, PROBE_ITERATIONS, (error) => error < OVERSIGHT);
    });
  }

  /** `isDone` is given the relative error before the latest step, and the factor by which the step before had cut it. */
  private conjugateGradients(
    b: Doubles,
    x: Doubles,
    most: number,
    isDone: (error: number, rate: number) => boolean,
  ): boolean {
    const { call } = this.scope;
    const n = this.size;
    return this.scope.temporary((scratch) => {
      const residual = scratch.doubles(n);
      const direction = scratch.doubles(n);
      const work = scratch.doubles(n);
      residual.view.set(b.view);
      x.view.fill(0);
      for (let step = 0, first = 0, last = Infinity; step < most; step++) {
        work.view.set(residual.view);
        this.factor!.apply(work);
        const energy = call.dot(residual, work, n);
        if (!(energy > 0)) return energy === 0;
        call.setScaled(direction, energy / last, direction, n);
        call.addScaled(direction, 1, work, n);
        this.matrix.multiply(direction, work);
        const length = energy / call.dot(direction, work, n);
        call.addScaled(x, length, direction, n);
        call.addScaled(residual, -length, work, n);
        if (step > 0 && isDone(Math.sqrt(energy / first), Math.sqrt(energy / last))) return true;
        first = first || energy;
        last = energy;
      }
      return false;
    });
  }

  private refine(b: Doubles, x: Doubles): void {
    const { call } = this.scope;
    const correction = (this.correction ??= this.scope.doubles(this.size));
    const rounding = ROUNDING * this.norm(x, "unknown");
    for (let step = 0, previous = Infinity; step < MAXIMUM_REFINEMENTS; step++) {
      this.matrix.multiply(x, correction);
      call.addScaled(correction, -1, b, this.size);
      const residual = this.norm(correction, "force");
      if (!(residual < previous / 2) || residual <= rounding) return;
      previous = residual;
      this.factor!.apply(correction);
      call.addScaled(x, -1, correction, this.size);
    }
  }
}
