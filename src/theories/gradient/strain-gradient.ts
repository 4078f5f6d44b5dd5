// Strain gradient elasticity. In the mixed element psi stands for grad u, tied to it by an element-wise multiplier (rho in the paper).
// The other elements are smooth enough to have second derivatives of their own.
import {
  choice,
  conjugate,
  constant,
  defineTheory,
  derived,
  dev,
  einsum,
  identity,
  less,
  min,
  select,
  skew,
  type Field,
  type Formula,
  type Geometry,
  inner,
  type MaterialPoint,
  nonNegative,
  normSquared,
  optional,
  type Parameter,
  type ParameterValues,
  permutation,
  positive,
  product,
  type Scalar,
  type ScalarField,
  sum,
  sym,
  tensor,
  Tensor,
  type TensorField,
  vector,
  withDefault,
  zeros,
} from "../../theory/index.js";
import { kineticEnergy, microInertia } from "../classical/inertia.js";
import {
  elasticConstants,
  elasticEnergy,
  elasticStress,
  pressureField,
  readStiffness,
  type Stiffness,
  type StiffnessInputs,
  volumeConstraint,
} from "../classical/stiffness.js";
import { gradientEnergy, type GradientEnergy } from "./gradient-energy.js";
import { toCanonical, toFormII } from "./isotropic-forms.js";
import { gradientModulus, layerWidths, weakestModulus } from "./layers.js";

/** The paper's eta_ijk = u_k,ij = (psi_ki,j + psi_kj,i) / 2. */
const plainEta = (gradPsi: Tensor): Tensor => einsum("kij->ijk", gradPsi).plus(einsum("kji->ijk", gradPsi)).times(0.5);

/**
 * The same from the fully symmetric part of grad psi and the gradient of the rotation, skew psi (Mindlin's form III).
 * The two agree where psi is a gradient. With the plain form, a couple stress solid depends on sym psi, which nothing
 * stiffens, and its stresses at a curved free surface stay 2 to 3 % off however fine the mesh.
 */
function splitEta(gradPsi: Tensor): Tensor {
  const eta = plainEta(gradPsi);
  const symmetric = eta.plus(einsum("jki->ijk", eta)).plus(einsum("kij->ijk", eta)).over(3);
  const gradRotation = gradPsi.minus(einsum("jik->ijk", gradPsi)).times(0.5);
  return symmetric.plus(plainEta(gradRotation).times(4 / 3));
}

/** A setting with a default, which the other elements refuse. */
function ofMixedElement(
  name: string,
  input: Parameter<Scalar, Formula>,
  usual: number,
): Parameter<Scalar, Formula | undefined> {
  return derived(
    (given: Record<string, unknown>, reader) => {
      if (given[name] && (given.element ?? "mixed") !== "mixed")
        reader.at(name).fail("only the mixed element has this");
      return (given[name] as Scalar | undefined) ?? constant(usual);
    },
    { ...optional(input), description: withDefault(input, usual).description },
  );
}

export const elementOptions = {
  ...microInertia,
  element: optional(choice(["mixed", "spline", "argyris"], "how u is made smooth; mixed unless given")),
  penalty: ofMixedElement("penalty", positive("number", "how stiffly the mean of psi is tied to that of grad u"), 100),
  stabilisation: ofMixedElement(
    "stabilisation",
    nonNegative("number", "the cost of psi - grad u within a cell; 0 is the paper's element"),
    1,
  ),
};

type Solid = ParameterValues<typeof elementOptions> & { stiffness: Stiffness; gradient: GradientEnergy };
type State = {
  u: TensorField;
  psi?: TensorField;
  multiplier?: TensorField;
  curlMultiplier?: TensorField;
  pressure?: ScalarField;
};
type SolidFields = { u: Field<TensorField>; pressure: Field<ScalarField> | undefined } & Record<
  "psi" | "multiplier" | "curlMultiplier",
  Field<TensorField> | undefined
>;

export function etaOf(
  { u, psi }: State,
  { gradient, stabilisation }: Pick<Solid, "gradient" | "stabilisation">,
): Tensor {
  if (!psi) return gradient.isZero ? zeros(3) : plainEta(u.grad.grad);
  return stabilisation.value === 0 ? plainEta(psi.grad) : splitEta(psi.grad);
}

