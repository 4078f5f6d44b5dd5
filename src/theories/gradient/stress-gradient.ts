// Stress gradient elasticity (Forest and Sab, 2012). The one field, Psi, holds the displacement u and a
// micro-displacement Phi. In equilibrium, the conjugate of Phi is the deviator of the stress gradient.
import {
  defineTheory,
  einsum,
  hooke,
  identity,
  isotropicElasticity,
  motion,
  normSquared,
  positive,
  product,
  tensor,
  type Tensor,
  type TensorField,
  trace,
} from "../../theory/index.js";
import { unlisted } from "../classical/unlisted.js";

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
    ...isotropicElasticity,
    length: positive("length"),
    density: unlisted,
    damping: unlisted,
    relaxation: motion.relaxation,
  },
  fields: { Psi: tensor({ rank: 3, symmetric: true, order: 2, generalised: true }) },

  // W = lambda/2 tr(e)^2 + mu e:e + mu |Phi|^2 / (2 length^2)
  energy: ({ Psi }, { lambda, mu, length }) =>
    hooke(strainOf(Psi), lambda, mu).plus(
      product(0.5, mu, normSquared(microDisplacementOf(Psi))).over(length.squared()),
    ),

  quantities({ Psi }, { lambda, mu, length, relaxation }) {
    const strain = strainOf(Psi);
    const Phi = microDisplacementOf(Psi);
    const stress = identity.times(lambda.times(trace(strain))).plus(strain.times(mu.times(2)));
    // Only quantities that are named as stresses follow a relaxation.
    const stressGradient = relaxation?.length ? undefined : Phi.times(mu.over(length.squared()));
    return { u: displacementOf(Psi), Phi, strain, stress, stressGradient };
  },

  layerWidths: ({ length }) => [length.times(Math.SQRT2)],
});
