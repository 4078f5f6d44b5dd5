// The comma-separated fields of data lines.
import { parseDecimal } from "../decimal.js";
import { isBlank, type Scanner } from "../scanner.js";
import type { Span } from "./keyword.js";

const QUOTE = 34;
const COMMA = 44;

export class Fields {
  readonly file: Scanner;
  private readonly end: number;
  private endOfLine: number;
  /** Where the next field begins. The current one runs from the file's `mark` to its `at`. */
  private rest: number;

  constructor({ file, start, end }: Span) {
    this.file = file;
    this.end = end;
    this.rest = this.endOfLine = start;
  }

  /** Moves to the next line that is no comment, if there is one. */
  nextLine(): boolean {
    const { file } = this;
    do {
      file.at = this.endOfLine;
      file.peek();
      if (file.at >= this.end) return false;
      this.rest = file.mark = file.at;
      this.endOfLine = file.endOfLine();
    } while (file.sees("**"));
    return true;
  }

  /** Moves to the next field of this line, if there is one. It may be empty. */
  next(): boolean {
    const { file, endOfLine } = this;
    const { bytes } = file;
    let at = this.rest;
    while (at < endOfLine && isBlank(bytes[at])) at++;
    if (at >= endOfLine) return false;
    file.mark = at;
    for (let inQuotes = false; at < endOfLine && (inQuotes || bytes[at] !== COMMA); at++) {
      if (bytes[at] === QUOTE) inQuotes = !inQuotes;
    }
    this.rest = at + 1;
    while (at > file.mark && isBlank(bytes[at - 1])) at--;
    file.at = at;
    return true;
  }

  /** Moves to the next field of this line that is not empty, if there is one. */
  nextFilled(): boolean {
    while (this.next()) if (!this.isEmpty) return true;
    return false;
  }

  get isEmpty(): boolean {
    return this.file.at === this.file.mark;
  }

  /** The field as a number, or NaN. */
  get value(): number {
    return parseDecimal(this.file.bytes, this.file.mark, this.file.at);
  }

  get text(): string {
    return this.file.text(this.file.mark, this.file.at).replaceAll('"', "");
  }

  label(): number {
    const { value } = this;
    if (Number.isSafeInteger(value)) return value;
    throw this.file.expected("a whole number");
  }

  /** The rest of the line, which has at most `most` numbers. An empty field among them is zero. */
  numbers(most: number): number[] {
    const values: number[] = [];
    for (let count = 1; this.next(); count++) {
      if (this.isEmpty) continue;
      const { value } = this;
      if (!Number.isFinite(value)) throw this.file.expected("a number");
      if (count > most) throw this.file.fault("this line has too many numbers");
      while (values.length < count - 1) values.push(0);
      values.push(value);
    }
    return values;
  }
}
