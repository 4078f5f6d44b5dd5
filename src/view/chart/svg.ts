// A chart as a drawing for paper: black on white, with its title and key, and its text as text.
import { svg } from "../dom.js";
import { extentOf, type Range } from "../numbers.js";
import type { Chart } from "../scene.js";
import { pensOf, SAMPLE_WIDTH, sampleOf, stroked } from "./key.js";
import { pathsOf, type Placer } from "./paths.js";
import { type Drawing, isTall, marksOf, textOf, visible } from "./plot.js";

const WIDTH = 480;
/** Pixels for a line of text, and a little over the mean width of a letter. */
const LINE = 17;
const LETTER = 6.6;

/** The part within the axes. */
interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Clip paths are named across the whole page. */
let drawn = 0;

/** XML cannot hold control characters. */
const text = (content: string, attributes: Record<string, string | number>): SVGElement =>
  svg("text", attributes, content.replace(/\p{Cc}/gu, " "));

export function svgOf(drawing: Drawing, ranges: readonly Range[]): SVGElement {
  const { chart } = drawing;
  const height = isTall(chart) ? 330 : 250;
  const marks = [marksOf(chart.x, "x", ranges[0], WIDTH - 40), marksOf(chart.y, "y", ranges[1], height)];
  const left = 32 + Math.ceil(LETTER * Math.max(2, ...marks[1].map((at) => textOf(chart.y, at).length)));
  const area = { x: left, y: chart.title ? 30 : 12, width: WIDTH - left - 24, height };
  const place = placerOf(chart, ranges, area);
  const key = keyBelow(chart, area.y + height + 58);
  const size = { width: WIDTH, height: key.bottom };
  return svg(
    "svg",
    { ...size, viewBox: `0 0 ${WIDTH} ${key.bottom}`, "font-family": "Helvetica, Arial, sans-serif", "font-size": 12 },
    svg("rect", { ...size, fill: "#fff" }),
    text(chart.title, { x: WIDTH / 2, y: 18, "text-anchor": "middle", "font-weight": "bold" }),
    ...axesOf(chart, marks, place, area),
    ...bandsOf(chart, place, area),
    ...curvesOf(drawing, place, area),
    ...key.entries,
  );
}

const placerOf =
  (chart: Chart, ranges: readonly Range[], { x, y, width, height }: Area): Placer =>
  (value, axis) => {
    const scaled = chart[axis].log ? Math.log10 : Number;
    const [low, high] = ranges[axis === "x" ? 0 : 1].map((end) => scaled(end));
    const share = (scaled(value) - low) / (high - low);
    return axis === "x" ? x + share * width : y + (1 - share) * height;
  };

function axesOf(chart: Chart, marks: number[][], place: Placer, area: Area): SVGElement[] {
  const { x, y, width, height } = area;
  const grid = [
    ...marks[0].map((at) => `M${place(at, "x")} ${y}v${height}`),
    ...marks[1].map((at) => `M${x} ${place(at, "y")}h${width}`),
  ];
  const centred = { "text-anchor": "middle" };
  return [
    svg("path", { d: grid.join(""), stroke: "#e2e2e2", fill: "none" }),
    svg("rect", { ...area, stroke: "#000", fill: "none" }),
    ...marks[0].map((at) => text(textOf(chart.x, at), { x: place(at, "x"), y: y + height + LINE, ...centred })),
    ...marks[1].map((at) => text(textOf(chart.y, at), { x: x - 6, y: place(at, "y") + 4, "text-anchor": "end" })),
    text(chart.x.label, { x: x + width / 2, y: y + height + 2 * LINE + 2, ...centred }),
    text(chart.y.label, { transform: `translate(15 ${y + height / 2}) rotate(-90)`, ...centred }),
  ];
}

function bandsOf({ bands = [] }: Chart, place: Placer, area: Area): SVGElement[] {
  return bands.flatMap(({ from, to, axis = "y", label = "" }) => {
    const length = axis === "x" ? "width" : "height";
    const [low, high] = extentOf([[from, to].map((value) => place(value, axis))]);
    const start = Math.max(low, area[axis]);
    const size = Math.min(high, area[axis] + area[length]) - start;
    if (!(size > 0)) return [];
    const band = { ...area, [axis]: start, [length]: size };
    const name = text(size > 14 ? label : "", { x: band.x + 6, y: band.y + 12, "font-size": 11 });
    return [svg("rect", { ...band, fill: "#e8a330", "fill-opacity": 0.22 }), name];
  });
}

function curvesOf(drawing: Drawing, place: Placer, { x, y, width, height }: Area): SVGElement[] {
  const pens = pensOf(drawing.chart);
  const id = `area-${drawn++}`;
  const curves = visible(drawing).flatMap((series) => {
    const { line, dots } = pathsOf(series, place, 1);
    const pen = pens.get(series.label)!;
    return [...(line ? [stroked(line, pen)] : []), ...(dots ? [svg("path", { d: dots, fill: pen.colour })] : [])];
  });
  return [
    svg("clipPath", { id }, svg("rect", { x: x - 3, y: y - 3, width: width + 6, height: height + 6 })),
    svg("g", { "clip-path": `url(#${id})` }, ...curves),
  ];
}

function keyBelow(chart: Chart, top: number): { entries: SVGElement[]; bottom: number } {
  const all = [...pensOf(chart)];
  const pens = all.length > 1 ? all : [];
  const width = SAMPLE_WIDTH + 18 + LETTER * pens.reduce((most, [label]) => Math.max(most, label.length), 0);
  const columns = Math.max(Math.min(Math.floor(WIDTH / width), pens.length), 1);
  const entries = pens.flatMap(([label, pen], k) => {
    const x = Math.max((WIDTH - columns * width) / 2, 0) + (k % columns) * width;
    const y = top + LINE * Math.floor(k / columns);
    return [sampleOf(pen, x, y - 4), text(label, { x: x + SAMPLE_WIDTH + 5, y })];
  });
  return { entries, bottom: top - 10 + LINE * Math.ceil(pens.length / columns) };
}
