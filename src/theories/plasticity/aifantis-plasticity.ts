// The gradient of the accumulated plastic strain p stores c |grad p|^2 / 2, with c = mu length^2. Yield follows
//   mises(stress) = flow stress - c lap(p),
// so a confined layer hardens isotropically.
import { constant, defineTheory, dev, less, max, min, scalar, select, sum, sym, vector } from "../../theory/index.js";
import type { Scalar } from "../../theory/index.js";
import {
  incrementOf,
  gradientEnergy,
  microStrainField,
  momentStress,
  scalarGradientParameters,
} from "./micro-strain.js";
import { microStress, sizeOf, solveFlow, wallLayerWidths } from "./micro-strain.js";
import type { Constants, Increment, PlasticState } from "./micro-strain.js";
import { elasticEnergy, flowStress, plasticStrainTensor, pressureField, volumeConstraint } from "./shared.js";

/** The share of the trial stress that a return always leaves, so that a point without strength keeps some stiffness. */
const REMNANT = 1e-8;

/**
 * A radial return to the yield stress, flow stress + coupling (p - microStrain). Where that would be negative, the flow
 * turns with the stress at every instant: the stress stays at zero, and p grows by more than the plastic strain.
 */
export function isotropicReturn(increment: Increment, constants: Constants): PlasticState {
  const { strain, mu, microStrain, coupling, old } = increment;
  const elastic = strain.minus(old.plasticStrain);
  const size = sizeOf(elastic);
  const drive = (dp: Scalar): Scalar =>
    sum(mu.times(3).times(max(size.minus(dp), 0)), coupling.times(microStrain.minus(old.p).minus(dp)));
  const { dp } = solveFlow(
    {
      excess: ({ dp, resistance }) => drive(dp).minus(resistance),
      first: drive(constant(0)).minus(flowStress(constants, old.p)),
      stiffness: mu.times(3).plus(coupling),
      most: max(size, microStrain.minus(old.p)),
    },
    increment,
    constants,
  );
  const share = select(less(0, size), min(dp.over(size), 1 - REMNANT), 0);
  return { plasticStrain: old.plasticStrain.plus(elastic.times(share)), p: old.p.plus(dp) };
}

export const aifantisPlasticity = defineTheory({
  name: "aifantis-plasticity",
  description: "Plasticity with the gradient of the accumulated plastic strain, which hardens isotropically",
  source:
    "E. C. Aifantis's model, as in M. Jebahi, S. Forest, Continuum Mech. Thermodyn. (2021), doi 10.1007/s00161-020-00967-0",
  parameters: scalarGradientParameters,
  fields: (constants) => ({
    u: vector({ order: 2 }),
    microStrain: microStrainField(constants),
    pressure: pressureField(constants),
  }),
  history: { plasticStrain: plasticStrainTensor(), p: scalar() },
  update: ({ u, microStrain }, constants, step) =>
    isotropicReturn(incrementOf(dev(sym(u.grad)), microStrain, constants, step), constants),
  energy: ({ u, microStrain, pressure, plasticStrain, p }, constants, point) =>
    sum(
      elasticEnergy(sym(u.grad).minus(plasticStrain), pressure, constants),
      gradientEnergy(p, microStrain, constants, point),
    ),
  constraint: ({ u, pressure }, constants) => volumeConstraint(u.grad, pressure, constants),
  quantities: ({ microStrain, p }, constants, point) => ({
    strength: flowStress(constants, p).plus(microStress(p, microStrain, constants, point)),
    momentStress: momentStress(microStrain, constants),
  }),
  layerWidths: wallLayerWidths,
});
