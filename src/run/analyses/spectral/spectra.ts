// The analyses in frequency: natural modes, harmonic response, bands of a periodic cell, and plane waves.
import { InputError, placed } from "../../../base/errors.js";
import type { Monitor } from "../../../base/monitor.js";
import type { Warning } from "../../../base/warnings.js";
import { Form } from "../../../kernel/kernel.js";
import { windingsOf } from "../../../model/conditions/bloch-phases.js";
import type { Conditions } from "../../../model/conditions/conditions.js";
import type { Assembler } from "../../../model/equations/assembler.js";
import { Operators } from "../../../model/equations/operators.js";
import type { Values } from "../../../problem/outputs/values.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import type { Continuum, Homogenized } from "../../../problem/schema/homogenized.js";
import type { Shape, Spectrum } from "../../../result/result.js";
import { BandSolver } from "../../../solvers/spectral/bands.js";
import { harmonicForm, HarmonicSolver } from "../../../solvers/spectral/harmonic.js";
import { LeastImpedanceSolver } from "../../../solvers/spectral/least-impedance.js";
import { ModeSolver } from "../../../solvers/spectral/modes.js";
import { FreeEquations } from "../../../solvers/system/free-equations.js";
import type { Prepared } from "../../prepare.js";
import { dispersion } from "../dispersion/dispersion.js";
import { homogenization } from "../homogenization/homogenization.js";
import { readBarEnds } from "./bar-ends.js";
import { blochModes } from "./bloch-modes.js";
import { readWavePath } from "./brillouin-zone.js";
import { effective, waveNumbers } from "./cell-waves.js";
import { readSeries } from "./series.js";
import { Shapes } from "./shapes.js";

/** What an analysis has found so far. */
export interface CaseResults {
  spectrum: Spectrum;
  /** Its own outputs. */
  outputs: Record<string, Values>;
  shapes: Shape[];
  warnings: Warning[];
  equations?: FreeEquations;
  homogenized?: Homogenized;
  continuum?: Continuum;
  /** If the analysis has added to those of the problem. */
  conditions?: Conditions;
}

/** An analysis whose input has been checked. `report` is called with each shape. */
export interface CaseAnalysis {
  form: Form;
  /** For its size, if that is not the problem's own. */
  assembler?(): Assembler;
  run(monitor: Monitor, report: (shape: Shape, results: CaseResults) => Promise<void>): Promise<CaseResults>;
}

const DEFAULT_COUNT = 6;
/** Bands that are closer than this share of their frequency touch: a mesh splits those of a symmetric cell by less. */
const NARROWEST_GAP = 1e-3;

export function readSpectral(prepared: Prepared): CaseAnalysis {
  const { analysis } = prepared.problem;
  requireSteady(prepared);
  if (analysis?.type === "modal") return modal(analysis, prepared);
  if (analysis?.type === "harmonic") return harmonic(analysis, prepared);
  if (analysis?.type === "bands") return bands(analysis, prepared);
  if (analysis?.type === "wave-numbers") return waveNumbers(analysis, prepared);
  if (analysis?.type === "effective") return effective(analysis, prepared);
  if (analysis?.type === "bloch-modes") return blochModes(analysis, prepared);
  if (analysis?.type === "homogenization") return homogenization(analysis, prepared);
  return dispersion(analysis as AnalysisOf<"dispersion">, prepared);
}

function requireSteady({ laws, schedule, assembler, problem }: Prepared): void {
  const { type } = problem.analysis!;
  const evolving = laws.placements.find((_, k) => laws.all[k].evolves);
  if (evolving)
    throw new InputError(
      "invalid-value",
      `this law has history or rates, so ${type === "homogenization" ? "give the cell a 'strain' to follow" : `it has no ${type} analysis; use an elastic theory`}`,
      evolving.path,
    );
  if (assembler.conditions.histories.length > 0 || schedule.stops.length > 1)
    throw new InputError(
      "invalid-value",
      `a ${type} analysis has no time; give amplitudes, without t, from and until`,
      ["conditions"],
    );
}

/** Both ways to count the frequencies in a list, or in a list of lists. */
export function frequencyOutputs(omegas: Values): Record<string, Values> {
  const inCycles = (own: Values): Values => (Array.isArray(own) ? own.map(inCycles) : own / (2 * Math.PI));
  return { frequencies: inCycles(omegas), angularFrequencies: omegas };
}

export function operatorsFor({ laws }: Prepared, mass: string | undefined, monitor: Monitor): Promise<Operators> {
  return Operators.assemble(laws, { stiffness: true, inertia: true, isLumped: mass === "lumped" }, monitor);
}

/** What free vibrations take no notice of. */
export function idleWarnings({ assembler }: Prepared, { damping, relaxing }: Operators): Warning[] {
  const isLoaded = [assembler.conditions.force, assembler.reduction.prescribed].some(({ view }) => view.some(Boolean));
  const notes = [
    isLoaded &&
      placed("loads and prescribed values play no part in free vibrations, and cause no prestress", ["conditions"]),
    (damping ?? relaxing[0]) && placed("free vibrations are those without damping and relaxation", ["materials"]),
  ];
  return notes.flatMap((message) => (message ? [{ code: "idle-condition", message } as const] : []));
}

export function linearisedWarnings({ laws }: Prepared): Warning[] {
  const nonlinear = laws.placements.find((_, k) => !laws.all[k].isLinear);
  const note = "this law is not linear, so the response is that of its initial stiffness";
  return nonlinear ? [{ code: "material", message: placed(note, nonlinear.path) }] : [];
}

