// What the names stand for while one law is evaluated. A definition is evaluated when it is first needed, and once.
import { InputError } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import type { Node } from "../../symbolic/formula-syntax.js";
import type { Step } from "../../theory/step.js";
import { type Definition, namesBehind } from "./definitions.js";
import { Effort } from "./effort.js";
import { misuse, type Value } from "./values.js";

/** Without a value, a name is declared but not given. A function is called each time that its name is read. */
export type Bindings = ReadonlyMap<string, () => Value | undefined>;

export interface Setting {
  /** The key of the theory that is evaluated, such as `energy`. */
  law: string;
  definitions: ReadonlyMap<string, Definition>;
  /** All names that some law of the theory knows. */
  declared: ReadonlySet<string>;
  step?: Step;
  /** Where the law is one of the rates alone. */
  rates?: Readonly<Record<string, Value | undefined>>;
}

export class Scope {
  private readonly values = new Map<string, Value>();
  private readonly open: string[] = [];

  constructor(
    readonly setting: Setting,
    private readonly bindings: Bindings,
    private readonly parent?: Scope,
    /** Whether it evaluates anew what outer scopes have bound, as the start of a step does. */
    private readonly isApart = false,
    readonly effort: Effort = parent?.effort ?? new Effort(),
  ) {}

  /** Whether some names stand for other values than the law's own. */
  get isVaried(): boolean {
    return this.parent !== undefined;
  }

  /** The same with other values for some names, and so for the definitions that depend on them. */
  with(bindings: Bindings): Scope {
    return new Scope(this.setting, bindings, this);
  }

  /** The same at the start of the step. */
  before(bindings: Bindings): Scope {
    return new Scope({ ...this.setting, law: "old(...)", step: undefined }, bindings, this, true);
  }

  /** `evaluate` gives the value of a definition in some scope. */
  lookUp(name: string, evaluate: (definition: Definition, scope: Scope) => Value): Value | undefined {
    const definition = this.setting.definitions.get(name);
    if (this.bindings.has(name) && (this.parent || !definition)) return this.bindings.get(name)!();
    if (this.parent && !this.isChanged(name)) return this.parent.lookUp(name, evaluate);
    if (!definition) throw this.unknown(name);
    if (definition.operands)
      throw misuse(`'${name}' is a function; call it, as in ${name}(${definition.operands.join(", ")})`);
    if (!this.values.has(name))
      this.values.set(
        name,
        this.evaluating(definition, () => evaluate(definition, this)),
      );
    return this.values.get(name);
  }

  has(name: string): boolean {
    return this.bindings.has(name) || (this.parent?.has(name) ?? false);
  }

  /** Whether a formula uses a name, itself or through definitions. */
  mentions(formula: Node, name: string): boolean {
    const behind = namesBehind([formula], (other) => this.setting.definitions.get(other));
    this.effort.spend(behind.size);
    return behind.has(name);
  }

  private isChanged(name: string): boolean {
    const { definitions } = this.setting;
    const definitionOf = (other: string): Definition | undefined =>
      !this.isApart && this.parent!.isUnknown(other) ? undefined : definitions.get(other);
    const behind = namesBehind([{ kind: "name", name, at: 0 }], definitionOf);
    this.effort.spend(behind.size);
    return [...behind].some((other) => this.bindings.has(other));
  }

  /** Whether a name is the variable of a derivative or a local solve, and so has no definition here. */
  private isUnknown(name: string): boolean {
    return this.parent !== undefined && (this.bindings.has(name) || (!this.isApart && this.parent.isUnknown(name)));
  }

  private evaluating({ name }: Definition, action: () => Value): Value {
    if (this.open.includes(name)) {
      const circle = [...this.open.slice(this.open.indexOf(name)), name].join(" -> ");
      const advice = this.setting.step ? "; old(...) is a value at the start of the step" : "";
      throw misuse(`these depend on each other in a circle: ${circle}${advice}`);
    }
    this.open.push(name);
    const value = action();
    this.open.pop();
    return value;
  }

  private unknown(name: string): InputError {
    const { law, definitions, declared, rates } = this.setting;
    if (rates && Object.hasOwn(rates, name)) return misuse(`${law} depends on the rates alone; write rate(${name})`);
    if (name === "t")
      return new InputError(
        "unknown-name",
        `'t' is not known in ${law}; keep it as history, with update: { clock: t }`,
      );
    if (declared.has(name)) return new InputError("unknown-name", `'${name}' is not known in ${law}`);
    const { reason } = unknownName("name", name, [...definitions.keys(), ...this.bindings.keys()]);
    return new InputError(
      "unknown-name",
      reason.endsWith("?") ? reason : `${reason}; a theory does not see the problem's parameters`,
    );
  }
}
