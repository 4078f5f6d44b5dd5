// A mesh made ready for drawing, and the part of it that deserves the first look.
import { extentOf, type Range, roundDown } from "../numbers.js";
import type { Components, SceneMesh } from "../scene.js";
import { type Cell, cellsOf, type Patch, surfaceOf } from "./surface.js";

export const AXES = ["x", "y", "z"] as const;

/** A range along each axis. */
export type Box = Range[];

export const sizeOf = (box: Box): number => Math.max(...box.map(([low, high]) => high - low));
export const middleOf = (box: Box): number[] => box.map(([low, high]) => (low + high) / 2);

export class Body {
  readonly dimension: number;
  readonly cells: Cell[];
  readonly surface: Patch[];
  readonly bounds: Box;
  readonly size: number;
  /** x, y and z of the nodes, about the middle and over the size, since graphics cards work in single precision. */
  readonly coordinates: Float64Array[];
  /** The nodes of the finest third of the cells, if those crowd in one place. A mesh is graded towards what matters. */
  readonly detail?: Int32Array;

  constructor(readonly mesh: SceneMesh) {
    const { points, dimension } = mesh;
    const columns = AXES.map((_, i) => new Float64Array(points.length / 3).map((_, node) => points[3 * node + i]));
    this.dimension = dimension;
    this.cells = cellsOf(mesh);

    this.bounds = columns.map((column) => extentOf([column]));
    this.size = sizeOf(this.bounds) || 1;
    this.coordinates = middleOf(this.bounds).map((middle, i) => columns[i].map((x) => (x - middle) / this.size));
    this.surface = surfaceOf(this.cells, dimension, this.coordinates);
    const fine = this.finestThird();
    if (this.cells.length >= 16 && sizeOf(boxOf(this.coordinates, fine)) < 0.15) this.detail = fine;
  }

  /** The coordinates of the deformed body. */
  displaced(u: Components, scale: number): Float64Array[] {
    const factor = scale / this.size;
    return this.coordinates.map((column, i) => {
      const displacement = u[AXES[i]];
      return displacement && factor !== 0 ? column.map((x, node) => x + factor * displacement[node]) : column;
    });
  }

  /**
   * A round factor at which these displacements are plain to see among some nodes or all, or 0 if nothing moves. It is 1
   * if that will do and their size has a meaning.
   */
  scaleFor(displacements: readonly Components[], hasSize: boolean, nodes?: Int32Array): number {
    const ranges = boxOf(displacements.flatMap(Object.values), nodes);
    const reach = ranges.reduce((most, [low, high]) => Math.max(most, -low, high), 0);
    const share = reach / (this.size * sizeOf(boxOf(this.coordinates, nodes)));
    if (share === 0) return 0;
    return hasSize && share > 0.05 && share < 0.55 ? 1 : roundDown(0.12 / share);
  }

  private finestThird(): Int32Array {
    const axes = this.coordinates.slice(0, this.dimension);
    const sizes = this.cells.map(({ nodes }) =>
      boxOf(axes, nodes).reduce((size, [low, high]) => size * (high - low), 1),
    );
    const limit = Float64Array.from(sizes).sort()[Math.floor(sizes.length / 3)];
    const fine = new Set<number>();
    this.cells.forEach(({ nodes }, c) => sizes[c] <= 1.001 * limit && nodes.forEach((node) => fine.add(node)));
    return Int32Array.from(fine);
  }
}

/** The range of each column, over some nodes or all. */
export function boxOf(columns: readonly ArrayLike<number>[], nodes?: Int32Array): Box {
  return columns.map((column) => {
    if (!nodes) return extentOf([column]);
    let low = Infinity;
    let high = -Infinity;
    for (const node of nodes) {
      low = Math.min(low, column[node]);
      high = Math.max(high, column[node]);
    }
    return [low, high];
  });
}
