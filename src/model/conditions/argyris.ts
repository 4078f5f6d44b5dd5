// Supports and ties of an Argyris field.
import { InputError, type Path, placed } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { pointAt } from "../../mesh/mesh.js";
import type { Point } from "../../mesh/shapes.js";
import { gradient } from "../../symbolic/derivative.js";
import { sum } from "../../symbolic/functions.js";
import { normal, position } from "../../symbolic/place.js";
import { symbolsOf, ZERO } from "../../symbolic/scalar.js";
import { indexTuples } from "../../symbolic/tensor.js";
import { isEven } from "../../theory/components.js";
import type { Terms } from "../grid/terms.js";
import { reachOf } from "../spaces/argyris-selection.js";
import { bothSides, type Selection } from "../spaces/selection.js";
import { indexOf, type NodalUnknown } from "../spaces/unknowns.js";
import type { Assignment, Conditions, Slot } from "./conditions.js";
import { commonPlanes, contractedTerms, frameOf } from "./normals.js";
import { Outline, straightEnds } from "./outline.js";
import { levelled, smoothSides } from "./slopes.js";
import { gapsBetween, prescribe, scaled, termsOf, type Trace, tracesOf } from "./traces.js";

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
    if (!conditions.warnings.some((own) => own.message === message))
      conditions.warnings.push({ code: "straightened-cells", message });
  }
  return sides.flatMap((side) => tracesOf(grid, field.space.argyris!, side, outline.endsOf(side), isSlope));
}

/** What decides the value throughout a selection: first on its faces, and then in its cells and at its points. */
function valueTraces(conditions: Conditions, field: NodalUnknown, selection: Selection, path: Path): Trace[][] {
  const { model } = conditions;
  const argyris = field.space.argyris!;
  const { cells, sides, points } = reachOf(model, argyris, selection);
  const positions = model.positionsOf(field.space).view;
  const inCells = [...new Set(cells.flatMap((cell) => [...argyris.nodesOf(cell)]))].map((node): Trace => {
    const { order, direction, length } = argyris.nodes[node];
    const terms = [[node, 1 / [1, length, length * length][order]] as const];
    const at = [...pointAt(positions, node), direction[1], -direction[0], 0];
    return { terms, at, order, curvature: 0, priority: order === 0 ? "exact" : "tangential" };
  });
  const atPoints = points.map((own): Trace => ({ ...own, order: 0, curvature: 0, priority: "exact" }));
  return [tracesAlong(conditions, field, sides, false, path), [...inCells, ...atPoints]];
}

/** Returns whether the field is anywhere in the selection. */
export function fixArgyris(conditions: Conditions, selection: Selection, assignment: Assignment, path: Path): boolean {
  const [onFaces, elsewhere] = valueTraces(conditions, assignment.field, selection, path);
  if (elsewhere.length > 0 && normal.entries.some((entry) => symbolsOf([assignment.value]).has(entry)))
    throw new InputError("invalid-value", "the normal is used where there is no face", path);
  prescribe(conditions, assignment, [...onFaces, ...elsewhere], path);
  return onFaces.length + elsewhere.length > 0;
}

/** Returns whether any of the sides has a slope to hold. */
export function slopeArgyris(
  conditions: Conditions,
  sides: readonly number[],
  assignment: Assignment,
  path: Path,
): boolean {
  const { model } = conditions;
  const own = sides.flatMap((side) => smoothSides(model, assignment.field, bothSides(model, [side])).slice(0, 1));
  if (
    own.some(
      (side) =>
        !model.grid.verticesOfSide(side).every((vertex) => assignment.field.space.argyris!.onBorder.has(vertex)),
    )
  ) {
    const fact = "the curvature jumps where a slope is held, which Argyris triangles allow only on a set of faces";
    throw new InputError("invalid-value", `${fact}; make these faces a set of the mesh`, path);
  }
  prescribe(conditions, assignment, tracesAlong(conditions, assignment.field, own, true, path), path);
  return own.length > 0;
}

/** Keeps a component as it was at the start. */
export function holdArgyris(conditions: Conditions, selection: Selection, slot: Slot, path: Path): void {
  const held = conditions.held(slot.field);
  for (const trace of valueTraces(conditions, slot.field, selection, path).flat()) {
    const { terms } = levelled({ terms: termsOf(slot, trace.terms) });
    conditions.constraints.add([{ terms, given: held(terms) }], path, trace.priority);
  }
}

/** Gives a component one value throughout a selection, and so no derivative within it. */
export function tieArgyris(conditions: Conditions, selection: Selection, slot: Slot, path: Path): void {
  const traces = valueTraces(conditions, slot.field, selection, path).flat();
  const leader = scaled(traces.find(({ order }) => order === 0)!.terms, -1);
  const tied = traces.map((own) => (own.order === 0 ? { ...own, terms: [...own.terms, ...leader] } : own));
  prescribe(conditions, { ...slot, value: ZERO }, tied, path);
}

/** In the axes of the face, the entries that a mirror negates are zero, and the others have no slope. */
export function mirrorArgyris(conditions: Conditions, field: NodalUnknown, faces: readonly number[], path: Path): void {
  const { model } = conditions;
  const argyris = field.space.argyris!;
  const { sides } = reachOf(model, argyris, { cells: [], sides: [...faces], nodes: [] });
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
    const own = ends[k].map((end) => ({ ...end, normal: frame[0] }));
    for (const indices of indexTuples(field.declaration.rank)) {
      const isSlope = isEven(field.declaration, indices, 0);
      if (isSlope && smoothSides(model, field, [side]).length === 0) continue;
      const axes: Point[] = indices.map((i) => frame[i]);
      for (const trace of tracesOf(model.grid, argyris, side, own, isSlope)) {
        const terms = trace.terms.flatMap(([node, factor]): Terms =>
          scaled(contractedTerms(field, node, axes), factor),
        );
        const priority = trace.priority === "exact" ? "geometric" : trace.priority;
        if (terms.length > 0) conditions.constraints.add([levelled({ terms })], path, priority);
      }
    }
  });
}

/** Continues a component from each original side to its image, plus a jump. */
export function continueArgyris(
  conditions: Conditions,
  jump: Assignment,
  pairs: readonly (readonly [image: number, original: number])[],
  path: Path,
): void {
  const { grid } = conditions.model;
  const { field, component } = jump;
  const argyris = field.space.argyris!;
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
