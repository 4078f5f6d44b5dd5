// The bounds that theories declare for their fields, as limits on each nodal value.
import { InputError } from "../../base/errors.js";
import type { Doubles, Struct } from "../../kernel/kernel.js";
import { sum } from "../../symbolic/functions.js";
import { position } from "../../symbolic/place.js";
import { scalar, ZERO } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import { BOUNDS, isBounded } from "../../theory/fields.js";
import type { Material } from "../../theory/material.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { Laws } from "./laws.js";

export interface Bounds {
  limits: Struct<"Limits">;
  /** The integral of each bounded value's function. */
  volumes: Doubles;
}

export const hasBounds = ({ fields }: Material): boolean => fields.some(isBounded);

export function readBounds(laws: Laws): Bounds | undefined {
  const { model } = laws;
  const { scope, materials, unknowns, past } = model;
  if (!materials.some(hasBounds)) return undefined;
  const count = unknowns.nodalCount;
  const [min, max, minIncrement, maxIncrement] = BOUNDS.map((key) => scope.doubles(tightest(model, key)));
  const limits = scope.struct("Limits", { count, min, max, minIncrement, maxIncrement, old: past.old });
  return { limits, volumes: nodalVolumes(laws) };
}

/** One kind of bound for all nodal values. Where materials meet, the tighter one counts. */
function tightest(model: Model, key: (typeof BOUNDS)[number]): Float64Array {
  const [none, tighter] = key.startsWith("min") ? [-Infinity, Math.max] : [Infinity, Math.min];
  const all = new Float64Array(model.unknowns.nodalCount).fill(none);
  model.materials.forEach((material, m) => {
    for (const { name, declaration } of material.fields) {
      const bound = declaration.bounds?.[key];
      if (bound === undefined) continue;
      const field = model.unknowns.nodal.get(name)!;
      requireNonNegative(field, material);
      const positions = field.space.positions.view.slice();
      const values = evaluateTable(model.scope, position.entries, [scalar(bound)], positions);
      for (const node of model.partsOf(m).flatMap((part) => [...field.space.parts.get(part)!.nodes.view])) {
        const first = indexOf(field, node, 0);
        if (Number.isNaN(values[node]))
          throw new InputError(
            "invalid-value",
            `'${key}' of ${model.describeUnknown(first)} is no number`,
            material.path,
          );
        for (let index = first; index < first + field.width; index++) all[index] = tighter(all[index], values[node]);
      }
    }
  });
  return all;
}

/** Otherwise a field could leave its bounds between nodes that keep them. */
function requireNonNegative({ name, space }: NodalUnknown, { path }: Material): void {
  if (space.isNonNegative) return;
  const reason = `'${name}' has bounds, so its shape functions must not be negative; keep its order at 1, or make it a spline`;
  throw new InputError("invalid-value", reason, path);
}

function nodalVolumes(laws: Laws): Doubles {
  const { scope, materials, unknowns } = laws.model;
  const names = new Set(materials.flatMap(({ fields }) => fields.filter(isBounded).map(({ name }) => name)));
  const residual = scope.doubles(unknowns.state.length);
  for (const placement of laws.placements.filter(({ isSurface }) => !isSurface)) {
    const fields = materials[placement.material].fields.filter(({ name }) => names.has(name));
    const total = sum(...fields.flatMap(({ symbols }) => symbols.map(([value]) => value)));
    for (const integrator of total === ZERO ? [] : laws.placeEnergy(placement, total, ZERO, true))
      Array.from(integrator.addResidual({ residual, magnitude: null }));
  }
  return residual;
}
