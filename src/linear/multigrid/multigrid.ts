// A multigrid V-cycle in single precision, as a preconditioner. The coarse matrices are Galerkin's, P' A P.
import { charge } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import type { Doubles, Ints, Scope } from "../../kernel/kernel.js";
import { pow } from "../../kernel/math.js";
import type { SparseMatrix } from "../matrix.js";
import type { Scaling } from "../scaling.js";
import type { CoarseSpace, Preconditioner } from "../solver.js";
import { type Nodes, smoothProlongation, toAggregates, toVertices } from "./coarsening.js";
import { Coarsest } from "./coarsest.js";
import { coarseSmoother, finestSmoother, type Smoother } from "./smoother.js";
import { NODE, symmetrised, type Tiles, transposeTiles, tripleProduct } from "./tiles.js";

/** A level is factorised if that takes no more operations than this, for each entry of the finest matrix. */
const COARSEST_WORK = 600;
/** Aggregates that keep more than this share of the nodes are not worth a level. */
const LEAST_GAIN = 0.8;

interface Level {
  smoother: Smoother;
  prolongation: Tiles;
  restriction: Tiles;
}

/** What is known of the finest level beside its matrix. */
export interface FinestLevel {
  matrix: SparseMatrix;
  scaling: Scaling;
  dimension: number;
  /** Of its factorisation, from which those of the other levels are estimated. */
  operations: number;
  coarseSpace(scratch: Scope): CoarseSpace;
}

export class Multigrid implements Preconditioner {
  private readonly levels: Level[] = [];
  private readonly lanes: Ints;
  private coarsest!: Coarsest;

  private constructor(
    private readonly scope: Scope,
    private readonly finest: FinestLevel,
  ) {
    this.lanes = scope.ints(finest.matrix.pattern.equations);
  }

  /** It sets the scaling. */
  static async build(scope: Scope, finest: FinestLevel, monitor: Monitor): Promise<Multigrid> {
    const multigrid = new Multigrid(scope, finest);
    finest.scaling.equilibrate();
    await scope.temporary((setup) => multigrid.coarsen(setup, monitor));
    return multigrid;
  }

  /** By Sylvester's law, the matrix then is too. */
  get isIndefinite(): boolean {
    return this.coarsest.isIndefinite;
  }

  apply(x: Doubles): void {
    const { lanes, levels } = this;
    const { factors } = this.finest.scaling;
    const size = lanes.length;
    const vectors = x.length / size;
    this.scope.temporary((scratch) => {
      const { call } = scratch;
      const length = NODE * levels[0].smoother.half.columns;
      const load = scratch.doubles(vectors * length);
      // Single precision has a narrow range.
      const norms = Array.from({ length: vectors }, (_, v) => this.finest.scaling.norm(x.part(v * size), "force") || 1);
      norms.forEach((norm, v) => call.pack(lanes, factors, 1 / norm, x.part(v * size), load.part(v * length), size));
      const solution = this.cycle(scratch, 0, vectors, load);
      norms.forEach((norm, v) => call.unpack(lanes, factors, norm, x.part(v * size), solution.part(v * length), size));
    });
  }

  /** An approximate solution on one level. It overwrites b. */
  private cycle(scratch: Scope, depth: number, vectors: number, b: Doubles): Doubles {
    const x = scratch.doubles(b.length);
    if (depth === this.levels.length) {
      this.coarsest.solve(scratch, vectors, b, x);
      return x;
    }
    const { smoother, prolongation, restriction } = this.levels[depth];
    const transfer = ({ struct: matrix, columns, entries }: Tiles, from: Doubles, to: Doubles): void => {
      charge(vectors * entries);
      scratch.call.transfer(
        scratch.struct("Transfer", { matrix, columns, vectors, x: from, y: to }),
        smoother.isShared,
      );
    };
    const residual = scratch.doubles(b.length);
    const coarseLoad = scratch.doubles(vectors * NODE * prolongation.columns);
    smoother.forward(scratch, vectors, b, x, residual);
    transfer(restriction, residual, coarseLoad);
    transfer(prolongation, this.cycle(scratch, depth + 1, vectors, coarseLoad), x);
    smoother.backward(scratch, vectors, b, x);
    return x;
  }

  private async coarsen(setup: Scope, monitor: Monitor): Promise<void> {
    const { scope, finest, lanes, levels } = this;
    const { smoother, packing } = await finestSmoother(scope, finest.matrix, finest.scaling.factors, lanes, monitor);
    const vertices = await toVertices(scope, setup, packing, smoother.half, finest.coarseSpace(setup));
    let nodes = vertices.coarse;
    let matrix = vertices.prolongation
      ? await this.addLevel(setup, smoother, vertices.prolongation, monitor)
      : await symmetrised(setup, smoother.half, monitor);
    while (levels.length === 0 || !this.isCheap(nodes)) {
      const { coarse, prolongation: tentative } = await toAggregates(setup, nodes, matrix);
      if (levels.length > 0 && tentative.columns > LEAST_GAIN * matrix.columns) break;
      const next = levels.length === 0 ? smoother : await coarseSmoother(scope, matrix, monitor);
      const prolongation = await smoothProlongation(scope, matrix, next.inverses, tentative, monitor);
      matrix = await this.addLevel(setup, next, prolongation, monitor);
      nodes = coarse;
    }
    this.coarsest = await Coarsest.factorise(scope, nodes, matrix, finest.dimension, monitor);
  }

  /** Returns both triangles of the next level's matrix. */
  private addLevel(setup: Scope, smoother: Smoother, prolongation: Tiles, monitor: Monitor): Promise<Tiles> {
    const restriction = transposeTiles(this.scope, prolongation);
    this.levels.push({ smoother, prolongation, restriction });
    return setup.temporary(async (scratch) =>
      symmetrised(setup, await tripleProduct(scratch, [restriction, smoother.half, prolongation], monitor), monitor),
    );
  }

  /** Nested dissection takes equations^(3 - 3 / dimension) operations, and each level has wider separators. */
  private isCheap({ side, siteOfNode }: Nodes): boolean {
    const { matrix, operations, dimension } = this.finest;
    const { equations, entries } = matrix.pattern;
    const share = pow((side * siteOfNode.length) / equations, Math.max(1, 3 - 3 / dimension));
    return operations * share * (1 << this.levels.length) <= COARSEST_WORK * entries;
  }
}
