// Which cells meet at which faces.
import { charge } from "../../base/budget.js";
import { InputError } from "../../base/errors.js";
import { FACE_WIDTH, type MeshSet } from "../../mesh/mesh.js";
import { type Entity, EntityTable } from "./entities.js";
import { cellOfSide, type Grid, type Part, SIDES } from "./grid.js";

const asEntity = (vertices: readonly number[]): Entity => vertices.map((vertex) => ({ vertex, weight: 1 }));

export class Topology {
  /** The two sides that form each face. The second is -1 on the boundary. */
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** The side across from each side, or -1. */
  readonly opposite: Int32Array;
  /** Where a 1D mesh branches: for each side there, all the sides at its node. Its opposite is one that faces it. */
  readonly junctions = new Map<number, number[]>();
  /** For each set of faces, one side of each face, or -1 where no cell has that face. */
  private readonly sidesOfSet = new Map<MeshSet, Int32Array>();

  constructor(private readonly grid: Grid) {
    const most = grid.parts.reduce((total, { count, type }) => total + count * type.shape.sides.length, 0);
    const first = new Int32Array(most).fill(-1);
    this.opposite = new Int32Array(grid.cellCount * SIDES).fill(-1);
    const faces = grid.scope.temporary((scratch) => {
      const table = new EntityTable(scratch, most);
      for (const part of grid.parts) {
        const { sides } = part.type.shape;
        const numbers = scratch.ints(part.count * sides.length);
        table.number(part.connectivity, part.type.nodes.length, sides.map(asEntity), numbers);
        this.pairSides(part, numbers.view, first);
      }
      for (const set of grid.mesh.sets.filter(({ kind }) => kind === "faces")) {
        const numbers = scratch.ints(set.members.length / FACE_WIDTH);
        table.number(scratch.ints(set.members), FACE_WIDTH, [asEntity([0, 1, 2, 3])], numbers, false);
        this.sidesOfSet.set(
          set,
          numbers.view.map((face) => (face < 0 ? -1 : first[face])),
        );
      }
      return table.count;
    });
    for (const sides of new Set(this.junctions.values())) {
      const facing = [1, -1].map((way) => sides.find((side) => this.facing(side) === way) ?? -1);
      for (const side of sides) this.opposite[side] = facing[Number(this.facing(side) === 1)];
    }
    this.first = first.slice(0, faces);
    this.second = this.first.map((side) => this.opposite[side]);
  }

  get boundary(): Int32Array {
    return this.first.filter((_, face) => this.second[face] < 0);
  }

  /** One side of each face of a set, or -1 for a face that no cell has. */
  sidesOf(set: MeshSet): Int32Array {
    return this.sidesOfSet.get(set)!;
  }

  /** A side, and the others that form its face. */
  around(side: number): number[] {
    const all = this.junctions.get(side);
    if (!all) return this.opposite[side] < 0 ? [side] : [side, this.opposite[side]];
    charge(20 * all.length);
    return [side, ...all.filter((other) => other !== side)];
  }

  /** The sides of a material's cells that face the outside, another material or a junction. */
  borderOf(material: number): number[] {
    const materialAt = (side: number): number => (side < 0 ? -1 : this.grid.partOf(cellOfSide(side)).material);
    const sides = [...this.junctions.keys()].filter((side) => materialAt(side) === material);
    this.first.forEach((side, face) => {
      const inner = materialAt(side);
      const other = materialAt(this.second[face]);
      if (inner !== other && !this.junctions.has(side) && (inner === material || other === material))
        sides.push(inner === material ? side : this.second[face]);
    });
    return sides;
  }

  private pairSides(part: Part, faceOfSide: Int32Array, first: Int32Array): void {
    const perCell = part.type.shape.sides.length;
    faceOfSide.forEach((face, k) => {
      const side = part.cells[Math.floor(k / perCell)] * SIDES + (k % perCell);
      const other = first[face];
      if (other < 0) first[face] = side;
      else if (this.opposite[other] >= 0 || this.facing(side) === this.facing(other) || this.junctions.has(other))
        this.branch(side, other);
      else {
        this.opposite[side] = other;
        this.opposite[other] = side;
      }
    });
  }

  private branch(side: number, first: number): void {
    if (!this.grid.mesh.isBranched) throw this.overlap(side, first);
    const sides = this.junctions.get(first) ?? this.around(first);
    sides.push(side);
    for (const joined of [first, sides[1], side]) this.junctions.set(joined, sides);
  }

  /** 1 or -1: which way a side's outward normal points, against an orientation that depends on its vertices alone. */
  private facing(side: number): number {
    const cell = cellOfSide(side);
    const { nodes, type } = this.grid.partOf(cell);
    const localVertices = type.shape.sides[side % SIDES];
    const start = this.grid.indexOf(cell) * type.nodes.length;
    const vertex = (k: number): number => nodes[start + localVertices[k % localVertices.length]];
    let least = 0;
    for (let k = 1; k < localVertices.length; k++) if (vertex(k) < vertex(least)) least = k;
    const rises = localVertices.length > 2 ? vertex(least + 1) < vertex(least + localVertices.length - 1) : least === 0;
    return (localVertices.length === 1 ? 2 * (side % SIDES) - 1 : rises ? 1 : -1) * this.grid.orientation[cell];
  }

  private overlap(a: number, b: number): InputError {
    const [one, other] = [a, b].map((side) => this.grid.describeCell(cellOfSide(side)));
    const advice = "check the positions of their nodes, and that no cell is listed twice";
    const meant =
      this.grid.dimension === 1 ? "; if the mesh is meant to branch, give it inline with branched: true" : "";
    return new InputError("folded-cell", `${one} is folded over ${other}; ${advice}${meant}`, ["mesh"]);
  }
}

/** A grid, and how its cells are joined to each other and to the axis. */
export interface ConnectedGrid {
  readonly grid: Grid;
  readonly topology: Topology;
  /** The sides on the axis of a body of revolution. */
  readonly axis: ReadonlySet<number>;
}
