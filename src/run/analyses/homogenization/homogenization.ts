// From a problem of the type `homogenization` to the tensors of its cell, and its state under each load case.
import type { Monitor } from "../../../base/monitor.js";
import type { Warning } from "../../../base/warnings.js";
import { brief } from "../../../base/wording.js";
import { Form, type Scope } from "../../../kernel/kernel.js";
import type { Conditions } from "../../../model/conditions/conditions.js";
import { Assembler } from "../../../model/equations/assembler.js";
import { setFields } from "../../../model/state/initial.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import type { Homogenized } from "../../../problem/schema/homogenized.js";
import type { Shape } from "../../../result/result.js";
import { type LoadCase, unitStrain } from "../../../solvers/homogenization/load-cases.js";
import { cellNeeds, type CellScheme, CellSolver } from "../../../solvers/homogenization/solver.js";
import { holdCell } from "../../../solvers/homogenization/supports.js";
import { UnitCell } from "../../../solvers/homogenization/unit-cell.js";
import { sum } from "../../../symbolic/functions.js";
import { scalar, type Scalar, ZERO } from "../../../symbolic/scalar.js";
import { AXES, type Tensor } from "../../../symbolic/tensor.js";
import { DISPLACEMENT } from "../../../theory/fields.js";
import type { Motion } from "../../../theory/motion.js";
import type { Discretisation } from "../../discretise.js";
import { type CaseAnalysis, type CaseResults, inCases } from "../../in-cases.js";
import { prepare } from "../../prepare.js";
import { cautionsOf, readScheme, requireFit, requireSolid } from "./cell-checks.js";

type Input = AnalysisOf<"homogenization">;

/** Of the energy, from one mesh to the next (Molavitabrizi and others, 2023). */
const CONVERGED = 0.01;

export const homogenization = inCases(readHomogenization);

function readHomogenization(input: Input, prepared: Discretisation): CaseAnalysis {
  const { cell, scheme, start } = readCell(input, prepared);
  const first = start(prepared.model.scope.open());
  holdCell(first, cell, scheme.boundary, []);
  const run: CaseAnalysis["run"] = async (monitor, report) => {
    const solver = new CellSolver(prepared.laws, cell, scheme, start, monitor);
    const homogenized = await homogenize(input, prepared, solver);
    const { C, M, G } = homogenized;
    const energy = energyOf(homogenized);
    const warnings = await cautionsOf(solver, C);
    const names = solver.cases.map(({ name }) => name);
    const results: CaseResults = {
      spectrum: {
        type: "homogenization",
        along: "case",
        values: [...names.keys()],
        ticks: names.map((name, at) => ({ at, name })),
      },
      outputs: { C, ...(M && G && { M, G }), unitEnergy: energy },
      homogenized,
      shapes: [],
      warnings,
      equations: solver.equations,
      conditions: first,
    };
    if (input.refinement) results.outputs.refinement = await refinementOf(input, prepared, energy, warnings, monitor);
    for (const loadCase of solver.cases) {
      results.shapes.push(monitor.timed("outputs", () => shapeOf(solver, loadCase, prepared)));
      await report(results.shapes.at(-1)!, results);
    }
    return results;
  };
  return {
    form: Form.Real,
    needs: cellNeeds(prepared.model, scheme),
    run,
    assembler: () => new Assembler(prepared.laws, first),
  };
}

function readCell(
  input: Input,
  prepared: Discretisation,
): { cell: UnitCell; scheme: CellScheme; start: (scope: Scope) => Conditions } {
  const { model, parameters, conditionsAt, assembler } = prepared;
  const scheme = readScheme(input);
  const mirrors = [...new Set(input.symmetry)].map((name) => AXES.indexOf(name)).sort();
  requireFit(input, scheme, mirrors, prepared);
  const outer = input.outer === undefined ? undefined : parameters.where(input.outer, ["analysis", "outer"]);
  const cell = new UnitCell(
    model,
    mirrors,
    outer,
    assembler.conditions.periods.map(({ shift }) => shift),
  );
  requireSolid(cell, scheme);
  return { cell, scheme, start: (scope) => conditionsAt(1, scope, new Float64Array()) };
}

