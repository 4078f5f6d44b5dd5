// A solid whose points have a rotation phi of their own. Its strain is e, and its curvature is k = grad phi.
import {
  conjugate,
  constant,
  defineTheory,
  derived,
  einsum,
  hooke,
  less,
  nonNegative,
  normSquared,
  optional,
  type ParameterValues,
  permutation,
  positive,
  product,
  type Reader,
  real,
  type Scalar,
  skew,
  sqrt,
  sum,
  sym,
  type Tensor,
  type TensorField,
  vector,
  trace,
} from "../../theory/index.js";
import { kineticEnergy, microInertia } from "../classical/inertia.js";
import { isotropicEnergy, isotropicSolid } from "../classical/isotropic.js";

const inputs = {
  length: optional(positive("length", "short for alpha = 0 and beta = gamma = mu length^2")),
  alpha: optional(real("force", "modulus of the curvature's trace, 0 unless given")),
  beta: optional(nonNegative("force", "modulus of the symmetric curvature")),
  gamma: optional(nonNegative("force", "modulus of the skew curvature")),
};

type Bending = Record<"alpha" | "beta" | "gamma", Scalar>;

function readBending(given: ParameterValues<typeof inputs>, reader: Reader): (mu: Scalar) => Bending {
  const { length, alpha = constant(0), beta, gamma } = given;
  if (length ? (given.alpha ?? beta ?? gamma) : !beta || !gamma) reader.fail("give either length, or beta and gamma");
  if (length) return (mu) => ({ alpha, beta: product(mu, length, length), gamma: product(mu, length, length) });
  const isUnstable = less(sum(alpha.times(3), beta!.times(2 + 1e-6)), 0);
  reader
    .at("alpha")
    .require(less(isUnstable, 1), alpha, (value) => `${value} is below -2/3 beta, so the energy is indefinite`);
  return () => ({ alpha, beta: beta!, gamma: gamma! });
}

/** e_ij = u_i,j + e_ijk phi_k */
export const strainOf = (u: TensorField, phi: Tensor): Tensor => u.grad.plus(einsum("ijk,k->ij", permutation, phi));

/** alpha/2 tr(k)^2 + beta |sym k|^2 + gamma |skew k|^2 */
export const curvatureEnergy = (k: Tensor, { alpha, beta, gamma }: Bending): Scalar =>
  hooke(sym(k), alpha, beta).plus(gamma.times(normSquared(skew(k))));

/** sqrt((beta + gamma) (mu + coupling) / (4 mu coupling)) */
export const layerWidth = (mu: Scalar, coupling: Scalar, { beta, gamma }: Bending): Scalar =>
  sqrt(product(beta.plus(gamma), mu.plus(coupling)).over(product(4, mu, coupling)));

export const cosserat = defineTheory({
  name: "cosserat",
  description: "Linear isotropic Cosserat (micropolar) elasticity",
  source: "E. and F. Cosserat, Theorie des corps deformables (1909)",
  parameters: {
    ...isotropicSolid,
    coupling: positive("stress", "the Cosserat couple modulus mu_c"),
    ...inputs,
    bending: derived(readBending),
    ...microInertia,
  },
  fields: ({ volume }) => ({ u: vector({ order: 2 }), phi: vector({ order: 1, axial: true }), pressure: volume.field }),
  // W = lambda/2 tr(e)^2 + mu |sym e|^2 + coupling |skew e|^2 + the curvature energy
  energy: ({ u, phi, pressure }, constants) =>
    sum(
      isotropicEnergy(sym(u.grad), pressure, constants),
      constants.coupling.times(normSquared(skew(strainOf(u, phi)))),
      curvatureEnergy(phi.grad, constants.bending(constants.mu)),
    ),
  constraint: ({ u, pressure }, { volume }) => volume.constraint(trace(u.grad), pressure),
  kinetic: ({ u, phi }, constants) => kineticEnergy(u, phi, constants),
  quantities: ({ u, phi }, { mu, bending }) => ({
    strain: strainOf(u, phi),
    curvature: phi.grad,
    coupleStress: conjugate((k) => curvatureEnergy(k, bending(mu)), phi.grad),
  }),
  layerWidths: ({ mu, coupling, bending }) => [layerWidth(mu, coupling, bending(mu))],
  constants: ({ E, nu, lambda, mu, K, bending }) => ({ E, nu, lambda, mu, K, ...bending(mu) }),
});
