// A row of nodes with a line cell from each to its first neighbour, another to its second, and so on.
import { requireWithin } from "../../base/limits.js";
import { CELL_TYPES } from "../cell-types.js";
import type { Mesh } from "../mesh.js";
import { SetCollector } from "./sets.js";

export interface Chain {
  spacing: number;
  /** The number of spacings. */
  cells: number;
  neighbours: number;
  /** Keeps the springs that reach into the next period, and the nodes at which they end. */
  isPeriodic: boolean;
}

/** The cells are `springs1`, `springs2`, ... and the faces `masses`, `xmin` and `xmax`. */
export function chainMesh({ spacing, cells, neighbours, isPeriodic }: Chain): Mesh {
  requireWithin("cells", cells * neighbours);
  const [masses, endWidth] = isPeriodic ? [cells, neighbours] : [cells + 1, 1];
  const points = new Float64Array(3 * (cells + endWidth)).map((_, k) => (k % 3 === 0 ? (k / 3) * spacing : 0));
  const sets = new SetCollector();
  const nodes = [] as number[];
  for (let reach = 1; reach <= neighbours; reach++) {
    for (let node = 0; node < (isPeriodic ? cells : masses - reach); node++) {
      sets.addCell([`springs${reach}`], nodes.length / 2);
      nodes.push(node, node + reach);
    }
  }
  for (let node = 0; node < masses; node++) sets.addFace(["masses"], [node]);
  for (let node = 0; node < endWidth; node++) {
    sets.addFace(["xmin"], [node]);
    sets.addFace(["xmax"], [cells + node]);
  }
  const blocks = [{ type: CELL_TYPES.line, nodes: Int32Array.from(nodes) }];
  return { dimension: 1, points, blocks, sets: sets.finish(), isBranched: true };
}
