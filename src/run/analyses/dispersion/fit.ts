// Fits parameters of a problem so that its material's plane waves meet measured curves.
import { InputError, placed, SolveError } from "../../../base/errors.js";
import type { Monitor } from "../../../base/monitor.js";
import type { Warning } from "../../../base/warnings.js";
import { brief, listed } from "../../../base/wording.js";
import { readRegion, theoriesWith } from "../../../problem/materials/materials.js";
import type { AnalysisOf, FitInput } from "../../../problem/schema/analyses.js";
import {
  minimise,
  type Minimum,
  type Uncertainty,
  uncertaintyOf,
} from "../../../solvers/least-squares/levenberg-marquardt.js";
import { type LeastSquares, type Residuals, tryValues } from "../../../solvers/least-squares/linearisation.js";
import { survey } from "../../../solvers/least-squares/starts.js";
import { planeWaves } from "../../../solvers/spectral/plane-waves.js";
import type { ProblemOptions } from "../../define.js";
import type { Discretisation } from "../../discretise.js";
import { inCases } from "../../in-cases.js";
import { prepare } from "../../prepare.js";
import type { Analysis } from "../kind.js";
import { type FitReport, planFit, readDispersion, waveVectorOf } from "./dispersion.js";
import { FIT_PATH, type Measurement } from "./measured.js";

type Input = AnalysisOf<"dispersion">;

/** Finds the plane waves, after a fit if the problem asks for one. */
export const dispersion: Analysis<Input> = {
  size: inCases<Input>(readDispersion).size,
  async run(input, given, monitor, hooks) {
    const { prepared, report } = input.fit
      ? await fitted(input, given, monitor)
      : { prepared: given, report: undefined };
    return inCases(() => readDispersion(input, prepared, report)).run(input, prepared, monitor, hooks);
  },
};

/** The problem with its fitted parameters, and what the fit has found. */
async function fitted(
  analysis: Input,
  prepared: Discretisation,
  monitor: Monitor,
): Promise<{ prepared: Discretisation; report: FitReport }> {
  const { problem, options, parameters, model } = prepared;
  if (options.tracer?.region(0))
    throw new InputError(
      "invalid-value",
      "a fit reruns your theory's code, which a worker lacks; call solve",
      FIT_PATH,
    );
  const fit = analysis.fit!;
  const { measurements, variables } = planFit(analysis, prepared)!;
  const residuals = await residualsOf(analysis, measurements, prepared, options, monitor);
  const data = measurements.flatMap((measurement) => measurement.data);
  const size = Math.sqrt(data.reduce((sum, y) => sum + (fit.relative ? 1 : y * y), 0));

  const { values, outputs, warnings } = await monitor.during("solution", () =>
    search(
      fit,
      { scope: model.scope, residuals, variables },
      fit.free.map((name) => parameters.values[name]),
      size,
    ),
  );
  const final = await prepare(
    problem,
    { ...options, parameters: { ...options.parameters, ...byName(fit, values) } },
    monitor,
  );
  return { prepared: final, report: { outputs, warnings } };
}

const byName = ({ free }: FitInput, values: readonly number[]): Record<string, number> =>
  Object.fromEntries(free.map((name, i) => [name, values[i]]));

