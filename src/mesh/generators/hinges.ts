// Voxels that touch at only a corner or an edge. What passes there falls as the cells are refined.
import { charge } from "../../base/budget.js";
import type { Warning } from "../../base/warnings.js";
import { formatPoint } from "../../base/wording.js";
import { advance, product, stridesOf } from "./lattice.js";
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
  const octants = [...Array(1 << counts.length).keys()];
  const isFilled = (at: readonly number[], octant: number): boolean => {
    let voxel = 0;
    for (let axis = 0; axis < counts.length; axis++) {
      const k = at[axis] - ((octant >> axis) & 1);
      if (!isPeriodic[axis] && (k < 0 || k === counts[axis])) return false;
      voxel += (k < 0 ? counts[axis] - 1 : k) * steps[axis];
    }
    return isSolid(voxel);
  };
  // By the pattern of filled octants, which has a bit for each.
  const isHinge = Array.from(
    { length: 1 << octants.length },
    (_, pattern) => !areJoined(octants.filter((octant) => (pattern >> octant) & 1)),
  );
  charge(500 * product(corners));
  const hinges: number[][] = [];
  const at = corners.map(() => 0);
  do {
    let pattern = 0;
    for (const octant of octants) if (isFilled(at, octant)) pattern |= 1 << octant;
    if (isHinge[pattern]) hinges.push([...at]);
  } while (advance(at, corners));
  if (hinges.length === 0) return [];
  const first = hinges[0].map((k, axis) => origin[axis] + (size[axis] * k) / counts[axis]);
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
