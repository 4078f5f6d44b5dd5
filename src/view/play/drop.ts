// Files that the user brings: a problem, the files that it names, or a mesh to begin with.
import { requireWithin } from "../../base/limits.js";
import { reportMesh } from "../../formats/mesh-report.js";
import { readMesh } from "../../formats/read-mesh.js";
import { decodeText } from "../../formats/text.js";
import { InputError } from "../../index.js";
import { starterFor } from "./starter.js";
import { contentOf, type FileMap, heldAs, includedBy, namedFiles, type Work } from "./work.js";

export interface Received {
  work: Work;
  /** The files that came, and that the problem does not name. */
  unused: string[];
}

export const isTable = (name: string): boolean => /\.(csv|tsv|txt|dat)$/i.test(name);
export const isJson = (name: string): boolean => /\.json$/i.test(name);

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

async function contentsOf(given: readonly File[]): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  for (const file of given) {
    if (/\.[cm]?[jt]s$/i.test(file.name)) {
      const advice = `type the theory as formulas under 'theories', as the example typed-voids does, or use: mindlin run FILE --theory ${file.name}`;
      throw new InputError("invalid-theory", `the playground runs no code; ${advice}`);
    }
    requireWithin("meshFileBytes", file.size);
    files.set(file.name, new Uint8Array(await file.arrayBuffer()));
  }
  return files;
}

/** Other JSON is the material of a cell. */
const isProblem = ([name, content]: [string, Uint8Array]): boolean =>
  /\.ya?ml$/i.test(name) || (isJson(name) && /\b(materials|mesh)["']?\s*:/.test(decodeText(content)));

/** Of a deck and the files that it includes, the deck is the one that no other includes. */
async function starterAmong(meshes: readonly string[], files: FileMap): Promise<string> {
  const included = meshes.flatMap((name) => includedBy(files.get(name)!).map((path) => heldAs(files, path)));
  const mesh = meshes.find((name) => !included.includes(name)) ?? meshes[0];
  const records = await readMesh(mesh, (path) => contentOf(files, path, `drop it together with '${mesh}'`));
  return starterFor(mesh, reportMesh(records));
}

/** The work as it is with these files. Its text stays, unless they hold a problem, or only meshes that it does not name. */
export async function receive(given: readonly File[], present: () => Work): Promise<Received> {
  const brought = await contentsOf(given);
  const work = present();
  const files = new Map([...work.files, ...brought]);
  const unnamedBy = (text: string): string[] => {
    const named = namedFiles(text, files);
    return [...brought.keys()].filter((name) => files.has(name) && !named.has(name));
  };
  const isMesh = (name: string): boolean => !isTable(name) && !isJson(name);
  const unnamed = unnamedBy(work.text);
  const problem = [...brought].filter(([name]) => unnamed.includes(name)).find(isProblem);
  const meshes = [...brought.keys()].filter(isMesh);
  let { text } = work;
  if (problem) {
    requireWithin("problemFileBytes", problem[1].length);
    text = decodeText(problem[1]);
    files.delete(problem[0]);
  } else if (meshes.length > 0 && meshes.every((name) => unnamed.includes(name)))
    text = await starterAmong(meshes, files);
  return { work: { ...work, text, files }, unused: unnamedBy(text) };
}
