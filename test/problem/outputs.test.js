import { describe, expect, it } from "vitest";
import { check, solve } from "../../src/index.js";
import { errorOf, expectClose, rows } from "../support/problems.js";

/** Two layers stretched side by side: the strain is 0.01 in both, and the stress 0.01 and 0.03. */
const laminate = (outputs) => ({
  parameters: { strain: 0.01 },
  geometry: "plane-strain",
  mesh: { generator: "box", size: [2, [0.25, 0.75]], cells: [3, [1, 3]] },
  materials: [
    { theory: "elasticity", E: 1, nu: 0, where: "ylayer1" },
    { theory: "cosserat", E: 3, nu: 0, coupling: 1, length: 1 },
  ],
  conditions: [
    { type: "symmetry", where: ["xmin", "ymin"] },
    { type: "fix", where: "xmax", values: { "u.x": "2 * strain" } },
  ],
  outputs,
});

describe("outputs of two materials", () => {
  it.each([
    [{ probe: "stress.xx / strain", at: [1, 0.2499] }, 1],
    [{ probe: "stress.xx / strain", at: [1, 0.25], where: "ylayer2" }, 3],
    [
      {
        probe: "strain.xx + grad(u).xx",
        at: [
          [0, 0],
          [2, 1],
        ],
      },
      [0.02, 0.02],
    ],
    [{ line: "u.x + y", from: [0, 0], to: [2, 1], points: 3 }, [0, 0.51, 1.02]],
    [{ integral: "energy" }, 2.5e-4],
    [{ integral: "stress.xx * nx", where: "xmax" }, 0.025],
    [{ integral: "x^3", where: { formula: "y > 0.25" } }, 3],
    [{ mean: "mises(stress)" }, 0.025],
    [{ mean: "u.x", where: "ymax" }, 0.01],
    [{ min: "trace(stress)" }, 0.01],
    [{ max: "norm(u) + abs(phi.z)", where: "ylayer2" }, 0.02],
    [{ reaction: "u.x", where: "xmin" }, -0.025],
  ])("%j is %j", async (output, expected) => {
    const { outputs, warnings } = await solve(laminate({ output }));
    expectClose(outputs.output, expected, 1e-10);
    expect(warnings).toEqual([]);
  });

  it("take one side of an interface, and say so", async () => {
    const { outputs, warnings } = await solve(laminate({ s: { probe: "stress.xx", at: [1, 0.25] } }));
    expectClose(outputs.s, 0.01, 1e-10);
    expect(warnings.map(({ code }) => code)).toEqual(["interface-probe"]);
  });

  it("give fields that jump between materials, in arrays that the caller owns", async () => {
    const result = await solve(laminate({}));
    expect(result.fieldNames).toEqual(expect.arrayContaining(["u", "phi", "stress", "coupleStress", "energy"]));
    const { components, values } = result.field("stress");
    for (const { nodes, material } of result.mesh.blocks) {
      for (const node of nodes)
        expect(values[node * 9 + components.indexOf("xx")]).toBeCloseTo([0.01, 0.03][material], 12);
    }
    values.fill(0);
    expect(result.field("stress").values[0]).toBeCloseTo(0.01, 12);
    expectClose(
      rows(result.field("u").values, 3),
      rows(result.mesh.points, 3).map(([x]) => [0.01 * x, 0, 0]),
      1e-10,
    );
    expect(() => result.field("stres")).toThrow(/did you mean 'stress'\?/);
  });

  it.each([
    [{ probe: "stress", at: [1, 1] }, /is a tensor; take a component/],
    [{ probe: "stres.xx", at: [1, 1] }, /no name 'stres'; did you mean 'stress'\?/],
    [{ probe: "u.x", at: [1, 1.2] }, /the point \(1, 1.2\) lies outside the mesh/],
    [{ integral: "phi.z" }, /materials\[0\] has no 'phi'; use 'where'/],
    [{ integral: "nx" }, /the normal nx exists on faces only/],
    [{ reaction: "norm(u)", where: "xmin" }, /must be linear/],
  ])("refuse %j before solving", async (output, message) => {
    expect((await errorOf(() => check(laminate({ output })))).message).toMatch(message);
  });

  it("never report a value that is not a number", async () => {
    const error = await errorOf(() => solve(laminate({ bad: { max: "sqrt(-stress.xx)" } })));
    expect([error.code, error.path]).toEqual(["not-finite", ["outputs", "bad"]]);
  });
});

