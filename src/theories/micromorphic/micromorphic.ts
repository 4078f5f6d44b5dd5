// A solid whose microstructure has a distortion chi of its own. Mindlin's psi_ij is chi_ji here, so that his relative
// deformation gamma_ij is (grad u - chi)_ji and his kappa_ijk is chi_kj,i.
import {
  conjugate,
  contract,
  defineTheory,
  derived,
  einsum,
  type Formula,
  group,
  normSquared,
  optional,
  type Parameter,
  type ParameterValues,
  positive,
  product,
  type Reader,
  real,
  type Scalar,
  select,
  sqrt,
  sum,
  sym,
  tensor,
  Tensor,
  trace,
  transpose,
  vector,
  withDefault,
  zeros,
} from "../../theory/index.js";
import { kineticEnergy, microInertia } from "../classical/inertia.js";
import { isotropicEnergy, isotropicSolid, isotropicStress } from "../classical/isotropic.js";

/** Mindlin's isotropic terms beyond Hooke's law: the factor, and the product of e, gamma (g) and kappa (k). */
const TERMS = {
  b1: [1 / 2, "gg", "ii,jj"],
  b2: [1 / 2, "gg", "ij,ij"],
  b3: [1 / 2, "gg", "ij,ji"],
  g1: [1, "ge", "ii,jj"],
  g2: [2, "ge", "ij,ij"],
  a1: [1, "kk", "iik,kjj"],
  a2: [1, "kk", "iik,jkj"],
  a3: [1 / 2, "kk", "iik,jjk"],
  a4: [1 / 2, "kk", "ijj,ikk"],
  a5: [1, "kk", "ijj,kik"],
  a8: [1 / 2, "kk", "iji,kjk"],
  a10: [1 / 2, "kk", "ijk,ijk"],
  a11: [1, "kk", "ijk,jki"],
  a13: [1 / 2, "kk", "ijk,ikj"],
  a14: [1 / 2, "kk", "ijk,jik"],
  a15: [1 / 2, "kk", "ijk,kji"],
} as const;

const constants = Object.fromEntries(
  Object.keys(TERMS).map((name) => [name, withDefault(real(name.startsWith("a") ? "force" : "stress"), 0)]),
) as Record<keyof typeof TERMS, Parameter<Scalar, Formula | undefined>>;

const inputs = {
  coupling: optional(positive("stress", "short form: the modulus of grad u - chi")),
  length: optional(positive("length", "short form: mu length^2 is the modulus of grad chi")),
  mindlin: optional(group(constants, "general form: Mindlin's isotropic constants")),
};

/** The energy beyond Hooke's law, from the strain, grad u - chi, grad chi and the shear modulus. */
type MicroEnergy = (strain: Tensor, relative: Tensor, gradChi: Tensor, mu: Scalar) => Scalar;

function readMicroEnergy({ coupling, length, mindlin }: ParameterValues<typeof inputs>, reader: Reader): MicroEnergy {
  if (coupling && length && !mindlin) {
    // coupling |grad u - chi|^2 / 2 + mu length^2 |grad chi|^2 / 2
    return (_, relative, gradChi, mu) =>
      sum(product(0.5, coupling, normSquared(relative)), product(0.5, mu, length, length, normSquared(gradChi)));
  }
  if (!mindlin || coupling || length) reader.fail("give either coupling and length, or the constants under mindlin");
  // The sum over TERMS of factor times constant times product, as in b1 gamma_ii gamma_jj / 2.
  return (strain, relative, gradChi) => {
    const measures: Record<string, Tensor> = { e: strain, g: transpose(relative), k: einsum("kji->ijk", gradChi) };
    const terms = Object.entries(TERMS).map(([name, [factor, [a, b], indices]]) =>
      product(factor, mindlin[name as keyof typeof TERMS], contract(indices, measures[a], measures[b])),
    );
    return sum(...terms);
  };
}

export const micromorphic = defineTheory({
  name: "micromorphic",
  description: "Linear isotropic micromorphic elasticity, in a short form or with all of Mindlin's constants",
  source: "R. D. Mindlin, Arch. Ration. Mech. Anal. 16, 51-78 (1964)",
  parameters: { ...isotropicSolid, ...inputs, micro: derived(readMicroEnergy), ...microInertia },
  // In the short form, chi_zz is tied to nothing in a plane problem.
  fields: ({ mindlin, volume }) => ({
    u: vector({ order: 2 }),
    chi: tensor({ order: 1, without: mindlin ? [] : ["zz"] }),
    pressure: volume.field,
  }),
  // W = lambda/2 tr(e)^2 + mu e:e + micro(e, grad u - chi, grad chi),   e = sym grad u
  energy: ({ u, chi, pressure }, constants) =>
    sum(
      isotropicEnergy(sym(u.grad), pressure, constants),
      constants.micro(sym(u.grad), u.grad.minus(chi), chi.grad, constants.mu),
    ),
  constraint: ({ u, pressure }, { volume }) => volume.constraint(trace(u.grad), pressure),
  kinetic: ({ u, chi }, constants) => kineticEnergy(u, chi, constants),
  quantities({ u, chi, pressure }, constants) {
    const { mu, micro } = constants;
    const strain = sym(u.grad);
    const relative = u.grad.minus(chi);
    return {
      stress: isotropicStress(strain, pressure, constants).plus(
        conjugate((e) => micro(sym(e), relative, chi.grad, mu), strain),
      ),
      relativeStress: conjugate((g) => micro(strain, g, chi.grad, mu), relative),
      doubleStress: conjugate((k) => micro(strain, relative, k, mu), chi.grad),
    };
  },
  // Across a plane normal to x, a component of chi that u can follow meets the coupling and Hooke's law in series.
  layerWidths: ({ lambda, mu, micro }) =>
    [lambda.plus(mu.times(2)), mu].map((modulus, i) => {
      const distortion = Tensor.from(2, (k, l) => Number(k === i && l === 0));
      const slope = Tensor.from(3, (k, l, m) => Number(k === i && l === 0 && m === 0));
      const coupling = micro(zeros(2), distortion, zeros(3), mu).times(2);
      const bending = micro(zeros(2), zeros(2), slope, mu).times(2);
      // width^2 = bending (modulus + coupling) / (modulus coupling)
      return select(coupling, sqrt(bending.times(modulus.plus(coupling)).over(modulus.times(coupling))), 0);
    }),
  constants: ({ E, nu, lambda, mu, K }) => ({ E, nu, lambda, mu, K }),
});
