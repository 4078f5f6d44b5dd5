// Spaces of B-splines on a box of cells. A coefficient stands at its Greville point, where a Lagrange space has a node.
import { charge } from "../../base/budget.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import { lagrange, type NodalBasis } from "../../mesh/basis.js";
import { position } from "../../symbolic/place.js";
import type { Scalar } from "../../symbolic/scalar.js";
import { evaluateTable } from "../../symbolic/tape.js";
import { axesOfDerivative } from "../../theory/geometry.js";
import type { BuiltBasis } from "../grid/discrete-field.js";
import type { Part } from "../grid/grid.js";
import type { Terms } from "../grid/terms.js";
import type { ConnectedGrid } from "../grid/topology.js";
import type { Location } from "./locate.js";
import { NodalSpace } from "./nodal-space.js";
import { LOOSE, type Selection } from "./selection.js";
import type { SplineAxis } from "./spline-axis.js";
import { splineFaces, splineNodesAt } from "./spline-selection.js";

export class SplineSpace extends NodalSpace {
  readonly family = "spline";
  readonly continuity = this.order - 1;
  override readonly isNonNegative = true;
  override readonly nodesPerCell = 1;
  override readonly cellsPerPeriod = this.order;
  /** The functions of a cell come in the order of the nodes of a Lagrange cell of that degree. */
  readonly parts: Map<Part, { basis: BuiltBasis; nodes: Ints }>;
  /** Whether one material fills the box. */
  readonly isUniform: boolean;
  private readonly scope: Scope;
  /** Between coefficients that are neighbours along each axis. */
  readonly strides: number[];
  readonly count: number;
  private readonly knots: Doubles;
  private readonly firstKnots: number[];

  /** `layers` gives the position along each axis of each cell of each part. */
  constructor(
    domain: ConnectedGrid,
    readonly axes: readonly SplineAxis[],
    degree: number,
    parts: readonly Part[],
    layers: readonly number[][][],
  ) {
    super(domain, degree);
    this.scope = domain.grid.scope;
    this.isUniform = parts.length === 1;
    const before = (axis: number): readonly SplineAxis[] => axes.slice(0, axis);
    this.strides = axes.map((_, axis) => before(axis).reduce((stride, { count }) => stride * count, 1));
    this.count = this.strides.at(-1)! * axes.at(-1)!.count;
    this.firstKnots = axes.map((_, axis) => before(axis).reduce((first, { knots }) => first + knots.length, 0));
    this.knots = this.scope.doubles(axes.flatMap(({ knots }) => knots));
    this.parts = new Map(parts.map((part, p) => [part, this.cover(part, layers[p])]));
  }

  /** The position of a coefficient along one axis. */
  indexOf(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.axes[axis].count;
  }

  /** Takes `depth` layers of coefficients behind each face. */
  nodesIn(selection: Selection, depth = 1): Int32Array {
    const { grid } = this.domain;
    const found = this.nodesOfPatches(grid.cellPatches(selection.cells));
    for (const face of splineFaces(grid, this, this.sidesIn(selection), depth))
      for (const node of face.nodes) found.add(node);
    for (const marks of selection.nodes.filter((marks) => marks.includes(LOOSE)))
      for (const node of splineNodesAt(grid, this, marks, LOOSE)) found.add(node);
    return Int32Array.from(found).sort();
  }

  weightsAt({ point }: Location): Terms {
    return this.product(this.axes.map((axis, i) => axis.weightsAt(this.scope, point[i], 0)));
  }

  interpolate(formulas: readonly Scalar[], part: Part, target: Doubles): void {
    const positions = this.positions.view.slice();
    const width = formulas.length;
    this.scope.temporary((scratch) => {
      const values = scratch.doubles(evaluateTable(scratch, position.entries, formulas, positions));
      this.toCoefficients(values, width);
      const from = values.view;
      const to = target.view;
      for (const node of new Set(this.parts.get(part)!.nodes.view))
        to.set(from.subarray(node * width, (node + 1) * width), node * width);
    });
  }

