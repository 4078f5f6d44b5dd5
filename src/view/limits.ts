// The ends of the colour scale, as the user sets them. An empty one follows the values.
import { box, element } from "./dom.js";
import { formatNumber, isFlat, type Range } from "./numbers.js";

export class Limits {
  private readonly inputs = ["Low end of the range", "High end of the range"].map((ariaLabel) =>
    element("input", { type: "number", step: "any", ariaLabel }),
  );
  private readonly fault = element("span", { role: "status" });
  readonly element = box("limits", element("span", {}, "Range", this.fault), ...this.inputs);

  constructor(onInput: () => void) {
    for (const input of this.inputs) input.oninput = onInput;
  }

  clear(): void {
    for (const input of this.inputs) input.value = "";
  }

  /** The range to draw with. */
  apply(automatic: Range): Range {
    const [low, high] = this.inputs.map(({ value }, k) => (value === "" ? automatic[k] : Number(value)));
    // The values are in single precision.
    const isUsable = !isFlat([low, high]) && Math.fround(high - low) > 0 && Math.fround(high - low) < Infinity;
    this.fault.textContent = isUsable ? "" : " ignored: low must be below high";
    this.inputs.forEach((input, k) => {
      input.placeholder = formatNumber(automatic[k], 3);
      input.ariaInvalid = String(!isUsable);
    });
    return isUsable ? [low, high] : automatic;
  }
}
