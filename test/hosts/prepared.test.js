import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { prepare, solve as solveHere } from "../../dist/index.js";
import { defineTheory, normSquared, positive, product, scalar } from "../../dist/theory.js";
import { solve, sweep } from "../../dist/worker.js";
import { inPackage } from "../support/command.js";

const membrane = (factor) =>
  defineTheory({
    name: "membrane",
    parameters: { tension: positive("force / length") },
    fields: { w: scalar({ order: 2 }) },
    energy: ({ w }, { tension }) => product(factor(), tension, normSquared(w.grad)),
  });

const drum = (parameters, material = { theory: "membrane", tension: "tension * shape(x)" }) => ({
  parameters: { load: 1, tension: 2, cells: 3, ...parameters },
  tables: { shape: { file: "shape.csv" } },
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: ["cells", 3] },
  materials: [material],
  conditions: [
    { type: "clamp", where: "boundary" },
    material.tension ? { type: "body-force", field: "w", value: "load" } : { type: "body-force", value: ["load", 0] },
  ],
  outputs: { sag: { probe: material.tension ? "w" : "u.x", at: [0.5, 0.5] } },
});

const files = { "shape.csv": "0,1\n1,2\n" };
const bitsOf = (result) => [result.outputs, Buffer.from(result.checkpoint()).toString("base64")];
const hasFactorised = ({ stats }) => "factorisation" in stats.seconds;

describe("a worker", () => {
  it("keeps the factor for a new load, and for nothing else", async () => {
    let factor = 0.5;
    const theories = [membrane(() => factor)];
    const factorises = async (problem, options) => {
      const there = await solve(problem, { theories, files, ...options });
      expect(bitsOf(there)).toEqual(bitsOf(await solveHere(problem, { theories, files, ...options })));
      return hasFactorised(there);
    };
    const changes = [
      [drum({ tension: 3 })],
      [drum({ cells: 4 })],
      [drum(), { refine: 1 }],
      [drum(), { files: { "shape.csv": "0,1\n1,3\n" } }],
      [drum({}, { theory: "membrane", tension: 7 })],
    ];
    for (const change of changes) {
      expect(await factorises(drum())).toBe(true);
      // A slider edits the problem, and a study gives options.
      expect(await factorises(drum({ load: 2 }))).toBe(false);
      expect(await factorises(drum(), { parameters: { load: 3 } })).toBe(false);
      expect(await factorises(...change)).toBe(true);
    }
    await factorises(drum());
    factor = 2;
    expect(await factorises(drum())).toBe(true);
  });

  it("is left prepared by a sweep, whose rows are those of fresh solves", async () => {
    const problem = drum({}, { theory: "elasticity", E: "tension * shape(x)", nu: 0.3 });
    const { rows } = await sweep(problem, { files, vary: { tension: [1, 2], load: [1, 2, 3] }, workers: 1 });
    for (const { parameters, outputs } of rows)
      expect(outputs).toEqual((await solveHere(problem, { files, parameters })).outputs);
    const options = { parameters: { tension: 2, load: 9 }, refine: undefined, threads: 1, files };
    expect(hasFactorised(await solve(problem, options))).toBe(false);
  });
});

describe("a prepared problem on threads", () => {
  const block = {
    parameters: { load: 1, E: 1 },
    geometry: "3d",
    mesh: { generator: "box", size: [1, 1, 1], cells: [8, 8, 8] },
    materials: [{ theory: "elasticity", E: "E", nu: 0.3 }],
    conditions: [
      { type: "clamp", where: "xmin" },
      { type: "body-force", value: [0, "load", 0] },
    ],
  };

  it("gives the bits of one thread", async () => {
    const prepared = await prepare(block, { threads: 2 });
    const factorised = [];
    for (const parameters of [{}, { load: 2 }, { E: 3 }]) {
      const result = await prepared.solve({ parameters });
      expect(bitsOf(result)).toEqual(bitsOf(await solveHere(block, { parameters, threads: 1 })));
      factorised.push(hasFactorised(result));
    }
    expect(factorised).toEqual([true, false, true]);
  });

  it("lets the process end", () => {
    const script = `import { prepare } from "${pathToFileURL(inPackage("dist/index.js"))}";
      globalThis.kept = await prepare(${JSON.stringify(block)}, { threads: 2 });
      for (const E of [1, 2]) await kept.solve({ parameters: { E } });`;
    const { status } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { timeout: 100_000 });
    expect(status).toBe(0);
  });
});
