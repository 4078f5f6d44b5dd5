// The coefficients of a spline space that a selection reaches. Splines take values of their own only on the faces,
// edges and corners of their box.
import { InputError } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { integerTuples } from "../../mesh/basis.js";
import { cellNodes, pointAt } from "../../mesh/mesh.js";
import { sideFrame } from "../../mesh/shapes.js";
import { spaceNodesOf } from "../grid/discrete-field.js";
import { cellOfSide, type Grid, type Part, SIDES } from "../grid/grid.js";
import type { SplineSpace } from "./splines.js";

/** For each axis: the lower end, the upper end, or all along it. */
type Extent = readonly number[];
const ALONG = 2;

/** The coefficients on one face of the box. `sign` is that of its outward normal. */
export interface SplineFace {
  axis: number;
  sign: number;
  nodes: Int32Array;
}

/** The coefficients of a cell within an extent, if that lies on the box. `depth` counts the layers to take. */
function nodesWithin(space: SplineSpace, part: Part, index: number, extent: Extent, depth: number): number[] {
  const depthOf = (node: number, axis: number): number =>
    extent[axis] === 0 ? space.indexOf(node, axis) : space.axes[axis].count - 1 - space.indexOf(node, axis);
  const within = (layers: number): number[] =>
    Array.from(spaceNodesOf(space, part, index) ?? []).filter((node) =>
      extent.every((end, axis) => end === ALONG || depthOf(node, axis) < layers),
    );
  return within(1).length > 0 ? within(depth) : [];
}

function refuse(place: string): never {
  const fact = `splines take values only on the faces, edges and corners of their box, and ${place} is not among them`;
  throw new InputError("invalid-value", `${fact}; use an 'equation' or a load 'at' a point`);
}

/** `sides` holds both sides of faces inside the body. */
export function splineFaces(grid: Grid, space: SplineSpace, sides: readonly number[], depth = 1): SplineFace[] {
  const faces = new Map<number, Set<number>>();
  for (const side of sides) {
    const part = grid.partOf(cellOfSide(side));
    const cell = cellOfSide(side);
    if (!space.parts.has(part)) continue;
    const { normal } = sideFrame(part.type.shape, side % SIDES);
    const extent = normal.slice(0, grid.dimension).map((n) => (n === 0 ? ALONG : Number(n > 0)));
    const nodes = nodesWithin(space, part, grid.indexOf(cell), extent, depth);
    if (nodes.length === 0) refuse(`a face of ${grid.describeCell(cell)}`);
    const axis = extent.findIndex((end) => end !== ALONG);
    const key = 2 * axis + extent[axis];
    for (const node of nodes) faces.set(key, (faces.get(key) ?? new Set<number>()).add(node));
  }
  return [...faces].map(([key, nodes]) => ({
    axis: key >> 1,
    sign: key % 2 === 0 ? -1 : 1,
    nodes: Int32Array.from(nodes).sort(),
  }));
}

/** The coefficients of the cells, edges and corners whose vertices are all marked. These must take in all `loose` ones. */
export function splineNodesAt(grid: Grid, space: SplineSpace, marks: Uint8Array, loose: number): number[] {
  const extents = integerTuples(grid.dimension, ALONG);
  const found = [] as number[];
  const left = new Set<number>();
  const covered = new Set<number>();
  for (const part of space.parts.keys()) {
    const { vertices } = part.type.shape;
    for (let index = 0; index < part.count; index++) {
      const corners = Array.from(cellNodes(part, index).subarray(0, vertices.length));
      for (const node of corners) if (marks[node] === loose) left.add(node);
      for (const extent of corners.some((node) => marks[node] === loose) ? extents : []) {
        const inExtent = corners.filter((_, v) => extent.every((end, i) => end === ALONG || end === vertices[v][i]));
        const nodes = inExtent.every((node) => marks[node]) ? nodesWithin(space, part, index, extent, 1) : [];
        found.push(...nodes);
        if (nodes.length > 0) for (const node of inExtent) covered.add(node);
      }
    }
  }
  const stray = [...left].find((node) => !covered.has(node));
  return stray === undefined ? found : refuse(formatPoint(pointAt(grid.mesh.points, stray), grid.dimension));
}
