import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { solve } from "../../dist/index.js";
import { sweep } from "../../dist/worker.js";
import { mindlin, scratchFolder } from "../support/command.js";
import { membraneFiles, plate, startMindlin, storedLines } from "../support/studies.js";

const folder = scratchFolder();
const at = (name) => join(folder, name);
const read = (name) => readFileSync(at(name), "utf8");
for (const [name, text] of Object.entries({ ...membraneFiles, "plate.json": JSON.stringify(plate) }))
  writeFileSync(at(name), text);

describe("the curves of a sweep", () => {
  const pulled = {
    parameters: { hardening: 1 },
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [1] },
    materials: [{ theory: "j2", E: 100, nu: 0.3, yieldStress: 1, hardening: "hardening" }],
    conditions: [{ type: "fix", where: "boundary", values: { u: ["0.1 * t * x"] } }],
    analysis: { steps: 4 },
    outputs: { strain: { mean: "strain.xx" }, stress: { mean: "stress.xx" } },
  };

  it("are those of single runs, and rows that lack them are solved again", async () => {
    const plain = await sweep(pulled, { vary: { hardening: [1, 50] } });
    expect(() => plain.curvesToCsv()).toThrow(/kept no curves/);
    const plan = { vary: { hardening: [1, 50] }, curves: true };
    const whole = await sweep(pulled, { ...plan, resume: plain.rows });
    const { times, curves } = await solve(pulled, { parameters: { hardening: 50 } });
    expect([whole.resumed, whole.rows[1].times, whole.rows[1].curves]).toEqual([0, times, curves]);
    expect((await sweep(pulled, { ...plan, resume: [...plain.rows, ...whole.rows] })).rows).toEqual(whole.rows);
    const lines = whole.curvesToCsv().trim().split(/\r?\n/);
    expect(lines).toHaveLength(9);
    expect([lines[0], lines[6]]).toEqual([
      "hardening,t,strain,stress",
      `50,0.5,${curves.strain[1]},${curves.stress[1]}`,
    ]);
  });

  it("are written and drawn by the command", () => {
    writeFileSync(at("pulled.json"), JSON.stringify(pulled));
    const { status, stderr } = mindlin(
      folder,
      "sweep",
      "pulled.json",
      "--vary",
      "hardening=1,50",
      "--curves",
      "--out",
      "pulled",
    );
    expect(status, stderr).toBe(0);
    expect(read("pulled/curves.csv")).toMatch(/^hardening,t,strain,stress/);
    const [, packed] = /<script id="scene"[^>]*>([^<]*)/.exec(read("pulled/report.html"));
    expect(String(inflateSync(Buffer.from(packed, "base64")))).toContain("stress through the steps");
  });
});

describe("sweep", () => {
  it("has the bits of single runs, and a row with the error where one fails", async () => {
    const seen = [];
    const onProgress = (progress) => seen.push(progress);
    const result = await sweep(plate, { points: "radius\n1\n-1\n0.7\n", vary: { E: "log:1:10:3" }, onProgress });
    expect(result.rows.map(({ parameters }) => parameters.radius)).toEqual([1, 1, 1, -1, -1, -1, 0.7, 0.7, 0.7]);
    const lines = result.toCsv().split("\n");
    expect(lines[0]).toBe("radius,E,force,error,warnings");
    for (const [k, { parameters, outputs, error }] of result.rows.entries()) {
      const single = await solve(plate, { parameters }).catch((error) => error);
      if (parameters.radius < 0) expect(error).toEqual({ code: "invalid-value", message: single.message });
      else expect([outputs, Number(lines[k + 1].split(",")[2])]).toEqual([single.outputs, single.outputs.force]);
    }
    expect([seen.length, seen.at(-1)]).toEqual([10, { done: 9, failed: 3, total: 9 }]);
  });

  it("gives the mean and the spread over seeds", async () => {
    const problem = { ...plate, parameters: { ...plate.parameters, seed: 1, size: 1, E: "size * seed" } };
    const { rows, statistics, warnings } = await sweep(problem, { vary: { size: [1, 2] }, seeds: 4 });
    expect(warnings).toEqual([]);
    // The force is proportional to E, and 1, 2, 3, 4 have the mean 2.5 and the variance 5 / 3.
    for (const [k, { parameters, count, mean, deviation }] of statistics.entries()) {
      expect([parameters, count]).toEqual([{ size: k + 1 }, 4]);
      expect(mean.force / rows[0].outputs.force).toBeCloseTo(2.5 * (k + 1), 6);
      expect(deviation.force / rows[0].outputs.force).toBeCloseTo(Math.sqrt(5 / 3) * (k + 1), 6);
    }
    const idle = await sweep(problem, { parameters: { E: 1 }, seeds: 2 });
    expect(idle.warnings).toEqual([{ code: "seeds", message: expect.stringContaining("all seeds give the same") }]);
  });

  it("is cancelled, and resumes from the rows so far", async () => {
    const controller = new AbortController();
    const kept = [];
    const vary = { E: "lin:1:6:6" };
    const onRow = (row) => void (kept.push(row) === 2 && controller.abort());
    const stopped = sweep(plate, { vary, workers: 1, onRow, signal: controller.signal });
    await expect(stopped).rejects.toMatchObject({ code: "cancelled" });
    const resume = JSON.parse(JSON.stringify(kept));
    const later = await sweep(plate, { vary, resume, onRow });
    const whole = await sweep(plate, { vary });
    expect([later.resumed, kept.length, later.rows]).toEqual([2, 6, whole.rows]);
    await expect(sweep(plate, { vary, resume, parameters: { radius: 2 } })).rejects.toThrow("a setting changed");
  });

  it("opens rows of format 1, and refuses a later one", async () => {
    const fingerprint = { problem: "e117cd74eab1def0", files: "5465b825e51bf157", theories: "5465b825e51bf157" };
    const row = { format: 1, parameters: { E: 2 }, outputs: { force: 7 }, warnings: [], fingerprint };
    const vary = { E: [2] };
    expect((await sweep(plate, { vary, resume: [row] })).rows).toEqual([row]);
    await expect(sweep(plate, { vary, resume: [{ ...row, format: 2 }] })).rejects.toThrow("update mindlin");
  });
});

