import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inPackage, mindlin, scratchFolder } from "../support/command.js";
import { expectClose } from "../support/problems.js";

const folder = scratchFolder();
const hole = inPackage("examples/hole.yaml");
const run = (...args) => mindlin(folder, ...args);
const write = (name, text) => (writeFileSync(join(folder, name), text), name);

describe("mindlin run", () => {
  it("prints the outputs beside their expected values", () => {
    const { status, stdout, stderr } = run("run", hole);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^concentration +2\.33\d+ +\(expected 2\.335597, off by 0\.\d+ %\)$/m);
  });

  it("prints nothing but JSON with --json, and takes parameters with --set", () => {
    const { outputs, stats, ...rest } = JSON.parse(
      run("run", hole, "--json", "--set", "length=1/4", "--set", "load=3", "--threads", "2").stdout,
    );
    expect(rest).toEqual({});
    expect(stats).toMatchObject({ unknowns: 12038, seconds: { total: expect.any(Number) } });
    // F = 0.1287 / (1 - nu) times 0.7 for a hole of four lengths.
    expectClose(outputs.concentration, 2.6583, 3e-3);
  });

  it("writes the fields and outputs to a folder", () => {
    const { outputs } = JSON.parse(run("run", hole, "--out", "deep/out", "--json").stdout);
    const read = (name) => readFileSync(join(folder, "deep/out", name), "utf8");
    expect(readdirSync(join(folder, "deep/out")).sort()).toEqual([
      "fields.vtu",
      "line-ligament.csv",
      "outputs.csv",
      "report.html",
      "result.json",
    ]);
    expect(JSON.parse(read("result.json")).outputs).toEqual(outputs);
    expect(read("outputs.csv")).toBe(
      `output,value\nconcentration,${outputs.concentration}\nopening,${outputs.opening}\n`,
    );
    expect(read("line-ligament.csv").split("\n").slice(0, 2)).toEqual([
      "distance,x,y,z,ligament",
      `0,0,1,0,${outputs.ligament[0]}`,
    ]);
    const bytes = Buffer.from(/Name="stress" NumberOfComponents="9".*?>(.*?)</.exec(read("fields.vtu"))[1], "base64");
    const stress = new Float64Array(Uint8Array.from(bytes.subarray(4)).buffer);
    expectClose(
      stress.reduce((a, b) => Math.max(a, b)),
      outputs.concentration,
      1e-12,
    );
  });

  it("solves with a theory from a file anywhere, and exits with 3 if that fails", () => {
    const theory = write(
      "spring.mjs",
      `import { defineTheory, exp, normSquared, positive, scalar } from "mindlin/theory";
       export default defineTheory({
         name: "spring",
         parameters: { k: positive("stress") },
         fields: { a: scalar({ order: 1 }) },
         energy: ({ a }, { k }) => normSquared(a.grad).plus(exp(a).times(k)),
       });`,
    );
    const problem = write(
      "spring.json",
      JSON.stringify({
        parameters: { load: 6 },
        geometry: "1d",
        mesh: { generator: "box", size: [1], cells: [3] },
        materials: [{ theory: "spring", k: 2 }],
        conditions: [{ type: "body-force", field: "a", value: "load" }],
        outputs: { a: { mean: "a" } },
      }),
    );
    expectClose(JSON.parse(run("run", problem, "--theory", theory, "--json").stdout).outputs.a, Math.log(3), 1e-10);
    const failed = run("run", problem, "--theory", theory, "--set", "load=-1");
    expect([failed.status, failed.stderr]).toEqual([3, expect.stringMatching(/^error: [^\n]*\n$/)]);
  });
});

it.each([
  [["run", "absent.yaml"], /cannot read 'absent.yaml': there is no such file/],
  [["run"], /usage: mindlin run FILE/],
  [["rnu", hole], /no command 'rnu'; did you mean 'run'\?/],
  [["run", hole, "--jsno"], /no flag '--jsno'; did you mean '--json'\?/],
  [["run", hole, "--set", "lenght=1"], /no parameter 'lenght'; did you mean 'length'\?/],
  [["run", hole, "--set", "length=-1"], /materials\[0\].gradient.length \(line \d+\): -1 is not zero or positive/],
  [["run", hole, "--theory", hole], /cannot load/],
  [["theories", "coserat"], /did you mean 'cosserat'\?/],
])("exits with 2 and one line for %j", (args, message) => {
  const { status, stdout, stderr } = run(...args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^error: [^\n]*\n$/);
  expect(stderr).toMatch(message);
});

it("mindlin check reports the size, and refuses what cannot fit", () => {
  const { unknowns, memory, solver } = JSON.parse(run("check", inPackage("bench/block-3d.yaml"), "--json").stdout);
  expect(unknowns).toBe(66648);
  expect(solver).toBe("iterative");
  expect(memory).toBeGreaterThan(2e8);
  const large = run("run", inPackage("bench/block-3d.yaml"), "--set", "cells=36");
  expect([large.status, large.stderr]).toEqual([
    2,
    expect.stringMatching(/needs [\d.]+ GiB at once, more than the 4 GiB/),
  ]);
});

it("mindlin theories lists theories and parameters", () => {
  expect(run("theories").stdout).toMatch(/^strain-gradient +Toupin/m);
  expect(run("theories", "cosserat").stdout).toMatch(/^ +coupling +the Cosserat couple modulus/m);
});

it("mindlin new overwrites nothing", () => {
  write("cavity.yaml", "mine");
  expect(run("new", "cavity").status).toBe(2);
  expect(readFileSync(join(folder, "cavity.yaml"), "utf8")).toBe("mine");
});
