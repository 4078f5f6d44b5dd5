// B-splines along one axis, on an open knot vector.
import type { Scope } from "../../kernel/kernel.js";
import type { Terms } from "../grid/terms.js";

/** Weights on consecutive entries. */
interface Stencil {
  first: number;
  weights: number[];
}

/** Of the largest weight. */
const NEGLIGIBLE = 1e-12;

function termsOf({ first, weights }: Stencil): Terms {
  const largest = Math.max(...weights.map(Math.abs));
  return weights.flatMap((weight, j) =>
    Math.abs(weight) > NEGLIGIBLE * largest ? [[first + j, weight] as const] : [],
  );
}

/** The coefficients of the product of (x + a) over all a, from the highest power down. */
function expanded(terms: readonly number[]): number[] {
  return terms.reduce((sums, a) => [...sums, 0].map((partial, k) => partial + a * (sums[k - 1] ?? 0)), [1]);
}

export class SplineAxis {
  readonly knots: number[] = [];
  /** For each cell, the knot that it starts at. */
  readonly spans: number[] = [];
  readonly count: number;
  /** The Greville points: the means of each function's inner knots. */
  readonly points: number[];
  private known?: Stencil[];

  /** `repeats` tells how many knots stand on an inner plane. */
  constructor(
    planes: readonly number[],
    private readonly degree: number,
    repeats: (plane: number) => number,
  ) {
    planes.forEach((x, plane) => {
      const count = plane === 0 || plane === planes.length - 1 ? degree + 1 : repeats(plane);
      this.spans.push(this.knots.push(...Array<number>(count).fill(x)) - 1);
    });
    this.spans.pop();
    this.count = this.knots.length - degree - 1;
    this.points = Array.from({ length: this.count }, (_, i) => {
      const [first, ...others] = this.innerKnots(i);
      return first + others.reduce((sum, knot) => sum + (knot - first) / degree, 0);
    });
  }

  /**
   * Coefficient i is the blossom, at its inner knots, of the polynomial through the nearest Greville points. That
   * reproduces polynomials of the degree, and the value at each end.
   */
  get stencils(): Stencil[] {
    const { degree, points } = this;
    const binomials = expanded(Array<number>(degree).fill(1));
    return (this.known ??= points.map((centre, i) => {
      const first = Math.min(Math.max(i - (degree >> 1), 0), this.count - degree - 1);
      const local = (x: number): number => (x - centre) / (points[first + degree] - points[first]);
      const nodes = points.slice(first, first + degree + 1).map(local);
      const blossoms = expanded(this.innerKnots(i).map(local)).map((sum, k) => sum / binomials[k]);
      const weights = nodes.map((x, j) => {
        const others = nodes.toSpliced(j, 1);
        const polynomial = expanded(others.map((other) => -other));
        const value = polynomial.reduce((sum, coefficient, k) => sum + coefficient * blossoms[degree - k], 0);
        return others.reduce((weight, other) => weight / (x - other), value);
      });
      return { first, weights };
    }));
  }

  stencilOf(index: number): Terms {
    return termsOf(this.stencils[index]);
  }

  /** A derivative of each function that has one at x. */
  weightsAt(scope: Scope, x: number, order: number): Terms {
    const { degree, knots } = this;
    const span = this.spans.findLast((candidate) => knots[candidate] <= x) ?? degree;
    return scope.temporary((scratch) => {
      const near = scratch.doubles(knots.slice(span - degree, span + degree + 1));
      const values = scratch.doubles(degree + 1);
      scratch.call.splinesAt(near.part(degree), degree, order, x, values);
      return termsOf({ first: span - degree, weights: Array.from(values.view) });
    });
  }

  private innerKnots(i: number): number[] {
    return this.knots.slice(i + 1, i + 1 + this.degree);
  }
}
