// The names that the formulas of a volume or a surface may use.
import { InputError, type Path } from "../../base/errors.js";
import { position } from "../../symbolic/place.js";
import { type Scalar, scalar } from "../../symbolic/scalar.js";
import { identity, permutation } from "../../symbolic/tensor.js";
import type { MaterialPoint } from "../../theory/define.js";
import type { Parameters } from "../../theory/parameters.js";
import type { Formula } from "../../theory/schema.js";
import type { LawInput, TheoryInput } from "../schema/theories.js";
import { type Definition, Expression, readDefinitions } from "./definitions.js";
import { Evaluator } from "./evaluate.js";
import { requireTheoryName } from "./parameters.js";
import { Scope, type Setting } from "./scope.js";
import { asNumber, inherited, type Value } from "./values.js";

/** The values of the parameters. */
export type Given = Record<string, unknown>;

const axes = (prefix: string, [x, y, z]: readonly Scalar[]): Record<string, Scalar> => ({
  [`${prefix}x`]: x,
  [`${prefix}y`]: y,
  [`${prefix}z`]: z,
});

const EVERYWHERE = { pi: scalar(Math.PI), identity, permutation, position, ...axes("", position.entries) };
const RESERVED = [...Object.keys(EVERYWHERE), ..."cellSize normal nx ny nz t dt energy and or not".split(" ")];
const KINDS = { parameters: "parameter", fields: "field", history: "history variable" } as const;

/** What a law is evaluated with, beside the parameters. */
export interface Circumstances extends Pick<Setting, "step" | "rates"> {
  state?: object;
  point?: Partial<MaterialPoint>;
  /** Beside those under `let`. */
  definitions?: readonly Definition[];
}

/** Evaluates formulas in one scope. */
export type Reading = (formula: Expression) => Evaluator;

export const numberOf = (reading: Reading, formula: Expression): Scalar => reading(formula).read(undefined, asNumber);

export class Namespace {
  /** What each name is, for messages. */
  private readonly kinds: Map<string, string>;
  private readonly definitions: Map<string, Definition>;
  /** The fields and history, some of which the parameters may leave out. */
  private readonly variables: string[];

  /** `others` are the parameters that the text does not declare. A surface has the names of its `volume` too. */
  constructor(
    readonly input: LawInput & Pick<TheoryInput, "fields">,
    readonly path: Path,
    private readonly others: Parameters,
    private readonly volume?: Namespace,
  ) {
    const lets = readDefinitions(input.let, [...path, "let"], true);
    this.kinds = new Map(volume?.kinds);
    for (const key of ["parameters", "fields", "history"] as const)
      for (const name of Object.keys(input[key] ?? {})) this.declare(name, KINDS[key], [...path, key, name]);
    for (const definition of lets) this.declare(definition.name, "definition", definition.path);
    const energy = input.energy === undefined ? [] : readDefinitions({ energy: input.energy }, path);
    const ofVolume = [...(volume?.definitions.values() ?? [])].filter(({ name }) => name !== "energy");
    this.definitions = byName([...ofVolume, ...lets, ...energy]);
    this.variables = Object.keys({ ...volume?.input.fields, ...input.fields, ...input.history });
  }

  expression(formula: Formula, ...key: Path): Expression {
    return new Expression(formula, [...this.path, ...key]);
  }

  /** `law` is what messages call the formulas that are read. */
  open(law: string, given: Given, circumstances: Circumstances = {}): Reading {
    const { state = {}, step, rates, definitions = [] } = circumstances;
    const hiding = Object.keys(state).find((name) => this.definitions.has(name));
    if (hiding) {
      const { path } = this.definitions.get(hiding)!;
      throw new InputError("invalid-theory", "the base has a field or history of this name; rename yours", path);
    }
    const all = byName([...this.definitions.values(), ...definitions]);
    const declared = new Set([...this.kinds.keys(), ...RESERVED]);
    const scope = new Scope({ law, definitions: all, declared, step, rates }, this.bindings(given, circumstances));
    return (formula) => new Evaluator(formula, scope);
  }

  private bindings(given: Given, { state, point = {}, step }: Circumstances): Map<string, () => Value | undefined> {
    const bindings = new Map<string, () => Value | undefined>();
    const bind = (values: object = {}): void => {
      for (const name of Object.keys(values)) bindings.set(name, () => (values as Record<string, Value>)[name]);
    };
    for (const name of Object.keys(given)) if (!this.isHidden(name)) bindings.set(name, () => inherited(given[name]));
    if (state) for (const name of this.variables) bindings.set(name, () => undefined);
    bind(state);
    bind(EVERYWHERE);
    bind(point.cellSize && { cellSize: point.cellSize });
    bind(step && { t: step.time, dt: step.dt });
    bind(this.volume && point.normal && { normal: point.normal, ...axes("n", point.normal.entries) });
    return bindings;
  }

  private declare(name: string, kind: string, path: Path): void {
    requireTheoryName(name, kind, RESERVED, path);
    const other = this.kinds.get(name) ?? (this.others[name]?.schema && kind !== "parameter" && "parameter");
    if (other) throw new InputError("invalid-theory", `'${name}' is a ${other} already; rename the ${kind}`, path);
    this.kinds.set(name, kind);
  }

  /** What a theory derives for its own use. */
  private isHidden(name: string): boolean {
    const isInner = Object.hasOwn(this.others, name) && !this.others[name].schema;
    return name.includes(" ") || (isInner && this.kinds.get(name) !== "parameter");
  }
}

const byName = (definitions: readonly Definition[]): Map<string, Definition> =>
  new Map(definitions.map((definition) => [definition.name, definition]));
