// The files that a problem names, and digests that tell whether anything has changed.
import { within } from "../base/errors.js";
import { onDemand } from "../base/on-demand.js";
import { digest, digestOf } from "../formats/digest.js";
import { type Files, findFile, readFile } from "../formats/files.js";
import type { FileContent } from "../formats/text.js";
import type { Problem } from "../problem/schema/problem.js";

const readers = onDemand(() => import("../formats/read-mesh.js"));

/** Under these keys the names are the user's, so `file` may be one. */
const FREE_NAMES = ["parameters", "outputs"];

/** Reads each file once, so that all points see the same. A mesh is parsed for the files that it includes. */
export async function gatherFiles(problem: Problem, files: Files | undefined): Promise<Record<string, FileContent>> {
  const found = new Map<string, FileContent | undefined>();
  const noting: Files = async (name) =>
    (found.has(name) ? found : found.set(name, await findFile(files, name))).get(name);
  const visit = async (value: unknown, path: (string | number)[]): Promise<void> => {
    const key = path.at(-2) === "tables" ? undefined : path.at(-1);
    if (typeof value !== "object" || value === null || FREE_NAMES.includes(key as string)) return;
    if ("file" in value && typeof value.file === "string") {
      const read = key === "mesh" ? (await readers()).readMesh(value.file, noting) : readFile(noting, value.file);
      await read.catch((error: unknown) =>
        within([...path, "file"], () => {
          throw error;
        }),
      );
    }
    for (const [name, child] of Object.entries(value))
      if (typeof child === "object") await visit(child, [...path, Array.isArray(value) ? Number(name) : name]);
  };
  await visit(problem, []);
  return Object.fromEntries([...found].filter((entry): entry is [string, FileContent] => entry[1] !== undefined));
}

/** The same for a file as text and as its bytes. */
export const digestOfFiles = (files: Readonly<Record<string, FileContent>>): string =>
  digestOf(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, digest([content])])));
