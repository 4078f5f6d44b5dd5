// Tells whether a process that left a note of itself still runs.
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import process from "node:process";

export interface ProcessNote {
  pid: number;
  host?: string;
  /** On Linux: the boot and the container within which the id holds, and the start, since ids are used again. */
  system?: string;
  started?: string;
}

function orNothing<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The state and the start time, which are the fields 3 and 22 of proc(5). */
function statusOf(pid: number): { state: string; started: string } | undefined {
  const text = orNothing(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  const fields = text?.slice(text.lastIndexOf(")") + 2).split(" ");
  return fields && { state: fields[0], started: fields[19] };
}

export function thisProcess(): ProcessNote {
  const { pid } = process;
  // Deno would ask for a permission for each of the others.
  if ("Deno" in globalThis) return { pid };
  const system = orNothing(
    () => `${readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim()} ${readlinkSync("/proc/self/ns/pid")}`,
  );
  return { pid, host: hostname(), system, started: statusOf(pid)?.started };
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** Undefined if that cannot be told from here. */
export function isRunning({ pid, host, system, started }: ProcessNote): boolean | undefined {
  const here = thisProcess();
  if (host === undefined || host !== here.host || system !== here.system) return undefined;
  if (!exists(pid)) return false;
  const status = statusOf(pid);
  return status && status.started === started && status.state !== "Z";
}
