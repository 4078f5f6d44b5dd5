// Divides a reference cell into small simplices.
import { integerTuples } from "../../mesh/basis.js";
import type { Point, Shape } from "../../mesh/shapes.js";

export interface Lattice {
  points: Point[];
  simplices: number[][];
}

const orderings = (axes: readonly number[]): number[][] =>
  axes.length === 0
    ? [[]]
    : axes.flatMap((axis) => orderings(axes.filter((other) => other !== axis)).map((rest) => [axis, ...rest]));

/**
 * Kuhn's simplices of a grid with `divisions` steps along each axis. In the coordinates y_i = x_i + x_(i+1) + ..., summed
 * within each factor of the shape, every cell is a union of them.
 */
export function latticeOf({ dimension, factors }: Shape, divisions: number): Lattice {
  const endsFactor = factors.flatMap((size) => Array.from({ length: size }, (_, k) => k === size - 1));
  const place = (y: number[]): Point => y.map((index, i) => (index - (endsFactor[i] ? 0 : y[i + 1])) / divisions);
  const walk = (corner: number[], order: number[]): Point[] =>
    Array.from({ length: dimension + 1 }, (_, k) => place(corner.map((y, i) => y + Number(order.indexOf(i) < k))));
  const points = [] as Point[];
  const numbers = new Map<string, number>();
  const numberOf = (point: Point): number => {
    if (!numbers.has(point.join())) numbers.set(point.join(), points.push(point) - 1);
    return numbers.get(point.join())!;
  };
  const simplices = integerTuples(dimension, divisions - 1)
    .flatMap((corner) => orderings([...corner.keys()]).map((order) => walk(corner, order)))
    .filter((vertices) => vertices.every((point) => point.every((x) => x >= 0)))
    .map((vertices) => vertices.map(numberOf));
  return { points, simplices };
}
