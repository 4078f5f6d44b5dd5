// The natural frequencies and modes of a body.
import { Form } from "../../../kernel/kernel.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import { ModeSolver, stiffnessOfRows } from "../../../solvers/spectral/modes.js";
import { FreeEquations } from "../../../solvers/system/free-equations.js";
import type { Discretisation } from "../../discretise.js";
import { type CaseAnalysis, type CaseResults, inCases } from "../../in-cases.js";
import { DEFAULT_COUNT, frequencyOutputs, idleWarnings, operatorsFor } from "./common.js";
import { Shapes } from "./shapes.js";

/** About as many as Lanczos's method takes. */
const SOLUTIONS_PER_MODE = 4;

export const modal = inCases(readModal);

function readModal(input: AnalysisOf<"modal">, prepared: Discretisation): CaseAnalysis {
  const { parameters, assembler } = prepared;
  const count = parameters.count(input.modes ?? DEFAULT_COUNT, ["analysis", "modes"]);
  const near = input.near === undefined ? 0 : 2 * Math.PI * parameters.positive(input.near, ["analysis", "near"]);
  // Multigrid needs a definite matrix, and a field that follows another has no stiffness.
  const follows = [...prepared.model.unknowns.nodal.values()].some(({ declaration }) => declaration.follows);
  const needs = { needsFactor: near > 0 || follows, solutions: SOLUTIONS_PER_MODE * (count + 5) };
  const run: CaseAnalysis["run"] = async (monitor, report) => {
    const operators = await operatorsFor(prepared, input.mass, monitor);
    const needsFactor = needs.needsFactor || stiffnessOfRows(prepared.model, operators).includes(0);
    const equations = await FreeEquations.order(assembler, monitor, Form.Real, { ...needs, needsFactor });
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
  return { form: Form.Real, needs, counts: { shapes: count, modes: count, path: ["analysis", "modes"] }, run };
}
