// Crystal plasticity with the gradient of one scalar, the sum gamma of all slips. The field zeta follows it by a penalty:
//   W = elastic + hardening + gradientModulus |grad zeta|^2 / 2 + penalty (gamma - zeta)^2 / 2,
//   viscosity d lambda_a / dt = <tau_a - p - yieldStress - sum of h_ab lambda_b>,   p = penalty (gamma - zeta).
import { constant, defineTheory, nonNegative, normSquared, optional, positive, product } from "../../theory/index.js";
import { scalar, sqrt, sum, withDefault } from "../../theory/index.js";
import type { ParameterValues, Scalar } from "../../theory/index.js";
import { latticeConstants } from "./crystal.js";
import { displacementFields, laggedModulus, slipConstraint, slipEnergy, slipHistory } from "./one-way-slip.js";
import { slipParameters, slipQuantities, type Slips, slipsOf, slipStep } from "./one-way-slip.js";

/** The penalty over the shear modulus, unless given. A stiffer one moves results by about 0.1 %. */
const PENALTY = 200;

const parameters = {
  ...slipParameters,
  yieldStress: positive("stress", "the critical resolved shear stress"),
  viscosity: withDefault(nonNegative("stress time", "the overstress per rate of slip"), 0),
  gradientModulus: nonNegative("force", "of the gradient of the accumulated slip"),
  penalty: optional(positive("stress", `ties zeta to the accumulated slip; ${PENALTY} shear moduli unless given`)),
};

type Constants = ParameterValues<typeof parameters>;

const penaltyOf = ({ penalty, ownStiffness }: Constants): Scalar => penalty ?? ownStiffness.shear.times(PENALTY);

/** gamma - zeta. Without a gradient modulus there is no zeta, and the theory is local. */
const mismatch = (slips: Slips, zeta: Scalar | undefined, { lattice }: Constants): Scalar =>
  zeta ? sum(...slipsOf(slips, lattice)).minus(zeta) : constant(0);

export const equivalentStrainCrystal = defineTheory({
  name: "equivalent-strain-crystal",
  description: "Crystal plasticity with the gradient of the accumulated slip, in one further field",
  source: "S. Wulfinghoff, T. Böhlke, Proc. R. Soc. A 468, 2682-2703 (2012)",
  parameters,
  fields: (constants: Constants) => ({
    ...displacementFields(constants),
    zeta: constants.gradientModulus.value === 0 ? undefined : scalar({ order: 1, plastic: true }),
  }),
  history: (constants: Constants) => slipHistory(constants),
  update({ u, zeta }, constants, { old, dt }) {
    const { yieldStress, viscosity } = constants;
    const modulus = zeta ? penaltyOf(constants) : constant(0);
    const stresses = (increments: Scalar[]): Scalar[] => {
      const threshold = yieldStress.plus(modulus.times(mismatch(old, zeta, constants).plus(sum(...increments))));
      return increments.map((own) => threshold.plus(viscosity.over(dt).times(own)));
    };
    return slipStep(u, old, constants, { stresses, scale: yieldStress, modulus });
  },
  energy: (state, constants) =>
    sum(
      slipEnergy(state, constants),
      state.zeta ? product(0.5, constants.gradientModulus, normSquared(state.zeta.grad)) : 0,
      product(0.5, penaltyOf(constants), mismatch(state, state.zeta, constants).squared()),
    ),
  constraint: slipConstraint,
  dissipated(state, constants, { old, dt }) {
    const before = slipsOf(old, constants.lattice);
    const increments = slipsOf(state, constants.lattice).map((own, a) => own.minus(before[a]));
    const modulus = constants.viscosity.over(dt).plus(laggedModulus(constants));
    return sum(...increments.map((own) => own.times(constants.yieldStress.plus(product(0.5, modulus, own)))));
  },
  quantities: (state, constants) => ({
    ...slipQuantities(state, constants),
    microForce: state.zeta && penaltyOf(constants).times(mismatch(state, state.zeta, constants)),
    microStress: state.zeta?.grad.times(constants.gradientModulus),
  }),
  // In single slip only the hardening shapes the layer. Where its neighbours constrain a grain, so does its elasticity.
  layerWidths: ({ gradientModulus, hardening, ownStiffness }) => [
    sqrt(gradientModulus.over(hardening.plus(ownStiffness.shear.over(12)))),
  ],
  constants: ({ lattice }) => latticeConstants(lattice),
});
