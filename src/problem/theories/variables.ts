// The fields and the history of a theory in a problem.
import { InputError, type Path } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { unknownName } from "../../base/wording.js";
import { indexName, indexTuples } from "../../symbolic/tensor.js";
import type { Field, Fields } from "../../theory/fields.js";
import type { FieldInput } from "../schema/theories.js";
import { type Given, type Namespace, numberOf } from "./namespace.js";
import { asConstant } from "./values.js";

type Variable = Omit<FieldInput, "order"> & { order?: number };

const RANKS = { scalar: 0, vector: 1, tensor: 2 };
const rankOf = ({ type, rank }: Variable): number => rank ?? RANKS[type];

export function readVariables(names: Namespace, key: "fields" | "history"): (given: Given) => Fields {
  let components = 0;
  const all = Object.entries(names.input[key] ?? {}).map(([name, input]) => {
    const variable = typeof input === "string" ? { type: input } : input;
    const path = [...names.path, key, name];
    requireSuited(variable, path);
    requireWithin("theoryComponents", (components += indexTuples(rankOf(variable)).length), path);
    return [name, declaration(names, variable, [key, name])] as const;
  });
  return (given) => Object.fromEntries(all.map(([name, declare]) => [name, declare(given)]));
}

function requireSuited(variable: Variable, path: Path): void {
  const { type, derivatives = 1, without = [] } = variable;
  const odd = type !== "tensor" && (["rank", "symmetric", "traceless"] as const).find((key) => variable[key]);
  if (odd) throw new InputError("invalid-theory", "only a tensor has this", [...path, odd]);
  requireWithin("tensorRank", rankOf(variable) + derivatives, path);
  const components = indexTuples(rankOf(variable)).map(indexName);
  const stray = without.findIndex((name) => !components.includes(name));
  if (stray >= 0) throw unknownName("component", without[stray], components, [...path, "without", stray]);
}

function declaration(names: Namespace, variable: Variable, key: Path): (given: Given) => Field | undefined {
  const { when = 1, bounds = {}, penalty, ...options } = variable;
  const condition = names.expression(when, ...key, "when");
  const stiffness = penalty === undefined ? undefined : names.expression(penalty, ...key, "penalty");
  const limits = Object.entries(bounds).flatMap(([name, formula]) =>
    formula === undefined ? [] : { name, formula: names.expression(formula, ...key, "bounds", name) },
  );
  return (given) => {
    const reading = names.open("a declaration", given);
    if (reading(condition).read(undefined, asConstant) === 0) return undefined;
    const values = limits.map(({ name, formula }) => [name, numberOf(reading, formula)]);
    return {
      ...options,
      rank: rankOf(variable),
      bounds: values.length > 0 ? Object.fromEntries(values) : undefined,
      penalty:
        stiffness && ((cellSize) => numberOf(names.open("a penalty", given, { point: { cellSize } }), stiffness)),
    };
  };
}
