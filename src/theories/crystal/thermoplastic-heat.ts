// Heat in the theory `thermoplastic-crystal`, in the symbols of thermoplastic-flow.ts. Here Ee is the strain less the
// plastic one, R the rate of recovery, c the heat capacity and k the conductivity.
import {
  abs,
  constant,
  less,
  product,
  type Scalar,
  type ScalarLike,
  select,
  sum,
  trace,
  work,
} from "../../theory/index.js";
import { carriedModulus } from "../classical/stiffness.js";
import { temperatureOf } from "../classical/temperature.js";
import { bySystem } from "./crystal.js";
import { recoveryRate } from "./defect-flow.js";
import { latticeStrain } from "./slip-fields.js";
import { defectEnergy, dissipatedBy, type Flow, lineEnergy } from "./thermoplastic-flow.js";
import type { Constants, Fields, FlowStep, State } from "./thermoplastic-parameters.js";

export const recoveryRates = (state: State, constants: Constants): Scalar[] =>
  bySystem("rho", state, constants.lattice).map((rho) => recoveryRate(rho, temperatureOf(state, constants), constants));

/** T expansion tr(C : Ee') dt. The stiffness leaves out the change of volume where a pressure field carries it. */
function thermoelasticHeat(state: Fields, old: Fields, constants: Constants): Scalar {
  const { thermal, ownStiffness, lattice } = constants;
  if (thermal!.expansion.value === 0) return constant(0);
  const change = latticeStrain(state, lattice).minus(latticeStrain(old, lattice));
  const carried = product(3, carriedModulus(ownStiffness), trace(change));
  return product(state.T!, thermal!.expansion, trace(ownStiffness.stress(change)).plus(carried));
}

/** The weak form of c T' = div(k grad T) - T expansion tr(C : Ee') + sum of (Y (G / referenceRate)^m G + F R). */
export function heatBalance(state: State, constants: Constants, { old, dt }: FlowStep, flows: Flow[]): ScalarLike {
  const { T } = state;
  const { thermal } = constants;
  if (!T || !thermal) return 0;
  const gained = dissipatedBy(state, constants, flows).minus(thermoelasticHeat(state, old, constants));
  const released = lineEnergy(constants).times(sum(...recoveryRates(state, constants)));
  const imbalance = thermal.heatCapacity.times(T.minus(old.T!)).minus(gained).over(dt).minus(released);
  return work(imbalance, T).plus(work(T.grad.times(thermal.conductivity), T.grad));
}

/** Changes of energy below this share of c T, or of the stored energy, are lost in the errors of the solution. */
const UNRESOLVED = 1e-10;

/** beta = c T' / (c T' + F sum of rho'), and zero where that sum vanishes. */
export function heatFraction(state: State, old: State, constants: Constants): Scalar | undefined {
  const { T } = state;
  const { thermal } = constants;
  if (!T || !thermal) return undefined;
  const heat = thermal.heatCapacity.times(T.minus(old.T!));
  const total = heat.plus(defectEnergy(state, constants).minus(defectEnergy(old, constants)));
  const noise = thermal.heatCapacity.times(T).plus(defectEnergy(state, constants)).times(UNRESOLVED);
  return select(less(noise, abs(total)), heat.over(total), 0);
}
