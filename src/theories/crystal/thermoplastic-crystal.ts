// Gradient thermoplasticity of a crystal, with each slip and the temperature as fields, and a density rho on each
// system.
// The laws of slip are in thermoplastic-flow.ts, those of rho in defect-flow.ts, and those of T in thermoplastic-heat.ts.
// All rates are those of backward Euler.
import { constant, defineTheory, identity, product, scalar, sum, type Tensor } from "../../theory/index.js";
import { elasticEnergy, elasticStress, volumeConstraint } from "../classical/stiffness.js";
import { temperatureOf, thermalStrain } from "../classical/temperature.js";
import { dissipativeLayer } from "../plasticity/power-law.js";
import { bySystem, latticeConstants, numbered } from "./crystal.js";
import { accumulationRate, densityAfter } from "./defect-flow.js";
import { displacementFields } from "./one-way-slip.js";
import { latticeStrain, slipFieldQuantities, slipFields } from "./slip-fields.js";
import {
  defectEnergy,
  dissipatedBy,
  flowsOf,
  lineEnergy,
  microWork,
  slipResistance,
  totalDensity,
} from "./thermoplastic-flow.js";
import { heatBalance, heatFraction, recoveryRates } from "./thermoplastic-heat.js";
import { type Constants, type Densities, type Fields, parameters, type State } from "./thermoplastic-parameters.js";

const thermalExpansion = (state: Fields, constants: Constants): Tensor =>
  identity.times(thermalStrain(state, constants));

/** Ee = strain - sum of slip sym(s n) - expansion (T - temperature) I, in the crystal's axes. */
const elasticStrain = (state: Fields, constants: Constants): Tensor =>
  latticeStrain(state, constants.lattice).minus(thermalExpansion(state, constants));

export const thermoplasticCrystal = defineTheory({
  name: "thermoplastic-crystal",
  description: "Gradient crystal viscoplasticity with self-heating, the stored energy of cold work, and annealing",
  source: "A. McBride, S. Bargmann, B. D. Reddy, Comput. Mech. 55, 755-769 (2015)",
  parameters,
  fields: (constants: Constants) => ({
    ...displacementFields(constants),
    ...slipFields(constants.lattice),
    T: constants.thermal && scalar({ order: 1, nonMechanical: true }),
  }),
  history: ({ lattice, thermal }: Constants) => ({
    ...numbered(
      "rho",
      lattice.systems.map(() => scalar()),
    ),
    effectiveSlip: scalar(),
    dissipatedEnergy: scalar(),
    excessEnergy: scalar(),
    heatFraction: thermal && scalar(),
  }),
  initial: ({ lattice, dislocations, temperature }) => ({
    ...numbered(
      "rho",
      lattice.systems.map(() => dislocations.initial),
    ),
    T: temperature,
  }),
  update(fields, constants, step) {
    const { old, dt } = step;
    const flows = flowsOf(fields, constants, step);
    const T = temperatureOf(fields, constants);
    const rho = bySystem("rho", old as Densities, constants.lattice).map((density, a) =>
      densityAfter(density, flows[a].amount, T, dt, constants),
    );
    const densities = numbered("rho", rho);
    // F A G is stored, but the stress F A (G / referenceRate)^m does the work for it.
    // The difference in a step is F times the sum of A G dt (1 - (G / referenceRate)^m).
    const excess = flows.map(({ amount, factor }, a) =>
      product(accumulationRate(rho[a], constants), amount, constant(1).minus(factor)),
    );
    return {
      ...densities,
      effectiveSlip: sum(old.effectiveSlip, ...flows.map(({ amount }) => amount)),
      dissipatedEnergy: old.dissipatedEnergy.plus(dissipatedBy(densities, constants, flows)),
      excessEnergy: old.excessEnergy.plus(lineEnergy(constants).times(sum(...excess))),
      heatFraction: heatFraction({ ...fields, ...densities }, old, constants),
    };
  },
  // W = Ee:C:Ee / 2 + F sum of rho
  energy: (state, constants) =>
    elasticEnergy(constants.ownStiffness, elasticStrain(state, constants), state.pressure).plus(
      defectEnergy(state, constants),
    ),
  constraint: (state, constants) =>
    volumeConstraint(constants.ownStiffness, state.u.grad.minus(thermalExpansion(state, constants)), state.pressure),
  dissipation(state, constants, step) {
    const flows = flowsOf(state, constants, step);
    return microWork(state, constants, step, flows).plus(heatBalance(state, constants, step, flows));
  },
  quantities(state: State, constants: Constants) {
    const { lattice, ownStiffness, dislocations, thermal } = constants;
    return {
      stress: lattice.fromCrystal(elasticStress(ownStiffness, elasticStrain(state, constants), state.pressure)),
      ...slipFieldQuantities(state, lattice, dislocations.burgers),
      rho: totalDensity(state, constants),
      defectEnergy: defectEnergy(state, constants),
      slipResistance: slipResistance(state, constants),
      recoveryRate: sum(...recoveryRates(state, constants)),
      heatFlux: state.T?.grad.times(thermal!.conductivity.negated()),
    };
  },
  layerWidths: (constants) => [dissipativeLayer(constants)],
  constants: ({ lattice }) => latticeConstants(lattice),
});
