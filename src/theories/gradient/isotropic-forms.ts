// The five constants of isotropic strain gradient elasticity in their three forms, and the named models.
// With eta_ijk = u_k,ij and kappa_ijk = e_jk,i:
//   form I   a1..a5, on the five products of eta in `formIEnergy`
//   form II  the same products of kappa, with alpha1..alpha5
//   Fleck and Hutchinson: mu times c1..c5, on the orthogonal parts of eta
import {
  abs,
  constant,
  contract,
  type IsotropicModuli,
  lessOrEqual,
  product,
  type Reader,
  type Scalar,
  type ScalarLike,
  sum,
  type Tensor,
} from "../../theory/index.js";

type Matrix = readonly (readonly number[])[];

const times = (matrix: Matrix, x: readonly ScalarLike[]): Scalar[] =>
  matrix.map((row) => sum(...row.map((entry, j) => product(entry, x[j]))));

const I_FROM_II: Matrix = [
  [1 / 2, 0, 1 / 2, 0, 0],
  [1 / 2, 1, 1 / 4, 0, 0],
  [0, 0, 1 / 4, 0, 0],
  [0, 0, 0, 1 / 2, 1 / 4],
  [0, 0, 0, 1 / 2, 3 / 4],
];

const II_FROM_I: Matrix = [
  [2, 0, -4, 0, 0],
  [-1, 1, 1, 0, 0],
  [0, 0, 4, 0, 0],
  [0, 0, 0, 3, -1],
  [0, 0, 0, -2, 2],
];

const I_FROM_CANONICAL: Matrix = [
  [-4 / 15, 2 / 3, -2 / 5, 0, 1 / 4],
  [-4 / 15, -1 / 3, 1 / 10, 1 / 2, -1 / 8],
  [-1 / 15, -1 / 3, 2 / 5, 0, 0],
  [1 / 3, 2 / 3, 0, 0, 0],
  [2 / 3, -2 / 3, 0, 0, 0],
];

const CANONICAL_FROM_I: Matrix = [
  [0, 0, 0, 1, 1],
  [0, 0, 0, 1, -1 / 2],
  [0, 0, 5 / 2, 1, -1 / 4],
  [1, 2, 1 / 2, 1, 3 / 4],
  [4, 0, 4, 0, 2],
];

export const fromFormII = (alpha: Scalar[]): Scalar[] => times(I_FROM_II, alpha);
export const toFormII = (a: Scalar[]): Scalar[] => times(II_FROM_I, a);
export const fromCanonical = (c: Scalar[], mu: Scalar): Scalar[] => times(I_FROM_CANONICAL, c).map((a) => a.times(mu));
export const toCanonical = (a: Scalar[], mu: Scalar): Scalar[] => times(CANONICAL_FROM_I, a).map((c) => c.over(mu));

/** a1..a5 over mu l^2. Here chi is the gradient of the rotation vector, and `ratio` is lambda / mu. */
const MODELS = {
  /** lambda/2 |grad tr e|^2 + mu |grad e|^2 */
  aifantis: (ratio: Scalar) => [0, ratio.over(2), 0, 1 / 2, 1 / 2],
  /** 2 mu chi_ij chi_ij */
  "couple-stress": () => [0, 0, 0, 1 / 2, -1 / 2],
  /** 2 mu chi_ij chi_ji, the second modulus of couple stress theory */
  "couple-stress-transposed": () => [1, -1 / 2, -1 / 2, 1 / 2, -1 / 2],
  /** mu |sym chi|^2 */
  "modified-couple-stress": () => [1 / 4, -1 / 8, -1 / 8, 1 / 4, -1 / 4],
  /** mu times the square of the fully symmetric, traceless part of eta */
  "stretch-gradient": () => [-4 / 15, -4 / 15, -1 / 15, 1 / 3, 2 / 3],
  /** mu |grad tr e|^2 */
  "dilatation-gradient": () => [0, 1, 0, 0, 0],
  /** mu |grad grad u|^2 */
  "second-gradient": () => [0, 0, 0, 1, 0],
};

export type ModelName = keyof typeof MODELS;
export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

export function namedModel(name: ModelName, length: Scalar, { lambda, mu }: IsotropicModuli): Scalar[] {
  // Without any change of volume, the term in lambda stores nothing.
  const ratio = lambda.value === Infinity ? constant(0) : lambda.over(mu);
  return MODELS[name](ratio).map((a) => product(a, mu, length, length));
}

/** w = a1 eta_iik eta_kjj + a2 eta_ijj eta_ikk + a3 eta_iik eta_jjk + a4 eta_ijk eta_ijk + a5 eta_ijk eta_kji */
export function formIEnergy(a: Scalar[], eta: Tensor): Scalar {
  const products = ["iik,kjj", "ijj,ikk", "iik,jjk", "ijk,ijk", "ijk,kji"];
  return sum(...products.map((indices, n) => (a[n].value === 0 ? 0 : a[n].times(contract(indices, eta, eta)))));
}

/** Semi-definite sets, such as couple stress theory, may be rounded this far past the limit. */
const ROUNDING = 1e-6;

/** The energy is never negative if and only if c1..c4 >= 0 and c5^2 <= 64/5 c3 c4. */
export function requireStable(a: Scalar[], mu: Scalar, reader: Reader): void {
  const c = toCanonical(a, mu);
  const slack = sum(...c.map(abs)).times(ROUNDING);
  const fault = (what: string): string =>
    `the gradient energy is indefinite: in Fleck and Hutchinson's form, ${what}; check the constants and their order`;
  c.slice(0, 4).forEach((modulus, n) => {
    reader.require(lessOrEqual(0, modulus.plus(slack)), modulus, (value) => fault(`c${n + 1} = ${value} is negative`));
  });
  const bound = product(64 / 5, c[2].plus(slack), c[3].plus(slack));
  reader.require(lessOrEqual(c[4].squared(), bound), c[4], (value) => fault(`c5 = ${value} breaks c5^2 <= 64/5 c3 c4`));
}
