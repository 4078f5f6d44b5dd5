// A plane solid with round voids, as a strain gradient material. Its energy is that of an annulus whose outer edge
// follows a quadratic displacement U. p and q are the first and third harmonics of that displacement, f is the
// porosity, R the cell's radius, and kappa Kolosov's constant.
import {
  between,
  constant,
  defineTheory,
  derived,
  identity,
  less,
  optional,
  type ParameterValues,
  positive,
  product,
  type Reader,
  real,
  type Scalar,
  type ScalarLike,
  sqrt,
  sum,
  sym,
  Tensor,
  volumeLaw,
  withDefault,
} from "../../theory/index.js";
import type { Stiffness } from "../classical/stiffness.js";
import type { GradientEnergy } from "./gradient-energy.js";
import { type Harmonics, peakOf, seriesAt } from "./harmonics.js";
import { elementOptions, etaOf, gradientSolid } from "./strain-gradient.js";

const inputs = {
  E: positive("stress", "Young's modulus of the matrix"),
  nu: between(-1, 0.5, "()", "number", "Poisson's ratio of the matrix"),
  porosity: between(0, 1, "[)", "number", "the voids' share of the area"),
  cellRadius: positive("length", "half the spacing of the voids"),
};

type Given = ParameterValues<typeof inputs>;
type Cell = Record<"Kb" | "m" | "a1" | "a2", Scalar> & {
  /** The hoop stress of each harmonic, from 0 to 3, per unit of its measure. */
  hoop: Scalar[];
};

function cellOf({ E, nu, porosity: f, cellRadius: R }: Given, { geometry }: Reader): Cell {
  const mu = E.over(nu.plus(1).times(2));
  const kappa = geometry === "plane-stress" ? constant(3).minus(nu).over(nu.plus(1)) : constant(3).minus(nu.times(4));
  /** c0 + c1 f + c2 f^2 + ... */
  const inF = (...factors: ScalarLike[]): Scalar =>
    factors.reduceRight<Scalar>((rest, c) => rest.times(f).plus(c), constant(0));
  const d0 = inF(kappa.minus(1), 2);
  const d1 = inF(kappa, 0, 1);
  const d2 = inF(kappa, kappa.squared().plus(3), -6, 4, kappa);
  const d3 = inF(kappa, 0, kappa.squared().plus(8), -16, 9, 0, kappa);
  const solid = mu.times(inF(1, -1));
  const radius = R.times(sqrt(f));
  return {
    // Kb = 2 mu (1 - f) / d0
    Kb: solid.times(2).over(d0),
    // m = mu (1 - f) (kappa + 3 f - 3 f^2 + f^3) / d2
    m: solid.times(inF(kappa, 3, -3, 1)).over(d2),
    // a1 = mu (1 - f) R^2 (1 + f) / (8 d1)
    a1: product(1 / 8, solid, R, R, inF(1, 1)).over(d1),
    // a2 = mu (1 - f) R^2 (kappa + kappa f + 8 f^2 - 8 f^3 + f^4 + f^5) / (8 d3)
    a2: product(1 / 8, solid, R, R, inF(kappa, kappa, 8, -8, 1, 1)).over(d3),
    hoop: [
      mu.times(4).over(d0),
      product(2, mu, radius).over(d1),
      product(-4, mu, inF(kappa, 0, 3, -2)).over(d2),
      product(-2, mu, radius, inF(kappa, 0, 0, 4, -3)).over(d3),
    ],
  };
}

const areaChange = (strain: Tensor): Scalar => strain.at(0, 0).plus(strain.at(1, 1));

/** Kb / m of a dense solid in plane strain at nu = 0.48, where displacements alone begin to lock. */
const LOCKING = 25;

function stiffnessOf(given: Given, reader: Reader): Stiffness {
  const { Kb, m } = cellOf(given, reader);
  const { E, nu, porosity } = given;
  if (less(m.times(LOCKING * 1.001), Kb).value)
    reader.at("nu").warn("the solid is nearly incompressible, so the elements may be too stiff; check with --refine");
  const isThin = reader.geometry === "plane-stress";
  const withZ = (plane: (i: number, j: number) => Scalar, zz: ScalarLike): Tensor =>
    Tensor.from(2, (i, j) => (i < 2 && j < 2 ? plane(i, j) : i === j ? zz : 0));
  // The matrix has sigma_zz - E e_zz = nu (sigma_xx + sigma_yy) at every point, and so in the mean.
  const lateral = (e: Tensor): Scalar => product(2, nu, Kb, areaChange(e));
  return {
    shear: m,
    volume: volumeLaw({ K: Kb, mu: m, nu }, { pressure: "never" }),
    isStiff: constant(0),
    rotation: identity,
    relaxed: (e) => withZ((i, j) => e.at(i, j), isThin ? lateral(e).over(E.times(porosity.minus(1))) : 0),
    // In the plane, stress = 2 m e + (Kb - m) tr(e) I, from the energy Kb tr(e)^2 / 2 + m dev(e):dev(e).
    stress: (e) =>
      withZ(
        (i, j) => product(2, m, e.at(i, j)).plus(i === j ? Kb.minus(m).times(areaChange(e)) : 0),
        isThin ? 0 : lateral(e),
      ),
  };
}

