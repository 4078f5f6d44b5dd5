// From the `outputs` of a problem to numbers. All of them are checked before the solve.
import { charge } from "../../base/budget.js";
import { formatPath, InputError, type Path, SolveError } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import type { Warning } from "../../base/warnings.js";
import { brief, formatPoint } from "../../base/wording.js";
import type { Doubles } from "../../kernel/kernel.js";
import { atan2 } from "../../kernel/math.js";
import { difference, lengthOf, type Point } from "../../mesh/shapes.js";
import { deformedArea } from "../../model/conditions/follower.js";
import {
  type Formula,
  integral,
  integralsByGrain,
  probe,
  range,
  reaction,
  summedDisplacement,
} from "../../model/outputs/measures.js";
import { Quantities } from "../../model/outputs/quantities.js";
import { grainSets } from "../../model/spaces/grains.js";
import type { Where } from "../../model/spaces/selection.js";
import type { Model } from "../../model/state/model.js";
import { type AnalysisType, isComplex, OWN_OUTPUTS } from "../../run/analyses/requirements.js";
import type { Energies } from "../../solvers/stepping/scheme.js";
import type { Value } from "../../symbolic/formula.js";
import { sum } from "../../symbolic/functions.js";
import { type Scalar, symbol } from "../../symbolic/scalar.js";
import { offsetOf, Tensor } from "../../symbolic/tensor.js";
import type { ParameterScope, Variation } from "../input/parameters.js";
import type { Output } from "../schema/problem.js";
import { type Derive, readDerived } from "./derived.js";
import { formulaIn, withValues } from "./formulas.js";
import { entryOf, type Values } from "./values.js";
import { roughOutputWarnings } from "./warnings.js";

/** Where the values of a `line` output were taken. */
export interface Line {
  /** From its start. */
  distances: number[];
  /** x, y and z of each point. */
  points: number[][];
}

const LINE_POINTS = 101;
/** Values on the two sides of an interface count as different beyond this share of the output's size. */
const INTERFACE_JUMP = 0.01;

type Measure = (residual: Doubles, energies?: Energies) => number | number[];
export type Measured = Record<string, number | number[]>;

function requireApt(input: Output, type: AnalysisType, path: Path): void {
  const faults = [
    OWN_OUTPUTS[type].includes(path[1] as string) && "this analysis has an output of that name; rename yours",
    "energy" in input && type !== "transient" && "only a transient analysis has this balance; use { integral: energy }",
    "part" in input && !isComplex(type) && "only harmonic, bands and effective analyses have a complex 'part'",
    "entry" in input && OWN_OUTPUTS[type].length === 0 && `a ${type} analysis has no spectrum to take an entry of`,
    !("entry" in input || "formula" in input) &&
      (type === "dispersion" || type === "wave-numbers") &&
      `a ${type} analysis has no fields; its outputs are entries of its lists`,
  ];
  const fault = faults.find(Boolean);
  if (fault) throw new InputError("invalid-value", fault, path);
}

export function lineOf(name: string, input: Extract<Output, { line: unknown }>, numbers: ParameterScope): Line {
  const [from, to] = (["from", "to"] as const).map((key) => numbers.point(input[key], ["outputs", name, key]));
  const count = numbers.count(input.points ?? LINE_POINTS, ["outputs", name, "points"], 2);
  requireWithin("linePoints", count, ["outputs", name, "points"]);
  const shares = Array.from({ length: count }, (_, k) => k / (count - 1));
  const points = shares.map((s) => from.map((c, i) => (c === to[i] ? c : (1 - s) * c + s * to[i])));
  return { points, distances: shares.map((s) => s * lengthOf(difference(to, from))) };
}

/** `sides` has, for each point, its value in each material there. */
export function interfaceWarnings(sides: number[][], points: Point[], dimension: number, path: Path): Warning[] {
  const size = sides.flat().reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const k = sides.findIndex(([first, ...others]) =>
    others.some((value) => Math.abs(value - first) > INTERFACE_JUMP * size),
  );
  if (k < 0) return [];
  const values = [...new Set(sides[k].map((value) => brief(value)))].join(" and ");
  const fact = `${formatPoint(points[k], dimension)} lies on an interface whose sides give ${values}`;
  const message = `${formatPath(path)}: ${fact}; the first is reported, and 'where' chooses a side`;
  return [{ code: "interface-probe", message }];
}

