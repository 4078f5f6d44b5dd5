// Where the section of a body of revolution meets its axis, x = 0.
import { InputError } from "../../base/errors.js";
import { nodesWithin } from "../../mesh/cell-types.js";
import { cellOfSide, type Grid, SIDES } from "./grid.js";
import type { Topology } from "./topology.js";

/** Within this share of a cell's radial extent a point is on the axis, as in the kernel. */
const ON_AXIS = 1e-5;

/** The radii of a cell's nodes, as shares of its radial extent. */
function radiiOf(grid: Grid, cell: number): number[] {
  const radii = Array.from(grid.nodesOf(cell), (node) => grid.mesh.points[3 * node]);
  const extent = Math.max(...radii) - Math.min(...radii);
  return radii.map((x) => x / extent);
}

/** Refuses a mesh that crosses the axis. */
export function sidesOnAxis(grid: Grid, { boundary }: Topology): Set<number> {
  const sides = [...boundary].filter((side) => {
    const cell = cellOfSide(side);
    const { type } = grid.partOf(cellOfSide(side));
    const radii = radiiOf(grid, cell);
    if (Math.min(...radii) < -ON_AXIS) {
      const fact = `${grid.describeCell(cell)} reaches x < 0, but x is the radius of an axisymmetric body`;
      throw new InputError("invalid-mesh", `${fact}; mesh only the half of the section with x >= 0`, ["mesh"]);
    }
    return nodesWithin(type, type.shape.sides[side % SIDES]).every((a) => radii[a] <= ON_AXIS);
  });
  return new Set(sides);
}
