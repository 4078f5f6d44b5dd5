// A mesh as files hold it, with elements of every dimension, and the step from there to a mesh to solve on.
import { InputError } from "../base/errors.js";
import { brief } from "../base/wording.js";
import {
  boundingBox,
  type CellBlock,
  cellCount,
  cellNodes,
  findCell,
  memberWidth,
  type Mesh,
  type MeshSet,
  paddedFace,
  totalCells,
} from "./mesh.js";
import { firstListings } from "./repeats.js";
import { distinctRows, keepFirstRows } from "./rows.js";

/** What a file says of itself. */
export interface MeshSource {
  /** Such as `gmsh 4.1 binary`. */
  format: string;
  /** The sections, keywords or arrays that were passed over. */
  unread: string[];
  /** Abaqus: the number of elements of each of its types. */
  elementTypes?: Map<string, number>;
  /** VTU: the names of the arrays. */
  pointData?: string[];
  cellData?: string[];
}

export interface MeshRecords extends Pick<Mesh, "periodic" | "orientations" | "omitted" | "remarks"> {
  /** x, y and z of each node. */
  points: Float64Array;
  /** Cells, and the faces, edges and points that the file lists beside them. */
  blocks: CellBlock[];
  /** Here a set of kind `cells` holds elements of any dimension, counted through all blocks. */
  sets: MeshSet[];
  /** Whether elements that have the same nodes are one cell, which is listed several times. */
  repeatsCells?: boolean;
  source?: MeshSource;
}

/** Departure from a plane or line, relative to the mesh's size, that is taken as rounding. */
const FLATNESS = 1e-9;

/** Keeps the elements of the highest dimension as cells. Sets of lower ones become sets of faces or nodes. */
export function meshFromRecords(records: MeshRecords): Mesh {
  const { dimension, blocks, sets } = cellsAndSets(records);
  const { points, periodic, orientations, omitted, remarks } = records;
  const flat = flattened(points, blocks, dimension);
  return { dimension, points: flat, blocks, sets, periodic, orientations, omitted, remarks };
}

/** The part of `meshFromRecords` that does not depend on where the nodes lie. */
export function cellsAndSets(records: MeshRecords): Pick<Mesh, "dimension" | "blocks" | "sets"> {
  const filled = records.blocks.filter((block) => cellCount(block) > 0);
  const dimension = Math.max(0, ...filled.map(({ type }) => type.shape.dimension));
  if (dimension === 0) throw new InputError("invalid-mesh", "the mesh has no cells");
  const { blocks, cellOfElement } = keepCells(filled, dimension, records.repeatsCells);
  const sets = records.sets.flatMap((set) =>
    set.kind === "cells" ? splitSet(set, filled, dimension, cellOfElement) : [set],
  );
  return { dimension, blocks, sets: joinNamesakes(sets) };
}

/** The cells of a dimension, and the cell that each element became, or -1. */
function keepCells(
  all: CellBlock[],
  dimension: number,
  mergesRepeats = false,
): { blocks: CellBlock[]; cellOfElement: Int32Array } {
  const cellOfElement = new Int32Array(totalCells(all)).fill(-1);
  const originals = mergesRepeats ? firstListings(all, dimension) : cellOfElement.map((_, k) => k);
  const blocks: CellBlock[] = [];
  let end = 0;
  let cells = 0;
  for (const block of all) {
    const start = end;
    end += cellCount(block);
    if (block.type.shape.dimension !== dimension) continue;
    const first = originals.slice(start, end).map((original) => original - start);
    first.forEach((original, k) => original === k && (cellOfElement[start + k] = cells++));
    blocks.push(withoutRepeats(block, first));
  }
  return {
    blocks: blocks.filter((block) => cellCount(block) > 0),
    cellOfElement: originals.map((original) => cellOfElement[original]),
  };
}

function withoutRepeats(block: CellBlock, first: Int32Array): CellBlock {
  if (first.every((original, k) => original === k)) return block;
  const { type, nodes, labels } = block;
  const kept = labels && Float64Array.from(labels).filter((_, k) => first[k] === k);
  return { type, nodes: keepFirstRows(nodes, type.nodes.length, first), labels: kept };
}

function splitSet(set: MeshSet, all: CellBlock[], dimension: number, cellOfElement: Int32Array): MeshSet[] {
  const found = { cells: [] as number[], faces: [] as number[], nodes: [] as number[] };
  for (const element of set.members) {
    if (cellOfElement[element] >= 0) {
      found.cells.push(cellOfElement[element]);
      continue;
    }
    const { block, index } = findCell(all, element);
    const { shape } = block.type;
    const nodes = cellNodes(block, index);
    if (shape.dimension < dimension - 1) found.nodes.push(...nodes);
    else found.faces.push(...paddedFace(nodes.subarray(0, shape.vertices.length)));
  }
  const kinds = (["cells", "faces", "nodes"] as const).filter((kind) => found[kind].length > 0);
  return (kinds.length > 0 ? kinds : (["cells"] as const)).map((kind) => ({
    ...set,
    kind,
    members: Int32Array.from(found[kind]),
  }));
}

/** One set for each name and kind, with each member once. */
function joinNamesakes(sets: MeshSet[]): MeshSet[] {
  const groups = new Map<string, MeshSet[]>();
  for (const set of sets) {
    const key = `${set.kind} ${set.ignoresCase ? set.name.toUpperCase() : set.name}`;
    if (!groups.get(key)?.push(set)) groups.set(key, [set]);
  }
  return Array.from(groups.values(), (group) => {
    const members = new Int32Array(group.reduce((total, set) => total + set.members.length, 0));
    group.reduce((end, set) => (members.set(set.members, end), end + set.members.length), 0);
    const missing = group.find((set) => set.missing)?.missing;
    return { ...group[0], ...(missing && { missing }), members: distinctRows(members, memberWidth(group[0].kind)) };
  });
}

/** The points with the coordinates beyond the dimension set to zero, after checking that the cells allow it. */
function flattened(points: Float64Array, blocks: CellBlock[], dimension: number): Float64Array {
  if (!points.every(Number.isFinite)) throw new InputError("invalid-mesh", "a node's coordinate is not a number");
  const boxes = blocks.map(({ nodes }) => boundingBox(points, nodes));
  const spans = [0, 1, 2].map(
    (i) => Math.max(...boxes.map(({ max }) => max[i])) - Math.min(...boxes.map(({ min }) => min[i])),
  );
  const axis = spans.findIndex((span, i) => i >= dimension && span > FLATNESS * Math.max(...spans));
  if (axis >= 0) {
    const [cells, place] = dimension === 2 ? ["surfaces", "in the x-y plane"] : ["lines", "along the x axis"];
    const advice = `they must lie ${place}, or else the mesh lacks the cells that they bound`;
    const fault = `the mesh's cells are ${cells} that span ${brief(spans[axis])} in ${"xyz"[axis]}`;
    throw new InputError("invalid-mesh", `${fault}; ${advice} (in Gmsh, put those in a physical group too)`);
  }
  return dimension === 3 ? points : points.map((x, k) => (k % 3 < dimension ? x : 0));
}
