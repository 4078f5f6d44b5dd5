// The explicit pair of orders 5 and 4 by Dormand and Prince (J. Comput. Appl. Math. 6, 1980), on x and v together.
// Each stage solves with the mass.
import { InputError, SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles } from "../../kernel/kernel.js";
import { pow } from "../../kernel/math.js";
import type { SolverSizes } from "../../linear/solver.js";
import type { Assembler } from "../../model/equations/assembler.js";
import type { Operators } from "../../model/equations/operators.js";
import type { Laws } from "../../model/laws/laws.js";
import type { Step } from "../stepping/scheme.js";
import { Motion, type MotionNeeds } from "./motion.js";

/** The weights of earlier stages in each stage. The last stage is the step's end, and the next step's first. */
const STAGES = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const TIMES = [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
/** The difference between the two orders. */
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
/** From rest, every step has the same relative error, so one of this share of the run is taken on trust. */
const FIRST = 1e-6;

export class RungeKutta extends Motion {
  readonly shortest = 1e-9;
  /** The largest norms of x and v so far, against which errors are judged. */
  memory = [0, 0];
  /** x at the start of the step, and v and a in each stage. */
  private readonly start: Doubles;
  private readonly slopes: Doubles[][];
  private readonly sum: Doubles;
  private free!: Doubles;
  private isUnderway = false;
  private outcome = { error: 0, norms: [0, 0], works: [0, 0, 0] };

  constructor(
    laws: Laws,
    operators: Operators,
    monitor: Monitor,
    needs: MotionNeeds,
    private readonly tolerance: number,
  ) {
    super(laws, operators, monitor, needs);
    [this.start, this.sum] = this.create(2);
    this.slopes = [0, 1].map(() => this.create(ERROR.length));
  }

  override async enter(assembler: Assembler): Promise<SolverSizes> {
    const sizes = await super.enter(assembler);
    const { inertia, equations } = this.stage!;
    if (inertia.weightless) throw needsImplicit(`${inertia.weightless} has no inertia`);
    await inertia.prepare();
    this.free = equations.scope.doubles(equations.size);
    return sizes;
  }

  override async findInternal(): Promise<void> {
    if (this.laws.isSteadyLinear) return super.findInternal();
    const { assembler } = this.stage!.equations;
    await assembler.residual({ residual: this.internal, magnitude: null }, this.monitor);
    this.call.addScaled(this.internal, 1, assembler.conditions.force, this.size);
  }

  async attempt(step: Step): Promise<void> {
    if (step.followsCorner) await this.restart(step);
    await this.monitor.during("solution", async () => {
      const works = await this.runStages(step);
      const norms = [this.x, this.v].map((vector, k) => Math.max(this.normOf(vector), this.memory[k]));
      const errors = this.slopes.map((stageSlopes, k) => {
        this.sum.view.fill(0);
        ERROR.forEach((weight, s) => this.call.addScaled(this.sum, step.length * weight, stageSlopes[s], this.size));
        return norms[k] > 0 ? this.normOf(this.sum) / (this.tolerance * norms[k]) : 0;
      });
      const isTrusted = this.memory[1] === 0 && step.length <= FIRST * this.model.clock.duration;
      this.outcome = { error: isTrusted ? 1 : Math.max(...errors), norms, works };
      if (!(this.outcome.error <= 1)) throw new SolveError("not-converged", "the error in time is above the tolerance");
    });
  }

  commit({ end, length }: Step): number {
    const { error, norms, works } = this.outcome;
    this.isUnderway = false;
    this.memory = norms;
    this.model.clock.set(end, length, 1 / length);
    if (this.needs.reactions) this.findForces();
    this.balance?.add(works);
    return length * Math.min(0.9 * pow(error, -1 / 5), 5);
  }

  override rollBack(): void {
    if (!this.isUnderway) return;
    this.isUnderway = false;
    [this.start, ...this.slopes.map(([first]) => first)].forEach((saved, k) =>
      [this.x, this.v, this.a][k].view.set(saved.view),
    );
  }

  advice(): string {
    return "the motion may be too stiff for an explicit scheme; use average-acceleration";
  }

  /** Leaves x, v and a at the end of the step. Returns the work of the applied, the viscous and the internal forces. */
  private async runStages(step: Step): Promise<number[]> {
    const { call, size, x, v, a, slopes } = this;
    const { inertia, equations } = this.stage!;
    this.start.view.set(x.view);
    [v, a].forEach((rate, k) => slopes[k][0].view.set(rate.view));
    this.isUnderway = true;
    if (this.balance) await this.findInternal();
    const works = this.balance ? this.workOf(step.length * STAGES[5][0]) : [];
    for (const [s, weights] of STAGES.entries()) {
      this.follow(TIMES[s] === 1 ? this.timeOf(step) : step.start + TIMES[s] * step.length, step);
      [x, v].forEach((vector, k) => {
        call.setScaled(vector, 1, k === 0 ? this.start : slopes[0][0], size);
        weights.forEach((weight, j) => call.addScaled(vector, step.length * weight, slopes[k][j], size));
        if (equations.assembler.conditions.movesSupports) inertia.conform(vector, k);
      });
      await this.findInternal();
      await inertia.accelerate(this.internal, v, a);
      this.monitor.counts.iterations++;
      [v, a].forEach((rate, k) => call.setScaled(slopes[k][s + 1], 1, rate, size));
      if (this.balance && STAGES[5][s + 1])
        this.workOf(step.length * STAGES[5][s + 1]).forEach((work, k) => (works[k] += work));
    }
    return works;
  }

  private workOf(time: number): number[] {
    this.findForces();
    return [this.applied, this.viscous, this.internal].map((force) => time * this.call.dot(force, this.v, this.size));
  }

  private normOf(x: Doubles): number {
    const { inertia, equations } = this.stage!;
    return inertia.scaling.norm(equations.gather(this.free, x), "unknown");
  }
}

export function needsImplicit(fact: string): InputError {
  const reason = `${fact}, so no explicit or conditionally stable scheme can follow it; use average-acceleration`;
  return new InputError("invalid-value", reason, ["analysis", "scheme"]);
}
