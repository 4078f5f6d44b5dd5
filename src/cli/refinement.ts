// How far the outputs move when every cell is halved.
import { brief } from "../base/wording.js";
import { flattened, type Values } from "../problem/outputs/values.js";
import type { Result, Summary } from "../result/result.js";
import { aligned, grouped } from "./terminal.js";

/** For a list, the largest change of an entry, and that over the largest magnitude on either mesh. */
interface Change {
  absolute: number;
  relative: number;
}

export interface Refined extends Pick<Summary, "outputs" | "stats" | "warnings"> {
  changes: Record<string, Change>;
}

const largest = (values: readonly number[]): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function changeOf(coarse: Values, fine: Values): Change {
  const before = flattened(coarse);
  const after = flattened(fine);
  const absolute = largest(after.map((value, k) => value - (before[k] ?? 0)));
  return { absolute, relative: absolute === 0 ? 0 : absolute / largest([...before, ...after]) };
}

export function compareRefined(coarse: Result, { outputs, stats, warnings }: Result): Refined {
  const changes = Object.entries(outputs).map(([name, value]) => [name, changeOf(coarse.outputs[name], value)]);
  return { outputs, changes: Object.fromEntries(changes), stats, warnings };
}

export function refinementReport(
  { outputs, changes, stats, warnings }: Refined,
  shown: (value: Values) => string,
): string {
  const rows = Object.entries(changes).map(([name, { absolute, relative }]) => [
    name,
    shown(outputs[name]),
    `moved by ${brief(absolute, 2)} (${brief(100 * relative, 2)} %)`,
  ]);
  const heading = `With every cell halved (${grouped(stats.unknowns)} unknowns in ${grouped(stats.cells)} cells):`;
  const notes = warnings.map(({ message }) => [`warning: ${message}`]);
  return ["", heading, aligned(rows), aligned(notes)].join("\n").trimEnd();
}
