// The continuum of many fields that the Bloch modes of a 1D cell give.
import { InputError, placed } from "../../../base/errors.js";
import type { Warning } from "../../../base/warnings.js";
import { Form } from "../../../kernel/kernel.js";
import { lengthOf } from "../../../mesh/shapes.js";
import { windingsOf } from "../../../model/conditions/bloch-phases.js";
import type { NodalUnknown } from "../../../model/spaces/unknowns.js";
import type { AnalysisOf } from "../../../problem/schema/analyses.js";
import { ModeSolver } from "../../../solvers/spectral/modes.js";
import { Projection } from "../../../solvers/spectral/projection.js";
import { FreeEquations } from "../../../solvers/system/free-equations.js";
import { symbolsOf } from "../../../symbolic/scalar.js";
import { DISPLACEMENT } from "../../../theory/fields.js";
import type { Discretisation } from "../../discretise.js";
import { type CaseAnalysis, type CaseResults, inCases } from "../../in-cases.js";
import { periodicLattice } from "./brillouin-zone.js";
import { idleWarnings, operatorsFor } from "./common.js";
import { Shapes } from "./shapes.js";

/** The work of tracing the continuum grows as the square of this. */
const MOST_MODES = 40;

/** The displacement of a plain bar that is one period long, and the positions of its nodes. */
function readBar({ model, laws, problem, assembler }: Discretisation): {
  u: NodalUnknown;
  x: number[];
  period: number;
} {
  const refuse = (reason: string, ...path: (string | number)[]): never => {
    throw new InputError("invalid-value", reason, path);
  };
  if (model.grid.dimension > 1 || model.grid.mesh.isBranched)
    refuse("only a 1D cell without branches gives a continuum of its modes", "mesh");
  const u = model.unknowns.nodal.get(DISPLACEMENT);
  const odd = model.materials.findIndex(
    ({ fields, kinetic }) => fields.length > 1 || !kinetic || symbolsOf([kinetic]).has(fields[0].symbols[0][1]),
  );
  if (!u || !u.space.isInterpolatory || odd >= 0 || !laws.isLinear)
    refuse("a continuum of modes needs classical linear elasticity, without splines", "materials", Math.max(odd, 0));
  const stray = problem.conditions?.findIndex(({ type }) => type !== "periodic" && type !== "point-mass") ?? -1;
  if (stray >= 0) refuse("this cell takes no conditions but periodic and point-mass", "conditions", stray);
  const period = lengthOf(periodicLattice(assembler.conditions.periods.map(({ shift }) => shift))[0]);
  const x = [...u!.space.positions.view].filter((_, k) => k % 3 === 0);
  const [least, most] = [Math.min, Math.max].map((pick) => x.reduce((a, b) => pick(a, b)));
  if (Math.abs(most - least - period) > 1e-9 * period)
    refuse("the two ends of the cell must be periodic", "conditions");
  return { u: u!, x, period };
}

export const blochModes = inCases(readBlochModes);

function readBlochModes({ modes }: AnalysisOf<"bloch-modes">, prepared: Discretisation): CaseAnalysis {
  const { parameters, assembler, model } = prepared;
  const path = ["analysis", "modes"];
  const { u, x, period } = readBar(prepared);
  const { scope } = model;
  const counts = [
    parameters.count(modes.centre, [...path, "centre"]),
    parameters.count(modes.edge ?? 0, [...path, "edge"], 0),
  ];
  if (counts[0] + counts[1] > MOST_MODES) throw new InputError("too-large", `give ${MOST_MODES} modes at most`, path);
  const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
  const factors = [...new Set(modes.factors ?? ["cos", "sin"])];

  const run: CaseAnalysis["run"] = async (monitor, report) => {
    const operators = await operatorsFor(prepared, undefined, monitor);
    const equations = await FreeEquations.order(assembler, monitor, Form.Hermitian, { needsFactor: true });
    const shapes = new Shapes(prepared, operators, { isComplex: false, isDriven: false });
    const projection = new Projection(model, period);
    const windings = scope.doubles(windingsOf(assembler.conditions));
    const phases = scope.doubles(2 * x.length);
    const warnings: Warning[] = idleWarnings(prepared, operators);
    const omegas: number[] = [];
    for (const [side, count] of counts.entries()) {
      if (count === 0) continue;
      const k = (side * Math.PI) / period;
      const solver = new ModeSolver(equations, operators, monitor, count);
      equations.setBlochPhases(windings, [k, 0, 0]);
      scope.call.setPhases(
        phases,
        scope.doubles(x.flatMap((coordinate) => [coordinate - x[order[0]], 0, 0])),
        k,
        0,
        0,
        x.length,
      );
      await solver.solve(async (omega, mode) => {
        // At the centre and the edge of the zone a mode v is real. These become v cos(k x) and v sin(k x).
        equations.expandParts(mode, shapes.x);
        shapes.alignMode(omega);
        shapes.x[1].view.fill(0);
        scope.call.turnEach(shapes.x[0], shapes.x[1], phases, 1, x.length);
        for (const factor of side === 0 ? ["cos"] : factors)
          if (projection.add(shapes.x[Number(factor === "sin")])) omegas.push(omega);
      });
      warnings.push(...solver.warnings);
    }
    const { functions } = projection;
    const dropped = counts[0] + factors.length * counts[1] - functions.length;
    if (dropped > 0)
      warnings.push({
        code: "material",
        message: placed(`${dropped} functions repeat the others, and are left out`, path),
      });
    const matrices = projection.matrices(operators);
    const values = functions.map(({ view }) => order.map((node) => view[node]));
    const results: CaseResults = {
      spectrum: { type: "bloch-modes", along: "mode", values: omegas.map((_, k) => k + 1), ticks: [] },
      outputs: { frequencies: omegas.map((omega) => omega / (2 * Math.PI)), ...matrices },
      continuum: {
        period,
        ...matrices,
        functions: { at: order.map((node) => x[node]), values, degree: u.space.order },
      },
      shapes: shapes.all,
      warnings,
      equations,
    };
    for (const [k, periodicPart] of functions.entries()) {
      shapes.x[0].view.set(periodicPart.view);
      for (const { view } of [shapes.x[1], ...shapes.reactions]) view.fill(0);
      await report(shapes.take(omegas[k]), results);
    }
    return results;
  };
  return { form: Form.Hermitian, run };
}
