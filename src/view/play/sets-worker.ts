// A worker that builds the mesh of a problem, to tell its sets. A large mesh would hold up typing in the page.
import { MindlinError } from "../../base/errors.js";
import { memberWidth } from "../../mesh/mesh.js";
import { ParameterScope } from "../../problem/input/parameters.js";
import { loadTables } from "../../problem/input/tables.js";
import { buildMesh } from "../../problem/mesh/mesh.js";
import type { Problem } from "../../problem/schema/problem.js";
import { dimensionOf } from "../../theory/geometry.js";
import type { Suggestion } from "./suggestions.js";

export interface SetsRequest extends Pick<Problem, "mesh" | "geometry" | "parameters" | "tables"> {
  files: ReadonlyMap<string, Uint8Array>;
}

async function setsOf({ mesh, geometry, parameters = {}, tables = {}, files }: SetsRequest): Promise<Suggestion[]> {
  const read = (path: string): Uint8Array | undefined => files.get(path) ?? files.get(path.replace(/.*[\\/]/, ""));
  const scope = new ParameterScope(parameters, {}, dimensionOf(geometry), await loadTables(tables, read));
  const { sets } = await buildMesh(mesh!, scope, read);
  return sets.map(({ name, kind, members }) => ({
    label: name,
    description: `A set of ${kind} (${members.length / memberWidth(kind)})`,
  }));
}

onmessage = ({ data }: MessageEvent<SetsRequest>) =>
  setsOf(data).then(postMessage, (error: unknown) => {
    postMessage([]);
    // What is wrong with the mesh is shown by the solve.
    if (!(error instanceof MindlinError)) throw error;
  });
