// What tells the reader the size, the directions and the values of a picture.
import { scaleColours } from "../colours.js";
import { box, element } from "../dom.js";
import { formatNumber, type Range, roundDown, tickStep, ticksOf } from "../numbers.js";
import { AXES, type Body } from "./body.js";
import type { Camera } from "./camera.js";

const TICKS = 20;
/** Pixels. */
const ARM = 22;

/** The contour lines are those of the colour bar's ticks, as shares of the range. */
export function contoursOf(range: Range): [number, number] {
  const span = range[1] - range[0];
  return [(ticksOf(range, TICKS)[0] - range[0]) / span, tickStep(range, TICKS) / span];
}

export class ColourBar {
  private readonly name = element("b");
  private readonly extremes = element("span");
  private readonly bar = box("bar");
  readonly element = box("legend", box("caption", this.name, this.extremes), this.bar);

  constructor() {
    this.bar.style.background = `linear-gradient(to right, ${scaleColours(32).map((rgb) => `rgb(${rgb})`)})`;
  }

  show(name: string, range: Range, [least, most]: Range): void {
    this.name.textContent = name;
    this.extremes.textContent = `min ${formatNumber(least)} · max ${formatNumber(most)}`;
    const ticks = ticksOf(range, TICKS);
    const labels = ticks.map((tick) => formatNumber(tick, 8));
    const gap = contoursOf(range)[1] * this.bar.clientWidth;
    const needed = (10 * Math.max(...labels.map(({ length }) => length)) + 12) / gap;
    const stride = [1, 2, 5, 10].find((candidate) => candidate >= needed) ?? ticks.length;
    const marks = ticks.map((tick, k) => {
      const isNamed = Math.round(tick / tickStep(range, TICKS)) % stride === 0;
      const share = (tick - range[0]) / (range[1] - range[0]);
      const overhangs = Math.min(share, 1 - share) * this.bar.clientWidth < 3.5 * labels[k].length;
      const className = overhangs ? (share < 0.5 ? "start" : "end") : "";
      const mark = element("i", { className }, isNamed && element("span", {}, labels[k]));
      mark.style.left = `${100 * share}%`;
      return mark;
    });
    this.bar.replaceChildren(...marks);
  }
}

/** The axes as the camera sees them. */
export function triadOf({ dimension }: Body, { axes: [right, up] }: Camera): HTMLElement {
  const parts = AXES.slice(0, dimension).flatMap((name, i) => {
    const x = right.getComponent(i);
    const y = -up.getComponent(i);
    const arm = element("i");
    const label = element("span", {}, name);
    arm.style.transform = `rotate(${Math.atan2(y, x)}rad) scaleX(${Math.hypot(x, y)})`;
    label.style.translate = `calc(${(ARM + 8) * x}px - 50%) calc(${(ARM + 8) * y}px - 55%)`;
    return [arm, label];
  });
  return box(`triad in-${dimension}d`, ...parts);
}

export function rulerOf({ size }: Body, { pixel }: Camera): HTMLElement {
  const length = roundDown(100 * pixel * size);
  const rule = box("rule", formatNumber(length));
  rule.style.width = `${length / (pixel * size)}px`;
  return box("ruler", rule);
}
