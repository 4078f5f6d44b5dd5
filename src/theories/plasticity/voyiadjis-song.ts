// Gradient viscoplasticity with an energetic and a dissipative length, thermal softening and self-heating. With
//   e = |ep|,   pdot^2 = |epdot|^2 + dissipativeLength^2 |grad epdot|^2,   theta = 1 - (T / Ty)^n,
// the solid stores its elastic energy + h theta e^(r+1) / (r+1) + mu length^2 |grad ep|^2 / 2, and the stress
// Y = yieldStress theta (pdot / referenceRate)^m resists pdot. There is no yield surface.
// The norms lack the 2/3 of the other theories, so a tensile test flows at sqrt(3/2) Y.
import { between, constant, defineTheory, demand, derived, frozen, group, identity } from "../../theory/index.js";
import { inner, isotropicElasticity, isotropicModuli, less, max, min, nonNegative } from "../../theory/index.js";
import { optional, positive, pow, product, real, scalar, sqrt, sum, sym, Tensor, trace } from "../../theory/index.js";
import { vector, withDefault, work } from "../../theory/index.js";
import type { IsotropicModuli, NormTerm, Parameter, ParameterValues, Scalar } from "../../theory/index.js";
import type { Formula, ScalarField, ScalarLike, Step, TensorField } from "../../theory/index.js";
import { conduction, fourierFlux, heatBalance, temperatureField } from "../classical/heat.js";
import { elasticEnergy, plasticStrainTensor, pressureField, volumeConstraint } from "./shared.js";

type Softening = { temperature: Scalar; exponent: Scalar } | undefined;

const softeningBy = (law: string): Parameter<Softening, { temperature: Formula; exponent: Formula } | undefined> =>
  optional(
    group(
      { temperature: positive("temperature", "Ty, at which no strength is left"), exponent: positive("number", "n") },
      `scales the strength by ${law}`,
    ),
  );

export const parameters = {
  ...isotropicElasticity,
  yieldStress: positive("stress", "|dev stress| at the reference rate: sqrt(2/3) of the uniaxial value"),
  hardening: withDefault(nonNegative("stress", "h of the back stress h |plasticStrain|^r"), 0),
  hardeningExponent: withDefault(between(0, 1, "(]", "number", "r"), 1),
  referenceRate: positive("1 / time", "the rate of flow at the yield stress"),
  rateSensitivity: nonNegative("number", "the power of the rate in the flow stress"),
  length: nonNegative("length", "the energetic length"),
  dissipativeLength: derived(
    ({ length, dissipativeLength }: Record<string, Scalar>, reader) => {
      if (length.value === 0 && dissipativeLength.value === 0)
        reader.warn("with both lengths zero, what holds the plastic strain at a face acts over one cell of the mesh");
      return dissipativeLength;
    },
    withDefault(nonNegative("length", "the dissipative length"), 0),
  ),
  temperature: positive("absolute temperature", "that of the body, or the one at which T starts, free of stress"),
  softening: derived(({ temperature, softening }: { temperature: Scalar; softening: Softening }, reader) => {
    const message = (value: string): string => `${value} is not below the softening temperature`;
    if (softening) reader.at("temperature").require(less(temperature, softening.temperature), temperature, message);
    return softening;
  }, softeningBy("1 - (T / Ty)^n")),
  thermal: optional(
    group(
      { ...conduction, expansion: withDefault(real("1 / temperature", "the linear coefficient of expansion"), 0) },
      "makes the temperature a field, T",
    ),
  ),
  yieldStrain: derived((given: Partial<IsotropicModuli> & { yieldStress: Scalar }, reader) =>
    given.yieldStress.over(isotropicModuli(given, reader).E),
  ),
};

export type Constants = ParameterValues<typeof parameters>;

/** What the laws read of the fields. The plastic strain is a tensor, or in the bar a scalar. */
interface Flow {
  plasticStrain: TensorField | ScalarField;
  T?: ScalarField;
}