describe("the command", () => {
  it("resumes after a kill, and solves no point twice", async () => {
    const args = (out) => ["sweep", "plate.json", "--vary", "E=1,2", "--vary", "steps=1,150", "--out", out];
    const first = startMindlin(folder, ...args("killed"), "--workers", "1");
    await vi.waitFor(() => expect(storedLines(at("killed"))).not.toEqual([]), { timeout: 60_000, interval: 10 });
    first.child.kill("SIGKILL");
    await first.ended;
    const done = storedLines(at("killed")).length;
    expect(done).toBeLessThan(4);
    appendFileSync(at(`killed/rows/${readdirSync(at("killed/rows"))[0]}`), '{"format":1,"param');
    expect(mindlin(folder, ...args("killed")).stderr).toContain(`4 points; ${done} from earlier runs`);
    expect(storedLines(at("killed"))).toHaveLength(4);
    expect(mindlin(folder, ...args("whole")).status).toBe(0);
    expect(read("killed/sweep.csv")).toBe(read("whole/sweep.csv"));
  });

  it("merges shards, and notices a changed problem, table, included file or theory", () => {
    const args = ["sweep", "membrane.json", "--theory", "theory.mjs", "--vary", "tension=1,2,-4", "--out", "shards"];
    const run = (...more) => mindlin(folder, ...args, ...more);
    expect(run("--shard", "2/2").status).toBe(0);
    expect(run("--merge")).toMatchObject({ status: 2, stderr: expect.stringContaining("2 of 3 points have no row") });
    expect([run("--shard", "1/2").status, existsSync(at("shards/sweep.csv"))]).toEqual([3, false]);
    const merged = run("--merge", "--json");
    const [one, two, bad] = JSON.parse(merged.stdout).rows;
    // load(1) / (2 tension load(0.5))
    expect([one.outputs.sag, two.outputs.sag]).toEqual([expect.closeTo(1, 10), expect.closeTo(0.5, 10)]);
    expect([merged.status, bad.error.code]).toEqual([3, "invalid-value"]);
    expect(read("shards/report.html")).toContain("3 points, 1 failed");

    for (const [name, before, after, change] of [
      ["membrane.json", "1e-9", "1e-8", "the problem or a setting changed"],
      ["load.csv", "1,3", "1,4", "a file that it reads"],
      ["nodes.txt", "4, 0, 1", "4, 0, 2", "a file that it reads changed"],
      ["half.mjs", "0.5", "0.25", "a theory of yours changed"],
    ]) {
      writeFileSync(at(name), membraneFiles[name].replace(before, after));
      expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining(change) });
      if (name !== "half.mjs") writeFileSync(at(name), membraneFiles[name]);
    }
    expect(JSON.parse(run("--restart", "--json").stdout).rows[0].outputs.sag).toBeCloseTo(2, 10);
    expect(storedLines(at("shards"))).toHaveLength(3);
  });
});
