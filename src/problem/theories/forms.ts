// What looks like a function, but decides itself whether and where its arguments are evaluated.
import { unknownName } from "../../base/wording.js";
import { Op } from "../../kernel/kernel.js";
import type { Node } from "../../symbolic/formula-syntax.js";
import { select } from "../../symbolic/functions.js";
import { rateWeight, timeStep } from "../../symbolic/place.js";
import { guided } from "../../symbolic/rules.js";
import { scalar, Scalar, ZERO } from "../../symbolic/scalar.js";
import { conjugate, Tensor } from "../../symbolic/tensor.js";
import type { TensorField } from "../../theory/fields.js";
import { grad } from "../../theory/gradient.js";
import type { NormTerm, Step } from "../../theory/step.js";
import { namesBehind } from "./definitions.js";
import type { Evaluator } from "./evaluate.js";
import {
  asList,
  asNumber,
  asQuantity,
  asRank,
  misuse,
  type Quantity,
  rankOf,
  unwrapped,
  type Value,
} from "./values.js";

interface Form {
  arity: number;
  apply(evaluator: Evaluator, ...operands: Node[]): Value;
}

/** With a constant condition, only its branch is evaluated. */
function branch(evaluator: Evaluator, condition: Node, then: Node, otherwise: Node): Value {
  const test = evaluator.read(condition, asNumber);
  if (test.value !== undefined) return evaluator.read(test.value !== 0 ? then : otherwise);
  const a = evaluator.read(then, asQuantity);
  const b = evaluator.read(otherwise, (value) =>
    value === ZERO && a instanceof Tensor ? a.times(0) : asRank(value, rankOf(a)),
  );
  return a instanceof Scalar
    ? select(test, a, b as Scalar)
    : a.map((entry, k) => select(test, entry, (b as Tensor).entries[k]));
}

function nameOf(node: Node, what: string): string {
  if (node.kind === "name") return node.name;
  throw misuse(what);
}

function each(evaluator: Evaluator, variable: Node, list: Node, formula: Node): Value {
  const name = nameOf(variable, "each takes a name first, as in each(k, range(3), a[k]^2)");
  const { scope, locals } = evaluator;
  return evaluator
    .read(list, asList)
    .map((entry) => evaluator.in(scope, new Map(locals).set(name, entry)).read(formula));
}

function stepOf({ scope: { setting } }: Evaluator, name: string): Step {
  if (setting.step) return setting.step;
  throw misuse(`${name} cannot be used in ${setting.law}; it belongs to update, dissipation and dissipated`);
}

/** Arguments have been evaluated before, and would not follow the change. */
function requireNoLocals({ locals }: Evaluator, node: Node, form: string): void {
  const local = [...namesBehind([node])].find((name) => locals.has(name) && varies(locals.get(name)!));
  if (local) throw misuse(`${form} cannot reach into the argument '${local}'; apply it before the call`);
}

const varies = (value: Value): boolean =>
  Array.isArray(value)
    ? value.some(varies)
    : value instanceof Tensor
      ? value.entries.some(varies)
      : value instanceof Scalar && value.value === undefined;

function old(evaluator: Evaluator, formula: Node): Value {
  const { scope } = evaluator;
  const step = stepOf(evaluator, "old");
  const state = Object.entries({ ...step.old, t: step.time.minus(step.dt) });
  requireNoLocals(evaluator, formula, "old");
  const bindings = new Map(state.map(([name, value]) => [name, () => value as Value]));
  return evaluator.in(scope.before(bindings)).read(formula);
}

/**
 * A rate of second order grows by 3 / (2 dt) with its field. The conjugates see 1 / dt instead, so that dt times a potential of
 * the rate gives that potential's force.
 */
function asQuotient(rate: Quantity): Quantity {
  const entryOf = (entry: Scalar): Scalar => guided(entry, entry.over(rateWeight.times(timeStep)));
  return withGradient(
    rate instanceof Tensor ? rate.map(entryOf) : entryOf(rate),
    () => asQuotient(grad(rate)) as Tensor,
  );
}

