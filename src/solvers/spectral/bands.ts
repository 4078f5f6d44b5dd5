// The modes of a periodic cell at many wave vectors, as many at a time as there are threads. All share one pattern and
// one ordering, and start from what the first has learnt of the spectrum, so the bits do not depend on the threads.
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { JobBatch } from "../../kernel/job-batch.js";
import { type Doubles, MEMORY_LIMIT } from "../../kernel/kernel.js";
import type { Point } from "../../mesh/shapes.js";
import type { Operators } from "../../model/equations/operators.js";
import type { FreeEquations } from "../system/free-equations.js";
import { ModeSolver } from "./modes.js";

/** Entries of the factors of all wave vectors, from which threads save more than they take to start. */
const SHARED_FROM = 2e6;

export class BandSolver {
  readonly warnings: Warning[] = [];

  constructor(
    private readonly equations: FreeEquations,
    private readonly operators: Operators,
    private readonly monitor: Monitor,
    private readonly count: number,
    private readonly windings: Doubles,
  ) {}

  /** `take` is given the position of each wave vector with each of its angular frequencies, while `x` holds that mode. */
  async solve(
    waveVectors: readonly Point[],
    x: readonly Doubles[],
    take: (k: number, omega: number) => Promise<void>,
  ): Promise<void> {
    const { monitor, operators, count } = this;
    const { scope } = this.equations;
    const batch = new JobBatch(scope);
    const size = this.lanesFor(waveVectors.length);
    const lanes = Array.from({ length: size }, () => this.equations.copy()).map((equations) => ({
      equations,
      solver: new ModeSolver(equations, operators, monitor, count, 0, size > 1 ? batch : undefined),
    }));
    let tuning = lanes[0].solver.tuning;
    for (let first = 0; first < waveVectors.length; first += first === 0 ? 1 : size) {
      const group = waveVectors.slice(first, first === 0 ? 1 : first + size);
      monitor.begin(first + 1, 0, waveVectors.length);
      await scope.temporary(async (scratch) => {
        const outcomes = await batch.all(
          group.map((waveVector, lane) => () => {
            lanes[lane].equations.setBlochPhases(this.windings, waveVector);
            lanes[lane].solver.tuning = tuning;
            return lanes[lane].solver.find(scratch);
          }),
        );
        for (const [lane, outcome] of outcomes.entries()) {
          if (outcome.status === "rejected") throw outcome.reason;
          monitor.begin(first + lane + 1, 0);
          this.warnings.push(...lanes[lane].solver.warnings.splice(0));
          for (const { omega, mode } of outcome.value) {
            lanes[lane].equations.expandParts(mode, x);
            await take(first + lane, omega);
          }
        }
      });
      if (first === 0) tuning = lanes[0].solver.tuning;
    }
  }

  /** Each needs a factor and a basis. A cell too large for that shares the work on its one factor. */
  private lanesFor(waveVectors: number): number {
    const { scope, plan, size } = this.equations;
    if (plan.sizes.factorEntries * waveVectors < SHARED_FROM) return 1;
    const each = 2 * plan.memory + 16 * (15 * this.count + 100) * size;
    const room = Math.floor((MEMORY_LIMIT / 2 - scope.bytes) / each);
    return Math.max(1, Math.min(scope.pool.size, waveVectors - 1, room));
  }
}
