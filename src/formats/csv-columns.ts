// Takes two columns of numbers out of a CSV file. It guesses nothing that could change a value.
import { charge } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { listed, unknownName } from "../base/wording.js";
import {
  DECIMAL_MARKS,
  type DecimalMark,
  isNumeral,
  numberIn,
  readCsv,
  type Row,
  type Separator,
  SEPARATORS,
} from "./csv-reader.js";
import { decodeText, type FileContent } from "./text.js";

/** A header, or a position from 1. */
type Column = string | number;

export interface CsvOptions {
  columns?: readonly Column[];
  separator?: Separator;
  decimal?: DecimalMark;
  /** The first line of numbers. */
  firstLine?: number;
  /** Leaves out the rows that lack a number in one of the columns. */
  skipText?: boolean;
}

export interface CsvRecord {
  line: number;
  values: number[];
}

/** A cell that was meant as a value: it starts like a number (the unit 1/s aside), or marks a missing one. */
export const MEANT_AS_VALUE = /^(?!\(?1\/\D)[-+−–(<>~]?[.,]?\d|^#[A-Z/0]+[!?]?$|^(?:nan|n\/?a|-?inf|null)$/i;

export const fault = (line: number, reason: string): InputError =>
  new InputError("invalid-value", `line ${line}: ${reason}`);
export const shown = (cell: string): string => `'${cell.slice(0, 60)}'`;

export function readColumns(content: FileContent, options: CsvOptions = {}): CsvRecord[] {
  requireWithin("tableFileBytes", content.length);
  charge(1000 * content.length, 16 * content.length);
  const { rows, separator } = readCsv(decodeText(content), options.separator);
  const header = namedHeader(rows, options.columns ?? []);
  const below = rows.filter(({ line }) => line > (header?.line ?? 0) && line >= (options.firstLine ?? 1));
  const columns = options.columns?.map((column) => positionOf(column, header)) ?? onlyColumns(below);
  const chosen = ({ line, cells }: Row): Row => ({ line, cells: columns.map((column) => cells[column] ?? "") });

  const start = below.findIndex((row) => chosen(row).cells.every(isNumeral));
  if (start < 0) {
    const place = `columns ${listed(columns.map((column) => String(column + 1)))}`;
    throw new InputError("invalid-value", `no row has numbers in ${place}; check 'columns' and 'separator'`);
  }
  // A faulty first row must not pass for a title.
  const isFaulty = start > 0 && chosen(below[start - 1]).cells.some((cell) => MEANT_AS_VALUE.test(cell));
  const data = below.slice(options.firstLine !== undefined ? 0 : isFaulty ? start - 1 : start);
  const filled = data.filter((row) => chosen(row).cells.some(Boolean));
  const numeric = options.skipText ? filled.filter((row) => chosen(row).cells.every(isNumeral)) : filled;
  const isLoose = separator === "comma" || separator === "space";
  if (isLoose) requireAligned(numeric, header ?? rows[rows.indexOf(data[0]) - 1], separator);
  const picked = numeric.map(chosen);
  picked.forEach((row) => requireNumerals(row, columns));
  const mark = options.decimal ?? decimalMarkOf(picked, isLoose);
  return picked.map(({ line, cells }) => ({ line, values: cells.map((cell) => valueOf(cell, mark, line)) }));
}

/** Headers match whatever their blanks and the composition of their accents. */
const normalised = (text: string): string => text.normalize("NFKC").replace(/\s+/g, " ").trim();

/** The first row that holds all the columns that are given by name, if any is. */
function namedHeader(rows: readonly Row[], columns: readonly Column[]): Row | undefined {
  const names = columns.filter((column) => typeof column === "string");
  if (names.length === 0) return undefined;
  const has = ({ cells }: Row, name: string): boolean => cells.map(normalised).includes(normalised(name));
  const header = rows.find((row) => names.every((name) => has(row, name)));
  if (header) return header;
  const nearest = rows.find((row) => names.some((name) => has(row, name)));
  const texts = (nearest ? [nearest] : rows.slice(0, 50)).flatMap(({ cells }) => cells);
  throw unknownName(
    "column",
    names.find((name) => !nearest || !has(nearest, name))!,
    texts.filter((cell) => cell !== "" && cell.length <= 200 && !isNumeral(cell)),
  );
}

function positionOf(column: Column, header: Row | undefined): number {
  if (typeof column === "number") return column - 1;
  const names = header!.cells.map(normalised);
  const name = normalised(column);
  if (names.indexOf(name) === names.lastIndexOf(name)) return names.indexOf(name);
  const choices = `${names.indexOf(name) + 1} or ${names.lastIndexOf(name) + 1}`;
  throw fault(header!.line, `two columns are called ${shown(column)}; choose by position, as ${choices}`);
}

/** The columns that hold numbers, if there are just two. */
function onlyColumns(rows: readonly Row[]): number[] {
  const numeric = rows.map(({ cells }) => [...cells.keys()].filter((column) => isNumeral(cells[column])));
  const start = numeric.findIndex(({ length }) => length >= 2);
  if (start < 0) throw new InputError("invalid-value", "no row holds two numbers; check the file, or give 'separator'");
  const columns = new Set(numeric[start]);
  const wider = numeric.findIndex(
    (positions, r) => r >= start && (positions.length > 2 || positions.some((k) => !columns.has(k))),
  );
  if (wider < 0) return [...columns];
  const advice = "choose two by header or position, as in columns: [1, 2]";
  throw fault(
    rows[wider].line,
    `with ${shown(rows[wider].cells.join(" | "))}, over two columns hold numbers; ${advice}`,
  );
}

/** Commas and spaces occur within values too, where they would shift the columns without a sign. */
function requireAligned(rows: readonly Row[], above: Row | undefined, separator: Separator): void {
  if (rows.length === 0) return;
  const widthOf = ({ cells }: Row): number => cells.findLastIndex(isNumeral) + 1;
  const header = above && above.cells.length > 1 && separator === "comma" ? above : undefined;
  const odd = rows.find((row) => (header ? widthOf(row) > header.cells.length : widthOf(row) !== widthOf(rows[0])));
  if (!odd) return;
  const counts = `has ${odd.cells.length} cells, but line ${(header ?? rows[0]).line} has ${(header ?? rows[0]).cells.length}`;
  const advice = `if values hold a ${separator}, put them in quotes, or save the file with semicolons`;
  throw fault(odd.line, `${shown(odd.cells.join(SEPARATORS[separator]))} ${counts}; ${advice}`);
}

function requireNumerals({ line, cells }: Row, columns: readonly number[]): void {
  const k = cells.findIndex((cell) => !isNumeral(cell));
  if (k < 0) return;
  const found = cells[k] === "" ? "is empty" : `holds ${shown(cells[k])}, which is not a number`;
  const advice = "correct it, leave such rows out with skipText: true, or start below it with 'firstLine'";
  throw fault(line, `column ${columns[k] + 1} ${found}; ${advice}`);
}

/** The mark that some cell proves. Where commas or spaces separate cells, a point is taken as a decimal point. */
export function decimalMarkOf(rows: readonly Row[], trustsPoints: boolean): DecimalMark {
  let doubt: InputError | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const [point, comma] = DECIMAL_MARKS.map((mark) => numberIn(cell, mark));
      if (point === undefined || comma === undefined) return point === undefined ? "comma" : "point";
      if (doubt || point === comma || (trustsPoints && !cell.includes(","))) continue;
      doubt = fault(line, `${shown(cell)} is ${point} with decimal: point, and ${comma} with decimal: comma; give one`);
    }
  }
  if (doubt) throw doubt;
  return "point";
}

export function valueOf(cell: string, mark: DecimalMark, line: number): number {
  const value = numberIn(cell, mark);
  if (value === undefined)
    throw fault(line, `${shown(cell)} does not fit the table's decimal ${mark}; write all numbers one way`);
  if (!Number.isFinite(value)) throw fault(line, `${shown(cell)} is too large for a number`);
  return value;
}
