// A field on a 2D or 3D mesh, with the controls for its deformation, edges, section and view.
import { box, button, element, labelled, offer } from "../dom.js";
import { extentOf, formatNumber, isFlat, type Range, roundDown } from "../numbers.js";
import { atPhase, fieldOf, hasSteps, nodalValues, type Phase, phaseOfPeak, type Shown, valuesOf } from "../quantity.js";
import { save } from "../save.js";
import type { Scene } from "../scene.js";
import { Body, boxOf } from "./body.js";
import { ColourBar, type Legend } from "./guides.js";
import { plateOf } from "./plate.js";
import { SectionControl } from "./section-control.js";
import { type Picture, Stage } from "./stage.js";

/** What is to be seen of a scene. */
export interface ViewState {
  scene: Scene;
  frame: number;
  phase: Phase;
  shown: Shown;
  /** Of the quantity, with its phase. */
  name: string;
  range: Range;
}

/** Of the deformation that is shown at first. */
const MULTIPLES = [0.25, 0.5, 1, 2.5, 5, 10];

/** The share of a field's range that the finest cells must hold, for the first view to frame them. */
const TELLING = 0.25;

export class MeshPanel {
  private readonly stage = new Stage(() => this.reset());
  private readonly colourBar = new ColourBar();
  private readonly scale = element("select", { onchange: () => this.draw() });
  private readonly edges = element("input", { type: "checkbox", onchange: () => this.draw() });
  private readonly section = new SectionControl(() => this.draw());
  private readonly labels = {
    scale: labelled("Deformation", this.scale),
    axis: this.section.choice,
    level: this.section.position,
    edges: element("label", { className: "check" }, this.edges, "Mesh"),
  };
  private readonly views = {
    detail: button("Detail", () => this.look(this.body!.detail)),
    whole: button("Whole", () => this.look()),
    closer: button("+", () => this.zoom(1.5), "Zoom in"),
    further: button("−", () => this.zoom(1 / 1.5), "Zoom out"),
    save: button("PNG", () => this.savePlate(), "Save the picture as PNG"),
  };
  readonly controls = box("controls", ...Object.values(this.labels));
  readonly element = box("field", this.stage.element, this.colourBar.element);
  private body?: Body;
  private viewState?: ViewState;
  private legend?: Legend;
  /** How the body is deformed, in words. */
  private deformation?: string;
  private usualScale = 0;
  /** The nodes that were last fitted into the picture, across which the section moves. */
  private framed?: Int32Array;

  constructor() {
    this.stage.element.append(box("views", ...Object.values(this.views)));
    new ResizeObserver(() => requestAnimationFrame(() => this.drawLegend())).observe(this.colourBar.element);
  }

  /** With `keep`, the controls stay as they are, and so does the camera if the body has much the same size. */
  show(viewState: ViewState, keep: boolean): void {
    const before = this.viewState;
    const old = this.body;
    const { scene, frame } = (this.viewState = viewState);
    const isNew = scene !== before?.scene || !keep;
    if (isNew) this.load(new Body(scene.mesh!), keep && old?.dimension === scene.mesh!.dimension);
    if (isNew || (!hasSteps(scene) && frame !== before.frame)) this.offerScales(viewState, keep);
    this.stage.open();
    this.controls.hidden = !this.stage.canDraw;
    this.draw();
    if (isNew && !(keep && old && isAlike(old, this.body!))) this.reset();
  }

  close(): void {
    this.stage.close();
  }

  /** The picture as it is seen, with its legend, for paper. */
  plate(): HTMLCanvasElement | undefined {
    const picture = this.stage.enlarged();
    if (!picture) return undefined;
    const { scene, frame } = this.viewState!;
    const rind = scene.mesh!.isRind && "values on the boundary only";
    const caption = [scene.frames[frame].label, this.deformation, this.section.description, rind].filter(Boolean);
    return plateOf(picture, this.body!, this.stage.camera, this.legend!, caption.join(" · "));
  }

  private savePlate(): void {
    const { name } = this.viewState!;
    this.plate()?.toBlob((content) => content && save(name, "png", content));
  }

  private load(body: Body, keep: boolean): void {
    this.stage.load((this.body = body));
    this.framed &&= body.detail;
    this.views.detail.hidden = !body.detail;
    this.section.load(body, keep);
    if (!keep) this.edges.checked = body.dimension === 3;
  }

