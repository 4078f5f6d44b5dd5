// The Delaunay triangulation of the border's points and of free points, in relative coordinates.
// Half-edge e belongs to triangle floor(e / 3), which lies to its left.
import { charge } from "../../../base/budget.js";
import Delaunator from "delaunator";
import { cos } from "../../../kernel/math.js";
import type { Point } from "../../shapes.js";
import type { Phase } from "../sets.js";
import { isSolid } from "./arrangement.js";
import type { Border, Segment } from "./border.js";
import { cosineAt } from "./curves.js";
import { tooNarrow } from "./frame.js";

/** Far points that keep the region off the convex hull. */
const SURROUNDINGS: Point[] = [
  [-3, -3],
  [4, -3],
  [4, 4],
  [-3, 4],
];

export const nextEdge = (e: number): number => (e % 3 === 2 ? e - 2 : e + 1);
export const triangleOf = (e: number): number => Math.floor(e / 3);
export const edgesOf = (t: number): number[] => [3 * t, 3 * t + 1, 3 * t + 2];

export class Triangulation {
  /** Those of the border, then the free ones, then the surroundings. */
  readonly points: Point[];
  /** The point at which each half-edge starts. */
  readonly starts: Uint32Array;
  readonly opposite: Int32Array;
  /** The segments, under both their half-edges. */
  readonly segments = new Map<number, Segment>();

  constructor(
    readonly border: Border,
    free: readonly Point[],
  ) {
    this.points = [...border.points.map((x) => border.frame.relative(x)), ...free, ...SURROUNDINGS];
    charge(8000 * this.points.length);
    // Delaunator's y axis points down.
    const { triangles, halfedges } = Delaunator.from(
      this.points,
      (x) => x[0],
      (x) => -x[1],
    );
    this.starts = triangles;
    this.opposite = halfedges;
    const count = border.points.length;
    const byEnds = new Map(border.segments.map((segment) => [segment.a * count + segment.b, segment]));
    triangles.forEach((a, e) => {
      const b = triangles[nextEdge(e)];
      const segment = a < count && b < count && byEnds.get(a * count + b);
      if (segment) this.segments.set(e, segment).set(halfedges[e], segment);
    });
  }

  corners(t: number): Point[] {
    return [this.points[this.starts[3 * t]], this.points[this.starts[3 * t + 1]], this.points[this.starts[3 * t + 2]]];
  }

  /** The start and the end of a half-edge, and the corner that faces it. */
  around(e: number): Point[] {
    return [e, nextEdge(e), nextEdge(nextEdge(e))].map((edge) => this.points[this.starts[edge]]);
  }

  /** Whether a half-edge runs the way of its segment. */
  isForward(e: number): boolean {
    return this.starts[e] === this.segments.get(e)!.a;
  }

  /** Whether a half-edge starts or ends in a sharp corner. */
  isAtTip(e: number): boolean {
    return this.border.isSharp(this.starts[e]) || this.border.isSharp(this.starts[nextEdge(e)]);
  }

  /** Where a point is, in the problem's coordinates. */
  position(point: number): Point {
    return this.border.points[point] ?? this.border.frame.absolute(this.points[point]);
  }

  /** The point at a share of the way along the curve of a half-edge, if that is an arc. */
  onArc(e: number, share: number): Point | undefined {
    const segment = this.segments.get(e);
    if (!segment?.piece.curve.turn) return undefined;
    const { piece, from, to } = segment;
    return piece.curve.at(from + (this.isForward(e) ? share : 1 - share) * (to - from));
  }

  /** The segments that are no edges yet, or that have a point between their chord and their arc. */
  straySegments(): Segment[] {
    const stray = new Set(this.border.segments);
    for (const [e, segment] of this.segments) {
      if (this.isForward(e)) continue;
      // An arc bulges to its right, and sees its chord under half a turn less half its own.
      const [a, b, facing] = this.around(e);
      const turn = segment.piece.curve.turn * (segment.to - segment.from);
      if (turn === 0 || cosineAt(facing, a, b) > -cos(turn / 2)) stray.delete(segment);
    }
    return [...stray];
  }

  /** The phase of each triangle that is solid, spread from the segments. None of these may be stray. */
  solidPhases(): (Phase | undefined)[] {
    const phases = new Array<Phase | undefined>(this.starts.length / 3).fill(undefined);
    for (const [edge, { piece }] of this.segments) {
      const phase = piece.phases[this.isForward(edge) ? 0 : 1];
      for (const front = isSolid(phase) ? [triangleOf(edge)] : []; front.length > 0;) {
        const t = front.pop()!;
        if (phases[t] === phase) continue;
        if (phases[t] || edgesOf(t).some((e) => this.opposite[e] < 0))
          throw tooNarrow(this.position(this.starts[edge]));
        phases[t] = phase;
        for (const e of edgesOf(t)) if (!this.segments.has(e)) front.push(triangleOf(this.opposite[e]));
      }
    }
    return phases;
  }
}
