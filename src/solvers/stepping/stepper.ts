// Chooses the step sizes: steps hit every prescribed time, are cut back when they fail, and grow again. A `StepScheme`
// computes each step.
import { SolveError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { brief } from "../../base/wording.js";
import type { Doubles, Scope } from "../../kernel/kernel.js";
import type { SolverSizes } from "../../linear/solver.js";
import type { Conditions } from "../../model/conditions/conditions.js";
import { Assembler } from "../../model/equations/assembler.js";
import type { Laws } from "../../model/laws/laws.js";
import { namedVectors, type StateVector } from "../../model/state/state-vector.js";
import { isStepFailure } from "../nonlinear/newton.js";
import type { Step, StepScheme } from "./scheme.js";

/** A time to land on. The loads may turn at a corner, and conditions change at a switch. */
export interface Stop {
  time: number;
  isCorner: boolean;
  isSwitch: boolean;
  isRecorded: boolean;
  /** Set where it only divides a planned step. */
  isInner?: boolean;
  /** On the way here. */
  largestStep: number;
}

export interface Schedule {
  duration: number;
  /** Of the whole run. */
  largestStep: number;
  firstStep: number;
  /** Whether anything depends on time, so that a shorter step could succeed where a longer one failed. */
  evolves: boolean;
  /** Rising to the duration. */
  stops: Stop[];
  recordsAll: boolean;
}

export const expectedSteps = ({ duration, largestStep, stops }: Schedule): number =>
  Math.max(2, stops.length, Math.round(duration / largestStep));

/** The conditions that apply at a time, given the state when they began. */
export type ConditionsAt = (time: number, scope: Scope, start: Float64Array) => Conditions;

/** The state of a run after a step. With the scheme's vectors, this is all that the next step depends on. */
export interface StepperState {
  time: number;
  steps: number;
  /** The stops that have been reached. */
  stops: number;
  /** The length of the last step, and of the next to try. */
  lastStep: number;
  nextStep: number;
  /** Whether the last step ended at a corner, so that it says nothing about the next. */
  hasTurned: boolean;
  memory?: unknown;
}

const CUT = 1 / 4;
/** Steps that differ by less are taken as equal, so that they can share a factor. */
const SAME = 1e-9;

export const stepsBetween = (from: number, to: number, longest: number): number =>
  Math.ceil((to - from) / longest - 1e-6) || 1;

/** A time that divides a span evenly but for rounding, as that fraction: the third of ten steps ends at 0.3. */
function onGrid(time: number, from: number, to: number, step: number): number {
  const exact = from + ((to - from) * Math.round((time - from) / step)) / Math.round((to - from) / step);
  return Math.abs(exact - time) < SAME * step ? exact : time;
}

export class Stepper {
  state: StepperState;
  /** Of the last step. */
  conditions?: Conditions;
  sizes?: SolverSizes;
  /** The state at the last switch, and the time of the next. */
  private readonly stageStart: Doubles;
  private stageEnd = 0;

  constructor(
    private readonly laws: Laws,
    readonly scheme: StepScheme,
    private readonly conditionsAt: ConditionsAt,
    private readonly schedule: Schedule,
    private readonly monitor: Monitor,
    /** The equations of the first stage, if they have been built. */
    private first?: Assembler,
  ) {
    const { scope, unknowns } = laws.model;
    this.stageStart = scope.doubles(unknowns.state.view.slice());
    this.state = { time: 0, steps: 0, stops: 0, lastStep: 0, nextStep: schedule.firstStep, hasTurned: true };
  }

  get isDone(): boolean {
    return this.state.time === this.schedule.duration;
  }

  /** What a checkpoint must hold beside the model's solution and `state`. */
  get stateVectors(): StateVector[] {
    return [...this.scheme.stateVectors, ...namedVectors("unknowns", { stageStart: this.stageStart })];
  }

  /** Goes on from a state, once the vectors have been restored. */
  resume(state: StepperState): void {
    // Another release may have had other stops.
    const reached = state.time + SAME * state.lastStep;
    this.state = { ...state, stops: this.schedule.stops.filter(({ time }) => time <= reached).length };
    this.scheme.memory = state.memory;
    this.first?.conditions.scope.release();
    this.first = undefined;
    this.rollBack();
  }

  /** Takes one step. Returns whether it is to be recorded. If it throws, the model is as it was. */
  async advance(): Promise<boolean> {
    const { scheme, schedule, state } = this;
    const stop = schedule.stops[state.stops];
    for (let limit = Math.min(state.nextStep, stop.largestStep); ;) {
      const step = this.stepTo(stop, limit);
      try {
        this.monitor.begin(state.steps + 1, step.end);
        if (step.end > this.stageEnd) await this.enterStage(step.end);
        await scheme.attempt(step);
        this.commit(step, scheme.commit(step, limit), stop);
        return schedule.recordsAll || (step.end === stop.time && stop.isRecorded);
      } catch (error) {
        this.rollBack();
        if (!isStepFailure(error) || !schedule.evolves) throw error;
        limit = CUT * step.length;
        if (limit < scheme.shortest * Math.min(schedule.largestStep, stop.largestStep))
          throw this.deadEnd(error, step.length);
        this.monitor.counts.cutbacks++;
      }
    }
  }

  /** Steps divide the way to a stop evenly. */
  private stepTo(stop: Stop, limit: number): Step {
    const { time, lastStep, hasTurned, stops } = this.state;
    const count = stepsBetween(time, stop.time, limit);
    const even = (stop.time - time) / count;
    const length = Math.abs(even - lastStep) < SAME * even ? lastStep : even;
    const previous: Stop | undefined = this.schedule.stops[stops - 1];
    const behind = previous?.time === time ? previous : undefined;
    const beginsStage = time === 0 || (behind?.isSwitch ?? false);
    return {
      start: time,
      end: count === 1 ? stop.time : onGrid(time + length, previous?.time ?? 0, stop.time, length),
      length,
      last: hasTurned ? 0 : lastStep,
      followsCorner: beginsStage || (behind?.isCorner ?? false),
      meetsCorner: count === 1 && stop.isCorner,
      beginsStage,
      followsStop: time === 0 || (behind !== undefined && !behind.isInner),
    };
  }

  private commit(step: Step, nextStep: number, stop: Stop): void {
    const { state, schedule, laws } = this;
    const lands = step.end === stop.time;
    if (lands && stop.isSwitch) this.stageStart.view.set(laws.model.unknowns.state.view);
    laws.model.revision++;
    this.state = {
      time: step.end,
      steps: state.steps + 1,
      stops: state.stops + Number(lands),
      lastStep: step.length,
      nextStep: Math.min(nextStep, schedule.largestStep),
      // The first step under new conditions may hold a jump of the loads, which is no trend either.
      hasTurned: step.beginsStage || (lands && (stop.isCorner || stop.isSwitch)),
      memory: this.scheme.memory,
    };
  }

  private rollBack(): void {
    this.scheme.rollBack();
    this.laws.model.clock.set(this.state.time, this.state.lastStep, 0);
  }

  /** The equations are built anew after each switch. */
  private async enterStage(time: number): Promise<void> {
    const { laws, monitor, schedule, scheme } = this;
    scheme.leave();
    this.conditions?.scope.release();
    const end = schedule.stops.find((stop) => stop.isSwitch && stop.time >= time)?.time ?? schedule.duration;
    const build = (): Assembler =>
      new Assembler(laws, this.conditionsAt(end, laws.model.scope.open(), this.stageStart.view.slice()));
    const assembler = this.first ?? (await monitor.during("model", build));
    this.first = undefined;
    this.conditions = assembler.conditions;
    this.sizes = await scheme.enter(assembler);
    this.stageEnd = end;
  }

  private deadEnd(error: SolveError, step: number): SolveError {
    const { time, steps } = this.state;
    const tried = this.scheme.shortest < 1 ? `, even with a step of ${brief(step, 2)}` : "";
    const reason = `the run cannot go on from t = ${brief(time)}${tried}: ${error.reason}; ${this.scheme.advice(steps === 0)}`;
    return new SolveError(error.code, reason, error.path, { cause: error });
  }
}
