// What a body of revolution implies for its conditions.
import { InputError, type Path } from "../../base/errors.js";
import { sum } from "../../symbolic/functions.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { offsetOf } from "../../symbolic/tensor.js";
import { overRadius, turned } from "../../theory/revolution.js";
import { select, type Where } from "../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { Assignment, Conditions } from "./conditions.js";
import { levelled } from "./constraints.js";
import { rulesFor } from "./rules/rules.js";
import { scaled, termsOf } from "./rules/traces.js";
import { derivativesBehind } from "./smoothness.js";

const PATH: Path = ["geometry"];

/**
 * Sums of components whose k-th derivative along x is zero on the axis. That of a smooth field holds only the harmonics
 * m = k, k - 2, ... of the turn W, which the product of W^2 + m^2, or of W for m = 0, takes to zero.
 */
function irregularParts({ components, declaration: { rank } }: NodalUnknown, k: number): number[][] {
  const images = components.map(({ pattern }) => {
    let image = pattern;
    for (let m = k; m > 0; m -= 2)
      image = turned(turned(image, rank), rank).map((entry, e) => entry + m * m * image[e]);
    return k % 2 === 0 ? turned(image, rank) : image;
  });
  const rows = (images[0] ?? []).map((_, e) => images.map((image) => image[e])).filter((row) => row.some(Boolean));
  return [...new Map(rows.map((row) => [row.join(), row])).values()];
}

/** Keeps every field regular on the axis, with all derivatives below the highest that its laws read. */
export function closeAxis(conditions: Conditions): void {
  const { model, constraints, continued } = conditions;
  if (!model.grid.isRevolved) return;
  for (const side of model.axis) continued.add(side);
  for (const field of model.unknowns.nodal.values()) {
    for (let k = 0; k < (field.declaration.derivatives ?? 1); k++) {
      const parts = irregularParts(field, k);
      const sides = [...model.axis].filter((side) => k < derivativesBehind(model, field, side));
      for (const { terms, priority } of rulesFor(field).onAxis(conditions, sides, field, k)) {
        const rows = parts.map((part) =>
          levelled({
            terms: part.flatMap((factor, component) => termsOf({ field, component }, scaled(terms, factor))),
          }),
        );
        constraints.add(rows, PATH, priority);
      }
    }
  }
}

/** The axis has no area, so a load there does nothing, and what a support does there fades as the mesh is refined. */
export function requireOffAxis(model: Model, { selectors, path }: Where): void {
  for (const selector of model.axis.size > 0 ? selectors : []) {
    const { sides } = select(model, { selectors: [selector], path });
    if (sides.length === 0 || !sides.every((side) => model.axis.has(side))) continue;
    const fact = "these faces lie on the axis, which is a line inside the body and is kept regular without a condition";
    throw new InputError("invalid-value", `${fact}; leave them out, or name a point`, path);
  }
}

/** What each component of a field adds to an entry of its gradient, times x, if that entry is along the hoop. */
const hoopFactors = ({ components, declaration }: NodalUnknown, indices: readonly number[]): number[] =>
  components.map(({ pattern }) =>
    indices.at(-1) === 2 ? turned(pattern, declaration.rank)[offsetOf(indices.slice(0, -1))] : 0,
  );

/** That entry, for a field whose components are formulas. */
export const hoopSlope = (field: NodalUnknown, values: readonly Scalar[], indices: readonly number[]): Scalar =>
  overRadius(sum(...hoopFactors(field, indices).map((factor, c) => values[c].times(factor))));

/** A given radial displacement gives the hoop entry u.x / x of the auxiliary gradient. On the axis that is regular already. */
export function followHoop(
  conditions: Conditions,
  { field, component, value }: Assignment,
  auxiliary: NodalUnknown,
  all: Int32Array,
  path: Path,
): void {
  const positions = auxiliary.space.positions.view;
  const nodes = all.filter((node) => positions[3 * node] > 0);
  auxiliary.components.forEach(({ indices }, entry) => {
    const factors = hoopFactors(field, indices);
    if (!factors.every((factor, c) => (factor !== 0) === (c === component))) return;
    const given = conditions.prescribe(overRadius(value.times(factors[component])), { field: auxiliary, nodes }, path);
    nodes.forEach((node, k) =>
      conditions.constraints.add([{ terms: [[indexOf(auxiliary, node, entry), 1]], given: given(k) }], path, "implied"),
    );
  });
}
