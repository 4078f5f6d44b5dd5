// The linear equations of one iteration in a unit cell. Values that bounds hold are cut out of them, as for a body.
import { addScaled, gather, multiplyEach, setSum } from "../dense/vector";
import { recoverInternal } from "../element/condensation";
import { Doubles } from "../memory";
import { clampToBox, overstep, selectActive, setBox } from "../sparse/bounds";
import { factoriseWhole, solveWhole } from "../sparse/direct/direct";
import { multiply } from "../sparse/product";
import { isolate, readDiagonal } from "../sparse/operator";
import { expand } from "../sparse/reduction";
import { ActiveBounds, CellWorkspace } from "./workspace";

/** Brings the state within the bounds of this step. */
export function confine(workspace: CellWorkspace): void {
  const bounds = workspace.bounds;
  if (!bounds) return;
  setBox(bounds.box, bounds.limits, workspace.target.reduction, workspace.prescribed);
  gather(bounds.box.values, workspace.state, workspace.unknownOfEquation, workspace.equations);
  bounds.work.copy(bounds.box.values, workspace.equations);
  if (!clampToBox(bounds.box)) return;
  setSum(bounds.work, bounds.box.values, -1, bounds.work, 0, bounds.work, workspace.equations);
  expand(workspace.target.reduction, bounds.work, workspace.condensed);
  addScaled(workspace.state, 1, workspace.condensed, workspace.nodal);
}

/** The residual, less what bounds carry. */
export function unbalanced(workspace: CellWorkspace): Doubles {
  const bounds = workspace.bounds;
  if (!bounds) return workspace.force;
  readDiagonal(workspace.target.pattern, workspace.direct.values, bounds.box.diagonal);
  selectActive(bounds.box, workspace.force, 1, bounds.work);
  return bounds.work;
}

/** Factorises, and solves K change = residual. */
export function findChange(workspace: CellWorkspace): void {
  const bounds = workspace.bounds;
  if (bounds) findHeldStep(workspace, bounds);
  else {
    factoriseWhole(workspace.direct);
    workspace.step.copy(workspace.force, workspace.equations);
    solveStep(workspace);
  }
  expand(workspace.target.reduction, workspace.step, workspace.change);
  for (let k = 0; k < workspace.passes.length; k++) {
    const pass = workspace.passes[k];
    const condensation = pass.condensation;
    if (condensation)
      recoverInternal(pass.sweep.domain, pass.sweep.cells, condensation, workspace.condensed, workspace.change);
  }
}

/** step <- inverse(K) step, with the held values staying. */
export function solveStep(workspace: CellWorkspace): void {
  const bounds = workspace.bounds;
  if (bounds) multiplyEach(workspace.step, workspace.step, bounds.box.mask, workspace.equations);
  solveWhole(workspace.direct, workspace.step, 1);
}

/** Values that the step would take past their bounds are held too. */
function findHeldStep(workspace: CellWorkspace, bounds: ActiveBounds): void {
  const pattern = workspace.target.pattern;
  const values = workspace.direct.values;
  const upper = workspace.direct.upper;
  do {
    multiply(pattern, values, upper ? upper : values, bounds.box.gap, bounds.work);
    addScaled(workspace.force, -1, bounds.work, workspace.equations);
    isolate(pattern, values, bounds.box.mask, 1);
    if (upper) isolate(pattern, upper, bounds.box.mask, 1);
    factoriseWhole(workspace.direct);
    workspace.step.copy(workspace.force, workspace.equations);
    solveStep(workspace);
    addScaled(workspace.step, 1, bounds.box.gap, workspace.equations);
  } while (overstep(bounds.box, workspace.step, 1) > 0);
}
