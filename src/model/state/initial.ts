// The state that a run starts from.
import { InputError, type Path } from "../../base/errors.js";
import type { Doubles } from "../../kernel/kernel.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import type { Variable } from "../../theory/symbols.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import type { Model } from "./model.js";

/** What the problem gives for each component of a field or history variable, as a formula of the position. */
export type Start = (variable: Variable) => (Scalar | undefined)[];

/** Sets the fields, their rates and the history. What the problem leaves out, the theory gives, or else it is zero. */
export function setInitialState(model: Model, values: Start, rates: Start): void {
  const { scope, grid, past, unknowns } = model;
  model.materials.forEach(({ history, initial }, material) => {
    const start = (variable: Variable): Scalar[] =>
      values(variable).map((value, c) => value ?? initial.get(variable.name)?.[c] ?? ZERO);
    setFields(model, material, start, unknowns.state, ["initial", "values"]);
    setFields(model, material, (variable) => rates(variable).map((rate) => rate ?? ZERO), past.oldRate, [
      "initial",
      "rates",
    ]);
    const program = compileProgram(history.flatMap(start), new Map());
    for (const { patch, rule } of history.length > 0 ? model.domainsOf(material) : []) {
      const table = model.history[material].of(patch);
      scope.temporary((scratch) => new Sampler(scratch, grid, patch, rule, program).table(table));
      requireFinite(model, table, ["initial", "values"]);
    }
  });
  past.old.view.set(unknowns.state.view);
}

/** Sets the nodal fields in one material to formulas of the position. */
export function setFields(
  model: Model,
  material: number,
  formulas: (variable: Variable) => Scalar[],
  target: Doubles,
  path: Path,
): void {
  for (const field of model.unknowns.nodal.values()) {
    const components = formulas(field);
    if (components.every((value) => value === ZERO)) continue;
    const parts = model.partsOf(material).filter((other) => field.space.parts.has(other));
    for (const part of parts) field.space.interpolate(components, part, target.part(field.first));
  }
  requireFinite(model, target, path);
}

function requireFinite({ scope }: Model, values: Doubles, path: Path): void {
  if (scope.call.firstNonFinite(values, values.length) < 0) return;
  throw new InputError("invalid-value", "a formula here is not finite somewhere in the body", path);
}
