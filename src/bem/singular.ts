// Rules for the element that holds the source. Along each ray from it the integrand is f(rho) / rho^2, whose finite
// part is taken as by Guiggiani et al. (1992), but with f(0) and f'(0) from the polynomial through the rule's points.
import { exp, log } from "../kernel/math.js";
import { cellRule } from "../mesh/quadrature.js";
import { dotProduct, lengthOf, line } from "../mesh/shapes.js";
import { combined, type Frame } from "./elements.js";

type Pairs = [point: number, weight: number][];

export function gaussPairs(count: number): Pairs {
  const { points, weights } = cellRule(line, 2 * count - 1);
  return points.map(([x], k) => [x, weights[k]]);
}

/** In 2D f has terms in rho^2 ln rho, so the polynomial spans only this share of the shortest length. */
const PLANE_REACH = 1e-5;
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

export class SingularRules {
  private readonly gauss = gaussPairs(8);
  private readonly angular = gaussPairs(10);
  /** The weights of the finite part on [0, 1], and those that give f'(0). */
  private readonly finite: number[][];

  /** `length` is the one that the kernels vary over. */
  constructor(
    private readonly dimension: number,
    private readonly length: number,
  ) {
    const moment = (power: (x: number) => number): number =>
      this.gauss.reduce((total, [x, w]) => total + w / power(x), 0);
    this.finite = this.gauss.map(([x, weight]) => {
      const others = this.gauss.map(([own]) => own).filter((own) => own !== x);
      const value = others.reduce((total, own) => (total * own) / (own - x), x * x);
      const slope = -value * others.reduce((total, own) => total + 1 / own, 0);
      return [weight - value * (1 + moment((own) => own * own)) - slope * moment((own) => own), slope];
    });
  }

  /** Rows of the kernel's `Panel.Inputs`, with coordinates counted from the source. */
  around({ place, tangents }: Frame, isTriangle: boolean): number[] {
    if (this.dimension === 2) {
      const speed = lengthOf(tangents[0]);
      const reach = PLANE_REACH * Math.min(speed, this.length);
      return [-place[0], 1 - place[0]].flatMap((end) => [
        ...this.ray(speed * Math.abs(end), reach).flatMap(([rho, w]) => [rho * end, 0, w * Math.abs(end), 0, 0]),
        ...[end, 0, 0, Math.sign(end), 0],
      ]);
    }
    return CORNERS.flatMap((corner, k) => {
      const start = corner.map((own, a) => own - place[a]);
      const side = corner.map((own, a) => CORNERS[(k + 1) % 4][a] - own);
      const height = start[0] * side[1] - start[1] * side[0];
      return this.across(combined(tangents, start), combined(tangents, side)).flatMap(([u, weight]) => {
        const [s, t] = start.map((own, a) => own + u * side[a]);
        const span = lengthOf(combined(tangents, [s, t]));
        const ray = this.ray(span, Math.min(span / 2, this.length));
        const edge = isTriangle && k === 2 ? [] : [s, t, 0, weight * side[1], -weight * side[0]];
        return [...ray.flatMap(([rho, w]) => [rho * s, rho * t, w * rho * height * weight, 0, 0]), ...edge];
      });
    });
  }

  /** Points along a side, crowded by a sinh towards the foot of the source. */
  private across(start: number[], side: number[]): Pairs {
    const foot = -dotProduct(start, side) / dotProduct(side, side);
    const height = lengthOf(combined([start, side], [1, foot])) / lengthOf(side);
    const asinh = (x: number): number => Math.sign(x) * log(Math.abs(x) + Math.sqrt(1 + x * x));
    const [first, last] = [asinh(-foot / height), asinh((1 - foot) / height)];
    return this.angular.map(([x, weight]) => {
      const e = exp(first + x * (last - first));
      return [foot + (height * (e - 1 / e)) / 2, (weight * (last - first) * height * (e + 1 / e)) / 2];
    });
  }

  /** On [0, 1], for a ray of length `span`: the finite part up to `reach`, and beyond it Gauss rules in ln rho. */
  private ray(span: number, reach: number): Pairs {
    const [share, range, scale] = [reach / span, log(span / reach), log(reach / this.length)];
    const pairs: Pairs = this.gauss.map(([x], k) => [
      share * x,
      share * (this.finite[k][0] + this.finite[k][1] * scale),
    ]);
    const panels = Math.ceil(range / 1.5);
    for (let panel = 0; panel < panels; panel++) {
      for (const [x, weight] of this.gauss) {
        const rho = share * exp(((panel + x) * range) / panels);
        pairs.push([rho, (weight * rho * range) / panels]);
      }
    }
    return pairs;
  }
}
