// How a reference cell splits into 2, 4 or 8 cells of its own type.
import { uncharged } from "../base/budget.js";
import { geometryBasis, supportOf } from "./basis.js";
import { type CellType, nodesWithin } from "./cell-types.js";
import { centreOf, digitLists, type Point, type Shape } from "./shapes.js";

/** A node of the children, seen from their parent. */
export interface Site {
  /** The vertices of the edge, face or cell that it lies inside, with their weights in sixteenths. */
  support: { vertex: number; weight: number }[];
  /** The parent's nodes on that edge, face or cell. */
  around: number[];
  /** The parent's node at the same place, or -1. */
  same: number;
  /** The parent's shape functions there. */
  shares: number[];
}

export interface Subdivision {
  sites: Site[];
  /** For each way to split the cell, the sites of each child's nodes. Only a tetrahedron has more than one way. */
  ways: number[][][];
}

/** The three diagonals of the octahedron within a tetrahedron: each joins the middles of the edges ab and cd. */
export const DIAGONALS = digitLists("0123 0231 0312");

/** The children that touch no vertex. Each of their vertices is the centre of some of the parent's. */
function innerChildren({ name }: Shape): number[][][][] {
  if (name === "triangle") return [[digitLists("12 02 01")]];
  if (name === "wedge") return [["12 02 01 1245 0235 0134", "1245 0235 0134 45 35 34"].map(digitLists)];
  if (name !== "tetrahedron") return [[]];
  const aroundDiagonal = ["01 23 12 02", "01 23 02 03", "01 23 03 13", "01 23 13 12"].map(digitLists);
  return DIAGONALS.map((turn) => aroundDiagonal.map((child) => child.map((edge) => edge.map((v) => turn[v]))));
}

function subdivide(type: CellType): Subdivision {
  const { shape } = type;
  const basis = geometryBasis(type);
  const places = new Map<string, Point>(basis.nodes.map((x) => [x.join(), x]));
  const siteAt = (x: Point): number => [...places.set(x.join(), x).keys()].indexOf(x.join());
  const corners = shape.vertices.map((_, corner) => shape.vertices.map((_, v) => [corner, v]));
  const ways = innerChildren(shape).map((inner) =>
    [...corners, ...inner].map((child) => {
      const childShape = { ...shape, vertices: child.map((vertices) => centreOf(shape, vertices)) };
      return type.nodes.map((vertices) => siteAt(centreOf(childShape, vertices)));
    }),
  );
  const sites = [...places.values()].map((x, k): Site => {
    const support = supportOf(shape, x).map(({ vertex, weight }) => ({ vertex, weight: Math.round(16 * weight) }));
    const vertices = support.map(({ vertex }) => vertex);
    return {
      support,
      around: nodesWithin(type, vertices),
      same: k < basis.size ? k : -1,
      shares: basis.evaluate(x)[0],
    };
  });
  return { sites, ways };
}

const subdivisions = new Map<CellType, Subdivision>();

export function subdivisionOf(type: CellType): Subdivision {
  // The first solve to ask must not pay more than later ones.
  if (!subdivisions.has(type))
    subdivisions.set(
      type,
      uncharged(() => subdivide(type)),
    );
  return subdivisions.get(type)!;
}

export const liesOn = ({ support }: Site, side: readonly number[]): boolean =>
  support.every(({ vertex }) => side.includes(vertex));

/** A cell of the coarse mesh, with what it became. */
export interface Parent {
  type: CellType;
  nodes: Int32Array;
  /** The fine mesh's node at each site. */
  nodeAt: Int32Array;
  /** The sites of each child's nodes. */
  children: number[][];
}