  private offerScales({ scene, frame }: ViewState, keep: boolean): void {
    const fields = (hasSteps(scene) ? scene.frames : [scene.frames[frame]]).map((shown) => fieldOf(shown, "u"));
    const fitting = this.body!.scaleFor(
      fields.flatMap((u) => [u?.values ?? {}, u?.imaginary ?? {}]),
      scene.kind !== "modes" && scene.kind !== "cases",
      this.framed,
    );
    // A steady factor lets the eye compare one solution with the next.
    const stays = keep && hasSteps(scene) && fitting < 3 * this.usualScale && fitting > this.usualScale / 3;
    if (scene.isTrueScale) this.usualScale = 1;
    else if (!stays) this.usualScale = fitting;
    const choices = ["0", ...MULTIPLES.map((multiple) => `${multiple}x`), "1"]
      .filter((choice) => !choice.endsWith("x") || this.usualScale === 1 || this.factorOf(choice) !== 1)
      .filter((choice) => choice !== "1" || this.usualScale !== 1)
      .sort((a, b) => this.factorOf(a) - this.factorOf(b));
    const text = (factor: number): string => ({ 0: "None", 1: "True scale" })[factor] ?? `× ${formatNumber(factor)}`;
    const chosen = keep && choices.includes(this.scale.value) ? this.scale.value : "1x";
    offer(
      this.scale,
      choices.map((choice) => [choice, text(this.factorOf(choice))]),
      chosen,
    );
    this.labels.scale.hidden = this.usualScale === 0;
  }

  /** A choice is a factor, or with an x, a multiple of the usual one. */
  private factorOf(choice: string): number {
    if (!choice.endsWith("x")) return Number(choice);
    return this.usualScale && roundDown(parseFloat(choice) * this.usualScale);
  }

  private draw(): void {
    const { scene, frame, phase, shown, name, range } = this.viewState!;
    const field = fieldOf(scene.frames[frame], shown.field);
    const valuesAt: Picture["valuesAt"] = (points) => valuesOf(field, shown.component, phase, points);
    const section = this.section.sectionOf(this.body!, this.framed);
    this.stage.show({ name, valuesAt, range, positions: this.deform(), hasEdges: this.edges.checked, section });
    this.legend = { name, range, extremes: extentOf([nodalValues(scene, frame, shown, phase)]) };
    this.drawLegend();
  }

  /** An amplitude has no shape, so the body is then drawn at the instant when it is furthest from rest. */
  private deform(): Float64Array[] {
    const { scene, frame, phase } = this.viewState!;
    const u = fieldOf(scene.frames[frame], "u");
    const factor = u ? this.factorOf(this.scale.value) : 0;
    const instant = phase !== "amplitude" ? phase : u ? phaseOfPeak(u) : 0;
    const when = phase === "amplitude" ? ` at phase ${instant}°` : "";
    this.deformation = factor === 0 ? undefined : `deformation × ${formatNumber(factor)}${when}`;
    return this.body!.displaced(atPhase(u, instant), factor);
  }

  private drawLegend(): void {
    if (this.legend) this.colourBar.show(this.legend, this.viewState!.phase === "amplitude" ? this.deformation : "");
  }

  private reset(): void {
    this.stage.face();
    this.look(this.hasTellingDetail() ? this.body!.detail : undefined);
  }

  /** A mesh that was made for other loads may be finest where nothing happens. */
  private hasTellingDetail(): boolean {
    const { scene, frame, phase, shown } = this.viewState!;
    const { detail } = this.body!;
    if (!detail) return false;
    const values = nodalValues(scene, frame, shown, phase);
    const [whole, near] = [values, Float32Array.from(detail, (node) => values[node])].map((part) => extentOf([part]));
    return !isFlat(whole) && near[1] - near[0] >= TELLING * (whole[1] - whole[0]);
  }

  private look(nodes?: Int32Array): void {
    if (nodes !== this.framed) this.usualScale = 0;
    this.framed = nodes;
    this.offerScales(this.viewState!, true);
    this.draw();
    this.stage.frame(nodes);
  }

  private zoom(factor: number): void {
    this.stage.camera.magnify(factor);
    this.stage.redraw();
  }
}

/** Whether one camera suits both bodies, given that each is drawn at unit size. */
function isAlike(a: Body, b: Body): boolean {
  const [first, second] = [a, b].map(({ coordinates, detail }) => boxOf(coordinates, detail).flat());
  const tolerance = 0.1 * Math.max(first[1] - first[0], first[3] - first[2]);
  return a.dimension === b.dimension && first.every((coordinate, k) => Math.abs(coordinate - second[k]) <= tolerance);
}
