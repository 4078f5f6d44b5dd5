// A chart with its title and key, whose points can be read and picked by pointer or keyboard.
import type uPlot from "uplot";
import { FEW_CURVES } from "../colours.js";
import { box, button, element, labelled, offer, placeTip } from "../dom.js";
import { clamp, formatNumber, type Range } from "../numbers.js";
import { save } from "../save.js";
import type { Chart, Series } from "../scene.js";
import { keyOf, pensOf } from "./key.js";
import { createPlot, type Drawing, isTall, rangesOf, visible } from "./plot.js";
import { svgOf } from "./svg.js";

interface DataPoint {
  series: Series;
  index: number;
}

/** Pixels within which the pointer finds a point. */
const REACH = 60;
const KEYS: Record<string, number[] | undefined> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowUp: [1, 0],
  ArrowDown: [-1, 0],
};

/** The values of a point under the names of their axes, and then what tells its curve from the others. */
function readingOf(chart: Chart, { series, index }: DataPoint): string[] {
  const values = (["y", "x"] as const).map((name) => `${chart[name].label} = ${formatNumber(series[name][index], 5)}`);
  const isNamed = series.label === chart.y.label || series.label === chart.title;
  return [...values, ...(isNamed ? [] : [series.label]), ...(series.note ? [series.note] : [])];
}

export class Figure {
  private readonly title = element("b");
  private readonly against = element("select", { onchange: () => this.show(this.given, this.drawing.frame) });
  private readonly choice = labelled("against", this.against);
  private readonly key = box("key");
  private readonly tip = element("div", { className: "tip", hidden: true, role: "status" });
  private readonly dot = element("div", { className: "dot", hidden: true });
  private readonly host = element("div", { className: "plot", tabIndex: 0, role: "application" }, this.dot, this.tip);
  private readonly saver = button("SVG", () => this.saveDrawing(), "Save the chart as SVG");
  readonly element = element(
    "figure",
    {},
    element("figcaption", {}, this.title, this.choice, this.saver),
    this.host,
    this.key,
  );
  private given!: Chart;
  private drawing!: Drawing;
  private plot?: uPlot;
  private ranges = "";
  private dataPoint?: DataPoint;

  constructor(private readonly onFrame: (frame: number) => void) {
    const { host } = this;
    new ResizeObserver(() => this.resize()).observe(host);
    // The style sheet gives the colour a transition, which tells of any change of theme.
    host.ontransitionend = () => this.plot?.redraw(false);
    host.onpointermove = host.onpointerdown = (event) => this.mark(this.nearest(event));
    host.onpointerleave = (event) => event.pointerType === "touch" || this.mark();
    host.onblur = () => this.mark();
    host.onclick = (event) => this.pick(this.nearest(event, true));
    host.onkeydown = (event) => this.press(event);
  }

  show(given: Chart, frame: number): void {
    const before = this.drawing?.chart;
    if (given !== this.given) this.describe((this.given = given));
    const other = given.alternatives?.[this.against.selectedIndex - 1];
    const series = given.series.map((curve) => (other ? { ...curve, x: other.values, fromOrigin: false } : curve));
    const chart = { ...given, series, x: other ? { label: other.label } : given.x };
    this.drawing = { chart, frame };
    if (before?.x.log !== chart.x.log || before?.y.log !== chart.y.log) this.close();
    const ranges = rangesOf(chart);
    // New data would undo the user's zoom.
    if (ranges.join() === this.ranges) this.plot?.redraw(false, true);
    else this.plot?.setData(ranges as unknown as uPlot.AlignedData);
    this.ranges = ranges.join();
    if (!this.plot) this.resize();
    this.tip.hidden = this.dot.hidden = true;
  }

  close(): void {
    this.plot?.destroy();
    this.plot = undefined;
  }

  /** The chart as it is seen, with the user's zoom, for paper. */
  toSvg(): SVGElement {
    const ranges = rangesOf(this.drawing.chart).map((whole, i): Range => {
      const { min, max } = this.plot?.scales["xy"[i]] ?? {};
      return [min ?? whole[0], max ?? whole[1]];
    });
    return svgOf(this.drawing, ranges);
  }

  private saveDrawing(): void {
    const { title, y } = this.drawing.chart;
    const text = new XMLSerializer().serializeToString(this.toSvg());
    save(title || y.label, "svg", new Blob([text], { type: "image/svg+xml" }));
  }

  private describe(chart: Chart): void {
    const { title, x, y, alternatives = [] } = chart;
    const choices = [x, ...alternatives].map(({ label }) => label);
    const isSameChart = this.title.textContent === title && choices.includes(this.against.value);
    offer(this.against, choices, isSameChart ? this.against.value : x.label);
    this.choice.hidden = alternatives.length === 0;
    this.title.textContent = title;
    this.host.classList.toggle("tall", isTall(chart));
    this.host.ariaLabel = `Chart of ${y.label}. The arrow keys read its points, and Enter picks one.`;
    this.element.classList.toggle("wide", pensOf(chart).size > FEW_CURVES);
    this.key.replaceChildren(...keyOf(chart));
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.host;
    if (width === 0 || !this.drawing) return;
    if (this.plot) this.plot.setSize({ width, height });
    else this.plot = createPlot(this.host, () => this.drawing);
  }

  /** In pixels of the host. */
  private placeOf({ series, index }: DataPoint): number[] {
    const ratio = this.plot!.ctx.canvas.width / this.plot!.width;
    return (["x", "y"] as const).map((name) => this.plot!.valToPos(series[name][index], name, true) / ratio);
  }

  private nearest({ clientX, clientY }: MouseEvent, needsFrame = false): DataPoint | undefined {
    const { left, top } = this.host.getBoundingClientRect();
    let least = REACH;
    let best: DataPoint | undefined;
    for (const series of this.plot ? visible(this.drawing) : []) {
      for (const index of series.x.keys()) {
        if (needsFrame && series.frames?.[index] == null) continue;
        const [x, y] = this.placeOf({ series, index });
        const distance = Math.hypot(left + x - clientX, top + y - clientY);
        if (distance < least) {
          least = distance;
          best = { series, index };
        }
      }
    }
    return best;
  }

  private mark(dataPoint?: DataPoint): void {
    this.dataPoint = dataPoint;
    const [left, top] = dataPoint ? this.placeOf(dataPoint) : [NaN, NaN];
    this.tip.hidden = this.dot.hidden = !Number.isFinite(left + top);
    this.host.classList.toggle("picks", dataPoint?.series.frames !== undefined);
    if (!dataPoint || this.tip.hidden) return;
    placeTip(this.tip, left, top, ...readingOf(this.drawing.chart, dataPoint));
    this.dot.style.translate = `${left}px ${top}px`;
  }

  private pick(dataPoint?: DataPoint): void {
    const frame = dataPoint?.series.frames?.[dataPoint.index];
    if (frame != null) this.onFrame(frame);
  }

  private press(event: KeyboardEvent): void {
    if (event.key === "Enter") return this.pick(this.dataPoint);
    const move = KEYS[event.key];
    const all = visible(this.drawing);
    if (!move || !this.plot || all.length === 0) return;
    event.preventDefault();
    const series = all[clamp(all.findIndex(({ y }) => y === this.dataPoint?.series.y) + move[0], 0, all.length - 1)];
    const stride = event.shiftKey ? 10 : 1;
    this.mark({
      series,
      index: this.dataPoint ? clamp(this.dataPoint.index + stride * move[1], 0, series.x.length - 1) : 0,
    });
  }
}
