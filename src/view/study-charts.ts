// The charts of a sweep and of a fit.
import { flattened, spread } from "../problem/outputs/values.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Fit } from "../study/fit.js";
import { groupedBy, type Point, without } from "../study/points.js";
import { numbersOf, type Sweep } from "../study/sweep-result.js";
import { partnerOf } from "./curves.js";
import { extentOf, formatNumber } from "./numbers.js";
import { startsAtZero } from "./origin.js";
import type { Axis, Chart, Series } from "./scene.js";

/** Longer lists, such as lines, are left to the CSV file. */
const LISTED_VALUES = 6;
/** Positive values that span this factor get a logarithmic axis. */
const WIDE = 20;

/** The numbers at a point, with their spread if they are means. */
export interface Sample {
  parameters: Point;
  mean: Partial<Point>;
  deviation?: Partial<Point>;
}

/** Names points with as many digits as tell all of these apart, since curves of one name share a colour. */
function labeller(points: readonly Point[]): (point: Point) => string {
  const labelOf = (point: Point, digits: number): string =>
    Object.entries(point)
      .map(([name, value]) => `${name} = ${formatNumber(value, digits)}`)
      .join(", ");
  const distinct = (digits: number): number => new Set(points.map((point) => labelOf(point, digits))).size;
  const enough = [4, 7, 12].find((digits) => distinct(digits) === distinct(17)) ?? 17;
  return (point) => labelOf(point, enough);
}

function axisOf(label: string, values: number[]): Axis {
  const [least, most] = extentOf([values]);
  return { label, log: least > 0 && most >= WIDE * least };
}

/** The parameter with the most values. */
function abscissaOf(points: readonly Point[]): string | undefined {
  const count = (name: string): number => new Set(points.map((point) => point[name])).size;
  return Object.keys(points[0]).sort((a, b) => count(b) - count(a))[0];
}

export function shownNames({ rows }: Sweep): string[] {
  const entries = rows.flatMap(({ outputs }) => Object.entries(outputs));
  const long = new Set(entries.flatMap(([name, value]) => (flattened(value).length > LISTED_VALUES ? name : [])));
  return [
    ...new Set(entries.flatMap(([name, value]) => (long.has(name) ? [] : spread(name, value).map(([key]) => key)))),
  ];
}

export const samplesOf = ({ rows }: Sweep): Sample[] =>
  rows.map((row) => ({ parameters: row.parameters, mean: Object.fromEntries(numbersOf(row)) }));

/** Each output against the parameter with the most values, with a curve for each combination of the others. */
export function sweepCharts(sweep: Sweep): Chart[] {
  const samples: Sample[] = sweep.statistics.length > 1 ? sweep.statistics : samplesOf(sweep);
  const along = abscissaOf(samples.map(({ parameters }) => parameters))!;
  const xOf = (curve: readonly Sample[]): number[] => curve.map(({ parameters }) => parameters[along]);
  const sorted = samples.toSorted((a, b) => a.parameters[along] - b.parameters[along]);
  const curves = groupedBy(sorted, ({ parameters }) => without(parameters, along));
  // Seeds, and the scattered points of a table, lie on no curve.
  const isScattered = along === sweep.seedParameter || curves.length === samples.length;
  const labelOf = labeller(samples.map(({ parameters }) => without(parameters, along)));
  return shownNames(sweep).map((name) => ({
    title: samples[0].deviation ? `${name}: mean and standard deviation` : name,
    x: axisOf(along, xOf(samples)),
    y: { label: name },
    series: (isScattered ? [sorted] : curves).flatMap((samples): Series[] => {
      const label = (!isScattered && labelOf(without(samples[0].parameters, along))) || name;
      const x = xOf(samples);
      const y = samples.map(({ mean }) => mean[name] ?? NaN);
      const bars = samples.flatMap(({ deviation }, k) =>
        [-1, 1, NaN].map((side) => y[k] + side * (deviation?.[name] ?? NaN)),
      );
      const curve: Series = { label, x, y, style: isScattered ? "points" : "both" };
      if (!samples[0].deviation) return [curve];
      const spreads = {
        label,
        x: x.flatMap((at) => [at, at, at]),
        y: bars,
        note: "a standard deviation from the mean",
      };
      return [{ ...curve, note: "mean" }, spreads];
    }),
  }));
}

/** Each output through its steps, with a curve for each point. */
export function sweepCurves(sweep: Sweep, problem: Problem): Chart[] {
  const rows = sweep.rows.filter(({ times = [] }) => times.length > 1);
  const names = Object.keys(rows[0]?.outputs ?? {}).filter((name) => !Array.isArray(rows[0].outputs[name]));
  const drawn = names.filter((name) => !names.some((other) => partnerOf(other, names) === name));
  const labelOf = labeller(rows.map(({ parameters }) => parameters));
  return drawn.map((name) => {
    const partner = partnerOf(name, names);
    const series = rows.map(({ parameters, times, curves }): Series => {
      const x = (partner === undefined ? times : curves![partner]) as number[];
      const y = curves![name] as number[];
      const fromOrigin = startsAtZero(partner ?? "t", x, times!, problem) && startsAtZero(name, y, times!, problem);
      return { label: labelOf(parameters), x, y, fromOrigin };
    });
    return { title: `${name} through the steps`, x: { label: partner ?? "t" }, y: { label: name }, series };
  });
}

/** Data as points and the model as lines: along the curves, or else against the parameter that tells the specimens apart. */
export function fitCharts({ data, curves, along }: Fit): Chart[] {
  const across = along === undefined ? abscissaOf(data.map(({ specimen }) => specimen)) : undefined;
  const xOf = ({ at, specimen }: Fit["data"][number]): number => at ?? (across === undefined ? 1 : specimen[across]);
  const labelOf = labeller(data.map(({ specimen }) => without(specimen, across)));
  return [...new Set(data.map(({ output }) => output))].map((name) => {
    const measurements = data.filter(({ output }) => output === name).sort((a, b) => xOf(a) - xOf(b));
    const series = groupedBy(measurements, ({ specimen }) => without(specimen, across)).flatMap((group): Series[] => {
      const { specimen } = group[0];
      const x = group.map(xOf);
      const label = labelOf(without(specimen, across)) || name;
      const curve = curves.find(
        (candidate) => candidate.output === name && JSON.stringify(candidate.specimen) === JSON.stringify(specimen),
      );
      return [
        { label, x: curve?.at ?? x, y: curve?.fitted ?? group.map(({ fitted }) => fitted), note: "fitted" },
        { label, x, y: group.map(({ measured }) => measured), style: "points", note: "measured" },
      ];
    });
    const x = across === undefined ? { label: along ?? "specimen" } : axisOf(across, measurements.map(xOf));
    return { title: `${name}: data (points) and fit (lines)`, x, y: { label: name }, series };
  });
}
