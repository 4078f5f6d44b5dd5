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
  const boxes = blocks.reduce((total, block) => total + product(block.boxes), 0);
  const builder = new Builder(type, boxes);
  for (const block of blocks) builder.add(block);
  return builder.finish(position);
}

/** A cell of a box: the steps from the box's corner to its nodes, and its sides in the box's faces. */
interface Piece {
  steps: Point[];
  faces: { axis: number; end: number; vertices: readonly number[] }[];
}

function piecesOfBox({ shape, nodes }: CellType, isMirrored: boolean): Piece[] {
  return pieces(shape, isMirrored).map((corners) => ({
    steps: nodes.map((vertices) =>
      corners[0].map((_, axis) => (2 * vertices.reduce((sum, v) => sum + corners[v][axis], 0)) / vertices.length),
    ),
    faces: outerFaces(shape, corners),
  }));
}

/** Numbers the nodes in the order in which the cells first name them. */
class Builder {
  private readonly keys: number[] = [];
  /** Only the nodes of a block's outermost boxes can belong to other blocks too. */
  private readonly sharedNodes = new Map<number, number>();
  /** For plain blocks, and for mirrored ones once there is one. */
  private readonly pieces: Piece[][];
  private readonly nodes: Int32Array;
  private cells = 0;
  private readonly sets = new SetCollector();

  constructor(
    private readonly type: CellType,
    boxes: number,
  ) {
    this.pieces = [piecesOfBox(type, false)];
    this.nodes = new Int32Array(boxes * this.pieces[0].length * type.nodes.length);
  }

  add({ firstKey, strides, boxes, isMirrored = false, setsAt }: LatticeBlock): void {
    // A place is like a key, but counts through this block alone, so that a plain table finds its node.
    const ranges = boxes.map((count) => 2 * count + 1);
    const placeStrides = stridesOf(ranges);
    const nodeAt = new Int32Array(product(ranges)).fill(-1);
    const inBox = (this.pieces[Number(isMirrored)] ??= piecesOfBox(this.type, isMirrored));
    const templates = inBox.map(({ steps, faces }) => ({
      keys: steps.map((step) => dotProduct(step, strides)),
      places: Int32Array.from(steps, (step) => dotProduct(step, placeStrides)),
      faces,
    }));
    const at = boxes.map(() => 0);
    do {
      const sets = setsAt(at);
      if (!sets) continue;
      const key = firstKey + 2 * dotProduct(at, strides);
      const place = 2 * dotProduct(at, placeStrides);
      const isOutermost = at.some((k, axis) => k === 0 || k === boxes[axis] - 1);
      for (const { keys, places, faces } of templates) {
        const first = this.cells * keys.length;
        for (let a = 0; a < keys.length; a++) {
          if (nodeAt[place + places[a]] < 0) nodeAt[place + places[a]] = this.nodeOf(key + keys[a], isOutermost);
          this.nodes[first + a] = nodeAt[place + places[a]];
        }
        this.sets.addCell(sets.cells, this.cells++);
        for (const { axis, end, vertices } of faces) this.addFace(sets.faces(axis, end), first, vertices);
      }
    } while (advance(at, boxes));
  }

  finish(position: (key: number) => Point): Mesh {
    const { type, keys } = this;
    const points = new Float64Array(3 * keys.length);
    for (let node = 0; node < keys.length; node++) {
      const x = position(keys[node]);
      for (let i = 0; i < 3 && i < x.length; i++) points[3 * node + i] = x[i];
    }
    const used = this.cells * type.nodes.length;
    const nodes = used < this.nodes.length ? this.nodes.slice(0, used) : this.nodes;
    return { dimension: type.shape.dimension, points, blocks: [{ type, nodes }], sets: this.sets.finish() };
  }

  private nodeOf(key: number, mayBeShared: boolean): number {
    const known = mayBeShared ? this.sharedNodes.get(key) : undefined;
    if (known !== undefined) return known;
    if (mayBeShared) this.sharedNodes.set(key, this.keys.length);
    return this.keys.push(key) - 1;
  }

  private addFace(names: readonly string[], first: number, vertices: readonly number[]): void {
    if (names.length === 0) return;
    const nodes = vertices.map((v) => this.nodes[first + v]);
    this.sets.addFace(names, nodes);
  }
}

/** The sides of a piece that lie in a face of its box. */
function outerFaces(shape: Shape, corners: Point[]): Piece["faces"] {
  return integerTuples(2, 2)
    .filter(([axis, end]) => axis < shape.dimension && end < 2)
    .flatMap(([axis, end]) =>
      shape.sides
        .filter((side) => side.every((v) => corners[v][axis] === end))
        .map((vertices) => ({ axis, end, vertices })),
    );
}

/** Steps an index through a block, the first axis fastest. Returns false after the last. */
export function advance(at: number[], counts: readonly number[]): boolean {
  for (let axis = 0; axis < at.length; axis++) {
    if (++at[axis] < counts[axis]) return true;
    at[axis] = 0;
  }
  return false;
}
