// Gradient viscoplasticity at finite strain, with the effective plastic strain p as a scalar field. The Kirchhoff stress
// has a Jaumann rate, and the solid flows along its deviator. Gradients are taken in the deformed body. In the
// equations, E is the history `effectiveStrain`, and mises is that of the Kirchhoff stress.
import {
  constant,
  defineTheory,
  dev,
  dot,
  frozen,
  identity,
  inverseDeformation,
  isotropicElasticity,
  less,
  logarithmicVolume,
  max,
  nonNegative,
  normSquared,
  type ParameterValues,
  polarIncrement,
  product,
  rotated,
  scalar,
  type Scalar,
  type ScalarField,
  select,
  spatialGradient,
  sqrt,
  sum,
  tensor,
  type Tensor,
  transpose,
  vector,
  work,
} from "../../theory/index.js";
import { firstYield, localFlow, powerLaw, resistance } from "./power-law.js";
import { elasticEnergy, equivalentStrain, pressureField } from "./von-mises.js";

const parameters = {
  ...isotropicElasticity,
  ...powerLaw,
  dissipativeLength: nonNegative("length", "the dissipative length"),
};

type Constants = ParameterValues<typeof parameters>;

/** Where the gradient forces more flow than the trial stress can supply, this share of it stays, to keep some stiffness. */
const LEAST_STRESS_SHARE = 1e-4;
/** Below this share of the yield strain, the direction of flow is regularised, and tends to zero. */
const REGULARISATION = 1e-6;

const yieldStrain = (constants: Constants): Scalar => firstYield(constants).over(constants.E);

/** The trial deviator after a flow of dp: trial (1 - dp / sqrt(2/3 trial:trial)). */
function relaxed(trial: Tensor, dp: Scalar, constants: Constants): Tensor {
  const size = sqrt(
    normSquared(trial)
      .times(2 / 3)
      .plus(yieldStrain(constants).times(REGULARISATION).squared()),
  );
  return trial.times(max(constant(1).minus(dp.over(size)), LEAST_STRESS_SHARE));
}

const flowGradient = (p: ScalarField, old: ScalarField, H: Tensor): Tensor =>
  spatialGradient(p.grad.minus(old.grad), frozen(H));

export const borg = defineTheory({
  name: "borg",
  description: "Gradient viscoplasticity at finite strain, with a scalar plastic field and a dissipative length",
  source: "U. Borg, C. F. Niordson, N. A. Fleck, V. Tvergaard, Int. J. Solids Struct. 43, 4906-4916 (2006)",
  finiteStrain: true,
  parameters,

  // Without a length p needs no continuity, and becomes history. `_elastic` is the Kirchhoff deviator over 2 mu.
  fields: ({ dissipativeLength, ...moduli }) => ({
    u: vector({ order: 2 }),
    p: dissipativeLength.value === 0 ? undefined : scalar({ order: 2, plastic: true }),
    pressure: pressureField(moduli),
  }),
  history: ({ dissipativeLength }) => ({
    _elastic: tensor({ symmetric: true, traceless: true }),
    effectiveStrain: scalar(),
    p: dissipativeLength.value === 0 ? scalar() : undefined,
  }),

  update({ u, p }, constants, { old, dt }) {
    const { strain, rotation } = polarIncrement(u.grad, old.u.grad);
    const trial = rotated(old._elastic, rotation).plus(dev(strain));
    if (!p) {
      const { change, dp } = localFlow(trial, old.effectiveStrain, dt, constants);
      return { _elastic: trial.minus(change), effectiveStrain: old.effectiveStrain.plus(dp), p: old.p!.plus(dp) };
    }
    const dp = p.minus(old.p!);
    // dE = sqrt(dp^2 + dissipativeLength^2 |grad dp|^2)
    const flow = sqrt(
      dp.squared().plus(normSquared(flowGradient(p, old.p!, u.grad).times(constants.dissipativeLength))),
    );
    return { _elastic: relaxed(trial, dp, constants), effectiveStrain: old.effectiveStrain.plus(flow), p: undefined };
  },

  // The Jaumann rate of the mean stress integrates to K ln J.
  energy: ({ _elastic, pressure }, constants) => elasticEnergy(_elastic, pressure, constants),
  // -pressure (ln J + pressure / K)
  constraint: ({ u, pressure }, { K }) => product(-1, pressure, logarithmicVolume(u.grad).plus(pressure.over(K))),

  dissipation({ u, p, _elastic }, constants, { old, dt, norm }) {
    const { mu, dissipativeLength } = constants;
    const shear = work(_elastic.times(mu.times(2)), spatialGradient(u.grad, frozen(u.grad)));
    if (dissipativeLength.value === 0) return shear;
    const dp = p!.minus(old.p!);
    const flow = norm(
      [
        [1, dp],
        [dissipativeLength.squared(), flowGradient(p!, old.p!, u.grad)],
      ],
      yieldStrain(constants),
    );
    const mises = select(less(0, normSquared(_elastic)), product(3, mu, equivalentStrain(_elastic)), 0);
    // The Kirchhoff deviator does work on grad u, -mises on dp, and on dE the stress
    //   flowStress(old E + dE) (dE / (referenceRate dt))^rateSensitivity.
    return sum(shear, work(mises.negated(), dp), work(resistance(old.effectiveStrain, flow, dt, constants), flow));
  },

  quantities({ u, pressure, _elastic }, { mu }) {
    // tau = 2 mu _elastic - pressure I, and the first Piola stress is tau F^-T.
    const kirchhoffStress = _elastic.times(mu.times(2)).minus(identity.times(pressure));
    return { kirchhoffStress, stress: dot(kirchhoffStress, transpose(inverseDeformation(u.grad))) };
  },

  layerWidths: ({ dissipativeLength }) => [dissipativeLength],
});
