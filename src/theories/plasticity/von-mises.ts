// The isotropic solid whose plastic flow keeps the volume: its measures of strain and stress, and its elasticity.
import {
  dev,
  type Field,
  type IsotropicModuli,
  less,
  normSquared,
  product,
  type Scalar,
  type ScalarField,
  select,
  sqrt,
  tensor,
  type Tensor,
  type TensorField,
  trace,
  volumeLaw,
  type VolumeLaw,
} from "../../theory/index.js";

/** A plastic strain as history, or with an order, as a field that `microhard` holds. */
export function plasticStrainTensor(order?: number): Field<TensorField> {
  return tensor({ order, symmetric: true, traceless: true, plastic: true });
}

/** sqrt(2/3 e:e) */
export const equivalentStrain = (e: Tensor): Scalar => sqrt(normSquared(e).times(2 / 3));

/** A square root whose derivative at zero is taken as zero. */
export const rootOf = (square: Scalar): Scalar => select(less(0, square), sqrt(square), 0);

/** sqrt(2/3 e:e), likewise. */
export const sizeOf = (e: Tensor): Scalar => rootOf(normSquared(e).times(2 / 3));

/** sqrt(3/2 s:s), for a deviator */
export const equivalentStress = (s: Tensor): Scalar => sqrt(normSquared(s).times(3 / 2));

/** Plastic flow keeps the volume, which locks displacement elements. So the pressure is always a field. */
const volumeOf = (moduli: IsotropicModuli): VolumeLaw => volumeLaw(moduli, { pressure: "flow" });

export const pressureField = (moduli: IsotropicModuli): Field<ScalarField> => volumeOf(moduli).field!;

/** mu |dev e|^2 + pressure^2 / (2 K), for the elastic strain e. */
export function elasticEnergy(strain: Tensor, pressure: Scalar, moduli: IsotropicModuli): Scalar {
  return moduli.mu.times(normSquared(dev(strain))).plus(volumeOf(moduli).energy(pressure));
}

/** -pressure (tr e + pressure / K) */
export function volumeConstraint(strain: Tensor, pressure: Scalar, moduli: IsotropicModuli): Scalar {
  return volumeOf(moduli).constraint(trace(strain), pressure);
}

/**
 * 3 mu - 4 mu^2 / (lambda + 2 mu): what the solid's stiffness adds to the hardening modulus in a layer under a normal
 * strain, the thinnest at a wall.
 */
export const wallStiffness = ({ mu, lambda }: IsotropicModuli): Scalar =>
  mu.times(3).minus(product(4, mu, mu).over(lambda.plus(mu.times(2))));
