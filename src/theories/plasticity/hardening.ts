// Isotropic hardening, as a function of the accumulated plastic strain p.
import {
  conjugate,
  curve,
  type Curve,
  less,
  mapped,
  type ParameterValues,
  real,
  type Scalar,
  type ScalarLike,
  sum,
  Tensor,
  withDefault,
} from "../../theory/index.js";

export const isotropicHardening = {
  yieldStress: mapped(curve("p", "stress", "the uniaxial yield stress"), (stress, reader) => {
    reader.require(less(0, stress(0)), stress(0), (value) => `at p = 0 this is ${value}, which is not positive`);
    return stress;
  }),
  hardening: withDefault(real("stress", "a linear hardening modulus, added to the yield stress's own"), 0),
};

export type Hardening = ParameterValues<typeof isotropicHardening>;

/** yieldStress(p) + hardening p */
export const flowStress = ({ yieldStress, hardening }: Hardening, p: ScalarLike): Scalar =>
  yieldStress(p).plus(hardening.times(p));

/** The integral of the flow stress from one plastic strain to another, by Gauss's rule of three points on four pieces. */
export function flowWork(parameters: Hardening, from: Scalar, to: Scalar): Scalar {
  const piece = to.minus(from).over(4);
  const terms = [0.5, 1.5, 2.5, 3.5].flatMap((middle) =>
    [-1, 0, 1].map((k) =>
      flowStress(parameters, from.plus(piece.times(middle + k * Math.sqrt(0.15)))).times(k === 0 ? 8 / 18 : 5 / 18),
    ),
  );
  return sum(...terms).times(piece);
}

export const slopeOf = (f: Curve, p: ScalarLike): Scalar =>
  conjugate(
    (x) => f(x.at()),
    Tensor.from(0, () => p),
  ).at();

/** The slope of the flow stress at a plastic strain. */
export const hardeningModulus = (parameters: Hardening, p: ScalarLike): Scalar =>
  slopeOf((x) => flowStress(parameters, x), p);
