import { describe, expect, it } from "vitest";
import { check, solve } from "../../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";

const LINEAR = { orders: { u: 1, uMacro: 1 } };
const solid = (more) => ({
  theory: "gradient-elastodynamics",
  E: 1,
  nu: 0,
  density: 1,
  length: 1,
  alpha: 4,
  beta: 0.5,
  gamma: 1,
  ...more,
});
const struck = (material, cells, analysis, outputs, size = 100) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [size], cells: [cells] },
  materials: [material],
  conditions: [
    { type: "fix", where: "xmax", values: { u: 0 } },
    { type: "point-force", at: [0], value: 1, impulse: true },
  ],
  analysis: { type: "transient", ...analysis },
  outputs,
});

it("a struck bar keeps its energy in every step", async () => {
  const { curves } = await solve(
    struck(solid(LINEAR), 100, { duration: 80, steps: 80 }, { total: { energy: "total" }, work: { energy: "work" } }),
  );
  expectClose([...curves.total, ...curves.work], Array(160).fill(0.445361771), 1e-8);
});

it("the critical step is known before the run, and is sharp", async () => {
  const problem = (step) =>
    struck(
      solid({ ...LINEAR, beta: 0.25 }),
      200,
      { duration: 500 * step, steps: 500, scheme: "linear-acceleration", record: [] },
      { peak: { max: "abs(u.x)" } },
    );
  const below = await solve(problem(1.9));
  const above = await solve(problem(2));
  const report = await check(problem(2));
  expectClose([report.criticalStep, below.stats.criticalStep], [1.9808, 1.9808], 2e-5);
  expect([below.outputs.peak < 10, below.warnings]).toEqual([true, []]);
  expect(above.outputs.peak).toBeGreaterThan(1e6);
  for (const { warnings } of [report, above])
    expect(warnings[0].message).toMatch(/the step 2 is above the critical 1.9808 .* take 505 steps/);
  const long = problem(20);
  long.analysis.duration *= 4;
  long.analysis.steps *= 4;
  expect((await errorOf(() => solve(long))).message).toMatch(/not finite.*unstable with steps above 1.9808/);
});

it("all schemes converge to one profile", async () => {
  const profile = async (analysis) =>
    (
      await outputsOf(
        struck(solid(), 30, { duration: 20, record: [], ...analysis }, { u: { line: "u.x", from: [0], to: [30] } }, 30),
      )
    ).u;
  const exact = await profile({ scheme: "runge-kutta", tolerance: 1e-10 });
  for (const scheme of ["average-acceleration", "linear-acceleration", "fox-goodwin"]) {
    const errors = [];
    for (const steps of [200, 400])
      errors.push(Math.max(...(await profile({ scheme, steps })).map((value, k) => Math.abs(value - exact[k]))));
    expect(errors[1]).toBeLessThan(Math.min(errors[0] / 3.9, 2e-3));
  }
});

it("under a point load the macro displacement converges, and the micro displacement does not", async () => {
  const centre = async (cells) =>
    outputsOf({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 1], cells: [cells, cells] },
      materials: [solid({ ...LINEAR, E: 100, nu: 0.25, length: 0.05, beta: 2 })],
      conditions: [
        { type: "symmetry", where: "boundary" },
        { type: "point-force", at: [0.5, 0.5], value: [1, 1] },
      ],
      analysis: { type: "transient", duration: 0.05, steps: (36 * cells) / 64, record: [] },
      outputs: { micro: { probe: "u.x", at: [0.5, 0.5] }, macro: { probe: "uMacro.x", at: [0.5, 0.5] } },
    });
  const coarse = await centre(32);
  const fine = await centre(64);
  expectClose([coarse.micro, fine.micro], [0.0142, 0.0163], 0.005);
  expectClose([coarse.macro, fine.macro], [0.00743, 0.00743], 0.02);
});

