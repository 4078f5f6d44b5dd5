// Files that the user brings: a problem, the files that it names, or a mesh to begin with.
import { requireWithin } from "../../base/limits.js";
import { brief } from "../../base/wording.js";
import { type MeshReport, reportMesh } from "../../formats/mesh-report.js";
import { readMesh } from "../../formats/read-mesh.js";
import { decodeText } from "../../formats/text.js";
import { InputError } from "../../index.js";

const LISTED_SETS = 30;

export function listenForDrops(veil: HTMLElement, onFiles: (files: File[]) => void): void {
  // These come before the editor, which would paste the file in as text.
  const listen = (type: "dragover" | "dragleave" | "drop", action: (event: DragEvent) => void): void =>
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        action(event);
      },
      true,
    );
  listen("dragover", () => (veil.hidden = false));
  listen("dragleave", (event) => (veil.hidden = event.relatedTarget === null));
  listen("drop", (event) => {
    veil.hidden = true;
    onFiles([...event.dataTransfer!.files]);
  });
}

/** Returns the files to keep, and a new problem unless the one in `text` names them. */
export async function receive(
  given: readonly File[],
  text: string,
): Promise<{ files: Map<string, Uint8Array>; text?: string }> {
  const files = new Map<string, Uint8Array>();
  for (const file of given) {
    if (/\.[cm]?[jt]s$/i.test(file.name))
      throw new InputError(
        "invalid-theory",
        `the playground runs no code; use: mindlin run FILE --theory ${file.name}`,
      );
    requireWithin("meshFileBytes", file.size);
    files.set(file.name, new Uint8Array(await file.arrayBuffer()));
  }
  const names = [...files.keys()];
  const problem = names.find((name) => /\.(ya?ml|json)$/i.test(name));
  if (problem !== undefined) {
    requireWithin("problemFileBytes", files.get(problem)!.length);
    const problemText = decodeText(files.get(problem)!);
    files.delete(problem);
    return { files, text: problemText };
  }
  const meshes = names.filter((name) => !/\.(csv|tsv|txt)$/i.test(name));
  if (meshes.length === 0 || meshes.some((name) => text.includes(name))) return { files };
  // Of a deck and the files that it includes, the deck is the one that names another.
  const namesAnother = (name: string): boolean =>
    meshes.some((other) => other !== name && decodeText(files.get(name)!).includes(other));
  const mesh = meshes.find(namesAnother) ?? meshes[0];
  return { files, text: starterFor(mesh, reportMesh(await readMesh(mesh, (name) => files.get(name)))) };
}

/** A problem that can be solved on any connected mesh: it is held at one end, and sags under its weight. */
function starterFor(file: string, { dimension, boundingBox: { min, max }, sets }: MeshReport): string {
  const spans = max.slice(0, dimension).map((high, i) => high - min[i]);
  const along = spans.indexOf(Math.max(...spans));
  const down = dimension === 1 || along === 1 ? 0 : 1;
  const force = spans.map((_, i) => (i === down ? "-weight" : "0"));
  const quoted = (name: string): string =>
    JSON.stringify(name).replace(
      /[\u0085\u2028\u2029]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  return [
    "# A problem to begin with: the body is held at one end, and bears its weight.",
    sets.length > 0 ? "# The sets of this mesh, for `where`:" : "# This mesh has no sets.",
    ...sets.slice(0, LISTED_SETS).map(({ name, kind, size }) => `#   ${quoted(name)}: ${kind} (${size})`),
    ...(sets.length > LISTED_SETS ? [`#   and ${sets.length - LISTED_SETS} more, which \`mindlin mesh\` lists`] : []),
    "format: 1",
    `description: ${quoted(`${file} under its own weight`)}`,
    "parameters: { E: 1000, nu: 0.3, weight: 1 }",
    `geometry: ${["1d", "plane-strain", "3d"][dimension - 1]}`,
    `mesh: { file: ${quoted(file)} }`,
    "materials:",
    "  - { theory: elasticity, E: E, nu: nu }",
    "conditions:",
    `  - { type: fix, where: { formula: ${"xyz"[along]} < ${brief(min[along] + spans[along] / 20, 9)} }, values: { u: 0 } }`,
    `  - { type: body-force, value: [${force.join(", ")}] }`,
    "outputs:",
    "  deflection: { max: norm(u) }",
    "  peakStress: { max: mises(stress) }",
    "",
  ].join("\n");
}
