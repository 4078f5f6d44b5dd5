// Measured data, and what a solve gives in their place.
import { brief, listed, unknownName } from "../base/wording.js";
import { stemOf, type TableOptions, type TableRow } from "../formats/csv-table.js";
import { cellsOf, columnsIn, invalid, type Point, rowsOf, type Table } from "./points.js";
import type { History } from "./runner.js";
import { numbersOf } from "./sweep-result.js";

export interface DataOptions extends TableOptions {
  /** Columns that are named after parameters tell the specimens apart. Those named after outputs were measured. */
  data: Table;
  /** The column along which curves were measured: `t`, or an output that rises or falls throughout. `t` if there is one. */
  along?: string;
  /** Divides each difference by its datum. */
  relative?: boolean;
}

export interface Measurement {
  specimen: Point;
  output: string;
  /** The value in the column `along`. */
  at?: number;
  measured: number;
  /** What its difference is divided by. */
  scale: number;
}

/** Starts the name of a column of standard deviations. */
const DEVIATION = "deviation.";
/** Of the length of a curve: data this close to its end lie on it. */
const ON_END = 1e-6;

export function readMeasurements(
  options: DataOptions,
  parameters: readonly string[],
  outputs: readonly string[],
): { along?: string; measurements: Measurement[] } {
  const known = [...parameters, "t", ...outputs, ...outputs.map((name) => DEVIATION + name)];
  const rows = rowsOf(options.data, known, options, "data");
  const columns = columnsIn(rows);
  for (const name of columns) {
    if (!known.includes(stemOf(name))) throw unknownName("use for the column", name, known, ["data"]);
    if (parameters.includes(name) && outputs.includes(name))
      throw invalid(`'${name}' is both a parameter and an output; rename one in the problem`, "data");
  }
  const along = options.along ?? (columns.includes("t") ? "t" : undefined);
  const others = columns.filter((name) => !parameters.includes(name) && !name.startsWith(DEVIATION));
  if (along !== undefined && !others.includes(along)) throw unknownName("column of a curve", along, others, ["along"]);
  const varied = columns.filter((column) => parameters.includes(column));
  const measured = others.filter((column) => column !== along);
  if (measured.includes("t")) throw invalid(`curves go along '${along}', so list 't' under 'ignore'`, "data");
  if (measured.length === 0) throw invalid(`no column holds measurements of ${listed(outputs, "or")}`, "data");
  const hasDeviations = columns.some((name) => name.startsWith(DEVIATION));
  if (hasDeviations && options.relative)
    throw invalid("the data have deviations, which weigh them already", "relative");

  const isStart = startTest(rows, along);
  const measurements = measured.flatMap((output) => {
    const outputRows = rows.filter(({ values }) => Object.hasOwn(values, output) && !isStart(values, output));
    const size = Math.sqrt(
      outputRows.reduce((sum, { values }) => sum + values[output] * values[output], 0) / outputRows.length,
    );
    const scaleOf = (row: TableRow): number => {
      if (!hasDeviations && !options.relative) return size || 1;
      const name = hasDeviations ? DEVIATION + output : output;
      const value = cellsOf(row, [name], "data")[name];
      if (hasDeviations ? value > 0 : value !== 0) return Math.abs(value);
      throw invalid(`${row.place}: '${name}' is ${value}, and cannot weigh a difference`, "data");
    };
    return outputRows.map((row) => ({
      specimen: cellsOf(row, varied, "data"),
      output,
      ...(along !== undefined && { at: cellsOf(row, [along], "data")[along] }),
      measured: row.values[output],
      scale: scaleOf(row),
    }));
  });
  if (measurements.length === 0) throw invalid(`all data lie at ${along} = 0, where a run has taken no step`, "data");
  return { along, measurements };
}

/** Tells the data that lie where a run starts, before any recorded step: at t = 0, or at the origin from which curves set out. */
function startTest(rows: readonly TableRow[], along?: string): (values: Point, output: string) => boolean {
  if (along === undefined) return () => false;
  if (along === "t") return ({ t }) => t === 0;
  const isOneSided = [1, -1].some((sign) => !rows.some(({ values }) => sign * values[along] < 0));
  return (values, output) => isOneSided && values[along] === 0 && values[output] === 0;
}

function numberNamed(numbers: ReadonlyMap<string, number>, name: string): number {
  if (numbers.has(name)) return numbers.get(name)!;
  throw unknownName("single number", name, numbers.keys(), ["data"]);
}

/** An output against `along`, at the recorded steps. */
export function curveOf({ times = [], curves = {} }: History, along: string, output: string): [number[], number[]] {
  const valuesOf = (name: string): number[] =>
    times.map((_, k) => numberNamed(numbersOf({ outputs: { [stemOf(name)]: curves[stemOf(name)]?.[k] ?? [] } }), name));
  return [along === "t" ? times : valuesOf(along), valuesOf(output)];
}

/** What a solve gives for measurements of its specimen. Curves are linear between steps, and are never extended. */
export function predicted(history: History, measurements: readonly Measurement[], along?: string): number[] {
  if (along === undefined) {
    const numbers = numbersOf(history);
    return measurements.map(({ output }) => numberNamed(numbers, output));
  }
  const curves = new Map<string, [number[], number[]]>();
  for (const output of new Set(measurements.map(({ output }) => output)))
    curves.set(output, curveOf(history, along, output));
  const [x] = curves.get(measurements[0].output)!;
  const sign = Math.sign(x.at(-1)! - x[0]);
  if (x.length < 2) throw invalid("a curve needs two recorded steps or more; set analysis.steps", "along");
  if (x.some((value, k) => k > 0 && !(sign * (value - x[k - 1]) > 0)))
    throw invalid(`'${along}' does not rise or fall throughout the run; give the data along 't'`, "along");
  return measurements.map(({ output, at }) => {
    const share = (at! - x[0]) / (x.at(-1)! - x[0]);
    if (share < -ON_END || share > 1 + ON_END) {
      const range = `the recorded steps, which go from ${brief(x[0])} to ${brief(x.at(-1)!)}`;
      const advice = `${at === 0 && share < 0 ? "" : "record a step there, or "}leave that row out`;
      throw invalid(`${along} = ${at} lies outside ${range}; ${advice}`, "data");
    }
    const k = x.findIndex((value, i) => i === x.length - 1 || (i > 0 && sign * (value - at!) >= 0));
    const y = curves.get(output)![1];
    const weight = (at! - x[k - 1]) / (x[k] - x[k - 1]);
    return (1 - weight) * y[k - 1] + weight * y[k];
  });
}
