// The triangles that are drawn: cells in 2D and outer faces in 3D, subdivided by their shape functions.
import { geometryBasis } from "../../mesh/basis.js";
import { CELL_TYPES, type CellType } from "../../mesh/cell-types.js";
import { type Point, sideFrame, sideShape } from "../../mesh/shapes.js";
import { clamp } from "../numbers.js";
import type { SceneMesh } from "../scene.js";
import { latticeOf } from "./lattice.js";

/** Triangles within a reference cell. */
export interface Pattern {
  points: Point[];
  triangles: number[];
  /** The nodes of the cell that have a share in the points, and for each point a row of those shares. */
  used: number[];
  weights: Float64Array;
}

export interface Cell {
  type: CellType;
  nodes: Int32Array;
}

export interface Patch extends Cell {
  pattern: Pattern;
  /** In 2D, the sides at which another material begins. */
  borders?: number[];
}

/** Subdivision stops at about this many triangles, which a phone still animates. */
const TRIANGLES = 80_000;

export function cellsOf({ blocks }: SceneMesh): Cell[] {
  return blocks.flatMap(({ type: name, nodes }) => {
    const type = CELL_TYPES[name];
    const size = CELL_TYPES[name].nodes.length;
    return Array.from({ length: nodes.length / size }, (_, c) => ({
      type,
      nodes: nodes.subarray(c * size, (c + 1) * size),
    }));
  });
}

/** As many steps along an edge as the budget allows, and none where the interpolation is linear anyway. */
export function divisionsFor({ order, shape }: CellType, faces: number, most = 8): number {
  if (order === 1 && shape.factors.length === 1) return 1;
  return clamp(Math.floor(Math.sqrt(TRIANGLES / (2 * faces))), order, order === 1 ? 4 : most);
}

export function patternOf(type: CellType, points: Point[], triangles: number[]): Pattern {
  const basis = geometryBasis(type);
  const rows = points.map((point) => basis.evaluate(point)[0]);
  const used = [...type.nodes.keys()].filter((a) => rows.some((row) => Math.abs(row[a]) > 1e-12));
  return { points, triangles, used, weights: Float64Array.from(rows.flatMap((row) => used.map((a) => row[a]))) };
}

/** The side of a cell, or with no side, all of a plane cell. */
type Face = Cell & { side?: number };

/** `coordinates` are those of a body of unit size. */
export function surfaceOf(cells: readonly Cell[], dimension: number, coordinates: readonly Float64Array[]): Patch[] {
  const faces: readonly Face[] = dimension === 3 ? outerFaces(cells) : cells;
  const borders = bordersOf(dimension === 3 ? [] : outerFaces(cells), coordinates);
  const patterns = new Map<string, Pattern>();
  return faces.map(({ type, nodes, side }) => {
    const key = `${type.name} ${side}`;
    if (!patterns.has(key)) patterns.set(key, facePattern(type, side, divisionsFor(type, faces.length)));
    return { type, nodes, pattern: patterns.get(key)!, borders: borders.get(nodes) };
  });
}

function facePattern(type: CellType, side: number | undefined, divisions: number): Pattern {
  const { points, simplices } = latticeOf(side === undefined ? type.shape : sideShape(type.shape, side), divisions);
  if (side === undefined) return patternOf(type, points, simplices.flat());
  const { origin, tangents } = sideFrame(type.shape, side);
  const inCell = points.map(([s, t]) => origin.map((x, i) => x + s * tangents[0][i] + t * tangents[1][i]));
  return patternOf(type, inCell, simplices.flat());
}

function outerFaces(cells: readonly Cell[]): Face[] {
  const unmatched = new Map<string, Face>();
  for (const { type, nodes } of cells) {
    type.shape.sides.forEach((vertices, side) => {
      const key = Int32Array.from(vertices, (v) => nodes[v])
        .sort()
        .join();
      if (!unmatched.delete(key)) unmatched.set(key, { type, nodes, side });
    });
  }
  return [...unmatched.values()];
}

/** Materials have nodes of their own, so two outer sides lie in one place where they meet. By the nodes of the cell. */
function bordersOf(sides: readonly Face[], [x, y]: readonly Float64Array[]): Map<Int32Array, number[]> {
  const seen = new Map<string, Face>();
  const borders = new Map<Int32Array, number[]>();
  for (const face of sides) {
    const ends = face.type.shape.sides[face.side!].map((v) => face.nodes[v]);
    const key = String(ends.map((node) => `${Math.round(1e9 * x[node])} ${Math.round(1e9 * y[node])}`).sort());
    for (const { nodes, side } of seen.has(key) ? [face, seen.get(key)!] : [])
      borders.set(nodes, [...(borders.get(nodes) ?? []), side!]);
    seen.set(key, face);
  }
  return borders;
}

/** Writes nodal values, as they are at the points of the patches, to every `stride`-th entry from `offset` on. */
export function interpolate(
  patches: readonly Patch[],
  nodal: ArrayLike<number>,
  target: Float32Array | Float64Array,
  stride = 1,
  offset = 0,
): void {
  const patchValues = new Float64Array(27);
  for (const { nodes, pattern } of patches) {
    const { used, weights } = pattern;
    for (let a = 0; a < used.length; a++) patchValues[a] = nodal[nodes[used[a]]];
    for (let at = 0; at < weights.length; offset += stride) {
      let sum = 0;
      for (let a = 0; a < used.length; a++) sum += weights[at++] * patchValues[a];
      target[offset] = sum;
    }
  }
}
