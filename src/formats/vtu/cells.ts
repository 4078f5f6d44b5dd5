// VTK's cell types.
import { InputError } from "../../base/errors.js";
import { CELL_TYPE_NAMES, CELL_TYPES, type CellTypeName } from "../../mesh/cell-types.js";
import { type Layout, layout } from "../records-builder.js";

export const VTK_TYPES: Readonly<Record<CellTypeName, number>> = {
  vertex: 1,
  line: 3,
  line3: 21,
  triangle: 5,
  triangle6: 22,
  quad: 9,
  quad8: 23,
  quad9: 28,
  tetra: 10,
  tetra10: 24,
  wedge: 13,
  wedge15: 26,
  wedge18: 32,
  hexahedron: 12,
  hexahedron20: 25,
  hexahedron27: 29,
};

const plain = (...names: CellTypeName[]): Layout[] => names.map((name) => layout(name));

/** The cells that a type can stand for, which differ in their number of nodes. */
const LAYOUTS = new Map<number, Layout[]>([
  ...CELL_TYPE_NAMES.map((name): [number, Layout[]] => [VTK_TYPES[name], plain(name)]),
  // Polygons, pixels and voxels.
  [7, plain("triangle", "quad")],
  [8, [{ type: CELL_TYPES.quad, order: [0, 1, 3, 2] }]],
  [11, [{ type: CELL_TYPES.hexahedron, order: [0, 1, 3, 2, 4, 5, 7, 6] }]],
  // Lagrange cells, as far as their order of nodes is the same in all versions of VTK.
  [68, plain("line", "line3")],
  [69, plain("triangle", "triangle6")],
  [70, plain("quad", "quad9")],
  [71, plain("tetra", "tetra10")],
  [72, plain("hexahedron")],
  [73, plain("wedge")],
]);

export function vtkLayout(code: number, nodes: number): Layout {
  for (const candidate of LAYOUTS.get(code) ?? []) if (candidate.order.length === nodes) return candidate;
  const advice = "use triangles, quadrilaterals, tetrahedra, wedges or hexahedra of order 1 or 2";
  throw new InputError("invalid-mesh", `cells of VTK type ${code} with ${nodes} nodes are not supported; ${advice}`);
}
