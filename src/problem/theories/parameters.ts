// The parameters of a theory in a problem, as those of `mindlin/theory` whose values formulas can use.
import { InputError, type Path } from "../../base/errors.js";
import { requireWithin } from "../../base/limits.js";
import { unknownName } from "../../base/wording.js";
import type { Parameter } from "../../theory/parameters.js";
import { requireName } from "../input/parameters.js";
import type { ParameterInput } from "../schema/theories.js";
import { Group, type Value, Word } from "./values.js";
import * as api from "../../theory/index.js";

type Declared = Exclude<ParameterInput, string>;
type Numeric = Extract<Declared, { min?: number }> & { type: "real" | "positive" | "non-negative" };
export type Readable = Parameter<Value | undefined>;

/** A theory's names become keys of objects. */
export function requireTheoryName(name: string, kind: string, taken: readonly string[], path: Path): void {
  if (name in {}) throw new InputError("invalid-value", `JavaScript reserves this name; rename the ${kind}`, path);
  requireName(name, kind, taken, path);
}

export function readParameters(given: Record<string, ParameterInput> = {}, path: Path): Record<string, Readable> {
  return Object.fromEntries(
    Object.entries(given).map(([name, input]) => {
      requireTheoryName(name, "parameter", [], [...path, name]);
      return [name, readParameter((typeof input === "string" ? { type: input } : input) as Declared, [...path, name])];
    }),
  );
}

function readParameter(declared: Declared, path: Path): Readable {
  const { list, optional } = declared;
  const lengths = list === undefined ? [] : list === true ? [undefined] : [list].flat();
  const usual = "default" in declared ? declared.default : undefined;
  if (usual !== undefined && (optional || lengths.length > 0))
    throw new InputError("invalid-theory", "a parameter with a default is neither optional nor a list", [
      ...path,
      "default",
    ]);
  const listOf = (entry: Readable, length?: number): Readable =>
    api.mapped(
      api.list(entry, length),
      (entries) => (requireWithin("listEntries", entries.length), entries as Value[]),
    );
  const parameter = lengths.reduceRight(listOf, single(declared, path));
  if (usual === undefined) return optional ? api.optional(parameter) : parameter;
  return { ...api.optional(parameter), read: (input, reader) => parameter.read(input ?? usual, reader) };
}

function single(declared: Declared, path: Path): Readable {
  const { description = "" } = declared;
  switch (declared.type) {
    case "curve":
      requireName(declared.of, "variable", ["pi", "and", "or", "not"], [...path, "of"]);
      return api.curve(declared.of, "number", description);
    case "choice": {
      const { words, default: usual } = declared;
      if (usual !== undefined && !words.includes(usual)) throw unknownName("word", usual, words, [...path, "default"]);
      return api.mapped(api.choice(words, description), (word) => new Word(word, words));
    }
    case "orientation":
      return api.orientation;
    case "by-name":
      return api.mapped(api.byName("number", description), (members) => new Group(members, true));
    case "group": {
      const members = api.group(readParameters(declared.parameters, [...path, "parameters"]), description);
      return api.mapped(members, (values) => new Group(new Map(Object.entries(values))));
    }
    case "one-of": {
      const ways = Object.entries(readParameters(declared.ways, [...path, "ways"]));
      if (ways.length === 0) throw new InputError("invalid-theory", "name at least one way", [...path, "ways"]);
      const as = (chosen: string) => (value: Value | undefined) =>
        new Group(new Map(ways.map(([name]) => [name, name === chosen ? value : undefined])));
      return api.oneOf(
        description,
        ways.map(([name, way]) => api.mapped(way, as(name))),
      );
    }
    default:
      return bounded(declared, path);
  }
}

function bounded({ type, min, max, above, below, default: usual, description }: Numeric, path: Path): Readable {
  const lows = [min, above, type === "real" ? undefined : 0].filter((bound) => bound !== undefined);
  if (lows.length > 1 || (max !== undefined && below !== undefined))
    throw new InputError(
      "invalid-theory",
      "give at most one lower bound and one upper bound; positive and non-negative are lower ones",
      path,
    );
  const [low = -Infinity] = lows;
  const high = max ?? below ?? Infinity;
  const ends = `${min !== undefined || type === "non-negative" ? "[" : "("}${max === undefined ? ")" : "]"}` as const;
  const holds = (x: number): boolean =>
    (x > low || (x === low && ends[0] === "[")) && (x < high || (x === high && ends[1] === "]"));
  if (usual !== undefined && !holds(usual))
    throw new InputError("invalid-theory", "this is outside the parameter's bounds", [...path, "default"]);
  return low === -Infinity && high === Infinity
    ? api.real("number", description)
    : api.between(low, high, ends, "number", description);
}
