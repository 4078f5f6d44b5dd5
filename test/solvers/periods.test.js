import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { errorOf, expectClose } from "../support/problems.js";

const run = (analysis) =>
  solve({
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [1] },
    materials: [{ theory: "elasticity", E: 1, nu: 0, density: 1 }],
    conditions: [{ type: "fix", where: "boundary", values: { u: ["t * x"] } }],
    analysis,
  });

test.each(["static", "transient"])("the steps of a %s run shorten at once for a period", async (type) => {
  const steps = [{ until: 8, steps: 2 }, { until: 9, steps: 4 }, { steps: 2 }];
  const { times } = await run({ type, duration: 9.25, steps });
  expectClose([...times].filter(Boolean), [4, 8, 8.25, 8.5, 8.75, 9, 9.125, 9.25], 1e-12);
});

test("steps lengthen by doubling, up to those of their period", async () => {
  const { times } = await run({
    duration: 1e4,
    steps: [
      { until: 1e-3, steps: 2 },
      { until: 1e4, steps: 10 },
    ],
  });
  const lengths = [...times].map((t, k) => t - (times[k - 1] ?? 0));
  expectClose(lengths.slice(0, 4), [5e-4, 5e-4, 1e-3, 2e-3], 1e-3);
  expect(Math.max(...lengths)).toBeLessThan(1000);
  expect(times.length).toBeLessThan(35);
});

test.each([
  [[{ until: 2, steps: 1 }, { until: 1, steps: 1 }, { steps: 1 }], "analysis.steps[1].until"],
  [[{ steps: 1 }, { steps: 1 }], "analysis.steps[0].until"],
  [[{ until: 2, steps: 1 }], "analysis.steps[0].until"],
  [[{ until: 4, steps: 1 }, { steps: 1 }], "analysis.steps[0].until"],
  [[{ until: 2, steps: 0 }, { steps: 1 }], "analysis.steps[0].steps"],
])("the periods %j are refused", async (steps, path) => {
  expect((await errorOf(() => run({ duration: 3, steps }))).message).toContain(path);
});
