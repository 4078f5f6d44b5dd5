// Operations on files, with plain errors.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { onDisk } from "./command.js";

/** Ends the name of a file that is being written. */
export const DRAFT = ".part";

export function makeFolder(path: string): void {
  onDisk("make the folder", path, () => mkdirSync(path, { recursive: true }));
}

/** None if there is no such folder. */
export const namesIn = (path: string): string[] =>
  onDisk("read", path, () => (existsSync(path) && statSync(path).isDirectory() ? readdirSync(path).sort() : []));

export function remove(path: string): void {
  onDisk("remove", path, () => rmSync(path, { force: true }));
}

export function move(from: string, to: string): void {
  makeFolder(dirname(to));
  onDisk("move", from, () => renameSync(from, to));
}

/** Whenever the process ends, the file is the old one or the new one, whole. With `flush`, also after a power cut. */
export function writeAtomically(path: string, content: string | Uint8Array, flush = true): void {
  onDisk("write", path, () => {
    try {
      writeFileSync(path + DRAFT, content, { flush });
      renameSync(path + DRAFT, path);
    } catch (error) {
      if (existsSync(path + DRAFT) && statSync(path + DRAFT).isFile()) rmSync(path + DRAFT);
      throw error;
    }
  });
}