type FlowStep = Pick<Step, "dt" | "norm"> & Record<"old" | "rate" | "acceleration", Flow>;

const asTensor = (value: Tensor | Scalar): Tensor => (value instanceof Tensor ? value : Tensor.from(0, () => value));
const square = (value: Tensor | Scalar): Scalar => inner(asTensor(value), asTensor(value));

/** The temperature as the mechanical laws see it: they do no work on it. */
const temperatureOf = ({ T }: Flow, { temperature }: Constants): Scalar => (T ? frozen(T) : temperature);

/** The free expansion along any line. */
export function thermalStrain(state: Flow, constants: Constants): Scalar {
  return product(constants.thermal?.expansion ?? 0, temperatureOf(state, constants).minus(constants.temperature));
}

/** T / Ty */
function homologous(state: Flow, constants: Constants, Ty: Scalar, owner: string): Scalar {
  const T = temperatureOf(state, constants);
  const absolute = demand(T, less(0, T), "the temperature has fallen to absolute zero");
  return demand(absolute, less(T, Ty), `the temperature has reached the softening temperature of ${owner}`).over(Ty);
}

/** (T / Ty)^n, the share of the strength that is lost. */
function softened(state: Flow, constants: Constants): Scalar {
  const { softening } = constants;
  if (!softening) return constant(0);
  return pow(homologous(state, constants, softening.temperature, "the material"), softening.exponent);
}

const theta = (state: Flow, constants: Constants): Scalar => constant(1).minus(softened(state, constants));

/** The back stress has an infinite slope at e = 0. That corner is rounded within this share of the yield strain. */
const ROUNDED = 1e-4;

/** e^power, rounded. */
function sizeToThe(power: ScalarLike, plasticStrain: Tensor | Scalar, { yieldStrain }: Constants): Scalar {
  return pow(square(plasticStrain).plus(yieldStrain.times(ROUNDED).squared()), product(0.5, power));
}

/** h e^(r+1) / (r+1), from zero. */
function hardeningEnergy({ plasticStrain }: Flow, constants: Constants): Scalar {
  const power = constants.hardeningExponent.plus(1);
  const grown = sizeToThe(power, plasticStrain, constants).minus(sizeToThe(power, constant(0), constants));
  return constants.hardening.times(grown).over(power);
}

/** h e^(r-1), which turns the plastic strain into the back stress at theta = 1. */
function secantHardening({ plasticStrain }: Flow, constants: Constants): Scalar {
  return constants.hardening.times(sizeToThe(constants.hardeningExponent.minus(1), plasticStrain, constants));
}

/** W = h^2 e^(2r) / mu, the stored energy of cold work. */
function coldWork(state: Flow, constants: Constants): Scalar {
  return secantHardening(state, constants).squared().times(square(state.plasticStrain)).over(constants.mu);
}

export function plasticEnergy(state: Flow, constants: Constants): Scalar {
  return sum(
    theta(state, constants).times(hardeningEnergy(state, constants)),
    product(0.5, constants.mu, constants.length.squared(), square(state.plasticStrain.grad)),
  );
}

/** The weighted changes of ep and grad ep, whose norm is the step's increment of p. */
function flowTerms({ plasticStrain }: Flow, { dissipativeLength }: Constants, old: Flow): [ScalarLike, Tensor][] {
  return [
    [1, asTensor(plasticStrain).minus(asTensor(old.plasticStrain))],
    [dissipativeLength.squared(), plasticStrain.grad.minus(old.plasticStrain.grad)],
  ];
}

/** (rate / referenceRate)^m */
const viscous = (rate: Scalar, { referenceRate, rateSensitivity }: Constants): Scalar =>
  pow(rate.over(referenceRate), rateSensitivity);

const flowResistance = (state: Flow, constants: Constants, pdot: Scalar): Scalar =>
  product(constants.yieldStress, theta(state, constants), viscous(pdot, constants));

