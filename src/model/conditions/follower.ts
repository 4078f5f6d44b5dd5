// Loads that follow a face as it deforms. They are laws of that face, so their tangent is exact.
import type { Path } from "../../base/errors.js";
import { sideRule } from "../../mesh/quadrature.js";
import { normal } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { dot, norm, type Tensor } from "../../symbolic/tensor.js";
import { DISPLACEMENT, type TensorField } from "../../theory/fields.js";
import { cofactor, deformationGradient } from "../../theory/kinematics.js";
import type { Material } from "../../theory/material.js";
import { work } from "../../theory/step.js";
import type { Patch } from "../grid/grid.js";
import { PointTable } from "../grid/point-table.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import { Integrator } from "../laws/integrator.js";
import { deriveLaw } from "../laws/law.js";
import { selectSides, type Where } from "../spaces/selection.js";
import type { Model } from "../state/model.js";
import type { Conditions } from "./conditions.js";

export const displacementOf = ({ fields }: Material): TensorField =>
  fields.find(({ name }) => name === DISPLACEMENT)!.value as TensorField;

/** n da / dA, by Nanson's formula. At small strain a face stays as it is. */
export const areaVector = (material: Material): Tensor =>
  material.isFiniteStrain ? dot(cofactor(deformationGradient(displacementOf(material).grad)), normal) : normal;

/** Gives the area of some faces in the present state. */
export function deformedArea(model: Model, where: Where): () => number {
  const { scope, grid, materials, bindings } = model;
  const samplers = grid.sidePatches(selectSides(model, where)).map((patch) => {
    const { material: m, type } = patch.part;
    const program = compileProgram([norm(areaVector(materials[m]))], bindings[m]);
    return new Sampler(scope, grid, patch, sideRule(type.shape, patch.side!, 2 * model.orderOf(m)), program);
  });
  const total = scope.doubles(1);
  return () => {
    total.view[0] = 0;
    for (const sampler of samplers) sampler.integrate(total);
    return total.view[0];
  };
}

/** A force per deformed area, against the deformed normal. */
export function followPressure(conditions: Conditions, patches: readonly Patch[], pressure: Scalar, path: Path): void {
  const { model, scope } = conditions;
  conditions.noteHistory([pressure]);
  const integrators = patches.map((patch) => {
    const { material: m, type } = patch.part;
    const material = model.materials[m];
    const bindings = model.bindings[m];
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
    return new Integrator(model, patch, rule, { law, path, fields, history: none, memory: none });
  });
  if (integrators.length > 0) conditions.stateDependent.push({ integrators });
}
