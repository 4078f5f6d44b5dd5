import { InputError, type Path } from "../../errors.js";
import { pow } from "../../kernel/math.js";
import { requireWithin } from "../../limits.js";
import { brief } from "../../wording.js";
import type { Numbers } from "../numbers.js";
import type { SeriesInput } from "./schema.js";

/** Frequencies or wave numbers, from a list or a range. */
export function readSeries(input: SeriesInput, path: Path, numbers: Numbers): number[] {
  const read = (own: string | number, key: string | number): number => {
    const value = numbers.constant(own, [...path, key]);
    if (value >= 0) return value;
    throw new InputError("invalid-value", `${brief(value)} is negative`, [...path, key]);
  };
  if (Array.isArray(input)) return input.map(read);
  const isLogarithmic = input.spacing === "logarithmic";
  const [from, to] = (["from", "to"] as const).map((key) =>
    isLogarithmic ? numbers.positive(input[key], [...path, key]) : read(input[key], key),
  );
  const count = numbers.count(input.count, [...path, "count"], 2);
  requireWithin("seriesPoints", count, [...path, "count"]);
  const at = (share: number): number => (isLogarithmic ? from * pow(to / from, share) : from + share * (to - from));
  return Array.from({ length: count }, (_, k) => (k === count - 1 ? to : at(k / (count - 1))));
}
