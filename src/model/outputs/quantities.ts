// What formulas of a solution may name, and programs that evaluate them.
import { gradient, substitute } from "../../symbolic/derivative.js";
import type { Value } from "../../symbolic/formula.js";
import { position } from "../../symbolic/place.js";
import { Scalar, symbol, symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { axesOfDerivative } from "../../theory/geometry.js";
import type { DiscreteField } from "../grid/discrete-field.js";
import { type Binding, compileProgram, type Program } from "../grid/sampler.js";
import { NodalSpace } from "../spaces/nodal-space.js";
import type { Model } from "../state/model.js";
import { Recovery } from "./recovery.js";

/** The fields and quantities of one material. Entries that jump between cells are placeholders. */
export class Quantities {
  readonly values = new Map<string, Value>();
  readonly gradients = new Map<string, Value>();
  /** The expression behind each placeholder, and the reverse. */
  private readonly expressions = new Map<Scalar, Scalar>();
  private readonly placeholders = new Map<Scalar, Scalar>();
  private readonly recovered = new Map<Scalar, Binding>();
  private readonly refreshers = new Map<DiscreteField, { revision: number; refresh(): void }>();
  private ownRecovery?: Recovery;

  constructor(
    readonly model: Model,
    readonly material: number,
  ) {
    const { fields, quantities } = model.materials[material];
    for (const { name, value, declaration } of fields) {
      this.values.set(name, declaration.elementwise ? this.deferred(value) : value);
      this.gradients.set(name, this.deferred(value.grad));
    }
    for (const [name, value] of quantities) this.values.set(name, this.deferred(value));
  }

  get recovery(): Recovery {
    return (this.ownRecovery ??= new Recovery(this.model, this.material));
  }

  /** For integrals over cells: quantities as the equations saw them. */
  raw(formulas: readonly Scalar[]): Program {
    return compileProgram(substitute(formulas, this.expressions), this.model.readableIn(this.material));
  }

  /** For points and faces: quantities recovered to the nodes. After a revision of the model, `refresh` it. */
  smooth(formulas: readonly Scalar[]): Program & { refresh(): void } {
    const missing = [...symbolsOf(formulas)].filter(
      (placeholder) => this.expressions.has(placeholder) && !this.recovered.has(placeholder),
    );
    // Expressions of the history are sampled at other points, so their degrees are kept apart by a sign.
    const degrees = missing.map(
      (placeholder) =>
        this.recovery.degreeFor(this.expressions.get(placeholder)!) * (this.usesHistory(placeholder) ? -1 : 1),
    );
    for (const degree of new Set(degrees)) {
      const together = missing.filter((_, k) => degrees[k] === degree);
      const { field, refresh } = this.recovery.prepare(
        together.map((placeholder) => this.expressions.get(placeholder)!),
        Math.abs(degree),
      );
      this.refreshers.set(field, { revision: -1, refresh });
      together.forEach((placeholder, component) =>
        this.recovered.set(placeholder, { field, component, derivative: 0 }),
      );
    }
    const program = compileProgram(formulas, new Map([...this.model.visible[this.material], ...this.recovered]));
    const sources = program.inputs.flatMap((input) => ("field" in input && this.refreshers.get(input.field)) || []);
    const refresh = (): void => {
      for (const source of sources) {
        if (source.revision !== this.model.revision) source.refresh();
        source.revision = this.model.revision;
      }
    };
    refresh();
    return { ...program, refresh };
  }

  /** Whether a formula is a sum of the fields and their derivatives, with factors that do not depend on them. */
  isLinear(formula: Scalar): boolean {
    const [value] = substitute([formula], this.expressions);
    const inputs = [...this.model.visible[this.material].keys()];
    const inFactors = symbolsOf(gradient(value, inputs));
    const [atRest] = substitute([value], new Map(inputs.map((input) => [input, ZERO])));
    return atRest === ZERO && !inputs.some((input) => inFactors.has(input));
  }

  /** Whether an expression of the fields has one value where cells meet. */
  private isContinuous(expression: Scalar): boolean {
    const { visible, grid } = this.model;
    return [...symbolsOf([expression])].every((used) => {
      const binding = visible[this.material].get(used);
      if (!binding) return position.entries.includes(used);
      const { space } = binding.field;
      const order = axesOfDerivative(grid.dimension, binding.derivative).length;
      return space instanceof NodalSpace && order <= space.continuity;
    });
  }

  private usesHistory(placeholder: Scalar): boolean {
    const { bindings } = this.model.history[this.material];
    return [...symbolsOf([this.expressions.get(placeholder)!])].some((used) => bindings.has(used));
  }

  private deferred(value: Value): Value {
    const placeholder = (expression: Scalar): Scalar => {
      if (expression.value !== undefined || this.isContinuous(expression)) return expression;
      if (!this.placeholders.has(expression)) {
        this.placeholders.set(expression, symbol("quantity"));
        this.expressions.set(this.placeholders.get(expression)!, expression);
      }
      return this.placeholders.get(expression)!;
    };
    return value instanceof Scalar ? placeholder(value) : value.map(placeholder);
  }
}
