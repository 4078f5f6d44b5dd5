// Parses the formulas that users type into the same expressions that theories build.
import { charge } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { unknownName } from "../base/wording.js";
import { FUNCTIONS, ofNumbers, OPERATORS, type Value } from "./formula-operations.js";
import { equal, pow } from "./functions.js";
import { Scalar, scalar } from "./scalar.js";
import { AXES, indexName, indexTuples, Tensor } from "./tensor.js";

export type { Value };

/** What the names in a formula stand for. */
export interface Names {
  /** `asTensor` is set where only a tensor makes sense: before a component, or as the argument of `mises`. */
  lookup(name: string, asTensor: boolean): Value | undefined;
  /** The gradient of a field. */
  gradient?(name: string): Tensor;
  /** Functions of one number, beside the built-in ones. */
  tables?: ReadonlyMap<string, (x: Scalar) => Scalar>;
  /** For suggestions. */
  known(): Iterable<string>;
}

const TOKEN = /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\p{N}_]*)|(<=|>=|==|!=|\*\*|&&|\|\||\S))/uy;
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
  kind: "number" | "name" | "mark" | "end";
  text: string;
  column: number;
}

function tokenise(text: string): Token[] {
  requireWithin("formulaLength", text.length);
  charge(5000 + 300 * text.length);
  const plain = text.trimEnd().replace(/[−–]/g, "-").replace(/[×·⋅]/g, "*");
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(plain));) {
    const word = match[0].trim();
    const kind = match[1] ? "number" : match[2] && !["and", "or", "not"].includes(word) ? "name" : "mark";
    tokens.push({ kind, text: word, column: TOKEN.lastIndex - word.length + 1 });
  }
  return [...tokens, { kind: "end", text: "", column: text.length + 1 }];
}

