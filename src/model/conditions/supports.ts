// Conditions that give values to fields.
import { formatPath, InputError, type Path } from "../../base/errors.js";
import { normalised, type Point } from "../../mesh/shapes.js";
import { gradient } from "../../symbolic/derivative.js";
import { normal, position } from "../../symbolic/place.js";
import { type Scalar, symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { indexTuples } from "../../symbolic/tensor.js";
import { isEven } from "../../theory/components.js";
import { DISPLACEMENT, isFlux } from "../../theory/fields.js";
import { bothSides, nodesIn, select, type Selection, selectSides, type Where } from "../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import { fixArgyris, mirrorArgyris, slopeArgyris } from "./argyris.js";
import { followHoop } from "./axis.js";
import type { Assignment, Conditions, MicroKind, Slot } from "./conditions.js";
import type { Row } from "./constraints.js";
import { AXIS_VECTORS, commonPlanes, contractedTerms, frameOf, nodeNormals, SMOOTH } from "./normals.js";
import { facesOf, flatten } from "./slopes.js";

export const usesNormal = (value: Scalar): boolean => normal.entries.some((entry) => symbolsOf([value]).has(entry));

/** The place of the condition that `where` belongs to. */
export const conditionPath = (where: Where): Where["path"] => where.path.slice(0, 2);

/** Gives values to components, and to the tangential part of their auxiliary gradient. */
export function fix(conditions: Conditions, where: Where, assignments: readonly Assignment[]): void {
  const selection = select(conditions.model, where);
  for (const assignment of assignments) {
    if (!assign(conditions, where, selection, assignment) && !assignment.isImplied)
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
      assign(conditions, where, selection, assignment);
      followGradient(conditions, where, selection, assignment, true);
      if (field.space.argyris)
        slopeArgyris(conditions, selection.sides, { ...assignment, value: ZERO }, conditionPath(where));
      else flatten(conditions, assignment, selection.sides, () => true, conditionPath(where));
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

/** Whether a face meets the axis as a smooth surface, whose normal is then along it. */
const isPole = ({ model }: Conditions, { space }: NodalUnknown, node: number, n: Point): boolean =>
  model.grid.isRevolved && model.positionsOf(space).view[3 * node] === 0 && n[1] * n[1] - n[0] * n[0] > SMOOTH;

/** Returns whether the field has any node in the selection. */
function assign(conditions: Conditions, where: Where, selection: Selection, assignment: Assignment): boolean {
  const { field, component, value } = assignment;
  const path = conditionPath(where);
  if (field.space.argyris) return fixArgyris(conditions, selection, assignment, path);
  const nodes = nodesIn(conditions.model, field.space, selection);
  const normals = usesNormal(value) ? nodeNormals(conditions.model, field.space, selection.sides).normals : undefined;
  const normalAt = (node: number): Point => {
    const [first, ...others] = normals!.get(node) ?? [];
    if (first && isPole(conditions, field, node, first)) return [0, Math.sign(first[1]), 0];
    if (first) return normalised(others.reduce((sum, n) => sum.map((c, i) => c + n[i]), first));
    throw new InputError("invalid-value", "the normal is used where there is no face", path);
  };
  const given = conditions.prescribe(value, { field, nodes, normals: normals && normalAt }, path);
  nodes.forEach((node, k) => {
    conditions.constraints.add([{ terms: [[indexOf(field, node, component), 1]], given: given(k) }], path);
  });
  return nodes.length > 0;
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
  const inside = new Set(nodesIn(model, auxiliary.space, { cells, sides: [], nodes: [] }));
  const all = Int32Array.from(new Set([...normals.keys(), ...inside]));
  const path = conditionPath(where);
  const slopes = usesNormal(value) ? [] : gradient(value, position.entries);
  const probed = conditions.evaluate(slopes, conditions.pointsOf({ field: auxiliary, nodes: all }));
  const nodes = all.filter((_, k) => slopes.length > 0 && probed.subarray(3 * k, 3 * k + 3).every(Number.isFinite));
  const given = slopes.map((slope) => conditions.prescribe(slope, { field: auxiliary, nodes }, path));
  const own = field.components[component].indices.map((i) => AXIS_VECTORS[i]);
  nodes.forEach((node, k) => {
    const tangents = inside.has(node) ? AXIS_VECTORS : normals.get(node)!.flatMap((n) => frameOf(n).slice(1));
    const along = tangents.map((t): Row => ({
      terms: contractedTerms(auxiliary, node, [...own, t]),
      given: t.flatMap((c, i) => (c === 0 ? [] : given[i](k).map(([index]) => [index, c] as const))),
    }));
    conditions.constraints.add(along, path, "implied");
  });
  if (known && model.grid.isRevolved && nodes.length > 0)
    followHoop(conditions, { field, component, value }, auxiliary, nodes, path);
  for (const [node, faces] of holdNormal ? normals : []) {
    conditions.constraints.add(
      faces.map((n) => ({ terms: contractedTerms(auxiliary, node, [...own, n]) })),
      path,
      "implied",
    );
  }
}

/** Every field equals its mirror image in the face: in the face's axes, the entries that a mirror negates are zero. */
export function symmetry(conditions: Conditions, where: Where): void {
  const { model } = conditions;
  const sides = selectSides(model, where);
  for (const side of sides) conditions.continued.add(side);
  for (const field of model.unknowns.nodal.values()) {
    if (field.declaration.generalised) continue;
    if (field.space.argyris) {
      mirrorArgyris(conditions, field, sides, conditionPath(where));
      continue;
    }
    field.components.forEach(({ indices }, component) => {
      const isOdd = (order: number, axis: number): boolean =>
        isEven(field.declaration, indices, axis) === (order % 2 === 1);
      flatten(conditions, { field, component }, sides, isOdd, conditionPath(where));
    });
    // Refuses faces that splines cannot be held on.
    facesOf(conditions, field, sides);
    const { normals, curved } = nodeNormals(model, field.space, sides);
    const planeOf = commonPlanes([...normals].flatMap(([node, own]) => (curved.has(node) ? [] : own)));
    const odd = indexTuples(field.declaration.rank).filter((indices) => !isEven(field.declaration, indices, 0));
    // Along a curved face n.u = 0 does not make n.grad(u).t zero. The multipliers find that entry.
    const oddIfCurved = odd.filter((indices) => !field.declaration.gradientOf || indices.at(-1) === 0);
    for (const [node, own] of normals) {
      for (const n of own) {
        const isCurved = curved.has(node);
        const frame = frameOf(isCurved ? n : planeOf(n));
        const rows = (isCurved ? oddIfCurved : odd).map((indices) => ({
          terms: contractedTerms(
            field,
            node,
            indices.map((i) => frame[i]),
          ),
        }));
        conditions.constraints.add(rows, conditionPath(where), isCurved ? "implied" : "geometric");
      }
    }
  }
}
