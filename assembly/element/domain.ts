// What the element routines work on. Derivative 0 of a shape function is its value, and the next are along the axes.
// Splines and Argyris triangles have higher ones after those.
import { Doubles, Ints, List } from "../memory";
import { Registers } from "../tape/run";
import { Argyris } from "./argyris";
import { Splines } from "./splines";

/** The registers that the geometry fills. A law's other inputs follow. */
export enum GeometryRegister {
  Position = 0,
  Normal = 3,
  CellSize = 6,
  /** The same at all points: the time, the step, the duration, the weight of a rate, the smoothing and the blunting. */
  Clock = 7,
  Count = 13,
}

/** A basis tabulated at the points of a rule: [derivative][point][function], with functions padded to `stride`. */
@unmanaged
export class Shapes {
  functions: i32;
  stride: i32;
  reference: Doubles;
  /** The derivatives along x, y, z for each cell of a batch; null where no law reads them. */
  physical: Doubles | null;
  /** Functions that differ from cell to cell have no reference table. `physical` then holds this many, values first. */
  derivatives: i32;
  splines: Splines | null;
  argyris: Argyris | null;
}

/** One component of a field. Function a of cell c multiplies values[first + step * nodes[c * functions + a]]. */
@unmanaged
export class Channel {
  shapes: Shapes;
  nodes: Ints;
  values: Doubles;
  first: i32;
  step: i32;
  /** Its first row in the cell's matrix. */
  local: i32;
}

/** A register that holds a derivative of a channel, or what is conjugate to one. */
@unmanaged
export class Term {
  channel: Channel;
  derivative: i32;
  register: i32;
}

/** Cells of one type, or one side of each, with a rule. Lane b * points + q is point q of a batch's cell b. */
@unmanaged
export class Domain {
  dimension: i32;
  /** Set if the cells stand for rings about the y axis. */
  isRevolved: i32;
  cells: Ints;
  connectivity: Ints;
  nodesPerCell: i32;
  coordinates: Doubles;
  cellSizes: Doubles;
  geometry: Shapes;
  points: i32;
  weights: Doubles;
  /** For a side, its outward normal in the reference cell, scaled by its measure. */
  side: Doubles | null;
  bases: List<Shapes>;
  channels: List<Channel>;
  inputs: List<Term>;
  registers: Registers;
  /** Per lane: the weight times the volume or area element. */
  measure: Doubles;
  /** Of one cell, x_i and its derivatives along the reference axes: [i][derivative][point], padded with the identity. */
  mapping: Doubles;
  /** For each point of that cell, the nine entries of inverse(J) and then det J. One more point has room. */
  inverses: Doubles;
  /** Room for a cell's nodes, or for a value at each of its points. */
  work: Doubles;

  /** One derivative of all functions at all points of batch cell b. */
  @inline table(shapes: Shapes, b: i32, derivative: i32): Doubles {
    if (derivative == 0 && shapes.derivatives == 0) return shapes.reference;
    const row = shapes.derivatives > 0 ? b * shapes.derivatives + derivative : b * this.dimension + derivative - 1;
    return changetype<Doubles>(shapes.physical).from(row * this.points * shapes.stride);
  }
  /** inverse[3 j + i] is dxi_j / dx_i. */
  @inline inverse(q: i32): Doubles {
    return this.inverses.from(10 * q);
  }
  /** A register at the points of batch cell b. */
  @inline lanes(register: i32, b: i32): Doubles {
    return this.registers.row(register).from(b * this.points);
  }
}

/** The index of each row of a cell's matrix among all unknowns. */
export function listIndices(domain: Domain, cell: i32, indices: Ints): void {
  for (let k = 0; k < domain.channels.length; k++) {
    const channel = domain.channels[k];
    const functions = channel.shapes.functions;
    const nodes = channel.nodes.from(cell * functions);
    const rows = indices.from(channel.local);
    for (let a = 0, first = channel.first, step = channel.step; a < functions; a++) rows[a] = first + step * nodes[a];
  }
}
