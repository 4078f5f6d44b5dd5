// Each piece of a VTU file has nodes of its own, so those on the cuts between pieces are listed several times.
import { InputError } from "../../base/errors.js";
import { formatPoint } from "../../base/wording.js";
import { pointAt } from "../../mesh/mesh.js";
import type { MeshRecords } from "../../mesh/records.js";
import { firstEqualPoints } from "../../mesh/rows.js";

/** Makes cells and sets use one node where several pieces have one. `pieceOf` is by node. */
export function joinPieces({ points, blocks, sets }: MeshRecords, pieceOf: Int32Array): void {
  const first = firstEqualPoints(points);
  const lastPiece = pieceOf.slice();
  const isRepeated = new Uint8Array(first.length);
  first.forEach((original, node) => {
    if (original !== node && lastPiece[original] === pieceOf[node]) isRepeated[original] = 1;
    lastPiece[original] = pieceOf[node];
  });
  const joined = first.map((original, node) => {
    // Nodes that coincide within one piece are the two sides of a crack or a contact.
    if (!isRepeated[original]) return original;
    if (lastPiece[original] === pieceOf[original]) return node;
    const place = formatPoint(pointAt(points, node), 3);
    const reason = `pieces meet at ${place}, where one has several nodes, so it is unclear which to join`;
    throw new InputError("invalid-mesh", `${reason}; save the mesh as one piece`);
  });
  const lists = [
    ...blocks.map(({ nodes }) => nodes),
    ...sets.flatMap((set) => (set.kind === "nodes" ? [set.members] : [])),
  ];
  for (const nodes of lists) nodes.forEach((node, k) => (nodes[k] = joined[node]));
}
