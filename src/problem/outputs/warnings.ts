// Warns of outputs that need a field which some cells do without.
import { placed } from "../../base/errors.js";
import type { Warning } from "../../base/warnings.js";
import { isBox } from "../../model/spaces/unknowns.js";
import type { Model } from "../../model/state/model.js";
import type { Output } from "../schema/problem.js";

/** An integral over the body hardly feels one layer of cells. */
export function roughOutputWarnings({ grid, materials }: Model, input: Output, name: string): Warning[] {
  const [, formula] = Object.entries(input).find(([key]) => ["probe", "line", "min", "max"].includes(key)) ?? [];
  const named = String(formula).split(/\W+/);
  const rough = grid.parts
    .flatMap(({ type, material }) => (isBox(type.shape) ? [] : materials[material].fields))
    .flatMap(({ declaration }) => declaration.boxesOnly ?? [])
    .find((quantity) => named.includes(quantity));
  if (!rough) return [];
  const fact = `at a surface these cells may leave '${rough}' a tenth or more off, however fine they are`;
  const message = placed(`${fact}; there, use quadrilaterals, hexahedra or another element`, ["outputs", name]);
  return [{ code: "mesh-dependent", message }];
}
