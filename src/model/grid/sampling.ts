// Divides the batches of a sampler among short calls of the kernel, and among the threads that are running.
import { charge } from "../../base/budget.js";
import type { Scope, Struct } from "../../kernel/kernel.js";
import type { Sampler } from "./sampler.js";

/** The most that one thread does in a call, of a budget and in batches: a few milliseconds. */
const CALL = { work: 1e7, batches: 256 };

/** The batches and the number of cells of each call, which is charged for as it is yielded. */
export function* kernelCalls(
  { batchCount, cellsPerBatch, patch }: Sampler,
  batchWork: number,
  threads: number,
): Generator<{ first: number; count: number; cells: number }> {
  const most = threads * Math.min(Math.ceil(CALL.work / batchWork), CALL.batches);
  for (let first = 0; first < batchCount; first += most) {
    const count = Math.min(most, batchCount - first);
    charge(count * batchWork);
    yield { first, count, cells: Math.min(count * cellsPerBatch, patch.cells.length - first * cellsPerBatch) };
  }
}

/** Runs the calls that write a sampler's tables and integrals. */
export class Sampling {
  /** By the number of threads. */
  private readonly structs = new Map<number, Struct<"Sampling">>();

  constructor(
    private readonly scope: Scope,
    private readonly sampler: Sampler,
  ) {}

  /** Yields how much is done after each call. */
  *run(call: (sampling: Struct<"Sampling">, first: number, count: number) => void): Generator<number> {
    const { sampler, structs } = this;
    const threads = this.scope.pool.threadsFor(sampler.batchCount * sampler.batchWork);
    if (!structs.has(threads)) structs.set(threads, this.describe(threads));
    for (const { first, count } of kernelCalls(sampler, sampler.batchWork, threads)) {
      call(structs.get(threads)!, first, count);
      yield (first + count) / sampler.batchCount;
    }
  }

  private describe(threads: number): Struct<"Sampling"> {
    const { scope, sampler } = this;
    const sweeps = scope.list(sampler.copies(threads).map(({ sweep }) => sweep));
    const integrals = scope.doubles(Math.min(sampler.batchCount, threads * CALL.batches) * sampler.law.outputs.length);
    return scope.struct("Sampling", { sweeps, integrals, first: 0, table: null });
  }
}
