// The space of Argyris, Fried and Scharpf (1968): quintics on straight triangles, with continuous slopes. A node stands
// for a value, or for a first or second derivative along a direction, times that power of a length of the cells there.
// So all nodal values of a field have one unit.
import { charge } from "../../base/budget.js";
import type { Doubles, Ints, Scope, Struct } from "../../kernel/kernel.js";
import { lagrange, type NodalBasis } from "../../mesh/basis.js";
import { pointAt } from "../../mesh/mesh.js";
import { pointRule, type Rule } from "../../mesh/quadrature.js";
import { centreOf, difference, lengthOf, normalised, type Point, triangle } from "../../mesh/shapes.js";
import { cellOfSide, type Grid, type Part, SIDES } from "../grid/grid.js";
import { compileProgram, Sampler } from "../grid/sampler.js";
import type { Terms } from "../grid/terms.js";
import type { Topology } from "../grid/topology.js";
import { type NodalSpace, spaceNodesOf } from "./space.js";

export interface ArgyrisBasis extends NodalBasis {
  argyris: Argyris;
  cellNodes: Ints;
}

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
export class Argyris {
  readonly space: NodalSpace;
  readonly nodes: ArgyrisNode[] = [];
  /** The vertices where cells have derivatives of their own. */
  readonly onBorder: ReadonlySet<number>;
  /** One side of each inner face that touches a border. */
  readonly seams: number[];
  private readonly directions: Doubles;

  /** `isSmoothIn` tells whether a material's laws read second derivatives. */
  constructor(
    private readonly grid: Grid,
    private readonly topology: Topology,
    parts: readonly Part[],
    private readonly isSmoothIn: (material: number) => boolean,
  ) {
    const { scope } = grid;
    const borders = [...new Set(parts.map(({ material }) => material))].flatMap((own) => topology.borderOf(own));
    const named = grid.mesh.sets.flatMap((set) => (set.kind === "faces" ? [...topology.sidesOf(set)] : []));
    const onBorder = new Set(
      [...borders, ...named.filter((side) => side >= 0)].flatMap((side) => grid.verticesOfSide(side)),
    );
    const covered = this.number(parts, onBorder).map((own, p) => {
      const nodes = scope.ints(own);
      const basis = { ...lagrange(triangle, ARGYRIS_ORDER), nodes: PLACES, argyris: this, cellNodes: nodes };
      return [parts[p], { basis, nodes }] as const;
    });
    this.space = { order: ARGYRIS_ORDER, count: this.nodes.length, parts: new Map(covered), argyris: this };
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
    return side >= 0 && this.space.parts.has(this.grid.partOf(cellOfSide(side)));
  }

  /** A material without second derivatives meets any other with a kink. */
  isSmoothBetween(side: number, other: number): boolean {
    const [a, b] = [side, other].map((own) => this.grid.partOf(cellOfSide(own)).material);
    return a === b || (this.isSmoothIn(a) && this.isSmoothIn(b));
  }

  nodesOf(cell: number): Int32Array {
    return spaceNodesOf(this.space, this.grid.partOf(cell), this.grid.indexOf(cell))!;
  }

  /** The node in the middle of a side. */
  slopeNode(side: number): number {
    return this.nodesOf(cellOfSide(side))[SLOPES + (side % SIDES)];
  }

  /** The value at a vertex of the mesh, as one cell has it, or its derivative along one or two directions. */
  derivativeAt(cell: number, vertex: number, [a, b]: readonly Point[] = []): Terms {
    const nodes = this.nodesOf(cell);
    const v = this.grid.nodesOf(cell).indexOf(vertex);
    if (!a) return [[nodes[v], 1]];
    const { length } = this.nodes[nodes[v]];
    // u_xy = u_dd - (u_xx + u_yy) / 2, with d along the diagonal.
    const mixed = b ? a[0] * b[1] + a[1] * b[0] : 0;
    const factors = b ? [0, 0, a[0] * b[0] - mixed / 2, a[1] * b[1] - mixed / 2, mixed] : [a[0], a[1]];
    const unit = b ? length * length : length;
    return factors.flatMap((own, k) => (own === 0 ? [] : [[nodes[DERIVATIVES + 5 * v + k], own / unit] as const]));
  }

  /** The functions that are not zero at a point of the reference cell, with their values. */
  weightsAt(part: Part, index: number, at: Point): Terms {
    const { grid, space } = this;
    const values = grid.scope.temporary((scratch) => {
      const field = { space, width: 1, values: this.directions, first: 0 };
      const patch = { part, cells: Int32Array.of(index) };
      const sampler = new Sampler(scratch, grid, patch, pointRule([at]), compileProgram([], new Map()), [field]);
      sampler.batches().next();
      return sampler.tables.get(space.parts.get(part)!.basis)!.view.slice();
    });
    const weights = Array.from(spaceNodesOf(space, part, index)!, (node, a) => [node, values[a]] as const);
    return weights.filter(([, weight]) => Math.abs(weight) > 1e-11);
  }

  /** What the kernel needs to tabulate the functions at the points of a rule. */
  describe(scope: Scope, { cellNodes }: ArgyrisBasis, rule: Rule): Struct<"Argyris"> {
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
    const { grid, topology, nodes } = this;
    const values = new Map<number, number>();
    const slopes = new Map<number, number>();
    const add = (node: ArgyrisNode): number => (node.group.push(nodes.length), nodes.push(node) - 1);
    const atVertex = (vertex: number, size: number): number[] => {
      if (!values.has(vertex)) values.set(vertex, add({ order: 0, direction: X, length: REACH * size, group: [] }));
      const { group, length } = nodes[values.get(vertex)!];
      if (group.length === 1 || onBorder.has(vertex)) for (const own of AT_VERTEX) add({ ...own, length, group });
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
        const own = [0, 1, 2].map((v) => atVertex(grid.nodesOf(cell)[v], cellSizes.view[index]));
        const sides = [0, 1, 2].map((side) => across(cell * SIDES + side));
        table.set([...own.map(([value]) => value), ...own.flatMap((all) => all.slice(1)), ...sides], SIZE * index);
      });
      return table;
    });
  }
}
