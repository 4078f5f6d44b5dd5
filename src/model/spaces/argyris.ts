// The space of Argyris, Fried and Scharpf (1968): quintics on straight triangles, with continuous slopes. A node stands
// for a value, or for a first or second derivative along a direction, times that power of a length of the cells there.
// So all nodal values of a field have one unit.
import { charge } from "../../base/budget.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import { lagrange } from "../../mesh/basis.js";
import { pointAt } from "../../mesh/mesh.js";
import { pointRule, type Rule } from "../../mesh/quadrature.js";
import { centreOf, difference, lengthOf, normalised, type Point, triangle } from "../../mesh/shapes.js";
import { gradient } from "../../symbolic/derivative.js";
import { equal, select, sum } from "../../symbolic/functions.js";
import { position, time } from "../../symbolic/place.js";
import { type Scalar, symbol } from "../../symbolic/scalar.js";
import { prepareTable } from "../../symbolic/tape.js";
import { type BuiltBasis, spaceNodesOf } from "../grid/discrete-field.js";
import { cellOfSide, type Part, SIDES } from "../grid/grid.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import type { Terms } from "../grid/terms.js";
import type { ConnectedGrid } from "../grid/topology.js";
import { reachOf } from "./argyris-selection.js";
import type { Location } from "./locate.js";
import { NodalSpace } from "./nodal-space.js";
import type { Selection } from "./selection.js";

export interface ArgyrisNode {
  order: number;
  direction: Point;
  length: number;
  /** The nodes at the same place, itself included. At a vertex the value is the first. */
  group: number[];
}

export const ARGYRIS_ORDER = 5;
const X = [1, 0, 0];
const Y = [0, 1, 0];
const DIAGONAL = [Math.SQRT1_2, Math.SQRT1_2, 0];
const AT_VERTEX = [X, Y, X, Y, DIAGONAL].map((direction, k) => ({ direction, order: k < 2 ? 1 : 2 }));
/** A cell lists the values at its vertices, the five derivatives at each, and the slopes across its sides. */
const DERIVATIVES = 3;
const SLOPES = 18;
const SIZE = 21;
const PLACES = [
  ...triangle.vertices,
  ...triangle.vertices.flatMap((x) => AT_VERTEX.map(() => x)),
  ...triangle.sides.map((ends) => centreOf(triangle, ends)),
];
const ORDERS = [0, 0, 0, ...[0, 1, 2].flatMap(() => AT_VERTEX.map(({ order }) => order)), 1, 1, 1];
/** With this share of a cell as the length, all functions are of about one size. */
const REACH = 0.2;

/**
 * One second derivative for all cells at a vertex is more than continuous slopes need. It is wrong at interfaces, at
 * corners and where supports end. So on the border of each material, and on named faces, every cell has derivatives of its own, and
 * constraints along the `seams` keep only what must be continuous.
 */
export class ArgyrisSpace extends NodalSpace {
  readonly family = "argyris";
  readonly continuity = 1;
  override readonly hasDerivativeNodes = true;
  readonly count: number;
  readonly parts: Map<Part, { basis: BuiltBasis; nodes: Ints }>;
  readonly nodes: ArgyrisNode[] = [];
  /** The vertices where cells have derivatives of their own. */
  readonly onBorder: ReadonlySet<number>;
  /** One side of each inner face that touches a border. */
  readonly seams: number[];
  private readonly directions: Doubles;

