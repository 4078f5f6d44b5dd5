// Turns the numbers and formulas of a problem into expressions of its parameters and the position.
import { charge } from "../../base/budget.js";
import { copyWith, haveSameContent } from "../../base/content.js";
import { InputError, type Path, within } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { brief, unknownName } from "../../base/wording.js";
import type { Point } from "../../mesh/shapes.js";
import type { Selector, Where } from "../../model/spaces/selection.js";
import { FUNCTIONS } from "../../symbolic/formula-operations.js";
import { namesIn } from "../../symbolic/formula-syntax.js";
import { type Names, parseScalar } from "../../symbolic/formula.js";
import { normal, position, time } from "../../symbolic/place.js";
import { ONE, scalar, type Scalar } from "../../symbolic/scalar.js";
import { HISTORIES, type Table } from "../../symbolic/table.js";
import type { Formula } from "../../theory/schema.js";
import type { WhereInput } from "../schema/where.js";
import type { TableBuilder } from "./tables.js";

/** What a formula may depend on beside the parameters. Each kind allows what the one before it does. */
const VARIATIONS = ["constant", "position", "time", "face"] as const;
export type Variation = (typeof VARIATIONS)[number];

/** The symbols of the place, each with the first kind of formula that may use it. */
const PLACE = new Map(
  [position.entries, [time], normal.entries].flatMap((symbols, k) =>
    symbols.map((value) => [value.name!, { value, level: k + 1 }] as const),
  ),
);
const RESERVED = [...PLACE.keys(), "pi", "and", "or", "not"];

export class ParameterScope {
  private readonly given: Map<string, Formula>;
  private readonly resolved = new Map<string, Scalar>();
  private readonly tables = new Map<string, Table>();
  private readonly calls = new Map<string, (x: Scalar) => Scalar>(HISTORIES);
  private readonly resolving: string[] = [];
  private onRead?: (name: string) => void;

  constructor(
    parameters: Readonly<Record<string, Formula>>,
    overrides: Readonly<Record<string, Formula>>,
    readonly dimension: number,
    private readonly builders: ReadonlyMap<string, TableBuilder> = new Map(),
  ) {
    const stray = Object.keys(overrides).find((name) => !Object.hasOwn(parameters, name));
    if (stray !== undefined) throw unknownName("parameter", stray, Object.keys(parameters));
    this.given = new Map(Object.entries({ ...parameters, ...overrides }));
    for (const name of this.given.keys()) requireName(name, "parameter", builders.has(name) ? [name] : RESERVED);
    for (const name of builders.keys()) {
      requireName(name, "table", [...RESERVED, ...FUNCTIONS.keys(), "grad"]);
      this.calls.set(name, (x) => this.table(name).at(x));
    }
    for (const name of builders.keys()) this.table(name);
    for (const name of this.given.keys()) this.parameter(name);
  }

  /** The same parameters, which tell the name of each parameter and table that a formula uses. */
  watched(onRead: (name: string) => void): ParameterScope {
    const calls = new Map(this.calls);
    const copy = copyWith<ParameterScope>(this, { onRead, calls });
    for (const name of this.builders.keys()) calls.set(name, (x) => copy.table(name).at(x));
    return copy;
  }

  /** Whether a name stands for the same number or table in both. */
  agreesWith(other: ParameterScope, name: string): boolean {
    const meaningIn = ({ resolved, tables }: ParameterScope): unknown[] => {
      const table = tables.get(name);
      return [resolved.get(name)?.value, table?.xs, table?.ys, table?.beyond];
    };
    return haveSameContent(meaningIn(this), meaningIn(other));
  }

  /** The values of all parameters, for reports. This does not count as reading them. */
  get values(): Record<string, number> {
    return Object.fromEntries([...this.given.keys()].map((name) => [name, this.resolved.get(name)!.value!]));
  }

  has(parameter: string): boolean {
    return this.given.has(parameter);
  }

  /** The same with other values for some parameters. */
  with(overrides: Readonly<Record<string, Formula>>): ParameterScope {
    charge(2000 * (this.given.size + this.builders.size));
    for (const name of [...this.given.keys(), ...this.builders.keys()]) this.onRead?.(name);
    return new ParameterScope(Object.fromEntries(this.given), overrides, this.dimension, this.builders);
  }

  tableNamed(name: string, path: Path): Table {
    if (this.builders.has(name)) return this.table(name);
    throw unknownName("table", name, this.builders.keys(), path);
  }

