// What the compiler infers from a problem, against the installed package.
import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, it } from "vitest";
import { solve } from "../../dist/index.js";
import { inPackage } from "../support/command.js";

const { folder } = inject("user");

function compile(...args) {
  const flags = "--noEmit --strict --module nodenext --target es2022 --skipLibCheck".split(" ");
  const options = { cwd: folder, encoding: "utf8" };
  const { status, stdout } = spawnSync(inPackage("node_modules/.bin/tsc"), [...flags, ...args], options);
  expect([status, stdout]).toEqual([0, ""]);
}

it("programs of the first release compile, and slips in literal problems do not", () => {
  const files = ["released.ts", "inferred.ts"];
  for (const file of files) copyFileSync(inPackage(`test/hosts/${file}`), join(folder, file));
  compile("--declaration", ...files);
});

const measured = {
  one: { probe: "u.x", at: [0.5] },
  two: { probe: "u.x", at: [[0.2], [0.7]] },
  along: { line: "u.x", from: [0], to: [1], points: 3 },
  average: { mean: "u.x" },
};
const held = [
  { type: "clamp", where: "xmin" },
  { type: "traction", where: "xmax", value: [0.001] },
];
const periodic = [{ type: "periodic", between: ["xmin", "xmax"] }];
const bar = (analysis, conditions, outputs) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [8] },
  materials: [{ theory: "elasticity", E: "1 + 3 * (x > 0.5)", nu: 0, density: 1 }],
  conditions,
  analysis,
  outputs,
});
const frequencies = [0.1, 0.2];

const PROBLEMS = [
  bar(undefined, held, { ...measured, twice: { formula: "2 * one" } }),
  {
    ...bar({ arcLength: 0.01, steps: 2 }, [held[0], { ...held[1], value: ["t"] }], measured),
    materials: [{ theory: "neo-hookean-bar", E: 1 }],
  },
  bar({ type: "transient", duration: 1, steps: 2 }, held, { ...measured, moving: { energy: "kinetic" } }),
  bar({ type: "modal", modes: 2 }, [held[0]], {
    ...measured,
    first: { entry: "frequencies[0]" },
    pair: { entry: "two[1]" },
    period: { formula: "1 / first" },
  }),
  bar({ type: "harmonic", frequencies }, held, measured),
  bar({ type: "bands", bands: 2, points: 4 }, periodic, { ...measured, edge: { entry: "gaps[0][1]" } }),
  bar({ type: "wave-numbers", frequencies }, periodic),
  bar({ type: "effective", frequencies }, periodic, measured),
  bar({ type: "bloch-modes", modes: { centre: 2 } }, periodic, measured),
  bar({ type: "homogenization", scheme: "asymptotic", refinement: true }, undefined, measured),
  bar({ type: "homogenization", strain: { xx: "0.01 * t" }, steps: 2 }, undefined, measured),
  {
    geometry: "1d",
    materials: [{ theory: "elasticity", E: 1, nu: 0, density: 1 }],
    analysis: { type: "dispersion", waveNumbers: [1, 2], discrete: { tolerance: 0.01 } },
  },
];

const typeOf = (value) => (Array.isArray(value) ? `${typeOf(value[0])}[]` : "number");

it("each analysis gives the shapes that are inferred for it", async () => {
  const lines = [`import { solve } from "mindlin";`];
  for (const [k, problem] of PROBLEMS.entries()) {
    const { outputs } = await solve(problem);
    lines.push(`const result${k} = await solve(${JSON.stringify(problem)});`);
    for (const [name, value] of Object.entries(outputs))
      lines.push(`result${k}.outputs.${name} satisfies ${typeOf(value)};`);
  }
  // With this flag, a name that is not inferred is an error by itself.
  lines.push("// @ts-expect-error", "console.log(result0.outputs.averag);");
  writeFileSync(join(folder, "shapes.ts"), lines.join("\n"));
  compile("--noPropertyAccessFromIndexSignature", "shapes.ts");
});
