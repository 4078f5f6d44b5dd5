// Piecewise linear functions given by points. They are ordinary expressions, so they differentiate like any other.
import { charge } from "../base/budget.js";
import { requireWithin } from "../base/limits.js";
import { Op } from "../kernel/kernel.js";
import { gradient, substitute } from "./derivative.js";
import { floor, less, select } from "./functions.js";
import { scalar, Scalar, walk, ZERO } from "./scalar.js";

/** What a table does beyond its ends. */
export const BEYOND = ["hold", "extrapolate", "repeat"] as const;
export type Beyond = (typeof BEYOND)[number];

/** The line value + slope (x - start). */
type Piece = [start: Scalar, value: Scalar, slope: Scalar];

/** Relative differences below this are rounding. */
const ROUNDING = 1e-12;

/** Each call compares its argument with a constant that belongs to the table. Constants outlive substitutions. */
const tableOfMarker = new WeakMap<Scalar, Table>();
/** The other constants that tables compare with. */
const tableBounds = new WeakSet<Scalar>();

function bound(value: number): Scalar {
  const constant = new Scalar("constant", [], value);
  tableBounds.add(constant);
  return constant;
}

export class Table {
  /** The slope before the first point, between neighbours, and after the last point. */
  private readonly slopes: number[];
  private readonly first: Scalar;
  private readonly span: number;

  /** Takes two points or more, with rising abscissae. To repeat, the two ends must have one value. */
  constructor(
    readonly xs: readonly number[],
    readonly ys: readonly number[],
    readonly beyond: Beyond,
  ) {
    const inner = xs.slice(1).map((x, i) => (ys[i + 1] - ys[i]) / (x - xs[i]));
    const ends = [inner[0], inner.at(-1)!];
    const [before, after] = { hold: [0, 0], extrapolate: ends, repeat: ends.toReversed() }[beyond];
    this.slopes = [before, ...inner, after];
    this.span = xs.at(-1)! - xs[0];
    this.first = bound(xs[0]);
    tableOfMarker.set(this.first, this);
  }

  /** At a point the value is exact, and the derivative is the slope to its right. */
  at(argument: Scalar): Scalar {
    const isBefore = less(argument, this.first);
    const x = this.beyond === "repeat" ? this.inFirstPeriod(argument, isBefore) : argument;
    const found = this.search(x, 0, this.xs.length);
    const [start, value, slope] = this.beyond === "repeat" ? found : either(isBefore, this.piece(0, 0), found);
    return value.plus(slope.times(x.minus(start)));
  }

  /** The abscissae at which the slope changes: at least all those from `low` to `high`. */
  corners(low: number, high: number): number[] {
    const { xs, slopes, span } = this;
    const kinks = xs.filter((_, i) => Math.abs(slopes[i + 1] - slopes[i]) > ROUNDING * Math.abs(slopes[i]));
    if (this.beyond !== "repeat" || kinks.length === 0) return kinks;
    const [from, to] = [low, high].map((x) => Math.floor((x - xs[0]) / span));
    requireWithin("corners", (to - from + 1) * kinks.length);
    // One period more on each side, since rounding may put a corner at either end of the range outside it.
    return Array.from({ length: to - from + 3 }, (_, k) => kinks.map((x) => x + (from + k - 1) * span)).flat();
  }

  private inFirstPeriod(x: Scalar, isBefore: Scalar): Scalar {
    const periods = floor(x.minus(this.xs[0]).over(this.span));
    return select(isBefore.plus(less(bound(this.xs.at(-1)!), x)), x.minus(periods.times(this.span)), x);
  }

  /** A balanced tree over the pieces that start at the points from `low` up to, but without, `high`. */
  private search(x: Scalar, low: number, high: number): Piece {
    if (high - low === 1) return this.piece(low, low + 1);
    const middle = (low + high) >> 1;
    const isLeft = less(x, bound(this.xs[middle]));
    if (isLeft.value !== undefined) return isLeft.value ? this.search(x, low, middle) : this.search(x, middle, high);
    return either(isLeft, this.search(x, low, middle), this.search(x, middle, high));
  }

  private piece(point: number, slope: number): Piece {
    return [scalar(this.xs[point]), scalar(this.ys[point]), scalar(this.slopes[slope])];
  }
}

const either = (condition: Scalar, a: Piece, b: Piece): Piece =>
  a.map((coefficient, k) => select(condition, coefficient, b[k])) as Piece;

/** Load histories that every problem has, unless a table takes the name. */
export const HISTORIES = Object.entries({
  /** From 0 to 1 as its argument does, and held beyond. */
  ramp: new Table([0, 1], [0, 1], "hold"),
  /** 0, 1, 0, -1, 0 in each unit of its argument. */
  cycle: new Table([0, 0.25, 0.75, 1], [0, 1, -1, 0], "repeat"),
}).map(([name, table]) => [name, (x: Scalar) => table.at(x)] as const);

const KINKED: readonly Scalar["op"][] = [Op.Min, Op.Max, Op.Abs, Op.Less, Op.LessOrEqual];

/** Where the operands of min, max, abs or a comparison cross, unless it is one of a table's own comparisons. */
function kinkOf(node: Scalar, symbol: Scalar): number[] {
  const [a, b = ZERO] = node.operands;
  const line =
    KINKED.includes(node.op) && !tableBounds.has(a) && !tableBounds.has(b) ? affineIn(a.minus(b), symbol) : undefined;
  return line ? [-line.offset / line.rate] : [];
}

const ARITHMETIC: readonly Scalar["op"][] = ["constant", Op.Add, Op.Subtract, Op.Multiply, Op.Divide, Op.Negate];

/** The constants of `offset + rate * symbol`, if the expression has that form. */
function affineIn(expression: Scalar, symbol: Scalar): { offset: number; rate: number } | undefined {
  // A constant derivative is not enough: t - floor(t) has one.
  if (!walk([expression]).every((node) => node === symbol || ARITHMETIC.includes(node.op))) return undefined;
  const rate = gradient(expression, [symbol])[0].value;
  return rate ? { offset: substitute([expression], new Map([[symbol, ZERO]]))[0].value!, rate } : undefined;
}

/**
 * The values of `symbol` in [0, end] at which a table, min, max, abs or a comparison turns, rising and each once.
 * Only calls whose argument is affine in the symbol, and depends on no other, count.
 */
export function cornersOf(expressions: readonly Scalar[], symbol: Scalar, end: number): number[] {
  const slack = ROUNDING * end;
  const found = walk(expressions).flatMap((node) => {
    const {
      op,
      operands: [argument, marker],
    } = node;
    const table = op === Op.Less ? tableOfMarker.get(marker) : undefined;
    const line = table && affineIn(argument, symbol);
    if (!line) return kinkOf(node, symbol);
    const reach = [line.offset, line.offset + line.rate * end];
    const corners = table.corners(Math.min(...reach), Math.max(...reach));
    charge(5000 * corners.length, 400 * corners.length);
    return corners.map((x) => (x - line.offset) / line.rate);
  });
  return found
    .filter((value) => value >= -slack && value <= end + slack)
    .map((value) => (value <= slack ? 0 : value >= end - slack ? end : value))
    .sort((a, b) => a - b)
    .filter((value, k, all) => k === 0 || value - all[k - 1] > slack);
}
