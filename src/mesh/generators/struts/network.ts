// The struts of an endless lattice, and the solid within a radius of them.
import { charge } from "../../../base/budget.js";
import { requireWithin } from "../../../base/limits.js";
import { difference, dotProduct, lengthOf, normalised, type Point } from "../../shapes.js";
import { combinations, product } from "../lattice.js";

/** The axis of a strut. Its points have three coordinates. */
export type Strut = readonly [from: Point, to: Point];

/** One cell of a lattice, which starts at the origin. */
export interface Network {
  size: Point;
  struts: readonly Strut[];
  radius: number;
  /** Per axis, whether only the upper half of the cell is meshed. */
  isHalved: readonly boolean[];
}

/** The least corner of what is meshed. The greatest is `size`. */
export const cornerOf = ({ size, isHalved }: Network): Point => size.map((length, i) => (isHalved[i] ? length / 2 : 0));

export const between = (a: Point, b: Point, share: number): number[] => a.map((c, i) => c + share * (b[i] - c));

/** The periodic images along the given axes that may come within `reach` of the cell. */
export function imagesOf({ size, struts }: Network, reach: number, along = size.map(() => true)): Strut[] {
  let count = 0;
  return struts.flatMap(([from, to]) => {
    const ranges = size.map((period, i) => {
      const first = Math.ceil((-reach - Math.max(from[i], to[i])) / period);
      const last = Math.floor((period + reach - Math.min(from[i], to[i])) / period);
      return along[i] ? { first, length: last - first + 1 } : { first: 0, length: 1 };
    });
    requireWithin("struts", (count += product(ranges.map(({ length }) => length))));
    const shifts = ranges.map(({ first, length }, i) => Array.from({ length }, (_, k) => (first + k) * size[i]));
    return combinations(shifts).map((by): Strut => {
      const shifted = (x: Point): Point => x.map((c, i) => c + (by[i] ?? 0));
      return [shifted(from), shifted(to)];
    });
  });
}

/** How far along a strut its point nearest to x lies. */
function footOn([a, b]: Strut, x: Point): number {
  const u = b[0] - a[0];
  const v = b[1] - a[1];
  const w = b[2] - a[2];
  const share = (u * (x[0] - a[0]) + v * (x[1] - a[1]) + w * (x[2] - a[2])) / (u * u + v * v + w * w);
  return Math.max(0, Math.min(1, share));
}

function distanceTo(strut: Strut, x: Point): number {
  const share = footOn(strut, x);
  let square = 0;
  for (let i = 0; i < 3; i++) {
    const gap = strut[0][i] + share * (strut[1][i] - strut[0][i]) - x[i];
    square += gap * gap;
  }
  return Math.sqrt(square);
}

/** Of the radius: lengths that differ by less are equal. */
const TIE = 1e-6;
const BISECTIONS = 36;

export class Solid {
  constructor(
    readonly struts: readonly Strut[],
    readonly radius: number,
  ) {}

  /** The distance from the nearest axis, less the radius: negative inside. */
  level(x: Point): number {
    charge(40 * this.struts.length);
    let least = Infinity;
    for (const strut of this.struts) least = Math.min(least, distanceTo(strut, x));
    return least - this.radius;
  }

  /** The struts whose solid comes within `reach` of x. */
  near(x: Point, reach: number): Solid {
    charge(60 * this.struts.length);
    const struts = this.struts.filter((strut) => distanceTo(strut, x) < this.radius + reach);
    return struts.length === this.struts.length ? this : new Solid(struts, this.radius);
  }

  /** How far from a to b the surface lies, if they are on different sides of it. */
  crossing(a: Point, b: Point): number | undefined {
    const isInside = this.level(a) < 0;
    if (this.level(b) < 0 === isInside) return undefined;
    let share = 0.5;
    let step = 0.5;
    for (let k = 0; k < BISECTIONS; k++)
      share += (this.level(between(a, b, share)) < 0 === isInside ? 1 : -1) * (step /= 2);
    return share;
  }

  /**
   * The move that takes x to the surface, if one within `reach` does, leaving the coordinates that are `held`. It follows the
   * mean normal of the nearest struts, so a point on the plane that bisects two of them lands in their crease.
   */
  moveToSurface(x: Point, reach: number, held: readonly boolean[]): Point | undefined {
    const level = this.level(x);
    if (Math.abs(level) < 1e-12 * this.radius) return [0, 0, 0];
    if (Math.abs(level) > reach) return undefined;
    const normals: Point[] = [];
    for (const strut of this.near(x, level + TIE * this.radius).struts) {
      charge(500 + 100 * normals.length);
      const normal = normalised(difference(x, between(...strut, footOn(strut, x))));
      if (normals.every((other) => dotProduct(normal, other) < 1 - TIE)) normals.push(normal);
    }
    const mean = x.map((_, i) => (held[i] ? 0 : normals.reduce((sum, normal) => sum + normal[i], 0)));
    if (!(lengthOf(mean) > TIE)) return undefined;
    const move = normalised(mean).map((c) => -Math.sign(level) * reach * c);
    const end = x.map((c, i) => c + move[i]);
    const share = this.crossing(x, end);
    return share === undefined ? undefined : move.map((c) => share * c);
  }
}

/** A point on the axis of a strut whose image in the cell's middle plane across `axis` lies on none. */
export function unmirroredPoint(network: Network, axis: number): Point | undefined {
  const { size, struts, radius } = network;
  const axes = new Solid(imagesOf(network, radius), 0);
  const inCell = (x: Point): Point => x.map((c, i) => (i < size.length ? c - size[i] * Math.floor(c / size[i]) : c));
  for (const strut of struts) {
    const count = Math.min(200, Math.ceil((2 * lengthOf(difference(...strut))) / radius));
    const points = Array.from({ length: count + 1 }, (_, k) => between(...strut, k / count));
    const stray = points.find((x) => axes.level(inCell(x.with(axis, size[axis] - x[axis]))) > 1e-3 * radius);
    if (stray) return stray;
  }
  return undefined;
}
