import { describe, expect, it } from "vitest";
import { minimise, uncertaintyOf } from "../../src/solvers/least-squares/levenberg-marquardt.js";
import { check, solve } from "../../src/index.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { errorOf, expectClose } from "../support/problems.js";

describe("least squares", () => {
  const FREE = { low: -Infinity, high: Infinity, scale: 1 };
  const problemOf = (residuals, ...variables) => ({
    scope: new Kernel(),
    residuals: async (x) => residuals(x),
    variables,
  });
  const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];

  it("follows a curved valley to its end, or to a bound", async () => {
    expectClose((await minimise(problemOf(rosenbrock, FREE, FREE), [[-1.2, 1]])).values, [1, 1], 1e-7);
    const bounded = await minimise(problemOf(rosenbrock, { ...FREE, high: 0.5 }, FREE), [[-1.2, 1]]);
    expectClose(bounded.values, [0.5, 0.25], 1e-4);
    expect(bounded.isSettled).toBe(true);
  });

  it("keeps the best of its starts, and passes over those that the model refuses", async () => {
    const wells = problemOf(([x]) => (x > 5 ? undefined : [x * x - 1, (x + 1) / 10]), FREE);
    expectClose((await minimise(wells, [[9], [2], [-3], [0.5]])).values, [-1], 1e-7);
    expect(await minimise(wells, [[9]])).toBeUndefined();
    expect(
      (
        await minimise(
          problemOf(([x]) => (x > 5 ? undefined : [x - 6]), FREE),
          [[0]],
        )
      ).isSettled,
    ).toBe(false);
  });

  it("gives the standard errors of a regression line, in any units", async () => {
    const line = problemOf(([a, b]) => [1, 3, 2, 5].map((y, x) => a + 1e30 * b * x - y), FREE, {
      ...FREE,
      scale: 1e-30,
    });
    const best = await minimise(line, [[0, 0]]);
    const { standardErrors, confounded } = await uncertaintyOf(line, best);
    const found = [best.values, standardErrors].map(([a, b]) => [a, 1e30 * b]);
    expectClose(found, [1.1, 1.1, Math.sqrt(1.35 * 0.7), Math.sqrt(1.35 / 5)], 1e-4);
    expect(confounded).toEqual([]);
  });

  it("names the values that the data cannot tell apart", async () => {
    const model = problemOf(([a, b, c]) => [1, 3, 2, 5, 4].map((y, x) => a * b * x + c - y), FREE, FREE, FREE, FREE);
    expect(await uncertaintyOf(model, await minimise(model, [[1, 2, 0, 7]]))).toEqual({
      standardErrors: [undefined, undefined, expect.any(Number), undefined],
      idle: [3],
      confounded: [[0, 1]],
    });
  });
});

