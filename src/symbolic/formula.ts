// Turns the formulas that users type into the same expressions that theories build.
import { InputError } from "../base/errors.js";
import { unknownName } from "../base/wording.js";
import { FUNCTIONS, ofNumbers, OPERATORS, type Value } from "./formula-operations.js";
import { type Node, parseFormula } from "./formula-syntax.js";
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

class Evaluator {
  constructor(
    private readonly text: string,
    private readonly names: Names,
  ) {}

  run(): Value {
    return this.value(parseFormula(this.text, { fault: (reason) => this.error(reason) }));
  }

  private value(node: Node, asTensor = false): Value {
    switch (node.kind) {
      case "number":
        return scalar(node.value);
      case "name":
        return this.named(node.name, asTensor);
      case "call":
        return this.call(node.name, node.operands);
      case "member": {
        const value = this.value(node.of, asTensor || node.of.kind === "name");
        if (value instanceof Scalar) throw this.error(`a number has no component '${node.name}'`);
        return componentOf(value, node.name);
      }
      case "sign":
        return this.value(node.of, asTensor).negated();
      case "not":
        return equal(this.number(node.of), 0);
      case "power":
        return pow(this.number(node.of, asTensor), this.number(node.exponent));
      case "chain":
        return node.links.reduce(
          (left, { operator, operand }) => {
            const { adds, apply } = OPERATORS.get(operator)!;
            const right = this.value(operand, asTensor && left instanceof Tensor && adds);
            return this.checked(() => apply(left, right));
          },
          this.value(node.of, asTensor),
        );
      default:
        throw this.error("only the formulas of a theory have brackets and quotes");
    }
  }

  private named(name: string, asTensor: boolean): Value {
    const value = name === "pi" ? scalar(Math.PI) : this.names.lookup(name, asTensor);
    if (!value && this.names.tables?.has(name)) throw this.error(`'${name}' is a table; call it, as in ${name}(t)`);
    if (!value) throw unknownName("name", name, [...this.names.known(), "pi"]);
    return value;
  }

  private call(name: string, operands: readonly Node[]): Value {
    if (name === "grad" && this.names.gradient) {
      if (operands.length > 1 || operands[0].kind !== "name") throw this.error("grad takes the name of a field");
      return this.names.gradient(operands[0].name);
    }
    const table = this.names.tables?.get(name);
    const known = table ? ofNumbers(table, 1) : FUNCTIONS.get(name);
    if (!known) throw unknownName("function", name, [...(this.names.tables?.keys() ?? []), ...FUNCTIONS.keys()]);
    const values = operands.map((operand) => this.value(operand, known.onTensors));
    if (known.arity !== "many" && values.length !== known.arity) {
      throw this.error(`${name} takes ${known.arity} argument${known.arity > 1 ? "s" : ""}, not ${values.length}`);
    }
    if (values.some((value) => value instanceof Tensor !== known.onTensors)) {
      throw this.error(`${name} takes ${known.onTensors ? "tensors, not numbers" : "numbers, not tensors"}`);
    }
    return this.checked(() => known.apply(values));
  }

  private number(node: Node, asTensor = false): Scalar {
    const value = this.value(node, asTensor);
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

  private error(reason: string): InputError {
    const shown = this.text.length > 80 ? `${this.text.slice(0, 77)}...` : this.text;
    return new InputError("syntax", `in the formula '${shown}': ${reason}`);
  }
}

export function componentOf(tensor: Tensor, name: string): Scalar {
  const indices = [...name].map((letter) => AXES.indexOf(letter));
  if (indices.length === tensor.rank && !indices.includes(-1)) return tensor.at(...indices);
  throw unknownName("component", name, indexTuples(tensor.rank).map(indexName));
}

/** A formula whose value is a number. */
export function parseScalar(text: string, names: Names): Scalar {
  const value = new Evaluator(text, names).run();
  if (value instanceof Scalar) return value;
  const advice = `take a component, as in .${AXES[0].repeat(value.rank)}, or its norm(...)`;
  throw new InputError("invalid-value", `'${text}' is a ${value.rank === 1 ? "vector" : "tensor"}; ${advice}`);
}
