// From what a problem says in `where` to the cells, sides and nodes of a mesh.
import { charge } from "../../base/budget.js";
import { InputError, type Path } from "../../base/errors.js";
import { formatPoint, unknownName } from "../../base/wording.js";
import type { Scope } from "../../kernel/kernel.js";
import { nodesWithin } from "../../mesh/cell-types.js";
import {
  cellCount,
  cellNodes,
  isNamed,
  meanPoint,
  type Mesh,
  type MeshSet,
  pointAt,
  requireComplete,
  totalCells,
} from "../../mesh/mesh.js";
import { difference, lengthOf, type Point } from "../../mesh/shapes.js";
import { position } from "../../symbolic/place.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import { cellOfSide, SIDES } from "../grid/grid.js";
import type { ConnectedGrid } from "../grid/topology.js";
import { severalBranches } from "./locate.js";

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
  const found = kinds.map((kind) => named.find((set) => set.kind === kind)).find(Boolean) ?? named[0];
  if (found) {
    requireComplete(found, path);
    return found;
  }
  if (name === "all") return { name, kind: "cells", members: new Int32Array(totalCells(mesh.blocks)).map((_, c) => c) };
  const derived = DERIVED.find((derivedName) => derivedName === name);
  if (derived) return derived;
  throw unknownName("set", name, [...mesh.sets.map((set) => set.name), "all", "boundary"], path);
}

/** One side of each face between cells that are not in the same sets. */
export function grainBoundaries({ grid, topology: { first, second } }: ConnectedGrid): number[] {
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
export function select(domain: ConnectedGrid, { selectors, path }: Where): Selection {
  const parts = selectors.map((selector) => {
    const found = selectOne(domain, selector, path);
    const isEmpty = found.cells.length + found.sides.length === 0 && !found.nodes.some((marks) => marks.some(Boolean));
    if (isEmpty) throw nothing(selector, "nodes", path);
    return found;
  });
  const union = (key: "cells" | "sides"): number[] => [...new Set(parts.flatMap((part) => part[key]))];
  return { cells: union("cells"), sides: union("sides"), nodes: parts.flatMap(({ nodes }) => nodes) };
}

/** One side of each selected face. */
export function selectSides(domain: ConnectedGrid, { selectors, path }: Where): number[] {
  const sides = selectors.flatMap((selector) => {
    const found = selectOne(domain, selector, path).sides;
    if (found.length === 0) throw nothing(selector, "faces", path);
    return found;
  });
  return [...new Set(sides)];
}

/** Cells if the selectors take in whole cells, and faces otherwise. */
export function selectDomain(domain: ConnectedGrid, where: Where): Selection {
  const { scope, mesh } = domain.grid;
  const isVolume = (selector: Selector): boolean => {
    if ("set" in selector) {
      const set = findSet(mesh, selector.set, ["cells", "faces"], where.path);
      return typeof set !== "string" && set.kind === "cells";
    }
    if ("formula" in selector && selector.formula.value) return true;
    const marks = "formula" in selector ? holds(scope, selector.formula, mesh.points) : undefined;
    return marks !== undefined && allCellNodes(mesh).some((nodes) => nodes.every((node) => marks[node]));
  };
  const volumes = where.selectors.filter(isVolume).length;
  if (volumes === 0) return { cells: [], sides: selectSides(domain, where), nodes: [] };
  if (volumes === where.selectors.length) return { cells: selectCells(scope, mesh, where), sides: [], nodes: [] };
  throw new InputError("invalid-value", "this mixes cells and faces; take them in separate outputs", where.path);
}

function selectOne(domain: ConnectedGrid, selector: Selector, path: Path): Selection {
  const { mesh } = domain.grid;
  chargeFor(mesh);
  if ("formula" in selector) return fromNodes(domain, holds(domain.grid.scope, selector.formula, mesh.points));
  const marks = new Uint8Array(mesh.points.length / 3);
  if ("point" in selector) return fromNodes(domain, marks.fill(MARKED, ...nodeRange(domain, selector.point, path)));
  const set = findSet(mesh, selector.set, ["faces", "nodes"], path);
  if (set === "boundary") return { cells: [], sides: offAxis(domain, [...domain.topology.boundary]), nodes: [] };
  if (set === "grain-boundaries") return { cells: [], sides: grainBoundaries(domain), nodes: [] };
  if (set.kind === "cells") return { cells: [...set.members], sides: [], nodes: [] };
  if (set.kind === "nodes") {
    for (const node of set.members) marks[node] = MARKED;
    return fromNodes(domain, marks);
  }
  const sides = [...domain.topology.sidesOf(set)];
  if (!sides.includes(-1)) return { cells: [], sides: offAxis(domain, sides), nodes: [] };
  const reason = `the set '${set.name}' has faces that belong to no cell; in Gmsh, embed them in the body or fragment it`;
  throw new InputError("invalid-mesh", reason, path);
}

/** The axis is no face of a body of revolution, so a set has it only if it has nothing else. */
function offAxis({ axis }: ConnectedGrid, sides: number[]): number[] {
  const others = sides.filter((side) => !axis.has(side));
  return others.length > 0 ? others : sides;
}

/** The node at a point, as a range of one. */
function nodeRange({ grid }: ConnectedGrid, point: Point, path: Path): [number, number] {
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
function fromNodes({ grid, topology }: ConnectedGrid, marks: Uint8Array): Selection {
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
export function bothSides({ topology }: ConnectedGrid, sides: readonly number[]): number[] {
  return sides.flatMap((side) => topology.around(side));
}

export function sidesOfCells({ grid }: ConnectedGrid, cells: readonly number[]): number[] {
  return cells.flatMap((cell) => grid.partOf(cell).type.shape.sides.map((_, side) => cell * SIDES + side));
}
