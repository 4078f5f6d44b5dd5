// The normal and the curvature at the ends of some edges of a plane mesh. Edges that stand for a curve must be held as
// that curve: held as a polygon, a smooth field has no slope at any vertex, and does not tend to the curve's solution.
import { pointAt } from "../../../mesh/mesh.js";
import { cross, difference, dotProduct, lengthOf, normalised, type Point } from "../../../mesh/shapes.js";
import { cellOfSide, type Grid } from "../../grid/grid.js";
import { cleaned, PLANAR, SMOOTH } from "../normals.js";

export interface End {
  vertex: number;
  normal: Point;
  /** dn/ds = curvature t, with the tangent t a quarter turn anticlockwise from n. */
  curvature: number;
  isCurved: boolean;
}

/** Of an angle. */
const ROUNDING = 1e-9;

export const tangentOf = ([x, y]: Point): Point => [-y, x, 0];

/** The ends of a side, taken as straight. The normal points out of its cell. */
export function straightEnds(grid: Grid, side: number): End[] {
  const vertices = grid.verticesOfSide(side);
  const [a, b] = vertices.map((vertex) => pointAt(grid.mesh.points, vertex));
  const normal = cleaned(cross(difference(b, a), [0, 0, grid.orientation[cellOfSide(side)]]));
  return vertices.map((vertex) => ({ vertex, normal, curvature: 0, isCurved: false }));
}

export class Outline {
  private readonly neighbours = new Map<number, number[]>();

  constructor(
    private readonly grid: Grid,
    readonly sides: readonly number[],
  ) {
    for (const side of sides) {
      grid.verticesOfSide(side).forEach((vertex, k, both) => {
        this.neighbours.set(vertex, [...(this.neighbours.get(vertex) ?? []), both[1 - k]]);
      });
    }
  }

  /** A vertex where the edges turn too little to be a plain corner, though those around it do not turn at all. */
  get doubtfulCorner(): number | undefined {
    return [...this.neighbours.keys()].find((vertex) => this.isBent(vertex) && !this.isOnCurve(vertex));
  }

  /** A curve is the circle through three vertices in a row. Its last vertex takes the circle of the one before. */
  endsOf(side: number): End[] {
    return straightEnds(this.grid, side).map((end, k, both) => {
      const start = end.vertex;
      const other = both[1 - k].vertex;
      const middle =
        this.isOnCurve(start) || this.isStraight(start) ? start : this.isOnCurve(other) ? other : undefined;
      if (middle === undefined) return end;
      const [a, b] = [middle, ...this.neighbours.get(middle)!]
        .filter((vertex) => vertex !== start)
        .map((vertex) => this.chord(start, vertex));
      // Inversion about this vertex makes the circle a line, parallel to its tangent here.
      const [p, q] = [a, b].map((x) => x.map((c) => c / dotProduct(x, x)));
      const across = cleaned(tangentOf(difference(p, q)));
      const normal = across.map((c) => c * Math.sign(dotProduct(across, end.normal)));
      const curvature = -2 * dotProduct(p, normal);
      const isFlat = Math.abs(curvature) * lengthOf(a) < ROUNDING;
      return { vertex: start, normal, curvature: isFlat ? 0 : curvature, isCurved: this.isOnCurve(middle) };
    });
  }

  private chord(from: number, to: number): Point {
    return difference(pointAt(this.grid.mesh.points, to), pointAt(this.grid.mesh.points, from));
  }

  /** Of the angle that the edges turn by at a vertex; -1 where they end or branch. */
  private cosineAt(vertex: number): number {
    const [a, b, ...more] = this.neighbours.get(vertex)!.map((other) => this.chord(vertex, other));
    return b && more.length === 0 ? -dotProduct(normalised(a), b) / lengthOf(b) : -1;
  }

  private isStraight(vertex: number): boolean {
    return this.cosineAt(vertex) > PLANAR;
  }

  private isBent(vertex: number): boolean {
    return this.cosineAt(vertex) > SMOOTH && !this.isStraight(vertex);
  }

  private isOnCurve(vertex: number): boolean {
    return this.isBent(vertex) && this.neighbours.get(vertex)!.some((other) => this.isBent(other));
  }
}
