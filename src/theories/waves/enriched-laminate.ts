// A laminate of the period matrix | coating | core | coating | matrix as a continuum with a band gap. U is the
// displacement at the ends of a period, and W that of its core:
//   kinetic energy = C1 Udot^2 + C2 Udot'^2 + C3 Wdot^2 + C4 Udot Wdot
//   stored energy  = C5 U'^2 + C6 U''^2 + C7 (W - U)^2 + C8 (U' - W')^2
import { abs, constant, defineTheory, derived, group, less, lessOrEqual, max, motion } from "../../theory/index.js";
import { type ParameterValues, positive, product, type Reader, type Scalar, sqrt, sum } from "../../theory/index.js";
import {
  choice,
  type Field,
  optional,
  scalar,
  type ScalarField,
  Tensor,
  type TensorField,
  vector,
} from "../../theory/index.js";
import { GREATEST_SHARE, Operational, shareLeft } from "./operational.js";

const layer = {
  E: positive("stress", "the modulus across the layers"),
  density: positive("mass / volume"),
  fraction: positive("number", "of the period"),
};

const inputs = {
  period: positive("length"),
  matrix: group(layer, "the two outer layers of a period"),
  coating: group({ ...layer, relaxation: motion.relaxation }, "the two soft layers around the core"),
  core: group(layer, "the layer in the middle"),
  memory: optional(choice(["scaled", "exact"], "how the coating's relaxation enters; scaled unless given")),
};

type Laminate = ParameterValues<typeof inputs>;
type Layer = ParameterValues<typeof layer>;

const impedance = ({ E, density }: Layer): Scalar => sqrt(E.times(density));
const cube = (x: Scalar): Scalar => product(x, x, x);

/** C1 to C8. */
function coefficientsOf({ period: D, matrix, coating, core }: Laminate): Scalar[] {
  const [[E1, f], [E2, g], [E3, h]] = [matrix, coating, core].map(({ E, fraction }) => [E, fraction]);
  const E = constant(1).over(sum(f.over(E1), g.over(E2), h.over(E3)));

  // The velocity p Udot + q Wdot + r Udot' is linear between the core's middle, its face, the coating's middle, its
  // face and the period's end. The ratios of the impedances say how much of a change falls to the stiff layers.
  const [t1, t3] = [matrix, core].map((own) => {
    const stiff = product(own.fraction, E2.over(own.E), impedance(own).over(impedance(coating)).minus(1));
    return stiff.over(g.plus(stiff));
  });
  const m = E.times(g.over(E2.times(4)).plus(h.over(E3.times(2))));
  const p = [0, t3, 1, 1, 1].map(constant);
  const q = p.map((own) => constant(1).minus(own));
  const r = [0, m.times(t3), m, m.minus(0.5).times(t1).plus(0.5), 0.5].map((own) => D.times(own));
  const masses = [core, coating, coating, matrix].map((own) =>
    product(own.density, own.fraction, own === coating ? 0.5 : 1),
  );
  const mean = (a: Scalar[], b: Scalar[]): Scalar =>
    sum(
      ...masses.map((mass, i) =>
        product(mass, 1 / 6, sum(a[i].times(sum(b[i], b[i], b[i + 1])), a[i + 1].times(sum(b[i], b[i + 1], b[i + 1])))),
      ),
    );

  const n = g.times(E3).plus(product(2, h, E2));
  return [
    mean(p, p).over(2),
    mean(r, r).over(2),
    mean(q, q).over(2),
    mean(p, q),
    E.over(2),
    product(D, D, E, E, sum(cube(f).over(E1), cube(g).over(E2.times(4)), cube(h).over(E3))).over(96),
    product(4, E2, E3).over(product(D, D, n)),
    product(E2, E3, E3.times(cube(g)).plus(product(8, E2, cube(h)))).over(product(48, n, n)),
  ];
}

/** The same with a share of the coating's modulus. */
const softened = (laminate: Laminate, share: number): Scalar[] =>
  coefficientsOf({ ...laminate, coating: { ...laminate.coating, E: laminate.coating.E.times(share) } });

