// What a run in steps does about loads that vary quickly, and about states that it should not trust.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseProblem, solve } from "../../src/index.js";
import { defineTheory, hooke, motion, normSquared, sym, vector } from "../../src/theory/index.js";
import { inPackage } from "../support/command.js";
import { errorOf, expectClose } from "../support/problems.js";

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const metal = { theory: "j2", E: 200e3, nu: 0.3, yieldStress: 200, hardening: 1000 };

const sheared = (shear, analysis, material = metal) => ({
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
  materials: [material],
  conditions: [{ type: "fix", where: "boundary", values: { u: [`y * (${shear})`, 0] } }],
  analysis,
  outputs: { tau: { mean: "stress.xy" }, ...(material === metal && { p: { mean: "p" } }) },
});

describe("the default steps", () => {
  it.each([1e-6, 1, 1e6])("follow ten cycles of the period %d, and record the usual times", async (period) => {
    const duration = 10 * period;
    const result = await solve(sheared(`0.01 * sin(2 * pi * t / ${period})`, { duration }));
    const exact = await solve(sheared(`0.01 * cycle(t / ${period})`, { duration }));
    expect(exact.outputs.p).toBeGreaterThan(0.1);
    expectClose(result.outputs.p, exact.outputs.p, 0.02);
    expectClose(
      result.times,
      Array.from({ length: 20 }, (_, k) => ((k + 1) * duration) / 20),
      1e-12,
    );
    expect(result.warnings).toEqual([]);
  });

  it("find a short pulse", async () => {
    const { outputs } = await solve(sheared("0.01 * exp(-((t - 0.525) / 0.004)^2)", {}));
    expectClose(outputs.p, (await solve(sheared("0.01 * cycle(t / 2)", {}))).outputs.p, 0.03);
  });

  it.each([
    ["if(t > 0.51 and t < 0.52, 0.01, 0)", 1],
    ["if(t >= 0.5 and t <= 0.52, 0.01, 0)", 1],
    ["if(t < 0.5, 0.02 * t, 0)", 1],
    ["0.01 * (10 * t - floor(10 * t))", 10],
  ])("see both sides of the jumps in %s", async (load, teeth) => {
    const exact = await solve(sheared(`0.01 * abs(cycle(${teeth} * t / 2))`, { steps: 2 * teeth }));
    expectClose((await solve(sheared(load, {}))).outputs.p, exact.outputs.p, 0.01);
  });

  it("stay 20 under a smooth load", async () => {
    expect((await solve(sheared("0.01 * t^2", {}))).stats.steps).toBe(20);
  });

  it("resume to the same bits", async () => {
    const problem = sheared("0.01 * sin(2 * pi * t)", { duration: 10 });
    const saved = [];
    const { curves } = await solve(problem, { onStep: (step) => void saved.push(step.checkpoint()) });
    expect((await solve(problem, { resume: saved[6] })).curves).toEqual(curves);
  });
});

it("warns of given steps that pass over a load, and of no others", async () => {
  const run = (steps) => solve(sheared("0.01 * sin(2 * pi * t)", { duration: 10, steps }));
  expect([codesOf(await run(20)), codesOf(await run(200))]).toEqual([["missed-load"], []]);
});

it("warns of a given step that lies between two jumps", async () => {
  const result = await solve(sheared("if(t > 0.51 and t < 0.52, 0.01, 0)", { steps: 50 }));
  expect(codesOf(result)).toEqual(["missed-load"]);
});

it.each([
  [0.8, []],
  [1.3, ["unstable-path"]],
  [12, ["unstable-path"]],
])("a straight column at %d times Euler's load gets the warnings %j", async (factor, codes) => {
  const result = await solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [50, 1], cells: [20, 1] },
    materials: [{ theory: "neo-hookean", E: 1, nu: 0 }],
    conditions: [
      { type: "clamp", where: "xmin" },
      { type: "traction", where: "xmax", value: [`-${factor} * t * pi^2 / 48 / 2500`, 0] },
    ],
    analysis: { steps: 3 },
  });
  expect(codesOf(result)).toEqual(codes);
});

