// Turns YAML into plain data, remembers its lines, and refuses what YAML would silently read in an unintended way.
import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar, type YAMLMap, type YAMLSeq } from "yaml";
import type { Path } from "../base/errors.js";
import { parseYaml, Source } from "./yaml-syntax.js";

/** With an index into the text at that path, it finds the column too. */
export type LineFinder = (path: Path, index?: number) => [line?: number, column?: number];

/** A value, and where each of its keys or entries starts. */
interface Located {
  value: unknown;
  entries?: Map<string | number, Entry>;
  /** The number of values in it, with aliases written out. */
  size: number;
  /** Where the characters of a text start, after any quote or block header. */
  start?: number;
}

interface Entry extends Located {
  offset: number;
}

/** The data is `null` for a text that holds none. */
export function readYaml(text: string): { data: unknown; findLine: LineFinder } {
  const source = new Source(text);
  const root = new Reader(source).read(parseYaml(source));
  const findLine: LineFinder = (path, index) => {
    let entry: Entry | undefined;
    for (const key of path) {
      const next: Entry | undefined = (entry ?? root).entries?.get(key);
      if (!next) break;
      entry = next;
    }
    if (index === undefined || typeof entry?.value !== "string") return [entry && source.lineAt(entry.offset)];
    const { line, col } = source.lines.linePos(offsetOfCharacter(source.text, entry.start!, entry.value, index));
    return [line, col];
  };
  return { data: root.value, findLine };
}

/** YAML changes the white space of a text, and spells some marks with more characters. The others follow in their order. */
function offsetOfCharacter(file: string, start: number, text: string, index: number): number {
  let end = start;
  for (const character of text.slice(0, index + 1).replace(/\s/g, "")) {
    end += /^(?:\\[nrt]|\s)*/.exec(file.slice(end, end + 200))![0].length;
    const found = file.indexOf(character, end);
    if (found >= 0) end = found + character.length;
  }
  return /\S/.test(text[index] ?? "") ? end - 1 : end;
}

const isPlain = (node: unknown): node is Scalar.Parsed => isScalar(node) && node.type === "PLAIN";

const sizeOf = (entries: Map<unknown, Entry>): number => [...entries.values()].reduce((sum, { size }) => sum + size, 1);

class Reader {
  private readonly anchors = new Map<string, Located>();
  private aliased = 0;

  constructor(private readonly source: Source) {}

  read(node: ParsedNode | null): Located {
    if (node === null) return { value: null, size: 1 };
    if (isAlias(node)) return this.alias(node.source, node.range[0]);
    const located = isMap(node) ? this.map(node) : isSeq(node) ? this.list(node) : this.scalar(node);
    if (node.anchor) this.anchors.set(node.anchor, located);
    return located;
  }

  private alias(name: string, offset: number): Located {
    const target = this.anchors.get(name);
    if (!target) throw this.source.error(offset, `the alias *${name} needs an anchor &${name} that ends before it`);
    this.source.requireWithin("aliasedValues", (this.aliased += target.size), offset);
    return target;
  }

  private scalar(node: Scalar.Parsed): Located {
    const { value, source, range } = node;
    if (typeof value === "number" && !Number.isFinite(value))
      throw this.source.error(range[0], `${source.slice(0, 60)} is not a finite number`, "invalid-value");
    this.requireStraightQuotes(node);
    const { text } = this.source;
    const start = node.type!.startsWith("BLOCK") ? text.indexOf("\n", range[0]) : range[0] + Number(!isPlain(node));
    return { value, size: 1, start };
  }

  private requireStraightQuotes(node: Scalar.Parsed): void {
    const { source, range } = node;
    if (node.type === "PLAIN" && /^[“”„‘’‚«](?:.*[“”‘’»]|[^“”‘’»]*)$/s.test(source))
      throw this.source.error(
        range[0],
        `${source.slice(0, 60)} is in typographic quotes; write straight ones, as in "left"`,
      );
  }

  private list(node: YAMLSeq.Parsed): Located {
    const items = node.items as ParsedNode[];
    if (node.flow) this.requireWholeEntries(items);
    const entries = new Map(items.map((item, k) => [k, { ...this.read(item), offset: item.range[0] }]));
    return { value: [...entries.values()].map(({ value }) => value), entries, size: sizeOf(entries) };
  }

