// What the theories of plasticity have in common.
import { conjugate, curve, dev, less, normSquared, product, real, scalar } from "../../theory/index.js";
import { sqrt, sum, Tensor, tensor, trace, withDefault, mapped } from "../../theory/index.js";
import type {
  Field,
  IsotropicModuli,
  ParameterValues,
  Scalar,
  ScalarField,
  ScalarLike,
  TensorField,
} from "../../theory/index.js";
import { NEARLY_INCOMPRESSIBLE } from "../classical/stiffness.js";

/** The flow stress is yieldStress(p) + hardening p, for the accumulated plastic strain p. */
export const isotropicHardening = {
  yieldStress: mapped(curve("p", "stress", "the uniaxial yield stress"), (stress, reader) => {
    reader.require(less(0, stress(0)), stress(0), (value) => `at p = 0 this is ${value}, which is not positive`);
    return stress;
  }),
  hardening: withDefault(real("stress", "a linear hardening modulus, added to the yield stress's own"), 0),
};

export type Hardening = ParameterValues<typeof isotropicHardening>;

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

/** The slope of the flow stress at a plastic strain. */
export function hardeningModulus(parameters: Hardening, p: ScalarLike): Scalar {
  return conjugate(
    (x) => flowStress(parameters, x.at()),
    Tensor.from(0, () => p),
  ).at();
}

/** A plastic strain as history, or with an order, as a field that `microhard` holds. */
export function plasticStrainTensor(order?: number): Field<TensorField> {
  return tensor({ order, symmetric: true, traceless: true, plastic: true });
}

/** sqrt(2/3 e:e) */
export const equivalentStrain = (e: Tensor): Scalar => sqrt(normSquared(e).times(2 / 3));

/** sqrt(3/2 s:s), for a deviator */
export const equivalentStress = (s: Tensor): Scalar => sqrt(normSquared(s).times(3 / 2));

// Plastic flow keeps the volume, which locks displacement elements. So the pressure is a field of each element.
// A constant one would let a triangle dilate freely about its mean, which is far too soft; only where the elasticity
// keeps the volume too is a linear one worse, since it then oscillates.

export const pressureField = ({ nu }: IsotropicModuli): Field<ScalarField> =>
  scalar({ order: 1, elementwise: true, complete: true, reduced: (nu.value ?? 0) > NEARLY_INCOMPRESSIBLE });

/** mu |dev e|^2 + pressure^2 / (2 K), for the elastic strain e. */
export function elasticEnergy(strain: Tensor, pressure: Scalar, { mu, K }: IsotropicModuli): Scalar {
  return sum(mu.times(normSquared(dev(strain))), product(0.5, pressure, pressure).over(K));
}

/** -pressure (tr e + pressure / K) */
export function volumeConstraint(strain: Tensor, pressure: Scalar, { K }: IsotropicModuli): Scalar {
  return product(-1, pressure, trace(strain).plus(pressure.over(K)));
}
