// From the `outputs` of a problem to numbers. All of them are checked before the solve.
import { charge } from "../../base/budget.js";
import { InputError, SolveError } from "../../base/errors.js";
import type { Warning } from "../../base/warnings.js";
import type { Doubles } from "../../kernel/kernel.js";
import { atan2 } from "../../kernel/math.js";
import type { Energies } from "../../solvers/stepping/scheme.js";
import type { ParameterScope } from "../input/parameters.js";
import type { Output } from "../schema/outputs.js";
import { type Derive, readDerived } from "./derived.js";
import type { Measurable } from "./measurable.js";
import { type Line, type Measure, type OutputContext, OutputReader } from "./reader.js";
import { outputKindOf } from "./table.js";
import { entryOf, type Values } from "./values.js";

export type Measured = Record<string, number | number[]>;

const isMeasured = (input: Output): boolean => outputKindOf(input).measure !== undefined;

/** Of a complex value. */
const partOf = (input: Output): string => ("part" in input && input.part) || "amplitude";

function requireApt(name: string, input: Output, { type, lists, singles, traits }: OutputContext): void {
  const faults = [
    lists.includes(name) && "this analysis has an output of that name; rename yours",
    outputKindOf(input).needs === "energies" &&
      !traits.isInMotion &&
      "only a transient analysis has this balance; use { integral: energy }",
    "part" in input && !traits.isComplex && "only harmonic, bands and effective analyses have a complex 'part'",
    "entry" in input && lists.length === 0 && `a ${type} analysis has no spectrum to take an entry of`,
    isMeasured(input) && !traits.hasFields && `a ${type} analysis has no fields; its outputs are entries of its lists`,
    singles.includes(name) &&
      !("entry" in input && input.entry === name) &&
      "the fit has an output of that name; rename yours",
  ];
  const fault = faults.find(Boolean);
  if (fault) throw new InputError("invalid-value", fault, ["outputs", name]);
  if ("per" in input && input.per !== undefined && input.expected !== undefined)
    throw new InputError("invalid-value", "a list by grain has no one expected value", ["outputs", name, "expected"]);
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

  constructor(
    solution: Measurable,
    private readonly inputs: Readonly<Record<string, Output>>,
    parameters: ParameterScope,
    context: OutputContext,
  ) {
    const needs = Object.values(inputs).map((input) => outputKindOf(input).needs);
    this.needsResidual = needs.includes("forces");
    this.needsEnergies = needs.includes("energies");
    const lists = [...context.lists, ...Object.keys(inputs).filter((name) => isMeasured(inputs[name]))];
    for (const [name, input] of Object.entries(inputs)) {
      requireApt(name, input, context);
      const needsLinear = context.traits.isComplex && partOf(input) !== "real" && partOf(input) !== "imaginary";
      const read = new OutputReader(name, solution, parameters, this.warnings, needsLinear);
      const measure = outputKindOf(input).measure?.(input, read);
      if (measure) this.measures.set(name, measure);
      if (read.line) this.lines.set(name, read.line);
      if ("entry" in input) this.entries.set(name, entryOf(input.entry, lists, context.singles, read.at("entry")));
      if ("expected" in input && input.expected !== undefined)
        this.expected.set(name, parameters.constant(input.expected, read.at("expected")));
    }
    this.derive = readDerived(inputs, parameters, [...context.lists, ...context.singles]);
  }

  /** What was measured or found by the analysis, with the entries and the formulas of it. */
  complete(lists: Record<string, Values>, time: number): Record<string, Values> {
    const entries = [...this.entries].map(([name, pick]) => [name, pick(lists)]);
    return this.derive({ ...Object.fromEntries(entries), ...lists }, time);
  }

  /** `residual` is that of the solution, if any output needs it. */
  evaluate(residual?: Doubles, energies?: Energies): Measured {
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
      const part = partOf(this.inputs[name]);
      if (part === "real" || part === "imaginary") return [name, (part === "real" ? real : imaginary)[name]];
      const [a, b] = [real, imaginary].map((measured) => [measured[name]].flat());
      const values = a.map((entry, k) =>
        part === "phase" ? (180 / Math.PI) * atan2(b[k], entry) : Math.sqrt(entry * entry + b[k] * b[k]),
      );
      return [name, Array.isArray(real[name]) ? values : values[0]];
    });
    return Object.fromEntries(entries);
  }
}
