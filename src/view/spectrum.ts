// The scene of an analysis in frequency: its curves, with a frame for each shape that fits.
import { listed } from "../base/wording.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result, Spectrum } from "../result/result.js";
import { waveNumberCharts } from "./cell-charts.js";
import { lineCharts } from "./curves.js";
import { fieldOf, meshBytes, sizeOf, TOO_LARGE, total } from "./fields.js";
import { extentOf, formatNumber } from "./numbers.js";
import type { Frame, Quantity, Scene } from "./scene.js";
import { dispersionCharts, type FrameAt, spectrumCharts } from "./spectrum-charts.js";

/** With more shapes than this, each has its first field alone, since recovering the others takes long. */
const FEW_SHAPES = 40;

export function spectralScene(result: Result, asked: readonly Quantity[], bytes: number, problem?: Problem): Scene {
  const { spectrum, fieldNames, stats } = result;
  if (spectrum?.type === "dispersion") return { frames: [], charts: dispersionCharts(result, spectrum) };
  if (spectrum?.type === "wave-numbers") return { frames: [], charts: waveNumberCharts(result, spectrum) };
  const points = spectrum?.values.length ?? 1;
  const bands = spectrum ? stats.records / points : 1;
  const isFew = points * bands <= FEW_SHAPES;
  const wanted = fieldNames.filter((name, k) => k === 0 || isFew || asked.some(({ field }) => field === name));
  const shapeAt = (point: number, band: number): Result => (spectrum ? result.shape(point, band) : result);
  // The first shape may be a rigid motion, in which a quantity vanishes whether it is linear or not.
  const samples = [shapeAt(0, 0), ...keptShapes(1, () => shapeAt(points >> 1, bands - 1))];
  const { names, still, notes } = sortFields(samples, wanted);
  const frameOf = (shape: Result, point: number, band: number): Frame => ({
    label: shape.loadCase === undefined ? labelOf(spectrum, point, band, shape.frequency!) : caseLabel(shape.loadCase),
    fields: names.map((name) => ({ ...fieldOf(shape, name), isStill: still.includes(name) })),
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
  const frames = kept.map(({ shape, point, band }) => frameOf(shape, point, band));
  return {
    mesh: kept.length > 0 ? result.mesh : undefined,
    kind: spectrum?.along === "frequency" ? "frequencies" : fieldNames.includes("localisation") ? "cases" : "modes",
    frames,
    frame:
      kept.length === 0 ? undefined : spectrum?.type === "harmonic" ? strongest(frames) : openingFrame(result, kept),
    charts: [
      ...(spectrum ? spectrumCharts(result, spectrum, frameAt, problem) : []),
      ...lineCharts(result, shapes, problem),
    ],
    quantity: [...asked, { field: "localisation" }, { field: names[0] }].find(({ field }) => names.includes(field)),
    notes: kept.length === 0 ? [TOO_LARGE] : kept.length < points * bands ? [note, ...notes] : notes,
  };
}

/**
 * What is not linear in the motion does not oscillate with it. A real mode has one value of it, at its furthest. From the
 * two parts of a complex shape nothing can be told of it.
 */
function sortFields(shapes: Result[], wanted: string[]): { names: string[]; still: string[]; notes: string[] } {
  const isOdd = (name: string): boolean => shapes.every((shape) => shape.loadCase !== undefined || shape.isOdd(name));
  const still = wanted.slice(1).filter((name) => !isOdd(name));
  if (still.length === 0 || !shapes[0].field(wanted[0]).imaginary) return { names: wanted, still, notes: [] };
  const note = `Not shown, since only what is linear in the motion has an amplitude: ${listed(still)}.`;
  return { names: wanted.filter((name) => !still.includes(name)), still: [], notes: [note] };
}

/** The frame whose first field is largest, which is the one nearest to a resonance. */
function strongest(frames: readonly Frame[]): number {
  const sizes = frames.map(({ fields: [{ values, imaginary = {} }] }) =>
    Math.max(...extentOf([[0], ...Object.values(values), ...Object.values(imaginary)]).map(Math.abs)),
  );
  return sizes.indexOf(extentOf([sizes])[1]);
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
