// Scalar expressions. They are immutable, fold constants as they are built, and keep zeros structural.
import { charge } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import { Op } from "../kernel/kernel.js";
import { applyOperation } from "../kernel/math.js";
import type { Tape } from "./tape.js";

export type ScalarLike = Scalar | number;

/** Nodes with several values, and one such value: a `result` has no derivative, and an `entry` has. */
type Solving = "loop" | "pivot" | "substitution" | "result" | "entry";

const NO_OPERANDS: readonly Scalar[] = [];
/** What a node costs of a budget: to make, to keep, and each time that a pass over an expression meets it. */
const NODE_WORK = 500;
const NODE_BYTES = 200;
const VISIT_WORK = 1500;

/** A number that may depend on the fields and the position: a constant, a symbol, or an operation on others. */
export class Scalar {
  /** @internal How many have been made, for limits on the size of a formula. */
  static count = 0;

  /** @internal */
  constructor(
    /** @internal */ readonly op: Op | "constant" | "symbol" | "guided" | "surrogate" | "demand" | Solving,
    /** @internal */ readonly operands: readonly Scalar[],
    /** The number, if it is a constant. */
    readonly value?: number,
    /** @internal */ readonly name?: string,
    /** @internal */ readonly body?: Tape,
  ) {
    charge(NODE_WORK, NODE_BYTES);
    Scalar.count++;
  }

  plus(other: ScalarLike): Scalar {
    const b = scalar(other);
    if (b.value === 0) return this;
    if (this.value === 0) return b;
    if (this.value !== undefined && b.value !== undefined) return scalar(this.value + b.value);
    if (b.op === Op.Negate) return this.minus(b.operands[0]);
    return this.op === Op.Negate ? b.minus(this.operands[0]) : new Scalar(Op.Add, [this, b]);
  }

  minus(other: ScalarLike): Scalar {
    const b = scalar(other);
    if (b.value === 0) return this;
    if (this.value !== undefined && b.value !== undefined) return scalar(this.value - b.value);
    if (b === this) return ZERO;
    if (this.value === 0) return b.negated();
    return b.op === Op.Negate ? this.plus(b.operands[0]) : new Scalar(Op.Subtract, [this, b]);
  }

  times(other: ScalarLike): Scalar {
    const b = scalar(other);
    if (this.value !== undefined && b.value !== undefined) return scalar(this.value * b.value);
    if (b.value !== undefined) return b.times(this);
    if (this.value === 0) return ZERO;
    if (this.value === 1) return b;
    if (this.value === -1) return b.negated();
    // A constant factor is always the first operand, so that a chain of them folds into one.
    if (this.value !== undefined && b.op === Op.Multiply && b.operands[0].value !== undefined) {
      return this.times(b.operands[0]).times(b.operands[1]);
    }
    if (this.value !== undefined && b.op === Op.Negate) return this.negated().times(b.operands[0]);
    return new Scalar(Op.Multiply, [this, b]);
  }

  over(other: ScalarLike): Scalar {
    const b = scalar(other);
    if (b.value === 1 || (this.value === 0 && b.value === undefined)) return this;
    return operation(Op.Divide, this, b);
  }

  negated(): Scalar {
    if (this.value !== undefined) return scalar(-this.value);
    return this.op === Op.Negate ? this.operands[0] : new Scalar(Op.Negate, [this]);
  }

  squared(): Scalar {
    return this.times(this);
  }

  /** Stops `a + b` and `a * b`, which would otherwise give text or NaN without a word. */
  [Symbol.toPrimitive](): never {
    throw new InputError("invalid-theory", "+ - * / do not work on symbols; use plus, minus, times and over");
  }
}

export const ZERO = new Scalar("constant", NO_OPERANDS, 0);
export const ONE = new Scalar("constant", NO_OPERANDS, 1);

export function scalar(value: ScalarLike): Scalar {
  if (value instanceof Scalar) return value;
  if (typeof value !== "number") {
    const found = typeof value === "object" && value !== null ? "a tensor or a list" : String(value);
    throw new InputError("invalid-theory", `expected a number or a scalar, but got ${found}`);
  }
  return value === 0 ? ZERO : value === 1 ? ONE : new Scalar("constant", NO_OPERANDS, value);
}

/** A new unknown. The name is for messages only. */
export function symbol(name: string): Scalar {
  return new Scalar("symbol", NO_OPERANDS, undefined, name);
}

/** An operation with no simplification but the folding of constants. */
export function operation(op: Op, ...given: ScalarLike[]): Scalar {
  const operands = given.map(scalar);
  if (operands.some(({ value }) => value === undefined)) return new Scalar(op, operands);
  return scalar(applyOperation(op, operands[0].value!, operands[1]?.value, operands[2]?.value));
}

/** Every expression that the roots are made of, once, operands before their uses. */
export function walk(roots: readonly Scalar[], operandsOf = (node: Scalar) => node.operands): Scalar[] {
  const order: Scalar[] = [];
  const seen = new Set<Scalar>();
  for (const root of roots) {
    const stack = seen.has(root) ? [] : [root];
    // For each node on the stack, how many of its operands are done. Some have thousands.
    const done = [0];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const operands = operandsOf(node);
      let k = done.pop()!;
      while (k < operands.length && seen.has(operands[k])) k++;
      if (k < operands.length) {
        stack.push(operands[k]);
        done.push(k + 1, 0);
      } else {
        charge(VISIT_WORK);
        seen.add(node);
        order.push(stack.pop()!);
      }
    }
  }
  return order;
}

/** The symbols that the expressions depend on. */
export function symbolsOf(roots: readonly Scalar[]): Set<Scalar> {
  return new Set(walk(roots).filter(({ op }) => op === "symbol"));
}
