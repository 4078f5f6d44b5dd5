// Builds meshes from blocks of a lattice. A node is a whole number, its key, so blocks that share keys are joined.
import { afford, charge } from "../../base/budget.js";
import { requireWithin } from "../../base/limits.js";
import { integerTuples } from "../basis.js";
import type { CellType } from "../cell-types.js";
import type { Mesh } from "../mesh.js";
import { cross, difference, digitLists, dotProduct, hexahedron, type Point, type Shape } from "../shapes.js";
import type { Span } from "./layers.js";
import { SetCollector } from "./sets.js";

/** A block of boxes. The lattice has two steps per box, so that it holds the nodes of quadratic cells. */
export interface LatticeBlock {
  firstKey: number;
  /** Per axis: the change of the key over one step, and the number of boxes. */
  strides: readonly number[];
  boxes: readonly number[];
  /** Whether the axes are left-handed in space. */
  isMirrored?: boolean;
  /** The sets of the box with the given indices, or nothing if it stays empty. */
  setsAt(at: readonly number[]): BoxSets | undefined;
}

export interface BoxSets {
  cells: readonly string[];
  /** For the face at the start (0) or the end (1) of an axis. */
  faces(axis: number, end: number): readonly string[];
}

/** The block that takes one span along each axis, from the node with the key `origin`. */
export function spannedBlock(origin: number, strides: readonly number[], spans: readonly Span[]): LatticeBlock {
  const cells = spans.flatMap(({ cellSets }) => cellSets);
  return {
    firstKey: spans.reduce((key, { first }, axis) => key + 2 * first * strides[axis], origin),
    strides,
    boxes: spans.map((span) => span.cells),
    setsAt: (at) => ({
      cells,
      faces: (axis, end) => (at[axis] === end * (spans[axis].cells - 1) ? spans[axis].faceSets[end] : []),
    }),
  };
}

/** All ways to take one entry from each list, the first list fastest. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  const count = product(lists.map(({ length }) => length));
  afford("memory", 100 * count);
  charge(1000 * count);
  return lists.reduce<T[][]>((heads, list) => list.flatMap((entry) => heads.map((head) => [...head, entry])), [[]]);
}

export const product = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);

/** The strides of keys that count through indices with the given ranges, the first fastest. */
export const stridesOf = (ranges: readonly number[]): number[] => ranges.map((_, k) => product(ranges.slice(0, k)));

export const indicesOf = (key: number, ranges: readonly number[], strides: readonly number[]): number[] =>
  ranges.map((range, k) => Math.floor(key / strides[k]) % range);

/** How each shape fills a box, by the vertices of a hexahedron. Diagonals rise along every axis, so neighbours agree. */
const PIECES: Record<Shape["name"], string> = {
  point: "0",
  line: "01",
  quadrilateral: "0123",
  triangle: "012 023",
  hexahedron: "01234567",
  wedge: "012456 023467",
  tetrahedron: "0126 0236 0376 0746 0456 0516",
};

/** The vertices of the cells in a unit box, in the order that gives them a positive volume in space. */
function pieces(shape: Shape, isMirrored: boolean): Point[][] {
  const swapped = shape.vertices.map(([x, y, ...z]) => shape.vertices.findIndex((v) => `${v}` === `${[y, x, ...z]}`));
  return digitLists(PIECES[shape.name]).map((vertices) => {
    const corners = vertices.map((v) => hexahedron.vertices[v]);
    const along = (i: number): Point => {
      const end = shape.vertices.findIndex((v) => v.every((c, j) => c === Number(i === j)));
      return i < shape.dimension ? difference(corners[end], corners[0]) : [0, 1, 2].map((j) => Number(i === j));
    };
    const isPositive = dotProduct(cross(along(0), along(1)), along(2)) > 0 !== isMirrored;
    return (isPositive ? corners : swapped.map((v) => corners[v])).map((x) => x.slice(0, shape.dimension));
  });
}

/** Refuses a mesh before any of it is built. */
export function requireCellCount(type: CellType, boxes: number): void {
  requireWithin("cells", boxes * PIECES[type.shape.name].split(" ").length);
  requireWithin("generatedNodes", boxes * product(Array<number>(type.shape.dimension).fill(type.order)));
}

export function latticeMesh(type: CellType, blocks: readonly LatticeBlock[], position: (key: number) => Point): Mesh {
  const builder = new Builder(type, position);
  for (const block of blocks) builder.add(block);
  return builder.finish();
}

class Builder {
  private readonly nodeOfKey = new Map<number, number>();
  private readonly points: number[] = [];
  private readonly nodes: number[] = [];
  private readonly sets = new SetCollector();

  constructor(
    private readonly type: CellType,
    private readonly position: (key: number) => Point,
  ) {}

  add(block: LatticeBlock): void {
    const { shape, nodes } = this.type;
    const templates = pieces(shape, block.isMirrored ?? false).map((corners) => ({
      offsets: nodes.map(
        (vertices) =>
          (2 * vertices.reduce((sum, v) => sum + dotProduct(corners[v], block.strides), 0)) / vertices.length,
      ),
      faces: outerFaces(shape, corners),
    }));
    const at = block.boxes.map(() => 0);
    do {
      const sets = block.setsAt(at);
      if (!sets) continue;
      const key = block.firstKey + 2 * dotProduct(at, block.strides);
      for (const { offsets, faces } of templates) {
        const first = this.nodes.length;
        this.sets.addCell(sets.cells, first / offsets.length);
        for (const offset of offsets) this.nodes.push(this.node(key + offset));
        for (const { axis, end, vertices } of faces) this.addFace(sets.faces(axis, end), first, vertices);
      }
    } while (advance(at, block.boxes));
  }

  finish(): Mesh {
    return {
      dimension: this.type.shape.dimension,
      points: Float64Array.from(this.points),
      blocks: [{ type: this.type, nodes: Int32Array.from(this.nodes) }],
      sets: this.sets.finish(),
    };
  }

  private node(key: number): number {
    let node = this.nodeOfKey.get(key);
    if (node === undefined) {
      this.nodeOfKey.set(key, (node = this.nodeOfKey.size));
      const x = this.position(key);
      this.points.push(x[0], x[1] ?? 0, x[2] ?? 0);
    }
    return node;
  }

  private addFace(names: readonly string[], first: number, vertices: readonly number[]): void {
    if (names.length === 0) return;
    const nodes = vertices.map((v) => this.nodes[first + v]);
    this.sets.addFace(names, nodes);
  }
}

/** The sides of a piece that lie in a face of its box. */
function outerFaces(shape: Shape, corners: Point[]): { axis: number; end: number; vertices: readonly number[] }[] {
  return integerTuples(2, 2)
    .filter(([axis, end]) => axis < shape.dimension && end < 2)
    .flatMap(([axis, end]) =>
      shape.sides
        .filter((side) => side.every((v) => corners[v][axis] === end))
        .map((vertices) => ({ axis, end, vertices })),
    );
}

/** Steps an index through a block, the first axis fastest. Returns false after the last. */
function advance(at: number[], counts: readonly number[]): boolean {
  for (let axis = 0; axis < at.length; axis++) {
    if (++at[axis] < counts[axis]) return true;
    at[axis] = 0;
  }
  return false;
}
