// Supports and ties of an Argyris field.
import { InputError, type Path, placed } from "../../../base/errors.js";
import { formatPoint } from "../../../base/wording.js";
import { pointAt } from "../../../mesh/mesh.js";
import type { Point } from "../../../mesh/shapes.js";
import { gradient } from "../../../symbolic/derivative.js";
import { sum } from "../../../symbolic/functions.js";
import { normal, position } from "../../../symbolic/place.js";
import { symbolsOf, ZERO } from "../../../symbolic/scalar.js";
import { indexTuples } from "../../../symbolic/tensor.js";
import { isEven } from "../../../theory/components.js";
import type { Terms } from "../../grid/terms.js";
import { reachOf } from "../../spaces/argyris-selection.js";
import type { ArgyrisSpace } from "../../spaces/argyris.js";
import { bothSides, type Selection } from "../../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../../spaces/unknowns.js";
import type { Assignment, Conditions, Slot } from "../conditions.js";
import { levelled } from "../constraints.js";
import { commonPlanes, contractedTerms, frameOf } from "../normals.js";
import { smoothSides } from "../smoothness.js";
import { lagrangeRules } from "./lagrange.js";
import { Outline, straightEnds } from "./outline.js";
import type { ConstraintRules, NodeSum, PeriodicFaces } from "./rules.js";
import { gapsBetween, prescribe, scaled, termsOf, type Trace, tracesOf } from "./traces.js";

export const argyrisRules: ConstraintRules = {
  fix,
  hold,
  tie,
  slope,
  flatten: (conditions, sides, slot, path) => void slope(conditions, sides, { ...slot, value: ZERO }, path),
  mirror,
  periodic,
  onAxis,
  joinCells,
};

const spaceOf = ({ space }: NodalUnknown): ArgyrisSpace => space as ArgyrisSpace;

function tracesAlong(
  conditions: Conditions,
  field: NodalUnknown,
  sides: number[],
  isSlope: boolean,
  path: Path,
): Trace[] {
  const { grid } = conditions.model;
  const outline = new Outline(grid, sides);
  const corner = outline.doubtfulCorner;
  if (corner !== undefined) {
    const fact = `the slight bend at ${formatPoint(pointAt(grid.mesh.points, corner), 2)} is held as a corner`;
    const message = placed(
      `${fact}, which is stiffer than a curve; if it stands for one, put all vertices on it`,
      path,
    );
    if (!conditions.warnings.some((warning) => warning.message === message))
      conditions.warnings.push({ code: "straightened-cells", message });
  }
  return sides.flatMap((side) => tracesOf(grid, spaceOf(field), side, outline.endsOf(side), isSlope));
}

/** What decides the value throughout a selection: first on its faces, and then in its cells and at its points. */
function valueTraces(conditions: Conditions, field: NodalUnknown, selection: Selection, path: Path): Trace[][] {
  const argyris = spaceOf(field);
  const { cells, sides, points } = reachOf(argyris, selection);
  const positions = field.space.positions.view;
  const inCells = [...new Set(cells.flatMap((cell) => [...argyris.nodesOf(cell)]))].map((node): Trace => {
    const { order, direction, length } = argyris.nodes[node];
    const terms = [[node, 1 / [1, length, length * length][order]] as const];
    const at = [...pointAt(positions, node), direction[1], -direction[0], 0];
    return { terms, at, order, curvature: 0, priority: order === 0 ? "exact" : "tangential" };
  });
  const atPoints = points.map((point): Trace => ({ ...point, order: 0, curvature: 0, priority: "exact" }));
  return [tracesAlong(conditions, field, sides, false, path), [...inCells, ...atPoints]];
}

function fix(conditions: Conditions, selection: Selection, assignment: Assignment, path: Path): boolean {
  const [onFaces, elsewhere] = valueTraces(conditions, assignment.field, selection, path);
  if (elsewhere.length > 0 && normal.entries.some((entry) => symbolsOf([assignment.value]).has(entry)))
    throw new InputError("invalid-value", "the normal is used where there is no face", path);
  prescribe(conditions, assignment, [...onFaces, ...elsewhere], path);
  return onFaces.length + elsewhere.length > 0;
}

function slope(conditions: Conditions, sides: readonly number[], assignment: Assignment, path: Path): boolean {
  const { model } = conditions;
  const smooth = sides.flatMap((side) => smoothSides(model, assignment.field, bothSides(model, [side])).slice(0, 1));
  if (
    smooth.some(
      (side) => !model.grid.verticesOfSide(side).every((vertex) => spaceOf(assignment.field).onBorder.has(vertex)),
    )
  ) {
    const fact = "the curvature jumps where a slope is held, which Argyris triangles allow only on a set of faces";
    throw new InputError("invalid-value", `${fact}; make these faces a set of the mesh`, path);
  }
  prescribe(conditions, assignment, tracesAlong(conditions, assignment.field, smooth, true, path), path);
  return smooth.length > 0;
}

function hold(conditions: Conditions, selection: Selection, slot: Slot, path: Path): void {
  const held = conditions.held(slot.field);
  for (const trace of valueTraces(conditions, slot.field, selection, path).flat()) {
    const { terms } = levelled({ terms: termsOf(slot, trace.terms) });
    conditions.constraints.add([{ terms, given: held(terms) }], path, trace.priority);
  }
}

