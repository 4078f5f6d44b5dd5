import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { mindlin, scratchFolder } from "../support/command.js";
import { plate, startMindlin } from "../support/studies.js";

const folder = scratchFolder();
writeFileSync(join(folder, "plate.json"), JSON.stringify(plate));
writeFileSync(join(folder, "measured.csv"), "t,force\n0.25,0.04\n0.5,0.05\n1,0.06\n");
const args = "fit plate.json --data measured.csv --free E --set steps=40".split(" ");
const read = (...names) => readFileSync(join(folder, ...names), "utf8");
const soon = (test) => vi.waitUntil(test, { timeout: 60_000, interval: 2 });

it("keeps the best point of a fit that is interrupted or killed, and resumes to the same bits", async () => {
  const whole = mindlin(folder, ...args, "--out", "whole");
  expect([whole.status, whole.stderr]).toEqual([0, expect.stringMatching(/^trial 1 +residual \S+ +E = 1\ntrial \d/)]);
  for (const [signal, status] of [
    ["SIGINT", 3],
    ["SIGKILL", null],
  ]) {
    const running = startMindlin(folder, ...args, "--out", signal);
    await soon(() => existsSync(join(folder, signal, "best.json")));
    running.child.kill(signal);
    expect(await running.ended).toBe(status);
    const { values, trials } = JSON.parse(read(signal, "best.json"));
    expect(values.E).toBeGreaterThan(0);
    const { stderr } = mindlin(folder, ...args, "--out", signal);
    expect(Number(/(\d+) of \d+ trials from earlier runs/.exec(stderr)[1])).toBeGreaterThanOrEqual(trials);
    expect(read(signal, "fit.json")).toBe(read("whole", "fit.json"));
    expect(readdirSync(join(folder, signal)).sort()).toEqual(["fit.csv", "fit.json", "report.html", "trials"]);
  }
});

it("tells the best point of a fit without a folder", async () => {
  const running = startMindlin(folder, ...args);
  await soon(() => running.output.includes("trial 1"));
  running.child.kill("SIGTERM");
  expect(await running.ended).toBe(3);
  expect(running.output).toMatch(/best so far: trial \d+ +residual/);
  expect(running.output).toMatch(/add --set E=\d/);
});
