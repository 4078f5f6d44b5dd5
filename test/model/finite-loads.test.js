// Loads that depend on the state: follower pressures and ratios of true stresses.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { defineTheory, greenStrain, hooke, isotropicElasticity, vector } from "../../src/theory/index.js";
import { sceneOf } from "../../src/view/record.js";
import { distortedBox, errorOf, expectClose, GEOMETRY } from "../support/problems.js";

const kirchhoff = defineTheory({
  name: "kirchhoff",
  finiteStrain: true,
  parameters: isotropicElasticity,
  fields: { u: vector({ order: 2 }) },
  energy: ({ u }, { lambda, mu }) => hooke(greenStrain(u.grad), lambda, mu),
});
const run = (problem) =>
  solve(
    { geometry: "plane-strain", materials: [{ theory: "kirchhoff", E: 1, nu: 0.3 }], ...problem },
    { theories: [kirchhoff] },
  );
const faces = (dimension, end) => [..."xyz".slice(0, dimension)].map((axis) => axis + end);

describe("a pressure at finite strain", () => {
  it.each([
    [2, "quad9"],
    [2, "triangle6"],
    [3, "hexahedron27"],
  ])("is the true stress on a body in %dD of %s", async (dimension, cellType) => {
    const result = await run({
      geometry: GEOMETRY[dimension],
      mesh: distortedBox(cellType, 4 - dimension),
      conditions: [
        { type: "symmetry", where: faces(dimension, "min") },
        { type: "pressure", where: faces(dimension, "max"), value: "-0.4 * t", until: 1 },
      ],
      analysis: { duration: 2, steps: 2 },
      outputs: {
        true: { mean: "cauchyStress.xx" },
        nominal: { reaction: "-u.x", where: "xmin" },
        support: { reaction: "-u.x", where: "xmin", perArea: true },
        side: { mean: "1 + grad(u).yy" },
      },
    });
    const { curves } = result;
    expectClose([curves.true, curves.support], [0.4, 0, 0.4, 0], 1e-8);
    expect(curves.side[0]).toBeGreaterThan(1.1);
    expectClose(curves.nominal[0], 0.4 * curves.side[0] ** (dimension - 1), 1e-8);
    expect(sceneOf(result).isTrueScale).toBe(true);
  });

  it.each([{ steps: 200 }, { scheme: "runge-kutta" }])(
    "does the work p dV on a body in motion, with %j",
    async (more) => {
      const { curves } = await run({
        mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
        materials: [{ theory: "kirchhoff", E: 1, nu: 0.3, density: 1 }],
        conditions: [
          { type: "symmetry", where: ["xmin", "ymin"] },
          { type: "pressure", where: ["xmax", "ymax"], value: "if(t < 1, -0.2, 0)" },
        ],
        analysis: { type: "transient", duration: 2, record: 2, ...more },
        outputs: {
          volume: { integral: "(1 + grad(u).xx) * (1 + grad(u).yy) - grad(u).xy * grad(u).yx" },
          work: { energy: "work" },
          total: { energy: "total" },
        },
      });
      expectClose([curves.work, curves.total], Array(4).fill(0.2 * (curves.volume[0] - 1)), 2e-4);
    },
  );

  it("turns with a cantilever, whose support feels the pressure on the chord", async () => {
    const { outputs, stats } = await run({
      mesh: { generator: "box", size: [10, 0.5], cells: [8, 1] },
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "pressure", where: "ymin", value: "1e-4 * t" },
      ],
      analysis: { steps: 5 },
      outputs: {
        x: { probe: "x + u.x", at: [10, 0] },
        y: { probe: "u.y", at: [10, 0] },
        along: { reaction: "u.x", where: "xmin" },
        across: { reaction: "u.y", where: "xmin" },
      },
    });
    expect(outputs.y).toBeGreaterThan(7);
    expectClose([outputs.along, outputs.across], [1e-4 * outputs.y, -1e-4 * outputs.x], 1e-7);
    expect(stats.cutbacks).toBe(0);
  });
});

describe("a stress ratio", () => {
  const ratio = { type: "stress-ratio", where: "ymax", of: "xmax", value: 0.5 };
  const supports = [
    { type: "symmetry", where: ["xmin", "ymin"] },
    { type: "fix", where: "xmax", values: { "u.x": "0.3 * t" } },
    { type: "tie", where: "ymax", components: ["u.y"] },
  ];
  const mesh = { generator: "plate-with-hole", radius: 0.4, size: [1, 2], cells: { radial: 2, around: 4 } };

  // With straight sides, the integral of the Kirchhoff stress is the cell's deformed volume times its mean true stress.
  const moments = (axes) =>
    Object.fromEntries(
      [...axes].map((a) => [a, { integral: `stress.${a}${a} + dot(stress, transpose(grad(u))).${a}${a}` }]),
    );

  it("holds at every step on two faces of a cell in 3D, in a few iterations", async () => {
    const { curves, times, stats } = await run({
      geometry: "3d",
      mesh: { generator: "cube-with-cavity", radius: 0.4, size: [1, 2, 1.5], cells: { radial: 1, around: 2 } },
      conditions: [
        ...supports,
        ratio,
        { type: "symmetry", where: "zmin" },
        { type: "tie", where: "zmax", components: ["u.z"] },
        { ...ratio, where: "zmax", value: "t - 0.2" },
      ],
      analysis: { steps: 3 },
      outputs: moments("xyz"),
    });
    expectClose(
      curves.y,
      curves.x.map((value) => value / 2),
      1e-9,
    );
    expectClose(
      curves.z,
      curves.x.map((value, k) => value * (times[k] - 0.2)),
      1e-9,
    );
    expect(stats.iterations).toBeLessThanOrEqual(5 * 3);
  });

  it("is met at small strain by one solution, with element-wise fields too", async () => {
    const result = await run({
      mesh,
      materials: [{ theory: "j2", E: 1, nu: 0.3, yieldStress: 100 }],
      conditions: [...supports, ratio],
      analysis: { steps: 1 },
      outputs: { x: { integral: "stress.xx" }, y: { integral: "stress.yy" } },
    });
    expectClose(result.outputs.y, result.outputs.x / 2, 1e-10);
    expect(result.stats.iterations).toBe(1);
    expect(sceneOf(result).isTrueScale).toBe(false);
  });

  it("holds in a linear solid", async () => {
    const materials = [{ theory: "elasticity", E: 1, nu: 0.3 }];
    const outputs = { x: { integral: "stress.xx" }, y: { integral: "stress.yy" } };
    const { curves } = await run({
      mesh,
      materials,
      conditions: [...supports, { ...ratio, from: 0.5 }],
      analysis: { steps: 2 },
      outputs,
    });
    expectClose(curves.y, [0, curves.x[1] / 2], 1e-10);
  });

  it.each([
    [{ of: "wall" }, /conditions\[3\].of: .*one plane face/],
    [{ of: ["xmin", "xmax"] }, /one plane face/],
    [{ where: "xmin" }, /right angles/],
    [{ where: "xmax", of: "ymax" }, /conditions\[3\].of: .*fix the face/],
    [{ where: "ymin" }, /conditions\[3\].where: .*held along its normal/],
    [{ value: "x" }, /not on the position/],
    [{ value: "log(t - 2)" }, /not finite/],
    [{}, /static analysis/, { type: "transient", duration: 1, steps: 1 }],
  ])("refuses %j", async (change, message, analysis = {}) => {
    const error = await errorOf(() => run({ mesh, conditions: [...supports, { ...ratio, ...change }], analysis }));
    expect(error.message).toMatch(message);
  });
});
