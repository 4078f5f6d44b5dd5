import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readCsv } from "../../src/formats/csv-reader.js";
import { writeCsv } from "../../src/formats/csv-writer.js";
import { writeVtu } from "../../src/formats/vtu-writer.js";
import { parseProblem } from "../../src/index.js";
import { mindlin } from "../support/command.js";
import { expectClose } from "../support/problems.js";
import { PLATE } from "../support/problem-files.js";

/** Runs a problem in a folder of its own, and returns what was printed. */
function run(problem, flags) {
  const folder = mkdtempSync(join(tmpdir(), "mindlin-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "problem.json"), JSON.stringify(problem));
  const { status, stdout, stderr } = mindlin(folder, "run", "problem.json", ...flags, "--out", "out");
  expect(status, stderr).toBe(0);
  return { folder, printed: stdout };
}

test("names in CSV are no formulas, and stay in their cells", () => {
  const formulas = ["=1+1", "+a", "-a", "@a", " =a", "\t=a"];
  const others = ['a,"b"', "a;=b", "a\n=b"];
  const [{ cells }] = readCsv(writeCsv([[...formulas, ...others, -1]]), "comma").rows;
  expect(cells).toEqual([...formulas.map((name) => `'${name}`), ...others, "-1"]);
});

test("names in XML are no markup", () => {
  const pointData = [{ name: '"/><a>&\0', values: new Float64Array() }];
  const file = writeVtu({ points: new Float64Array(), blocks: [], pointData, cellData: [] });
  expect(new TextDecoder().decode(file)).toContain('Name="&#34;/&#62;&#60;a&#62;&#38;\uFFFD"');
});

test("names neither steer the terminal nor leave the folder", () => {
  const line = { line: "u.x", from: [0, 0], to: [1, 1], points: 2 };
  const outputs = Object.fromEntries(["../../up", "a\\b", "A:b", "\x1b[2J"].map((name) => [name, line]));
  const { folder, printed } = run({ ...parseProblem(PLATE), outputs }, ["--refine"]);
  expect(printed).toContain("\uFFFD[2J");
  expect(printed).not.toContain("\x1b");
  const names = readdirSync(join(folder, "out")).filter((name) => name.startsWith("line-"));
  expect(names.sort()).toEqual(["line-A_b-2.csv", "line-__2J.csv", "line-______up.csv", "line-a_b.csv"]);
});

test("--refine reports how far each output moved", () => {
  // Linear cells are exact at the nodes of this bar, where u = x - x^2 / 2.
  const problem = {
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [1] },
    materials: [{ theory: "elasticity", E: 1, nu: 0, orders: { u: 1 } }],
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "body-force", value: 1 },
    ],
    outputs: { middle: { probe: "u.x", at: [0.5] } },
  };
  const { outputs, refined } = JSON.parse(run(problem, ["--refine", "--json"]).printed);
  const { absolute, relative } = refined.changes.middle;
  expectClose([outputs.middle, refined.outputs.middle, absolute, relative], [0.25, 0.375, 0.125, 1 / 3], 1e-12);
  expect(run(problem, ["--refine"]).printed).toMatch(/middle +0.375 +moved by 0.1[23] \(33 %\)/);
});
