// The charts of a result's outputs.
import { flattened, spread, type Values } from "../problem/outputs/values.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result } from "../result/result.js";
import { startsAtZero } from "./origin.js";
import type { Chart, Series } from "./scene.js";

/** A step that has a frame. */
export type Step = Pick<Result, "time" | "outputs">;

/** Outputs with such names are read against each other rather than against time. */
const FORCE = /stress|force|load|moment|torque/i;
export const MOTION = /strain|displacement|deflection|curvature|twist/i;

/** The output, among `names`, that another is read against. */
export const partnerOf = (name: string, names: readonly string[]): string | undefined =>
  FORCE.test(name) ? names.find((other) => other !== name && MOTION.test(other)) : undefined;

export function chartsOf(result: Result, steps: readonly Step[], problem?: Problem): Chart[] {
  return [...(result.times.length > 1 ? histories(result, steps, problem) : []), ...lineCharts(result, steps, problem)];
}

/** Says which part of a complex response the output `name` is. */
export function withPart(label: string, name: string, { spectrum }: Result, problem?: Problem): string {
  const output = problem?.outputs?.[name];
  const isDriven = spectrum?.type === "harmonic" || spectrum?.type === "effective";
  if (!isDriven || !output || "entry" in output || "formula" in output) return label;
  const part = ("part" in output && output.part) || "amplitude";
  return `${label} (${part === "phase" ? "phase in degrees" : part === "amplitude" ? part : `${part} part`})`;
}

/** Each line output, as it is in each frame. */
export function lineCharts(result: Result, steps: readonly Pick<Step, "outputs">[], problem?: Problem): Chart[] {
  const formulaOf = (name: string): string => {
    const output = problem?.outputs?.[name];
    return output && "line" in output && String(output.line).length < 25 ? String(output.line) : name;
  };
  return Object.entries(result.lines).map(([name, { distances }]) => ({
    title: name,
    x: { label: "distance along the line" },
    y: { label: withPart(formulaOf(name), name, result, problem) },
    series: steps.map(({ outputs }, frame) => ({
      label: name,
      x: distances,
      y: outputs[name] as number[],
      ...(steps.length > 1 && { frame }),
    })),
  }));
}

function histories({ times, curves, lines }: Result, steps: readonly Step[], problem?: Problem): Chart[] {
  const frameAt = new Map(steps.map(({ time }, frame) => [time, frame]));
  const frames = times.map((time) => frameAt.get(time) ?? null);
  const outputs = Object.entries(curves).filter(([name]) => !Object.hasOwn(lines, name));
  const scalars = outputs.flatMap(([label, values]) => (isScalar(values) ? [{ label, values }] : []));
  const charts = outputs.map(([name, values]): Chart => {
    const others = [{ label: "t", values: times }, ...scalars.filter(({ label }) => label !== name)];
    const partner = partnerOf(
      name,
      others.map(({ label }) => label),
    );
    const against = others.find(({ label }) => label === partner) ?? others[0];
    const isFromZero = startsAtZero(against.label, against.values, times, problem);
    const line = (label: string, y: number[]): Series => {
      const fromOrigin = isFromZero && startsAtZero(name, y, times, problem);
      return { label, x: against.values, y, frames, fromOrigin };
    };
    const rows = values.map(flattened);
    const column = (k: number): number[] => rows.map((row) => row[k]);
    return {
      title: name,
      x: { label: against.label },
      y: { label: name },
      series: spread(name, values[0]).map(([label], k) => line(label, column(k))),
      alternatives: others.filter((other) => other !== against),
    };
  });
  return charts.sort((a, b) => Number(a.x.label === "t") - Number(b.x.label === "t"));
}

const isScalar = (values: Values[]): values is number[] => !Array.isArray(values[0]);
