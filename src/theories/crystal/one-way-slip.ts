// Slip on one-way systems. Each slip system gives two, (s, n) and (-s, n), whose slips lambda never decrease.
// H is `hardening`, and q is `latentRatio`. All tensors are in the axes of the crystal.
import {
  choice,
  derived,
  type Field,
  inner,
  max,
  min,
  nonNegative,
  optional,
  type ParameterValues,
  product,
  type Reader,
  scalar,
  type Scalar,
  type ScalarField,
  solveBounded,
  sum,
  sym,
  type Tensor,
  type TensorField,
  vector,
  withDefault,
} from "../../theory/index.js";
import {
  elasticEnergy,
  elasticStress,
  pressureField,
  readStiffness,
  type Stiffness,
  type StiffnessInputs,
  volumeConstraint,
} from "../classical/stiffness.js";
import { crystalParameters, type Lattice, numbered, plasticDistortion } from "./crystal.js";

/** With the mean dilatation, an element-wise pressure carries the change of volume, which a cubic solid keeps apart. */
function readElasticity(given: StiffnessInputs & { dilatation?: string }, reader: Reader): Stiffness {
  const isMean = given.dilatation === "mean";
  if (isMean && given.C) reader.at("dilatation").fail("the mean dilatation needs isotropic or cubic constants");
  return readStiffness({ ...given, orientation: undefined }, reader, isMean ? "mean" : undefined);
}

export const slipParameters = {
  ...crystalParameters,
  ownStiffness: derived(readElasticity),
  hardening: withDefault(nonNegative("stress", "the modulus by which a system hardens itself"), 0),
  latentRatio: withDefault(nonNegative("number", "the factor by which it hardens the others"), 1),
  dilatation: optional(choice(["pointwise", "mean"], "mean gives linear cells that do not lock (B-bar)")),
};

type Constants = ParameterValues<typeof slipParameters>;
export type Slips = Record<`_slip${number}`, Scalar>;
export type SlipState = Slips & { u: TensorField; pressure?: Scalar };

export function displacementFields({ ownStiffness, dilatation }: Pick<Constants, "ownStiffness" | "dilatation">): {
  u: Field<TensorField>;
  pressure: Field<ScalarField> | undefined;
} {
  return { u: vector({ order: dilatation === "mean" ? 1 : 2 }), pressure: pressureField(ownStiffness) };
}

/** Forward slip on every system, and then backward slip. */
export const slipHistory = ({ lattice: { systems } }: Constants): Record<`_slip${number}`, Field<ScalarField>> =>
  numbered(
    "_slip",
    [...systems, ...systems].map(() => scalar()),
  );

export const slipsOf = (state: Slips, { systems }: Lattice): Scalar[] =>
  [...systems, ...systems].map((_, a) => state[`_slip${a + 1}`]);

/** For each slip system, the forward slip plus a sign times the backward one. */
export const paired = (slips: readonly Scalar[], sign: number): Scalar[] =>
  slips.slice(slips.length / 2).map((backward, a) => slips[a].plus(backward.times(sign)));

/** The sum of lambda_a M_a, with M_a = sym(s_a n_a). */
const plasticStrain = (slips: readonly Scalar[], { ownSystems }: Lattice): Tensor =>
  sym(plasticDistortion(ownSystems, paired(slips, -1)));

const elasticStrain = (u: TensorField, slips: readonly Scalar[], lattice: Lattice): Tensor =>
  lattice.toCrystal(sym(u.grad)).minus(plasticStrain(slips, lattice));

const squares = (values: readonly Scalar[]): Scalar => sum(...values.map((value) => value.squared()));

/** The elastic energy, and sum of h_ab lambda_a lambda_b / 2 with h_ab = H (q + (1 - q) delta_ab). */
export function slipEnergy(state: SlipState, { lattice, ownStiffness, hardening, latentRatio }: Constants): Scalar {
  const slips = slipsOf(state, lattice);
  const stored = latentRatio.times(sum(...slips).squared()).minus(latentRatio.minus(1).times(squares(slips)));
  return elasticEnergy(ownStiffness, elasticStrain(state.u, slips, lattice), state.pressure).plus(
    product(0.5, hardening, stored),
  );
}

