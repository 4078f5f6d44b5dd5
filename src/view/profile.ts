// A field on a 1D mesh, as a chart along x.
import { latticeOf } from "./mesh/lattice.js";
import type { Moment } from "./mesh/panel.js";
import { cellsOf, interpolate, type Patch, patternOf } from "./mesh/surface.js";
import { clamp } from "./numbers.js";
import { nameOf, nodalValues } from "./quantity.js";
import type { Chart, SceneMesh } from "./scene.js";

/** Cells are subdivided to about this many points in all. */
const POINTS = 2000;

export class Profile {
  private readonly patches: Patch[];
  private readonly x: number[];

  constructor(readonly mesh: SceneMesh) {
    const cells = cellsOf(mesh);
    const patterns = new Map(
      [...new Set(cells.map(({ type }) => type))].map((type) => {
        const { points } = latticeOf(type.shape, clamp(Math.floor(POINTS / cells.length), type.order, 16));
        return [type, patternOf(type, points, [])];
      }),
    );
    this.patches = cells.map((cell) => ({ ...cell, pattern: patterns.get(cell.type)! }));
    this.x = this.along(mesh.points.filter((_, k) => k % 3 === 0));
  }

  chart({ scene, frame, phase, shown, range: [low, high] }: Moment): Chart {
    const [label, margin] = [nameOf(shown), (high - low) / 16];
    return {
      title: "",
      x: { label: "x" },
      y: { label, range: [low - margin, high + margin] },
      series: [{ label, x: this.x, y: this.along(nodalValues(scene, frame, shown, phase)) }],
    };
  }

  /** The line breaks where a cell does not begin at the end of the one before, as between materials. */
  private along(nodal: ArrayLike<number>): number[] {
    const values = new Float64Array(this.patches.reduce((sum, { pattern }) => sum + pattern.points.length, 0));
    interpolate(this.patches, nodal, values);
    const line: number[] = [];
    let at = 0;
    this.patches.forEach(({ nodes, pattern }, c) => {
      if (c > 0 && nodes[0] !== this.patches[c - 1].nodes[1]) line.push(NaN);
      line.push(...values.subarray(at, (at += pattern.points.length)));
    });
    return line;
  }
}
