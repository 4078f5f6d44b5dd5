// The opposite faces of a periodic sample with voids, where solid may face void.
import { charge } from "../../base/budget.js";
import { meanPoint, type Tile } from "../../mesh/mesh.js";
import type { Selection } from "../spaces/selection.js";
import type { Model } from "../state/model.js";
import { MATCH_TOLERANCE, matchNodes } from "./matching.js";

/** Two faces, of which the second is the first moved by `shift`. */
export interface FacePair {
  selections: Selection[];
  shift: number[];
}

/** Of the tile's size: how far a node may be from a face that it lies on. */
const ON_FACE = 1e-9;

/** Whether a coordinate is that of the tile's lower (0) or upper (1) face along an axis. */
export function isOnFace({ origin, size }: Tile, axis: number, end: number, x: number): boolean {
  const rounding = ON_FACE * size[axis] + 4 * Number.EPSILON * Math.abs(origin[axis]);
  return Math.abs(x - origin[axis] - end * size[axis]) <= rounding;
}

export const smallestCell = ({ grid }: Model): number =>
  Math.min(...grid.parts.map(({ cellSizes }) => cellSizes.view.reduce((a, b) => Math.min(a, b))));

function liesInFace({ grid }: Model, axis: number, end: number, side: number): boolean {
  const { tile, points } = grid.mesh;
  return grid.verticesOfSide(side).every((node) => isOnFace(tile!, axis, end, points[3 * node + axis]));
}

/** The sides on the tile's two faces along an axis that have solid beyond them. There may be none. */
export function tileFaces(model: Model, axis: number): FacePair {
  const { grid, topology } = model;
  const { tile, points } = grid.mesh;
  const { boundary } = topology;
  charge(2000 * boundary.length);
  const [lower, upper] = [0, 1].map((end) => [...boundary].filter((side) => liesInFace(model, axis, end, side)));
  const shift = [0, 1, 2].map((i) => (i === axis ? tile!.size[axis] : 0));
  const centres = Float64Array.from(
    [...lower, ...upper].flatMap((side) => meanPoint(points, grid.verticesOfSide(side))),
  );
  const from = Int32Array.from(lower.keys());
  const to = Int32Array.from(upper.keys(), (k) => lower.length + k);
  const partners = matchNodes(centres, from, to, shift, MATCH_TOLERANCE * smallestCell(model), () => -1);
  const matched = new Set(partners);
  const sides = [lower.filter((_, k) => matched.has(k)), upper.filter((_, k) => partners[k] >= 0)];
  return { selections: sides.map((face) => ({ cells: [], sides: face, nodes: [] })), shift };
}

/** The faces of the tile that two selections stand for, if they take in all that is joined there, and walls at most. */
export function asTileFaces(model: Model, given: readonly Selection[]): FacePair | undefined {
  const { tile } = model.grid.mesh;
  if (!tile || given.some(({ sides }) => sides.length === 0)) return undefined;
  for (const axis of tile.size.keys()) {
    const liesIn = (end: number): boolean =>
      given.every(({ sides }, k) => sides.every((side) => liesInFace(model, axis, k ^ end, side)));
    const start = tile.isPeriodic[axis] ? [0, 1].find(liesIn) : undefined;
    if (start === undefined) continue;
    const { selections, shift } = tileFaces(model, axis);
    const pair =
      start === 0 ? { selections, shift } : { selections: selections.toReversed(), shift: shift.map((c) => 0 - c) };
    // The given order of the sides is kept.
    const kept = given.map(({ sides }, k) => {
      const joined = new Set(pair.selections[k].sides);
      return { cells: [], sides: sides.filter((side) => joined.has(side)), nodes: [] };
    });
    const isWhole = kept.every(({ sides }, k) => sides.length === pair.selections[k].sides.length);
    return isWhole ? { ...pair, selections: kept } : undefined;
  }
  return undefined;
}
