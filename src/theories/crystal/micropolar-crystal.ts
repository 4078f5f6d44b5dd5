// Micropolar crystal plasticity at small strain. The Cosserat strain and curvature have plastic parts: a slip, and an
// edge and a screw curvature, on each system (s, n) with t = s x n. One criterion for each system, in the root of the
// sum of the squares of the three stresses on these, makes them flow.
// Nothing is symmetrised: the skew stress, which balances the divergence of the couple stress, is the back stress.
import {
  conjugate,
  constant,
  defineTheory,
  demand,
  derived,
  einsum,
  type Field,
  identity,
  less,
  list,
  min,
  nonNegative,
  normSquared,
  optional,
  type ParameterValues,
  positive,
  product,
  type Reader,
  real,
  scalar,
  type Scalar,
  type ScalarField,
  skew,
  sum,
  sym,
  type Tensor,
  type TensorField,
  trace,
  vector,
  withDefault,
  zeros,
} from "../../theory/index.js";
import { elasticEnergy, elasticStress, pressureField, volumeConstraint } from "../classical/stiffness.js";
import { cosserat, curvatureEnergy, layerWidth, strainOf } from "../micromorphic/cosserat.js";
import { viscosity } from "../plasticity/viscosity.js";
import { bySystem, crystalParameters, latticeConstants, numbered, plasticDistortion } from "./crystal.js";
import { flowStep } from "./micropolar-flow.js";
import {
  criticalStress,
  densitiesAfter,
  dislocations,
  forest,
  necessaryDensities,
  rootOfDensity,
} from "./slip-resistance.js";

const { coupling, length, alpha, beta, gamma, bending } = cosserat.parameters;

const given = {
  ...crystalParameters,
  ...{ coupling, length, alpha, beta, gamma, bending },
  edgeLength: positive("length", "the plastic length of edge dislocations"),
  screwLength: optional(positive("length", "that of screw dislocations; edgeLength unless given")),
  yieldStress: criticalStress,
  hardening: withDefault(nonNegative("stress", "the modulus by which the flow of any system hardens all"), 0),
  viscosity,
  dislocations,
  forest,
  active: optional(list(real("a condition", "for each system, where it may flow; everywhere unless given"))),
};

type Given = ParameterValues<typeof given>;

function checkActive({ active, slipSystems }: Given, reader: Reader): Scalar[] {
  if (active && active.length !== slipSystems.length)
    reader.at("active").fail(`give as many conditions as there are slip systems, which is ${slipSystems.length}`);
  return active ?? slipSystems.map(() => constant(1));
}

/** Elastic solids may do without some of these moduli, but the plastic curvature needs them all. */
function checkBending({ alpha, beta, gamma }: Given, reader: Reader): void {
  if (!beta || !gamma) return;
  const least = min(min(beta, gamma), beta.times(2).plus(product(3, alpha ?? 0)));
  reader.require(less(0, least), least, () => "beta, gamma and 3 alpha + 2 beta must all be positive");
}

const parameters = {
  ...given,
  active: derived(checkActive, given.active),
  checked: derived(checkBending),
  isPlane: derived((_, reader: Reader) => reader.geometry !== "3d"),
};

type Constants = ParameterValues<typeof parameters>;
type History = Record<`${"slip" | "_edge" | "_screw" | "rho"}${number}` | "effectiveSlip" | "_hardeningWork", Scalar>;
type State = History & { u: TensorField; phi: TensorField; pressure?: Scalar };

/** In a plane problem, nothing drives screw dislocations on systems that lie in the plane. */
const hasScrews = ({ isPlane, lattice }: Constants): boolean =>
  !isPlane || lattice.systems.some(({ tangent }) => tangent.at(0).value !== 0 || tangent.at(1).value !== 0);

/** The tensors of edge curvature, and if there are any, of screw curvature. All tensors here are in the crystal's axes. */
function curvatureModes(constants: Constants): Tensor[][] {
  const { lattice, edgeLength, screwLength = edgeLength } = constants;
  const edges = lattice.ownSystems.map(({ direction: s, tangent: t }) => einsum("i,j->ij", t, s).over(edgeLength));
  const screws = lattice.ownSystems.map(({ direction: s }) =>
    einsum("i,j->ij", s, s).minus(identity.times(0.5)).over(screwLength),
  );
  return hasScrews(constants) ? [edges, screws] : [edges];
}

