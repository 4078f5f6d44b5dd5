// A bar in uniaxial stress s, with either scalar gradient. R is the flow stress, c = mu length^2, and <x> = max(x, 0).
import {
  abs,
  choice,
  constant,
  curve,
  type Curve,
  defineTheory,
  derived,
  less,
  lessOrEqual,
  product,
  scalar,
  type Scalar,
  sum,
  vector,
} from "../../theory/index.js";
import { isotropicReturn } from "./aifantis-plasticity.js";
import { isochoric, uniaxialStrain } from "./bar.js";
import { kinematicReturn } from "./jebahi-forest.js";
import {
  type Constants,
  gradientEnergy,
  incrementOf,
  layerWidth,
  microStrainField,
  momentStress,
  scalarGradientParameters,
} from "./micro-strain.js";

type BarState = Record<"plasticStrain" | "p", Scalar>;

const MODELS = {
  // d ep/dt = rate sign(s) <(|s| + c p'' - R) / stress>^exponent
  "aifantis-plasticity": { update: isotropicReturn, measure: ({ p }: BarState) => p },
  // d ep/dt = rate sign(s - X) <(|s - X| - R) / stress>^exponent,   X = -c sign(ep) |ep|''
  "jebahi-forest": { update: kinematicReturn, measure: ({ plasticStrain }: BarState) => abs(plasticStrain) },
};

/** A viscous bar needs no threshold. */
const yieldStress = derived(
  ({ yieldStress: stress, viscosity }: Constants, reader): Curve => {
    const [holds, wanted] = viscosity
      ? [lessOrEqual, "zero or positive"]
      : [less, "positive, as it must be without viscosity"];
    reader
      .at("yieldStress")
      .require(holds(0, stress(0)), stress(0), (value) => `at p = 0 this is ${value}, which is not ${wanted}`);
    return stress;
  },
  curve("p", "stress", "the yield stress, which may be zero with viscosity"),
);

export const scalarGradientBar = defineTheory({
  name: "scalar-gradient-bar",
  description: "A plastic or viscoplastic bar in uniaxial stress, with the gradient of a scalar plastic strain",
  source: "M. Jebahi, S. Forest, Continuum Mech. Thermodyn. (2021), doi 10.1007/s00161-020-00967-0",
  geometries: ["1d"],
  parameters: {
    model: choice(["aifantis-plasticity", "jebahi-forest"], "the theory that it is the uniaxial form of"),
    ...scalarGradientParameters,
    yieldStress,
  },
  fields: (constants) => ({ u: vector({ order: 3 }), microStrain: microStrainField(constants, 2) }),
  history: { plasticStrain: scalar(), p: scalar() },

  // Along its axis the bar responds like an incompressible solid with the shear modulus E / 3.
  update({ u, microStrain }, constants, step) {
    const old = { plasticStrain: isochoric(step.old.plasticStrain), p: step.old.p };
    const increment = incrementOf(isochoric(u.grad.at(0, 0)), microStrain, constants, { ...step, old });
    const { plasticStrain, p } = MODELS[constants.model].update({ ...increment, mu: constants.E.over(3) }, constants);
    return { plasticStrain: plasticStrain.at(0, 0), p };
  },
  // W = E (u' - ep)^2 / 2 + the gradient energy of p or of |ep|
  energy: (state, constants, point) =>
    sum(
      product(0.5, constants.E, state.u.grad.at(0, 0).minus(state.plasticStrain).squared()),
      gradientEnergy(MODELS[constants.model].measure(state), state.microStrain, constants, point),
    ),
  quantities: ({ u, microStrain, plasticStrain }, constants) => ({
    strain: uniaxialStrain(u.grad.at(0, 0), plasticStrain, constants.nu),
    momentStress: momentStress(microStrain, constants),
  }),
  layerWidths: (constants) => [layerWidth(constants, constant(0))],
});
