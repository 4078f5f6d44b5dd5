// A field on a 2D or 3D mesh, with the controls for its deformation, edges, section and view.
import { box, button, element, labelled, offer } from "../dom.js";
import { extentOf, formatNumber, type Range, roundDown } from "../numbers.js";
import { atPhase, derive, fieldOf, nameOf, oscillates, type Shown } from "../quantity.js";
import type { Scene } from "../scene.js";
import { AXES, Body, boxOf, middleOf } from "./body.js";
import { ColourBar } from "./guides.js";
import { type Picture, Stage } from "./stage.js";

/** What is to be seen of a scene. */
export interface ViewState {
  scene: Scene;
  frame: number;
  phase: number;
  shown: Shown;
  range: Range;
}

/** Of the deformation that is shown at first. */
const MULTIPLES = [0.25, 0.5, 1, 2.5, 5, 10];

export class MeshPanel {
  private readonly stage = new Stage(() => this.reset());
  private readonly colourBar = new ColourBar();
  private readonly scale = element("select", { onchange: () => this.draw() });
  private readonly edges = element("input", { type: "checkbox", onchange: () => this.draw() });
  private readonly axis = element("select", { onchange: () => this.draw() });
  private readonly level = element("input", { type: "range", step: "0.5", oninput: () => this.draw() });
  private readonly levelText = element("output");
  private readonly labels = {
    scale: labelled("Deformation", this.scale),
    axis: labelled("Section", this.axis),
    level: element("label", { className: "level" }, this.levelText, this.level),
    edges: element("label", { className: "check" }, this.edges, "Mesh"),
  };
  private readonly views = {
    detail: button("Detail", () => this.look(this.body!.detail)),
    whole: button("Whole", () => this.look()),
    closer: button("+", () => this.zoom(1.5), "Zoom in"),
    further: button("−", () => this.zoom(1 / 1.5), "Zoom out"),
  };
  readonly controls = box("controls", ...Object.values(this.labels));
  readonly element = box("field", this.stage.element, this.colourBar.element);
  private body?: Body;
  private viewState?: ViewState;
  private usualScale = 0;
  /** The nodes that were last fitted into the picture, across which the section moves. */
  private framed?: Int32Array;

  constructor() {
    this.stage.element.append(box("views", ...Object.values(this.views)));
    this.level.ariaLabel = "Position of the section";
    new ResizeObserver(() => requestAnimationFrame(() => this.drawLegend())).observe(this.colourBar.element);
  }

  /** With `keep`, the controls stay as they are, and so does the camera if the body has much the same size. */
  show(viewState: ViewState, keep: boolean): void {
    const before = this.viewState;
    const old = this.body;
    const { scene, frame } = (this.viewState = viewState);
    const isNew = scene !== before?.scene || !keep;
    if (isNew) this.load(new Body(scene.mesh!), keep && old?.dimension === scene.mesh!.dimension);
    if (isNew || (oscillates(scene) && frame !== before.frame)) this.offerScales(viewState, keep);
    this.stage.open();
    this.controls.hidden = !this.stage.canDraw;
    this.draw();
    if (isNew && !(keep && old && isAlike(old, this.body!))) this.reset();
  }

  close(): void {
    this.stage.close();
  }

  private load(body: Body, keep: boolean): void {
    this.stage.load((this.body = body));
    this.framed &&= body.detail;
    this.views.detail.hidden = !body.detail;
    this.labels.axis.hidden = body.dimension < 3;
    if (keep) return;
    offer(this.axis, [["", "None"], ...AXES.map((name, i) => [String(i), `Across ${name}`])], "");
    this.level.value = "50";
    this.edges.checked = body.dimension === 3;
  }

  private offerScales({ scene, frame }: ViewState, keep: boolean): void {
    const fields = (oscillates(scene) ? [scene.frames[frame]] : scene.frames).map((shown) => fieldOf(shown, "u"));
    const fitting = this.body!.scaleFor(
      fields.flatMap((u) => [u?.values ?? {}, u?.imaginary ?? {}]),
      this.framed,
    );
    // A steady factor lets the eye compare one solution with the next.
    const stays = keep && !oscillates(scene) && fitting < 3 * this.usualScale && fitting > this.usualScale / 3;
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
    const { scene, frame, phase, shown, range } = this.viewState!;
    const body = this.body!;
    const [components, u] = [shown.field, "u"].map((name) => atPhase(fieldOf(scene.frames[frame], name), phase));
    const values = derive(components, shown.component, body.coordinates[0].length);
    const positions = body.displaced(u, this.factorOf(this.scale.value));
    const section = this.section(body);
    this.stage.show({ shown, components, values, range, positions, hasEdges: this.edges.checked, section });
    this.drawLegend = () => this.colourBar.show(nameOf(shown), range, extentOf([values]));
    this.drawLegend();
  }

  private drawLegend = (): void => undefined;

  private section({ coordinates, bounds, size }: Body): Picture["section"] {
    this.labels.level.hidden = this.axis.value === "";
    if (this.axis.value === "") return undefined;
    const axis = Number(this.axis.value);
    const [low, high] = boxOf(coordinates, this.framed)[axis];
    const level = low + (this.level.valueAsNumber / 100) * (high - low);
    const position = middleOf(bounds)[axis] + level * size;
    this.levelText.value = `${AXES[axis]} = ${formatNumber(Math.abs(position) < 1e-9 * size ? 0 : position)}`;
    this.level.ariaValueText = this.levelText.value;
    // A plane right on the faces of cells would belong to both sides, or to neither.
    return { axis, level: level + (this.level.valueAsNumber < 60 ? 1e-6 : -1e-6) * (high - low) };
  }

  private reset(): void {
    this.stage.face();
    this.look(this.body!.detail);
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
