// Plasticity with the gradient of the equivalent plastic strain eeq = sqrt(2/3 ep:ep), whose modulus is
// c = mu length^2.
// The gradient gives a back stress X, and since eeq returns to zero with ep, a confined layer hardens kinematically.
// The energy is in micro-strain.ts, with g = eeq.
import {
  abs,
  constant,
  defineTheory,
  inner,
  less,
  max,
  product,
  type Scalar,
  select,
  Tensor,
} from "../../theory/index.js";
import { type Flow, solveFlow } from "./flow-rule.js";
import { flowStress } from "./hardening.js";
import {
  type Constants,
  type Increment,
  microStress,
  momentStress,
  type PlasticState,
  scalarGradientSolid,
} from "./micro-strain.js";
import { sizeOf } from "./von-mises.js";

// Below, |e| = sqrt(2/3 e:e), m = ep / eeq and pull = coupling microStrain. A step minimises
//   mu (strain - ep):(strain - ep) + coupling eeq^2 / 2 - pull eeq + the work of the resistance Y on dp = |ep - old ep|.

/**
 * The relative tolerance within which a point is on the yield surface. A point that has flowed thus starts a step with
 * the plastic tangent, whatever the rounding. An elastic first guess would take the small strains at a wall through
 * zero when the load turns, into another minimum of the energy.
 */
const ON_SURFACE = 1e-13;

/** e / |e|, or zero. */
const directionOf = (e: Tensor): Tensor => e.times(select(less(0, sizeOf(e)), constant(1).over(sizeOf(e)), 0));

/** trial = 3 mu (strain - old ep) - coupling old ep. For a given m, the step is a radial return from trial + pull m. */
const trialOf = ({ strain, mu, coupling, old }: Increment): Tensor =>
  strain.minus(old.plasticStrain).times(mu.times(3)).minus(old.plasticStrain.times(coupling));

/** The radial return from an excess over the flow stress: the energy that it releases, and its dp if it is viscous. */
function release(
  first: Scalar,
  stiffness: Scalar,
  increment: Increment,
  constants: Constants,
): { energy: Scalar; dp?: Scalar } {
  if (!constants.viscosity) return { energy: max(first, 0).squared().over(stiffness.times(2)) };
  const threshold = flowStress(constants, increment.old.p);
  const drive = first.plus(threshold);
  const excess = ({ dp, resistance }: Flow): Scalar => drive.minus(stiffness.times(dp)).minus(resistance);
  const { dp, resistance } = solveFlow({ excess, first, stiffness, most: drive.over(stiffness) }, increment, constants);
  // (stiffness dp + the rise of the flow stress) dp / 2 + overstress dp / (exponent + 1)
  const hardened = flowStress(constants, increment.old.p.plus(dp));
  const viscous = resistance.minus(hardened).over(constants.viscosity.exponent.plus(1));
  return { energy: stiffness.times(dp).plus(hardened).minus(threshold).over(2).plus(viscous).times(dp), dp };
}

/**
 * By how much the trial state exceeds the flow stress. A strain that opposes the old ep may leave a minimum on either
 * side of zero, and then this is for the lower of the two, which is `near` that dp. With any other choice the energy
 * would jump, and a step might have no solution.
 */
function firstExcess(
  increment: Increment,
  stiffness: Scalar,
  pull: Scalar,
  constants: Constants,
): { first: Scalar; near?: Scalar } {
  const { strain, old } = increment;
  const trial = trialOf(increment);
  const threshold = flowStress(constants, old.p);
  const mayCross = product(less(inner(strain, old.plasticStrain), 0), less(0, pull));
  const [onward, across] = [old.plasticStrain, strain].map(directionOf).map((m) => {
    const excess = sizeOf(trial.plus(m.times(pull))).minus(threshold);
    const { energy, dp } = release(select(mayCross, excess, 0), stiffness, increment, constants);
    return { excess, dp, gain: energy.plus(product(2 / 3, pull, inner(m, old.plasticStrain))) };
  });
  const crosses = mayCross.times(less(onward.gain, across.gain));
  const fromZero = select(less(0, sizeOf(strain)), sizeOf(trial).plus(pull).minus(threshold), 0);
  return {
    first: select(less(0, sizeOf(old.plasticStrain)), select(crosses, across.excess, onward.excess), fromZero),
    near: onward.dp && across.dp && select(crosses, across.dp, onward.dp),
  };
}

