// What the visitor works on, and which files belong to it.
import { decodeText } from "../../formats/text.js";
import { InputError } from "../../index.js";
import type { Loaded } from "./gallery.js";
import { descendants, outlineOf } from "./outline.js";

export type FileMap = ReadonlyMap<string, Uint8Array>;

export interface Work {
  text: string;
  /** The example that it began as, and whose theory and files it may use. */
  example?: Loaded;
  /** Those that the visitor brought. */
  files: FileMap;
}

/** Whether it holds anything that the gallery does not. */
export const isOwn = ({ text, example, files }: Work): boolean => files.size > 0 || text !== (example?.text ?? "");

export const titleOf = (text: string): string =>
  outlineOf(text).children.find(({ key }) => key === "description")?.value ?? "Your problem";

/** A browser tells no folders, so `meshes/part.msh` finds the file `part.msh`. */
export function heldAs(files: FileMap, path: string): string | undefined {
  return [path, path.replace(/.*[\\/]/, "")].find((name) => files.has(name));
}

export function contentOf(files: FileMap, path: string, advice: string): Uint8Array {
  const name = heldAs(files, path);
  if (name === undefined) throw new InputError("missing-file", `there is no file '${path}' here; ${advice}`);
  return files.get(name)!;
}

export const allFiles = ({ example, files }: Work): FileMap => new Map([...(example?.files ?? []), ...files]);

const includes = new WeakMap<Uint8Array, string[]>();

/** The files that an Abaqus deck reads. Each is searched once, since decks are long. */
export function includedBy(content: Uint8Array): string[] {
  if (!includes.has(content)) {
    const isOtherMesh = /^[$<]/.test(String.fromCharCode(content[0]));
    const keywords = isOtherMesh ? [] : (decodeText(content).match(/^[ \t]*\*(?!\*)(?:.*,[ \t]*\n(?!\d))?.*/gm) ?? []);
    const names = keywords.flatMap((line) => /,\s*input\s*=\s*("[^"]*"|[^,\n]*)/i.exec(line)?.[1] ?? []);
    includes.set(
      content,
      names.map((name) => name.replaceAll('"', "").trim()),
    );
  }
  return includes.get(content)!;
}

/** Those of the files that a `file` key names, and that these include. The text need not be a valid problem. */
export function namedFiles(text: string, files: FileMap): FileMap {
  const named = new Map<string, Uint8Array>();
  const add = (path: string): void => {
    const name = heldAs(files, path);
    if (name === undefined || named.has(name)) return;
    named.set(name, files.get(name)!);
    includedBy(files.get(name)!).forEach(add);
  };
  for (const { key, value } of descendants(outlineOf(text))) if (key === "file" && value) add(value);
  return named;
}
