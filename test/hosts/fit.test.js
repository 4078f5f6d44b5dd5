import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { solve } from "../../dist/index.js";
import { fit } from "../../dist/worker.js";
import { mindlin, scratchFolder } from "../support/command.js";
import { bar } from "../support/hosted.js";
import { seeded } from "../support/random.js";

const folder = scratchFolder();

/** A slice of the upper half of a foil in pure bending. */
const foil = {
  parameters: { thickness: 25, length: 2, yieldStress: 100 },
  geometry: "plane-strain",
  mesh: { generator: "box", size: ["thickness / 8", "thickness / 2"], cells: [1, 4] },
  materials: [
    {
      ...{ theory: "distortion-gradient", mu: 80e3, nu: 0.3, referenceRate: 0.01, rateSensitivity: 0.1 },
      ...{ yieldStress: "yieldStress", length: 0, dissipativeLength: "length", spinWeight: "2 / 3" },
    },
  ],
  conditions: [
    { type: "symmetry", where: "xmin" },
    { type: "fix", where: "ymin", values: { "u.x": 0, "plasticDistortion.xx": 0, "plasticDistortion.yy": 0 } },
    { type: "fix", where: { point: [0, 0] }, values: { "u.y": 0 } },
    { type: "fix", where: "xmax", values: { "u.x": "0.02 * t * x * y / thickness" } },
  ],
  analysis: { steps: 8 },
  outputs: {
    strain: { probe: "8 * u.x / thickness", at: ["thickness / 8", "thickness / 2"] },
    moment: { reaction: "2 * y * u.x / thickness^2", where: "xmax" },
  },
};

it("recovers the length and the yield stress from noisy bending curves at three thicknesses", async () => {
  const truth = { length: 5, yieldStress: 70 };
  const random = seeded(1);
  const lines = ["thickness,strain,moment"];
  // Uniform, with a standard deviation of 2 %.
  const noisy = (value) => value * (1 + 0.02 * Math.sqrt(12) * (random() - 0.5));
  for (const thickness of [12.5, 25, 50]) {
    const { strain, moment } = (await solve(foil, { parameters: { ...truth, thickness } })).curves;
    lines.push(...strain.map((value, k) => `${thickness},${value.toPrecision(8)},${noisy(moment[k])}`));
  }
  writeFileSync(join(folder, "foil.json"), JSON.stringify(foil));
  writeFileSync(join(folder, "measured.csv"), lines.join("\n"));
  const args = "fit foil.json --data measured.csv --free length=0:20,yieldStress --along strain --relative --out fit";
  const { status, stderr } = mindlin(folder, ...args.split(" "));
  expect(status, stderr).toBe(0);
  const { values, standardErrors, residual, warnings } = JSON.parse(readFileSync(join(folder, "fit/fit.json")));
  for (const [name, value] of Object.entries(truth)) {
    expect(Math.abs(values[name] - value)).toBeLessThan(3 * standardErrors[name]);
    expect(standardErrors[name]).toBeLessThan(0.03 * value);
  }
  expect(Math.abs(residual / 0.02 - 1)).toBeLessThan(0.3);
  expect(warnings.filter(({ code }) => code !== "coarse-mesh")).toEqual([]);
  expect(readFileSync(join(folder, "fit/report.html"), "utf8")).toContain("24 measurements");
}, 300_000);

/** Its force is a + b / size, times t. */
const line = {
  ...bar(1),
  parameters: { a: 1, b: 1, c: 1, size: 1, unused: 1 },
  materials: [{ theory: "elasticity", lambda: 0, mu: "(a * c + b / size) / 2" }],
  conditions: bar(1).conditions.with(1, { type: "fix", where: "xmax", values: { u: "t" } }),
  analysis: { steps: 2 },
};
const data = [4.9, 8.2, 10.8, 14.1].map((force, k) => ({ size: 1 / (k + 1), force }));

it("has the values and the standard errors of a linear regression", async () => {
  const { values, standardErrors, warnings } = await fit(line, { data, free: ["a", "b"] });
  // With x = 1 to 4: Sxx = 5, Sxy = 15.1, and the squared differences sum to 0.098.
  const variance = 0.098 / 2;
  expect([values, warnings]).toEqual([{ a: expect.closeTo(1.95, 4), b: expect.closeTo(3.02, 4) }, []]);
  expect(standardErrors.a).toBeCloseTo(Math.sqrt(variance * (1 / 4 + 6.25 / 5)), 5);
  expect(standardErrors.b).toBeCloseTo(Math.sqrt(variance / 5), 5);
});

it("resumes from its trials to the same bits, and only from those of the same problem and data", async () => {
  const plan = { data, free: ["a", "b"] };
  const follow = async (problem, options) => {
    const trials = [];
    const result = await fit(problem, { ...plan, ...options, onTrial: (trial) => void trials.push(trial) });
    return { result, trials: JSON.parse(JSON.stringify(trials)) };
  };
  const whole = await follow(line);
  const resume = whole.trials.slice(0, 7);
  expect(await follow(line, { resume })).toEqual({ result: whole.result, trials: whole.trials.slice(7) });
  expect(await follow(line, { resume: whole.trials })).toEqual({ result: whole.result, trials: [] });
  for (const change of [{ parameters: { c: 2 } }, { data: data.slice(1) }, { relative: true }])
    expect(await follow(line, { ...change, resume })).toEqual(await follow(line, change));
});

it("weighs by deviations, and reads a curve between its steps", async () => {
  const rows = [3, 6].map((force, k) => ({ t: 0.75, force, "deviation.force": k + 1 }));
  const { values } = await fit(line, { data: rows, free: ["a"] });
  expect(0.75 * (values.a + 1)).toBeCloseTo((3 + 6 / 4) / (1 + 1 / 4), 4);
});

it("warns of what the data cannot tell", async () => {
  const { warnings, standardErrors } = await fit(line, { data, free: ["a", "b", "c", "unused"] });
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("cannot tell 'a' and 'c' apart"),
    expect.stringContaining("'unused' has no effect"),
  ]);
  expect(Object.keys(standardErrors)).toEqual(["b"]);
  const bounded = await fit(line, { data, free: ["a", "b"], bounds: { b: [0, 2] } });
  expect([bounded.values.b, bounded.warnings]).toEqual([
    2,
    [{ code: "fit", message: expect.stringContaining("ends on its bound") }],
  ]);
});

it.each([
  [{ data: [{ t: 2, force: 1 }] }, "t = 2 lies outside the recorded steps"],
  [{ data: [{ sise: 2, force: 1 }] }, "did you mean 'size'?"],
  [{ data: [{ a: 2, force: 1 }] }, "neither free nor set"],
  [{ data: [{ size: -0.1, force: 1 }] }, "the fit cannot start: at size = -0.1"],
  [{ bounds: { a: [2, 3] } }, "outside its bounds"],
  [{ free: ["d"] }, "no parameter 'd'"],
])("refuses %j", async (options, message) => {
  await expect(fit(line, { data, free: ["a"], ...options })).rejects.toThrow(message);
});