/** p and q, from eta_jki = U_i,jk. */
function harmonicsOf(eta: Tensor): Record<"p" | "q", Scalar[]> {
  const direct = (i: number): Scalar => eta.at(i, i, i).minus(eta.at(1 - i, 1 - i, i));
  const cross = (i: number): Scalar => eta.at(0, 1, 1 - i).times(2);
  return {
    p: [direct(0).plus(cross(0)), direct(1).plus(cross(1))],
    q: [direct(0).minus(cross(0)), cross(1).minus(direct(1))],
  };
}

function gradientOf(given: Given, reader: Reader): GradientEnergy {
  const { a1, a2 } = cellOf(given, reader);
  const energy = (eta: Tensor): Scalar => {
    const { p, q } = harmonicsOf(eta);
    // a1 |p|^2 / 2 + a2 |q|^2 / 2
    return sum(
      ...p.map((amplitude) => product(0.5, a1, amplitude, amplitude)),
      ...q.map((amplitude) => product(0.5, a2, amplitude, amplitude)),
    );
  };
  return { energy, isZero: false };
}

/** Only quantities that are named as stresses follow a relaxation, and the failure index would not. */
function checkStrength(given: { strength?: Scalar; relaxation?: unknown[] }, reader: Reader): Scalar | undefined {
  if (given.strength && given.relaxation?.length)
    reader.at("strength").fail("the failure index does not follow a relaxation; leave this out, and read hoopStress");
  return given.strength;
}

/** Leaves the stress at the voids within about 1 % at a surface. More makes coarse meshes stiff. */
const CURL = 4;
const DEGREE = Math.PI / 180;

export const porous = defineTheory({
  name: "porous",
  description: "Strain gradient elasticity of a plane solid with round voids, and the stress at those voids",
  source: "L. Zybell, U. Mühlich, M. Kuna, Arch. Appl. Mech. 79, 359-375 (online 2008)",
  geometries: ["plane-strain", "plane-stress"],
  parameters: {
    ...inputs,
    strength: derived(checkStrength, optional(positive("stress", "the hoop stress at which a void fails"))),
    hoopAngle: withDefault(real("degrees", "where on the void hoopStress is taken, from x"), 0),
    ...elementOptions,
    cell: derived(cellOf),
    stiffness: derived(stiffnessOf),
    gradient: derived(gradientOf),
  },

  ...gradientSolid,

  // The double stress that acts along a free surface would make psi incompatible there, however fine the cells, and the
  // stress at the voids would be some 10 % off. The exact solution has no curl, so a penalty on it changes nothing
  // else.
  constraint(state, parameters, point) {
    const { cell, stabilisation } = parameters;
    const grad = state.psi?.grad;
    const curls = grad
      ? [0, 1].map((i) =>
          grad
            .at(i, 1, 0)
            .minus(grad.at(i, 0, 1))
            .squared(),
        )
      : [];
    // CURL stabilisation (a1 + a2) sum over i of (psi_iy,x - psi_ix,y)^2
    const curl = product(CURL, stabilisation, cell.a1.plus(cell.a2), sum(...curls));
    return gradientSolid.constraint(state, parameters, point).plus(curl);
  },

  quantities(state, parameters) {
    const { cell, stiffness, strength, hoopAngle } = parameters;
    const e = sym(state.u.grad);
    const { p, q } = harmonicsOf(etaOf(state, parameters));
    const shear = [e.at(0, 0).minus(e.at(1, 1)), e.at(0, 1).times(2)];
    const harmonics: Harmonics = [p, shear, q].map(([a, b], k) => [
      a.times(cell.hoop[k + 1]),
      b.times(cell.hoop[k + 1]),
    ]);
    const mean = cell.hoop[0].times(areaChange(e));
    const peak = strength && peakOf(harmonics);
    return {
      ...gradientSolid.quantities(state, parameters),
      strain: stiffness.relaxed(e),
      hoopStress: mean.plus(seriesAt(harmonics, hoopAngle.times(DEGREE))[0]),
      failureIndex: peak?.value.plus(mean).over(strength!),
      failureAngle: peak?.angle.over(DEGREE),
    };
  },

  // sqrt((a1 + a2) / (Kb + m)) and sqrt((a1 + a2) / m)
  layerWidths: ({ cell: { Kb, m, a1, a2 } }) => [Kb.plus(m), m].map((modulus) => sqrt(a1.plus(a2).over(modulus))),

  constants({ cell: { Kb, m, a1, a2 } }) {
    const block = (p: number[], q: number[]): Scalar[] =>
      p.flatMap((_, i) => p.map((_, j) => a1.times(p[i] * p[j]).plus(a2.times(q[i] * q[j]))));
    const formI = block([1, -1, 1], [1, -1, -1]);
    const formII = block([1, 3, -1], [1, -1, -1]);
    return { C1111: Kb.plus(m), C1122: Kb.minus(m), C1212: m, a1, a2, formI, formII };
  },
});
