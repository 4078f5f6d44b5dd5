// Coefficients that are any smooth function of a relaxing modulus, applied in time. In the Laplace domain the modulus is
// E(0) e, with e = 1 - sum of share / (1 + s time). The map w = (e - g) / (e + g), with g^2 the share that never relaxes,
// takes all s with a positive real part into the disc of radius (1 - g) / (1 + g). A coefficient is a polynomial in w
// there, and in time each factor w is a filter with one Maxwell variable for each term.
import { constant, exp, less, product, type PronyTerm, type Scalar, select, sum } from "../../theory/index.js";

/** The power of the radius at which the polynomial ends. */
const REMAINDER = 1e-4;
/** Beyond this, rounding spoils the divided differences. */
const HIGHEST_DEGREE = 12;
/** Up to this relaxing share, that degree leaves a remainder of a few thousandths. */
export const GREATEST_SHARE = 0.95;

export const shareLeft = (terms: readonly PronyTerm[]): number => terms.reduce((rest, { share }) => rest - share, 1);

/** The filters of one step. Each keeps its state in the history, under names that begin with its own. */
export class Operational {
  /** The history at the end of the step. */
  readonly renewed: Record<string, Scalar> = {};
  /**
   * The values of w at which coefficients are interpolated: instantaneous, fully relaxed, and around the disc's centre.
   */
  private readonly nodes: number[];
  private readonly g: number;
  /** For each term, the weights of the old variable, the old signal and the new signal in the new variable. */
  private readonly weights: Scalar[][];

  constructor(
    private readonly terms: readonly PronyTerm[],
    dt: Scalar,
    private readonly old: (name: string) => Scalar,
  ) {
    this.g = Math.sqrt(shareLeft(terms));
    const radius = (1 - this.g) / (1 + this.g);
    let degree = 1;
    for (let rest = radius * radius; rest > REMAINDER && degree < HIGHEST_DEGREE; rest *= radius) degree++;
    this.nodes = [radius, -radius, ...Array.from({ length: degree - 1 }, (_, k) => radius * ((k + 1) / degree - 0.5))];
    this.weights = terms.map(({ time }) => {
      const r = dt.over(time);
      const rise = select(less(r, 1e-4), r.times(r.over(-6).plus(0.5)), exp(r.negated()).minus(1).over(r).plus(1));
      const kept = r.times(rise.minus(1)).plus(1);
      return [kept, constant(1).minus(kept).minus(rise), rise];
    });
  }

  /** The polynomials of some functions of e, in Newton's form. Each begins with the function's instantaneous value. */
  expand(functions: (e: number) => Scalar[]): Scalar[][] {
    const { nodes, g } = this;
    const samples = nodes.map((w) => functions((g * (1 + w)) / (1 - w)));
    return samples[0].map((_, i) => {
      const differences = samples.map((sample) => sample[i]);
      for (let n = 1; n < differences.length; n++)
        for (let k = differences.length - 1; k >= n; k--)
          differences[k] = differences[k].minus(differences[k - 1]).over(nodes[k] - nodes[k - n]);
      return differences;
    });
  }

  /** Passes a signal through the filters. Returns what a polynomial adds to its instantaneous response to it. */
  delayed(name: string, signal: Scalar): (polynomial: readonly Scalar[]) => Scalar {
    let x = signal;
    const products = this.nodes.slice(0, -1).map((node, n) => {
      // d = (1 - w) x solves (e + g) d = 2 g x.
      const d = this.filter(`${name}${n}`, (known, factor) =>
        known.plus(x.times(2 * this.g)).over(factor.plus(this.g)),
      );
      return (x = x.times(1 - node).minus(d));
    });
    return (polynomial) => sum(...products.map((filtered, n) => filtered.times(polynomial[n + 1])));
  }

  /** e times a signal. */
  relaxed(name: string, signal: Scalar): Scalar {
    this.filter(name, () => signal);
    return signal.minus(sum(...this.terms.map(({ share }, i) => this.renewed[`_${name}_${i}`].times(share))));
  }

  /** Advances the variables of the signal x that `find` gives, knowing that e x = factor x - known. */
  private filter(name: string, find: (known: Scalar, factor: Scalar) => Scalar): Scalar {
    const { terms, weights, old, renewed } = this;
    const carried = weights.map(([kept, fall], i) =>
      kept.times(old(`_${name}_${i}`)).plus(fall.times(old(`_${name}`))),
    );
    const shared = (values: Scalar[]): Scalar => sum(...values.map((value, i) => product(terms[i].share, value)));
    const x = find(shared(carried), constant(1).minus(shared(weights.map(([, , rise]) => rise))));
    carried.forEach((carriedPart, i) => (renewed[`_${name}_${i}`] = carriedPart.plus(weights[i][2].times(x))));
    return (renewed[`_${name}`] = x);
  }
}
