// The charts of a periodic cell at given frequencies.
import type { Result, Spectrum } from "../result/result.js";
import type { Chart, Series } from "./scene.js";

/** The ranges in which something holds at each of the frequencies, to halfway towards the next. */
function rangesWhere(
  frequencies: readonly number[],
  holds: (point: number) => boolean,
): { from: number; to: number }[] {
  const order = [...frequencies.keys()].sort((a, b) => frequencies[a] - frequencies[b]);
  const between = (k: number, other: number): number =>
    (frequencies[order[k]] + frequencies[order[other] ?? order[k]]) / 2;
  const ranges: { from: number; to: number }[] = [];
  for (const [k, point] of order.entries()) {
    if (!holds(point)) continue;
    if (k === 0 || !holds(order[k - 1])) ranges.push({ from: between(k, k - 1), to: 0 });
    ranges.at(-1)!.to = between(k, k + 1);
  }
  return ranges;
}

/** Roots change places from one frequency to the next, so they are not joined. */
export function waveNumberCharts({ outputs }: Result, { values, zoneEdge }: Spectrum): Chart[] {
  const [real, imaginary] = [outputs.waveNumbers, outputs.attenuations] as number[][][];
  const y = real.flatMap((roots, point) => roots.map(() => values[point]));
  const decays = imaginary.flat().map((attenuation) => attenuation > 0);
  const isLossy = decays.every(Boolean);
  const bands = rangesWhere(values, (point) => !isLossy && imaginary[point][0] > 0);
  const chart = (title: string, label: string, all: number[], range?: [number, number]): Chart => ({
    title,
    x: { label, range },
    y: { label: "frequency" },
    series: (isLossy ? [true] : [false, true]).map((kind) => {
      const ofKind = (list: number[]): number[] => list.filter((_, k) => decays[k] === kind);
      return { label: kind ? "decaying" : "travelling", x: ofKind(all), y: ofKind(y), style: "points" };
    }),
    bands: bands.map((range) => ({ ...range, label: "gap" })),
  });
  return [
    chart("Wave number", "|Re k|", real.flat().map(Math.abs), [0, zoneEdge!]),
    chart("Attenuation", "Im k", imaginary.flat()),
  ];
}

/** Of the values of a curve with poles, the share at each end that may lie off its chart. */
const OUTLYING = 0.04;

/** The diagonals of the dynamic density and modulus. */
export function effectiveCharts(
  outputs: Result["outputs"],
  x: number[],
  frameAt: (point: number) => number | null,
): Chart[] {
  const tensors = outputs as Record<string, number[][][]>;
  const axes = [..."xyz"].slice(0, tensors.density[0].length);
  const kinds = [
    ["density", tensors.imaginaryDensity, axes],
    ["modulus", tensors.imaginaryModulus, axes.flatMap((i) => axes.map((j) => i + j))],
  ] as const;
  return kinds.map(([name, imaginary, rows]): Chart => {
    const diagonal = (list: number[][][], prefix: string): Series[] =>
      rows.map((row, i) => ({
        label: prefix + row + row,
        x,
        y: list.map((matrix) => matrix[i][i]),
        style: "points",
        frames: x.map((_, point) => frameAt(point)),
      }));
    const real = diagonal(tensors[name], "");
    const series = [...real, ...diagonal(imaginary, "imaginary ").filter(({ y }) => y.some(Boolean))];
    const all = series.flatMap(({ y }) => y).sort((a, b) => a - b);
    const skipped = Math.floor(OUTLYING * all.length);
    const low = Math.min(all[skipped], 0);
    const high = Math.max(all.at(-1 - skipped)!, 0);
    const negative = rangesWhere(x, (point) => real.some(({ y }) => y[point] < 0));
    return {
      title: `Effective ${name}`,
      x: { label: "frequency" },
      y: { label: name, range: [low - (high - low) / 8, high + (high - low) / 8] },
      series,
      bands: negative.map((range) => ({ ...range, axis: "x", label: "negative" })),
    };
  });
}
