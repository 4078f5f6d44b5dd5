// The states of a unit cell under a unit of each macro input.
import type { Doubles } from "../../kernel/kernel.js";
import { type MacroInput, setAffine } from "../../model/state/affine-states.js";
import type { UnitCell } from "../homogenization/unit-cell.js";
import type { FreeEquations } from "../system/free-equations.js";

/** u = e_i or u = e_i Y_j throughout, one after another. */
export function affineStates(cell: UnitCell, inputs: readonly MacroInput[]): Doubles {
  const { model } = cell;
  const { nodalCount } = model.unknowns;
  const states = model.scope.doubles(inputs.length * nodalCount);
  inputs.forEach((input, k) => setAffine(model, cell.window.centre, input, states.part(k * nodalCount, nodalCount)));
  return states;
}

/** The same with the gradients' states cut down to the values that conditions decide, which few cells touch. */
export function liftsOf(equations: FreeEquations, affine: Doubles, inputs: readonly MacroInput[]): Doubles {
  const { scope, unknowns } = equations.assembler.model;
  const lifts = scope.doubles(affine.view.slice());
  scope.temporary((scratch) => {
    const free = scratch.doubles(equations.size);
    const all = scratch.doubles(unknowns.nodalCount);
    inputs.forEach(({ derivative }, k) => {
      if (derivative === 0) return;
      const lift = lifts.part(k * all.length);
      equations.expand(equations.gather(free, lift), all);
      scratch.call.addScaled(lift, -1, all, all.length);
    });
  });
  return lifts;
}
