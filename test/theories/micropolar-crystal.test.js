import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, parseProblem, solve } from "../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";

const mu = 26300;
const burgers = 2.5e-4;
const solid = { mu, nu: 0.33, slipSystems: { angles: [0] }, yieldStress: 20 };
const micropolar = { theory: "micropolar-crystal", ...solid, coupling: 2 * mu, length: 0.1, edgeLength: 0.5 };
const gurtin = { theory: "gurtin-crystal", ...solid, referenceRate: 1e-3, rateSensitivity: 0, length: 2 };
const viscosity = { rate: 1e-3, stress: 5, exponent: 5 };
const stored = { burgers, strength: 0.5, initial: 1e-6, freePath: 16 };

const example = (name) => parseProblem(readFileSync(new URL(`../../examples/${name}.yaml`, import.meta.url)));
const means = (...names) => Object.fromEntries(names.map((name) => [name.replace(".", "_"), { mean: name }]));

/** One cell under an even displacement gradient, whose lattice is free to turn. */
const sheared = (material, outputs, { steps = 4, u = ["0.02 * t * y", "0.004 * t * y"] } = {}) => ({
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
  materials: [{ orders: { u: 1, ...(material.theory === micropolar.theory && { phi: 1 }) }, ...material }],
  conditions: [{ type: "fix", where: "boundary", values: { u } }],
  analysis: { steps },
  outputs,
});

/** A layer along x of the thickness 1, between walls that block dislocations. */
const layer = (material, outputs, cells = 24, steps = 2, wall = {}) =>
  outputsOf({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [1, cells] },
    materials: [material],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "clamp", where: "ymin", values: wall },
      { type: "clamp", where: "ymax", values: { ...wall, "u.x": "0.01 * t" } },
    ],
    analysis: { steps },
    outputs: { tau: { reaction: "u.x", where: "ymax" }, ...outputs },
  });

