import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseProblem, solve } from "../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";

const lattice = { E: 115e3, nu: 0.35, slipSystems: { angles: [60, -60] } };
const mu = lattice.E / 2.7;
const dislocations = { burgers: 2.5e-7, initial: 1e6, saturation: 1e9, accumulation: 3e10 };
const frozen = { ...dislocations, initial: 0, accumulation: 0 };
const thermal = { heatCapacity: 3.45, conductivity: 385 };
const copper = {
  ...{ theory: "thermoplastic-crystal", ...lattice, yieldStress: 81, referenceRate: 1, rateSensitivity: 1 },
  ...{ dissipativeLength: 0.01, temperature: 293, dislocations },
};

/** One cell under an even strain. */
const cell = (material, u, outputs, analysis = { steps: 4 }) => ({
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: [1, 1], cellType: "quad" },
  materials: [{ orders: { u: 1 }, ...material }],
  conditions: [{ type: "fix", where: "boundary", values: { u } }],
  analysis,
  outputs: Object.fromEntries(outputs.map((name, k) => [`mean${k}`, { mean: name }])),
});

const means = async (...given) => Object.values(await outputsOf(cell(...given)));
const SHEAR = ["0.05 * t * y", 0];

describe("an even state", () => {
  test("is that of the local theory, in a turned cubic crystal", async () => {
    const crystal = { C11: 153e3, C12: 119e3, C44: 49e3, slipSystems: lattice.slipSystems, orientation: [10, 25, 40] };
    const names = ["stress.xy", "stress.xx", "stress.yz", "1e4 * slip1", "1e4 * slip2", "1e4 * plasticStrain.xz"];
    const material = { ...copper, E: undefined, nu: undefined, ...crystal, rateSensitivity: 0.2, dislocations: frozen };
    const viscosity = { rate: 1, stress: 81, exponent: 5 };
    const local = { theory: "crystal-plasticity", ...crystal, yieldStress: 0, viscosity };
    expectClose(await means(material, SHEAR, names), await means(local, SHEAR, names), 1e-6);
  });

  test("flows at the yield stress over the Schmid factor without rate sensitivity", async () => {
    const material = { ...copper, rateSensitivity: 0, dislocations: frozen };
    expectClose(await means(material, SHEAR, ["stress.xy"]), [162], 1e-6);
  });

  test.each([
    [2, (x) => 1 / (1 + x)],
    [0.5, (x) => Math.max(1 - x / 2, 0) ** 2],
  ])("stores dislocations by the closed form for the exponent %d", async (exponent, left) => {
    const material = { ...copper, dislocations: { ...dislocations, initial: 0, exponent } };
    const { curves } = await solve(
      cell(material, ["0.1 * t * y", 0], ["rho1 / 1e9", "abs(slip1)"], { steps: 200, record: 4 }),
    );
    expectClose(
      [...curves.mean0],
      [...curves.mean1].map((slip) => 1 - left(30 * slip)),
      0.005,
    );
  });

  test("recovers towards the least density, and all that was stored becomes heat", async () => {
    const recovery = { rate: 1, activation: 0, exponent: 1, minimum: 2e8 };
    const material = { ...copper, dislocations: { ...dislocations, initial: 1e9 }, recovery, thermal };
    const rho = 2e8 + 8e8 / 1.25 ** 4;
    const released = mu * dislocations.burgers ** 2 * (1e9 - rho);
    const ratios = [`rho1 / ${rho}`, `3.45 * (T - 293) / ${released}`, "1 + heatFraction"];
    expectClose(await means(material, 0, ratios), [1, 1, 1], 1e-7);
  });

  // No system is driven, so the forces on the slips are all rounding.
  test.each([{}, { dilatation: "mean" }, { nu: 0.49 }])("cools as it expands, with %j", async (more) => {
    const material = { ...copper, thermal: { ...thermal, expansion: 17e-6 }, ...more };
    const K = material.E / (3 - 6 * material.nu);
    const change = 293 / (1 + (3 * K * 17e-6 * 2e-3) / 3.45) - 293;
    const found = await means(material, ["1e-3 * t * x", "1e-3 * t * y"], ["T - 293", "trace(stress)"], { steps: 1 });
    expectClose(found[0], change, 1e-7);
    expectClose(found[1], 3 * K * (2e-3 - 3 * 17e-6 * change), 1e-7);
  });

  test("gains the work and the excess as heat and energy, and says which share is heat", async () => {
    const material = { ...copper, rateSensitivity: 0.3, thermal };
    const names = ["stress.xy", "plasticStrain.xy", "3.45 * (T - 293)", "defectEnergy", "excessEnergy"];
    const [tau, strain, heat, stored, excess, dissipated, beta] = await means(
      material,
      SHEAR,
      [...names, "dissipatedEnergy", "heatFraction"],
      { steps: 1 },
    );
    const gained = stored - mu * dislocations.burgers ** 2 * dislocations.initial;
    expectClose([2 * tau * strain + excess, dissipated, beta], [heat + gained, heat, heat / (heat + gained)], 1e-6);
    expect(excess).toBeGreaterThan(0.1 * gained);
  });
});