describe("a dispersion fit", () => {
  const speedOf = (c, alpha, beta, gamma) => (k) =>
    c * Math.sqrt((1 + gamma * k * k) / (1 + alpha * k * k + beta * k ** 4));
  const sampled = (largest, point) => Array.from({ length: 8 }, (_, i) => point((largest * (i + 1)) / 8));
  const solid = {
    theory: "gradient-elastodynamics",
    E: "c^2",
    nu: 0,
    density: 1,
    length: 1,
    alpha: "alpha",
    beta: "beta",
    gamma: "gamma",
  };
  const problem = (table, columns, fit, more) => ({
    parameters: { c: 1, alpha: 0, beta: 0, gamma: 0 },
    tables: { data: table },
    geometry: "1d",
    materials: [solid],
    analysis: { type: "dispersion", fit: { curves: [{ table: "data", columns }], ...fit } },
    ...more,
  });

  it("finds a crystal's speed and lengths in SI units from a file, with no start", async () => {
    const truth = [6000, 1.8e-20, 2.5e-41, 0];
    const rows = sampled(1e10, (k) => [k, (k * speedOf(...truth)(k)) / (2 * Math.PI)]);
    const files = { "phonons.csv": `k (1/m),f (Hz)\n${rows.join("\n")}` };
    const fit = { free: ["c", "alpha", "beta"] };
    const result = await solve(problem({ file: "phonons.csv" }, ["waveNumber", "frequency"], fit), { files });
    fit.free.forEach((name, i) =>
      expectClose([result.parameters[name], result.outputs[`fitted.${name}`]], [truth[i], truth[i]], 1e-6),
    );
    expectClose(
      result.spectrum.measured[0].frequencies,
      rows.map(([, f]) => f),
      1e-14,
    );
    expectClose(result.outputs.frequencies.at(-1), rows.at(-1)[1], 1e-8);
    expect(result.warnings).toEqual([]);
  });

  it("reads speeds against frequencies, and finds the springs of a lattice", async () => {
    const speed = speedOf(1, 1 / 12, 7 / 1200, 1 / 30);
    const points = sampled(2, (k) => [(k * speed(k)) / (2 * Math.PI), speed(k)]);
    const { parameters } = await solve(
      problem(
        { points },
        ["frequency", "phaseVelocity"],
        { free: ["springs"], relative: true },
        {
          parameters: { springs: 0 },
          materials: [
            { theory: solid.theory, length: 1, lattice: { E1: 1, massDensity: "1 - springs", density1: "springs" } },
          ],
        },
      ),
    );
    expectClose(parameters.springs, 0.2, 1e-6);
  });

  it("works for massless springs, and never gives a negative beta", async () => {
    const fitted = (beta) =>
      solve(
        problem({ points: sampled(3, (k) => [k, speedOf(1, 1 / 12, beta, 0)(k)]) }, ["waveNumber", "phaseVelocity"], {
          free: ["alpha", "beta"],
          without: ["beta"],
        }),
      );
    const massless = await fitted(1 / 240);
    const unstable = await fitted(-1 / 240);
    expectClose([massless.parameters.alpha, massless.parameters.beta], [1 / 12, 1 / 240], 1e-7);
    expect(massless.outputs["residualWithout.beta"]).toBeGreaterThan(1e6 * massless.outputs.residual);
    expect(unstable.parameters.beta).toBe(0);
    expect(unstable.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/'beta' ends on its bound 0/),
    ]);
  });

  const points = [
    [0, 0],
    [1, 3],
    [2, 6],
  ];
  const columns = ["waveNumber", "angularFrequency"];

  it("fits the branches of any theory together, and says what they leave open", async () => {
    const curves = ["shear", "data"].map((table, branch) => ({ table, columns, branch }));
    const { parameters: found, warnings } = await solve(
      problem(
        {},
        columns,
        { free: ["mu", "lambda", "density"], curves },
        {
          parameters: { mu: 1, lambda: 1, density: 1 },
          tables: {
            data: { points },
            shear: {
              points: [
                [1, 2],
                [2, 4],
              ],
            },
          },
          geometry: "plane-strain",
          materials: [{ theory: "elasticity", mu: "mu", lambda: "lambda", density: "density" }],
        },
      ),
    );
    expectClose([found.mu / found.density, found.lambda / found.density], [4, 1], 1e-6);
    expect(warnings[0].message).toMatch(/cannot tell 'mu', 'lambda' and 'density' apart/);
  });

  it.each([
    [{ free: ["alpah"] }, /free\[0\]: no parameter 'alpah'; did you mean 'alpha'/],
    [{ free: ["c", "c"] }, /listed twice/],
    [{ free: ["c", "alpha", "beta"] }, /2 points cannot determine 3/],
    [{ bounds: { c: [2, 3] } }, /outside its bounds/],
    [{ bounds: { c: [1, 1] } }, /must be below/],
    [{ without: ["beta"] }, /no fitted parameter 'beta'/],
    [{ curves: [{ table: "date", columns }] }, /did you mean 'data'/],
    [{ curves: [{ table: "data", columns: ["frequency", "waveNumber"] }] }, /columns: give waveNumber/],
    [{ curves: [{ table: "data", columns: ["waveNumber", "phaseVelocity"] }] }, /is not positive/],
    [{}, /say which branch this is, from 0 for the lowest to 1/, { geometry: "plane-strain" }],
  ])("is checked before it runs: %j", async (fit, message, more) => {
    expect((await errorOf(() => check(problem({ points }, columns, { free: ["c"], ...fit }, more)))).message).toMatch(
      message,
    );
  });

  it("stops at a limit on work", async () => {
    const given = problem({ points }, columns, { free: ["c", "alpha"] });
    await check(given, { limits: { work: 3e7 } });
    expect((await errorOf(() => solve(given, { limits: { work: 3e7 } }))).code).toBe("too-large");
  });
});
