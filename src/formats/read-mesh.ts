// Reads a mesh file in whichever format its content shows.
import type { MeshRecords } from "../mesh/records.js";
import { readAbaqus } from "./abaqus/read.js";
import { type Files, readFile } from "./files.js";
import { readGmsh } from "./gmsh/read.js";
import { Scanner } from "./scanner.js";
import { readVtu } from "./vtu/read.js";

/** How files begin that users may take for a mesh that can be read. */
const OTHER_FORMATS = [
  ["# vtk DataFile", "this is a legacy VTK file; save it as an XML unstructured grid (.vtu)"],
  ["\x1f\x8b", "this file is compressed with gzip; unpack it first"],
  ["PK\x03\x04", "this is a zip archive; unpack it first"],
  ["version https://git-lfs", "this is a Git LFS pointer; fetch the file itself with 'git lfs pull'"],
];

export async function readMesh(name: string, files: Files | undefined): Promise<MeshRecords> {
  const file = new Scanner(name, await readFile(files, name));
  if (file.sees("$")) return readGmsh(file);
  if (file.sees("<")) return readVtu(file);
  if (hasKeywordLine(file)) return readAbaqus(file, (included) => readFile(files, included));
  const other = OTHER_FORMATS.find(([start]) => file.sees(start))?.[1];
  const unknown = "this is not a mesh in the format of Gmsh (.msh), Abaqus (.inp) or VTK (.vtu)";
  throw file.fault(file.remaining === 0 ? "the file is empty" : (other ?? unknown));
}

/** Whether a file begins as a mesh does. No problem file begins in these ways. */
export function beginsAsMesh(file: Scanner): boolean {
  return ["$", "<", "*", ...OTHER_FORMATS.map(([start]) => start)].some((start) => file.sees(start));
}

/** Some decks have a title above their first keyword. */
function hasKeywordLine(file: Scanner): boolean {
  const head = String.fromCharCode(...file.bytes.subarray(file.at, file.at + 4096));
  return file.sees("*") || /^\*(\*|heading|node|part|include)/im.test(head);
}
