// Gradient viscoplasticity with an energetic and a dissipative length, thermal softening and self-heating.
// The laws of ep are in flow.ts, those of T in heating.ts, and those of interfaces in grain-boundary.ts.
import { defineTheory, identity, product, scalar, sum, sym, trace, vector } from "../../../theory/index.js";
import { temperatureField } from "../../classical/heat.js";
import { thermalStrain } from "../../classical/temperature.js";
import { elasticEnergy, plasticStrainTensor, pressureField, volumeConstraint } from "../von-mises.js";
import { dissipatedBy, layersFor, plasticEnergy, plasticQuantities } from "./flow.js";
import { grainBoundary } from "./grain-boundary.js";
import { flowAndHeat } from "./heating.js";
import { type Constants, parameters, source } from "./parameters.js";

export const voyiadjisSong = defineTheory({
  name: "voyiadjis-song",
  description: "Thermo-mechanical gradient viscoplasticity with an energetic and a dissipative length, and interfaces",
  source,
  parameters,
  fields: ({ thermal, ...moduli }: Constants) => ({
    u: vector({ order: 2 }),
    plasticStrain: plasticStrainTensor(1),
    T: thermal && temperatureField(),
    pressure: pressureField(moduli),
  }),
  initial: ({ temperature }) => ({ T: temperature }),
  history: { dissipatedEnergy: scalar() },
  update: (fields, constants, step) => ({
    dissipatedEnergy: step.old.dissipatedEnergy.plus(dissipatedBy(fields, constants, step)),
  }),
  // W = mu |dev(sym grad u - ep)|^2 + pressure^2 / (2 K) + the plastic energy
  energy: (state, constants) =>
    sum(
      elasticEnergy(sym(state.u.grad).minus(state.plasticStrain), state.pressure, constants),
      plasticEnergy(state, constants),
    ),
  // pressure = -K (div u - 3 expansion (T - temperature)), so that
  //   stress = C : (sym grad u - ep - expansion (T - temperature) I).
  constraint: (state, constants) =>
    volumeConstraint(state.u.grad.minus(identity.times(thermalStrain(state, constants))), state.pressure, constants),
  dissipation: (state, constants, step) =>
    flowAndHeat(state, constants, step, product(3, constants.K, trace(step.rate.u.grad))),
  surface: grainBoundary,
  quantities: plasticQuantities,
  layerWidths: (constants) => layersFor(constants.mu.times(2), constants),
});
