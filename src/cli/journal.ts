// The finished rows of a sweep or trials of a fit on disk, a line of JSON each. Every command appends to a file of its
// own, so shards can share a folder.
import { randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { onDisk, readBytes } from "./command.js";
import { makeFolder, namesIn, remove } from "./disk.js";
import { release } from "./report.js";

/** With the version of mindlin that solved it. */
export type Stored<Entry> = Entry & { release?: string };

const NAME = /^run-[\da-f-]+\.jsonl$/;

export class Journal<Entry extends object> {
  private readonly name = `run-${randomUUID()}.jsonl`;
  private readonly release = release();

  constructor(private readonly folder: string) {
    makeFolder(folder);
  }

  /** What follows the last line end was cut off by a kill, or is being written. */
  read(): Stored<Entry>[] {
    return this.files().flatMap((path) =>
      new TextDecoder()
        .decode(readBytes(path))
        .split("\n")
        .slice(0, -1)
        .map((line, k) => {
          try {
            return JSON.parse(line);
          } catch {
            throw new InputError("invalid-checkpoint", `line ${k + 1} of '${path}' is damaged; delete that line`);
          }
        }),
    );
  }

  add(entry: Entry): void {
    const path = join(this.folder, this.name);
    const line = JSON.stringify({ ...entry, release: this.release });
    onDisk("write", path, () => appendFileSync(path, `${line}\n`, { flush: true }));
  }

  clear(): void {
    this.files().forEach(remove);
  }

  private files(): string[] {
    return namesIn(this.folder).flatMap((name) => (NAME.test(name) ? join(this.folder, name) : []));
  }
}
