// The connected components of a space.
import { rowsOf } from "../../kernel/incidence.js";
import type { Scope } from "../../kernel/kernel.js";
import type { Space } from "./discrete-field.js";

/** A piece is known by its least node. `ties` lists pairs of nodes that are joined by other means than cells. */
export function piecesOf(
  scope: Scope,
  space: Space,
  ties: readonly number[] = [],
): { pieceOfNode: Int32Array; pieces: number[] } {
  const pieceOfNode = scope.temporary((scratch) => {
    const tables = [...space.parts.values()].map(({ basis, nodes }) => ({ items: nodes, width: basis.size }));
    const lists = rowsOf(scratch, [...tables, { items: scratch.ints(ties), width: 2 }]);
    const labels = scratch.ints(space.count);
    scratch.call.labelComponents(lists.struct, space.count, labels);
    return labels.view.slice();
  });
  const pieces: number[] = [];
  for (let node = 0; node < space.count; node++) if (pieceOfNode[node] === node) pieces.push(node);
  return { pieceOfNode, pieces };
}
