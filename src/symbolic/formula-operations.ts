// The operators and functions of formulas.
import { InputError } from "../base/errors.js";
import * as f from "./functions.js";
import { ONE, Scalar } from "./scalar.js";
import { det, dev, dot, inner, norm, normSquared, skew, sym, Tensor, trace, transpose } from "./tensor.js";

export type Value = Scalar | Tensor;

interface Operator {
  precedence: number;
  compares?: boolean;
  adds?: boolean;
  apply(a: Value, b: Value): Value;
}

function onNumbers(apply: (a: Scalar, b: Scalar) => Scalar): Operator["apply"] {
  return (a, b) => {
    if (a instanceof Scalar && b instanceof Scalar) return apply(a, b);
    throw new InputError("invalid-value", "a tensor stands where a number is needed; take a component or its norm");
  };
}

function add(a: Value, b: Value): Value {
  return a instanceof Tensor && b instanceof Tensor ? a.plus(b) : onNumbers(f.sum)(a, b);
}

function multiply(a: Value, b: Value): Value {
  if (b instanceof Scalar) return a.times(b);
  if (a instanceof Scalar) return b.times(a);
  throw new InputError("invalid-value", "multiply two tensors with dot(a, b) or inner(a, b)");
}

function divide(a: Value, b: Value): Value {
  if (b instanceof Scalar) return a.over(b);
  throw new InputError("invalid-value", "a tensor cannot be a divisor");
}

const isTrue = (a: Scalar): Scalar => ONE.minus(f.equal(a, 0));

const comparison = (apply: (a: Scalar, b: Scalar) => Scalar): Operator => ({
  precedence: 4,
  compares: true,
  apply: onNumbers(apply),
});

export const OPERATORS = new Map<string, Operator>([
  ["or", { precedence: 1, apply: onNumbers((a, b) => f.select(a, 1, isTrue(b))) }],
  ["and", { precedence: 2, apply: onNumbers((a, b) => f.select(a, isTrue(b), 0)) }],
  ["<", comparison(f.less)],
  ["<=", comparison(f.lessOrEqual)],
  [">", comparison((a, b) => f.less(b, a))],
  [">=", comparison((a, b) => f.lessOrEqual(b, a))],
  ["==", comparison(f.equal)],
  ["!=", comparison((a, b) => ONE.minus(f.equal(a, b)))],
  ["+", { precedence: 5, adds: true, apply: add }],
  ["-", { precedence: 5, adds: true, apply: (a, b) => add(a, b.negated()) }],
  ["*", { precedence: 6, apply: multiply }],
  ["/", { precedence: 6, apply: divide }],
]);

interface FormulaFunction {
  arity: number | "many";
  onTensors: boolean;
  apply(values: Value[]): Value;
}

export function ofNumbers(apply: (...values: Scalar[]) => Scalar, arity: FormulaFunction["arity"]): FormulaFunction {
  return { arity, onTensors: false, apply: (values) => apply(...(values as Scalar[])) };
}

function ofTensors(apply: (...values: Tensor[]) => Value, arity = 1): FormulaFunction {
  const unwrap = (value: Value): Value => (value instanceof Tensor && value.rank === 0 ? value.at() : value);
  return { arity, onTensors: true, apply: (values) => unwrap(apply(...(values as Tensor[]))) };
}

const { sqrt, abs, floor, exp, log, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh } = f;
const unary = { sqrt, abs, floor, exp, log, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh };

export const FUNCTIONS = new Map<string, FormulaFunction>([
  ...Object.entries(unary).map(([name, apply]) => [name, ofNumbers(apply, 1)] as const),
  ["ceil", ofNumbers((x) => floor(x.negated()).negated(), 1)],
  ["round", ofNumbers((x) => floor(x.plus(0.5)), 1)],
  ["sign", ofNumbers((x) => f.less(0, x).minus(f.less(x, 0)), 1)],
  ["atan2", ofNumbers(f.atan2, 2)],
  ["min", ofNumbers((...values) => values.reduce(f.min), "many")],
  ["max", ofNumbers((...values) => values.reduce(f.max), "many")],
  ["if", ofNumbers(f.select, 3)],
  ...Object.entries({ trace, det, norm, sym, skew, dev, transpose }).map(
    ([name, apply]) => [name, ofTensors(apply)] as const,
  ),
  ["mises", ofTensors((stress) => sqrt(normSquared(dev(sym(stress))).times(1.5)))],
  ["dot", ofTensors(dot, 2)],
  ["inner", ofTensors(inner, 2)],
]);
