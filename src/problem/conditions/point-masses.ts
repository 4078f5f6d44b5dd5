// From the conditions of type `point-mass` to the masses of a model.
import { charge } from "../../base/budget.js";
import { InputError } from "../../base/errors.js";
import { isolatedNodes } from "../../model/conditions/loads.js";
import type { PointMass } from "../../model/laws/point-masses.js";
import { weightsAt } from "../../model/spaces/locate.js";
import type { Model } from "../../model/state/model.js";
import { DISPLACEMENT } from "../../theory/fields.js";
import { ComponentReader } from "../input/components.js";
import type { ParameterScope } from "../input/parameters.js";
import type { Problem } from "../schema/problem.js";

export function readPointMasses({ conditions = [] }: Problem, numbers: ParameterScope, model: Model): PointMass[] {
  const fields = new ComponentReader(model.unknowns.nodal, "nodal field", numbers);
  return conditions.flatMap((input, k): PointMass[] => {
    if (input.type !== "point-mass") return [];
    const path = ["conditions", k];
    if (!input.at === !input.where) throw new InputError("invalid-value", "give either 'at' or 'where'", path);
    const field = fields.variable(input.field ?? DISPLACEMENT, [...path, "field"]);
    const mass = numbers.constant(input.value, [...path, "value"]);
    if (mass < 0) throw new InputError("invalid-value", "a mass cannot be negative", [...path, "value"]);
    if (input.at) {
      const point = numbers.point(input.at, [...path, "at"]);
      return [{ field, mass, weights: weightsAt(model.grid, field, point, path, [...path, "at"]) }];
    }
    const nodes = isolatedNodes(model, field, numbers.where(input.where, [...path, "where"]), "mass");
    charge(500 * nodes.length, 200 * nodes.length);
    return Array.from(nodes, (node) => ({ field, mass, weights: [[node, 1]] }));
  });
}
