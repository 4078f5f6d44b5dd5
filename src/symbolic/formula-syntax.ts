// The grammar of formulas: from a text to its tree.
import { charge } from "../base/budget.js";
import type { InputError } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { OPERATORS } from "./formula-operations.js";

/** `at` is where a node starts in the text. Operators of one level are a chain, so that a long sum makes no deep tree. */
export type Node = { at: number } & (
  | { kind: "number"; value: number }
  | { kind: "name"; name: string }
  | { kind: "call"; name: string; operands: Node[] }
  | { kind: "member"; of: Node; name: string }
  | { kind: "sign" | "not"; of: Node }
  | { kind: "power"; of: Node; exponent: Node }
  | { kind: "chain"; of: Node; links: { operator: string; at: number; operand: Node }[] }
  | { kind: "text"; text: string }
  | { kind: "list"; operands: Node[] }
  | { kind: "index"; of: Node; index: Node }
);

export interface Dialect {
  /** Whether there are texts in quotes, lists and indices, as in the formulas of a theory. */
  hasBrackets?: boolean;
  fault(reason: string, at: number): InputError;
}

const TOKEN =
  /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\p{N}_]*)|('[^']*'|"[^"]*")|(<=|>=|==|!=|\*\*|&&|\|\||\S))/uy;
const NOT_PRECEDENCE = 3;
const SIGN_PRECEDENCE = 7;
const OTHER_SPELLINGS = new Map([
  ["**", "^"],
  ["&&", "and"],
  ["||", "or"],
  ["=", "=="],
  ["!", "not"],
  ["²", "^2"],
  ["³", "^3"],
  ["÷", "/"],
]);

interface Token {
  kind: "number" | "name" | "text" | "mark" | "end";
  text: string;
  at: number;
}

function tokenise(text: string): Token[] {
  requireWithin("formulaLength", text.length);
  charge(5000 + 300 * text.length);
  const plain = text.trimEnd().replace(/[−–]/g, "-").replace(/[×·⋅]/g, "*");
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(plain));) {
    const word = match[0].trim();
    const isName = match[2] && !["and", "or", "not"].includes(word);
    const kind = match[1] ? "number" : isName ? "name" : match[3] ? "text" : "mark";
    tokens.push({ kind, text: word, at: TOKEN.lastIndex - word.length });
  }
  return [...tokens, { kind: "end", text: "", at: plain.length }];
}

/** Precedence climbing. `^` binds tighter than a sign and groups to the right. */
class Parser {
  private readonly tokens: Token[];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {
    this.tokens = tokenise(text);
  }

  parse(): Node {
    const node = this.expression(0);
    if (this.peek().kind !== "end") throw this.unexpected("an operator");
    return node;
  }

  private expression(precedence: number): Node {
    requireWithin("nesting", ++this.depth);
    const { at } = this.peek();
    const of = this.prefixed();
    const links = [];
    for (let compared = false; ;) {
      const mark = this.peek();
      const operator = mark.kind === "mark" ? OPERATORS.get(mark.text) : undefined;
      if (!operator || operator.precedence <= precedence) break;
      if (compared && operator.compares) throw this.error("join two comparisons with 'and', as in 0 < x and x < 1");
      compared = operator.compares ?? false;
      this.next++;
      links.push({ operator: mark.text, at: mark.at, operand: this.expression(operator.precedence) });
    }
    this.depth--;
    return links.length > 0 ? { kind: "chain", at, of, links } : of;
  }

  private prefixed(): Node {
    const { at } = this.peek();
    if (this.accept("not")) return { kind: "not", at, of: this.expression(NOT_PRECEDENCE) };
    if (this.accept("-")) return { kind: "sign", at, of: this.expression(SIGN_PRECEDENCE) };
    if (this.accept("+")) return this.expression(SIGN_PRECEDENCE);
    const of = this.selected(this.primary());
    return this.accept("^") ? { kind: "power", at, of, exponent: this.expression(SIGN_PRECEDENCE) } : of;
  }

