// Two-scale bodies at rest, against the same cell driven by itself and against its homogenized constants.
import { describe, expect, it } from "vitest";
import { solve } from "../../../src/index.js";
import { errorOf, expectClose, GEOMETRY } from "../../support/problems.js";
import { box, cornerCell, twoScale } from "../../support/two-scale.js";

const metal = { E: 400, nu: 0.3, yieldStress: 1, hardening: 20 };
const grains = {
  theory: "viscoplastic-grains",
  ...metal,
  gradientHardening: 20,
  length: 0.3,
  viscosity: { rate: 10, stress: metal.yieldStress },
};
const gradient = { theory: "strain-gradient", E: 400, nu: 0.3, gradient: { model: "couple-stress", length: 0.5 } };
const xx = "0.012 * sin(2.5 * t)";
const yy = "-0.004 * t";
const xy = "0.006 * t^2";

describe("a body under an even strain has the stress of its cell", () => {
  it.each([
    ["j2", "periodic", { theory: "j2", ...metal, kinematicHardening: 9 }],
    ["j2", "traction", { theory: "j2", ...metal }],
    ["gudmundson", "affine", { theory: "gudmundson", ...metal, length: 0.2 }],
    ["viscoplastic grains", "affine", grains, [{ type: "microtied", where: "boundary" }]],
    ["viscoplastic grains", "periodic", grains],
    ["strain gradient elasticity", "periodic", gradient],
    [
      "a field with bounds",
      "periodic",
      { theory: "ramaswamy-aravas", E: 400, nu: 0.3, yieldStress: 1, g: "1 + 20 * p", length2: 2 },
    ],
    ["incompressible rubber", "periodic", { theory: "neo-hookean", E: 300, nu: 0.5 }],
  ])("for %s, %s", async (name, scheme, material, conditions) => {
    const cell = cornerCell(2, material, { cells: [1, 2], conditions });
    if (material === gradient) Object.assign(cell.materials[0], { ...gradient, E: 900 });
    const means = name === "j2" ? { flow: "p" } : {};
    const outputs = Object.fromEntries(["xx", "yy", "zz"].map((c) => [c, { mean: `stress.${c}` }]));
    outputs.xy = { mean: "(stress.xy + stress.yx) / 2" };
    outputs.energy = { mean: "energy" };
    const alone = await solve({
      geometry: "plane-strain",
      ...cell,
      analysis: { type: "homogenization", scheme, strain: { xx, yy, xy }, steps: 5 },
      outputs: {
        ...outputs,
        ...(means.flow && { flow: { integral: "p / 4", where: { formula: "max(x, y) > 0.8" } } }),
      },
    });
    const problem = twoScale(
      2,
      { ...cell, scheme, means },
      {
        conditions: [
          { type: "fix", where: "boundary", values: { u: [`${xx} * x + ${xy} * y`, `${xy} * x + ${yy} * y`] } },
        ],
        analysis: { steps: 5 },
        outputs: { ...outputs, ...(means.flow && { flow: { mean: "flow" } }) },
      },
    );
    const { curves } = await solve(problem);
    expect(alone.times.length).toBe(5);
    for (const key of Object.keys(curves)) expectClose(curves[key], alone.curves[key], 1e-6);
  });
});

it.each([1, 2, 3])("bends like the homogenized solid in %dD, however far it is moved", async (dimension) => {
  const cell = cornerCell(dimension, { theory: "elasticity", E: 40, nu: 0.3 }, { scale: 1e-7 });
  const load = [1, 0.5, 0.2].slice(0, dimension);
  const part = {
    conditions: [
      { type: "fix", where: "xmin", values: { u: load.map(() => 3) } },
      { type: "body-force", value: load },
    ],
    analysis: { steps: 1 },
    outputs: { tip: { mean: "u.x - 3", where: "xmax" }, stress: { probe: "stress.xx", at: load.map(() => 3) } },
  };
  const nested = await solve(twoScale(dimension, cell, part));
  const materials = [{ theory: "elasticity", homogenized: cell }];
  const { outputs } = await solve({ geometry: GEOMETRY[dimension], mesh: box(dimension, 10, 1), materials, ...part });
  expectClose(nested.outputs.tip, outputs.tip, 1e-9);
  if (dimension === 1) expectClose(nested.outputs.stress, outputs.stress, 1e-9);
  expect(nested.stats.iterations).toBeLessThanOrEqual(2);
});

