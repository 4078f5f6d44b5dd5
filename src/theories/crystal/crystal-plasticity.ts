// Local crystal plasticity at small strain, on one-way systems with the slips lambda_a and the resolved shear stresses
// tau_a. gamma is the sum of all slips.
import {
  between,
  constant,
  curve,
  defineTheory,
  derived,
  group,
  less,
  lessOrEqual,
  nonNegative,
  optional,
  type ParameterValues,
  positive,
  product,
  type Scalar,
  sqrt,
  sum,
  withDefault,
} from "../../theory/index.js";
import { viscosity } from "../plasticity/viscosity.js";
import { latticeConstants, numbered } from "./crystal.js";
import {
  displacementFields,
  paired,
  slipConstraint,
  slipEnergy,
  slipHistory,
  slipParameters,
  slipQuantities,
  slipsOf,
  slipStep,
} from "./one-way-slip.js";
import { checkAnnihilation, overstress, relaxedIncrement, rootOfDensity, storage } from "./slip-resistance.js";

const given = {
  ...slipParameters,
  yieldStress: curve("gamma", "stress", "the critical resolved shear stress"),
  viscosity,
  dislocations: optional(
    group(
      {
        burgers: positive("length"),
        strength: positive("number", "the factor in Taylor's law"),
        initial: positive("1 / length^2", "the density on each system"),
        freePath: positive("number", "the mean free path over the spacing of dislocations"),
        annihilation: withDefault(nonNegative("length", "the distance at which they annihilate"), 0),
        interaction: withDefault(between(0, 1, "[]", "number", "the weight of the other systems' densities"), 0),
      },
      "adds hardening by stored dislocations",
    ),
  ),
};

type Given = ParameterValues<typeof given>;
type Dislocations = NonNullable<Given["dislocations"]>;

const parameters = {
  ...given,
  /** The size of the stress at which slip begins. */
  scale: derived(({ yieldStress, viscosity, dislocations }: Given, reader): Scalar => {
    const interaction = (!viscosity && dislocations?.interaction) || constant(0);
    const fault = "with an interaction of 1, nothing decides which systems slip; lower it, or give a viscosity";
    reader.at("dislocations").require(less(interaction, 1), interaction, () => fault);
    if (dislocations) checkAnnihilation(dislocations, reader.at("dislocations"));
    const first = yieldStress(0);
    const [holds, bound] = viscosity ? [lessOrEqual(0, first), "zero or positive"] : [less(0, first), "positive"];
    reader.at("yieldStress").require(holds, first, (value) => `${value} is not ${bound}`);
    return first.plus(viscosity?.stress ?? 0);
  }),
};

type Constants = ParameterValues<typeof parameters>;

/** rho = (kept sqrt(initial) + gained)^2 */
function densityAfter(slip: Scalar, dislocations: Dislocations): Scalar {
  const { kept, gained } = storage(slip, dislocations);
  return sqrt(dislocations.initial).times(kept).plus(gained).squared();
}

const densitiesOf = (slips: Scalar[], dislocations: Dislocations): Scalar[] =>
  paired(slips, 1).map((slip) => densityAfter(slip, dislocations));

/** For each one-way system, Taylor_a = strength mu b sqrt(rho_a + interaction times the sum of the other densities). */
function taylorStresses(slips: Scalar[], { dislocations, ownStiffness }: Given): Scalar[] {
  if (!dislocations) return slips.map(() => constant(0));
  const { strength, burgers, interaction } = dislocations;
  const densities = densitiesOf(slips, dislocations);
  const total = sum(...densities);
  const stresses = densities
    .map((density) => density.plus(interaction.times(total.minus(density))))
    .map((density) => product(strength, ownStiffness.shear, burgers, rootOfDensity(density, dislocations)));
  return [...stresses, ...stresses];
}

export const crystalPlasticity = defineTheory({
  name: "crystal-plasticity",
  description: "Classical crystal plasticity and viscoplasticity, with latent or dislocation hardening",
  parameters,
  fields: (constants: Constants) => displacementFields(constants),
  history: (constants: Constants) => slipHistory(constants),
  update({ u }, constants, { old, dt }) {
    const { yieldStress, viscosity, scale, lattice, ownStiffness } = constants;
    const before = slipsOf(old, lattice);
    const yieldStrain = scale.over(ownStiffness.shear);
    const viscous = (increment: Scalar): Scalar => overstress(increment, dt, yieldStrain, viscosity);
    // d lambda_a / dt = rate <(tau_a - R_a) / stress>^exponent,
    // R_a = yieldStress(gamma) + Taylor_a + sum of h_ab lambda_b,
    // whose last term `slipStep` adds. Without a viscosity, tau_a = R_a wherever a system slips.
    const stresses = (increments: Scalar[]): Scalar[] => {
      const slips = before.map((slip, a) => slip.plus(increments[a]));
      const threshold = yieldStress(sum(...slips));
      return taylorStresses(slips, constants).map((taylorStress, a) =>
        sum(threshold, taylorStress, viscous(increments[a])),
      );
    };
    const step = { dt, yieldStrain, stiffness: ownStiffness.shear };
    const relax =
      viscosity && ((increment: Scalar, excess: Scalar) => relaxedIncrement(increment, excess, step, viscosity));
    return slipStep(u, old, constants, { stresses, scale, relax });
  },
  energy: slipEnergy,
  constraint: slipConstraint,
  quantities(state, constants) {
    const { dislocations, lattice } = constants;
    const densities = dislocations ? densitiesOf(slipsOf(state, lattice), dislocations) : [];
    return {
      ...slipQuantities(state, constants),
      ...numbered("rho", densities),
      rho: dislocations && sum(...densities),
    };
  },
  constants: ({ lattice }) => latticeConstants(lattice),
});
