// Follows a problem through time. Steps land on every stop, are cut back when they fail, and grow again.
import { charge } from "../budget.js";
import { SolveError } from "../errors.js";
import type { Doubles, Scope } from "../kernel/kernel.js";
import type { Structure } from "../linear/structure.js";
import { Assembly } from "../model/assembly.js";
import type { Conditions } from "../model/conditions/conditions.js";
import type { Laws } from "../model/laws.js";
import type { Warning } from "../model/resolution.js";
import type { Monitor } from "../monitor.js";
import { brief } from "../wording.js";
import { isStepFailure, Newton } from "./newton.js";
import { solveLinearStep } from "./refinement.js";
import { System } from "./system.js";

export interface Schedule {
  duration: number;
  largestStep: number;
  firstStep: number;
  /** Whether anything depends on time, so that a shorter step could succeed where a longer one failed. */
  evolves: boolean;
  /** Times to land on, rising to the duration. The loads may turn at a corner, and conditions change at a switch. */
  stops: { time: number; isCorner: boolean; isSwitch: boolean; isRecorded: boolean }[];
  recordsAll: boolean;
}

/** The conditions that apply at a time, given the state when they began. */
export type ConditionsAt = (time: number, scope: Scope, start: Float64Array) => Conditions;

/** Where a run stands after a step. With the vectors, this is all that the next step depends on. */
export interface Standing {
  time: number;
  steps: number;
  /** The length of the last step, and of the next to try. */
  lastStep: number;
  nextStep: number;
  /** Whether the last step ended at a corner, so that it says nothing about the next. */
  hasTurned: boolean;
  isSymmetric: boolean;
  /** The largest forces on each field so far. */
  scales: number[];
}

const CUT = 1 / 4;
const GROWTH = 2;
/** Of the largest step. */
const SHORTEST = 1e-6;
/** A step that took more iterations than this does not grow. */
const EASY_ITERATIONS = 30;
/** Steps that differ by less are taken as equal, so that they can share a factor. */
const SAME = 1e-9;

export class Stepper {
  standing: Standing;
  /** The residual at the end of the last step: the forces of the supports. */
  readonly reactions: Doubles;
  readonly warnings: Warning[] = [];
  /** Of the last step. */
  conditions?: Conditions;
  structure?: Structure;
  /** The state at the last switch. */
  private readonly stageStart: Doubles;
  private stage?: { end: number; system: System; newton?: Newton };

  constructor(
    private readonly laws: Laws,
    private readonly conditionsAt: ConditionsAt,
    private readonly schedule: Schedule,
    private readonly monitor: Monitor,
    private readonly needsReactions: boolean,
    /** The equations of the first stage, if they have been built. */
    private first?: Assembly,
  ) {
    const { scope, unknowns } = laws.model;
    this.reactions = scope.doubles(unknowns.state.length);
    this.stageStart = scope.doubles(unknowns.state.view.slice());
    this.standing = {
      time: 0,
      steps: 0,
      lastStep: 0,
      nextStep: schedule.firstStep,
      hasTurned: true,
      isSymmetric: true,
      scales: [],
    };
  }

  get isDone(): boolean {
    return this.standing.time === this.schedule.duration;
  }

  /** What a checkpoint must hold beside the model's solution and the standing. */
  get vectors(): Doubles[] {
    return [...this.laws.model.past.vectors, ...this.laws.vectors, this.reactions, this.stageStart];
  }

  /** Goes on from a standing, once the vectors have been restored. */
  resume(standing: Standing): void {
    this.standing = standing;
    this.laws.isSymmetric = standing.isSymmetric;
    this.first?.conditions.scope.release();
    this.first = undefined;
    this.rollBack();
  }

