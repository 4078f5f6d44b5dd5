// Gradient thermoplasticity of a crystal, with each slip and the temperature as fields. On each system the flow
//   G = sqrt(slip'^2 + dissipativeLength^2 |grad slip'|^2)   meets the stress   (Y + F A) (G / referenceRate)^m,
// where Y = yieldStress + mu b sqrt(sum of rho) / 2, F = mu b^2 / 2 is the energy of a length of dislocation, and A and R
// are the rates at which rho is stored and recovers. With Ee the strain less the plastic one,
//   c T' = div(k grad T) - T expansion tr(C : Ee') + sum of (Y (G / referenceRate)^m G + F R).
// All rates are those of backward Euler.
import { abs, choice, constant, defineTheory, demand, derived, frozen, group, identity } from "../../theory/index.js";
import { inner, less, max, min, nonNegative, optional, positive, pow, product, real } from "../../theory/index.js";
import { scalar, select, sqrt, sum, sym, trace, withDefault, work } from "../../theory/index.js";
import type { ParameterValues, Scalar, ScalarField, ScalarLike, Step, Tensor } from "../../theory/index.js";
import type { TensorField } from "../../theory/index.js";
import { conduction } from "../classical/heat.js";
import { elasticEnergy, elasticStress, volumeConstraint } from "../classical/stiffness.js";
import { bySystem, crystalParameters, latticeConstants, numbered, plasticDistortion } from "./crystal.js";
import { accumulationRate, defectFlow, densityAfter, recoveryRate } from "./defect-flow.js";
import { necessaryDensities } from "./slip-resistance.js";
import { displacementFields, slipParameters } from "./one-way-slip.js";

const thermalInputs = {
  heatCapacity: conduction.heatCapacity,
  conductivity: conduction.conductivity,
  expansion: withDefault(real("1 / temperature", "the linear coefficient of expansion"), 0),
};

type Thermal = ParameterValues<typeof thermalInputs>;

const parameters = {
  ...crystalParameters,
  ownStiffness: slipParameters.ownStiffness,
  dilatation: slipParameters.dilatation,
  yieldStress: positive("stress", "the resistance to slip at the reference rate, without dislocations"),
  referenceRate: positive("1 / time", "the rate of slip at which that holds"),
  rateSensitivity: nonNegative("number", "the power of the rate in the resistance"),
  dissipativeLength: positive("length", "the weight of the gradient in the flow"),
  slipGradient: optional(choice(["full", "slip-plane"], "the part of the gradient that counts; full unless given")),
  ...defectFlow,
  temperature: positive("absolute temperature", "that of the body, or the one at which T starts, free of stress"),
  thermal: derived(
    ({ thermal, nu }: { thermal?: Thermal; nu?: Scalar }, reader) => {
      if (thermal && thermal.expansion.value !== 0 && nu?.value === 0.5)
        reader.fail("the thermoelastic heat of an incompressible solid is infinite; lower nu, or give no expansion");
      return thermal;
    },
    optional(group(thermalInputs, "makes the temperature a field, T")),
  ),
};

type Constants = ParameterValues<typeof parameters>;
type Fields = Record<`slip${number}`, ScalarField> & { u: TensorField; T?: ScalarField; pressure?: Scalar };
type Densities = Record<`rho${number}`, Scalar>;
type State = Fields & Densities;
type FlowStep = Pick<Step, "dt" | "norm"> & { old: State };

/** The temperature as the mechanical laws see it: they do no work on it. */
const temperatureOf = ({ T }: Fields, { temperature }: Constants): Scalar =>
  T ? demand(frozen(T), less(0, frozen(T)), "the temperature has fallen to absolute zero") : temperature;

/** Ee, in the crystal's axes. */
const latticeStrain = (state: Fields, { lattice }: Constants): Tensor =>
  sym(lattice.toCrystal(state.u.grad).minus(plasticDistortion(lattice.ownSystems, bySystem("slip", state, lattice))));

const thermalStrain = (state: Fields, constants: Constants): Tensor =>
  identity.times(
    product(constants.thermal?.expansion ?? 0, temperatureOf(state, constants).minus(constants.temperature)),
  );

const elasticStrain = (state: Fields, constants: Constants): Tensor =>
  latticeStrain(state, constants).minus(thermalStrain(state, constants));

/** F */
const lineEnergy = ({ ownStiffness, dislocations }: Constants): Scalar =>
  product(0.5, ownStiffness.shear, dislocations.burgers.squared());

