// Isotropic linear elasticity, which nearly every theory starts from.
import { listed } from "../base/wording.js";
import { less, product, sum } from "../symbolic/functions.js";
import { ONE, type Scalar, type ScalarLike } from "../symbolic/scalar.js";
import { normSquared, type Tensor, trace } from "../symbolic/tensor.js";
import { between, derived, optional, type Parameter, positive, type Reader, real } from "./parameters.js";
import type { Formula } from "./schema.js";

const NAMES = ["E", "nu", "lambda", "mu", "K"] as const;

export type IsotropicModuli = Record<(typeof NAMES)[number], Scalar>;

/** The five moduli as optional parameters. */
export const isotropicInputs = {
  E: optional(positive("stress", "Young's modulus")),
  nu: optional(between(-1, 0.5, "()", "number", "Poisson's ratio")),
  lambda: optional(real("stress", "Lame's first constant")),
  mu: optional(positive("stress", "shear modulus")),
  K: optional(positive("stress", "bulk modulus")),
};

/** All five moduli from two. At nu = 1/2, lambda and K are infinite. */
export function isotropicModuli(given: Partial<IsotropicModuli>, reader: Reader): IsotropicModuli {
  const names = NAMES.filter((name) => given[name]);
  if (!["E nu", "nu mu", "lambda mu", "mu K"].includes(names.join(" "))) {
    const found = names.length > 0 ? `, not ${listed(names)}` : "";
    reader.fail(`give the elastic constants as E and nu, mu and nu, lambda and mu, or K and mu${found}`);
  }
  const mu = given.mu ?? given.E!.over(given.nu!.plus(1).times(2));
  const lambda =
    given.lambda ?? given.K?.minus(mu.times(2 / 3)) ?? product(2, mu, given.nu!).over(ONE.minus(given.nu!.times(2)));
  const K = given.K ?? lambda.plus(mu.times(2 / 3));
  if (given.lambda) reader.at("lambda").require(less(0, K), lambda, (value) => `${value} is not above -2/3 mu`);
  const nu = given.nu ?? lambda.over(lambda.plus(mu).times(2));
  return { E: given.E ?? product(2, mu, nu.plus(1)), nu, lambda, mu, K };
}

const modulus = (name: keyof IsotropicModuli): Parameter<Scalar, Formula | undefined> =>
  derived((given: Partial<IsotropicModuli>, reader) => isotropicModuli(given, reader)[name], isotropicInputs[name]);

/** Parameters to spread into a theory. A problem gives two of them, and the theory sees all five. */
export const isotropicElasticity = {
  E: modulus("E"),
  nu: modulus("nu"),
  lambda: modulus("lambda"),
  mu: modulus("mu"),
  K: modulus("K"),
};

/** lambda/2 tr(e)^2 + mu e:e */
export function hooke(strain: Tensor, lambda: ScalarLike, mu: ScalarLike): Scalar {
  return sum(product(0.5, lambda, trace(strain).squared()), product(mu, normSquared(strain)));
}
