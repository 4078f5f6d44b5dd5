// The space of a nodal field. Outputs and analyses ask it what they need, and never which family it is of.
import type { Doubles, Ints, Scope } from "../../kernel/kernel.js";
import { type NodalBasis, nodesOnSide } from "../../mesh/basis.js";
import { pointAt } from "../../mesh/mesh.js";
import { position, time } from "../../symbolic/place.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { prepareTable } from "../../symbolic/tape.js";
import { type Space, spaceNodesOf } from "../grid/discrete-field.js";
import type { Part, Patch } from "../grid/grid.js";
import { compileProgram, sampleNodes } from "../grid/sampler.js";
import type { Terms } from "../grid/terms.js";
import type { ConnectedGrid } from "../grid/topology.js";
import type { Location } from "./locate.js";
import { bothSides, type Selection, sidesOfCells } from "./selection.js";

/** Each has a subclass here, and its rules for conditions in conditions/rules/. */
export type SpaceFamily = "lagrange" | "spline" | "argyris";

export abstract class NodalSpace implements Space<NodalBasis> {
  abstract readonly family: SpaceFamily;
  abstract readonly count: number;
  abstract readonly parts: ReadonlyMap<Part, { basis: NodalBasis; nodes: Ints }>;
  /** The k of C^k: the highest derivative that is continuous between cells. */
  abstract readonly continuity: number;
  /** Whether each nodal value is the field's value at that node. */
  readonly isInterpolatory: boolean = false;
  /** Whether no function is negative, so that bounds on the nodal values hold everywhere. */
  readonly isNonNegative: boolean = false;
  /** Whether some nodes stand for derivatives. */
  readonly hasDerivativeNodes: boolean = false;
  /** Along an axis: the nodes that each further cell adds, and the cells that one period of the space needs at least. */
  readonly nodesPerCell: number;
  readonly cellsPerPeriod: number = 1;
  private places?: Doubles;

  constructor(
    readonly domain: ConnectedGrid,
    readonly order: number,
  ) {
    this.nodesPerCell = order;
  }

  /** x, y and z of each node. */
  get positions(): Doubles {
    return (this.places ??= this.findPositions());
  }

  /** The nodes in a selection, in increasing order. `depth` counts the normal derivatives at a face, the value included. */
  abstract nodesIn(selection: Selection, depth?: number): Int32Array;

  /** The nodes whose functions are not zero at a point, with their values there. */
  abstract weightsAt(location: Location): Terms;

  /** Writes the nodal values of some formulas of the position to `target`, a row per node of the part. */
  abstract interpolate(formulas: readonly Scalar[], part: Part, target: Doubles): void;

  /** What some nodes stand for, of formulas of the position and time: a row per node, at the clock's time of each call. */
  sampleAt(scope: Scope, formulas: readonly Scalar[], nodes: Iterable<number>): () => Float64Array {
    const positions = this.positions.view;
    const points = Array.from(nodes).flatMap((node) => pointAt(positions, node));
    const run = prepareTable(scope, position.entries, formulas, points, [time]);
    return () => run(this.domain.grid.clock.values).view;
  }

  /** If a nodal value is not a formula's value at its own node: the nodes at which it takes the formula, with weights. */
  stencilOf?(node: number): Terms;

  /** The order of the derivative that a node stands for, and whether any node at its place stands for the value. */
  meaningOf(node: number): { order: number; hasValue: boolean };
  meaningOf(): { order: number; hasValue: boolean } {
    return { order: 0, hasValue: true };
  }

  protected findPositions(): Doubles {
    const { grid } = this.domain;
    const table = grid.scope.doubles(3 * this.count);
    const program = compileProgram(position.entries, new Map());
    for (const part of this.parts.keys()) sampleNodes(grid, this, part, program, table);
    return table;
  }

  /** The sides of the selected faces from all their cells. Cells without the field still have its nodes on their border. */
  protected sidesIn({ cells, sides }: Selection): number[] {
    const bare = cells.filter((cell) => !this.parts.has(this.domain.grid.partOf(cell)));
    return bothSides(this.domain, [...sides, ...sidesOfCells(this.domain, bare)]);
  }

  /** The nodes of some cells, or those on one side of each. */
  protected nodesOfPatches(patches: readonly Patch[]): Set<number> {
    const found = new Set<number>();
    for (const { part, cells, side } of patches) {
      const basis = this.parts.get(part)?.basis;
      if (!basis) continue;
      const local = side === undefined ? [...basis.nodes.keys()] : nodesOnSide(part.type.shape, basis, side);
      for (const index of cells) {
        const nodes = spaceNodesOf(this, part, index)!;
        for (const a of local) found.add(nodes[a]);
      }
    }
    return found;
  }
}