const totalDensity = (state: Densities, { lattice }: Constants): Scalar => sum(...bySystem("rho", state, lattice));

const defectEnergy = (state: Densities, constants: Constants): Scalar =>
  lineEnergy(constants).times(totalDensity(state, constants));

/** The root in Y has an infinite slope at zero, so this share of the saturation is added under it. */
const LEAST_DENSITY = 1e-18;

/** Y */
function slipResistance(state: Densities, constants: Constants): Scalar {
  const { yieldStress, ownStiffness, dislocations } = constants;
  const density = totalDensity(state, constants).plus(dislocations.saturation.times(LEAST_DENSITY));
  return yieldStress.plus(product(0.5, ownStiffness.shear, dislocations.burgers, sqrt(density)));
}

/** The corner of G at rest is rounded within this share of the yield strain. */
const ROUNDED = 1e-8;

const yieldStrain = ({ yieldStress, ownStiffness }: Constants): Scalar => yieldStress.over(ownStiffness.shear);

/** (G / referenceRate)^m, from G dt. */
const viscous = (flow: Scalar, dt: Scalar, { referenceRate, rateSensitivity }: Constants): Scalar =>
  pow(flow.over(referenceRate.times(dt)), rateSensitivity);

/** For each system in a step: the weighted terms of (G dt)^2, their sum, G dt, and (G / referenceRate)^m. */
interface Flow {
  terms: [ScalarLike, Scalar][];
  square: Scalar;
  amount: Scalar;
  factor: Scalar;
}

function flowsOf(state: Fields, constants: Constants, { old, dt }: FlowStep): Flow[] {
  const { lattice, dissipativeLength, slipGradient } = constants;
  const [before, least] = [bySystem("slip", old, lattice), yieldStrain(constants).times(ROUNDED)];
  return bySystem("slip", state, lattice).map((slip, a) => {
    const [change, { direction, tangent }] = [slip.grad.minus(before[a].grad), lattice.systems[a]];
    const slopes = slipGradient === "slip-plane" ? [inner(change, direction), inner(change, tangent)] : change.entries;
    const terms: Flow["terms"] = [[1, slip.minus(before[a])]];
    for (const slope of slopes) terms.push([dissipativeLength.squared(), slope]);
    const square = sum(...terms.map(([weight, term]) => term.squared().times(weight)));
    const size = sqrt(square.plus(least.squared()));
    // size - least, which is exactly zero at rest.
    return { terms, square, amount: square.over(size.plus(least)), factor: viscous(size, dt, constants) };
  });
}

/** The term whose derivatives are the microstresses. With m = 1 they are linear in the rates, and G has no corner. */
function microWork(state: State, constants: Constants, step: FlowStep, flows: Flow[]): Scalar {
  const { lattice, referenceRate, rateSensitivity } = constants;
  const terms = bySystem("rho", state, lattice).map((rho, a) => {
    const strength = slipResistance(state, constants).plus(
      lineEnergy(constants).times(accumulationRate(rho, constants)),
    );
    if (rateSensitivity.value === 1) return work(strength.over(product(2, referenceRate, step.dt)), flows[a].square);
    const size = step.norm(flows[a].terms, yieldStrain(constants));
    return work(strength.times(viscous(size, step.dt, constants)), size);
  });
  return sum(...terms);
}

/** The work of Y in a step. */
const dissipatedBy = (state: Densities, constants: Constants, flows: Flow[]): Scalar =>
  slipResistance(state, constants).times(sum(...flows.map(({ amount, factor }) => amount.times(factor))));

const recoveryRates = (state: State, constants: Constants): Scalar[] =>
  bySystem("rho", state, constants.lattice).map((rho) => recoveryRate(rho, temperatureOf(state, constants), constants));

/** T expansion tr(C : Ee') dt. The stiffness leaves out the change of volume where a pressure field carries it. */
function thermoelasticHeat(state: Fields, old: Fields, constants: Constants): Scalar {
  const { thermal, ownStiffness } = constants;
  if (thermal!.expansion.value === 0) return constant(0);
  const change = latticeStrain(state, constants).minus(latticeStrain(old, constants));
  const carried = ownStiffness.compressibility ? trace(change).times(3).over(ownStiffness.compressibility) : 0;
  return product(state.T!, thermal!.expansion, trace(ownStiffness.stress(change)).plus(carried));
}

