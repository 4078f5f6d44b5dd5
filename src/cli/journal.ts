// The finished rows of a sweep on disk, a line of JSON each. Every run appends to a file of its own, so shards need no locks.
import { randomUUID } from "node:crypto";
import { appendFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import type { SweepRow } from "../study/sweep.js";
import { onDisk, readBytes } from "./command.js";
import { release } from "./report.js";
import { makeFolder } from "./study.js";

/** With the version of mindlin that solved it. */
export type StoredRow = SweepRow & { release?: string };

const NAME = /^run-[\da-f-]+\.jsonl$/;
/** What is made from the rows, and must not outlive them. */
const DERIVED = ["sweep.csv", "statistics.csv", "curves.csv", "report.html"];

export class Journal {
  private readonly folder: string;
  private readonly name = `run-${randomUUID()}.jsonl`;
  private readonly release = release();

  /** With `isVoid` the rows there do not count. They go when the first new one comes, so that a mistyped command loses none. */
  constructor(
    private readonly out: string,
    private isVoid = false,
  ) {
    this.folder = join(out, "rows");
    makeFolder(this.folder);
  }

  /** What follows the last line end was cut off by a kill, or is being written. */
  read(): StoredRow[] {
    return (this.isVoid ? [] : this.files()).flatMap((path) =>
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

  add(row: SweepRow): void {
    if (this.isVoid) this.clear();
    this.isVoid = false;
    const path = join(this.folder, this.name);
    const line = JSON.stringify({ ...row, release: this.release });
    onDisk("write", path, () => appendFileSync(path, `${line}\n`, { flush: true }));
  }

  private clear(): void {
    for (const path of [...this.files(), ...DERIVED.map((name) => join(this.out, name))])
      onDisk("remove", path, () => rmSync(path, { force: true }));
  }

  private files(): string[] {
    const names = onDisk("read", this.folder, () => readdirSync(this.folder));
    return names.flatMap((name) => (NAME.test(name) ? join(this.folder, name) : [])).sort();
  }
}
