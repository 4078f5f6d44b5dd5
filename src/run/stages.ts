// From the conditions of a problem to those that apply at each time, and the schedule of its steps.
import { InputError } from "../base/errors.js";
import type { Warning } from "../base/warnings.js";
import { closeAxis } from "../model/conditions/axis.js";
import { Conditions } from "../model/conditions/conditions.js";
import { Assembler } from "../model/equations/assembler.js";
import { requireHeld } from "../model/equations/rigid-motions.js";
import type { Laws } from "../model/laws/laws.js";
import { unjoinedWarnings } from "../model/outputs/unjoined.js";
import { applyCondition } from "../problem/conditions/apply.js";
import { isImpulse, windowOf } from "../problem/conditions/lifetime.js";
import type { AnalysisOf } from "../problem/schema/analyses.js";
import type { ConditionsAt, Schedule } from "../solvers/stepping/stepper.js";
import type { CellDriver } from "./analyses/kind.js";
import type { Definition } from "./define.js";
import { followingLoads, LoadHistories, type StageHistories, withPlannedStops } from "./load-steps.js";
import { covers, durationOf, isAlongArc, readSchedule, switchesOf } from "./schedule.js";

export interface Stages {
  schedule: Schedule;
  conditionsAt: ConditionsAt;
  /** The equations under the first conditions. */
  assembler: Assembler;
  warnings: Warning[];
}

/** Builds the conditions between each two switches once, to check them and to find the corners of their loads. */
export function readStages(
  { problem, analysis: chosen, parameters, refinements }: Definition,
  laws: Laws,
  driver?: CellDriver,
): Stages {
  const { model } = laws;
  const { conditions = [] } = problem;
  const { traits } = chosen;
  const analysis = traits.inSteps ? (chosen.input as AnalysisOf<"static" | "transient">) : {};
  const duration = durationOf(analysis, parameters);
  const windows = conditions.map((condition, k) => windowOf(condition, ["conditions", k], parameters));
  const late = windows.findIndex(({ from }) => from >= duration);
  if (late >= 0)
    throw new InputError("invalid-value", "this is not before the end of the run; raise analysis.duration", [
      "conditions",
      late,
      "from",
    ]);
  const switches = switchesOf(windows, duration);
  // An impulse belongs to the stage that it begins.
  const applies = (k: number, end: number): boolean =>
    isImpulse(conditions[k])
      ? switches.find((time) => covers(windows[k], time, duration)) === end
      : covers(windows[k], end, duration);
  const conditionsAt: ConditionsAt = (end, scope, start) => {
    const stage = new Conditions(model, scope, start, traits.isInMotion);
    stage.macroStrain = driver?.strain;
    const clock = model.clock.values.view.slice();
    // Which rows exist must not depend on the step that happens to come first.
    model.clock.set(end, end, 0, duration);
    conditions.forEach(
      (condition, k) => applies(k, end) && applyCondition(stage, condition, ["conditions", k], parameters),
    );
    driver?.hold(stage);
    closeAxis(stage);
    for (const side of laws.sides) stage.layered.add(side);
    model.clock.values.view.set(clock);
    return stage;
  };

  const histories: StageHistories[] = [];
  const warnings: Warning[] = [];
  const [assembler] = switches.map((end, k) => {
    model.clock.set(end, end, 0, duration);
    const stage = new Assembler(laws, conditionsAt(end, model.scope.open(), model.unknowns.state.view.slice()));
    if (traits.needsSupports) requireHeld(stage);
    histories.push({ until: end, formulas: stage.conditions.histories });
    warnings.push(...stage.conditions.warnings);
    if (k > 0) stage.conditions.scope.release();
    return stage;
  });
  const { continued } = assembler.conditions;
  const unjoined = model.layout.remember([unjoinedWarnings, new Set(continued)], () =>
    unjoinedWarnings(assembler.conditions),
  );
  warnings.push(...(model.grid.mesh.remarks ?? []), ...unjoined);
  const hasMemory = laws.evolves || laws.relaxes;
  const formulas = histories.flatMap(({ formulas }) => formulas);
  let schedule = readSchedule(analysis, parameters, switches, formulas, hasMemory, refinements);
  // Without memory or inertia, what happens between two steps does not matter. Along an arc, t is not the time.
  const loads =
    (hasMemory || traits.isInMotion) && traits.inSteps && !isAlongArc(analysis) && new LoadHistories(model, histories);
  if (loads && loads.isCurved) {
    // Runge-Kutta and WENO choose steps of their own between the planned ones.
    const scheme = "scheme" in analysis ? analysis.scheme : undefined;
    if (analysis.steps !== undefined && scheme !== "runge-kutta")
      warnings.push(...loads.missedWarnings(withPlannedStops(schedule).stops.map(({ time }) => time)));
    else if (analysis.steps === undefined && scheme !== "weno") schedule = followingLoads(schedule, loads);
  }
  if (driver) schedule = withPlannedStops(schedule);
  return { schedule, conditionsAt, assembler, warnings };
}
