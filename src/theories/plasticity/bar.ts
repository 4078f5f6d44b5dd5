// The tensors of a plastic bar in uniaxial stress.
import { product, type Scalar, type ScalarLike, Tensor } from "../../theory/index.js";

/** The tensor with `axial` along the bar and `lateral` across it. */
const uniaxial = (axial: ScalarLike, lateral: ScalarLike): Tensor =>
  Tensor.from(2, (i, j) => (i !== j ? 0 : i === 0 ? axial : lateral));

/** A stretch that keeps the volume. Its von Mises equivalent is |axial|. */
export const isochoric = (axial: ScalarLike): Tensor => uniaxial(axial, product(axial, -0.5));

/** The strain of a bar, with its contraction. */
export function uniaxialStrain(axial: Scalar, plastic: Scalar, nu: Scalar): Tensor {
  const elastic = axial.minus(plastic);
  return isochoric(plastic).plus(uniaxial(elastic, product(-1, nu, elastic)));
}
