// A change of volume that is far stiffer than a change of shape locks displacement elements. The cure is the mixed form of
// Herrmann (AIAA J. 3, 1965): an element-wise pressure p carries the bulk modulus K, and K theta^2 / 2 gives way to
//   p^2 / (2 K) - p (theta + p / K),   for the dilatation theta.
import { less, product, select } from "../symbolic/functions.js";
import { ONE, type Scalar, ZERO } from "../symbolic/scalar.js";
import { type Field, scalar, type ScalarField } from "./fields.js";
import type { Geometry } from "./geometry.js";

/** Above this Poisson's ratio, quadratic displacements alone begin to lock. */
const NEARLY_INCOMPRESSIBLE = 0.48;
/** The stiffness, over the shear modulus, with which the iteration enforces the volume. */
const PENALTY = 1e4;
/** The pressure's share where a graded solid is compressible: too little to change the element, and enough to determine it. */
const TOKEN_SHARE = 1e-8;

/** How a solid resists a change of volume. Without a `field`, the pressure is undefined and its terms are zero. */
export interface VolumeLaw {
  /** To be declared under the name `pressure`. */
  field: Field<ScalarField> | undefined;
  /** The share of the bulk modulus that the pressure carries: 0, 1, or where the constants vary, either by position. */
  share: Scalar;
  /** 1 / K, which is zero for an incompressible solid. */
  compressibility: Scalar;
  /** p^2 / (2 K), for the theory's `energy`. */
  energy(pressure: Scalar | undefined): Scalar;
  /** -p (theta + p / K), for its `constraint`. */
  constraint(dilatation: Scalar, pressure: Scalar | undefined): Scalar;
  /** -p, which adds to each normal stress. */
  stress(pressure: Scalar | undefined): Scalar;
}

export interface VolumeOptions {
  /**
   * When the pressure is a field. By default, that is `if-stiff`: for a nearly incompressible solid. Plastic `flow` keeps
   * the volume, and so always needs it. `mean` makes it constant in each cell, for linear displacements (B-bar).
   */
  pressure?: "if-stiff" | "always" | "flow" | "mean" | "never";
  /** A law of one dimension cannot lock, and so takes no pressure for constants that merely may be stiff. */
  geometry?: Geometry;
}

/** 1 where displacements alone would lock, and otherwise 0. */
export const isNearlyIncompressible = ({ nu }: { nu: Scalar }): Scalar => less(NEARLY_INCOMPRESSIBLE, nu);

export function volumeLaw(
  moduli: { K: Scalar; mu: Scalar; nu: Scalar },
  { pressure: kind = "if-stiff", geometry }: VolumeOptions = {},
): VolumeLaw {
  const isStiff = isNearlyIncompressible(moduli);
  const graded = geometry === "1d" ? ZERO : select(isStiff, 1, TOKEN_SHARE);
  const share = kind === "never" ? ZERO : kind !== "if-stiff" ? ONE : isStiff.value === undefined ? graded : isStiff;
  const compressibility = moduli.nu.value === 0.5 ? ZERO : ONE.over(moduli.K);
  const needsPenalty = kind === "if-stiff" ? isStiff.value === 1 : compressibility === ZERO;
  const penalty = needsPenalty ? (): Scalar => moduli.mu.times(PENALTY) : undefined;
  // A constant pressure lets a triangle dilate freely about its mean, which is far too soft for plastic flow. Only where
  // the elasticity keeps the volume too is a linear one worse, since it then oscillates.
  const degree =
    kind === "flow"
      ? { order: 1, complete: true, reduced: isStiff.value === 1 }
      : kind === "mean"
        ? { order: 0, complete: true }
        : { order: 1, reduced: true };
  return {
    field: share.value === 0 ? undefined : scalar({ ...degree, elementwise: true, penalty }),
    share,
    compressibility,
    energy: (p) => (p ? product(0.5, share, p.squared(), compressibility) : ZERO),
    constraint: (dilatation, p) => (p ? product(-1, share, p, dilatation.plus(p.times(compressibility))) : ZERO),
    stress: (p) => (p ? share.times(p).negated() : ZERO),
  };
}

/** Lame's lambda less what the pressure carries, for Hooke's law on the strain itself. */
export function pointwiseLambda(
  { lambda, mu, K }: { lambda: Scalar; mu: Scalar; K: Scalar },
  { share }: VolumeLaw,
): Scalar {
  return share.value === 0
    ? lambda
    : share.value === 1
      ? mu.times(-2 / 3)
      : ONE.minus(share)
          .times(K)
          .minus(mu.times(2 / 3));
}
