// Viscoplasticity without a threshold: the flow stress is scaled by a power of the rate.
import {
  between,
  curve,
  demand,
  derived,
  exp,
  findRoot,
  less,
  lessOrEqual,
  log,
  max,
  min,
  type ParameterValues,
  positive,
  pow,
  type Reader,
  type Scalar,
  select,
  type Tensor,
} from "../../theory/index.js";
import { flowStress, type Hardening, isotropicHardening } from "./hardening.js";
import { equivalentStress } from "./von-mises.js";

/** The plastic strain of the conventional proof stress. */
const PROOF_STRAIN = 0.002;

/** The stress at first yield. A power law starts from zero, and there the proof stress stands in. */
export function firstYield(hardening: Hardening): Scalar {
  const start = flowStress(hardening, 0);
  return select(less(0, start), start, flowStress(hardening, PROOF_STRAIN));
}

function checkYieldStress(given: Hardening, reader: Reader): Hardening["yieldStress"] {
  const start = given.yieldStress(0);
  const proof = firstYield(given);
  const stressReader = reader.at("yieldStress");
  stressReader.require(
    lessOrEqual(0, start),
    start,
    (value) => `at p = 0 this is ${value}, which is not zero or positive`,
  );
  stressReader.require(
    less(0, proof),
    proof,
    (value) => `at p = ${PROOF_STRAIN} this is ${value}, which is not positive`,
  );
  return given.yieldStress;
}

export const powerLaw = {
  ...isotropicHardening,
  yieldStress: derived(checkYieldStress, curve("p", "stress", "the uniaxial flow stress at the reference rate")),
  referenceRate: positive("1 / time", "the rate of p at which the flow stress is yieldStress"),
  rateSensitivity: between(0, 1, "[]", "number", "the power of the rate in the flow stress"),
};

type Constants = ParameterValues<typeof powerLaw>;

/** (flow / (referenceRate dt))^rateSensitivity */
export const rateFactor = (
  flow: Scalar,
  dt: Scalar,
  law: Pick<Constants, "referenceRate" | "rateSensitivity">,
): Scalar => pow(flow.over(law.referenceRate.times(dt)), law.rateSensitivity);

/** At a hard wall, the gradient of the rate goes as the moment stress to the power 1 / m. So the layer is m lengths wide. */
export const dissipativeLayer = (law: Record<"dissipativeLength" | "rateSensitivity", Scalar>): Scalar =>
  law.dissipativeLength.times(min(max(law.rateSensitivity, 0.02), 1));

/** The stress for a flow of dp from p in the time dt: flowStress(p + dp) (dp / (referenceRate dt))^rateSensitivity. */
export function resistance(p: Scalar, dp: Scalar, dt: Scalar, constants: Constants): Scalar {
  const stress = flowStress(constants, p.plus(dp));
  return demand(stress, lessOrEqual(0, stress), "the flow stress has fallen below zero").times(
    rateFactor(dp, dt, constants),
  );
}

/** The radial return, 3 mu (most - dp) = resistance. dp ranges over many decades, so the unknown is log(dp / most). */
export function localFlow(
  trial: Tensor,
  p: Scalar,
  dt: Scalar,
  constants: Constants & { mu: Scalar },
): { change: Tensor; dp: Scalar } {
  const stress = equivalentStress(trial.times(constants.mu.times(2)));
  const most = stress.over(constants.mu.times(3));
  const residual = (x: Scalar): Scalar =>
    resistance(p, most.times(exp(x)), dt, constants)
      .over(stress)
      .plus(exp(x))
      .minus(1);
  const low = log(Number.EPSILON);
  const flows = select(less(0, stress), less(residual(low), 0), 0);
  const root = findRoot({ residual, low, high: 0, guess: -1, where: flows, failure: "the return has failed" });
  const share = select(flows, exp(root), 0);
  return { change: trial.times(share), dp: select(flows, most.times(share), 0) };
}
