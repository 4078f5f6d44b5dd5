// The radial functions of the fundamental solution, each with its derivatives f_n = (d / r dr)^n f.
// G solves -lap (1 - l^2 lap) G = delta, and lap H = G. With z = r / l, and up to a factor 1 / 4 pi or 1 / 2 pi,
//   3D  G = (1 - exp(-z)) / r      H = r / 2 + l^2 G
//   2D  G = -ln r - K0(z)          H = -r^2 (ln r - 1/2) / 4 + l^2 G
// Their terms cancel as z falls, so series take over there.
import * as math from "../kernel/math.js";
import { exp, less, log, product, select, sqrt, sum } from "../symbolic/functions.js";
import { ONE, type Scalar, ZERO } from "../symbolic/scalar.js";

/** z^power (plain + logarithmic ln z) */
type Term = [power: number, plain: number, logarithmic: number];

const EULER = 0.5772156649015329;
/** For 2D and 3D: the z below which the series hold to double precision, and their lengths. */
const REACH = [2, 0.5];
const TERMS = [15, 18];
/** Six derivatives of H make four of the displacement. */
const ORDERS = 7;

const derived = (terms: Term[]): Term[] =>
  terms.map(([p, a, b]): Term => [p - 2, p * a + b, p * b]).filter(([, a, b]) => a !== 0 || b !== 0);

function derivatives(terms: Term[], z: Scalar): Scalar[] {
  const inverse = ONE.over(z);
  const logarithm = log(z);
  const power = (p: number): Scalar => product(...Array<Scalar>(Math.abs(p)).fill(p < 0 ? inverse : z));
  const horner = (part: 1 | 2): Scalar =>
    terms.reduceRight((rest, term, k) => rest.times(power((terms[k + 1] ?? term)[0] - term[0])).plus(term[part]), ZERO);
  return Array.from({ length: ORDERS }, () => {
    const value = horner(1)
      .plus(horner(2).times(logarithm))
      .times(power(terms[0]?.[0] ?? 0));
    terms = derived(terms);
    return value;
  });
}

/** K0 and K1 for z >= 2. K_n exp(z) is the integral of exp(-v^2) (1 + v^2 / z)^n / sqrt(2 z + v^2) over all v. */
function bessel(z: Scalar): Scalar[] {
  const step = 0.35;
  const squares = Array.from({ length: 18 }, (_, k) => k * k * step * step);
  const terms = squares.map((v2, k) => ONE.times((k ? 2 : 1) * step * math.exp(-v2)).over(sqrt(z.times(2).plus(v2))));
  const plain = sum(...terms);
  const moment = sum(...terms.map((term, k) => term.times(squares[k])));
  return [plain, plain.plus(moment.over(z))].map((factor) => factor.times(exp(z.negated())));
}

/** Of K0 or exp(-z) / z, by the recurrence z^2 y_n+2 + (2 n + dimension) y_n+1 = y_n. */
function decaying(z: Scalar, dimension: number): Scalar[] {
  const first = exp(z.negated()).over(z);
  const [k0, k1] = dimension === 2 ? bessel(z) : [first, first.plus(first.over(z))];
  const y = [k0, k1.over(z).negated()];
  for (let n = 0; y.length < ORDERS; n++) y.push(y[n].minus(y[n + 1].times(2 * n + dimension)).over(z.squared()));
  return y;
}

/** The series of G, with l as the unit of length. */
function series(dimension: number): Term[] {
  let factor = 1;
  let harmonic = 0;
  return Array.from({ length: TERMS[dimension - 2] }, (_, k): Term => {
    if (dimension === 3) return [k, (factor /= k ? -(k + 1) : 1), 0];
    if (k > 0) {
      factor = factor / (4 * k * k);
      harmonic = harmonic + 1 / k;
    }
    return [2 * k, factor * (EULER - Math.LN2 - harmonic), k ? factor : 0];
  });
}

/** In 2D, the logarithms are those of r over `unit`. */
export function radial(r: Scalar, length: number, dimension: number, unit: number): Record<"G" | "H", Scalar[]> {
  const z = r.times(1 / length);
  const isPlane = dimension === 2;
  const shift = math.log(length / unit);
  const terms = series(dimension);
  const nearH = terms.with(1, isPlane ? [2, terms[1][1] + 1 / 8, 0] : [1, 0, 0]);
  const y = decaying(z, dimension);
  const farG = derivatives([isPlane ? [0, 0, -1] : [-1, 1, 0]], z).map((value, n) => value.minus(y[n]));
  const farH = derivatives([isPlane ? [2, 1 / 8, -1 / 4] : [1, 1 / 2, 0]], z).map((value, n) => value.plus(farG[n]));
  const joined = (near: Term[], far: Scalar[], offset: Term, power: number): Scalar[] => {
    const offsets = derivatives(isPlane ? [offset] : [], z);
    return derivatives(near, z).map((value, n) =>
      select(less(z, REACH[dimension - 2]), value, far[n])
        .plus(offsets[n])
        .times(math.pow(length, power + 2 - dimension - 2 * n) / (2 * Math.PI * (dimension - 1))),
    );
  };
  return { G: joined(terms, farG, [0, -shift, 0], 0), H: joined(nearH, farH, [2, -shift / 4, 0], 2) };
}