  /** Takes one step. Returns whether it is to be recorded. If it throws, the model is as it was. */
  async advance(): Promise<boolean> {
    const { time, lastStep, nextStep } = this.standing;
    charge(30 * this.schedule.stops.length);
    const stop = this.schedule.stops.find((own) => own.time > time)!;
    for (let limit = nextStep; ;) {
      const count = Math.ceil((stop.time - time) / limit - 1e-6) || 1;
      const even = (stop.time - time) / count;
      const step = Math.abs(even - lastStep) < SAME * even ? lastStep : even;
      const end = count === 1 ? stop.time : time + step;
      try {
        const scales = await this.attempt(end, step);
        this.commit(end, step, limit, scales, count === 1 ? stop : undefined);
        return this.schedule.recordsAll || (count === 1 && stop.isRecorded);
      } catch (error) {
        this.rollBack();
        if (!isStepFailure(error) || !this.schedule.evolves) throw error;
        limit = CUT * step;
        if (this.laws.isLinear || limit < SHORTEST * this.schedule.largestStep) throw this.deadEnd(error, step);
        this.monitor.counts.cutbacks++;
      }
    }
  }

  private async attempt(end: number, step: number): Promise<number[]> {
    const { model } = this.laws;
    const { lastStep, hasTurned, steps, scales } = this.standing;
    const weight = model.past.begin(step, hasTurned ? 0 : lastStep);
    model.grid.setClock(end, step, weight);
    Object.assign(this.monitor.position, { step: steps + 1, time: end, iteration: 0, residual: undefined });
    const { system, newton } = await this.stageAt(end);
    await this.monitor.during("assembly", () => system.assembly.follow());
    if (newton) {
      if (!hasTurned) model.past.extrapolate(step / lastStep);
      return newton.solve(!hasTurned, scales);
    }
    const isSteady = this.laws.all.every(({ hasSteadyTangent }) => hasSteadyTangent);
    const clock = this.laws.all.some(({ evolves }) => evolves) ? `${step} ${weight} ${isSteady || end}` : "";
    this.warnings.push(...(await solveLinearStep(system, clock, this.needsReactions)));
    return scales;
  }

  private commit(time: number, step: number, limit: number, scales: number[], stop?: Schedule["stops"][number]): void {
    const { laws, schedule, standing } = this;
    this.reactions.view.set(this.stage!.system.forces.residual.view);
    laws.commit();
    if (stop?.isSwitch) this.stageStart.view.set(laws.model.unknowns.state.view);
    const growth = this.monitor.position.iteration <= EASY_ITERATIONS ? GROWTH : 1;
    const nextStep = Math.min(growth * limit, schedule.largestStep);
    // The first step under new conditions may hold a jump of the loads, which is no trend either.
    const isFirst = standing.steps === 0 || schedule.stops.some((own) => own.isSwitch && own.time === standing.time);
    const hasTurned = isFirst || (stop !== undefined && (stop.isCorner || stop.isSwitch));
    this.standing = {
      time,
      steps: standing.steps + 1,
      lastStep: step,
      nextStep,
      hasTurned,
      isSymmetric: laws.isSymmetric,
      scales,
    };
  }

  private rollBack(): void {
    this.laws.rollBack();
    this.laws.model.grid.setClock(this.standing.time, this.standing.lastStep, 0);
  }

  /** The equations for the conditions at a time, which are built anew after each switch. */
  private async stageAt(time: number): Promise<NonNullable<Stepper["stage"]>> {
    if (this.stage && time <= this.stage.end) return this.stage;
    const { laws, monitor, schedule } = this;
    this.stage?.system.release();
    this.stage = undefined;
    const end = schedule.stops.find((stop) => stop.isSwitch && stop.time >= time)?.time ?? schedule.duration;
    const build = (): Assembly =>
      new Assembly(laws, this.conditionsAt(end, laws.model.scope.open(), this.stageStart.view.slice()));
    const assembly = this.first ?? (await monitor.during("model", build));
    this.first = undefined;
    const system = await System.create(assembly, monitor, laws.isLinear && !schedule.evolves);
    [this.conditions, this.structure] = [assembly.conditions, system.structure];
    return (this.stage = { end, system, newton: laws.isLinear ? undefined : new Newton(system) });
  }

  private deadEnd(error: SolveError, step: number): SolveError {
    const when = `the run cannot go on from t = ${brief(this.standing.time)}, even with a step of ${brief(step, 2)}`;
    const advice =
      this.standing.steps === 0 ? "let the loads grow from zero with t" : "the load may be more than the body can bear";
    return new SolveError(error.code, `${when}: ${error.reason}; ${advice}`, error.path, { cause: error });
  }
}
