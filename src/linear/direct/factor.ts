import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import type { JobBatch } from "../../kernel/job-batch.js";
import {
  type Doubles,
  type Ints,
  JobKind,
  MEMORY_LIMIT,
  type Scope,
  type Struct,
  tooLarge,
} from "../../kernel/kernel.js";
import type { SparseMatrix } from "../matrix.js";
import type { Scaling } from "../scaling.js";
import type { Preconditioner } from "../solver.js";
import { packedEntries, SPARE_VECTORS } from "./memory.js";
import { Panels, type Segment } from "./panels.js";
import { planSubtrees } from "./subtrees.js";
import type { EliminationTree } from "./symbolic-analysis.js";

/** Operations, and fronts of a triangular solve, per call of the kernel. */
const FACTOR_BUDGET = 2e7;
const SOLVE_BUDGET = 256;
const RUIZ_SWEEPS = 3;

const IDLE_JOB = { factor: null, task: 0, start: 0, end: 0, step: 0, first: 0, last: 0, corner: 0, width: 0 };

type WorkSpace = Record<"position" | "childRows" | "runEnd", Ints> & Record<"left" | "right" | "edge", Doubles>;

/** For fronts of up to this many rows. */
const workSpace = (scope: Scope, equations: number, rows: number): WorkSpace => ({
  position: scope.ints(equations),
  childRows: scope.ints(rows),
  runEnd: scope.ints(rows),
  left: scope.doubles(packedEntries(rows)),
  right: scope.doubles(packedEntries(rows)),
  edge: scope.doubles(16),
});

/** The multifrontal factor of a matrix in one precision: L D L' if it is symmetric, and otherwise L U. */
export class MultifrontalFactor implements Preconditioner {
  private readonly struct: Struct<"Factor">;
  /** Counts of replaced pivots: one for this view of the factor, and one for each thread's. */
  private readonly perturbed: Ints;
  private readonly panels: Panels;
  private readonly isPivoted: Ints;
  private whole?: Struct<"Direct">;

  /** Each factorisation sets the `scaling`. The kernel's memory is filled up to `limit` at most. */
  constructor(
    private readonly scope: Scope,
    private readonly matrix: SparseMatrix,
    private readonly tree: EliminationTree,
    private readonly scaling: Scaling,
    readonly isSingle: boolean,
    limit = MEMORY_LIMIT,
  ) {
    const { pattern, upper, values } = matrix;
    const { equations, largestFront, updateStorage, updateStart } = tree;
    const subtrees = upper ? undefined : planSubtrees(scope, tree, isSingle);
    const threads = subtrees ? scope.pool.size : 0;
    this.perturbed = scope.ints(1 + threads);
    this.isPivoted = scope.ints(1);
    const pivots = {
      diagonal: scope.doubles(equations),
      subdiagonal: scope.doubles(equations),
      order: scope.ints(equations),
    };
    const [main, ...others] = [largestFront, ...Array<number>(threads).fill(subtrees?.largestFront ?? 0)].map((rows) =>
      workSpace(scope, equations, rows),
    );
    const updates = scope.doubles(isSingle ? Math.ceil(updateStorage / 2) : updateStorage);
    const room = limit - scope.bytes - 8 * SPARE_VECTORS * equations;
    this.panels = new Panels(scope, tree, upper ? 2 : 1, isSingle ? 4 : 8, room);

    const [columns, rows = columns] = this.panels.arrays;
    const arrays = { ...pivots, columns, upper: rows };
    const common = {
      ...arrays,
      pattern: pattern.struct,
      tree: tree.struct,
      scale: scaling.factors,
      updates,
      single: Number(isSingle),
      windowStart: this.panels.start,
    };
    const view = (
      work: WorkSpace,
      index: number,
      starts: Ints,
      shared: Struct<"Subtrees"> | null,
    ): Struct<"Factor"> => {
      const job = scope.struct("Job", { ...IDLE_JOB, shared: Number(shared !== null), values });
      const state = { rows: 0, pivots: 0, pivoting: 0, update: updates, perturbed: this.perturbed.part(index) };
      const front = scope.struct("Front", { ...arrays, ...work, ...state, job });
      return scope.struct("Factor", { ...common, ...work, front, updateStart: starts, subtrees: shared });
    };
    const shared = subtrees?.link(others.map((work, thread) => view(work, 1 + thread, subtrees.updateStart, null)));
    this.struct = view(main, 0, updateStart, shared ?? null);
  }

  /** Whether all of it is in the kernel's memory. */
  get isResident(): boolean {
    return this.panels.segments.length <= 1;
  }

