// The block Lanczos method for inverse(K - shift M) M, one vector at a time (Ruhe, Math. Comp. 33, 1979), with a basis
// that is kept orthonormal in M. The eigenvalues of largest size, theta = 1 / (lambda - shift), come out first.
import { charge } from "../../base/budget.js";
import { InputError, SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { JobBatch } from "../../kernel/job-batch.js";
import { type Doubles, type Ints, JobKind, LanczosCount, type Scope, type Struct } from "../../kernel/kernel.js";
import type { LinearSolver } from "../solver.js";
import { eigenproblem } from "./dense.js";

export interface ShiftedPencil {
  /** The numbers in a vector, which are pairs if it is complex, and how many eigenvalues there are. */
  length: number;
  isComplex: boolean;
  rank: number;
  mass: Struct<"Mass">;
  /** Of K - shift M. */
  solver: LinearSolver;
  /** What a solution and a product with the mass cost of a budget. */
  work: number;
}

export interface RitzPair {
  theta: number;
  /** The residual, relative to theta. */
  error: number;
  /** The real and imaginary parts of its weights on the basis. */
  weights: Float64Array[];
}

interface Store {
  scope: Scope;
  struct: Struct<"Lanczos">;
  basis: Doubles;
  images: Doubles;
  columns: Doubles;
  capacity: number;
}

export class Lanczos {
  private store?: Store;
  private readonly storage: Scope;
  private readonly counts: Ints;
  private readonly solved: Doubles;
  private readonly work: Doubles;
  /** Absent if solutions need iterations, or a factor that is partly outside the kernel. */
  private readonly direct?: Struct<"Direct">;

  /** An eigenvalue is found as often as it is repeated, up to `block` times. */
  constructor(
    scope: Scope,
    private readonly pencil: ShiftedPencil,
    readonly block: number,
    private readonly batch: JobBatch,
    private readonly monitor: Monitor,
  ) {
    this.storage = scope.open();
    [this.solved, this.work] = [block, 2].map((count) => this.storage.doubles(count * pencil.length));
    this.counts = this.storage.ints(LanczosCount.Length);
    const factor = pencil.solver.direct;
    if (factor?.isResident && !factor.isIndefinite) this.direct = factor.describeWhole();
  }

  /** The vectors that the operator has been applied to. */
  get steps(): number {
    return this.counts.view[LanczosCount.Steps];
  }

  get isExhausted(): boolean {
    return this.steps === this.pencil.rank;
  }

  release(): void {
    this.store?.scope.release();
    this.storage.release();
  }

  /** Takes whole blocks of steps: at least one, and no more than reach `goal`. */
  async advance(goal: number): Promise<void> {
    const { call } = this.storage;
    const { length, work } = this.pencil;
    const { block } = this;
    const struct = this.reserve(goal + 2 * block);
    this.counts.view[LanczosCount.Goal] = goal;
    charge(Math.max(this.direct ? goal - this.steps : 0, block) * (work + 4 * (goal + block) * length));
    if (this.direct) await this.batch.run(JobKind.Lanczos, struct);
    else {
      const count = call.startBlock(struct);
      await this.solveEach(this.solved, count);
      call.finishBlock(struct, count);
    }
    if (!this.counts.view[LanczosCount.Fault]) return;
    const reason = "some motion has no positive kinetic energy; check the densities and the constants of inertia";
    throw new InputError("unstable-material", reason, ["materials"]);
  }

  /** The approximations so far, from the largest |theta| down. */
  pairs(count: number): RitzPair[] {
    const n = this.steps;
    const parts = this.pencil.isComplex ? 2 : 1;
    charge(4 * parts * parts * n * n * n);
    const columns = this.store!.columns.view.slice();
    const { capacity } = this.store!;
    const column = (j: number, p: number): Float64Array => columns.subarray((2 * j + p) * capacity);
    return this.storage.temporary((scratch) => {
      const { struct, matrix, vectors, values } = eigenproblem(scratch, n, parts, true);
      matrix.forEach(({ view }, p) => {
        for (let j = 0; j < n; j++) view.set(column(j, p).subarray(0, j + 1), j * n);
      });
      if (!scratch.call.solveHermitian(struct)) throw new SolveError("not-finite", "the eigenvalues are not finite");
      const order = [...values.view.entries()].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1])).slice(0, count);
      return order.map(([k, theta]) => {
        const weights = [0, 1].map((p) => vectors[p]?.view.slice(k * n, (k + 1) * n) ?? new Float64Array(n));
        return { theta, weights, error: this.residualOf(weights, column) / Math.abs(theta) };
      });
    });
  }

  /** The eigenvectors, with x* M x = 1. */
  async vectorsOf(pairs: readonly RitzPair[], scope: Scope): Promise<Doubles[]> {
    const { length, work } = this.pencil;
    const count = pairs.length;
    const vectors = scope.doubles(count * length);
    const weights = this.storage.doubles(
      pairs.flatMap(({ theta, weights }) => weights.flatMap((part) => Array.from(part, (w) => w / theta))),
    );
    charge(count * (work + 2 * this.steps * length));
    await this.batch.run(
      JobKind.Ritz,
      this.storage.struct("RitzVectors", { lanczos: this.store!.struct, count, weights, vectors }),
    );
    if (!this.direct) await this.solveEach(vectors, count);
    return pairs.map((_, k) => vectors.part(k * length, length));
  }

  /** A block at a time. */
  private async solveEach(vectors: Doubles, count: number): Promise<void> {
    const { length, solver } = this.pencil;
    for (let first = 0; first < count; first += this.block) {
      const part = vectors.part(first * length, Math.min(this.block, count - first) * length);
      await this.storage.temporary((scratch) => {
        const forces = scratch.doubles(part.length);
        forces.view.set(part.view);
        return solver.solve(forces, part, this.monitor);
      });
    }
  }

  /** What the operator takes out of the space of the first `steps` vectors. */
  private residualOf([a, b]: Float64Array[], column: (j: number, part: number) => Float64Array): number {
    const [steps, total] = this.counts.view;
    let square = 0;
    for (let i = steps; i < total; i++) {
      let real = 0;
      let imaginary = 0;
      for (let j = Math.max(i - this.block, 0); j < steps; j++) {
        const c = column(j, 0)[i];
        const d = column(j, 1)[i];
        real = real + c * a[j] + d * b[j];
        imaginary = imaginary + c * b[j] - d * a[j];
      }
      square += real * real + imaginary * imaginary;
    }
    return Math.sqrt(square);
  }

  /** Makes room for a basis of this many vectors. */
  private reserve(wanted: number): Struct<"Lanczos"> {
    const { length, isComplex, rank, mass } = this.pencil;
    const old = this.store;
    const { block, counts, solved, work } = this;
    if (old && old.capacity >= Math.min(wanted, rank + 1)) return old.struct;
    const scope = this.storage.open();
    const capacity = Math.min(Math.ceil(1.5 * wanted) + 32, rank + 1);
    const [basis, images, columns] = [length, length, 2 * capacity + 2].map((size) => scope.doubles(capacity * size));
    const krylov = scope.struct("Krylov", { length, complex: Number(isComplex), basis, images });
    const sizes = { rank, block, capacity, counts };
    const struct = scope.struct("Lanczos", {
      ...sizes,
      krylov,
      mass,
      shifted: this.direct ?? null,
      columns,
      solved,
      work,
    });
    this.store = { scope, struct, basis, images, columns, capacity };
    if (!old) return struct;
    basis.view.set(old.basis.view);
    images.view.set(old.images.view);
    for (let k = 0; k < 2 * this.steps; k++)
      columns.view.set(old.columns.part(k * old.capacity, old.capacity).view, k * capacity);
    old.scope.release();
    return struct;
  }
}
