// Parses YAML, and so JSON, to a tree, with messages for the slips that come from typing and pasting.
import { Composer, type CST, type Document, isScalar, Lexer, LineCounter, Parser, type YAMLError } from "yaml";
import { InputError, type InputErrorCode } from "../base/errors.js";
import { type LIMITS, requireWithin } from "../base/limits.js";

/** A text, for errors that point into it. */
export class Source {
  readonly lines = new LineCounter();
  readonly text: string;

  constructor(text: string) {
    // Text from web pages and word processors has spaces that look ordinary, and marks that cannot be seen at all.
    this.text = text.replace(/\p{Zs}/gu, " ").replace(/[\u00AD\u200B\u200E\u200F\u2060\uFEFF]/g, "");
    this.lines.addNewLine(0);
    for (const { index } of this.text.matchAll(/\n/g)) this.lines.addNewLine(index + 1);
  }

  lineAt(offset: number): number {
    return this.lines.linePos(offset).line;
  }

  error(offset: number, reason: string, code: InputErrorCode = "syntax"): InputError {
    return new InputError(code, reason).atLine(this.lineAt(offset));
  }

  /** Refuses a count that is past its limit, with the line. */
  requireWithin(limit: keyof typeof LIMITS, count: number, offset: number): void {
    try {
      requireWithin(limit, count);
    } catch (error) {
      throw (error as InputError).atLine(this.lineAt(offset));
    }
  }
}

