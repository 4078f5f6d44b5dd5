// The Floquet-Bloch bands and gaps of a periodic cell.
import { Form } from "../../../kernel/kernel.js";
import type { Point } from "../../../mesh/shapes.js";
import { windingsOf } from "../../../model/conditions/bloch-phases.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import type { Spectrum } from "../../../result/result.js";
import { BandSolver } from "../../../solvers/spectral/bands.js";
import { findGaps } from "../../../solvers/spectral/gaps.js";
import { FreeEquations } from "../../../solvers/system/free-equations.js";
import type { Discretisation } from "../../discretise.js";
import { type CaseAnalysis, type CaseResults, inCases } from "../../in-cases.js";
import { readWavePath } from "./brillouin-zone.js";
import { DEFAULT_COUNT, frequencyOutputs, idleWarnings, operatorsFor } from "./common.js";
import { Shapes } from "./shapes.js";

export const bands = inCases(readBands);

function readBands(input: AnalysisOf<"bands">, prepared: Discretisation): CaseAnalysis {
  const { parameters, assembler, model } = prepared;
  const count = parameters.count(input.bands ?? DEFAULT_COUNT, ["analysis", "bands"]);
  const path = readWavePath(
    input,
    assembler.conditions.periods.map(({ shift }) => shift),
    parameters,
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
    const frequenciesAt = async (waveVectors: Point[]): Promise<number[][]> => {
      const found: number[][] = [];
      await solver.solve(waveVectors, shapes.x, async (k, omega) => void (found[k] ??= []).push(omega));
      return found;
    };
    const gaps = frequencyOutputs(await findGaps(path.waveVectors, omegas, frequenciesAt)).frequencies;
    const warnings = [...idleWarnings(prepared, operators), ...solver.warnings];
    return { ...results, outputs: { ...outputs, gaps }, warnings };
  };
  const counts = { shapes: count * path.waveVectors.length, modes: count, path: ["analysis", "bands"] };
  return { form: Form.Hermitian, counts, run };
}
