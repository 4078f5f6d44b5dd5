// The lengths of a strain gradient solid, from the energies of displacements that vary along one axis.
import { less, max, min, type Scalar, select, sqrt, sym, Tensor, zeros } from "../../theory/index.js";
import { carriedModulus, elasticEnergy, type Stiffness } from "../classical/stiffness.js";
import type { GradientEnergy } from "./gradient-energy.js";

/** u = v x_n^2 / 2 at x_n = 1, for unit vectors v and n along the axes. The first two stand for any isotropic solid. */
const MODES = [0, 1, 2].flatMap((n) =>
  [0, 1, 2].map((v) => ({
    isLongitudinal: v === n,
    strain: sym(Tensor.from(2, (i, j) => Number(i === v && j === n))),
    eta: Tensor.from(3, (i, j, k) => Number(i === n && j === n && k === v)),
  })),
);

/** A mode with less than this share of the stiffest one's energy has none, but for the rounding of the constants. */
const ROUNDING = 1e-5;

function modeEnergies(gradient: GradientEnergy): Scalar[] {
  const energies = MODES.slice(0, gradient.formI ? 2 : 9).map(({ eta }) => gradient.energy(eta, zeros(2)));
  return energies.map((energy) => select(less(energy, energies.reduce(max).times(ROUNDING)), 0, energy));
}

/** The stiffness of the stiffest mode: a force. */
export const gradientModulus = (gradient: GradientEnergy): Scalar => modeEnergies(gradient).reduce(max).times(2);

/** That of the softest, which is zero for a semi-definite energy such as that of couple stress theory. */
export const weakestModulus = (gradient: GradientEnergy): Scalar => max(0, modeEnergies(gradient).reduce(min).times(2));

/** Where a mode's two energies balance: l_P^2 = 2 (a1 + ... + a5) / (lambda + 2 mu), l_S^2 = 2 (a3 + a4) / mu. */
export function layerWidths(stiffness: Stiffness, gradient: GradientEnergy): Scalar[] {
  return modeEnergies(gradient).map((energy, m) => {
    const { strain, isLongitudinal } = MODES[m];
    const volumetric = isLongitudinal ? carriedModulus(stiffness).over(2) : 0;
    return sqrt(energy.over(elasticEnergy(stiffness, strain).plus(volumetric)));
  });
}
