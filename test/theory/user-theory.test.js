// Theories of a user's own, through the built package and `mindlin/theory` alone.
import { solve } from "mindlin";
import {
  defineTheory,
  exp,
  less,
  normSquared,
  positive,
  product,
  scalar,
  sum,
  sym,
  tensor,
  vector,
} from "mindlin/theory";
import { describe, expect, it } from "vitest";
import { solve as solveFromSource } from "../../src/index.js";
import { expectClose } from "../support/problems.js";
import { neoHooke } from "../support/theories.js";

const bar = (material, conditions, outputs, cells = 20) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [cells] },
  materials: [material],
  conditions,
  outputs,
});

it("solves a beam on a foundation, which needs no support", async () => {
  const bedded = defineTheory({
    name: "bedded",
    parameters: { E: positive("stress"), k: positive("stress / length^2") },
    fields: { u: vector({ order: 3 }) },
    energy: ({ u }, { E, k }) => sum(product(0.5, E, normSquared(sym(u.grad))), product(0.5, k, normSquared(u))),
  });
  const outputs = { u: { probe: "u.x", at: [1] }, stress: { probe: "stress.xx", at: [0.5] } };
  const problem = bar({ theory: "bedded", E: 1, k: 9 }, [{ type: "traction", where: "xmax", value: 1 }], outputs);
  const result = await solve(problem, { theories: [bedded] });
  expectClose(result.outputs.u, 1 / (3 * Math.tanh(3)), 1e-9);
  expectClose(result.outputs.stress, Math.sinh(1.5) / Math.sinh(3), 1e-5);
});

it("warns once of each state that the theory cautions against, with its time and extent", async () => {
  const brittle = defineTheory({
    name: "brittle",
    parameters: {},
    fields: { u: vector({ order: 2 }) },
    energy: ({ u }) => normSquared(u.grad).times(0.5),
    cautions: ({ u }) => ({ cracked: less(0.3, u.grad.at(0, 0)), crushed: less(u.grad.at(0, 0), 0) }),
  });
  // The strain is t (1 - x).
  const conditions = [
    { type: "fix", where: "xmin", values: { u: 0 } },
    { type: "body-force", value: "t" },
  ];
  const problem = { ...bar({ theory: "brittle" }, conditions, {}), analysis: { steps: 5 } };
  expect((await solve(problem, { theories: [brittle] })).warnings).toEqual([
    { code: "state", message: "materials[0]: cracked (first at t = 0.4, in 25 % of the body)" },
  ]);
});

it("solves a saddle point problem, with a symmetric traceless field", async () => {
  // w = |grad a|^2 / 2 - |b|^2 / 2 + b_xx a_x makes b_xx = 2 a' / 3, since b_yy and b_zz share its trace.
  const saddle = defineTheory({
    name: "saddle",
    indefinite: true,
    parameters: {},
    fields: { a: scalar({ order: 2 }), b: tensor({ order: 1, symmetric: true, traceless: true }) },
    energy: ({ a, b }) => sum(normSquared(a.grad).minus(normSquared(b)).times(0.5), b.at(0, 0).times(a.grad.at(0))),
  });
  const conditions = [
    { type: "fix", where: "xmin", values: { a: 0 } },
    { type: "traction", where: "xmax", field: "a", value: 5 },
  ];
  const outputs = { a: { probe: "a", at: [1] }, b: { probe: "b.zz", at: [0.3] } };
  expectClose(
    Object.values((await solve(bar({ theory: "saddle" }, conditions, outputs), { theories: [saddle] })).outputs),
    [3, -1],
    1e-12,
  );
});

it("solves a nonlinear energy by Newton's method", async () => {
  const { outputs, stats } = await solveFromSource(
    {
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 1], cells: [6, 6] },
      materials: [{ theory: "neo-hooke", mu: 1, lambda: 2 }],
      conditions: [
        { type: "symmetry", where: ["xmin", "ymin"] },
        { type: "fix", where: "xmax", values: { "u.x": 0.5 } },
      ],
      outputs: { side: { probe: "1 + u.y", at: [1, 1] }, force: { reaction: "u.x", where: "xmax" } },
    },
    { theories: [neoHooke] },
  );
  const nominal = (stretch) => stretch - 1 / stretch + (2 * Math.log(1.5 * outputs.side)) / stretch;
  expectClose([nominal(outputs.side), nominal(1.5)], [0, outputs.force], 1e-10);
  expect(stats.iterations).toBeLessThan(9);
});

describe("a fault in a theory", () => {
  const base = {
    name: "faulty",
    parameters: {},
    fields: { a: scalar({ order: 1 }) },
    energy: ({ a }) => normSquared(a.grad),
  };
  const run = (changes, conditions = []) =>
    solve(bar({ theory: "faulty" }, conditions, {}), { theories: [defineTheory({ ...base, ...changes })] });

  it.each([
    [{ energy: ({ a }) => a * a }, /^materials\[0\]: \+ - \* \/ do not work on symbols/],
    [{ energy: ({ a }) => a.grad }, /expected a number or a scalar, but got a tensor/],
    [{ energy: ({ b }) => b.grad }, /^materials\[0\]: theory 'faulty' failed: /],
    [{ fields: { a: scalar({ order: 4 }) } }, /the order of 'a' must be a whole number from 1 to 3/],
    [{}, /nothing holds a at /],
  ])("is reported: %#", async (changes, message) => {
    await expect(run(changes)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  });

  it("is reported when the load has no equilibrium", async () => {
    const energy = ({ a }) => sum(normSquared(a.grad), exp(a));
    await expect(run({ energy }, [{ type: "body-force", field: "a", value: -1 }])).rejects.toMatchObject({
      name: "SolveError",
    });
  });

  it("is reported when it is defined", () => {
    expect(() => defineTheory({ ...base, quantites: () => ({}) })).toThrow(/did you mean 'quantities'/);
    expect(() => defineTheory({ ...base, parameters: { k: 3 } })).toThrow(/the parameter 'k' .* must be declared/);
  });
});
