// Problems for sweeps and fits, and a way to run the command in the background.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { inPackage } from "./command.js";

export const plate = {
  parameters: { E: 1, radius: 1, steps: 1 },
  geometry: "plane-strain",
  mesh: { generator: "plate-with-hole", radius: "radius", size: 3, cells: { radial: 3, around: 4 } },
  materials: [{ theory: "j2", E: "E", nu: 0.3, yieldStress: "E * (0.005 + 0.1 * p)" }],
  conditions: [
    { type: "symmetry", where: ["xmin", "ymin"] },
    { type: "fix", where: "xmax", values: { "u.x": "0.03 * t" } },
  ],
  analysis: { steps: "steps" },
  outputs: { force: { reaction: "u.x", where: "xmax" } },
};

/** A square under a load from a table, with a mesh that includes its nodes, and a theory from a file. */
export const membrane = {
  parameters: { tension: 1, steps: 1 },
  tables: { load: { file: "load.csv" } },
  geometry: "plane-strain",
  mesh: { file: "square.inp" },
  materials: [{ theory: "membrane", tension: "tension * load(0.5)" }],
  conditions: [
    { type: "clamp", where: { formula: "x < 1e-9" } },
    { type: "body-force", field: "w", value: "load(t)" },
  ],
  analysis: { steps: "steps" },
  outputs: { sag: { probe: "w", at: [1, 0] } },
};

export const membraneFiles = {
  "membrane.json": JSON.stringify(membrane),
  "load.csv": "t,load\n0,0\n1,3\n",
  "square.inp": "*Node\n*Include, input=nodes.txt\n*Element, type=CPE4\n1, 1, 2, 3, 4\n",
  "nodes.txt": "1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n",
  "half.mjs": "export const half = 0.5;\n",
  "theory.mjs": `import { defineTheory, normSquared, positive, product, scalar } from "mindlin/theory";
    import { half } from "./half.mjs";
    export default defineTheory({
      name: "membrane",
      parameters: { tension: positive("force / length") },
      fields: { w: scalar({ order: 2 }) },
      energy: ({ w }, { tension }) => product(half, tension, normSquared(w.grad)),
    });`,
};

/** A process that ends with the test at the latest. */
export function start(cwd, command, ...args) {
  const child = spawn(command, args, { cwd });
  const running = { child, output: "", ended: new Promise((end, fail) => child.on("close", end).on("error", fail)) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (running.output += text));
  onTestFinished(() => void child.kill("SIGKILL"));
  return running;
}

export const startMindlin = (cwd, ...args) => start(cwd, process.execPath, inPackage("dist/cli.js"), ...args);

export const storedLines = (out) =>
  readdirSync(join(out, "rows")).flatMap((name) =>
    readFileSync(join(out, "rows", name), "utf8")
      .split("\n")
      .slice(0, -1),
  );