it.each(["quad9", "triangle6", "hexahedron27"])(
  "recovers the bending stress of a beam one %s cell thick",
  async (cellType) => {
    const z = cellType === "hexahedron27" ? [1] : [];
    const { outputs } = await solve({
      geometry: z.length > 0 ? "3d" : "plane-stress",
      mesh: { generator: "box", origin: [0, -0.5, ...z], size: [10, 1, ...z], cells: [5, 1, ...z], cellType },
      materials: [{ theory: "elasticity", E: 1, nu: 0 }],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "traction", where: "xmax", value: ["2 * y", 0, ...z.map(() => 0)] },
      ],
      outputs: {
        stress: {
          probe: "stress.xx",
          at: [
            [0, 0.5, ...z],
            [4.3, -0.5, ...z],
            [10, 0.25, ...z],
          ],
        },
      },
    });
    expectClose(outputs.stress, [1, -1, 0.5], 1e-7);
  },
);

describe("the warning about coarse cells", () => {
  const hole = (length) => ({
    geometry: "plane-strain",
    mesh: { generator: "plate-with-hole", radius: 1, size: 50, cells: { radial: 24, around: 12 }, grading: 100 },
    materials: [{ theory: "strain-gradient", E: 1, nu: 0.3, gradient: { model: "couple-stress", length } }],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "traction", where: "xmax", value: [1, 0] },
    ],
  });

  it("names the place near the peak of the stress, and both sizes", async () => {
    const [{ code, message }] = (await solve(hole(0.02))).warnings;
    expect(code).toBe("coarse-mesh");
    expect(message).toMatch(/at \(0.[0-3]\d*, 0.9\d*\) on 'wall' the cell is 0.09\d* deep and the layer 0.02; refine/);
  });

  it("names the wall where the metal flows, and not a coarser one where it does not", async () => {
    const strip = (cells) => ({
      geometry: "1d",
      mesh: { generator: "box", size: [[1, 1]], cells: [cells] },
      materials: [
        { theory: "gudmundson", E: 260, nu: 0.3, yieldStress: "if(x < 1, 1, 100)", hardening: 20, length: 0.1 },
      ],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "microhard", where: "xmax" },
        { type: "traction", where: "xmax", value: "3 * t" },
      ],
      analysis: { steps: 1 },
    });
    expect((await solve(strip([2, 1]))).warnings.map(({ message }) => message).join()).toMatch(
      /1 boundary face has.* on 'xmin'/,
    );
    expect((await solve(strip([64, 1]))).warnings).toEqual([]);
  });

  it("leaves out mirrors, and far faces where the strain is uniform", async () => {
    expect((await solve(hole(0.5))).warnings).toEqual([]);
  });
});

it("warns of cells that touch without sharing nodes, unless they are tied", async () => {
  const bars = (conditions) => ({
    geometry: "1d",
    mesh: {
      nodes: [[0], [1], [1], [2]],
      cells: [
        {
          type: "line",
          nodes: [
            [0, 1],
            [2, 3],
          ],
        },
      ],
      sets: { a: { nodes: [1] }, b: { nodes: [2] } },
    },
    materials: [{ theory: "elasticity", E: 1, nu: 0 }],
    conditions: [{ type: "fix", where: { formula: "x != 1" }, values: { u: "x" } }, ...conditions],
    outputs: { stress: { mean: "stress.xx" } },
  });
  expect((await solve(bars([]))).warnings.map(({ code }) => code)).toEqual(["unjoined-faces"]);
  const tied = await solve(bars([{ type: "periodic", between: ["a", "b"] }]));
  expect(tied.warnings).toEqual([]);
  expectClose(tied.outputs.stress, 1, 1e-12);
});
