// What a mesh holds, as plain data.
import {
  boundingBox,
  type CellBlock,
  cellCount,
  memberWidth,
  type MeshSet,
  type Orientations,
  totalCells,
} from "../mesh/mesh.js";
import { cellsAndSets, type MeshRecords, type MeshSource } from "../mesh/records.js";
import { firstEqualPoints } from "../mesh/rows.js";

export interface MeshReport extends Partial<Omit<MeshSource, "elementTypes">> {
  dimension: number;
  /** All that the file lists, used or not. */
  nodes: number;
  /** The file's elements of every dimension, by type. */
  cells: Record<string, number>;
  /** Those of the highest dimension, each once. */
  cellsToSolve: number;
  /** Nodes of those cells that lie where another does. The cells are not joined there. */
  coincidentNodes: number;
  boundingBox: { min: number[]; max: number[] };
  /** As `where` finds them. */
  sets: { name: string; kind: MeshSet["kind"]; size: number }[];
  elementTypes?: Record<string, number>;
  /** What may be a slip in the file. */
  remarks?: string[];
  periodic?: { links: number; nodePairs: number };
  orientations?: Omit<Orientations, "bySet" | "ofElements"> & {
    sets: { name: string; values: number[] }[];
    elements?: number;
  };
}

export function reportMesh(records: MeshRecords): MeshReport {
  const { points, periodic = [], orientations } = records;
  const { elementTypes, ...source }: Partial<MeshSource> = records.source ?? {};
  const { dimension, blocks, sets } = cellsAndSets(records);
  const cells: MeshReport["cells"] = {};
  for (const block of records.blocks) cells[block.type.name] = (cells[block.type.name] ?? 0) + cellCount(block);
  const nodePairs = periodic.reduce((total, { pairs }) => total + pairs.length / 2, 0);
  const remarks = [
    ...(records.remarks ?? []).map(({ message }) => message),
    ...sets.flatMap(({ name, missing }) => (missing ? `the set '${name}' lists ${missing}, which is not defined` : [])),
  ];
  return {
    nodes: points.length / 3,
    cells,
    boundingBox: boundingBox(points),
    sets: sets.map(({ name, kind, members }) => ({ name, kind, size: members.length / memberWidth(kind) })),
    dimension,
    cellsToSolve: totalCells(blocks),
    coincidentNodes: countCoincident(points, blocks),
    ...source,
    elementTypes: elementTypes && Object.fromEntries(elementTypes),
    remarks: remarks.length > 0 ? remarks : undefined,
    periodic: periodic.length > 0 ? { links: periodic.length, nodePairs } : undefined,
    orientations: orientations && reportOrientations(orientations),
  };
}

function countCoincident(points: Float64Array, blocks: readonly CellBlock[]): number {
  const first = firstEqualPoints(points);
  const isUsed = new Uint8Array(first.length);
  const isTaken = new Uint8Array(first.length);
  for (const { nodes } of blocks) for (let k = 0; k < nodes.length; k++) isUsed[nodes[k]] = 1;
  let count = 0;
  first.forEach((place, node) => {
    if (!isUsed[node]) return;
    count += isTaken[place];
    isTaken[place] = 1;
  });
  return count;
}

function reportOrientations({ bySet, ofElements, ...conventions }: Orientations): MeshReport["orientations"] {
  const sets = Array.from(bySet, ([name, values]) => ({ name, values }));
  return { ...conventions, sets, elements: ofElements?.rows.size };
}
