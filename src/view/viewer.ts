// Puts the parts of the viewer together, and keeps them on one field and one frame.
import { Figure } from "./chart/figure.js";
import { rangesOf } from "./chart/plot.js";
import { svgOf } from "./chart/svg.js";
import { box, button, element, labelled, offer } from "./dom.js";
import { Limits } from "./limits.js";
import { MeshPanel, type ViewState } from "./mesh/panel.js";
import { opened, type Range } from "./numbers.js";
import { Player } from "./player.js";
import { Profile } from "./profile.js";
import {
  choose,
  componentsOf,
  fieldNames,
  fieldOf,
  hasSteps,
  isComplex,
  nameOf,
  oscillates,
  rangeOf,
  type Shown,
} from "./quantity.js";
import type { Chart, Quantity, Scene } from "./scene.js";

/** Further charts wait behind a button. */
const FIRST_CHARTS = 6;
const PRINT_EVENTS = ["beforeprint", "afterprint"];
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
    onchange: () => this.drawField(true),
  });
  private readonly labels = {
    field: labelled("Field", this.field),
    component: labelled("Component", this.component),
    steady: element("label", { className: "check" }, this.steady, "One scale for all steps"),
  };
  private readonly limits = new Limits(() => this.drawField(true));
  private readonly panel = new MeshPanel();
  private readonly profileFigure = new Figure(() => undefined);
  private readonly toolbar = box("toolbar", this.labels.field, this.labels.component, this.player.phase.element);
  private readonly notes = box("notes");
  private readonly charts = box("charts");
  private readonly more = button("", () => this.listCharts(Infinity));
  /** What is printed in the place of the pictures and their controls. */
  private readonly paper = box("paper");
  private readonly onPrint = ({ type }: Event): void =>
    this.paper.replaceChildren(...(type === "beforeprint" ? this.printed() : []));
  readonly element = box("viewer");
  private scene!: Scene;
  /** Absent if the scene has no fields. */
  private shown?: Shown;
  private profile?: Profile;
  private figures: Figure[] = [];
  private scale?: { key: string; range: Range };
  private drawnFrame = -1;

  constructor(private readonly onFrame: () => void) {
    this.toolbar.append(this.limits.element, this.panel.controls, this.labels.steady);
    this.profileFigure.element.className = "profile";
    const picture = [this.toolbar, this.panel.element, this.profileFigure.element];
    this.element.append(...picture, this.player.element, this.paper, this.notes, this.charts, this.more);
  }

  /** With `keep`, the user's choices stay wherever the new scene allows. */
  load(scene: Scene, keep: boolean): void {
    const { mesh, frames, charts, notes = [] } = scene;
    const names = fieldNames(scene);
    const before = this.scale;
    const wish = keep && this.shown && names.includes(this.shown.field) ? this.shown : scene.quantity;
    const named = JSON.stringify(this.shown);
    this.scene = scene;
    this.shown = mesh && names.length > 0 ? choose(scene, wish) : undefined;
    if (!keep || JSON.stringify(this.shown) !== named) this.limits.clear();
    this.profile = this.shown && mesh!.dimension === 1 ? new Profile(mesh!) : undefined;
    this.player.load(scene, keep);
    this.scale = undefined;
    if (keep && before && this.shown) this.holdScale(before);

    const hasSeries = charts.some(({ series }) => series.some(({ frame }) => frame !== undefined));
    this.player.element.hidden = !(this.shown || hasSeries) || (frames.length < 2 && !oscillates(scene));
    this.toolbar.hidden = !this.shown;
    this.panel.element.hidden = this.panel.controls.hidden = !this.shown || !!this.profile;
    this.profileFigure.element.hidden = !this.profile;
    this.labels.steady.hidden = frames.length < 2 || !hasSteps(scene);
    this.notes.replaceChildren(...notes.map((note) => element("p", {}, note)));
    this.offerQuantities();
    this.listCharts(keep ? Math.max(this.figures.length, FIRST_CHARTS) : FIRST_CHARTS, keep);
    this.drawField(keep);
  }

  /** Follows the printing of the page, until it is closed. */
  open(): void {
    for (const type of PRINT_EVENTS) addEventListener(type, this.onPrint);
  }

  draw(): void {
    this.drawField(true);
    if (this.player.frame === this.drawnFrame) return;
    this.drawCharts();
    this.onFrame();
  }

  /** Gives back what would outlive the element. Drawing takes it up again. */
  close(): void {
    for (const type of PRINT_EVENTS) removeEventListener(type, this.onPrint);
    this.player.pause();
    this.panel.close();
    for (const figure of [this.profileFigure, ...this.figures]) figure.close();
  }

  private pick(wish?: Quantity): void {
    this.shown = choose(this.scene, wish);
    this.limits.clear();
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
    this.figures.forEach((figure, k) => figure.show(this.inFrame(this.scene.charts[k]), this.drawnFrame));
  }

  /** Only steps share their axes. The response at a resonance would flatten all others. */
  private inFrame(chart: Chart): Chart {
    const series = chart.series.filter(({ frame = this.player.frame }) => frame === this.player.frame);
    return hasSteps(this.scene) || series.length === chart.series.length ? chart : { ...chart, series };
  }

  /** A canvas cannot be laid out again for the page, so the figures for paper are printed, and all of them. */
  private printed(): Node[] {
    if (this.element.hidden) return [];
    const { frame } = this.player;
    const plate = this.panel.element.hidden ? undefined : this.panel.plate();
    const label = !plate && !this.player.element.hidden && element("p", {}, this.scene.frames[frame].label);
    const charts = this.scene.charts
      .map((chart) => this.inFrame(chart))
      .map((chart, k) => this.figures[k]?.toSvg() ?? svgOf({ chart, frame }, rangesOf(chart)));
    return [label, plate, this.profile && this.profileFigure.toSvg(), ...charts].filter((part) => !!part);
  }

  private drawField(keep: boolean): void {
    const { scene, shown } = this;
    const { frame } = this.player;
    const phase = this.player.phase.value;
    if (!shown) return;
    const hasPhase = (phase !== 0 || isComplex(scene)) && !fieldOf(scene.frames[frame], shown.field)?.isStill;
    const name = nameOf(shown, hasPhase ? phase : undefined);
    const range = this.limits.apply(this.currentScale().range);
    const viewState: ViewState = { scene, frame, phase, shown, name, range };
    if (this.profile) this.profileFigure.show(this.profile.chart(viewState), frame);
    else this.panel.show(viewState, keep);
  }

  private currentScale(): { key: string; range: Range } {
    const isSteady = this.steady.checked && hasSteps(this.scene);
    const phase = this.player.phase.value;
    const key = JSON.stringify([this.shown, isSteady || this.player.frame, phase === "amplitude"]);
    if (key === this.scale?.key) return this.scale;
    const frames = isSteady ? [...this.scene.frames.keys()] : [this.player.frame];
    return (this.scale = { key, range: opened(rangeOf(this.scene, frames, this.shown!, phase)) });
  }

  /** Colours that keep their meaning show a peak falling, where a scale that followed it would hide that. */
  private holdScale(before: { key: string; range: Range }): void {
    const { key, range } = this.currentScale();
    const both: Range = [Math.min(range[0], before.range[0]), Math.max(range[1], before.range[1])];
    if (key === before.key && range[1] - range[0] > 0.45 * (both[1] - both[0])) this.scale = { key, range: both };
  }
}
