// The scene of an analysis in frequency: its curves, with a frame for each shape that fits.
import { flattened, type Values } from "../problem/outputs/values.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result, Spectrum } from "../result/result.js";
import { effectiveCharts, waveNumberCharts } from "./cell-charts.js";
import { lineCharts, withPart } from "./curves.js";
import { fieldOf, meshBytes, sizeOf, TOO_LARGE, total } from "./fields.js";
import { formatNumber } from "./numbers.js";
import type { Chart, Frame, Quantity, Scene, Series } from "./scene.js";

/** With more shapes than this, each has its first field alone, since recovering the others takes long. */
const FEW_SHAPES = 40;

const FEW_POINTS = 80;

/** The frame of a point's shape, or of its band's, if there is one. */
type FrameAt = (point: number, band?: number) => number | null;

export function spectralScene(result: Result, asked: readonly Quantity[], bytes: number, problem?: Problem): Scene {
  const { spectrum, fieldNames, stats } = result;
  if (spectrum?.type === "dispersion") return { frames: [], charts: dispersionCharts(result, spectrum) };
  if (spectrum?.type === "wave-numbers") return { frames: [], charts: waveNumberCharts(result, spectrum) };
  const points = spectrum?.values.length ?? 1;
  const bands = spectrum ? stats.records / points : 1;
  const isFew = points * bands <= FEW_SHAPES;
  const names = fieldNames.filter((name, k) => k === 0 || isFew || asked.some(({ field }) => field === name));
  const shapeAt = (point: number, band: number): Result => (spectrum ? result.shape(point, band) : result);
  const frameOf = (shape: Result, point: number, band: number): Frame => ({
    label: shape.loadCase === undefined ? labelOf(spectrum, point, band, shape.frequency!) : caseLabel(shape.loadCase),
    fields: names.map((name) => fieldOf(shape, name)),
  });

  // The first shape may lack components that others have.
  const each = 2 * total(frameOf(shapeAt(0, 0), 0, 0).fields.map(sizeOf));
  const fitting = Math.floor((bytes - meshBytes(result.mesh)) / (bands * each || 1));
  const stride = Math.ceil(points / fitting);
  const shown = fitting < 1 ? [] : [...Array(points).keys()].filter((point) => point % stride === 0);
  const kept = shown.flatMap((point) =>
    keptShapes(bands, (band) => shapeAt(point, band)).map((shape, band) => ({ shape, point, band })),
  );
  const positions = new Map(kept.map(({ point, band }, frame) => [point * bands + band, frame]));
  const frameAt: FrameAt = (point, band = 0) => positions.get(point * bands + band) ?? null;
  const shapes = kept.map(({ shape }) => shape);
  const note = `Fields are shown for ${kept.length} of ${points * bands} shapes, to save space.`;
  return {
    mesh: kept.length > 0 ? result.mesh : undefined,
    kind: spectrum?.along === "frequency" ? "frequencies" : fieldNames.includes("localisation") ? "cases" : "modes",
    frames: kept.map(({ shape, point, band }) => frameOf(shape, point, band)),
    frame: kept.length > 0 ? openingFrame(result, kept) : undefined,
    charts: [
      ...(spectrum ? spectrumCharts(result, spectrum, frameAt, problem) : []),
      ...lineCharts(result, shapes, problem),
    ],
    quantity: [...asked, { field: "localisation" }, { field: names[0] }].find(({ field }) => names.includes(field)),
    notes: kept.length === 0 ? [TOO_LARGE] : kept.length < points * bands ? [note] : [],
  };
}

/** A shape that is no rigid motion: for bands, the top of the lowest, since long waves are nearly rigid too. */
function openingFrame(
  { spectrum, outputs }: Result,
  kept: readonly { shape: Result; point: number; band: number }[],
): number | undefined {
  if (spectrum?.type === "effective") {
    const densities = kept.map(({ point }) => (outputs.density as number[][][])[point][0][0]);
    const least = densities.reduce((a, b) => Math.min(a, b));
    return least < 0 ? densities.indexOf(least) : kept.length - 1;
  }
  if (spectrum?.type !== "bands" && spectrum?.type !== "modal") return undefined;
  const lowest = kept.map(({ shape, band }) => (spectrum.type === "bands" && band === 0 ? shape.frequency! : 0));
  const top = lowest.reduce((a, b) => Math.max(a, b), 0);
  return top > 0
    ? lowest.indexOf(top)
    : Math.max(
        kept.findIndex(({ shape }) => shape.frequency! > 0),
        0,
      );
}

/** A result of very many shapes has kept the fields of the first ones only. */
function keptShapes(count: number, shapeAt: (band: number) => Result): Result[] {
  try {
    return Array.from({ length: count }, (_, band) => shapeAt(band));
  } catch (error) {
    if ((error as { code?: string }).code === "too-large") return [];
    throw error;
  }
}

/** A strain has two indices, and its gradient three. */
const caseLabel = (name: string): string => `unit strain ${name.length > 2 ? "gradient " : ""}${name}`;

function labelOf(spectrum: Spectrum | undefined, point: number, band: number, frequency: number): string {
  const value = `f = ${formatNumber(frequency, 5)}`;
  if (spectrum?.type === "modal") return `mode ${point + 1}: ${value}`;
  if (spectrum?.type === "bloch-modes") return `function ${point + 1}, of the mode at ${value}`;
  if (spectrum?.type !== "bands") return value;
  const vector = spectrum.waveVectors![point];
  const used = Math.max(1, ...spectrum.waveVectors!.map((waveVector) => waveVector.findLastIndex(Boolean) + 1));
  return `band ${band + 1}, k = ${vector
    .slice(0, used)
    .map((c) => formatNumber(c, 3))
    .join(", ")}: ${value}`;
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

function spectrumCharts(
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
  const listed = Object.entries(outputs).filter(
    ([name, output]) => Array.isArray(output) && !isOwn(name) && !Object.hasOwn(lines, name),
  );
  const charts = listed.map(([name, output]): Chart => {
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
      x: { label: along },
      y: {
        label: withPart(name, name, result, problem),
        log: type === "harmonic" && all[0] > 0 && all.at(-1)! > 30 * all[0],
      },
      series: series.map((curve) => ({ ...curve, style: along === "mode" ? "points" : styleFor(values) })),
    };
  });
  return [...(type === "effective" ? effectiveCharts(outputs, values, frameAt) : []), ...charts];
}

function dispersionCharts({ outputs }: Result, { values, measured = [] }: Spectrum): Chart[] {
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
