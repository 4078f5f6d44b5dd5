// Every theory of solids on every kind of cell, towards nu = 0.5 and from short to long lengths: right, or warned of.
import { describe, expect, it } from "vitest";
import { check, solve } from "../../src/index.js";
import { builtInTheories } from "../../src/theories/index.js";
import { errorOf, expectClose, mappedBox, outputsOf } from "../support/problems.js";
import { SAMPLES } from "../support/samples.js";

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
/** Far below yield. */
const LOAD = 1e-7;

/** A quarter of a tube of radii 1 and 2 under pressure. Its cells are curved if they are quadratic. */
const tube = (material, cellType, load = { type: "pressure", value: `${LOAD} * t` }) => {
  const isSolid = !/^(quad|triangle)/.test(cellType);
  const polar = ([r, a, ...z]) => [...[Math.cos, Math.sin].map((f) => 2 ** r * f((a * Math.PI) / 2)), ...z];
  return {
    geometry: isSolid ? "3d" : "plane-strain",
    mesh: mappedBox(cellType, [isSolid ? 3 : 4, isSolid ? 4 : 6, 1], polar),
    materials: [material],
    conditions: [
      { type: "symmetry", where: ["ymin", "ymax", ...(isSolid ? ["zmin", "zmax"] : [])] },
      { ...load, where: "xmin" },
    ],
    analysis: { steps: 1 },
    outputs: {
      bore: { mean: `(u.x * x + u.y * y) / ${LOAD}`, where: "xmin" },
      roughness: { mean: `abs(stress.xx + stress.yy) / ${LOAD}` },
    },
  };
};

/** The material with the shear modulus 1, given in one of the ways. */
function withPoisson(material, nu, way = "isotropic") {
  const rest = Object.entries(material).filter(
    ([key, value]) => value !== undefined && !["E", "nu", "mu", "C11", "C12", "C44"].includes(key),
  );
  const lambda = (2 * nu) / (1 - 2 * nu);
  const C = [0, 1, 2, 3, 4, 5].map((i, _, all) =>
    all.map((j) => (i < 3 && j < 3 ? lambda : 0) + (i !== j ? 0 : i < 3 ? 2 : 1)),
  );
  const constants = {
    isotropic: { E: 2 * (1 + nu), nu },
    graded: { K: lambda + 2 / 3, mu: "1 + 1e-9 * x" },
    cubic: { C11: lambda + 2, C12: lambda, C44: 1 },
    general: { C },
  };
  return { ...Object.fromEntries(rest), ...constants[way] };
}

/** Near 0.5 the tube hardly feels nu: Lame's bore grows by 1 % down to 0.48, the last without a pressure, and his stresses stay. */
async function expectUnlocked(material, cellType, way) {
  const reference = await solve(tube(withPoisson(material, 0.48), cellType));
  const result = await solve(tube(withPoisson(material, 0.4999, way), cellType));
  if (material.dilatation === "mean" && cellType === "triangle6") return expect(codesOf(result)).toContain("locking");
  expect(codesOf(result)).not.toContain("locking");
  expectClose(result.outputs.bore, reference.outputs.bore, 0.05);
  expect(result.outputs.roughness / reference.outputs.roughness).toBeLessThan(1.15);
}

/** The first sample of each theory of solids with elastic constants of its own. */
const SOLIDS = builtInTheories.flatMap(({ name }) => {
  // Couple stresses have no longitudinal boundary layer, in which the pressure would grow without bound towards 0.5.
  const samples = [SAMPLES["couple stress"], ...Object.values(SAMPLES)].filter(
    ({ material }) => material.theory === name,
  );
  const { material } = samples.find(({ dimensions = [2] }) => dimensions.some((d) => d > 1)) ?? {};
  // Recovery would heat the tube, whatever the load.
  return material?.nu || material?.C11 ? [[name, { ...material, recovery: undefined }]] : [];
});

