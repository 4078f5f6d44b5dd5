// A static analysis: equilibria in steps of time, or along a path.
import type { Monitor } from "../../base/monitor.js";
import { onDemand } from "../../base/on-demand.js";
import { Operators } from "../../model/equations/operators.js";
import type { Laws } from "../../model/laws/laws.js";
import type { AnalysisOf } from "../../problem/schema/analyses.js";
import { Relaxation } from "../../solvers/stepping/relaxation.js";
import { Statics } from "../../solvers/stepping/statics.js";
import { expectedSteps } from "../../solvers/stepping/stepper.js";
import { inSteps } from "../in-steps.js";

const paths = onDemand(() => import("./arc-length.js"));

export const staticAnalysis = inSteps(async ({ arcLength }: AnalysisOf<"static">, prepared, monitor) => {
  if (arcLength !== undefined)
    return { scheme: (await paths()).arcLengthScheme(arcLength, prepared, monitor), needs: { needsFactor: true } };
  const { laws, outputs, schedule, assembler } = prepared;
  const hasOneStage = schedule.stops.every(({ isSwitch, time }) => !isSwitch || time === schedule.duration);
  const kept = hasOneStage ? prepared.keptSystem : undefined;
  const needs = { reactions: outputs.needsResidual, steps: schedule.evolves ? expectedSteps(schedule) : 1, kept };
  const scheme = new Statics(laws, monitor, needs, await relaxationOf(laws, monitor));
  return { scheme, needs: scheme.solverNeeds(assembler) };
});

/** Without inertia, and if any material relaxes. */
export async function relaxationOf(laws: Laws, monitor: Monitor): Promise<Relaxation | undefined> {
  const needs = { stiffness: false, inertia: false, isLumped: false };
  return laws.relaxes ? new Relaxation(laws.model, await Operators.assemble(laws, needs, monitor)) : undefined;
}
