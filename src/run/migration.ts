// Resumes a checkpoint whose elements had another pressure field, or none. Nodal values and history carry over as they
// are, and the element-wise values are found anew from them.
import type { Monitor } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import { brief } from "../base/wording.js";
import { badCheckpoint } from "../formats/checkpoint.js";
import { Assembler } from "../model/equations/assembler.js";
import type { StateVector } from "../model/state/state-vector.js";
import type { StepperState } from "../solvers/stepping/stepper.js";
import { TangentSystem } from "../solvers/system/tangent-system.js";
import type { Discretisation } from "./discretise.js";

/** A multiplier's penalty leaves a share of its error in each pass. */
const PASSES = 30;

/** Returns the warning that goes with the run. */
export async function migrateElements(
  { model, laws, conditionsAt, schedule }: Discretisation,
  vectors: readonly StateVector[],
  stored: readonly Float64Array[],
  { time, lastStep }: StepperState,
  monitor: Monitor,
): Promise<Warning> {
  const { state, nodalCount } = model.unknowns;
  vectors.forEach(({ values: { view } }, k) => {
    if (stored[k].length < nodalCount && stored[k].length !== view.length)
      throw badCheckpoint("the checkpoint is of other elements");
    if (stored[k].length === view.length) view.set(stored[k]);
    else view.fill(0).set(stored[k].subarray(0, nodalCount));
  });
  await model.scope.temporary(async (scratch) => {
    const end = schedule.stops.find((stop) => stop.isSwitch && stop.time >= time)?.time ?? schedule.duration;
    model.clock.set(time, lastStep, 0);
    const system = await TangentSystem.create(
      new Assembler(laws, conditionsAt(end, scratch, state.view.slice())),
      monitor,
    );
    await system.assemble();
    for (let pass = 0; pass < PASSES; pass++) {
      system.step.view.fill(0);
      system.assembler.expand(system.step, system.condensed, system.change);
      system.move(-1);
      await system.assembleResidual();
    }
    system.release();
  });
  for (const { view } of [model.past.old, model.past.older]) view.set(state.view.subarray(nodalCount), nodalCount);
  const fact = `the steps up to t = ${brief(time)} were computed by an earlier version, whose elements could lock in this problem`;
  return { code: "locking", message: `resume: ${fact}; run it from the start for results that do not` };
}
