// Splits CSV, as spreadsheets save it, into rows of cells, and reads the numbers in cells.
import { InputError } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";

export const SEPARATORS = { tab: "\t", semicolon: ";", space: " ", comma: ",", bar: "|" } as const;
export type Separator = keyof typeof SEPARATORS;

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export interface Row {
  /** The line that it starts on, from 1. */
  line: number;
  /** Without quotes and surrounding blanks. Empty cells at the end are left out. */
  cells: string[];
}

/** Digits may be grouped in threes by blanks, apostrophes or the other mark. */
const numeral = (mark: string, other: string): RegExp =>
  new RegExp(
    `^[+-]?(?:(?:\\d+|[1-9]\\d{0,2}(?:[${other}'’\\s]\\d{3})+)(?:[${mark}]\\d+)?|[${mark}]\\d+|\\d+\\.)(?:[eE][+-]?\\d+)?$`,
  );
const NUMERALS = { point: numeral(".", ","), comma: numeral(",", ".") };
const LONGEST_NUMERAL = 400;

/** The number in a cell, if it holds one in that notation. */
export function numberIn(cell: string, mark: DecimalMark): number | undefined {
  const text = cell.replace(/[−–]/g, "-");
  if (text.length > LONGEST_NUMERAL || !NUMERALS[mark].test(text)) return undefined;
  return Number(mark === "point" ? text.replace(/[,'’\s]/g, "") : text.replace(/[.'’\s]/g, "").replace(",", "."));
}

export const isNumeral = (cell: string): boolean => DECIMAL_MARKS.some((mark) => numberIn(cell, mark) !== undefined);

/** The rows that hold anything. `separator` is found from the text unless given. */
export function readCsv(text: string, given?: Separator): { rows: Row[]; separator: Separator } {
  const names = Object.keys(SEPARATORS) as Separator[];
  const [declaration = "", declared] = /^"?sep=(.)"?[^\S\n]*(?=\n)/i.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const separator =
    given ??
    names.find((name) => SEPARATORS[name] === declared) ??
    // Commas are tried late, since they may be decimal marks.
    names.find((name) => body.includes(SEPARATORS[name]) && splitsNumbers(body, name)) ??
    "comma";
  return { rows: [...rowsOf(body, separator)], separator };
}

/** Whether some row has two numbers. Spaces occur in any text, so they must leave nothing but numbers. */
function splitsNumbers(text: string, separator: Separator): boolean {
  for (const { cells } of rowsOf(text, separator, true)) {
    if (cells.filter(isNumeral).length >= Math.max(2, separator === "space" ? cells.length : 0)) return true;
  }
  return false;
}

/** On `trial`, a quote that never closes is ordinary text, since the separator may be the wrong one. */
function* rowsOf(text: string, separator: Separator, trial = false): Generator<Row> {
  const mark = SEPARATORS[separator];
  const plain = new RegExp(`[^\\${mark}\\n]*`, "y");
  let at = 0;
  let line = 1;
  let rows = 0;
  let cells = 0;
  const readCell = (): string => {
    requireWithin("tableCells", ++cells);
    while (text[at] === " ") at++;
    const end = text[at] === '"' ? closingQuote(text, at) : at;
    if (end < 0 && !trial) throw new InputError("syntax", `line ${line}: a quote opens here and never closes`);
    const quoted = end > at ? text.slice(at + 1, end).replaceAll('""', '"') : "";
    if (quoted.includes("\n")) line += quoted.split("\n").length - 1;
    plain.lastIndex = end > at ? end + 1 : at;
    const rest = plain.exec(text)![0];
    at = plain.lastIndex;
    return (quoted + rest).trim();
  };
  for (; at < text.length; line++) {
    const row: Row = { line, cells: [] };
    do row.cells.push(readCell());
    while (text[at++] === mark);
    while (row.cells.at(-1) === "") row.cells.pop();
    if (row.cells.length === 0) continue;
    requireWithin("tableRows", ++rows);
    yield row;
  }
}

/** The quote that closes the one at `start`, or -1. Two in a row stand for one in the text. */
function closingQuote(text: string, start: number): number {
  let end = text.indexOf('"', start + 1);
  while (end >= 0 && text[end + 1] === '"') end = text.indexOf('"', end + 2);
  return end;
}
