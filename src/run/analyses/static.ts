// The method that takes the steps of a problem in time.
import { InputError } from "../../base/errors.js";
import type { Monitor } from "../../base/monitor.js";
import { onDemand } from "../../base/on-demand.js";
import type { Warning } from "../../base/warnings.js";
import { Operators } from "../../model/equations/operators.js";
import type { Laws } from "../../model/laws/laws.js";
import { Equilibrium } from "../../solvers/stepping/equilibrium.js";
import { Relaxation } from "../../solvers/stepping/relaxation.js";
import type { StepScheme } from "../../solvers/stepping/scheme.js";
import type { Prepared } from "../prepare.js";

export interface Stepping {
  method: StepScheme;
  /** Of a scheme that is only conditionally stable. */
  criticalStep?: number;
  warnings: Warning[];
}

const transient = onDemand(() => import("./transient.js"));
const paths = onDemand(() => import("./arc-length.js"));

export async function chooseMethod(prepared: Prepared, monitor: Monitor): Promise<Stepping> {
  const { problem, laws, outputs, schedule } = prepared;
  requireLinearRelaxation(laws);
  if (problem.analysis?.type === "transient")
    return (await transient()).transientMethod(problem.analysis, prepared, monitor);
  if (problem.analysis && "arcLength" in problem.analysis && problem.analysis.arcLength !== undefined)
    return { method: (await paths()).arcLengthMethod(problem.analysis.arcLength, prepared, monitor), warnings: [] };
  const needs = { stiffness: false, inertia: false, isLumped: false };
  const relaxation = laws.relaxes
    ? new Relaxation(laws.model, await Operators.assemble(laws, needs, monitor))
    : undefined;
  if (prepared.strainPath) return { method: prepared.strainPath.method(monitor, relaxation), warnings: [] };
  const method = new Equilibrium(
    laws,
    monitor,
    { reactions: outputs.needsResidual, oneStep: !schedule.evolves },
    relaxation,
  );
  return { method, warnings: [] };
}

function requireLinearRelaxation({ model, all }: Laws): void {
  const odd = model.materials.find(
    ({ relaxation }, m) => relaxation.length > 0 && (!all[m].isLinear || all[m].evolves),
  );
  if (odd)
    throw new InputError("invalid-value", "only a linear elastic material can relax", [...odd.path, "relaxation"]);
}
