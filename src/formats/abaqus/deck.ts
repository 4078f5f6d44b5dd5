// Splits an input deck into keywords with their data lines, following *INCLUDE.
import { InputError } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { Allowance } from "../allowance.js";
import { Scanner } from "../scanner.js";
import type { FileContent } from "../text.js";
import { Keyword, type Span } from "./keyword.js";

const ASTERISK = 42;
/** More than any keyword has parameters. */
const MOST_LINES = 32;
/** A line that carries on a keyword line, as opposed to data after a stray comma. */
const PARAMETERS = /^([a-z][a-z ]*=|(gen[a-z]*|internal|unsorted)\s*(,|$))/i;
/** The keywords whose data lines may lie in the file that INPUT names. */
const TAKING_INPUT = ["INCLUDE", "NODE", "ELEMENT"];

export type Loader = (name: string) => Promise<FileContent>;

export async function readDeck(file: Scanner, load: Loader): Promise<Keyword[]> {
  const deck = new Deck(file, load);
  await deck.scan(file, [file.name]);
  return deck.keywords;
}

class Deck {
  readonly keywords: Keyword[] = [];
  private readonly headings = new Allowance("headings");
  private readonly includes = new Allowance("includes");
  private bytes = 0;

  constructor(
    private readonly main: Scanner,
    private readonly load: Loader,
  ) {}

  /** `open` names the files that are being read, this one last. */
  async scan(file: Scanner, open: readonly string[]): Promise<void> {
    while (file.peek() !== undefined) {
      const keyword = file.placing(() => this.next(file));
      if (!keyword) continue;
      if (keyword.name !== "INCLUDE") this.keywords.push(keyword);
      if (keyword.name === "INCLUDE" || (TAKING_INPUT.includes(keyword.name) && keyword.value("INPUT"))) {
        await this.include(keyword, open).catch((error: unknown) => {
          throw file.placed(error, keyword.at);
        });
      }
    }
  }

  /** Takes the next keyword line, or else the data lines up to it. */
  private next(file: Scanner): Keyword | undefined {
    file.mark = file.at;
    this.headings.spend();
    if (file.peek() === ASTERISK && !file.sees("**")) return new Keyword(file, file.at, keywordLine(file));
    const span: Span = { file, start: file.at, end: file.at };
    while (file.peek() !== undefined && (file.peek() !== ASTERISK || file.sees("**"))) file.skipLine();
    span.end = file.at;
    this.keywords.at(-1)?.spans.push(span);
    return undefined;
  }

  private async include(keyword: Keyword, open: readonly string[]): Promise<void> {
    const name = besideMain(this.main.name, keyword.required("INPUT"));
    if (open.includes(name)) throw new InputError("invalid-mesh", `'${name}' includes itself`);
    requireWithin("nesting", open.length);
    this.includes.spend();
    const file = new Scanner(name, await this.load(name));
    requireWithin("meshFileBytes", this.main.bytes.length + (this.bytes += file.bytes.length));
    await this.scan(file, [...open, name]);
  }
}

function keywordLine(file: Scanner): string {
  const lines = [file.line()];
  while (lines.at(-1)!.endsWith(",") && file.peek() !== ASTERISK) {
    const { at } = file;
    if (!PARAMETERS.test(file.text(at, Math.min(file.endOfLine(), at + 100)))) break;
    if (lines.push(file.line()) > MOST_LINES) throw file.fault(`a keyword runs on for over ${MOST_LINES} lines`);
  }
  return lines.join("");
}

/** Abaqus looks for every included file from the folder of the job. */
function besideMain(main: string, included: string): string {
  const name = included.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
  const folder = main.slice(0, Math.max(main.lastIndexOf("/"), main.lastIndexOf("\\")) + 1);
  return /^(\/|[a-z]:)/i.test(name) ? name : folder + name;
}
