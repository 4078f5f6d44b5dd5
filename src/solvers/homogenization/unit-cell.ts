// The window of a cell: what averages are taken over, voids included, and the faces that bound it.
import { InputError } from "../../base/errors.js";
import { brief } from "../../base/wording.js";
import { boundingBox, usedNodes } from "../../mesh/mesh.js";
import { cross, difference, dotProduct, lengthOf, type Point } from "../../mesh/shapes.js";
import { integral } from "../../model/outputs/measures.js";
import { Quantities } from "../../model/outputs/quantities.js";
import type { Where } from "../../model/spaces/selection.js";
import type { Model } from "../../model/state/model.js";
import { abs, less, product } from "../../symbolic/functions.js";
import { normal, position } from "../../symbolic/place.js";
import { ONE, type Scalar } from "../../symbolic/scalar.js";
import { AXES } from "../../symbolic/tensor.js";

export interface Window {
  /** The box around it, and where x is measured from. */
  min: number[];
  max: number[];
  centre: number[];
  volume: number;
  /** The share of it that is meshed. */
  solid: number;
}

/** Of the window's size: how far a node may be from a face that it lies on. */
const ON_FACE = 1e-6;
const PATH = ["analysis"];

export class UnitCell {
  readonly window: Window;
  /** How many mirror images of the mesh fill the window. */
  readonly copies: number;
  private readonly box: { min: number[]; max: number[] };
  private readonly materialQuantities: Quantities[];

  /**
   * The mesh lies on the upper side of a mirror in each of `mirrors`. Its window is its box, unless it has `outer` faces
   * or `periods` of its own.
   */
  constructor(
    readonly model: Model,
    readonly mirrors: readonly number[],
    readonly outer?: Where,
    periods: readonly Point[] = [],
  ) {
    const { dimension, mesh } = model.grid;
    const { min, max } = (this.box = boundingBox(mesh.points, usedNodes(mesh)));
    for (const axis of this.axes.filter((i) => !outer && this.repeatsAlong(i))) {
      min[axis] = mesh.tile!.origin[axis];
      max[axis] = min[axis] + mesh.tile!.size[axis];
    }
    this.materialQuantities = model.materials.map((_, material) => new Quantities(model, material));
    this.copies = 1 << mirrors.length;
    const low = min.map((x, i) => (mirrors.includes(i) ? 2 * x - max[i] : x));
    const middle = low.map((x, i) => (x + max[i]) / 2);
    const boxed = this.axes.reduce((volume, i) => volume * (max[i] - low[i]), 1);
    const { volume, centre } = outer
      ? this.enclosedBy(outer, middle)
      : { volume: periods.length > 0 ? spannedBy(periods, dimension) : boxed, centre: middle };
    const solid = (this.copies * this.integrate(ONE, { selectors: [{ formula: ONE }], path: PATH })) / volume;
    // The bars of a branched mesh lie side by side.
    if (!(solid > 0 && (solid < 1 + 1e-4 || model.topology.junctions.size > 0))) {
      const fact = `the cells fill ${brief(100 * solid, 4)} % of the window`;
      throw new InputError("invalid-value", `${fact}; check its outer faces or periodic conditions`, PATH);
    }
    const [a, b, c] = [low, max, centre].map((point) => point.slice(0, dimension));
    this.window = { min: a, max: b, centre: c, volume, solid };
  }

  get axes(): number[] {
    return [0, 1, 2].slice(0, this.model.grid.dimension);
  }

  /** Whether the mesh's tile bounds the window along an axis, with voids that may meet or cover its faces. */
  repeatsAlong(axis: number): boolean {
    return !this.mirrors.includes(axis) && (this.model.grid.mesh.tile?.isPeriodic[axis] ?? false);
  }

  /** The coordinate along an axis, from the centre. */
  coordinate(axis: number): Scalar {
    return position.at(axis).minus(this.window.centre[axis]);
  }

  /** One face of the mesh's box. */
  face(axis: number, end: "min" | "max"): Where {
    const { min, max } = this.box;
    const formula = less(abs(position.at(axis).minus(this.box[end][axis])), ON_FACE * lengthOf(difference(max, min)));
    return { selectors: [{ formula }], path: PATH };
  }

  /** The outer faces, across all axes or some. One is whole if no void meets it. */
  boundary(across = this.axes): { where: Where; name: string; isWhole: boolean }[] {
    if (this.outer) return [{ where: this.outer, name: "outer", isWhole: true }];
    const { min, max } = this.box;
    return across.flatMap((axis) =>
      (this.mirrors.includes(axis) ? (["max"] as const) : (["min", "max"] as const)).map((end) => {
        const where = this.face(axis, end);
        const name = `${AXES[axis]} = ${brief(this.box[end][axis])}`;
        const whole = this.axes.reduce((area, i) => area * (i === axis ? 1 : max[i] - min[i]), 1);
        return { where, name, isWhole: this.areaOf(where, name) > (1 - 1e-4) * whole };
      }),
    );
  }

  private areaOf(where: Where, name: string): number {
    try {
      return this.integrate(ONE, where);
    } catch (error) {
      if (!(error instanceof InputError) || error.code !== "invalid-value") throw error;
      const advice = "for a cell of another shape, name its 'outer' faces or give its periodic conditions";
      throw new InputError("invalid-mesh", `the solid has no face at ${name}, on the box around it; ${advice}`, [
        "mesh",
      ]);
    }
  }

  private integrate(value: Scalar, where: Where): number {
    return integral(this.materialQuantities, () => () => value, where)()[0];
  }

  /** By the divergence theorem, to which mirrors through the middle add nothing. */
  private enclosedBy(outer: Where, middle: Point): { volume: number; centre: number[] } {
    const moment = (axis: number, power: number): number => {
      const x = position.at(axis).minus(middle[axis]);
      return (this.copies * this.integrate(product(normal.at(axis), ...Array(power).fill(x)), outer)) / power;
    };
    const volumes = this.axes.map((axis) => moment(axis, 1));
    if (volumes.some((volume) => !(Math.abs(volume / volumes[0] - 1) < 1e-6)))
      throw new InputError("invalid-value", "these faces do not enclose the cell", outer.path);
    const centre = this.axes.map((i) => middle[i] + (this.mirrors.includes(i) ? 0 : moment(i, 2) / volumes[0]));
    return { volume: volumes[0], centre };
  }
}

/** The volume of the lattice that some shifts belong to. */
function spannedBy(shifts: readonly Point[], dimension: number): number {
  const padded = [
    ...shifts,
    ...[
      [0, 0, 1],
      [0, 1, 0],
    ].slice(0, 3 - dimension),
  ];
  const volumes = padded.flatMap((a, i) =>
    padded.slice(0, i).flatMap((b, j) =>
      padded.slice(0, j).map((c) => {
        const volume = Math.abs(dotProduct(a, cross(b, c)));
        return volume > 1e-6 * lengthOf(a) * lengthOf(b) * lengthOf(c) ? volume : Infinity;
      }),
    ),
  );
  if (Math.min(...volumes) < Infinity) return Math.min(...volumes);
  throw new InputError("invalid-value", `a cell needs periodic conditions in ${dimension} directions`, ["conditions"]);
}
