// From the nodes of one level to those of the next: to the vertices of the mesh first, and then by smoothed aggregation.
import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import { type Incidence, incidence, transposed } from "../../kernel/incidence.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import type { CoarseSpace } from "../solver.js";
import { afterJacobi, formTiles, NODE, rowSum, type Tiles } from "./tiles.js";

/** The nodes of a level, which lie at sites, with the smooth modes on them as [node][lane][mode]. */
export interface Nodes {
  side: number;
  siteOfNode: Ints;
  positions: Doubles;
  modes: Doubles;
  modeCount: number;
}

export interface Coarsening {
  coarse: Nodes;
  /** From the coarse nodes to the fine ones. */
  prolongation: Tiles;
}

const POWER_STEPS = 8;

/** For each of `count` labels, the nodes that bear it. */
export function nodesBy(scope: Scope, labels: Ints, count: number): Incidence {
  const start = scope.ints(labels.length + 1);
  start.view.fill(1);
  scope.call.accumulate(start, labels.length);
  return transposed(scope, incidence(scope, start, labels), count);
}

/** The nodes at the vertices. There is no prolongation if those are all. It lasts as long as `scope`, and the rest as `setup`. */
export async function toVertices(
  scope: Scope,
  setup: Scope,
  packing: Struct<"Packing">,
  { side, columns: rows }: Tiles,
  { struct: space, positions, modeCount }: CoarseSpace,
): Promise<{ coarse: Nodes; prolongation?: Tiles }> {
  const { call } = scope;
  const kept = setup.ints(rows);
  const sites = setup.ints(rows);
  const columns = call.keepVertices(packing, space, kept, sites);
  const modes = setup.doubles(columns * side * modeCount);
  call.sampleModes(packing, space, kept, modes);
  const coarse = { side, siteOfNode: sites.part(0, columns), positions, modes, modeCount };
  if (columns === rows) return { coarse };
  charge(200 * side * rows);
  const sum = rowSum(setup, columns);
  const prolongation = await formTiles(scope, { side, rows, columns }, (result, fill) =>
    call.interpolateVertices(packing, space, kept, sum, result, fill),
  );
  return { coarse, prolongation };
}

/** Gathers the sites into aggregates. The prolongation is the tentative one, which jumps between them. */
export async function toAggregates(scope: Scope, fine: Nodes, matrix: Tiles): Promise<Coarsening> {
  const { side, siteOfNode, positions, modes, modeCount } = fine;
  const rows = siteOfNode.length;
  const sites = positions.length / 3;
  const aggregateOfNode = scope.ints(rows);
  const centres = scope.doubles(3 * Math.min(sites, rows));
  charge(10 * matrix.entries + 4 * modes.length * modeCount);
  const aggregates = scope.temporary((scratch) => {
    const aggregation = scratch.struct("Aggregation", {
      matrix: matrix.struct,
      siteOfNode,
      nodesOfSite: nodesBy(scratch, siteOfNode, sites).struct,
      positions,
      aggregateOf: scratch.ints(sites),
      nearest: scratch.doubles(sites),
      strongest: scratch.doubles(sites),
      queue: scratch.ints(sites),
      isQueued: scratch.ints(sites),
      isStrong: scratch.ints(matrix.rows.items.length),
    });
    return scratch.call.aggregate(aggregation, aggregateOfNode, centres);
  });
  const nodesEach = Math.ceil(modeCount / side);
  const columns = aggregates * nodesEach;
  const coarse = {
    side,
    siteOfNode: scope.ints(Int32Array.from({ length: columns }, (_, node) => node / nodesEach)),
    positions: centres.part(0, 3 * aggregates),
    modes: scope.doubles(columns * side * modeCount),
    modeCount,
  };
  const nodesOfAggregate = nodesBy(scope, aggregateOfNode, aggregates).struct;
  const parts = { nodesOfAggregate, aggregateOfNode, side, count: modeCount, modes, nodesEach };
  const tentative = scope.struct("Tentative", { ...parts, coarseModes: coarse.modes });
  scope.call.orthonormaliseModes(tentative);
  const sum = rowSum(scope, columns);
  const prolongation = await formTiles(scope, { side, rows, columns }, (result, fill) =>
    scope.call.tileModes(tentative, sum, result, fill),
  );
  return { coarse, prolongation };
}

/** One step of Jacobi's method lowers the energy of the coarse functions. Its weight is 4 / 3 over the spectral radius. */
export function smoothProlongation(
  scope: Scope,
  matrix: Tiles,
  inverses: Doubles,
  tentative: Tiles,
  monitor: Monitor,
): Promise<Tiles> {
  const { side, columns: nodes } = matrix;
  charge(POWER_STEPS * matrix.entries);
  const radius = scope.temporary((scratch) => {
    const irregular = scratch.doubles(side * nodes);
    const vector = scratch.doubles(NODE * nodes);
    const work = scratch.doubles(NODE * nodes);
    scratch.call.fillIrregular(irregular, irregular.length, 0);
    scratch.call.startPower(side, irregular, vector, nodes);
    for (let step = 1; step < POWER_STEPS; step++) scratch.call.powerStep(matrix.struct, inverses, vector, work);
    return scratch.call.powerStep(matrix.struct, inverses, vector, work);
  });
  return afterJacobi(scope, { matrix, inverses, weight: radius > 0 ? 4 / 3 / radius : 0 }, tentative, monitor);
}
