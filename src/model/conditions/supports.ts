// Conditions that give values to fields.
import { formatPath, InputError, type Path } from "../../base/errors.js";
import { gradient } from "../../symbolic/derivative.js";
import { position } from "../../symbolic/place.js";
import { type Scalar, ZERO } from "../../symbolic/scalar.js";
import { DISPLACEMENT, isFlux } from "../../theory/fields.js";
import { bothSides, select, type Selection, selectSides, type Where } from "../spaces/selection.js";
import type { NodalUnknown } from "../spaces/unknowns.js";
import { followHoop } from "./axis.js";
import type { Assignment, Conditions, MicroKind, Slot } from "./conditions.js";
import type { Row } from "./constraints.js";
import { AXIS_VECTORS, contractedTerms, frameOf, nodeNormals, usesNormal } from "./normals.js";
import { rulesFor } from "./rules/rules.js";

/** The place of the condition that `where` belongs to. */
export const conditionPath = (where: Where): Where["path"] => where.path.slice(0, 2);

/** Gives values to components, and to the tangential part of their auxiliary gradient. */
export function fix(conditions: Conditions, where: Where, assignments: readonly Assignment[]): void {
  const selection = select(conditions.model, where);
  for (const assignment of assignments) {
    if (
      !rulesFor(assignment.field).fix(conditions, selection, assignment, conditionPath(where)) &&
      !assignment.isImplied
    )
      throw noNodes(assignment.field, where);
    followGradient(conditions, where, selection, assignment, false);
    if (assignment.field.name !== DISPLACEMENT && !assignment.isImplied)
      for (const side of selection.sides) conditions.layered.add(side);
  }
}

export function noNodes({ name, space }: NodalUnknown, where: Where): InputError {
  const advice = `its nodes are those of order ${space.order} in the materials that have it`;
  return new InputError("invalid-value", `the field '${name}' has no node here; ${advice}`, where.path);
}

/** Holds every field: at the given values or else at zero, and with no normal derivative where that can be held. */
export function clamp(conditions: Conditions, where: Where, given: readonly Assignment[]): void {
  const selection = select(conditions.model, where);
  const { nodal } = conditions.model.unknowns;
  const valueOf = ({ field, component }: Slot): Scalar | undefined =>
    given.find((other) => other.field === field && other.component === component)?.value;
  for (const field of nodal.values()) {
    if (field.declaration.generalised) continue;
    const sources = given.filter((other) => other.field.name === field.declaration.gradientOf);
    field.components.forEach(({ indices }, component) => {
      // Along the hoop, a constant has a gradient too.
      const isHoop = conditions.model.grid.isRevolved && indices.at(-1) === 2;
      const varies = sources.some(({ value }) => (isHoop ? value !== ZERO : value.value === undefined));
      const value = valueOf({ field, component });
      if ((varies || field.declaration.nonMechanical || isFlux(field)) && value === undefined) return;
      const assignment = { field, component, value: value ?? ZERO };
      rulesFor(field).fix(conditions, selection, assignment, conditionPath(where));
      followGradient(conditions, where, selection, assignment, true);
      rulesFor(field).flatten(conditions, selection.sides, assignment, conditionPath(where));
    });
  }
  for (const side of selection.sides) conditions.layered.add(side);
  markFaces(conditions, "microhard", selection.sides, conditionPath(where));
}

/** Notes what a condition says of plastic flow at some faces. */
export function markFaces(conditions: Conditions, kind: MicroKind, sides: readonly number[], path: Path): void {
  for (const side of bothSides(conditions.model, sides)) {
    const other = conditions.microFaces.get(side);
    if (other && other.kind !== kind) {
      const reason = `some of these faces are ${other.kind} by ${formatPath(other.path)}; keep their places apart`;
      throw new InputError("contradiction", reason, path);
    }
    conditions.microFaces.set(side, { kind, path });
  }
}

/**
 * Where a component is given, so is its derivative along each tangent, and within cells along every axis. The
 * multipliers enforce this on average anyway, so nothing is lost where a formula's derivative is not to be had.
 * Without a value, the component is an unknown constant.
 */
export function followGradient(
  conditions: Conditions,
  where: Where,
  { cells, sides }: Selection,
  { field, component, value: known }: Slot & { value?: Scalar },
  holdNormal: boolean,
): void {
  const value = known ?? ZERO;
  const auxiliary = conditions.gradientOf(field);
  if (!auxiliary) return;
  const { model } = conditions;
  const { normals } = nodeNormals(model, auxiliary.space, sides);
  const inside = new Set(auxiliary.space.nodesIn({ cells, sides: [], nodes: [] }));
  const all = Int32Array.from(new Set([...normals.keys(), ...inside]));
  const path = conditionPath(where);
  const slopes = usesNormal(value) ? [] : gradient(value, position.entries);
  const probed = conditions.evaluate(slopes, conditions.pointsOf({ field: auxiliary, nodes: all }));
  const nodes = all.filter((_, k) => slopes.length > 0 && probed.subarray(3 * k, 3 * k + 3).every(Number.isFinite));
  const given = slopes.map((slope) => conditions.prescribe(slope, { field: auxiliary, nodes }, path));
  const axes = field.components[component].indices.map((i) => AXIS_VECTORS[i]);
  nodes.forEach((node, k) => {
    const tangents = inside.has(node) ? AXIS_VECTORS : normals.get(node)!.flatMap((n) => frameOf(n).slice(1));
    const along = tangents.map((t): Row => ({
      terms: contractedTerms(auxiliary, node, [...axes, t]),
      given: t.flatMap((c, i) => (c === 0 ? [] : given[i](k).map(([index]) => [index, c] as const))),
    }));
    conditions.constraints.add(along, path, "implied");
  });
  if (known && model.grid.isRevolved && nodes.length > 0)
    followHoop(conditions, { field, component, value }, auxiliary, nodes, path);
  for (const [node, faces] of holdNormal ? normals : []) {
    conditions.constraints.add(
      faces.map((n) => ({ terms: contractedTerms(auxiliary, node, [...axes, n]) })),
      path,
      "implied",
    );
  }
}

/** Every field equals its mirror image in the face. */
export function symmetry(conditions: Conditions, where: Where): void {
  const { model } = conditions;
  const sides = selectSides(model, where);
  for (const side of sides) conditions.continued.add(side);
  for (const field of model.unknowns.nodal.values()) {
    if (!field.declaration.generalised) rulesFor(field).mirror(conditions, sides, field, conditionPath(where));
  }
}
