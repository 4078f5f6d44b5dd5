// Finds cells that touch and share no face: parts that were never merged, meshes that do not match, and hanging nodes.
import { charge } from "../../base/budget.js";
import type { Warning } from "../../base/warnings.js";
import { formatPoint } from "../../base/wording.js";
import { BOX_WIDTH, BoxTree } from "../../mesh/box-tree.js";
import { boundingBox, meanPoint, pointAt } from "../../mesh/mesh.js";
import { centreOf, cross, difference, dotProduct, lengthOf, normalised, type Point } from "../../mesh/shapes.js";
import type { Conditions } from "../conditions/conditions.js";
import { cellOfSide, type Grid, SIDES } from "../grid/grid.js";
import { invertMap } from "../spaces/locate.js";

/**
 * A narrower gap is rounding, and a wider one an opened crack.
 * Shares of a face's size, at most of its cell's depth, and at least of the body's size.
 */
const GAP = { face: 1e-5, depth: 1e-3, body: 1e-9 };
/** The cosine between the normals of faces that may lie on each other, on a coarsely meshed curve too. */
const OPPOSED = -0.7;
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

/** A warning if faces on the boundary lie on each other, unless a condition ties them. */
export function unjoinedWarnings({ model: { grid, topology }, continued }: Conditions): Warning[] {
  const { min, max } = boundingBox(grid.mesh.points);
  const leastGap = GAP.body * lengthOf(difference(max, min));
  const sides = topology.boundary.filter((side) => !continued.has(side));
  charge(5000 * sides.length);
  const faces = Array.from(sides, (side) => faceAt(grid, side, leastGap));
  const tree = new BoxTree(boxesOf(grid, faces));
  for (const [k, face] of faces.entries()) {
    const near = tree.around(k).map((other) => faces[other]);
    charge(200 * near.length);
    if (near.some((other) => areAlike(face.centre, other.centre, leastGap)))
      return [unjoined(grid, face.centre, "unless that is a crack, merge the nodes")];
    const opposed = near.filter((other) => areOpposed(face, other));
    const place = opposed.length > 0 && !grid.mesh.isBranched && contactOf(grid, face, opposed);
    if (place) return [unjoined(grid, place, ADVICE)];
  }
  return [];
}

const ADVICE =
  "their faces do not match, or a node hangs; unless that is a crack, mesh the parts as one (in Gmsh, fragment them)";

function unjoined({ dimension }: Grid, place: Point, advice: string): Warning {
  const fact = `cells touch at ${formatPoint(place, dimension)} without sharing nodes, so no force passes between them`;
  return { code: "unjoined-faces", message: `mesh: ${fact}; ${advice}` };
}

const areAlike = (x: Point, y: Point, gap: number): boolean => x.every((c, i) => Math.abs(c - y[i]) <= gap);

/** Whether two faces look at each other. Those of a thin wall stand back to back. */
function areOpposed(a: Face, b: Face): boolean {
  if (dotProduct(a.normal, b.normal) >= OPPOSED) return false;
  const across = normalised(difference(a.normal, b.normal));
  return dotProduct(across, difference(b.centre, a.centre)) > -(a.depth + b.depth) / 4;
}

function faceAt(grid: Grid, side: number, leastGap: number): Face {
  const { points } = grid.mesh;
  const vertices = grid.verticesOfSide(side);
  const [a, b, c, d = a] = vertices.map((node) => pointAt(points, node));
  const area = c
    ? cross(difference(c, a), difference(d, b))
    : b
      ? cross(difference(b, a), [0, 0, 1])
      : [2 * (side % SIDES) - 1, 0, 0];
  const normal = normalised(area).map((n) => n * grid.orientation[cellOfSide(side)]);
  const size = c ? Math.sqrt(lengthOf(area)) : b ? lengthOf(area) : 0;
  const centre = meanPoint(points, vertices);
  const depth = 2 * Math.abs(dotProduct(normal, difference(centre, meanPoint(points, grid.nodesOf(cellOfSide(side))))));
  return {
    side,
    vertices,
    centre,
    normal,
    depth,
    gap: Math.max(Math.min(GAP.face * size, GAP.depth * depth), leastGap),
  };
}

function boxesOf({ mesh }: Grid, faces: readonly Face[]): Float64Array {
  const boxes = new Float64Array(BOX_WIDTH * faces.length);
  faces.forEach(({ vertices, gap }, k) => {
    const { min, max } = boundingBox(mesh.points, vertices);
    for (let i = 0; i < 3; i++) {
      boxes[BOX_WIDTH * k + i] = min[i] - gap;
      boxes[BOX_WIDTH * k + 3 + i] = max[i] + gap;
    }
  });
  return boxes;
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
