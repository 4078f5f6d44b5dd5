// Tells the curves of a chart apart, however many they are.
import { curveColour, FEW_CURVES } from "../colours.js";
import { element, svg } from "../dom.js";
import type { Chart } from "../scene.js";

export interface Pen {
  colour: string;
  /** Lengths of dashes and gaps, in pixels. */
  dash: number[];
  /** Whether any series of this pen has a line. */
  hasLine: boolean;
}

/** Among many curves, neighbours have like colours and so differ in their dashes. */
const DASHES = [[], [7, 5], [0.5, 4]];
/** A longer key is folded. */
const OPEN_ENTRIES = 30;
export const SAMPLE_WIDTH = 22;

/** By the labels of the series. */
export function pensOf({ series }: Chart): Map<string, Pen> {
  const labels = [...new Set(series.map(({ label }) => label))];
  const lined = new Set(series.filter(({ style }) => style !== "points").map(({ label }) => label));
  return new Map(
    labels.map((label, k) => {
      const dash = labels.length > FEW_CURVES ? DASHES[k % DASHES.length] : [];
      return [label, { colour: curveColour(k, labels.length), dash, hasLine: lined.has(label) }];
    }),
  );
}

export const stroked = (d: string, { colour, dash }: Pen): SVGElement =>
  svg("path", {
    d,
    fill: "none",
    stroke: colour,
    "stroke-width": 2,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
    "stroke-dasharray": dash.join(" ") || "none",
  });

/** A piece of a curve, from a place to the right. */
export const sampleOf = (pen: Pen, x: number, y: number): SVGElement =>
  pen.hasLine
    ? stroked(`M${x + 1} ${y}h${SAMPLE_WIDTH - 2}`, pen)
    : svg("circle", { cx: x + SAMPLE_WIDTH - 4, cy: y, r: 3, fill: pen.colour });

export function keyOf(chart: Chart): HTMLElement[] {
  const entries = [...pensOf(chart)].map(([label, pen]) =>
    element("span", {}, svg("svg", { width: SAMPLE_WIDTH, height: 8 }, sampleOf(pen, 0, 4)), label),
  );
  if (entries.length <= OPEN_ENTRIES) return entries.length > 1 ? entries : [];
  const summary = element("summary", {}, `Key to the ${entries.length} curves`);
  return [element("details", {}, summary, element("div", {}, ...entries))];
}
