// Axes, grid and zoom by uPlot. The series are drawn here, since theirs must be sorted along x and loops are not.
import uPlot from "uplot";
import { CURVE_COLOURS } from "../colours.js";
import { extentOf, formatNumber, isFlat, logTicksOf, opened, type Range, ticksOf } from "../numbers.js";
import type { Axis, Chart, Series } from "../scene.js";

export interface Drawing {
  chart: Chart;
  frame: number;
}

type Name = "x" | "y";

const FONT = "12px system-ui, sans-serif";

export const labelsOf = ({ series }: Chart): string[] => [...new Set(series.map(({ label }) => label))];
export const colourOf = (index: number): string => CURVE_COLOURS[index % CURVE_COLOURS.length];
export const visible = ({ chart, frame }: Drawing): Series[] =>
  chart.series.filter((series) => (series.frame ?? frame) === frame);

/** The ranges of x and y. They take in the series of all frames, so that the axes hold still. */
export function rangesOf(chart: Chart): Range[] {
  return (["x", "y"] as const).map((name) => {
    const { range, log, ticks = [] } = chart[name];
    if (range && !isFlat(range) && (!log || range[0] > 0)) return range;
    const lists = [...new Set(chart.series.map((series) => series[name])), ticks.map(({ at }) => at)];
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

function axisOf(name: Name, host: HTMLElement, current: () => Axis): uPlot.Axis {
  const splits: uPlot.Axis.Splits = (plot, _, low, high) => {
    const { ticks, log } = current();
    const width = 18 + 7 * formatNumber(Math.max(-low, high), 2).length;
    const count = Math.max(4, name === "x" ? (plot.width - 70) / Math.max(width, 42) : (plot.height - 50) / 20);
    if (ticks) return ticks.map(({ at }) => at).filter((at) => at >= low && at <= high);
    return high > low * (1 + Math.sign(low) * 1e-12) ? (log ? logTicksOf : ticksOf)([low, high], count) : [];
  };
  const text = (at: number): string => current().ticks?.find((tick) => tick.at === at)?.label ?? formatNumber(at, 9);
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
    splits,
    filter: (_, all) => all,
    values: (_, all) => all.map(text),
  };
}

function draw(plot: uPlot, drawing: Drawing, ink: string): void {
  const { ctx, bbox } = plot;
  const labels = labelsOf(drawing.chart);
  const bleed = 7 * uPlot.pxRatio;
  ctx.save();
  drawBands(plot, drawing.chart, ink);
  ctx.beginPath();
  ctx.rect(bbox.left - bleed, bbox.top - bleed, bbox.width + 2 * bleed, bbox.height + 2 * bleed);
  ctx.clip();
  ctx.lineJoin = ctx.lineCap = "round";
  ctx.lineWidth = 2 * uPlot.pxRatio;
  for (const series of visible(drawing)) {
    ctx.strokeStyle = ctx.fillStyle = colourOf(labels.indexOf(series.label));
    drawSeries(plot, series, drawing.frame);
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

function drawSeries(plot: uPlot, { x, y, style = "line", frames }: Series, frame: number): void {
  const line = new Path2D();
  const dots = new Path2D();
  const ratio = uPlot.pxRatio;
  const circle = (path: Path2D, left: number, top: number, radius: number): void => {
    path.moveTo(left + radius * ratio, top);
    path.arc(left, top, radius * ratio, 0, 2 * Math.PI);
  };
  const rings = new Path2D();
  let isJoined = false;
  x.forEach((_, k) => {
    const left = plot.valToPos(x[k], "x", true);
    const top = plot.valToPos(y[k], "y", true);
    const isFinite = Number.isFinite(left + top);
    if (isFinite && style !== "points") line[isJoined ? "lineTo" : "moveTo"](left, top);
    if (isFinite && (style !== "line" || x.length === 1 || frames?.[k] === frame)) circle(dots, left, top, 2.75);
    if (isFinite && frames?.[k] === frame) circle(rings, left, top, 6);
    isJoined = isFinite;
  });
  plot.ctx.stroke(line);
  plot.ctx.fill(dots);
  plot.ctx.stroke(rings);
}
