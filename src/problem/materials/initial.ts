// From the key `initial` to the state that a model starts in.
import { setInitialState, type Start } from "../../model/state/initial.js";
import type { Model } from "../../model/state/model.js";
import type { Variable } from "../../theory/symbols.js";
import { ComponentReader } from "../input/components.js";
import type { ParameterScope } from "../input/parameters.js";
import type { Problem } from "../schema/problem.js";

export function readInitial({ initial = {} }: Problem, parameters: ParameterScope, model: Model): void {
  const history = model.materials.flatMap((material) => material.history);
  const start = (key: "values" | "rates", variables: Variable[], kind: string): Start => {
    const reader = new ComponentReader(
      new Map(variables.map((variable) => [variable.name, variable])),
      kind,
      parameters,
    );
    const given = reader.assignments(initial[key] ?? {}, ["initial", key], "position");
    return ({ name, components }) =>
      components.map(
        (wanted) =>
          given.findLast(
            ({ field, component }) => field.name === name && field.components[component].name === wanted.name,
          )?.value,
      );
  };
  const fields = [...model.unknowns.nodal.values()];
  setInitialState(
    model,
    start("values", [...fields, ...history], "nodal field or history"),
    start("rates", fields, "nodal field"),
  );
}
