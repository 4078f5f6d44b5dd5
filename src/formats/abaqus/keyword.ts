// A keyword line, such as `*Nset, nset="Left side", generate`, and where its data lines lie.
import type { InputError } from "../../base/errors.js";
import { quoted, type Scanner } from "../scanner.js";
import { Fields } from "./fields.js";
import type { Remarks } from "./remarks.js";

/** A run of data lines and comments. */
export interface Span {
  file: Scanner;
  start: number;
  end: number;
}

/** Abaqus disregards case and blanks in the names of keywords and parameters. */
const plain = (text: string): string => text.replace(/\s/g, "").toUpperCase();

export class Keyword {
  /** In capitals, without the asterisk and blanks. */
  readonly name: string;
  /** The same as it is spoken of: `*SOLID SECTION`. */
  readonly title: string;
  readonly spans: Span[] = [];
  private readonly parameters: [name: string, value: string][];

  constructor(
    private readonly file: Scanner,
    readonly at: number,
    line: string,
  ) {
    const [title, ...parameters] = line.match(/(?:"[^"]*"|[^,])+/g)!;
    this.title = title.trim().toUpperCase();
    this.name = plain(title.slice(1));
    this.parameters = parameters
      .filter((text) => text.trim() !== "")
      .map((text) => {
        const [name, ...value] = text.split("=");
        return [plain(name), value.join("=").replaceAll('"', "").trim()];
      });
  }

  /** The value of a parameter, which may be abbreviated; empty for one that takes none. */
  value(name: string): string | undefined {
    return this.parameters.find(([given]) => given.length >= 3 && name.startsWith(given))?.[1];
  }

  required(name: string): string {
    const value = this.value(name);
    if (value) return value;
    throw this.fault(`${this.title} needs the parameter ${name}`);
  }

  /** Remarks on any other parameter, since it might change what the data mean. */
  expect(remarks: Remarks, ...names: string[]): void {
    for (const [given] of this.parameters) {
      if (given.length >= 3 && names.some((name) => name.startsWith(given))) continue;
      const fact = `the parameter ${quoted(given)} of ${this.title} is passed over`;
      remarks.add(fact, () => this.fault(`${fact}; check its spelling, or remove it`));
    }
  }

  get bytes(): number {
    return this.spans.reduce((total, { start, end }) => total + end - start, 0);
  }

  fault(reason: string): InputError {
    return this.file.fault(reason, this.at);
  }

  /** Runs `action`, and gives this line to any error that has none. */
  placing<T>(action: () => T): T {
    this.file.mark = this.at;
    return this.file.placing(action);
  }

  /** Calls `read` at the start of each data line. It may go on to further lines. */
  eachLine(read: (fields: Fields) => void): void {
    for (const span of this.spans) {
      const fields = new Fields(span);
      span.file.placing(() => {
        while (fields.nextLine()) read(fields);
      });
    }
    this.file.mark = this.at;
  }
}
