import { expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { errorOf, expectClose } from "../support/problems.js";

const bar = (outputs, more) => ({
  parameters: { load: 3, span: 2 },
  geometry: "1d",
  mesh: { generator: "box", size: ["span"], cells: [40] },
  materials: [{ theory: "elasticity", E: 5, nu: 0, density: 5 }],
  conditions: [
    { type: "clamp", where: "xmin" },
    { type: "traction", where: "xmax", value: ["load * t"] },
  ],
  outputs,
  ...more,
});
const tip = { probe: "u.x", at: ["span"] };

it("a formula takes outputs, parameters, the time and earlier formulas, at every step", async () => {
  const outputs = { stiffness: { formula: "load * t / tip", expected: 2.5 }, tip, E: { formula: "stiffness * span" } };
  const { curves, expected, times } = await solve(bar(outputs, { analysis: { steps: 10 } }));
  expectClose(curves.stiffness, Array(10).fill(2.5), 1e-12);
  expectClose(curves.E, Array(10).fill(5), 1e-12);
  expect(expected).toEqual({ stiffness: 2.5 });
  expect(times).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
});

it("goes through lists entry by entry, those of a spectrum too", async () => {
  const some = { probe: "u.x", at: [[0.5], [1]] };
  expectClose((await solve(bar({ tip, some, share: { formula: "some / tip" } }))).outputs.share, [0.25, 0.5], 1e-12);
  const modal = { conditions: [{ type: "clamp", where: "xmin" }], analysis: { type: "modal", modes: 3 } };
  const outputs = { first: { entry: "frequencies[0]" }, overtones: { formula: "frequencies / first" } };
  expectClose((await solve(bar(outputs, modal))).outputs.overtones, [1, 3, 5], 1e-5);
});

it("works with boundary elements", async () => {
  const { outputs } = await solve({
    geometry: "plane-strain",
    method: { type: "boundary-elements" },
    mesh: { generator: "disc", radius: 1, cells: { radial: 1, around: 4 } },
    materials: [{ theory: "strain-gradient", E: 1, nu: 0.3, gradient: { model: "aifantis", length: 0.5 } }],
    conditions: [{ type: "fix", where: "boundary", values: { u: ["x", "y"] } }],
    outputs: { twice: { formula: "2 * half" }, half: { probe: "u.x", at: [0.5, 0] } },
  });
  expect(outputs.twice).toBe(2 * outputs.half);
  expectClose(outputs.twice, 1, 0.01);
});

it.each([
  [{ tip, a: { formula: "1 / tpi" } }, /did you mean 'tip'/],
  [{ a: { formula: "b" }, b: { formula: "1" } }, /'b'/],
  [{ load: tip, a: { formula: "2 * load" } }, /both a parameter and an output/],
  [{ along: { line: "u.x", from: [0], to: [1] }, a: { formula: "along" } }, /is a line/],
  [
    { b: { probe: "u.x", at: [[0]] }, c: { probe: "u.x", at: [[0], [1]] }, a: { formula: "b + c" } },
    /differ in length/,
  ],
  [{ tip, a: { formula: "sqrt(-tip)" } }, /not finite/],
  [{ a: { formula: "x" } }, /cannot depend on x/],
])("refuses %j", async (outputs, message) => {
  const error = await errorOf(() => solve(bar(outputs)));
  expect([error.path, error.message]).toEqual([["outputs", "a", "formula"], expect.stringMatching(message)]);
});

it("a case of a theory is pointed to, when it is taken for a theory", async () => {
  const error = await errorOf(() => solve(bar({}, { materials: [{ theory: "couple-stress" }] })));
  expect(error.message).toContain("see 'strain-gradient'");
});
