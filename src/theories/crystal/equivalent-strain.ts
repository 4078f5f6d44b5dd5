// Crystal plasticity with the gradient of one scalar, the sum gamma of all slips. The field microSlip is tied to it by
// a penalty. The other symbols are those of one-way-slip.ts.
import {
  constant,
  defineTheory,
  nonNegative,
  normSquared,
  optional,
  type ParameterValues,
  positive,
  product,
  scalar,
  type Scalar,
  sqrt,
  sum,
} from "../../theory/index.js";
import { dragOf, linearViscosity } from "../plasticity/viscosity.js";
import { latticeConstants } from "./crystal.js";
import {
  displacementFields,
  laggedModulus,
  slipConstraint,
  slipEnergy,
  slipHistory,
  slipParameters,
  slipQuantities,
  type Slips,
  slipsOf,
  slipStep,
} from "./one-way-slip.js";

/** The coupling over the shear modulus, unless given. A stiffer one moves results by about 0.1 %. */
const COUPLING = 200;

const parameters = {
  ...slipParameters,
  yieldStress: positive("stress", "the critical resolved shear stress"),
  viscosity: linearViscosity,
  gradientModulus: nonNegative("force", "of the gradient of the accumulated slip"),
  coupling: optional(
    positive("stress", `ties microSlip to the accumulated slip; ${COUPLING} shear moduli unless given`),
  ),
};

type Constants = ParameterValues<typeof parameters>;

const couplingOf = ({ coupling, ownStiffness }: Constants): Scalar => coupling ?? ownStiffness.shear.times(COUPLING);

/** gamma - microSlip. Without a gradient modulus there is no microSlip, and the theory is local. */
const mismatch = (slips: Slips, microSlip: Scalar | undefined, { lattice }: Constants): Scalar =>
  microSlip ? sum(...slipsOf(slips, lattice)).minus(microSlip) : constant(0);

export const equivalentStrainCrystal = defineTheory({
  name: "equivalent-strain-crystal",
  description: "Crystal plasticity with the gradient of the accumulated slip, in one further field",
  source: "S. Wulfinghoff, T. Böhlke, Proc. R. Soc. A 468, 2682-2703 (2012)",
  parameters,
  fields: (constants: Constants) => ({
    ...displacementFields(constants),
    microSlip: constants.gradientModulus.value === 0 ? undefined : scalar({ order: 1, plastic: true }),
  }),
  history: (constants: Constants) => slipHistory(constants),
  update({ u, microSlip }, constants, { old, dt }) {
    const { yieldStress, viscosity } = constants;
    const modulus = microSlip ? couplingOf(constants) : constant(0);
    // d lambda_a / dt = rate <tau_a - microForce - yieldStress - sum of h_ab lambda_b> / stress,
    // whose term in h_ab `slipStep` adds.
    const stresses = (increments: Scalar[]): Scalar[] => {
      const threshold = yieldStress.plus(modulus.times(mismatch(old, microSlip, constants).plus(sum(...increments))));
      return increments.map((increment) => threshold.plus(dragOf(viscosity).over(dt).times(increment)));
    };
    return slipStep(u, old, constants, { stresses, scale: yieldStress, modulus });
  },
  // W = elastic + hardening + gradientModulus |grad microSlip|^2 / 2 + coupling (gamma - microSlip)^2 / 2
  energy: (state, constants) =>
    sum(
      slipEnergy(state, constants),
      state.microSlip ? product(0.5, constants.gradientModulus, normSquared(state.microSlip.grad)) : 0,
      product(0.5, couplingOf(constants), mismatch(state, state.microSlip, constants).squared()),
    ),
  constraint: slipConstraint,
  // The sum of yieldStress d lambda_a + (stress / (rate dt) + laggedModulus) (d lambda_a)^2 / 2.
  dissipated(state, constants, { old, dt }) {
    const before = slipsOf(old, constants.lattice);
    const increments = slipsOf(state, constants.lattice).map((slip, a) => slip.minus(before[a]));
    const modulus = dragOf(constants.viscosity).over(dt).plus(laggedModulus(constants));
    return sum(
      ...increments.map((increment) => increment.times(constants.yieldStress.plus(product(0.5, modulus, increment)))),
    );
  },
  quantities: (state, constants) => ({
    ...slipQuantities(state, constants),
    // microForce = coupling (gamma - microSlip)
    microForce: state.microSlip && couplingOf(constants).times(mismatch(state, state.microSlip, constants)),
    momentStress: state.microSlip?.grad.times(constants.gradientModulus),
  }),
  // In single slip only the hardening shapes the layer. Where its neighbours constrain a grain, so does its elasticity.
  //   sqrt(gradientModulus / (hardening + mu / 12))
  layerWidths: ({ gradientModulus, hardening, ownStiffness }) => [
    sqrt(gradientModulus.over(hardening.plus(ownStiffness.shear.over(12)))),
  ],
  constants: ({ lattice }) => latticeConstants(lattice),
});
