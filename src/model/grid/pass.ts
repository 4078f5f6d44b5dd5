// Adds the forces of a sampler's conjugates to a vector, and with a tangent the matrices of its cells to a sparse matrix.
import { type Doubles, Fault, type Ints, type Scope, type Struct } from "../../kernel/kernel.js";
import { placement } from "../../linear/matrix.js";
import type { Binding, Sampler } from "./sampler.js";
import { kernelCalls } from "./sampling.js";

/** The sum of forces on each unknown, and the sum of their sizes. */
export interface Forces {
  residual: Doubles;
  magnitude: Doubles | null;
}

export interface PassPlan {
  /** The fields of these must be rows of the sampler's cells. */
  conjugates: readonly { binding: Binding; register: number }[];
  /** The register of the status, if a point can fail. */
  status?: number;
  matrices?: {
    /** Each thread has a sampler and a tangent of its own. */
    tangentOf(sampler: Sampler): Struct<"Tangent">;
    /** The most equations that a cell's rows expand to, and what its matrix costs of a budget. */
    terms: number;
    work: number;
    /** The registers of D_ij, D_ji, D_ii and D_jj, if symmetry is to be checked. */
    mirrored: Ints | null;
    memory: { values: Doubles; columns: number };
  };
  /** The error for a fault, given the place of its cell in the patch and the status of its point. */
  explain?(fault: Fault, place: number, status: number): Error;
}

/** A round of batches gives each thread about this many entries, which stay in its cache, within these limits. */
const ROUND = { entries: 1e5, least: 2, most: 16 };

export class Pass {
  /** What a batch costs of a budget. */
  readonly batchWork: number;
  private readonly report: Ints;
  /** By the number of threads. */
  private readonly structs = new Map<number, Struct<"Pass">>();

  constructor(
    private readonly scope: Scope,
    private readonly sampler: Sampler,
    private readonly plan: PassPlan,
  ) {
    this.batchWork = sampler.batchWork + sampler.cellsPerBatch * (plan.matrices?.work ?? 0);
    this.report = scope.ints(2);
  }

  /** Yields the number of cells after each call of the kernel. */
  *run({ residual, magnitude }: Forces, target: Struct<"Target"> | null = null): Generator<number> {
    const { scope, sampler, batchWork } = this;
    const threads = scope.pool.threadsFor(sampler.batchCount * batchWork);
    const pass = this.describe(threads);
    for (const { first, count, cells } of kernelCalls(sampler, batchWork, threads)) {
      const fault: Fault = scope.call.runPass(pass, first, count, residual, magnitude, target);
      if (fault !== Fault.None) throw this.plan.explain!(fault, this.report.view[0], this.report.view[1]);
      yield cells;
    }
  }

  /** Adds the forces alone, without a pause. */
  addTo(residual: Doubles): void {
    Array.from(this.run({ residual, magnitude: null }));
  }

  describe(threads: number): Struct<"Pass"> {
    const { scope, sampler, structs } = this;
    if (structs.has(threads)) return structs.get(threads)!;
    const { status = -1, matrices } = this.plan;
    const entries = sampler.cellsPerBatch * sampler.size * (matrices ? sampler.size : 1);
    const round = threads * Math.min(Math.max(Math.round(ROUND.entries / entries), ROUND.least), ROUND.most);
    const pass = scope.struct("Pass", {
      workspaces: scope.list(sampler.copies(threads).map((copy) => this.describeWorkspace(copy))),
      slots: scope.list(Array.from({ length: threads > 1 ? 2 * round : 1 }, () => this.describeSlot())),
      batches: sampler.batchCount,
      size: sampler.size,
      status,
      mirrored: matrices?.mirrored ?? null,
      mirroredCount: (matrices?.mirrored?.length ?? 0) / 4,
      memory: matrices?.memory.values ?? null,
      memoryColumns: matrices?.memory.columns ?? 0,
      state: scope.struct("PassState", { residual: null, magnitude: null, target: null, added: 0, formed: 0 }),
      report: this.report,
    });
    structs.set(threads, pass);
    return pass;
  }

  private describeWorkspace(sampler: Sampler): Struct<"PassWorkspace"> {
    const { scope } = this;
    const { conjugates, matrices } = this.plan;
    return scope.struct("PassWorkspace", {
      sweep: sampler.sweep,
      conjugates: scope.list(conjugates.map(({ binding, register }) => sampler.term(binding, register))),
      tangent: matrices?.tangentOf(sampler) ?? null,
      position: scope.ints(matrices?.terms ?? 0),
    });
  }

  /** The padding of the tables reaches past the last cell's forces and matrix. */
  private describeSlot(): Struct<"Slot"> {
    const { scope } = this;
    const { matrices } = this.plan;
    const { size, cellsPerBatch: cells, rule } = this.sampler;
    return scope.struct("Slot", {
      cells: 0,
      fault: Fault.None,
      faultyCell: 0,
      status: 0,
      indices: scope.ints(cells * size),
      forces: scope.doubles(cells * size + 4),
      sizes: scope.doubles(cells * size + 4),
      matrices: scope.doubles(matrices ? (cells * size + 4) * size + 4 : 0),
      placements: scope.list(Array.from({ length: matrices ? cells : 0 }, () => placement(scope, matrices!.terms))),
      memory: scope.doubles(cells * rule.points.length * (matrices?.memory.columns ?? 0)),
    });
  }
}