it("cuts the step for a cell that fails, and says why if that does not help", async () => {
  const problem = twoScale(1, cornerCell(1, { theory: "neo-hookean-bar", E: 60 }), {
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "fix", where: "xmax", values: { u: "-9 * t" } },
    ],
    analysis: { steps: 1 },
    outputs: { stress: { mean: "stress.xx" }, green: { mean: "strain.xx" } },
  });
  const { outputs, stats } = await solve(problem);
  const stretch = (2 * 0.1 - 0.8 * (1 + outputs.stress / 1000)) / 1.2;
  expectClose(outputs.green, (0.1 ** 2 - 1) / 2, 1e-12);
  expect(stats.cutbacks).toBeGreaterThan(0);
  expectClose(outputs.stress, 20 * (stretch - 1 / stretch ** 2), 1e-8);

  problem.conditions[1].values.u = -200;
  const error = await errorOf(() => solve(problem));
  expect(error.code).toBe("point-failed");
  expect(error.message).toMatch(/the material is turned inside out, in a unit cell in cell 0 at/);
});

describe("refuses", () => {
  const elastic = { theory: "elasticity", E: 40, nu: 0.3 };
  const held = [{ type: "clamp", where: "xmin" }];
  const moving = (analysis) => ({ analysis: { type: "transient", duration: 1, steps: 1, ...analysis } });
  const material = (keys) => ({ materials: [keys] });
  const cell = cornerCell(2, elastic);
  const withCell = (changes) => material({ theory: "two-scale", unitCell: { ...cell, ...changes } });
  it.each([
    [material({ theory: "two-scale" }), /materials\[0\]: the key 'unitCell' is missing/],
    [material({ ...elastic, unitCell: cell }), /unitCell: this theory has a law of its own/],
    [material({ theory: "two-scale", unitCell: cell, density: 1 }), /density: this would count twice/],
    [withCell({ materials: [{ ...elastic, nu: 0.7 }] }), /unitCell.materials\[0\].nu: 0.7 is outside/],
    [withCell({ means: { stress: "u.x" } }), /unitCell.means.stress: name this/],
    [withCell({ means: { flow: "plastic" } }), /unitCell.means.flow: .*plastic/],
    [withCell({ conditions: held }), /unitCell.conditions\[0\]: the scheme holds the displacement/],
    [withCell({ materials: [{ ...elastic, relaxation: [{ share: 0.1, time: 1 }] }] }), /cannot relax/],
    [{ ...withCell({ materials: [elastic] }), ...moving() }, /unitCell.materials\[0\]: .*needs a density/],
    [moving({ scheme: "linear-acceleration" }), /analysis.scheme: .*2 beta >= gamma/],
    [{ ...moving(), conditions: [{ type: "body-force", value: [1, 0], impulse: true }] }, /takes no impulse/],
    [{ analysis: { type: "modal", modes: 1 } }, /for static and transient runs/],
    [{ conditions: [] }, /can still move along x/],
    [
      {
        conditions: [
          { type: "fix", where: { point: [0, 0] }, values: { u: 0 } },
          { type: "body-force", value: [1, 0] },
        ],
      },
      /can still (turn|rotate|move)/,
    ],
  ])("bad input %#", async (changes, message) => {
    const error = await errorOf(() => solve(twoScale(2, cell, { conditions: held, ...changes })));
    expect(error.name).toBe("InputError");
    expect(error.message).toMatch(message);
  });
});