  /** The Greville points that a coefficient comes from. */
  override stencilOf(node: number): Terms {
    return this.product(this.axes.map((axis, i) => axis.stencilOf(this.indexOf(node, i))));
  }

  /** A derivative along an axis, at the end of it that a coefficient lies on, in terms of the coefficients in line. */
  derivativeAt(node: number, axis: number, order: number): Terms {
    const line = this.axes[axis];
    const index = this.indexOf(node, axis);
    const terms = line.weightsAt(this.scope, line.points[index], order);
    return terms.map(([other, weight]) => [node + (other - index) * this.strides[axis], weight]);
  }

  protected override findPositions(): Doubles {
    return this.scope.doubles(
      new Float64Array(3 * this.count).map((_, k) =>
        k % 3 < this.axes.length ? this.axes[k % 3].points[this.indexOf(Math.floor(k / 3), k % 3)] : 0,
      ),
    );
  }

  /** The nodes and the functions of a part. */
  private cover({ type, count }: Part, layers: readonly number[][]): { basis: BuiltBasis; nodes: Ints } {
    const { scope, axes, order: degree, strides } = this;
    const functions = axes.reduce((total) => total * (degree + 1), 1);
    charge(functions * (10 * count + 3000 * degree));
    const lattice = lagrange(type.shape, degree);
    const offsets = lattice.nodes.map((x) =>
      x.reduce((sum, c, i) => sum + (Math.round(degree * c) - degree) * strides[i], 0),
    );
    const nodes = new Int32Array(count * offsets.length);
    const spans = new Int32Array(count * axes.length);
    for (let index = 0; index < count; index++) {
      const cellSpans = layers[index].map((layer, i) => axes[i].spans[layer]);
      const last = cellSpans.reduce((sum, span, i) => sum + span * strides[i], 0);
      cellSpans.forEach((span, i) => (spans[index * axes.length + i] = this.firstKnots[i] + span));
      offsets.forEach((offset, a) => (nodes[index * offsets.length + a] = last + offset));
    }
    const spanTable = scope.ints(spans);
    const describe: BuiltBasis["describe"] = (home, _, derivatives) => ({
      splines: this.describe(home, lattice, spanTable, derivatives),
      argyris: null,
    });
    return { basis: { ...lattice, describe, pointWork: () => 0 }, nodes: scope.ints(nodes) };
  }

  /** `spans` has, for each cell and axis, the position of its first knot among those of all axes. */
  private describe(scope: Scope, { nodes }: NodalBasis, spans: Ints, derivatives: number): Struct<"Splines"> {
    const { order: degree, knots } = this;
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
      powers: scope.ints(all.flatMap((along) => this.axes.map((_, i) => along.filter((axis) => axis === i).length))),
      highest,
      work: scope.doubles(dimension * (highest + 1) * (degree + 1)),
    });
  }

  /** Turns `width` values at each Greville point into coefficients. */
  private toCoefficients(values: Doubles, width: number): void {
    this.scope.temporary((scratch) => {
      const source = scratch.doubles(values.length);
      this.axes.forEach(({ count, stencils }, i) => {
        const first = stencils.map((stencil) => stencil.first);
        const weights = stencils.flatMap((stencil) => stencil.weights);
        const outer = this.count / count / this.strides[i];
        const inner = this.strides[i] * width;
        source.view.set(values.view);
        const tables = [scratch.ints(first), scratch.doubles(weights)] as const;
        scratch.call.mixAlong(values, source, outer, count, inner, ...tables, this.order + 1);
      });
    });
  }

  private product(factors: readonly Terms[]): Terms {
    return factors.reduce<Terms>(
      (terms, factor, i) =>
        terms.flatMap(([node, w]) => factor.map(([k, v]) => [node + k * this.strides[i], w * v] as const)),
      [[0, 1]],
    );
  }
}
