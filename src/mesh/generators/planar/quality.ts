// Measures of the shape of a triangle.
import { difference, type Point } from "../../shapes.js";
import { between, doubleArea, planeCross, squaredDistance } from "./curves.js";
import { snap } from "./frame.js";
import { edgesOf, type Triangulation } from "./triangulation.js";

export const centroid = ([a, b, c]: readonly Point[]): Point => [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];

export function circumcentre([a, b, c]: readonly Point[]): Point {
  const p = squaredDistance(a, b);
  const q = squaredDistance(a, c);
  const scale = 2 * doubleArea(a, b, c);
  const x = ((c[1] - a[1]) * p - (b[1] - a[1]) * q) / scale;
  const y = ((b[0] - a[0]) * q - (c[0] - a[0]) * p) / scale;
  return [snap(a[0] + x), snap(a[1] + y)];
}

/** The sine of the smallest angle; negative if the triangle runs clockwise. */
export function leastSine(a: Point, b: Point, c: Point): number {
  const p = squaredDistance(a, b);
  const q = squaredDistance(b, c);
  const r = squaredDistance(c, a);
  return doubleArea(a, b, c) / Math.sqrt(Math.max(p * q, q * r, r * p));
}

/** The share of the straight triangle's Jacobian that the curved one must keep. */
const LEAST_JACOBIAN = 0.25;

/** Whether curving its edges brings a triangle near to folding, or the quadrilaterals that it may be split into. */
export function nearlyFolds(mesh: Triangulation, t: number): boolean {
  const edges = edgesOf(t);
  const onArcs = edges.map((e) => mesh.onArc(e, 0.5));
  if (!onArcs.some(Boolean)) return false;
  const corners = edges.map((e) => mesh.position(mesh.starts[e]));
  const onChords = corners.map((x, k) => between(x, corners[(k + 1) % 3], 0.5));
  const curved = onArcs.map((x, k) => x ?? onChords[k]);
  const kinked = edges.map((e, k) => (mesh.isAtTip(e) ? onChords[k] : curved[k]));
  const least = LEAST_JACOBIAN * doubleArea(corners[0], corners[1], corners[2]);
  return edges.some((e, k) => {
    const turned = (points: Point[]): Point[] => [...points.slice(k), ...points.slice(0, k)];
    const [atCorner, onEdge] = bernsteinJacobians(turned(corners), turned(curved));
    // At the tip of a cusp the Jacobian can be no more than positive.
    if (atCorner <= (mesh.border.isSharp(mesh.starts[e]) ? 0 : least)) return true;
    return Math.min(onEdge, ...quadrilateralJacobians(turned(corners), turned(kinked))) <= least;
  });
}

/**
 * The Bernstein coefficients of a quadratic triangle's Jacobian at a and on the edge ab. With those of the other
 * corners they bound it (Johnen, Remacle and Geuzaine, 2013).
 */
function bernsteinJacobians([a, b, c]: Point[], [ab, bc, ca]: Point[]): number[] {
  const control = (from: Point, middle: Point, to: Point): Point => between(between(from, to, 0.5), middle, 2);
  const p = control(a, ab, b);
  const q = control(b, bc, c);
  const r = control(c, ca, a);
  const onEdge = planeCross(difference(p, a), difference(q, p)) + planeCross(difference(b, p), difference(r, a));
  return [4 * doubleArea(a, p, r), 2 * onEdge];
}

/** The Jacobians in the corners of the linear quadrilateral at a, scaled to equal that of a straight triangle. */
function quadrilateralJacobians([a, b, c]: Point[], [ab, bc, ca]: Point[]): number[] {
  const centre = between(centroid([a, b, c]), centroid([ab, bc, ca]), 4 / 3);
  return [
    4 * doubleArea(ca, a, ab),
    6 * doubleArea(a, ab, centre),
    12 * doubleArea(ab, centre, ca),
    6 * doubleArea(centre, ca, a),
  ];
}
