// The outputs of a result as CSV.
import { unknownName } from "../base/wording.js";
import { writeCsv } from "../formats/csv-writer.js";
import { spread, type Values } from "../problem/outputs/values.js";
import type { Recorded, Summary } from "./result.js";

const withoutLines = ({ lines }: Summary, outputs: Summary["outputs"]): [string, number][] =>
  Object.entries(outputs).flatMap(([name, value]) => (Object.hasOwn(lines, name) ? [] : spread(name, value)));

export const outputsTable = (summary: Summary): string =>
  writeCsv([["output", "value"], ...withoutLines(summary, summary.outputs)]);

export function lineTable(summary: Summary, line: string): string {
  if (!Object.hasOwn(summary.lines, line)) throw unknownName("line", line, Object.keys(summary.lines));
  const { distances, points } = summary.lines[line];
  const at = (values: Values, k: number): Values => {
    const list = values as Values[];
    return Array.isArray(list[0]) ? list.map((inner) => at(inner, k)) : list[k];
  };
  const rows = distances.map((_, k) => spread(line, at(summary.outputs[line], k)));
  return writeCsv([
    ["distance", "x", "y", "z", ...rows[0].map(([name]) => name)],
    ...rows.map((row, k) => [distances[k], ...points[k], ...row.map(([, value]) => value)]),
  ]);
}

/** A row for each of the `steps`, or for each point of a spectrum. */
export function curvesTable(summary: Summary, steps: Recorded[]): string {
  const { spectrum, outputs } = summary;
  const tables = summary.homogenized ?? summary.continuum ?? (spectrum?.type === "bands" ? { gaps: true } : {});
  const listed = Object.entries(outputs).filter(
    ([name, values]) => !Object.hasOwn(tables, name) && (values as Values[]).length === spectrum?.values.length,
  );
  const records = spectrum
    ? spectrum.values.map((time, k) => ({
        time,
        outputs: Object.fromEntries(listed.map(([name, values]) => [name, (values as Values[])[k]])),
      }))
    : steps;
  const rows = records.map((record) => [
    record.time,
    ...withoutLines(summary, record.outputs).map(([, value]) => value),
  ]);
  const names = withoutLines(summary, records[0]?.outputs ?? outputs).map(([name]) => name);
  return writeCsv([[spectrum?.along ?? "t", ...names], ...rows]);
}
