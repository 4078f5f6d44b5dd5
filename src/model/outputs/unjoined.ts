// Finds cells that touch and share no face: parts that were never merged, meshes that do not match, and hanging nodes.
import { isLimited } from "../../base/budget.js";
import type { Warning } from "../../base/warnings.js";
import { formatPoint } from "../../base/wording.js";
import type { Records, Scope } from "../../kernel/kernel.js";
import { BOX_WIDTH, BoxTree } from "../../mesh/box-tree.js";
import { boundingBox, FACE_WIDTH, meanPoint, pointAt } from "../../mesh/mesh.js";
import { centreOf, difference, dotProduct, lengthOf, normalised, type Point } from "../../mesh/shapes.js";
import type { Conditions } from "../conditions/conditions.js";
import { cellOfSide, type Grid, SIDES } from "../grid/grid.js";
import { invertMap } from "../spaces/locate.js";

/**
 * A narrower gap is rounding, and a wider one an opened crack.
 * Shares of a face's size, at most of its cell's depth, and at least of the body's size.
 */
const GAP = { face: 1e-5, depth: 1e-3, body: 1e-9 };
/** A face is sampled at its centre, and this share of the way from there to each vertex. */
const NEAR_VERTEX = 0.9;

interface Face {
  side: number;
  vertices: number[];
  centre: Point;
  normal: Point;
  /** How far its cell reaches behind it. */
  depth: number;
  gap: number;
}

/** The kernel's tables, with a row for each side. */
type FaceTables = Records["Faces"] & { sides: Int32Array; leastGap: number };

/** A warning if faces on the boundary lie on each other, unless a condition ties them. */
export function unjoinedWarnings({ model: { grid, topology }, continued }: Conditions): Warning[] {
  const sides = topology.boundary.filter((side) => !continued.has(side));
  return grid.scope.temporary((scratch) => {
    const tables = faceTables(scratch, grid, sides);
    const faces = scratch.struct("Faces", tables);
    scratch.call.measureFaces(faces, sides.length, GAP.face, tables.leastGap);
    const tree = new BoxTree(scratch, tables.boxes);
    const found = scratch.ints(sides.length);
    for (let k = 0; k < sides.length; k++) {
      const count = scratch.call.opposedFaces(faces, tree.struct, k, tables.leastGap, found);
      if (isLimited()) tree.chargeVisits();
      if (count === 0) continue;
      const face = faceAt(grid, tables, k);
      if (count < 0) return [unjoined(grid, face.centre, "unless that is a crack, merge the nodes")];
      const near = Array.from(found.part(0, count).view, (other) => faceAt(grid, tables, other));
      const opposed = near.filter((other) => areFaceToFace(face, other));
      const place = opposed.length > 0 && !grid.mesh.isBranched && contactOf(grid, face, opposed);
      if (place) return [unjoined(grid, place, ADVICE)];
    }
    return [];
  });
}

const ADVICE =
  "their faces do not match, or a node hangs; unless that is a crack, mesh the parts as one (in Gmsh, fragment them)";

function unjoined({ dimension }: Grid, place: Point, advice: string): Warning {
  const fact = `cells touch at ${formatPoint(place, dimension)} without sharing nodes, so no force passes between them`;
  return { code: "unjoined-faces", message: `mesh: ${fact}; ${advice}` };
}

const areAlike = (x: Point, y: Point, gap: number): boolean => x.every((c, i) => Math.abs(c - y[i]) <= gap);

/** Whether two faces with opposed normals look at each other. Those of a thin wall stand back to back. */
function areFaceToFace(a: Face, b: Face): boolean {
  const across = normalised(difference(a.normal, b.normal));
  return dotProduct(across, difference(b.centre, a.centre)) > -(a.depth + b.depth) / 4;
}

