// Voxels that touch at only a corner or an edge. What passes there falls as the cells are refined.
import { charge } from "../../base/budget.js";
import type { Warning } from "../../base/warnings.js";
import { formatPoint } from "../../base/wording.js";
import { indicesOf, product, stridesOf } from "./lattice.js";
import type { Sample } from "./voxels.js";

/** A warning if the solid voxels round some corner are not joined there by faces, within the image or across its sides. */
export function hingeWarnings(
  sample: Sample,
  counts: readonly number[],
  isSolid: (voxel: number) => boolean,
): Warning[] {
  const { origin, size, isPeriodic } = sample;
  const steps = stridesOf(counts);
  const corners = counts.map((count, axis) => count + Number(!isPeriodic[axis]));
  const strides = stridesOf(corners);
  const around = [...Array(1 << counts.length).keys()];
  const isFilled = (at: readonly number[], octant: number): boolean => {
    let voxel = 0;
    for (const [axis, count] of counts.entries()) {
      const k = at[axis] - ((octant >> axis) & 1);
      if (!isPeriodic[axis] && (k < 0 || k === count)) return false;
      voxel += ((k + count) % count) * steps[axis];
    }
    return isSolid(voxel);
  };
  charge(2000 * product(corners));
  const hinges: number[] = [];
  for (let corner = 0, end = product(corners); corner < end; corner++) {
    const at = indicesOf(corner, corners, strides);
    if (!areJoined(around.filter((octant) => isFilled(at, octant)))) hinges.push(corner);
  }
  if (hinges.length === 0) return [];
  const first = indicesOf(hinges[0], corners, strides).map((k, axis) => origin[axis] + (size[axis] * k) / counts[axis]);
  const others = hinges.length > 1 ? `, and at ${hinges.length - 1} more corners` : "";
  const fact = `solid voxels share only a corner or an edge at ${formatPoint(first, counts.length)}${others}`;
  const advice = "such a hinge carries less as cells are refined, so fill a voxel beside it or take a finer image";
  return [{ code: "mesh-dependent", message: `mesh: ${fact}; ${advice}` }];
}

/** Octants have a bit for each axis, and share a face if they differ in one. */
function areJoined(octants: readonly number[]): boolean {
  const reached = new Set(octants.slice(0, 1));
  for (const octant of reached)
    for (const bit of [1, 2, 4]) if (octants.includes(octant ^ bit)) reached.add(octant ^ bit);
  return reached.size === octants.length;
}
