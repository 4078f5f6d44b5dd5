// Classical J2 plasticity with isotropic and linear kinematic hardening, by the radial return. With `viscosity`, the
// rate of flow is a power of the overstress (Perzyna): dp/dt = rate (overstress / stress)^exponent.
import {
  between,
  defineTheory,
  dev,
  findRoot,
  group,
  isotropicElasticity,
  less,
  min,
  nonNegative,
} from "../../theory/index.js";
import {
  normSquared,
  optional,
  positive,
  pow,
  product,
  scalar,
  select,
  sum,
  sym,
  vector,
  withDefault,
} from "../../theory/index.js";
import type { ParameterValues, Scalar, Tensor } from "../../theory/index.js";
import { elasticEnergy, equivalentStress, flowStress, isotropicHardening, plasticStrainTensor } from "./shared.js";
import { flowWork, pressureField, volumeConstraint } from "./shared.js";

const parameters = {
  ...isotropicElasticity,
  ...isotropicHardening,
  kinematicHardening: withDefault(nonNegative("stress", "Prager's modulus, as the slope in a tensile test"), 0),
  viscosity: optional(
    group(
      {
        rate: positive("1 / time", "the rate of flow at an overstress of `stress`"),
        stress: positive("stress"),
        exponent: withDefault(between(1, Infinity, "[)", "number"), 1),
      },
      "makes the flow depend on the rate",
    ),
  ),
};

type Constants = ParameterValues<typeof parameters>;

/** The increment of p that takes the trial stress back to the flow stress, plus any overstress. */
function returnedBy(trial: Scalar, p: Scalar, dt: Scalar, constants: Constants): Scalar {
  const { mu, kinematicHardening, viscosity } = constants;
  const stiffness = mu.times(3).plus(kinematicHardening);
  const excess = (dp: Scalar): Scalar => trial.minus(stiffness.times(dp)).minus(flowStress(constants, p.plus(dp)));
  const first = trial.minus(flowStress(constants, p));
  const solved = { low: 0, where: less(0, first), failure: "the flow stress has fallen to zero" };
  const most = trial.over(stiffness);
  if (!viscosity)
    return findRoot({ ...solved, residual: (dp) => excess(dp).negated(), high: most, guess: first.over(stiffness) });

  // The overstress is the unknown, since the flow is smooth in it.
  const { rate, stress, exponent } = viscosity;
  const flow = (x: Scalar): Scalar => product(dt, rate, pow(x, exponent));
  const giving = (dp: Scalar): Scalar => pow(dp.over(dt.times(rate)), exponent.over(exponent.squared()));
  const guess = min(first.over(stress), giving(first.over(stiffness)));
  const overstress = findRoot({
    ...solved,
    residual: (x) => stress.times(x).minus(excess(flow(x))),
    high: giving(most),
    guess,
  });
  return select(solved.where, flow(overstress), 0);
}

/** The plastic strain and its accumulated size after a step to the given strain. */
export function radialReturn(
  strain: Tensor,
  old: { plasticStrain: Tensor; p: Scalar },
  dt: Scalar,
  constants: Constants,
): { plasticStrain: Tensor; p: Scalar } {
  const { mu, kinematicHardening } = constants;
  const backStress = old.plasticStrain.times(kinematicHardening.times(2 / 3));
  const relative = dev(strain).minus(old.plasticStrain).times(mu.times(2)).minus(backStress);
  const trial = equivalentStress(relative);
  const dp = returnedBy(trial, old.p, dt, constants);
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
  energy: ({ u, pressure, plasticStrain }, constants) =>
    sum(
      elasticEnergy(sym(u.grad).minus(plasticStrain), pressure, constants),
      constants.kinematicHardening.over(3).times(normSquared(plasticStrain)),
    ),
  constraint: ({ u, pressure }, constants) => volumeConstraint(u.grad, pressure, constants),
  dissipated({ p }, constants, { old, dt }) {
    const [hardened, dp] = [flowWork(constants, old.p, p), p.minus(old.p)];
    if (!constants.viscosity) return hardened;
    const { rate, stress, exponent } = constants.viscosity;
    const overstress = stress.times(pow(dp.over(dt.times(rate)), exponent.over(exponent.squared())));
    return hardened.plus(product(overstress, dp, exponent).over(exponent.plus(1)));
  },
  quantities: ({ plasticStrain }, { kinematicHardening }) => ({
    backStress: plasticStrain.times(kinematicHardening.times(2 / 3)),
  }),
});
