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

export interface Legend {
  name: string;
  /** Of the scale, and of the values. */
  range: Range;
  extremes: Range;
}

/** A tick of the colour bar, which has a label if there is room. */
interface Mark {
  share: number;
  label?: string;
  align: "start" | "center" | "end";
}

export function marksOf(range: Range, width: number): Mark[] {
  const ticks = ticksOf(range, TICKS);
  const labels = ticks.map((tick) => formatNumber(tick, 8));
  const gap = contoursOf(range)[1] * width;
  const needed = (10 * Math.max(...labels.map(({ length }) => length)) + 12) / gap;
  const stride = [1, 2, 5, 10].find((candidate) => candidate >= needed) ?? ticks.length;
  return ticks.map((tick, k) => {
    const isNamed = Math.round(tick / tickStep(range, TICKS)) % stride === 0;
    const share = (tick - range[0]) / (range[1] - range[0]);
    const overhangs = Math.min(share, 1 - share) * width < 3.5 * labels[k].length;
    const align = overhangs ? (share < 0.5 ? "start" : "end") : "center";
    return { share, label: isNamed ? labels[k] : undefined, align };
  });
}

export function extremesOf({ range: [low, high], extremes: [least, most] }: Legend): string {
  const isClipped = Math.max(low - least, most - high) > 1e-4 * (high - low);
  return `min ${formatNumber(least)} · max ${formatNumber(most)}${isClipped ? " · colours clipped to the bar" : ""}`;
}

export class ColourBar {
  private readonly name = element("b");
  private readonly remark = element("small");
  private readonly extremes = element("span");
  private readonly bar = box("bar");
  readonly element = box("legend", box("caption", this.name, this.remark, this.extremes), this.bar);

  constructor() {
    this.bar.style.background = `linear-gradient(to right, ${scaleColours(32).map((rgb) => `rgb(${rgb})`)})`;
  }

  show(legend: Legend, remark = ""): void {
    this.name.textContent = legend.name;
    this.remark.textContent = remark;
    this.extremes.textContent = extremesOf(legend);
    const marks = marksOf(legend.range, this.bar.clientWidth).map(({ share, label, align }) => {
      const mark = element("i", { className: align }, label && element("span", {}, label));
      mark.style.left = `${100 * share}%`;
      return mark;
    });
    this.bar.replaceChildren(...marks);
  }
}

/** The axes as the camera sees them, to the right and down. */
export const armsOf = ({ dimension }: Body, { axes: [right, up] }: Camera): { name: string; x: number; y: number }[] =>
  AXES.slice(0, dimension).map((name, i) => ({ name, x: right.getComponent(i), y: -up.getComponent(i) }));

export function triadOf(body: Body, camera: Camera): HTMLElement {
  const parts = armsOf(body, camera).flatMap(({ name, x, y }) => {
    const arm = element("i");
    const label = element("span", {}, name);
    arm.style.transform = `rotate(${Math.atan2(y, x)}rad) scaleX(${Math.hypot(x, y)})`;
    label.style.translate = `calc(${(ARM + 8) * x}px - 50%) calc(${(ARM + 8) * y}px - 55%)`;
    return [arm, label];
  });
  return box(`triad in-${body.dimension}d`, ...parts);
}

/** A round length, and its width in pixels. */
export function ruleOf({ size }: Body, { pixel }: Camera): { label: string; width: number } {
  const length = roundDown(100 * pixel * size);
  return { label: formatNumber(length), width: length / (pixel * size) };
}

export function rulerOf(body: Body, camera: Camera): HTMLElement {
  const { label, width } = ruleOf(body, camera);
  const rule = box("rule", label);
  rule.style.width = `${width}px`;
  return box("ruler", rule);
}
