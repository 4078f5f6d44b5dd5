import { expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { errorOf, expectClose } from "../support/problems.js";

const metal = (length, stress = 1) => ({
  theory: "borg",
  E: stress / 0.003,
  nu: 0.3,
  yieldStress: `${stress} * (1 + p / 0.003)^0.1`,
  referenceRate: 1,
  rateSensitivity: 0.04,
  dissipativeLength: length,
});
const run = (problem) => solve({ geometry: "plane-strain", ...problem });

function cell({ size = 1, stress = 1, kappa = 0.5, steps = 4, wall = [], ...more }) {
  return run({
    mesh: { generator: "plate-with-hole", radius: 0.3 * size, size, cells: { radial: 3, around: 4 } },
    materials: [metal(0.18 * size, stress)],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "fix", where: "xmax", values: { "u.x": `${size} * (exp(t) - 1)` } },
      { type: "tie", where: "ymax", components: ["u.y"] },
      { type: "stress-ratio", where: "ymax", of: "xmax", value: kappa },
      ...wall,
    ],
    analysis: { duration: 0.08, steps },
    outputs: { x: { integral: "kirchhoffStress.xx" }, y: { integral: "kirchhoffStress.yy" }, p: { mean: "p" } },
    ...more,
  });
}

it("takes the void cell through 100 steps with no cut, and holds the ratio of true stresses in each", async () => {
  const { curves, stats } = await cell({ steps: 100 });
  expect([stats.steps, stats.cutbacks]).toEqual([100, 0]);
  expect(stats.iterations).toBeLessThan(500);
  expectClose(
    curves.y.map((y, k) => y / curves.x[k]),
    Array(100).fill(0.5),
    1e-8,
  );
});

it("takes the cell with a rigid, microhard inclusion through 100 steps with no cut", async () => {
  const { stats } = await cell({ steps: 100, kappa: 0, wall: [{ type: "clamp", where: "wall" }] });
  expect([stats.steps, stats.cutbacks]).toEqual([100, 0]);
  expect(stats.iterations).toBeLessThan(500);
});

it.each([0, 0.05, 5])("has the homogeneous tension of a material point with the length %d", async (length) => {
  // From the rate equations, at the strains 0.02, 0.08 and 0.5.
  for (const [speed, kappa, exact] of [
    [1, 0, [1.4093, 1.6268, 1.957]],
    [10, 0, [1.5416, 1.7822, 2.1448]],
    [1, 0.5, [2.7672, 3.223, 3.8838]],
  ]) {
    const times = [0.02, 0.08, 0.5].map((strain) => strain / speed);
    const { curves } = await run({
      mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
      materials: [metal(length)],
      conditions: [
        { type: "symmetry", where: ["xmin", "ymin"] },
        { type: "fix", where: "xmax", values: { "u.x": `exp(${speed} * t) - 1` } },
        { type: "tie", where: "ymax", components: ["u.y"] },
        { type: "stress-ratio", where: "ymax", of: "xmax", value: kappa },
      ],
      analysis: { duration: times[2], steps: times.map((until) => ({ until, steps: 10 })), record: times },
      outputs: { stress: { mean: "cauchyStress.xx" } },
    });
    expectClose(curves.stress, exact, 5e-3);
  }
});

it("gives the same in pascals and metres", async () => {
  const plain = await cell({});
  const small = await cell({ size: 1e-6, stress: 2e8 });
  expectClose([small.outputs.x / 2e-4, small.outputs.p], [plain.outputs.x, plain.outputs.p], 1e-8);
});

