// Newton's method on a kept factor and on multigrid, against a new factor in each iteration.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { expectClose } from "../support/problems.js";
import { SAMPLES } from "../support/samples.js";

const sheared = (geometry, cells, { material, conditions = [] }) => ({
  geometry,
  mesh: { generator: "box", size: cells.map(() => 1), cells },
  materials: [material],
  conditions: [
    { type: "clamp", where: "xmin" },
    { type: "fix", where: "xmax", values: { "u.y": "0.02 * sin(2 * t)" } },
    ...conditions,
  ],
  analysis: { steps: 4 },
  outputs: { force: { reaction: "u.y", where: "xmax" } },
});

const J2 = { material: { theory: "j2", E: 400, nu: 0.3, yieldStress: 1, hardening: 10 } };

describe.each([
  ["a kept factor", sheared("3d", [6, 6, 6], J2), undefined],
  ["multigrid", sheared("3d", [3, 3, 3], J2), "iterative"],
  ...["Gudmundson", "aifantis-plasticity", "Voyiadjis-Song with heat and a surface law"].map((name) => [
    `multigrid for ${name}`,
    sheared("plane-strain", [5, 5], SAMPLES[name]),
    "iterative",
  ]),
])("%s", (_, problem, solver) => {
  it("finds the same path, and the same bits from a checkpoint", async () => {
    const exact = await solve({ ...problem, solver: "direct" });
    const checkpoints = [];
    const whole = await solve({ ...problem, solver }, { onStep: (step) => void checkpoints.push(step.checkpoint()) });
    expectClose(whole.curves.force, exact.curves.force, 1e-7);
    expect(exact.stats).toMatchObject({ linearIterations: 0, solver: "direct" });
    expect(whole.stats).toMatchObject({ solver: solver ?? "direct", cutbacks: exact.stats.cutbacks });
    expect(whole.stats.factorisations).toBeLessThan(solver ? 1 : exact.stats.factorisations / 2);
    expect(whole.stats.iterations).toBeLessThan(1.3 * exact.stats.iterations);

    const resumed = await solve({ ...problem, solver }, { resume: checkpoints[1] });
    expect(resumed.curves).toEqual(whole.curves);
    expect(resumed.field("u")).toEqual(whole.field("u"));
  });
});

it("resumes a checkpoint with the other solver", async () => {
  const problem = sheared("plane-strain", [4, 4], J2);
  const checkpoints = [];
  const whole = await solve(problem, { onStep: (step) => void checkpoints.push(step.checkpoint()) });
  const resumed = await solve({ ...problem, solver: "iterative" }, { resume: checkpoints[1] });
  expectClose(resumed.curves.force, whole.curves.force, 1e-8);
});

describe.each([
  ["a kept factor", [40, 4, 4], undefined],
  ["multigrid", [20, 1, 1], "iterative"],
])("a column on %s", (_, cells, solver) => {
  it.each([
    [0.8, []],
    [1.3, ["unstable-path"]],
  ])("at %f of Euler's load has the warnings %j", async (share, codes) => {
    const { warnings, stats } = await solve({
      geometry: "3d",
      mesh: { generator: "box", size: [20, 1, 1], cells },
      materials: [{ theory: "neo-hookean", E: 1, nu: 0 }],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "traction", where: "xmax", value: [`-${share} * t * pi^2 / 12 / 4 / 400`, 0, 0] },
      ],
      analysis: { steps: 2 },
      solver,
    });
    expect(stats.linearIterations).toBeGreaterThan(0);
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });
});
