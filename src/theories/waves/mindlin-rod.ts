// Mindlin's solid with microstructure in one dimension, with the displacement u and the microdeformation chi.
import {
  curve,
  defineTheory,
  derived,
  less,
  optional,
  type ParameterValues,
  positive,
  product,
  real,
  scalar,
  type Scalar,
  sqrt,
  sum,
  vector,
  work,
} from "../../theory/index.js";
import { alongX } from "./along-x.js";

const moduli = {
  gamma: positive("stress", "the stiffness at fixed chi"),
  B: positive("stress", "the stiffness of the microstructure"),
  C: positive("force", "the stiffness of the gradient of chi"),
};

type Given = ParameterValues<typeof moduli> & { A: Scalar; density?: Scalar; inertia?: Scalar };

const A = derived(
  ({ gamma, A, B }: Given, reader) => {
    const margin = gamma.times(B).minus(A.squared());
    const cause = "must be positive, or long waves grow without bound; lower |A|";
    reader.at("A").require(less(0, margin), margin, (shown) => `gamma B - A^2 is ${shown}, and ${cause}`);
    return A;
  },
  real("stress", "couples the strain and chi; A^2 < gamma B"),
);

const inertia = derived(
  ({ density, inertia }: Given, reader) =>
    density && !inertia ? reader.fail("give the 'inertia' of the microstructure with the density") : inertia,
  optional(positive("mass / length", "of the microstructure; goes with density")),
);

/** The speeds of the fronts of u and of chi: c1 = sqrt(gamma / density) and c2 = sqrt(C / inertia). */
const frontSpeeds = ({ gamma, C, density, inertia }: Given): Scalar[] | undefined =>
  density && [sqrt(gamma.over(density)), sqrt(C.over(inertia!))];

export const mindlinRod = defineTheory({
  name: "mindlin-rod",
  description: "A rod with a microdeformation, which carries an acoustic and an optical wave",
  source: "A. Majorana, R. Tracinà, arXiv:1901.02813 (2019)",
  geometries: ["1d"],
  parameters: { ...moduli, A, density: optional(positive("mass / volume", "for waves and vibrations")), inertia },
  fields: { u: vector({ order: 2 }), chi: scalar({ order: 2 }) },

  // W = (gamma u_x^2 + B chi^2 + C chi_x^2) / 2 + A chi u_x
  energy({ u, chi }, { gamma, A, B, C }) {
    const strain = u.grad.at(0, 0);
    const squares = sum(gamma.times(strain.squared()), B.times(chi.squared()), C.times(chi.grad.at(0).squared()));
    return squares.times(0.5).plus(product(A, chi, strain));
  },
  // (density u_t^2 + inertia chi_t^2) / 2, so that the equations of motion are
  //   density u_tt = (gamma u_x + A chi)_x,      inertia chi_tt = (C chi_x)_x - A u_x - B chi.
  kinetic: ({ u, chi }, { density, inertia }) =>
    product(0.5, density.times(u.at(0).squared()).plus(inertia!.times(chi.squared()))),

  // The paper's driven end: u_x = strain(t), and chi_t + n c2 chi_x = n A u / (inertia (c1 + c2)), so that no wave of chi enters.
  surface: {
    parameters: { strain: curve("t", "number", "the strain at this end") },
    dissipation({ u, chi }, constants, { normal, time }) {
      const { gamma, A, strain } = constants;
      const speeds = frontSpeeds(constants);
      if (!speeds) throw new Error("its surface law needs a density and an inertia");
      // The tractions are n (gamma strain(t) + A chi) on u, and n A c2 u / (c1 + c2) on chi.
      const stress = gamma.times(strain(time)).plus(A.times(chi));
      const doubleStress = product(A, speeds[1], u.at(0)).over(sum(...speeds));
      return product(-1, normal.at(0), work(stress, u.at(0)).plus(work(doubleStress, chi)));
    },
    // sqrt(C inertia) chi_t^2 / 2
    damping: ({ chi }, { C, inertia }) => product(0.5, sqrt(C.times(inertia!)), chi.squared()),
  },

  quantities: ({ u, chi }, { A, B, C }) => ({
    doubleStress: alongX(3, C.times(chi.grad.at(0))),
    interactionStress: A.times(u.grad.at(0, 0)).plus(B.times(chi)),
  }),
  // sqrt(C / (B - A^2 / gamma))
  layerWidths: ({ gamma, A, B, C }) => [sqrt(C.over(B.minus(A.squared().over(gamma))))],
  constants(constants) {
    const { gamma, A, B, density, inertia } = constants;
    const modulus = gamma.minus(A.squared().over(B));
    return {
      modulus,
      longWaveSpeed: density && sqrt(modulus.over(density)),
      frontSpeeds: frontSpeeds(constants),
      cutoff: inertia && sqrt(B.over(inertia)),
    };
  },
});
