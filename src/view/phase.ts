// Chooses between the amplitude of an oscillation and one of its instants.
import { box, element, labelled, offer } from "./dom.js";
import type { Phase } from "./quantity.js";

const CHOICES = [
  ["amplitude", "Amplitude"],
  ["instant", "At a phase"],
];

export class PhaseControl {
  private readonly choice = element("select");
  private readonly slider = element("input", { type: "range", min: "0", max: "359", ariaLabel: "Phase in degrees" });
  private readonly text = element("output", { ariaLive: "off" });
  private readonly instant = element("label", { className: "level" }, this.text, this.slider);
  readonly element = box("controls", labelled("Oscillation", this.choice), this.instant);

  constructor(onInput: () => void) {
    offer(this.choice, CHOICES, "instant");
    this.value = 0;
    this.choice.onchange = this.slider.oninput = () => {
      this.describe();
      onInput();
    };
  }

  get value(): Phase {
    return this.choice.value === "amplitude" ? "amplitude" : this.slider.valueAsNumber;
  }

  /** A phase is rounded to a whole degree, so that its label is exact. */
  set value(phase: Phase) {
    this.choice.value = phase === "amplitude" ? phase : "instant";
    this.slider.valueAsNumber = phase === "amplitude" ? 0 : Math.round(phase) % 360;
    this.describe();
  }

  private describe(): void {
    this.instant.hidden = this.value === "amplitude";
    this.text.value = `Phase ${this.slider.value}°`;
  }
}
