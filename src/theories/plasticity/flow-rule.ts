// A backward Euler step of flow above a threshold, as one equation for the increment dp: the driving stress equals
// the resistance.
import { constant, findRoot, less, min, pow, product, type Scalar, select } from "../../theory/index.js";
import { flowStress, type Hardening } from "./hardening.js";
import type { Viscosity } from "./viscosity.js";

/** An increment of p, and the stress that resists it: the flow stress plus any viscous overstress. */
export interface Flow {
  dp: Scalar;
  resistance: Scalar;
}

interface FlowRule {
  /** The driving stress less the resistance. It is `first` before any flow, and its slope is about -`stiffness`. */
  excess(flow: Flow): Scalar;
  first: Scalar;
  stiffness: Scalar;
  /** An upper bound on dp, at which the driving stress has vanished. */
  most: Scalar;
}

/** The flow that leaves no excess, or none if there is no excess to begin with. */
export function solveFlow(
  { excess, first, stiffness, most }: FlowRule,
  { old, dt }: { old: { p: Scalar }; dt: Scalar },
  constants: Hardening & { viscosity?: Viscosity },
): Flow {
  const { viscosity } = constants;
  // resistance = flowStress(old p + dp) + overstress
  const resisted = (dp: Scalar, overstress: Scalar): Flow => ({
    dp,
    resistance: flowStress(constants, old.p.plus(dp)).plus(overstress),
  });
  const where = less(0, first);
  const root = (flow: (x: Scalar) => Flow, high: Scalar, guess: Scalar): Flow => {
    const residual = (x: Scalar): Scalar => excess(flow(x)).negated();
    const failure = "the flow stress has fallen to zero";
    const { dp, resistance } = flow(findRoot({ residual, low: 0, high, guess, where, failure }));
    return { dp: select(where, dp, 0), resistance: select(where, resistance, flowStress(constants, old.p)) };
  };
  if (!viscosity) return root((dp) => resisted(dp, constant(0)), most, first.over(stiffness));

  // The unknown is x = overstress / stress, since the flow dp = rate dt x^exponent is smooth in it.
  const { rate, stress, exponent } = viscosity;
  const overstressFor = (dp: Scalar): Scalar => pow(dp.over(dt.times(rate)), constant(1).over(exponent));
  const guess = min(first.over(stress), overstressFor(first.over(stiffness)));
  return root((x) => resisted(product(dt, rate, pow(x, exponent)), stress.times(x)), overstressFor(most), guess);
}
