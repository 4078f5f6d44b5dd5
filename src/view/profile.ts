// A field on a 1D mesh, as a chart along x.
import { latticeOf } from "./mesh/lattice.js";
import type { ViewState } from "./mesh/panel.js";
import { cellsOf, interpolate, type Patch, patternOf } from "./mesh/surface.js";
import { clamp, extentOf } from "./numbers.js";
import { fieldOf, nodalValues, valuesOf } from "./quantity.js";
import type { Chart, SceneMesh } from "./scene.js";

/** Cells are subdivided to about this many points in all. */
const POINTS = 2000;
const FEW_CELLS = 100;

export class Profile {
  private readonly patches: Patch[];
  readonly count: number;
  private readonly x: number[];
  /** Where few cells lie side by side, their ends are marked, or nobody could tell which lines meet. */
  private readonly joints: number[];

  constructor(readonly mesh: SceneMesh) {
    const cells = cellsOf(mesh);
    const patterns = new Map(
      [...new Set(cells.map(({ type }) => type))].map((type) => {
        const { points } = latticeOf(type.shape, clamp(Math.floor(POINTS / cells.length), type.order, 16));
        return [type, patternOf(type, points, [])];
      }),
    );
    this.patches = cells.map((cell) => ({ ...cell, pattern: patterns.get(cell.type)! }));
    this.count = this.patches.reduce((sum, { pattern }) => sum + pattern.points.length, 0);
    const x = new Float64Array(this.count);
    interpolate(
      this.patches,
      mesh.points.filter((_, k) => k % 3 === 0),
      x,
    );
    this.x = this.along(x);
    const ends = cells.length > FEW_CELLS ? [] : cells.map(({ nodes }) => [nodes[0], nodes[1]]);
    const spans = ends.map((nodes) => extentOf([nodes.map((node) => mesh.points[3 * node])]));
    const overlap = spans.some(([a, b], k) => spans.slice(0, k).some(([c, d]) => a < d && c < b));
    this.joints = overlap ? ends.flat() : [];
  }

  chart({ scene, frame, phase, shown, name: label, range: [low, high] }: ViewState): Chart {
    const between = valuesOf(fieldOf(scene.frames[frame], shown.field), shown.component, phase, this);
    const margin = (high - low) / 16;
    const values = nodalValues(scene, frame, shown, phase);
    const marks = {
      x: this.joints.map((node) => this.mesh.points[3 * node]),
      y: this.joints.map((node) => values[node]),
    };
    return {
      title: "",
      x: { label: "x" },
      y: { label, range: [low - margin, high + margin] },
      series: [
        { label, x: this.x, y: this.along(between) },
        ...(this.joints.length > 0 ? [{ label, ...marks, style: "points" as const }] : []),
      ],
    };
  }

  sample(nodal: Float32Array): Float32Array {
    const values = new Float32Array(this.count);
    interpolate(this.patches, nodal, values);
    return values;
  }

  /** The line breaks where a cell does not begin at the end of the one before, as between materials. */
  private along(values: Float32Array | Float64Array): number[] {
    const line: number[] = [];
    let at = 0;
    this.patches.forEach(({ nodes, pattern }, c) => {
      if (c > 0 && nodes[0] !== this.patches[c - 1].nodes[1]) line.push(NaN);
      line.push(...values.subarray(at, (at += pattern.points.length)));
    });
    return line;
  }
}
