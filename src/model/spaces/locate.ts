// Finds the cell that holds a point.
import { InputError, type Path } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { cellNodes, pointAt } from "../../mesh/mesh.js";
import {
  barycentrics,
  centreOf,
  cross,
  difference,
  dotProduct,
  lengthOf,
  type Point,
  valueAt,
} from "../../mesh/shapes.js";
import type { Grid, Part } from "../grid/grid.js";
import type { Terms } from "../grid/terms.js";
import type { NodalUnknown } from "./unknowns.js";

export interface Location {
  part: Part;
  index: number;
  /** In the reference cell. */
  at: Point;
  point: Point;
  /** How far outside the reference cell that is; zero within it. */
  excess: number;
}

/** A point on a curved boundary may lie this share of a cell outside the mesh, which only approximates the curve. */
const GREATEST_EXCESS = 0.1;
const ROUNDING = 1e-8;

/** The first of the cells at a point in each material: one, or several on an interface. */
export const firstOfEachMaterial = (all: readonly Location[]): Location[] =>
  all.filter(({ part }, k) => part.material !== all[k - 1]?.part.material);

/** The cells that have the point, or else are nearest to it, in the order of their materials. */
export function locate(grid: Grid, point: Point, path: Path, accepts?: (cell: number) => boolean): Location[] {
  const found: Location[] = [];
  const [x, y = 0, z = 0] = point;
  for (const part of grid.parts) {
    const centres = grid.centres.part(3 * part.firstRow);
    const halfWidths = grid.halfWidths.part(3 * part.firstRow);
    for (
      let index = 0;
      (index = grid.scope.call.nextCellNear(centres, halfWidths, index, part.count, x, y, z)) >= 0;
      index++
    ) {
      const location = accepts?.(part.cells[index]) === false ? undefined : invertMap(grid, part, index, [x, y, z]);
      if (location && location.excess < GREATEST_EXCESS) found.push(location);
    }
  }
  // At a node of a branched mesh, the cells that merely pass by are not meant.
  const ending = grid.mesh.isBranched ? found.filter((location) => endAt(location) >= 0) : [];
  const candidates = (ending.length > 0 ? ending : found).sort((a, b) => a.part.material - b.part.material);
  const least = Math.min(...candidates.map(({ excess }) => excess));
  if (candidates.length > 0) return candidates.filter(({ excess }) => excess === least);
  const reason = `the point ${formatPoint(point, grid.dimension)} lies outside ${accepts ? "the cells of 'where'" : "the mesh"}`;
  throw new InputError("outside-mesh", reason, path);
}

/** The node at which a location ends its line cell, or -1. */
function endAt({ part, index, at }: Location): number {
  const vertex = part.type.shape.vertices.findIndex(([x]) => Math.abs(x - at[0]) < ROUNDING);
  return vertex < 0 ? -1 : cellNodes(part, index)[vertex];
}

export function severalBranches(point: Point, path: Path): InputError {
  const advice = "choose a node that they share, or name one by a set";
  return new InputError("invalid-value", `several branches pass through ${formatPoint(point, 1)}; ${advice}`, path);
}

/** Newton's method for the reference coordinates. */
export function invertMap({ mesh, dimension }: Grid, part: Part, index: number, point: Point): Location | undefined {
  const corners = Array.from(cellNodes(part, index), (node) => difference(pointAt(mesh.points, node), point));
  let at = centreOf(part.type.shape);
  for (let step = 0; step < 30; step++) {
    const rows = part.geometry.evaluate(at);
    const [miss, ...slopes] = [0, 1, 2, 3].map((d) =>
      [0, 1, 2].map((i) =>
        d > dimension ? Number(i === d - 1) : rows[d].reduce((sum, n, a) => sum + n * corners[a][i], 0),
      ),
    );
    const duals = [0, 1, 2].map((i) => cross(slopes[(i + 1) % 3], slopes[(i + 2) % 3]));
    const change = at.map((_, i) => dotProduct(duals[i], miss) / dotProduct(duals[0], slopes[0]));
    at = difference(
      at,
      change.map((c) => c / Math.max(1, 2 * lengthOf(change))),
    );
    if (lengthOf(change) < ROUNDING) {
      const excess = -Math.min(...barycentrics(part.type.shape).map((coordinate) => valueAt(coordinate, at)));
      return { part, index, at, point, excess: excess < ROUNDING ? 0 : excess };
    }
  }
  return undefined;
}

/** The nodes of a field's space around a point, with the values of their functions there. */
export function weightsAt(
  grid: Grid,
  { space, name }: NodalUnknown,
  point: Point,
  path: Path,
  pointPath = path,
): Terms {
  const [location, ...others] = locate(grid, point, pointPath).filter(({ part }) => space.parts.has(part));
  if (!location) throw new InputError("invalid-value", `the material there has no field '${name}'`, path);
  if (grid.mesh.isBranched && others.some((other) => endAt(other) < 0 || endAt(other) !== endAt(location)))
    throw severalBranches(point, pointPath);
  return space.weightsAt(location);
}
