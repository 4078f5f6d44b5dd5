// Reads a CSV file whose header names every column. No column is passed over in silence, since it may be a misspelt one.
import { InputError } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { listed, unknownName } from "../base/wording.js";
import { decimalMarkOf, fault, MEANT_AS_VALUE, shown, valueOf } from "./csv-columns.js";
import { type DecimalMark, isNumeral, readCsv, type Row, type Separator } from "./csv-reader.js";
import { decodeText, type FileContent } from "./text.js";

export interface TableOptions {
  /** Columns to leave out. */
  ignore?: readonly string[];
  /** For a file in which every number could be read both ways. */
  decimal?: DecimalMark;
}

export interface TableRow {
  /** For messages: `line 3`. */
  place: string;
  /** Empty cells are left out. */
  values: Record<string, number>;
}

/** An entry of a list, such as `frequencies[0]`, goes by the name of the list. */
export const stemOf = (name: string): string => name.replace(/(\[\d+\])+$/, "");

export function readTable(content: FileContent, known: readonly string[], options: TableOptions = {}): TableRow[] {
  requireWithin("tableFileBytes", content.length);
  const { rows, separator } = readCsv(decodeText(content));
  const header = headerOf(rows, known);
  const columns = columnsOf(header, known, options.ignore ?? []);
  const below = withoutUnits(
    rows.filter(({ line }) => line > header.line),
    columns,
  );
  if (below.length === 0) throw fault(header.line, "there are no rows below this header");
  below.forEach((row) => requireUnder(header, row, separator));
  const picked = below.map(({ line, cells }) => ({ line, cells: columns.map((k) => cells[k] ?? "") }));
  for (const { line, cells } of picked) {
    const k = cells.findIndex((cell) => cell !== "" && !isNumeral(cell));
    if (k >= 0) throw fault(line, `${shown(cells[k])} under ${shown(header.cells[columns[k]])} is not a number`);
  }
  const bare = columns.find((_, k) => picked.every(({ cells }) => cells[k] === ""));
  if (bare !== undefined)
    throw fault(header.line, `the column ${shown(header.cells[bare])} is empty; fill it or remove it`);
  const filled = picked.map(({ line, cells }) => ({ line, cells: cells.filter(Boolean) }));
  const mark = options.decimal ?? decimalMarkOf(filled, separator === "comma" || separator === "space");
  return picked.map(({ line, cells }) => ({
    place: `line ${line}`,
    values: Object.fromEntries(
      cells.flatMap((cell, k) => (cell === "" ? [] : [[header.cells[columns[k]], valueOf(cell, mark, line)]])),
    ),
  }));
}

/** Of the rows above the first that is all numbers, the one with the most known names. */
function headerOf(rows: readonly Row[], known: readonly string[]): Row {
  const start = rows.findIndex(({ cells }) => cells.filter(Boolean).every(isNumeral));
  const above = start < 0 ? rows : rows.slice(0, start);
  if (above.length === 0)
    throw new InputError("invalid-value", `the table needs a header with names such as ${listed(known, "or")}`);
  // A name in another letter case counts for a little, so that its row and not the units below get the complaint.
  const lowered = known.map((name) => name.toLowerCase());
  const worth = (name: string): number => (known.includes(name) ? 1 : lowered.includes(name.toLowerCase()) ? 1e-6 : 0);
  const score = ({ cells }: Row): number => cells.reduce((sum, cell) => sum + worth(stemOf(cell)), 0);
  return above.reduce((best, row) => (score(row) > score(best) || score(best) === 0 ? row : best));
}

/** Rows of units or comments may stand between the header and the numbers. None of their cells looks like a value. */
function withoutUnits(rows: readonly Row[], columns: readonly number[]): readonly Row[] {
  const start = rows.findIndex(({ cells }) => columns.some((k) => MEANT_AS_VALUE.test(cells[k] ?? "")));
  return rows.slice(Math.max(start, 0));
}

function columnsOf({ line, cells }: Row, known: readonly string[], ignored: readonly string[]): number[] {
  return [...cells.keys()].filter((k) => {
    const name = cells[k];
    if (name === "" || ignored.includes(name)) return false;
    if (cells.indexOf(name) < k) throw fault(line, `two columns are called ${shown(name)}`);
    if (known.includes(stemOf(name))) return true;
    const { reason } = unknownName("use for the column", name.slice(0, 60), known);
    throw new InputError("unknown-name", `line ${line}: ${reason} (rename it, or list it under 'ignore')`);
  });
}

function requireUnder(header: Row, { line, cells }: Row, separator: Separator): void {
  const stray = cells.findIndex((cell, k) => cell !== "" && !header.cells[k]);
  const advice = "name it, or if values hold the separator, save the file with semicolons";
  if (stray >= 0) throw fault(line, `column ${stray + 1} holds ${shown(cells[stray])}, but has no name; ${advice}`);
  if (separator === "space" && cells.length < header.cells.length)
    throw fault(line, "a cell is missing, and spaces do not tell which; separate the cells by commas");
}
