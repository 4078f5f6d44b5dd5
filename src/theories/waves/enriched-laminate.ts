// A laminate of the period matrix | coating | core | coating | matrix as a continuum with a band gap. U is the
// displacement at the ends of a period, and W that of its core.
import {
  defineTheory,
  derived,
  less,
  product,
  type Scalar,
  sqrt,
  sum,
  type TensorField,
  vector,
} from "../../theory/index.js";
import { alongX } from "./along-x.js";
import {
  inputs,
  isExact,
  type Laminate,
  lowContrast,
  readCoefficients,
  relaxationError,
  TOLERATED_ERROR,
} from "./laminate-coefficients.js";
import { forceOf, memoryHistory, remember } from "./laminate-memory.js";

/** U', U'', W - U and W' - U'. */
const strainsOf = (u: TensorField, core: TensorField): Scalar[] => [
  u.grad.at(0, 0),
  u.grad.grad.at(0, 0, 0),
  core.minus(u).at(0),
  core.grad.minus(u.grad).at(0, 0),
];

/** U, U' and W. */
const motionsOf = (u: TensorField, core: TensorField): Scalar[] => [u.at(0), u.grad.at(0, 0), core.at(0)];

export const enrichedLaminate = defineTheory({
  name: "enriched-laminate",
  description: "Waves across a laminate of matrix, soft coating and stiff core, as a continuum with a band gap",
  source: "S. H. Tan, L. H. Poh, Adv. Model. Simul. Eng. Sci. 7, 4 (2020)",
  geometries: ["1d"],
  parameters: {
    ...inputs,
    C: derived(readCoefficients),
    density: derived(({ matrix, coating, core }: Laminate) =>
      sum(...[matrix, coating, core].map((layer) => layer.density.times(layer.fraction))),
    ),
    relaxation: derived((laminate: Laminate) => (isExact(laminate) ? undefined : laminate.coating.relaxation)),
  },
  fields: { u: vector({ order: 3, derivatives: 2 }), uCore: vector({ order: 3 }) },

  // C5 U'^2 + C6 U''^2 + C7 (W - U)^2 + C8 (W' - U')^2
  energy({ u, uCore }, { C: [, , , , C5, C6, C7, C8] }) {
    const [strain, curvature, offset, relative] = strainsOf(u, uCore).map((measure) => measure.squared());
    return sum(C5.times(strain), C6.times(curvature), C7.times(offset), C8.times(relative));
  },
  // C1 Udot^2 + C2 Udot'^2 + C3 Wdot^2 + C4 Udot Wdot
  kinetic({ u, uCore }, { C: [C1, C2, C3, C4] }) {
    const [U, slope, W] = motionsOf(u, uCore);
    return sum(product(C1, U, U), product(C2, slope, slope), product(C3, W, W), product(C4, U, W));
  },

  // These three are empty unless the memory is exact.
  history: memoryHistory,
  update({ u, uCore }, laminate, { acceleration, dt, old }) {
    const signals = [strainsOf(u, uCore), motionsOf(acceleration.u, acceleration.uCore)];
    return remember(laminate, signals, dt, (name) => old[name]);
  },
  // The work of the memory's forces on the four strains and the three motions.
  dissipation(state) {
    const measures = [...strainsOf(state.u, state.uCore), ...motionsOf(state.u, state.uCore)];
    return sum(...measures.map((measure, i) => measure.times(forceOf(state, i))));
  },

  quantities(state, { C }) {
    const [mean, Q, , core] = strainsOf(state.u, state.uCore).map((strain, i) =>
      product(2, C[4 + i], strain).plus(forceOf(state, i)),
    );
    return { stress: alongX(2, mean.minus(core)), doubleStress: alongX(3, Q), coreStress: alongX(2, core) };
  },

  // Where the constants are uniform, reading them has given the size of the error.
  cautions(_, laminate) {
    const error = relaxationError(laminate);
    const text = lowContrast(`more than ${100 * TOLERATED_ERROR}`);
    return error.value === undefined ? { [text]: less(TOLERATED_ERROR, error) } : {};
  },

  // Those of the slope of U, and of W - U, each on its own: sqrt(C6 / (C5 + C8)) and sqrt(C8 / C7).
  layerWidths: ({ C: [, , , , C5, C6, C7, C8] }) => [sqrt(C6.over(C5.plus(C8))), sqrt(C8.over(C7))],

  constants: ({ C, density, ...laminate }) => ({
    ...Object.fromEntries(C.map((coefficient, i) => [`C${i + 1}`, coefficient])),
    E: C[4].times(2),
    density,
    relaxationError: relaxationError(laminate),
  }),
});
