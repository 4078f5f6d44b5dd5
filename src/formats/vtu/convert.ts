// Writes a mesh as a VTU file that keeps its sets.
import { LIMITS } from "../../base/limits.js";
import { CELL_TYPES } from "../../mesh/cell-types.js";
import { type CellBlock, FACE_WIDTH, type MeshSet, totalCells } from "../../mesh/mesh.js";
import type { MeshRecords } from "../../mesh/records.js";
import { type VtuArray, writeVtu } from "../vtu-writer.js";
import { MASK_PREFIX } from "./sets.js";

/** Every set takes a byte for each cell or node. With no more than this, the file can be read again. */
const MOST_MASK_BYTES = LIMITS.decompressedBytes.most / 16;
const FACE_TYPES = [CELL_TYPES.vertex, CELL_TYPES.line, CELL_TYPES.triangle, CELL_TYPES.quad];

/** `omitted` are the sets that found no room. */
export function meshToVtu(records: MeshRecords): { file: Uint8Array; omitted: string[] } {
  const { blocks, sets } = withFacesAsElements(records);
  const lengths = { cells: totalCells(blocks), nodes: records.points.length / 3 };
  const masks = { cells: new Map<string, Uint8Array>(), nodes: new Map<string, Uint8Array>() };
  const omitted: string[] = [];
  let bytes = 0;
  // The largest first, so that grains find room before their edges do.
  for (const { name, kind, members } of sets.toSorted((a, b) => b.members.length - a.members.length)) {
    const of = kind === "nodes" ? "nodes" : "cells";
    if (!masks[of].has(name) && (bytes += lengths[of]) <= MOST_MASK_BYTES)
      masks[of].set(name, new Uint8Array(lengths[of]));
    const mask = masks[of].get(name);
    if (mask) for (const member of members) mask[member] = 1;
    else omitted.push(name);
  }
  const arrays = (masks: Map<string, Uint8Array>): VtuArray[] =>
    Array.from(masks, ([name, values]) => ({ name: MASK_PREFIX + name, values }));
  const file = writeVtu({
    points: records.points,
    blocks: blocks.map(({ type, nodes }) => ({ type: type.name, nodes })),
    pointData: arrays(masks.nodes),
    cellData: arrays(masks.cells),
  });
  return { file, omitted };
}

/** VTU has no faces of cells, so each becomes an element of its own. */
function withFacesAsElements({ blocks, sets }: MeshRecords): { blocks: CellBlock[]; sets: MeshSet[] } {
  const all = [...blocks];
  const converted = sets.filter(({ kind }) => kind !== "faces");
  let elements = totalCells(blocks);
  for (const { name, members } of sets.filter(({ kind }) => kind === "faces")) {
    const byType = FACE_TYPES.map((): number[] => []);
    for (let start = 0; start < members.length; start += FACE_WIDTH) {
      const vertices = members.subarray(start, start + FACE_WIDTH).filter((node) => node >= 0);
      byType[vertices.length - 1].push(...vertices);
    }
    all.push(...FACE_TYPES.map((type, k) => ({ type, nodes: Int32Array.from(byType[k]) })));
    const faceElements = Int32Array.from({ length: members.length / FACE_WIDTH }, () => elements++);
    converted.push({ name, kind: "cells", members: faceElements });
  }
  return { blocks: all, sets: converted };
}
