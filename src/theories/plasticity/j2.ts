// Classical J2 plasticity with isotropic and linear kinematic hardening, by the radial return. With `viscosity`, the
// rate of flow is a power of the overstress (Perzyna; see viscosity.ts). ep is the plastic strain.
import {
  constant,
  defineTheory,
  dev,
  isotropicElasticity,
  less,
  nonNegative,
  normSquared,
  type ParameterValues,
  pow,
  product,
  scalar,
  type Scalar,
  select,
  sum,
  sym,
  type Tensor,
  vector,
  withDefault,
} from "../../theory/index.js";
import { type Flow, solveFlow } from "./flow-rule.js";
import { flowStress, flowWork, isotropicHardening } from "./hardening.js";
import { viscosity } from "./viscosity.js";
import { elasticEnergy, equivalentStress, plasticStrainTensor, pressureField, volumeConstraint } from "./von-mises.js";

const parameters = {
  ...isotropicElasticity,
  ...isotropicHardening,
  kinematicHardening: withDefault(nonNegative("stress", "Prager's modulus, as the slope in a tensile test"), 0),
  viscosity,
};

type Constants = ParameterValues<typeof parameters>;

/** The plastic strain and its accumulated size after a step to the given strain. */
export function radialReturn(
  strain: Tensor,
  old: { plasticStrain: Tensor; p: Scalar },
  dt: Scalar,
  constants: Constants,
): { plasticStrain: Tensor; p: Scalar } {
  const { mu, kinematicHardening } = constants;
  // relative = 2 mu (dev strain - old ep) - X, with the back stress X = 2/3 kinematicHardening old ep.
  const backStress = old.plasticStrain.times(kinematicHardening.times(2 / 3));
  const relative = dev(strain).minus(old.plasticStrain).times(mu.times(2)).minus(backStress);
  const trial = equivalentStress(relative);
  // (3 mu + kinematicHardening) dp takes the trial stress back to the flow stress, plus any overstress.
  const stiffness = mu.times(3).plus(kinematicHardening);
  const excess = ({ dp, resistance }: Flow): Scalar => trial.minus(stiffness.times(dp)).minus(resistance);
  const first = trial.minus(flowStress(constants, old.p));
  const { dp } = solveFlow({ excess, first, stiffness, most: trial.over(stiffness) }, { old, dt }, constants);
  // d ep = 3/2 dp relative / trial
  const share = select(less(flowStress(constants, old.p), trial), dp.times(3 / 2).over(trial), 0);
  return { plasticStrain: old.plasticStrain.plus(relative.times(share)), p: old.p.plus(dp) };
}

export const j2 = defineTheory({
  name: "j2",
  description: "Classical von Mises plasticity and viscoplasticity, with isotropic and kinematic hardening",
  parameters,
  fields: (constants) => ({ u: vector({ order: 2 }), pressure: pressureField(constants) }),
  history: { plasticStrain: plasticStrainTensor(), p: scalar() },
  update: ({ u }, constants, { old, dt }) => radialReturn(sym(u.grad), old, dt, constants),
  // W = (e - ep):C:(e - ep) / 2 + kinematicHardening ep:ep / 3,   e = sym grad u
  energy: ({ u, pressure, plasticStrain }, constants) =>
    sum(
      elasticEnergy(sym(u.grad).minus(plasticStrain), pressure, constants),
      constants.kinematicHardening.over(3).times(normSquared(plasticStrain)),
    ),
  constraint: ({ u, pressure }, constants) => volumeConstraint(u.grad, pressure, constants),
  // The integral of flowStress over dp, plus overstress dp exponent / (exponent + 1),
  // with overstress = stress (dp / (rate dt))^(1 / exponent).
  dissipated({ p }, constants, { old, dt }) {
    const hardened = flowWork(constants, old.p, p);
    const dp = p.minus(old.p);
    if (!constants.viscosity) return hardened;
    const { rate, stress, exponent } = constants.viscosity;
    const overstress = stress.times(pow(dp.over(dt.times(rate)), constant(1).over(exponent)));
    return hardened.plus(product(overstress, dp, exponent).over(exponent.plus(1)));
  },
  quantities: ({ plasticStrain }, { kinematicHardening }) => ({
    backStress: plasticStrain.times(kinematicHardening.times(2 / 3)),
  }),
});
