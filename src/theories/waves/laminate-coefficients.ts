// The coefficients C1 to C8 of the theory `enriched-laminate`, from its layers. E1, E2, E3 are the moduli of the matrix,
// the coating and the core, f, g, h their fractions, and D the period.
import {
  abs,
  choice,
  constant,
  group,
  less,
  lessOrEqual,
  max,
  motion,
  optional,
  type ParameterValues,
  positive,
  product,
  type Reader,
  type Scalar,
  sqrt,
  sum,
} from "../../theory/index.js";
import { GREATEST_SHARE, shareLeft } from "./operational.js";

const layer = {
  E: positive("stress", "the modulus across the layers"),
  density: positive("mass / volume"),
  fraction: positive("number", "of the period"),
};

export const inputs = {
  period: positive("length"),
  matrix: group(layer, "the two outer layers of a period"),
  coating: group({ ...layer, relaxation: motion.relaxation }, "the two soft layers around the core"),
  core: group(layer, "the layer in the middle"),
  memory: optional(choice(["scaled", "exact"], "how the coating's relaxation enters; scaled unless given")),
};

export type Laminate = ParameterValues<typeof inputs>;
type Layer = ParameterValues<typeof layer>;

const impedance = ({ E, density }: Layer): Scalar => sqrt(E.times(density));
const cube = (x: Scalar): Scalar => product(x, x, x);

/** C1 to C8. */
function coefficientsOf({ period: D, matrix, coating, core }: Laminate): Scalar[] {
  const [[E1, f], [E2, g], [E3, h]] = [matrix, coating, core].map(({ E, fraction }) => [E, fraction]);
  // 1 / E = f / E1 + g / E2 + h / E3
  const E = constant(1).over(sum(f.over(E1), g.over(E2), h.over(E3)));

  // The velocity p Udot + q Wdot + r Udot' is linear between the core's middle, its face, the coating's middle, its
  // face and the period's end. The ratios of the impedances say how much of a change falls to the stiff layers.
  //   t = s / (g + s),   s = fraction (E2 / modulus) (impedance / the coating's impedance - 1)
  const [t1, t3] = [matrix, core].map((layer) => {
    const stiff = product(layer.fraction, E2.over(layer.E), impedance(layer).over(impedance(coating)).minus(1));
    return stiff.over(g.plus(stiff));
  });
  // m = E (g / (4 E2) + h / (2 E3))
  const m = E.times(g.over(E2.times(4)).plus(h.over(E3.times(2))));
  const p = [0, t3, 1, 1, 1].map(constant);
  const q = p.map((weight) => constant(1).minus(weight));
  const r = [0, m.times(t3), m, m.minus(0.5).times(t1).plus(0.5), 0.5].map((arm) => D.times(arm));
  const masses = [core, coating, coating, matrix].map((layer) =>
    product(layer.density, layer.fraction, layer === coating ? 0.5 : 1),
  );
  /** The mean of density a b over the period, for a and b that are linear between those five places. */
  const mean = (a: Scalar[], b: Scalar[]): Scalar =>
    sum(
      ...masses.map((mass, i) =>
        product(mass, 1 / 6, sum(a[i].times(sum(b[i], b[i], b[i + 1])), a[i + 1].times(sum(b[i], b[i + 1], b[i + 1])))),
      ),
    );

  // n = g E3 + 2 h E2
  const n = g.times(E3).plus(product(2, h, E2));
  return [
    // C1 to C4, from the mean of density velocity^2 / 2.
    mean(p, p).over(2),
    mean(r, r).over(2),
    mean(q, q).over(2),
    mean(p, q),
    // C5 = E / 2,   C6 = D^2 E^2 (f^3 / E1 + g^3 / (4 E2) + h^3 / E3) / 96.
    E.over(2),
    product(D, D, E, E, sum(cube(f).over(E1), cube(g).over(E2.times(4)), cube(h).over(E3))).over(96),
    // C7 = 4 E2 E3 / (D^2 n),   C8 = E2 E3 (E3 g^3 + 8 E2 h^3) / (48 n^2).
    product(4, E2, E3).over(product(D, D, n)),
    product(E2, E3, E3.times(cube(g)).plus(product(8, E2, cube(h)))).over(product(48, n, n)),
  ];
}

