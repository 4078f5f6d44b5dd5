// The block Lanczos method for inverse(K - shift M) M, one vector at a time (Ruhe, Math. Comp. 33, 1979), with a basis
// that is kept orthonormal in M. The eigenvalues of largest size, theta = 1 / (lambda - shift), come out first.
import { charge } from "../budget.js";
import { InputError, SolveError } from "../errors.js";
import type { Doubles, Scope, Struct } from "../kernel/kernel.js";
import { eigenproblem } from "./dense.js";

export interface ShiftedPencil {
  /** The numbers in a vector, which are pairs if it is complex, and how many eigenvalues there are. */
  length: number;
  isComplex: boolean;
  rank: number;
  /** y = M x */
  mass(x: Doubles, y: Doubles): void;
  /** x = inverse(K - shift M) b */
  solve(b: Doubles, x: Doubles): void;
  /** Clears the entries that M does not read, which would otherwise grow without bound. */
  clean(x: Doubles): void;
}

export interface RitzPair {
  theta: number;
  /** The residual, relative to theta. */
  error: number;
  /** The real and imaginary parts of its weights on the basis. */
  weights: Float64Array[];
}

/** A new vector that keeps less than this share of its length adds nothing to the basis. */
const BREAKDOWN = 1e-13;

export class Lanczos {
  /** The vectors that the operator has been applied to. */
  steps = 0;
  private total = 0;
  private capacity = 0;
  private seeds = 0;
  private store?: { scope: Scope; struct: Struct<"Krylov">; basis: Doubles; images: Doubles; column: Doubles[] };
  /** For each step j, the conjugates of v_i* M Op v_j. */
  private readonly columns: Float64Array[][] = [];
  private readonly own: Scope;
  private readonly w: Doubles;
  private readonly image: Doubles;

  /** An eigenvalue is found as often as it is repeated, up to `block` times. */
  constructor(
    scope: Scope,
    private readonly pencil: ShiftedPencil,
    readonly block: number,
  ) {
    this.own = scope.open();
    [this.w, this.image] = [0, 1].map(() => this.own.doubles(pencil.length));
  }

  get isExhausted(): boolean {
    return this.steps === this.pencil.rank;
  }

  release(): void {
    this.store?.scope.release();
    this.own.release();
  }

  step(): void {
    const { pencil, w, block } = this;
    while (this.total < Math.min(this.steps + block, pencil.rank)) this.addIrregular();
    pencil.solve(this.store!.images.part(this.steps * pencil.length, pencil.length), w);
    this.columns[this.steps] = this.append(Math.max(this.steps - block, 0));
    this.steps++;
  }

  /** The approximations so far, from the largest |theta| down. */
  pairs(count: number): RitzPair[] {
    const { steps: n, columns } = this;
    const parts = this.pencil.isComplex ? 2 : 1;
    charge(4 * parts * parts * n * n * n);
    return this.own.temporary((scratch) => {
      const { struct, matrix, vectors, values } = eigenproblem(scratch, n, parts, true);
      matrix.forEach(({ view }, p) => columns.forEach((own, j) => view.set(own[p].subarray(0, j + 1), j * n)));
      if (!scratch.call.solveHermitian(struct)) throw new SolveError("not-finite", "the eigenvalues are not finite");
      const order = [...values.view.entries()].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1])).slice(0, count);
      return order.map(([k, theta]) => {
        const weights = [0, 1].map((p) => vectors[p]?.view.slice(k * n, (k + 1) * n) ?? new Float64Array(n));
        return { theta, weights, error: this.residualOf(weights) / Math.abs(theta) };
      });
    });
  }

  /** The eigenvector, with x* M x = 1. A last solve fills in the entries without mass. */
  vectorOf({ theta, weights }: RitzPair, x: Doubles): void {
    this.own.temporary((scratch) => {
      const [real, imaginary] = weights.map((own) => scratch.doubles(own));
      charge(2 * real.length * x.length);
      scratch.call.combine(this.store!.struct, real.length, real, imaginary, 1, this.w);
      this.pencil.solve(this.w, x);
      scratch.call.setScaled(x, 1 / theta, x, x.length);
    });
  }

  /** What the operator takes out of the space of the first `steps` vectors. */
  private residualOf([a, b]: Float64Array[]): number {
    let square = 0;
    for (let i = this.steps; i < this.total; i++) {
      let [real, imaginary] = [0, 0];
      for (let j = Math.max(i - this.block, 0); j < this.steps; j++) {
        const [c, d] = this.columns[j].map((own) => own[i] ?? 0);
        [real, imaginary] = [real + c * a[j] + d * b[j], imaginary + c * b[j] - d * a[j]];
      }
      square += real * real + imaginary * imaginary;
    }
    return Math.sqrt(square);
  }

  private addIrregular(): void {
    const before = this.total;
    this.own.call.fillIrregular(this.w, this.w.length, ++this.seeds);
    this.append(0);
    if (this.total === before) throw indefiniteMass();
  }

  /** Takes the basis out of w, first the vectors from `recent` on, and adds the rest to it. Returns the coefficients. */
  private append(recent: number): Float64Array[] {
    const { pencil, w, image, total } = this;
    const { call } = this.own;
    if (total === this.capacity) this.grow();
    const { struct, basis, images, column } = this.store!;
    for (const part of column) part.view.fill(0);
    pencil.clean(w);
    charge(4 * total * w.length);
    const removed = call.orthogonalise(struct, recent, total, w, column[0], column[1]);
    let square = 0;
    for (let pass = 0, again = Infinity; pass < 3 && again > square; pass++) {
      again = call.orthogonalise(struct, 0, total, w, column[0], column[1]);
      pencil.mass(w, image);
      square = call.dot(w, image, w.length);
    }
    if (square < -BREAKDOWN * removed) throw indefiniteMass();
    if (total < pencil.rank && square > BREAKDOWN * BREAKDOWN * removed) {
      const length = (column[0].view[total] = Math.sqrt(square));
      call.setScaled(basis.part(total * w.length), 1 / length, w, w.length);
      call.setScaled(images.part(total * w.length), 1 / length, image, w.length);
      this.total++;
    }
    return column.map(({ view }) => view.slice(0, this.total));
  }

  private grow(): void {
    const [{ length, isComplex, rank }, old, scope] = [this.pencil, this.store, this.own.open()];
    this.capacity = Math.min(Math.ceil(1.5 * this.capacity) + 32, rank + 1);
    const [basis, images] = [0, 1].map(() => scope.doubles(this.capacity * length));
    const struct = scope.struct("Krylov", { length, complex: Number(isComplex), basis, images });
    this.store = { scope, struct, basis, images, column: [0, 1].map(() => scope.doubles(this.capacity)) };
    if (!old) return;
    basis.view.set(old.basis.view);
    images.view.set(old.images.view);
    old.scope.release();
  }
}

function indefiniteMass(): InputError {
  const reason = "some motion has no positive kinetic energy; check the densities and the constants of inertia";
  return new InputError("unstable-material", reason, ["materials"]);
}
