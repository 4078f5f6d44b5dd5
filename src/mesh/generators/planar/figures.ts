// The rectangles, polygons and circles that plane regions are made of.
import { InputError } from "../../../base/errors.js";
import { formatPoint } from "../../../base/wording.js";
import type { Point } from "../../shapes.js";
import { Arc, type Bounds, boundsOf, type Curve, distance, doubleArea, Line, meetings } from "./curves.js";

export interface Side {
  curve: Curve;
  isInsideLeft: boolean;
  /** The set of its faces, if the figure is the outline of a mesh. */
  name?: string;
}

export interface Figure {
  sides: readonly Side[];
  bounds: Bounds;
  /** Of a polygon that tiles the plane: one of each two opposite sides, and the shift that takes it to the other. */
  pairs?: readonly { side: Line; shift: Point }[];
  contains(x: Point): boolean;
  shifted(by: Point): Figure;
}

const plus = (x: Point, by: Point): Point => [x[0] + by[0], x[1] + by[1]];

export function circle(centre: Point, radius: number): Figure {
  const curve = new Arc(centre, radius);
  return {
    sides: [{ curve, isInsideLeft: true }],
    bounds: curve.bounds,
    contains: (x) => distance(x, centre) < radius,
    shifted: (by) => circle(plus(centre, by), radius),
  };
}

/** Opposite sides run the same way, so that they can be divided alike. */
export function rectangle(min: Point, size: Point): Figure {
  const max = plus(min, size);
  const right = [max[0], min[1]];
  const top = [min[0], max[1]];
  return {
    sides: [
      { curve: new Line(min, top), isInsideLeft: false, name: "xmin" },
      { curve: new Line(right, max), isInsideLeft: true, name: "xmax" },
      { curve: new Line(min, right), isInsideLeft: true, name: "ymin" },
      { curve: new Line(top, max), isInsideLeft: false, name: "ymax" },
    ],
    bounds: { min, max },
    contains: (x) => x.every((c, axis) => c > min[axis] && c < max[axis]),
    shifted: (by) => rectangle(plus(min, by), size),
  };
}

/** The corners may run either way round. Sides no longer than the tolerance are left out. */
export function polygon(corners: readonly Point[], tolerance: number): Figure {
  const lines = corners.map((x, k) => new Line(x, corners[(k + 1) % corners.length]));
  const isInsideLeft = lines.reduce((sum, { from, to }) => sum + doubleArea(corners[0], from, to), 0) > 0;
  const isCrossedRightOf = (x: Point, { from, to }: Line): boolean =>
    from[1] > x[1] !== to[1] > x[1] && doubleArea(from, to, x) > 0 === to[1] > from[1];
  return {
    sides: lines.flatMap((curve, k) =>
      curve.length > tolerance ? [{ curve, isInsideLeft, name: `side${k + 1}` }] : [],
    ),
    bounds: boundsOf(corners),
    contains: (x) => lines.reduce((isInside, line) => isInside !== isCrossedRightOf(x, line), false),
    shifted: (by) =>
      polygon(
        corners.map((x) => plus(x, by)),
        tolerance,
      ),
  };
}

/** Refuses a polygon whose sides meet anywhere but at the corner between two neighbours. */
export function requireSimple({ sides }: Figure, tolerance: number): void {
  if (sides.length < 3) throw new InputError("invalid-value", "a polygon needs three different corners");
  const curves = sides.map(({ curve }) => curve);
  const leadsTo = (i: number, j: number, x: Point): boolean =>
    (i + 1) % curves.length === j && distance(x, curves[i].at(1)) <= 2 * tolerance;
  for (const { first, second, point } of meetings(curves, tolerance)) {
    if (leadsTo(first, second, point) || leadsTo(second, first, point)) continue;
    const advice = "list its corners in order round it, or make two shapes of it";
    throw new InputError("invalid-value", `the polygon meets itself at ${formatPoint(point, 2)}; ${advice}`);
  }
}