/** The integral of Y pdot over time. */
export function dissipatedBy(state: Flow, constants: Constants, { old, dt }: FlowStep): Scalar {
  const dp = sqrt(sum(...flowTerms(state, constants, old).map(([weight, change]) => square(change).times(weight))));
  return flowResistance(state, constants, dp.over(dt)).times(dp);
}

/**
 * Y pdot + h theta e^r edot - Wdot - n (T/Ty)^n h e^r edot. The rates are of the same order in the step as that of T,
 * so that no heat is lost between them. Wdot alone is an increment, since it is singular at e = 0 for r < 1/2.
 */
function plasticHeating(state: Flow, constants: Constants, { old, rate, dt }: FlowStep, dp: Scalar): Scalar {
  const rates = [asTensor(rate.plasticStrain), rate.plasticStrain.grad];
  const along = flowTerms(state, constants, old).map(([weight, change], k) => inner(change, rates[k]).times(weight));
  const hardeningPower = secantHardening(state, constants).times(inner(asTensor(state.plasticStrain), rates[0]));
  const coupling = product(constants.softening?.exponent ?? 0, softened(state, constants));
  return sum(
    flowResistance(state, constants, dp.over(dt)).times(sum(...along).over(dp)),
    theta(state, constants).minus(coupling).times(hardeningPower),
    coldWork(old, constants).minus(coldWork(state, constants)).over(dt),
  );
}

/** n (n-1) (T/Ty)^n h e^(r+1) / ((r+1) T), which the softening of the stored energy adds to the heat capacity. */
function addedCapacity(state: Flow, constants: Constants, T: Scalar): Scalar {
  const n = constants.softening?.exponent ?? constant(0);
  const added = product(n, n.minus(1), softened(state, constants), hardeningEnergy(state, constants)).over(T);
  return demand(added, less(0, added.plus(constants.thermal!.heatCapacity)), "the heat capacity has fallen to zero");
}

/** The work of Y, and the heat equation. `stressRate` is that of the trace of the stress at a fixed temperature. */
export function flowAndHeat(state: Flow, constants: Constants, step: FlowStep, stressRate: Scalar): Scalar {
  const { old, rate, acceleration, dt, norm } = step;
  const dp = norm(flowTerms(state, constants, old), constants.yieldStrain);
  const flow = work(flowResistance(state, constants, dp.over(dt)), dp);
  const [{ T }, { thermal }] = [state, constants];
  if (!T || !thermal) return flow;
  const Q = plasticHeating(state, constants, step, dp).minus(product(thermal.expansion, T, stressRate));
  return sum(
    flow,
    heatBalance([T, rate.T!, acceleration.T!], thermal),
    work(addedCapacity(state, constants, T).times(rate.T!).minus(Q), T),
  );
}

export function plasticQuantities(state: Flow, constants: Constants): Record<string, Scalar | Tensor | undefined> {
  const { plasticStrain, T } = state;
  return {
    backStress: plasticStrain.times(theta(state, constants).times(secantHardening(state, constants))),
    energeticMomentStress: plasticStrain.grad.times(constants.mu.times(constants.length.squared())),
    coldWork: coldWork(state, constants),
    heatFlux: T && fourierFlux(T, constants.thermal!),
  };
}

/**
 * Elasticity, with the given modulus, confines the energetic layer. In the dissipative one the gradient of the rate
 * goes as the moment stress to the power 1/m, so it is m lengths wide, and tends to a jump with m.
 */
export function layersFor(modulus: Scalar, { mu, length, dissipativeLength, rateSensitivity }: Constants): Scalar[] {
  return [length.times(sqrt(mu.over(modulus))), dissipativeLength.times(min(max(rateSensitivity, 0.02), 1))];
}