export class Outputs {
  readonly lines = new Map<string, Line>();
  readonly expected = new Map<string, number>();
  readonly warnings: Warning[] = [];
  readonly needsResidual: boolean;
  readonly needsEnergies: boolean;
  /** Outputs that are picked from the lists of a spectrum. */
  private readonly entries = new Map<string, ReturnType<typeof entryOf>>();
  private readonly derive: Derive;
  private readonly measures = new Map<string, Measure>();
  private readonly materialQuantities: Quantities[];
  private readonly isComplex: boolean;

  constructor(
    private readonly model: Model,
    private readonly inputs: Readonly<Record<string, Output>>,
    private readonly numbers: ParameterScope,
    type: AnalysisType,
    /** The single numbers that the analysis adds to the outputs. */
    singles: readonly string[] = [],
  ) {
    this.materialQuantities = model.materials.map((_, material) => new Quantities(model, material));
    this.isComplex = isComplex(type);
    this.needsResidual = Object.values(inputs).some((input) => "reaction" in input);
    this.needsEnergies = Object.values(inputs).some((input) => "energy" in input);
    for (const [name, input] of Object.entries(inputs)) {
      requireApt(input, type, ["outputs", name]);
      if (singles.includes(name) && !("entry" in input && input.entry === name))
        throw new InputError("invalid-value", "the fit has an output of that name; rename yours", ["outputs", name]);
      const lists = [
        ...OWN_OUTPUTS[type],
        ...Object.keys(inputs).filter((own) => !("entry" in inputs[own] || "formula" in inputs[own])),
      ];
      if ("per" in input && input.per !== undefined && input.expected !== undefined)
        throw new InputError("invalid-value", "a list by grain has no one expected value", [
          "outputs",
          name,
          "expected",
        ]);
      if ("entry" in input) this.entries.set(name, entryOf(input.entry, lists, singles, ["outputs", name, "entry"]));
      else if (!("formula" in input)) this.measures.set(name, this.prepare(name, input));
      if ("expected" in input && input.expected !== undefined)
        this.expected.set(name, numbers.constant(input.expected, ["outputs", name, "expected"]));
    }
    this.derive = readDerived(inputs, numbers, [...OWN_OUTPUTS[type], ...singles]);
  }

  /** What was measured or found by the analysis, with the entries and the formulas of it. */
  complete(lists: Record<string, Values>, time: number): Record<string, Values> {
    const entries = [...this.entries].map(([name, pick]) => [name, pick(lists)]);
    return this.derive({ ...Object.fromEntries(entries), ...lists }, time);
  }

  /** `residual` is that of the solution, if any output needs it. */
  evaluate(residual: Doubles, energies?: Energies): Measured {
    const entries = [...this.measures].map(([name, measure]) => {
      const value = measure(residual, energies);
      // A run keeps every value, and a server writes them all out.
      charge(2000, 50 * [value].flat().length);
      if ([value].flat().every(Number.isFinite)) return [name, value];
      throw new SolveError(
        "not-finite",
        "the formula is not finite there; look for a division by zero, or a root of a negative number",
        ["outputs", name],
      );
    });
    return Object.fromEntries(entries);
  }

  /** `show(a, b)` puts a times the real part plus b times the imaginary part of a solution into the model. */
  evaluateComplex(show: (a: number, b: number) => Doubles): Measured {
    if (this.measures.size === 0) return {};
    const real = this.evaluate(show(1, 0));
    const imaginary = this.evaluate(show(0, 1));
    const entries = [...this.measures.keys()].map((name) => {
      const input = this.inputs[name];
      const part = ("part" in input && input.part) || "amplitude";
      if (part === "real" || part === "imaginary") return [name, (part === "real" ? real : imaginary)[name]];
      const [a, b] = [real, imaginary].map((own) => [own[name]].flat());
      const values = a.map((own, k) =>
        part === "phase" ? (180 / Math.PI) * atan2(b[k], own) : Math.sqrt(own * own + b[k] * b[k]),
      );
      return [name, Array.isArray(real[name]) ? values : values[0]];
    });
    return Object.fromEntries(entries);
  }

