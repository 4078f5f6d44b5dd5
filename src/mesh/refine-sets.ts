// Carries sets over to a refined mesh, so that each selects the same part of the body as before.
import { nodesWithin } from "./cell-types.js";
import { FACE_WIDTH, isNamed, type Mesh, type MeshSet, paddedFace } from "./mesh.js";
import { liesOn, type Parent, subdivisionOf } from "./subdivision.js";

/** A side of a cell, by the cell's own numbers for its vertices. */
interface Side {
  parent: Parent;
  vertices: readonly number[];
}

const faceKey = (nodes: Iterable<number>): string =>
  [...nodes]
    .filter((node) => node >= 0)
    .sort((a, b) => a - b)
    .join();

/** `parents` are the cells of the coarse mesh, in order. */
export function refineSets({ sets, dimension, points }: Mesh, parents: readonly Parent[]): MeshSet[] {
  const childrenOf = (cells: ArrayLike<number>): Int32Array =>
    new Int32Array(cells.length << dimension).map(
      (_, k) => (cells[k >> dimension] << dimension) + (k % (1 << dimension)),
    );
  const cellsAt = cellsAtNodes(parents, points.length / 3);
  return sets.flatMap((set): MeshSet[] => {
    if (set.kind === "cells") return [{ ...set, members: childrenOf(set.members) }];
    const members = new Set(set.members);
    const cells = [...new Set([...members].flatMap((node) => cellsAt[node] ?? []))].sort((a, b) => a - b);
    const near = cells.map((cell) => parents[cell]);
    if (set.kind === "faces") return [{ ...set, members: refineFaces(set.members, sidesWithin(near, members, false)) }];

    const { nodes, isThin } = refineNodes(members, near);
    const hasCells = sets.some((other) => other.kind === "cells" && isNamed(other, set.name));
    if (!isThin || hasCells) return [{ ...set, members: nodes }];
    // The fine nodes can stand for the surface of a thin region or for its cells, but not for both.
    const filled = cells.filter((cell) => isFilled(parents[cell], members));
    return [
      { ...set, members: nodes },
      { ...set, kind: "cells", members: childrenOf(filled) },
    ];
  });
}

function cellsAtNodes(parents: readonly Parent[], count: number): (number[] | undefined)[] {
  const cells = Array<number[] | undefined>(count).fill(undefined);
  parents.forEach(({ nodes }, cell) => nodes.forEach((node) => (cells[node] ??= []).push(cell)));
  return cells;
}

const isFilled = ({ nodes }: Parent, members: ReadonlySet<number>): boolean => nodes.every((node) => members.has(node));

/** The faces whose vertices, or all of whose nodes, are members: for each, the one or two sides that form it. */
function sidesWithin(parents: readonly Parent[], members: ReadonlySet<number>, allNodes: boolean): Map<string, Side[]> {
  const faces = new Map<string, Side[]>();
  for (const parent of parents) {
    const isMember = (a: number): boolean => members.has(parent.nodes[a]);
    for (const vertices of parent.type.shape.sides) {
      if (!vertices.every(isMember) || (allNodes && !nodesWithin(parent.type, vertices).every(isMember))) continue;
      const key = faceKey(vertices.map((v) => parent.nodes[v]));
      faces.set(key, [...(faces.get(key) ?? []), { parent, vertices }]);
    }
  }
  return faces;
}

/** A face that belongs to no cell stays as it is, to be refused where it is used. */
function refineFaces(members: Int32Array, sides: ReadonlyMap<string, Side[]>): Int32Array {
  const faces = Array.from({ length: members.length / FACE_WIDTH }, (_, k) => {
    const face = members.subarray(k * FACE_WIDTH, (k + 1) * FACE_WIDTH);
    const side = sides.get(faceKey(face))?.[0];
    return side ? childFaces(side).flatMap(paddedFace) : [...face];
  });
  return Int32Array.from(faces.flat());
}

function childFaces({ parent: { type, children, nodeAt }, vertices }: Side): number[][] {
  const { sites } = subdivisionOf(type);
  return children
    .flatMap((child) => type.shape.sides.map((side) => side.map((v) => child[v])))
    .filter((face) => face.every((site) => liesOn(sites[site], vertices)))
    .map((face) => face.map((site) => nodeAt[site]));
}

/**
 * A set of nodes stands for the faces that it fills (those on the boundary, if there are any), and for the edges and
 * cells that it fills with the help of its other, loose, nodes. An edge that merely cuts a corner of it stays free.
 * It is thin if it is made of whole cells and yet has no loose node.
 */
function refineNodes(members: ReadonlySet<number>, near: readonly Parent[]): { nodes: Int32Array; isThin: boolean } {
  const faces = [...sidesWithin(near, members, true).values()];
  const outer = faces.filter(({ length }) => length === 1);
  const fine = new Set(members);
  const loose = new Set(members);
  for (const { parent, vertices } of (outer.length > 0 ? outer : faces).flat()) {
    subdivisionOf(parent.type).sites.forEach((site, k) => liesOn(site, vertices) && fine.add(parent.nodeAt[k]));
    for (const a of nodesWithin(parent.type, vertices)) loose.delete(parent.nodes[a]);
  }
  const filled = new Set(near.filter((parent) => isFilled(parent, members)));
  const inFilled = new Set([...filled].flatMap(({ nodes }) => [...nodes]));
  const isRegion = [...loose].some((node) => inFilled.has(node));
  for (const parent of near) {
    subdivisionOf(parent.type).sites.forEach(({ around }, k) => {
      const nodes = around.map((a) => parent.nodes[a]);
      const isEnclosed = nodes.every((node) => members.has(node)) && nodes.some((node) => loose.has(node));
      if (isEnclosed || (isRegion && filled.has(parent))) fine.add(parent.nodeAt[k]);
    });
  }
  // Sites that the chosen split leaves unused have no node.
  fine.delete(-1);
  return {
    nodes: Int32Array.from(fine).sort(),
    isThin: !isRegion && filled.size > 0 && inFilled.size === members.size,
  };
}
