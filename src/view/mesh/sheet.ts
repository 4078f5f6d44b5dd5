// Patches as a geometry for the graphics card, and the way back from a pixel to a place in a cell.
import { BufferAttribute, BufferGeometry } from "three";
import { barycentrics, type Point, valueAt } from "../../mesh/shapes.js";
import type { Range } from "../numbers.js";
import type { Camera } from "./camera.js";
import { type Cell, interpolate, type Patch, type Pattern } from "./surface.js";

export interface Hit extends Cell {
  /** In the reference cell. */
  point: Point;
  /** Towards the viewer. */
  depth: number;
}

/** The part of the undeformed body is hidden where sign * (coordinate - level) > 0. */
export interface Cut {
  axis: number;
  level: number;
  sign: number;
}

export class Sheet {
  readonly geometry = new BufferGeometry();
  /** Of the vertices. */
  readonly count: number;

  constructor(
    private readonly patches: readonly Patch[],
    coordinates: readonly Float64Array[],
  ) {
    this.count = patches.reduce((sum, { pattern }) => sum + pattern.points.length, 0);
    for (const [name, size] of Object.entries({ position: 3, rest: 3, value: 1, wallsA: 3, wallsB: 3 }))
      this.geometry.setAttribute(name, new BufferAttribute(new Float32Array(size * this.count), size));
    this.fill("rest", coordinates);
    this.connect();
  }

  /** Sets an attribute from the nodal values of its components. */
  fill(name: "position" | "rest", columns: readonly ArrayLike<number>[]): void {
    columns.forEach((column, i) => interpolate(this.patches, column, this.array(name), columns.length, i));
    this.geometry.attributes[name].needsUpdate = true;
  }

  sample(nodal: Float32Array): Float32Array {
    const values = new Float32Array(this.count);
    interpolate(this.patches, nodal, values);
    return values;
  }

  /** Gives each vertex its place on the colour scale. */
  colour(values: Float32Array, [low, high]: Range): void {
    this.array("value").set(values.map((value) => (value - low) / (high - low)));
    this.geometry.attributes.value.needsUpdate = true;
  }

  /** The nearest point under a pixel. */
  hit(camera: Camera, [x, y]: readonly number[], cut?: Cut): Hit | undefined {
    const positions = this.array("position");
    const rest = this.array("rest");
    const m = camera.view.elements;
    const centre = [(x - camera.width / 2) * camera.pixel, (camera.height / 2 - y) * camera.pixel, 0];
    const seen = (v: number, i: number): number =>
      m[i] * positions[3 * v] +
      m[4 + i] * positions[3 * v + 1] +
      m[8 + i] * positions[3 * v + 2] +
      m[12 + i] -
      centre[i];
    let first = 0;
    let best: Hit | undefined;
    for (const { type, nodes, pattern } of this.patches) {
      const { triangles, points } = pattern;
      for (let t = 0; t < triangles.length; t += 3) {
        const shares = sharesAtOrigin(seen, first + triangles[t], first + triangles[t + 1], first + triangles[t + 2]);
        if (!shares) continue;
        const mix = (at: (v: number) => number): number =>
          shares.reduce((s, share, k) => s + share * at(triangles[t + k]), 0);
        const depth = mix((v) => seen(first + v, 2));
        const isHidden = cut && cut.sign * (mix((v) => rest[3 * (first + v) + cut.axis]) - cut.level) > 0;
        if (isHidden || (best && best.depth >= depth)) continue;
        best = { type, nodes, depth, point: points[0].map((_, i) => mix((v) => points[v][i])) };
      }
      first += points.length;
    }
    return best;
  }

  private array(name: string): Float32Array {
    return this.geometry.attributes[name].array as Float32Array;
  }

  private connect(): void {
    const indices = new Uint32Array(this.patches.reduce((sum, { pattern }) => sum + pattern.triangles.length, 0));
    const known = new Map<Pattern, number[][]>();
    let first = 0;
    let at = 0;
    for (const patch of this.patches) {
      const { pattern } = patch;
      const walls = (!patch.borders && known.get(pattern)) || wallsOf(patch);
      if (!patch.borders) known.set(pattern, walls);
      ["wallsA", "wallsB"].forEach((name, k) => this.array(name).set(walls[k], 3 * first));
      for (const vertex of pattern.triangles) indices[at++] = first + vertex;
      first += pattern.points.length;
    }
    this.geometry.setIndex(new BufferAttribute(indices, 1));
  }
}

/** The barycentric coordinates of the origin in a triangle, if it lies within. */
function sharesAtOrigin(seen: (v: number, i: number) => number, a: number, b: number, c: number): number[] | undefined {
  const ax = seen(a, 0);
  const bx = seen(b, 0);
  const cx = seen(c, 0);
  if (Math.min(ax, bx, cx) > 0 || Math.max(ax, bx, cx) < 0) return undefined;
  const ay = seen(a, 1);
  const by = seen(b, 1);
  const cy = seen(c, 1);
  const areas = [bx * cy - by * cx, cx * ay - cy * ax, ax * by - ay * bx];
  const shares = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
  return shares.every((share) => share >= -1e-9) ? shares : undefined;
}

/**
 * Each point's distances from the up to six sides of its cell, in two triples. Edges are drawn where one vanishes, and
 * borders are told from them by a minus sign.
 */
function wallsOf({ type: { shape }, pattern: { points }, borders = [] }: Patch): number[][] {
  const distances = barycentrics(shape).flatMap((wall) => {
    const isBorder = borders.some((side) => shape.sides[side].every((v) => valueAt(wall, shape.vertices[v]) === 0));
    const fromWall = points.map((point) => Math.max(valueAt(wall, point), 1e-9));
    return fromWall.some((distance) => distance > 1e-3)
      ? [isBorder ? fromWall.map((distance) => -distance) : fromWall]
      : [];
  });
  return [0, 3].map((first) => points.flatMap((_, p) => [0, 1, 2].map((k) => distances[first + k]?.[p] ?? 1)));
}
