// From the `mesh` of a problem to a mesh.
import { InputError, within } from "../../base/errors.js";
import { onDemand } from "../../base/on-demand.js";
import type { Files } from "../../formats/files.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { MeshRecords } from "../../mesh/records.js";
import type { ParameterScope } from "../input/parameters.js";
import type { MeshInput } from "../schema/mesh.js";
import { box } from "./box.js";
import { Reader } from "./settings.js";

const listed = onDemand(() => import("./listed.js"));
const generators = onDemand(() => import("./generators.js"));

/** `toMesh` replaces the usual checks of a mesh that is not generated. */
export async function buildMesh(
  input: MeshInput,
  parameters: ParameterScope,
  files: Files | undefined,
  toMesh?: (records: MeshRecords) => Mesh,
): Promise<Mesh> {
  const mesh = await meshOfAnyDimension(input, parameters, files, toMesh);
  if (mesh.dimension === parameters.dimension) return mesh;
  throw new InputError(
    "invalid-value",
    `this needs a ${parameters.dimension}D mesh, but the mesh is ${mesh.dimension}D`,
    ["geometry"],
  );
}

async function meshOfAnyDimension(...[input, parameters, files, toMesh]: Parameters<typeof buildMesh>): Promise<Mesh> {
  if ("generator" in input) {
    if (input.generator !== "box") return (await generators()).generateMesh(input, parameters);
    return within(["mesh"], () => box(input, new Reader(parameters, parameters.dimension, ["mesh"])));
  }
  const { fileMesh, inlineMesh } = await listed();
  if ("file" in input) return fileMesh(input, parameters, files, toMesh);
  return within(["mesh"], () => inlineMesh(input, parameters, toMesh));
}
