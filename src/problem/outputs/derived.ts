// Outputs that are formulas of other outputs, such as a stiffness from a force and a deflection.
import { charge } from "../../base/budget.js";
import { InputError, type Path, SolveError } from "../../base/errors.js";
import { substitute } from "../../symbolic/derivative.js";
import { time } from "../../symbolic/place.js";
import { scalar, type Scalar, symbol, symbolsOf } from "../../symbolic/scalar.js";
import type { Formula } from "../../theory/schema.js";
import type { ParameterScope } from "../input/parameters.js";
import type { Output } from "../schema/outputs.js";
import type { Values } from "./values.js";

type Known = Record<string, Values>;

/** Adds the derived outputs to the others, which hold at the time t. */
export type Derive = (others: Known, t: number) => Known;

/** A formula may use any output of another kind, the analysis's `own` among them, and the formulas above it. */
export function readDerived(
  inputs: Readonly<Record<string, Output>>,
  parameters: ParameterScope,
  ofAnalysis: readonly string[] = [],
): Derive {
  const entries = Object.entries(inputs);
  const names = [...ofAnalysis, ...entries.flatMap(([name, input]) => ("formula" in input ? [] : name))];
  const symbols = new Map(names.map((name) => [name, symbol(name)]));
  const formulas = entries.flatMap(([name, input]) => {
    if (!("formula" in input)) return [];
    const compute = compile(input.formula, symbols, inputs, parameters, ["outputs", name, "formula"]);
    symbols.set(name, symbol(name));
    return [{ name, compute }];
  });
  return (others, t) => {
    const known = new Map(Object.entries(others));
    for (const { name, compute } of formulas) known.set(name, compute(known, t));
    return Object.fromEntries(known);
  };
}

function compile(
  text: Formula,
  symbols: ReadonlyMap<string, Scalar>,
  inputs: Readonly<Record<string, Output>>,
  parameters: ParameterScope,
  path: Path,
): (known: ReadonlyMap<string, Values>, t: number) => Values {
  charge(100 * symbols.size);
  const refuse = (reason: string): never => {
    throw new InputError("invalid-value", reason, path);
  };
  const formula = parameters.expression(text, path, parameters.names("constant", new Map([["t", time], ...symbols])));
  const held = symbolsOf([formula]);
  const used = [...symbols].filter(([, output]) => held.has(output));
  for (const [name] of used) {
    if (parameters.has(name)) refuse(`'${name}' is both a parameter and an output; rename one`);
    if (Object.hasOwn(inputs, name) && "line" in inputs[name]) refuse(`'${name}' is a line; put the formula there`);
  }
  const at = (values: number[], t: number): number => {
    const given = new Map([[time, scalar(t)], ...used.map(([, output], k) => [output, scalar(values[k])] as const)]);
    const { value } = substitute([formula], given)[0];
    if (Number.isFinite(value)) return value!;
    throw new SolveError(
      "not-finite",
      "the formula is not finite; look for a division by zero, or a root of a negative number",
      path,
    );
  };
  const entrywise = (values: Values[], t: number): Values => {
    const lists = values.filter((value) => Array.isArray(value));
    if (lists.length === 0) return at(values as number[], t);
    if (lists.some(({ length }) => length !== lists[0].length)) refuse("the lists in this formula differ in length");
    return lists[0].map((_, k) =>
      entrywise(
        values.map((value) => (Array.isArray(value) ? value[k] : value)),
        t,
      ),
    );
  };
  return (known, t) =>
    entrywise(
      used.map(([name]) => known.get(name) ?? refuse(`this run gives no '${name}'`)),
      t,
    );
}
