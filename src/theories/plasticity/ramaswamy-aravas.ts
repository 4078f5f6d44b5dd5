// Von Mises plasticity whose yield stress depends on gradients of the accumulated plastic strain p, in the deformed
// body.
// The yield condition is the weak equation of p. Since p never decreases, loading is decided at the nodes, and a point
// only follows its increment. The Cauchy stress has a Jaumann rate.
import {
  abs,
  choice,
  constant,
  curve,
  type Curve,
  defineTheory,
  dev,
  dot,
  type Formula,
  frozen,
  identity,
  inner,
  inverseDeformation,
  isotropicElasticity,
  less,
  logarithmicVolume,
  mapped,
  max,
  nonNegative,
  normSquared,
  optional,
  type Parameter,
  type ParameterValues,
  polarIncrement,
  positionGradient,
  positive,
  product,
  rotated,
  scalar,
  type Scalar,
  type ScalarField,
  select,
  spatialGradient,
  sqrt,
  sum,
  sym,
  tensor,
  type Tensor,
  trace,
  transpose,
  vector,
  volumeRatio,
  withDefault,
  work,
} from "../../theory/index.js";
import { slopeOf } from "./hardening.js";
import { elasticEnergy, pressureField, rootOf, sizeOf } from "./von-mises.js";

const shape = (meaning: string, usual: number): Parameter<Curve, Formula | undefined> =>
  mapped(
    optional(curve("p", "number", `${meaning}; ${usual} unless given`)),
    (given): Curve => given ?? (() => constant(usual)),
  );

const parameters = {
  ...isotropicElasticity,
  yieldStress: positive("stress", "the factor on the whole yield function"),
  g: mapped(curve("p", "number", "the local hardening or softening"), (g, reader) => {
    reader.require(less(0, g(0)), g(0), (value) => `at p = 0 this is ${value}, which is not positive`);
    return g;
  }),
  length1: withDefault(nonNegative("length", "of the term in |grad p|"), 0),
  g1: shape("the factor on that term", 1),
  length2: nonNegative("length", "of the term in the Laplacian of p"),
  g2: shape("the factor on that term", -1),
  kinematics: optional(choice(["finite", "small"], "the strain, finite unless given")),
};

type Constants = ParameterValues<typeof parameters>;

/** Where the gradient forces more flow than the trial stress can supply, this share of it stays, to keep some stiffness. */
const LEAST_STRESS_SHARE = 1e-4;

const isFinite = ({ kinematics }: Constants): boolean => kinematics !== "small";

/**
 * The weak form, with the test function N, of
 *   yieldStress (g(p) + length1 g1(p) |grad p| + length2^2 g2(p) lap p) - mises.
 * With c = yieldStress length2^2 g2(p), integration by parts turns c lap p into -c grad p . grad N - N grad c . grad p.
 */
function yielding(p: ScalarField, mises: Scalar, deformed: (a: Tensor) => Tensor, constants: Constants): Scalar {
  const { yieldStress, g, length1, g1, length2, g2 } = constants;
  const c: Curve = (x) => product(yieldStress, length2, length2, g2(x));
  const slope = deformed(p.grad);
  const local = yieldStress.times(g(p).plus(product(length1, g1(p), rootOf(normSquared(slope)))));
  const drift = inner(slope.times(slopeOf(c, p)).plus(deformed(positionGradient(c(p)))), slope);
  return work(local.minus(drift).minus(mises), p).minus(work(slope.times(c(p)), slope));
}

export const ramaswamyAravas = defineTheory({
  name: "ramaswamy-aravas",
  description: "A yield function with gradients of the plastic strain, for softening and shear bands at finite strain",
  source: "S. Ramaswamy, N. Aravas, Comput. Methods Appl. Mech. Engrg. 163, 11-32 (1998)",
  parameters,
  finiteStrain: isFinite,
  fields: (constants) => ({
    u: vector({ order: 2 }),
    p: scalar({ order: 1, plastic: true, bounds: { minIncrement: 0 } }),
    pressure: pressureField(constants),
  }),
  // The deviator of the stress over 2 mu, and its von Mises value, which is negative where 3 mu dp exceeds the trial
  // stress.
  history: { _elastic: tensor({ symmetric: true, traceless: true }), _mises: scalar() },

  update({ u, p }, constants, { old }) {
    const step = isFinite(constants) ? polarIncrement(u.grad, old.u.grad) : undefined;
    const trial = step
      ? rotated(old._elastic, step.rotation).plus(dev(step.strain))
      : old._elastic.plus(dev(sym(u.grad.minus(old.u.grad))));
    // The radial return: mises = 3 mu (sqrt(2/3 trial:trial) - dp).
    const size = sizeOf(trial);
    const rest = size.minus(p.minus(old.p));
    const share = select(less(0, size), max(rest.over(size), LEAST_STRESS_SHARE), 1);
    return { _elastic: trial.times(share), _mises: product(3, constants.mu, rest) };
  },

  // The Jaumann rate of the mean stress integrates to K ln J.
  energy: ({ _elastic, pressure }, constants) => elasticEnergy(_elastic, pressure, constants),
  // -pressure (ln J + pressure / K), with div u for ln J at small strain.
  constraint: ({ u, pressure }, constants) =>
    product(
      -1,
      pressure,
      (isFinite(constants) ? logarithmicVolume(u.grad) : trace(u.grad)).plus(pressure.over(constants.K)),
    ),

  dissipation({ u, p, pressure, _elastic, _mises }, constants) {
    const deviator = _elastic.times(constants.mu.times(2));
    if (!isFinite(constants)) return work(deviator, u.grad).plus(yielding(p, _mises, (a) => a, constants));
    // Integrals are over the deformed body. The constraint has given the pressure's work on the undeformed one.
    const H = frozen(u.grad);
    const J = frozen(volumeRatio(u.grad));
    // J deviator - (J - 1) pressure I
    const stress = deviator.times(J).minus(identity.times(pressure.times(J.minus(1))));
    const deformed = (a: Tensor): Tensor => spatialGradient(a, H);
    return sum(work(stress, deformed(u.grad)), J.times(yielding(p, _mises, deformed, constants)));
  },

  quantities({ u, pressure, _elastic }, constants) {
    // sigma = 2 mu _elastic - pressure I, and at finite strain the first Piola stress is J sigma F^-T.
    const cauchyStress = _elastic.times(constants.mu.times(2)).minus(identity.times(pressure));
    const stress = isFinite(constants)
      ? dot(cauchyStress, transpose(inverseDeformation(u.grad))).times(volumeRatio(u.grad))
      : cauchyStress;
    return { cauchyStress, stress, totalStress: stress };
  },

  cautions: ({ p, _mises }, { length2, g2 }) => ({
    "the stress has fallen to zero and is held there: the yield stress is spent, or a band is too narrow for the mesh":
      less(_mises, 0),
    "g2 is positive, so the shortest waves of p are unstable and results depend on the mesh": less(
      0,
      length2.times(g2(p)),
    ),
  }),
  // length2 sqrt(|g2(0) / g'(0)|)
  layerWidths: ({ g, length2, g2 }) => [length2.times(sqrt(abs(g2(0).over(slopeOf(g, 0)))))],
});
