// Axes, grid and zoom by uPlot. The series are drawn here, since theirs must be sorted along x and loops are not.
import uPlot from "uplot";
import { extentOf, formatNumber, isFlat, logTicksOf, opened, type Range, ticksOf } from "../numbers.js";
import type { Axis, Chart, Series } from "../scene.js";
import { pensOf } from "./key.js";
import { pathsOf, type Placer } from "./paths.js";

export interface Drawing {
  chart: Chart;
  frame: number;
}

type Name = "x" | "y";

const FONT = "12px system-ui, sans-serif";

/** More need a taller chart. */
const FEW_SERIES = 3;

export const visible = ({ chart, frame }: Drawing): Series[] =>
  chart.series.filter((series) => (series.frame ?? frame) === frame);

export const isTall = (chart: Chart): boolean =>
  (chart.bands ?? []).some(({ axis }) => axis !== "x") || visible({ chart, frame: 0 }).length > FEW_SERIES;

/** The ranges of x and y. They take in the series of all frames, so that the axes hold still. */
export function rangesOf(chart: Chart): Range[] {
  return (["x", "y"] as const).map((name) => {
    const { range, log, ticks = [] } = chart[name];
    if (range && !isFlat(range) && (!log || range[0] > 0)) return range;
    const origin = chart.series.some(({ fromOrigin }) => fromOrigin) ? [0] : [];
    const lists = [...new Set(chart.series.map((series) => series[name])), ticks.map(({ at }) => at), origin];
    const [least, high] = opened(extentOf(log ? lists.map((list) => list.map(Math.log10)) : lists));
    // A run's first step is a little after zero, where its axes should begin.
    const low = !log && least > 0 && least < high / 8 ? 0 : least;
    const margin = name === "y" ? (high - low) / 16 : 0;
    return log ? [10 ** (low - margin), 10 ** (high + margin)] : [low - margin, high + margin];
  });
}

export function createPlot(host: HTMLElement, current: () => Drawing): uPlot {
  const { chart } = current();
  const scale = ({ log }: Axis): uPlot.Scale => ({ time: false, distr: log ? 3 : 1, range: (_, a, b) => [a, b] });
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [10, 18, 0, 0],
    legend: { show: false },
    cursor: { x: false, y: false, points: { show: false }, drag: { x: true, y: true, dist: 12 } },
    scales: { x: scale(chart.x), y: scale(chart.y) },
    series: [{}, { paths: () => null, points: { show: false } }],
    axes: (["x", "y"] as const).map((name) => axisOf(name, host, () => current().chart[name])),
    hooks: { draw: [(plot) => draw(plot, current(), getComputedStyle(host).color)] },
  };
  return new uPlot(options, rangesOf(chart) as unknown as uPlot.AlignedData, host);
}

/** The places of the ticks, on a chart that has so many pixels along the axis. */
export function marksOf({ ticks, log }: Axis, name: Name, [low, high]: Range, pixels: number): number[] {
  const width = 18 + 7 * formatNumber(Math.max(-low, high), 2).length;
  const count = Math.max(4, name === "x" ? (pixels - 70) / Math.max(width, 42) : (pixels - 50) / 20);
  if (ticks) return ticks.map(({ at }) => at).filter((at) => at >= low && at <= high);
  return high > low * (1 + Math.sign(low) * 1e-12) ? (log ? logTicksOf : ticksOf)([low, high], count) : [];
}

export const textOf = ({ ticks }: Axis, at: number): string =>
  ticks?.find((tick) => tick.at === at)?.label ?? formatNumber(at, 9);

function axisOf(name: Name, host: HTMLElement, current: () => Axis): uPlot.Axis {
  return {
    label: () => current().label,
    labelFont: FONT,
    labelSize: 18,
    font: FONT,
    stroke: () => getComputedStyle(host).color,
    grid: { stroke: "#8892a030", width: 1, filter: (_, all) => all },
    ticks: { show: false },
    gap: 6,
    space: 1,
    size: (_, texts) => (name === "x" ? 24 : 18 + 7 * Math.max(3, ...(texts ?? []).map(({ length }) => length))),
    splits: (plot, _, low, high) => marksOf(current(), name, [low, high], name === "x" ? plot.width : plot.height),
    filter: (_, all) => all,
    values: (_, all) => all.map((at) => textOf(current(), at)),
  };
}

function draw(plot: uPlot, drawing: Drawing, ink: string): void {
  const { ctx, bbox } = plot;
  const pens = pensOf(drawing.chart);
  const place: Placer = (value, axis) => plot.valToPos(value, axis, true);
  const bleed = 7 * uPlot.pxRatio;
  ctx.save();
  drawBands(plot, drawing.chart, ink);
  ctx.beginPath();
  ctx.rect(bbox.left - bleed, bbox.top - bleed, bbox.width + 2 * bleed, bbox.height + 2 * bleed);
  ctx.clip();
  ctx.lineJoin = ctx.lineCap = "round";
  ctx.lineWidth = 2 * uPlot.pxRatio;
  for (const series of visible(drawing)) {
    const { colour, dash } = pens.get(series.label)!;
    const { line, dots, rings } = pathsOf(series, place, uPlot.pxRatio, drawing.frame);
    ctx.strokeStyle = ctx.fillStyle = colour;
    ctx.setLineDash(dash.map((length) => length * uPlot.pxRatio));
    ctx.stroke(new Path2D(line));
    ctx.setLineDash([]);
    ctx.fill(new Path2D(dots));
    ctx.stroke(new Path2D(rings));
  }
  ctx.restore();
}

function drawBands(plot: uPlot, { bands = [] }: Chart, ink: string): void {
  const { ctx, bbox } = plot;
  const ratio = uPlot.pxRatio;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  Object.assign(ctx, { font: FONT.replace("12", String(11 * ratio)), textAlign: "left", textBaseline: "top" });
  for (const { from, to, axis = "y", label = "" } of bands) {
    const [start, end] = extentOf([[from, to].map((value) => plot.valToPos(value, axis, true))]);
    const [x, y] = axis === "y" ? [bbox.left, start] : [start, bbox.top];
    ctx.fillStyle = "#e8a33038";
    ctx.fillRect(x, y, axis === "y" ? bbox.width : end - start, axis === "y" ? end - start : bbox.height);
    ctx.fillStyle = ink;
    if (end - start > 14 * ratio) ctx.fillText(label, x + 6 * ratio, y + 3 * ratio);
  }
  ctx.restore();
}
