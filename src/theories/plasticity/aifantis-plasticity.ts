// Plasticity with the gradient of the accumulated plastic strain p, whose modulus is c = mu length^2. The gradient adds
// to the yield stress, so a confined layer hardens isotropically. The energy is in micro-strain.ts, with g = p.
import { constant, defineTheory, max, type Scalar, sum } from "../../theory/index.js";
import { saturatingReturn, solveFlow } from "./flow-rule.js";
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

/** The share of the trial stress that a return always leaves, so that a point without strength keeps some stiffness. */
const LEAST_STRESS_SHARE = 1e-8;

/**
 * A radial return to the yield stress, flow stress + coupling (p - microStrain). Where that would be negative, the flow
 * turns with the stress at every instant: the stress stays at zero, and p grows by more than the plastic strain.
 */
export function isotropicReturn(increment: Increment, constants: Constants): PlasticState {
  const { strain, mu, microStrain, coupling, old } = increment;
  const elastic = strain.minus(old.plasticStrain);
  const size = sizeOf(elastic);
  const radial = saturatingReturn(size, flowStress(constants, 0).over(mu.times(3)), old.p);
  // The yield condition, mises(stress) = flow stress - c lap(p), for the increment dp:
  //   3 mu max(size - dp, 0) + coupling (microStrain - old p - dp) = resistance.
  const drive = (dp: Scalar): Scalar =>
    sum(mu.times(3).times(radial.driving(dp)), coupling.times(microStrain.minus(old.p).minus(dp)));
  const { dp } = solveFlow(
    {
      excess: ({ dp, resistance }) => drive(dp).minus(resistance),
      first: drive(constant(0)).minus(flowStress(constants, old.p)),
      stiffness: mu.times(3).plus(coupling),
      most: max(size, microStrain.minus(old.p)).plus(radial.reach),
    },
    increment,
    constants,
  );
  // d ep = dp elastic / size, up to the whole of the trial elastic strain.
  const share = radial.share(dp, 1 - LEAST_STRESS_SHARE);
  return { plasticStrain: old.plasticStrain.plus(elastic.times(share)), p: old.p.plus(dp) };
}

export const aifantisPlasticity = defineTheory({
  name: "aifantis-plasticity",
  description: "Plasticity with the gradient of the accumulated plastic strain, which hardens isotropically",
  source:
    "E. C. Aifantis, J. Eng. Mater. Technol. 106, 326-330 (1984), " +
    "as in M. Jebahi, S. Forest, Continuum Mech. Thermodyn. (2021), doi 10.1007/s00161-020-00967-0",
  ...scalarGradientSolid(({ p }) => p, isotropicReturn),
  quantities: ({ microStrain, p }, constants, point) => ({
    strength: flowStress(constants, p).plus(microStress(p, microStrain, constants, point)),
    momentStress: momentStress(microStrain, constants),
  }),
});