/** What a line looks like when it is the cause of a syntax error, which may show only further down. */
const SLIPS: [RegExp, string][] = [
  [/^```/m, "this line is a Markdown fence; remove it"],
  [/^ *[–—−•] /m, "a list entry starts with a typographic dash or a bullet; write - for it"],
  [/^ *\t[ \t]*[^\s#]/m, "this line is indented with a tab; indent with spaces"],
  [/^ *(?:- +)?[\w.-]+:[^\s:]/m, "write a space after the colon"],
  [/^ *(?:- +)?[\w.-]+ *=/m, "write key: value, with a colon in place of ="],
  [/^ *-(\{|\w+:)/m, "write a space after the dash"],
  [/^ *\/[/*]/m, "a comment starts with #"],
];

export function parseYaml(source: Source): Document.Parsed["contents"] {
  // eslint-disable-next-line no-control-regex
  const control = source.text.search(/[\0-\x08\x0E-\x1F]/);
  if (control >= 0)
    throw source.error(control, "this holds a control character; save the file as plain text, in UTF-8");
  // The core schema holds under any %YAML directive, so that 010 is never 8, nor y true.
  const composer = new Composer({ schema: "core", merge: false, resolveKnownTags: false, uniqueKeys: false });
  let found: Document.Parsed | undefined;
  for (const document of composer.compose(tokensOf(source), true)) {
    const fault = document.errors.at(0) ?? document.warnings.at(0);
    if (fault) throw explained(fault, source);
    if (!document.contents || (isScalar(document.contents) && document.contents.value === null)) continue;
    if (found) throw source.error(document.range[0], "a second document starts here; keep one problem to a file");
    found = document;
  }
  return found?.contents ?? null;
}

/** Watches the depth as the parser goes, since the tree is built by recursion. */
function* tokensOf(source: Source): Generator<CST.Token> {
  const lexemes: string[] = [];
  for (const lexeme of new Lexer().lex(source.text)) requireWithin("problemTokens", lexemes.push(lexeme));
  const parser = new Parser();
  for (const lexeme of lexemes) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
    }
    // Beside the collections, the stack holds the document and a scalar.
    source.requireWithin("nesting", parser.stack.length - 2, parser.offset);
  }
  yield* parser.end();
}

const PARTNERS: Record<string, string | undefined> = { "{": "}", "[": "]" };
const WRONG_INDENT = "is indented wrongly; align it with the keys or dashes that it belongs with";
const MISALIGNED = `this line ${WRONG_INDENT}`;

type Slip = [offset: number, reason: string];

const depthAfter = (text: string): number => text.split(/[{[]/).length - text.split(/[}\]]/).length;

/** The first bracket or quote without a partner. The parser notices one only where it gives up, which may be far below. */
function unpaired(text: string, faultOffset: number): Slip | undefined {
  const open: number[] = [];
  let offset = 0;
  let isText = false;
  for (const lexeme of new Lexer().lex(text)) {
    // Control characters mark a document, brackets that a line too far left has ended, and that a text follows.
    if (lexeme === "\x02") continue;
    if (lexeme === "\x18") {
      if (depthAfter(text) === 0) return [offset, MISALIGNED];
      break;
    }
    if (!isText && /^["']/.test(lexeme)) {
      const runsOn = lexeme.includes("\n") && text.indexOf("\n", offset + lexeme.length) >= faultOffset;
      if (runsOn || !lexeme.endsWith(lexeme[0])) return [offset, `a ${lexeme[0]} here is never closed`];
    } else if (!isText && /^[{[]$/.test(lexeme)) open.push(offset);
    else if (!isText && /^[}\]]$/.test(lexeme)) {
      if (!open.some((start) => PARTNERS[text[start]] === lexeme)) return [offset, "a bracket here closes nothing"];
      if (PARTNERS[text[open.at(-1)!]] !== lexeme) break;
      open.pop();
    }
    isText = lexeme === "\x1F";
    if (!isText) offset += lexeme.length;
  }
  const last = open.findLast((start) => start <= faultOffset);
  return last === undefined ? last : [last, `a ${text[last]} here is never closed; add its ${PARTNERS[text[last]]}`];
}

/** What the lines around a fault tell of its cause. */
function slipNear({ code, pos: [start] }: YAMLError, text: string): Slip {
  const lineStart = text.slice(0, start).lastIndexOf("\n") + 1;
  const [both, whole] = /(.*)(?:\s|#.*)*.*/.exec(text.slice(lineStart, start + 5000))!;
  // The patterns below would be slow on a whole file in one line.
  const line = whole.slice(0, 300);
  const nextEnd = lineStart + both.length;
  const lone = unpaired(text, start);
  if (lone && lone[0] < lineStart) return lone;
  if (/^[ -]*[a-z]\w*( [^:{]*)?(\{|$)/i.test(line)) return [start, "write a colon after the key"];
  if (lone && lone[0] <= lineStart + whole.length) return lone;
  if (depthAfter(text.slice(0, start)) > 0) return [start, "a comma or a colon is missing in or beside this line"];
  if (depthAfter(whole) < 0) return [start, "a bracket here closes nothing"];
  // Among lines that are indented in twos, the odd one is at fault, wherever the parser stumbles.
  const odd = [...text.slice(0, nextEnd).matchAll(/^ (?: {2})*(?:- |[\w-]+:)/gm)];
  if (odd.length === 1) return [odd[0].index, MISALIGNED];
  const isNested = code === "BLOCK_AS_IMPLICIT_KEY";
  if (isNested && /^[^{]*: [^{#]*:( |$)/.test(line))
    return [start, "a value with a colon needs quotes, and several keys need { }"];
  // A key that is indented too far is read as more of the value above it.
  if (isNested || /INDENT|MULTILINE/.test(code) || /^ *$/.test(text.slice(lineStart, start)))
    return [isNested ? nextEnd : start, `this line, or one above it, ${WRONG_INDENT}`];
  return [start, "this line cannot be read; check its commas and brackets, and put a text with signs in quotes"];
}

function explained(fault: YAMLError, source: Source): InputError {
  const [start, end] = fault.pos;
  const lineEnd = source.text.indexOf("\n", end);
  const before = source.text.slice(0, lineEnd < 0 ? undefined : lineEnd);
  const isJson = /^\s*\{/.test(before);
  for (const [pattern, reason] of isJson ? SLIPS.slice(-1) : SLIPS) {
    const offset = before.search(pattern);
    if (offset >= 0) return source.error(offset, reason);
  }
  if (fault.code === "TAG_RESOLVE_FAILED")
    return source.error(start, "a value that starts with ! is a YAML tag; put it in quotes");
  return source.error(...slipNear(fault, source.text));
}
