// The operators of formulas, on all that a theory computes with.
import { unknownName } from "../../base/wording.js";
import { Op } from "../../kernel/kernel.js";
import { OPERATORS } from "../../symbolic/formula-operations.js";
import { pow } from "../../symbolic/functions.js";
import { scalar, Scalar } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import type { Effort } from "./effort.js";
import { added, Indexed, multiplied, scaled, settled, type Term } from "./indices.js";
import { asNumber, asQuantity, kindOf, misuse, rankOf, Word } from "./values.js";

export const negated = (term: Term): Term =>
  term instanceof Indexed ? scaled(term, (tensor) => tensor.negated()) : asQuantity(term).negated();

export function operate(operator: string, left: Term, right: Term, effort: Effort): Term {
  const { adds, apply } = OPERATORS.get(operator)!;
  if (left instanceof Indexed || right instanceof Indexed) {
    if (operator === "*") return multiplied(left, right, effort);
    if (adds) return added(left, operator === "-" ? negated(right) : right);
    if (operator === "/" && left instanceof Indexed)
      return scaled(left, (a) => operate("/", a, asNumber(settled(right)), effort) as Tensor);
  }
  if (left instanceof Word && right instanceof Word && /^[=!]=$/.test(operator))
    return scalar(Number(areSame(left, right) === (operator === "==")));
  const [a, b] = [left, right].map((term) => asQuantity(settled(term)));
  if (adds && rankOf(a) !== rankOf(b)) {
    const advice =
      rankOf(a) * rankOf(b) === 0 && rankOf(a) + rankOf(b) === 2 ? "; multiply the number by identity" : "";
    throw misuse(`the ranks differ: this adds ${kindOf(a)} and ${kindOf(b)}${advice}`);
  }
  if (operator === "*" && a instanceof Tensor && b instanceof Tensor)
    throw misuse("multiply two tensors with dot(a, b), inner(a, b) or indices, as in a[ik] * b[kj]");
  if (a instanceof Tensor || b instanceof Tensor) effort.spendOnRank(Math.max(rankOf(a), rankOf(b)));
  if (operator === "/" && b instanceof Scalar && b.value === 0)
    throw misuse("this divides by zero; guard it with if(...)");
  return apply(a, b);
}

/** A misspelt word would never be equal, and nobody would notice. */
function areSame(a: Word, b: Word): boolean {
  for (const [{ among }, { text }] of [
    [a, b],
    [b, a],
  ])
    if (among && !among.includes(text) && !(a.among && b.among)) throw unknownName("word", text, among);
  return a.text === b.text;
}

function hasCorner({ op, operands }: Scalar, depth = 0): boolean {
  if (op === Op.Sqrt || op === Op.Abs) return true;
  const isProduct = op === Op.Multiply || op === Op.Divide || op === Op.Negate;
  return isProduct && depth < 6 && operands.some((operand) => hasCorner(operand, depth + 1));
}

/** A norm has no derivative at zero, where every run starts, but its square has. So the root is never taken. */
function squareOf(x: Scalar): Scalar {
  if (!hasCorner(x)) return x.squared();
  const [a, b] = x.operands;
  if (x.op === Op.Sqrt) return a;
  if (x.op === Op.Multiply) return squareOf(a).times(squareOf(b));
  return x.op === Op.Divide ? squareOf(a).over(squareOf(b)) : squareOf(a);
}

export function power(base: Scalar, exponent: Scalar): Scalar {
  const { value = NaN } = exponent;
  return value % 2 === 0 && base.value === undefined && hasCorner(base)
    ? pow(squareOf(base), value / 2)
    : pow(base, exponent);
}
