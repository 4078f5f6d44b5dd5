// The boundary of a body: its elements from a mesh, which way they face, and the check that it is closed and smooth.
import { charge } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import { formatPoint } from "../base/wording.js";
import { geometryBasis } from "../mesh/basis.js";
import { cellCount, cellNodes, type Mesh, pointAt } from "../mesh/mesh.js";
import { cross, difference, dotProduct, normalised, type Point } from "../mesh/shapes.js";
import { combined, type Element, frameAt, GRID, isTriangle, nodeFrames, reversed, sizeOf } from "./elements.js";

/** For each axis, the coordinate of its plane of symmetry, if it has one. */
export type Mirrors = (number | undefined)[];

/** An element with the cell that it is, or is a face of. */
export type Face = Element & { cell: number };

/** The cosine of 4 degrees: how far an element's normal may be from the mean of those that meet there. */
const SMOOTH = 0.99756;
/** The share of an element's size by which a point on a plane may miss it. */
export const ROUNDING = 1e-6;

export const keyOf = (vertices: readonly number[]): string => [...new Set(vertices)].sort((a, b) => a - b).join(" ");

export const isSurface = ({ blocks, dimension }: Mesh): boolean =>
  blocks.some(({ type }) => type.shape.dimension < dimension);

/** The signs of the axes in a body and in each of its mirror images. */
export const imagesOf = (mirrors: Mirrors): number[][] =>
  mirrors.reduce(
    (all: number[][], plane, i) => (plane === undefined ? all : [...all, ...all.map((signs) => signs.with(i, -1))]),
    [[1, 1, 1]],
  );

export const reflected = (x: Point, signs: Point, mirrors: Mirrors): number[] =>
  x.map((coordinate, i) => (signs[i] < 0 ? 2 * mirrors[i]! - coordinate : coordinate));

