// What a selection reaches of an Argyris space, and the nodal values that a formula has there.
import type { Scope } from "../../kernel/kernel.js";
import { nodesWithin } from "../../mesh/cell-types.js";
import { pointAt } from "../../mesh/mesh.js";
import { centreOf, type Point, triangle } from "../../mesh/shapes.js";
import { gradient } from "../../symbolic/derivative.js";
import { equal, select, sum } from "../../symbolic/functions.js";
import { position, time } from "../../symbolic/place.js";
import { type Scalar, symbol } from "../../symbolic/scalar.js";
import { prepareTable } from "../../symbolic/tape.js";
import { cellOfSide, SIDES } from "../grid/grid.js";
import type { Terms } from "../grid/terms.js";
import type { Model } from "../state/model.js";
import type { Argyris } from "./argyris.js";
import { LOOSE, type Selection, sidesOfCells } from "./selection.js";

export interface Reach {
  cells: number[];
  /** One side of each face, in a cell that has the space. */
  sides: number[];
  /** Nodes of the mesh on none of those, with the weights of the value there. */
  points: { at: Point; terms: Terms }[];
}

/** Selected nodes also bring the cells and edges that they fill. */
export function reachOf(model: Model, argyris: Argyris, selection: Selection): Reach {
  const { grid, topology } = model;
  const cells = selection.cells.filter((cell) => argyris.covers(cell * SIDES));
  const bare = selection.cells.filter((cell) => !argyris.covers(cell * SIDES));
  const faces = [...selection.sides, ...sidesOfCells(model, bare)];
  const points: Reach["points"] = [];
  for (const marks of selection.nodes.filter((own) => own.includes(LOOSE))) {
    const touched = [...argyris.space.parts.keys()]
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
            : argyris.weightsAt(part, grid.indexOf(cell), centreOf(triangle, part.type.nodes[a]));
        points.push({ at: pointAt(grid.mesh.points, node), terms });
      });
    }
  }
  return { cells, sides: coveredSides(topology.opposite, argyris, faces), points };
}

function coveredSides(opposite: Int32Array, argyris: Argyris, faces: readonly number[]): number[] {
  const first = (side: number): number[] =>
    [side, opposite[side]]
      .filter((own) => argyris.covers(own))
      .sort((a, b) => a - b)
      .slice(0, 1);
  return [...new Set(faces.flatMap(first))];
}

/** All nodes at the places that a selection reaches. */
export function argyrisNodesIn(model: Model, argyris: Argyris, selection: Selection): Int32Array {
  const { cells, sides, points } = reachOf(model, argyris, selection);
  const ends = (side: number): Terms =>
    model.grid.verticesOfSide(side).flatMap((vertex) => argyris.derivativeAt(cellOfSide(side), vertex));
  const nodes = [
    ...cells.flatMap((cell) => [...argyris.nodesOf(cell)]),
    ...sides.map((side) => argyris.slopeNode(side)),
    ...[...sides.flatMap(ends), ...points.flatMap(({ terms }) => terms)].map(([node]) => node),
  ];
  return Int32Array.from(new Set(nodes.flatMap((node) => argyris.nodes[node].group))).sort();
}

/** The nodal values of formulas of the position and time, a row per node. The result evaluates them at the clock's time. */
export function interpolant(
  scope: Scope,
  model: Model,
  argyris: Argyris,
  formulas: readonly Scalar[],
  nodes: Iterable<number>,
): () => Float64Array {
  const [order, ...direction] = [0, 1, 2].map(() => symbol("node"));
  const along = (value: Scalar): Scalar =>
    sum(...gradient(value, position.entries.slice(0, 2)).map((slope, i) => slope.times(direction[i])));
  const outputs = formulas.map((value) =>
    select(equal(order, 0), value, select(equal(order, 1), along(value), along(along(value)))),
  );
  const positions = model.positionsOf(argyris.space).view;
  const table = [...nodes].flatMap((node) => {
    const { order, direction, length } = argyris.nodes[node];
    return [...pointAt(positions, node), order, length * direction[0], length * direction[1]];
  });
  const run = prepareTable(scope, [...position.entries, order, ...direction], outputs, table, [time]);
  return () => run(model.grid.clock).view;
}
