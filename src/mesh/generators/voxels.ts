import { InputError } from "../../base/errors.js";
import type { CellType } from "../cell-types.js";
import type { Mesh } from "../mesh.js";
import { dotProduct, type Point } from "../shapes.js";
import { boxLattice } from "./box.js";
import { hingeWarnings } from "./hinges.js";
import { type BoxSets, indicesOf, latticeMesh, product, stridesOf } from "./lattice.js";
import { contactSets, type InterfaceNaming, type Phase } from "./sets.js";

/** A rectangle or cuboid that holds a microstructure. */
export interface Sample {
  origin: Point;
  size: Point;
  /** Per axis, whether the microstructure repeats along it. */
  isPeriodic: readonly boolean[];
}

export interface Voxels extends Sample {
  /** The number of voxels along each axis. */
  counts: readonly number[];
  phaseAt(indices: readonly number[]): Phase;
  naming: InterfaceNaming;
  cellType: CellType;
}

/** A box of equal cells with a set for each phase, and none where the phase is a void. */
export function voxelMesh({ origin, size, isPeriodic, counts, phaseAt, naming, cellType }: Voxels): Mesh {
  const layers = counts.map((cells, axis) => [{ size: size[axis], cells, grading: 1 }]);
  const { strides, position } = boxLattice({ origin, layers, cellType });
  const steps = stridesOf(counts);
  const phases = Array.from({ length: product(counts) }, (_, voxel) => phaseAt(indicesOf(voxel, counts, steps)));
  if (phases.every(({ isVoid }) => isVoid)) throw new InputError("invalid-value", "every voxel is void");

  const setsAt = (at: readonly number[]): BoxSets | undefined => {
    const voxel = dotProduct(at, steps);
    const phase = phases[voxel];
    const faces = (axis: number, end: number): readonly string[] => {
      const next = at[axis] + 2 * end - 1;
      const count = counts[axis];
      const other = phases[voxel + (((next + count) % count) - at[axis]) * steps[axis]];
      if (next >= 0 && next < count) return contactSets({ phase, other, sides: [] }, naming);
      const sides = ["outer", "xyz"[axis] + ["min", "max"][end]];
      return contactSets({ phase, other: isPeriodic[axis] ? other : undefined, sides }, naming);
    };
    return phase.isVoid ? undefined : { cells: [phase.name], faces };
  };
  const mesh = latticeMesh(cellType, [{ firstKey: 0, strides, boxes: counts, setsAt }], position);
  if (!isPeriodic.includes(true) || !phases.some(({ isVoid }) => isVoid)) return mesh;
  const tile = { origin, size, isPeriodic };
  return { ...mesh, tile, remarks: hingeWarnings(tile, counts, (voxel) => !phases[voxel].isVoid) };
}
