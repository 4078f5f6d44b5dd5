// Conduction of heat with two phase lags. Without them it is Fourier's, and with the lag of the flux alone, Cattaneo's.
// c is the heat capacity, and k the conductivity.
import {
  defineTheory,
  type Field,
  nonNegative,
  type ParameterValues,
  positive,
  product,
  real,
  scalar,
  type Scalar,
  type ScalarField,
  sum,
  type Tensor,
  withDefault,
  work,
} from "../../theory/index.js";
import { unlisted } from "./unlisted.js";

export const conduction = {
  heatCapacity: positive("energy / (volume temperature)", "density times specific heat"),
  conductivity: nonNegative("power / (length temperature)"),
  fluxLag: withDefault(nonNegative("time", "the phase lag of the heat flux"), 0),
  gradientLag: withDefault(nonNegative("time", "the phase lag of the temperature gradient"), 0),
};

type Conduction = ParameterValues<typeof conduction>;

export const temperatureField = (): Field<ScalarField> => scalar({ order: 2, nonMechanical: true });

/**
 * The weak form, in power per volume, from T and its first two time derivatives. The source is a load:
 *   c (dT/dt + fluxLag d2T/dt2) = div(k grad(T + gradientLag dT/dt)) + source.
 */
export function heatBalance(
  [T, rate, acceleration]: readonly ScalarField[],
  { heatCapacity, conductivity, fluxLag, gradientLag }: Conduction,
): Scalar {
  return sum(
    work(heatCapacity.times(rate.plus(fluxLag.times(acceleration))), T),
    work(T.grad.plus(rate.grad.times(gradientLag)).times(conductivity), T.grad),
  );
}

/** -k grad T. With a lag the flux is no function of the present state, so it is not reported. */
export function fourierFlux(T: ScalarField, { conductivity, fluxLag, gradientLag }: Conduction): Tensor | undefined {
  return fluxLag.value === 0 && gradientLag.value === 0 ? T.grad.times(product(-1, conductivity)) : undefined;
}

export const heat = defineTheory({
  name: "heat",
  description: "Transient heat conduction in a rigid body, by Fourier's law or with two phase lags",
  parameters: {
    temperature: real("temperature", "what T starts from"),
    ...conduction,
    ...{ density: unlisted, damping: unlisted, relaxation: unlisted },
  },
  fields: { T: temperatureField() },
  initial: ({ temperature }) => ({ T: temperature }),
  energy: () => 0,
  dissipation: ({ T }, constants, { rate, acceleration }) => heatBalance([T, rate.T, acceleration.T], constants),
  quantities: ({ T }, constants) => ({ heatFlux: fourierFlux(T, constants) }),
});
