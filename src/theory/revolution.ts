// Fields of a body of revolution. Their components refer to axes that rotate about y, with x the radius and z the hoop
// direction. So the derivative along z is W / x, where the generator W of the rotation takes e_x to e_z and e_z to
// -e_x.
import { gradient, substitute } from "../symbolic/derivative.js";
import { less, product, select, sum } from "../symbolic/functions.js";
import { position } from "../symbolic/place.js";
import { ONE, type Scalar, symbol } from "../symbolic/scalar.js";
import { indexTuples, offsetOf } from "../symbolic/tensor.js";

const radius = position.at(0);
/** The kernel sets x to exactly 0 on the axis. */
const isOffAxis = less(0, radius);
const curvature = select(isOffAxis, ONE.over(radius), 0);
const isOnAxis = ONE.minus(isOffAxis);

/** The entries of T that make up one entry of W T. */
const turnedEntry = (indices: readonly number[]): { sign: number; from: number[] }[] =>
  indices.flatMap((i, slot) => (i === 1 ? [] : { sign: i - 1, from: indices.with(slot, 2 - i) }));

/** W T, for the entries of a tensor. */
export const turned = (entries: readonly number[], rank: number): number[] =>
  indexTuples(rank).map((indices) =>
    turnedEntry(indices).reduce((total, { sign, from }) => total + sign * entries[offsetOf(from)], 0),
  );

/** A formula that vanishes on the axis, over x. */
export const overRadius = (value: Scalar): Scalar =>
  select(isOffAxis, value.over(radius), gradient(value, [radius])[0]);

/** The derivatives with respect to the position, but for the 1 / x that belongs to the fields' gradients. */
export function gradientAtFixedFields(value: Scalar): Scalar[] {
  const fixed = symbol("curvature");
  const slopes = gradient(substitute([value], new Map([[curvature, fixed]]))[0], position.entries);
  return substitute(slopes, new Map([[fixed, curvature]]));
}

/** factor / x^power times a derivative, along `axes` in the plane, of the field's entry at `indices`. */
interface Term {
  factor: number;
  power: number;
  indices: readonly number[];
  axes: readonly number[];
}

function termsOf(rank: number, indices: readonly number[]): Term[] {
  if (indices.length === rank) return [{ factor: 1, power: 0, indices, axes: [] }];
  const inner = indices.slice(0, -1);
  const axis = indices.at(-1)!;
  if (axis === 2) {
    return turnedEntry(inner).flatMap(({ sign, from }) =>
      termsOf(rank, from).map((term) => ({ ...term, factor: sign * term.factor, power: term.power + 1 })),
    );
  }
  return termsOf(rank, inner).flatMap((term) => [
    { ...term, axes: [...term.axes, axis] },
    ...(axis === 0 && term.power > 0 ? [{ ...term, factor: -term.power * term.factor, power: term.power + 1 }] : []),
  ]);
}

/**
 * An entry of a gradient of any order, from the `partial` derivatives of the field's entries. On the axis the poles of
 * a regular field cancel, and f / x^n leaves the n-th coefficient of its Taylor series.
 */
export function revolvedGradient(
  rank: number,
  indices: readonly number[],
  partial: (indices: readonly number[], axes: readonly number[]) => Scalar,
): Scalar {
  const terms = termsOf(rank, indices).map(({ factor, power, indices, axes }) => {
    const plain = partial(indices, axes);
    const steps = Array<number>(power).fill(0);
    if (power === 0) return plain.times(factor);
    const limit = partial(indices, [...axes, ...steps]).over(steps.reduce((all, _, k) => all * (k + 1), 1));
    return sum(product(plain, ...steps.map(() => curvature)), limit.times(isOnAxis)).times(factor);
  });
  return sum(...terms);
}
