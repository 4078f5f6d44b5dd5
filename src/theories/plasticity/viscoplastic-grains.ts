// Bingham flow with the gradient of the accumulated plastic strain p, in the semi-dual format. The field is the
// moment stress xi = c grad p, with c = length^2 gradientHardening, and p stays at the points.
import {
  abs,
  constant,
  defineTheory,
  derived,
  dev,
  type Field,
  fillet,
  findRoot,
  isotropicElasticity,
  less,
  max,
  nonNegative,
  normSquared,
  type ParameterValues,
  positive,
  product,
  scalar,
  type Scalar,
  select,
  sqrt,
  sum,
  sym,
  type TensorField,
  trace,
  vector,
  withDefault,
} from "../../theory/index.js";
import { uniaxialStrain } from "./bar.js";
import { saturatingReturn } from "./flow-rule.js";
import { dragOf, linearViscosity } from "./viscosity.js";
import { elasticEnergy, sizeOf, plasticStrainTensor, pressureField, volumeConstraint } from "./von-mises.js";

const given = {
  ...isotropicElasticity,
  yieldStress: positive("stress", "the uniaxial yield stress"),
  hardening: withDefault(nonNegative("stress", "the local hardening modulus"), 0),
  gradientHardening: positive("stress", "times length^2, the modulus of the gradient of p"),
  length: nonNegative("length", "the energetic length"),
  viscosity: linearViscosity,
};

const parameters = {
  ...given,
  gradientModulus: derived((material: ParameterValues<typeof given>, reader): Scalar => {
    const resists = less(0, material.hardening.plus(dragOf(material.viscosity)));
    reader.require(resists, material.hardening, () => "nothing bounds the flow; give a hardening or a viscosity");
    return product(material.length, material.length, material.gradientHardening);
  }),
};

type Constants = ParameterValues<typeof parameters>;
interface Flow {
  momentStress?: TensorField;
  p: Scalar;
}

/** Without a length there is no flux, and the theory is local. */
const fluxField = ({ length }: Constants): Field<TensorField> | undefined =>
  length.value === 0 ? undefined : vector({ order: 2, plastic: "flux" });

const divergence = (xi?: TensorField): Scalar => (xi ? trace(xi.grad) : constant(0));

/** |xi|^2 / c, which is c |grad p|^2. */
const fluxSquare = ({ momentStress: xi }: Flow, { gradientModulus }: Constants): Scalar =>
  xi ? normSquared(xi).over(gradientModulus) : constant(0);

/**
 * Points this near yield are elastic. Otherwise rounding would scatter flowing ones among them, which stalls the iteration.
 * The law jumps by as much, and thin cells magnify the jump, so it has to be far below the solver's tolerance.
 */
const AT_YIELD = 1e-13;

/**
 * Backward Euler from an elastic strain of the size `trial`. Returns the new p, and the share of that strain which turns
 * plastic. The flux alone may drive more flow than there is strain, and then takes all of it.
 */
function flowFrom(
  trial: Scalar,
  stiffness: Scalar,
  { momentStress, p }: Flow,
  constants: Constants,
  dt: Scalar,
): Scalar[] {
  const { yieldStress, hardening, viscosity } = constants;
  // dp/dt = rate <mises - yieldStress - hardening p + div xi> / stress,   mises = stiffness max(trial - dp, 0)
  const drive = divergence(momentStress).minus(yieldStress).minus(hardening.times(p));
  const resistance = hardening.plus(dragOf(viscosity).over(dt));
  const radial = saturatingReturn(trial, yieldStress.over(stiffness), p);
  const { width } = radial;
  // An elastic point has no stiffness against div xi. So continuation rounds the corner at yield too, by a barrier on dp.
  const barrier = (dp: Scalar): Scalar => select(less(0, width), width.squared().over(dp), 0);
  const residual = (dp: Scalar): Scalar =>
    resistance
      .times(dp)
      .minus(stiffness.times(radial.driving(dp).plus(barrier(dp))))
      .minus(drive);
  const excess = stiffness.times(trial).plus(drive);
  const flows = max(less(0, width), less(yieldStress.times(AT_YIELD), excess));
  // With sharp corners, the guess is the root.
  const regular = excess.over(stiffness.plus(resistance));
  const guess = max(max(regular, 0).plus(fillet(regular, width)), drive.over(resistance));
  const high = max(trial, drive.plus(yieldStress).over(resistance)).plus(radial.reach.times(2)).plus(width);
  const dp = findRoot({ residual, low: 0, high, guess, where: flows, failure: "the return has failed" });
  return [p.plus(dp), select(flows, radial.share(dp, 1), 0)];
}

