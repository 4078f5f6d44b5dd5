// Finds the knots of a spline space in a mesh that fills a box.
import { InputError, type Path } from "../../base/errors.js";
import { cellNodes, pointAt } from "../../mesh/mesh.js";
import type { Grid, Part } from "../grid/grid.js";
import type { ConnectedGrid } from "../grid/topology.js";
import { SplineAxis } from "./spline-axis.js";
import { SplineSpace } from "./splines.js";

/** Coordinates that differ by less than this share of a cell are one. */
const ALIGNED = 1e-7;

/** Splines with as many continuous derivatives as their degree allows, and between materials as few as both need. `derivatives` is the highest that each material reads. */
export function splineSpace(
  domain: ConnectedGrid,
  parts: readonly Part[],
  { name, degree, derivatives, path }: { name: string; degree: number; derivatives: readonly number[]; path: Path },
): SplineSpace {
  const refuse = (): never => {
    const reason = `the splines of '${name}' need cells that fill a box along the axes, with straight edges`;
    throw new InputError(
      "invalid-mesh",
      `${reason}; use the generator 'box' with lines, quadrilaterals or hexahedra`,
      path,
    );
  };
  const boxes = parts.map((part) => Array.from(part.cells, (_, index) => boxOf(domain.grid, part, index) ?? refuse()));
  const all = boxes.flat();
  const planes = all[0].low.map((_, i) => planesOf(all, i));
  const counts = planes.map(({ length }) => length - 1);
  const layersOf = ({ low, high }: Box): number[] =>
    planes.map((coordinates, i) => {
      const layer = nearest(coordinates, low[i]);
      return nearest(coordinates, high[i]) === layer + 1 ? layer : refuse();
    });
  const layers = boxes.map((partBoxes) => partBoxes.map(layersOf));
  const materials = new Map(
    layers.flatMap((partLayers, p) => partLayers.map((at) => [at.join(), parts[p].material] as const)),
  );
  if (materials.size !== counts.reduce((a, b) => a * b)) refuse();

  // For each plane: the least order of derivative that jumps at an interface in it, and the least that may jump all over.
  const [jumps, allowed] = [Infinity, 1].map((start) => planes.map((coordinates) => coordinates.map(() => start)));
  for (const at of parts.length > 1 ? layers.flat() : []) {
    at.forEach((plane, i) => {
      const [a, b] = [at, at.with(i, plane - 1)].map((layer) => materials.get(layer.join()));
      if (a === undefined || b === undefined) return;
      const order = Math.min(derivatives[a], derivatives[b]);
      allowed[i][plane] = Math.max(allowed[i][plane], order);
      if (a !== b) jumps[i][plane] = Math.min(jumps[i][plane], order);
    });
  }
  if (jumps.some((orders, i) => orders.some((order, plane) => order < allowed[i][plane]))) {
    const fact = `'${name}' has a kink where a material without its second derivatives begins`;
    throw new InputError("invalid-mesh", `${fact}, and splines kink on whole planes only; use another element`, path);
  }
  const axes = planes.map(
    (coordinates, i) => new SplineAxis(coordinates, degree, (plane) => Math.max(1, degree - jumps[i][plane] + 1)),
  );
  return new SplineSpace(domain, axes, degree, parts, layers);
}

interface Box {
  low: number[];
  high: number[];
}

/** The corners of a cell whose reference axes run along x, y and z. */
function boxOf({ mesh }: Grid, part: Part, index: number): Box | undefined {
  const { shape } = part.type;
  if (shape.factors.some((factor) => factor > 1)) return undefined;
  const points = Array.from(cellNodes(part, index), (node) => pointAt(mesh.points, node).slice(0, shape.dimension));
  const low = points[0];
  const high = points[shape.vertices.findIndex((x) => x.every((c) => c === 1))];
  const isAligned = part.geometry.nodes.every((x, a) =>
    x.every((c, i) => Math.abs(low[i] + c * (high[i] - low[i]) - points[a][i]) < ALIGNED * (high[i] - low[i])),
  );
  return isAligned ? { low, high } : undefined;
}

function planesOf(boxes: readonly Box[], axis: number): number[] {
  const thinnest = boxes.reduce((least, { low, high }) => Math.min(least, high[axis] - low[axis]), Infinity);
  const all = [...new Set(boxes.flatMap(({ low, high }) => [low[axis], high[axis]]))].sort((a, b) => a - b);
  return all.filter((x, k) => k === 0 || x - all[k - 1] > 1e-3 * thinnest);
}

function nearest(sorted: readonly number[], x: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = sorted[middle] < x ? [middle, high] : [low, middle];
  }
  return x - sorted[low] < sorted[high] - x ? low : high;
}
