// The ways in which a problem states the part of the energy that depends on the second gradient of the displacement.
import {
  abs,
  byName,
  choice,
  constant,
  derived,
  einsum,
  group,
  inAxes,
  inner,
  type IsotropicModuli,
  list,
  mapped,
  nonNegative,
  oneOf,
  optional,
  type Reader,
  real,
  type Scalar,
  sum,
  Tensor,
} from "../../theory/index.js";
import { readStiffness, type Stiffness, type StiffnessInputs } from "../classical/stiffness.js";
import { formIEnergy, fromCanonical, fromFormII, MODEL_NAMES, namedModel, requireStable } from "./isotropic-forms.js";

export interface GradientEnergy {
  /** a1..a5, if all terms are isotropic. */
  formI?: Scalar[];
  /** With eta_ijk = u_k,ij. */
  energy(eta: Tensor, strain: Tensor): Scalar;
  isZero: boolean;
}

/** One term: five constants of form I, or an anisotropic energy. */
type Term = (stiffness: Stiffness) => Scalar[] | GradientEnergy["energy"];

function moduliOf({ moduli }: Stiffness, reader: Reader): IsotropicModuli {
  return moduli ?? reader.fail("this needs isotropic elastic constants; for others use form I or II");
}

const named = mapped(
  group({ model: choice(MODEL_NAMES, "which"), length: nonNegative("length") }, "a named model"),
  ({ model, length }, reader): Term =>
    (stiffness) =>
      namedModel(model, length, moduliOf(stiffness, reader)),
);

const isotropic = mapped(
  group(
    {
      form: choice(["I", "II", "fleck-hutchinson"], "their convention"),
      constants: list(real("force, or length^2 for fleck-hutchinson", "five numbers"), 5),
    },
    "isotropic constants",
  ),
  ({ form, constants }, reader): Term =>
    (stiffness) => {
      if (form === "fleck-hutchinson") return fromCanonical(constants, moduliOf(stiffness, reader).mu);
      return form === "II" ? fromFormII(constants) : constants;
    },
);

const anisotropic = mapped(
  group(
    {
      form: choice(["I", "II"], "indices ijk stand for u_i,jk or e_ij,k"),
      G: byName("force", "components such as xyxxyx; those that follow by symmetry may be left out"),
      M: optional(byName("force / length", "components such as xxxyx that couple the strain to its gradient")),
    },
    "an anisotropic tensor",
  ),
  ({ form, G, M }, reader): Term => {
    const pair = (ij: string): string => [...ij].sort().join("");
    const triple = (ijk: string): string =>
      form === "I" ? ijk[0] + pair(ijk.slice(1)) : pair(ijk.slice(0, 2)) + ijk[2];
    const moduli = fromComponents(
      6,
      G,
      (name) => [triple(name.slice(0, 3)), triple(name.slice(3))].sort().join(""),
      reader.at("G"),
    );
    const coupling = fromComponents(
      5,
      M ?? new Map(),
      (name) => pair(name.slice(0, 2)) + triple(name.slice(2)),
      reader.at("M"),
    );
    return ({ rotation }) =>
      (eta, strain) => {
        const second = einsum("jki->ijk", eta);
        const x = inAxes(form === "I" ? second : second.plus(einsum("jik->ijk", second)).times(0.5), rotation);
        // w = X:.G:.X / 2 + e:M:.X, with X_ijk = u_i,jk in form I and e_ij,k in form II.
        const quadratic = inner(x, einsum("ijklmn,lmn->ijk", moduli, x)).times(0.5);
        return quadratic.plus(inner(inAxes(strain, rotation), einsum("ijlmn,lmn->ij", coupling, x)));
      };
  },
);

/** A tensor from some of its components. Those with the same `standardName` are equal. */
function fromComponents(
  rank: number,
  components: ReadonlyMap<string, Scalar>,
  standardName: (name: string) => string,
  reader: Reader,
): Tensor {
  const known = new Map<string, { name: string; value: Scalar }>();
  for (const [name, value] of components) {
    if (name.length !== rank || /[^xyz]/.test(name)) reader.at(name).fail(`name a component by ${rank} of x, y and z`);
    const twin = known.get(standardName(name));
    if (twin && (twin.value.value === undefined || twin.value.value !== value.value)) {
      reader.at(name).fail(`this equals ${twin.name} by symmetry; give only one of the two`);
    }
    known.set(standardName(name), { name, value });
  }
  return Tensor.from(rank, (...indices) => known.get(standardName(indices.map((i) => "xyz"[i]).join("")))?.value ?? 0);
}

const term = oneOf("", [named, isotropic, anisotropic]);

const terms = {
  ...oneOf("", [mapped(term, (single) => [single]), list(term)]),
  description: `the gradient energy: one of these, or a list of them, which add${term.description}`,
};

export const gradientEnergy = derived((given: StiffnessInputs & { gradient: Term[] }, reader): GradientEnergy => {
  const stiffness = readStiffness(given, reader);
  const all = given.gradient.map((term) => term(stiffness));
  const sets = all.filter((term) => Array.isArray(term));
  const others = all.filter((term) => typeof term === "function");
  const a = sets.reduce(
    (total, constants) => total.map((entry, n) => entry.plus(constants[n])),
    Array<Scalar>(5).fill(constant(0)),
  );
  if (others.length === 0) requireStable(a, stiffness.shear, reader.at("gradient"));
  const longitudinal = sum(...a).value;
  const size = sum(...a.map(abs)).value;
  if (stiffness.volume.compressibility.value === 0 && (others.length > 0 || !(longitudinal! <= 1e-5 * size!))) {
    const fact =
      "at nu = 0.5 the longitudinal boundary layer has no width, so the pressure at surfaces may be unbounded";
    reader.at("gradient").warn(`${fact}; read stresses one cell away from them, or lower nu`);
  }
  const energy = (eta: Tensor, strain: Tensor): Scalar =>
    sum(formIEnergy(a, eta), ...others.map((termEnergy) => termEnergy(eta, strain)));
  const isZero = others.length === 0 && a.every(({ value }) => value === 0);
  return { formI: others.length === 0 ? a : undefined, energy, isZero };
}, terms);
