// The order of a Gauss-Seidel sweep, which lets threads share it without changing a bit.
//
// The nodes are cut into 2^depth ranges, the leaves of a binary tree. A node that is coupled across a cut moves up the tree
// to that cut. A sweep takes the heights in turn, and the pieces of one height have no neighbour in common at or below it.
import { Ints } from "../../memory";
import { Incidence } from "../incidence";

@unmanaged
export class SweepOrder {
  nodes: i32;
  depth: i32;
  heights: Ints;

  @inline get leafSize(): i32 {
    return ((this.nodes - 1) >> this.depth) + 1;
  }
  /** Takes note that node i is coupled to a higher node j. Returns false if they are in one leaf. */
  @inline separate(i: i32, j: i32): bool {
    const height = 32 - clz((i / this.leafSize) ^ (j / this.leafSize));
    this.heights[j] = max(this.heights[j], height);
    return height > 0;
  }
  /** Whether a forward sweep takes node i before node j. Within a height it goes downwards. */
  @inline precedes(i: i32, j: i32): bool {
    return this.heights[i] == this.heights[j] ? i > j : this.heights[i] < this.heights[j];
  }
}

/** Sets the heights for a symmetric graph. */
export function separateNodes(graph: Incidence, order: SweepOrder): void {
  for (let i = 0; i < graph.count; i++) {
    for (let k = graph.start[i]; k < graph.start[i + 1]; k++) if (graph.items[k] > i) order.separate(i, graph.items[k]);
  }
}
