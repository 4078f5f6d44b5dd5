// From what a problem says in `where` to cells, sides and nodes.
import { charge } from "../../base/budget.js";
import { InputError, type Path } from "../../base/errors.js";
import { formatPoint, unknownName } from "../../base/wording.js";
import type { Scope } from "../../kernel/kernel.js";
import { nodesOnSide, supportOf } from "../../mesh/basis.js";
import { nodesWithin } from "../../mesh/cell-types.js";
import {
  cellCount,
  cellNodes,
  isNamed,
  meanPoint,
  type Mesh,
  type MeshSet,
  pointAt,
  totalCells,
} from "../../mesh/mesh.js";
import { centreOf, difference, lengthOf, type Point } from "../../mesh/shapes.js";
import { position } from "../../symbolic/place.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import { cellOfSide, type Part, SIDES } from "../grid/grid.js";
import type { Model } from "../state/model.js";
import { argyrisNodesIn } from "./argyris-selection.js";
import { severalBranches } from "./locate.js";
import { type NodalSpace, spaceNodesOf } from "./space.js";
import { splineFaces, splineNodesAt } from "./spline-selection.js";

export type Selector = { set: string } | { formula: Scalar } | { point: Point };

/** The union of some selectors. */
export interface Where {
  selectors: readonly Selector[];
  path: Path;
}

export interface Selection {
  cells: number[];
  /** One side of each face. */
  sides: number[];
  /** For selections of nodes: MARKED for each of them, and LOOSE for those on none of the sides. */
  nodes: Uint8Array[];
}

const MARKED = 1;
export const LOOSE = 2;
/** How far a point may be from its node, relative to the size of a cell there. */
const POINT_TOLERANCE = 1e-4;

const describe = (selector: Selector): string =>
  "set" in selector ? `the set '${selector.set}'` : "formula" in selector ? "the formula" : "the point";

function nothing(selector: Selector, kind: string, path: Path): InputError {
  const advice = "formula" in selector ? "; allow for rounding, as in abs(x - 1) < 1e-9" : "";
  return new InputError("invalid-value", `${describe(selector)} selects no ${kind}${advice}`, path);
}

/** Each selector may pass over the whole mesh, and keep a mark for each node. */
const chargeFor = ({ points, blocks }: Mesh): void =>
  charge(10 * points.length + 200 * totalCells(blocks), points.length / 3 + 8 * totalCells(blocks));

/** Sets of faces that follow from the topology. */
const DERIVED = ["boundary", "grain-boundaries"] as const;

/** The set of a name, of the first kind that exists. `all` and the derived ones exist unless the mesh has its own. */
function findSet(mesh: Mesh, name: string, kinds: MeshSet["kind"][], path: Path): MeshSet | (typeof DERIVED)[number] {
  charge(100 * mesh.sets.length);
  const named = mesh.sets.filter((set) => isNamed(set, name));
  if (named.length > 0) return kinds.map((kind) => named.find((set) => set.kind === kind)).find(Boolean) ?? named[0];
  if (name === "all") return { name, kind: "cells", members: new Int32Array(totalCells(mesh.blocks)).map((_, c) => c) };
  const derived = DERIVED.find((own) => own === name);
  if (derived) return derived;
  throw unknownName("set", name, [...mesh.sets.map((set) => set.name), "all", "boundary"], path);
}

/** One side of each face between cells that are not in the same sets. */
export function grainBoundaries({ grid, topology: { first, second } }: Model): number[] {
  const labels = new Int32Array(grid.cellCount);
  let count = 0;
  for (const { members } of grid.mesh.sets.filter(({ kind }) => kind === "cells")) {
    charge(100 * members.length);
    const renamed = new Map<number, number>();
    for (const cell of new Set(members)) {
      if (!renamed.has(labels[cell])) renamed.set(labels[cell], ++count);
      labels[cell] = renamed.get(labels[cell])!;
    }
  }
  return [...first].filter((side, k) => second[k] >= 0 && labels[cellOfSide(side)] !== labels[cellOfSide(second[k])]);
}

/** Where a formula of the position is true. */
function holds(scope: Scope, formula: Scalar, points: ArrayLike<number>): Uint8Array {
  return Uint8Array.from(evaluateTable(scope, position.entries, [formula], points), (value) => (value ? MARKED : 0));
}

function allCellNodes(mesh: Mesh): Int32Array[] {
  return mesh.blocks.flatMap((block) => Array.from({ length: cellCount(block) }, (_, cell) => cellNodes(block, cell)));
}

/** The cells of a set, those whose centres satisfy a formula, or those whose nodes are all in a set of nodes. */
export function selectCells(scope: Scope, mesh: Mesh, { selectors, path }: Where): number[] {
  const cells = selectors.flatMap((selector) => {
    chargeFor(mesh);
    const found = cellsOf(scope, mesh, selector, path);
    if (found.length === 0) throw nothing(selector, "cells", path);
    return found;
  });
  return [...new Set(cells)];
}