const isExact = ({ memory, coating }: Laminate): boolean => memory === "exact" && Boolean(coating.relaxation?.length);

/** The squared angular frequencies of both branches. */
function branchesAt(k: Scalar, [C1, C2, C3, C4, C5, C6, C7, C8]: Scalar[]): Scalar[] {
  const k2 = k.squared();
  const [own, coupling, mass] = [C5.plus(C6.times(k2)).times(k2), C7.plus(C8.times(k2)), C1.plus(C2.times(k2))];
  const [a, b, c] = [
    mass.times(C3).minus(C4.squared().over(4)),
    own.times(C3).plus(coupling.times(sum(mass, C3, C4))),
    own.times(coupling),
  ];
  const root = b.plus(sqrt(b.squared().minus(product(4, a, c)))).over(2);
  return [c.over(root), root.over(a)];
}

/**
 * The scaled memory scales C5 to C8 like the coating's modulus and keeps C1 to C4, which is exact only at infinite contrast.
 * This is the largest error of a frequency within the first zone, once the coating has relaxed.
 */
function relaxationError(laminate: Laminate): Scalar {
  const { coating, period } = laminate;
  if (!coating.relaxation?.length || isExact(laminate)) return constant(0);
  const left = shareLeft(coating.relaxation);
  const scaled = coefficientsOf(laminate).map((own, i) => own.times(i < 4 ? 1 : left));
  const exact = softened(laminate, left);
  const errors = [0.01, 0.25, 0.5, 0.75, 1].flatMap((share) => {
    const [ours, theirs] = [scaled, exact].map((C) => branchesAt(constant(share * Math.PI).over(period), C));
    return ours.map((own, branch) => abs(sqrt(own.over(theirs[branch])).minus(1)));
  });
  return errors.reduce(max);
}

const TOLERATED_ERROR = 0.005;
const lowContrast = (percent: string): string =>
  `the coating is too stiff for its relaxation to scale the whole laminate, so relaxed frequencies are off by ${percent} %; give memory: exact`;

function readCoefficients(laminate: Laminate, reader: Reader): Scalar[] {
  const total = sum(laminate.matrix.fraction, laminate.coating.fraction, laminate.core.fraction);
  reader.require(less(abs(total.minus(1)), 1e-6), total, (shown) => `the fractions add up to ${shown}, and not to 1`);
  for (const name of ["matrix", "core"] as const) {
    const ratio = impedance(laminate[name]).over(impedance(laminate.coating));
    const message = (shown: string): string =>
      `its impedance sqrt(E density) is ${shown} times the coating's, and the theory needs the coating's to be the lowest`;
    reader.at(name).require(lessOrEqual(1, ratio), ratio, message);
  }
  if (isExact(laminate) && shareLeft(laminate.coating.relaxation!) < 1 - GREATEST_SHARE - 1e-9)
    reader.at("memory").fail(`this needs shares that add up to ${GREATEST_SHARE} at most; resolve the layers`);
  const { value: error = 0 } = relaxationError(laminate);
  if (error > TOLERATED_ERROR) reader.at("coating").warn(lowContrast(`up to ${Number((100 * error).toPrecision(2))}`));
  return coefficientsOf(laminate);
}

const alongX = (rank: number, value: Scalar): Tensor => Tensor.from(rank, (...at) => (at.some(Boolean) ? 0 : value));

/** What C5 to C8 multiply the squares of. */
const strainsOf = (u: TensorField, core: TensorField): Scalar[] => [
  u.grad.at(0, 0),
  u.grad.grad.at(0, 0, 0),
  core.minus(u).at(0),
  core.grad.minus(u.grad).at(0, 0),
];

/** What C1 to C3 multiply the squared rates of. */
const motionsOf = (u: TensorField, core: TensorField): Scalar[] => [u.at(0), u.grad.at(0, 0), core.at(0)];

