// One step of flow in a micropolar crystal. A system has three modes, of slip and of edge and screw curvature, and they
// flow together along their resolved stresses r_a, by the plastic multiplier lambda_a.
// For given lambda the r_a are linear in the trial state, so there is one unknown for each system.
import {
  constant,
  inner,
  max,
  min,
  pow,
  product,
  type Scalar,
  select,
  solveBounded,
  solveDefinite,
  sqrt,
  sum,
  Tensor,
} from "../../theory/index.js";
import type { Viscosity } from "../plasticity/viscosity.js";
import { overstress } from "./slip-resistance.js";

/** The strain or the curvature. */
export interface Measure {
  /** Its elastic part, if nothing flows in this step. */
  trial: Tensor;
  /** Linear and positive definite. */
  stress(elastic: Tensor): Tensor;
  /** For each kind of mode, a tensor for each system. */
  modes: Tensor[][];
}

export interface FlowRule {
  /** The threshold of each system, given the lambda of the step. */
  thresholds(lambda: Scalar[]): Scalar[];
  viscosity: Viscosity;
  dt: Scalar;
  /** Not 0 for the systems that may flow. */
  active: Scalar[];
  /** The size of the thresholds, the shear modulus, and the stiffness that one system meets by itself. */
  scale: Scalar;
  shear: Scalar;
  stiffness: Scalar;
}

/** As a share of the shear modulus, a viscous stress per lambda that distributes the flow among dependent systems. */
const LEAST_VISCOSITY = 1e-10;
/** As a share of the scale, a stress that makes |r| differentiable at rest. */
const LEAST_STRESS = 1e-12;

/** The stresses on the modes, when each flows by its system's compliance times its own stress. */
function resolvedStresses({ trial, stress, modes }: Measure, compliances?: Scalar[]): Scalar[][] {
  const duals = modes.map((kind) => kind.map(stress));
  const resolved = (elastic: Tensor): Scalar[][] => duals.map((kind) => kind.map((dual) => inner(dual, elastic)));
  if (!compliances) return resolved(trial);
  const tensorOf = (entries: Scalar[]): Tensor => Tensor.from(2, (i, j) => entries[3 * i + j]);
  // stress(elastic - trial) + sum over the modes of compliance_a r stress(mode) = 0,   r = stress(mode) : elastic
  const elastic = solveDefinite(9, (entries) => {
    const elasticPart = tensorOf(entries);
    const flows = resolved(elasticPart).flatMap((kind, k) =>
      kind.map((r, a) => duals[k][a].times(r.times(compliances[a]))),
    );
    return [...flows.reduce((total, flow) => total.plus(flow), stress(elasticPart.minus(trial))).entries];
  });
  return resolved(tensorOf(elastic));
}

/** Backward Euler. The increments are listed by kind of mode, through all measures, and then by system. */
export function flowStep(measures: Measure[], rule: FlowRule): { lambda: Scalar[]; increments: Scalar[][] } {
  const { viscosity, dt, active, scale, shear } = rule;
  const unit = scale.over(shear);
  const sizes = (resolved: Scalar[][]): Scalar[] =>
    active.map((_, a) => sqrt(sum(scale.times(LEAST_STRESS).squared(), ...resolved.map((kind) => kind[a].squared()))));
  const after = (scaled: Scalar[]): Record<"lambda" | "resistances" | "compliances", Scalar[]> & { r: Scalar[][] } => {
    const lambda = scaled.map((z) => z.times(unit));
    // resistance_a = threshold_a + overstress(lambda_a) + LEAST_VISCOSITY shear lambda_a
    const resistances = rule
      .thresholds(lambda)
      .map((threshold, a) =>
        sum(threshold, overstress(lambda[a], dt, unit, viscosity), product(LEAST_VISCOSITY, shear, lambda[a])),
      );
    const compliances = lambda.map((multiplier, a) => multiplier.over(resistances[a]));
    return {
      lambda,
      resistances,
      compliances,
      r: measures.flatMap((measure) => resolvedStresses(measure, compliances)),
    };
  };

  // Each system starts from the lesser of the flows that the elasticity and the viscosity would allow it alone.
  const first = rule.thresholds(active.map(() => constant(0)));
  const guess = sizes(measures.flatMap((measure) => resolvedStresses(measure))).map((size, a) => {
    const excess = select(active[a], max(size.minus(first[a]), 0), 0);
    const viscous = viscosity && product(dt, viscosity.rate, pow(excess.over(viscosity.stress), viscosity.exponent));
    return min(excess.over(rule.stiffness), viscous ?? Infinity).over(unit);
  });
  const { lambda, compliances, r } = after(
    solveBounded({
      guess,
      failure: "no slips were found that satisfy the flow rule",
      // |r_a| <= resistance_a(lambda), with equality where lambda_a > 0.
      residuals(scaled) {
        const { resistances, r } = after(scaled);
        return sizes(r).map((size, a) =>
          select(active[a], resistances[a].minus(size).over(first[a].plus(viscosity?.stress ?? 0)), 1),
        );
      },
    }),
  );
  // increments_a = lambda_a r_a / resistance_a, which is lambda_a r_a / |r_a| wherever the system flows.
  return { lambda, increments: r.map((kind) => kind.map((stress, a) => stress.times(compliances[a]))) };
}