/** The same with a share of the coating's modulus. */
export const softened = (laminate: Laminate, share: number): Scalar[] =>
  coefficientsOf({ ...laminate, coating: { ...laminate.coating, E: laminate.coating.E.times(share) } });

export const isExact = ({ memory, coating }: Laminate): boolean =>
  memory === "exact" && Boolean(coating.relaxation?.length);

/** The squared angular frequencies of both branches. */
function branchesAt(k: Scalar, [C1, C2, C3, C4, C5, C6, C7, C8]: Scalar[]): Scalar[] {
  const k2 = k.squared();
  const stiffness = C5.plus(C6.times(k2)).times(k2);
  const coupling = C7.plus(C8.times(k2));
  const mass = C1.plus(C2.times(k2));
  // The roots of a omega^4 - b omega^2 + c = 0, in a form that avoids cancellation.
  const a = mass.times(C3).minus(C4.squared().over(4));
  const b = stiffness.times(C3).plus(coupling.times(sum(mass, C3, C4)));
  const c = stiffness.times(coupling);
  const root = b.plus(sqrt(b.squared().minus(product(4, a, c)))).over(2);
  return [c.over(root), root.over(a)];
}

/**
 * The scaled memory scales C5 to C8 like the coating's modulus and keeps C1 to C4, which is exact only at infinite contrast.
 * This is the largest error of a frequency within the first zone, once the coating has relaxed.
 */
export function relaxationError(laminate: Laminate): Scalar {
  const { coating, period } = laminate;
  if (!coating.relaxation?.length || isExact(laminate)) return constant(0);
  const left = shareLeft(coating.relaxation);
  const scaled = coefficientsOf(laminate).map((coefficient, i) => coefficient.times(i < 4 ? 1 : left));
  const exact = softened(laminate, left);
  const errors = [0.01, 0.25, 0.5, 0.75, 1].flatMap((share) => {
    const [ours, theirs] = [scaled, exact].map((C) => branchesAt(constant(share * Math.PI).over(period), C));
    return ours.map((omegaSquared, branch) => abs(sqrt(omegaSquared.over(theirs[branch])).minus(1)));
  });
  return errors.reduce(max);
}

export const TOLERATED_ERROR = 0.005;
export const lowContrast = (percent: string): string =>
  `the coating is too stiff for its relaxation to scale the whole laminate, so relaxed frequencies are off by ${percent} %; give memory: exact`;

export function readCoefficients(laminate: Laminate, reader: Reader): Scalar[] {
  const total = sum(laminate.matrix.fraction, laminate.coating.fraction, laminate.core.fraction);
  reader.require(less(abs(total.minus(1)), 1e-6), total, (shown) => `the fractions add up to ${shown}, and not to 1`);
  for (const name of ["matrix", "core"] as const) {
    const ratio = impedance(laminate[name]).over(impedance(laminate.coating));
    const message = (shown: string): string =>
      `its impedance sqrt(E density) is ${shown} times the coating's, and the theory needs the coating's to be the lowest`;
    reader.at(name).require(lessOrEqual(1, ratio), ratio, message);
  }
  if (isExact(laminate) && shareLeft(laminate.coating.relaxation!) < 1 - GREATEST_SHARE - 1e-9)
    reader.at("memory").fail(`this needs shares that add up to ${GREATEST_SHARE} at most; resolve the layers`);
  const { value: error = 0 } = relaxationError(laminate);
  if (error > TOLERATED_ERROR) reader.at("coating").warn(lowContrast(`up to ${Number((100 * error).toPrecision(2))}`));
  return coefficientsOf(laminate);
}
