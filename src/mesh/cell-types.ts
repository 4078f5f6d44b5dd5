// The cells of a mesh, with the names of meshio and the node order of VTK 9.7.
import {
  digitLists,
  hexahedron,
  line,
  point,
  quadrilateral,
  type Shape,
  tetrahedron,
  triangle,
  wedge,
} from "./shapes.js";

export interface CellType {
  name: CellTypeName;
  shape: Shape;
  order: 1 | 2;
  /** Each node as the vertices whose centre it is. */
  nodes: readonly (readonly number[])[];
  /** Whether it has all nodes of its order; serendipity cells lack those inside faces. */
  isComplete: boolean;
}

const HEXAHEDRON_EDGES = "01 12 23 30 45 56 67 74 04 15 26 37";
const WEDGE_EDGES = "01 12 20 34 45 53 03 14 25";

/** The shape and the nodes that follow the vertices. */
const DEFINITIONS = {
  vertex: [point, ""],
  line: [line, ""],
  line3: [line, "01"],
  triangle: [triangle, ""],
  triangle6: [triangle, "01 12 20"],
  quad: [quadrilateral, ""],
  quad8: [quadrilateral, "01 12 23 30"],
  quad9: [quadrilateral, "01 12 23 30 0123"],
  tetra: [tetrahedron, ""],
  tetra10: [tetrahedron, "01 12 20 03 13 23"],
  wedge: [wedge, ""],
  wedge15: [wedge, WEDGE_EDGES],
  wedge18: [wedge, `${WEDGE_EDGES} 0143 1254 2035`],
  hexahedron: [hexahedron, ""],
  hexahedron20: [hexahedron, HEXAHEDRON_EDGES],
  hexahedron27: [hexahedron, `${HEXAHEDRON_EDGES} 0374 1265 0154 3267 0123 4567 01234567`],
} as const;

export type CellTypeName = keyof typeof DEFINITIONS;
export const CELL_TYPE_NAMES = Object.keys(DEFINITIONS) as CellTypeName[];

function define(name: CellTypeName): CellType {
  const [shape, further] = DEFINITIONS[name];
  const nodes = [...shape.vertices.map((_, v) => [v]), ...digitLists(further)];
  const isComplete = !["quad8", "wedge15", "hexahedron20"].includes(name);
  return { name, shape, order: further === "" ? 1 : 2, nodes, isComplete };
}

export const CELL_TYPES = Object.fromEntries(CELL_TYPE_NAMES.map((name) => [name, define(name)])) as Readonly<
  Record<CellTypeName, CellType>
>;

/** The cell with all nodes of a shape and an order. */
export function completeType(shape: Shape, order: number): CellType {
  return Object.values(CELL_TYPES).find((type) => type.shape === shape && type.order === order && type.isComplete)!;
}

/** For a format that lists the nodes after the vertices in another order: where each of our nodes stands in it. */
export function nodeOrder(type: CellType, further: string): number[] {
  const key = (vertices: readonly number[]): string => vertices.toSorted().join("");
  const theirs = [...type.shape.vertices.map((_, v) => [v]), ...digitLists(further)].map(key);
  return type.nodes.map((node) => theirs.indexOf(key(node)));
}

/** The nodes of a cell that lie between the given vertices, these included. */
export function nodesWithin(type: CellType, vertices: readonly number[]): number[] {
  return type.nodes.flatMap((node, a) => (node.every((v) => vertices.includes(v)) ? [a] : []));
}
