// Loads. A distributed one is a law like any other: its conjugates are the given formulas.
import { InputError, type Path } from "../../base/errors.js";
import { completeType, nodesWithin } from "../../mesh/cell-types.js";
import { cellNodes, pointAt } from "../../mesh/mesh.js";
import { cellRule, sideRule } from "../../mesh/quadrature.js";
import type { Point } from "../../mesh/shapes.js";
import { normal } from "../../symbolic/place.js";
import { ONE, type Scalar, symbol, ZERO } from "../../symbolic/scalar.js";
import { cellOfSide, type Patch } from "../grid/grid.js";
import { Pass } from "../grid/pass.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import type { Terms } from "../grid/terms.js";
import { weightsAt } from "../spaces/locate.js";
import { select, selectCells, type Selection, selectSides, type Where } from "../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Model } from "../state/model.js";
import type { Conditions } from "./conditions.js";
import { followPressure } from "./follower.js";
import { usesNormal } from "./normals.js";
import { isSmooth, smoothSides } from "./smoothness.js";
import { conditionPath, noNodes } from "./supports.js";

/** What is conjugate to each component of a field. */
export interface Load {
  field: NodalUnknown;
  values: readonly Scalar[];
  /** Set if the work is done on the normal derivatives of the components. */
  isDouble?: boolean;
  /** The pressure that the values stand for, if it is to follow the faces of materials at finite strain. */
  pressure?: Scalar;
}

/** A load per area. Returns the loaded sides. */
export function loadFaces(conditions: Conditions, where: Where, load: Load): number[] {
  const { grid, topology, materials } = conditions.model;
  const selected = selectSides(conditions.model, where);
  if ((load.isDouble || load.values.some(usesNormal)) && selected.some((side) => topology.opposite[side] >= 0)) {
    const reason =
      "this load needs the outward normal, but some of its faces lie inside the body; give a traction without it";
    throw new InputError("invalid-value", reason, where.path);
  }
  if (load.isDouble && smoothSides(conditions.model, load.field, selected).length < selected.length)
    throw new InputError("invalid-value", "some of these faces are of a material with no gradient energy", where.path);
  const hasField = (side: number): boolean => load.field.space.parts.has(grid.partOf(cellOfSide(side)));
  const sides = selected.map((side) => topology.around(side).find(hasField) ?? side);
  const patches = grid.sidePatches(sides);
  const path = conditionPath(where);
  const followed = patches.filter(({ part }) => load.pressure && materials[part.material].isFiniteStrain);
  if (load.pressure) followPressure(conditions, followed, load.pressure, path);
  integrate(
    conditions,
    patches.filter((patch) => !followed.includes(patch)),
    load,
    path,
  );
  return sides;
}

/** A double traction r does work on the normal derivative of u: in a mixed element, r_i n_j on the auxiliary gradient's entry ij. */
export function loadSlopes(conditions: Conditions, where: Where, r: Load): void {
  const field = conditions.gradientOf(r.field);
  if (!field && !isSmooth(r.field)) {
    const advice = "to load a rotation or a micro-distortion, give a traction with 'field'";
    throw new InputError(
      "invalid-value",
      `a double traction needs a material with a strain gradient energy; ${advice}`,
      conditionPath(where),
    );
  }
  const load = field
    ? { field, values: field.components.map(({ indices: [i, j] }) => (r.values[i] ?? ZERO).times(normal.at(j))) }
    : { ...r, isDouble: true };
  for (const side of loadFaces(conditions, where, load)) conditions.layered.add(side);
}

/** A load per volume. */
export function loadCells(conditions: Conditions, where: Where, load: Load): void {
  const { scope, grid } = conditions.model;
  integrate(conditions, grid.cellPatches(selectCells(scope, grid.mesh, where)), load, conditionPath(where));
}

