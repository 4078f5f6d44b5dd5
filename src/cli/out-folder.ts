// The folder of `--out`, for one command at a time. No write loses a file of the user's.
import { existsSync, lstatSync, rmdirSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { onDisk } from "./command.js";
import { makeFolder, move, namesIn, remove, writeAtomically } from "./disk.js";
import { Lock, type Role } from "./lock.js";
import { printable, tell } from "./terminal.js";

export class OutFolder {
  /** The files that may be replaced. */
  private readonly claimed = new Set<string>();

  private constructor(
    readonly path: string,
    private readonly lock: Lock,
  ) {}

  /** Call it before solving, since a folder that cannot be had should not cost a solve. */
  static async open(path: string, role: Role): Promise<OutFolder> {
    makeFolder(path);
    return new OutFolder(path, await Lock.take(path, role));
  }

  /** Returns the name. */
  write(name: string, content: string | Uint8Array, flush = true): string {
    this.lock.requireHeld();
    const path = join(this.path, name);
    makeFolder(dirname(path));
    if (!this.claimed.has(name) && existsSync(path)) this.moveOutOfTheWay(name);
    writeAtomically(path, content, flush);
    this.claimed.add(name);
    return name;
  }

  /** Puts these files in the place of the earlier ones, and says so. */
  replace(earlier: readonly string[], files: Record<string, string>): void {
    this.claim(earlier);
    this.clear(earlier.filter((name) => !Object.hasOwn(files, name)));
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    tell(`wrote ${Object.keys(files).join(", ")} to ${printable(this.path)}`);
  }

  claim(names: readonly string[]): void {
    for (const name of names) this.claimed.add(name);
  }

  clear(names: readonly string[]): void {
    this.lock.requireHeld();
    for (const name of names) remove(join(this.path, name));
    this.removeEmptied(names);
  }

  /** Moves files into a new folder within this one, and returns its path. */
  setAside(names: readonly string[], stem: string): string {
    this.lock.requireHeld();
    const aside = this.unusedPath((k) => `${stem}-${k}`);
    for (const name of names) move(join(this.path, name), join(aside, name));
    this.removeEmptied(names);
    return aside;
  }

  private moveOutOfTheWay(name: string): void {
    const ending = extname(name);
    const path = join(this.path, name);
    const aside = this.unusedPath((k) => `${name.slice(0, -ending.length)}.kept-${k}${ending}`);
    move(path, aside);
    tell(printable(`note: '${path}' was in the way of a result, and is now '${aside}'`));
  }

  private unusedPath(nameOf: (count: number) => string): string {
    let count = 1;
    while (existsSync(join(this.path, nameOf(count)))) count++;
    return join(this.path, nameOf(count));
  }

  private removeEmptied(names: readonly string[]): void {
    for (const inner of new Set(names.map((name) => dirname(name)))) {
      const path = join(this.path, inner);
      if (inner === "." || namesIn(path).length > 0 || !lstatSync(path).isDirectory()) continue;
      onDisk("remove", path, () => rmdirSync(path));
    }
  }
}
