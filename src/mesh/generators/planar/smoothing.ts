import type { Point } from "../../shapes.js";
import { snap } from "./frame.js";
import { leastSine } from "./quality.js";
import { nextEdge, type Triangulation } from "./triangulation.js";

const SWEEPS = 3;

/**
 * The free points, each moved to the mean of its neighbours where that widens the least angle round it: the smart
 * Laplacian smoothing of Freitag (1997).
 */
export function smoothed({ points: given, starts, opposite, border }: Triangulation, freeCount: number): Point[] {
  const points = [...given];
  const first = border.points.length;
  const end = border.points.length + freeCount;
  const leaving = new Int32Array(points.length).fill(-1);
  starts.forEach((point, e) => (leaving[point] = e));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let point = first; point < end; point++) {
      const ring: Point[] = [];
      for (
        let e = leaving[point];
        e >= 0 && (e !== leaving[point] || ring.length === 0);
        e = opposite[nextEdge(nextEdge(e))]
      ) {
        ring.push(points[starts[nextEdge(e)]]);
      }
      const worst = (x: Point): number =>
        ring.reduce((least, a, k) => Math.min(least, leastSine(x, a, ring[(k + 1) % ring.length])), 1);
      const mean = [0, 1].map((axis) => snap(ring.reduce((sum, x) => sum + x[axis], 0) / ring.length));
      if (worst(mean) > worst(points[point])) points[point] = mean;
    }
  }
  return points.slice(first, end);
}
