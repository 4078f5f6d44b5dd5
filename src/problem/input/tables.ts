// From the `tables` of a problem to functions that formulas can call.
import { InputError, type Path } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { brief } from "../../base/wording.js";
import { type CsvRecord, readColumns } from "../../formats/csv-columns.js";
import { type Files, readFile } from "../../formats/files.js";
import { Table } from "../../symbolic/table.js";
import type { Formula } from "../../theory/schema.js";
import type { FileTableInput, TableInput } from "../schema/tables.js";

/** Builds a table. Its points may be formulas of parameters, which may call other tables, so this waits for them. */
export type TableBuilder = (constant: (input: Formula, path: Path) => number) => Table;

interface TablePoint {
  x: number;
  y: number;
  /** An error at the place where the point was given. */
  fault(reason: string): InputError;
}

/** The ends of a repeating table may differ by this share of its largest value, as rounded samples of a sine do. */
const END_MISMATCH = 1e-9;

export async function loadTables(
  inputs: Readonly<Record<string, TableInput>>,
  files: Files | undefined,
): Promise<Map<string, TableBuilder>> {
  const builders = new Map<string, TableBuilder>();
  for (const [name, input] of Object.entries(inputs)) {
    const path = ["tables", name];
    if ("file" in input) {
      const table = tableOf(await filePoints(input, files, [...path, "file"]), input, path);
      builders.set(name, () => table);
    } else builders.set(name, (constant) => tableOf(inlinePoints(input.points, constant, path), input, path));
  }
  return builders;
}

function inlinePoints(points: Formula[][], constant: Parameters<TableBuilder>[0], path: Path): TablePoint[] {
  return points.map((point, i) => {
    const place = [...path, "points", i];
    const [x, y] = point.map((coordinate, k) => constant(coordinate, [...place, k]));
    return { x, y, fault: (reason) => new InputError("invalid-value", reason, place) };
  });
}

async function filePoints(input: FileTableInput, files: Files | undefined, path: Path): Promise<TablePoint[]> {
  const pointOf = ({ line, values: [x, y] }: CsvRecord): TablePoint => ({
    x,
    y,
    fault: (reason) => new InputError("invalid-value", `in '${input.file}', line ${line}: ${reason}`, path),
  });
  try {
    return readColumns(await readFile(files, input.file), input).map(pointOf);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = error.code === "missing-file" ? error.reason : `in '${input.file}', ${error.reason}`;
    throw new InputError(error.code, reason, path, { cause: error.cause });
  }
}

function tableOf(given: TablePoint[], input: TableInput, path: Path): Table {
  const { beyond = "hold", sort, duplicates } = input;
  requireWithin("tablePoints", given.length, path);
  const swap = swapAdvice(given, "file" in input);
  const points = groupedByAbscissa(sort ? given.toSorted((a, b) => a.x - b.x) : given, swap).map((group) =>
    merged(group, duplicates, swap),
  );
  if (points.length < 2) throw new InputError("invalid-value", "a table needs points at two abscissae or more", path);
  const steep = points.find(({ x, y }, i) => i > 0 && !Number.isFinite((y - points[i - 1].y) / (x - points[i - 1].x)));
  if (steep) throw steep.fault("the slope up to this point is too large for a number");
  if (beyond === "repeat") requireClosed(points);
  return new Table(
    points.map(({ x }) => x),
    points.map(({ y }) => y),
    beyond,
  );
}

/** If the values rise throughout, they may be the abscissae. Sorting would then give another curve without a word. */
function swapAdvice(points: readonly TablePoint[], isFile: boolean): string {
  if (points.some(({ y }, i) => i > 0 && y < points[i - 1].y) || points[0]?.y === points.at(-1)?.y) return "";
  const how = isFile
    ? "name the abscissa first in 'columns', as in columns: [2, 1]"
    : "put the abscissa first in each point";
  return `the values rise throughout, so if the two are swapped, ${how}; if not, `;
}

function groupedByAbscissa(points: readonly TablePoint[], swap: string): TablePoint[][] {
  const groups: TablePoint[][] = [];
  points.forEach((point, i) => {
    const previous = points[i - 1]?.x ?? -Infinity;
    if (point.x < previous) {
      const advice = "correct it, or give sort: true if the order means nothing";
      throw point.fault(`the abscissa ${point.x} follows ${previous}, but abscissae must rise; ${swap}${advice}`);
    }
    if (point.x === previous) groups.at(-1)!.push(point);
    else groups.push([point]);
  });
  return groups;
}

function merged(group: TablePoint[], duplicates: TableInput["duplicates"], swap: string): TablePoint {
  const [first] = group;
  const other = group.find(({ y }) => y !== first.y);
  if (!other || duplicates === "first") return first;
  if (duplicates === "last") return group.at(-1)!;
  if (duplicates === "mean") return { ...first, y: group.reduce((sum, { y }) => sum + y, 0) / group.length };
  const advice = "for a step, move one of them a little; otherwise give duplicates: first, last or mean";
  throw other.fault(`the abscissa ${first.x} has both the values ${first.y} and ${other.y}; ${swap}${advice}`);
}

/** At a jump between periods, rounding would decide which side a step lands on. */
function requireClosed(points: readonly TablePoint[]): void {
  const first = points[0];
  const last = points.at(-1)!;
  const size = points.reduce((largest, { y }) => Math.max(largest, Math.abs(y)), 0);
  if (Math.abs(last.y - first.y) <= END_MISMATCH * size) return;
  const values = `${brief(first.y, 12)}, not at ${brief(last.y, 12)}`;
  throw last.fault(`a table that repeats must end at its first value ${values}; add a point that closes the period`);
}
