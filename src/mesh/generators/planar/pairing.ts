// Opposite sides that a shift takes to each other, as in the cell of a lattice.
import { difference, type Point } from "../../shapes.js";
import { distance, Line } from "./curves.js";
import type { Figure } from "./figures.js";
import type { Frame, PointPool } from "./frame.js";

/**
 * A parallelogram, or a hexagon whose opposite sides are equal and parallel, with those sides running the same way so
 * that they can be divided alike. Other polygons stay as they are.
 */
export function withPairedSides(figure: Figure, tolerance: number): Figure {
  const half = figure.sides.length / 2;
  if (half !== 2 && half !== 3) return figure;
  const lines = figure.sides.map(({ curve }) => curve as Line);
  const pairs = lines.slice(0, half).map((side, k) => ({ side, shift: difference(lines[k + half].to, side.from) }));
  const misses = pairs.map(({ side, shift }, k) => distance(difference(lines[k + half].from, shift), side.to));
  if (misses.some((miss) => miss > tolerance / 4)) return figure;
  const sides = figure.sides.map((side, k) =>
    k < half ? side : { ...side, curve: new Line(lines[k].to, lines[k].from), isInsideLeft: !side.isInsideLeft },
  );
  return { ...figure, sides, pairs };
}

/** The least number among a point and its images on the paired sides of a figure. */
export function leastImage(x: Point, { pairs = [] }: Figure, pool: PointPool, { tolerance }: Frame): number {
  const images = new Map([[pool.numberOf(x), x]]);
  for (const y of images.values()) {
    for (const { side, shift } of pairs) {
      const isOnSide = (z: Point): boolean => distance(z, side.at(side.locate(z))) <= tolerance;
      const back = difference(y, shift);
      const image = isOnSide(y) ? [y[0] + shift[0], y[1] + shift[1]] : isOnSide(back) ? back : undefined;
      if (image && !images.has(pool.numberOf(image))) images.set(pool.numberOf(image), image);
    }
  }
  return Math.min(...images.keys());
}
