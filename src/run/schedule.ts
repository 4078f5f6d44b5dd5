// From the `analysis` of a problem, and the corners of its loads, to the times that a run lands on.
import { InputError } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { brief } from "../base/wording.js";
import { pow } from "../kernel/math.js";
import type { ParameterScope } from "../problem/input/parameters.js";
import type { AnalysisOf } from "../problem/schema/analyses.js";
import type { Schedule } from "../solvers/stepping/stepper.js";
import { time } from "../symbolic/place.js";
import type { Scalar } from "../symbolic/scalar.js";
import { cornersOf } from "../symbolic/table.js";

type Analysis = AnalysisOf<"static" | "transient">;

/** For a problem that depends on time and does not say. */
const DEFAULT_STEPS = 20;
/** Times that are closer than this share of the run are one. */
const SAME = 1e-10;

export const durationOf = ({ duration = 1 }: Analysis, parameters: ParameterScope): number =>
  parameters.positive(duration, ["analysis", "duration"]);

/** The loads then follow a factor, and not the time. */
export const isAlongArc = (analysis: Analysis): boolean => "arcLength" in analysis && analysis.arcLength !== undefined;

/** The times within the run at which conditions start or stop, and its end. */
export function switchesOf(windows: readonly { from: number; until: number }[], duration: number): number[] {
  const all = windows
    .flatMap(({ from, until }) => [from, until])
    .filter((t) => t > SAME * duration && t < duration * (1 - SAME));
  return [...all.sort((a, b) => a - b).filter((t, k) => k === 0 || t - all[k - 1] > SAME * duration), duration];
}

/** Whether a window covers the steps that end at a switch. */
export const covers = ({ from, until }: { from: number; until: number }, end: number, duration: number): boolean =>
  from < end - SAME * duration && until > end - SAME * duration;

function defaultSteps(analysis: Analysis, evolves: boolean): number {
  if (analysis.type !== "transient") return evolves ? DEFAULT_STEPS : 1;
  if (analysis.scheme === "runge-kutta" || analysis.scheme === "weno") return DEFAULT_STEPS;
  const advice = "in each, the fastest wave should cross a cell at most; or use runge-kutta, which finds its own";
  throw new InputError("invalid-value", `give the number of 'steps': ${advice}`, ["analysis"]);
}

interface Period {
  end: number;
  largestStep: number;
}

/** The parts of the run that have steps of their own. A plain number of steps makes one. */
function periodsOf(analysis: Analysis, parameters: ParameterScope, evolves: boolean, refinements: number): Period[] {
  const duration = durationOf(analysis, parameters);
  const { steps = defaultSteps(analysis, evolves) } = analysis;
  // The errors of a wave in space and in time partly cancel, so a refinement halves both the cells and the steps.
  const factor = analysis.type === "transient" && analysis.steps !== undefined ? pow(2, refinements) : 1;
  let start = 0;
  let total = 0;
  return (Array.isArray(steps) ? steps : [{ steps }]).map(({ until, steps: periodSteps }, k, all) => {
    const at = (key: string): (string | number)[] => ["analysis", "steps", ...(Array.isArray(steps) ? [k, key] : [])];
    const given = until === undefined ? duration : parameters.positive(until, at("until"));
    const isEnd = Math.abs(given - duration) <= SAME * duration;
    const end = isEnd ? duration : given;
    if (end <= start + SAME * duration || end > duration || isEnd !== (k === all.length - 1)) {
      const rule = `each period must end after the one before, and only the last at the duration, ${brief(duration)}`;
      throw new InputError(
        "invalid-value",
        `this one lasts from ${brief(start)} to ${brief(end)}; ${rule}`,
        at("until"),
      );
    }
    const count = parameters.count(periodSteps, at("steps")) * factor;
    requireWithin("steps", (total += count), at("steps"));
    const largestStep = (end - start) / count;
    start = end;
    return { end, largestStep };
  });
}

/** The times of a list, or a number of even ones. */
function recordsOf({ record = [] }: Analysis, duration: number, parameters: ParameterScope): (string | number)[] {
  if (Array.isArray(record)) return record;
  const count = parameters.count(record, ["analysis", "record"]);
  requireWithin("steps", count, ["analysis", "record"]);
  return Array.from({ length: count }, (_, k) => (duration * (k + 1)) / count);
}

export function readSchedule(
  analysis: Analysis,
  parameters: ParameterScope,
  switches: number[],
  histories: readonly Scalar[],
  hasMemory: boolean,
  refinements: number,
): Schedule {
  const duration = durationOf(analysis, parameters);
  const evolves = hasMemory || histories.length > 0 || switches.length > 1 || analysis.type === "transient";
  const periods = periodsOf(analysis, parameters, evolves, refinements);
  const largestStep = periods.reduce((most, period) => Math.max(most, period.largestStep), 0);
  const firstStep = Math.min(
    periods[0].largestStep,
    analysis.firstStep === undefined ? Infinity : parameters.positive(analysis.firstStep, ["analysis", "firstStep"]),
  );
  const recorded = recordsOf(analysis, duration, parameters).map((record, k) => {
    const t = parameters.positive(record, ["analysis", "record", k]);
    if (t <= duration * (1 + SAME)) return t;
    throw new InputError("invalid-value", `${brief(t)} is after the end of the run, ${brief(duration)}`, [
      "analysis",
      "record",
      k,
    ]);
  });
  // Where marks coincide, the first kind gives the time.
  const marks = [
    ...switches.map((t) => ({ time: t, isSwitch: true, isRecorded: t === duration })),
    ...recorded.map((t) => ({ time: t, isRecorded: true })),
    ...cornersOf(isAlongArc(analysis) ? [] : histories, time, duration)
      .filter((t) => t > 0)
      .map((t) => ({ time: t, isCorner: true })),
    ...periods.map(({ end }) => ({ time: end })),
  ].map((mark, rank) => ({ isCorner: false, isSwitch: false, isRecorded: false, largestStep, ...mark, rank }));
  const stops: typeof marks = [];
  for (const mark of marks.sort((a, b) => a.time - b.time)) {
    const last = stops.at(-1);
    if (!last || mark.time - last.time > SAME * duration) stops.push(mark);
    else {
      if (mark.rank < last.rank) {
        last.time = mark.time;
        last.rank = mark.rank;
      }
      for (const key of ["isCorner", "isSwitch", "isRecorded"] as const) last[key] ||= mark[key];
    }
  }
  let period = 0;
  for (const stop of stops) {
    while (period < periods.length - 1 && stop.time > periods[period].end + SAME * duration) period++;
    stop.largestStep = periods[period].largestStep;
  }
  return { duration, largestStep, firstStep, evolves, stops, recordsAll: analysis.record === undefined };
}
