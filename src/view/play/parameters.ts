// Which values a parameter's slider offers, and how a value gets into the text of the problem.
import { MindlinError, parseProblem, type Problem } from "../../index.js";
import { roundDown } from "../numbers.js";
import type { Change } from "./editor.js";

export interface Span {
  low: number;
  high: number;
  kind: "linear" | "log" | "whole";
}

/** The keys of a problem under which numbers are whole. */
const COUNTS = ["cells", "steps", "points", "orders", "count", "seed"];

/** Those that are given as numbers. The others are formulas, which follow. */
export const freeParameters = ({ parameters = {} }: Problem): [string, number][] =>
  Object.entries(parameters).filter((entry): entry is [string, number] => typeof entry[1] === "number");

/** Whether a formula under one of the keys names the parameter. */
function isUsedAs(keys: readonly string[], name: string, data: unknown, isUnder = false): boolean {
  if (typeof data === "string") return isUnder && data.split(/[^\p{L}\p{N}_]+/u).includes(name);
  if (typeof data !== "object" || data === null) return false;
  return Object.entries(data).some(([key, child]) => isUsedAs(keys, name, child, isUnder || keys.includes(key)));
}

/** A problem states no bounds, so they follow from the value, from what it is used as, and from the span before. */
export function spanOf(problem: Problem, name: string, value: number, before?: Span): Span {
  // Zero tells no size, and is no reason to offer negative values.
  if (value === 0 && before) return { ...before, low: 0, kind: before.kind === "whole" ? "whole" : "linear" };
  if (Number.isInteger(value) && value > 0 && isUsedAs(COUNTS, name, problem))
    return { low: Math.ceil(value / 4), high: 4 * value, kind: "whole" };
  if (value >= 0 && value <= 0.49 && isUsedAs(["nu"], name, problem.materials))
    return { low: 0, high: 0.49, kind: "linear" };
  if (value > 0) return { low: value / 10, high: 10 * value, kind: "log" };
  if (value === 0 && isUsedAs(["materials", "mesh"], name, problem)) return { low: 0, high: 1, kind: "linear" };
  const reach = value === 0 ? 1 : roundDown(-5 * value);
  return { low: -reach, high: reach, kind: "linear" };
}

/** The round value at a share of the slider's way. */
export function valueAt({ low, high, kind }: Span, share: number): number {
  if (kind === "log") return Number((low * (high / low) ** share).toPrecision(3));
  const step = kind === "whole" ? 1 : roundDown((high - low) / 100);
  return Number((step * Math.round((low + share * (high - low)) / step)).toPrecision(12));
}

export const shareOf = ({ low, high, kind }: Span, value: number): number =>
  kind === "log" ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);

/** The edit that sets a parameter and leaves the rest as it was typed. A place is right if the problem then says so. */
export function settingOf(text: string, name: string, value: number): Change | undefined {
  const insert = String(value);
  const numbers = /(?<![\p{L}\p{N}_])([\p{L}\p{N}_]+)["']?\s*:\s*(?:&\S+\s+)?([-+.\d][-+.\w]*)/dgu;
  const isRight = ({ from, to }: Change): boolean => {
    try {
      return parseProblem(text.slice(0, from) + insert + text.slice(to)).parameters?.[name] === value;
    } catch (error) {
      if (error instanceof MindlinError) return false;
      throw error;
    }
  };
  return [...text.matchAll(numbers)]
    .filter((match) => match[1] === name)
    .map(({ indices }) => ({ from: indices![2]![0], to: indices![2]![1], insert }))
    .find(isRight);
}
