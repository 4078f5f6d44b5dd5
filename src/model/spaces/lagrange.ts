// Lagrange functions of any order, whatever the order of the mesh: continuous, except across the sides that are cut.
import type { Doubles } from "../../kernel/kernel.js";
import { lagrange, type NodalBasis, nodesOnSide, supportOf } from "../../mesh/basis.js";
import { nodesWithin } from "../../mesh/cell-types.js";
import { cellNodes } from "../../mesh/mesh.js";
import { centreOf, difference, lengthOf, type Shape } from "../../mesh/shapes.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { type Space, spaceNodesOf } from "../grid/discrete-field.js";
import { type Entity, EntityTable } from "../grid/entities.js";
import { cellOfSide, type Grid, type Part, SIDES } from "../grid/grid.js";
import { compileProgram, sampleNodes } from "../grid/sampler.js";
import type { Terms } from "../grid/terms.js";
import type { ConnectedGrid } from "../grid/topology.js";
import type { Location } from "./locate.js";
import { NodalSpace } from "./nodal-space.js";
import { LOOSE, type Selection } from "./selection.js";

/** Up to order 3, the weights of vertices in the nodes of edges and faces are whole multiples of 1/36. */
const WEIGHT_SCALE = 36;

function nodeEntities(shape: Shape, basis: NodalBasis): Entity[] {
  return basis.nodes.map((x) => {
    const support = supportOf(shape, x);
    if (support.length === shape.vertices.length) return [];
    return support.map(({ vertex, weight }) => ({ vertex, weight: Math.round(WEIGHT_SCALE * weight) }));
  });
}

/** The nodes of each part, cell by cell, and how many there are. */
type Numbering = { count: number } & Pick<Space<NodalBasis>, "order" | "parts">;

export class LagrangeSpace extends NodalSpace {
  readonly family = "lagrange";
  readonly continuity = 0;
  override readonly isInterpolatory = true;
  override readonly isNonNegative = this.order === 1;
  readonly count: number;
  readonly parts: Numbering["parts"];

  constructor(domain: ConnectedGrid, parts: readonly Part[], order: number, cut: ReadonlySet<number>) {
    super(domain, order);
    const numbering = numberNodes(domain.grid, parts, order);
    splitNodes(domain, numbering, cut);
    this.count = numbering.count;
    this.parts = numbering.parts;
  }

  nodesIn(selection: Selection): Int32Array {
    const { grid } = this.domain;
    const found = this.nodesOfPatches([
      ...grid.cellPatches(selection.cells),
      ...grid.sidePatches(this.sidesIn(selection)),
    ]);
    for (const marks of selection.nodes.filter((marks) => marks.includes(LOOSE)))
      for (const part of this.parts.keys()) addLooseNodes(this, part, marks, found);
    return Int32Array.from(found).sort();
  }

  weightsAt({ part, index, at }: Location): Terms {
    const [values] = this.parts.get(part)!.basis.evaluate(at);
    const weights = Array.from(spaceNodesOf(this, part, index)!, (node, a) => [node, values[a]] as const);
    return weights.filter(([, weight]) => Math.abs(weight) > 1e-12);
  }

  interpolate(formulas: readonly Scalar[], part: Part, target: Doubles): void {
    sampleNodes(this.domain.grid, this, part, compileProgram(formulas, new Map()), target);
  }
}

function numberNodes(grid: Grid, parts: readonly Part[], order: number): Numbering {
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
function splitNodes({ grid, topology: { opposite } }: ConnectedGrid, space: Numbering, cut: ReadonlySet<number>): void {
  const nodesOf = (cell: number): Int32Array | undefined => spaceNodesOf(space, grid.partOf(cell), grid.indexOf(cell));
  const cellsAround = new Map<number, Set<number>>();
  for (const side of cut) {
    const part = grid.partOf(cellOfSide(side));
    const local = space.parts.has(part) ? nodesOnSide(part.type.shape, space.parts.get(part)!.basis, side % SIDES) : [];
    for (const a of local) cellsAround.set(nodesOf(cellOfSide(side))![a], new Set());
  }
  for (const [part, { basis, nodes }] of cut.size > 0 ? space.parts : []) {
    nodes.view.forEach((node, k) => cellsAround.get(node)?.add(part.cells[Math.floor(k / basis.size)]));
  }
  for (const [node, cells] of cellsAround) {
    for (let copy = node; cells.size > 0; copy = cells.size > 0 ? space.count++ : copy) {
      const group = [cells.values().next().value!];
      cells.delete(group[0]);
      for (const cell of group) {
        const cellNodes = nodesOf(cell)!;
        cellNodes[cellNodes.indexOf(node)] = copy;
        for (let side = cell * SIDES; side < (cell + 1) * SIDES; side++) {
          if (opposite[side] >= 0 && !cut.has(side) && cells.delete(cellOfSide(opposite[side])))
            group.push(cellOfSide(opposite[side]));
        }
      }
    }
  }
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
    const spaceNodes = spaceNodesOf(space, part, index)!;
    places.forEach(({ around, same }, a) => {
      const isEnclosed = around.every((k) => marks[nodes[k]]) && around.some((k) => marks[nodes[k]] === LOOSE);
      if (isEnclosed || (same >= 0 && marks[nodes[same]])) found.add(spaceNodes[a]);
    });
  }
}
