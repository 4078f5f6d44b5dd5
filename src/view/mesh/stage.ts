// The picture of a 2D or 3D body: its camera, its section, and the value under the pointer.
import { geometryBasis } from "../../mesh/basis.js";
import { box, element, placeTip } from "../dom.js";
import { extentOf, formatNumber, type Range } from "../numbers.js";
import type { Sampler } from "../quantity.js";
import { type Body, boxOf, middleOf } from "./body.js";
import { Camera } from "./camera.js";
import { listenForGestures } from "./gestures.js";
import { contoursOf, rulerOf, triadOf } from "./guides.js";
import { Painter } from "./painter.js";
import { sectionOf } from "./section.js";
import { type Cut, type Hit, Sheet } from "./sheet.js";

export interface Picture {
  /** Of the quantity that is shown. */
  name: string;
  valuesAt(points: Sampler): Float32Array;
  range: Range;
  positions: Float64Array[];
  hasEdges: boolean;
  section?: Omit<Cut, "sign">;
}

const NO_WEBGL =
  "This browser has no WebGL 2, so the field cannot be drawn. Its range and the curves are below. " +
  "Turn on hardware acceleration, or open the VTU file in ParaView.";
const HINTS = [
  "Drag or use the arrow keys to pan. Scroll, pinch or press + and − to zoom.",
  "Drag or use the arrow keys to turn, and with Shift to pan. Scroll, pinch or press + and − to zoom.",
];

/** Along the longer side: 600 dots for each inch of a journal's column, and 300 across its page. */
const PAPER_PIXELS = 2400;

/** The cells of a rind have their wall at the first side in 2D, and at the top in 3D. */
const onWall = ({ type, point: [s, t] }: Hit): number[] => (type.shape.dimension === 2 ? [s, 0] : [s, t, 1]);

export class Stage {
  readonly camera = new Camera();
  private readonly area = element("div", { className: "area", tabIndex: 0, role: "application" });
  private readonly tip = element("div", { className: "tip", hidden: true, role: "status" });
  private readonly dot = element("div", { className: "dot", hidden: true });
  private readonly guides = element("div", { className: "guides", ariaHidden: "true" });
  private readonly hint = box("hint");
  readonly element = box("stage", this.area, this.guides, this.hint, this.dot, this.tip);
  private readonly canvas = element("canvas");
  canDraw = false;
  private body?: Body;
  private picture?: Picture;
  /** The surface, and then the section if there is one. */
  private sheets: Sheet[] = [];
  private asked?: readonly number[];
  private isStale = false;
  private request = 0;

  constructor(reset: () => void) {
    listenForGestures(this.area, this.camera, {
      canOrbit: () => this.body?.dimension === 3,
      moved: () => this.redraw(),
      reset,
      point: (place) => this.answer((this.asked = place)),
    });
    new ResizeObserver(() => this.redraw()).observe(this.area);
  }

  load(body: Body): void {
    this.close();
    this.body = body;
    this.picture = undefined;
    this.sheets = [new Sheet(body.surface, body.coordinates)];
    this.hint.textContent = HINTS[body.dimension - 2];
    this.area.ariaLabel = `The field on the mesh. ${this.hint.textContent}`;
  }

  open(): void {
    if (this.canDraw) return;
    this.canDraw = Painter.shared() !== undefined;
    this.area.replaceChildren(this.canDraw ? this.canvas : element("p", { role: "alert" }, NO_WEBGL));
    this.element.classList.toggle("blind", !this.canDraw);
  }

  /** Frees the memory of the graphics card. Painting fills it again. */
  close(): void {
    for (const { geometry } of this.sheets) geometry.dispose();
  }

  show(picture: Picture): void {
    const { cells, coordinates } = this.body!;
    const { section } = picture;
    const before = this.picture?.section;
    if (section?.axis !== before?.axis || section?.level !== before?.level) {
      this.sheets.splice(1)[0]?.geometry.dispose();
      const heights = section && coordinates[section.axis].map((x) => x - section.level);
      if (heights) this.sheets.push(new Sheet(sectionOf(cells, heights), coordinates));
    }
    this.picture = picture;
    this.isStale = true;
    this.redraw();
  }

