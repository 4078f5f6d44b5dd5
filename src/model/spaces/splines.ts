// Spaces of B-splines on a box of cells. A coefficient stands at its Greville point, where a Lagrange space has a node.
import { charge } from "../../base/budget.js";
import { InputError, type Path } from "../../base/errors.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import { lagrange, type NodalBasis } from "../../mesh/basis.js";
import { cellNodes, pointAt } from "../../mesh/mesh.js";
import type { Point } from "../../mesh/shapes.js";
import { axesOfDerivative } from "../../theory/geometry.js";
import type { Grid, Part } from "../grid/grid.js";
import type { Terms } from "../grid/terms.js";
import type { NodalSpace } from "./space.js";
import { SplineAxis } from "./spline-axis.js";

/** The functions of a cell, in the order of the nodes of a Lagrange cell of that degree. */
export interface SplineBasis extends NodalBasis {
  splines: Splines;
  /** For each cell and axis, the position of its first knot among those of all axes. */
  spans: Ints;
}

export class Splines {
  /** Between coefficients that are neighbours along each axis. */
  readonly strides: number[];
  readonly count: number;
  private readonly knots: Doubles;
  private readonly firstKnots: number[];

  /** `isUniform` tells that one material fills the box. */
  constructor(
    private readonly scope: Scope,
    readonly axes: readonly SplineAxis[],
    readonly degree: number,
    readonly isUniform: boolean,
  ) {
    const before = (axis: number): readonly SplineAxis[] => axes.slice(0, axis);
    this.strides = axes.map((_, axis) => before(axis).reduce((stride, { count }) => stride * count, 1));
    this.count = this.strides.at(-1)! * axes.at(-1)!.count;
    this.firstKnots = axes.map((_, axis) => before(axis).reduce((first, { knots }) => first + knots.length, 0));
    this.knots = scope.doubles(axes.flatMap(({ knots }) => knots));
  }

  /** The position of a coefficient along one axis. */
  indexOf(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.axes[axis].count;
  }

  /** The nodes and the functions of a part. `layers` gives each cell's position along each axis. */
  cover({ type, count }: Part, layers: (index: number) => number[]): { basis: SplineBasis; nodes: Ints } {
    const { scope, axes, degree, strides } = this;
    const functions = axes.reduce((total) => total * (degree + 1), 1);
    charge(functions * (10 * count + 3000 * degree));
    const lattice = lagrange(type.shape, degree);
    const offsets = lattice.nodes.map((x) =>
      x.reduce((sum, c, i) => sum + (Math.round(degree * c) - degree) * strides[i], 0),
    );
    const nodes = new Int32Array(count * offsets.length);
    const spans = new Int32Array(count * axes.length);
    for (let index = 0; index < count; index++) {
      const own = layers(index).map((layer, i) => axes[i].spans[layer]);
      const last = own.reduce((sum, span, i) => sum + span * strides[i], 0);
      own.forEach((span, i) => (spans[index * axes.length + i] = this.firstKnots[i] + span));
      offsets.forEach((offset, a) => (nodes[index * offsets.length + a] = last + offset));
    }
    return { basis: { ...lattice, splines: this, spans: scope.ints(spans) }, nodes: scope.ints(nodes) };
  }

  /** What the kernel needs to tabulate this many derivatives, the value included. */
  describe(scope: Scope, { nodes, spans }: SplineBasis, derivatives: number): Struct<"Splines"> {
    const { degree, knots } = this;
    const dimension = this.axes.length;
    const all = Array.from({ length: derivatives }, (_, d) => axesOfDerivative(dimension, d));
    const highest = all.at(-1)!.length;
    return scope.struct("Splines", {
      degree,
      dimension,
      knots,
      spans,
      factors: scope.ints(nodes.flatMap((x) => x.map((c) => Math.round(degree * c)))),
      derivatives,
      powers: scope.ints(all.flatMap((own) => this.axes.map((_, i) => own.filter((axis) => axis === i).length))),
      highest,
      work: scope.doubles(dimension * (highest + 1) * (degree + 1)),
    });
  }

  /** x, y and z of each coefficient. */
  positions(): Float64Array {
    return new Float64Array(3 * this.count).map((_, k) =>
      k % 3 < this.axes.length ? this.axes[k % 3].points[this.indexOf(Math.floor(k / 3), k % 3)] : 0,
    );
  }

  /** The coefficients that a point's value comes from. */
  weightsAt(point: Point): Terms {
    return this.product(this.axes.map((axis, i) => axis.weightsAt(this.scope, point[i], 0)));
  }

  /** The Greville points that a coefficient comes from, when a formula is given at them. */
  stencilOf(node: number): Terms {
    return this.product(this.axes.map((axis, i) => axis.stencilOf(this.indexOf(node, i))));
  }

  /** A derivative along an axis, at the end of it that a coefficient lies on, in terms of the coefficients in line. */
  derivativeAt(node: number, axis: number, order: number): Terms {
    const own = this.axes[axis];
    const index = this.indexOf(node, axis);
    const terms = own.weightsAt(this.scope, own.points[index], order);
    return terms.map(([other, weight]) => [node + (other - index) * this.strides[axis], weight]);
  }