test("the gradient within the slip planes of a layer acts as a shorter length", async () => {
  const layer = (more) =>
    outputsOf({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [0.02, 0.02], cells: [1, 6] },
      materials: [{ ...copper, ...more }],
      conditions: [
        { type: "periodic", between: ["xmin", "xmax"] },
        { type: "microhard", where: ["ymin", "ymax"] },
        { type: "fix", where: ["ymin", "ymax"], values: { u: SHEAR } },
      ],
      analysis: { steps: 2 },
      outputs: { tau: { mean: "stress.xy" } },
    });
  const shorter = await layer({ dissipativeLength: 0.01 * Math.sqrt(0.75) });
  expectClose((await layer({ slipGradient: "slip-plane" })).tau, shorter.tau, 1e-8);
});

describe("the examples in 3D", () => {
  const example = (name) => parseProblem(readFileSync(new URL(`../../examples/${name}.yaml`, import.meta.url)));

  function expectFields(result) {
    for (const name of ["slip1", "rho1", "rho", "gnd", "defectEnergy", "T", "heatFraction"]) {
      const { values } = result.field(name);
      expect(values.every(Number.isFinite), name).toBe(true);
      expect(Math.max(...values) - Math.min(...values), name).toBeGreaterThan(0);
    }
  }

  test("the sheared cube has its fields, and the necessary densities of its slip", async () => {
    const miss = (formula) => ({ mean: `abs(${formula})` });
    const outputs = {
      edge: miss("2.5e-7 * gndEdge1 + grad(slip1).x / 2 + sqrt(0.75) * grad(slip1).y"),
      screw: miss("2.5e-7 * gndScrew1 - grad(slip1).z"),
      scale: miss("grad(slip1).z"),
    };
    const result = await solve({ ...example("annealed-cube"), analysis: { duration: 50, steps: 2 }, outputs });
    expectFields(result);
    expectClose([result.outputs.edge, result.outputs.screw], [0, 0], 1e-9, result.outputs.scale);
  });

  test("a clamped bar of the dog bone's crystal has 16 unknowns a node, and takes at most five iterations a step", async () => {
    const { stats } = await solve({
      geometry: "3d",
      mesh: { generator: "box", size: [0.1, 0.2, 0.1], cells: [2, 4, 2], cellType: "hexahedron" },
      materials: [{ ...example("dog-bone").materials[0], dissipativeLength: 0.01 }],
      conditions: [
        { type: "microhard", where: ["ymin", "ymax"] },
        { type: "fix", where: ["ymin", "ymax"], values: { u: [0, "2 * t * y", 0], T: 293 } },
      ],
      analysis: { duration: 0.05, steps: 10 },
    });
    expect([stats.unknowns, stats.steps]).toEqual([16 * 45, 10]);
    expect(stats.iterations).toBeLessThanOrEqual(50);
  });

  test("the neck of the dog bone cools and then heats", async () => {
    const analysis = { duration: 0.062, steps: [{ until: 0.002, steps: 1 }, { steps: 1 }], record: [0.002] };
    const result = await solve({ ...example("dog-bone"), analysis });
    expectFields(result);
    expect([...result.curves.neckWarming].map(Math.sign)).toEqual([-1, 1]);
  });
});

test.each([
  [{ dislocations: { ...dislocations, initial: 2e9 } }, {}, /dislocations.initial.*above the saturation/],
  [{ nu: 0.5, thermal: { ...thermal, expansion: 1e-5 } }, {}, /heat of an incompressible solid/],
  [{}, { initial: { values: { rho1: 2e9 } } }, /starts below zero or above the saturation/],
  [{ thermal: { ...thermal, expansion: 1e-5 } }, { initial: { values: { T: -20 } } }, /absolute zero/],
])("%j with %j is refused", async (material, more, message) => {
  const error = await errorOf(() => solve({ ...cell({ ...copper, ...material }, SHEAR, []), ...more }));
  expect(error.message).toMatch(message);
});
