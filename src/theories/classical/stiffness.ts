// Hooke's law for isotropic, cubic and general solids, for the theories that build on it.
import {
  between,
  constant,
  derived,
  dev,
  einsum,
  type Field,
  identity,
  inAxes,
  inner,
  isNearlyIncompressible,
  isotropicInputs,
  isotropicModuli,
  type IsotropicModuli,
  less,
  list,
  optional,
  orientation,
  type ParameterValues,
  pointwiseLambda,
  positive,
  product,
  type Reader,
  real,
  type Scalar,
  type ScalarField,
  solveDefinite,
  sum,
  Tensor,
  trace,
  transpose,
  volumeLaw,
  type VolumeLaw,
  type VolumeOptions,
} from "../../theory/index.js";

export interface Stiffness {
  /** Present for an isotropic solid. */
  moduli?: IsotropicModuli;
  /** A typical shear modulus. */
  shear: Scalar;
  /** Takes components from the problem's axes to the material's. */
  rotation: Tensor;
  /** The strain with the components that plane stress leaves free. */
  relaxed(strain: Tensor): Tensor;
  /** The stress, without the part that a pressure field carries. */
  stress(strain: Tensor): Tensor;
  /** Gives a nearly incompressible solid a pressure field. */
  volume: VolumeLaw;
  /** 1 where it would lock without one. */
  isStiff: Scalar;
}

const inputs = {
  ...isotropicInputs,
  nu: optional(between(-1, 0.5, "(]", "number", "Poisson's ratio")),
  C11: optional(positive("stress", "cubic constant")),
  C12: optional(real("stress", "cubic constant")),
  C44: optional(positive("stress", "cubic constant")),
  C: optional(list(list(real("stress", "6 x 6 stiffness matrix in the order xx, yy, zz, yz, xz, xy"), 6), 6)),
  orientation: optional(orientation),
};

export type StiffnessInputs = ParameterValues<typeof inputs>;

export const elasticConstants = {
  ...inputs,
  stiffness: derived((given: StiffnessInputs, reader) => readStiffness(given, reader)),
};

export function readStiffness(given: StiffnessInputs, reader: Reader, pressure?: VolumeOptions["pressure"]): Stiffness {
  const { geometry } = reader;
  const options: VolumeOptions = { geometry, pressure: geometry === "plane-stress" ? "never" : pressure };
  const { E, nu, lambda, mu, K, C11, C12, C44, C } = given;
  const rotation = given.orientation ?? identity;
  const isCubic = Boolean(C11 ?? C12 ?? C44);
  if (!isCubic && !C) return { rotation, ...isotropic(isotropicModuli(given, reader), options, reader) };
  if ((E ?? nu ?? lambda ?? mu ?? K) || (isCubic && C)) {
    reader.fail("give one of: two isotropic constants; C11, C12 and C44; the matrix C");
  }
  if (C) requireSymmetry(C, reader.at("C"));
  else if (!C11 || !C12 || !C44) reader.fail("a cubic solid needs all of C11, C12 and C44");
  return { rotation, ...anisotropic(C ?? cubic(C11!, C12!, C44!, reader), rotation, options, reader) };
}

function isotropic(moduli: IsotropicModuli, options: VolumeOptions, reader: Reader): Omit<Stiffness, "rotation"> {
  const { mu, nu } = moduli;
  const volume = volumeLaw(moduli, options);
  const common = {
    moduli,
    volume,
    isStiff: isNearlyIncompressible(moduli),
    shear: mu,
    relaxed: (strain: Tensor) => strain,
  };
  if (reader.geometry === "plane-stress") {
    const inPlane = (a: Tensor): Tensor => Tensor.from(2, (i, j) => (i < 2 && j < 2 ? a.at(i, j) : 0));
    // e_zz = -nu / (1 - nu) (e_xx + e_yy), and lambda tr e = -2 mu e_zz since sigma_zz = 0.
    const thickness = (strain: Tensor): Scalar => trace(inPlane(strain)).times(nu.over(nu.minus(1)));
    return {
      ...common,
      relaxed: (strain) => inPlane(strain).plus(unit(2, 2).times(thickness(strain))),
      stress: (strain) => inPlane(strain.minus(identity.times(thickness(strain)))).times(mu.times(2)),
    };
  }
  if (nu.value === undefined)
    reader.at("nu").require(less(nu, 0.5), nu, () => "a Poisson's ratio that varies in space must stay below 0.5");
  if (volume.share.value === 1) return { ...common, stress: (strain) => dev(strain).times(mu.times(2)) };
  const lambda = pointwiseLambda(moduli, volume);
  // stress = 2 mu e + lambda tr(e) I
  return { ...common, stress: (strain) => strain.times(mu.times(2)).plus(identity.times(lambda.times(trace(strain)))) };
}

const voigt = (i: number, j: number): number => (i === j ? i : 6 - i - j);
/** The symmetric tensor with ones at ij and ji. */
const unit = (i: number, j: number): Tensor => Tensor.from(2, (k, l) => Number(voigt(k, l) === voigt(i, j)));

function cubic(C11: Scalar, C12: Scalar, C44: Scalar, reader: Reader): Scalar[][] {
  const isStable = product(less(C12, C11), less(0, C11.plus(C12.times(2))));
  reader.at("C12").require(isStable, C12, (value) => `${value} is outside (-C11/2, C11), so the solid is not stable`);
  const entry = (a: number, b: number): Scalar => (a === b ? (a < 3 ? C11 : C44) : a < 3 && b < 3 ? C12 : constant(0));
  return [0, 1, 2, 3, 4, 5].map((a, _, all) => all.map((b) => entry(a, b)));
}

