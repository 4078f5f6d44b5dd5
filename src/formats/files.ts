// The files that the host hands over.
import { awaitHost } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import type { FileContent } from "./text.js";

/** The host's files, by the names that a problem uses. A function may return `undefined` for a file that it lacks. */
export type Files =
  | Readonly<Record<string, FileContent>>
  | ((name: string) => FileContent | undefined | Promise<FileContent | undefined>);

export async function findFile(files: Files | undefined, name: string): Promise<FileContent | undefined> {
  if (typeof files === "function") return awaitHost(() => files(name));
  return files && Object.hasOwn(files, name) ? files[name] : undefined;
}

export async function readFile(files: Files | undefined, name: string): Promise<FileContent> {
  const content = await findFile(files, name);
  if (content !== undefined) return content;
  throw new InputError(
    "missing-file",
    `there is no file '${name}'; check its name, or pass its content in the option 'files'`,
  );
}
