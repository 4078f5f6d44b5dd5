// Delaunay refinement (Ruppert, 1995; Shewchuk, 2002), in rounds. Each round triangulates all points afresh, and then
// either splits the segments that are not yet edges, or adds the circumcentres of triangles that are too large or thin.
import type { Point } from "../../shapes.js";
import type { Border, Segment } from "./border.js";
import { cosineAt, distance, doubleArea, Line, squaredDistance } from "./curves.js";
import { RESOLUTION, type SizeField, snap, tooNarrow } from "./frame.js";
import { centroid, circumcentre, leastSine, nearlyFolds } from "./quality.js";
import { edgesOf, nextEdge, triangleOf, Triangulation } from "./triangulation.js";

/** The sine of the least angle, 25 degrees. */
const LEAST_SINE = 0.42262;
/** The cosine of the greatest angle within a wedge, 130 degrees. */
const OBTUSE = -0.6428;
/** The longest edge over the size asked for. With this the mean edge comes out at about that size. */
const LONGEST = 1.5;

export interface SizeCriteria {
  sizeAt: SizeField;
  /** Refuses a mesh of so many triangles if it is too large. */
  requireCount(triangles: number): void;
}

/** The number of equilateral triangles of a size that fill an area. */
export const trianglesIn = (area: number, size: number): number => (4 * area) / (Math.sqrt(3) * size * size);

/** Adds to the border's points and to the free ones until all triangles are good, or at the resolution. */
export function refine(border: Border, free: Point[], criteria: SizeCriteria): Triangulation {
  for (;;) {
    const mesh = new Triangulation(border, free);
    criteria.requireCount(free.length + border.points.length);
    const stray = mesh.straySegments();
    for (const segment of stray) forceSplit(border, segment);
    const added = stray.length > 0 ? [] : new Round(mesh).improve(criteria);
    for (const x of added) free.push(x);
    if (!border.commit() && added.length === 0) return mesh;
  }
}

/** For a segment without whose split the mesh would be invalid. */
function forceSplit(border: Border, segment: Segment): void {
  const a = border.points[segment.a];
  const b = border.points[segment.b];
  if (distance(a, b) < border.frame.tolerance) throw tooNarrow(a);
  border.split(segment);
}

class Round {
  private readonly border: Border;
  /** For each triangle, the last one whose circumcentre was tried within its circumcircle. */
  private readonly visitor: Int32Array;
  /** The triangles that a point of this round does away with. */
  private readonly isGone: Uint8Array;

  constructor(private readonly mesh: Triangulation) {
    this.border = mesh.border;
    this.visitor = new Int32Array(mesh.starts.length / 3).fill(-1);
    this.isGone = new Uint8Array(mesh.starts.length / 3);
  }

  /** Returns new free points, and asks the border for splits. */
  improve(criteria: SizeCriteria): Point[] {
    const { mesh } = this;
    const solid = mesh.solidPhases().flatMap((phase, t) => (phase ? [t] : []));
    const sizes = this.sizesOf(solid, criteria);
    const bad: { t: number; centre: Point; radius: number }[] = [];
    for (const t of solid) {
      if (!this.needsCentre(t, sizes[t])) continue;
      const centre = circumcentre(mesh.corners(t));
      bad.push({ t, centre, radius: distance(centre, mesh.corners(t)[0]) });
    }
    bad.sort((a, b) => b.radius - a.radius);
    const added = bad.filter(({ t, centre }) => !this.isGone[t] && this.admit(t, centre)).map(({ centre }) => centre);
    if (added.length === 0 && !this.border.hasRequests) for (const t of solid) this.unfold(t);
    return added;
  }

  /** The relative size asked for in each triangle. Refuses a mesh that is bound to grow too large. */
  private sizesOf(solid: readonly number[], { sizeAt, requireCount }: SizeCriteria): Float64Array {
    const { mesh } = this;
    const { frame } = this.border;
    const asked = sizeAt(solid.map((t) => frame.absolute(centroid(mesh.corners(t)))));
    const sizes = new Float64Array(this.isGone.length);
    solid.forEach((t, k) => (sizes[t] = snap(asked[k] / frame.extent)));
    let expected = 0;
    for (const t of solid) {
      const [a, b, c] = mesh.corners(t);
      const largest = edgesOf(t).reduce((most, e) => Math.max(most, sizes[triangleOf(mesh.opposite[e])]), sizes[t]);
      expected += trianglesIn(doubleArea(a, b, c) / 2, largest);
    }
    requireCount(Math.max(solid.length, expected));
    return sizes;
  }

  /** Whether a triangle is too large or too thin. A thin one across a wedge is only kept from being too obtuse. */
  private needsCentre(t: number, size: number): boolean {
    const { mesh } = this;
    const [a, b, c] = mesh.corners(t);
    const lengths = [distance(a, b), distance(b, c), distance(c, a)];
    const least = Math.min(...lengths);
    const most = Math.max(...lengths);
    if (most > LONGEST * size) return true;
    if (least < RESOLUTION || leastSine(a, b, c) >= LEAST_SINE) return false;
    const shortest = 3 * t + lengths.indexOf(least);
    if (!this.border.spansWedge(mesh.starts[shortest], mesh.starts[nextEdge(shortest)])) return true;
    this.splitIfObtuse(3 * t + lengths.indexOf(most));
    return false;
  }

  /** Splits a segment if the corner that faces it is too obtuse. */
  private splitIfObtuse(e: number): void {
    const segment = this.mesh.segments.get(e);
    const [a, b, facing] = this.mesh.around(e);
    if (!segment || cosineAt(facing, a, b) > OBTUSE || !this.border.isDivisible(segment)) return;
    const foot = (this.mesh.isForward(e) ? new Line(a, b) : new Line(b, a)).locate(facing);
    this.border.split(segment, Math.max(0.2, Math.min(0.8, foot)));
  }

  /** Takes a circumcentre, unless it encroaches on segments or lies beyond one. Those are then split instead. */
  private admit(t: number, centre: Point): boolean {
    const { mesh, visitor } = this;
    const cavity = [t];
    visitor[t] = t;
    for (let k = 0; k < cavity.length; k++) {
      for (const e of edgesOf(cavity[k])) {
        const segment = mesh.segments.get(e);
        const next = triangleOf(mesh.opposite[e]);
        if (segment && this.isInTheWay(e, centre)) {
          if (this.border.isDivisible(segment)) this.border.split(segment);
          return false;
        }
        if (segment || visitor[next] === t || !inCircumcircle(mesh.corners(next), centre)) continue;
        visitor[next] = t;
        cavity.push(next);
      }
    }
    for (const triangle of cavity) this.isGone[triangle] = 1;
    return true;
  }

  private isInTheWay(e: number, x: Point): boolean {
    const [a, b] = this.mesh.around(e);
    return doubleArea(a, b, x) <= 0 || cosineAt(x, a, b) < 0;
  }

  /** Splits the arcs of a triangle that they nearly fold. */
  private unfold(t: number): void {
    if (!nearlyFolds(this.mesh, t)) return;
    for (const e of edgesOf(t)) {
      const segment = this.mesh.segments.get(e);
      if (segment?.piece.curve.turn) forceSplit(this.border, segment);
    }
  }
}

function inCircumcircle([a, b, c]: readonly Point[], x: Point): boolean {
  const term = (p: Point, q: Point, r: Point): number => squaredDistance(p, x) * doubleArea(x, q, r);
  return term(a, b, c) + term(b, c, a) + term(c, a, b) > 0;
}
