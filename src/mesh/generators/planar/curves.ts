// Straight lines and circular arcs in the plane, and where they meet.
import { charge } from "../../../base/budget.js";
import { atan2, cos, sin } from "../../../kernel/math.js";
import { difference, dotProduct, type Point } from "../../shapes.js";

export const FULL_TURN = 2 * Math.PI;

export interface Bounds {
  min: Point;
  max: Point;
}

export const squaredDistance = (a: Point, b: Point): number =>
  (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]);
export const distance = (a: Point, b: Point): number => Math.sqrt(squaredDistance(a, b));
export const between = (a: Point, b: Point, t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
export const planeCross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

/** Twice the area of a triangle, positive if it runs anticlockwise. */
export function doubleArea(a: Point, b: Point, c: Point): number {
  charge(100);
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** The cosine of the angle under which the segment from a to b is seen from x. */
export const cosineAt = (x: Point, a: Point, b: Point): number =>
  ((a[0] - x[0]) * (b[0] - x[0]) + (a[1] - x[1]) * (b[1] - x[1])) / (distance(a, x) * distance(b, x));

export function boundsOf(points: readonly Point[]): Bounds {
  const extreme = (pick: (a: number, b: number) => number): Point =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  return { min: extreme(Math.min), max: extreme(Math.max) };
}

export function overlap(a: Bounds, b: Bounds, slack: number): boolean {
  charge(30);
  return (
    a.min[0] <= b.max[0] + slack &&
    b.min[0] <= a.max[0] + slack &&
    a.min[1] <= b.max[1] + slack &&
    b.min[1] <= a.max[1] + slack
  );
}

/** The parameter t of a curve runs from 0 to 1 in proportion to length. */
export type Curve = Line | Arc;

export class Line {
  /** The angle through which the tangent turns. */
  readonly turn = 0;
  readonly length: number;
  readonly bounds: Bounds;

  constructor(
    readonly from: Point,
    readonly to: Point,
  ) {
    this.length = distance(from, to);
    this.bounds = boundsOf([from, to]);
  }

  at(t: number): Point {
    return t === 1 ? this.to : between(this.from, this.to, t);
  }

  tangent(): Point {
    return difference(this.to, this.from).map((c) => c / this.length);
  }

  /** The parameter of the nearest point. */
  locate(x: Point): number {
    return Math.max(0, Math.min(1, dotProduct(difference(x, this.from), this.tangent()) / this.length));
  }
}

/** An anticlockwise arc, or a whole circle. */
export class Arc {
  readonly length: number;
  /** Those of the whole circle. */
  readonly bounds: Bounds;

  constructor(
    readonly centre: Point,
    readonly radius: number,
    readonly start = 0,
    readonly turn = FULL_TURN,
  ) {
    this.length = radius * turn;
    this.bounds = { min: centre.map((c) => c - radius), max: centre.map((c) => c + radius) };
  }

  at(t: number): Point {
    const [x, y] = this.tangent(t);
    return [this.centre[0] + this.radius * y, this.centre[1] - this.radius * x];
  }

  tangent(t: number): Point {
    const angle = this.start + t * this.turn;
    return [-sin(angle), cos(angle)];
  }

  /** The parameter of the nearest point of the circle. Angles just short of the start count as the start. */
  locate([x, y]: Point): number {
    const turns = (atan2(y - this.centre[1], x - this.centre[0]) - this.start) / FULL_TURN;
    return ((turns - Math.floor(turns + 1e-9)) * FULL_TURN) / this.turn;
  }
}

const nearest = (curve: Curve, x: Point): Point => curve.at(curve.locate(x));

/** Where two lines or whole circles cross, touch, or begin and end to overlap. The points lie on the first. */
function commonPoints(a: Curve, b: Curve, tolerance: number): Point[] {
  const isOnBoth = (x: Point): boolean => [a, b].every((curve) => distance(x, nearest(curve, x)) <= tolerance);
  const ends = [a, b].flatMap((curve) => (curve instanceof Line ? [curve.from, curve.to] : [])).filter(isOnBoth);
  const crossings = (): Point[] => {
    if (a instanceof Arc) return b instanceof Arc ? circleCrossings(a, b, tolerance) : chordEnds(b, a, tolerance);
    if (b instanceof Arc) return chordEnds(a, b, tolerance);
    const p = doubleArea(b.from, b.to, a.from);
    const q = doubleArea(b.from, b.to, a.to);
    return ends.length > 0 || p === q ? [] : [a.at(p / (p - q))];
  };
  return [...ends, ...crossings().filter(isOnBoth)].map((x) => nearest(a, x));
}

/** Where the endless line through a segment meets a circle. */
function chordEnds(line: Line, { centre, radius }: Arc, tolerance: number): Point[] {
  const foot = dotProduct(difference(centre, line.from), line.tangent());
  const height = distance(centre, line.at(foot / line.length));
  if (height >= radius - tolerance) return [line.at(foot / line.length)];
  const half = Math.sqrt((radius - height) * (radius + height));
  return [foot - half, foot + half].map((s) => line.at(s / line.length));
}

function circleCrossings(a: Arc, b: Arc, tolerance: number): Point[] {
  const apart = distance(a.centre, b.centre);
  if (apart <= tolerance) return [];
  const [x, y] = difference(b.centre, a.centre).map((c) => c / apart);
  const at = (along: number, across: number): Point => [
    a.centre[0] + along * x - across * y,
    a.centre[1] + along * y + across * x,
  ];
  const along = (apart + ((a.radius - b.radius) * (a.radius + b.radius)) / apart) / 2;
  const depth = Math.min(a.radius + b.radius - apart, apart - Math.abs(a.radius - b.radius));
  if (depth <= tolerance) return [at(Math.sign(along) * a.radius, 0)];
  const across = Math.sqrt((a.radius - along) * (a.radius + along));
  return [at(along, across), at(along, -across)];
}

/** A point that two curves of a list share. It lies exactly on the first, which comes earlier in the list. */
export interface Meeting {
  first: number;
  second: number;
  point: Point;
}

/** All meetings of lines and whole circles, by a sweep along x. */
export function* meetings(curves: readonly Curve[], tolerance: number): Generator<Meeting> {
  const order = [...curves.keys()].sort((i, j) => curves[i].bounds.min[0] - curves[j].bounds.min[0]);
  for (const [k, i] of order.entries()) {
    const { bounds } = curves[i];
    for (let l = k + 1; l < order.length && curves[order[l]].bounds.min[0] <= bounds.max[0] + tolerance; l++) {
      if (!overlap(bounds, curves[order[l]].bounds, tolerance)) continue;
      charge(2000);
      const first = Math.min(i, order[l]);
      const second = Math.max(i, order[l]);
      for (const point of commonPoints(curves[first], curves[second], tolerance)) yield { first, second, point };
    }
  }
}
