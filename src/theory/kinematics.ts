// Finite kinematics. Everything takes H = grad u and not F = I + H, whose 1 would round small strains away.
import { cellRule } from "../mesh/quadrature.js";
import { line } from "../mesh/shapes.js";
import { abs, less, log, pow, select, sqrt, sum } from "../symbolic/functions.js";
import { demand } from "../symbolic/rules.js";
import { ONE, type Scalar } from "../symbolic/scalar.js";
import { det, dot, identity, normSquared, skew, sym, Tensor, trace, transpose } from "../symbolic/tensor.js";

/** What a step does to a point. A stress with a Jaumann rate becomes `rotated(old, rotation)` + C : `strain`. */
export interface Increment {
  strain: Tensor;
  rotation: Tensor;
}

/** det(a) times the transposed inverse. For F it takes an area vector N dA to n da. */
export function cofactor(a: Tensor): Tensor {
  return Tensor.from(2, (i, j) => {
    const at = (down: number, right: number): Scalar => a.at((i + down) % 3, (j + right) % 3);
    return at(1, 1)
      .times(at(2, 2))
      .minus(at(1, 2).times(at(2, 1)));
  });
}

/** For a tensor that is known to be symmetric. The lower triangle then costs nothing. */
const upper = (a: Tensor): Tensor => Tensor.from(2, (i, j) => a.at(Math.min(i, j), Math.max(i, j)));
const shifted = (a: Tensor, by: Scalar): Tensor => a.plus(identity.times(by));
const symmetricInverse = (a: Tensor): Tensor => upper(cofactor(a).times(ONE.over(det(a))));

export const deformationGradient = (H: Tensor): Tensor => identity.plus(H);

/** J - 1. A point that is turned inside out fails, which cuts the step. */
export function volumeChange(H: Tensor): Scalar {
  const change = sum(trace(H), trace(cofactor(H)), det(H));
  return demand(change, less(-1, change), "the material is turned inside out");
}

/** J = det F */
export const volumeRatio = (H: Tensor): Scalar => volumeChange(H).plus(1);

/** ln J. Near J = 1 it is the series of 2 atanh z, with z = (J - 1) / (J + 1). */
export function logarithmicVolume(H: Tensor): Scalar {
  const change = volumeChange(H);
  const z = change.over(change.plus(2));
  const series = [7, 5, 3, 1].reduce((rest, n) => rest.times(z.squared()).plus(2 / n), ONE.times(2 / 9));
  return select(less(abs(z), 0.02), z.times(series), log(change.plus(1)));
}

export const inverseDeformation = (H: Tensor): Tensor =>
  transpose(cofactor(deformationGradient(H))).times(ONE.over(volumeRatio(H)));

/** The gradient in the deformed body, from that in the undeformed one. */
export const spatialGradient = (gradient: Tensor, H: Tensor): Tensor => dot(gradient, inverseDeformation(H));

/** (F' F - I) / 2 */
export const greenStrain = (H: Tensor): Tensor => upper(sym(H).plus(dot(transpose(H), H).times(0.5)));

/** R a R', for a symmetric tensor. */
export const rotated = (a: Tensor, rotation: Tensor): Tensor => upper(dot(dot(rotation, a), transpose(rotation)));

/** A positive definite tensor I + excess, with its principal invariants. */
interface Stretch {
  excess: Tensor;
  invariants: [Scalar, Scalar, Scalar];
}

/**
 * The square root U of C, without eigenvalues. Its trace is a simple root of i1 = sqrt(I1 + 2 i2), i2 = sqrt(I2 + 2 i1 i3),
 * which three of Newton's steps find to rounding. By Cayley and Hamilton, U (C + i2) = i1 C + i3.
 */
function squareRoot({ excess, invariants: [I1, I2, I3] }: Stretch): Stretch {
  const i3 = sqrt(I3);
  const second = (first: Scalar): Scalar => sqrt(I2.plus(first.times(i3).times(2)));
  let i1 = sqrt(I1.plus(second(sqrt(I1.times(3))).times(2)));
  for (let pass = 0; pass < 3; pass++) {
    const i2 = second(i1);
    const next = sqrt(I1.plus(i2.times(2)));
    i1 = i1.minus(i1.minus(next).over(ONE.minus(i3.over(i2.times(next)))));
  }
  // U - I = (C - I) / (U + I)
  const i2 = second(i1);
  const above = upper(dot(excess, shifted(excess, i2.plus(1))));
  const below = shifted(upper(excess.times(i1.plus(1))), sum(1, i1, i2, i3));
  return { excess: upper(dot(above, symmetricInverse(below))), invariants: [i1, i2, i3] };
}

/** U, of F = R U. */
function rightStretch(H: Tensor): Stretch {
  const excess = upper(greenStrain(H).times(2));
  const I2 = normSquared(cofactor(deformationGradient(H)));
  return squareRoot({ excess, invariants: [trace(excess).plus(3), I2, volumeRatio(H).squared()] });
}

/**
 * 4 ln(I + A) for the fourth root I + A, as the integral of 4 A / (I + t A) from 0 to 1. That is a sum of I, A and A^2 with
 * rational weights, so it is smooth where eigenvalues meet.
 */
function logarithm(stretch: Stretch): Tensor {
  const A = squareRoot(squareRoot(stretch)).excess;
  const a1 = trace(A);
  const a2 = trace(cofactor(A));
  const a3 = det(A);
  const { points, weights } = cellRule(line, 19);
  const inverses = points.map(([t]) => ONE.over(a3.times(t).plus(a2).times(t).plus(a1).times(t).plus(1)));
  const [m0, m1, m2] = [0, 1, 2].map((k) =>
    sum(
      ...points.map(([t], q) =>
        pow(t, k)
          .times(4 * weights[q])
          .times(inverses[q]),
      ),
    ),
  );
  return upper(shifted(A.times(m0.plus(m1.times(a1))).minus(dot(A, A).times(m1)), m2.times(a3)));
}

/** ln U, of F = R U. The transpose of H gives ln V, of F = V R. */
export const logarithmicStrain = (H: Tensor): Tensor => logarithm(rightStretch(H));

/** R, of F = R U. */
export const polarRotation = (H: Tensor): Tensor => rotationOf(H, rightStretch(H));

const rotationOf = (H: Tensor, { excess }: Stretch): Tensor =>
  dot(deformationGradient(H), symmetricInverse(identity.plus(excess)));

/** ln V and R of the step's own deformation V R. A rigid rotation of any size on top of it only turns the result. */
export function polarIncrement(H: Tensor, old: Tensor): Increment {
  const transposed = transpose(spatialGradient(H.minus(old), old));
  const stretch = rightStretch(transposed);
  return { strain: logarithm(stretch), rotation: transpose(rotationOf(transposed, stretch)) };
}

/** The same from the middle of the step (Hughes and Winget, 1980): cheaper, and exact for a rigid rotation alone. */
export function midStepIncrement(H: Tensor, old: Tensor): Increment {
  const gradient = spatialGradient(H.minus(old), H.plus(old).times(0.5));
  const W = skew(gradient);
  const turn = W.plus(dot(W, W).times(0.5)).over(normSquared(W).over(8).plus(1));
  return { strain: sym(gradient), rotation: identity.plus(turn) };
}