function cellsOf(scope: Scope, mesh: Mesh, selector: Selector, path: Path): number[] {
  if ("formula" in selector) {
    if (selector.formula.value) return [...Array(totalCells(mesh.blocks)).keys()];
    const centres = allCellNodes(mesh).flatMap((nodes) => meanPoint(mesh.points, nodes));
    return [...holds(scope, selector.formula, centres)].flatMap((isTrue, cell) => (isTrue ? [cell] : []));
  }
  const set = "set" in selector ? findSet(mesh, selector.set, ["cells", "nodes"], path) : undefined;
  if (!set || typeof set === "string" || set.kind === "faces") return [];
  if (set.kind === "cells") return [...set.members];
  const members = new Set(set.members);
  return allCellNodes(mesh).flatMap((nodes, cell) => (nodes.every((node) => members.has(node)) ? [cell] : []));
}

/** Whatever the selectors name. Selected nodes also bring the faces that they fill. */
export function select(model: Model, { selectors, path }: Where): Selection {
  const parts = selectors.map((selector) => {
    const found = selectOne(model, selector, path);
    const isEmpty = found.cells.length + found.sides.length === 0 && !found.nodes.some((marks) => marks.some(Boolean));
    if (isEmpty) throw nothing(selector, "nodes", path);
    return found;
  });
  const union = (key: "cells" | "sides"): number[] => [...new Set(parts.flatMap((part) => part[key]))];
  return { cells: union("cells"), sides: union("sides"), nodes: parts.flatMap(({ nodes }) => nodes) };
}

/** One side of each selected face. */
export function selectSides(model: Model, { selectors, path }: Where): number[] {
  const sides = selectors.flatMap((selector) => {
    const found = selectOne(model, selector, path).sides;
    if (found.length === 0) throw nothing(selector, "faces", path);
    return found;
  });
  return [...new Set(sides)];
}

/** Cells if the selectors take in whole cells, and faces otherwise. */
export function selectDomain(model: Model, where: Where): Selection {
  const { scope, body } = model;
  const isVolume = (selector: Selector): boolean => {
    if ("set" in selector) {
      const set = findSet(body.mesh, selector.set, ["cells", "faces"], where.path);
      return typeof set !== "string" && set.kind === "cells";
    }
    if ("formula" in selector && selector.formula.value) return true;
    const marks = "formula" in selector ? holds(scope, selector.formula, body.mesh.points) : undefined;
    return marks !== undefined && allCellNodes(body.mesh).some((nodes) => nodes.every((node) => marks[node]));
  };
  const volumes = where.selectors.filter(isVolume).length;
  if (volumes === 0) return { cells: [], sides: selectSides(model, where), nodes: [] };
  if (volumes === where.selectors.length) return { cells: selectCells(scope, body.mesh, where), sides: [], nodes: [] };
  throw new InputError("invalid-value", "this mixes cells and faces; take them in separate outputs", where.path);
}

function selectOne(model: Model, selector: Selector, path: Path): Selection {
  const { mesh } = model.body;
  chargeFor(mesh);
  if ("formula" in selector) return fromNodes(model, holds(model.scope, selector.formula, mesh.points));
  const marks = new Uint8Array(mesh.points.length / 3);
  if ("point" in selector) return fromNodes(model, marks.fill(MARKED, ...nodeRange(model, selector.point, path)));
  const set = findSet(mesh, selector.set, ["faces", "nodes"], path);
  if (set === "boundary") return { cells: [], sides: offAxis(model, [...model.topology.boundary]), nodes: [] };
  if (set === "grain-boundaries") return { cells: [], sides: grainBoundaries(model), nodes: [] };
  if (set.kind === "cells") return { cells: [...set.members], sides: [], nodes: [] };
  if (set.kind === "nodes") {
    for (const node of set.members) marks[node] = MARKED;
    return fromNodes(model, marks);
  }
  const sides = [...model.topology.sidesOf(set)];
  if (!sides.includes(-1)) return { cells: [], sides: offAxis(model, sides), nodes: [] };
  const reason = `the set '${set.name}' has faces that belong to no cell; in Gmsh, embed them in the body or fragment it`;
  throw new InputError("invalid-mesh", reason, path);
}

/** The axis is no face of a body of revolution, so a set has it only if it has nothing else. */
function offAxis({ axis }: Model, sides: number[]): number[] {
  const others = sides.filter((side) => !axis.has(side));
  return others.length > 0 ? others : sides;
}

