// Boundary elements: quadratic maps of the unit square, with one edge collapsed for a triangle. In 2D nothing depends on t.
// The values are quadratic too, but discontinuous, with nodes at the Gauss points, where the boundary is smooth.
import { charge } from "../base/budget.js";
import { cross, difference, dotProduct, lengthOf, normalised, type Point } from "../mesh/shapes.js";

export const NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const WEIGHTS = [5 / 18, 8 / 18, 5 / 18];
/** How near to its collapsed edge a triangle is evaluated. */
const APEX = 1 - 1e-6;

export interface Element {
  /** The positions at s, t = 0, 1/2 and 1, with s running fastest. The normal points out of the body. */
  grid: Point[];
  /** The mesh's nodes at (0, 0), (1, 0), (1, 1) and (0, 1). In 2D the last two repeat the first two, backwards. */
  corners: number[];
  material: number;
  /** On the same grid: the normal that it shares with its neighbours. */
  normals: Point[];
  /** At an interface: the same face as part of the other material, with s reversed. */
  twin?: Element;
}

export type Place = readonly [s: number, t: number];

export const GRID: Place[] = [0, 0.5, 1].flatMap((t) => [0, 0.5, 1].map((s): Place => [s, t]));

export const nodesOf = (dimension: number): Place[] =>
  (dimension === 2 ? [0.5] : NODES).flatMap((t) => NODES.map((s): Place => [s, t]));

export const isTriangle = ({ corners }: Element): boolean => corners[2] === corners[3];

export const combined = (points: readonly Point[], weights: readonly number[]): number[] =>
  points[0].map((_, i) => weights.reduce((total, weight, a) => total + weight * points[a][i], 0));

/** The quadratics on three nodes, and their slopes. */
function lagrange(nodes: number[], x: number): number[][] {
  const others = nodes.map((_, a) => [nodes[(a + 1) % 3], nodes[(a + 2) % 3]]);
  return [
    others.map(([b, c], a) => ((x - b) * (x - c)) / ((nodes[a] - b) * (nodes[a] - c))),
    others.map(([b, c], a) => (2 * x - b - c) / ((nodes[a] - b) * (nodes[a] - c))),
  ];
}

/** The shape functions, and their slopes along s and t. */
export function shapesAt([s, t]: Place, dimension: number, nodes = NODES): number[][] {
  const a = lagrange(nodes, s);
  const b = dimension === 2 ? [[1], [0]] : lagrange(nodes, t);
  return [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map(([p, q]) => b[q].flatMap((factor) => a[p].map((other) => factor * other)));
}

export interface Frame {
  place: Place;
  x: Point;
  tangents: Point[];
  normal: Point;
  /** The surface gradients of s and t. */
  duals: Point[];
  jacobian: number;
}

export function frameAt(element: Element, [s, t]: Place, dimension: number): Frame {
  charge(20_000);
  const place: Place = [s, isTriangle(element) ? Math.min(t, APEX) : t];
  const [x, a, along] = shapesAt(place, dimension, [0, 0.5, 1]).map((weights) => combined(element.grid, weights));
  const b = dimension === 2 ? [0, 0, 1] : along;
  const jacobian = lengthOf(cross(a, b));
  const normal = normalised(cross(a, b));
  const duals = [cross(b, normal), cross(normal, a)].map((dual) => dual.map((c) => c / jacobian));
  return { place, x, tangents: [a, b], normal, duals, jacobian };
}

/** The frames at the nodes, each with its share of the area. */
export const nodeFrames = (element: Element, dimension: number): (Frame & { area: number })[] =>
  nodesOf(dimension).map((place, a) => {
    const frame = frameAt(element, place, dimension);
    return { ...frame, area: frame.jacobian * WEIGHTS[a % 3] * (dimension === 2 ? 1 : WEIGHTS[Math.floor(a / 3)]) };
  });

/** The position of a node or a point of the grid once s is reversed. */
export const reversedIndex = (a: number): number => a + 2 - 2 * (a % 3);

export const reversed = (element: Element): Element => ({
  ...element,
  grid: element.grid.map((_, a) => element.grid[reversedIndex(a)]),
  corners: [1, 0, 3, 2].map((a) => element.corners[a]),
});

export const sizeOf = ({ grid }: Element): number =>
  Math.max(lengthOf(difference(grid[0], grid[8])), lengthOf(difference(grid[2], grid[6])));

const MONOMIALS = [
  [1, 0, 0],
  [-3, 4, -1],
  [2, -4, 2],
];

/** The coefficients of s^p t^q in what is given on the grid. */
export const coefficientsOf = (grid: readonly Point[]): number[] =>
  MONOMIALS.flatMap((q) =>
    MONOMIALS.flatMap((p) =>
      combined(
        grid,
        q.flatMap((factor) => p.map((other) => factor * other)),
      ),
    ),
  );

/** The point of an element that is nearest to x, by Gauss-Newton steps. */
export function nearestOn(element: Element, x: Point, dimension: number): Frame {
  let frame = frameAt(element, [0.5, 0.5], dimension);
  for (let step = 0; step < 12; step++) {
    const { place, duals, tangents } = frame;
    const gap = difference(x, frame.x);
    const free = place.map((coordinate, a) => coordinate + dotProduct(duals[a], gap));
    // Once one coordinate is at its bound, the other moves along that edge.
    const isOut = free.map((coordinate) => coordinate < 0 || coordinate > 1);
    const [s, t] = free.map((coordinate, a) => {
      const isSliding = isOut[1 - a] && (place[1 - a] === 0 || place[1 - a] >= APEX);
      const next = isSliding
        ? place[a] + dotProduct(tangents[a], gap) / dotProduct(tangents[a], tangents[a])
        : coordinate;
      return Math.min(1, Math.max(0, next));
    });
    const next = frameAt(element, [s, t], dimension);
    if (step > 0 && lengthOf(difference(x, next.x)) >= lengthOf(gap)) break;
    frame = next;
  }
  return frame;
}