  /** For the kernel to factorise and solve by itself. */
  describeWhole(): Struct<"Direct"> {
    const { scope, matrix, isPivoted } = this;
    const { fronts, equations, factorStorage } = this.tree;
    if (!this.isResident) throw tooLarge(scope.bytes + 8 * factorStorage, "kernel");
    const { values, upper } = matrix;
    this.panels.open(this.panels.segments[0]);
    const parts = { factor: this.struct, fronts, values, upper, isPivoted };
    return (this.whole ??= scope.struct("Direct", { ...parts, work: scope.doubles(equations + 1) }));
  }

  /** How many pivots were too small to use, and were replaced. */
  get replacedPivots(): number {
    return this.perturbed.view.reduce((total, count) => total + count);
  }

  get negativePivots(): number {
    return this.scope.call.negativePivots(this.struct);
  }

  get isIndefinite(): boolean {
    return !this.matrix.upper && this.negativePivots > 0;
  }

  get entries(): number {
    return this.tree.factorEntries;
  }

  get smallestPivot(): number {
    return this.scope.call.smallestPivot(this.struct);
  }

  /** Returns false if the matrix is symmetric, `pivoting` is off, and a pivot is too small for the precision. */
  async compute(pivoting: boolean, monitor: Monitor): Promise<boolean> {
    const { scope, panels, tree } = this;
    const { upper } = this.matrix;
    charge((tree.operations / 8 + 20 * tree.factorEntries) * (upper ? 2 : 1));
    // The equations of an unsymmetric matrix may have units of their own, which only the diagonal is blind to.
    this.scaling.equilibrate(pivoting && !upper ? RUIZ_SWEEPS : 0);
    this.perturbed.view.fill(0);
    return scope.temporary(async (scratch) => {
      const spent = scratch.doubles(1);
      for (const segment of panels.segments) {
        panels.open(segment);
        for (let front = segment.first; front < segment.end;) {
          front = this.eliminate(front, segment, pivoting, spent);
          if (front < 0) return false;
          await monitor.advance(spent.view[0] / tree.operations, scope.pool);
        }
        panels.keep(segment);
      }
      return true;
    });
  }

  /** The same, as definite first, as one job of a batch. Returns whether it had to pivot. */
  async computeIn(batch: JobBatch): Promise<boolean> {
    const { operations, factorEntries } = this.tree;
    charge(operations / 8 + 20 * factorEntries);
    await batch.run(JobKind.Factorise, this.describeWhole());
    return this.isPivoted.view[0] === 1;
  }

  /** x <- inverse(A) x, to the accuracy of the factor. */
  apply(x: Doubles): void {
    const { equations } = this.tree;
    for (let first = 0; first < x.length; first += equations) this.substitute(x.part(first, equations));
  }

  private substitute(x: Doubles): void {
    const { call } = this.scope;
    const { panels } = this;
    const [forward, backward] = this.matrix.upper
      ? [call.forwardUnsymmetric, call.backwardUnsymmetric]
      : [call.forwardFronts, call.backwardFronts];
    // With the product by the matrix that goes with each solution.
    charge(4 * this.tree.factorEntries);
    call.multiplyEach(x, x, this.scaling.factors, x.length);
    // Single precision has a narrow range.
    const size = this.isSingle ? Math.sqrt(call.dot(x, x, x.length)) || 1 : 1;
    if (size !== 1) call.setScaled(x, 1 / size, x, x.length);
    for (const segment of panels.segments) {
      panels.load(segment);
      for (let first = segment.first; first < segment.end; first += SOLVE_BUDGET)
        forward(this.struct, x, first, Math.min(first + SOLVE_BUDGET, segment.end));
    }
    for (const segment of panels.segments.toReversed()) {
      panels.load(segment);
      for (let last = segment.end; last > segment.first; last -= SOLVE_BUDGET)
        backward(this.struct, x, Math.max(last - SOLVE_BUDGET, segment.first), last);
    }
    if (size !== 1) call.setScaled(x, size, x, x.length);
    call.multiplyEach(x, x, this.scaling.factors, x.length);
  }

  /** Some fronts from `first` on. Returns the next, or -1. */
  private eliminate(first: number, { end }: Segment, pivoting: boolean, spent: Doubles): number {
    const { call } = this.scope;
    const { values, upper } = this.matrix;
    if (upper) return call.factoriseUnsymmetricFronts(this.struct, values, upper, first, end, FACTOR_BUDGET, spent);
    return call.factoriseFronts(this.struct, Number(pivoting), first, end, FACTOR_BUDGET, spent);
  }
}
