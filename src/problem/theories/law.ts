// From the formulas of a volume or a surface to the functions of a law.
import { InputError, type Path } from "../../base/errors.js";
import { unknownName } from "../../base/wording.js";
import { position } from "../../symbolic/place.js";
import { scalar, type Scalar } from "../../symbolic/scalar.js";
import { identity, indexName, indexTuples, permutation } from "../../symbolic/tensor.js";
import type { MaterialPoint } from "../../theory/define.js";
import type { Field, Fields } from "../../theory/fields.js";
import { derived, type Parameters, type Reader } from "../../theory/parameters.js";
import type { Formula } from "../../theory/schema.js";
import type { Step } from "../../theory/step.js";
import type { Law } from "../../theory/trace.js";
import type { FieldInput, LawInput } from "../schema/theories.js";
import { type Definition, Expression, readDefinitions } from "./definitions.js";
import { Evaluator } from "./evaluate.js";
import { readParameters, requireTheoryName } from "./parameters.js";
import { Scope, type Setting } from "./scope.js";
import { asConstant, asNumber, asRank, inherited, rankOf, type Value } from "./values.js";

export type Given = Record<string, unknown>;
type Variable = Omit<FieldInput, "order"> & { order?: number };

const EVERYWHERE = { pi: scalar(Math.PI), identity, permutation, position, ...axes("", position.entries) };
const RESERVED = [
  ...Object.keys(EVERYWHERE),
  "cellSize",
  "normal",
  "nx",
  "ny",
  "nz",
  "t",
  "dt",
  "energy",
  "and",
  "or",
  "not",
];
const RANKS = { scalar: 0, vector: 1, tensor: 2 };

function axes(prefix: string, [x, y, z]: readonly Scalar[]): Record<string, Scalar> {
  return { [`${prefix}x`]: x, [`${prefix}y`]: y, [`${prefix}z`]: z };
}

/** What a law is evaluated with, beside the parameters. */
export interface Circumstances extends Pick<Setting, "step" | "rates"> {
  state?: object;
  point?: Partial<MaterialPoint>;
  definitions?: readonly Definition[];
}

export class LawReader {
  readonly parameters: Parameters;
  /** What each name is, for messages. */
  private readonly kinds: Map<string, string>;
  private readonly definitions: Map<string, Definition>;
  /** The fields and history, some of which the parameters may leave out. */
  private readonly variables: string[];

  /** `outer` reads the volume of which this is the surface. `shown` are the parameters that the text does not declare. */
  constructor(
    private readonly input: LawInput & { fields?: Record<string, FieldInput> },
    private readonly path: Path,
    private readonly shown: Parameters,
    private readonly outer?: LawReader,
  ) {
    const lets = readDefinitions(input.let, [...path, "let"], true);
    this.parameters = readParameters(input.parameters, [...path, "parameters"]);
    this.kinds = new Map(outer?.kinds);
    for (const [key, kind] of [
      ["parameters", "parameter"],
      ["fields", "field"],
      ["history", "history variable"],
    ] as const)
      for (const name of Object.keys(input[key] ?? {})) this.declare(name, kind, [...path, key, name]);
    for (const { name, path } of lets) this.declare(name, "definition", path);
    const energy = input.energy === undefined ? [] : readDefinitions({ energy: input.energy }, path);
    const inherited = [...(outer?.definitions.values() ?? [])].filter(({ name }) => name !== "energy");
    this.definitions = new Map([...inherited, ...lets, ...energy].map((definition) => [definition.name, definition]));
    this.variables = [...Object.keys(outer?.input.fields ?? {}), ...Object.keys({ ...input.fields, ...input.history })];
  }

