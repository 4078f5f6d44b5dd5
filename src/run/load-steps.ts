// Compares steps with the loads' own variation in time, so that no step passes over a load.
import { charge } from "../base/budget.js";
import { requireWithin } from "../base/limits.js";
import type { Warning } from "../base/warnings.js";
import { brief } from "../base/wording.js";
import { Op } from "../kernel/kernel.js";
import { pointAt } from "../mesh/mesh.js";
import type { Model } from "../model/state/model.js";
import { type Schedule, stepsBetween } from "../solvers/stepping/stepper.js";
import { gradient } from "../symbolic/derivative.js";
import { normal, position, time } from "../symbolic/place.js";
import { type Scalar, symbolsOf, walk } from "../symbolic/scalar.js";
import { evaluateTable } from "../symbolic/tape.js";

/** The formulas that depend on time, in the stage that ends at `until`. */
export interface StageHistories {
  until: number;
  formulas: readonly Scalar[];
}

/** A step is halved while some load leaves its chord by this share of the load's range. */
const CHORD_ERROR = 0.01;
/** A step misses a load that passes the values at both its ends by this share. */
const MISSED = 0.05;
/** Samples in a whole run, and the fewest in one step. */
const SAMPLES = 4096;
const FEWEST_SAMPLES = 6;
/** Steps are not halved beyond this share of the run, which they would be at a jump that is no corner. */
const SHORTEST = 1e-6;
/** Nodes at which a formula of the position is watched. */
const PLACES = 16;
/** The golden ratio spaces samples in step with no period. */
const IRREGULAR = 0.6180339887498949;
/** The samples beside those at a step's ends lie this share of it inside, and so on its own side of a jump. */
const INSIDE = 1e-6;
/** A jump at one end of a step gets a step of its own, of this share. */
const JUMP = 1e-3;

type Interval = readonly [start: number, end: number];

/** How far the loads stray within a step, as shares of their ranges. */
interface Variation {
  /** From their chords, jumps aside. */
  chord: number;
  /** Beyond their values at the step's ends, which are all that it sees of them. */
  excess: number;
  /** At its start and at its end. */
  jumps: [number, number];
}

export class LoadHistories {
  private readonly stages: StageHistories[];
  /** The least and the greatest value that each formula has been seen to take. */
  private readonly ranges = new Map<Scalar, [number, number]>();

  constructor(
    private readonly model: Model,
    stages: readonly StageHistories[],
  ) {
    const isCurved = (formula: Scalar): boolean =>
      symbolsOf(gradient(formula, [time])).has(time) ||
      walk([formula]).some(({ op }) => op === Op.Floor || op === Op.Less);
    this.stages = stages.map(({ until, formulas }) => ({ until, formulas: [...new Set(formulas)].filter(isCurved) }));
  }

  /** Whether some load is other than a straight line in time. */
  get isCurved(): boolean {
    return this.stages.some(({ formulas }) => formulas.length > 0);
  }

  /** The further times that steps must land on, beside the given ones, to follow the loads. Some border on a jump. */
  subdivide(times: readonly number[]): { added: number[]; corners: Set<number> } {
    const added: number[] = [];
    const corners = new Set<number>();
    const shortest = SHORTEST * times.at(-1)!;
    for (let steps = intervalsOf(times); steps.length > 0;) {
      const variations = this.variations(steps);
      steps = steps.flatMap(([start, end], k): Interval[] => {
        const { chord, jumps } = variations[k];
        if (end - start < shortest) return [];
        if (chord > CHORD_ERROR) {
          const middle = (start + end) / 2;
          added.push(middle);
          return [
            [start, middle],
            [middle, end],
          ];
        }
        const inner = [start + JUMP * (end - start), end - JUMP * (end - start)];
        for (const side of [0, 1].filter((side) => jumps[side] > CHORD_ERROR)) {
          added.push(inner[side]);
          corners.add(inner[side]).add([start, end][side]);
        }
        return [];
      });
      requireWithin("steps", times.length + added.length, ["analysis", "duration"]);
    }
    return { added, corners };
  }

  /** A warning if the steps that end at these times pass over a peak of some load. */
  missedWarnings(times: readonly number[]): Warning[] {
    const steps = intervalsOf(times);
    const excesses = this.variations(steps).map(({ excess }) => excess);
    const worst = excesses.reduce((best, excess, k) => (excess > 1.001 * excesses[best] ? k : best), 0);
    if (!(excesses[worst] > MISSED)) return [];
    const [start, end] = steps[worst].map((t) => brief(t));
    const fact = `the step from t = ${start} to ${end} passes over a peak of a load, by ${brief(100 * excesses[worst], 2)} % of its range`;
    return [{ code: "missed-load", message: `analysis.steps: ${fact}; take more steps` }];
  }

