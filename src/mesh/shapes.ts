// The reference cells, all within the unit cube. Each is a product of simplices: a quadrilateral is line x line.

export type Point = readonly number[];

export interface Shape {
  name: "point" | "line" | "triangle" | "quadrilateral" | "tetrahedron" | "hexahedron" | "wedge";
  dimension: number;
  /** The dimensions of the simplices that it is the product of. */
  factors: readonly number[];
  vertices: readonly Point[];
  /** The vertices of each side, anticlockwise seen from outside. */
  sides: readonly (readonly number[])[];
}

/** "01 12" as [[0, 1], [1, 2]] */
export function digitLists(text: string): number[][] {
  return text === "" ? [] : text.split(" ").map((word) => [...word].map(Number));
}

function shape(name: Shape["name"], factors: number[], vertices: string, sides: string): Shape {
  const dimension = factors.reduce((total, factor) => total + factor, 0);
  return { name, dimension, factors, vertices: digitLists(vertices), sides: digitLists(sides) };
}

export const point = shape("point", [], "0", "");
export const line = shape("line", [1], "0 1", "0 1");
export const triangle = shape("triangle", [2], "00 10 01", "01 12 20");
export const quadrilateral = shape("quadrilateral", [1, 1], "00 10 11 01", "01 12 23 30");
export const tetrahedron = shape("tetrahedron", [3], "000 100 010 001", "021 013 123 032");
export const wedge = shape("wedge", [2, 1], "000 100 010 001 101 011", "021 345 0143 1254 2035");
export const hexahedron = shape(
  "hexahedron",
  [1, 1, 1],
  "000 100 110 010 001 101 111 011",
  "0473 1265 0154 2376 0321 4567",
);

export function sideShape({ sides }: Shape, side: number): Shape {
  return [point, line, triangle, quadrilateral][sides[side].length - 1];
}

/** The mean of some of a shape's vertices, or of all. */
export function centreOf(cell: Shape, vertices: readonly number[] = cell.vertices.map((_, v) => v)): Point {
  return cell.vertices[0].map((_, i) => vertices.reduce((sum, v) => sum + cell.vertices[v][i], 0) / vertices.length);
}

/** A side as x = origin + s_k tangents_k over its own reference cell, and its outward normal times |dx/ds|. */
export function sideFrame(cell: Shape, side: number): { origin: Point; tangents: Point[]; normal: Point } {
  const [origin, ...others] = cell.sides[side].map((v) => cell.vertices[v]);
  const tangents = [others[0], others.at(-1)!].slice(0, cell.dimension - 1).map((x) => x.map((c, i) => c - origin[i]));
  const [a, b] = tangents;
  if (cell.dimension === 1) return { origin, tangents, normal: [2 * side - 1, 0, 0] };
  return { origin, tangents, normal: cell.dimension === 2 ? [a[1], -a[0], 0] : cross(a, b) };
}

export function cross(a: Point, b: Point): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function dotProduct(a: Point, b: Point): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const lengthOf = (a: Point): number => Math.sqrt(dotProduct(a, a));
export const difference = (a: Point, b: Point): number[] => a.map((c, i) => c - b[i]);
export const normalised = (a: Point): number[] => a.map((c) => c / lengthOf(a));

/** constant + slope . x */
export interface Affine {
  constant: number;
  slope: Point;
}

/** The barycentric coordinates of all factors. They are non-negative inside the cell. */
export function barycentrics({ factors, dimension }: Shape): Affine[] {
  let first = 0;
  const along = (from: number, to: number, value: number): Point =>
    Array.from({ length: dimension }, (_, i) => (i >= from && i < to ? value : 0));
  return factors.flatMap((size) => {
    const coordinates = Array.from({ length: size }, (_, k) => ({
      constant: 0,
      slope: along(first + k, first + k + 1, 1),
    }));
    return [{ constant: 1, slope: along(first, (first += size), -1) }, ...coordinates];
  });
}

export const valueAt = ({ constant, slope }: Affine, x: Point): number => constant + dotProduct(slope, x);
