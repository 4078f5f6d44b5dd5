// Conditions that keep fields as they are.
import { InputError, type Path, placed } from "../../base/errors.js";
import { indexTuples } from "../../symbolic/tensor.js";
import { isFlux } from "../../theory/fields.js";
import { cellOfSide } from "../grid/grid.js";
import { LOOSE, select, type Selection, sidesOfCells, type Where } from "../spaces/selection.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import type { Conditions, MicroKind, Slot } from "./conditions.js";
import { AXIS_VECTORS, contractedTerms, frameOf, nodeNormals } from "./normals.js";
import { rulesFor } from "./rules/rules.js";
import { conditionPath, markFaces, noNodes } from "./supports.js";

/** Keeps components at the values that they have when the condition begins. */
export function hold(
  conditions: Conditions,
  where: Where,
  slots: readonly Slot[],
  selection = select(conditions.model, where),
): void {
  for (const slot of slots) {
    if (slot.field.space.nodesIn(selection).length === 0) throw noNodes(slot.field, where);
    rulesFor(slot.field).hold(conditions, selection, slot, conditionPath(where));
  }
}

/** The plastic fields in a selection. Warns if there are none. */
export function plasticFieldsIn(
  conditions: Conditions,
  kind: MicroKind,
  selection: Selection,
  path: Path,
): NodalUnknown[] {
  const { model } = conditions;
  const present = (field: NodalUnknown): boolean => field.space.nodesIn(selection).length > 0;
  const fields = [...model.unknowns.nodal.values()].filter((field) => field.declaration.plastic && present(field));
  const reason = `${kind} does nothing, since no material here has a plastic field; one without a length has none`;
  if (fields.length === 0) conditions.warnings.push({ code: "idle-condition", message: placed(reason, path) });
  return fields;
}

/** Stops plastic flow: every plastic field keeps its value, or where only its curl costs, its tangential part. */
export function microhard(conditions: Conditions, where: Where): void {
  const { model } = conditions;
  const selection = select(model, where);
  const fields = plasticFieldsIn(conditions, "microhard", selection, conditionPath(where));
  if (fields.length === 0) return;
  const border = sidesOfCells(model, selection.cells).filter((side) => isBorder(conditions, side));
  const sides = [...selection.sides, ...border];
  for (const side of sides) conditions.layered.add(side);
  markFaces(conditions, "microhard", sides, conditionPath(where));
  for (const field of fields) {
    const slots = field.components.map((_, component) => ({ field, component }));
    const isCovered = selection.cells.some((cell) => field.space.parts.has(model.grid.partOf(cell)));
    const isOnFaces = sides.length > 0 && !isCovered;
    if (isFlux(field)) {
      const reason = `a material with the flux '${field.name}' is microhard on faces only; name some, such as grain-boundaries`;
      if (!isOnFaces || selection.nodes.some((marks) => marks.includes(LOOSE)))
        throw new InputError("invalid-value", reason, where.path);
    } else if (field.declaration.plastic === "tangential" && isOnFaces) holdTangential(conditions, where, field, sides);
    else hold(conditions, where, slots, selection);
  }
}

function isBorder({ model: { grid, topology } }: Conditions, side: number): boolean {
  const [first, ...others] = topology.around(side).map((one) => grid.partOf(cellOfSide(one)).material);
  return others.some((material) => material !== first);
}

function holdTangential(conditions: Conditions, where: Where, field: NodalUnknown, sides: number[]): void {
  const held = conditions.held(field);
  const leading = indexTuples(field.declaration.rank - 1).map((indices) => indices.map((i) => AXIS_VECTORS[i]));
  for (const [node, normals] of nodeNormals(conditions.model, field.space, sides).normals) {
    const tangents = normals.flatMap((n) => frameOf(n).slice(1));
    const rows = tangents.flatMap((t) => leading.map((axes) => contractedTerms(field, node, [...axes, t])));
    conditions.constraints.add(
      rows.map((terms) => ({ terms, given: held(terms) })),
      conditionPath(where),
      "implied",
    );
  }
}
