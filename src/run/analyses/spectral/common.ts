// What the analyses in frequency share.
import { placed } from "../../../base/errors.js";
import type { Monitor } from "../../../base/monitor.js";
import type { Warning } from "../../../base/warnings.js";
import type { Point } from "../../../mesh/shapes.js";
import { Operators } from "../../../model/equations/operators.js";
import type { Values } from "../../../problem/outputs/values.js";
import type { FreeEquations } from "../../../solvers/system/free-equations.js";
import type { Discretisation } from "../../discretise.js";
import type { CaseResults } from "../../in-cases.js";
import { periodicLattice } from "./brillouin-zone.js";

/** Both ways to count the frequencies in a list, or in a list of lists. */
export function frequencyOutputs(omegas: Values): Record<string, Values> {
  const inCycles = (omega: Values): Values => (Array.isArray(omega) ? omega.map(inCycles) : omega / (2 * Math.PI));
  return { frequencies: inCycles(omegas), angularFrequencies: omegas };
}

export function operatorsFor({ laws }: Discretisation, mass: string | undefined, monitor: Monitor): Promise<Operators> {
  return Operators.assemble(laws, { stiffness: true, inertia: true, isLumped: mass === "lumped" }, monitor);
}

/** What free vibrations take no notice of. */
export function idleWarnings({ assembler }: Discretisation, { damping, relaxing }: Operators): Warning[] {
  const isLoaded = [assembler.conditions.force, assembler.reduction.prescribed].some(({ view }) => view.some(Boolean));
  const notes = [
    isLoaded &&
      placed("loads and prescribed values play no part in free vibrations, and cause no prestress", ["conditions"]),
    (damping ?? relaxing[0]) && placed("free vibrations are those without damping and relaxation", ["materials"]),
  ];
  return notes.flatMap((message) => (message ? [{ code: "idle-condition", message } as const] : []));
}

export function linearisedWarnings({ laws }: Discretisation): Warning[] {
  const nonlinear = laws.placements.find((_, k) => !laws.all[k].isLinear);
  const note = "this law is not linear, so the response is that of its initial stiffness";
  return nonlinear ? [{ code: "material", message: placed(note, nonlinear.path) }] : [];
}

export const isLossy = ({ model }: Discretisation): boolean =>
  model.materials.some(({ rayleigh, viscous, relaxation }) => rayleigh ?? viscous ?? relaxation[0]);

/** Of modes or bands. */
export const DEFAULT_COUNT = 6;

export const latticeIn = ({ assembler }: Discretisation): Point[] =>
  periodicLattice(assembler.conditions.periods.map(({ shift }) => shift));

export function resultsAt(
  type: "wave-numbers" | "effective",
  frequencies: number[],
  equations: FreeEquations,
): CaseResults {
  return {
    spectrum: { type, along: "frequency", values: frequencies, ticks: [] },
    outputs: { frequencies, angularFrequencies: frequencies.map((frequency) => 2 * Math.PI * frequency) },
    shapes: [],
    warnings: [],
    equations,
  };
}
