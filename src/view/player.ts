// Picks a frame, and plays: through the steps, or round the phases of a mode.
import { box, button, element } from "./dom.js";
import { clamp } from "./numbers.js";
import { PhaseControl } from "./phase.js";
import { hasSteps, isComplex, oscillates } from "./quantity.js";
import type { Scene } from "./scene.js";

const NAMES = { steps: "Step", cases: "Load case", modes: "Mode", frequencies: "Frequency" };
/** Milliseconds for one oscillation, and for a run through the steps if their number allows. */
const PERIOD = 1600;
const RUN = 5000;

export class Player {
  readonly phase = new PhaseControl(() => {
    this.pause();
    this.onChange();
  });
  private readonly toggle = button("", () => (this.request ? this.pause() : this.play()));
  private readonly slider = element("input", { type: "range", min: "0", oninput: () => this.seek(this.frame) });
  private readonly label = element("output", { ariaLive: "off" });
  readonly element = box("player", this.toggle, this.slider, this.label);
  private scene!: Scene;
  private request = 0;

  constructor(private readonly onChange: () => void) {
    this.pause();
  }

  get frame(): number {
    return this.slider.valueAsNumber;
  }

  /** Begins at the scene's own frame, at the end of a run, or at the first of others. With `keep`, a frame that was chosen stays. */
  load(scene: Scene, keep: boolean): void {
    const last = Math.max(scene.frames.length - 1, 0);
    const kept = this.frame;
    const stays = keep && scene.kind === this.scene?.kind && (!hasSteps(scene) || kept < Number(this.slider.max));
    this.scene = scene;
    this.slider.max = String(last);
    this.slider.hidden = last === 0;
    this.slider.ariaLabel = NAMES[scene.kind ?? "steps"];
    if (!stays) this.pause();
    if (!stays || !oscillates(scene)) this.phase.value = isComplex(scene) ? "amplitude" : 0;
    this.phase.element.hidden = !oscillates(scene);
    this.move(stays ? kept : (scene.frame ?? (hasSteps(scene) ? last : 0)));
  }

  seek(frame: number): void {
    if (!oscillates(this.scene)) this.pause();
    this.move(frame);
    this.onChange();
  }

  pause(): void {
    cancelAnimationFrame(this.request);
    this.request = 0;
    Object.assign(this.toggle, { className: "play", ariaLabel: "Play", title: "Play" });
  }

  private play(): void {
    Object.assign(this.toggle, { className: "pause", ariaLabel: "Pause", title: "Pause" });
    const start = performance.now();
    const { frame } = this;
    const phase = this.phase.value === "amplitude" ? 0 : this.phase.value;
    const tick = (): void => {
      this.request = requestAnimationFrame(tick);
      const elapsed = performance.now() - start;
      const count = this.scene.frames.length;
      const before = this.frame;
      if (oscillates(this.scene)) this.phase.value = phase + (360 * elapsed) / PERIOD;
      else this.move((frame + 1 + Math.floor(elapsed / clamp(RUN / count, 16, 400))) % count);
      if (oscillates(this.scene) || this.frame !== before) this.onChange();
    };
    tick();
  }

  private move(frame: number): void {
    const { frames } = this.scene;
    this.slider.valueAsNumber = frame;
    this.slider.ariaValueText = frames[this.frame]?.label ?? "";
    const count = element("span", {}, frames.length > 1 && `${this.frame + 1} / ${frames.length}`);
    this.label.replaceChildren(element("b", {}, this.slider.ariaValueText), count);
    // A label that changed its width would move the slider under the user's hand.
    this.label.style.width = `${frames.reduce((most, { label }) => Math.max(most, label.length), 7)}ch`;
  }
}