  /** `variables` are further names, which hide parameters. */
  names(variation: Variation, variables: ReadonlyMap<string, Scalar> = new Map()): Names {
    const level = VARIATIONS.indexOf(variation);
    const lookup = (name: string): Scalar | undefined => {
      const place = PLACE.get(name);
      if (!place || place.level <= level || variables.has(name))
        return variables.get(name) ?? place?.value ?? this.parameter(name);
      const reason = name.startsWith("n") ? `the normal ${name} exists on faces only` : `this cannot depend on ${name}`;
      throw new InputError("invalid-value", reason);
    };
    const allowed = [...PLACE].filter(([, place]) => place.level <= level).map(([name]) => name);
    return { lookup, known: () => [...this.given.keys(), ...allowed, ...variables.keys()] };
  }

  /** `names` may add to those of the variation. */
  expression(input: Formula, path: Path, variation: Variation | Names): Scalar {
    const names = { ...(typeof variation === "string" ? this.names(variation) : variation), tables: this.calls };
    const value = typeof input === "number" ? scalar(input) : within(path, () => parseScalar(input, names));
    if (value.value === undefined || Number.isFinite(value.value)) return value;
    throw new InputError(
      "invalid-value",
      `'${input}' is ${Number.isNaN(value.value) ? "not a number" : "infinite"}`,
      path,
    );
  }

  constant(input: Formula, path: Path): number {
    return this.expression(input, path, "constant").value!;
  }

  positive(input: Formula, path: Path): number {
    const value = this.constant(input, path);
    if (value > 0) return value;
    throw new InputError("invalid-value", `${brief(value)} is not positive`, path);
  }

  /** A whole number, give or take the rounding of a formula. */
  count(input: Formula, path: Path, least = 1): number {
    const value = this.constant(input, path);
    if (Math.round(value) >= least && Math.abs(value - Math.round(value)) <= 1e-9 * Math.abs(value))
      return Math.round(value);
    throw new InputError("invalid-value", `expected a whole number from ${least} up, not ${brief(value, 12)}`, path);
  }

  /** x, y and z, from as many coordinates as the geometry has. */
  point(input: readonly Formula[], path: Path): Point {
    const x = input.map((coordinate, i) => this.constant(coordinate, [...path, i]));
    if (x.length >= this.dimension && x.slice(this.dimension).every((c) => c === 0)) return [...x, 0, 0].slice(0, 3);
    throw new InputError("invalid-value", `expected ${this.dimension} coordinates, not ${x.length}`, path);
  }

  /** Without an input, the whole body, whatever the mesh calls its sets. */
  where(input: WhereInput | undefined, path: Path): Where {
    if (input === undefined) return { selectors: [{ formula: ONE }], path };
    const selectors = (Array.isArray(input) ? input : [input]).map((selector, i): Selector => {
      const place = Array.isArray(input) ? [...path, i] : path;
      if (typeof selector === "string") return { set: selector };
      if ("point" in selector) return { point: this.point(selector.point, [...place, "point"]) };
      return { formula: this.expression(selector.formula, [...place, "formula"], "position") };
    });
    return { selectors, path };
  }

  private parameter(name: string): Scalar | undefined {
    this.onRead?.(name);
    if (this.resolved.has(name) || !this.given.has(name)) return this.resolved.get(name);
    const path = ["parameters", name];
    return this.define(name, path, this.resolved, () => this.definedBy(this.given.get(name)!, path));
  }

  private table(name: string): Table {
    this.onRead?.(name);
    return (
      this.tables.get(name) ??
      this.define(name, ["tables", name], this.tables, () =>
        this.builders.get(name)!((input, path) => this.definedBy(input, path).value!),
      )
    );
  }

  /** What a definition uses is evaluated first, so that the depths of the formulas in a chain do not add up. */
  private definedBy(input: Formula, path: Path): Scalar {
    for (const { name, isCalled } of typeof input === "string" ? within(path, () => namesIn(input)) : []) {
      if (!isCalled) this.parameter(name);
      else if (this.builders.has(name)) this.table(name);
    }
    return this.expression(input, path, "constant");
  }

  /** Evaluates a definition, which may need others first, and keeps its value. */
  private define<T>(name: string, path: Path, values: Map<string, T>, evaluate: () => T): T {
    if (this.resolving.includes(name)) {
      const circle = [...this.resolving.slice(this.resolving.indexOf(name)), name].join(" -> ");
      throw new InputError("invalid-value", `the parameters depend on each other in a circle: ${circle}`, path);
    }
    requireWithin("definitionChain", this.resolving.push(name), path);
    values.set(name, evaluate());
    this.resolving.pop();
    return values.get(name)!;
  }
}

export function requireName(
  name: string,
  kind: string,
  taken: readonly string[],
  path: Path = [`${kind}s`, name],
): void {
  const fault = taken.includes(name)
    ? `'${name}' has a meaning of its own in formulas`
    : !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && "a name holds letters, digits and _ only, and starts with no digit";
  if (fault) throw new InputError("invalid-value", `${fault}; rename the ${kind}`, path);
}
