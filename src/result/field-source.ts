// Where the fields of a result come from, once the solver's memory is gone.
import { unknownName } from "../base/wording.js";
import { Kernel } from "../kernel/kernel.js";
import { NodalFields, type NodalValues, type ResultMesh } from "../model/outputs/nodal-fields.js";
import { type Body, Model } from "../model/state/model.js";

/** Fields that were evaluated during the solve, by a method that has no model to evaluate them later. */
export interface StoredFields {
  mesh: ResultMesh;
  fields: NodalValues[];
}

export type Shown = Pick<NodalFields, "mesh" | "field">;

function showStored({ mesh, fields }: StoredFields): Shown {
  const field = (name: string): NodalValues => {
    const found = fields.find((stored) => stored.name === name);
    if (found) return structuredClone(found);
    throw unknownName(
      "field",
      name,
      fields.map((stored) => stored.name),
    );
  };
  return { mesh: () => structuredClone(mesh), field };
}

/** Evaluates fields on demand, in a small kernel of its own that all results of a run share. */
export class FieldSource {
  private opened?: { model: Model; nodalFields: NodalFields };
  private shown?: readonly Float64Array[];

  constructor(readonly body: Body | StoredFields) {}

  show(solution: readonly Float64Array[]): Shown {
    if ("fields" in this.body) return showStored(this.body);
    if (!this.opened) {
      const model = new Model(new Kernel(), this.body);
      this.opened = { model, nodalFields: new NodalFields(model) };
    }
    const { model, nodalFields } = this.opened;
    if (this.shown === solution) return nodalFields;
    model.solution.forEach((vector, k) => vector.view.set(solution[k]));
    model.revision++;
    this.shown = solution;
    return nodalFields;
  }
}
