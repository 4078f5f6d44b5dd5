// Shape functions on the reference cells.
import { charge } from "../base/budget.js";
import { type CellType, completeType } from "./cell-types.js";
import { type Affine, barycentrics, centreOf, type Point, type Shape, valueAt } from "./shapes.js";

export interface Basis {
  size: number;
  /** Row 0 holds the values of all functions at x, and row i their derivatives along reference axis i. */
  evaluate(x: Point): number[][];
}

/** A basis whose function a is 1 at node a and 0 at the others. The vertices come first. */
export interface NodalBasis extends Basis {
  nodes: readonly Point[];
}

/** Each function is a product of affine ones. */
function productBasis(dimension: number, functions: readonly Affine[][]): Basis {
  const evaluate = (x: Point): number[][] => {
    charge(1000 + 150 * dimension * functions.length);
    const rows: number[][] = Array.from({ length: dimension + 1 }, () => []);
    functions.forEach((factors, a) => {
      rows.forEach((row, i) => (row[a] = i === 0 ? 1 : 0));
      for (const factor of factors) {
        const value = valueAt(factor, x);
        for (let i = 1; i <= dimension; i++) rows[i][a] = rows[i][a] * value + rows[0][a] * factor.slope[i - 1];
        rows[0][a] *= value;
      }
    });
    return rows;
  };
  return { size: functions.length, evaluate };
}

/** All lists of `length` whole numbers from 0 to `greatest`. */
export function integerTuples(length: number, greatest: number): number[][] {
  if (length === 0) return [[]];
  return integerTuples(length - 1, greatest).flatMap((head) =>
    Array.from({ length: greatest + 1 }, (_, i) => [...head, i]),
  );
}

function latticeNodes(shape: Shape, order: number): Point[] {
  if (order === 0) return [centreOf(shape)];
  if (order <= 2) return completeType(shape, order).nodes.map((vertices) => centreOf(shape, vertices));
  const inside = (x: Point): boolean => barycentrics(shape).every((coordinate) => valueAt(coordinate, x) > -1e-9);
  const points = integerTuples(shape.dimension, order).map((tuple) => tuple.map((i) => i / order));
  return [...shape.vertices, ...points.filter((x) => inside(x) && !x.every(Number.isInteger))];
}

const lagrangeBases = new Map<string, NodalBasis>();

/** Lagrange functions on evenly spaced nodes: N = product over barycentrics L, and j < m, of (p L - j) / (j + 1). */
export function lagrange(shape: Shape, order: number): NodalBasis {
  const key = `${shape.name} ${order}`;
  if (!lagrangeBases.has(key)) {
    const nodes = latticeNodes(shape, order);
    const factorsAt = (node: Point): Affine[] =>
      barycentrics(shape).flatMap((coordinate) =>
        Array.from({ length: Math.round(order * valueAt(coordinate, node)) }, (_, j) => ({
          constant: (order * coordinate.constant - j) / (j + 1),
          slope: coordinate.slope.map((slope) => (order * slope) / (j + 1)),
        })),
      );
    lagrangeBases.set(key, { ...productBasis(shape.dimension, nodes.map(factorsAt)), nodes });
  }
  return lagrangeBases.get(key)!;
}

/** The exponents of the monomials up to a total degree, lowest degree first. */
export function monomialExponents(dimension: number, degree: number): number[][] {
  const total = (exponents: number[]): number => exponents.reduce((sum, exponent) => sum + exponent, 0);
  return integerTuples(dimension, degree)
    .filter((exponents) => total(exponents) <= degree)
    .sort((a, b) => total(a) - total(b));
}

/** Monomials of the reference coordinates, about the cell's centre, up to a total degree. */
export function monomials(shape: Shape, degree: number): Basis {
  const centre = centreOf(shape);
  const axis = (i: number): Affine => ({ constant: -centre[i], slope: centre.map((_, j) => (i === j ? 1 : 0)) });
  const functions = monomialExponents(shape.dimension, degree).map((exponents) =>
    exponents.flatMap((exponent, i) => Array.from({ length: exponent }, () => axis(i))),
  );
  return productBasis(shape.dimension, functions);
}

/** The functions that map a cell. A serendipity cell is a complete one whose missing nodes follow from the others. */
export function geometryBasis(type: CellType): NodalBasis {
  const full = lagrange(type.shape, type.order);
  if (type.isComplete) return full;
  const size = type.nodes.length;
  const missing = completeType(type.shape, 2).nodes.slice(size);
  const share = (vertices: readonly number[], centre: readonly number[]): number => {
    if (!vertices.every((v) => centre.includes(v))) return 0;
    return vertices.length === 1 ? -1 / 4 : centre.length === 4 ? 1 / 2 : 1 / 4;
  };
  const reduce = (row: number[]): number[] =>
    type.nodes.map((vertices, a) =>
      missing.reduce((sum, centre, m) => sum + share(vertices, centre) * row[size + m], row[a]),
    );
  return { size, nodes: full.nodes.slice(0, size), evaluate: (x) => full.evaluate(x).map(reduce) };
}

/** The vertices of the edge, face or cell that a point lies inside, with their weights in its position. */
export function supportOf(shape: Shape, x: Point): { vertex: number; weight: number }[] {
  const [weights] = lagrange(shape, 1).evaluate(x);
  return weights.map((weight, vertex) => ({ vertex, weight })).filter(({ weight }) => weight > 1e-9);
}

/** The nodes of a basis that lie on a side. */
export function nodesOnSide(shape: Shape, basis: NodalBasis, side: number): number[] {
  const isOn = (x: Point): boolean => supportOf(shape, x).every(({ vertex }) => shape.sides[side].includes(vertex));
  return basis.nodes.flatMap((x, a) => (isOn(x) ? [a] : []));
}
