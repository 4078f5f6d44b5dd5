// Conditions on u, where that is a part of a generalised displacement and no field of its own.
import type { Path } from "../../base/errors.js";
import type { Conditions } from "../../model/conditions/conditions.js";
import { forceOn, liftedFrom, mirror, stressOn, stressWith, support } from "../../model/conditions/generalised.js";
import { type Load, loadCells, loadFaces, loadPlace } from "../../model/conditions/loads.js";
import { periodic } from "../../model/conditions/periodic.js";
import { select, type Where } from "../../model/spaces/selection.js";
import type { NodalUnknown } from "../../model/spaces/unknowns.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import { componentsOf } from "../../theory/components.js";
import { DISPLACEMENT, vector } from "../../theory/fields.js";
import type { Variable } from "../../theory/symbols.js";
import type { Assigned } from "../input/components.js";
import type { Condition } from "../schema/conditions.js";
import type { LoadOn, Statement } from "./kind.js";
import { whereOf } from "./model-parts.js";
import { ConditionReader } from "./reader.js";
import { conditionKindOf } from "./table.js";

/** Returns whether that is all. It is not for a condition on other fields, or on another body of ordinary materials. */
export function applyToGeneralised(
  conditions: Conditions,
  field: NodalUnknown,
  input: Condition,
  { parameters, path }: ConditionReader<NodalUnknown>,
): boolean {
  const { model } = conditions;
  const kind = conditionKindOf(input);
  if (!kind.state || !kind.actsOnDisplacement(input)) return false;
  const plain = model.unknowns.nodal.get(DISPLACEMENT);
  const place = (): Where =>
    "at" in input && input.at
      ? parameters.where({ point: input.at }, [...path, "at"])
      : whereOf(input, path, parameters);
  const reaches = ({ space }: NodalUnknown): boolean => space.nodesIn(select(model, place())).length > 0;
  // Periodic faces have no `where`, which stands for the whole body, and tie all fields at once.
  if (plain && !reaches(field)) return false;

  const u = displacementIn(parameters.dimension);
  const statement = kind.state(
    input,
    new ConditionReader(new Map([[DISPLACEMENT, u]]), parameters, path, "displacement"),
  );
  const isImposed = impose(conditions, field, statement, path);
  const isSupport = statement.kind === "value" || statement.kind === "clamp" || statement.kind === "mirror";
  return isImposed && !(isSupport && plain && reaches(plain));
}

function displacementIn(dimension: number): Variable {
  const declaration = vector();
  const components = componentsOf(declaration, (["1d", "plane-strain", "3d"] as const)[dimension - 1]);
  return { name: DISPLACEMENT, declaration, components };
}

const byComponent = (values: readonly Assigned<Variable>[]): Map<number, Scalar> =>
  new Map(values.map(({ component, value }) => [component, value]));

const vectorOf = (values: Iterable<[number, Scalar]>): Tensor => {
  const entries = new Map(values);
  return Tensor.from(1, (i) => entries.get(i) ?? ZERO);
};

/** Returns false for what has no meaning for such a field. */
function impose(conditions: Conditions, field: NodalUnknown, statement: Statement<Variable>, path: Path): boolean {
  const force = ({ values }: LoadOn<Variable>): Load => ({ field, values: forceOn(field, vectorOf(values.entries())) });
  switch (statement.kind) {
    case "value":
      support(conditions, field, statement.where, byComponent(statement.values), false);
      return true;
    case "clamp": {
      const all = vectorOf(byComponent(statement.values)).entries.slice(0, conditions.model.grid.dimension);
      support(conditions, field, statement.where, new Map(all.entries()), true);
      return true;
    }
    case "mirror":
      mirror(conditions, field, statement.where);
      return true;
    case "periodic": {
      const plain = conditions.model.unknowns.nodal.get(DISPLACEMENT);
      const lifted = liftedFrom(vectorOf(byComponent(statement.jumps)), field).map((value, component) => ({
        field,
        component,
        value,
      }));
      const jumps = plain
        ? Array.from(byComponent(statement.jumps), ([component, value]) => ({ field: plain, component, value }))
        : [];
      periodic(conditions, statement.between, [...lifted, ...jumps]);
      return true;
    }
    case "traction": {
      const stress = statement.stress ?? stressWith(vectorOf(statement.values.entries()));
      loadFaces(conditions, statement.where, { field, values: stressOn(field, stress) });
      return true;
    }
    case "body-load":
      loadCells(conditions, statement.where, force(statement));
      return true;
    case "point-load":
      loadPlace(conditions, statement.place, force(statement), path);
      return true;
    case "slope":
    case "double-traction":
      return false;
  }
}
