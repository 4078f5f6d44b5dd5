// Hooke's law for the theories whose elasticity is isotropic, with a pressure field if it is nearly incompressible.
import {
  derived,
  hooke,
  identity,
  isotropicElasticity,
  type IsotropicModuli,
  isotropicModuli,
  type ParameterValues,
  pointwiseLambda,
  type Scalar,
  type Tensor,
  trace,
  volumeLaw,
} from "../../theory/index.js";

export const isotropicSolid = {
  ...isotropicElasticity,
  volume: derived((given: Partial<IsotropicModuli>, reader) =>
    volumeLaw(isotropicModuli(given, reader), { geometry: reader.geometry }),
  ),
};

type Solid = ParameterValues<typeof isotropicSolid>;

/** lambda/2 tr(e)^2 + mu e:e, where p^2 / (2 K) stands for the volume term if the pressure is a field. */
export const isotropicEnergy = (strain: Tensor, pressure: Scalar | undefined, solid: Solid): Scalar =>
  hooke(strain, pointwiseLambda(solid, solid.volume), solid.mu).plus(solid.volume.energy(pressure));

/** lambda tr(e) I + 2 mu e, likewise. */
export function isotropicStress(strain: Tensor, pressure: Scalar | undefined, solid: Solid): Tensor {
  const normal = pointwiseLambda(solid, solid.volume).times(trace(strain)).plus(solid.volume.stress(pressure));
  return identity.times(normal).plus(strain.times(solid.mu.times(2)));
}
