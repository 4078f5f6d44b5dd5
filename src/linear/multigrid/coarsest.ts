// The coarsest level, which is factorised.
import type { Monitor } from "../../base/monitor.js";
import { incidence } from "../../kernel/incidence.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import { MultifrontalFactor } from "../direct/factor.js";
import { analyse, type EliminationTree } from "../direct/symbolic-analysis.js";
import { SparseMatrix } from "../matrix.js";
import type { Graph } from "../pattern.js";
import { Scaling } from "../scaling.js";
import { type Nodes, nodesBy } from "./coarsening.js";
import type { Tiles } from "./tiles.js";

export class Coarsest {
  private constructor(
    private readonly factor: MultifrontalFactor,
    private readonly lanes: Ints,
  ) {}

  static async factorise(
    scope: Scope,
    nodes: Nodes,
    tiles: Tiles,
    dimension: number,
    monitor: Monitor,
  ): Promise<Coarsest> {
    const { siteOfNode, positions, side } = nodes;
    const sites = positions.length / 3;
    const lanes = scope.ints(side * siteOfNode.length);
    const { matrix, tree } = await scope.temporary(async (scratch) => {
      const nodesOfSite = nodesBy(scratch, siteOfNode, sites).struct;
      const parts = { matrix: tiles.struct, siteOfNode, nodesOfSite, positions, groupOf: scratch.ints(sites) };
      const level = scratch.struct("Coarsest", parts);
      const analysis = await analyse(scope, scratch, graphOf(scratch, level, sites, dimension), monitor);
      const pattern = analysis.fillPattern();
      const matrix = new SparseMatrix(scope, pattern);
      const firstOfNode = scratch.ints(siteOfNode.length);
      scratch.call.numberLanes(level, scratch.ints(pattern.firstEquation), firstOfNode, lanes);
      scratch.call.untile(tiles.struct, firstOfNode, pattern.struct, matrix.values, scratch.ints(lanes.length));
      return { matrix, tree: analysis.fillTree() };
    });
    return new Coarsest(await factorise(scope, matrix, tree, monitor), lanes);
  }

  get isIndefinite(): boolean {
    return this.factor.negativePivots > 0;
  }

  get entries(): number {
    return this.factor.entries;
  }

  solve(scratch: Scope, vectors: number, b: Doubles, x: Doubles): void {
    const { lanes, factor } = this;
    const size = lanes.length;
    const work = scratch.doubles(vectors * size);
    const at = (all: Doubles, v: number): Doubles => all.part((v * all.length) / vectors);
    for (let v = 0; v < vectors; v++) scratch.call.unpack(lanes, null, 1, at(work, v), at(b, v), size);
    factor.apply(work);
    for (let v = 0; v < vectors; v++) scratch.call.pack(lanes, null, 1, at(work, v), at(x, v), size);
  }
}

function graphOf(scope: Scope, level: Struct<"Coarsest">, sites: number, dimension: number): Graph {
  const weights = scope.ints(sites);
  const groups = scope.call.groupSites(level, weights);
  const cells = scope.call.pairSites(level, scope.ints(sites), null, null);
  const groupsOfCell = incidence(scope, scope.ints(cells + 1), scope.ints(2 * cells));
  const coordinates = scope.doubles(3 * cells);
  scope.call.pairSites(level, scope.ints(sites), groupsOfCell.struct, coordinates);
  return { weights: weights.part(0, groups), groupsOfCell, centres: { coordinates, dimension } };
}

/** In single precision if the matrix is definite to that precision, and otherwise with pivoting. */
async function factorise(
  scope: Scope,
  matrix: SparseMatrix,
  tree: EliminationTree,
  monitor: Monitor,
): Promise<MultifrontalFactor> {
  const scaling = new Scaling(scope, matrix);
  const single = new MultifrontalFactor(scope, matrix, tree, scaling, true);
  if (await single.compute(false, monitor)) return single;
  const double = new MultifrontalFactor(scope, matrix, tree, scaling, false);
  await double.compute(true, monitor);
  return double;
}
