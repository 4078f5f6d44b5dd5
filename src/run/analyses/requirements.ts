// Checks the materials and the conditions against the traits of an analysis.
import { InputError } from "../../base/errors.js";
import { hasBounds } from "../../model/laws/bounds.js";
import type { Region } from "../../model/spaces/unknowns.js";
import { isImpulse } from "../../problem/conditions/lifetime.js";
import { conditionKindOf } from "../../problem/conditions/table.js";
import type { AnalysisType } from "../../problem/schema/analyses.js";
import type { MeshInput } from "../../problem/schema/mesh.js";
import type { Problem } from "../../problem/schema/problem.js";
import { symbolsOf } from "../../symbolic/scalar.js";
import { dimensionOf } from "../../theory/geometry.js";
import type { AnalysisTraits } from "./kind.js";
import type { ChosenAnalysis } from "./table.js";

export function requireSuited(problem: Problem, analysis: ChosenAnalysis, regions: readonly Region[]): void {
  const { type, traits } = analysis;
  const nested = problem.materials.findIndex(({ unitCell }) => unitCell);
  if (problem.geometry === "axisymmetric") requireRevolvable(traits, nested);
  if (nested >= 0 && !traits.allowsTwoScale) {
    const reason = "a two-scale material is for static and transient runs; give its cell to this analysis as the mesh";
    throw new InputError("invalid-value", reason, ["materials", nested, "unitCell"]);
  }
  if (!analysis.allowsBounds?.(analysis.input)) requireUnbounded(regions);
  const struck = problem.conditions?.findIndex(isImpulse) ?? -1;
  if (struck >= 0 && !traits.isInMotion)
    throw new InputError("invalid-value", "an impulse needs analysis.type: transient", [
      "conditions",
      struck,
      "impulse",
    ]);
  const isFiniteStrain = regions.some(({ material }) => material.isFiniteStrain);
  problem.conditions?.forEach((input, k) => {
    const reason = conditionKindOf(input).refusal?.(type, isFiniteStrain);
    if (reason) throw new InputError("invalid-value", reason, ["conditions", k]);
  });
  if (traits.isDamped) regions.forEach(requireDissipative);
  if (traits.needsInertia) requireInertia(problem, type, regions);
  else regions.forEach(requireStiff);
}

function requireInertia(problem: Problem, type: AnalysisType, regions: readonly Region[]): void {
  const bare = regions.find(
    ({ material }, m) =>
      !material.kinetic &&
      !problem.materials[m].unitCell &&
      material.fields.some(({ declaration }) => !declaration.nonMechanical),
  );
  if (bare) throw new InputError("invalid-value", `a ${type} analysis needs a density here`, bare.material.path);
  if (
    problem.materials.some(({ unitCell }) => unitCell) ||
    problem.conditions?.some((input) => conditionKindOf(input).masses)
  )
    return;
  if (regions.every(({ material }) => (material.kinetic?.value ?? Number(Boolean(material.kinetic))) === 0))
    throw new InputError("invalid-value", `no material has inertia, so there is no ${type} analysis; make it static`, [
      "analysis",
      "type",
    ]);
}

/** Damping in proportion to a stiffness feeds in energy along the directions in which that is negative. */
function requireDissipative({ material: { theory, rayleigh, path } }: Region): void {
  if (!theory.definition.indefinite || !rayleigh?.stiffness) return;
  const fact = "this theory's stiffness is indefinite, so damping in proportion to it could create energy";
  throw new InputError("invalid-value", `${fact}; damp by the mass, or give the theory a 'damping' of its own`, [
    ...path,
    "damping",
    "stiffness",
  ]);
}

function requireUnbounded(regions: readonly Region[]): void {
  const bounded = regions.find(({ material }) => hasBounds(material));
  if (!bounded) return;
  const reason =
    "this theory has bounds on a field, so it needs a static run, a strain path or an implicit Newmark scheme";
  throw new InputError("invalid-value", reason, [...bounded.material.path, "theory"]);
}

function requireRevolvable({ allowsAxisymmetry }: AnalysisTraits, nested: number): void {
  if (nested >= 0) {
    const reason =
      "a two-scale material has no axisymmetric form; use 3d, or the constants of a 3d cell in 'homogenized'";
    throw new InputError("invalid-value", reason, ["materials", nested, "unitCell"]);
  }
  if (allowsAxisymmetry) return;
  const fact = "this analysis is of a material that repeats in space, which an axisymmetric body does not";
  throw new InputError("invalid-value", `${fact}; give it the geometry 3d or a plane one`, ["geometry"]);
}

/** A field that only the kinetic energy knows of has no static value. */
function requireStiff({ material }: Region): void {
  const used = symbolsOf([material.lagrangian]);
  const loose = material.fields.find(
    ({ declaration, symbols }) => declaration.follows && !symbols.flat().some((symbol) => used.has(symbol)),
  );
  if (!loose) return;
  const fact = `'${loose.name}' has inertia and no stiffness, so this theory has no static analysis`;
  throw new InputError("invalid-value", `${fact}; set analysis.type to transient, modal or harmonic`, [
    ...material.path,
    "theory",
  ]);
}

/** An analysis without a body gets one cell to stand in for it. */
export function meshOf(problem: Problem, { type, traits }: ChosenAnalysis): MeshInput {
  const { mesh, materials, geometry } = problem;
  if (traits.needsMesh) {
    if (mesh) return mesh;
    throw new InputError("invalid-value", "the key 'mesh' is missing");
  }
  const stray = (["mesh", "conditions", "initial"] as const).find((key) => problem[key] !== undefined);
  if (stray || materials.length > 1) {
    const fault = stray ? "leave this out" : "give one material";
    const reason = `a ${type} analysis is of an unbounded material, so ${fault}; for a meshed cell, ask for its bands`;
    throw new InputError("invalid-value", reason, [stray ?? "materials"]);
  }
  const ones = Array<number>(dimensionOf(geometry)).fill(1);
  return { generator: "box", size: ones, cells: ones };
}
