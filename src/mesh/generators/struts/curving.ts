// Bends the edges in the wall onto the surface of the struts, as far as their cells allow.
import { charge } from "../../../base/budget.js";
import { CELL_TYPES } from "../../cell-types.js";
import { cross, difference, dotProduct, lengthOf, type Point } from "../../shapes.js";
import { Pairs } from "./cutting.js";
import { commonFaces, type Site, type Vertex, volumeOf } from "./grid.js";
import { between, cornerOf, type Network } from "./network.js";

/** Of an edge's length: how far its middle may move. */
const REACH = 0.3;
/** The least Jacobian of a curved cell, over that of the straight one. */
const LEAST_JACOBIAN = 0.05;
/** The shares of its bend that an edge tries in turn. */
const SHARES = [1, 0.8, 0.6, 0.4, 0.2, 0];
const EDGES = CELL_TYPES.tetra10.nodes.slice(4);
const VERTICES = [0, 1, 2, 3];

interface Bend {
  move: Point;
  stage: number;
}

const sitesOf = (a: Vertex, b: Vertex): [Site, Site] => (a.site.id < b.site.id ? [a.site, b.site] : [b.site, a.site]);

/** Gives the middle node of any edge. */
export function curvedEdges(
  cells: readonly Vertex[][],
  wall: readonly Vertex[][],
  network: Network,
): (a: Vertex, b: Vertex) => Point {
  const bends = new Pairs<Site, Bend>();
  for (const face of wall) {
    for (const [a, b] of face.map((vertex, k) => [vertex, face.at(k - 1)!]))
      bends.ensure(...sitesOf(a, b), () => bendOf(a, b, network));
  }
  const middle = (a: Vertex, b: Vertex): Point => {
    const bend = bends.get(...sitesOf(a, b));
    return a.x.map((c, i) => (c + b.x[i]) / 2 + (bend ? SHARES[bend.stage] * bend.move[i] : 0));
  };
  const bendsIn = (cell: Vertex[]): Bend[] => EDGES.flatMap(([a, b]) => bends.get(...sitesOf(cell[a], cell[b])) ?? []);
  const curved = cells
    .map((cell) => ({ cell, cellBends: bendsIn(cell) }))
    .filter(({ cellBends }) => cellBends.length > 0);
  for (let suspects = curved; suspects.length > 0;) {
    const folded = suspects.filter(({ cell }) => nearlyFolds(cell, middle));
    const eased = new Set(folded.flatMap(({ cellBends }) => cellBends.filter(({ stage }) => SHARES[stage] > 0)));
    for (const bend of eased) bend.stage++;
    charge(100 * curved.length);
    suspects = curved.filter(({ cellBends }) => cellBends.some((bend) => eased.has(bend)));
  }
  return middle;
}

/** An edge stays in the box if its control point does, which moves twice as far as its middle. */
function bendOf(a: Vertex, b: Vertex, network: Network): Bend {
  const x = between(a.x, b.x, 0.5);
  const reach = REACH * lengthOf(difference(a.x, b.x));
  const move = a.solid.moveToSurface(x, reach, commonFaces([a, b]).map(Boolean)) ?? [0, 0, 0];
  const shares = cornerOf(network).map((least, i) =>
    move[i] === 0 ? 1 : ((move[i] < 0 ? least : network.size[i]) - x[i]) / (2 * move[i]),
  );
  return { move: move.map((c) => Math.min(1, ...shares) * c), stage: 0 };
}

/** The Jacobian is a cubic in the barycentric coordinates, and is nowhere less than its least Bernstein coefficient. */
function nearlyFolds(cell: readonly Vertex[], middle: (a: Vertex, b: Vertex) => Point): boolean {
  charge(30_000);
  const control = (a: Vertex, b: Vertex): Point =>
    a === b ? a.x : middle(a, b).map((c, i) => 2 * c - (a.x[i] + b.x[i]) / 2);
  // Half the derivatives along the three reference axes, at each vertex.
  const slopes = cell.map((at) => {
    const [first, ...others] = cell.map((other) => control(at, other));
    return others.map((point) => difference(point, first));
  });
  const least = (LEAST_JACOBIAN * 6 * volumeOf(cell.map(({ x }) => x))) / 8;
  const margins = new Float64Array(256);
  for (const a of VERTICES) {
    for (const b of VERTICES) {
      const area = cross(slopes[a][0], slopes[b][1]);
      for (const c of VERTICES)
        margins[(1 << (2 * a)) + (1 << (2 * b)) + (1 << (2 * c))] += dotProduct(area, slopes[c][2]) - least;
    }
  }
  return margins.some((margin) => margin < 0);
}