  /** Evaluates formulas of the law `key`. */
  open(
    key: string,
    given: Given,
    { state, point = {}, step, rates, definitions = [] }: Circumstances = {},
  ): (formula: Expression) => Evaluator {
    const bindings = new Map<string, () => Value | undefined>();
    const bind = (values: object, convert = (value: unknown) => value as Value | undefined): void => {
      for (const name of Object.keys(values)) bindings.set(name, () => convert((values as Given)[name]));
    };
    bind(given, inherited);
    for (const name of Object.keys(given)) if (this.isHidden(name)) bindings.delete(name);
    if (state) for (const name of this.variables) bindings.set(name, () => undefined);
    bind(state ?? {});
    const hiding = Object.keys(state ?? {}).flatMap((name) => this.definitions.get(name) ?? [])[0];
    if (hiding)
      throw new InputError("invalid-theory", "the base has a field or history of this name; rename yours", hiding.path);
    bind({
      ...EVERYWHERE,
      ...(point.cellSize && { cellSize: point.cellSize }),
      ...(step && { t: step.time, dt: step.dt }),
    });
    if (this.outer && point.normal) bind({ normal: point.normal, ...axes("n", point.normal.entries) });
    const all = new Map([
      ...this.definitions,
      ...definitions.map((definition) => [definition.name, definition] as const),
    ]);
    const declared = new Set([...this.kinds.keys(), ...RESERVED]);
    const scope = new Scope({ law: key, definitions: all, declared, step, rates: rates as Setting["rates"] }, bindings);
    return (formula) => new Evaluator(formula, scope);
  }

  expression(formula: Formula, ...key: Path): Expression {
    return new Expression(formula, [...this.path, ...key]);
  }

  /** The parameters, with a hidden one that checks what the law `requires` of them. A surface's sees only its own. */
  withRequirements(parameters: Parameters, complete: (given: Given) => Given = (given) => given): Parameters {
    const conditions = Object.entries(this.input.requires ?? {}).map(
      ([message, formula]) => [message, this.expression(formula, "requires", message)] as const,
    );
    const check = (given: Given, reader: Reader): void => {
      const values = { ...given };
      for (const [name, { derive }] of Object.entries({ ...(!this.outer && this.shown), ...parameters }))
        if (derive) values[name] = derive(given, { ...reader, warn: () => undefined });
      const evaluator = this.open("requires", complete(values));
      for (const [message, formula] of conditions) {
        const holds = evaluator(formula).read(undefined, asNumber);
        reader.require(holds, holds, () => message);
      }
    };
    return conditions.length === 0
      ? parameters
      : { ...parameters, [`requires of ${this.path.join(".")}`]: derived(check) };
  }

  /** The declarations under `fields` or `history`. */
  variablesOf(key: "fields" | "history"): (given: Given) => Fields {
    const all = Object.entries(this.input[key] ?? {}).map(([name, input]) => {
      const variable = typeof input === "string" ? { type: input } : input;
      return [name, this.variable(variable, key, name)] as const;
    });
    return (given) => Object.fromEntries(all.map(([name, declare]) => [name, declare(given)]));
  }

  law(): Law {
    const atPoint = (key: "energy" | "constraint"): Law["energy"] =>
      this.term(key, (state, point) => ({ state, point }));
    const inStep = (key: "dissipation" | "dissipated"): Law["dissipation"] =>
      this.term(key, (state, step: Step) => ({ state, point: step, step }));
    const ofRates = (key: "kinetic" | "damping"): Law["damping"] =>
      this.term(key, (rates, point) => ({ rates: rates as Setting["rates"], point }));
    return {
      history: this.variablesOf("history"),
      update: this.update(),
      energy: atPoint("energy"),
      constraint: atPoint("constraint"),
      dissipation: inStep("dissipation"),
      dissipated: inStep("dissipated"),
      kinetic: ofRates("kinetic"),
      damping: ofRates("damping"),
    };
  }