/** Less leaves wall stresses rough on coarse meshes, and more stiffens those. */
const STABILISATION = 8;
/** Suppresses oscillations of psi where the constants are semi-definite. */
const FLOOR = 1e-3;
/** Leaves the double stress at a free surface within about 3 %. More stiffens distorted hexahedra. */
const CURL = 4;
/** A penalty this many times as stiff as the mode that it ties holds that mode. A stiffer one locks it. */
const HOLD = 100;
const AXES = [0, 1, 2].map((axis) => Tensor.from(1, (i) => Number(i === axis)));

/** The rotation, the shear and the change of volume in a tensor, each with an example of about unit size. */
const PARTS: { of: (tensor: Tensor) => Tensor; example: Tensor }[] = [
  { of: skew, example: skew(einsum("i,j->ij", AXES[0], AXES[1])) },
  { of: (tensor) => dev(sym(tensor)), example: sym(einsum("i,j->ij", AXES[0], AXES[1])) },
  { of: (tensor) => tensor.minus(dev(tensor)), example: identity },
];

/** The sum over the axes n of w(change n): the gradient energy if psi changed so along each axis in turn. */
const energyAcross = (gradient: GradientEnergy, change: Tensor): Scalar =>
  sum(...AXES.map((n) => gradient.energy(splitEta(einsum("ij,k->ijk", change, n)), zeros(2))));

/** The laws of any solid with a `stiffness` and a `gradient` energy. */
export const gradientSolid = {
  // Without a gradient energy nothing would hold psi, so the element is then the classical one.
  fields({ stiffness, gradient, stabilisation, element = "mixed" }: Solid, geometry: Geometry): SolidFields {
    const isMixed = element === "mixed" && !gradient.isZero;
    const without = geometry === "1d" ? ["yy", "zz"] : ["zz"];
    const hasCurl = isMixed && geometry !== "1d" && stabilisation.value !== 0 && gradientModulus(gradient).value !== 0;
    return {
      u: vector(
        element === "mixed" ? { order: 2 } : { order: 3, derivatives: gradient.isZero ? 1 : 2, space: element },
      ),
      psi: isMixed ? tensor({ order: 1, gradientOf: "u", without }) : undefined,
      multiplier: isMixed ? tensor({ order: 0, elementwise: true, without }) : undefined,
      curlMultiplier: hasCurl
        ? tensor({
            order: 0,
            elementwise: true,
            axial: true,
            without: ["zx", "zy"],
            boxesOnly: ["doubleStress", "energy"],
          })
        : undefined,
      pressure: pressureField(stiffness),
    };
  },

  // W = e:C:e / 2 + w(eta, e), with e = sym grad u and the gradient energy w.
  energy: ({ u, psi, pressure }: State, { stiffness, gradient, stabilisation }: Solid): Scalar =>
    sum(
      elasticEnergy(stiffness, sym(u.grad), pressure),
      gradient.energy(etaOf({ u, psi }, { gradient, stabilisation }), sym(u.grad)),
    ),

  constraint(
    { u, psi, multiplier, curlMultiplier, pressure }: State,
    { stiffness, gradient, penalty, stabilisation }: Solid,
    { cellSize }: MaterialPoint,
  ): Scalar {
    const volume = volumeConstraint(stiffness, sym(u.grad), pressure);
    if (!psi || !multiplier) return volume;
    const mismatch = psi.minus(u.grad);
    // A semi-definite energy leaves modes that only mu holds. Penalties as stiff as its stiffest mode would lock those
    // once the length is far above the cell size h, so they follow the softest mode.
    const h2 = cellSize.squared();
    const stiffest = gradientModulus(gradient);
    const held = min(stiffest, weakestModulus(gradient).plus(stiffness.shear.times(h2)).times(HOLD));
    const modulusOf = (force: Scalar): Scalar => stiffness.shear.plus(force.over(h2));
    // An exact multiplier has spurious modes where psi is held all round, as equal orders have in Stokes flow.
    // A compliance that falls with h^2 removes them and keeps the order of convergence. Each part has its own.
    //   multiplier : (psi - grad u) - sum of |part of the multiplier|^2 / (2 penalty modulus)
    const compliances = PARTS.map((part) => {
      const modulus = modulusOf(min(stiffest, energyAcross(gradient, part.example).times(HOLD).plus(held)));
      return normSquared(part.of(multiplier)).over(product(2, penalty, modulus));
    });
    const tie = inner(multiplier, mismatch).minus(sum(...compliances));
    // That term sees only the mean of the mismatch, and lets grad u oscillate in the cells at a surface. So the rest is
    // penalised as if psi changed by it across the cell. A pressure would take up the force on its skew part, so with
    // a pressure that part is left out.
    const change = (pressure ? sym(mismatch) : mismatch).over(cellSize);
    const share = select(less(held, stiffest), held.over(stiffest), 1);
    // STABILISATION share energyAcross(change) + FLOOR modulus |psi - grad u|^2
    const rest = sum(
      product(STABILISATION, share, energyAcross(gradient, change)),
      product(FLOOR, modulusOf(held), normSquared(mismatch)),
    );
    if (!curlMultiplier) return sum(volume, tie, stabilisation.times(rest));
    // The double stress along a free surface would make psi incompatible there, however fine the cells. So its curl
    // is penalised; in the mean only, since the rest is the error of interpolation and would stiffen the cell.
    const curl = einsum("jkl,ilk->ij", permutation, psi.grad);
    // curlMultiplier : curl psi - |curlMultiplier|^2 / (2 CURL held)
    const compatible = inner(curlMultiplier, curl).minus(normSquared(curlMultiplier).over(held.times(2 * CURL)));
    return sum(volume, tie, stabilisation.times(rest), compatible);
  },

  kinetic: ({ u }: State, constants: Record<"density" | "inertiaLength", Scalar>): Scalar =>
    kineticEnergy(u, u.grad, constants),

  quantities({ u, psi, pressure }: State, { stiffness, gradient, stabilisation }: Solid): Record<string, Tensor> {
    const strain = sym(u.grad);
    const eta = etaOf({ u, psi }, { gradient, stabilisation });
    const coupled = conjugate((e) => gradient.energy(eta, sym(e)), strain);
    return {
      stress: elasticStress(stiffness, strain, pressure).plus(coupled),
      // Conjugate to u_i,jk.
      doubleStress: conjugate((second) => gradient.energy(plainEta(second), strain), einsum("jki->ijk", eta)),
    };
  },
};