/** Precedence climbing. `^` binds tighter than a sign and groups to the right. */
class Parser {
  private readonly tokens: Token[];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly names: Names,
  ) {
    this.tokens = tokenise(text);
  }

  parse(): Value {
    const value = this.expression(0);
    if (this.peek().kind !== "end") throw this.unexpected("an operator");
    return value;
  }

  private expression(precedence: number, asTensor = false): Value {
    requireWithin("nesting", ++this.depth);
    let left = this.prefixed(asTensor);
    for (let compared = false; ;) {
      const operator = this.peek().kind === "mark" ? OPERATORS.get(this.peek().text) : undefined;
      if (!operator || operator.precedence <= precedence) break;
      if (compared && operator.compares) throw this.error("join two comparisons with 'and', as in 0 < x and x < 1");
      compared = operator.compares ?? false;
      this.next++;
      const right = this.expression(operator.precedence, asTensor && left instanceof Tensor && operator.adds);
      left = this.checked(() => operator.apply(left, right));
    }
    this.depth--;
    return left;
  }

  private prefixed(asTensor: boolean): Value {
    if (this.accept("not")) return equal(this.requireScalar(this.expression(NOT_PRECEDENCE)), 0);
    if (this.accept("-")) return this.expression(SIGN_PRECEDENCE, asTensor).negated();
    if (this.accept("+")) return this.expression(SIGN_PRECEDENCE, asTensor);
    let value = this.primary(asTensor);
    if (this.accept(".")) value = this.component(value);
    if (!this.accept("^")) return value;
    return pow(this.requireScalar(value), this.requireScalar(this.expression(SIGN_PRECEDENCE)));
  }

  private primary(asTensor: boolean): Value {
    if (this.peek().kind === "number") return this.number();
    if (this.accept("(")) {
      const value = this.expression(0, asTensor);
      this.expect(")");
      return value;
    }
    const name = this.name("a number, a name or '('");
    if (this.accept("(")) return this.call(name);
    const value = name === "pi" ? scalar(Math.PI) : this.names.lookup(name, asTensor || this.peek().text === ".");
    if (!value && this.names.tables?.has(name)) throw this.error(`'${name}' is a table; call it, as in ${name}(t)`);
    if (!value) throw unknownName("name", name, [...this.names.known(), "pi"]);
    return value;
  }

  private number(): Scalar {
    const { text } = this.tokens[this.next++];
    if (!Number.isFinite(Number(text))) throw this.error(`${text.slice(0, 60)} is too large for a number`);
    return scalar(Number(text));
  }

  private call(name: string): Value {
    if (name === "grad" && this.names.gradient) {
      const field = this.name("the name of a field");
      this.expect(")");
      return this.names.gradient(field);
    }
    const table = this.names.tables?.get(name);
    const known = table ? ofNumbers(table, 1) : FUNCTIONS.get(name);
    if (!known) throw unknownName("function", name, [...(this.names.tables?.keys() ?? []), ...FUNCTIONS.keys()]);
    const values = this.arguments(known.onTensors);
    if (known.arity !== "many" && values.length !== known.arity) {
      throw this.error(`${name} takes ${known.arity} argument${known.arity > 1 ? "s" : ""}, not ${values.length}`);
    }
    if (values.some((value) => value instanceof Tensor !== known.onTensors)) {
      throw this.error(`${name} takes ${known.onTensors ? "tensors, not numbers" : "numbers, not tensors"}`);
    }
    return this.checked(() => known.apply(values));
  }

  private arguments(asTensors: boolean): Value[] {
    const values = [this.expression(0, asTensors)];
    const commas: number[] = [];
    while (this.accept(",")) {
      commas.push(this.next - 1);
      values.push(this.expression(0, asTensors));
    }
    this.expect(")");
    // max(0,5, x) would pass for three arguments. The two ways of spacing its commas give it away.
    if (commas.some((k) => this.isBetweenDigits(k)) && commas.some((k) => this.text[this.tokens[k].column] === " "))
      throw this.error("write a decimal point, not a comma, or a space after each comma between arguments");
    return values;
  }

  private isBetweenDigits(comma: number): boolean {
    const [before, , after] = this.tokens.slice(comma - 1, comma + 2);
    const touches = after?.column === before.column + before.text.length + 1;
    return touches && /^\d+$/.test(before.text) && /^\d+(?:[eE]|$)/.test(after.text);
  }

  private component(value: Value): Scalar {
    const name = this.name("a component such as x or xy");
    if (value instanceof Scalar) throw this.error(`a number has no component '${name}'`);
    const indices = [...name].map((letter) => AXES.indexOf(letter));
    if (indices.length === value.rank && !indices.includes(-1)) return value.at(...indices);
    throw unknownName("component", name, indexTuples(value.rank).map(indexName));
  }

  private requireScalar(value: Value): Scalar {
    if (value instanceof Scalar) return value;
    throw this.error(`expected a number, not a tensor; take a component, as in .${AXES[0].repeat(value.rank)}`);
  }

  /** Restates a misuse of tensors as a fault of the formula. */
  private checked(action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      throw error instanceof InputError && error.code !== "too-large" && error.path.length === 0
        ? this.error(error.reason)
        : error;
    }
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
    const { kind, text, column } = this.peek();
    if (OTHER_SPELLINGS.has(text)) return this.error(`write '${OTHER_SPELLINGS.get(text)}' for '${text}'`);
    if (text === "," && this.next > 0 && this.isBetweenDigits(this.next))
      return this.error("write a decimal point, not a comma");
    return this.error(`expected ${wanted} ${kind === "end" ? "at its end" : `at column ${column}, not '${text}'`}`);
  }

  private error(reason: string): InputError {
    const shown = this.text.length > 80 ? `${this.text.slice(0, 77)}...` : this.text;
    return new InputError("syntax", `in the formula '${shown}': ${reason}`);
  }
}

/** The names in a formula, and whether each is called. */
export function namesIn(text: string): { name: string; isCalled: boolean }[] {
  return tokenise(text).flatMap(({ kind, text: name }, k, tokens) =>
    kind === "name" ? [{ name, isCalled: tokens[k + 1].text === "(" }] : [],
  );
}

function parseFormula(text: string, names: Names): Value {
  return new Parser(text, names).parse();
}

/** A formula whose value is a number. */
export function parseScalar(text: string, names: Names): Scalar {
  const value = parseFormula(text, names);
  if (value instanceof Scalar) return value;
  const advice = `take a component, as in .${AXES[0].repeat(value.rank)}, or its norm(...)`;
  throw new InputError("invalid-value", `'${text}' is a ${value.rank === 1 ? "vector" : "tensor"}; ${advice}`);
}
