// A slider and a box for each parameter.
import type { Problem } from "../../index.js";
import { box, element } from "../dom.js";
import { freeParameters, shareOf, type Span, spanOf, valueAt } from "./parameters.js";

const STEPS = 100;

class Slider {
  private readonly range = element("input", { type: "range", min: "0" });
  private readonly number = element("input", { type: "number", step: "any" });
  readonly element: HTMLElement;
  span?: Span;
  value = NaN;

  constructor(
    private readonly name: string,
    onInput: (value: number) => void,
  ) {
    const { range, number } = this;
    range.ariaLabel = name;
    number.ariaLabel = `Value of ${name}`;
    range.oninput = () => onInput(valueAt(this.span!, range.valueAsNumber / Number(range.max)));
    number.onchange = () =>
      Number.isFinite(number.valueAsNumber) ? onInput(number.valueAsNumber) : (number.value = String(this.value));
    this.element = box("slider", element("span", { title: name }, name), range, number);
  }

  /** The ends stay as they are until a value is typed that lies beyond them. */
  show(problem: Problem, value: number): void {
    const share = this.span ? shareOf(this.span, value) : NaN;
    if (!(share > -0.01 && share < 1.01)) this.span = spanOf(problem, this.name, value, this.span);
    const span = this.span!;
    const steps = span.kind === "whole" ? span.high - span.low : STEPS;
    this.range.max = String(steps);
    this.range.valueAsNumber = Math.round(steps * shareOf(span, value));
    this.number.value = this.range.ariaValueText = String((this.value = value));
  }
}

export class Sliders {
  private all = new Map<string, Slider>();

  constructor(
    private readonly parent: HTMLElement,
    private readonly onInput: (name: string, value: number) => void,
  ) {}

  get(name: string): Pick<Slider, "span" | "value"> | undefined {
    return this.all.get(name);
  }

  clear(): void {
    this.all.clear();
    this.parent.replaceChildren();
  }

  show(problem: Problem): void {
    const free = freeParameters(problem);
    const before = [...this.all.keys()];
    const create = (name: string): Slider => new Slider(name, (value) => this.onInput(name, value));
    this.all = new Map(free.map(([name]) => [name, this.all.get(name) ?? create(name)]));
    for (const [name, value] of free) this.all.get(name)!.show(problem, value);
    // A slider that is moved within the page loses the pointer that drags it.
    if (before.join() !== [...this.all.keys()].join())
      this.parent.replaceChildren(...[...this.all.values()].map((slider) => slider.element));
  }
}
