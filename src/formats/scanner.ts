// A position in the bytes of a file, which reads words, numbers and lines and knows where a fault lies.
import { charge } from "../base/budget.js";
import { InputError, type InputErrorCode } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { parseDecimal } from "./decimal.js";
import { decodeText, type FileContent } from "./text.js";

const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
/** No name or keyword line is longer. */
const LONGEST_TEXT = 65_536;

export const isBlank = (byte: number): boolean => byte === SPACE || (byte >= 9 && byte <= RETURN);
const isLineBreak = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

/** A file's own text, in quotes and short enough for a message. */
export const quoted = (text: string): string => `'${text.length > 40 ? `${text.slice(0, 40)}...` : text}'`;

/** Bytes in which ASCII stands for itself, without a byte-order mark. Binary data stay as they are. */
function narrowBytes(content: FileContent): Uint8Array {
  const isWide = (bytes: Uint8Array): boolean => bytes[0] >= 0xfe || bytes[0] === 0 || bytes[1] === 0;
  if (typeof content === "string" || isWide(content)) return new TextEncoder().encode(decodeText(content));
  const start = content[0] === 0xef && content[1] === 0xbb && content[2] === 0xbf ? 3 : 0;
  return new Uint8Array(content.buffer, content.byteOffset + start, content.length - start);
}

export class Scanner {
  at = 0;
  /** Where the item that was read last begins. */
  mark = 0;
  /** Lines mean nothing among binary data, so places are then given in bytes. */
  isBinary = false;
  readonly bytes: Uint8Array;

  constructor(
    readonly name: string,
    content: FileContent,
  ) {
    charge(100 * content.length, content.length);
    this.bytes = naming(name, () => (requireWithin("meshFileBytes", content.length), narrowBytes(content)));
  }

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  /** An error that names the file and the line. */
  fault(reason: string, at = this.mark, code: InputErrorCode = "invalid-mesh"): InputError {
    return new PlacedError(code, `${this.name}, ${this.place(at)}: ${reason}`);
  }

  /** Runs `action`, and gives this file and the line of `mark` to any error that names no file. */
  placing<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.placed(error);
    }
  }

  placed(error: unknown, at = this.mark): unknown {
    const lacksPlace = error instanceof InputError && !(error instanceof PlacedError);
    return lacksPlace ? this.fault(error.reason, at, error.code) : error;
  }

  /** Moves to the next byte that is not white space, and returns it; `undefined` at the end. */
  peek(): number | undefined {
    while (this.at < this.bytes.length && isBlank(this.bytes[this.at])) this.at++;
    return this.bytes[this.at];
  }

  /** Whether the next bytes that are not white space are this ASCII text. */
  sees(text: string): boolean {
    this.peek();
    return this.holds(text, this.at);
  }

  /** Where an ASCII text next begins, or -1. */
  find(text: string): number {
    const first = text.charCodeAt(0);
    let at = this.bytes.indexOf(first, this.at);
    while (at >= 0 && !this.holds(text, at)) at = this.bytes.indexOf(first, at + 1);
    return at;
  }

  endOfLine(): number {
    let at = this.at;
    while (at < this.bytes.length && !isLineBreak(this.bytes[at])) at++;
    return at;
  }

  /** Whether anything but white space is left on this line. */
  lineGoesOn(): boolean {
    while (isBlank(this.bytes[this.at]) && !isLineBreak(this.bytes[this.at])) this.at++;
    return this.remaining > 0 && !isLineBreak(this.bytes[this.at]);
  }

  /** Moves past one line break and no further, since binary data may follow. */
  skipLine(): void {
    const end = this.endOfLine();
    const isPair = this.bytes[end] === RETURN && this.bytes[end + 1] === LINE_FEED;
    this.at = Math.min(end + (isPair ? 2 : 1), this.bytes.length);
  }

  /** The next line that is not empty, or the rest of this one, trimmed. */
  line(): string {
    this.peek();
    this.mark = this.at;
    const text = this.text(this.at, this.endOfLine());
    this.skipLine();
    return text.trim();
  }

  word(): string {
    this.skipWord(this.bytes.length);
    return this.text(this.mark, this.at);
  }

  /** The next word as a finite number. The word stops at `end` if not before. */
  number(end = this.bytes.length): number {
    this.skipWord(end);
    const value = parseDecimal(this.bytes, this.mark, this.at);
    if (Number.isFinite(value)) return value;
    throw this.expected("a number");
  }

  integer(): number {
    const value = this.number();
    if (Number.isSafeInteger(value)) return value;
    throw this.expected("a whole number");
  }

  /** The error for a word, from `mark` up to `at`, that is not what it should be. */
  expected(what: string): InputError {
    if (this.mark >= this.bytes.length) return this.fault(`the file ends where ${what} should follow; it is cut off`);
    const found = this.text(this.mark, Math.min(this.at, this.mark + 100)).trim();
    return this.fault(`expected ${what}, but found ${found === "" ? "nothing" : quoted(found)}`);
  }

  text(start: number, end: number): string {
    if (end - start > LONGEST_TEXT) throw this.fault(`a name or heading runs on for ${end - start} bytes`, start);
    const bytes = this.bytes.subarray(start, end);
    const isAscii = bytes.every((byte) => byte < 128);
    return isAscii ? String.fromCharCode.apply(null, bytes as unknown as number[]) : decodeText(bytes);
  }

  private skipWord(end: number): void {
    const { bytes } = this;
    let { at } = this;
    while (at < end && isBlank(bytes[at])) at++;
    this.mark = at;
    while (at < end && !isBlank(bytes[at])) at++;
    this.at = at;
  }

  private holds(text: string, at: number): boolean {
    for (let k = 0; k < text.length; k++) if (this.bytes[at + k] !== text.charCodeAt(k)) return false;
    return true;
  }

  private place(at: number): string {
    if (this.isBinary) return `byte ${at}`;
    const { bytes } = this;
    let line = 1;
    for (let k = 0; k < at; k++)
      if (bytes[k] === LINE_FEED || (bytes[k] === RETURN && bytes[k + 1] !== LINE_FEED)) line++;
    return `line ${line}`;
  }
}

/** An error whose reason names its file already. */
class PlacedError extends InputError {}

/** Runs `action`, and gives the name of a file to any error that names none. */
export function naming<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof PlacedError) throw error;
    throw new PlacedError(error.code, `${name}: ${error.reason}`);
  }
}