/** Each trial traces the material anew, since its fields may depend on the values. */
async function residualsOf(
  analysis: AnalysisOf<"dispersion">,
  measurements: readonly Measurement[],
  { problem, parameters, model }: Discretisation,
  options: ProblemOptions,
  monitor: Monitor,
): Promise<Residuals> {
  const fit = analysis.fit!;
  const theories = await theoriesWith(options.theories, problem);
  const along = waveVectorOf(analysis, parameters);
  const points = measurements.flatMap(({ curve: { waveNumbers, branch }, data, valueOf }) =>
    waveNumbers.map((k, row) => ({ k, datum: data[row], branch, valueOf })),
  );
  const waveVectors = points.map(({ k }) => along(k));
  return async (values) => {
    await monitor.advance(0);
    try {
      const { material } = readRegion(
        problem.materials[0],
        ["materials", 0],
        problem.geometry,
        parameters.with(byName(fit, values)),
        theories,
      );
      const omegas = planeWaves(model.scope, material, waveVectors);
      return points.map(
        ({ k, datum, branch, valueOf }, row) => (valueOf(omegas[row][branch], k) - datum) / (fit.relative ? datum : 1),
      );
    } catch (error) {
      if (error instanceof InputError && ["invalid-value", "unstable-material"].includes(error.code)) return undefined;
      throw error;
    }
  };
}

async function search(
  fit: FitInput,
  unscaled: LeastSquares,
  given: number[],
  dataSize: number,
): Promise<FitReport & { values: number[] }> {
  const first = await tryValues(unscaled, given);
  if (!first)
    throw new SolveError("not-finite", "the given parameters make no stable waves at the measured points", FIT_PATH);
  const { variables, starts } = await survey(unscaled, first, dataSize);
  const reduced = new Map<string, Minimum>();
  for (const name of fit.without ?? []) {
    const held = variables.map((variable, i) => (fit.free[i] === name ? { ...variable, low: 0, high: 0 } : variable));
    const found = await minimise({ ...unscaled, variables: held }, starts);
    if (!found)
      throw new InputError("invalid-value", `the material does not allow ${name} = 0`, [...FIT_PATH, "without"]);
    reduced.set(name, found);
  }
  const whole = { ...unscaled, variables };
  const best = (await minimise(whole, [...starts, ...[...reduced.values()].map(({ values }) => values)]))!;
  const uncertainty = await uncertaintyOf(whole, best);

  const rms = ({ cost, residuals }: Minimum): number => Math.sqrt(cost / residuals.length);
  const outputs = [
    ...fit.free.flatMap((name, i) => [
      [`fitted.${name}`, best.values[i]],
      [`standardError.${name}`, uncertainty.standardErrors[i]],
    ]),
    ["residual", rms(best)],
    ...[...reduced].map(([name, minimum]) => [`residualWithout.${name}`, rms(minimum)]),
  ];
  const unsettled = [...reduced].flatMap(([name, minimum]) => (minimum.isSettled ? [] : name));
  return {
    values: best.values,
    outputs: Object.fromEntries(outputs.filter(([, value]) => value !== undefined)),
    warnings: warningsOf(fit, whole, best, uncertainty, unsettled),
  };
}

function warningsOf(
  { free }: FitInput,
  { variables }: LeastSquares,
  { values, isSettled }: Minimum,
  { idle, confounded }: Uncertainty,
  unsettled: readonly string[],
): Warning[] {
  const named = (group: readonly number[]): string =>
    listed(
      group.map((i) => `'${free[i]}'`),
      "and",
    );
  const adrift =
    "did not settle, so a better one may exist; it runs off, or into values that the material refuses; give bounds";
  const notes = free.map((name, i) => {
    const group = confounded.find((members) => members[0] === i);
    if (idle.includes(i)) return `'${name}' has no effect on the curves, so its value means nothing`;
    if (group) return `the data cannot tell ${named(group)} apart; fit fewer of them, or measure shorter waves`;
    const isBound = values[i] === variables[i].low || values[i] === variables[i].high;
    return isBound && `'${name}' ends on its bound ${brief(values[i])}, and has no standard error`;
  });
  return [
    !isSettled && placed(`the fit ${adrift}`, FIT_PATH),
    unsettled.length > 0 && placed(`the fit without ${listed(unsettled, "or")} ${adrift}`, [...FIT_PATH, "without"]),
    ...notes.map((note, i) => note && placed(note, [...FIT_PATH, "free", i])),
  ].flatMap((message) => (message ? [{ code: "fit", message } as const] : []));
}