/** hardening p^2 / 2 + |xi|^2 / (2 c) */
const microEnergy = (state: Flow, constants: Constants): Scalar =>
  sum(constants.hardening.times(state.p.squared()), fluxSquare(state, constants)).over(2);

/** -|xi|^2 / c - p div xi, which turns c |grad p|^2 / 2 into its Legendre transform, -|xi|^2 / (2 c) - p div xi. */
const transform = (state: Flow, constants: Constants): Scalar =>
  sum(fluxSquare(state, constants), state.p.times(divergence(state.momentStress))).negated();

/** yieldStress dp + stress dp^2 / (2 rate dt) */
function dissipated({ p }: Flow, constants: Constants, { old, dt }: { old: Flow; dt: Scalar }): Scalar {
  const dp = p.minus(old.p);
  return dp.times(constants.yieldStress.plus(product(0.5, dragOf(constants.viscosity), dp).over(dt)));
}

const common = {
  source: "K. Runesson, M. Ekh, F. Larsson, Comput. Methods Appl. Mech. Engrg. 317, 927-951 (2017)",
  parameters,
  dissipated,
  // sqrt(c / hardening)
  layerWidths: ({ gradientModulus, hardening }: Constants) => [
    select(less(0, hardening), sqrt(gradientModulus.over(hardening)), 0),
  ],
};

export const viscoplasticGrains = defineTheory({
  ...common,
  name: "viscoplastic-grains",
  description: "Gradient viscoplasticity of grains with microhard boundaries, in the semi-dual format",
  fields: (constants) => ({
    u: vector({ order: 2 }),
    momentStress: fluxField(constants),
    pressure: pressureField(constants),
  }),
  history: { plasticStrain: plasticStrainTensor(), p: scalar() },
  update({ u, momentStress }, constants, { old, dt }) {
    const trial = dev(sym(u.grad)).minus(old.plasticStrain);
    const [p, share] = flowFrom(sizeOf(trial), constants.mu.times(3), { momentStress, p: old.p }, constants, dt);
    return { p, plasticStrain: old.plasticStrain.plus(trial.times(share)) };
  },
  // W = (e - ep):C:(e - ep) / 2 + the micro-energy,   e = sym grad u
  energy: (state, constants) =>
    elasticEnergy(sym(state.u.grad).minus(state.plasticStrain), state.pressure, constants).plus(
      microEnergy(state, constants),
    ),
  constraint: (state, constants) =>
    volumeConstraint(state.u.grad, state.pressure, constants).plus(transform(state, constants)),
});

export const viscoplasticGrainsBar = defineTheory({
  ...common,
  name: "viscoplastic-grains-bar",
  description: "A bar of gradient viscoplastic grains in uniaxial stress",
  geometries: ["1d"],
  fields: (constants) => ({ u: vector({ order: 3 }), momentStress: fluxField(constants) }),
  history: { plasticStrain: scalar(), p: scalar() },
  update({ u, momentStress }, constants, { old, dt }) {
    const trial = u.grad.at(0, 0).minus(old.plasticStrain);
    const [p, share] = flowFrom(abs(trial), constants.E, { momentStress, p: old.p }, constants, dt);
    return { p, plasticStrain: old.plasticStrain.plus(trial.times(share)) };
  },
  // W = E (u' - ep)^2 / 2 + the micro-energy
  energy: (state, constants) =>
    product(0.5, constants.E, state.u.grad.at(0, 0).minus(state.plasticStrain).squared()).plus(
      microEnergy(state, constants),
    ),
  constraint: transform,
  quantities: ({ u, plasticStrain }, { nu }) => ({ strain: uniaxialStrain(u.grad.at(0, 0), plasticStrain, nu) }),
});