const inTime = (kind: "rate" | "acceleration"): Form => ({
  arity: 1,
  apply(evaluator, field) {
    const name = nameOf(field, `${kind} takes the name of a field, as in sym(grad(${kind}(u)))`);
    const fields = (kind === "rate" && evaluator.scope.setting.rates) || stepOf(evaluator, kind)[kind];
    if (!Object.hasOwn(fields, name) || !fields[name]) throw unknownName("field", name, Object.keys(fields));
    const value = fields[name] as Quantity;
    return kind === "rate" && evaluator.scope.setting.step ? asQuotient(value) : value;
  },
});

/** `conjugate(formula, a)` or `conjugate(formula, grad(a))`. What is not defined by `a` stays fixed, and so does its gradient. */
function conjugateOf(evaluator: Evaluator, formula: Node, variable: Node): Value {
  const { scope, locals } = evaluator;
  const isGradient = variable.kind === "call" && variable.name === "grad";
  const named = isGradient ? variable.operands[0] : variable;
  const name = nameOf(named, "conjugate varies a name, as in conjugate(energy, e), or its gradient");
  if (!scope.mentions(formula, name)) throw misuse(`this formula does not mention '${name}'`);
  const value = evaluator.read(named, asQuantity);
  const at = evaluator.read(variable, asQuantity);
  const derivative = conjugate(
    (free) => {
      const varied = withGradient(unwrapped(free), () => grad(at));
      const bound = isGradient ? withGradient(copyOf(value), () => varied as Tensor) : varied;
      const inner = locals.has(name)
        ? evaluator.in(scope, new Map(locals).set(name, bound))
        : evaluator.in(scope.with(new Map([[name, () => bound]])));
      return inner.read(formula, asNumber);
    },
    at instanceof Tensor ? at : new Tensor(0, [at]),
  );
  return unwrapped(derivative);
}

const withGradient = (value: Quantity, get: () => Tensor): Quantity =>
  Object.defineProperty(value, "grad", { get }) as TensorField;

/** Another object with the same value, which can have a gradient of its own. */
const copyOf = (value: Quantity): Quantity =>
  value instanceof Tensor ? new Tensor(value.rank, value.entries) : new Scalar(Op.Add, [value, ZERO]);

function flowNorm(evaluator: Evaluator, terms: Node, scale: Node): Value {
  const { norm } = stepOf(evaluator, "flowNorm");
  if (evaluator.scope.isVaried) throw misuse("flowNorm cannot stand within conjugate or a local solve");
  const asTerm = (pair: Value): NormTerm => {
    if (!Array.isArray(pair) || pair.length !== 2)
      throw misuse("flowNorm takes pairs of a weight and an increment, as in [[2/3, dp]]");
    return [asNumber(pair[0]), asQuantity(pair[1])];
  };
  return norm(
    evaluator.read(terms, (list) => asList(list).map(asTerm)),
    evaluator.read(scale, asNumber),
  );
}

function given(evaluator: Evaluator, node: Node): Value {
  if (node.kind !== "name" && node.kind !== "member") throw misuse("given takes a name, or a member of a group");
  const hasGroup = node.kind === "name" || node.of.kind !== "name" || evaluator.optional(node.of);
  return scalar(Number(Boolean(hasGroup && evaluator.optional(node))));
}

export const FORMS = new Map<string, Form>([
  ["if", { arity: 3, apply: branch }],
  ["given", { arity: 1, apply: given }],
  ["each", { arity: 3, apply: each }],
  ["old", { arity: 1, apply: old }],
  ["rate", inTime("rate")],
  ["acceleration", inTime("acceleration")],
  ["conjugate", { arity: 2, apply: conjugateOf }],
  ["flowNorm", { arity: 2, apply: flowNorm }],
]);
