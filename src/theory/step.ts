// What a law knows of the time step, and the building blocks of laws that dissipate.
import { abs, less, max, product, select, sqrt, sum } from "../symbolic/functions.js";
import { blunting, smoothing, duration, timeStep } from "../symbolic/place.js";
import { detached, frozenScalar, guided, surrogate } from "../symbolic/rules.js";
import { Scalar, scalar, type ScalarLike, symbol, ZERO } from "../symbolic/scalar.js";
import { inner, Tensor } from "../symbolic/tensor.js";
import type { MaterialPoint } from "./define.js";
import type { Fields, FieldValues, HistoryValues } from "./fields.js";
import { gradientAtFixedFields } from "./revolution.js";

/** A weight, and the scalar or tensor whose square it multiplies. */
export type NormTerm = readonly [weight: ScalarLike, value: Scalar | Tensor];

export interface Step<F extends Fields = Fields, H extends Fields = Fields> extends MaterialPoint {
  /** The fields, with their gradients, and the history at the start of the step. */
  old: FieldValues<F> & HistoryValues<H>;
  /** First and second time derivatives of the fields, to second order in the step (BDF2). */
  rate: FieldValues<F>;
  acceleration: FieldValues<F>;
  dt: Scalar;
  /** At the end of the step. */
  time: Scalar;
  /**
   * sqrt(sum of weight |increment|^2), for a dissipation that grows with it. It is non-smooth at zero, and is
   * regularised far below `scale`, the size of a plastic strain that matters, such as the yield strain.
   */
  norm(terms: readonly NormTerm[], scale: ScalarLike): Scalar;
}

/** Held fixed while the conjugates are formed, and varied in the tangent. */
export function frozen(value: Tensor): Tensor;
export function frozen(value: ScalarLike): Scalar;
export function frozen(value: Tensor | ScalarLike): Tensor | Scalar {
  return value instanceof Tensor ? value.map(frozenScalar) : frozenScalar(value);
}

/** The term that makes `conjugate` the conjugate of `variable`, for laws without a potential. */
export function work(conjugate: ScalarLike, variable: Scalar): Scalar;
export function work(conjugate: Tensor, variable: Tensor): Scalar;
export function work(conjugate: Tensor | ScalarLike, variable: Tensor | Scalar): Scalar {
  return variable instanceof Tensor
    ? inner(frozen(conjugate as Tensor), variable)
    : frozen(conjugate as ScalarLike).times(variable);
}

/** The gradient that an expression has through the position alone, as where a parameter varies in space. */
export const positionGradient = (value: Scalar): Tensor => new Tensor(1, gradientAtFixedFields(value));

/** Values that each point keeps from one Newton iteration to the next. They start at zero. */
export interface Memory {
  remembered: Scalar[];
  renewed: Scalar[];
}

/** Over a whole run, a point that does not flow creeps by about this share of the scale, whatever the steps. */
const CREEP = 1e-4;
/** In very short steps, a regularisation below this share of the scale would be lost in the rounding of the fields. */
const LEAST_REGULARISATION = 1e-8;

/** The width to which a corner is rounded among strains of the size `scale`. It is 0 unless Newton's method is held up. */
export const cornerWidth = (scale: ScalarLike): Scalar => blunting.times(scale);

/** What rounding its corner adds to max(x, 0): (sqrt(x^2 + 4 width^2) - |x|) / 2, which is a logarithmic barrier's force. */
export function fillet(x: Scalar, width: Scalar): Scalar {
  const square = width.squared();
  return select(less(0, width), square.times(2).over(sqrt(x.squared().plus(square.times(4))).plus(abs(x))), 0);
}

const dotted = (a: readonly Scalar[], b: readonly Scalar[]): Scalar => sum(...a.map((entry, i) => entry.times(b[i])));

/**
 * N = sqrt(|y|^2 + delta^2). Its gradient n = y / N has the derivative (I - n n) / N, on which Newton's method stalls.
 * So n n is replaced by sym(w n), with an estimate w of n that has a Newton iteration of its own (Chan, Golub and
 * Mulet, SIAM J. Sci. Comput. 20, 1999). The residual is untouched, and the tangent is exact once w has converged.
 */
export function flowNorm(memory: Memory, terms: readonly NormTerm[], scale: ScalarLike): Scalar {
  const y = terms
    .flatMap(([weight, value]) =>
      (value instanceof Scalar ? [value] : value.entries).map((entry) => entry.times(sqrt(weight))),
    )
    .filter((entry) => entry !== ZERO);
  const delta = product(scale, max(timeStep.over(duration).times(CREEP), LEAST_REGULARISATION), smoothing);
  const size = sqrt(dotted(y, y).plus(delta.squared()));

  // w <- n + (dy - w (n . dy)) / N at the last iterate, and back onto the unit ball.
  const lastY = y.map(() => symbol("estimate"));
  const lastW = y.map(() => symbol("estimate"));
  const stored = symbol("estimate");
  const lastSize = select(stored, stored, detached(size));
  const change = y.map((entry, i) => detached(entry).minus(lastY[i]));
  const along = dotted(lastY, change).over(lastSize);
  const free = y.map((entry, i) => detached(entry).minus(lastW[i].times(along)).over(lastSize));
  const shrink = scalar(1).over(max(1, sqrt(dotted(free, free))));
  const w = free.map((entry) => entry.times(shrink));
  memory.remembered.push(...lastY, ...lastW, stored);
  memory.renewed.push(...y, ...w, size);

  const inverse = scalar(1).over(size);
  const n = y.map((entry) => entry.times(inverse));
  const fixed = n.map(detached);
  const half = detached(inverse).times(0.5);
  const alongN = dotted(fixed, y).times(half);
  const alongW = dotted(w, y).times(half);
  const like = y.map((entry, i) =>
    entry.times(detached(inverse)).minus(w[i].times(alongN)).minus(fixed[i].times(alongW)),
  );
  const direction = n.map((entry, i) => frozenScalar(surrogate(entry, like[i])));
  return guided(size, dotted(direction, y));
}
