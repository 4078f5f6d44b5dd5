// Imposes the `conditions` of a problem on a finite element model, as constraints and loads.
import { type Path, within } from "../../base/errors.js";
import { requireOffAxis } from "../../model/conditions/axis.js";
import type { Conditions } from "../../model/conditions/conditions.js";
import { generalisedOf } from "../../model/conditions/generalised.js";
import { loadCells, loadFaces, loadPlace, loadSlopes } from "../../model/conditions/loads.js";
import { periodic } from "../../model/conditions/periodic.js";
import { slope } from "../../model/conditions/slopes.js";
import { clamp, fix, symmetry } from "../../model/conditions/supports.js";
import type { NodalUnknown } from "../../model/spaces/unknowns.js";
import type { Model } from "../../model/state/model.js";
import { isFlux } from "../../theory/fields.js";
import type { ParameterScope } from "../input/parameters.js";
import type { Condition } from "../schema/conditions.js";
import { applyToGeneralised } from "./generalised.js";
import type { Statement } from "./kind.js";
import { isImpulse, isTimed } from "./lifetime.js";
import { ConditionReader } from "./reader.js";
import { conditionKindOf } from "./table.js";

export function applyCondition(conditions: Conditions, input: Condition, path: Path, parameters: ParameterScope): void {
  const read = new ConditionReader(conditions.model.unknowns.nodal, parameters, path);
  const action = (): void => within(path, () => apply(conditions, input, read));
  if (isImpulse(input)) conditions.addImpulses(action);
  else action();
}

function apply(conditions: Conditions, input: Condition, read: ConditionReader<NodalUnknown>): void {
  const { model } = conditions;
  const kind = conditionKindOf(input);
  if (kind.split?.(input).follows === "microhard") requireLasting(model, input, read);
  if (model.axis.size > 0 && !kind.allowsAxis?.(input, read, model)) {
    for (const [key, place] of Object.entries(input).filter(([key]) => key === "where" || key === "of"))
      if (place) requireOffAxis(model, read.parameters.where(place, read.at(key)));
  }
  const generalised = generalisedOf(model);
  if (generalised && applyToGeneralised(conditions, generalised, input, read)) return;
  if (kind.state) impose(conditions, kind.state(input, read), read.path);
  kind.apply?.(input, read, conditions);
}

/** A flux is split where flow is stopped, and a split lasts. */
function requireLasting({ unknowns }: Model, input: Condition, read: ConditionReader<NodalUnknown>): void {
  const flux = [...unknowns.nodal.values()].find(isFlux);
  if (flux && isTimed(input)) read.fail(`with the flux '${flux.name}' this must last the whole run`);
}

function impose(conditions: Conditions, statement: Statement<NodalUnknown>, path: Path): void {
  switch (statement.kind) {
    case "value":
      return fix(conditions, statement.where, statement.values);
    case "clamp":
      return clamp(conditions, statement.where, statement.values);
    case "slope":
      return slope(conditions, statement.where, statement.values, path);
    case "mirror":
      return symmetry(conditions, statement.where);
    case "periodic":
      return periodic(conditions, statement.between, statement.jumps);
    case "traction":
      return void loadFaces(conditions, statement.where, statement);
    case "double-traction":
      return loadSlopes(conditions, statement.where, statement);
    case "body-load":
      return loadCells(conditions, statement.where, statement);
    case "point-load":
      return loadPlace(conditions, statement.place, statement, path);
    default:
      return statement satisfies never;
  }
}
