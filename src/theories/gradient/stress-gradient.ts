// Stress gradient elasticity (Forest and Sab, 2012). The one field, Psi, holds the displacement u and a
// micro-displacement Phi. In equilibrium, the conjugate of Phi is the deviator of the stress gradient.
import {
  defineTheory,
  einsum,
  identity,
  motion,
  normSquared,
  positive,
  product,
  tensor,
  type Tensor,
  type TensorField,
  trace,
} from "../../theory/index.js";
import { isotropicEnergy, isotropicSolid, isotropicStress } from "../classical/isotropic.js";
import { unlisted } from "../classical/unlisted.js";

/** It must stay below K / mu, which is 24 where the pressure becomes a field. */
const RESTRAINT = 20;

/** u_i = Psi_ijj / 2 */
const displacementOf = (Psi: Tensor): Tensor => einsum("ijj->i", Psi).over(2);

/** Phi_ijk = Psi_ijk - (u_i delta_jk + u_j delta_ik) / 2, so that Phi_ijj = 0. */
function microDisplacementOf(Psi: Tensor): Tensor {
  const half = einsum("i,jk->ijk", displacementOf(Psi), identity).over(2);
  return Psi.minus(half).minus(einsum("jik->ijk", half));
}

/** e_ij = Psi_ijk,k */
const strainOf = (Psi: TensorField): Tensor => einsum("ijkk->ij", Psi.grad);

export const stressGradient = defineTheory({
  name: "stress-gradient",
  description: "Stress gradient elasticity, in which free surfaces carry no stress and smaller is softer",
  source:
    "S. Forest, K. Sab, Mech. Res. Commun. 40, 16-25 (2012), " +
    "as in T. Kaiser, S. Forest, A. Menzel, hal-03119061 (2021), doi 10.1007/s11012-020-01266-3",
  parameters: {
    ...isotropicSolid,
    length: positive("length"),
    density: unlisted,
    damping: unlisted,
    relaxation: motion.relaxation,
  },
  fields: ({ volume }) => ({
    Psi: tensor({ rank: 3, symmetric: true, order: 2, generalised: true }),
    pressure: volume.field,
  }),

  // W = lambda/2 tr(e)^2 + mu e:e + mu |Phi|^2 / (2 length^2)
  energy: ({ Psi, pressure }, constants) =>
    isotropicEnergy(strainOf(Psi), pressure, constants).plus(
      product(0.5, constants.mu, normSquared(microDisplacementOf(Psi))).over(constants.length.squared()),
    ),

  // Unlike a displacement, Psi can dilate without shear, so what a cell's pressure does not see needs a stiffness too:
  //   RESTRAINT mu/2 (tr e + p / K)^2
  constraint({ Psi, pressure }, { mu, volume }) {
    const dilatation = trace(strainOf(Psi));
    const unseen = pressure ? dilatation.plus(pressure.times(volume.compressibility)).squared() : 0;
    return volume.constraint(dilatation, pressure).plus(product(RESTRAINT / 2, volume.share, mu, unseen));
  },

  quantities({ Psi, pressure }, constants) {
    const { mu, length, relaxation } = constants;
    const strain = strainOf(Psi);
    const Phi = microDisplacementOf(Psi);
    const stress = isotropicStress(strain, pressure, constants);
    // Only quantities that are named as stresses follow a relaxation.
    const stressGradient = relaxation?.length ? undefined : Phi.times(mu.over(length.squared()));
    return { u: displacementOf(Psi), Phi, strain, stress, stressGradient };
  },

  layerWidths: ({ length }) => [length.times(Math.SQRT2)],
});