describe("micropolar crystal plasticity", () => {
  test("is Cosserat elasticity where no system is active", async () => {
    const { coupling, length } = micropolar;
    const elastic = await layer({ theory: "cosserat", mu, nu: 0.33, coupling, length, orders: { phi: 2 } });
    expectClose((await layer({ ...micropolar, active: [0] })).tau, elastic.tau, 1e-10);
  });

  test.each([
    ["linear hardening and no viscosity", { hardening: 300 }],
    ["a power law and dislocations", { viscosity, dislocations: { ...stored, annihilation: 0.01, interaction: 0.4 } }],
    ["a nearly incompressible solid", { nu: 0.495, viscosity }],
    [
      "a cubic crystal that is turned",
      { mu: undefined, nu: undefined, C11: 168e3, C12: 121e3, C44: 75e3, orientation: [20, 0, 0] },
    ],
  ])("is local crystal plasticity under an even strain, with %s", async (_, more) => {
    const common = { slipSystems: { angles: [10, 65] }, ...more };
    const outputs = means("stress.xx", "stress.xy", "stress.yx", "stress.zz", "slip1", "slip2");
    const local = await outputsOf(
      sheared(
        { theory: "crystal-plasticity", ...solid, ...common },
        { ...outputs, total: { mean: "accumulatedSlip" } },
      ),
    );
    const found = await outputsOf(
      sheared({ ...micropolar, ...common }, { ...outputs, total: { mean: "effectiveSlip" } }),
    );
    for (const name of [...Object.keys(outputs), "total"])
      expectClose(found[name], local[name], 1e-5, local[name] ? undefined : 1e-3);
  });

  test.each([1e5, 1e300])(
    "takes whole steps where an annihilation of %d leaves no dislocations",
    async (annihilation) => {
      const material = { ...micropolar, slipSystems: { angles: [10, 65] }, viscosity };
      const outputs = { tau: { mean: "stress.xy" } };
      const dislocations = { ...stored, annihilation };
      // A run that crawls is ended by its count of work.
      const found = await solve(sheared({ ...material, dislocations }, outputs), { limits: { work: 5e9 } });
      expect(found.stats.cutbacks).toBe(0);
      expectClose(found.outputs.tau, (await outputsOf(sheared(material, outputs))).tau, 1e-5);
    },
  );

  test("has the back stress of a parabolic rotation, where the curvature stays elastic", async () => {
    // stress.yx stays at 20, and tau - 20 = -2 mu length^2 phi''. The walls turn enough for slip to reach them.
    const material = { ...micropolar, slipSystems: { angles: [90] }, edgeLength: 1e5, orders: { u: 3 } };
    const { tau } = await layer(material, {}, 2, 1, { "phi.z": "-0.002 * t" });
    const compliance = 1 / (4 * mu) + 1 / (4 * micropolar.coupling) + 1 / (24 * mu * micropolar.length ** 2);
    expectClose(tau, 20 + (0.01 - 0.002 - 10 / mu) / compliance, 1e-6);
  });

  test("stores the work of hardening, and follows the rate equations with matrices of interaction", async () => {
    // prettier-ignore
    const dislocations = { ...stored, initial: 1, interaction: [[1, 5], [1, 1]], obstacles: [[1, 0], [3, 2]] };
    const material = { ...micropolar, slipSystems: { angles: [45, 0] }, active: [0, 1], dislocations };
    const outputs = means("stress.xy", "slip1", "slip2", "rho1", "rho2", "defectEnergy");
    const found = await outputsOf(sheared(material, outputs, { steps: 40, u: ["0.02 * t * y", 0] }));
    // The root of 3 rho1 + 2 rho2 grows linearly, and rho1 stays.
    const densityAt = (slip) => ((Math.sqrt(5) + slip / (burgers * 16)) ** 2 - 3) / 2;
    const taylorAt = (slip) => 0.5 * mu * burgers * Math.sqrt(1 + densityAt(slip));
    const work = Array.from({ length: 500 }, (_, k) => (taylorAt((found.slip2 * (k + 0.5)) / 500) * found.slip2) / 500);
    expect(found.slip1).toBe(0);
    expectClose(found.stress_xy, 20 + taylorAt(found.slip2), 1e-2);
    expectClose([found.rho1, found.rho2], [1, densityAt(found.slip2)], 2e-2);
    expectClose(
      found.defectEnergy,
      work.reduce((a, b) => a + b),
      1e-2,
    );
  });

  test("gives the same film in pascals and metres", async () => {
    const film = (stress, length) =>
      outputsOf({
        ...example("micropolar-film"),
        parameters: { thickness: length, length: 0.1 * length, ratio: 5 },
        materials: [
          {
            ...{ ...micropolar, mu: mu * stress, coupling: mu * stress, yieldStress: 20 * stress },
            ...{ length: 0.1 * length, edgeLength: 0.5 * length, slipSystems: { angles: [60, -60] } },
            viscosity: { ...viscosity, stress: 5 * stress },
            dislocations: { ...stored, burgers: burgers * length, initial: 1e-6 / length ** 2 },
          },
        ],
        analysis: { duration: 30, steps: 4 },
      });
    const small = await film(1e6, 1e-6);
    const large = await film(1, 1);
    expectClose(small.stress / 1e6, large.stress, 1e-6);
    expectClose(
      Array.from(small.necessary, (density) => density / 1e12),
      Array.from(large.necessary),
      1e-5,
    );
  });

  test.each([
    ["micropolar-bending", 30],
    ["micropolar-double-slip", 60],
  ])("%s at %d degrees slips in its bands alone, and is stronger when thinner", async (name, angle) => {
    const problem = example(name);
    const band = problem.materials[0].active[0];
    const bent = (thickness) =>
      solve(
        {
          ...problem,
          mesh: { ...problem.mesh, cellSize: thickness / 2 },
          analysis: { duration: 20, steps: 2 },
          outputs: {
            ...problem.outputs,
            inside: { mean: "abs(slip1)" },
            outside: { mean: `abs(slip1) * (not (${band}))` },
          },
        },
        { parameters: { angle, thickness } },
      );
    const thin = await bent(2);
    const thick = await bent(4);
    expect(thin.outputs.moment / thick.outputs.moment).toBeGreaterThan(1.05);
    expect(thin.outputs.necessary / thick.outputs.necessary).toBeGreaterThan(1.1);
    expect([thin.outputs.outside, thin.outputs.inside > 1e-3]).toEqual([0, true]);
    const file = Buffer.from(thin.toVtu()).toString("latin1");
    for (const field of ["gnd", "gndEdge1", "rho", "slip1", "defectEnergy"]) expect(file).toContain(`Name="${field}"`);
  });

  test("hardens far less round particles that leave a free vein", async () => {
    const problem = example("micropolar-composite");
    const stresses = async (parameters) => {
      const mesh = { ...problem.mesh, cells: [2, 2] };
      return (await solve({ ...problem, mesh, analysis: { duration: 10, steps: 2 } }, { parameters })).curves.stress;
    };
    const open = await stresses({ width: 0.416, height: 0.416 });
    const blocked = await stresses({});
    expect(open.at(-1) / blocked.at(-1)).toBeLessThan(0.6);
    expect((open.at(-1) - open.at(-2)) / (blocked.at(-1) - blocked.at(-2))).toBeLessThan(0.3);
  });

  test.each([
    [{ active: [1, 1] }, /active.*as many conditions/],
    [{ length: undefined, beta: 1, gamma: 0 }, /must all be positive/],
    [{ yieldStress: 0 }, /yieldStress.*not positive/],
    [{ dislocations: { burgers, strength: 0.5 } }, /need strength, initial and freePath/],
    [{ dislocations: { ...stored, obstacles: [[1, 1]] } }, /obstacles.*1 rows of 1/],
    [{ dislocations: { ...stored, interaction: [[0]] } }, /diagonal must be positive/],
  ])("refuses %j", async (fault, message) => {
    expect((await errorOf(() => check(sheared({ ...micropolar, ...fault }, {})))).message).toMatch(message);
  });
});

