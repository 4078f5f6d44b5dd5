// Where the fields of a result come from, once the solver's memory is gone.
import { unknownName } from "../base/wording.js";
import { Kernel } from "../kernel/kernel.js";
import { NodalFields, type NodalValues, type ResultMesh } from "../model/outputs/nodal-fields.js";
import { type Body, Model } from "../model/state/model.js";

/** Fields that were evaluated during the solve, by a method that has no model to evaluate them later. */
export interface Still {
  mesh: ResultMesh;
  fields: NodalValues[];
}

export type Shown = Pick<NodalFields, "mesh" | "field">;

function showStill({ mesh, fields }: Still): Shown {
  const field = (name: string): NodalValues => {
    const found = fields.find((own) => own.name === name);
    if (found) return structuredClone(found);
    throw unknownName(
      "field",
      name,
      fields.map((own) => own.name),
    );
  };
  return { mesh: () => structuredClone(mesh), field };
}

/** Evaluates fields on demand, in a small kernel of its own that all results of a run share. */
export class FieldSource {
  private opened?: { model: Model; picture: NodalFields };
  private shown?: readonly Float64Array[];

  constructor(readonly body: Body | Still) {}

  show(solution: readonly Float64Array[]): Shown {
    if ("fields" in this.body) return showStill(this.body);
    if (!this.opened) {
      const model = new Model(new Kernel(), this.body);
      this.opened = { model, picture: new NodalFields(model) };
    }
    const { model, picture } = this.opened;
    if (this.shown === solution) return picture;
    model.solution.forEach((vector, k) => vector.view.set(solution[k]));
    model.revision++;
    this.shown = solution;
    return picture;
  }
}
