// Elements that a file lays over each other, and that are one cell.
import { type CellBlock, cellCount, totalCells } from "./mesh.js";
import { firstRowsAlike } from "./rows.js";

/**
 * For each element of a dimension, counted through all blocks, the one that stands for it: the first with the same
 * nodes, or one with the same vertices and more nodes. Other elements stand for themselves.
 */
export function firstListings(blocks: readonly CellBlock[], dimension: number): Int32Array {
  const originals = new Int32Array(totalCells(blocks)).map((_, k) => k);
  let end = 0;
  const placed = blocks
    .map((block) => ({ ...block, start: (end += cellCount(block)) - cellCount(block) }))
    .filter(({ type }) => type.shape.dimension === dimension)
    .sort((a, b) => b.type.nodes.length - a.type.nodes.length);
  placed.forEach((block, b) => {
    const { type, nodes, start } = block;
    firstRowsAlike(nodes, type.nodes.length).forEach((first, k) => (originals[start + k] = start + first));
    const richer = placed.slice(0, b).filter((other) => other.type.shape === type.shape && other.type !== type);
    for (const host of richer) {
      cellsUnder(block, host).forEach((cell, k) => cell >= 0 && (originals[start + k] = originals[host.start + cell]));
    }
  });
  return originals;
}

/** For each cell of a block, the cell of `host` that has its vertices, or -1. */
function cellsUnder(block: CellBlock, host: CellBlock): Int32Array {
  const width = block.type.shape.vertices.length;
  const count = cellCount(host);
  const rows = new Int32Array(width * (count + cellCount(block)));
  let at = 0;
  for (const { type, nodes } of [host, block]) {
    for (let k = 0; k < nodes.length; k++) if (k % type.nodes.length < width) rows[at++] = nodes[k];
  }
  return firstRowsAlike(rows, width)
    .slice(count)
    .map((first) => (first < count ? first : -1));
}
