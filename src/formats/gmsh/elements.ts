// Gmsh's element types.
import { InputError } from "../../base/errors.js";
import { type Layout, layout } from "../records-builder.js";

const HEXAHEDRON_EDGES = "01 03 04 12 15 23 26 37 45 47 56 67";
const WEDGE_EDGES = "01 02 03 12 14 25 34 35 45";

const LAYOUTS = new Map([
  [1, layout("line")],
  [2, layout("triangle")],
  [3, layout("quad")],
  [4, layout("tetra")],
  [5, layout("hexahedron")],
  [6, layout("wedge")],
  [8, layout("line3")],
  [9, layout("triangle6")],
  [10, layout("quad9")],
  [11, layout("tetra10", "01 12 02 03 23 13")],
  [12, layout("hexahedron27", `${HEXAHEDRON_EDGES} 0123 0145 0347 1256 2367 4567 01234567`)],
  [13, layout("wedge18", `${WEDGE_EDGES} 0134 0235 1245`)],
  [15, layout("vertex")],
  [16, layout("quad8")],
  [17, layout("hexahedron20", HEXAHEDRON_EDGES)],
  [18, layout("wedge15", WEDGE_EDGES)],
]);
const PYRAMIDS = [7, 14, 19];

export function gmshLayout(code: number): Layout {
  const found = LAYOUTS.get(code);
  if (found) return found;
  const reason = PYRAMIDS.includes(code)
    ? "pyramids are not supported; mesh with tetrahedra, wedges or hexahedra"
    : `elements of Gmsh type ${code} are not supported; mesh with order 1 or 2`;
  throw new InputError("invalid-mesh", reason);
}
