// Distortion gradient plasticity against closed forms, its limits, and the paper's observations on foils.
import { describe, expect, it } from "vitest";
import { describeMaterial, solve } from "../../src/index.js";
import { distortedBox, errorOf, expectClose, GEOMETRY, outputsOf } from "../support/problems.js";

const mu = 26300;
const nu = 0.3;
const sigma0 = 200;
const rate = 0.02;
const metal = {
  theory: "distortion-gradient",
  mu,
  nu,
  yieldStress: sigma0,
  referenceRate: rate,
  rateSensitivity: 0.05,
  length: 0.2,
  dissipativeLength: 0.4,
  spinWeight: 2 / 3,
};
const powerLaw = `${sigma0} * (p / 0.02)^0.2`;
const local = { length: 0, dissipativeLength: 0 };

/** A layer sheared along `along`, between microhard walls normal to y. */
function strip(changes, { shear = 0.05, steps = 10, height = 1, speed = rate, along = [1, 0] } = {}) {
  const isSolid = along.length === 3;
  const axes = (side, across) => (isSolid ? [side, across, side] : [side, across]);
  const force = along.map((share, i) => `${share} * u.${"xyz"[i]}`).join(" + ");
  return {
    geometry: GEOMETRY[along.length],
    mesh: { generator: "box", size: axes(height, height), cells: axes(1, 8) },
    materials: [{ ...metal, ...changes }],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      ...(isSolid ? [{ type: "periodic", between: ["zmin", "zmax"] }] : []),
      { type: "microhard", where: ["ymin", "ymax"] },
      { type: "fix", where: ["ymin", "ymax"], values: { u: along.map((share) => `${share * speed} * t * y`) } },
    ],
    analysis: { duration: shear / speed, steps },
    outputs: {
      tau: { reaction: `(${force}) / ${height ** (along.length - 1)}`, where: "ymax" },
      p: { mean: "effectiveStrain" },
      spin: { mean: "norm(plasticSpin)" },
      wall: { probe: "plasticDistortion.xy", at: axes(0, 0) },
    },
  };
}

/** A quarter of the paper's foil, bent to the load k. The moment is over M0. */
function foil(changes, k, steps, conditions = []) {
  return {
    geometry: "plane-strain",
    mesh: { generator: "box", size: [15, 0.5], cells: [10, 3], grading: [0.05, 0.3] },
    materials: [{ ...metal, ...changes }],
    conditions: [
      { type: "symmetry", where: "xmin" },
      { type: "fix", where: "ymin", values: { "u.x": 0, "plasticDistortion.xx": 0, "plasticDistortion.yy": 0 } },
      { type: "fix", where: { point: [0, 0] }, values: { "u.y": 0 } },
      { type: "fix", where: "xmax", values: { "u.x": `sqrt(3) * ${rate} * t * x * y` } },
      ...conditions,
    ],
    analysis: { duration: k / rate, steps },
    outputs: {
      moment: { reaction: `${(12 * Math.sqrt(1 - nu + nu * nu)) / sigma0} * y * u.x`, where: "xmax" },
      face: { probe: "plasticDistortion.xx", at: [0, 0.5] },
    },
  };
}

describe("the defect energy", () => {
  const stored = (dimension, distortion) =>
    outputsOf({
      geometry: GEOMETRY[dimension],
      mesh: { generator: "box", size: Array(dimension).fill(1), cells: Array(dimension).fill(1) },
      materials: [metal],
      conditions: [{ type: "fix", where: "all", values: { u: 0, ...prefixed(distortion) } }],
      analysis: { steps: 1 },
      outputs: { defect: { integral: "defectEnergy" }, gradient: { integral: "norm(grad(plasticDistortion))^2" } },
    });
  const prefixed = (entries) =>
    Object.fromEntries(Object.entries(entries).map(([name, value]) => [`plasticDistortion.${name}`, value]));

  // The gradients of (x^2 y + y^3, x^3 - x y^2) and (x^2 y + x y z, y z^2 - x y^2, x^2 y - z^3 / 3 - y z^2 / 2).
  const plane = { xx: "2*x*y", xy: "x^2 + 3*y^2", yx: "3*x^2 - y^2", yy: "-2*x*y" };
  const solid = {
    ...{ xx: "2*x*y + y*z", xy: "x^2 + x*z", xz: "x*y" },
    ...{ yx: "-y^2", yy: "z^2 - 2*x*y", yz: "2*y*z" },
    ...{ zx: "2*x*y", zy: "x^2 - z^2 / 2" },
  };

  it.each([
    [2, plane],
    [3, solid],
  ])("vanishes for the gradient of a displacement that keeps the volume, in %dD", async (dimension, distortion) => {
    const { defect, gradient } = await stored(dimension, distortion);
    expect(gradient).toBeGreaterThan(1);
    expectClose(defect, 0, 1e-20, mu * gradient);
  });

  it("is that of Nye's tensor in plane strain", async () => {
    const { defect } = await stored(2, { xx: "x + 2*y", xy: "7*x + y", yx: "x + 11*y", yy: "3*x + 4*y" });
    const xz = 7 - 2;
    const yz = 3 - 11;
    const zx = -(2 + 4);
    const zy = 1 + 3;
    expectClose(defect, 0.5 * mu * 0.2 ** 2 * (xz ** 2 + yz ** 2 + zx ** 2 + zy ** 2), 1e-12);

    const grad = [
      [[1, 2, 0], [7, 1, 0], [0, 0, 0]],
      [[1, 11, 0], [3, 4, 0], [0, 0, 0]],
      [[0, 0, 0], [0, 0, 0], [-4, -6, 0]],
    ]; // prettier-ignore
    const { quantities } = await describeMaterial(metal, {
      geometry: "plane-strain",
      state: { plasticDistortion: { grad } },
    });
    expectClose(quantities.nyeTensor, [0, 0, xz, 0, 0, yz, zx, zy, 0], 1e-14);
    expectClose(quantities.defectStress[0][2], mu * 0.2 ** 2 * xz, 1e-14);
  });
});

