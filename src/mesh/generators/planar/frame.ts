// The scale of a plane region. The mesher takes its decisions in coordinates that are relative to the region and
// rounded to a fine grid, so that neither the unit of length nor its rounding errors sway them.
import { InputError } from "../../../base/errors.js";
import { formatPoint } from "../../../base/wording.js";
import type { Point } from "../../shapes.js";
import { type Bounds, distance } from "./curves.js";

/** The length wanted of the cells' edges at each of some places. */
export type SizeField = (places: readonly Point[]) => ArrayLike<number>;

/** Curves that come closer than this share of the region's extent touch. */
const TOUCHING = 1e-7;
/** No edge shorter than this share of the extent is made for the sake of size or shape. */
export const RESOLUTION = 1e-6;

const GRID = 0x100000000;

export const snap = (x: number): number => Math.round(x * GRID) / GRID;

export class Frame {
  readonly origin: Point;
  readonly size: Point;
  readonly extent: number;
  readonly tolerance: number;

  constructor({ min, max }: Bounds) {
    this.origin = min;
    this.size = [max[0] - min[0], max[1] - min[1]];
    this.extent = Math.max(...this.size);
    this.tolerance = TOUCHING * this.extent;
  }

  relative([x, y]: Point): Point {
    return [snap((x - this.origin[0]) / this.extent), snap((y - this.origin[1]) / this.extent)];
  }

  absolute([x, y]: Point): Point {
    return [this.origin[0] + x * this.extent, this.origin[1] + y * this.extent];
  }
}

export function tooNarrow(place: Point): InputError {
  const fault = `the shapes leave a gap or an overlap near ${formatPoint(place, 2)} that is too narrow to mesh`;
  return new InputError("invalid-mesh", `${fault}; move them apart there, or let them overlap more`);
}

/** Numbers points, and gives those that touch the same number. */
export class PointPool {
  readonly points: Point[] = [];
  private readonly squares = new Map<number, number[]>();

  constructor(private readonly frame: Frame) {}

  numberOf(x: Point): number {
    const [i, j] = this.frame.relative(x).map((c) => Math.floor(c / TOUCHING));
    const key = (di: number, dj: number): number => (i + di) * 0x1000000 + j + dj;
    for (let k = 0; k < 9; k++) {
      const near = this.squares.get(key((k % 3) - 1, Math.floor(k / 3) - 1));
      const same = near?.find((other) => distance(x, this.points[other]) <= this.frame.tolerance);
      if (same !== undefined) return same;
    }
    this.squares.set(key(0, 0), [...(this.squares.get(key(0, 0)) ?? []), this.points.length]);
    return this.points.push(x) - 1;
  }
}
