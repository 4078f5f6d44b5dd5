// Meshes whose nodes and cells are listed: in a file, or in the problem itself.
import { InputError, type Path } from "../../base/errors.js";
import { onDemand } from "../../base/on-demand.js";
import type { Files } from "../../formats/files.js";
import { CELL_TYPES } from "../../mesh/cell-types.js";
import { type CellBlock, type Mesh, type MeshSet, paddedFace, totalCells } from "../../mesh/mesh.js";
import { meshFromRecords, type MeshRecords } from "../../mesh/records.js";
import type { ParameterScope } from "../input/parameters.js";
import type { InlineMesh, MeshInput } from "../schema/mesh.js";

const readers = onDemand(() => import("../../formats/read-mesh.js"));

export async function fileMesh(
  input: Extract<MeshInput, { file: string }>,
  parameters: ParameterScope,
  files: Files | undefined,
  toMesh = meshFromRecords,
): Promise<Mesh> {
  const scale = parameters.positive(input.scale ?? 1, ["mesh", "scale"]);
  const { readMesh } = await readers();
  try {
    const records = await readMesh(input.file, files);
    return toMesh({ ...records, points: records.points.map((x) => x * scale) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, error.reason, ["mesh", "file"], { cause: error.cause });
  }
}

export function inlineMesh(input: InlineMesh, parameters: ParameterScope, toMesh = meshFromRecords): Mesh {
  const mesh = toMesh(inlineRecords(input, parameters));
  if (!input.branched) return mesh;
  if (mesh.dimension === 1) return { ...mesh, isBranched: true };
  throw new InputError("invalid-mesh", "only a mesh of lines can branch", ["mesh", "branched"]);
}

function inlineRecords({ nodes, cells, sets = {} }: InlineMesh, parameters: ParameterScope): MeshRecords {
  const points = Float64Array.from(nodes.flatMap((node, n) => parameters.point(node, ["mesh", "nodes", n])));
  const inRange = (indices: readonly number[], count: number, kind: string, path: Path): readonly number[] => {
    const stray = indices.find((index) => index >= count);
    if (stray === undefined) return indices;
    throw new InputError("invalid-mesh", `there is no ${kind} ${stray}; they are counted from 0 to ${count - 1}`, path);
  };
  const blocks = cells.map((block, b): CellBlock => {
    const type = CELL_TYPES[block.type];
    const rows = block.nodes.map((row, c) => {
      const path = ["mesh", "cells", b, "nodes", c];
      if (row.length === type.nodes.length) return inRange(row, nodes.length, "node", path);
      throw new InputError("invalid-mesh", `a ${type.name} has ${type.nodes.length} nodes, not ${row.length}`, path);
    });
    return { type, nodes: Int32Array.from(rows.flat()) };
  });
  const named = Object.entries(sets).map(([name, set]): MeshSet => {
    const path = ["mesh", "sets", name];
    if ("nodes" in set)
      return { name, kind: "nodes", members: Int32Array.from(inRange(set.nodes, nodes.length, "node", path)) };
    if ("cells" in set)
      return { name, kind: "cells", members: Int32Array.from(inRange(set.cells, totalCells(blocks), "cell", path)) };
    const faces = set.faces.flatMap((face) => paddedFace(inRange(face, nodes.length, "node", path)));
    return { name, kind: "faces", members: Int32Array.from(faces) };
  });
  return { points, blocks, sets: named };
}
