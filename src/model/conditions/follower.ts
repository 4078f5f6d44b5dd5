// Loads that follow a face as it deforms. They are laws of that face, so their tangent is exact.
import type { Path } from "../../errors.js";
import { sideRule } from "../../mesh/quadrature.js";
import { normal } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { dot, type Tensor } from "../../symbolic/tensor.js";
import { DISPLACEMENT, type TensorField } from "../../theory/fields.js";
import { cofactor, deformationGradient } from "../../theory/kinematics.js";
import type { Material } from "../../theory/material.js";
import { work } from "../../theory/step.js";
import { Integrator } from "../integrator.js";
import { deriveLaw } from "../law.js";
import { PointTable } from "../point-table.js";
import type { Patch } from "../grid.js";
import type { Conditions } from "./conditions.js";

export const displacementOf = ({ fields }: Material): TensorField =>
  fields.find(({ name }) => name === DISPLACEMENT)!.value as TensorField;

/** n da / dA, by Nanson's formula. At small strain a face stays as it is. */
export const areaVector = (material: Material): Tensor =>
  material.isFiniteStrain ? dot(cofactor(deformationGradient(displacementOf(material).grad)), normal) : normal;

/** A force per deformed area, against the deformed normal. */
export function followPressure(conditions: Conditions, patches: readonly Patch[], pressure: Scalar, path: Path): void {
  const { model, scope } = conditions;
  conditions.noteHistory([pressure]);
  for (const patch of patches) {
    const { material: m, type } = patch.part;
    const [material, bindings] = [model.materials[m], model.bindings[m]];
    const lagrangian = work(areaVector(material).times(pressure), displacementOf(material));
    const law = deriveLaw(
      { lagrangian, regularisation: ZERO, advanced: [], remembered: [], renewed: [] },
      bindings,
      bindings,
    );
    const rule = sideRule(
      type.shape,
      patch.side!,
      model.grid.dimension * model.orderOf(m) + (pressure.value === undefined ? 2 : 0),
    );
    const none = new PointTable(scope, [], [{ patch, rule }]);
    const fields = model.unknowns.ofMaterial[m].filter(({ declaration }) => !declaration.elementwise);
    conditions.followers.push(new Integrator(model, patch, rule, { law, path, fields, history: none, memory: none }));
  }
}
