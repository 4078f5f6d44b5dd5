// The custom element <mindlin-view>.
import plotStyles from "uplot/dist/uPlot.min.css";
import { InputError } from "../base/errors.js";
import { checkScene } from "./check.js";
import controlStyles from "./controls.css";
import type { Scene } from "./scene.js";
import viewStyles from "./view.css";
import { Viewer } from "./viewer.js";

/** Servers import the module too, and have no elements. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? class {};

/** Draws a scene. It sends the event `framechange` when another frame is shown. */
export class MindlinView extends Base {
  readonly #viewer = new Viewer(() => this.dispatchEvent(new Event("framechange")));
  #scene?: Scene;

  constructor() {
    super();
    // A constructed sheet passes any content policy, which a <style> does not.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(plotStyles + controlStyles + viewStyles);
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sheet];
    root.append(this.#viewer.element);
    this.#viewer.element.hidden = true;
    // A scene that was assigned before this module loaded hides the accessor.
    if (Object.hasOwn(this, "scene")) {
      const { scene } = this;
      Reflect.deleteProperty(this, "scene");
      this.scene = scene;
    }
  }

  /** Assigning a scene starts afresh, from its first view. */
  get scene(): Scene | undefined {
    return this.#scene;
  }

  set scene(scene: Scene | undefined) {
    this.#load(scene, false);
  }

  /** The position in `scene.frames` of the frame that is shown. */
  get frame(): number {
    return this.#scene ? this.#viewer.player.frame : 0;
  }

  set frame(frame: number) {
    const count = this.#scene?.frames.length ?? 0;
    if (!Number.isInteger(frame) || frame < 0 || frame >= count)
      throw new InputError("invalid-value", `there is no frame ${frame}; the scene has ${count}, counted from 0`);
    this.#viewer.player.seek(frame);
  }

  /** Shows another solution of the same problem, and keeps the user's field, frame and view. */
  update(scene: Scene): void {
    this.#load(scene, this.#scene !== undefined);
  }

  /** @internal */
  connectedCallback(): void {
    this.#viewer.open();
    if (this.#scene) this.#viewer.load(this.#scene, true);
  }

  /** @internal */
  disconnectedCallback(): void {
    this.#viewer.close();
  }

  #load(scene: Scene | undefined, keep: boolean): void {
    if (scene) checkScene(scene);
    this.#scene = scene;
    this.#viewer.element.hidden = !scene;
    if (scene) this.#viewer.load(scene, keep);
    else this.#viewer.player.pause();
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "mindlin-view": MindlinView;
  }
}

if (globalThis.customElements && !customElements.get("mindlin-view"))
  customElements.define("mindlin-view", MindlinView);