describe.each([
  ["beta = 0", { beta: 0 }],
  ["gamma = beta = 0", { gamma: 0, beta: 0 }],
  ["gamma = 0", { gamma: 0 }],
  ["b = 0", { alpha: 1.5 }],
  ["b < 0", { alpha: 1, beta: 0.1, gamma: 2 }],
  ["length = 0", { length: 0 }],
])("with %s", (_, more) => {
  const { alpha, beta, gamma, length } = solid(more);
  const omegaOf = (k, x = k * length) => k * Math.sqrt((1 + gamma * x * x) / (1 + alpha * x * x + beta * x ** 4));
  const ring = (analysis, rest) => ({
    geometry: "1d",
    mesh: { generator: "box", size: ["2 * pi"], cells: [96] },
    materials: [solid(more)],
    conditions: [{ type: "periodic", between: ["xmin", "xmax"] }],
    analysis,
    ...rest,
  });

  it("a wave has its frequency, and the macro field follows from the micro field", async () => {
    const outputs = { u: { probe: "u.x", at: [0] }, macro: { probe: "uMacro.x", at: [0] } };
    const found = await outputsOf(
      ring(
        { type: "transient", duration: 3, steps: 1500, record: [] },
        { initial: { values: { u: "cos(2 * x)" } }, outputs },
      ),
    );
    expectClose([found.u, found.macro * (1 + 4 * gamma * length)], Array(2).fill(Math.cos(3 * omegaOf(2))), 1e-4, 1);
  });

  it("modes and plane waves agree with the dispersion law", async () => {
    const analysis = { type: "dispersion", waveNumbers: [0.5, 7] };
    expectClose(
      (await outputsOf({ geometry: "1d", materials: [solid(more)], analysis })).angularFrequencies,
      [omegaOf(0.5), omegaOf(7)],
      1e-10,
    );
    // Without gamma and with beta, the frequency falls again for short waves, which are then the lowest modes.
    const near = gamma === 0 && beta > 0 ? omegaOf(1) / (2 * Math.PI) + 1e-4 : undefined;
    const { angularFrequencies } = await outputsOf(ring({ type: "modal", modes: near ? 2 : 3, near }));
    expectClose(angularFrequencies, [...(near ? [] : [0]), omegaOf(1), omegaOf(1)], 1e-5);
  });
});

it.each(["average-acceleration", "linear-acceleration"])(
  "the cells and steps that are proposed for %s meet the tolerance",
  async (scheme) => {
    const analysis = {
      type: "dispersion",
      waveNumbers: { from: 0.1, to: 2, count: 20 },
      discrete: { tolerance: 0.02, scheme },
    };
    const { cellSize: h, step } = await outputsOf({ geometry: "1d", materials: [solid(LINEAR)], analysis });
    const F = (square) => (1 + square) / (1 + 4 * square + 0.5 * square * square);
    const errorsOf = (size, dt) =>
      [0.25, 0.5, 1, 1.5, 2].map((k) => {
        const X = Math.sin((k * size) / 2) ** 2;
        const square = (4 * X) / (size * size * (1 - (2 * X) / 3));
        const S = square * F(square) * dt * dt;
        const speed =
          (2 * Math.asin(Math.sqrt(S / (4 + (scheme === "average-acceleration" ? 1 : 2 / 3) * S)))) / (k * dt);
        return Math.abs(speed / Math.sqrt(F(k * k)) - 1);
      });
    expect(Math.max(...errorsOf(h, step))).toBeLessThan(0.02);
    // Neither is smaller than it has to be.
    for (const [size, dt] of [
      [1.05 * h, 1e-3],
      [1e-3, 1.05 * step],
    ])
      expect(Math.max(...errorsOf(size, dt))).toBeGreaterThan(0.01);
  },
);

it.each([
  [
    struck(solid(), 4, { duration: 1, steps: 1, mass: "lumped" }),
    /analysis.mass: .* lumping would delete that part of the model/,
  ],
  [
    { ...struck(solid(), 4), conditions: [], analysis: {} },
    /'uMacro' has inertia and no stiffness, so this theory has no static analysis/,
  ],
  [
    struck(solid({ beta: -0.1 }), 4, { duration: 1, steps: 1 }),
    /beta: -0.1 is negative, so some waves would have a negative mass/,
  ],
  [
    { ...struck(solid(), 20, { duration: 1, steps: 1 }), initial: { values: { uMacro: "cos(x / 10)" } } },
    /'uMacro' follows from 'u'.*give 'u' alone/,
  ],
])("refuses %#", async (problem, message) => {
  expect((await errorOf(() => solve(problem))).message).toMatch(message);
});

it.each([
  ["linear squares", "quad", solid({ ...LINEAR, nu: 0.25, length: 0.05 }), "linear-acceleration"],
  ["quadratic squares", "quad9", solid({ nu: 0.25, length: 0.05, beta: 0 }), "fox-goodwin"],
  ["classical triangles", "triangle6", { theory: "elasticity", E: 1, nu: 0.25, density: 1 }, "central-difference"],
])(
  "the critical step of a plate of %s is safe, and not far below the true one",
  async (_, cellType, material, scheme) => {
    const plate = (step) => ({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 0.8], cells: [5, 5], cellType },
      materials: [material],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "point-force", at: [0.6, 0.32], value: [1, 0.5], impulse: true },
      ],
      analysis: { type: "transient", duration: 300 * step, steps: 300, scheme, record: [] },
      outputs: { peak: { max: "abs(u.x)" } },
    });
    const { criticalStep } = await check(plate(1));
    const below = await solve(plate(0.999 * criticalStep));
    const above = await solve(plate(1.2 * criticalStep));
    expect([below.outputs.peak < 100, below.warnings]).toEqual([true, []]);
    expect(above.outputs.peak).toBeGreaterThan(1e6);
  },
);
