// Puts the parts of the viewer together, and keeps them on one field and one frame.
import { Figure } from "./chart/figure.js";
import { box, button, element, labelled, offer } from "./dom.js";
import { MeshPanel, type ViewState } from "./mesh/panel.js";
import { opened, type Range } from "./numbers.js";
import { Player } from "./player.js";
import { Profile } from "./profile.js";
import { choose, componentsOf, fieldNames, oscillates, rangeOf, type Shown } from "./quantity.js";
import type { Quantity, Scene } from "./scene.js";

/** Further charts wait behind a button. */
const FIRST_CHARTS = 6;
const COMPONENT_NAMES = new Map([["mises", "von Mises"]]);

export class Viewer {
  readonly player = new Player(() => this.draw());
  private readonly field = element("select", { onchange: () => this.pick({ field: this.field.value }) });
  private readonly component = element("select", {
    onchange: () => this.pick({ field: this.field.value, component: this.component.value }),
  });
  private readonly steady = element("input", {
    type: "checkbox",
    checked: true,
    onchange: () => this.pick(this.shown),
  });
  private readonly labels = {
    field: labelled("Field", this.field),
    component: labelled("Component", this.component),
    steady: element("label", { className: "check" }, this.steady, "One scale for all steps"),
  };
  private readonly panel = new MeshPanel();
  private readonly profileFigure = new Figure(() => undefined);
  private readonly toolbar = box("toolbar", this.labels.field, this.labels.component, this.panel.controls);
  private readonly notes = box("notes");
  private readonly charts = box("charts");
  private readonly more = button("", () => this.listCharts(Infinity));
  readonly element = box("viewer");
  private scene!: Scene;
  /** Absent if the scene has no fields. */
  private shown?: Shown;
  private profile?: Profile;
  private figures: Figure[] = [];
  private scale?: { key: string; range: Range };
  private drawnFrame = -1;

  constructor(private readonly onFrame: () => void) {
    this.toolbar.append(this.labels.steady);
    this.profileFigure.element.className = "profile";
    const picture = [this.toolbar, this.panel.element, this.profileFigure.element];
    this.element.append(...picture, this.player.element, this.notes, this.charts, this.more);
  }

  /** With `keep`, the user's choices stay wherever the new scene allows. */
  load(scene: Scene, keep: boolean): void {
    const { mesh, frames, charts, notes = [] } = scene;
    const names = fieldNames(scene);
    const before = this.scale;
    const wish = keep && this.shown && names.includes(this.shown.field) ? this.shown : scene.quantity;
    this.scene = scene;
    this.shown = mesh && names.length > 0 ? choose(scene, wish) : undefined;
    this.profile = this.shown && mesh!.dimension === 1 ? new Profile(mesh!) : undefined;
    this.player.load(scene, keep);
    this.scale = undefined;
    if (keep && before && this.shown) this.holdScale(before);

    const hasSeries = charts.some(({ series }) => series.some(({ frame }) => frame !== undefined));
    this.player.element.hidden = !(this.shown || hasSeries) || (frames.length < 2 && !oscillates(scene));
    this.toolbar.hidden = !this.shown;
    this.panel.element.hidden = this.panel.controls.hidden = !this.shown || !!this.profile;
    this.profileFigure.element.hidden = !this.profile;
    this.labels.steady.hidden = frames.length < 2 || oscillates(scene);
    this.notes.replaceChildren(...notes.map((note) => element("p", {}, note)));
    this.offerQuantities();
    this.listCharts(keep ? Math.max(this.figures.length, FIRST_CHARTS) : FIRST_CHARTS, keep);
    this.drawField(keep);
  }

  draw(): void {
    this.drawField(true);
    if (this.player.frame === this.drawnFrame) return;
    this.drawCharts();
    this.onFrame();
  }

  /** Gives back what would outlive the element. Drawing takes it up again. */
  close(): void {
    this.player.pause();
    this.panel.close();
    for (const figure of [this.profileFigure, ...this.figures]) figure.close();
  }

  private pick(wish?: Quantity): void {
    this.shown = choose(this.scene, wish);
    this.offerQuantities();
    this.drawField(true);
  }

  private offerQuantities(): void {
    if (!this.shown) return;
    const components = componentsOf(this.scene, this.shown.field);
    offer(this.field, fieldNames(this.scene), this.shown.field);
    offer(
      this.component,
      components.map((name) => [name, COMPONENT_NAMES.get(name) ?? name]),
      this.shown.component,
    );
    this.labels.component.hidden = components[0] === "";
  }

  private listCharts(most: number, keep = true): void {
    const { charts } = this.scene;
    const count = Math.min(charts.length, most);
    for (const figure of this.figures.splice(keep ? count : 0)) {
      figure.close();
      figure.element.remove();
    }
    while (this.figures.length < count) {
      this.figures.push(new Figure((frame) => this.player.seek(frame)));
      this.charts.append(this.figures.at(-1)!.element);
    }
    Object.assign(this.more, { hidden: count === charts.length, textContent: `Show all ${charts.length} charts` });
    this.drawCharts();
  }

  private drawCharts(): void {
    this.drawnFrame = this.player.frame;
    this.figures.forEach((figure, k) => figure.show(this.scene.charts[k], this.drawnFrame));
  }

  private drawField(keep: boolean): void {
    const { scene, shown } = this;
    const { frame, phase } = this.player;
    if (!shown) return;
    const viewState: ViewState = { scene, frame, phase, shown, range: this.currentScale().range };
    if (this.profile) this.profileFigure.show(this.profile.chart(viewState), frame);
    else this.panel.show(viewState, keep);
  }

  private currentScale(): { key: string; range: Range } {
    const isSteady = this.steady.checked && !oscillates(this.scene);
    const key = JSON.stringify([this.shown, isSteady || this.player.frame]);
    if (key === this.scale?.key) return this.scale;
    const frames = isSteady ? [...this.scene.frames.keys()] : [this.player.frame];
    return (this.scale = { key, range: opened(rangeOf(this.scene, frames, this.shown!)) });
  }

  /** Colours that keep their meaning show a peak falling, where a scale that followed it would hide that. */
  private holdScale(before: { key: string; range: Range }): void {
    const { key, range } = this.currentScale();
    const both: Range = [Math.min(range[0], before.range[0]), Math.max(range[1], before.range[1])];
    if (key === before.key && range[1] - range[0] > 0.45 * (both[1] - both[0])) this.scale = { key, range: both };
  }
}
