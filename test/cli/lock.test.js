import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { thisProcess } from "../../src/cli/processes.js";
import { mindlin, scratchFolder } from "../support/command.js";
import { contentsOf, namesIn, writeBars } from "../support/folders.js";
import { startMindlin } from "../support/studies.js";

const folder = scratchFolder();
writeBars(folder);
const at = (...names) => join(folder, ...names);
const command = (line) => mindlin(folder, ...line.split(" "));
const locksIn = (out) => namesIn(at(out)).filter((name) => name.startsWith(".lock-"));

/** A run that would go on for long, once it has written a checkpoint. */
async function startRun(out) {
  const running = startMindlin(folder, "run", "steps.json", "--set", "steps=500000", "--out", out);
  await vi.waitUntil(() => existsSync(at(out, "curves.csv")), { timeout: 60_000, interval: 5 });
  return running;
}

function leaveLock(out, role, note) {
  mkdirSync(at(out), { recursive: true });
  const path = at(out, `.lock-${role}-${randomUUID()}`);
  writeFileSync(path, note ? JSON.stringify(note) : "");
  return path;
}

it("refuses a folder that is in use, and takes it over once that run is killed", async () => {
  const { child, ended } = await startRun("busy");
  child.kill("SIGSTOP");
  for (const line of ["run once.json", "sweep once.json --vary E=1 --shard 1/1"]) {
    const { status, stderr } = command(`${line} --out busy`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`in use by a run (process ${child.pid} `)]);
  }
  child.kill("SIGKILL");
  await ended;
  expect(locksIn("busy")).toHaveLength(1);
  const checkpoint = readFileSync(at("busy/checkpoint.bin"));
  expect(command("run once.json --out busy").status).toBe(0);
  expect(readFileSync(at("busy/unfinished-1/checkpoint.bin"))).toEqual(checkpoint);
  expect(locksIn("busy")).toEqual([]);
});

it("stops writing when it has lost its lock", async () => {
  const running = await startRun("lost");
  rmSync(at("lost", locksIn("lost")[0]));
  expect([await running.ended, running.output]).toEqual([2, expect.stringContaining("the lock on 'lost' is gone")]);
  expect(contentsOf(at("lost"))["result.json"]).toBeUndefined();
});

it.each([
  ["of another machine", { pid: 1, host: "elsewhere" }],
  ["that is empty", undefined],
])("respects a lock %s until it has expired", (out, note) => {
  const path = leaveLock(out, "fit", note);
  const run = () => mindlin(folder, "run", "once.json", "--out", out);
  expect(run().stderr).toMatch(/in use by a fit.* wait 2 minutes or delete '.*\.lock-fit-/);
  utimesSync(path, 1, 1);
  expect([run().status, locksIn(out)]).toEqual([0, []]);
});

it.runIf(process.platform === "linux")("tells a process from a later one with its id, however old the lock", () => {
  const path = leaveLock("reused", "run", thisProcess());
  utimesSync(path, 1, 1);
  expect(command("run once.json --out reused").status).toBe(2);
  writeFileSync(path, JSON.stringify({ ...thisProcess(), started: "0" }));
  expect(command("run once.json --out reused").status).toBe(0);
});

it("lets shards and a merge share a folder, but no sweep that would delete their rows", async () => {
  leaveLock("shards", "shard", thisProcess());
  const sweep = "sweep once.json --vary E=1,2,3 --out shards";
  const shards = [1, 2, 3].map((k) => startMindlin(folder, ...`${sweep} --shard ${k}/3`.split(" ")));
  expect(await Promise.all(shards.map(({ ended }) => ended))).toEqual([0, 0, 0]);
  expect(command(`${sweep} --restart`).stderr).toContain("in use by a shard");
  expect(command(`${sweep} --merge`).stderr).toContain("3 from earlier runs");
});
