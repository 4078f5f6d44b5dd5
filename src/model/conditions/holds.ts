// Conditions that keep fields as they are.
import { placed } from "../../errors.js";
import { indexTuples } from "../../symbolic/tensor.js";
import { cellOfSide } from "../grid.js";
import { nodesIn, select, sidesOfCells, type Where } from "../selection.js";
import { indexOf, type NodalUnknown } from "../unknowns.js";
import { holdArgyris } from "./argyris.js";
import type { Conditions, Slot } from "./conditions.js";
import { AXIS_VECTORS, contractedTerms, frameOf, nodeNormals } from "./normals.js";
import { conditionPath, noNodes } from "./supports.js";

/** Keeps components at the values that they have when the condition begins. */
export function hold(
  conditions: Conditions,
  where: Where,
  slots: readonly Slot[],
  selection = select(conditions.model, where),
): void {
  for (const { field, component } of slots) {
    const [nodes, held] = [nodesIn(conditions.model, field.space, selection), conditions.held(field)];
    if (nodes.length === 0) throw noNodes(field, where);
    if (field.space.argyris) holdArgyris(conditions, selection, { field, component }, conditionPath(where));
    for (const node of field.space.argyris ? [] : nodes) {
      const terms = [[indexOf(field, node, component), 1]] as const;
      conditions.constraints.add([{ terms, given: held(terms) }], conditionPath(where));
    }
  }
}

/** Stops plastic flow: every plastic field keeps its value, or where only its curl costs, its tangential part. */
export function microhard(conditions: Conditions, where: Where): void {
  const { model } = conditions;
  const selection = select(model, where);
  const present = (field: NodalUnknown): boolean => nodesIn(model, field.space, selection).length > 0;
  const fields = [...model.unknowns.nodal.values()].filter((field) => field.declaration.plastic && present(field));
  if (fields.length === 0) {
    const reason = "microhard does nothing, since no material here has a plastic field; one without a length has none";
    conditions.warnings.push({ code: "idle-condition", message: placed(reason, conditionPath(where)) });
    return;
  }
  const border = sidesOfCells(model, selection.cells).filter((side) => isBorder(conditions, side));
  const sides = [...selection.sides, ...border];
  for (const side of sides) conditions.layered.add(side);
  for (const field of fields) {
    const slots = field.components.map((_, component) => ({ field, component }));
    const isCovered = selection.cells.some((cell) => field.space.parts.has(model.grid.partOf(cell)));
    if (field.declaration.plastic !== "tangential" || sides.length === 0 || isCovered)
      hold(conditions, where, slots, selection);
    else holdTangential(conditions, where, field, sides);
  }
}

function isBorder({ model: { grid, topology } }: Conditions, side: number): boolean {
  const [own, ...others] = topology.around(side).map((one) => grid.partOf(cellOfSide(one)).material);
  return others.some((material) => material !== own);
}

function holdTangential(conditions: Conditions, where: Where, field: NodalUnknown, sides: number[]): void {
  const held = conditions.held(field);
  const leading = indexTuples(field.declaration.rank - 1).map((indices) => indices.map((i) => AXIS_VECTORS[i]));
  for (const [node, normals] of nodeNormals(conditions.model, field.space, sides).normals) {
    const tangents = normals.flatMap((n) => frameOf(n).slice(1));
    const rows = tangents.flatMap((t) => leading.map((own) => contractedTerms(field, node, [...own, t])));
    conditions.constraints.add(
      rows.map((terms) => ({ terms, given: held(terms) })),
      conditionPath(where),
      "implied",
    );
  }
}