function faceTables(scope: Scope, grid: Grid, sides: Int32Array): FaceTables {
  const { min, max } = boundingBox(grid.mesh.points);
  const vertices = new Int32Array(FACE_WIDTH * sides.length).fill(-1);
  sides.forEach((side, k) => vertices.set(grid.verticesOfSide(side), FACE_WIDTH * k));
  const isFirstEnd = (side: number): boolean => grid.dimension === 1 && side % SIDES === 0;
  return {
    sides,
    leastGap: GAP.body * lengthOf(difference(max, min)),
    coordinates: grid.coordinates,
    vertices: scope.ints(vertices),
    signs: scope.ints(sides.map((side) => grid.orientation[cellOfSide(side)] * (isFirstEnd(side) ? -1 : 1))),
    centres: scope.doubles(3 * sides.length),
    normals: scope.doubles(3 * sides.length),
    sizes: scope.doubles(sides.length),
    boxes: scope.doubles(BOX_WIDTH * sides.length),
  };
}

function faceAt(grid: Grid, { sides, centres, normals, sizes, leastGap }: FaceTables, k: number): Face {
  const side = sides[k];
  const centre = pointAt(centres.view, k);
  const normal = pointAt(normals.view, k);
  const middle = meanPoint(grid.mesh.points, grid.nodesOf(cellOfSide(side)));
  const depth = 2 * Math.abs(dotProduct(normal, difference(centre, middle)));
  const gap = Math.max(Math.min(GAP.face * sizes.view[k], GAP.depth * depth), leastGap);
  return { side, vertices: grid.verticesOfSide(side), centre, normal, depth, gap };
}

/** A place where a face meets one of those that look towards it. */
function contactOf(grid: Grid, face: Face, opposed: readonly Face[]): Point | undefined {
  const shared = opposed.map(({ vertices }) => vertices.filter((node) => face.vertices.includes(node)).length);
  // Two triangles on a warped quadrilateral, or facets of one curve in two sizes, leave a gap between their vertices.
  if (shared.some((count) => count >= 3) || standsOnVertices(grid, face, opposed)) return face.centre;
  // Beside a vertex that they share, the flanks of an opened crack come as close as you like.
  const apart = opposed.filter((_, k) => shared[k] === 0);
  const centre = beyond(grid, face);
  if (opposed.some((other) => isInCell(grid, centre, other))) return face.centre;
  const samples = apart.length > 0 ? face.vertices.map((_, v) => beyond(grid, face, v)) : [];
  return samples.find((x) => apart.some((other) => isInCell(grid, x, other)));
}

/** Whether each vertex of a face lies where another node of the opposed faces does. */
function standsOnVertices({ mesh: { points } }: Grid, { vertices, gap }: Face, opposed: readonly Face[]): boolean {
  const isTwin = (a: number, b: number): boolean => a !== b && areAlike(pointAt(points, a), pointAt(points, b), gap);
  return vertices.every((node) => opposed.some((other) => other.vertices.some((twin) => isTwin(node, twin))));
}

/** A point just outside a face, which may be curved: at its centre, or near one of its vertices. */
function beyond(grid: Grid, { side, normal, gap }: Face, vertex?: number): Point {
  const { type, geometry } = grid.partOf(cellOfSide(side));
  const corners = type.shape.sides[side % SIDES];
  const centre = centreOf(type.shape, corners);
  const target = vertex === undefined ? centre : type.shape.vertices[corners[vertex]];
  const [weights] = geometry.evaluate(centre.map((c, i) => c + NEAR_VERTEX * (target[i] - c)));
  const nodes = grid.nodesOf(cellOfSide(side));
  return normal.map((n, i) =>
    weights.reduce((x, weight, a) => x + weight * grid.mesh.points[3 * nodes[a] + i], gap * n),
  );
}

function isInCell(grid: Grid, x: Point, { side }: Face): boolean {
  const cell = cellOfSide(side);
  return invertMap(grid, grid.partOf(cell), grid.indexOf(cell), x)?.excess === 0;
}
