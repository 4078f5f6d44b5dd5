// Argyris's quintics on a straight triangle. Each function is dual to one node, which stands for the value, or the first
// or second derivative along a direction, at a vertex or at the middle of an edge.
import { eliminate } from "../dense/small";
import { addScaled } from "../dense/vector";
import { Doubles, Ints } from "../memory";

const DEGREE = 5;
const FUNCTIONS = 21;
const WIDTH = 2 * FUNCTIONS;

@unmanaged
export class Argyris {
  /** The nodes of each cell, and the direction of each node times its length. */
  nodes: Ints;
  directions: Doubles;
  /** For each node of a cell: where it lies in the reference cell, and how often it differentiates. */
  places: Doubles;
  orders: Ints;
  /** The points of the rule, in the reference cell. */
  points: Doubles;
  /** A row for each monomial. Its second half holds the monomial's share in each function. */
  system: Doubles;
  /** Per reference axis and order of derivative, the powers at a point. Then room for the monomials. */
  work: Doubles;

  @inline powers(axis: i32, order: i32): Doubles {
    return this.work.from((3 * axis + order) * (DEGREE + 1));
  }
}

/** Monomials of the reference coordinates about the centre are as well conditioned in a thin cell as in any. */
function place(s: Argyris, at: Doubles): void {
  for (let axis = 0; axis < 2; axis++) {
    for (let order = 0; order < 3; order++) {
      const powers = s.powers(axis, order);
      powers[0] = order == 0 ? 1 : 0;
      for (let p = 1; p <= DEGREE; p++)
        powers[p] = order == 0 ? powers[p - 1] * (3 * at[axis] - 1) : 3 * p * s.powers(axis, order - 1)[p - 1];
    }
  }
}

/** The monomials, differentiated `order` times: along a, and then along b. Both are in reference coordinates. */
function differentiate(s: Argyris, order: i32, a0: f64, a1: f64, b0: f64, b1: f64, target: Doubles): void {
  target.clear(FUNCTIONS);
  for (let k = 0; k <= order; k++) {
    const second = k == 0 ? a0 * b0 : k == 1 ? a0 * b1 + a1 * b0 : a1 * b1;
    const factor = order == 0 ? 1 : order == 2 ? second : k == 0 ? a0 : a1;
    const x = s.powers(0, order - k);
    const y = s.powers(1, k);
    for (let p = 0, m = 0; p <= DEGREE; p++)
      for (let q = 0; p + q <= DEGREE; q++, m++) target[m] += factor * x[p] * y[q];
  }
}

/** Finds the functions of a cell. inverse[3 j + i] is dxi_j / dx_i. */
export function fitArgyris(s: Argyris, cell: i32, inverse: Doubles): void {
  s.system.clear(FUNCTIONS * WIDTH);
  for (let a = 0; a < FUNCTIONS; a++) {
    const d = s.directions.from(2 * s.nodes[FUNCTIONS * cell + a]);
    const d0 = inverse[0] * d[0] + inverse[1] * d[1];
    const d1 = inverse[3] * d[0] + inverse[4] * d[1];
    place(s, s.places.from(2 * a));
    differentiate(s, s.orders[a], d0, d1, d0, d1, s.system.from(a * WIDTH));
    s.system[a * WIDTH + FUNCTIONS + a] = 1;
  }
  eliminate(s.system, FUNCTIONS, WIDTH);
}

/** The first of the value and the derivatives x, y, xx, xy, yy of all functions at point q, `step` apart in `target`. */
export function tabulateArgyris(s: Argyris, q: i32, inverse: Doubles, count: i32, target: Doubles, step: i32): void {
  const monomials = s.powers(2, 0);
  place(s, s.points.from(2 * q));
  for (let d = 0; d < count; d++) {
    const a = inverse.from(d == 2 || d == 5 ? 1 : 0);
    const b = inverse.from(d > 3 ? 1 : 0);
    differentiate(s, d == 0 ? 0 : d < 3 ? 1 : 2, a[0], a[3], b[0], b[3], monomials);
    const row = target.from(d * step);
    row.clear(FUNCTIONS);
    for (let m = 0; m < FUNCTIONS; m++) addScaled(row, monomials[m], s.system.from(m * WIDTH + FUNCTIONS), FUNCTIONS);
  }
}
