// Integration rules on the reference cells.
import { cos } from "../kernel/math.js";
import { type Point, type Shape, sideFrame, sideShape } from "./shapes.js";

export interface Rule {
  points: readonly Point[];
  weights: readonly number[];
}

/** Points with a weight of one each. */
export const pointRule = (points: readonly Point[]): Rule => ({ points, weights: points.map(() => 1) });

/** Gauss-Legendre on [0, 1], by Newton's method on the Legendre polynomial. */
function gauss(count: number): Rule {
  const roots = Array.from({ length: count }, (_, i) => {
    let x = -cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let previous = 1;
      let value = x;
      for (let n = 2; n <= count; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { x, weight: 1 / ((1 - x * x) * slope * slope) };
  });
  return { points: roots.map(({ x }) => [(1 + x) / 2]), weights: roots.map(({ weight }) => weight) };
}

/** A rule from barycentric points, each taken in all its distinct orders, with weights. */
function symmetricRule(orbits: [Point, number][]): Rule {
  const orders = (x: Point): Point[] =>
    x.length === 0 ? [[]] : [...new Set(x)].flatMap((c) => orders(x.toSpliced(x.indexOf(c), 1)).map((y) => [c, ...y]));
  const all = orbits.flatMap(([x, weight]) => orders(x).map((y) => ({ point: y.slice(1), weight })));
  return { points: all.map(({ point }) => point), weights: all.map(({ weight }) => weight) };
}

/** The barycentric point (a, ..., a, rest). */
const towardsVertex = (dimension: number, a: number): Point => [...Array<number>(dimension).fill(a), 1 - dimension * a];

/** Radon's seven points and Walkington's fourteen, both of degree 5. */
function fifthDegree(dimension: number): Rule {
  const root = Math.sqrt(15);
  const edge = 0.04550370412564965;
  if (dimension === 2) {
    return symmetricRule([
      [[1 / 3, 1 / 3, 1 / 3], 9 / 80],
      [towardsVertex(2, (6 - root) / 21), (155 - root) / 2400],
      [towardsVertex(2, (6 + root) / 21), (155 + root) / 2400],
    ]);
  }
  return symmetricRule([
    [towardsVertex(3, 0.3108859192633006), 0.018781320953002643],
    [towardsVertex(3, 0.09273525031089122), 0.012248840519393659],
    [[edge, edge, 0.5 - edge, 0.5 - edge], 0.007091003462846911],
  ]);
}

/** Gauss points in a cube that is collapsed onto the simplex. */
function collapsed(dimension: number, degree: number): Rule {
  const outer = gauss(Math.ceil((degree + dimension) / 2));
  if (dimension === 1) return outer;
  const { points, weights } = productRule(outer, collapsed(dimension - 1, degree));
  const shrink = (x: Point): number => (dimension === 2 ? 1 - x[0] : (1 - x[0]) * (1 - x[0]));
  return {
    points: points.map((x) => x.map((c, i) => (i === 0 ? c : c * (1 - x[0])))),
    weights: weights.map((weight, q) => weight * shrink(points[q])),
  };
}

function simplexRule(dimension: number, degree: number): Rule {
  if (dimension === 1 || degree > 5) return collapsed(dimension, degree);
  if (degree > 2) return fifthDegree(dimension);
  const volume = dimension === 2 ? 1 / 2 : 1 / 6;
  if (degree <= 1) return { points: [Array<number>(dimension).fill(1 / (dimension + 1))], weights: [volume] };
  const a = dimension === 2 ? 1 / 6 : (5 - Math.sqrt(5)) / 20;
  return symmetricRule([[towardsVertex(dimension, a), volume / (dimension + 1)]]);
}

function productRule(a: Rule, b: Rule): Rule {
  return {
    points: a.points.flatMap((x) => b.points.map((y) => [...x, ...y])),
    weights: a.weights.flatMap((v) => b.weights.map((w) => v * w)),
  };
}

/** A rule that is exact for polynomials of a degree in each factor of the shape. */
export function cellRule(shape: Shape, degree: number): Rule {
  return shape.factors.map((dimension) => simplexRule(dimension, degree)).reduce(productRule, pointRule([[]]));
}

/** The same on one side, in the coordinates of the cell. */
export function sideRule(shape: Shape, side: number, degree: number): Rule {
  const { origin, tangents } = sideFrame(shape, side);
  const { points, weights } = cellRule(sideShape(shape, side), degree);
  const place = (s: Point): Point => origin.map((c, i) => tangents.reduce((x, t, k) => x + s[k] * t[i], c));
  return { points: points.map(place), weights };
}
