// How a theory declares its parameters. Each reads its part of a material and checks it.
import { brief } from "../base/wording.js";
import { less, lessOrEqual } from "../symbolic/functions.js";
import { ONE, scalar, type Scalar, type ScalarLike } from "../symbolic/scalar.js";
import type { Geometry } from "./geometry.js";
import { formula, type Formula, object } from "./schema.js";
import * as z from "./zod.js";

export type Curve = (x: ScalarLike) => Scalar;

/** Reads one place of a problem. */
export interface Reader {
  /** `3d` in an axisymmetric problem too. There `isRevolved` is set, and the axes turn about y with the hoop direction. */
  readonly geometry: Geometry;
  readonly isRevolved: boolean;
  /** A number or a formula. It may depend on the position. */
  number(input: Formula): Scalar;
  /** A formula of one further variable, as a function of it. */
  curve(input: Formula, variable: string): Curve;
  /** Demands that a condition is not 0 anywhere in the material. The message is given the value of `shown` there. */
  require(holds: Scalar, shown: Scalar, message: (value: string) => string): void;
  fail(reason: string): never;
  /** Adds a warning to the result. */
  warn(message: string): void;
  /** The reader of a key or list entry below this place. */
  at(key: string | number): Reader;
}

export interface Parameter<Value = unknown, Input = unknown> {
  /** For `mindlin theories`. */
  description: string;
  /** What a problem may give. Without it, the parameter only follows from the others. */
  schema?: z.Schema<Input>;
  read(input: Input, reader: Reader): Value;
  /** The final value, from the values that were read for the whole group. */
  derive?(given: Record<string, unknown>, reader: Reader): Value;
}

export type Parameters = Record<string, Parameter>;
export type ParameterValues<P extends Parameters> = { [Name in keyof P]: ReturnType<P[Name]["read"]> };

type InputOf<P> = P extends Parameter<unknown, infer Input> ? Input : never;
type Need<Input> = [Input] extends [undefined] ? "never" : undefined extends Input ? "optional" : "required";
type Needed<P, Kind> = { [Name in keyof P as Need<InputOf<P[Name]>> extends Kind ? Name : never]: InputOf<P[Name]> };

/** One object type, which editors show by its keys. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** What a problem gives for some parameters. */
export type ParameterInputs<P extends Parameters> = Flat<Needed<P, "required"> & Partial<Needed<P, "optional">>>;

const labelled = (meaning: string | undefined, unit: string): string => (meaning ? `${meaning} (${unit})` : unit);

/** Any number. The unit, such as "stress" or "length", and the meaning are for the reader. */
export function real(unit: string, meaning?: string): Parameter<Scalar, Formula> {
  return { description: labelled(meaning, unit), schema: formula, read: (input, reader) => reader.number(input) };
}

/** A number in an interval. `ends` tells which of them belong to it. */
export function between(
  low: number,
  high: number,
  ends: "()" | "[)" | "(]" | "[]",
  unit: string,
  meaning?: string,
): Parameter<Scalar, Formula> {
  const interval = `${ends[0]}${low === -Infinity ? "-infinity" : brief(low)}, ${high === Infinity ? "infinity" : brief(high)}${ends[1]}`;
  const sign = high === Infinity && low === 0 ? (ends[0] === "(" ? "positive" : "zero or positive") : undefined;
  const [above, below] = [...ends].map((end) => ("()".includes(end) ? less : lessOrEqual));
  return {
    ...real(`${unit}, ${sign ?? `in ${interval}`}`, meaning),
    read(input, reader) {
      const value = reader.number(input);
      const holds = above(low, value).times(high === Infinity ? ONE : below(value, high));
      reader.require(holds, value, (shown) => (sign ? `${shown} is not ${sign}` : `${shown} is outside ${interval}`));
      return value;
    },
  };
}

export function positive(unit: string, meaning?: string): Parameter<Scalar, Formula> {
  return between(0, Infinity, "()", unit, meaning);
}

export function nonNegative(unit: string, meaning?: string): Parameter<Scalar, Formula> {
  return between(0, Infinity, "[)", unit, meaning);
}

/** A number, or a formula of a variable, which may call a table. */
export function curve(variable: string, unit: string, meaning: string): Parameter<Curve, Formula> {
  const description = labelled(meaning, `${unit}, a number or a formula of ${variable}`);
  return { description, schema: formula, read: (input, reader) => reader.curve(input, variable) };
}

