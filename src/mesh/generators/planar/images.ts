// The periodic images of the regions in an outline.
import { charge } from "../../../base/budget.js";
import { requireWithin } from "../../../base/limits.js";
import type { Point } from "../../shapes.js";
import { combinations } from "../lattice.js";
import type { Layout } from "./arrangement.js";
import { type Bounds, overlap, planeCross } from "./curves.js";
import type { Figure } from "./figures.js";
import type { Frame } from "./frame.js";

/** The layout with the periodic images of its regions that reach the outline, and without the regions that do not. */
export function wrapped(layout: Layout, frame: Frame): Layout {
  const { bounds, pairs } = layout.outline.figure;
  const periods = pairs && layout.isPeriodic[0] ? pairs.map(({ shift }) => shift) : undefined;
  let curves = 0;
  const regions = layout.regions.flatMap(({ figure, phase }) => {
    const ranges = periods ? multiplesOf(periods, figure, bounds, frame) : shiftsAlongAxes(layout, figure, frame);
    requireWithin("curves", (curves += ranges[0].length * ranges[1].length * figure.sides.length));
    const shiftOf = ([m, n]: Point): Point =>
      periods ? [0, 1].map((i) => m * periods[0][i] + n * periods[1][i]) : [m, n];
    return combinations(ranges).map((at) => ({ figure: figure.shifted(shiftOf(at)), phase }));
  });
  return { ...layout, regions: regions.filter(({ figure }) => overlap(figure.bounds, bounds, frame.tolerance)) };
}

function wholeNumbersWithin(low: number, high: number): number[] {
  const first = Math.ceil(low);
  const last = Math.floor(high);
  requireWithin("curves", last - first);
  charge(100 * (last - first + 1));
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

function shiftsAlongAxes({ isPeriodic }: Layout, { bounds }: Figure, { origin, size, tolerance }: Frame): number[][] {
  return size.map((period, axis) => {
    if (!isPeriodic[axis]) return [0];
    const low = (origin[axis] - bounds.max[axis] - tolerance) / period;
    const high = (origin[axis] + period - bounds.min[axis] + tolerance) / period;
    return wholeNumbersWithin(low, high).map((k) => k * period);
  });
}

/** For each of two periods, the multiples with which a figure's box may reach the outline's. */
function multiplesOf([a, b]: readonly Point[], { bounds }: Figure, outline: Bounds, { tolerance }: Frame): number[][] {
  const extremes = combinations(
    [0, 1].map((i) => [outline.min[i] - bounds.max[i] - tolerance, outline.max[i] - bounds.min[i] + tolerance]),
  );
  return [extremes.map((x) => planeCross(x, b)), extremes.map((x) => planeCross(a, x))].map((areas) => {
    const shares = areas.map((area) => area / planeCross(a, b));
    return wholeNumbersWithin(Math.min(...shares), Math.max(...shares));
  });
}