const isSmooth = ({ element = "mixed" }: Pick<Solid, "element">): boolean => element !== "mixed";

const isStiffIsotropic = ({ moduli, isStiff }: Stiffness): boolean => moduli !== undefined && isStiff.value === 1;

export const strainGradient = defineTheory({
  name: "strain-gradient",
  description: "Toupin-Mindlin strain gradient elasticity, with the modified couple stress theory and others as cases",
  source: "J. Y. Shu, W. E. King, N. A. Fleck, Int. J. Numer. Meth. Engng 44, 373-391 (1999)",
  parameters: {
    ...elasticConstants,
    stiffness: derived((given: StiffnessInputs & Pick<Solid, "element">, reader) =>
      readStiffness(given, reader, isSmooth(given) ? "never" : undefined),
    ),
    gradient: gradientEnergy,
    ...elementOptions,
    element: derived(({ element, ...given }: StiffnessInputs & Pick<Solid, "element">, reader) => {
      if (isSmooth({ element }) && isStiffIsotropic(readStiffness(given, reader)))
        reader.at("element").fail("this element has no pressure field and would lock; above nu = 0.48 use 'mixed'");
      return element;
    }, elementOptions.element),
  },

  ...gradientSolid,

  cautions: (_, { stiffness, element }): Record<string, Scalar> =>
    isSmooth({ element }) && stiffness.isStiff.value !== 0
      ? { "this element locks in a nearly incompressible solid; use element: mixed": stiffness.isStiff }
      : {},

  layerWidths: ({ stiffness, gradient }) => layerWidths(stiffness, gradient),

  constants({ stiffness, gradient }) {
    const a = gradient.formI;
    const moduli = stiffness.moduli;
    const [longitudinalLength, shearLength] = a && moduli ? layerWidths(stiffness, gradient) : [];
    const fleckHutchinson = a && moduli && toCanonical(a, moduli.mu);
    return { ...moduli, formI: a, formII: a && toFormII(a), fleckHutchinson, longitudinalLength, shearLength };
  },
});
