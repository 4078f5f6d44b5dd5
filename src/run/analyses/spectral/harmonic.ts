// The steady response to harmonic loads, at a series of frequencies.
import { Form } from "../../../kernel/kernel.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import { harmonicForm, HarmonicSolver } from "../../../solvers/spectral/harmonic.js";
import { LeastImpedanceSolver } from "../../../solvers/spectral/least-impedance.js";
import { FreeEquations } from "../../../solvers/system/free-equations.js";
import type { Discretisation } from "../../discretise.js";
import { type CaseAnalysis, type CaseResults, inCases } from "../../in-cases.js";
import { readBarEnds } from "./bar-ends.js";
import { isLossy, linearisedWarnings, operatorsFor } from "./common.js";
import { readSeries } from "./series.js";
import { Shapes } from "./shapes.js";

export const harmonic = inCases(readHarmonic);

function readHarmonic(input: AnalysisOf<"harmonic">, prepared: Discretisation): CaseAnalysis {
  const { parameters, assembler } = prepared;
  const frequencies = readSeries(input.frequencies, ["analysis", "frequencies"], parameters);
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
      outputs: { frequencies, angularFrequencies: frequencies.map((frequency) => 2 * Math.PI * frequency) },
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
  const counts = { shapes: frequencies.length, path: ["analysis", "frequencies"] };
  return { form: isLossy(prepared) ? Form.Symmetric : Form.Real, counts, run };
}