/** The exact memory. `_force0` to `_force6` are what it adds to the conjugates of the strains and of the motions. */
function remember(
  laminate: Laminate,
  [strains, accelerations]: Scalar[][],
  ...step: [dt: Scalar, old: (name: string) => Scalar]
): Record<string, Scalar> {
  if (!isExact(laminate)) return {};
  const filters = new Operational(laminate.coating.relaxation!, ...step);
  const C = filters.expand((e) => softened(laminate, e).map((own, i) => own.over(i < 4 ? 1 : e)));
  const stresses = strains.map((strain, i) => {
    const instant = C[4 + i][0].times(strain);
    const unscaled = instant.plus(filters.delayed(`strain${i}_`, strain)(C[4 + i]));
    return filters.relaxed(`stress${i}`, unscaled).minus(instant).times(2);
  });
  const [U, slope, W] = accelerations.map((own, i) => filters.delayed(`motion${i}_`, own));
  const inertia = [U(C[0]).times(2).plus(W(C[3])), slope(C[1]).times(2), W(C[2]).times(2).plus(U(C[3]))];
  return { ...filters.renewed, ...Object.fromEntries([...stresses, ...inertia].map((own, i) => [`_force${i}`, own])) };
}

const forceOf = (state: object, i: number): Scalar => (state as Record<string, Scalar>)[`_force${i}`] ?? constant(0);

export const enrichedLaminate = defineTheory({
  name: "enriched-laminate",
  description: "Waves across a laminate of matrix, soft coating and stiff core, as a continuum with a band gap",
  source: "S. H. Tan, L. H. Poh, Adv. Model. Simul. Eng. Sci. 7, 4 (2020)",
  geometries: ["1d"],
  parameters: {
    ...inputs,
    C: derived(readCoefficients),
    density: derived(({ matrix, coating, core }: Laminate) =>
      sum(...[matrix, coating, core].map((own) => own.density.times(own.fraction))),
    ),
    relaxation: derived((laminate: Laminate) => (isExact(laminate) ? undefined : laminate.coating.relaxation)),
  },
  fields: { u: vector({ order: 3, derivatives: 2 }), uCore: vector({ order: 3 }) },

  history(laminate): Record<string, Field<ScalarField>> {
    const atRest = [4, 3].map((count) => Array<Scalar>(count).fill(constant(0)));
    const names = Object.keys(remember(laminate, atRest, constant(1), () => constant(0)));
    return Object.fromEntries(names.map((name) => [name, scalar()]));
  },
  update({ u, uCore }, laminate, { acceleration, dt, old }) {
    const signals = [strainsOf(u, uCore), motionsOf(acceleration.u, acceleration.uCore)];
    return remember(laminate, signals, dt, (name) => old[name]);
  },

  energy: ({ u, uCore }, { C }) => sum(...strainsOf(u, uCore).map((own, i) => C[4 + i].times(own.squared()))),
  dissipation: (state) =>
    sum(
      ...[strainsOf, motionsOf].flatMap((of) => of(state.u, state.uCore)).map((own, i) => own.times(forceOf(state, i))),
    ),

  kinetic({ u, uCore }, { C: [C1, C2, C3, C4] }) {
    const [U, slope, W] = motionsOf(u, uCore);
    return sum(product(C1, U, U), product(C2, slope, slope), product(C3, W, W), product(C4, U, W));
  },

  quantities(state, { C }) {
    const [mean, Q, , core] = strainsOf(state.u, state.uCore).map((own, i) =>
      product(2, C[4 + i], own).plus(forceOf(state, i)),
    );
    return { stress: alongX(2, mean.minus(core)), doubleStress: alongX(3, Q), coreStress: alongX(2, core) };
  },

  // Where the constants are uniform, reading them has given the size of the error.
  cautions(_, laminate) {
    const error = relaxationError(laminate);
    const text = lowContrast(`more than ${100 * TOLERATED_ERROR}`);
    return error.value === undefined ? { [text]: less(TOLERATED_ERROR, error) } : {};
  },

  // Those of the slope of U, and of W - U, each on its own.
  layerWidths: ({ C: [, , , , C5, C6, C7, C8] }) => [sqrt(C6.over(C5.plus(C8))), sqrt(C8.over(C7))],

  constants: ({ C, density, ...laminate }) => ({
    ...Object.fromEntries(C.map((own, i) => [`C${i + 1}`, own])),
    E: C[4].times(2),
    density,
    relaxationError: relaxationError(laminate),
  }),
});
