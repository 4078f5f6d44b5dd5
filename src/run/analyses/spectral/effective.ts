// The dynamic density and modulus of a periodic cell, at a series of frequencies.
import { InputError } from "../../../base/errors.js";
import { Form } from "../../../kernel/kernel.js";
import { boundingBox } from "../../../mesh/mesh.js";
import { cross, dotProduct, type Point } from "../../../mesh/shapes.js";
import { Assembler } from "../../../model/equations/assembler.js";
import { applyCondition } from "../../../problem/conditions/apply.js";
import type { Values } from "../../../problem/outputs/values.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import { DynamicCell } from "../../../solvers/spectral/dynamic-cell.js";
import { harmonicForm, harmonicTerms } from "../../../solvers/spectral/harmonic.js";
import { FreeEquations } from "../../../solvers/system/free-equations.js";
import { DISPLACEMENT } from "../../../theory/fields.js";
import type { Discretisation } from "../../discretise.js";
import { type CaseAnalysis, inCases } from "../../in-cases.js";
import { isLossy, latticeIn, linearisedWarnings, operatorsFor, resultsAt } from "./common.js";
import { readSeries } from "./series.js";
import { Shapes } from "./shapes.js";

const DRIVEN_CONDITIONS = ["periodic", "point-mass", "surface", "split"];

/** The cell with its control nodes held, its centre and its volume. */
function readHeldCell(
  input: AnalysisOf<"effective">,
  prepared: Discretisation,
): { assembler: Assembler; centre: Point; volume: number } {
  const { model, laws, problem, parameters } = prepared;
  const lattice = latticeIn(prepared);
  const { dimension } = model.grid;
  const u = model.unknowns.nodal.get(DISPLACEMENT);
  if (lattice.length < dimension)
    throw new InputError("invalid-value", `the cell must be periodic in ${dimension} directions`, ["conditions"]);
  const stray = problem.conditions!.findIndex(
    (condition) => !DRIVEN_CONDITIONS.includes(condition.type) || "jump" in condition,
  );
  if (stray >= 0)
    throw new InputError(
      "invalid-value",
      "this analysis drives the cell itself, so it takes no supports, loads or jumps",
      ["conditions", stray],
    );
  if (u?.declaration.rank !== 1 || u.width !== dimension || u.space.hasDerivativeNodes)
    throw new InputError("invalid-value", "this analysis needs a displacement u on ordinary cells or splines", [
      "materials",
    ]);
  const { min, max } = boundingBox(u.space.positions.view);
  const conditions = prepared.conditionsAt(1, model.scope.open(), model.unknowns.state.view.slice());
  const where = input.where ?? { point: min.slice(0, dimension) };
  applyCondition(conditions, { type: "fix", where, values: { [DISPLACEMENT]: 0 } }, ["analysis"], parameters);
  const [a, b = [0, 1, 0], c = [0, 0, 1]] = lattice;
  const centre = min.map((low, i) => (low + max[i]) / 2);
  return { assembler: new Assembler(laws, conditions), centre, volume: Math.abs(dotProduct(cross(a, b), c)) };
}

export const effective = inCases(readEffective);

function readEffective(input: AnalysisOf<"effective">, prepared: Discretisation): CaseAnalysis {
  const { parameters, model } = prepared;
  const path = ["analysis", "frequencies"];
  const frequencies = readSeries(input.frequencies, path, parameters);
  if (frequencies.includes(0)) throw new InputError("invalid-value", "a density needs a frequency above 0", path);
  const { assembler, centre, volume } = readHeldCell(input, prepared);
  const d = model.grid.dimension;
  const run: CaseAnalysis["run"] = async (monitor, report) => {
    const operators = await operatorsFor(prepared, input.mass, monitor);
    const equations = await FreeEquations.order(assembler, monitor, harmonicForm(operators));
    const cell = new DynamicCell(equations, centre, monitor);
    const shapes = new Shapes(prepared, operators, { isComplex: true, isDriven: true });
    const results = {
      ...resultsAt("effective", frequencies, equations),
      shapes: shapes.all,
      warnings: linearisedWarnings(prepared),
    };
    const note = (name: string, rows: number[][], factor: number): unknown =>
      ((results.outputs[name] ??= []) as Values[]).push(rows.map((row) => row.map((entry) => factor * entry + 0)));
    for (const [k, frequency] of frequencies.entries()) {
      monitor.begin(k + 1, 0, frequencies.length);
      const omega = 2 * Math.PI * frequency;
      const parts = await cell.solve(omega, harmonicTerms(operators, omega), shapes.x, shapes.reactions);
      parts.forEach((rows, p) => {
        const block = (first: number[], second: number[]): number[][] =>
          rows.slice(...first).map((row) => row.slice(...second));
        note(["density", "imaginaryDensity"][p], block([0, d], [0, d]), -1 / (volume * omega * omega));
        note(["modulus", "imaginaryModulus"][p], block([d], [d]), 1 / volume);
        note(["coupling", "imaginaryCoupling"][p], block([d], [0, d]), 1 / volume);
      });
      await report({ ...shapes.take(omega), frequency }, results);
    }
    return results;
  };
  const counts = { shapes: frequencies.length, path };
  return { form: isLossy(prepared) ? Form.Symmetric : Form.Real, counts, assembler: () => assembler, run };
}
