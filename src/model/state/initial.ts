// The state that a run starts from.
import { InputError, type Path } from "../../base/errors.js";
import type { Doubles } from "../../kernel/kernel.js";
import { position } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import type { Variable } from "../../theory/symbols.js";
import type { Part } from "../grid/grid.js";
import { compileProgram, sampleNodes, Sampler } from "../grid/sampler.js";
import { interpolant } from "../spaces/argyris-selection.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "./model.js";

/** What the problem gives for each component of a field or history variable, as a formula of the position. */
export type Start = (variable: Variable) => (Scalar | undefined)[];

/** Sets the fields, their rates and the history. What the problem leaves out, the theory gives, or else it is zero. */
export function setInitialState(model: Model, values: Start, rates: Start): void {
  const { scope, grid, past, unknowns } = model;
  model.materials.forEach(({ history, initial }, material) => {
    const start = (own: Variable): Scalar[] =>
      values(own).map((value, c) => value ?? initial.get(own.name)?.[c] ?? ZERO);
    setFields(model, material, start, unknowns.state, ["initial", "values"]);
    setFields(model, material, (own) => rates(own).map((rate) => rate ?? ZERO), past.oldRate, ["initial", "rates"]);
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
  formulas: (own: Variable) => Scalar[],
  target: Doubles,
  path: Path,
): void {
  for (const field of model.unknowns.nodal.values()) {
    const own = formulas(field);
    if (own.every((value) => value === ZERO)) continue;
    const parts = model.partsOf(material).filter((other) => field.space.parts.has(other));
    const program = compileProgram(own, new Map());
    for (const part of parts) {
      if (field.space.splines) setSplines(model, field, part, own, target.part(field.first));
      else if (field.space.argyris) setArgyris(model, field, part, own, target.part(field.first));
      else sampleNodes(model.grid, field.space, part, program, target.part(field.first));
    }
  }
  requireFinite(model, target, path);
}

function setSplines(
  model: Model,
  { space, width }: NodalUnknown,
  part: Part,
  formulas: Scalar[],
  target: Doubles,
): void {
  const positions = model.positionsOf(space).view.slice();
  model.scope.temporary((scratch) => {
    const values = scratch.doubles(evaluateTable(scratch, position.entries, formulas, positions));
    space.splines!.interpolate(values, width);
    const from = values.view;
    const to = target.view;
    for (const node of new Set(space.parts.get(part)!.nodes.view))
      to.set(from.subarray(node * width, (node + 1) * width), node * width);
  });
}

function setArgyris(
  model: Model,
  { space, width }: NodalUnknown,
  part: Part,
  formulas: Scalar[],
  target: Doubles,
): void {
  const nodes = [...new Set(space.parts.get(part)!.nodes.view)];
  // The model keeps the positions, so they must not be made within a temporary scope.
  model.positionsOf(space);
  model.scope.temporary((scratch) => {
    const from = interpolant(scratch, model, space.argyris!, formulas, nodes)();
    const to = target.view;
    nodes.forEach((node, k) => to.set(from.subarray(k * width, (k + 1) * width), node * width));
  });
}

function requireFinite({ scope }: Model, values: Doubles, path: Path): void {
  if (scope.call.firstNonFinite(values, values.length) < 0) return;
  throw new InputError("invalid-value", "a formula here is not finite somewhere in the body", path);
}
