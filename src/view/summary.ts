// A result in words, for the report and the playground.
import { flattened, type Values } from "../problem/outputs/values.js";
import type { Result } from "../result/result.js";
import { extentOf, formatNumber } from "./numbers.js";

export interface OutputRow {
  name: string;
  value: string;
  remark: string;
}

/** Longer lists are shown by their range. */
const LISTED_VALUES = 6;

export function valueText(output: Values, digits: number): string {
  const values = flattened(output);
  const shown = (value: number): string => formatNumber(value, digits);
  if (values.length > LISTED_VALUES) return extentOf([values]).map(shown).join(" to ");
  return values.map(shown).join(", ") || "none";
}

/** Lines and spectra are left to their charts. What a problem expects holds at its end, and for its own parameters only. */
export function outputRows(
  { outputs, expected, lines, spectrum }: Result,
  digits: number,
  compare: boolean,
): OutputRow[] {
  const shown = (value: number): string => formatNumber(value, digits);
  const isCharted = (name: string): boolean =>
    Object.hasOwn(lines, name) ||
    (spectrum !== undefined &&
      name !== "gaps" &&
      Array.isArray(outputs[name]) &&
      (spectrum.type !== "modal" || name === "angularFrequencies"));
  const entries = Object.entries(outputs).filter(([name]) => !isCharted(name));
  return entries.map(([name, output]) => {
    if (name === "gaps" && spectrum)
      return {
        name,
        value: (output as number[][]).map((gap) => gap.map(shown).join(" to ")).join(", ") || "none",
        remark: "",
      };
    const value = Array.isArray(output) ? flattened(output) : output;
    if (Array.isArray(value))
      return {
        name,
        value: valueText(value, digits),
        remark: value.length > LISTED_VALUES ? `${value.length} values` : "",
      };
    if (!compare || !Object.hasOwn(expected, name)) return { name, value: shown(value), remark: "" };
    const error =
      expected[name] === 0 ? "" : `, off by ${formatNumber(100 * Math.abs(value / expected[name] - 1), 2)} %`;
    return { name, value: shown(value), remark: `expected ${shown(expected[name])}${error}` };
  });
}

export function effortOf({ spectrum, stats: { unknowns, cells, steps, seconds } }: Result): string {
  const counted = (count: number, noun: string): string =>
    `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  const sizes = [
    counted(unknowns, "unknown"),
    counted(cells, "cell"),
    ...(steps > 1 && !spectrum ? [counted(steps, "step")] : []),
  ];
  return [...(spectrum?.type === "dispersion" ? [] : sizes), `${seconds.total.toFixed(2)} s`].join(" · ");
}

/** Of the root of the product of its two diagonal entries: an entry that a table shows as 0. */
const SLIGHT = 1e-5;

/** The tensors of a cell as tables of text, whose numbers can be pasted into a problem. */
export function tensorTables({ homogenized }: Result): string | undefined {
  if (!homogenized) return undefined;
  const { strains, gradients = [], C, M, G = [], density } = homogenized;
  const sides = (labels: string[], matrix: number[][]): [string, number][] =>
    labels.map((label, a) => [label, matrix[a][a]]);
  const e = sides(strains, C);
  const k = sides(gradients, G);
  const line = (head: string, cells: string[]): string =>
    head.padEnd(7) + cells.map((cell) => cell.padStart(11)).join("");
  const table = (name: string, rows: typeof e, columns: typeof e, matrix: number[][]): string => {
    const shown = (value: number, a: number, b: number): string =>
      Math.abs(value) > SLIGHT * Math.sqrt(rows[a][1] * columns[b][1])
        ? formatNumber(value, 4).replaceAll("−", "-")
        : "0";
    const body = matrix.map((row, a) =>
      line(
        rows[a][0],
        row.map((value, b) => shown(value, a, b)),
      ),
    );
    return [
      line(
        name,
        columns.map(([label]) => label),
      ),
      ...body,
    ].join("\n");
  };
  const tables = [table("C", e, e, C), ...(M ? [table("M", e, k, M), table("G", k, k, G)] : [])];
  return [...tables, ...(density ? [line("density", [formatNumber(density, 4)])] : [])].join("\n\n");
}
