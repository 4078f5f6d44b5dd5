// Declarations leave out components: by symmetry, or as a mirror makes them vanish in a plane problem. Formulas that contradict
// that would give wrong numbers in silence, so they are checked at each point.
import { Op } from "../../kernel/kernel.js";
import { abs, less, lessOrEqual, max, select, sum } from "../../symbolic/functions.js";
import { demand, forValue } from "../../symbolic/rules.js";
import { type Scalar, walk, ZERO } from "../../symbolic/scalar.js";
import { conjugate, indexName, indexTuples, Tensor } from "../../symbolic/tensor.js";
import type { TensorField, TensorOptions } from "../../theory/fields.js";
import { POINT, type Law, type Values } from "../../theory/trace.js";
import type { Given } from "./namespace.js";

type Declared = Pick<TensorOptions, "symmetric" | "traceless" | "without">;

/** Of the terms that a value is made of. Less may be rounding, or what a local solve leaves. */
const NEGLIGIBLE = 1e-6;

/** For each value, its size if no terms cancelled. */
function sizesOf(values: readonly Scalar[]): Scalar[] {
  const isFollowed = ({ op }: Scalar): boolean =>
    typeof op === "string"
      ? !["result", "entry"].includes(op)
      : [Op.Add, Op.Subtract, Op.Negate, Op.Multiply, Op.Divide, Op.Select].includes(op);
  const sizes = new Map<Scalar, Scalar>();
  for (const node of walk(values, (node) => (isFollowed(node) ? forValue(node) : []))) {
    const [a, b, c] = isFollowed(node) ? forValue(node).map((operand) => sizes.get(operand)!) : [];
    if (!a) sizes.set(node, abs(node));
    else if (node.op === Op.Select) sizes.set(node, select(node.operands[0], b, c));
    else if (node.op === Op.Divide) sizes.set(node, a.over(abs(node.operands[1])));
    else sizes.set(node, !b ? a : node.op === Op.Multiply ? a.times(b) : a.plus(b));
  }
  return values.map((value) => sizes.get(value)!);
}

/** 1 where some of the values is not zero. */
function anyOf(values: readonly Scalar[]): Scalar {
  const left = values.filter((value) => value !== ZERO);
  return sizesOf(left).reduce((any, size, k) => max(any, less(size.times(NEGLIGIBLE), abs(left[k]))), ZERO);
}

/** The places of the components that the geometry leaves out of a variable. */
const outOfPlane = (stored: Tensor, { without = [] }: Declared): number[] =>
  indexTuples(stored.rank).flatMap((indices, k) =>
    stored.entries[k] === ZERO && !without.includes(indexName(indices)) ? k : [],
  );

/** The new value of a history variable. A point at which it does not fit the declaration fails. */
export function storable(name: string, value: Tensor, old: Tensor, declared: Declared): Tensor {
  const pairs = value.rank < 2 ? [] : indexTuples(value.rank);
  const skews = pairs.flatMap(([i, j, ...rest]) =>
    i < j ? value.at(i, j, ...rest).minus(value.at(j, i, ...rest)) : [],
  );
  const traces = pairs.flatMap(([i, j, ...rest]) =>
    i + j === 0 ? sum(...[0, 1, 2].map((k) => value.at(k, k, ...rest))) : [],
  );
  const faults: [Scalar[], string][] = [
    [declared.symmetric ? skews : [], "is declared symmetric, and is not"],
    [declared.traceless ? traces : [], "is declared traceless, and has a trace"],
    [
      outOfPlane(old, declared).map((k) => value.entries[k]),
      "needs allComponents: true, since it has components that this geometry leaves out",
    ],
  ];
  const first = old.entries.findIndex((entry) => entry !== ZERO);
  const checked = (entry: Scalar): Scalar =>
    faults.reduce(
      (held, [lost, fault]) => demand(held, lessOrEqual(anyOf(lost), 0), `the new '${name}' ${fault}`),
      entry,
    );
  return value.map((entry, k) => (k === first ? checked(entry) : entry));
}

/** Warnings for the fields whose components are held at zero against a force. For the displacement, that is what plane strain means. */
export function heldComponents(
  law: Law,
  fields: Record<string, Declared>,
  state: Values,
  given: Given,
): Record<string, Scalar> {
  const warnings = Object.entries(fields).flatMap(([name, declared]) => {
    const field = state[name] as TensorField | undefined;
    const held = field instanceof Tensor && name !== "u" ? outOfPlane(field, declared) : [];
    if (held.length === 0) return [];
    const force = conjugate((free) => {
      const varied = { ...state, [name]: Object.assign(free, { grad: field!.grad }) } as Values;
      return sum(law.energy?.(varied, given, POINT) ?? 0, law.constraint?.(varied, given, POINT) ?? 0);
    }, field!);
    const both = declared.symmetric
      ? Tensor.from(force.rank, (i, j, ...rest) => sum(force.at(i, j, ...rest), force.at(j, i, ...rest)))
      : force;
    const isPushed = anyOf(held.map((k) => both.entries[k]));
    const text = `this geometry holds components of '${name}' at zero, on which the energy puts a force; a rotation needs axial: true`;
    return isPushed === ZERO ? [] : [[text, isPushed]];
  });
  return Object.fromEntries(warnings);
}
