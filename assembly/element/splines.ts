// Products of B-splines along x, y and z, with their derivatives of any order.
import { Doubles, Ints } from "../memory";

@unmanaged
export class Splines {
  degree: i32;
  dimension: i32;
  /** The knots of all axes, end to end. */
  knots: Doubles;
  /** For each cell and axis, the position in `knots` of the knot that the cell starts at. */
  spans: Ints;
  /** For each function of a cell and each axis, which of the degree + 1 factors it has. */
  factors: Ints;
  /** For each derivative and axis, how often it differentiates, and the most of that. */
  derivatives: i32;
  powers: Ints;
  highest: i32;
  /** Per axis and order of derivative, the degree + 1 factors at a point. */
  work: Doubles;

  @inline along(axis: i32, order: i32): Doubles {
    return this.work.from((axis * (this.highest + 1) + order) * (this.degree + 1));
  }
}

/** A derivative of the B-splines that are not zero on knots[0]..knots[1], by the recurrence of Cox and de Boor. */
export function splinesAt(knots: Doubles, degree: i32, order: i32, x: f64, values: Doubles): void {
  values[0] = order > degree ? 0 : 1;
  for (let q = 1; q <= degree; q++) {
    const differentiates = q > degree - order;
    let carried: f64 = 0;
    for (let j = 0; j < q; j++) {
      const low = knots[1 + j - q];
      const high = knots[1 + j];
      const share = values[j] / (high - low);
      values[j] = carried + (differentiates ? -q : high - x) * share;
      carried = (differentiates ? q : x - low) * share;
    }
    values[q] = carried;
  }
}

/** Evaluates the factors of a cell's functions along one axis. */
export function placeOnAxis(s: Splines, cell: i32, axis: i32, x: f64): void {
  const knots = s.knots.from(s.spans[s.dimension * cell + axis]);
  for (let order = 0; order <= s.highest; order++) splinesAt(knots, s.degree, order, x, s.along(axis, order));
}

/** One derivative of all functions, at the point that the axes were placed on. */
export function multiplyFactors(s: Splines, derivative: i32, functions: i32, target: Doubles): void {
  for (let axis = 0; axis < s.dimension; axis++) {
    const values = s.along(axis, s.powers[s.dimension * derivative + axis]);
    for (let a = 0; a < functions; a++)
      target[a] = (axis == 0 ? 1 : target[a]) * values[s.factors[s.dimension * a + axis]];
  }
}

/**
 * Along the middle index of an array [outer][count][inner]: target_i = sum over j < width of
 * weights[i width + j] source_(first[i] + j).
 */
export function mixAlong(
  target: Doubles,
  source: Doubles,
  outer: i32,
  count: i32,
  inner: i32,
  first: Ints,
  weights: Doubles,
  width: i32,
): void {
  for (let line = 0; line < outer * count; line++) {
    const i = line % count;
    const from = source.from((line - i + first[i]) * inner);
    for (let k = 0; k < inner; k++) {
      let sum: f64 = 0;
      for (let j = 0; j < width; j++) sum += weights[i * width + j] * from[j * inner + k];
      target[line * inner + k] = sum;
    }
  }
}