describe("Gurtin's slip-gradient model", () => {
  const across = { ...gurtin, slipSystems: { angles: [90] }, dislocations: { burgers } };

  test("has the parabolic slip of an energetic layer, with its edge dislocations and their energy", async () => {
    const outputs = { ...means("defectEnergy", "gnd"), edge: { probe: "gndEdge1", at: [0.5, 0.25] } };
    const found = await layer({ ...across, edgeWeight: 3, screwWeight: 7, orders: { u: 3, slip1: 2 } }, outputs, 2);
    // tau - 20 = 12 k mean with k = 20 length^2 edgeWeight, and slip = -6 mean y (1 - y).
    const k = 20 * 4 * 3;
    const mean = (0.01 * mu - 20) / (mu + 12 * k);
    expectClose(found.tau, 20 + 12 * k * mean, 1e-4);
    expectClose(found.defectEnergy, 6 * k * mean ** 2, 1e-4);
    expectClose([found.gnd, found.edge], [(3 * mean) / burgers, (3 * mean) / burgers], 1e-4);
  });

  test("has screw dislocations where the slip varies along s x n", async () => {
    const { outputs } = await solve({
      geometry: "3d",
      mesh: { generator: "box", size: [1, 1, 1], cells: [1, 1, 1] },
      materials: [{ ...gurtin, edgeWeight: 3, screwWeight: 7, dislocations: { burgers } }],
      conditions: [{ type: "fix", where: "all", values: { u: 0, slip1: "t * (0.01 * z + 0.3 * y)" } }],
      analysis: { steps: 1 },
      outputs: means("gndScrew1", "defectEnergy"),
    });
    expectClose(outputs.gndScrew1, 0.01 / burgers, 1e-10);
    expectClose(outputs.defectEnergy, 0.5 * 20 * 4 * 7 * 1e-4, 1e-10);
  });

  test("is strengthened by the dissipative length as a viscous layer is", async () => {
    // With a sensitivity of 1, one step has tau = viscosity (slip - length^2 slip''), so the slip is a hyperbolic cosine.
    const material = { ...across, rateSensitivity: 1, length: 0, dissipativeLength: 0.2, orders: { u: 3, slip1: 2 } };
    const { tau } = await layer(material, {}, 8, 1);
    expectClose(tau, 0.01 / (1 / mu + (1e-3 / 20) * (1 - Math.tanh(2.5) / 2.5)), 1e-4);
  });

  test("is local crystal plasticity under an even strain", async () => {
    const common = { slipSystems: { angles: [10, 65] }, orientation: [20, 0, 0], hardening: 300 };
    const outputs = means("stress.xx", "stress.xy", "slip1", "slip2");
    const local = await outputsOf(
      sheared(
        { theory: "crystal-plasticity", ...solid, ...common },
        { ...outputs, total: { mean: "accumulatedSlip" } },
      ),
    );
    const found = await outputsOf(sheared({ ...gurtin, ...common }, { ...outputs, total: { mean: "effectiveSlip" } }));
    for (const name of [...Object.keys(outputs), "total"]) expectClose(found[name], local[name], 1e-4);
  });
});