describe("towards nu = 0.5", () => {
  it("covers all theories of solids", () => expect(SOLIDS.length).toBeGreaterThanOrEqual(20));

  describe.each(SOLIDS)("%s", (_, material) => {
    it.each(["quad9", "quad", "triangle6"])("does not lock on %s", (cellType) => expectUnlocked(material, cellType));
  });

  describe.each(["isotropic", "couple stress", "cosserat", "short micromorphic", "stress-gradient"])("%s", (name) => {
    it.each(["hexahedron27", "tetra10", "wedge15"])("does not lock on %s", (cellType) =>
      expectUnlocked(SAMPLES[name].material, cellType),
    );
    it("does not lock with constants that vary", () => expectUnlocked(SAMPLES[name].material, "quad9", "graded"));
  });

  describe.each(["isotropic", "five constants"])("%s", (name) => {
    it.each(["cubic", "general"])("does not lock with %s constants", (way) =>
      expectUnlocked(SAMPLES[name].material, "quad9", way),
    );
  });
});

describe.each([1e-4, 1, 1e3])("a length of %d", (length) => {
  const coupleStress = { theory: "strain-gradient", E: 2.6, nu: 0.3, gradient: { model: "couple-stress", length } };
  const cosserat = { theory: "cosserat", E: 2.6, nu: 0.3, coupling: 2, length };

  // Nothing rotates in the tube.
  it.each([0.3, 0.4999].flatMap((nu) => ["quad9", "triangle6"].map((cellType) => [nu, cellType])))(
    "leaves Lame's solution to couple stresses at nu = %d on %s",
    async (nu, cellType) => {
      for (const material of [coupleStress, cosserat]) {
        const { bore } = await outputsOf(tube(withPoisson(material, nu), cellType));
        expectClose(bore, (5 - 2 * nu) / 6, 0.02);
      }
    },
  );

  it.each(["quad9", "triangle6"])("bends a beam of mixed %s as Argyris triangles do", async (cellType) => {
    const tipOf = async (element, cellType) => {
      const { tip } = await outputsOf({
        geometry: "plane-strain",
        mesh: { generator: "box", size: [10, 1], cells: [40, 4], cellType },
        materials: [{ ...coupleStress, element }],
        conditions: [
          { type: "clamp", where: "xmin" },
          { type: "traction", where: "xmax", value: [0, 1] },
        ],
        outputs: { tip: { mean: "u.y", where: "xmax" } },
      });
      return tip;
    };
    expectClose(await tipOf("mixed", cellType), await tipOf("argyris", "triangle"), 0.03);
  });
});

it.each([
  ["triangle6", 2, true],
  ["triangle6", 8, false],
  ["quad9", 2, false],
])("a rubbery beam of %s, %d deep, is right or told how soft it is", async (cellType, n, warns) => {
  const { outputs, warnings } = await solve({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [20, 1], cells: [10 * n, n], cellType },
    materials: [{ theory: "elasticity", E: 1, nu: 0.49 }],
    conditions: [
      { type: "clamp", where: "xmin" },
      { type: "traction", where: "xmax", value: [0, 1] },
    ],
    outputs: { excess: { probe: "u.y / (32000 * (1 - 0.49^2)) - 1", at: [20, 0.5] } },
  });
  const told = warnings.map(({ message }) => /too soft in bending.* about (\d+) %/.exec(message)[1] / 100);
  expect(told).toHaveLength(Number(warns));
  expect(Math.abs(outputs.excess - (told[0] ?? 0))).toBeLessThan(warns ? 0.05 : 0.02);
});