function requireSymmetry(C: Scalar[][], reader: Reader): void {
  C.forEach((row, a) => {
    reader
      .at(a)
      .at(a)
      .require(less(0, row[a]), row[a], (value) => `${value} is on the diagonal, so it must be positive`);
    row.slice(0, a).forEach((entry, b) => {
      const agrees = less(entry.minus(C[b][a]).squared(), product(1e-12, row[a], C[b][b]));
      reader
        .at(a)
        .at(b)
        .require(agrees, entry, (value) => `${value} differs from C[${b}][${a}]; C must be symmetric`);
    });
  });
}

function anisotropic(
  C: Scalar[][],
  rotation: Tensor,
  options: VolumeOptions,
  reader: Reader,
): Omit<Stiffness, "rotation"> {
  const moduli = Tensor.from(4, (i, j, k, l) => C[voigt(i, j)][voigt(k, l)]);
  const full = (strain: Tensor): Tensor =>
    inAxes(einsum("ijkl,kl->ij", moduli, inAxes(strain, rotation)), transpose(rotation));
  if (reader.isRevolved && !isIsotropicAboutY(full)) {
    const fact = "these constants change with a turn about y, and their axes turn with the hoop direction";
    reader.warn(`${fact}, as in a wound tube that cannot twist; for a single crystal, use 3d`);
  }
  // Plane stress: make the free strains orthogonal in energy, and take each one's share out of the strain.
  const modes: Tensor[] = [];
  const relaxed = (strain: Tensor): Tensor =>
    modes.reduce((rest, mode) => rest.minus(mode.times(inner(full(mode), rest).over(inner(full(mode), mode)))), strain);
  if (reader.geometry === "plane-stress") for (const i of [0, 1, 2]) modes.push(relaxed(unit(i, 2)));
  const shear = sum(C[3][3], C[4][4], C[5][5]).over(3);
  const K = reussModulus(C);
  // nu = (3 K - 2 mu) / (6 K + 2 mu)
  const equivalent = {
    K,
    mu: shear,
    nu: K.times(3)
      .minus(shear.times(2))
      .over(K.times(6).plus(shear.times(2))),
  };
  // Constants that are not stable are refused later.
  const volume = volumeLaw(equivalent, (K.value ?? 1) > 0 && K.value !== Infinity ? options : { pressure: "never" });
  const carried = volume.field ? volume.share.times(K) : 0;
  const stress = (strain: Tensor): Tensor => full(relaxed(strain)).minus(identity.times(trace(strain).times(carried)));
  return { shear, relaxed, stress, volume, isStiff: isNearlyIncompressible(equivalent) };
}

/** 1 / (I : inverse(C) : I), the most that a pressure can carry and leave the rest of C semi-definite. */
function reussModulus(C: Scalar[][]): Scalar {
  const strain = solveDefinite(6, (e) =>
    C.map((row, a) => sum(...row.map((entry, b) => entry.times(e[b]))).minus(Number(a < 3))),
  );
  return constant(1).over(sum(...strain.slice(0, 3)));
}

/**
 * Transverse isotropy about y: whether the stress of a generic strain rotates with it, by an angle that is no
 * crystal's symmetry.
 */
function isIsotropicAboutY(stressOf: (strain: Tensor) => Tensor): boolean {
  const strain = Tensor.from(2, (i, j) => Math.sqrt(2 + voigt(i, j)));
  const turn = Tensor.from(2, (i, j) => (i === 1 || j === 1 ? Number(i === j) : i === j ? 0.6 : 0.4 * (j - i)));
  const miss = stressOf(inAxes(strain, turn)).minus(inAxes(stressOf(strain), turn));
  return less(inner(miss, miss), inner(stressOf(strain), stressOf(strain)).times(1e-8)).value === 1;
}

/** The pressure, where the solid needs it as a field. */
export const pressureField = ({ volume }: Stiffness): Field<ScalarField> | undefined => volume.field;

/** e:C:e / 2, where p^2 / (2 K) stands for the volume term if the pressure is a field. */
export function elasticEnergy(stiffness: Stiffness, strain: Tensor, pressure?: Scalar): Scalar {
  return inner(stiffness.stress(strain), strain).times(0.5).plus(stiffness.volume.energy(pressure));
}

/** -p (tr e + p / K) */
export const volumeConstraint = ({ volume }: Stiffness, strain: Tensor, pressure?: Scalar): Scalar =>
  volume.constraint(trace(strain), pressure);

export function elasticStress(stiffness: Stiffness, strain: Tensor, pressure?: Scalar): Tensor {
  return stiffness.stress(strain).plus(identity.times(stiffness.volume.stress(pressure)));
}

/** The bulk modulus that the pressure carries. */
export const carriedModulus = ({ volume }: Stiffness): Scalar =>
  volume.field ? volume.share.over(volume.compressibility) : constant(0);

/** C:e from the strain alone, for one that has no pressure. */
export const wholeStress = (stiffness: Stiffness, strain: Tensor): Tensor =>
  stiffness.stress(strain).plus(identity.times(carriedModulus(stiffness).times(trace(strain))));
