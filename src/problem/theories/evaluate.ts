// Evaluates the formulas of a theory on symbols.
import { requireWithin } from "../../base/limits.js";
import { unknownName } from "../../base/wording.js";
import type { Node } from "../../symbolic/formula-syntax.js";
import { componentOf } from "../../symbolic/formula.js";
import { equal } from "../../symbolic/functions.js";
import { scalar, Scalar } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import type { Definition, Expression } from "./definitions.js";
import { FORMS } from "./forms.js";
import { LAW_FUNCTIONS } from "./functions.js";
import { closed, indexed, settled, type Term, withIndices } from "./indices.js";
import { solveFor } from "./local-solves.js";
import { negated, operate, power } from "./operators.js";
import type { Scope } from "./scope.js";
import { asCount, asNumber, Group, kindOf, misuse, type Value, Word } from "./values.js";

type Call = Extract<Node, { kind: "call" }>;

/** One formula in one scope. `locals` are the arguments of a function and the variables of `each`. */
export class Evaluator {
  constructor(
    readonly formula: Expression,
    readonly scope: Scope,
    readonly locals: ReadonlyMap<string, Value> = new Map(),
  ) {}

  /** The value of a node, in the form that `check` demands. */
  read<T = Value>(node = this.formula.root, check = (value: Value) => value as T): T {
    const term = this.term(node);
    return this.formula.placing(startOf(node), () => check(settled(term)));
  }

  /** The value of a definition, whose key may have indices. */
  define<T = Value>({ letters }: Definition, check = (value: Value) => value as T): T {
    const term = this.term(this.formula.root);
    return this.formula.placing(0, () => check(letters ? withIndices(term, letters) : settled(term)));
  }

  /** Nothing for a name or a member that is not given. */
  optional(node: Node): Term | undefined {
    return this.formula.placing(node.at, () => this.scope.effort.deeper(() => defined(this.evaluate(node))));
  }

  in(scope: Scope, locals = this.locals): Evaluator {
    return new Evaluator(this.formula, scope, locals);
  }

  of(formula: Expression): Evaluator {
    return new Evaluator(formula, this.scope);
  }

  private term(node: Node): Term {
    const term = this.optional(node);
    if (term) return term;
    const name = "name" in node ? `'${node.name}'` : "this";
    throw this.formula.fault(`${name} is not given; use it within if(given(...), ..., ...)`, node.at);
  }

  private evaluate(node: Node): Term | undefined {
    const { effort } = this.scope;
    switch (node.kind) {
      case "number":
        return scalar(node.value);
      case "text":
        return new Word(node.text);
      case "list":
        requireWithin("listEntries", node.operands.length);
        return node.operands.map((operand) => this.read(operand));
      case "name":
        return this.locals.get(node.name) ?? this.scope.lookUp(node.name, valueOf);
      case "call":
        return this.call(node);
      case "member":
        return memberOf(this.read(node.of), node.name);
      case "index":
        return this.entry(this.read(node.of), node.index);
      case "sign":
        return negated(this.term(node.of));
      case "not":
        return equal(this.read(node.of, asNumber), 0);
      case "power":
        return power(this.read(node.of, asNumber), this.read(node.exponent, asNumber));
      case "chain":
        if (node.links.length === 0) return closed(this.term(node.of));
        return node.links.reduce((left, { operator, at, operand }) => {
          const right = this.term(operand);
          return this.formula.placing(at, () => operate(operator, left, right, effort));
        }, this.term(node.of));
    }
  }

  private entry(of: Value, index: Node): Term {
    if (of instanceof Tensor) {
      const letters = index.kind === "name" ? index.name : "";
      const taken = [...letters].find((letter) => this.locals.has(letter));
      if (taken)
        throw misuse(`'${taken}' is a variable here, and the index of a tensor is summed over; use another letter`);
      return indexed(of, letters, this.scope.effort);
    }
    if (!Array.isArray(of)) throw misuse(`${kindOf(of)} has no indices`);
    const k = this.read(index, asCount);
    if (k >= of.length) throw misuse(`this list has ${of.length} entries, counted from 0, and so none at ${k}`);
    return of[k];
  }

  private call({ name, operands }: Call): Value {
    const { scope } = this;
    const { definitions } = scope.setting;
    const yours = definitions.get(name);
    if (yours?.operands) {
      requireArguments(name, operands, yours.operands.length);
      const locals = new Map(yours.operands.map((operand, k) => [operand, this.read<Value>(operands[k])]));
      return new Evaluator(yours.formula, scope, locals).define(yours);
    }
    const form = FORMS.get(name);
    if (form) return (requireArguments(name, operands, form.arity), form.apply(this, ...operands));
    const known = LAW_FUNCTIONS.get(name);
    if (known) {
      const { takes, repeats, apply } = known;
      requireArguments(name, operands, takes.length, repeats);
      const values = operands.map((operand, k) => this.read(operand, takes[Math.min(k, takes.length - 1)]));
      for (const value of values) if (value instanceof Tensor) scope.effort.spendOnRank(value.rank);
      return apply(values as never[], scope.effort);
    }
    if (!this.locals.has(name) && !scope.has(name) && !yours) {
      const functions = [...definitions.values()].flatMap((definition) => (definition.operands ? definition.name : []));
      throw unknownName("function", name, [...functions, ...FORMS.keys(), ...LAW_FUNCTIONS.keys()]);
    }
    const curve = this.read({ kind: "name", name, at: operands[0].at - name.length - 1 });
    if (typeof curve !== "function")
      throw misuse(`'${name}' is ${kindOf(curve)}, not a function; write * for a product`);
    requireArguments(name, operands, 1);
    return curve(this.read(operands[0], asNumber));
  }
}

/** Infinity may be meant, as the bulk modulus of an incompressible solid. */
function defined(term: Term | undefined): Term | undefined {
  if (term instanceof Scalar && Number.isNaN(term.value)) throw misuse("with these parameters this is not a number");
  return term;
}

const startOf = (node: Node): number => (node.kind === "member" || node.kind === "index" ? startOf(node.of) : node.at);

function valueOf(definition: Definition, scope: Scope): Value {
  const evaluator = new Evaluator(definition.formula, scope);
  return definition.solve ? solveFor(definition, evaluator) : evaluator.define(definition);
}

function memberOf(value: Value, name: string): Value | undefined {
  if (value instanceof Tensor) return componentOf(value, name);
  if (!(value instanceof Group)) throw misuse(`${kindOf(value)} has no component '${name}'`);
  if (value.isOpen || value.members.has(name)) return value.members.get(name);
  throw unknownName("member", name, value.members.keys());
}

function requireArguments(name: string, { length }: readonly Node[], count: number, repeats = false): void {
  if (length === count || (repeats && length > count)) return;
  throw misuse(`${name} takes ${repeats ? "at least " : ""}${count} argument${count > 1 ? "s" : ""}, not ${length}`);
}