async function homogenize(
  { scheme = "periodic" }: Input,
  { problem, model }: Discretisation,
  solver: CellSolver,
): Promise<Homogenized> {
  const matrix = await solver.solve();
  const { strains, cases, cell } = solver;
  const n = strains.length;
  const densities = model.materials.map((material) => (material.parameters as Motion).density);
  // The stresses across a plane or a line, which follow from its strains.
  const across = [1, 2].filter((axis) => axis >= model.grid.dimension);
  const means = await solver.means((states) => {
    const stress = model.materials[states.material].quantities.get("stress") as Tensor;
    const lateral = strains.flatMap((loadCase) =>
      states.linear(
        across.map((i) => (solver.oddAxes(loadCase).length > 0 ? ZERO : stress.at(i, i))),
        solver.localState(states, loadCase),
      ),
    );
    return [densities[states.material] ?? ZERO, ...lateral];
  });
  const [density, ...lateral] = means.reduce((total, mean) => total.map((value, k) => value + mean[k]));
  const label = ({ name, axes }: LoadCase): string => (axes[0] === axes[1] ? name : `2 ${name}`);
  return {
    format: 1,
    geometry: problem.geometry,
    scheme,
    window: cell.window,
    strains: strains.map(label),
    C: matrix.slice(0, n).map((row) => row.slice(0, n)),
    ...(across.length > 0 && { lateral: across.map((_, i) => strains.map((__, a) => lateral[a * across.length + i])) }),
    ...(cases.length > n && {
      gradients: cases.slice(n).map(label),
      M: matrix.slice(0, n).map((row) => row.slice(n)),
      G: matrix.slice(n).map((row) => row.slice(n)),
    }),
    ...(densities.every(Boolean) && { density }),
  };
}

/** k . G k, or at first order e . C e, where every component of the tensor is 1. */
function energyOf({ strains, gradients = strains, C, G = C }: Homogenized): number {
  const ones = gradients.map((label) => (label.startsWith("2") ? 2 : 1));
  return G.flatMap((row, a) => row.map((entry, b) => ones[a] * entry * ones[b])).reduce((a, b) => a + b);
}

/** How far that energy moves when every cell is halved. */
async function refinementOf(
  input: Input,
  { problem, options }: Discretisation,
  energy: number,
  warnings: Warning[],
  monitor: Monitor,
): Promise<number> {
  const finer = await prepare(problem, { ...options, refine: (options.refine ?? 0) + 1 }, monitor);
  const { cell, scheme, start } = readCell(input, finer);
  const solver = new CellSolver(finer.laws, cell, scheme, start, monitor);
  const found = await homogenize(input, finer, solver).finally(() => finer.model.scope.pool.stop());
  // A gradient energy that is all rounding has nothing to converge to.
  const size = Math.max(...cell.axes.map((i) => cell.window.max[i] - cell.window.min[i]));
  const floor = found.G ? 1e-10 * found.C[0][0] * size * size : 0;
  const change = Math.abs(energyOf(found) - energy) / Math.max(energyOf(found), floor);
  const fact = `the unit energy moves by ${brief(100 * change, 2)} % when every cell is halved`;
  if (change > CONVERGED)
    warnings.push({ code: "coarse-mesh", message: `mesh: ${fact}; refine it until that is below 1 %` });
  return change;
}

/** The whole displacement of a case: u_i = E_ij x_j or K_ijk x_j x_k / 2, with K_ijk = e_ij,k + e_ik,j - e_jk,i, and the fluctuation. */
function shapeOf(solver: CellSolver, loadCase: LoadCase, { model, outputs }: Discretisation): Shape {
  const { cell, scheme, solutions, cases } = solver;
  const { state } = model.unknowns;
  const x = cell.axes.map((i) => cell.coordinate(i));
  const linear = (i: number): Scalar => sum(...x.map((c, j) => c.times(unitStrain(loadCase, i, j))));
  const half = sum(...x.map((c, i) => c.times(linear(i)))).over(2);
  const polynomial = (i: number): Scalar =>
    loadCase.along === undefined
      ? linear(i)
      : linear(i)
          .times(x[loadCase.along])
          .minus(i === loadCase.along ? half : 0);
  state.view.fill(0);
  for (const material of scheme.boundary === "traction" ? [] : model.materials.keys()) {
    setFields(
      model,
      material,
      ({ name, declaration, components }) =>
        components.map(({ indices: [i, j] }) =>
          name === DISPLACEMENT
            ? polynomial(i)
            : scalar(declaration.gradientOf === DISPLACEMENT ? unitStrain(loadCase, i, j) : 0),
        ),
      state,
      ["analysis"],
    );
  }
  model.scope.call.addScaled(state, 1, solutions[cases.indexOf(loadCase)], state.length);
  if (loadCase.along !== undefined && scheme.load === "asymptotic") addCarried(solver, loadCase);
  model.revision++;
  const repeats = loadCase.along !== undefined && scheme.isCorrected;
  return {
    loadCase: loadCase.name,
    outputs: outputs.evaluate(state),
    parts: [model.solution.map(({ view }) => view.slice())],
    repeated: repeats
      ? { shape: loadCase.strain, axis: loadCase.along!, centre: cell.window.centre[loadCase.along!] }
      : undefined,
  };
}

/** Adds x times the first-order fluctuation. */
function addCarried({ cell, solutions, materials }: CellSolver, { strain, along }: LoadCase): void {
  const { scope, unknowns } = cell.model;
  scope.temporary((scratch) => {
    const product = scratch.doubles(unknowns.state.length);
    for (const states of materials) states.interpolate(solutions[strain], cell.coordinate(along!), product);
    scratch.call.addScaled(unknowns.state, 1, product, product.length);
  });
}
