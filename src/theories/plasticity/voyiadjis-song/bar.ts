// Voyiadjis and Song's model in uniaxial stress, with the axial plastic strain ep as its field.
import {
  defineTheory,
  identity,
  product,
  scalar,
  type Scalar,
  type TensorField,
  vector,
} from "../../../theory/index.js";
import { temperatureField } from "../../classical/heat.js";
import { thermalStrain } from "../../classical/temperature.js";
import { uniaxialStrain } from "../bar.js";
import { dissipatedBy, layersFor, plasticEnergy, plasticQuantities } from "./flow.js";
import { grainBoundary } from "./grain-boundary.js";
import { flowAndHeat } from "./heating.js";
import { type Constants, parameters, source } from "./parameters.js";

/** u' - ep, or its rate. */
const elasticStrain = ({ u, plasticStrain }: { u: TensorField; plasticStrain: Scalar }): Scalar =>
  u.grad.at(0, 0).minus(plasticStrain);

export const voyiadjisSongBar = defineTheory({
  name: "voyiadjis-song-bar",
  description: "The theory voyiadjis-song for a bar in uniaxial stress",
  source,
  geometries: ["1d"],
  parameters,
  fields: ({ thermal }: Constants) => ({
    u: vector({ order: 2 }),
    plasticStrain: scalar({ order: 1, plastic: true }),
    T: thermal && temperatureField(),
  }),
  initial: ({ temperature }) => ({ T: temperature }),
  history: { dissipatedEnergy: scalar() },
  update: (fields, constants, step) => ({
    dissipatedEnergy: step.old.dissipatedEnergy.plus(dissipatedBy(fields, constants, step)),
  }),
  // W = E (u' - ep - expansion (T - temperature))^2 / 2 + the plastic energy
  energy(state, constants) {
    const strain = elasticStrain(state).minus(thermalStrain(state, constants));
    return product(0.5, constants.E, strain, strain).plus(plasticEnergy(state, constants));
  },
  dissipation: (state, constants, step) =>
    flowAndHeat(state, constants, step, constants.E.times(elasticStrain(step.rate))),
  surface: grainBoundary,
  quantities(state, constants) {
    const free = thermalStrain(state, constants);
    const strain = uniaxialStrain(state.u.grad.at(0, 0).minus(free), state.plasticStrain, constants.nu);
    return { ...plasticQuantities(state, constants), strain: strain.plus(identity.times(free)) };
  },
  layerWidths: (constants) => layersFor(constants.E.times(2 / 3), constants),
});
