// Finite element spaces, and fields that live in them.
import type { Doubles, Ints } from "../../kernel/kernel.js";
import { type Basis, lagrange, type NodalBasis, nodesOnSide, supportOf } from "../../mesh/basis.js";
import type { Shape } from "../../mesh/shapes.js";
import { type Entity, EntityTable } from "../grid/entities.js";
import { cellOfSide, type Grid, type Part, SIDES } from "../grid/grid.js";
import type { Topology } from "../grid/topology.js";
import type { Argyris } from "./argyris.js";
import type { Splines } from "./splines.js";

export interface Space<B extends Basis = Basis> {
  order: number;
  /** The number of nodes. */
  count: number;
  /** For each part that it covers: the functions, and their nodes cell by cell. */
  parts: Map<Part, { basis: B; nodes: Ints }>;
  /** If its nodes are the coefficients of splines. */
  splines?: Splines;
  /** If they are the values and derivatives of Argyris triangles. */
  argyris?: Argyris;
}

export type NodalSpace = Space<NodalBasis>;

/** Component c at node n is values[first + n * width + c]. */
export interface DiscreteField<S extends Space = Space> {
  space: S;
  width: number;
  values: Doubles;
  first: number;
}

/** Up to order 3, the weights of vertices in the nodes of edges and faces are whole multiples of 1/36. */
const WEIGHT_SCALE = 36;

function nodeEntities(shape: Shape, basis: NodalBasis): Entity[] {
  return basis.nodes.map((x) => {
    const support = supportOf(shape, x);
    if (support.length === shape.vertices.length) return [];
    return support.map(({ vertex, weight }) => ({ vertex, weight: Math.round(WEIGHT_SCALE * weight) }));
  });
}

/** Continuous Lagrange functions, whatever the order of the mesh. */
export function continuousSpace(grid: Grid, parts: readonly Part[], order: number): NodalSpace {
  const covered = new Map(
    parts.map((part) => {
      const basis = lagrange(part.type.shape, order);
      return [part, { basis, nodes: grid.scope.ints(part.count * basis.size) }];
    }),
  );
  return grid.scope.temporary((scratch) => {
    const table = new EntityTable(
      scratch,
      [...covered.values()].reduce((total, { nodes }) => total + nodes.length, 0),
    );
    for (const [{ type, connectivity }, { basis, nodes }] of covered) {
      table.number(connectivity, type.nodes.length, nodeEntities(type.shape, basis), nodes);
    }
    return { order, count: table.count, parts: covered };
  });
}

/** Gives each node on some sides a copy for each group of cells around it that those sides separate. */
export function splitSpace(
  grid: Grid,
  { opposite }: Topology,
  space: NodalSpace,
  cut: ReadonlySet<number>,
): NodalSpace {
  const nodesOf = (cell: number): Int32Array | undefined => spaceNodesOf(space, grid.partOf(cell), grid.indexOf(cell));
  const cellsAround = new Map<number, Set<number>>();
  for (const side of cut) {
    const part = grid.partOf(cellOfSide(side));
    const own = space.parts.has(part) ? nodesOnSide(part.type.shape, space.parts.get(part)!.basis, side % SIDES) : [];
    for (const a of own) cellsAround.set(nodesOf(cellOfSide(side))![a], new Set());
  }
  for (const [part, { basis, nodes }] of cut.size > 0 ? space.parts : []) {
    nodes.view.forEach((node, k) => cellsAround.get(node)?.add(part.cells[Math.floor(k / basis.size)]));
  }
  for (const [node, cells] of cellsAround) {
    for (let copy = node; cells.size > 0; copy = cells.size > 0 ? space.count++ : copy) {
      const group = [cells.values().next().value!];
      cells.delete(group[0]);
      for (const cell of group) {
        const own = nodesOf(cell)!;
        own[own.indexOf(node)] = copy;
        for (let side = cell * SIDES; side < (cell + 1) * SIDES; side++) {
          if (opposite[side] >= 0 && !cut.has(side) && cells.delete(cellOfSide(opposite[side])))
            group.push(cellOfSide(opposite[side]));
        }
      }
    }
  }
  return space;
}

/** Functions that each cell has to itself. */
export function brokenSpace(
  grid: Grid,
  parts: readonly Part[],
  order: number,
  basisOf: (shape: Shape) => Basis,
): Space {
  const space: Space = { order, count: 0, parts: new Map() };
  for (const part of parts) {
    const basis = basisOf(part.type.shape);
    const nodes = grid.scope.ints(new Int32Array(part.count * basis.size).map((_, k) => space.count + k));
    space.parts.set(part, { basis, nodes });
    space.count += nodes.length;
  }
  return space;
}

/** The nodes of one cell of a part, or undefined if the space does not cover it. */
export function spaceNodesOf(space: Space, part: Part, index: number): Int32Array | undefined {
  const own = space.parts.get(part);
  return own?.nodes.part(index * own.basis.size, own.basis.size).view;
}
