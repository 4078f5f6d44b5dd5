import { Ints } from "../memory";
import { Incidence } from "../sparse/incidence";

/**
 * For each side of each cell, 1 or -1: the way round that its vertices run, judged by their numbers alone. Two cells
 * of one orientation give the face between them opposite signs. `sides` lists the local vertices of each side.
 */
export function windSides(connectivity: Ints, nodesPerCell: i32, cells: i32, sides: Incidence, windings: Ints): void {
  for (let cell = 0; cell < cells; cell++) {
    for (let side = 0; side < sides.count; side++) {
      const size = sides.size(side);
      const isPositive = size == 1 ? side == 1 : rises(connectivity.from(cell * nodesPerCell), sides.list(side), size);
      windings[cell * sides.count + side] = isPositive ? 1 : -1;
    }
  }
}

/** Whether an edge starts at its least vertex, or a polygon goes on from there to the lesser neighbour. */
function rises(nodes: Ints, vertices: Ints, size: i32): bool {
  let least = 0;
  for (let k = 1; k < size; k++) if (nodes[vertices[k]] < nodes[vertices[least]]) least = k;
  if (size == 2) return least == 0;
  return nodes[vertices[least == size - 1 ? 0 : least + 1]] < nodes[vertices[least == 0 ? size - 1 : least - 1]];
}
