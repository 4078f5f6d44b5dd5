// The dispersion curves of a homogeneous material.
import { InputError } from "../../../base/errors.js";
import type { Monitor } from "../../../base/monitor.js";
import type { Warning } from "../../../base/warnings.js";
import { brief } from "../../../base/wording.js";
import { Form } from "../../../kernel/kernel.js";
import { lengthOf, normalised } from "../../../mesh/shapes.js";
import type { ParameterScope } from "../../../problem/input/parameters.js";
import type { Values } from "../../../problem/outputs/values.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import type { MeasuredCurve } from "../../../result/result.js";
import { stabilityLimit } from "../../../solvers/dynamics/newmark.js";
import { needsImplicit } from "../../../solvers/dynamics/runge-kutta.js";
import { inSteps, onMesh, proposeCellSize, proposeStep, type Waves } from "../../../solvers/spectral/discrete-waves.js";
import { planeWaves } from "../../../solvers/spectral/plane-waves.js";
import type { Discretisation } from "../../discretise.js";
import type { CaseAnalysis } from "../../in-cases.js";
import { frequencyOutputs } from "../spectral/common.js";
import { readSeries } from "../spectral/series.js";
import { readNewmark } from "../transient.js";
import { type FitPlan, readFit } from "./measured.js";

export function waveVectorOf(
  input: AnalysisOf<"dispersion">,
  parameters: ParameterScope,
): (waveNumber: number) => number[] {
  const direction = input.direction ? parameters.point(input.direction, ["analysis", "direction"]) : [1, 0, 0];
  if (lengthOf(direction) === 0) throw new InputError("invalid-value", "this has no length", ["analysis", "direction"]);
  return (k) => normalised(direction).map((c) => k * c);
}

export function planFit(input: AnalysisOf<"dispersion">, { parameters, model }: Discretisation): FitPlan | undefined {
  const along = waveVectorOf(input, parameters);
  return (
    input.fit &&
    readFit(input.fit, parameters, (k) => planeWaves(model.scope, model.materials[0], [along(k)])[0].length)
  );
}

/** The wave numbers on a fitted curve. */
const CURVE_POINTS = 100;

function readWaveNumbers(
  input: AnalysisOf<"dispersion">,
  parameters: ParameterScope,
  measured?: MeasuredCurve[],
): number[] {
  const to = measured?.flatMap((curve) => curve.waveNumbers).reduce((a, b) => Math.max(a, b));
  const series = input.waveNumbers ?? (to && { from: to / CURVE_POINTS, to, count: CURVE_POINTS });
  if (series) return readSeries(series, ["analysis", "waveNumbers"], parameters);
  throw new InputError("invalid-value", "the key 'waveNumbers' is missing", ["analysis"]);
}

/** What the fit that has set the parameters found. */
export interface FitReport {
  outputs: Record<string, number>;
  warnings: Warning[];
}

export function readDispersion(
  input: AnalysisOf<"dispersion">,
  prepared: Discretisation,
  fit?: FitReport,
): CaseAnalysis {
  const { parameters, model } = prepared;
  const measured = planFit(input, prepared)?.measurements.map((measurement) => measurement.curve);
  const values = readWaveNumbers(input, parameters, measured);
  const along = waveVectorOf(input, parameters);
  const wavesAt = (waveNumbers: readonly number[]): Waves => {
    const waveVectors = waveNumbers.map(along);
    return { waveVectors, omegas: planeWaves(model.scope, model.materials[0], waveVectors) };
  };
  // At k = 0 a speed is infinite or a limit.
  const speeds = (name: string, omegas: number[][]): Record<string, Values> =>
    values.includes(0) ? {} : { [name]: omegas.map((branches, k) => branches.map((omega) => omega / values[k])) };
  const discretise =
    input.discrete &&
    readDiscrete(
      input.discrete,
      prepared,
      values.reduce((a, b) => Math.max(a, b)),
      wavesAt,
    );

  const run: CaseAnalysis["run"] = async (monitor) => {
    const exact = await monitor.during("solution", () => wavesAt(values));
    const { omegas, ...sizes } = (await discretise?.(exact, monitor)) ?? {};
    const discrete = omegas && {
      discreteFrequencies: frequencyOutputs(omegas).frequencies,
      ...speeds("discreteVelocities", omegas),
    };
    return {
      spectrum: {
        type: "dispersion",
        along: "waveNumber",
        values,
        ticks: [],
        waveVectors: values.map(along),
        ...(measured && { measured }),
      },
      outputs: {
        ...fit?.outputs,
        ...sizes,
        ...frequencyOutputs(exact.omegas),
        ...speeds("phaseVelocities", exact.omegas),
        ...discrete,
      },
      shapes: [],
      warnings: fit?.warnings ?? [],
    };
  };
  return { form: Form.Real, run };
}

/** The wave numbers, up to the largest, at which a proposal is judged. */
const SAMPLES = 8;
/** Of the critical step, for cells that are not all alike. */
const MARGIN = 0.9;

function readDiscrete(
  input: NonNullable<AnalysisOf<"dispersion">["discrete"]>,
  { parameters, model }: Discretisation,
  largest: number,
  wavesAt: (waveNumbers: readonly number[]) => Waves,
): (exact: Waves, monitor: Monitor) => Promise<{ omegas: number[][]; cellSize: number; step?: number }> {
  const path = ["analysis", "discrete"];
  const [givenSize, givenStep, tolerance] = (["cellSize", "step", "tolerance"] as const).map((key) =>
    input[key] === undefined ? undefined : parameters.positive(input[key], [...path, key]),
  );
  if (!givenSize && !(tolerance && largest > 0))
    throw new InputError("invalid-value", "give a cellSize, or a tolerance and a wave number to find one for", path);
  const scheme = readNewmark(input.scheme, parameters);
  return async (exact, monitor) => {
    const samples = wavesAt(Array.from({ length: SAMPLES }, (_, k) => (largest * (k + 1)) / SAMPLES));
    const cellSize = givenSize ?? (await proposeCellSize(model, samples, largest, tolerance!, monitor));
    if (!(cellSize > 0))
      throw new InputError("invalid-value", "no mesh meets this tolerance; raise it", [...path, "tolerance"]);
    const { omegas, highest } = await onMesh(model, cellSize, exact, monitor);
    const critical = stabilityLimit(scheme) === Infinity ? Infinity : stabilityLimit(scheme) / highest;
    if (critical === 0) throw needsImplicit("some field has no inertia");
    if (givenStep && givenStep > critical)
      throw new InputError("invalid-value", `this is above the critical step, ${brief(critical, 5)}`, [
        ...path,
        "step",
      ]);
    const step =
      givenStep ?? (tolerance && (await proposeStep(samples.omegas, scheme.beta, MARGIN * critical, tolerance)));
    if (!step) return { cellSize, omegas };
    return {
      cellSize,
      step,
      omegas: omegas.map((branches) => branches.map((omega) => inSteps(omega, step, scheme.beta))),
    };
  };
}
