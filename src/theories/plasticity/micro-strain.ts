// What the theories with the gradient of one scalar g of the plastic strain share. Since g lives at the integration
// points, a continuous field `microStrain` stands in for it, tied to it by the penalty modulus `coupling`.
import {
  constant,
  dev,
  type Field,
  isotropicElasticity,
  less,
  type MaterialPoint,
  nonNegative,
  normSquared,
  optional,
  type ParameterValues,
  positive,
  product,
  scalar,
  type Scalar,
  type ScalarField,
  select,
  sqrt,
  sum,
  sym,
  type Tensor,
  type TensorField,
  type TheoryDefinition,
  vector,
  zeros,
} from "../../theory/index.js";
import { hardeningModulus, isotropicHardening } from "./hardening.js";
import { viscosity } from "./viscosity.js";
import { elasticEnergy, plasticStrainTensor, pressureField, volumeConstraint, wallStiffness } from "./von-mises.js";

export const scalarGradientParameters = {
  ...isotropicElasticity,
  ...isotropicHardening,
  length: nonNegative("length", "the energetic length"),
  viscosity,
  coupling: optional(
    positive("stress", "ties microStrain to the plastic strain; 100 mu (3 + (length / cell size)^2) unless given"),
  ),
};

export type Constants = ParameterValues<typeof scalarGradientParameters>;

export interface PlasticState {
  plasticStrain: Tensor;
  p: Scalar;
}

/** What a step at one point starts from and is driven by. */
export interface Increment {
  /** The deviator of the strain at its end, and the shear modulus that resists it. */
  strain: Tensor;
  mu: Scalar;
  microStrain: Scalar;
  coupling: Scalar;
  old: PlasticState;
  dt: Scalar;
}

/** Without a length there is no gradient to carry, and the theory is classical. */
export const microStrainField = ({ length }: Constants, order = 1): Field<ScalarField> | undefined =>
  length.value === 0 ? undefined : scalar({ order, plastic: true });

/** c = mu length^2 */
const gradientModulus = ({ mu, length }: Constants): Scalar => product(mu, length, length);

/**
 * coupling = 100 (3 mu + c / cellSize^2), unless given.
 * Over a distance d, g and microStrain differ by the share c / (coupling d^2). Neither a boundary layer, with
 * d^2 = c / (3 mu) or so at the least, nor a cell takes that beyond a hundredth.
 */
function couplingAt(constants: Constants, { cellSize }: MaterialPoint): Scalar {
  if (constants.length.value === 0) return constant(0);
  return (
    constants.coupling ?? sum(constants.mu.times(3), gradientModulus(constants).over(cellSize.squared())).times(100)
  );
}

export const incrementOf = (
  strain: Tensor,
  microStrain: Scalar | undefined,
  constants: Constants,
  step: MaterialPoint & Pick<Increment, "old" | "dt">,
): Increment => ({
  strain,
  mu: constants.mu,
  microStrain: microStrain ?? constant(0),
  coupling: couplingAt(constants, step),
  old: step.old,
  dt: step.dt,
});

/** coupling (g - microStrain), which tends to -c lap(g). */
export const microStress = (
  g: Scalar,
  microStrain: Scalar | undefined,
  constants: Constants,
  point: MaterialPoint,
): Scalar => couplingAt(constants, point).times(g.minus(microStrain ?? 0));

/** c grad microStrain */
export const momentStress = (microStrain: ScalarField | undefined, constants: Constants): Tensor =>
  (microStrain?.grad ?? zeros(1)).times(gradientModulus(constants));

/** c |grad microStrain|^2 / 2 + coupling (g - microStrain)^2 / 2, whose stiff limit is c |grad g|^2 / 2. */
export function gradientEnergy(
  g: Scalar,
  microStrain: ScalarField | undefined,
  constants: Constants,
  point: MaterialPoint,
): Scalar {
  if (!microStrain) return constant(0);
  return sum(
    product(0.5, gradientModulus(constants), normSquared(microStrain.grad)),
    product(0.5, couplingAt(constants, point), g.minus(microStrain).squared()),
  );
}

/** sqrt(c / modulus), for the hardening modulus plus what the surroundings add to it. */
export function layerWidth(constants: Constants, constraint: Scalar): Scalar {
  const modulus = hardeningModulus(constants, 0).plus(constraint);
  return select(less(0, modulus), sqrt(gradientModulus(constants).over(modulus)), constants.length);
}

type Return = (increment: Increment, constants: Constants) => PlasticState;
type SolidLaws = Omit<
  TheoryDefinition<
    typeof scalarGradientParameters,
    { u: Field<TensorField>; microStrain: Field<ScalarField> | undefined; pressure: Field<ScalarField> },
    { plasticStrain: Field<TensorField>; p: Field<ScalarField> }
  >,
  "name"
>;

/** The laws of a solid with the scalar g and the return mapping `update`. */
export function scalarGradientSolid(g: (state: PlasticState) => Scalar, update: Return): SolidLaws {
  return {
    parameters: scalarGradientParameters,
    fields: (constants) => ({
      u: vector({ order: 2 }),
      microStrain: microStrainField(constants),
      pressure: pressureField(constants),
    }),
    history: { plasticStrain: plasticStrainTensor(), p: scalar() },
    update: ({ u, microStrain }, constants, step) =>
      update(incrementOf(dev(sym(u.grad)), microStrain, constants, step), constants),
    // W = (e - ep):C:(e - ep) / 2 + the gradient energy,   e = sym grad u
    energy: (state, constants, point) =>
      sum(
        elasticEnergy(sym(state.u.grad).minus(state.plasticStrain), state.pressure, constants),
        gradientEnergy(g(state), state.microStrain, constants, point),
      ),
    constraint: ({ u, pressure }, constants) => volumeConstraint(u.grad, pressure, constants),
    layerWidths: (constants) => [layerWidth(constants, wallStiffness(constants))],
  };
}
