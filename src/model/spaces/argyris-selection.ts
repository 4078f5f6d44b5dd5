// What a selection reaches of an Argyris space.
import { nodesWithin } from "../../mesh/cell-types.js";
import { pointAt } from "../../mesh/mesh.js";
import { centreOf, type Point, triangle } from "../../mesh/shapes.js";
import { SIDES } from "../grid/grid.js";
import type { Terms } from "../grid/terms.js";
import type { ArgyrisSpace } from "./argyris.js";
import { LOOSE, type Selection, sidesOfCells } from "./selection.js";

export interface Reach {
  cells: number[];
  /** One side of each face, in a cell that has the space. */
  sides: number[];
  /** Nodes of the mesh on none of those, with the weights of the value there. */
  points: { at: Point; terms: Terms }[];
}

/** Selected nodes also bring the cells and edges that they fill. */
export function reachOf(argyris: ArgyrisSpace, selection: Selection): Reach {
  const { grid, topology } = argyris.domain;
  const cells = selection.cells.filter((cell) => argyris.covers(cell * SIDES));
  const bare = selection.cells.filter((cell) => !argyris.covers(cell * SIDES));
  const faces = [...selection.sides, ...sidesOfCells(argyris.domain, bare)];
  const points: Reach["points"] = [];
  for (const marks of selection.nodes.filter((marked) => marked.includes(LOOSE))) {
    const touched = [...argyris.parts.keys()]
      .flatMap((part) => [...part.cells])
      .filter((cell) => grid.nodesOf(cell).some((node) => marks[node] === LOOSE));
    const done = new Set<number>();
    const fills = (nodes: number[]): boolean => {
      const isFilled = nodes.every((node) => marks[node]) && nodes.some((node) => marks[node] === LOOSE);
      if (isFilled) for (const node of nodes) done.add(node);
      return isFilled;
    };
    for (const cell of touched) {
      const nodes = grid.nodesOf(cell);
      if (fills([...nodes])) cells.push(cell);
      else
        triangle.sides.forEach((ends, side) => {
          if (fills(nodesWithin(grid.partOf(cell).type, ends).map((a) => nodes[a]))) faces.push(cell * SIDES + side);
        });
    }
    for (const cell of touched) {
      const part = grid.partOf(cell);
      grid.nodesOf(cell).forEach((node, a) => {
        if (marks[node] !== LOOSE || done.has(node)) return;
        done.add(node);
        const terms =
          a < 3
            ? argyris.derivativeAt(cell, node)
            : argyris.weightsAt({ part, index: grid.indexOf(cell), at: centreOf(triangle, part.type.nodes[a]) });
        points.push({ at: pointAt(grid.mesh.points, node), terms });
      });
    }
  }
  return { cells, sides: coveredSides(topology.opposite, argyris, faces), points };
}

function coveredSides(opposite: Int32Array, argyris: ArgyrisSpace, faces: readonly number[]): number[] {
  const first = (side: number): number[] =>
    [side, opposite[side]]
      .filter((half) => argyris.covers(half))
      .sort((a, b) => a - b)
      .slice(0, 1);
  return [...new Set(faces.flatMap(first))];
}
