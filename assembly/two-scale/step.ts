// The linear equations of one iteration in a unit cell. Values that bounds hold are cut out of them, as for a body.
import { addScaled, gather, multiplyEach, setSum } from "../dense/vector";
import { recoverInternal } from "../element/condensation";
import { Doubles } from "../memory";
import { clampToBox, overstep, selectActive, setBox } from "../sparse/bounds";
import { factoriseWhole, solveWhole } from "../sparse/direct/direct";
import { multiply } from "../sparse/matrix";
import { isolate, readDiagonal } from "../sparse/operator";
import { expand } from "../sparse/reduction";
import { ActiveBounds, CellWorkspace } from "./workspace";

/** Brings the state within the bounds of this step. */
export function confine(s: CellWorkspace): void {
  const h = s.bounds;
  if (!h) return;
  setBox(h.box, h.limits, s.target.reduction, s.prescribed);
  gather(h.box.values, s.state, s.unknownOfEquation, s.equations);
  h.work.copy(h.box.values, s.equations);
  if (!clampToBox(h.box)) return;
  setSum(h.work, h.box.values, -1, h.work, 0, h.work, s.equations);
  expand(s.target.reduction, h.work, s.condensed);
  addScaled(s.state, 1, s.condensed, s.nodal);
}

/** The residual, less what bounds carry. */
export function unbalanced(s: CellWorkspace): Doubles {
  const h = s.bounds;
  if (!h) return s.force;
  readDiagonal(s.target.pattern, s.direct.values, h.box.diagonal);
  selectActive(h.box, s.force, 1, h.work);
  return h.work;
}

/** Factorises, and solves K change = residual. */
export function findChange(s: CellWorkspace): void {
  const h = s.bounds;
  if (h) findHeldStep(s, h);
  else {
    factoriseWhole(s.direct);
    s.step.copy(s.force, s.equations);
    solveStep(s);
  }
  expand(s.target.reduction, s.step, s.change);
  for (let k = 0; k < s.passes.length; k++) {
    const pass = s.passes[k];
    const condensation = pass.condensation;
    if (condensation) recoverInternal(pass.sweep.domain, pass.sweep.cells, condensation, s.condensed, s.change);
  }
}

/** step <- inverse(K) step, with the held values staying. */
export function solveStep(s: CellWorkspace): void {
  const h = s.bounds;
  if (h) multiplyEach(s.step, s.step, h.box.mask, s.equations);
  solveWhole(s.direct, s.step, 1);
}

/** Values that the step would take past their bounds are held too. */
function findHeldStep(s: CellWorkspace, h: ActiveBounds): void {
  const pattern = s.target.pattern;
  const values = s.direct.values;
  const upper = s.direct.upper;
  do {
    multiply(pattern, values, upper ? upper : values, h.box.gap, h.work);
    addScaled(s.force, -1, h.work, s.equations);
    isolate(pattern, values, h.box.mask, 1);
    if (upper) isolate(pattern, upper, h.box.mask, 1);
    factoriseWhole(s.direct);
    s.step.copy(s.force, s.equations);
    solveStep(s);
    addScaled(s.step, 1, h.box.gap, s.equations);
  } while (overstep(h.box, s.step, 1) > 0);
}
