import { InputError, type Path } from "../../../base/errors.js";
import { requireWithin } from "../../../base/limits.js";
import { brief } from "../../../base/wording.js";
import { pow } from "../../../kernel/math.js";
import type { ParameterScope } from "../../../problem/input/parameters.js";
import type { SeriesInput } from "../../../problem/schema/analyses.js";

/** Frequencies or wave numbers, from a list or a range. */
export function readSeries(input: SeriesInput, path: Path, parameters: ParameterScope): number[] {
  const read = (formula: string | number, key: string | number): number => {
    const value = parameters.constant(formula, [...path, key]);
    if (value >= 0) return value;
    throw new InputError("invalid-value", `${brief(value)} is negative`, [...path, key]);
  };
  if (Array.isArray(input)) return input.map(read);
  const isLogarithmic = input.spacing === "logarithmic";
  const [from, to] = (["from", "to"] as const).map((key) =>
    isLogarithmic ? parameters.positive(input[key], [...path, key]) : read(input[key], key),
  );
  const count = parameters.count(input.count, [...path, "count"], 2);
  requireWithin("seriesPoints", count, [...path, "count"]);
  const at = (share: number): number => (isLogarithmic ? from * pow(to / from, share) : from + share * (to - from));
  return Array.from({ length: count }, (_, k) => (k === count - 1 ? to : at(k / (count - 1))));
}