/** The cells of a surface mesh, or the faces of a volume mesh that lie on its skin or between materials. */
export function facesOf(mesh: Mesh, materialOfCell: Int32Array): Face[] {
  const found = new Map<string, { material: number; build(): Face }[]>();
  const isBare = isSurface(mesh);
  let count = 0;
  for (const block of mesh.blocks) {
    const { shape } = block.type;
    for (let index = 0; index < cellCount(block); index++) {
      const nodes = cellNodes(block, index);
      const cell = count++;
      for (const side of isBare ? [[...shape.vertices.keys()]] : shape.sides) {
        charge(5000, 500);
        const four = [
          [0, 1, 1, 0],
          [0, 1, 2, 2],
          [0, 1, 2, 3],
        ][side.length - 2].map((a) => side[a]);
        const corners = four.map((v) => nodes[v]);
        const material = materialOfCell[cell];
        const build = (): Face => {
          const points = Array.from(nodes, (node) => pointAt(mesh.points, node));
          const vertices = four.map((v) => shape.vertices[v]);
          const places = GRID.map(([s, t]) => combined(vertices, [(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t]));
          const grid = places.map((place) => combined(points, geometryBasis(block.type).evaluate(place)[0]));
          const face = { grid, corners, material, cell, normals: [] };
          const { x, normal } = frameAt(face, [0.5, 0.5], mesh.dimension);
          if (!normal.every(Number.isFinite))
            throw badMesh(`the face at ${formatPoint(x, mesh.dimension)} has no extent`);
          // The centre of a thin curved cell may lie beyond its vertices, so it is mapped too.
          const middle = shape.vertices[0].map(
            (_, i) => shape.vertices.reduce((total, v) => total + v[i], 0) / shape.vertices.length,
          );
          const centre = combined(points, geometryBasis(block.type).evaluate(middle)[0]);
          return isBare || dotProduct(normal, difference(x, centre)) > 0 ? face : { ...reversed(face), cell };
        };
        found.set(keyOf(corners), [...(found.get(keyOf(corners)) ?? []), { material, build }]);
      }
    }
  }
  return [...found.values()].flatMap(([first, second]) => {
    if (!second) return [first.build()];
    if (isBare) throw badMesh(`the element at ${formatPoint(first.build().grid[4], mesh.dimension)} is listed twice`);
    if (first.material === second.material) return [];
    const face = first.build();
    face.twin = { ...reversed(face), material: second.material, twin: face };
    return [face, face.twin as Face];
  });
}

const badMesh = (reason: string): InputError => new InputError("invalid-mesh", reason, ["mesh"]);

/** Flat triangles that stand for an element. In 2D that is one upright triangle, which the plane cuts along the chord. */
function facetsOf(element: Element, dimension: number): Point[][] {
  const [a, b, c, d] = [0, 2, 8, 6].map((k) => element.grid[k]);
  if (dimension === 2) return [[a.with(2, -1), combined([a, b], [-1, 2]).with(2, 1), a.with(2, 1)]];
  return isTriangle(element)
    ? [[a, b, c]]
    : [
        [a, b, c],
        [a, c, d],
      ];
}

function isHit(from: Point, way: Point, [a, b, c]: Point[]): boolean {
  const [p, q, r] = [a, b, c].map((vertex) => difference(vertex, from));
  const volume = dotProduct(p, cross(q, r));
  return [cross(p, q), cross(q, r), cross(r, p)].every((normal) => dotProduct(normal, way) * volume > 0);
}

/** Turns the elements of a surface mesh outwards, by how often a ray from each crosses the others. */
export function orient(faces: Face[], mirrors: Mirrors, dimension: number, isExterior: boolean): Face[] {
  const facets = imagesOf(mirrors).flatMap((signs, image) =>
    faces.flatMap((face) =>
      facetsOf(face, dimension).map((facet, k) => ({
        start: image + k === 0 ? face : undefined,
        points: facet.map((x) => reflected(x, signs, mirrors)),
      })),
    ),
  );
  return faces.map((face) => {
    charge(1000 * facets.length);
    const from =
      dimension === 2
        ? combined([face.grid[0], face.grid[2]], [0.47, 0.53])
        : combined(facetsOf(face, 3)[0], [0.31, 0.36, 0.33]);
    // The slant keeps the ray off the edges of a regular mesh.
    const way = combined(
      [frameAt(face, [0.5, 0.5], dimension).normal, [0.0731, 0.0417, dimension === 2 ? 0 : 0.0593]],
      [1, 1],
    );
    const hits = facets.filter(({ start, points }) => start !== face && isHit(from, way, points)).length;
    return hits % 2 === Number(isExterior) ? face : { ...reversed(face), cell: face.cell };
  });
}

/** The corners that each point of the grid lies between. */
const BETWEEN = [[0], [0, 1], [1], [0, 3], [0, 1, 2, 3], [1, 2], [3], [2, 3], [2]];

/** Gives the elements their common normals. Refuses a boundary that has corners or is open. */
export function joinElements(elements: readonly Element[], mirrors: Mirrors, dimension: number): void {
  const meetings = new Map<string, Point[]>();
  const keyAt = ({ corners, material }: Element, a: number): string =>
    `${material}: ${keyOf(BETWEEN[a].map((k) => corners[k]))}`;
  const normals = elements.map((element) => GRID.map((place) => frameAt(element, place, dimension).normal));
  elements.forEach((element, e) => {
    const points = new Map(normals[e].map((normal, a) => [keyAt(element, a), normal]));
    for (const [key, normal] of points) meetings.set(key, [...(meetings.get(key) ?? []), normal]);
  });
  elements.forEach((element, e) => {
    element.normals = element.grid.map((x, a) => {
      const met = meetings.get(keyAt(element, a))!;
      const isOn = mirrors.map((at, i) => at !== undefined && Math.abs(x[i] - at) < ROUNDING * sizeOf(element));
      const isEdge = a === 3 || a === 5 || (dimension === 3 && (a === 1 || (a === 7 && !isTriangle(element))));
      const place = formatPoint(x, dimension);
      if (isEdge && met.length !== 2 && !(met.length === 1 && isOn.includes(true)))
        throw badMesh(
          `the boundary ${met.length > 2 ? "branches" : "is open"} at ${place}; close it, or end it on a plane of symmetry`,
        );
      const common = normalised(
        combined(
          met,
          met.map(() => 1),
        ).map((c, i) => (isOn[i] ? 0 : c)),
      );
      if (dotProduct(common, normals[e][a]) >= SMOOTH) return common;
      const advice =
        "round it there with quadratic cells, refine it if it is meant to be smooth, or use finite elements";
      throw badMesh(`the boundary has a corner at ${place}, and boundary elements carry no edge forces; ${advice}`);
    });
  });
}

/** How many closed surfaces face outwards, each of which bounds a body of its own. */
export function countBodies(elements: readonly Element[], mirrors: Mirrors, dimension: number): number {
  const outer = elements.filter(({ twin }) => !twin);
  const parents = new Map<number, number>();
  const rootOf = (node: number): number => {
    while (parents.has(node)) node = parents.get(node)!;
    return node;
  };
  for (const { corners } of outer)
    for (const node of corners) if (rootOf(node) !== rootOf(corners[0])) parents.set(rootOf(node), rootOf(corners[0]));
  const volumes = new Map<number, number>();
  const origin = mirrors.map((at, i) => at ?? outer[0]?.grid[0][i]);
  for (const element of outer) {
    const root = rootOf(element.corners[0]);
    for (const { x, normal, area } of nodeFrames(element, dimension))
      volumes.set(root, (volumes.get(root) ?? 0) + area * dotProduct(normal, difference(x, origin)));
  }
  return [...volumes.values()].filter((volume) => volume > 0).length;
}