  /** `isSmoothIn` tells whether a material's laws read second derivatives. */
  constructor(
    domain: ConnectedGrid,
    parts: readonly Part[],
    private readonly isSmoothIn: (material: number) => boolean,
  ) {
    super(domain, ARGYRIS_ORDER);
    const { grid, topology } = domain;
    const { scope } = grid;
    const borders = [...new Set(parts.map(({ material }) => material))].flatMap((material) =>
      topology.borderOf(material),
    );
    const named = grid.mesh.sets.flatMap((set) => (set.kind === "faces" ? [...topology.sidesOf(set)] : []));
    const onBorder = new Set(
      [...borders, ...named.filter((side) => side >= 0)].flatMap((side) => grid.verticesOfSide(side)),
    );
    const covered = this.number(parts, onBorder).map((table, p) => {
      const nodes = scope.ints(table);
      const basis: BuiltBasis = {
        ...lagrange(triangle, ARGYRIS_ORDER),
        nodes: PLACES,
        describe: (home, rule) => ({ splines: null, argyris: this.describe(home, nodes, rule) }),
        pointWork: ({ points }) => 1500 + 2e4 / points.length,
      };
      return [parts[p], { basis, nodes }] as const;
    });
    this.count = this.nodes.length;
    this.parts = new Map(covered);
    this.directions = scope.doubles(this.nodes.flatMap(({ direction: [x, y], length }) => [length * x, length * y]));
    this.onBorder = onBorder;
    this.seams = [...topology.first].filter(
      (side) =>
        this.covers(side) &&
        this.covers(topology.opposite[side]) &&
        grid.verticesOfSide(side).some((vertex) => onBorder.has(vertex)),
    );
  }

  covers(side: number): boolean {
    return side >= 0 && this.parts.has(this.domain.grid.partOf(cellOfSide(side)));
  }

  /** A material without second derivatives meets any other with a kink. */
  isSmoothBetween(side: number, other: number): boolean {
    const [a, b] = [side, other].map((half) => this.domain.grid.partOf(cellOfSide(half)).material);
    return a === b || (this.isSmoothIn(a) && this.isSmoothIn(b));
  }

  nodesOf(cell: number): Int32Array {
    return spaceNodesOf(this, this.domain.grid.partOf(cell), this.domain.grid.indexOf(cell))!;
  }

  /** The node in the middle of a side. */
  slopeNode(side: number): number {
    return this.nodesOf(cellOfSide(side))[SLOPES + (side % SIDES)];
  }

  /** The value at a vertex of the mesh, as one cell has it, or its derivative along one or two directions. */
  derivativeAt(cell: number, vertex: number, [a, b]: readonly Point[] = []): Terms {
    const nodes = this.nodesOf(cell);
    const v = this.domain.grid.nodesOf(cell).indexOf(vertex);
    if (!a) return [[nodes[v], 1]];
    const { length } = this.nodes[nodes[v]];
    // u_xy = u_dd - (u_xx + u_yy) / 2, with d along the diagonal.
    const mixed = b ? a[0] * b[1] + a[1] * b[0] : 0;
    const factors = b ? [0, 0, a[0] * b[0] - mixed / 2, a[1] * b[1] - mixed / 2, mixed] : [a[0], a[1]];
    const unit = b ? length * length : length;
    return factors.flatMap((factor, k) =>
      factor === 0 ? [] : [[nodes[DERIVATIVES + 5 * v + k], factor / unit] as const],
    );
  }

  /** All nodes at the places that the selection reaches. */
  nodesIn(selection: Selection): Int32Array {
    const { cells, sides, points } = reachOf(this, selection);
    const ends = (side: number): Terms =>
      this.domain.grid.verticesOfSide(side).flatMap((vertex) => this.derivativeAt(cellOfSide(side), vertex));
    const nodes = [
      ...cells.flatMap((cell) => [...this.nodesOf(cell)]),
      ...sides.map((side) => this.slopeNode(side)),
      ...[...sides.flatMap(ends), ...points.flatMap(({ terms }) => terms)].map(([node]) => node),
    ];
    return Int32Array.from(new Set(nodes.flatMap((node) => this.nodes[node].group))).sort();
  }

  interpolate(formulas: readonly Scalar[], part: Part, target: Doubles): void {
    const nodes = [...new Set(this.parts.get(part)!.nodes.view)];
    const width = formulas.length;
    this.domain.grid.scope.temporary((scratch) => {
      const from = this.sampleAt(scratch, formulas, nodes)();
      const to = target.view;
      nodes.forEach((node, k) => to.set(from.subarray(k * width, (k + 1) * width), node * width));
    });
  }