  /** Turns to the side of the body on which its detail lies. */
  face(): void {
    const { dimension, detail, coordinates } = this.body!;
    const [x, y, z] = middleOf(boxOf(coordinates, detail)).map((coordinate) => (coordinate < -0.05 ? -1 : 1));
    this.camera.azimuth = dimension === 3 ? Math.atan2(0.7 * x, z) : 0;
    this.camera.elevation = dimension === 3 ? 0.45 * y : 0;
  }

  /** Fits some nodes or all into the picture, both at rest and deformed. */
  frame(nodes?: Int32Array): void {
    const { coordinates, dimension } = this.body!;
    const [rest, moved] = [coordinates, this.picture!.positions].map((columns) => boxOf(columns, nodes));
    const both = rest.map((range, i) => extentOf([range, moved[i]]));
    this.camera.frame(both, nodes && dimension === 2 ? boxOf(this.picture!.positions) : undefined);
    this.redraw();
  }

  redraw(): void {
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      if (!this.paint(this.canvas, Math.min(devicePixelRatio, 2))) return;
      this.guides.replaceChildren(triadOf(this.body!, this.camera), rulerOf(this.body!, this.camera));
      this.answer(this.asked);
    });
  }

  /** The picture at a resolution for paper, unless it is hidden or cannot be drawn. */
  enlarged(): HTMLCanvasElement | undefined {
    const canvas = element("canvas");
    const { clientWidth, clientHeight } = this.area;
    return this.paint(canvas, PAPER_PIXELS / Math.max(clientWidth, clientHeight)) ? canvas : undefined;
  }

  /** Returns whether it could. */
  private paint(target: HTMLCanvasElement, ratio: number): boolean {
    const { camera, area, picture } = this;
    const painter = this.canDraw && area.clientWidth > 0 && Painter.shared();
    if (!painter || !picture) return false;
    const { range, positions, hasEdges } = picture;
    for (const sheet of this.isStale ? this.sheets : []) {
      sheet.fill("position", positions);
      sheet.colour(picture.valuesAt(sheet), range);
    }
    this.isStale = false;
    camera.resize(area.clientWidth, area.clientHeight);
    const isShaded = this.body!.dimension === 3;
    painter.paint(target, this.sheets, camera, {
      contours: contoursOf(range),
      hasEdges,
      isShaded,
      cut: this.cut,
      ratio,
    });
    return true;
  }

  /** The half that is taken away is always the one towards the viewer. */
  private get cut(): Cut | undefined {
    const section = this.picture?.section;
    return section && { ...section, sign: this.camera.axes[2].getComponent(section.axis) < 0 ? -1 : 1 };
  }

  /** Shows the value at a pixel, from the shape functions of the cell there. */
  private answer(place?: readonly number[]): void {
    const hits = place && this.canDraw && this.picture ? this.sheets : [];
    const [hit] = hits
      .flatMap((sheet, k) => sheet.hit(this.camera, place!, k === 0 ? this.cut : undefined) ?? [])
      .sort((a, b) => b.depth - a.depth);
    this.tip.hidden = this.dot.hidden = !hit;
    if (!hit || !place) return;
    const { mesh, size } = this.body!;
    const [weights] = geometryBasis(hit.type).evaluate(mesh.isRind ? onWall(hit) : hit.point);
    const at = (nodal: (node: number) => number): number => weights.reduce((s, w, a) => s + w * nodal(hit.nodes[a]), 0);
    const [value] = this.picture!.valuesAt({ count: 1, sample: (nodal) => Float32Array.of(at((node) => nodal[node])) });
    const position = Array.from({ length: mesh.dimension }, (_, i) => at((node) => mesh.points[3 * node + i]));
    const where = position.map((x) => formatNumber(Math.abs(x) < 1e-9 * size ? 0 : x, 5)).join(", ");
    placeTip(
      this.tip,
      place[0],
      place[1],
      `${this.picture!.name} = ${formatNumber(value, 5)}`,
      `${mesh.isRind ? "on the boundary " : ""}at (${where})`,
    );
    this.dot.style.translate = `${place[0]}px ${place[1]}px`;
  }
}
