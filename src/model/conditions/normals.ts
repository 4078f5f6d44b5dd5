// Normals at the nodes of a set of faces, and rows that state an entry of a field in axes of one's own.
import { nodesOnSide } from "../../mesh/basis.js";
import { pointAt } from "../../mesh/mesh.js";
import { pointRule } from "../../mesh/quadrature.js";
import { cross, dotProduct, normalised, type Point } from "../../mesh/shapes.js";
import { normal } from "../../symbolic/place.js";
import { type Scalar, symbolsOf } from "../../symbolic/scalar.js";
import { indexTuples } from "../../symbolic/tensor.js";
import { spaceNodesOf } from "../grid/discrete-field.js";
import { compileProgram, sample } from "../grid/sampler.js";
import type { NodalSpace } from "../spaces/nodal-space.js";
import { bothSides } from "../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { Row } from "./constraints.js";

/** Faces that meet at less than 35 degrees are facets of one smooth surface. Sharper ones form an edge. */
export const SMOOTH = 0.819;
/** Components of a unit vector below this are rounding. */
const NEGLIGIBLE = 1e-9;

export const AXIS_VECTORS: readonly Point[] = [0, 1, 2].map((i) => [0, 1, 2].map((j) => Number(i === j)));

export const cleaned = (a: Point): Point => normalised(normalised(a).map((c) => (Math.abs(c) < NEGLIGIBLE ? 0 : c)));

/** Adds a normal to the first of the sums that it is parallel to within the cosine, or as a new one. */
export function gather(sums: Point[], n: Point, cosine: number): number {
  const k = sums.findIndex((sum) => Math.abs(dotProduct(normalised(sum), n)) > cosine);
  if (k < 0) return sums.push(n) - 1;
  sums[k] = sums[k].map((c, i) => c + Math.sign(dotProduct(sums[k], n)) * n[i]);
  return k;
}

export interface NodeNormals {
  /** One normal on a smooth surface, and several on an edge or corner. */
  normals: Map<number, Point[]>;
  /** Nodes where the faces' normals differ by more than rounding, within a face or between smooth neighbours. */
  curved: Set<number>;
}

/** Normals that agree to 1e-3 radians belong to a plane whose coordinates a file has rounded. */
export const PLANAR = 1 - 5e-7;

export function nodeNormals(model: Model, space: NodalSpace, sides: readonly number[]): NodeNormals {
  const sums = new Map<number, Point[]>();
  const curved = new Set<number>();
  const program = compileProgram(normal.entries, new Map());
  for (const patch of model.grid.sidePatches(bothSides(model, sides))) {
    const basis = space.parts.get(patch.part)?.basis;
    if (!basis) continue;
    const local = nodesOnSide(patch.part.type.shape, basis, patch.side!);
    const table = sample(model.grid, patch, pointRule(local.map((a) => basis.nodes[a])), program);
    patch.cells.forEach((index, c) => {
      const nodes = spaceNodesOf(space, patch.part, index)!;
      local.forEach((a, k) => {
        const n = pointAt(table, c * local.length + k);
        const faceNormals = sums.get(nodes[a]) ?? [];
        // The map of a collapsed corner has no normal.
        if (!(Math.abs(dotProduct(n, n) - 1) < 1e-6)) return;
        const neighbours = [pointAt(table, c * local.length), faceNormals[gather(faceNormals, n, SMOOTH)]];
        if (neighbours.some((other) => Math.abs(dotProduct(normalised(other), n)) < PLANAR)) curved.add(nodes[a]);
        sums.set(nodes[a], faceNormals);
      });
    });
  }
  return { normals: new Map([...sums].map(([node, faceNormals]) => [node, faceNormals.map(cleaned)])), curved };
}

/** A normal and two tangents. In a plane problem, the second tangent is z. */
export function frameOf(n: Point): Point[] {
  const away = n.map(Math.abs).lastIndexOf(Math.min(...n.map(Math.abs)));
  const tangent = cleaned(cross(AXIS_VECTORS[away], n));
  return [n, tangent, cleaned(cross(n, tangent))];
}

/** The terms of a field's value at a node, contracted with one direction per index. */
export function contractedTerms(field: NodalUnknown, node: number, directions: readonly Point[]): Row["terms"] {
  const weights = indexTuples(directions.length).map((indices) => indices.reduce((w, i, k) => w * directions[k][i], 1));
  return field.components
    .map(({ pattern }, c) => [indexOf(field, node, c), dotProduct(pattern, weights)] as const)
    .filter(([, factor]) => Math.abs(factor) > NEGLIGIBLE);
}

/** Gives all nodes of a plane one normal, so that rounding does not hinder sliding along it. */
export function commonPlanes(normals: readonly Point[]): (n: Point) => Point {
  const sums: Point[] = [];
  const planes = new Map(normals.map((n) => [n, gather(sums, n, PLANAR)]));
  return (n) => cleaned(sums[planes.get(n)!]);
}

export const usesNormal = (value: Scalar): boolean => normal.entries.some((entry) => symbolsOf([value]).has(entry));