  private prepare(name: string, input: Exclude<Output, { entry: string } | { formula: unknown }>): Measure {
    if ("energy" in input) return (_, energies) => energies![input.energy];
    const { numbers, materialQuantities } = this;
    const at = (key: string): Path => ["outputs", name, key];
    const where = numbers.where(input.where, at("where"));
    this.warnings.push(...roughOutputWarnings(this.model, input, name));
    const inDomain = (text: string | number, key: string) => (onFaces: boolean) =>
      this.formula(text, at(key), onFaces ? "face" : "time");
    if ("reaction" in input) {
      const force = this.reaction(input.reaction, where, at("reaction"));
      const area = input.perArea ? deformedArea(this.model, where) : () => 1;
      return (residual) => force(residual) / area();
    }
    if ("per" in input && input.per !== undefined) {
      const formula = "mean" in input ? inDomain(input.mean, "mean") : inDomain(input.integral, "integral");
      return this.perGrain(formula(false), where, input.per, "mean" in input, at("per"));
    }
    if ("integral" in input || "mean" in input) {
      const measure = integral(
        materialQuantities,
        "mean" in input ? inDomain(input.mean, "mean") : inDomain(input.integral, "integral"),
        where,
      );
      return () => measure().reduce((total, size) => ("mean" in input ? total / size : total));
    }
    if ("min" in input || "max" in input) {
      const measure = range(
        materialQuantities,
        "min" in input ? inDomain(input.min, "min") : inDomain(input.max, "max"),
        where,
      );
      return () => measure()["min" in input ? 0 : 1];
    }
    const within = input.where === undefined ? undefined : where;
    if ("line" in input)
      return this.probes(this.formula(input.line, at("line"), "time"), this.line(name, input), within, [
        "outputs",
        name,
      ]);
    const isList = Array.isArray(input.at[0]);
    const points = ((isList ? input.at : [input.at]) as (string | number)[][]).map((own, i) =>
      numbers.point(own, isList ? [...at("at"), i] : at("at")),
    );
    const measure = this.probes(this.formula(input.probe, at("probe"), "time"), points, within, at("at"));
    return isList ? measure : () => measure()[0];
  }

  private perGrain(formula: Formula, where: Where, sets: string | string[], isMean: boolean, path: Path): Measure {
    const { scope, grid } = this.model;
    const measures = integralsByGrain(this.materialQuantities, formula, where, grainSets(scope, grid.mesh, sets, path));
    return () => {
      const pairs = measures.map((measure) => measure());
      const empty = pairs.flatMap(([, size], k) => (size === 0 ? [k + 1] : []));
      const fact = `grains without cells here are listed as 0: ${empty.length} of them, from number ${empty[0]}`;
      if (isMean && empty.length > 0)
        this.warnings.push({ code: "empty-grains", message: `${formatPath(path)}: ${fact}` });
      return pairs.map(([total, size]) => (isMean && size > 0 ? total / size : total));
    };
  }

  private line(name: string, input: Extract<Output, { line: unknown }>): Point[] {
    return this.lines.set(name, lineOf(name, input, this.numbers)).get(name)!.points;
  }

  /** On an interface, the material that is listed first gives the value. */
  private probes(formula: Formula, points: Point[], where: Where | undefined, path: Path): () => number[] {
    const measure = probe(this.materialQuantities, formula, points, where, path);
    return () => {
      const sides = measure();
      this.warnings.push(...interfaceWarnings(sides, points, this.numbers.dimension, path));
      return sides.map(([first]) => first);
    };
  }

  private formula(text: string | number, path: Path, variation: Variation): Formula {
    const input = this.inputs[path[1]];
    const needsLinear = this.isComplex && !("part" in input && (input.part === "real" || input.part === "imaginary"));
    return (quantities) => {
      const value = formulaIn(quantities, this.materialQuantities, this.numbers, text, path, variation);
      if (!needsLinear || (quantities.isLinear(value) && !("min" in input || "max" in input))) return value;
      const reason =
        "this is not linear in the fields, so it has no amplitude or phase; set 'part' to real or imaginary";
      throw new InputError("invalid-value", reason, path);
    };
  }

  private reaction(text: string, where: Where, path: Path): (residual: Doubles) => number {
    const fields = [...this.model.unknowns.nodal.values()];
    const symbols = new Map(fields.map((field) => [field, field.components.map(() => symbol("reaction"))]));
    const values = fields.map((field) => {
      const entry = (...indices: number[]): Scalar =>
        sum(...field.components.map(({ pattern }, c) => symbols.get(field)![c].times(pattern[offsetOf(indices)])));
      return [field.name, field.declaration.rank === 0 ? entry() : Tensor.from(field.declaration.rank, entry)] as const;
    });
    const names = new Map<string, Value>([...values, ...summedDisplacement(this.model, symbols)]);
    const formula = this.numbers.expression(text, path, withValues(names, this.numbers.names("time")));
    return reaction(this.model, formula, symbols, where, path);
  }
}
