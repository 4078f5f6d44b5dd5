// The kinds of analysis. A `type` of the schema that has no row here does not compile.
// All but the static one are loaded on demand, so what must be known before a mesh exists stands here.
import { onDemand } from "../../base/on-demand.js";
import type { AnalysisInput, AnalysisOf, AnalysisType } from "../../problem/schema/analyses.js";
import type { Problem } from "../../problem/schema/problem.js";
import { fitOutputNames } from "./dispersion/measured.js";
import type { AnalysisKind, AnalysisTraits } from "./kind.js";
import { staticAnalysis } from "./static.js";

const IN_STEPS: AnalysisTraits = {
  inSteps: true,
  isInMotion: false,
  isComplex: false,
  hasFields: true,
  needsMesh: true,
  needsInertia: false,
  isDamped: false,
  needsSupports: false,
  addsOperators: true,
  allowsAxisymmetry: true,
  allowsTwoScale: true,
};
const IN_FREQUENCY: AnalysisTraits = { ...IN_STEPS, inSteps: false, needsInertia: true, allowsTwoScale: false };
/** Of a material that repeats in space. */
const OF_A_CELL: AnalysisTraits = { ...IN_FREQUENCY, allowsAxisymmetry: false };

const FREQUENCIES = ["frequencies", "angularFrequencies"];

type InputOf<Type extends AnalysisType> = AnalysisOf<Type extends "strain-path" ? "homogenization" : Type>;

export const ANALYSES: { [Type in AnalysisType]: AnalysisKind<InputOf<Type>> } = {
  static: {
    traits: { ...IN_STEPS, needsSupports: true, addsOperators: false },
    lists: [],
    allowsBounds: () => true,
    load: async () => staticAnalysis,
  },
  transient: {
    traits: { ...IN_STEPS, isInMotion: true, needsInertia: true, isDamped: true },
    lists: [],
    allowsBounds: ({ scheme }) => scheme !== "runge-kutta" && scheme !== "weno",
    load: onDemand(async () => (await import("./transient.js")).transient),
  },
  modal: {
    traits: IN_FREQUENCY,
    lists: FREQUENCIES,
    load: onDemand(async () => (await import("./spectral/modal.js")).modal),
  },
  harmonic: {
    traits: { ...IN_FREQUENCY, isComplex: true, isDamped: true },
    lists: FREQUENCIES,
    load: onDemand(async () => (await import("./spectral/harmonic.js")).harmonic),
  },
  bands: {
    traits: { ...IN_FREQUENCY, isComplex: true },
    lists: [...FREQUENCIES, "gaps"],
    load: onDemand(async () => (await import("./spectral/bands.js")).bands),
  },
  "wave-numbers": {
    traits: { ...IN_FREQUENCY, hasFields: false, isDamped: true },
    lists: [...FREQUENCIES, "waveNumbers", "attenuations"],
    load: onDemand(async () => (await import("./spectral/wave-numbers.js")).waveNumbers),
  },
  effective: {
    traits: { ...OF_A_CELL, isComplex: true, isDamped: true },
    lists: [
      ...FREQUENCIES,
      "density",
      "modulus",
      "coupling",
      "imaginaryDensity",
      "imaginaryModulus",
      "imaginaryCoupling",
    ],
    load: onDemand(async () => (await import("./spectral/effective.js")).effective),
  },
  "bloch-modes": {
    traits: OF_A_CELL,
    lists: ["frequencies", "C", "S", "Q", "R", "Z"],
    load: onDemand(async () => (await import("./spectral/bloch-modes.js")).blochModes),
  },
  dispersion: {
    traits: { ...OF_A_CELL, hasFields: false, needsMesh: false },
    lists: [...FREQUENCIES, "phaseVelocities", "discreteFrequencies", "discreteVelocities", "cellSize", "step"],
    singles: fitOutputNames,
    load: onDemand(async () => (await import("./dispersion/fit.js")).dispersion),
  },
  homogenization: {
    traits: { ...OF_A_CELL, needsInertia: false },
    lists: ["C", "M", "G", "unitEnergy", "refinement"],
    load: onDemand(async () => (await import("./homogenization/homogenization.js")).homogenization),
  },
  "strain-path": {
    traits: { ...IN_STEPS, allowsAxisymmetry: false, allowsTwoScale: false },
    lists: ["macroStrain", "macroStress", "potential", "C"],
    singles: (_, laws) => (laws.hasPotential ? ["potential"] : []),
    allowsBounds: () => true,
    loadDriver: onDemand(async () => (await import("./homogenization/strain-path.js")).StrainPath),
    load: onDemand(async () => (await import("./homogenization/strain-path.js")).strainPath),
  },
};

/** The analysis that a problem asks for. */
export interface ChosenAnalysis extends AnalysisKind<AnalysisInput> {
  type: AnalysisType;
  input: AnalysisInput;
}

export function analysisOf({ analysis: input = {} }: Problem): ChosenAnalysis {
  const type = input.type === "homogenization" && input.strain ? "strain-path" : (input.type ?? "static");
  return { ...ANALYSES[type], type, input };
}