  override sampleAt(scope: Scope, formulas: readonly Scalar[], nodes: Iterable<number>): () => Float64Array {
    const order = symbol("node");
    const direction = [symbol("node"), symbol("node")];
    const along = (value: Scalar): Scalar =>
      sum(...gradient(value, position.entries.slice(0, 2)).map((slope, i) => slope.times(direction[i])));
    const outputs = formulas.map((value) =>
      select(equal(order, 0), value, select(equal(order, 1), along(value), along(along(value)))),
    );
    const positions = this.positions.view;
    const table = [...nodes].flatMap((node) => {
      const { order, direction, length } = this.nodes[node];
      return [...pointAt(positions, node), order, length * direction[0], length * direction[1]];
    });
    const run = prepareTable(scope, [...position.entries, order, ...direction], outputs, table, [time]);
    return () => run(this.domain.grid.clock.values).view;
  }

  override meaningOf(node: number): { order: number; hasValue: boolean } {
    const { order, group } = this.nodes[node];
    return { order, hasValue: this.nodes[group[0]].order === 0 };
  }

  weightsAt({ part, index, at }: Pick<Location, "part" | "index" | "at">): Terms {
    const { grid } = this.domain;
    const values = grid.scope.temporary((scratch) => {
      const field = { space: this, width: 1, values: this.directions, first: 0 };
      const patch = { part, cells: Int32Array.of(index) };
      const sampler = new Sampler(scratch, grid, patch, pointRule([at]), compileProgram([], new Map()), [field]);
      sampler.batches().next();
      return sampler.tables.get(this.parts.get(part)!.basis)!.view.slice();
    });
    const weights = Array.from(spaceNodesOf(this, part, index)!, (node, a) => [node, values[a]] as const);
    return weights.filter(([, weight]) => Math.abs(weight) > 1e-11);
  }

  private describe(scope: Scope, cellNodes: Ints, rule: Rule): Struct<"Argyris"> {
    return scope.struct("Argyris", {
      nodes: cellNodes,
      directions: this.directions,
      places: scope.doubles(PLACES.flat()),
      orders: scope.ints(ORDERS),
      points: scope.doubles(rule.points.flat()),
      system: scope.doubles(2 * SIZE * SIZE),
      work: scope.doubles(6 * (ARGYRIS_ORDER + 1) + SIZE),
    });
  }

  /** The nodes of each part, cell by cell. */
  private number(parts: readonly Part[], onBorder: ReadonlySet<number>): Int32Array[] {
    const { nodes } = this;
    const { grid, topology } = this.domain;
    const values = new Map<number, number>();
    const slopes = new Map<number, number>();
    const add = (node: ArgyrisNode): number => (node.group.push(nodes.length), nodes.push(node) - 1);
    const atVertex = (vertex: number, size: number): number[] => {
      if (!values.has(vertex)) values.set(vertex, add({ order: 0, direction: X, length: REACH * size, group: [] }));
      const { group, length } = nodes[values.get(vertex)!];
      if (group.length === 1 || onBorder.has(vertex))
        for (const derivative of AT_VERTEX) add({ ...derivative, length, group });
      return [group[0], ...group.slice(-AT_VERTEX.length)];
    };
    const across = (side: number): number => {
      const other = topology.opposite[side];
      if (slopes.has(other) && this.isSmoothBetween(side, other)) return slopes.get(other)!;
      const [a, b] = grid.verticesOfSide(side).map((vertex) => pointAt(grid.mesh.points, vertex));
      const [x, y] = normalised(difference(b, a));
      const { group = [] } = nodes[slopes.get(other)!] ?? {};
      slopes.set(side, add({ order: 1, direction: [y, -x, 0], length: REACH * lengthOf(difference(b, a)), group }));
      return slopes.get(side)!;
    };
    return parts.map(({ cells, cellSizes }) => {
      charge(2e4 * cells.length, 1000 * cells.length);
      const table = new Int32Array(SIZE * cells.length);
      cells.forEach((cell, index) => {
        const atVertices = [0, 1, 2].map((v) => atVertex(grid.nodesOf(cell)[v], cellSizes.view[index]));
        const sides = [0, 1, 2].map((side) => across(cell * SIDES + side));
        table.set(
          [...atVertices.map(([value]) => value), ...atVertices.flatMap((all) => all.slice(1)), ...sides],
          SIZE * index,
        );
      });
      return table;
    });
  }
}