describe("uniform flow", () => {
  const stretched = (dimension, material) => ({
    geometry: GEOMETRY[dimension],
    mesh: distortedBox([undefined, "line3", "triangle6", "hexahedron"][dimension], dimension === 3 ? 1 : 2),
    materials: [material],
    conditions: [{ type: "fix", where: "boundary", values: { u: ["0.1 * t * x", 0, 0].slice(0, dimension) } }],
    analysis: { steps: 1 },
    outputs: { stress: { mean: "mises(stress)" }, p: { mean: material.theory === "j2" ? "p" : "effectiveStrain" } },
  });

  describe.each([
    ["with lengths", {}],
    ["without them", local],
  ])("%s", (_, lengths) => {
    it.each([1, 2, 3])("follows the power laws of strain and rate in %dD", async (dimension) => {
      const { stress, p } = await outputsOf(stretched(dimension, { ...metal, ...lengths, yieldStress: powerLaw }));
      expectClose(stress, 3 * mu * ((2 / 3) * 0.1 - p), 1e-8);
      expectClose(stress, sigma0 * (p / 0.02) ** 0.2 * (p / rate) ** 0.05, 1e-8);
    });

    it("is J2 plasticity without rate sensitivity", async () => {
      const j2 = { theory: "j2", mu, nu, yieldStress: sigma0, hardening: 1500 };
      const found = await outputsOf(stretched(2, { ...metal, ...lengths, hardening: 1500, rateSensitivity: 0 }));
      expectClose(found.stress, (await outputsOf(stretched(2, j2))).stress, 1e-8);
    });

    it("is linear creep at a rate sensitivity of 1", async () => {
      const { stress, p } = await outputsOf(stretched(1, { ...metal, ...lengths, rateSensitivity: 1 }));
      expectClose(stress, (sigma0 * p) / rate, 1e-8);
    });

    it("stays at rest without a load", async () => {
      const problem = stretched(2, { ...metal, ...lengths, yieldStress: powerLaw });
      problem.conditions[0].values.u = [`0.01 * max(t - 0.5, 0) * x`, 0];
      const { curves } = await solve({ ...problem, analysis: { steps: 2 } });
      expect([curves.stress[0], curves.p[0]]).toEqual([0, 0]);
      expect(curves.p[1]).toBeGreaterThan(0);
    });
  });
});

describe("the sheared strip", () => {
  it("saturates without a dissipative length, with slip at the walls, and warns of the elements", async () => {
    const changes = { length: 0.5, dissipativeLength: 0, spinWeight: 2 };
    const { outputs, warnings } = await solve(strip(changes, { shear: 0.5, steps: 20 }));
    expectClose(outputs.tau, sigma0 * (1 / 3 + 2 / 2) ** (1.05 / 2), 1e-3);
    expect(outputs.wall).toBeGreaterThan(0.4);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/dissipativeLength.*nodal elements/),
      expect.stringMatching(/small-strain/),
    ]);
  });

  it("tends to the theory without spin as the weight of the spin grows", async () => {
    const free = await outputsOf(strip({ spinWeight: "infinite" }));
    const heavy = await outputsOf(strip({ spinWeight: 1e6 }));
    const light = await outputsOf(strip({}));
    expect(free.spin).toBe(0);
    expectClose(heavy.tau, free.tau, 1e-4);
    expect(light.tau).toBeLessThan(0.98 * free.tau);
  });

  it("does not spin without an energetic length, and is still stronger than a thick one", async () => {
    const { tau, spin } = await outputsOf(strip({ length: 0 }));
    expectClose(spin, 0, 1e-12, 0.05);
    expect(tau).toBeGreaterThan(1.3 * sigma0 * 3 ** (-1.05 / 2));
  });

  it("is classical without lengths, whatever the walls", async () => {
    const { outputs, warnings } = await solve(strip(local));
    expectClose(outputs.tau, sigma0 * 3 ** (-1.05 / 2), 1e-6);
    expect(warnings.map(({ code }) => code)).toEqual(["idle-condition"]);
  });

  it.each([0.4, 0])("is the same in 3D, along any direction, with a dissipative length of %d", async (L) => {
    const changes = { dissipativeLength: L, yieldStress: powerLaw, orders: { plasticDistortion: 1 } };
    const plane = await outputsOf(strip(changes, { steps: 3 }));
    const solid = await outputsOf(strip(changes, { steps: 3, along: [0.6, 0, 0.8] }));
    for (const name of ["tau", "p", "spin"]) expectClose(solid[name], plane[name], 1e-7);
  });

  it("is the same in pascals, metres and microseconds", async () => {
    const usual = await outputsOf(strip({ yieldStress: powerLaw }));
    const changes = { mu: mu * 1e6, yieldStress: `1e6 * ${powerLaw}`, length: 0.2e-6, dissipativeLength: 0.4e-6 };
    const scaled = await outputsOf(strip({ ...changes, referenceRate: 2e-8 }, { height: 1e-6, speed: 2e-8 }));
    expectClose(scaled.tau, 1e6 * usual.tau, 1e-8);
    expectClose(scaled.p, usual.p, 1e-8);
  });
});