  private variations(steps: readonly Interval[]): Variation[] {
    const found = steps.map((): Variation => ({ chord: 0, excess: 0, jumps: [0, 0] }));
    const count = Math.max(FEWEST_SAMPLES, Math.min(Math.floor(SAMPLES / steps.length), 256));
    const shares = Array.from({ length: count }, (_, j) =>
      j === 0 ? INSIDE : j === count - 1 ? 1 - INSIDE : (j - 1 + ((j * IRREGULAR) % 1)) / (count - 2),
    );
    const stageOf = ([start, end]: Interval): StageHistories =>
      this.stages.find(({ until }) => (start + end) / 2 < until)!;
    for (const stage of this.stages) {
      const within = [...steps.keys()].filter((k) => stageOf(steps[k]) === stage);
      const times = within.flatMap((k) => {
        const [start, end] = steps[k];
        return [start, ...shares.map((share) => start + share * (end - start)), end];
      });
      const width = count + 2;
      for (const formula of within.length > 0 ? stage.formulas : []) {
        const series = this.sample(formula, times);
        const [low, high] = this.ranges.get(formula)!;
        for (const values of high > low ? series : [])
          within.forEach((k, n) => widen(found[k], values.subarray(n * width, (n + 1) * width), shares, high - low));
      }
    }
    return found;
  }

  /** The formula at all the times, for each place where it is watched. */
  private sample(formula: Scalar, times: readonly number[]): Float64Array[] {
    const { scope, grid } = this.model;
    const nodes = grid.mesh.points.length / 3;
    const places = position.entries.some((x) => symbolsOf([formula]).has(x)) ? PLACES : 1;
    const inputs = [...position.entries, ...normal.entries, time];
    const range = this.ranges.get(formula) ?? this.ranges.set(formula, [Infinity, -Infinity]).get(formula)!;
    return Array.from({ length: places }, (_, k) => {
      charge(200 * times.length, 100 * times.length);
      const point = pointAt(grid.mesh.points, Math.floor(nodes * (((k + 1) * IRREGULAR) % 1)));
      const rows = new Float64Array(inputs.length * times.length);
      times.forEach((t, row) => rows.set([...point, 0.48, 0.6, 0.64, t], row * inputs.length));
      const values = evaluateTable(scope, inputs, [formula], rows);
      for (const value of values.filter(Number.isFinite)) {
        range[0] = Math.min(range[0], value);
        range[1] = Math.max(range[1], value);
      }
      return values;
    });
  }
}

const intervalsOf = (times: readonly number[]): Interval[] => times.map((end, k) => [times[k - 1] ?? 0, end]);

/** Takes in the samples of one load: at a step's start, at the shares of it, and at its end. Only finite ones count. */
function widen(variation: Variation, samples: Float64Array, shares: readonly number[], range: number): void {
  const most = (known: number, change: number): number =>
    change > known * range && change < Infinity ? change / range : known;
  const values = samples.subarray(1, -1);
  const [start, first] = samples;
  const [last, end] = samples.subarray(-2);
  variation.jumps = [most(variation.jumps[0], Math.abs(first - start)), most(variation.jumps[1], Math.abs(end - last))];
  values.forEach((value, j) => {
    variation.chord = most(variation.chord, Math.abs(value - first - shares[j] * (last - first)));
    variation.excess = most(variation.excess, Math.max(value - Math.max(start, end), Math.min(start, end) - value));
  });
}

/** The schedule with a stop at the end of each planned step. */
export function withPlannedStops(schedule: Schedule): Schedule {
  const stops = schedule.stops.flatMap((stop, k, all) => {
    const start = all[k - 1]?.time ?? 0;
    const count = stepsBetween(start, stop.time, stop.largestStep);
    const plain = { ...stop, isCorner: false, isSwitch: false, isRecorded: false };
    const inner = Array.from({ length: count - 1 }, (_, n) => ({
      ...plain,
      time: start + ((stop.time - start) * (n + 1)) / count,
    }));
    return [...inner, stop];
  });
  return { ...schedule, stops };
}

/** The schedule with further stops where the loads need them. They are not recorded, so the records keep their times. */
export function followingLoads(schedule: Schedule, loads: LoadHistories): Schedule {
  const planned = withPlannedStops(schedule).stops;
  const { added, corners } = loads.subdivide(planned.map(({ time }) => time));
  if (added.length === 0) return schedule;
  const inner = {
    isCorner: false,
    isSwitch: false,
    isRecorded: false,
    isInner: true,
    largestStep: schedule.largestStep,
  };
  const stops = [
    ...planned.map((stop) => ({ ...stop, isRecorded: stop.isRecorded || schedule.recordsAll })),
    ...added.map((time) => ({ ...inner, time })),
  ].map((stop) => (corners.has(stop.time) ? { ...stop, isCorner: true } : stop));
  return { ...schedule, stops: stops.sort((a, b) => a.time - b.time), recordsAll: false };
}
