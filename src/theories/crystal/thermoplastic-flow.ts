// Slip in the theory `thermoplastic-crystal`. On each system, G is the rate of flow and A what a unit of flow adds to
// rho. Y is the slip resistance, F the line energy, b the Burgers vector's length, and m the rate sensitivity.
import { inner, product, type Scalar, type ScalarLike, sqrt, sum, work } from "../../theory/index.js";
import { rateFactor } from "../plasticity/power-law.js";
import { bySystem } from "./crystal.js";
import { accumulationRate } from "./defect-flow.js";
import type { Constants, Densities, Fields, FlowStep, State } from "./thermoplastic-parameters.js";

/** F = mu b^2 / 2, the energy per length of a dislocation. */
export const lineEnergy = ({ ownStiffness, dislocations }: Constants): Scalar =>
  product(0.5, ownStiffness.shear, dislocations.burgers.squared());

export const totalDensity = (state: Densities, { lattice }: Constants): Scalar =>
  sum(...bySystem("rho", state, lattice));

/** F sum of rho, the stored energy of cold work. */
export const defectEnergy = (state: Densities, constants: Constants): Scalar =>
  lineEnergy(constants).times(totalDensity(state, constants));

/** The root in Y has an infinite slope at zero, so this share of the saturation is added under it. */
const LEAST_DENSITY = 1e-18;

/** Y = yieldStress + mu b sqrt(sum of rho) / 2 */
export function slipResistance(state: Densities, constants: Constants): Scalar {
  const { yieldStress, ownStiffness, dislocations } = constants;
  const density = totalDensity(state, constants).plus(dislocations.saturation.times(LEAST_DENSITY));
  return yieldStress.plus(product(0.5, ownStiffness.shear, dislocations.burgers, sqrt(density)));
}

/** G is non-smooth at rest, and is regularised within this share of the yield strain. */
const REGULARISATION = 1e-8;

const yieldStrain = ({ yieldStress, ownStiffness }: Constants): Scalar => yieldStress.over(ownStiffness.shear);

/** For each system in a step: the weighted terms of (G dt)^2, their sum, G dt, and (G / referenceRate)^m. */
export interface Flow {
  terms: [ScalarLike, Scalar][];
  square: Scalar;
  amount: Scalar;
  factor: Scalar;
}

export function flowsOf(state: Fields, constants: Constants, { old, dt }: FlowStep): Flow[] {
  const { lattice, dissipativeLength, slipGradient } = constants;
  const before = bySystem("slip", old, lattice);
  const least = yieldStrain(constants).times(REGULARISATION);
  return bySystem("slip", state, lattice).map((slip, a) => {
    const change = slip.grad.minus(before[a].grad);
    const { direction, tangent } = lattice.systems[a];
    const slopes = slipGradient === "slip-plane" ? [inner(change, direction), inner(change, tangent)] : change.entries;
    // G = sqrt(slip'^2 + dissipativeLength^2 |grad slip'|^2)
    const terms: Flow["terms"] = [[1, slip.minus(before[a])]];
    for (const slope of slopes) terms.push([dissipativeLength.squared(), slope]);
    const square = sum(...terms.map(([weight, term]) => term.squared().times(weight)));
    const size = sqrt(square.plus(least.squared()));
    // size - least, which is exactly zero at rest.
    return { terms, square, amount: square.over(size.plus(least)), factor: rateFactor(size, dt, constants) };
  });
}

/**
 * The term whose derivatives are the microstresses. With m = 1 they are linear in the rates, and the term is smooth.
 */
export function microWork(state: State, constants: Constants, step: FlowStep, flows: Flow[]): Scalar {
  const { lattice, referenceRate, rateSensitivity } = constants;
  // On each system, the stress (Y + F A) (G / referenceRate)^m does the work on G dt.
  const terms = bySystem("rho", state, lattice).map((rho, a) => {
    const strength = slipResistance(state, constants).plus(
      lineEnergy(constants).times(accumulationRate(rho, constants)),
    );
    if (rateSensitivity.value === 1) return work(strength.over(product(2, referenceRate, step.dt)), flows[a].square);
    const size = step.norm(flows[a].terms, yieldStrain(constants));
    return work(strength.times(rateFactor(size, step.dt, constants)), size);
  });
  return sum(...terms);
}

/** The work of Y in a step: Y times the sum of (G / referenceRate)^m G dt. */
export const dissipatedBy = (state: Densities, constants: Constants, flows: Flow[]): Scalar =>
  slipResistance(state, constants).times(sum(...flows.map(({ amount, factor }) => amount.times(factor))));
