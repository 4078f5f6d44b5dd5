// Fits parameters of a problem so that its outputs meet measurements, on several specimens at once.
import type { Warning } from "../base/warnings.js";
import { brief, listed, unknownName } from "../base/wording.js";
import { Kernel } from "../kernel/kernel.js";
import {
  minimise,
  type Minimum,
  type Uncertainty,
  uncertaintyOf,
} from "../solvers/least-squares/levenberg-marquardt.js";
import type { LeastSquares, Variable } from "../solvers/least-squares/linearisation.js";
import { curveOf, type DataOptions, predicted, readMeasurements } from "./measurements.js";
import { groupedBy, invalid, type Point } from "./points.js";
import type { StudyRunner } from "./runner.js";
import { atSpecimen, rms, type TrialPlan, Trials } from "./trials.js";

export interface FitPlan extends DataOptions, TrialPlan {
  /** The least and the greatest value. Without them, a parameter keeps its sign. */
  bounds?: Readonly<Record<string, readonly [number, number]>>;
}

export interface Fit {
  values: Point;
  /** None for a value on its bound, or one that the data do not determine. */
  standardErrors: Partial<Point>;
  /** The root mean square of the weighted differences. */
  residual: number;
  warnings: Warning[];
  along?: string;
  /** Each datum beside the model's value. */
  data: { specimen: Point; output: string; at?: number; measured: number; fitted: number }[];
  /** With `along`, the model at its recorded steps. */
  curves: { specimen: Point; output: string; at: number[]; fitted: number[] }[];
  /** With those of the trials that were resumed. */
  solves: number;
}

/** Of the first value: the size below which a value counts as small. */
const SMALL = 0.1;

/** `given` are the values of all the problem's parameters. */
export async function runFit(
  runner: StudyRunner,
  plan: FitPlan,
  given: Point,
  outputs: readonly string[],
): Promise<Fit> {
  const variables = variablesOf(plan, given);
  const { along, measurements } = readMeasurements(plan, runner.parameters, outputs);
  const both = [...plan.free, ...runner.held].find((name) => Object.hasOwn(measurements[0].specimen, name));
  if (both) throw invalid(`'${both}' has a column in the data, so it can be neither free nor set`, "data");
  if (measurements.length < variables.length)
    throw invalid(`${measurements.length} measurements cannot fix ${variables.length} parameters`, "data");
  const specimens = groupedBy(measurements, ({ specimen }) => specimen);
  const trials = new Trials(runner, plan, specimens, along);
  const start = plan.free.map((name) => given[name]);
  const problem: LeastSquares = { scope: new Kernel(), variables, residuals: (values) => trials.residuals(values) };
  const best = (await minimise(problem, [start]))!;
  const uncertainty = await uncertaintyOf(problem, best);
  const histories = await trials.solve(best.values);
  const errors = plan.free.map((name, i) => [name, uncertainty.standardErrors[i]]);
  return {
    values: trials.named(best.values),
    standardErrors: Object.fromEntries(errors.filter(([, error]) => error !== undefined)),
    residual: rms(best.residuals),
    warnings: [
      ...warningsOf(plan.free, variables, best, uncertainty).map((message): Warning => ({ code: "fit", message })),
      ...histories.flatMap(({ warnings }, s) =>
        warnings.map(({ code, message }) => ({ code, message: atSpecimen(specimens[s], message) })),
      ),
    ],
    along,
    data: specimens.flatMap((measurements, s) =>
      predicted(histories[s], measurements, along).map((fitted, k) => {
        const { specimen, output, at, measured } = measurements[k];
        return { specimen, output, at, measured, fitted };
      }),
    ),
    curves: specimens.flatMap((measurements, s) =>
      [...new Set(along === undefined ? [] : measurements.map(({ output }) => output))].map((output) => {
        const [at, fitted] = curveOf(histories[s], along!, output);
        return { specimen: measurements[0].specimen, output, at, fitted };
      }),
    ),
    solves: trials.count * specimens.length,
  };
}

function variablesOf({ free, bounds = {} }: FitPlan, given: Point): Variable[] {
  if (!Array.isArray(free) || free.length === 0) throw invalid("list the parameters to find", "free");
  const stray = Object.keys(bounds).find((name) => !free.includes(name));
  if (stray !== undefined) throw unknownName("free parameter", stray, free, ["bounds"]);
  return free.map((name: string, i) => {
    if (!Object.hasOwn(given, name)) throw unknownName("parameter", name, Object.keys(given), ["free"]);
    if (free.indexOf(name) < i) throw invalid(`'${name}' comes twice`, "free");
    const start = given[name];
    const [low, high] = Object.hasOwn(bounds, name) ? bounds[name] : start < 0 ? [-Infinity, 0] : [0, Infinity];
    if (!(low < high)) throw invalid("expected the least value, and then a greater one", "bounds", name);
    if (start < low || start > high)
      throw invalid(`'${name}' starts at ${brief(start)}, outside its bounds; set a first value within them`, "bounds");
    const scale = SMALL * Math.min(Math.abs(start) || Infinity, high - low);
    if (scale === Infinity) throw invalid(`'${name}' starts at 0; set a first value of the right size`, "free");
    return { low, high, scale };
  });
}

function warningsOf(
  free: readonly string[],
  variables: readonly Variable[],
  { values, isSettled }: Minimum,
  { idle, confounded, standardErrors }: Uncertainty,
): string[] {
  const notes = free.map((name, i) => {
    if (idle.includes(i))
      return `'${name}' has no effect on the data, or the problem fails on both sides of it, so its value means nothing`;
    if (values[i] === variables[i].low || values[i] === variables[i].high)
      return `'${name}' ends on its bound ${brief(values[i])}, and has no standard error`;
    const isOpen = (standardErrors[i] ?? 0) > Math.abs(values[i]) && !confounded.flat().includes(i);
    return isOpen && `the standard error of '${name}' exceeds its value, so the data hardly determine it`;
  });
  const groups = confounded.map((group) => listed(group.map((i) => `'${free[i]}'`)));
  return [
    !isSettled && "the fit did not settle, so a better one may exist; give bounds, or other first values",
    ...groups.map((names) => `the data cannot tell ${names} apart; free fewer of them, or measure other sizes`),
    ...notes,
  ].filter((note) => note !== false);
}