/** A block whose faces follow a motion that is not uniform, and turn by an angle. */
function turned(length, angle, more) {
  const X = "(x + 0.3 * t * y^2)";
  const Y = "(y + 0.1 * t * x)";
  const c = `cos(${angle} * t)`;
  const s = `sin(${angle} * t)`;
  const values = { "u.x": `${c} * ${X} - ${s} * ${Y} - x`, "u.y": `${s} * ${X} + ${c} * ${Y} - y` };
  return run({
    mesh: { generator: "box", size: [1, 1], cells: [1, 2] },
    materials: [metal(length)],
    conditions: [{ type: "fix", where: ["xmin", "xmax", "ymin", "ymax"], values }],
    analysis: { steps: 20 },
    outputs: {
      p: { mean: "p" },
      E: { mean: "effectiveStrain" },
      xx: { mean: "cauchyStress.xx" },
      yy: { mean: "cauchyStress.yy" },
    },
    ...more,
  });
}

it.each([0, 0.5])("with the length %d, only turns its stress under a superposed rotation", async (length) => {
  const still = await turned(length, 0);
  const turning = await turned(length, Math.PI / 2);
  const { p, E, xx, yy } = still.outputs;
  expect(p).toBeGreaterThan(0.1);
  expect(E / p > 1.01).toBe(length > 0);
  expectClose([turning.outputs.p, turning.outputs.E], [p, E], 1e-8);
  expectClose([turning.outputs.yy, turning.outputs.xx], [xx, yy], 1e-7);
});

const pulled = (material, strain, more) =>
  run({
    mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
    materials: [material],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "fix", where: "xmax", values: { "u.x": strain } },
    ],
    outputs: { stress: { mean: "cauchyStress.xx" }, p: { mean: "p" } },
    ...more,
  });

it("meets uniaxial tension in 3D", async () => {
  const { outputs } = await pulled(metal(0.5), "", {
    geometry: "3d",
    mesh: { generator: "box", size: [1, 1, 1], cells: [1, 1, 1] },
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin", "zmin"] },
      { type: "fix", where: "xmax", values: { "u.x": "exp(t) - 1" } },
    ],
    analysis: { duration: 0.7, steps: 1 },
  });
  // One step of backward Euler: p + k / E = 0.7, and ln J = k / (3 K).
  let k = 1;
  for (let pass = 0; pass < 20; pass++) k = (1 + (0.7 - 0.003 * k) / 0.003) ** 0.1 * (1 - (0.003 * k) / 0.7) ** 0.04;
  expectClose([outputs.stress, outputs.p], [k * Math.exp(-0.4 * 0.003 * k), 0.7 - 0.003 * k], 1e-8);
});

it("is elastic to all digits at a strain of 1e-9", async () => {
  const { outputs } = await pulled(metal(0), 1e-9, { analysis: { steps: 1 } });
  expectClose(outputs.stress, 1e-9 / 0.003 / 0.91, 1e-8);
});

it("cuts the step where a cell would turn inside out", async () => {
  const conditions = [{ type: "fix", where: "boundary", values: { u: ["-2 * t * x", 0] } }];
  const linear = { ...metal(0), orders: { u: 1, pressure: 0 } };
  const { message, result } = await errorOf(() => pulled(linear, "", { conditions, analysis: { steps: 1 } }));
  expect(message).toMatch(/turned inside out in/);
  expectClose(result.time, 0.5, 1e-4);
});

it("does not lock in a tube of linear cells with mean dilatation", async () => {
  const { outputs } = await run({
    mesh: {
      generator: "annulus",
      innerRadius: 1,
      radius: 5,
      cells: { radial: 20, around: 8 },
      grading: 6,
      symmetry: ["x", "y"],
      cellType: "quad",
    },
    materials: [{ ...metal(0.6), orders: { u: 1, p: 1, pressure: 0 } }],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "fix", where: "inner", values: { u: ["x * (exp(t) - 1)", "y * (exp(t) - 1)"] } },
    ],
    analysis: { duration: 0.1, steps: 6 },
    outputs: { pressure: { reaction: "(x * u.x + y * u.y) / (pi / 2 * exp(t))", where: "inner" } },
  });
  // From an independent solution in 1D.
  expectClose(outputs.pressure, 2.4339, 0.01);
});