it("has the energetic boundary layer of a stretched film in 1D", async () => {
  // With q = g.xx, the flow rule is 2 mu e - 3 mu q + mu length^2 q'' / 2 = sigma0, and the stress is uniform.
  const material = { ...metal, dissipativeLength: 0, rateSensitivity: 0 };
  const stress = 1000;
  const stiffness = (2 * mu * (1 - nu)) / (1 - 2 * nu);
  const modulus = 3 * mu - (4 * mu * mu) / stiffness;
  const bulk = ((2 * mu * stress) / stiffness - sigma0) / modulus;
  const width = 0.2 * Math.sqrt(mu / (2 * modulus));
  const places = [0.05, 0.1, 0.5];
  const { outputs, warnings } = await solve({
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [40] },
    materials: [material],
    conditions: [
      { type: "microhard", where: "boundary" },
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "traction", where: "xmax", value: [`${stress} * t`] },
    ],
    analysis: { steps: 1 },
    outputs: { q: { probe: "plasticDistortion.xx", at: places.map((x) => [x]) } },
  });
  const exact = places.map((x) => bulk * (1 - Math.cosh((x - 0.5) / width) / Math.cosh(0.5 / width)));
  expectClose(outputs.q, exact, 1e-4);
  expectClose((await describeMaterial(material, { geometry: "1d" })).layerWidths, [width], 1e-12);
  expect(warnings).toEqual([]);
});

describe("the foil", () => {
  const elasticSlope = (Math.sqrt(3 * (1 - nu + nu * nu)) * mu) / ((1 - nu) * sigma0);

  async function slopeAfterPassivation(dissipativeLength) {
    const passivation = { type: "microhard", where: "ymax", from: 0.05 / rate };
    const { curves } = await solve(foil({ dissipativeLength }, 0.052, 13, [passivation]));
    expect(curves.face.at(-2)).toBeGreaterThan(0.005);
    expect(curves.face.at(-1)).toBe(curves.face.at(-2));
    return (curves.moment.at(-1) - curves.moment.at(-2)) / 0.002;
  }

  it("has an elastic gap after passivation", async () => {
    expectClose(await slopeAfterPassivation(0.4), elasticSlope, 1e-3);
  });

  it("keeps flowing after passivation if the dissipative length is small", async () => {
    expect(await slopeAfterPassivation(0.01)).toBeLessThan(0.7 * elasticSlope);
  });

  it("is bent to k = 0.1 in few steps at a rate sensitivity of 0.01", async () => {
    const { outputs, stats } = await solve(foil({ rateSensitivity: 0.01 }, 0.1, 20));
    expect(stats.steps).toBeLessThan(40);
    // The stresses go as rate^m, so log M is nearly linear in m. The reference case has 4.4672 at m = 0.05.
    const limit = (await outputsOf(foil({ rateSensitivity: 0 }, 0.1, 20))).moment;
    expectClose(outputs.moment, limit * (4.4672 / limit) ** (0.01 / 0.05), 0.005);
  });
});

it.each([
  [{ spinWeight: 0 }, /spinWeight.*not positive/],
  [{ rateSensitivity: 1.5 }, /rateSensitivity.*outside/],
  [{ yieldStress: 0 }, /yieldStress.*not positive/],
  [{ yieldStress: "1e6 * p - 1" }, /yieldStress.*at p = 0 this is -1/],
  [{ dissipativeLength: "if(y < 0.5, 0, 1)" }, /dissipativeLength.*material of its own/],
  [{ dissipativeLength: -1 }, /dissipativeLength.*not zero or positive/],
])("refuses %o", async (changes, message) => {
  expect((await errorOf(() => solve(strip(changes)))).message).toMatch(message);
});
