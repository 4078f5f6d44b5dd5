// The points of a sweep: a table, times a grid, times seeds.
import { InputError, type Path, within } from "../base/errors.js";
import { brief, unknownName } from "../base/wording.js";
import { readTable, type TableOptions, type TableRow } from "../formats/csv-table.js";
import type { FileContent } from "../formats/text.js";
import { pow } from "../kernel/math.js";

/** Values for some of a problem's parameters. */
export type Point = Record<string, number>;

/** A table: its rows, or a CSV file with a header. */
export type Table = readonly Readonly<Record<string, number | undefined>>[] | FileContent;

export interface PointOptions extends TableOptions {
  /** For each parameter a list, or text: `0.1,0.2`, `lin:0:1:5` or `log:1:100:9`. Every combination is solved. */
  vary?: Readonly<Record<string, readonly number[] | string>>;
  /** A row for each point, and a column for each parameter. */
  points?: Table;
  /** Solves each point with the seeds 1 to this. */
  seeds?: number;
  /** The parameter that takes them; `seed` unless given. */
  seedParameter?: string;
}

const MOST_POINTS = 100_000;

export const invalid = (reason: string, ...path: Path): InputError => new InputError("invalid-value", reason, path);

/** The same for equal points, whatever the order of their names. */
export const keyOf = (point: Point): string =>
  JSON.stringify(Object.entries(point).sort(([a], [b]) => (a < b ? -1 : 1)));

export const without = (point: Point, name?: string): Point =>
  Object.fromEntries(Object.entries(point).filter(([key]) => key !== name));

export function groupedBy<T>(items: readonly T[], pointOf: (item: T) => Point): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(pointOf(item));
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(item);
  }
  return [...groups.values()];
}

export function requireCount(count: number, ...path: Path): number {
  if (Number.isInteger(count) && count >= 1 && count <= MOST_POINTS) return count;
  throw invalid(`expected a whole number from 1 to ${MOST_POINTS}, not ${count}`, ...path);
}

export function numberFrom(text: string, ...path: Path): number {
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw invalid(`'${text}' is not a number`, ...path);
}

/** Values between the ends are rounded to 15 digits, so that 0.3 is the 0.3 that one types. */
function valuesOf(given: readonly number[] | string, path: Path): readonly number[] {
  if (typeof given !== "string") {
    if (Array.isArray(given) && given.length > 0 && given.every(Number.isFinite)) return given;
    throw invalid("expected a list of numbers", ...path);
  }
  if (!given.includes(":")) return given.split(",").map((word) => numberFrom(word, ...path));
  const [spacing, ...rest] = given.trim().split(":");
  if (!["lin", "log"].includes(spacing) || rest.length !== 3)
    throw invalid(`write a range as lin:FROM:TO:COUNT or log:FROM:TO:COUNT, not '${given}'`, ...path);
  const [from, to, count] = rest.map((word) => numberFrom(word, ...path));
  if (requireCount(count, ...path) < 2) throw invalid("a range needs two values or more", ...path);
  if (spacing === "log" && !(from > 0 && to > 0)) throw invalid("a log range needs positive ends", ...path);
  const between = (k: number): number =>
    spacing === "log" ? from * pow(to / from, k / (count - 1)) : (from * (count - 1 - k) + to * k) / (count - 1);
  return Array.from({ length: count }, (_, k) =>
    k === 0 ? from : k === count - 1 ? to : Number(between(k).toPrecision(15)),
  );
}

export function rowsOf(table: Table, known: readonly string[], options: TableOptions, name: string): TableRow[] {
  if (typeof table === "string" || table instanceof Uint8Array)
    return within([name], () => readTable(table, known, options));
  if (!Array.isArray(table) || table.length === 0) throw invalid("expected a list of rows, or a CSV file", name);
  return table.map((row: Partial<Point>, r) => {
    const cells = Object.entries(row ?? {}).filter(
      ([key, value]) => value !== undefined && !options.ignore?.includes(key),
    );
    const odd = cells.find(([, value]) => !Number.isFinite(value));
    if (odd) throw invalid("expected a number", name, r, odd[0]);
    return { place: `row ${r}`, values: Object.fromEntries(cells) as Point };
  });
}

/** The values of a row in some columns, none of which may be empty. */
export function cellsOf({ place, values }: TableRow, names: readonly string[], table: string): Point {
  const empty = names.find((name) => !Object.hasOwn(values, name));
  if (empty !== undefined) throw invalid(`${place}: there is no value for '${empty}'`, table);
  return Object.fromEntries(names.map((name) => [name, values[name]]));
}

export const columnsIn = (rows: readonly TableRow[]): string[] => [
  ...new Set(rows.flatMap(({ values }) => Object.keys(values))),
];

export const seedOf = ({ seeds, seedParameter = "seed" }: PointOptions): string | undefined =>
  seeds === undefined ? undefined : seedParameter;

/** What comes later varies faster. `held` are the parameters that are set for all points. */
export function pointsOf(options: PointOptions, parameters: readonly string[], held: readonly string[]): Point[] {
  const factors: [Path, Point[]][] = [];
  const along = (name: string, values: readonly number[]): Point[] => values.map((value) => ({ [name]: value }));
  if (options.points !== undefined) {
    const rows = rowsOf(options.points, parameters, options, "points");
    const names = columnsIn(rows);
    factors.push([["points"], rows.map((row) => cellsOf(row, names, "points"))]);
  }
  for (const [name, given] of Object.entries(options.vary ?? {}))
    factors.push([["vary", name], along(name, valuesOf(given, ["vary", name]))]);
  if (options.seeds !== undefined) {
    const seeds = Array.from({ length: requireCount(options.seeds, "seeds") }, (_, k) => k + 1);
    factors.push([["seeds"], along(seedOf(options)!, seeds)]);
  }
  const taken = new Set(held);
  let points: Point[] = [{}];
  for (const [path, factor] of factors) {
    for (const name of Object.keys(factor[0])) {
      if (!parameters.includes(name)) throw unknownName("parameter", name, parameters, path);
      if (taken.has(name)) throw invalid(`'${name}' is given values in two ways; keep one`, ...path);
      taken.add(name);
    }
    const twice = groupedBy(factor, (point) => point).find(({ length }) => length > 1);
    if (twice) throw invalid(`${describePoint(twice[0])} comes twice`, ...path);
    if (points.length * factor.length > MOST_POINTS)
      throw new InputError("too-large", `the limit is ${MOST_POINTS} points in a sweep`, path);
    points = points.flatMap((point) => factor.map((level) => ({ ...point, ...level })));
  }
  if (taken.size === held.length) throw invalid("there is nothing to sweep; give 'vary', 'points' or 'seeds'");
  return points;
}

/** `length = 0.1, size = 2` */
export const describePoint = (point: Readonly<Record<string, number | string>>): string =>
  Object.entries(point)
    .map(([name, value]) => `${name} = ${typeof value === "number" ? brief(value, 7) : value}`)
    .join(", ");
