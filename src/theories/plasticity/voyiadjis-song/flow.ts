// The plastic part of Voyiadjis and Song's model. It has no yield surface. ep is the plastic strain, e its equivalent,
// pdot the effective rate of flow, and Y the stress that resists it. theta is the thermal softening, with the
// temperature Ty and the exponent n. H, r and m are kinematicHardening, hardeningExponent and rateSensitivity.
import {
  constant,
  demand,
  einsum,
  less,
  normSquared,
  pow,
  product,
  type Scalar,
  type ScalarField,
  type ScalarLike,
  sqrt,
  type Step,
  sum,
  Tensor,
  type TensorField,
} from "../../../theory/index.js";
import { fourierFlux } from "../../classical/heat.js";
import { temperatureOf } from "../../classical/temperature.js";
import { isochoric } from "../bar.js";
import { dissipativeLayer, rateFactor } from "../power-law.js";
import type { Constants } from "./parameters.js";

/** What the laws read of the fields. In the bar, the plastic strain is its axial component. */
export interface State {
  plasticStrain: TensorField | ScalarField;
  T?: ScalarField;
}

export type FlowStep = Pick<Step, "dt" | "norm"> & Record<"old" | "rate" | "acceleration", State>;

/** ep and grad ep as tensors. */
export const ep = ({ plasticStrain }: State): Tensor =>
  plasticStrain instanceof Tensor ? plasticStrain : isochoric(plasticStrain);

export const gradEp = ({ plasticStrain }: State): Tensor =>
  plasticStrain instanceof Tensor ? plasticStrain.grad : einsum("ij,k->ijk", isochoric(1), plasticStrain.grad);

/** T / Ty */
export function homologous(state: State, constants: Constants, Ty: Scalar, owner: string): Scalar {
  const T = temperatureOf(state, constants);
  return demand(T, less(T, Ty), `the temperature has reached the softening temperature of ${owner}`).over(Ty);
}

/** (T / Ty)^n, the share of the strength that is lost. */
export function softened(state: State, constants: Constants): Scalar {
  const { softening } = constants;
  if (!softening) return constant(0);
  return pow(homologous(state, constants, softening.temperature, "the material"), softening.exponent);
}

/** theta = 1 - (T / Ty)^n */
export const theta = (state: State, constants: Constants): Scalar => constant(1).minus(softened(state, constants));

/** The back stress has an infinite slope at e = 0. It is regularised within this share of the yield strain. */
const REGULARISATION = 1e-4;

/** e^2 = 2/3 ep:ep */
const eSquared = (state: State): Scalar => normSquared(ep(state)).times(2 / 3);

const regularisedPower = (square: Scalar, power: ScalarLike, { yieldStrain }: Constants): Scalar =>
  pow(square.plus(yieldStrain.times(REGULARISATION).squared()), product(0.5, power));

/** e^power */
export const eToThe = (power: ScalarLike, state: State, constants: Constants): Scalar =>
  regularisedPower(eSquared(state), power, constants);

/** H e^(r+1) / (r+1), from zero. */
export function hardeningEnergy(state: State, constants: Constants): Scalar {
  const power = constants.hardeningExponent.plus(1);
  const grown = eToThe(power, state, constants).minus(regularisedPower(constant(0), power, constants));
  return constants.kinematicHardening.times(grown).over(power);
}

/** 2/3 H e^(r-1) ep, the back stress before softening. */
export function coldBackStress(state: State, constants: Constants): Tensor {
  const { kinematicHardening, hardeningExponent } = constants;
  return ep(state).times(product(2 / 3, kinematicHardening, eToThe(hardeningExponent.minus(1), state, constants)));
}

/** W = 2/3 H^2 e^(2r) / mu, the stored energy of cold work. */
export const coldWork = (state: State, constants: Constants): Scalar =>
  normSquared(coldBackStress(state, constants)).over(constants.mu);

/** theta H e^(r+1) / (r+1) + mu length^2 |grad ep|^2 / 2 */
export const plasticEnergy = (state: State, constants: Constants): Scalar =>
  sum(
    theta(state, constants).times(hardeningEnergy(state, constants)),
    product(0.5, constants.mu, constants.length.squared(), normSquared(gradEp(state))),
  );

/** The terms of dp^2 = 2/3 (|d ep|^2 + dissipativeLength^2 |grad d ep|^2), where dp = pdot dt is the step's flow. */
export const flowTerms = (state: State, { dissipativeLength }: Constants, old: State): [ScalarLike, Tensor][] => [
  [2 / 3, ep(state).minus(ep(old))],
  [dissipativeLength.squared().times(2 / 3), gradEp(state).minus(gradEp(old))],
];

/** Y = yieldStress theta (dp / (referenceRate dt))^m */
export const flowResistance = (state: State, constants: Constants, dp: Scalar, dt: Scalar): Scalar =>
  product(constants.yieldStress, theta(state, constants), rateFactor(dp, dt, constants));

/** Y dp */
export function dissipatedBy(state: State, constants: Constants, { old, dt }: FlowStep): Scalar {
  const squares = flowTerms(state, constants, old).map(([weight, change]) => normSquared(change).times(weight));
  const dp = sqrt(sum(...squares));
  return flowResistance(state, constants, dp, dt).times(dp);
}

export const plasticQuantities = (state: State, constants: Constants): Record<string, Scalar | Tensor | undefined> => ({
  backStress: coldBackStress(state, constants).times(theta(state, constants)),
  energeticMomentStress: gradEp(state).times(constants.mu.times(constants.length.squared())),
  coldWork: coldWork(state, constants),
  heatFlux: state.T && fourierFlux(state.T, constants.thermal!),
});

/** The elastic energy modulus |ep|^2 / 2 confines the energetic layer to the width length sqrt(mu / modulus). */
export const layersFor = (modulus: Scalar, constants: Constants): Scalar[] => [
  constants.length.times(sqrt(constants.mu.over(modulus))),
  dissipativeLayer(constants),
];
