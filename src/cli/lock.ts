// Keeps two commands from writing into one folder. Each leaves a file of its own there and then looks for others, so
// that of two at least one sees the other, and removing a dead one's file never removes a living one's.
import { randomInt, randomUUID } from "node:crypto";
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../base/errors.js";
import { onDisk } from "./command.js";
import { namesIn, remove } from "./disk.js";
import { isRunning, type ProcessNote, thisProcess } from "./processes.js";

export type Role = "run" | "fit" | "sweep" | "shard" | "merge";

const NAME = /^\.lock-([a-z]+)-[\da-f-]{36}$/;
/** Milliseconds: between renewals, and until a lock expires whose process cannot be looked up. */
const RENEWAL = 10_000;
const LEASE = 120_000;
/** Two that start together both step back, for a random number of milliseconds up to this. */
const BACKOFF = 100;
const ATTEMPTS = 4;

/** Shards only add rows, in files of their own, and a merge only reads them. */
const canShare = (...roles: string[]): boolean => ["shard,shard", "merge,shard"].includes(roles.sort().join());

interface Holder {
  path: string;
  role: string;
  note?: ProcessNote;
  isRunning?: boolean;
  renewed: number;
}

function holderOf(path: string, role: string): Holder {
  let note: ProcessNote | undefined;
  try {
    note = JSON.parse(readFileSync(path, "utf8"));
  } catch {
    // It is being written or removed, or its process was killed at that.
  }
  const renewed = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return { path, role, note, isRunning: note && isRunning(note), renewed };
}

function inUse(folder: string, { path, role, note, isRunning }: Holder): InputError {
  const who = note ? ` (process ${note.pid}${note.host ? ` on ${note.host}` : ""})` : "";
  const ifDead = isRunning ? "" : `. If it was killed, wait ${LEASE / 60_000} minutes or delete '${path}'`;
  const advice = `wait for it to end, or name another --out folder${ifDead}`;
  return new InputError("invalid-value", `'${folder}' is in use by a ${role}${who}; ${advice}`);
}

export class Lock {
  private readonly path: string;
  private readonly note = JSON.stringify(thisProcess());

  private constructor(
    private readonly folder: string,
    private readonly role: Role,
  ) {
    this.path = join(folder, `.lock-${role}-${randomUUID()}`);
  }

  /** It lasts until the process ends. */
  static async take(folder: string, role: Role): Promise<Lock> {
    const lock = new Lock(folder, role);
    process.once("exit", () => lock.release());
    for (let attempt = 1; ; attempt++) {
      onDisk("write to", folder, () => writeFileSync(lock.path, lock.note));
      const rival = onDisk("read", folder, () => lock.findRival());
      if (!rival) break;
      lock.release();
      if (attempt === ATTEMPTS) throw inUse(folder, rival);
      await pause(randomInt(BACKOFF));
    }
    setInterval(() => lock.renew(), RENEWAL).unref();
    return lock;
  }

  /** A process that was suspended for longer than its lease may have lost the folder to another. */
  requireHeld(): void {
    if (existsSync(this.path)) return;
    const fact = `the lock on '${this.folder}' is gone, so another command may be writing there`;
    throw new InputError("missing-file", `${fact}; start again, with another --out folder if one is`);
  }

  /** Removes the locks of the dead. Ages go by the clock of the disk, since those of machines differ. */
  private findRival(): Holder | undefined {
    const now = statSync(this.path).mtimeMs;
    for (const name of namesIn(this.folder)) {
      const role = NAME.exec(name)?.[1];
      const path = join(this.folder, name);
      if (!role || path === this.path || canShare(role, this.role)) continue;
      const holder = holderOf(path, role);
      if (holder.isRunning ?? now - holder.renewed < LEASE) return holder;
      remove(path);
    }
    return undefined;
  }

  private renew(): void {
    try {
      writeFileSync(this.path, this.note, { flag: "r+" });
    } catch {
      // The next write tells of a lock that is lost.
    }
  }

  private release(): void {
    try {
      rmSync(this.path);
    } catch {
      // One that stays is known for dead.
    }
  }
}