/**
 * A minimum has 3 mu (strain - ep) - coupling ep + pull m = Y (ep - old ep) / dp, so m lies along
 * 3 mu dp strain + Y old ep. That leaves one equation for dp, which is regular where ep starts from zero and where the
 * flow is at right angles to it.
 */
export function kinematicReturn(increment: Increment, constants: Constants): PlasticState {
  const { strain, mu, microStrain, coupling, old } = increment;
  const trial = trialOf(increment);
  const stiffness = mu.times(3).plus(coupling);
  const pull = coupling.times(microStrain);
  const axisOf = ({ dp, resistance }: Flow): Tensor =>
    strain.times(product(3, mu, dp)).plus(old.plasticStrain.times(resistance));
  const returnStress = ({ dp, resistance }: Flow): Scalar => stiffness.times(dp).plus(resistance);
  // The yield condition mises(stress - X) = Y, as |trial + pull m| - (3 mu + coupling) dp - Y = 0.
  const excess = (flow: Flow): Scalar => {
    // A negative microStrain can hold ep at zero, but cannot reverse it.
    const boundedPull = max(pull, sizeOf(axisOf(flow)).over(flow.dp).negated());
    return sizeOf(trial.plus(directionOf(axisOf(flow)).times(boundedPull))).minus(returnStress(flow));
  };
  const margin = constants.viscosity ? 0 : product(ON_SURFACE, stiffness, sizeOf(old.plasticStrain));
  const start = firstExcess(increment, stiffness, pull, constants);
  const first = start.first.plus(margin);
  const most = sizeOf(trial).plus(abs(pull)).over(stiffness);
  const flow = solveFlow({ excess, first, stiffness, most, near: start.near }, increment, constants);

  const axis = axisOf(flow);
  // ep = m max(|axis| + pull dp, 0) / ((3 mu + coupling) dp + Y)
  const endStrain = directionOf(axis).times(max(sizeOf(axis).plus(pull.times(flow.dp)), 0).over(returnStress(flow)));
  const flows = less(0, first).times(less(0, returnStress(flow)));
  return {
    plasticStrain: Tensor.from(2, (i, j) => select(flows, endStrain.at(i, j), old.plasticStrain.at(i, j))),
    p: old.p.plus(flow.dp),
  };
}

export const jebahiForest = defineTheory({
  name: "jebahi-forest",
  description: "Plasticity with the gradient of the equivalent plastic strain, which hardens kinematically",
  source: "M. Jebahi, S. Forest, Continuum Mech. Thermodyn. (2021), doi 10.1007/s00161-020-00967-0",
  ...scalarGradientSolid(({ plasticStrain }) => sizeOf(plasticStrain), kinematicReturn),
  quantities({ microStrain, plasticStrain, p }, constants, point) {
    const micro = microStress(sizeOf(plasticStrain), microStrain, constants, point);
    return {
      equivalentPlasticStrain: sizeOf(plasticStrain),
      // X = 2/3 coupling (eeq - microStrain) ep / eeq, which tends to -c lap(eeq) (2/3) ep / eeq.
      backStress: directionOf(plasticStrain).times(micro.times(2 / 3)),
      strength: flowStress(constants, p).plus(micro),
      momentStress: momentStress(microStrain, constants),
    };
  },
  cautions: ({ microStrain, plasticStrain, p }, constants, point) => ({
    "the plastic strain may change sign, and the solution is then not unique; vary the steps and the mesh": less(
      flowStress(constants, p).plus(microStress(sizeOf(plasticStrain), microStrain, constants, point)),
      0,
    ),
  }),
});