describe("plastic flow with linear displacements", () => {
  const limitOf = (cellType) =>
    solve({
      ...tube({ theory: "j2", E: 1000, nu: 0.3, yieldStress: 1, orders: { u: 1 } }, cellType, {
        type: "fix",
        values: { u: ["0.05 * t * x", "0.05 * t * y"] },
      }),
      analysis: { steps: 4 },
      outputs: { limit: { reaction: "(u.x * x + u.y * y) / (pi / 2)", where: "xmin" } },
    });

  it("reaches the limit pressure of a tube on quadrilaterals", async () => {
    const { outputs, warnings } = await limitOf("quad");
    expectClose(outputs.limit, (2 / Math.sqrt(3)) * Math.LN2, 0.02);
    expect(warnings).toEqual([]);
  });

  it.each(SOLIDS.filter(([name]) => name.includes("crystal")))(
    "warns in a crystal without a pressure: %s",
    async (_, crystal) => {
      const material = { ...crystal, dilatation: undefined, orders: { u: 1 } };
      expect(codesOf(await check(tube(withPoisson(material, 0.3), "quad")))).toContain("locking");
    },
  );

  it("warns on quadrilaterals too where the plastic strain is a field", async () => {
    const material = { ...SAMPLES.Gudmundson.material, orders: { u: 1 } };
    expect(codesOf(await check(tube(material, "quad")))).toContain("locking");
  });

  it("warns on triangles", async () => expect(codesOf(await limitOf("triangle"))).toEqual(["locking"]));
});

describe("a plastic field on the curved cells of a wire", () => {
  const twisted = (shear, n, orders) =>
    solve({
      geometry: "3d",
      mesh: {
        ...{ generator: "cylinder", radius: 1, length: 0.125, cellType: "hexahedron27" },
        cells: { radial: n, around: n, axial: 1 },
      },
      materials: [{ theory: "gudmundson", E: 1200, nu: 0.3, yieldStress: 1, length: 1e-4, orders }],
      conditions: [
        { type: "fix", where: "zmin", values: { u: 0 } },
        { type: "fix", where: "zmax", values: { u: [`-${shear / 8} * t * y`, `${shear / 8} * t * x`, 0] } },
      ],
      analysis: { steps: 1 },
      outputs: { torque: { reaction: "x * u.y - y * u.x", where: "zmax" } },
    });
  const limit = (2 * Math.PI) / (3 * Math.sqrt(3));

  it("is warned of with the size of the error, if it is linear", async () => {
    const { outputs, warnings } = await twisted(0.1, 2);
    const [, percent] = /about (\d+) % .*orders: \{ plasticStrain: 2 \}/.exec(warnings[0].message);
    expectClose(percent / 100, 1 - limit / outputs.torque, 0.5);
  });

  it.each([
    ["a higher order", 2, { plasticStrain: 2 }],
    ["finer cells", 4, undefined],
  ])("is right with %s, as the warning says", async (_, n, orders) => {
    const result = await twisted(0.1, n, orders);
    expectClose(result.outputs.torque, limit, 0.015);
    expect(codesOf(result)).not.toContain("locking");
  });
});

describe.each([
  ["1d", [200]],
  ["plane-strain", [3, 3]],
])("a solid that is compressed within rigid walls, in %s", (geometry, cells) => {
  const confined = (nu) => ({
    geometry,
    mesh: { generator: "box", size: cells.map(() => 1), cells },
    materials: [{ theory: "elasticity", mu: 1, nu }],
    conditions: [{ type: "fix", where: "boundary", values: { u: ["-0.01 * x", 0].slice(0, cells.length) } }],
    outputs: { stress: { mean: "stress.xx" } },
  });

  it.each([0.481, 0.495, 0.4999])(
    "has its pressure at nu = %f, though nothing moves after the first iteration",
    async (nu) => {
      const { outputs, warnings } = await solve(confined(nu));
      expectClose(outputs.stress, (-0.02 * (1 - nu)) / (1 - 2 * nu), 1e-7);
      expect(warnings).toEqual([]);
    },
  );

  it("is refused if it cannot be compressed", async () => {
    expect((await errorOf(() => solve(confined(0.5)))).message).toMatch(/no way to meet the constraint/);
  });
});