/** One of a few words. */
export function choice<const Word extends string>(words: readonly Word[], meaning: string): Parameter<Word, Word> {
  return { description: `${meaning}: ${words.join(", ")}`, schema: z.enum(words), read: (input) => input };
}

/** A parameter that may be left out. */
export function optional<Value, Input>(
  parameter: Parameter<Value, Input>,
): Parameter<Value | undefined, Input | undefined> {
  return {
    description: parameter.description,
    schema: parameter.schema && z.optional(parameter.schema),
    read: (input, reader) => (input === undefined ? undefined : parameter.read(input, reader)),
  };
}

/** A number that has a default. */
export function withDefault(
  parameter: Parameter<Scalar, Formula>,
  value: number,
): Parameter<Scalar, Formula | undefined> {
  const { schema, read } = optional(parameter);
  const description = `${parameter.description}; ${brief(value)} unless given`;
  return { description, schema, read: (input, reader) => read(input, reader) ?? scalar(value) };
}

/** A list, of a fixed length if one is given. */
export function list<Value, Input>(entry: Parameter<Value, Input>, length?: number): Parameter<Value[], Input[]> {
  const schema = z.array(entry.schema!);
  return {
    description: entry.description,
    schema: length === undefined ? schema.min(1) : schema.length(length),
    read: (input, reader) => input.map((item, i) => entry.read(item, reader.at(i))),
  };
}

/** Parameters under one key. */
export function group<P extends Parameters>(
  parameters: P,
  meaning = "",
): Parameter<ParameterValues<P>, ParameterInputs<P>> {
  const entries = Object.entries(parameters);
  const inputs = entries.filter(([, { schema }]) => schema);
  return {
    description: [meaning, ...inputs.map(([name, { description }]) => `  ${name}: ${description}`)].join("\n"),
    schema: object(
      Object.fromEntries(inputs.map(([name, { schema, description }]) => [name, z.described(schema!, description)])),
    ) as z.Schema as z.Schema<ParameterInputs<P>>,
    read(input: Record<string, unknown>, reader) {
      const given = Object.fromEntries(
        inputs.map(([name, parameter]) => [name, parameter.read(input[name], reader.at(name))]),
      );
      const values = entries.map(([name, parameter]) => [
        name,
        parameter.derive ? parameter.derive(given, reader) : given[name],
      ]);
      return Object.fromEntries(values) as ParameterValues<P>;
    },
  };
}

/** A value that follows from the others of its group. With `input`, a problem may also give it. */
export function derived<Given, Value, Input = undefined>(
  derive: (given: Given, reader: Reader) => Value,
  input?: Parameter<unknown, Input>,
): Parameter<Value, NoInfer<Input>> {
  return {
    description: input?.description ?? "",
    schema: input?.schema,
    read: (given, reader) => input?.read(given, reader) as Value,
    derive: (given, reader) => derive(given as Given, reader),
  };
}

/** A parameter whose value is transformed after it has been read. */
export function mapped<Read, Value, Input>(
  parameter: Parameter<Read, Input>,
  change: (value: Read, reader: Reader) => Value,
): Parameter<Value, Input> {
  const { description, schema } = parameter;
  return { description, schema, read: (input, reader) => change(parameter.read(input, reader), reader) };
}

/** A parameter that can be given in several ways. The first that fits the input reads it. */
export function oneOf<Way extends Parameter>(
  meaning: string,
  ways: readonly Way[],
): Parameter<ReturnType<Way["read"]>, InputOf<Way>> {
  return {
    description: [meaning, ...ways.map(({ description }) => `  - ${description.replaceAll("\n", "\n  ")}`)].join("\n"),
    schema: z.union(ways.map(({ schema }) => schema!)) as z.Schema as z.Schema<InputOf<Way>>,
    read: (input, reader) =>
      ways.find(({ schema }) => schema!.safeParse(input).success)!.read(input, reader) as ReturnType<Way["read"]>,
  };
}

/** Numbers by name, with any names. */
export function byName(unit: string, meaning: string): Parameter<Map<string, Scalar>, Record<string, Formula>> {
  return {
    description: labelled(meaning, unit),
    schema: z.record(z.string(), formula),
    read: (input, reader) => new Map(Object.entries(input).map(([key, value]) => [key, reader.at(key).number(value)])),
  };
}
