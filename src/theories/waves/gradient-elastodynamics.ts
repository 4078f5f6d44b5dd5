// Waves with one stiffness gradient and two inertia gradients, of the length l. U is the macro displacement, and
// u = U - gamma l^2 lap U the micro displacement, on which the loads act. With both as fields, the equation of motion
// is of second order.
import {
  abs,
  constant,
  defineTheory,
  derived,
  less,
  lessOrEqual,
  mapped,
  motion,
  nonNegative,
  normSquared,
  optional,
  type ParameterValues,
  product,
  type Reader,
  real,
  type Scalar,
  select,
  sqrt,
  sum,
  sym,
  vector,
} from "../../theory/index.js";
import {
  elasticConstants,
  elasticEnergy,
  elasticStress,
  pressureField,
  readStiffness,
  type StiffnessInputs,
  volumeConstraint,
  wholeStress,
} from "../classical/stiffness.js";
import { lattice } from "./lattice.js";

const inertiaGradient = (meaning: string): ReturnType<typeof real> =>
  mapped(real("number, zero or positive", meaning), (value, reader) => {
    const cause = "some waves would have a negative mass and grow without bound";
    reader.require(lessOrEqual(0, value), value, (shown) => `${shown} is negative, so ${cause}`);
    return value;
  });

const inputs = {
  length: nonNegative("length"),
  alpha: optional(inertiaGradient("the weight of the first gradient of inertia")),
  beta: optional(inertiaGradient("the weight of the second; 0 unless given")),
  gamma: optional(nonNegative("number", "the weight of the gradient of stiffness")),
  lattice: optional(lattice),
};

type Given = ParameterValues<typeof inputs> & StiffnessInputs & { density?: Scalar };

/** With a coupling of zero, U would drop out. This one lets it follow u, and leaves u as it is. */
const LEAST_COUPLING = 1e-12;
/** The mass of a wave is a difference of terms of this size. */
const GREATEST_COUPLING = 1e11;

function readWeights(
  given: Given,
  reader: Reader,
): Record<"alpha" | "beta" | "gamma" | "b", Scalar> & { fields: number } {
  const redundant = (["E", "density", "alpha", "beta", "gamma"] as const).find((name) => given[name]);
  if (given.lattice && redundant) reader.at(redundant).fail("this follows from the lattice; give one or the other");
  const { alpha, beta = constant(0), gamma } = given.lattice ?? given;
  if (!alpha || !gamma) return reader.fail("give alpha and gamma, or a lattice");
  if (product(gamma, given.length).value === 0) return { alpha, beta, gamma, b: constant(0), fields: 1 };
  reader.at("gamma").require(less(0, gamma), gamma, () => "a gamma that varies in space must stay positive");
  // b = alpha / gamma - beta / gamma^2 - 1
  const b = alpha.over(gamma).minus(beta.over(gamma.squared())).minus(1);
  const lost = (shown: string): string =>
    `gamma = ${shown} is so small beside alpha and beta that rounding would swamp it; make it 0`;
  reader.require(less(abs(b), GREATEST_COUPLING), gamma, lost);
  return { alpha, beta, gamma, b: select(less(abs(b), LEAST_COUPLING), LEAST_COUPLING, b), fields: 2 };
}

export const gradientElastodynamics = defineTheory({
  name: "gradient-elastodynamics",
  description: "Dispersive gradient elasticity with two micro-inertia terms, from its constants or from a lattice",
  source: "D. De Domenico, H. Askes, Int. J. Numer. Meth. Engng 109, 52-72 (2017)",
  geometries: ["1d", "plane-strain", "plane-stress", "3d"],
  parameters: {
    ...elasticConstants,
    ...inputs,
    weights: derived(readWeights),
    density: derived((given: Given) => given.lattice?.density ?? given.density, motion.density),
    stiffness: derived((given: Given, reader) =>
      readStiffness(given.lattice ? { ...given, E: given.lattice.E, nu: given.nu ?? constant(0) } : given, reader),
    ),
  },

  // Without gamma, u and U are one field, which needs second derivatives for beta.
  fields: ({ stiffness, weights: { beta, fields }, length }) => ({
    u: fields === 1 && product(beta, length).value !== 0 ? vector({ order: 3, derivatives: 2 }) : vector({ order: 2 }),
    uMacro: fields === 2 ? vector({ order: 2, follows: "u" }) : undefined,
    pressure: pressureField(stiffness),
  }),

  energy: ({ u, pressure }, { stiffness }) => elasticEnergy(stiffness, sym(u.grad), pressure),
  constraint: ({ u, pressure }, { stiffness }) => volumeConstraint(stiffness, sym(u.grad), pressure),

  // With the rates v of u and V of U, the kinetic energy is density / 2 times
  //   |v|^2 + b |v - V|^2 + beta / gamma l^2 |grad v|^2 + b gamma l^2 |grad V|^2   for two fields,
  //   |v|^2 + alpha l^2 |grad v|^2 + beta l^4 |grad grad v|^2                      for one.
  // For a = d2U/dt2, either gives the equation of motion
  //   density (a - alpha l^2 lap a + beta l^4 lap lap a) = div C : strain(U - gamma l^2 lap U).
  kinetic({ u: v, uMacro: V }, { density, length, weights: { alpha, beta, gamma, b } }) {
    const l2 = length.squared();
    const gradients = V
      ? sum(
          b.times(normSquared(v.minus(V))),
          product(beta.over(gamma), l2, normSquared(v.grad)),
          product(b, gamma, l2, normSquared(V.grad)),
        )
      : sum(
          product(alpha, l2, normSquared(v.grad)),
          product(beta, l2).value === 0 ? 0 : product(beta, l2, l2, normSquared(v.grad.grad)),
        );
    return product(0.5, density, normSquared(v).plus(gradients));
  },

  quantities: ({ u, uMacro, pressure }, { stiffness }) => ({
    strain: stiffness.relaxed(sym(u.grad)),
    stress: elasticStress(stiffness, sym(u.grad), pressure),
    uMacro: uMacro ? undefined : u,
    macroStrain: stiffness.relaxed(sym((uMacro ?? u).grad)),
    macroStress: stiffness.volume.share.value === 1 ? undefined : wholeStress(stiffness, sym((uMacro ?? u).grad)),
  }),

  constants({ stiffness: { moduli }, density, length, weights: { alpha, beta, gamma, b, fields } }) {
    const speed = moduli && density && sqrt(moduli.lambda.plus(moduli.mu.times(2)).over(density));
    // The angular frequency that the shortest longitudinal waves tend to: speed sqrt(gamma / beta) / l.
    const cutoff = speed && product(beta, length).value ? speed.times(sqrt(gamma.over(beta))).over(length) : undefined;
    return { ...moduli, density, alpha, beta, gamma, b: fields === 2 ? b : undefined, cutoff };
  },
});
