// Exact derivatives: reverse mode for the gradient of one expression, sparse forward mode for a Jacobian.
import { Op } from "../kernel/kernel.js";
import { cos, cosh, equal, less, log, max, pow, rebuild, select, sin, sinh, sqrt } from "./functions.js";
import { forConjugates, forTangent } from "./rules.js";
import { ONE, Scalar, scalar, walk, ZERO } from "./scalar.js";

/** The derivative of a node with respect to its operand i. Selections are treated apart. */
function partial(node: Scalar, i: number): Scalar {
  const [a, b] = node.operands;
  // prettier-ignore
  switch (node.op) {
    case Op.Add: case "guided": case "surrogate": case "demand": return ONE;
    case Op.Subtract: return i === 0 ? ONE : scalar(-1);
    case Op.Multiply: return i === 0 ? b : a;
    case Op.Divide: return i === 0 ? ONE.over(b) : node.over(b).negated();
    case Op.Negate: return scalar(-1);
    case Op.Sqrt: return scalar(0.5).over(node);
    case Op.Abs: return less(0, a).minus(less(a, 0));
    case Op.Pow: return i === 0 ? b.times(pow(a, b.minus(1))) : node.times(log(a));
    case Op.Exp: return node;
    case Op.Log: return ONE.over(a);
    case Op.Sin: return cos(a);
    case Op.Cos: return sin(a).negated();
    case Op.Tan: return ONE.plus(node.squared());
    case Op.Asin: return ONE.over(sqrt(ONE.minus(a.squared())));
    case Op.Acos: return scalar(-1).over(sqrt(ONE.minus(a.squared())));
    case Op.Atan: return ONE.over(ONE.plus(a.squared()));
    case Op.Atan2: return (i === 0 ? b : a.negated()).over(a.squared().plus(b.squared()));
    case Op.Sinh: return cosh(a);
    case Op.Cosh: return sinh(a);
    case Op.Tanh: return ONE.minus(node.squared());
    default: return ZERO;
  }
}

/** A node that picks one of two operands, as (condition, then, otherwise). */
function asSelection(node: Scalar): readonly Scalar[] | undefined {
  const [a, b] = node.operands;
  if (node.op === Op.Min) return [less(b, a), b, a];
  if (node.op === Op.Max) return [less(a, b), b, a];
  return node.op === Op.Select ? node.operands : undefined;
}

/** The derivative of the result with respect to a node: `value` where `mask` holds, and zero elsewhere. */
interface Adjoint {
  value: Scalar;
  /** Kept apart so that zero never multiplies the undefined derivative of a branch that was not taken. */
  mask: Scalar;
}

const masked = ({ value, mask }: Adjoint): Scalar => select(mask, value, 0);

function merge(a: Adjoint | undefined, b: Adjoint): Adjoint {
  if (!a) return b;
  if (a.mask === b.mask) return { value: a.value.plus(b.value), mask: a.mask };
  return { value: masked(a).plus(masked(b)), mask: a.mask === ONE || b.mask === ONE ? ONE : max(a.mask, b.mask) };
}

/** The derivatives of one expression with respect to each of the symbols. */
export function gradient(f: Scalar, symbols: readonly Scalar[]): Scalar[] {
  const order = walk([f], forConjugates);
  const active = new Set(symbols);
  for (const node of order) if (forConjugates(node).some((operand) => active.has(operand))) active.add(node);

  const adjoints = new Map<Scalar, Adjoint>([[f, { value: ONE, mask: ONE }]]);
  const pass = (operand: Scalar, value: Scalar, mask: Scalar): void => {
    if (value !== ZERO) adjoints.set(operand, merge(adjoints.get(operand), { value, mask }));
  };
  for (const node of order.reverse()) {
    const adjoint = adjoints.get(node);
    if (!adjoint || !active.has(node)) continue;
    const selection = asSelection(node);
    if (selection) {
      const otherwise = equal(selection[0], 0);
      pass(selection[1], adjoint.value, adjoint.mask.times(ONE.minus(otherwise)));
      pass(selection[2], adjoint.value, adjoint.mask.times(otherwise));
      continue;
    }
    forConjugates(node).forEach((operand, i) => {
      if (active.has(operand)) pass(operand, adjoint.value.times(partial(node, i)), adjoint.mask);
    });
  }
  return symbols.map((x) => (adjoints.has(x) ? masked(adjoints.get(x)!) : ZERO));
}

/** The derivatives that are not identically zero, by the position of the symbol. */
export type SparseRow = ReadonlyMap<number, Scalar>;

const EMPTY: SparseRow = new Map();

/** One row of derivatives for each expression. */
export function jacobian(fs: readonly Scalar[], symbols: readonly Scalar[]): SparseRow[] {
  const rows = new Map<Scalar, SparseRow>(symbols.map((x, j) => [x, new Map([[j, ONE]])]));
  const rowOf = (node: Scalar): SparseRow => rows.get(node) ?? EMPTY;
  for (const node of walk(fs, forTangent)) {
    if (!forTangent(node).some((operand) => rows.has(operand))) continue;
    const selection = asSelection(node);
    const isLinear = node.op === "substitution" || node.op === "entry";
    const row = selection
      ? selectRow(selection[0], rowOf(selection[1]), rowOf(selection[2]))
      : (isLinear ? linearRow : chainRow)(node, rowOf);
    if (row.size > 0) rows.set(node, row);
  }
  return fs.map(rowOf);
}

function selectRow(condition: Scalar, then: SparseRow, otherwise: SparseRow): SparseRow {
  const columns = new Set([...then.keys(), ...otherwise.keys()]);
  return new Map([...columns].map((j) => [j, select(condition, then.get(j) ?? ZERO, otherwise.get(j) ?? ZERO)]));
}

/** A solve with fixed factors is linear, and so is taking one of its entries: the derivative is the same operation. */
function linearRow({ op, operands }: Scalar, rowOf: (node: Scalar) => SparseRow): SparseRow {
  const isFixed = (i: number): boolean => (op === "entry" ? i === 1 : i < 2);
  const columns = new Set(operands.flatMap((operand) => [...rowOf(operand).keys()]));
  const along = (j: number): Scalar[] =>
    operands.map((operand, i) => (isFixed(i) ? operand : (rowOf(operand).get(j) ?? ZERO)));
  return new Map([...columns].map((j) => [j, new Scalar(op, along(j))]));
}

function chainRow(node: Scalar, rowOf: (node: Scalar) => SparseRow): SparseRow {
  const row = new Map<number, Scalar>();
  forTangent(node).forEach((operand, i) => {
    if (rowOf(operand).size === 0) return;
    const factor = partial(node, i);
    for (const [j, derivative] of rowOf(operand)) {
      const entry = (row.get(j) ?? ZERO).plus(factor.times(derivative));
      if (entry === ZERO) row.delete(j);
      else row.set(j, entry);
    }
  });
  return row;
}

/** The expressions with some symbols replaced. */
export function substitute(roots: readonly Scalar[], replacements: ReadonlyMap<Scalar, Scalar>): Scalar[] {
  const replaced = new Map(replacements);
  for (const node of walk(roots)) {
    if (replaced.has(node)) continue;
    const operands = node.operands.map((operand) => replaced.get(operand)!);
    replaced.set(node, rebuild(node, operands));
  }
  return roots.map((root) => replaced.get(root)!);
}
