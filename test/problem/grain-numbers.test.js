// Grains that are counted from zero, and orientations by element.
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { errorOf, expectClose, mappedBox, outputsOf } from "../support/problems.js";

const ELASTIC = { theory: "elasticity", E: 1, nu: 0 };

describe("sets that are numbered from zero", () => {
  const bar = (materials, outputs) => ({
    geometry: "1d",
    mesh: {
      ...mappedBox("line", 3, (x) => x),
      sets: Object.fromEntries([0, 1, 2].map((k) => [`part${k}`, { cells: [k] }])),
    },
    materials,
    conditions: [{ type: "clamp", where: "boundary" }],
    outputs,
  });
  const withValues = (d, more) => ({ ...ELASTIC, grains: { sets: "part*", values: { d } }, ...more });
  const byGrain = (mean, where) => ({ mean, per: "part*", where });

  test("are all grains, under the numbers in their names", async () => {
    const { d, grain } = await outputsOf(bar([withValues([5, 6, 7])], { d: byGrain("d"), grain: byGrain("grain") }));
    expectClose([d, grain], [5, 6, 7, 0, 1, 2], 1e-12);
    expectClose((await outputsOf(bar([ELASTIC], { x: byGrain("6 * x") }))).x, [1, 3, 5], 1e-12);
  });

  test("are numbered so in tables too", async () => {
    const problem = bar([withValues({ file: "d.csv", columns: [1, 2] })], { d: byGrain("d") });
    const from = (text) => outputsOf(problem, { files: { "d.csv": text } });
    expectClose((await from("2,7\n0,5\n1,6\n")).d, [5, 6, 7], 1e-12);
    expect((await errorOf(() => from("1,5\n2,6\n3,7\n"))).message).toMatch(/nothing for grain 0, the set 'part0'/);
  });

  test("start at 1 if the set 0 is a matrix without grains", async () => {
    const materials = [{ ...ELASTIC, where: "part0" }, withValues([6, 7])];
    const { outputs, warnings } = await solve(bar(materials, { d: byGrain("d", ["part1", "part2"]) }));
    expectClose(outputs.d, [6, 7], 1e-12);
    expect(warnings).toEqual([]);
  });
});

describe("Neper's $ElementOrientations", () => {
  const CUBIC = { theory: "elasticity", C11: 168, C12: 121, C44: 75 };
  /** One grain of two cubes, whose labels follow that of a face. */
  function cubes(sections, options) {
    const { nodes, cells } = mappedBox("hexahedron", [2, 1, 1], ([x, y, z]) => [2 * x, y, z]);
    const [a, b] = cells[0].nodes.map((row) => row.map((node) => node + 1));
    const all = {
      MeshFormat: "2.2 0 8",
      MeshVersion: "2.3",
      Nodes: `12\n${nodes.map((x, k) => `${k + 1} ${x.join(" ")}`).join("\n")}`,
      Elements: `3\n1 3 3 1 1 0 ${a.slice(0, 4).join(" ")}\n2 5 3 1 1 0 ${a.join(" ")}\n3 5 3 1 1 0 ${b.join(" ")}`,
      PhysicalNames: "1\n3 1 poly1",
      ...sections,
    };
    const text = Object.entries(all).map(([name, body]) => `$${name}\n${body}\n$End${name}\n`);
    const problem = {
      geometry: "3d",
      mesh: { file: "a.msh" },
      materials: [{ ...CUBIC, grains: { orientations: "mesh" } }],
      conditions: [{ type: "fix", where: "all", values: { u: ["x", 0, 0] } }],
      outputs: {
        left: { probe: "stress.xx", at: [0.9, 0.5, 0.5] },
        right: { probe: "stress.xx", at: [1.1, 0.5, 0.5] },
        grain: { mean: "grain" },
      },
    };
    return outputsOf(problem, { files: { "a.msh": text.join("") }, ...options });
  }
  const ElsetOrientations = "1 rodrigues:passive\n1 0.1 0.2 0.3";
  /** Along [100], and along [110]. */
  const EXPECTED = [168, (168 + 121) / 2 + 75, 1];

  test.each([
    ["counted from 1", { ElsetOrientations, ElementOrientations: "2 euler-bunge:passive\n1 0 0 0\n2 45 0 0" }],
    ["by label, alone", { ElementOrientations: "2 euler-bunge\n3 45 0 0\n2 0 0 0" }],
  ])("override those of the grains: %s", async (_, sections) => {
    for (const refine of [0, 1]) expectClose(Object.values(await cubes(sections, { refine })), EXPECTED, 1e-10);
  });

  test("must list every cell", async () => {
    const error = await errorOf(() => cubes({ ElsetOrientations, ElementOrientations: "1 euler-bunge\n1 0 0 0" }));
    expect(error.message).toMatch(/not those of the mesh's 2 cells/);
  });
});