function heatBalance(state: State, constants: Constants, { old, dt }: FlowStep, flows: Flow[]): ScalarLike {
  const [{ T }, { thermal }] = [state, constants];
  if (!T || !thermal) return 0;
  const gained = dissipatedBy(state, constants, flows).minus(thermoelasticHeat(state, old, constants));
  const released = lineEnergy(constants).times(sum(...recoveryRates(state, constants)));
  const imbalance = thermal.heatCapacity.times(T.minus(old.T!)).minus(gained).over(dt).minus(released);
  return work(imbalance, T).plus(work(T.grad.times(thermal.conductivity), T.grad));
}

/** Changes of energy below this share of c T, or of the stored energy, are lost in the errors of the solution. */
const UNRESOLVED = 1e-10;

/** beta = c T' / (c T' + F sum of rho'), and zero where that sum vanishes. */
function heatFraction(state: State, old: State, constants: Constants): Scalar | undefined {
  const [{ T }, { thermal }] = [state, constants];
  if (!T || !thermal) return undefined;
  const heat = thermal.heatCapacity.times(T.minus(old.T!));
  const total = heat.plus(defectEnergy(state, constants).minus(defectEnergy(old, constants)));
  const noise = thermal.heatCapacity.times(T).plus(defectEnergy(state, constants)).times(UNRESOLVED);
  return select(less(noise, abs(total)), heat.over(total), 0);
}

export const thermoplasticCrystal = defineTheory({
  name: "thermoplastic-crystal",
  description: "Gradient crystal viscoplasticity with self-heating, the stored energy of cold work, and annealing",
  source: "A. McBride, S. Bargmann, B. D. Reddy, Comput. Mech. 55, 755-769 (2015)",
  parameters,
  fields: (constants: Constants) => ({
    ...displacementFields(constants),
    ...numbered(
      "slip",
      constants.lattice.systems.map(() => scalar({ order: 1, plastic: true })),
    ),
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
    const [flows, T] = [flowsOf(fields, constants, step), temperatureOf(fields, constants)];
    const rho = bySystem("rho", old as Densities, constants.lattice).map((own, a) =>
      densityAfter(own, flows[a].amount, T, dt, constants),
    );
    const densities = numbered("rho", rho);
    // F A G is stored, but the stress F A (G / referenceRate)^m does the work for it.
    const unpaid = flows.map(({ amount, factor }, a) =>
      product(accumulationRate(rho[a], constants), amount, constant(1).minus(factor)),
    );
    return {
      ...densities,
      effectiveSlip: sum(old.effectiveSlip, ...flows.map(({ amount }) => amount)),
      dissipatedEnergy: old.dissipatedEnergy.plus(dissipatedBy(densities, constants, flows)),
      excessEnergy: old.excessEnergy.plus(lineEnergy(constants).times(sum(...unpaid))),
      heatFraction: heatFraction({ ...fields, ...densities }, old, constants),
    };
  },
  energy: (state, constants) =>
    elasticEnergy(constants.ownStiffness, elasticStrain(state, constants), state.pressure).plus(
      defectEnergy(state, constants),
    ),
  constraint: (state, constants) =>
    volumeConstraint(constants.ownStiffness, state.u.grad.minus(thermalStrain(state, constants)), state.pressure),
  dissipation(state, constants, step) {
    const flows = flowsOf(state, constants, step);
    return microWork(state, constants, step, flows).plus(heatBalance(state, constants, step, flows));
  },
  quantities(state: State, constants: Constants) {
    const { lattice, ownStiffness, dislocations, thermal } = constants;
    const slips = bySystem("slip", state, lattice);
    const edges = slips.map(({ grad }, a) => inner(grad, lattice.systems[a].direction).negated());
    const screws = slips.map(({ grad }, a) => inner(grad, lattice.systems[a].tangent));
    return {
      stress: lattice.fromCrystal(elasticStress(ownStiffness, elasticStrain(state, constants), state.pressure)),
      plasticStrain: sym(plasticDistortion(lattice.systems, slips)),
      rho: totalDensity(state, constants),
      ...necessaryDensities(edges, screws, dislocations.burgers),
      defectEnergy: defectEnergy(state, constants),
      slipResistance: slipResistance(state, constants),
      recoveryRate: sum(...recoveryRates(state, constants)),
      heatFlux: state.T?.grad.times(thermal!.conductivity.negated()),
    };
  },
  // The gradient of the rate goes as the microstress to the power 1 / m, so the layer tends to a jump with m.
  layerWidths: ({ dissipativeLength, rateSensitivity }) => [
    dissipativeLength.times(min(max(rateSensitivity, 0.02), 1)),
  ],
  constants: ({ lattice }) => latticeConstants(lattice),
});