export const slipConstraint = ({ u, pressure }: SlipState, { ownStiffness }: Constants): Scalar =>
  volumeConstraint(ownStiffness, u.grad, pressure);

export function slipQuantities(
  state: SlipState,
  { lattice, ownStiffness }: Constants,
): Record<string, Scalar | Tensor> {
  const slips = slipsOf(state, lattice);
  return {
    stress: lattice.fromCrystal(elasticStress(ownStiffness, elasticStrain(state.u, slips, lattice), state.pressure)),
    plasticStrain: lattice.fromCrystal(plasticStrain(slips, lattice)),
    accumulatedSlip: sum(...slips),
    ...numbered("slip", paired(slips, -1)),
  };
}

/** A theory's resistance to slip, beside the linear hardening. */
export interface Resistance {
  /** The stress on each one-way system, given the slips of the step. */
  stresses(increments: Scalar[]): Scalar[];
  /** The size of those stresses, and of any modulus in them that is far above the elastic ones. */
  scale: Scalar;
  modulus?: Scalar;
  /** For a steep law: a better increment for one system, given its driving stress less its resistance. */
  relax?(increment: Scalar, excess: Scalar): Scalar;
}

/**
 * Systems may depend on each other, as any six of a cubic lattice do. A viscous stress of this share of the moduli times
 * a step's slip then distributes the slip among them, where the theory's viscosity is lost in rounding.
 */
const LEAST_VISCOSITY = 1e-12;

/**
 * H max(q - 1, 0). The part of a latent ratio above 1 makes the step's energy concave, so it acts with the slips at
 * the step's start.
 */
export const laggedModulus = ({ hardening, latentRatio }: Constants): Scalar =>
  hardening.times(max(latentRatio.minus(1), 0));

/** Backward Euler: the slips for which no tau_a exceeds its resistance, with equality for those that grow. */
export function slipStep(u: TensorField, old: Slips, constants: Constants, resistance: Resistance): Slips {
  const { lattice, ownStiffness, hardening, latentRatio } = constants;
  const before = slipsOf(old, lattice);
  const trial = elasticStrain(u, before, lattice);
  const unit = resistance.scale.over(ownStiffness.shear);
  const least = ownStiffness.shear.plus(resistance.modulus ?? 0).times(LEAST_VISCOSITY);
  const implicitModulus = product(-1, hardening, min(latentRatio.minus(1), 0)).plus(least);
  const selfHardening = hardening.minus(hardening.times(latentRatio));
  const latent = hardening.times(latentRatio);
  const { relax, scale } = resistance;
  const scaled = solveBounded({
    guess: before.map(() => 0),
    failure: "no slips were found that satisfy the flow rule",
    improve:
      relax &&
      ((z, residuals) => z.map((x, a) => relax(x.times(unit), residuals[a].times(scale).negated()).over(unit))),
    residuals(z) {
      const increments = z.map((scaledSlip) => scaledSlip.times(unit));
      const stress = ownStiffness.stress(trial.minus(plasticStrain(increments, lattice)));
      // tau_a = stress : M_a
      const forward = lattice.ownSystems.map(({ schmid }) => inner(sym(schmid), stress));
      const resolved = [...forward, ...forward.map((tau) => tau.negated())];
      // The residual is (stresses_a + hardening_a - tau_a) / scale, where the sum of h_ab lambda_b is taken as
      //   hardening_a = H q gamma + H (1 - q) old lambda_a + (H max(1 - q, 0) + least) d lambda_a,
      // and gamma is the sum of all slips at the end of the step.
      const common = latent.times(sum(...before).plus(sum(...increments)));
      return resistance
        .stresses(increments)
        .map((threshold, a) =>
          sum(threshold, common, selfHardening.times(before[a]), implicitModulus.times(increments[a]))
            .minus(resolved[a])
            .over(resistance.scale),
        );
    },
  });
  return numbered(
    "_slip",
    before.map((slip, a) => slip.plus(scaled[a].times(unit))),
  );
}
