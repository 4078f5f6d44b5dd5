// Which cells meet at which faces.
import { charge } from "../../base/budget.js";
import { InputError } from "../../base/errors.js";
import { listsOf } from "../../kernel/incidence.js";
import type { Ints, Scope } from "../../kernel/kernel.js";
import { FACE_WIDTH, type MeshSet } from "../../mesh/mesh.js";
import { type Entity, EntityTable } from "./entities.js";
import { cellOfSide, type Grid, type Part, SIDES } from "./grid.js";

const asEntity = (vertices: readonly number[]): Entity => vertices.map((vertex) => ({ vertex, weight: 1 }));

export class Topology {
  /** The two sides that form each face. The second is -1 on the boundary. */
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** The sides that face no other. */
  readonly boundary: Int32Array;
  /** The side across from each side, or -1. */
  readonly opposite: Int32Array;
  /** Where a 1D mesh branches: for each side there, all the sides at its node. Its opposite is one that faces it. */
  readonly junctions = new Map<number, number[]>();
  /** For each set of faces, one side of each face, or -1 where no cell has that face. */
  private readonly sidesOfSet = new Map<MeshSet, Int32Array>();
  /** 1 or -1: which way each side's outward normal points, against an orientation that depends on its vertices alone. */
  private readonly facing: Int8Array;

  constructor(private readonly grid: Grid) {
    this.facing = new Int8Array(grid.cellCount * SIDES);
    const most = grid.parts.reduce((total, { count, type }) => total + count * type.shape.sides.length, 0);
    const first = new Int32Array(most).fill(-1);
    this.opposite = new Int32Array(grid.cellCount * SIDES).fill(-1);
    const faces = grid.scope.temporary((scratch) => {
      const table = new EntityTable(scratch, most);
      for (const part of grid.parts) {
        const { sides } = part.type.shape;
        const numbers = scratch.ints(part.count * sides.length);
        table.number(part.connectivity, part.type.nodes.length, sides.map(asEntity), numbers);
        this.pairSides(scratch, part, numbers, first);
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
      const facing = [1, -1].map((way) => sides.find((side) => this.facing[side] === way) ?? -1);
      for (const side of sides) this.opposite[side] = facing[Number(this.facing[side] === 1)];
    }
    this.first = first.slice(0, faces);
    this.second = new Int32Array(faces);
    const boundary: number[] = [];
    for (let face = 0; face < faces; face++) {
      this.second[face] = this.opposite[first[face]];
      if (this.second[face] < 0) boundary.push(first[face]);
    }
    this.boundary = new Int32Array(boundary);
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
    for (let face = 0; face < this.first.length; face++) {
      const side = this.first[face];
      const inner = materialAt(side);
      const other = materialAt(this.second[face]);
      if (inner !== other && !this.junctions.has(side) && (inner === material || other === material))
        sides.push(inner === material ? side : this.second[face]);
    }
    return sides;
  }

  private pairSides(scratch: Scope, part: Part, faces: Ints, first: Int32Array): void {
    const { cells, count, type } = part;
    const { sides } = type.shape;
    const windings = scratch.ints(faces.length);
    scratch.call.windSides(part.connectivity, type.nodes.length, count, listsOf(scratch, sides).struct, windings);
    const { opposite, facing, junctions, grid } = this;
    for (let k = 0, faceOf = faces.view, windingOf = windings.view; k < faceOf.length; k++) {
      const cell = cells[Math.floor(k / sides.length)];
      const side = cell * SIDES + (k % sides.length);
      facing[side] = windingOf[k] * grid.orientation[cell];
      const other = first[faceOf[k]];
      if (other < 0) first[faceOf[k]] = side;
      else if (opposite[other] >= 0 || facing[side] === facing[other] || (junctions.size > 0 && junctions.has(other)))
        this.branch(side, other);
      else {
        opposite[side] = other;
        opposite[other] = side;
      }
    }
  }

  private branch(side: number, first: number): void {
    if (!this.grid.mesh.isBranched) throw this.overlap(side, first);
    const sides = this.junctions.get(first) ?? this.around(first);
    sides.push(side);
    for (const joined of [first, sides[1], side]) this.junctions.set(joined, sides);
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
