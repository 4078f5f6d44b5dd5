// Rigid motions: that of an instance, and the local coordinates of *SYSTEM.
import { cos, sin } from "../../kernel/math.js";
import { cross, difference, dotProduct, lengthOf, normalised, type Point } from "../../mesh/shapes.js";
import type { Keyword } from "./keyword.js";

export type Placement = (x: Point) => Point;

export const IN_PLACE: Placement = (x) => x;

const pointFrom = (values: readonly number[], first = 0): Point => [0, 1, 2].map((i) => values[first + i] ?? 0);

/** Exact at right angles, so that faces that lay in coordinate planes still do. */
function cosineAndSine(degrees: number): [number, number] {
  const radians = (degrees * Math.PI) / 180;
  const c = cos(radians);
  const s = sin(radians);
  return degrees % 90 === 0 ? [Math.round(c), Math.round(s)] : [c, s];
}

export const fromCylindrical: Placement = ([radius, degrees, z]) => [
  ...cosineAndSine(degrees).map((factor) => radius * factor),
  z,
];

/** The keyword's lines of numbers, of which it may have as many as `widths` gives. */
function linesOf(keyword: Keyword, widths: readonly number[]): number[][] {
  const lines: number[][] = [];
  keyword.eachLine((fields) => {
    if (lines.length === widths.length) throw fields.file.fault(`${keyword.title} has too many data lines`);
    lines.push(fields.numbers(widths[lines.length]));
  });
  return lines;
}

/** A translation, then a rotation about the axis from a point a to a point b. */
export function instancePlacement(keyword: Keyword): Placement {
  const [translation = [], rotation = []] = linesOf(keyword, [3, 7]);
  const shift = pointFrom(translation);
  const shifted: Placement = (x) => x.map((c, i) => c + shift[i]);
  if (!rotation[6]) return shifted;
  const a = pointFrom(rotation);
  const axis = direction(keyword, difference(pointFrom(rotation, 3), a));
  const [c, s] = cosineAndSine(rotation[6]);
  return (x) => {
    // Rodrigues' formula.
    const r = difference(shifted(x), a);
    const across = cross(axis, r);
    const along = dotProduct(axis, r);
    return r.map((component, i) => a[i] + c * component + s * across[i] + (1 - c) * along * axis[i]);
  };
}

/** The origin a, a point b on the local x axis, and a point c in the local x-y plane. */
export function systemPlacement(keyword: Keyword): Placement {
  const [first = [], second] = linesOf(keyword, [6, 3]);
  const a = pointFrom(first);
  const toB = first.length > 3 ? difference(pointFrom(first, 3), a) : [1, 0, 0];
  const ex = direction(keyword, second ? toB : [toB[0], toB[1], 0]);
  const ez = second ? direction(keyword, cross(ex, difference(pointFrom(second), a))) : [0, 0, 1];
  const ey = cross(ez, ex);
  return ([x, y, z]) => a.map((origin, i) => origin + x * ex[i] + y * ey[i] + z * ez[i]);
}

function direction(keyword: Keyword, vector: Point): Point {
  if (lengthOf(vector) > 0) return normalised(vector);
  throw keyword.fault(`the points of ${keyword.title} do not define a direction`);
}
