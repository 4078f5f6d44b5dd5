import { describe, expect, test } from "vitest";
import { check, solve } from "../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";

const copper = { C11: 168e3, C12: 121e3, C44: 75e3, slipSystems: "fcc", yieldStress: 35 };
const [local, gradient] = ["crystal-plasticity", "equivalent-strain-crystal"].map((theory) => ({ theory, ...copper }));

/** One cell under an even strain, whose only entry is the shear xy. */
const sheared = (material, amount, outputs, analysis) =>
  outputsOf({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
    materials: [{ ...local, slipSystems: { angles: [0] }, ...material }],
    conditions: [{ type: "fix", where: "boundary", values: { u: [`${amount} * y`, 0] } }],
    analysis,
    outputs: { tau: { mean: "stress.xy" }, ...outputs },
  });

const cube = (material, cells, grid, conditions = [], edge = 1) => ({
  geometry: "3d",
  mesh: { generator: "voronoi", size: [edge, edge, edge], grains: { grid }, cells, cellType: "hexahedron" },
  materials: [{ orders: { u: 1 }, ...material }],
  conditions: [
    { type: "fix", where: ["zmin", "zmax"], values: { "u.z": "0.01 * t * z" } },
    { type: "fix", where: { point: [0, 0, 0] }, values: { u: [0, 0, null] } },
    { type: "fix", where: { point: [edge, 0, 0] }, values: { "u.y": 0 } },
    ...conditions,
  ],
  analysis: { steps: 2 },
  outputs: { stress: { mean: "stress.zz" }, slip: { mean: "accumulatedSlip" } },
});

describe("local crystal plasticity", () => {
  test("follows Schmid's law along [123], on the one system that it names", async () => {
    const problem = cube({ ...local, orientation: [58.98, 36.699, 26.565], hardening: 200 }, [1, 1, 1], [1, 1, 1]);
    const result = await solve({ ...problem, outputs: { ...problem.outputs, plastic: { mean: "plasticStrain.zz" } } });
    const { stress, slip, plastic } = result.outputs;
    const factor = 16 / 14 / Math.sqrt(6);
    expectClose([stress * factor, plastic / factor], [35 + 200 * slip, slip], 1e-5);
    expectClose([plastic / factor / slip], [1], 1e-5);
    const slips = Array.from({ length: 12 }, (_, a) => result.field(`slip${a + 1}`).values[0]);
    expectClose(
      slips,
      slips.map((_, a) => (a === 10 ? -slip : 0)),
      1e-9,
    );
  });

  test.each([1, 20])("reaches the steady stress of a power law with the exponent %d", async (exponent) => {
    const viscosity = { rate: 1e-3, stress: 5, exponent };
    for (const yieldStress of [0, 35]) {
      const { tau } = await sheared({ viscosity, yieldStress }, "-0.05 * t", {}, { duration: 5, steps: 10 });
      expectClose([tau], [-yieldStress - 5 * 50 ** (1 / exponent)], 1e-7);
    }
  });

  test("hardens the reverse system by the latent ratio, with an error of first order above 1", async () => {
    const errorIn = async (latentRatio, steps) => {
      const { tau } = await sheared(
        { hardening: 2000, latentRatio },
        "0.01 * cycle(t / 4)",
        {},
        { duration: 3, steps },
      );
      const forward = (750 - 35) / 77e3;
      const backward = (750 + 75e3 * forward - 35 - 2000 * latentRatio * forward) / 77e3;
      return Math.abs(tau / (35 + 2000 * (latentRatio * forward + backward)) + 1);
    };
    expect(await errorIn(0.5, 3)).toBeLessThan(1e-9);
    const coarse = await errorIn(1.4, 30);
    const fine = await errorIn(1.4, 60);
    expect(fine).toBeLessThan(0.005);
    expect(coarse / fine).toBeCloseTo(2, 1);
  });

  test("stores dislocations as their equation says, and follows a curve", async () => {
    const b = 2.5e-4;
    const K = 20;
    const y = 1e-3;
    const dislocations = { burgers: b, strength: 0.3, initial: 1, freePath: K, annihilation: y, interaction: 0.5 };
    const material = { slipSystems: { angles: [0, 45] }, yieldStress: "35 + 10 * sqrt(0.1 + gamma)", dislocations };
    const outputs = { slip: { mean: "slip1" }, rho: { mean: "rho" }, idle: { mean: "rho2" } };
    const { tau, slip, rho, idle } = await sheared(material, "0.2 * t", outputs, { steps: 2 });
    const rate = (stored) => ((Math.sqrt(stored) / K - 2 * y * stored) / b) * (slip / 1e4);
    let density = 1;
    for (let k = 0; k < 1e4; k++) density += rate(density + rate(density) / 2);
    const strength = 35 + 10 * Math.sqrt(0.1 + slip) + 0.3 * 75e3 * b * Math.sqrt(density + 0.5);
    expectClose([tau / strength, (rho - 1) / density, idle, slip + tau / 75e3], [1, 1, 1, 0.2], 1e-6);
  });

  test("warns of an annihilation that softens faster than the lattice unloads", async () => {
    // The bound is (1 / 0.25 + 1 / (2 * 0.5)) / sqrt(100) = 0.5.
    const dislocations = { burgers: 2.5e-4, strength: 0.25, initial: 100, freePath: 0.5 };
    const lattice = { mu: 75e3, nu: 0.3, yieldStress: 35, slipSystems: { angles: [0] } };
    for (const theory of [
      { theory: "crystal-plasticity" },
      { theory: "micropolar-crystal", coupling: 1e4, length: 1, edgeLength: 1 },
    ]) {
      const warningsAt = async (annihilation) => {
        const { warnings } = await check({
          geometry: "plane-strain",
          mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
          materials: [{ ...theory, ...lattice, dislocations: { ...dislocations, annihilation } }],
          conditions: [{ type: "clamp", where: "ymin" }],
        });
        return warnings.filter(({ code }) => code === "material").map(({ message }) => message);
      };
      expect(await warningsAt(0.49)).toEqual([]);
      expect(await warningsAt(0.51)).toEqual([expect.stringMatching(/dislocations.annihilation: .* below 0.5,/)]);
    }
  });

  test("refuses what leaves the slips undecided", async () => {
    const dislocations = { burgers: 1, strength: 1, initial: 1, freePath: 1, interaction: 1 };
    expect((await errorOf(() => sheared({ dislocations }, "t"))).message).toMatch(/nothing decides/);
    expect((await errorOf(() => sheared({ yieldStress: 0 }, "t"))).message).toMatch(/yieldStress: 0 is not positive/);
  });

  test("does not lock with the mean dilatation", async () => {
    // Slip at 45 degrees between each two axes, as for Tresca's solid. A beam of the height 2 bends at the moment 2 tau.
    const slipSystems = [0, 1, 2].map((k) => ({
      direction: [1, 1, 0].map((_, i, all) => all[(i + k) % 3]),
      normal: [1, -1, 0].map((_, i, all) => all[(i + k) % 3]),
    }));
    const moment = async (dilatation) => {
      const { moment } = await outputsOf({
        geometry: "plane-strain",
        mesh: { generator: "box", origin: [0, -1], size: [0.01, 2], cells: [1, 4] },
        materials: [{ ...local, slipSystems, dilatation, orders: { u: 1 } }],
        conditions: [
          { type: "fix", where: ["xmin", "xmax"], values: { "u.x": "0.1 * t * x * y" } },
          { type: "fix", where: { point: [0, 0] }, values: { "u.y": 0 } },
        ],
        analysis: { steps: 1 },
        outputs: { moment: { reaction: "y * u.x", where: "xmax" } },
      });
      return moment / 70;
    };
    expect(await moment("mean")).toBeCloseTo(1, 1);
    expect(await moment("pointwise")).toBeGreaterThan(3);
  });
});

