// Rate-independent gradient plasticity with the plastic strain ep as a field and an energetic length. Each step
// minimises the energy plus the dissipation. So yield follows the microstress, dev(stress) + div(momentStress), and
// there is no return mapping at the point.
import {
  constant,
  defineTheory,
  isotropicElasticity,
  less,
  nonNegative,
  normSquared,
  product,
  scalar,
  select,
  sqrt,
  sum,
  sym,
  vector,
  work,
  zeros,
} from "../../theory/index.js";
import { flowStress, flowWork, hardeningModulus, isotropicHardening } from "./hardening.js";
import { radialReturn } from "./j2.js";
import {
  elasticEnergy,
  equivalentStrain,
  plasticStrainTensor,
  pressureField,
  volumeConstraint,
  wallStiffness,
} from "./von-mises.js";

export const gudmundson = defineTheory({
  name: "gudmundson",
  description: "Rate-independent strain gradient plasticity with a tensor plastic strain field",
  source: "P. Fredriksson, P. Gudmundson, L. P. Mikkelsen, Int. J. Solids Struct. 46, 3977-3987 (2009)",
  parameters: { ...isotropicElasticity, ...isotropicHardening, length: nonNegative("length", "the energetic length") },

  // Without a length the plastic strain needs no continuity, and becomes the history of classical plasticity.
  fields: ({ length, ...moduli }) => ({
    u: vector({ order: 2 }),
    plasticStrain: length.value === 0 ? undefined : plasticStrainTensor(1),
    pressure: pressureField(moduli),
  }),
  history: ({ length }) => ({ p: scalar(), plasticStrain: length.value === 0 ? plasticStrainTensor() : undefined }),

  update({ u, plasticStrain }, constants, { old, dt }) {
    const before = { plasticStrain: old.plasticStrain!, p: old.p };
    if (plasticStrain) return { ...before, p: old.p.plus(equivalentStrain(plasticStrain.minus(before.plasticStrain))) };
    return radialReturn(sym(u.grad), before, dt, {
      ...constants,
      kinematicHardening: constant(0),
      viscosity: undefined,
    });
  },

  // W = (e - ep):C:(e - ep) / 2 + mu length^2 |grad ep|^2 / 2,   e = sym grad u
  energy: ({ u, pressure, plasticStrain }, constants) =>
    sum(
      elasticEnergy(sym(u.grad).minus(plasticStrain!), pressure, constants),
      product(0.5, constants.mu, constants.length.squared(), normSquared(plasticStrain!.grad ?? zeros(3))),
    ),
  constraint: ({ u, pressure }, constants) => volumeConstraint(u.grad, pressure, constants),

  dissipation({ plasticStrain }, constants, { old, norm }) {
    if (constants.length.value === 0) return 0;
    // The stress flowStress(old p + dp) does the work on dp = sqrt(2/3) |d ep|.
    const flow = norm([[2 / 3, plasticStrain!.minus(old.plasticStrain!)]], flowStress(constants, 0).over(constants.E));
    return work(flowStress(constants, old.p.plus(flow)), flow);
  },
  dissipated: ({ p }, constants, { old }) => flowWork(constants, old.p, p),

  quantities: ({ plasticStrain }, { mu, length }) => ({
    // mu length^2 grad ep
    momentStress: (plasticStrain!.grad ?? zeros(3)).times(product(mu, length, length)),
  }),

  // In shear the hardening modulus alone confines the layer. Under a normal strain the solid's stiffness adds to it.
  layerWidths(constants) {
    const { mu, length } = constants;
    const modulus = hardeningModulus(constants, 0).plus(wallStiffness(constants));
    // length sqrt(3 mu / (2 modulus))
    return [select(less(0, modulus), length.times(sqrt(mu.times(1.5).over(modulus))), length)];
  },
});