/** A constant of the interface that only its dissipative part needs. */
function ifDissipative(name: string, input: Parameter<Scalar, Formula>): Parameter<Scalar, Formula | undefined> {
  return derived((given: Record<string, Scalar | undefined>, reader) => {
    if (given.dissipativeLength!.value !== 0) return given[name] ?? reader.fail(`a dissipativeLength needs '${name}'`);
    return constant(1);
  }, optional(input));
}

const interfaceParameters = {
  length: withDefault(nonNegative("length", "the energetic length of the interface"), 0),
  dissipativeLength: withDefault(nonNegative("length", "the dissipative length of the interface"), 0),
  yieldStress: ifDissipative("yieldStress", nonNegative("stress")),
  hardening: withDefault(nonNegative("stress", "the growth of the yield stress with |plasticStrain|"), 0),
  referenceRate: ifDissipative("referenceRate", positive("1 / time")),
  rateSensitivity: ifDissipative("rateSensitivity", nonNegative("number")),
  softening: softeningBy("(1 - T / Ty)^n"),
};

/** (1 - T/Ty)^n */
function interfaceTheta(state: Flow, constants: Constants): Scalar {
  const { softening } = constants;
  if (!softening) return constant(1);
  return pow(constant(1).minus(homologous(state, constants, softening.temperature, "the surface")), softening.exponent);
}

/**
 * On each side of a grain boundary, with the interface's own constants in place of the material's:
 *   M = mu length ep + dissipativeLength / (m+1) (yieldStress + h e) (1 - T/Ty)^n (|epdot| / referenceRate)^m epdot / |epdot|.
 */
export const grainBoundary = {
  parameters: interfaceParameters,
  energy: ({ plasticStrain }: Flow, { mu, length }: Constants): Scalar =>
    product(0.5, mu, length, square(plasticStrain)),
  dissipation(state: Flow, constants: Constants, { old, dt, norm }: FlowStep): ScalarLike {
    const { dissipativeLength, yieldStress, hardening, rateSensitivity, yieldStrain } = constants;
    if (dissipativeLength.value === 0) return 0;
    const change: NormTerm = flowTerms(state, constants, old)[0];
    const slip = norm([change], yieldStrain);
    const strength = yieldStress.plus(hardening.times(sizeToThe(1, state.plasticStrain, constants)));
    const M = product(dissipativeLength, strength, interfaceTheta(state, constants), viscous(slip.over(dt), constants));
    return work(M.over(rateSensitivity.plus(1)), slip);
  },
};

export const source = "After Voyiadjis and Song (2017), as given in doi:10.1007/978-3-319-22977-5_14-1";

export const voyiadjisSong = defineTheory({
  name: "voyiadjis-song",
  description: "Thermo-mechanical gradient viscoplasticity with an energetic and a dissipative length, and interfaces",
  source,
  parameters,
  fields: ({ thermal, ...moduli }: Constants) => ({
    u: vector({ order: 2 }),
    plasticStrain: plasticStrainTensor(1),
    T: thermal && temperatureField(),
    pressure: pressureField(moduli),
  }),
  initial: ({ temperature }) => ({ T: temperature }),
  history: { dissipatedEnergy: scalar() },
  update: (fields, constants, step) => ({
    dissipatedEnergy: step.old.dissipatedEnergy.plus(dissipatedBy(fields, constants, step)),
  }),
  energy: (state, constants) =>
    sum(
      elasticEnergy(sym(state.u.grad).minus(state.plasticStrain), state.pressure, constants),
      plasticEnergy(state, constants),
    ),
  constraint: (state, constants) =>
    volumeConstraint(state.u.grad.minus(identity.times(thermalStrain(state, constants))), state.pressure, constants),
  dissipation: (state, constants, step) =>
    flowAndHeat(state, constants, step, product(3, constants.K, trace(step.rate.u.grad))),
  surface: grainBoundary,
  quantities: plasticQuantities,
  layerWidths: (constants) => layersFor(constants.mu.times(2), constants),
});