  /** Turns `width` values at each Greville point into coefficients. */
  interpolate(values: Doubles, width: number): void {
    this.scope.temporary((scratch) => {
      const source = scratch.doubles(values.length);
      this.axes.forEach(({ count, stencils }, i) => {
        const first = stencils.map((own) => own.first);
        const weights = stencils.flatMap((own) => own.weights);
        const outer = this.count / count / this.strides[i];
        const inner = this.strides[i] * width;
        source.view.set(values.view);
        const tables = [scratch.ints(first), scratch.doubles(weights)] as const;
        scratch.call.mixAlong(values, source, outer, count, inner, ...tables, this.degree + 1);
      });
    });
  }

  private product(factors: readonly Terms[]): Terms {
    return factors.reduce<Terms>(
      (terms, own, i) =>
        terms.flatMap(([node, w]) => own.map(([k, v]) => [node + k * this.strides[i], w * v] as const)),
      [[0, 1]],
    );
  }
}

/** Coordinates that differ by less than this share of a cell are one. */
const ALIGNED = 1e-7;

/** Splines with as many continuous derivatives as their degree allows, and between materials as few as both need. `derivatives` is the highest that each material reads. */
export function splineSpace(
  grid: Grid,
  parts: readonly Part[],
  { name, degree, derivatives, path }: { name: string; degree: number; derivatives: readonly number[]; path: Path },
): NodalSpace {
  const refuse = (): never => {
    const reason = `the splines of '${name}' need cells that fill a box along the axes, with straight edges`;
    throw new InputError(
      "invalid-mesh",
      `${reason}; use the generator 'box' with lines, quadrilaterals or hexahedra`,
      path,
    );
  };
  const boxes = parts.map((part) => Array.from(part.cells, (_, index) => boxOf(grid, part, index) ?? refuse()));
  const all = boxes.flat();
  const planes = all[0].low.map((_, i) => planesOf(all, i));
  const counts = planes.map(({ length }) => length - 1);
  const layersOf = ({ low, high }: Box): number[] =>
    planes.map((own, i) => {
      const layer = nearest(own, low[i]);
      return nearest(own, high[i]) === layer + 1 ? layer : refuse();
    });
  const layers = boxes.map((own) => own.map(layersOf));
  const materials = new Map(layers.flatMap((own, p) => own.map((at) => [at.join(), parts[p].material] as const)));
  if (materials.size !== counts.reduce((a, b) => a * b)) refuse();

  // For each plane: the least order of derivative that jumps at an interface in it, and the least that may jump all over.
  const [jumps, allowed] = [Infinity, 1].map((start) => planes.map((own) => own.map(() => start)));
  for (const at of parts.length > 1 ? layers.flat() : []) {
    at.forEach((plane, i) => {
      const [a, b] = [at, at.with(i, plane - 1)].map((own) => materials.get(own.join()));
      if (a === undefined || b === undefined) return;
      const order = Math.min(derivatives[a], derivatives[b]);
      allowed[i][plane] = Math.max(allowed[i][plane], order);
      if (a !== b) jumps[i][plane] = Math.min(jumps[i][plane], order);
    });
  }
  if (jumps.some((own, i) => own.some((order, plane) => order < allowed[i][plane]))) {
    const fact = `'${name}' has a kink where a material without its second derivatives begins`;
    throw new InputError("invalid-mesh", `${fact}, and splines kink on whole planes only; use another element`, path);
  }
  const axes = planes.map(
    (own, i) => new SplineAxis(own, degree, (plane) => Math.max(1, degree - jumps[i][plane] + 1)),
  );
  const splines = new Splines(grid.scope, axes, degree, parts.length === 1);
  const covered = parts.map((part, p) => [part, splines.cover(part, (index) => layers[p][index])] as const);
  return { order: degree, count: splines.count, parts: new Map(covered), splines };
}

interface Box {
  low: number[];
  high: number[];
}

/** The corners of a cell whose reference axes run along x, y and z. */
function boxOf({ mesh }: Grid, part: Part, index: number): Box | undefined {
  const { shape } = part.type;
  if (shape.factors.some((factor) => factor > 1)) return undefined;
  const points = Array.from(cellNodes(part, index), (node) => pointAt(mesh.points, node).slice(0, shape.dimension));
  const low = points[0];
  const high = points[shape.vertices.findIndex((x) => x.every((c) => c === 1))];
  const isAligned = part.geometry.nodes.every((x, a) =>
    x.every((c, i) => Math.abs(low[i] + c * (high[i] - low[i]) - points[a][i]) < ALIGNED * (high[i] - low[i])),
  );
  return isAligned ? { low, high } : undefined;
}

function planesOf(boxes: readonly Box[], axis: number): number[] {
  const thinnest = boxes.reduce((least, { low, high }) => Math.min(least, high[axis] - low[axis]), Infinity);
  const all = [...new Set(boxes.flatMap(({ low, high }) => [low[axis], high[axis]]))].sort((a, b) => a - b);
  return all.filter((x, k) => k === 0 || x - all[k - 1] > 1e-3 * thinnest);
}

function nearest(sorted: readonly number[], x: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = sorted[middle] < x ? [middle, high] : [low, middle];
  }
  return x - sorted[low] < sorted[high] - x ? low : high;
}