  /** With the components and indices that follow it. */
  private selected(of: Node, count = 0): Node {
    requireWithin("nesting", count);
    const { at } = this.tokens[this.next + 1] ?? of;
    if (this.accept("."))
      return this.selected({ kind: "member", at, of, name: this.name("a component such as x or xy") }, count + 1);
    if (!this.dialect.hasBrackets || !this.accept("[")) return of;
    const index = this.expression(0);
    if (this.peek().text === ",") throw this.error("write indices without commas, as in a[ij]");
    this.expect("]");
    return this.selected({ kind: "index", at, of, index }, count + 1);
  }

  private primary(): Node {
    const { kind, text, at } = this.peek();
    if (kind === "number") {
      if (!Number.isFinite(Number(text))) throw this.error(`${text.slice(0, 60)} is too large for a number`);
      this.next++;
      return { kind, at, value: Number(text) };
    }
    if (this.accept("(")) {
      // A chain of its own, within which an index may be used anew.
      const of = this.expression(0);
      this.expect(")");
      return { kind: "chain", at, of, links: [] };
    }
    if (this.dialect.hasBrackets) {
      if (kind === "text") return { kind, at, text: this.tokens[this.next++].text.slice(1, -1) };
      if (this.accept("[")) return { kind: "list", at, operands: this.operands("]") };
    }
    const name = this.name("a number, a name or '('");
    return this.accept("(") ? { kind: "call", at, name, operands: this.operands(")") } : { kind: "name", at, name };
  }

  private operands(end: string): Node[] {
    const nodes = [this.expression(0)];
    const commas: number[] = [];
    while (this.accept(",")) {
      commas.push(this.next - 1);
      nodes.push(this.expression(0));
    }
    this.expect(end);
    // max(0,5, x) would pass for three arguments. The two ways of spacing its commas give it away.
    const tight = commas.find((k) => this.isBetweenDigits(k));
    if (tight && commas.some((k) => this.text[this.tokens[k].at + 1] === " "))
      throw this.error("write a decimal point, not a comma, or a space after each comma between arguments", tight);
    return nodes;
  }

  private isBetweenDigits(comma: number): boolean {
    const [before, , after] = this.tokens.slice(comma - 1, comma + 2);
    const touches = after?.at === before.at + before.text.length + 1;
    return touches && /^\d+$/.test(before.text) && /^\d+(?:[eE]|$)/.test(after.text);
  }

  private peek(): Token {
    return this.tokens[this.next];
  }

  private accept(mark: string): boolean {
    const found = this.peek().kind === "mark" && this.peek().text === mark;
    if (found) this.next++;
    return found;
  }

  private expect(mark: string): void {
    if (!this.accept(mark)) throw this.unexpected(`'${mark}'`);
  }

  private name(wanted: string): string {
    if (this.peek().kind !== "name") throw this.unexpected(wanted);
    return this.tokens[this.next++].text;
  }

  private unexpected(wanted: string): InputError {
    const { kind, text, at } = this.peek();
    if (OTHER_SPELLINGS.has(text)) return this.error(`write '${OTHER_SPELLINGS.get(text)}' for '${text}'`);
    if (text === "," && this.next > 0 && this.isBetweenDigits(this.next))
      return this.error("write a decimal point, not a comma");
    // The errors of a theory give the column in the file instead.
    const column = this.dialect.hasBrackets ? "" : ` at column ${at + 1}`;
    return this.error(`expected ${wanted}${kind === "end" ? " at its end" : `${column}, not '${text.slice(0, 60)}'`}`);
  }

  private error(reason: string, token = this.next): InputError {
    return this.dialect.fault(reason, this.tokens[token].at);
  }
}

export const parseFormula = (text: string, dialect: Dialect): Node => new Parser(text, dialect).parse();

/** The names in a formula, and whether each is called. */
export function namesIn(text: string): { name: string; isCalled: boolean }[] {
  return tokenise(text).flatMap(({ kind, text: name }, k, tokens) =>
    kind === "name" ? [{ name, isCalled: tokens[k + 1].text === "(" }] : [],
  );
}
