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

const allCells = ({ blocks }: Mesh): Int32Array => new Int32Array(totalCells(blocks)).map((_, cell) => cell);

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
  if (name === "all") return { name, kind: "cells", members: allCells(mesh) };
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

/** Points that are evaluated at once, so that a large mesh is never copied whole. */
const POINT_BATCH = 1 << 16;

/** Where a formula of the position is true. */
function holds(scope: Scope, formula: Scalar, points: Float64Array): Uint8Array {
  const marks = new Uint8Array(points.length / 3);
  for (let first = 0; first < marks.length; first += POINT_BATCH) {
    const batch = points.subarray(3 * first, 3 * (first + POINT_BATCH));
    const values = evaluateTable(scope, position.entries, [formula], batch);
    for (let k = 0; k < values.length; k++) if (values[k]) marks[first + k] = MARKED;
  }
  return marks;
}

function marksOf({ points }: Mesh, nodes: Iterable<number>): Uint8Array {
  const marks = new Uint8Array(points.length / 3);
  for (const node of nodes) marks[node] = MARKED;
  return marks;
}

function cellCentres({ points, blocks }: Mesh): Float64Array {
  const centres = new Float64Array(3 * totalCells(blocks));
  let cell = 0;
  for (const block of blocks) {
    for (let index = 0; index < cellCount(block); index++)
      centres.set(meanPoint(points, cellNodes(block, index)), 3 * cell++);
  }
  return centres;
}

/** The cells whose nodes are all marked. */
function filledCells({ blocks }: Mesh, marks: Uint8Array): number[] {
  const cells: number[] = [];
  let cell = 0;
  for (const { type, nodes } of blocks) {
    charge(5 * nodes.length);
    for (let start = 0, width = type.nodes.length; start < nodes.length; start += width, cell++) {
      let a = 0;
      while (a < width && marks[nodes[start + a]]) a++;
      if (a === width) cells.push(cell);
    }
  }
  return cells;
}

/** The numbers below `count` in some lists, each where it first occurs. */
function union(lists: readonly Iterable<number>[], count: number): number[] {
  const isListed = new Uint8Array(count);
  const all: number[] = [];
  for (const list of lists) {
    for (const item of list) {
      if (!isListed[item]) all.push(item);
      isListed[item] = 1;
    }
  }
  return all;
}

/** The cells of a set, those whose centres satisfy a formula, or those whose nodes are all in a set of nodes. */
export function selectCells(scope: Scope, mesh: Mesh, { selectors, path }: Where): number[] {
  const lists = selectors.map((selector) => {
    chargeFor(mesh);
    const found = cellsOf(scope, mesh, selector, path);
    if (found.length === 0) throw nothing(selector, "cells", path);
    return found;
  });
  return union(lists, totalCells(mesh.blocks));
}

function cellsOf(scope: Scope, mesh: Mesh, selector: Selector, path: Path): Int32Array | number[] {
  if ("formula" in selector) {
    if (selector.formula.value) return allCells(mesh);
    const marks = holds(scope, selector.formula, cellCentres(mesh));
    return allCells(mesh).filter((cell) => marks[cell]);
  }
  const set = "set" in selector ? findSet(mesh, selector.set, ["cells", "nodes"], path) : undefined;
  if (!set || typeof set === "string" || set.kind === "faces") return [];
  return set.kind === "cells" ? set.members : filledCells(mesh, marksOf(mesh, set.members));
}

/** Whatever the selectors name. Selected nodes also bring the faces that they fill. */
export function select(domain: ConnectedGrid, { selectors, path }: Where): Selection {
  const parts = selectors.map((selector) => {
    const found = selectOne(domain, selector, path);
    const isEmpty =
      found.cells.length + found.sides.length === 0 && !found.nodes.some((marks) => marks.includes(LOOSE));
    if (isEmpty) throw nothing(selector, "nodes", path);
    return found;
  });
  const all = (key: "cells" | "sides"): number[] =>
    union(
      parts.map((part) => part[key]),
      domain.grid.cellCount * SIDES,
    );
  return { cells: all("cells"), sides: all("sides"), nodes: parts.flatMap(({ nodes }) => nodes) };
}

/** One side of each selected face. */
export function selectSides(domain: ConnectedGrid, { selectors, path }: Where): number[] {
  const lists = selectors.map((selector) => {
    const found = selectOne(domain, selector, path).sides;
    if (found.length === 0) throw nothing(selector, "faces", path);
    return found;
  });
  return union(lists, domain.grid.cellCount * SIDES);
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
    return "formula" in selector && filledCells(mesh, holds(scope, selector.formula, mesh.points)).length > 0;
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
  if ("point" in selector) return fromNodes(domain, marksOf(mesh, [nodeAt(domain, selector.point, path)]));
  const set = findSet(mesh, selector.set, ["faces", "nodes"], path);
  if (set === "boundary") return { cells: [], sides: offAxis(domain, [...domain.topology.boundary]), nodes: [] };
  if (set === "grain-boundaries") return { cells: [], sides: grainBoundaries(domain), nodes: [] };
  if (set.kind === "cells") return { cells: [...set.members], sides: [], nodes: [] };
  if (set.kind === "nodes") return fromNodes(domain, marksOf(mesh, set.members));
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

function nodeAt({ grid }: ConnectedGrid, point: Point, path: Path): number {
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
  if (best.distance <= reach) return best.node;
  const [asked, nearest] = [point, pointAt(points, best.node)].map((x) => formatPoint(x, grid.dimension));
  throw new InputError("outside-mesh", `the mesh has no node at ${asked}; the nearest is at ${nearest}`, path);
}

/** Faces on the boundary whose nodes are all marked, or if there are none, such faces inside the body. */
function fromNodes({ grid, topology }: ConnectedGrid, marks: Uint8Array): Selection {
  const onSides = new Map(
    grid.parts.map(({ type }) => [type, type.shape.sides.map((side) => nodesWithin(type, side))]),
  );
  const allNodes = (side: number, test: (node: number) => number): boolean => {
    const { type, nodes } = grid.partOf(cellOfSide(side));
    const start = grid.indexOf(cellOfSide(side)) * type.nodes.length;
    return onSides.get(type)![side % SIDES].every((a) => test(nodes[start + a]));
  };
  const isMarked = (node: number): number => marks[node];
  const filled = (sides: Int32Array): number[] => {
    charge(100 * sides.length);
    return [...sides.filter((side) => allNodes(side, isMarked))];
  };
  const outer = filled(topology.boundary);
  const sides = outer.length > 0 ? outer : filled(topology.first);
  const nodes = new Uint8Array(marks.length);
  for (const { nodes: used } of grid.parts)
    for (let k = 0; k < used.length; k++) if (marks[used[k]]) nodes[used[k]] = LOOSE;
  for (const side of sides) allNodes(side, (node) => (nodes[node] = MARKED));
  return { cells: [], sides, nodes: [nodes] };
}

/** The sides of the selected faces, from all cells that have the face. */
export function bothSides({ topology }: ConnectedGrid, sides: readonly number[]): number[] {
  return sides.flatMap((side) => topology.around(side));
}

export function sidesOfCells({ grid }: ConnectedGrid, cells: readonly number[]): number[] {
  return cells.flatMap((cell) => grid.partOf(cell).type.shape.sides.map((_, side) => cell * SIDES + side));
}
