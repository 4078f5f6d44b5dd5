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
/** The longest range of a logarithm or an inverse sinh that one Gauss rule takes. */
const PANEL = 1.5;
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

export class SingularRules {
  private readonly gauss = gaussPairs(8);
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
      const others = this.gauss.map(([abscissa]) => abscissa).filter((abscissa) => abscissa !== x);
      const value = others.reduce((total, abscissa) => (total * abscissa) / (abscissa - x), x * x);
      const slope = -value * others.reduce((total, abscissa) => total + 1 / abscissa, 0);
      return [weight - value * (1 + moment((s) => s * s)) - slope * moment((s) => s), slope];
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
    // The rays of a triangle are straight in its own coordinates, s (1 - t) and t.
    const [s0, t0] = place;
    const widthAt = (dt: number): number => (isTriangle ? 1 - t0 - dt : 1);
    const [corners, shear] = isTriangle ? [CORNERS.toSpliced(2, 1), s0] : [CORNERS, 0];
    const axes = [combined(tangents, [1 / widthAt(0), 0]), combined(tangents, [shear / widthAt(0), 1])];
    const offset = (a: number, dt: number): number[] => [(a + shear * dt) / widthAt(dt), dt];
    return corners.flatMap((corner, k) => {
      const start = [corner[0] - s0 * widthAt(0), corner[1] - t0];
      const side = corner.map((coordinate, a) => corners[(k + 1) % corners.length][a] - coordinate);
      const height = start[0] * side[1] - start[1] * side[0];
      return this.across(combined(axes, start), combined(axes, side)).flatMap(([u, weight]) => {
        const [a, b] = start.map((coordinate, i) => coordinate + u * side[i]);
        const span = lengthOf(combined(axes, [a, b]));
        // The shape functions of a triangle have a pole at t = 1, which the polynomial keeps away from.
        const share = Math.min(1 / 2, isTriangle ? widthAt(0) / (4 * Math.abs(b)) : 1);
        const ray = this.ray(span, Math.min(share * span, this.length));
        return [
          ...ray.flatMap(([rho, w]) => [
            ...offset(rho * a, rho * b),
            (w * rho * height * weight) / widthAt(rho * b),
            0,
            0,
          ]),
          ...[...offset(a, b), 0, weight * side[1], side[1] === 0 ? -weight * side[0] : 0],
        ];
      });
    });
  }

  /** Points along a side, crowded by a sinh towards the foot of the source. */
  private across(start: number[], side: number[]): Pairs {
    const foot = -dotProduct(start, side) / dotProduct(side, side);
    const height = lengthOf(combined([start, side], [1, foot])) / lengthOf(side);
    const asinh = (x: number): number => Math.sign(x) * log(Math.abs(x) + Math.sqrt(1 + x * x));
    const first = asinh(-foot / height);
    const last = asinh((1 - foot) / height);
    return this.over(first, last).map(([x, weight]) => {
      const e = exp(x);
      return [foot + (height * (e - 1 / e)) / 2, (weight * height * (e + 1 / e)) / 2];
    });
  }

  /** Gauss rules on equal panels. */
  private over(first: number, last: number): Pairs {
    const panels = Math.ceil((last - first) / PANEL);
    const width = (last - first) / panels;
    return [...Array(panels).keys()].flatMap((k): Pairs =>
      this.gauss.map(([x, w]) => [first + (k + x) * width, w * width]),
    );
  }

  /** On [0, 1], for a ray of length `span`: the finite part up to `reach`, and beyond it Gauss rules in ln rho. */
  private ray(span: number, reach: number): Pairs {
    const share = reach / span;
    const scale = log(reach / this.length);
    const pairs: Pairs = this.gauss.map(([x], k) => [
      share * x,
      share * (this.finite[k][0] + this.finite[k][1] * scale),
    ]);
    return [...pairs, ...this.over(log(share), 0).map(([x, weight]): Pairs[0] => [exp(x), weight * exp(x)])];
  }
}
