import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { meshCommand } from "../../src/cli/mesh.js";
import { errorOf } from "../support/problems.js";
import { read, sample, setSizes } from "./meshes.js";

const folder = mkdtempSync(join(tmpdir(), "mindlin-mesh-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function mesh(...args) {
  const streams = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write").mockReturnValue(true));
  try {
    await meshCommand.run(args);
    const [stdout, stderr] = streams.map(({ mock }) => mock.calls.map(([text]) => text).join(""));
    return { stdout, stderr };
  } finally {
    vi.restoreAllMocks();
  }
}

const PROBLEM = `parameters: { n: 2 }
geometry: plane-strain
mesh: { generator: box, size: [2, 1], cells: [n, 1] }
materials: [{ theory: elasticity, E: 1, nu: 0 }]
`;

test("--json gives counts, the box and the sets", async () => {
  const { stdout, stderr } = await mesh(saved("square", sample("periodic-41.msh")), "--json");
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toMatchObject({
    nodes: 9,
    cells: { vertex: 4, line: 8, triangle: 8 },
    boundingBox: { min: [0, 0, 0], max: [1, 1, 0] },
    sets: [{ name: "left", kind: "faces", size: 2 }],
    periodic: { links: 3 },
  });
});

test("the report is readable, and included files come from the deck's folder", async () => {
  saved("nodes.inp", "*Node, nset=Red\x1b[31m\n1, 0, 0\n2, 1, 0\n3, 0, 1\n");
  const { stdout } = await mesh(
    saved("deck.inp", "*Include, input=nodes.inp\n*Element, type=CPS3\n1, 1, 2, 3\n*Tie\n"),
  );
  expect(stdout).toMatch(/elements +1 triangle\n[^]*not read +\*TIE\n[^]*Red\uFFFD\[31m +nodes +3/);
});

test("a problem's mesh is built, and converted with its sets", async () => {
  const out = join(folder, "box.vtu");
  const { stdout } = await mesh(saved("box.yaml", PROBLEM), "--set", "n=3", "--json", "--out", out);
  expect(JSON.parse(stdout)).toMatchObject({ nodes: 21, cells: { quad9: 3 } });
  expect(setSizes(await read(readFileSync(out)))).toMatchObject({ "faces xmin": 1, "faces ymax": 3 });
});

test("a curved surface is reported, with a warning", async () => {
  const { stdout, stderr } = await mesh(
    saved("shell.inp", "*Node\n1\n2, 1\n3, 0, 1, 1\n*Element, type=S3\n1, 1, 2, 3"),
  );
  expect([stdout, stderr]).toEqual([expect.stringContaining("1 triangle"), expect.stringContaining("x-y plane")]);
});

test("refuses what it cannot do", async () => {
  const file = saved("cube.vtu", sample("cube-ascii.vtu"));
  const messageOf = async (...args) => (await errorOf(() => mesh(...args))).message;
  expect(await messageOf(file, "--out", file)).toContain("would overwrite");
  expect(await messageOf(file, "--out", join(folder, "cube.msh"))).toContain("the name of a .vtu file");
  expect(await messageOf(file, "--set", "n=1")).toContain("is for problem files");
  expect(await messageOf(saved("empty.msh", ""))).toContain("the file is empty");
  expect(await messageOf(saved("bad.yaml", PROBLEM.replace("[n, 1]", "[m, 1]")))).toContain("(line 3)");
});
