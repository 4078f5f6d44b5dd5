// A backward Euler step of flow above a threshold, as one equation for the increment dp: the driving stress equals
// the resistance.
import {
  constant,
  cornerWidth,
  fillet,
  findRoot,
  less,
  max,
  min,
  pow,
  product,
  type Scalar,
  select,
  sum,
} from "../../theory/index.js";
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
  /** Where there may be several roots, a dp near the one that is wanted, or 0. */
  near?: Scalar;
}

/** A radial return whose dp may exceed the size of the trial elastic strain, where a gradient drives the flow. */
interface SaturatingReturn {
  /** The stress that drives dp, over the elastic modulus: max(size - dp, 0). */
  driving(dp: Scalar): Scalar;
  /** The share of the trial strain that turns plastic: min(dp / size, limit). */
  share(dp: Scalar, limit: number): Scalar;
  /** How much further than `size` the flow may go before the driving stress is below the yield stress. */
  reach: Scalar;
  /** Of the rounded corner, and 0 in every solution. */
  width: Scalar;
}

/**
 * Past dp = size a point has no stiffness, so Newton's method cannot see the corner there. It is rounded during
 * continuation, and so is its mirror image at dp = -size, which keeps the return smooth at size = 0 and a potential.
 */
export function saturatingReturn(size: Scalar, yieldStrain: Scalar, oldP: Scalar): SaturatingReturn {
  const width = select(less(0, yieldStrain), cornerWidth(yieldStrain.plus(oldP)), 0);
  const near = (dp: Scalar): Scalar => fillet(size.minus(dp), width);
  const mirrored = (dp: Scalar): Scalar => fillet(size.plus(dp), width);
  return {
    driving: (dp) => sum(max(size.minus(dp), 0), near(dp), mirrored(dp)),
    share: (dp, limit) =>
      select(less(0, size), min(dp.over(size), limit).minus(near(dp).minus(mirrored(dp)).over(size)), 0),
    width,
    reach: select(less(0, yieldStrain), width.squared().times(2).over(yieldStrain), 0),
  };
}

/** The flow that leaves no excess, or none if there is no excess to begin with. */
export function solveFlow(
  { excess, first, stiffness, most, near }: FlowRule,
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
  const bound = min(first.over(stress), overstressFor(first.over(stiffness)));
  const guess = near ? select(less(0, near), overstressFor(near), bound) : bound;
  return root((x) => resisted(product(dt, rate, pow(x, exponent)), stress.times(x)), overstressFor(most), guess);
}
