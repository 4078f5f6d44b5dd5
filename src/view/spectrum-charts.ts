// The curves of an analysis in frequency.
import { flattened, type Values } from "../problem/outputs/values.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result, Spectrum } from "../result/result.js";
import { effectiveCharts } from "./cell-charts.js";
import { withPart } from "./curves.js";
import type { Axis, Chart, Series } from "./scene.js";

const FEW_POINTS = 80;

/** The frame of a point's shape, or of its band's, if there is one. */
export type FrameAt = (point: number, band?: number) => number | null;

/** Modes are counted, so no tick lies between two. */
function abscissaOf(along: Spectrum["along"], values: number[]): Axis {
  const stride = Math.ceil(values.length / 10);
  const ticks = values.filter((_, k) => k % stride === 0).map((at) => ({ at, label: String(at) }));
  return { label: along, ...(along === "mode" && { ticks }) };
}

/** Many points would hide their curve. */
const styleFor = (values: readonly number[]): Series["style"] => (values.length > FEW_POINTS ? "line" : "both");

/** One series for each column of a list of lists. */
function columnsOf(rows: Values, x: number[], label: (column: number) => string, frameAt?: FrameAt): Series[] {
  const table = (rows as Values[]).map(flattened);
  return table[0].map((_, column) => ({
    label: label(column),
    x,
    y: table.map((row) => row[column]),
    ...(frameAt && { frames: x.map((_, point) => frameAt(point, column)) }),
  }));
}

export function spectrumCharts(
  result: Result,
  { type, along, values, ticks }: Spectrum,
  frameAt: FrameAt,
  problem?: Problem,
): Chart[] {
  const { outputs, lines } = result;
  if (type === "homogenization") return [];
  if (type === "bands") {
    const x = {
      label: "wave vector",
      ...(ticks.length > 0 && { ticks: ticks.map(({ at, name }) => ({ at, label: name })) }),
    };
    const series = columnsOf(outputs.frequencies, values, () => "bands", frameAt).map((band) => ({
      ...band,
      style: "both" as const,
    }));
    const bands = (outputs.gaps as number[][]).map(([from, to]) => ({ from, to, label: "gap" }));
    return [{ title: "Band structure", x, y: { label: "frequency" }, series, bands }];
  }
  const isOwn = (name: string): boolean =>
    name === "angularFrequencies" ||
    (name === "frequencies" && along === "frequency") ||
    (type === "bloch-modes" && /^[CSQRZ]$/.test(name)) ||
    (type === "effective" && /^(density|modulus|coupling|imaginary(Density|Modulus|Coupling))$/.test(name));
  const lists = Object.entries(outputs).filter(
    ([name, output]) => Array.isArray(output) && !isOwn(name) && !Object.hasOwn(lines, name),
  );
  const charts = lists.map(([name, output]): Chart => {
    const isScalar = !Array.isArray((output as Values[])[0]);
    const series = columnsOf(
      output,
      values,
      (k) => (isScalar ? name : `${name}[${k}]`),
      (point) => frameAt(point),
    );
    const all = flattened(output).sort((a, b) => a - b);
    return {
      title: name,
      x: abscissaOf(along, values),
      y: {
        label: withPart(name, name, result, problem),
        log: type === "harmonic" && all[0] > 0 && all.at(-1)! > 30 * all[0],
      },
      series: series.map((curve) => ({ ...curve, style: along === "mode" ? "points" : styleFor(values) })),
    };
  });
  return [...(type === "effective" ? effectiveCharts(outputs, values, frameAt) : []), ...charts];
}

export function dispersionCharts({ outputs }: Result, { values, measured = [] }: Spectrum): Chart[] {
  const kinds = [
    ["Dispersion", "frequency", outputs.frequencies, outputs.discreteFrequencies],
    ["Phase velocity", "speed", outputs.phaseVelocities, outputs.discreteVelocities],
  ] as const;
  return kinds.flatMap(([title, label, exact, discrete]) => {
    if (!exact) return [];
    const meshed = discrete ? columnsOf(discrete, values, () => "mesh and steps") : [];
    const given = measured.map(({ name, waveNumbers: x, frequencies }): Series => {
      const y = frequencies.map((frequency, k) =>
        label === "frequency" ? frequency : (2 * Math.PI * frequency) / x[k],
      );
      return { label: name, x, y, style: "points" };
    });
    const series = [
      ...columnsOf(exact, values, () => "continuum"),
      ...meshed.map((curve) => ({ ...curve, style: "points" as const })),
      ...given,
    ];
    return [{ title, x: { label: "wave number" }, y: { label }, series }];
  });
}
