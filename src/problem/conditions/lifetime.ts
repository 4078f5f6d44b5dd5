// When a condition applies.
import { InputError, type Path } from "../../base/errors.js";
import type { ParameterScope } from "../input/parameters.js";
import type { Condition } from "../schema/conditions.js";

/** In the steps that end after `from`, and no later than `until`. */
export function windowOf(input: Condition, path: Path, parameters: ParameterScope): { from: number; until: number } {
  const read = (key: "from" | "until", otherwise: number): number => {
    const given = (input as { from?: string | number; until?: string | number })[key];
    return given === undefined ? otherwise : parameters.constant(given, [...path, key]);
  };
  const from = read("from", 0);
  const until = read("until", Infinity);
  if (from >= 0 && until > from) return { from, until };
  throw new InputError("invalid-value", "a condition needs 0 <= from < until", path);
}

export const isImpulse = (input: Condition): boolean => "impulse" in input && input.impulse === true;

export const isTimed = (input: Condition): boolean =>
  ("from" in input && input.from !== undefined) || ("until" in input && input.until !== undefined);
