// Since VTK 9.7 the triangle 0 1 2 of a wedge runs anticlockwise seen from the other one, as ours does. Older versions
// took wedges of 6 and 15 nodes the other way round. A file does not say which it follows, so each wedge's volume tells.
import { pointAt } from "../../mesh/mesh.js";
import { cross, difference, dotProduct } from "../../mesh/shapes.js";
import type { Layout } from "../records-builder.js";

const MIRRORED = new Map([
  ["wedge", [0, 2, 1, 3, 5, 4]],
  ["wedge15", [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13]],
]);

/** The layout that gives a cell with these nodes a positive volume, if it is such a wedge. */
export function upright(layout: Layout, nodes: Int32Array, points: Float64Array): Layout {
  const order = MIRRORED.get(layout.type.name);
  if (!order) return layout;
  const [a, b, c] = [1, 2, 3].map((k) => difference(pointAt(points, nodes[k]), pointAt(points, nodes[0])));
  return dotProduct(cross(a, b), c) < 0 ? { ...layout, order } : layout;
}