const curvatureSlipsOf = (state: History, constants: Constants): Scalar[][] =>
  (hasScrews(constants) ? (["_edge", "_screw"] as const) : (["_edge"] as const)).map((name) =>
    bySystem(name, state, constants.lattice),
  );

/**
 * The plastic strain, sum of slip_a s n, and the plastic curvature,
 *   sum of (edge_a t s / edgeLength + screw_a (s s - I / 2) / screwLength).
 */
function plasticParts(state: History, constants: Constants): Tensor[] {
  const curvatureSlips = curvatureSlipsOf(state, constants).flat();
  return [
    plasticDistortion(constants.lattice.ownSystems, bySystem("slip", state, constants.lattice)),
    curvatureModes(constants)
      .flat()
      .reduce((total, mode, k) => total.plus(mode.times(curvatureSlips[k])), zeros(2)),
  ];
}

/** The elastic strain and the elastic curvature. */
function elasticParts({ u, phi }: Pick<State, "u" | "phi">, history: History, constants: Constants): Tensor[] {
  const plastic = plasticParts(history, constants);
  return [strainOf(u, phi), phi.grad].map((total, k) => constants.lattice.toCrystal(total).minus(plastic[k]));
}

const coupleStress = (curvature: Tensor, { bending, ownStiffness }: Constants): Tensor =>
  conjugate((k) => curvatureEnergy(k, bending(ownStiffness.shear)), curvature);

/** C : sym e + 2 coupling skew e, for the elastic strain e. */
const stressOf = (strain: Tensor, { ownStiffness, coupling }: Constants, pressure?: Scalar): Tensor =>
  elasticStress(ownStiffness, sym(strain), pressure).plus(skew(strain).times(coupling.times(2)));

/** R_a = yieldStress(gamma) + hardening gamma + strength mu b sqrt(sum of interaction_ab rho_b) */
function thresholds(gamma: Scalar, densities: Scalar[], constants: Constants): Scalar[] {
  const { yieldStress, hardening, forest, ownStiffness, active } = constants;
  const stress = yieldStress(gamma).plus(hardening.times(gamma));
  const common = demand(stress, less(0, stress), "the critical resolved shear stress has fallen to zero");
  if (!forest) return active.map(() => common);
  const factor = product(forest.strength, ownStiffness.shear, forest.burgers);
  return forest.interaction(densities).map((density) => common.plus(factor.times(rootOfDensity(density, forest))));
}

function update(fields: Pick<State, "u" | "phi">, constants: Constants, old: History, dt: Scalar): History {
  const { lattice, ownStiffness, coupling, forest, viscosity, active } = constants;
  const { shear } = ownStiffness;
  const scale = constants.yieldStress(0);
  const densities = (lambda: Scalar[]): Scalar[] =>
    forest ? densitiesAfter(bySystem("rho", old, lattice), lambda, forest) : [];
  const after = (lambda: Scalar[]): Scalar[] =>
    thresholds(sum(old.effectiveSlip, ...lambda), densities(lambda), constants);
  // Where a pressure field carries the volume, any bulk modulus makes the law definite, and no resolved stress depends
  // on it.
  const bulk = ownStiffness.volume.field ? shear.negated() : constant(0);
  const [strain, curvature] = elasticParts(fields, old, constants);
  const { lambda, increments } = flowStep(
    [
      {
        trial: strain,
        stress: (e) => stressOf(e, constants, bulk.times(trace(e))),
        modes: [lattice.ownSystems.map(({ schmid }) => schmid)],
      },
      { trial: curvature, stress: (k) => coupleStress(k, constants), modes: curvatureModes(constants) },
    ],
    { thresholds: after, viscosity, dt, active, scale, shear, stiffness: shear.plus(coupling) },
  );
  const [slips, edges, screws = []] = [bySystem("slip", old, lattice), ...curvatureSlipsOf(old, constants)].map(
    (kind, k) => kind.map((amount, a) => amount.plus(increments[k][a])),
  );
  const start = after(lambda.map(() => constant(0)));
  const end = after(lambda);
  // The work of hardening, by the trapezoidal rule:
  //   lambda_a ((R_a at the start + R_a at the end) / 2 - yieldStress(0)).
  const work = lambda.map((multiplier, a) => multiplier.times(start[a].plus(end[a]).times(0.5).minus(scale)));
  return {
    ...numbered("slip", slips),
    ...numbered("_edge", edges),
    ...numbered("_screw", screws),
    ...numbered("rho", densities(lambda)),
    effectiveSlip: sum(old.effectiveSlip, ...lambda),
    _hardeningWork: sum(old._hardeningWork, ...work),
  };
}