/** The node at a point, as a range of one. */
function nodeRange({ grid }: Model, point: Point, path: Path): [number, number] {
  const { points } = grid.mesh;
  const distanceTo = (node: number): number => lengthOf(difference(point, pointAt(points, node)));
  let best = { distance: Infinity, node: 0, part: grid.parts[0], index: 0 };
  for (const part of grid.parts) {
    part.nodes.forEach((node, k) => {
      if (Math.abs(points[3 * node] - point[0]) >= best.distance || distanceTo(node) >= best.distance) return;
      best = { distance: distanceTo(node), node, part, index: Math.floor(k / part.type.nodes.length) };
    });
  }
  const reach = POINT_TOLERANCE * best.part.cellSizes.view[best.index];
  const isTwin = (node: number): boolean => node !== best.node && Math.abs(points[3 * node] - point[0]) <= reach;
  if (grid.mesh.isBranched && grid.parts.some(({ nodes }) => nodes.some(isTwin))) throw severalBranches(point, path);
  if (best.distance <= reach) return [best.node, best.node + 1];
  const [asked, nearest] = [point, pointAt(points, best.node)].map((x) => formatPoint(x, grid.dimension));
  throw new InputError("outside-mesh", `the mesh has no node at ${asked}; the nearest is at ${nearest}`, path);
}

/** Faces on the boundary whose nodes are all marked, or if there are none, such faces inside the body. */
function fromNodes({ grid, topology }: Model, marks: Uint8Array): Selection {
  const onSides = new Map(
    grid.parts.map(({ type }) => [type, type.shape.sides.map((side) => nodesWithin(type, side))]),
  );
  const nodesOf = (side: number): number[] => {
    const nodes = grid.nodesOf(cellOfSide(side));
    return onSides.get(grid.partOf(cellOfSide(side)).type)![side % SIDES].map((a) => nodes[a]);
  };
  const filled = (sides: Int32Array): number[] =>
    [...sides].filter((side) => nodesOf(side).every((node) => marks[node]));
  const outer = filled(topology.boundary);
  const sides = outer.length > 0 ? outer : filled(topology.first);
  const nodes = new Uint8Array(marks.length);
  for (const part of grid.parts) for (const node of part.nodes) nodes[node] = marks[node] * LOOSE;
  for (const side of sides) for (const node of nodesOf(side)) nodes[node] = MARKED;
  return { cells: [], sides, nodes: [nodes] };
}

/** The sides of the selected faces, from all cells that have the face. */
export function bothSides({ topology }: Model, sides: readonly number[]): number[] {
  return sides.flatMap((side) => topology.around(side));
}

export function sidesOfCells({ grid }: Model, cells: readonly number[]): number[] {
  return cells.flatMap((cell) => grid.partOf(cell).type.shape.sides.map((_, side) => cell * SIDES + side));
}

/** The nodes of a space in a selection, in increasing order. Of splines, `depth` layers behind each face. */
export function nodesIn(model: Model, space: NodalSpace, selection: Selection, depth = 1): Int32Array {
  if (space.argyris) return argyrisNodesIn(model, space.argyris, selection);
  const { cells, sides: faces, nodes } = selection;
  const found = new Set<number>();
  // Cells without the field still have its nodes on their border.
  const bare = cells.filter((cell) => !space.parts.has(model.grid.partOf(cell)));
  const sides = bothSides(model, [...faces, ...sidesOfCells(model, bare)]);
  for (const face of space.splines ? splineFaces(model.grid, space, sides, depth) : [])
    for (const node of face.nodes) found.add(node);
  for (const patch of [...model.grid.cellPatches(cells), ...model.grid.sidePatches(space.splines ? [] : sides)]) {
    const basis = space.parts.get(patch.part)?.basis;
    if (!basis) continue;
    const own =
      patch.side === undefined ? [...basis.nodes.keys()] : nodesOnSide(patch.part.type.shape, basis, patch.side);
    for (const index of patch.cells) {
      const all = spaceNodesOf(space, patch.part, index)!;
      for (const a of own) found.add(all[a]);
    }
  }
  for (const marks of nodes.filter((own) => own.includes(LOOSE))) {
    if (space.splines) for (const node of splineNodesAt(model.grid, space, marks, LOOSE)) found.add(node);
    else for (const part of space.parts.keys()) addLooseNodes(space, part, marks, found);
  }
  return Int32Array.from(found).sort();
}

/** A node of a space is selected with the mesh's node at its place, or with all the mesh's nodes around it. */
function addLooseNodes(space: NodalSpace, part: Part, marks: Uint8Array, found: Set<number>): void {
  const { type } = part;
  const places = space.parts.get(part)!.basis.nodes.map((x) => ({
    around: nodesWithin(
      type,
      supportOf(type.shape, x).map(({ vertex }) => vertex),
    ),
    same: type.nodes.findIndex((vertices) => lengthOf(difference(centreOf(type.shape, vertices), x)) < 1e-9),
  }));
  for (let index = 0; index < part.count; index++) {
    const nodes = cellNodes(part, index);
    if (!nodes.some((node) => marks[node] === LOOSE)) continue;
    const own = spaceNodesOf(space, part, index)!;
    places.forEach(({ around, same }, a) => {
      const isEnclosed = around.every((k) => marks[nodes[k]]) && around.some((k) => marks[nodes[k]] === LOOSE);
      if (isEnclosed || (same >= 0 && marks[nodes[same]])) found.add(own[a]);
    });
  }
}
