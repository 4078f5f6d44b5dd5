// The controls of a section. Its plane moves only when the user moves it.
import { element, labelled, offer } from "../dom.js";
import { formatNumber, type Range } from "../numbers.js";
import { AXES, type Body, boxOf, middleOf } from "./body.js";
import type { Picture } from "./stage.js";

export class SectionControl {
  private readonly axis = element("select");
  private readonly slider = element("input", { type: "range", step: "0.5", ariaLabel: "Position of the section" });
  private readonly text = element("output");
  readonly choice = labelled("Section", this.axis);
  readonly position = element("label", { className: "level" }, this.text, this.slider);
  /** In the coordinates of the body. Absent until the slider has been read. */
  private plane?: { level: number; nudge: number };

  constructor(onInput: () => void) {
    this.axis.onchange = this.slider.oninput = () => {
      this.plane = undefined;
      onInput();
    };
  }

  load({ dimension }: Body, keep: boolean): void {
    this.choice.hidden = dimension < 3;
    if (keep) return;
    offer(this.axis, [["", "None"], ...AXES.map((name, i) => [String(i), `Across ${name}`])], "");
    this.slider.value = "50";
    this.plane = undefined;
  }

  /** The slider spans the nodes that are `framed`, or all. */
  sectionOf({ coordinates, bounds, size }: Body, framed?: Int32Array): Picture["section"] {
    this.position.hidden = this.axis.value === "";
    if (this.axis.value === "") return undefined;
    const axis = Number(this.axis.value);
    const [low, high] = boxOf(coordinates, framed)[axis];
    const { level, nudge } = (this.plane ??= this.read([low, high]));
    const position = middleOf(bounds)[axis] + level * size;
    this.slider.valueAsNumber = (100 * (level - low)) / (high - low);
    this.text.value = `${AXES[axis]} = ${formatNumber(Math.abs(position) < 1e-9 * size ? 0 : position)}`;
    this.slider.ariaValueText = this.text.value;
    return { axis, level: level + nudge };
  }

  private read([low, high]: Range): { level: number; nudge: number } {
    const share = this.slider.valueAsNumber / 100;
    // A plane right on the faces of cells would belong to both sides, or to neither.
    return { level: low + share * (high - low), nudge: (share < 0.6 ? 1e-6 : -1e-6) * (high - low) };
  }

  get description(): string | undefined {
    return this.position.hidden ? undefined : `section at ${this.text.value}`;
  }
}
