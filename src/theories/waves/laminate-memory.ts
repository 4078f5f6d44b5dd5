// The exact memory of the theory `enriched-laminate`: all of C1 to C8 follow the coating's modulus as it relaxes. The
// energies keep their instantaneous coefficients, and the rest enters as forces, `_force0` to `_force6`.
import { constant, type Field, type Scalar, scalar, type ScalarField } from "../../theory/index.js";
import { isExact, type Laminate, softened } from "./laminate-coefficients.js";
import { Operational } from "./operational.js";

/** The history after a step, from the four strains and the three accelerations. */
export function remember(
  laminate: Laminate,
  [strains, accelerations]: Scalar[][],
  ...step: [dt: Scalar, old: (name: string) => Scalar]
): Record<string, Scalar> {
  if (!isExact(laminate)) return {};
  const filters = new Operational(laminate.coating.relaxation!, ...step);
  const C = filters.expand((e) => softened(laminate, e).map((coefficient, i) => coefficient.over(i < 4 ? 1 : e)));
  const stresses = strains.map((strain, i) => {
    const instant = C[4 + i][0].times(strain);
    const unscaled = instant.plus(filters.delayed(`strain${i}_`, strain)(C[4 + i]));
    return filters.relaxed(`stress${i}`, unscaled).minus(instant).times(2);
  });
  const [U, slope, W] = accelerations.map((acceleration, i) => filters.delayed(`motion${i}_`, acceleration));
  const inertia = [U(C[0]).times(2).plus(W(C[3])), slope(C[1]).times(2), W(C[2]).times(2).plus(U(C[3]))];
  return {
    ...filters.renewed,
    ...Object.fromEntries([...stresses, ...inertia].map((force, i) => [`_force${i}`, force])),
  };
}

/** What the memory adds to the conjugate of a strain (0 to 3) or a motion (4 to 6). */
export const forceOf = (state: object, i: number): Scalar =>
  (state as Record<string, Scalar>)[`_force${i}`] ?? constant(0);

/** What each point stores, which is nothing for the scaled memory. */
export function memoryHistory(laminate: Laminate): Record<string, Field<ScalarField>> {
  const atRest = [4, 3].map((count) => Array<Scalar>(count).fill(constant(0)));
  const names = Object.keys(remember(laminate, atRest, constant(1), () => constant(0)));
  return Object.fromEntries(names.map((name) => [name, scalar()]));
}