/** coupling |skew e|^2 + the curvature energy + the work of hardening, for the elastic strain e and curvature. */
function defectEnergy(state: State, constants: Constants): Scalar {
  const [strain, curvature] = elasticParts(state, state, constants);
  const bendingEnergy = curvatureEnergy(curvature, constants.bending(constants.ownStiffness.shear));
  return sum(constants.coupling.times(normSquared(skew(strain))), bendingEnergy, state._hardeningWork);
}

function quantities(state: State, constants: Constants): Record<string, Scalar | Tensor | undefined> {
  const { lattice, edgeLength, screwLength = edgeLength, dislocations, forest } = constants;
  const [strain, curvature] = elasticParts(state, state, constants);
  const [distortion, plasticCurvature] = plasticParts(state, constants).map(lattice.fromCrystal);
  const [edges, screws = []] = curvatureSlipsOf(state, constants).map((kind, k) =>
    kind.map((curvatureSlip) => curvatureSlip.over([edgeLength, screwLength][k]).negated()),
  );
  return {
    strain: strainOf(state.u, state.phi),
    curvature: state.phi.grad,
    coupleStress: lattice.fromCrystal(coupleStress(curvature, constants)),
    stress: lattice.fromCrystal(stressOf(strain, constants, state.pressure)),
    plasticStrain: sym(distortion),
    plasticDistortion: distortion,
    plasticCurvature,
    defectEnergy: defectEnergy(state, constants),
    rho: forest && sum(...bySystem("rho", state, lattice)),
    ...necessaryDensities(edges, screws, dislocations?.burgers),
  };
}

export const micropolarCrystal = defineTheory({
  name: "micropolar-crystal",
  description: "Micropolar crystal plasticity, in which slip and lattice curvature flow by one criterion",
  source:
    "J. R. Mayeur, D. L. McDowell, D. J. Bammann, J. Mech. Phys. Solids 59, 398-422 (2011), " +
    "as given in the companion of the chapter doi 10.1007/978-3-319-58729-5_49",
  geometries: ["plane-strain", "3d"],
  parameters,
  fields: ({ ownStiffness }: Constants) => ({
    u: vector({ order: 2 }),
    phi: vector({ order: 2, axial: true }),
    pressure: pressureField(ownStiffness),
  }),
  history(constants: Constants): Record<keyof History, Field<ScalarField>> {
    const perSystem = constants.active.map(() => scalar());
    return {
      ...numbered("slip", perSystem),
      ...numbered("_edge", perSystem),
      ...numbered("_screw", hasScrews(constants) ? perSystem : []),
      ...numbered("rho", constants.forest ? perSystem : []),
      effectiveSlip: scalar(),
      _hardeningWork: scalar(),
    };
  },
  initial: ({ forest, active }) => numbered("rho", forest ? active.map(() => forest.initial) : []),
  update: (fields, constants, { old, dt }) => update(fields, constants, old, dt),
  // W = sym e : C : sym e / 2 + the defect energy, for the elastic strain e.
  energy(state, constants) {
    const [strain] = elasticParts(state, state, constants);
    return elasticEnergy(constants.ownStiffness, sym(strain), state.pressure).plus(defectEnergy(state, constants));
  },
  constraint: ({ u, pressure }, { ownStiffness }) => volumeConstraint(ownStiffness, u.grad, pressure),
  quantities,
  layerWidths: ({ ownStiffness: { shear }, coupling, bending }) => [layerWidth(shear, coupling, bending(shear))],
  constants: ({ lattice }) => latticeConstants(lattice),
});
