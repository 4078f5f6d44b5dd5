// What an Argyris field is along an edge. Its value there is a quintic, which three derivatives at each end decide. Its
// slope is a quartic, which two at each end and the node in the middle decide. Conditions are rows on those.
import type { Path } from "../../../base/errors.js";
import { meanPoint, pointAt } from "../../../mesh/mesh.js";
import { dotProduct, type Point } from "../../../mesh/shapes.js";
import { gradient } from "../../../symbolic/derivative.js";
import { normal, position } from "../../../symbolic/place.js";
import { type Scalar, ZERO } from "../../../symbolic/scalar.js";
import { cellOfSide, type Grid } from "../../grid/grid.js";
import type { Terms } from "../../grid/terms.js";
import type { ArgyrisSpace } from "../../spaces/argyris.js";
import { indexOf } from "../../spaces/unknowns.js";
import type { Assignment, Conditions, Slot } from "../conditions.js";
import { levelled, type Priority } from "../constraints.js";
import { type End, straightEnds, tangentOf } from "./outline.js";

/** A sum of nodes that equals a derivative of some formula, along a curve through a point. */
export interface Trace {
  terms: Terms;
  /** The position, and the normal of the curve. */
  at: Point;
  order: number;
  curvature: number;
  priority: Priority;
}

export const scaled = (terms: Terms, by: number): Terms =>
  by === 0 ? [] : terms.map(([k, factor]) => [k, factor * by]);

export const termsOf = ({ field, component }: Slot, terms: Terms): Terms =>
  terms.map(([node, factor]) => [indexOf(field, node, component), factor]);

/** u, du/ds and d2u/ds2 at each end, or with `isSlope` du/dn and its derivative there, and du/dn in the middle. */
export function tracesOf(
  grid: Grid,
  argyris: ArgyrisSpace,
  side: number,
  ends: readonly End[],
  isSlope: boolean,
): Trace[] {
  const { points } = grid.mesh;
  const firm = isSlope ? "transverse" : "tangential";
  const traces = ends.flatMap(({ vertex, normal: n, curvature, isCurved }) => {
    const t = tangentOf(n);
    const along = (...directions: Point[]): Terms => argyris.derivativeAt(cellOfSide(side), vertex, directions);
    const all = isSlope
      ? [along(n), [...along(n, t), ...scaled(along(t), curvature)]]
      : [along(), along(t), [...along(t, t), ...scaled(along(n), -curvature)]];
    // The direction of a curve is an estimate, which another support may have a slightly different one of.
    const kinds: Priority[] = [...(isSlope ? [] : ["exact" as const]), isCurved ? "implied" : firm, firm];
    const at = [...pointAt(points, vertex), ...n];
    return all.map((terms, order) => ({ terms, at, order, curvature, priority: kinds[order] }));
  });
  if (!isSlope) return traces;
  const node = argyris.slopeNode(side);
  const { direction, length } = argyris.nodes[node];
  const sign = Math.sign(dotProduct(direction, ends[0].normal));
  const at = [...meanPoint(points, grid.verticesOfSide(side)), ...direction.map((c) => sign * c)];
  return [...traces, { terms: [[node, sign / length]], at, order: 0, curvature: 0, priority: firm }];
}

/** The differences between the traces of two sides that lie on each other, or would after a shift. */
export function gapsBetween(grid: Grid, argyris: ArgyrisSpace, side: number, other: number, isSlope: boolean): Trace[] {
  const ends = straightEnds(grid, side);
  const partners = grid.verticesOfSide(other);
  const runs = ([a, b]: number[]): number =>
    Math.sign(pointAt(grid.mesh.points, b).reduce((sum, c, i) => sum + (c - grid.mesh.points[3 * a + i]) * t[i], 0));
  const t = tangentOf(ends[0].normal);
  if (runs(partners) !== runs(grid.verticesOfSide(side))) partners.reverse();
  const images = ends.map((end, k) => ({ ...end, vertex: partners[k] }));
  const theirs = tracesOf(grid, argyris, other, images, isSlope);
  return tracesOf(grid, argyris, side, ends, isSlope).flatMap((trace, k) =>
    trace.terms[0][0] === theirs[k].terms[0][0]
      ? []
      : { ...trace, terms: [...trace.terms, ...scaled(theirs[k].terms, -1)] },
  );
}

/** The derivative along the tangent, with respect to the position or the normal. */
function alongTangent(value: Scalar, of: typeof position): Scalar {
  const [x, y] = gradient(value, of.entries.slice(0, 2));
  return y.times(normal.at(0)).minus(x.times(normal.at(1)));
}

/** Makes the traces of a component those of a formula g(x, n), along which d/ds = t.(d/dx + curvature d/dn). */
export function prescribe(conditions: Conditions, assignment: Assignment, traces: readonly Trace[], path: Path): void {
  // The factors of the powers of the curvature.
  let formulas = [assignment.value];
  for (let order = 0; order < 3; order++) {
    const ofOrder = traces.filter((trace) => trace.order === order);
    const points = ofOrder.map(({ at }) => at);
    const rightSides = formulas.map((value) =>
      value === ZERO || ofOrder.length === 0
        ? undefined
        : conditions.prescribeAt(value, assignment.field, points, path),
    );
    ofOrder.forEach(({ terms, curvature, priority }, k) => {
      const powers = [1, curvature, curvature * curvature];
      const given = rightSides.flatMap((rightSide, power) => scaled(rightSide?.(k) ?? [], powers[power]));
      conditions.constraints.add([levelled({ terms: termsOf(assignment, terms), given })], path, priority);
    });
    formulas = [...formulas, ZERO].map((value, power, all) =>
      alongTangent(value, position).plus(alongTangent(all[power - 1] ?? ZERO, normal)),
    );
  }
}