export const isLossy = ({ model }: Prepared): boolean =>
  model.materials.some(({ rayleigh, viscous, relaxation }) => rayleigh ?? viscous ?? relaxation[0]);

function modal(input: AnalysisOf<"modal">, prepared: Prepared): CaseAnalysis {
  const { numbers, assembler } = prepared;
  const count = numbers.count(input.modes ?? DEFAULT_COUNT, ["analysis", "modes"]);
  const near = input.near === undefined ? 0 : 2 * Math.PI * numbers.positive(input.near, ["analysis", "near"]);
  const run: CaseAnalysis["run"] = async (monitor, report) => {
    const operators = await operatorsFor(prepared, input.mass, monitor);
    const equations = await FreeEquations.order(assembler, monitor, Form.Real, { needsFactor: true });
    const solver = new ModeSolver(equations, operators, monitor, count, near);
    const shapes = new Shapes(prepared, operators, { isComplex: false, isDriven: false });
    const omegas = [] as number[];
    const results = (): CaseResults => ({
      spectrum: { type: "modal", along: "mode", values: omegas.map((_, k) => k + 1), ticks: [] },
      outputs: frequencyOutputs([...omegas]),
      shapes: shapes.all,
      warnings: [...idleWarnings(prepared, operators), ...solver.warnings],
      equations,
    });
    await solver.solve(async (omega, mode) => {
      equations.expandParts(mode, shapes.x);
      shapes.alignMode(omega);
      omegas.push(omega);
      await report(shapes.take(omega), results());
    });
    return results();
  };
  return { form: Form.Real, run };
}

function harmonic(input: AnalysisOf<"harmonic">, prepared: Prepared): CaseAnalysis {
  const { numbers, assembler } = prepared;
  const frequencies = readSeries(input.frequencies, ["analysis", "frequencies"], numbers);
  const ends = input.leastImpedance && readBarEnds(input.leastImpedance, prepared);
  const run: CaseAnalysis["run"] = async (monitor, report) => {
    const operators = await operatorsFor(prepared, input.mass, monitor);
    const equations = await FreeEquations.order(assembler, monitor, harmonicForm(operators));
    const solver = ends
      ? new LeastImpedanceSolver(equations, operators, ends, monitor)
      : new HarmonicSolver(equations, operators, monitor);
    const shapes = new Shapes(prepared, operators, { isComplex: true, isDriven: true });
    const results: CaseResults = {
      spectrum: { type: "harmonic", along: "frequency", values: frequencies, ticks: [] },
      outputs: { frequencies, angularFrequencies: frequencies.map((own) => 2 * Math.PI * own) },
      shapes: shapes.all,
      warnings: linearisedWarnings(prepared),
      equations,
    };
    for (const [k, frequency] of frequencies.entries()) {
      monitor.begin(k + 1, 0, frequencies.length);
      await solver.solve(2 * Math.PI * frequency, shapes.x, shapes.reactions);
      await report({ ...shapes.take(2 * Math.PI * frequency), frequency }, results);
    }
    if (solver instanceof LeastImpedanceSolver) results.warnings.push(...solver.warnings);
    return results;
  };
  return { form: isLossy(prepared) ? Form.Symmetric : Form.Real, run };
}

function bands(input: AnalysisOf<"bands">, prepared: Prepared): CaseAnalysis {
  const { numbers, assembler, model } = prepared;
  const count = numbers.count(input.bands ?? DEFAULT_COUNT, ["analysis", "bands"]);
  const path = readWavePath(
    input,
    assembler.conditions.periods.map(({ shift }) => shift),
    numbers,
  );
  const windings = model.scope.doubles(windingsOf(assembler.conditions));
  const run: CaseAnalysis["run"] = async (monitor, report) => {
    const operators = await operatorsFor(prepared, input.mass, monitor);
    const equations = await FreeEquations.order(assembler, monitor, Form.Hermitian, { needsFactor: true });
    const solver = new BandSolver(equations, operators, monitor, count, windings);
    const shapes = new Shapes(prepared, operators, { isComplex: true, isDriven: false });
    const omegas = [] as number[][];
    const spectrum: Spectrum = { type: "bands", along: "waveNumber", ...path };
    const results: CaseResults = { spectrum, outputs: {}, shapes: shapes.all, warnings: [], equations };
    await solver.solve(path.waveVectors, shapes.x, (k, omega) => {
      shapes.alignMode(omega);
      (omegas[k] ??= []).push(omega);
      return report(shapes.take(omega), results);
    });
    const outputs = frequencyOutputs(omegas);
    const warnings = [...idleWarnings(prepared, operators), ...solver.warnings];
    return { ...results, outputs: { ...outputs, gaps: gapsOf(outputs.frequencies as number[][]) }, warnings };
  };
  return { form: Form.Hermitian, run };
}

/** The ranges between neighbouring bands that none of these wave vectors reaches. One alone shows no band. */
function gapsOf(frequencies: readonly number[][]): number[][] {
  if (frequencies.length < 2) return [];
  return frequencies[0].slice(1).flatMap((_, band) => {
    const low = frequencies.reduce((most, own) => Math.max(most, own[band]), 0);
    const high = frequencies.reduce((least, own) => Math.min(least, own[band + 1]), Infinity);
    return high - low > NARROWEST_GAP * high ? [[low, high]] : [];
  });
}
