// The states of a unit cell under a unit of each macro input.
import type { Doubles } from "../../kernel/kernel.js";
import { setFields } from "../../model/initial.js";
import { ONE, type Scalar, ZERO } from "../../symbolic/scalar.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import type { Variable } from "../../theory/symbols.js";
import type { Equations } from "../equations.js";
import type { Cell } from "../homogenization/window.js";

/** A component of the macro displacement, and its derivative as a field counts them: 0 for the value. */
export interface MacroInput {
  component: number;
  derivative: number;
}

/** The translations come first. A cell at rest has no use for them. */
export function macroInputs(dimension: number, moves: boolean): MacroInput[] {
  const axes = [0, 1, 2].slice(0, dimension);
  return [
    ...(moves ? axes.map((component) => ({ component, derivative: 0 })) : []),
    ...axes.flatMap((component) => axes.map((axis) => ({ component, derivative: 1 + axis }))),
  ];
}

/** u = e_i or u = e_i Y_j throughout, one after another. */
export function affineStates(cell: Cell, inputs: readonly MacroInput[]): Doubles {
  const { model } = cell;
  const { nodalCount } = model.unknowns;
  const states = model.scope.doubles(inputs.length * nodalCount);
  inputs.forEach(({ component, derivative }, k) => {
    const value = derivative === 0 ? ONE : cell.coordinate(derivative - 1);
    const formulas = ({ name, declaration, components }: Variable): Scalar[] =>
      components.map(({ indices: [i, j] }) => {
        if (name === DISPLACEMENT || declaration.follows === DISPLACEMENT) return i === component ? value : ZERO;
        return declaration.gradientOf === DISPLACEMENT && i === component && j === derivative - 1 ? ONE : ZERO;
      });
    for (const material of model.materials.keys())
      setFields(model, material, formulas, states.part(k * nodalCount, nodalCount), []);
  });
  return states;
}

/** The same with the gradients' states cut down to the values that conditions decide, which few cells touch. */
export function liftsOf(equations: Equations, affine: Doubles, inputs: readonly MacroInput[]): Doubles {
  const { scope, unknowns } = equations.assembly.model;
  const lifts = scope.doubles(affine.view.slice());
  scope.temporary((scratch) => {
    const [free, all] = [scratch.doubles(equations.size), scratch.doubles(unknowns.nodalCount)];
    inputs.forEach(({ derivative }, k) => {
      if (derivative === 0) return;
      const own = lifts.part(k * all.length);
      equations.expand(equations.gather(free, own), all);
      scratch.call.addScaled(own, -1, all, all.length);
    });
  });
  return lifts;
}
