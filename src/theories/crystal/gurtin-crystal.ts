// Gurtin's crystal viscoplasticity, with each slip as a field. Only its gradient within the slip plane counts, along
// the direction s and along t = s x n. d_a is a step's flow on system a, and gamma the sum of all flows,
// `effectiveSlip`.
import {
  defineTheory,
  group,
  inner,
  nonNegative,
  optional,
  type ParameterValues,
  positive,
  product,
  scalar,
  type Scalar,
  type ScalarLike,
  sqrt,
  sum,
  vector,
  withDefault,
  work,
} from "../../theory/index.js";
import { elasticEnergy, pressureField, volumeConstraint } from "../classical/stiffness.js";
import { powerLaw, resistance } from "../plasticity/power-law.js";
import { bySystem, crystalParameters, latticeConstants } from "./crystal.js";
import { latticeStrain, slipFieldQuantities, slipFields, type Slips } from "./slip-fields.js";
import { criticalStress } from "./slip-resistance.js";

const parameters = {
  ...crystalParameters,
  ...powerLaw,
  yieldStress: criticalStress,
  referenceRate: positive("1 / time", "the rate of slip at which the flow stress is yieldStress"),
  length: nonNegative("length", "the energetic length"),
  dissipativeLength: withDefault(nonNegative("length", "the dissipative length"), 0),
  edgeWeight: withDefault(nonNegative("number", "of edge dislocations in the energy"), 1),
  screwWeight: withDefault(nonNegative("number", "of screw dislocations in the energy"), 1),
  dislocations: optional(group({ burgers: positive("length") }, "gives the geometrically necessary densities")),
};

type Constants = ParameterValues<typeof parameters>;

/** For each system: the slip, and its slopes along s and t. */
const measuresOf = (state: Slips, { lattice }: Constants): Scalar[][] =>
  bySystem("slip", state, lattice).map((slip, a) => {
    const { direction, tangent } = lattice.systems[a];
    return [slip, inner(slip.grad, direction), inner(slip.grad, tangent)];
  });

/** The terms of d_a^2 = (d slip)^2 + dissipativeLength^2 ((s . grad d slip)^2 + (t . grad d slip)^2). */
function flowTerms(state: Slips, old: Slips, constants: Constants): [ScalarLike, Scalar][][] {
  const before = measuresOf(old, constants);
  const weight = constants.dissipativeLength.squared();
  return measuresOf(state, constants).map((measures, a) =>
    measures.map((x, k) => [k ? weight : 1, x.minus(before[a][k])]),
  );
}

/** yieldStress(0) length^2 sum of (edgeWeight (s . grad slip)^2 + screwWeight (t . grad slip)^2) / 2 */
function defectEnergy(state: Slips, constants: Constants): Scalar {
  const { yieldStress, length, edgeWeight, screwWeight } = constants;
  const terms = measuresOf(state, constants).map(([, edge, screw]) =>
    edgeWeight.times(edge.squared()).plus(screwWeight.times(screw.squared())),
  );
  return product(0.5, yieldStress(0), length, length, sum(...terms));
}

export const gurtinCrystal = defineTheory({
  name: "gurtin-crystal",
  description: "Crystal viscoplasticity with each slip as a field, and an energetic and a dissipative length",
  source: "M. E. Gurtin, J. Mech. Phys. Solids 50, 5-32 (2002), as given in the source of micropolar-crystal",
  parameters,
  fields: ({ lattice, ownStiffness }: Constants) => ({
    u: vector({ order: 2 }),
    pressure: pressureField(ownStiffness),
    ...slipFields(lattice),
  }),
  history: { effectiveSlip: scalar() },
  update(state, constants, { old }) {
    const flows = flowTerms(state, old, constants).map((terms) =>
      sqrt(sum(...terms.map(([weight, term]) => term.squared().times(weight)))),
    );
    return { effectiveSlip: sum(old.effectiveSlip, ...flows) };
  },
  // W = Ee:C:Ee / 2 + the defect energy, for the lattice strain Ee.
  energy: (state, constants) =>
    elasticEnergy(constants.ownStiffness, latticeStrain(state, constants.lattice), state.pressure).plus(
      defectEnergy(state, constants),
    ),
  constraint: ({ u, pressure }, { ownStiffness }) => volumeConstraint(ownStiffness, u.grad, pressure),
  dissipation(state, constants, { old, dt, norm }) {
    const mu = constants.ownStiffness.shear;
    const flows = flowTerms(state, old, constants).map((terms) => norm(terms, constants.yieldStress(0).over(mu)));
    const gamma = sum(old.effectiveSlip, ...flows);
    // The work on d_a is done by the stress
    //   (yieldStress(gamma) + hardening gamma) (d_a / (referenceRate dt))^rateSensitivity.
    return sum(...flows.map((flow) => work(resistance(gamma.minus(flow), flow, dt, constants), flow)));
  },
  quantities: (state, constants) => ({
    ...slipFieldQuantities(state, constants.lattice, constants.dislocations?.burgers),
    defectEnergy: defectEnergy(state, constants),
  }),
  // The thinnest energetic layer is that in which the elasticity resists the slip: length sqrt(yieldStress(0) / mu).
  layerWidths: ({ yieldStress, length, dissipativeLength, ownStiffness }) => [
    length.times(sqrt(yieldStress(0).over(ownStiffness.shear))),
    dissipativeLength,
  ],
  constants: ({ lattice }) => latticeConstants(lattice),
});
