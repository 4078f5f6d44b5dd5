// The face that a plane cuts through a 3D mesh, by marching through small tetrahedra in each cell.
import type { CellType } from "../../mesh/cell-types.js";
import type { Point } from "../../mesh/shapes.js";
import { extentOf } from "../numbers.js";
import { latticeOf } from "./lattice.js";
import { type Cell, divisionsFor, interpolate, type Patch, type Pattern, patternOf } from "./surface.js";

type Solid = { pattern: Pattern; simplices: number[][] };

/** The patches on which the nodal values `heights` interpolate to zero. */
export function sectionOf(cells: readonly Cell[], heights: Float64Array): Patch[] {
  const near = cells.filter(({ type, nodes }) => {
    const [low, high] = extentOf([Float64Array.from(nodes, (node) => heights[node])]);
    // A curved cell may bulge past its nodes.
    const bulge = ((type.order - 1) * (high - low)) / 8;
    return low - bulge <= 0 && high + bulge >= 0;
  });
  const solids = new Map<CellType, Solid>();
  return near.flatMap((cell) => {
    if (!solids.has(cell.type)) solids.set(cell.type, solidOf(cell.type, divisionsFor(cell.type, 8 * near.length, 6)));
    const pattern = cut(cell, solids.get(cell.type)!, heights);
    return pattern.triangles.length > 0 ? [{ ...cell, pattern }] : [];
  });
}

function solidOf(type: CellType, divisions: number): Solid {
  const { points, simplices } = latticeOf(type.shape, divisions);
  return { pattern: patternOf(type, points, []), simplices };
}

function cut(cell: Cell, { pattern, simplices }: Solid, heights: Float64Array): Pattern {
  const { used } = pattern;
  const levels = new Float32Array(pattern.points.length);
  interpolate([{ ...cell, pattern }], heights, levels);
  const points: Point[] = [];
  const weights: number[] = [];
  const triangles: number[] = [];
  const crossings = new Map<number, number>();
  const crossing = (from: number, to: number): number => {
    const key = from * levels.length + to;
    if (crossings.has(key)) return crossings.get(key)!;
    const share = levels[from] / (levels[from] - levels[to]);
    const mix = (a: number, b: number): number => a + share * (b - a);
    for (const a of used.keys())
      weights.push(mix(pattern.weights[from * used.length + a], pattern.weights[to * used.length + a]));
    crossings.set(key, points.length);
    return points.push(pattern.points[from].map((x, i) => mix(x, pattern.points[to][i]))) - 1;
  };
  for (const simplex of simplices) {
    const below = simplex.filter((point) => levels[point] < 0);
    if (below.length % 4 === 0) continue;
    const above = simplex.filter((point) => levels[point] >= 0);
    const corners = below.flatMap((from) => above.map((to) => crossing(from, to)));
    triangles.push(...corners.slice(0, 3), ...(corners.length === 4 ? corners.slice(1) : []));
  }
  return { points, triangles, used, weights: Float64Array.from(weights) };
}