export function integrate(
  conditions: Conditions,
  patches: Patch[],
  { field, values, isDouble }: Load,
  path: Path,
): void {
  const { model } = conditions;
  const factors = isDouble ? normal.entries.slice(0, model.grid.dimension) : [ONE];
  const works = values.flatMap((value, component) =>
    factors.map((factor, axis) => ({
      conjugate: value.times(factor),
      binding: { field, component, derivative: isDouble ? 1 + axis : 0 },
    })),
  );
  const tested = new Map(isDouble ? works.map(({ binding }) => [symbol("slope"), binding]) : []);
  const conjugateValues = works.map(({ conjugate }) => conjugate);
  const program = compileProgram(conjugateValues, tested, [...tested.keys()]);
  const extraDegree = values.every(({ value }) => value !== undefined) ? 0 : 2;
  for (const patch of patches) {
    const { part, side } = patch;
    if (!field.space.parts.has(part)) {
      throw new InputError(
        "invalid-value",
        `materials[${part.material}] is loaded here but has no field '${field.name}'`,
        path,
      );
    }
    const degree = 2 * model.orderOf(part.material) + extraDegree;
    const rule = side === undefined ? cellRule(part.type.shape, degree) : sideRule(part.type.shape, side, degree);
    const { scope } = conditions;
    const sampler = new Sampler(scope, model.grid, patch, rule, program, [field]);
    const conjugates = works.flatMap(({ conjugate, binding }, k) =>
      conjugate === ZERO ? [] : [{ binding, register: program.tape.outputs[k] }],
    );
    const pass = new Pass(scope, sampler, { conjugates });
    conditions.addLoad(values, path, (force) => pass.addTo(force));
  }
}

/** Any point of the body, or some of its nodes. */
export type Place = { at: Point; where?: undefined } | { where: Where; at?: undefined };

/** A force at a point, or the same force at each of some nodes. */
export function loadPlace(conditions: Conditions, { at, where }: Place, load: Load, path: Path): void {
  if (at) loadPoint(conditions, at, load, path);
  else loadNodes(conditions, where, load);
}

function loadPoint(conditions: Conditions, at: Point, load: Load, path: Path): void {
  const weights = weightsAt(conditions.model.grid, load.field, at, path, [...path, "at"]);
  addForce(conditions, load, [...at, 0, 0].slice(0, 3), weights, path);
}

/** The nodes that each take the same force or mass. */
export function isolatedNodes(model: Model, field: NodalUnknown, where: Where, kind: "force" | "mass"): Int32Array {
  const selection = select(model, where);
  if (
    selection.cells.length > 0 ||
    (model.grid.dimension > 1 && (selection.sides.length > 0 || fillsEdge(model, selection)))
  ) {
    const fault =
      kind === "force"
        ? "forces on the nodes make no even load; use a traction or a body force"
        : "masses on the nodes make no even density; use a material";
    throw new InputError("invalid-value", `this selects edges, faces or cells, where equal ${fault}`, where.path);
  }
  const nodes = field.space.nodesIn(selection);
  if (nodes.length === 0) throw noNodes(field, where);
  if (nodes.some((node) => !field.space.meaningOf(node).hasValue))
    throw new InputError("invalid-value", "Argyris triangles have values at their vertices only", where.path);
  return nodes.filter((node) => field.space.meaningOf(node).order === 0);
}

function loadNodes(conditions: Conditions, where: Where, load: Load): void {
  const { model } = conditions;
  for (const node of isolatedNodes(model, load.field, where, "force")) {
    addForce(conditions, load, pointAt(load.field.space.positions.view, node), [[node, 1]], conditionPath(where));
  }
}

/** Whether the selection holds all nodes of some cell's edge. */
function fillsEdge({ grid }: Model, { nodes: marks }: Selection): boolean {
  return grid.parts.some((part) => {
    const edges = completeType(part.type.shape, 2)
      .nodes.filter(({ length }) => length === 2)
      .map((ends) => nodesWithin(part.type, ends));
    const isFilled = (nodes: Int32Array): boolean =>
      edges.some((edge) => marks.some((marked) => edge.every((a) => marked[nodes[a]])));
    return part.cells.some((_, index) => isFilled(cellNodes(part, index)));
  });
}

function addForce(conditions: Conditions, { field, values }: Load, at: Point, weights: Terms, path: Path): void {
  const evaluate = conditions.follow(values, [at]);
  conditions.addLoad(values, path, (force) => {
    const components = evaluate();
    for (const [node, weight] of weights)
      components.forEach((value, c) => (force.view[indexOf(field, node, c)] += weight * value));
  });
}
