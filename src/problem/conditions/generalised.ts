// Conditions on u, where that is a part of a generalised displacement and no field of its own.
import { InputError, type Path } from "../../base/errors.js";
import type { Conditions } from "../../model/conditions/conditions.js";
import { forceOn, liftedFrom, mirror, stressOn, stressWith, support } from "../../model/conditions/generalised.js";
import { loadCells, loadFaces, loadNodes, loadPoint } from "../../model/conditions/loads.js";
import { periodic } from "../../model/conditions/periodic.js";
import { select, type Where } from "../../model/spaces/selection.js";
import type { NodalUnknown } from "../../model/spaces/unknowns.js";
import { normal } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { Tensor } from "../../symbolic/tensor.js";
import { componentsOf } from "../../theory/components.js";
import { DISPLACEMENT, vector } from "../../theory/fields.js";
import type { Variable } from "../../theory/symbols.js";
import { ComponentReader, readStress } from "../input/components.js";
import type { ParameterScope, Variation } from "../input/parameters.js";
import type { Condition, FieldValue } from "../schema/problem.js";

const namesDisplacement = (name = DISPLACEMENT): boolean => name.split(".")[0] === DISPLACEMENT;

/** Returns whether that is all. It is not for a condition on other fields, or on another body of ordinary materials. */
export function applyToGeneralised(
  conditions: Conditions,
  field: NodalUnknown,
  input: Condition,
  path: Path,
  numbers: ParameterScope,
): boolean {
  const { model } = conditions;
  const declaration = vector();
  const u: Variable = {
    name: DISPLACEMENT,
    declaration,
    components: componentsOf(declaration, (["1d", "plane-strain", "3d"] as const)[numbers.dimension - 1]),
  };
  const reader = new ComponentReader(new Map([[DISPLACEMENT, u]]), "displacement", numbers);
  const where = (): Where => numbers.where("where" in input ? input.where : undefined, [...path, "where"]);
  const read = (values: Record<string, FieldValue>, key: string, variation: Variation): Map<number, Scalar> =>
    new Map(reader.assignments(values, [...path, key], variation).map(({ component, value }) => [component, value]));
  const vectorOf = (values: Map<number, Scalar>): Tensor => Tensor.from(1, (i) => values.get(i) ?? ZERO);
  const load = (value: FieldValue, variation: Variation): Tensor => {
    const given = reader.spread(reader.slots(DISPLACEMENT, path), value, [...path, "value"], variation);
    return vectorOf(new Map(given.map(({ component, value: own }) => [component, own])));
  };
  const pull = (traction: Tensor): void =>
    void loadFaces(conditions, where(), { field, values: stressOn(field, stressWith(traction)) });

  if ("field" in input && !namesDisplacement(input.field)) return false;
  const plain = model.unknowns.nodal.get(DISPLACEMENT);
  const place = (): Where =>
    "at" in input && input.at ? numbers.where({ point: input.at }, [...path, "at"]) : where();
  const reaches = ({ space }: NodalUnknown): boolean => space.nodesIn(select(model, place())).length > 0;
  if (plain && input.type !== "periodic" && !reaches(field)) return false;
  const isAll = (): boolean => !plain || !reaches(plain);
  switch (input.type) {
    case "fix":
      if (!Object.keys(input.values).some(namesDisplacement)) return false;
      support(conditions, field, where(), read(input.values, "values", "face"), false);
      return isAll();
    case "clamp": {
      const given = vectorOf(read(input.values ?? {}, "values", "face"));
      support(conditions, field, where(), new Map(u.components.map((_, i) => [i, given.at(i)])), true);
      return isAll();
    }
    case "symmetry":
      mirror(conditions, field, where());
      return isAll();
    case "periodic": {
      if (!Object.keys(input.jump ?? {}).some(namesDisplacement)) return false;
      const [from, to] = input.between.map((own, i) => numbers.where(own, [...path, "between", i]));
      const jump = read(input.jump!, "jump", "time");
      periodic(
        conditions,
        [from, to],
        [
          ...liftedFrom(vectorOf(jump), field).map((value, component) => ({ field, component, value })),
          ...(plain ? Array.from(jump, ([component, value]) => ({ field: plain, component, value })) : []),
        ],
      );
      return true;
    }
    case "traction":
      pull(load(input.value, "face"));
      return true;
    case "pressure":
      pull(normal.times(numbers.expression(input.value, [...path, "value"], "face").negated()));
      return true;
    case "body-force":
      loadCells(conditions, where(), { field, values: forceOn(field, load(input.value, "time")) });
      return true;
    case "point-force": {
      if (!input.at === !input.where) throw new InputError("invalid-value", "give either 'at' or 'where'", path);
      const force = { field, values: forceOn(field, load(input.value, "time")) };
      if (input.at) loadPoint(conditions, numbers.point(input.at, [...path, "at"]), force, path);
      else loadNodes(conditions, where(), force);
      return true;
    }
    case "stress":
      loadFaces(conditions, where(), { field, values: stressOn(field, readStress(input.value, path, numbers)) });
      return true;
    default:
      return false;
  }
}
