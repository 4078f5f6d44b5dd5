// Rubber at finite strain, with F = I + grad u and J = det F. `stress` is the first Piola stress.
import {
  between,
  constant,
  defineTheory,
  derived,
  det,
  dev,
  greenStrain,
  isotropicInputs,
  isotropicModuli,
  type IsotropicModuli,
  less,
  normSquared,
  optional,
  positive,
  pow,
  product,
  type Scalar,
  sum,
  Tensor,
  type TensorField,
  trace,
  vector,
  volumeChange,
  volumeLaw,
  volumeRatio,
} from "../../theory/index.js";

/** I - 3 for I = J^(-2/3) F:F, as (I^3 - 27) / (I^2 + 3 I + 9). */
function distortion(H: Tensor): Scalar {
  const J = volumeRatio(H);
  const A = greenStrain(H).times(2);
  const mean = trace(A).over(3).plus(1);
  const I = product(3, mean, pow(J, -2 / 3));
  const cubes = product(0.5, mean, normSquared(dev(A)))
    .minus(det(dev(A)))
    .times(27)
    .over(J.squared());
  return cubes.over(sum(I.squared(), I.times(3), 9));
}

const solid = derived((given: Partial<IsotropicModuli>, reader) => {
  const moduli = isotropicModuli(given, reader);
  const { mu, nu } = moduli;
  if (nu.value === undefined)
    reader.at("nu").require(less(nu, 0.5), nu, () => "a Poisson's ratio that varies in space must stay below 0.5");
  return { mu, volume: volumeLaw(moduli, { pressure: "always" }) };
});

/** The pressure is a field, so that nothing locks. */
export const neoHookean = defineTheory({
  name: "neo-hookean",
  description: "Rubber at finite strain, compressible or not",
  finiteStrain: true,
  geometries: ["plane-strain", "3d"],
  parameters: { ...isotropicInputs, nu: optional(between(-1, 0.5, "(]", "number", "Poisson's ratio")), solid },
  fields: ({ solid: { volume } }) => ({ u: vector({ order: 2 }), pressure: volume.field! }),
  // W = mu (J^(-2/3) F:F - 3) / 2 + pressure^2 / (2 K)
  energy: ({ u, pressure }, { solid: { mu, volume } }) =>
    mu.times(distortion(u.grad)).over(2).plus(volume.energy(pressure)),
  // -pressure (J - 1 + pressure / K), which makes the volumetric energy K (J - 1)^2 / 2.
  constraint: ({ u, pressure }, { solid: { volume } }) => volume.constraint(volumeChange(u.grad), pressure),
});

const stretchOf = (u: TensorField): Scalar => volumeRatio(u.grad);

/** Its stretch is s = 1 + u'. */
export const neoHookeanBar = defineTheory({
  name: "neo-hookean-bar",
  description: "A bar of incompressible rubber in uniaxial stress",
  finiteStrain: true,
  geometries: ["1d"],
  parameters: { E: positive("stress", "Young's modulus at small strain") },
  fields: { u: vector({ order: 2 }) },
  // W = E (s^2 + 2 / s - 3) / 6, so the stress is E (s - 1 / s^2) / 3.
  // The form E u'^2 (s + 2) / (6 s) avoids cancellation at small strain.
  energy: ({ u }, { E }) => product(E, u.grad.at(0, 0).squared(), stretchOf(u).plus(2)).over(stretchOf(u).times(6)),
  quantities({ u }, { E }) {
    const s = stretchOf(u);
    const diagonal = (along: Scalar, across: Scalar): Tensor =>
      Tensor.from(2, (i, j) => (i !== j ? 0 : i === 0 ? along : across));
    const thinning = constant(1).over(s);
    return {
      strain: diagonal(s.squared().minus(1), thinning.minus(1)).over(2),
      // E (s^2 - 1 / s) / 3 along the bar
      cauchyStress: diagonal(E.times(s.squared().minus(thinning)).over(3), constant(0)),
    };
  },
});
