// What the formulas of a theory compute with.
import { InputError } from "../../base/errors.js";
import { Scalar, scalar } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import { curves } from "../../theory/material.js";
import type { Curve } from "../../theory/parameters.js";

/** A text in quotes, or the value of a choice, which knows the other words. */
export class Word {
  constructor(
    readonly text: string,
    readonly among?: readonly string[],
  ) {}
}

/** Members by name. In one that `isOpen`, any other name is merely not given. */
export class Group {
  constructor(
    readonly members: ReadonlyMap<string, Value | undefined>,
    readonly isOpen = false,
  ) {}
}

export type Quantity = Scalar | Tensor;
export type Value = Quantity | Word | Group | Curve | Value[];

/** An error that the evaluator gives its place. */
export const misuse = (reason: string): InputError => new InputError("invalid-theory", reason);

export const ofRank = (rank: number): string => ["a number", "a vector"][rank] ?? `a tensor of rank ${rank}`;
export const rankOf = (value: Quantity): number => (value instanceof Tensor ? value.rank : 0);
export const isQuantity = (value: unknown): value is Quantity => value instanceof Scalar || value instanceof Tensor;
export const unwrapped = (value: Quantity): Quantity =>
  value instanceof Tensor && value.rank === 0 ? value.at() : value;

export function kindOf(value: Value): string {
  if (isQuantity(value)) return ofRank(rankOf(value));
  if (value instanceof Word) return "a word";
  return value instanceof Group ? "a group" : Array.isArray(value) ? "a list" : "a function";
}

const mismatch = (wanted: string, value: Value): InputError => misuse(`expected ${wanted}, not ${kindOf(value)}`);

export function asNumber(value: Value): Scalar {
  if (value instanceof Scalar) return value;
  throw mismatch("a number", value);
}

export function asTensor(value: Value): Tensor {
  if (value instanceof Tensor) return value;
  throw mismatch("a vector or a tensor", value);
}

export function asQuantity(value: Value): Quantity {
  if (isQuantity(value)) return value;
  throw mismatch("a number or a tensor", value);
}

export function asRank(value: Value, rank: number): Quantity {
  if (isQuantity(value) && rankOf(value) === rank) return value;
  throw mismatch(ofRank(rank), value);
}

export function asList(value: Value): Value[] {
  if (Array.isArray(value)) return value;
  throw mismatch("a list", value);
}

export function asText(value: Value): string {
  if (value instanceof Word) return value.text;
  throw mismatch("a text in quotes", value);
}

export function asConstant(value: Value): number {
  const { value: constant } = asNumber(value);
  if (constant !== undefined) return constant;
  throw misuse("this must be a constant, and it depends on the fields or the place");
}

export function asCount(value: Value): number {
  const count = asConstant(value);
  if (Number.isInteger(count) && count >= 0) return count;
  throw misuse(`expected a whole number from 0 up, not ${count}`);
}

/** A parameter of a built-in theory, if it is one that formulas have a use for. Its inner workings stay hidden. */
export function inherited(value: unknown): Value | undefined {
  if (typeof value === "number") return scalar(value);
  if (typeof value === "string") return new Word(value);
  if (typeof value === "function") return curves.has(value) ? (value as Curve) : undefined;
  if (isQuantity(value) || value instanceof Word || value instanceof Group) return value;
  const entries = Array.isArray(value) ? value.map(inherited) : [undefined];
  return entries.includes(undefined) ? undefined : (entries as Value[]);
}