describe("the gradient of the accumulated slip", () => {
  const textured = { hardening: 200, latentRatio: 1.1, grains: { orientations: { random: 3 } } };
  const grid = [2, 2, 2];

  test("without a modulus is the local theory", async () => {
    const viscosity = { rate: 1, stress: 100 };
    const withoutModulus = await outputsOf(
      cube({ ...gradient, ...textured, viscosity, gradientModulus: 0 }, grid, grid),
    );
    const other = await outputsOf(cube({ ...local, ...textured, viscosity }, grid, grid));
    expectClose([withoutModulus.stress / other.stress, withoutModulus.slip / other.slip], [1, 1], 1e-9);
  });

  test("gives the same in pascals and metres", async () => {
    const walls = [{ type: "microhard", where: "grain-boundaries" }];
    const run = (stress, length) => {
      const moduli = Object.entries({
        C11: 168e3,
        C12: 121e3,
        C44: 75e3,
        yieldStress: 35,
        hardening: 200,
      });
      const viscosity = { rate: 1, stress: 1e-3 * stress };
      const scaled = Object.fromEntries(moduli.map(([name, value]) => [name, value * stress]));
      const material = { ...gradient, ...textured, ...scaled, viscosity, gradientModulus: 3e4 * stress * length ** 2 };
      return outputsOf(cube(material, grid, grid, walls, 10 * length));
    };
    const small = await run(1, 1);
    const large = await run(1e6, 1e-6);
    expectClose([large.stress / small.stress / 1e6, large.slip / small.slip], [1, 1], 1e-7);
  });

  test("sets up 512 grains from a list of orientations", async () => {
    const orientations = Array.from({ length: 512 }, (_, k) => [(37 * k) % 360, (11 * k) % 180, k % 90]);
    const material = { ...gradient, gradientModulus: 3e4, grains: { orientations } };
    expect(await check(cube(material, [8, 8, 8], [8, 8, 8]))).toMatchObject({
      cells: 512,
      unknowns: 4 * 729,
      warnings: [{ code: "locking" }],
    });
  });
});