it.each([
  ["plastic flow at a large strain", 0.5, metal, ["large-strain"]],
  ["plastic flow at a small one", 0.1, metal, []],
  ["a linear solid at a unit load", 1, { theory: "elasticity", E: 1, nu: 0.3 }, []],
  ["a theory of finite strain", 0.5, { theory: "neo-hookean", E: 1, nu: 0.3 }, []],
])("the range of small strain: %s", async (_, shear, material, codes) => {
  expect(codesOf(await solve(sheared(`${shear} * t`, { steps: 2 }, material)))).toEqual(codes);
});

it("the potential of a driven cell covers the whole step, in however many parts it is taken", async () => {
  const run = (more) =>
    solve({
      ...sheared(0, { type: "homogenization", scheme: "affine", strain: { xy: "0.01 * t" }, ...more }),
      conditions: [],
      outputs: {},
    });
  const whole = await run({ steps: 1 });
  const parts = await run({ steps: 1, firstStep: 0.25, record: 1 });
  expect(parts.stats.steps).toBeGreaterThan(1);
  expectClose(parts.outputs.potential, whole.outputs.potential, 1e-6);
});

it("refuses to damp an indefinite theory by its stiffness", async () => {
  const saddle = defineTheory({
    name: "saddle",
    indefinite: true,
    parameters: { ...motion },
    fields: { u: vector({ order: 2 }) },
    energy: ({ u }) => hooke(sym(u.grad), 1, 1),
    kinetic: ({ u }, { density }) => normSquared(u).times(density).over(2),
  });
  const run = (damping) =>
    solve(sheared("t^3", { type: "transient", duration: 1, steps: 2 }, { theory: "saddle", density: 1, damping }), {
      theories: [saddle],
    });
  expect((await errorOf(() => run({ stiffness: 0.1 }))).message).toMatch(/damping.stiffness: .*create energy/);
  expect((await run({ mass: 0.1 })).times).toHaveLength(2);
});

it("a uniform solid has no band gap, though its bands cross between the wave vectors", async () => {
  const { outputs } = await solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [6, 6] },
    materials: [{ theory: "elasticity", E: 1, nu: 0.3, density: 1 }],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "periodic", between: ["ymin", "ymax"] },
    ],
    analysis: { type: "bands", bands: 10, path: ["G", "X"], points: 9 },
  });
  expect(outputs.gaps).toEqual([]);
});

describe("a checkpoint of format 1", () => {
  const files = (name) => readFileSync(inPackage(`test/stored/migrated/${name}`));

  it("resumes on the mesh of a parallelogram whose sides did not match", async () => {
    const problem = parseProblem(files("rhombus.yaml"));
    const resumed = await solve(problem, { resume: files("rhombus.checkpoint") });
    const fresh = await solve(problem);
    expect(resumed.times).toEqual(fresh.times);
    expect(resumed.mesh.points).not.toEqual(fresh.mesh.points);
    expectClose(resumed.outputs.force, fresh.outputs.force, 0.02);
    expect((await solve(problem, { resume: resumed.checkpoint() })).outputs).toEqual(resumed.outputs);
  });

  it.each(["linear", "rubbery"])(
    "resumes with a warning if its elements had no pressure, or another: %s",
    async (name) => {
      const problem = parseProblem(files(`${name}.yaml`));
      const times = [];
      const onStep = ({ time }) => void times.push(time);
      const resumed = await solve(problem, { resume: files(`${name}.checkpoint`), onStep });
      expect(times).toEqual([0.75, 1]);
      expect(codesOf(resumed)).toContain("locking");
      expectClose(resumed.outputs.force, (await solve(problem)).outputs.force, 0.01);
    },
  );
});
