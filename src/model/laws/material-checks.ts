// Checks of materials that need the mesh, since their parameters may vary in space.
import { InputError } from "../../base/errors.js";
import { brief, formatPoint } from "../../base/wording.js";
import { pointAt } from "../../mesh/mesh.js";
import { pointRule, type Rule } from "../../mesh/quadrature.js";
import { gradient, jacobian, substitute } from "../../symbolic/derivative.js";
import { position } from "../../symbolic/place.js";
import { ONE, type Scalar, ZERO } from "../../symbolic/scalar.js";
import { axesOfDerivative } from "../../theory/geometry.js";
import type { Requirement } from "../../theory/material.js";
import { type Patch, whole } from "../grid/grid.js";
import { type Binding, compileProgram, Sampler } from "../grid/sampler.js";
import type { Model } from "../state/model.js";

export function checkMaterials(model: Model): void {
  model.materials.forEach((material, index) => {
    checkRequirements(model, material.requirements, model.domainsOf(index));
    if (!material.theory.definition.indefinite) checkStability(model, index);
  });
}

/** Parameters are in their ranges at every integration point. */
export function checkRequirements(
  { grid, scope }: Model,
  requirements: readonly Requirement[],
  domains: readonly { patch: Patch; rule: Rule }[],
): void {
  for (const { holds, shown, message, path } of requirements) {
    for (const { patch, rule } of domains) {
      scope.temporary((scratch) => {
        const table = (outputs: readonly Scalar[]): Float64Array =>
          new Sampler(scratch, grid, patch, rule, compileProgram(outputs, new Map())).table().view;
        const point = table([holds]).indexOf(0);
        if (point < 0) return;
        const place = formatPoint(pointAt(table(position.entries), point), grid.dimension);
        throw new InputError("invalid-value", `at ${place}, ${message(brief(table([shown])[point]))}`, path);
      });
    }
  }
}

/** The energy curves upwards, or not at all, in every direction from the undeformed state. */
function checkStability(model: Model, material: number): void {
  const { grid, scope } = model;
  const { energy, path } = model.materials[material];
  const inputs = [...model.bindings[material].keys()];
  const places = [...model.bindings[material].values()];
  const conjugates = gradient(energy, inputs);
  const all = jacobian(conjugates, inputs).flatMap((row, i) =>
    [...row].filter(([j]) => j <= i && conjugates[j] !== ZERO).map(([j, value]) => ({ i, j, value })),
  );
  const unloaded = new Map([...model.readableIn(material).keys()].map((input) => [input, ZERO]));
  const atRest = substitute(
    all.map(({ value }) => value),
    unloaded,
  );
  // An energy such as |p|^1.5 has no curvature at rest, and nothing can be said of those rows.
  const atOneRadius = grid.isRevolved ? substitute(atRest, new Map([[position.at(0), ONE]])) : atRest;
  const singular = new Set(all.flatMap(({ i, j }, e) => (Number.isFinite(atOneRadius[e].value ?? 0) ? [] : [i, j])));
  const entries = all
    .map((entry, e) => ({ ...entry, value: atRest[e] }))
    .filter(({ i, j }) => !singular.has(i) && !singular.has(j));
  const values = entries.map(({ value }) => value);
  const program = compileProgram(values, new Map());
  const orderOf = ({ derivative }: Binding): number => axesOfDerivative(grid.dimension, derivative).length;
  const kinds = places.map((place) =>
    places.findIndex((other) => other.field === place.field && orderOf(other) === orderOf(place)),
  );
  const isUniform = values.every(({ value }) => value !== undefined);

  for (const part of model.partsOf(material)) {
    scope.temporary((scratch) => {
      const size = inputs.length;
      const triples = scratch.ints(entries.flatMap(({ i, j }, e) => [i, j, program.tape.outputs[e]]));
      const kind = scratch.ints(kinds);
      const work = scratch.doubles(size + size * size);
      const hessian = scratch.struct("Hessian", { size, count: entries.length, entries: triples, kind, work });
      const rule = isUniform ? pointRule([part.type.shape.vertices[0]]) : model.ruleOf(part);
      const sampler = new Sampler(
        scratch,
        grid,
        isUniform ? { part, cells: Int32Array.of(0) } : whole(part),
        rule,
        program,
      );
      for (const { first, count } of sampler.batches()) {
        const found = scratch.call.firstUnstable(hessian, sampler.law.registers, count * rule.points.length);
        if (found < 0) continue;
        const cell = part.cells[first + Math.floor(found / size / rule.points.length)];
        const place = isUniform ? "" : ` in ${grid.describeCell(cell)}`;
        const reason = `the energy is indefinite${place}: it falls along a deformation with ${inputs[found % size].name}`;
        throw new InputError(
          "unstable-material",
          `${reason}; check the signs and sizes of the constants, or give a theory that is a saddle by design indefinite: true`,
          path,
        );
      }
    });
  }
}
