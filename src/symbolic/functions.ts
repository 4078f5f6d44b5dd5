// Functions of scalars.
import { Op } from "../kernel/kernel.js";
import { marked } from "./rules.js";
import { ONE, operation, Scalar, scalar, type ScalarLike, ZERO } from "./scalar.js";

type Unary = (x: ScalarLike) => Scalar;
type Binary = (a: ScalarLike, b: ScalarLike) => Scalar;

export const sqrt: Unary = (x) => operation(Op.Sqrt, x);
export const abs: Unary = (x) => operation(Op.Abs, x);
export const floor: Unary = (x) => operation(Op.Floor, x);
export const exp: Unary = (x) => operation(Op.Exp, x);
export const log: Unary = (x) => operation(Op.Log, x);
export const sin: Unary = (x) => operation(Op.Sin, x);
export const cos: Unary = (x) => operation(Op.Cos, x);
export const tan: Unary = (x) => operation(Op.Tan, x);
export const asin: Unary = (x) => operation(Op.Asin, x);
export const acos: Unary = (x) => operation(Op.Acos, x);
export const atan: Unary = (x) => operation(Op.Atan, x);
export const sinh: Unary = (x) => operation(Op.Sinh, x);
export const cosh: Unary = (x) => operation(Op.Cosh, x);
export const tanh: Unary = (x) => operation(Op.Tanh, x);
export const atan2: Binary = (y, x) => operation(Op.Atan2, y, x);
export const min: Binary = (a, b) => operation(Op.Min, a, b);
export const max: Binary = (a, b) => operation(Op.Max, a, b);
/** 1 where a < b, and 0 elsewhere. */
export const less: Binary = (a, b) => operation(Op.Less, a, b);
export const lessOrEqual: Binary = (a, b) => operation(Op.LessOrEqual, a, b);
export const equal: Binary = (a, b) => operation(Op.Equal, a, b);

export function pow(base: ScalarLike, exponent: ScalarLike): Scalar {
  const x = scalar(base);
  const n = scalar(exponent).value;
  if (n === 0) return ONE;
  if (n === 0.5) return sqrt(x);
  if (n === 1 || n === 2 || n === 3 || n === 4) return pow(x, n - 1).times(x);
  return operation(Op.Pow, x, exponent);
}

/** `then` where the condition is not 0, and `otherwise` elsewhere. The branch that is not taken may be undefined. */
export function select(condition: ScalarLike, then: ScalarLike, otherwise: ScalarLike): Scalar {
  const test = scalar(condition);
  const a = scalar(then);
  const b = scalar(otherwise);
  if (test.value !== undefined) return test.value !== 0 ? a : b;
  return a === b ? a : operation(Op.Select, test, a, b);
}

export function sum(...terms: ScalarLike[]): Scalar {
  return terms.reduce<Scalar>((total, term) => total.plus(term), ZERO);
}

export function product(...factors: ScalarLike[]): Scalar {
  return factors.reduce<Scalar>((total, factor) => total.times(factor), ONE);
}

/** The operation of `node` on other operands, simplified again. */
export function rebuild(node: Scalar, operands: readonly Scalar[]): Scalar {
  const [a, b, c] = operands;
  if (operands.every((operand, i) => operand === node.operands[i])) return node;
  if (node.op === "guided" || node.op === "surrogate" || node.op === "demand") return marked(node.op, a, b, node.name);
  if (typeof node.op === "string") return new Scalar(node.op, operands, undefined, undefined, node.body);
  if (node.op === Op.Add) return a.plus(b);
  if (node.op === Op.Subtract) return a.minus(b);
  if (node.op === Op.Multiply) return a.times(b);
  if (node.op === Op.Divide) return a.over(b);
  if (node.op === Op.Negate) return a.negated();
  return node.op === Op.Select ? select(a, b, c) : operation(node.op, ...operands);
}
