// Gurtin's distortion gradient viscoplasticity. The plastic distortion g = ep + spin is a traceless field.
// In the equations, e is the strain and p the history `effectiveStrain`.
import {
  choice,
  defineTheory,
  derived,
  dev,
  einsum,
  isotropicElasticity,
  less,
  mapped,
  max,
  nonNegative,
  normSquared,
  oneOf,
  type ParameterValues,
  permutation,
  positive,
  product,
  type Reader,
  scalar,
  type Scalar,
  type ScalarLike,
  skew,
  sqrt,
  sum,
  sym,
  tensor,
  type Tensor,
  vector,
  work,
  zeros,
} from "../../theory/index.js";
import { hardeningModulus } from "./hardening.js";
import { firstYield, localFlow, powerLaw, resistance } from "./power-law.js";
import { elasticEnergy, plasticStrainTensor, pressureField, volumeConstraint, wallStiffness } from "./von-mises.js";

type Lengths = Record<"length" | "dissipativeLength", Scalar>;

/** Whether the dissipative length vanishes decides what `microhard` holds, so it cannot do so in part of a material. */
function checkDissipativeLength({ length, dissipativeLength }: Lengths, reader: Reader): Scalar {
  const lengthReader = reader.at("dissipativeLength");
  if (dissipativeLength.value !== 0) {
    lengthReader.require(
      less(0, dissipativeLength),
      dissipativeLength,
      () => "this is 0; make that region a material of its own",
    );
  } else if (length.value !== 0 && reader.geometry !== "1d") {
    lengthReader.warn(
      "at 0 only the curl of the plastic distortion is bounded, which nodal elements do not fit in general: " +
        "they can converge to a wrong answer, as at re-entrant corners; give a small positive length instead",
    );
  }
  return dissipativeLength;
}

const parameters = {
  ...isotropicElasticity,
  ...powerLaw,
  length: nonNegative("length", "the energetic length"),
  dissipativeLength: derived(checkDissipativeLength, nonNegative("length", "the dissipative length")),
  spinWeight: oneOf("chi, the weight of the plastic spin in the dissipation", [
    mapped(choice(["infinite"], "for flow without spin"), () => undefined),
    positive("number"),
  ]),
};

type Constants = ParameterValues<typeof parameters>;

/** Without lengths nothing drives the spin, and the distortion is the history of classical viscoplasticity. */
const isLocal = ({ length, dissipativeLength }: Lengths): boolean =>
  length.value === 0 && dissipativeLength.value === 0;

type Distortion = Tensor & { readonly grad?: Tensor };

const gradientOf = (g: Distortion): Tensor => g.grad ?? zeros(3);

/** Nye's tensor, alpha_ij = e_jkl g_il,k. */
const curl = (g: Distortion): Tensor => einsum("jkl,ilk->ij", permutation, gradientOf(g));

/** mu length^2 |curl g|^2 / 2 */
const defectEnergy = (g: Distortion, { mu, length }: Constants): Scalar =>
  product(0.5, mu, length, length, normSquared(curl(g)));

/**
 * In a step from `old` to `g`, the terms of
 *   dp^2 = 2/3 |d ep|^2 + spinWeight |d spin|^2 + 2/3 dissipativeLength^2 |grad d ep|^2.
 */
function flowTerms(
  g: Distortion,
  old: Distortion,
  { spinWeight, dissipativeLength }: Constants,
): [ScalarLike, Tensor][] {
  const change = g.minus(old);
  const gradient = gradientOf(g).minus(gradientOf(old));
  return [
    [2 / 3, sym(change)],
    [spinWeight ?? 0, skew(change)],
    [dissipativeLength.squared().times(2 / 3), gradient.plus(einsum("jik->ijk", gradient)).times(0.5)],
  ];
}

export const distortionGradient = defineTheory({
  name: "distortion-gradient",
  description: "Gradient viscoplasticity with plastic spin, a defect energy in Nye's tensor and a dissipative length",
  source: "E. Martínez-Pañeda, C. F. Niordson, L. Bardella, Int. J. Solids Struct. 96, 288-299 (2016)",
  parameters,

  // A linear distortion is too stiff in long cells, where it cannot be nearly free of curl.
  fields: (constants) => ({
    u: vector({ order: 2 }),
    plasticDistortion: isLocal(constants)
      ? undefined
      : tensor({
          order: 2,
          traceless: true,
          symmetric: !constants.spinWeight,
          plastic: constants.dissipativeLength.value === 0 ? "tangential" : true,
        }),
    pressure: pressureField(constants),
  }),
  history: (constants) => ({
    effectiveStrain: scalar(),
    plasticDistortion: isLocal(constants) ? plasticStrainTensor() : undefined,
  }),

  update({ u, plasticDistortion }, constants, { old, dt }) {
    const before = old.plasticDistortion!;
    if (!plasticDistortion) {
      const { change, dp } = localFlow(dev(sym(u.grad)).minus(before), old.effectiveStrain, dt, constants);
      return { effectiveStrain: old.effectiveStrain.plus(dp), plasticDistortion: before.plus(change) };
    }
    const squares = flowTerms(plasticDistortion, before, constants).map(([weight, term]) =>
      normSquared(term).times(weight),
    );
    return { effectiveStrain: old.effectiveStrain.plus(sqrt(sum(...squares))), plasticDistortion: undefined };
  },

  // W = (e - ep):C:(e - ep) / 2 + the defect energy
  energy: ({ u, pressure, plasticDistortion: g }, constants) =>
    sum(elasticEnergy(sym(u.grad.minus(g!)), pressure, constants), defectEnergy(g!, constants)),
  constraint: ({ u, pressure }, constants) => volumeConstraint(u.grad, pressure, constants),

  dissipation({ plasticDistortion: g }, constants, { old, dt, norm }) {
    if (isLocal(constants)) return 0;
    const dp = norm(flowTerms(g!, old.plasticDistortion!, constants), firstYield(constants).over(constants.E));
    // The stress flowStress(old p + dp) (dp / (referenceRate dt))^rateSensitivity does the work on dp.
    return work(resistance(old.effectiveStrain, dp, dt, constants), dp);
  },

  quantities: ({ plasticDistortion: g }, constants) => ({
    plasticStrain: sym(g!),
    plasticSpin: skew(g!),
    nyeTensor: curl(g!),
    defectStress: curl(g!).times(constants.mu.times(constants.length.squared())),
    defectEnergy: defectEnergy(g!, constants),
  }),

  // The thinnest energetic layer is that under a normal strain, where the solid's stiffness adds to the hardening.
  layerWidths(constants) {
    const { E, mu, length, dissipativeLength } = constants;
    const modulus = max(0, hardeningModulus(constants, firstYield(constants).over(E))).plus(wallStiffness(constants));
    // length sqrt(mu / (2 modulus))
    return [length.times(sqrt(mu.over(modulus.times(2)))), dissipativeLength];
  },
});
