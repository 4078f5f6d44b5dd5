// What each kind of analysis needs of the materials and the conditions.
import { InputError } from "../../base/errors.js";
import { hasBounds } from "../../model/laws/bounds.js";
import type { Region } from "../../model/spaces/unknowns.js";
import { isImpulse } from "../../problem/conditions/conditions.js";
import type { AnalysisInput } from "../../problem/schema/analyses.js";
import type { MeshInput } from "../../problem/schema/mesh.js";
import type { Problem } from "../../problem/schema/problem.js";
import { symbolsOf } from "../../symbolic/scalar.js";
import { dimensionOf } from "../../theory/geometry.js";

/** A homogenization with a `strain` is a run in steps. */
export type AnalysisType = NonNullable<AnalysisInput["type"]> | "strain-path";

export const typeOf = ({ analysis }: Problem): AnalysisType =>
  analysis?.type === "homogenization" && analysis.strain ? "strain-path" : (analysis?.type ?? "static");

export const isInTime = (type: AnalysisType): boolean => ["static", "transient", "strain-path"].includes(type);

export const isComplex = (type: AnalysisType): boolean => ["harmonic", "bands", "effective"].includes(type);

/** The lists that each analysis puts among the outputs. */
export const OWN_OUTPUTS: Record<AnalysisType, readonly string[]> = {
  static: [],
  transient: [],
  modal: ["frequencies", "angularFrequencies"],
  harmonic: ["frequencies", "angularFrequencies"],
  homogenization: ["C", "M", "G", "unitEnergy", "refinement"],
  "strain-path": ["macroStrain", "macroStress", "potential", "C"],
  bands: ["frequencies", "angularFrequencies", "gaps"],
  "wave-numbers": ["frequencies", "angularFrequencies", "waveNumbers", "attenuations"],
  effective: [
    "frequencies",
    "angularFrequencies",
    "density",
    "modulus",
    "coupling",
    "imaginaryDensity",
    "imaginaryModulus",
    "imaginaryCoupling",
  ],
  "bloch-modes": ["frequencies", "C", "S", "Q", "R", "Z"],
  dispersion: [
    "frequencies",
    "angularFrequencies",
    "phaseVelocities",
    "discreteFrequencies",
    "discreteVelocities",
    "cellSize",
    "step",
  ],
};

export function requireSuited(problem: Problem, regions: readonly Region[]): void {
  const type = typeOf(problem);
  const nested = problem.materials.findIndex(({ unitCell }) => unitCell);
  if (problem.geometry === "axisymmetric") requireRevolvable(type, nested);
  if (nested >= 0 && type !== "static" && type !== "transient") {
    const reason = "a two-scale material is for static and transient runs; give its cell to this analysis as the mesh";
    throw new InputError("invalid-value", reason, ["materials", nested, "unitCell"]);
  }
  requireNewton(problem, regions);
  const struck = problem.conditions?.findIndex(isImpulse) ?? -1;
  if (struck >= 0 && type !== "transient")
    throw new InputError("invalid-value", "an impulse needs analysis.type: transient", [
      "conditions",
      struck,
      "impulse",
    ]);
  const pressed = problem.conditions?.findIndex((own) => own.type === "pressure") ?? -1;
  if (pressed >= 0 && type === "strain-path" && regions.some(({ material }) => material.isFiniteStrain))
    throw new InputError("invalid-value", "a cell at finite strain cannot take a pressure", ["conditions", pressed]);
  const ratio = problem.conditions?.findIndex((own) => own.type === "stress-ratio") ?? -1;
  if (ratio >= 0 && type !== "static")
    throw new InputError("invalid-value", "a stress ratio needs a static analysis", ["conditions", ratio]);
  if (type === "static" || type === "homogenization" || type === "strain-path") return regions.forEach(requireStiff);
  const bare = regions.find(
    ({ material }, m) =>
      !material.kinetic &&
      !problem.materials[m].unitCell &&
      material.fields.some(({ declaration }) => !declaration.nonMechanical),
  );
  if (bare) throw new InputError("invalid-value", `a ${type} analysis needs a density here`, bare.material.path);
  if (nested >= 0 || problem.conditions?.some((own) => own.type === "point-mass")) return;
  if (regions.every(({ material }) => (material.kinetic?.value ?? Number(Boolean(material.kinetic))) === 0))
    throw new InputError("invalid-value", `no material has inertia, so there is no ${type} analysis; make it static`, [
      "analysis",
      "type",
    ]);
}

/** Only Newton's method keeps to bounds. */
function requireNewton(problem: Problem, regions: readonly Region[]): void {
  const { analysis } = problem;
  const bounded = regions.find(({ material }) => hasBounds(material));
  const isExplicit =
    analysis?.type === "transient" && (analysis.scheme === "runge-kutta" || analysis.scheme === "weno");
  if (!bounded || (isInTime(typeOf(problem)) && !isExplicit)) return;
  const reason =
    "this theory has bounds on a field, so it needs a static run, a strain path or an implicit Newmark scheme";
  throw new InputError("invalid-value", reason, [...bounded.material.path, "theory"]);
}

/** The others need a body that is the same after a shift across the axis. */
const REVOLVABLE: readonly AnalysisType[] = ["static", "transient", "modal", "harmonic", "bands", "wave-numbers"];

function requireRevolvable(type: AnalysisType, nested: number): void {
  if (nested >= 0) {
    const reason =
      "a two-scale material has no axisymmetric form; use 3d, or the constants of a 3d cell in 'homogenized'";
    throw new InputError("invalid-value", reason, ["materials", nested, "unitCell"]);
  }
  if (REVOLVABLE.includes(type)) return;
  const fact = "this analysis is of a material that repeats in space, which an axisymmetric body does not";
  throw new InputError("invalid-value", `${fact}; give it the geometry 3d or a plane one`, ["geometry"]);
}

/** A field that only the kinetic energy knows of has no static value. */
function requireStiff({ material }: Region): void {
  const used = symbolsOf([material.lagrangian]);
  const loose = material.fields.find(
    ({ declaration, symbols }) => declaration.follows && !symbols.flat().some((own) => used.has(own)),
  );
  if (!loose) return;
  const fact = `'${loose.name}' has inertia and no stiffness, so this theory has no static analysis`;
  throw new InputError("invalid-value", `${fact}; set analysis.type to transient, modal or harmonic`, [
    ...material.path,
    "theory",
  ]);
}

/** A dispersion analysis has no body, and one cell stands in for it. */
export function meshOf(problem: Problem): MeshInput {
  const { analysis, mesh, materials, geometry } = problem;
  if (analysis?.type !== "dispersion") {
    if (mesh) return mesh;
    throw new InputError("invalid-value", "the key 'mesh' is missing");
  }
  const stray = (["mesh", "conditions", "initial"] as const).find((key) => problem[key] !== undefined);
  if (stray || materials.length > 1) {
    const fault = stray ? "leave this out" : "give one material";
    const reason = `a dispersion analysis is of an unbounded material, so ${fault}; for a meshed cell, ask for its bands`;
    throw new InputError("invalid-value", reason, [stray ?? "materials"]);
  }
  const ones = Array<number>(dimensionOf(geometry)).fill(1);
  return { generator: "box", size: ones, cells: ones };
}