  private map(node: YAMLMap.Parsed): Located {
    if (node.flow) this.requireWholeValues(node);
    const explicit = new Map<string, Entry>();
    const merged = new Map<string, Entry>();
    for (const { key, value } of node.items) {
      const name = this.key(key);
      const offset = key.range[0];
      const entry = { ...this.read(value), offset };
      if (explicit.has(name)) {
        const first = this.source.lineAt(explicit.get(name)!.offset);
        throw this.source.error(offset, `the key '${name}' is given twice, first on line ${first}; keep one`);
      }
      if (name === "<<" && isPlain(key)) this.merge(entry, merged);
      else explicit.set(name, entry);
    }
    const entries = new Map([...merged, ...explicit]);
    const value = Object.fromEntries([...entries].map(([name, entry]) => [name, entry.value]));
    return { value, entries, size: sizeOf(entries) };
  }

  /** A key is the text that was typed, so that 1.0 and true stay names. */
  private key(node: ParsedNode): string {
    if (!isScalar(node)) throw this.source.error(node.range[0], "a key must be a name; check the brackets and colons");
    this.requireStraightQuotes(node);
    return node.source;
  }

  /** `<<: *base` takes over the keys of a map, or of a list of maps where the first to have a key wins. */
  private merge(given: Entry, merged: Map<string, Entry>): void {
    for (const { value, entries } of Array.isArray(given.value) ? given.entries!.values() : [given]) {
      if (!entries || Array.isArray(value))
        throw this.source.error(given.offset, "<< takes keys with values, as in <<: *base");
      for (const [name, entry] of entries) if (!merged.has(name as string)) merged.set(name as string, entry);
    }
  }

  /** In [0,5, 1] the commas are spaced in two ways, and in [0,05] no number would start so. [0,5] is two numbers. */
  private requireWholeEntries(items: readonly ParsedNode[]): void {
    const isSpaced = items.some((item, k) => k > 0 && /^ *, +$/.test(this.between(items[k - 1], item)));
    items.forEach((item, k) => {
      this.requireClosed(item);
      const isSuspect = isSpaced || (isPlain(item) && /^0\d/.test(item.source));
      if (k > 0 && isSuspect) this.requireTwoNumbers(items[k - 1], item, "or a space after the comma if they are two");
    });
  }

  /** In { nu: 0,3 } the comma starts a key without a value. */
  private requireWholeValues({ items }: YAMLMap.Parsed): void {
    items.forEach(({ key, value }, k) => {
      this.requireClosed(value);
      if (value !== null) return;
      if (k > 0) this.requireTwoNumbers(items[k - 1].value, key, "since the comma ends the value");
      if (isPlain(key) && key.source.includes(":"))
        throw this.source.error(key.range[0], `write a space after the colon in '${key.source.slice(0, 60)}'`);
    });
  }

  private requireTwoNumbers(a: ParsedNode | null, b: ParsedNode, advice: string): void {
    if (!isPlain(a) || !isPlain(b) || this.between(a, b) !== ",") return;
    if (!/(?<![\p{L}\p{N}_.])\d+$/u.test(a.source) || !/^\d+(?![\d.])/.test(b.source)) return;
    const left = a.source.slice(-30);
    const right = b.source.slice(0, 30);
    throw this.source.error(
      a.range[0],
      `'${left},${right}' looks like a decimal comma; write ${left}.${right}, ${advice}`,
    );
  }

  private requireClosed(node: ParsedNode | null): void {
    if (!isPlain(node) || node.source.split("(").length <= node.source.split(")").length) return;
    if (!/^\s*,/.test(this.source.text.slice(node.range[1], node.range[1] + 20))) return;
    const advice = "within [ ] or { }, put a formula that has commas in quotes";
    throw this.source.error(node.range[0], `a comma ends '${node.source.slice(0, 60)}' before its ')'; ${advice}`);
  }

  private between(a: ParsedNode, b: ParsedNode): string {
    return this.source.text.slice(a.range[1], b.range[0]);
  }
}
