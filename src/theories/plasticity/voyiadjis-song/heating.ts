// The heat equation of Voyiadjis and Song's model, in the symbols of flow.ts. To that of the theory `heat` it adds
// a source Q and a heat capacity dc.
import { constant, demand, inner, less, product, type Scalar, sum, work } from "../../../theory/index.js";
import { heatBalance } from "../../classical/heat.js";
import {
  coldBackStress,
  coldWork,
  ep,
  flowResistance,
  type FlowStep,
  flowTerms,
  gradEp,
  hardeningEnergy,
  softened,
  type State,
  theta,
} from "./flow.js";
import type { Constants } from "./parameters.js";

/**
 * Qp = Y pdot + (theta - n (T/Ty)^n) H e^r edot - Wdot.
 * The rates are of the same order in the step as that of T, so that no heat is lost between them. Wdot alone is an
 * increment, since it is singular at e = 0 for r < 1/2.
 */
function plasticHeating(state: State, constants: Constants, { old, rate, dt }: FlowStep, dp: Scalar): Scalar {
  const rates = [ep(rate), gradEp(rate)];
  const along = flowTerms(state, constants, old).map(([weight, change], k) => inner(change, rates[k]).times(weight));
  const pdot = sum(...along).over(dp);
  const n = constants.softening?.exponent ?? 0;
  const share = theta(state, constants).minus(product(n, softened(state, constants)));
  return sum(
    flowResistance(state, constants, dp, dt).times(pdot),
    share.times(inner(coldBackStress(state, constants), ep(rate))),
    coldWork(old, constants).minus(coldWork(state, constants)).over(dt),
  );
}

/** dc = n (n-1) (T/Ty)^n H e^(r+1) / ((r+1) T) */
function addedCapacity(state: State, constants: Constants, T: Scalar): Scalar {
  const n = constants.softening?.exponent ?? constant(0);
  const added = product(n, n.minus(1), softened(state, constants), hardeningEnergy(state, constants)).over(T);
  return demand(added, less(0, added.plus(constants.thermal!.heatCapacity)), "the heat capacity has fallen to zero");
}

/** The work of Y, and the heat equation. `stressRate` is that of the trace of the stress at a fixed temperature. */
export function flowAndHeat(state: State, constants: Constants, step: FlowStep, stressRate: Scalar): Scalar {
  const { old, rate, acceleration, dt, norm } = step;
  const dp = norm(flowTerms(state, constants, old), constants.yieldStrain);
  const flow = work(flowResistance(state, constants, dp, dt), dp);
  const { T } = state;
  const { thermal } = constants;
  if (!T || !thermal) return flow;
  // Q = Qp - expansion T stressRate
  const Q = plasticHeating(state, constants, step, dp).minus(product(thermal.expansion, T, stressRate));
  return sum(
    flow,
    heatBalance([T, rate.T!, acceleration.T!], thermal),
    work(addedCapacity(state, constants, T).times(rate.T!).minus(Q), T),
  );
}
