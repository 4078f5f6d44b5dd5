// The kinetic energy of a solid whose microstructure moves too.
import { nonNegative, normSquared, product, type Scalar, type Tensor, withDefault } from "../../theory/index.js";

export const microInertia = {
  inertiaLength: withDefault(nonNegative("length", "density inertiaLength^2 is the inertia of the microstructure"), 0),
};

/** density (|v|^2 + inertiaLength^2 |micro|^2) / 2, where `micro` is the rate of a rotation or a distortion. */
export function kineticEnergy(
  v: Tensor,
  micro: Tensor,
  { density, inertiaLength }: Record<"density" | "inertiaLength", Scalar>,
): Scalar {
  return product(0.5, density, normSquared(v).plus(inertiaLength.squared().times(normSquared(micro))));
}