  private term<Last extends MaterialPoint>(
    key: "energy" | "constraint" | "dissipation" | "dissipated" | "kinetic" | "damping",
    circumstances: (state: object, last: Last) => Circumstances,
  ): ((state: object, given: Given, last: Last) => Scalar) | undefined {
    if (this.input[key] === undefined) return undefined;
    const formula = this.expression(this.input[key], key);
    return (state, given, last) => this.open(key, given, circumstances(state, last))(formula).read(undefined, asNumber);
  }

  /** Within `update`, the name of a history variable is its new value. */
  private update(): Law["update"] {
    const { history = {}, update } = this.input;
    const definitions = readDefinitions(update, [...this.path, "update"]);
    const stray = definitions.find(({ name }) => !Object.hasOwn(history, name));
    if (stray) throw unknownName("history variable", stray.name, Object.keys(history), stray.path);
    const lacking = Object.keys(history).find((name) => !definitions.some((definition) => definition.name === name));
    if (lacking !== undefined)
      throw new InputError("invalid-theory", `give its new value under update, as in ${lacking}: old(${lacking})`, [
        ...this.path,
        "history",
        lacking,
      ]);
    if (definitions.length === 0) return undefined;
    return (state, given, step) => {
      const present = definitions.filter(({ name }) => Object.hasOwn(step.old, name));
      const evaluator = this.open("update", given, { state, point: step, step, definitions: present });
      const valueOf = ({ name, formula }: Definition): Value =>
        evaluator(formula).read({ kind: "name", name, at: 0 }, (value) => asRank(value, rankOf(step.old[name]!)));
      return Object.fromEntries(present.map((definition) => [definition.name, valueOf(definition)])) as never;
    };
  }

  private variable(
    { type, rank, when, bounds = {}, penalty, ...options }: Variable,
    ...key: Path
  ): (given: Given) => Field | undefined {
    const odd =
      type === "tensor"
        ? undefined
        : ((["symmetric", "traceless"] as const).find((name) => options[name]) ?? (rank && "rank"));
    if (odd) throw new InputError("invalid-theory", "only a tensor has this", [...this.path, ...key, odd]);
    const components = indexTuples(rank ?? RANKS[type]).map(indexName);
    const stray = options.without?.findIndex((name) => !components.includes(name)) ?? -1;
    if (stray >= 0)
      throw unknownName("component", options.without![stray], components, [...this.path, ...key, "without", stray]);
    const parsed = (formula: Formula | undefined, ...within: Path): Expression | undefined =>
      formula === undefined ? undefined : this.expression(formula, ...key, ...within);
    const condition = parsed(when, "when");
    const stiffness = parsed(penalty, "penalty");
    const limits = Object.entries(bounds).flatMap(([name, formula]) =>
      formula === undefined ? [] : [[name, parsed(formula, "bounds", name)!] as const],
    );
    return (given) => {
      const evaluator = this.open("a declaration", given);
      if (condition && evaluator(condition).read(undefined, asConstant) === 0) return undefined;
      return {
        ...options,
        rank: rank ?? RANKS[type],
        ...(limits.length > 0 && {
          bounds: Object.fromEntries(limits.map(([name, limit]) => [name, evaluator(limit).read(undefined, asNumber)])),
        }),
        penalty:
          stiffness &&
          ((cellSize) => this.open("a penalty", given, { point: { cellSize } })(stiffness).read(undefined, asNumber)),
      };
    };
  }

  private declare(name: string, kind: string, path: Path): void {
    requireTheoryName(name, kind, RESERVED, path);
    const other = this.kinds.get(name) ?? (this.shown[name]?.schema && kind !== "parameter" ? "parameter" : undefined);
    if (other) throw new InputError("invalid-theory", `'${name}' is a ${other} already; rename the ${kind}`, path);
    this.kinds.set(name, kind);
  }

  /** What a built-in theory derives for its own use. */
  private isHidden(name: string): boolean {
    return name.startsWith("requires of ") || (Object.hasOwn(this.shown, name) && !this.shown[name].schema);
  }
}