/** It then has no derivative within the selection. */
function tie(conditions: Conditions, selection: Selection, slot: Slot, path: Path): void {
  const traces = valueTraces(conditions, slot.field, selection, path).flat();
  const leader = scaled(traces.find(({ order }) => order === 0)!.terms, -1);
  const tied = traces.map((trace) => (trace.order === 0 ? { ...trace, terms: [...trace.terms, ...leader] } : trace));
  prescribe(conditions, { ...slot, value: ZERO }, tied, path);
}

function mirror(conditions: Conditions, faces: readonly number[], field: NodalUnknown, path: Path): void {
  const { model } = conditions;
  const argyris = spaceOf(field);
  const { sides } = reachOf(argyris, { cells: [], sides: [...faces], nodes: [] });
  const outline = new Outline(model.grid, sides);
  if (sides.some((side) => outline.endsOf(side).some(({ isCurved }) => isCurved)))
    throw new InputError(
      "invalid-value",
      "Argyris triangles have mirrors on plane faces only, and these are curved",
      path,
    );
  const ends = sides.map((side) => straightEnds(model.grid, side));
  const planeOf = commonPlanes(ends.map(([end]) => end.normal));
  sides.forEach((side, k) => {
    const frame = frameOf(planeOf(ends[k][0].normal));
    const planeEnds = ends[k].map((end) => ({ ...end, normal: frame[0] }));
    for (const indices of indexTuples(field.declaration.rank)) {
      const isSlope = isEven(field.declaration, indices, 0);
      if (isSlope && smoothSides(model, field, [side]).length === 0) continue;
      const axes: Point[] = indices.map((i) => frame[i]);
      for (const trace of tracesOf(model.grid, argyris, side, planeEnds, isSlope)) {
        const terms = trace.terms.flatMap(([node, factor]): Terms =>
          scaled(contractedTerms(field, node, axes), factor),
        );
        const priority = trace.priority === "exact" ? "geometric" : trace.priority;
        if (terms.length > 0) conditions.constraints.add([levelled({ terms })], path, priority);
      }
    }
  });
}

function periodic(
  conditions: Conditions,
  field: NodalUnknown,
  { selections, path, match, jumpOf }: PeriodicFaces,
): void {
  const argyris = spaceOf(field);
  const [originals, images] = selections.map((selection) => {
    const { cells, sides, points } = reachOf(argyris, selection);
    if (cells.length + points.length > 0)
      throw new InputError("invalid-value", "Argyris triangles are periodic between whole faces only", path);
    return new Map(sides.map((side) => [argyris.slopeNode(side), side]));
  });
  const matched = match(Int32Array.from(originals.keys()), Int32Array.from(images.keys()), false);
  const sides = [...images.values()].map((side, k) => [side, originals.get(matched[k])!] as const);
  for (const component of field.components.keys()) continueSides(conditions, jumpOf(component), sides, path);
}

/** Continues a component from each original side to its image, plus a jump. */
function continueSides(
  conditions: Conditions,
  jump: Assignment,
  pairs: readonly (readonly [image: number, original: number])[],
  path: Path,
): void {
  const { grid } = conditions.model;
  const { field, component } = jump;
  const argyris = spaceOf(field);
  const gaps = pairs.map(([image, original]) => gapsBetween(grid, argyris, image, original, false));
  prescribe(conditions, jump, gaps.flat(), path);
  const value = sum(...gradient(jump.value, position.entries).map((slope, i) => slope.times(normal.at(i))));
  const smooth = pairs.filter(([image, original]) => argyris.isSmoothBetween(image, original));
  const slopes = smooth.flatMap(([image, original]) => gapsBetween(grid, argyris, image, original, true));
  prescribe(conditions, { ...jump, value }, slopes, path);

  // All nodes at one place share its phase.
  const places = [
    ...gaps.flat().flatMap(({ order, terms }) => (order === 0 ? [terms.map(([node]) => node)] : [])),
    ...pairs.map((sides) => sides.map((side) => argyris.slopeNode(side))),
  ];
  const link = (image: number, original: number): number =>
    conditions.periods.at(-1)!.pairs.push([indexOf(field, image, component), indexOf(field, original, component)]);
  for (const [image, original] of places) {
    for (const node of argyris.nodes[image].group) link(node, original);
    for (const node of argyris.nodes[original].group) link(image, node);
  }
}

function onAxis(conditions: Conditions, sides: readonly number[], field: NodalUnknown, k: number): NodeSum[] {
  const { grid } = conditions.model;
  const argyris = spaceOf(field);
  const traces = reachOf(argyris, { cells: [], sides: [...sides], nodes: [] }).sides.flatMap((side) =>
    tracesOf(grid, argyris, side, straightEnds(grid, side), k > 0),
  );
  return [
    ...lagrangeRules.onAxis(conditions, sides, field, k),
    ...traces.filter(({ priority }) => priority !== "exact"),
  ];
}

/** Makes the field continuous where its cells have derivatives of their own. */
function joinCells({ model: { grid, topology }, constraints }: Conditions, field: NodalUnknown): void {
  const argyris = spaceOf(field);
  for (const side of argyris.seams) {
    const other = topology.opposite[side];
    const kinds = argyris.isSmoothBetween(side, other) ? [false, true] : [false];
    const gaps = kinds.flatMap((isSlope) => gapsBetween(grid, argyris, side, other, isSlope));
    for (const component of field.components.keys()) {
      for (const { terms } of gaps)
        constraints.add([levelled({ terms: termsOf({ field, component }, terms) })], ["mesh"], "geometric");
    }
  }
}
