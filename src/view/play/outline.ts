// The keys of a text in YAML or JSON, as a tree. Unlike a parser, it takes a text that is half typed.

export interface Branch {
  parent?: Branch;
  /** Absent in an entry of a list. */
  key?: string;
  value?: string;
  children: Branch[];
  /** Of its key or its dash. */
  column: number;
  /** The bracket that it has opened and not yet closed. */
  bracket?: string;
  /** Words that stand where a key could, and have no colon yet. */
  loose: string[];
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'`;
/** An anchor, a quoted or plain text with any colon after it, or a mark. */
const tokenOf = (plain: string): RegExp =>
  new RegExp(String.raw`\s*(?:(#.*)|&\S+|([{}[\],]|-(?=\s|$))|(${QUOTED}|${plain})(\s*:(?=\s|$)|(?<=["']):)?)`, "y");
const IN_BLOCK = tokenOf(String.raw`\S(?:(?!:\s|:$|\s#).)*`);
const IN_BRACKETS = tokenOf(String.raw`\S(?:(?!:\s|:$|\s#)[^,{}[\]])*`);
/** Deeper keys are left out, since the tree is walked by recursion. */
const DEEPEST = 64;

export const descendants = (branch: Branch): Branch[] => [branch, ...branch.children.flatMap(descendants)];

export const childOf = (branch: Branch | undefined, key: string): Branch | undefined =>
  branch?.children.find((child) => child.key === key);

function unquoted(text: string): string {
  if (/^'.*'$/.test(text)) return text.slice(1, -1).replaceAll("''", "'");
  if (!/^".*"$/.test(text)) return text.trim();
  try {
    return JSON.parse(text);
  } catch {
    // YAML has more escapes than JSON.
    return text.slice(1, -1);
  }
}

class Outliner {
  readonly root: Branch = { children: [], column: -1, loose: [] };
  private readonly open = [this.root];
  private readonly anchored = new Map<string, string>();
  private anchor?: string;

  private get top(): Branch {
    return this.open.at(-1)!;
  }

  /** The depth of the innermost open bracket, or -1. */
  private get bracketed(): number {
    return this.open.findLastIndex(({ bracket }) => bracket);
  }

  read(line: string): void {
    const indent = line.search(/[^ ]/);
    if (indent < 0 || line[indent] === "#" || /^---/.test(line)) return;
    if (!/[}\]]/.test(line[indent])) this.dedent(indent, /^-(\s|$)/.test(line.slice(indent)));
    // A text that runs on over several lines.
    if (this.bracketed < 0 && this.top.value !== undefined) return;
    for (let at = 0; this.open.length < DEEPEST;) {
      const pattern = this.bracketed < 0 ? IN_BLOCK : IN_BRACKETS;
      pattern.lastIndex = at;
      const [token, comment, mark, text, colon] = pattern.exec(line) ?? [];
      if (!token || comment) return;
      const column = at + token.search(/\S/);
      if (mark) this.mark(mark, column);
      else if (colon) this.push(column, unquoted(text));
      else if (text) this.value(text, at === 0);
      this.anchor = mark || text ? undefined : token.trim().slice(1);
      at += token.length;
    }
  }

  /** This also ends a bracket that was left open. The dashes of a list may be level with its key. */
  private dedent(indent: number, isEntry: boolean): void {
    const outermost = this.open.find(({ bracket }) => bracket);
    if (outermost && outermost.column < indent) return;
    const hasEnded = ({ column, key }: Branch): boolean => column > indent || (column === indent && !(isEntry && key));
    const first = this.open.findIndex(hasEnded);
    if (first > 0) this.open.length = first;
  }

  private mark(mark: string, column: number): void {
    if (mark === "-") return this.push(column);
    if ("{[".includes(mark)) this.top.bracket = mark;
    else if (this.bracketed >= 0) this.open.length = this.bracketed + 1;
    if ("}]".includes(mark)) this.top.bracket = undefined;
    else if (this.top.bracket === "[") this.push(column);
  }

  private value(text: string, startsLine: boolean): void {
    const { top } = this;
    const value = text.startsWith("*") ? this.anchored.get(text.slice(1).trim()) : unquoted(text);
    if (this.anchor && value) this.anchored.set(this.anchor, value);
    const couldBeKey = top.bracket === "{" || (this.bracketed < 0 && (startsLine || top.key === undefined));
    if (couldBeKey) top.loose.push(text.trim());
    else top.value = value;
  }

  private push(column: number, key?: string): void {
    const branch: Branch = { parent: this.top, key, children: [], column, loose: [] };
    this.top.children.push(branch);
    this.open.push(branch);
  }
}

export function outlineOf(text: string): Branch {
  const outliner = new Outliner();
  for (const line of text.split("\n")) outliner.read(line);
  return outliner.root;
}
