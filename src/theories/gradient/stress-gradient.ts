// Stress gradient elasticity (Forest and Sab, 2012). The one field holds the displacement u and a micro-displacement Phi,
//   Psi_ijk = (u_i delta_jk + u_j delta_ik) / 2 + Phi_ijk,      Phi_ijj = 0,
// and its divergence is the strain. In equilibrium, the conjugate of Phi is the deviator of the stress gradient.
import { defineTheory, einsum, hooke, identity, isotropicElasticity, normSquared } from "../../theory/index.js";
import { positive, product, type Tensor, tensor, type TensorField, trace } from "../../theory/index.js";

const displacementOf = (Psi: Tensor): Tensor => einsum("ijj->i", Psi).over(2);

function microDisplacementOf(Psi: Tensor): Tensor {
  const half = einsum("i,jk->ijk", displacementOf(Psi), identity).over(2);
  return Psi.minus(half).minus(einsum("jik->ijk", half));
}

const strainOf = (Psi: TensorField): Tensor => einsum("ijkk->ij", Psi.grad);

export const stressGradient = defineTheory({
  name: "stress-gradient",
  description: "Stress gradient elasticity, in which free surfaces carry no stress and smaller is softer",
  source: "T. Kaiser, S. Forest, A. Menzel, doi 10.1007/s11012-020-01266-3 (2021)",
  parameters: { ...isotropicElasticity, length: positive("length") },
  fields: { Psi: tensor({ rank: 3, symmetric: true, order: 2, generalised: true }) },

  energy: ({ Psi }, { lambda, mu, length }) =>
    hooke(strainOf(Psi), lambda, mu).plus(
      product(0.5, mu, normSquared(microDisplacementOf(Psi))).over(length.squared()),
    ),

  quantities({ Psi }, { lambda, mu, length }) {
    const [strain, Phi] = [strainOf(Psi), microDisplacementOf(Psi)];
    const stress = identity.times(lambda.times(trace(strain))).plus(strain.times(mu.times(2)));
    return { u: displacementOf(Psi), Phi, strain, stress, stressGradient: Phi.times(mu.over(length.squared())) };
  },

  layerWidths: ({ length }) => [length.times(Math.SQRT2)],
});
