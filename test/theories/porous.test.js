import { describe, expect, it } from "vitest";
import { describeMaterial, solve } from "../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";
import { seeded } from "../support/random.js";
import reference from "../reference/cases/porous-gradient-elasticity.json";

const geometry = "plane-strain";
const material = { theory: "porous", E: 3, nu: 0.25, porosity: 0.3, cellRadius: 0.7, element: "argyris" };
const inPlane = (entry) => [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i < 2 && j < 2 ? entry(i, j) : 0)));

/** A quadratic displacement. */
function randomState(random) {
  const second = [0, 1].map(() => [0, 1, 2].map(() => random() - 0.5));
  const gradGrad = [0, 1, 2].map((i) => inPlane((j, k) => second[i]?.[j + k] ?? 0));
  return { u: { grad: inPlane(() => 0.3 * (random() - 0.5)), gradGrad } };
}

describe("the porous solid", () => {
  it.each(["plane-stress", "plane-strain"])("has all digits of its moduli in %s", async (plane) => {
    const { parameters, expected } = reference.cases.find(({ id }) => id === `moduli-${plane}`);
    const { E, nu, R, f } = parameters;
    for (const [k, porosity] of f.entries()) {
      const { constants } = await describeMaterial(
        { theory: "porous", E, nu, porosity, cellRadius: R },
        { geometry: plane },
      );
      for (const [name, values] of Object.entries(expected)) expect(+constants[name].toPrecision(6)).toBe(values[k]);
    }
  });

  it("has the energy of its tensors, in either form", async () => {
    const { C1111, C1122, C1212, formI, formII } = (await describeMaterial(material, { geometry })).constants;
    const tensor = (block, names) =>
      Object.fromEntries(
        names.flatMap((group) => group.flatMap((a, i) => group.slice(i).map((b, j) => [a + b, block[4 * i + j]]))),
      );
    const gradients = [
      { form: "I", G: tensor(formI, ["xxx xyy yxy".split(" "), "yyy yxx xxy".split(" ")]) },
      { form: "II", G: tensor(formII, ["xxx yyx xyy".split(" "), "yyy xxy xyx".split(" ")]) },
    ];
    const state = randomState(seeded(1));
    const [porous, ...others] = await Promise.all(
      [
        material,
        ...gradients.map((gradient) => ({
          theory: "strain-gradient",
          lambda: C1122,
          mu: C1212,
          gradient,
          element: "argyris",
        })),
      ].map(async (one) => (await describeMaterial(one, { geometry, state })).quantities),
    );
    expectClose(C1111, C1122 + 2 * C1212, 1e-14);
    for (const other of others) {
      expectClose(other.energy, porous.energy, 1e-13);
      expectClose(other.doubleStress, porous.doubleStress, 1e-13);
    }
  });

  it("has two gradients that store nothing, one in each block", async () => {
    const [a, b, c, , d, e, , , f] = (await describeMaterial(material, { geometry })).constants.formII;
    const determinant = a * (d * f - e * e) - b * (b * f - c * e) + c * (b * e - c * d);
    const minors = a * d - b * b + a * f - c * c + d * f - e * e;
    expect(Math.abs(determinant)).toBeLessThan(1e-14 * minors * (a + d + f));
    expect(minors).toBeGreaterThan(0.1 * (a + d + f) ** 2);
    const gradGrad = [1, -2, 0].map((factor) => inPlane((j, k) => factor * (j === k)));
    const { energy } = (await describeMaterial(material, { geometry, state: { u: { gradGrad } } })).quantities;
    expect(energy).toBe(0);
  });

  it.each(["plane-stress", "plane-strain"])("is the matrix along z in %s, without voids", async (plane) => {
    const state = { u: { grad: inPlane((i, j) => 1 + i - 3 * j) } };
    const [porous, dense] = await Promise.all(
      [
        { ...material, porosity: 0 },
        { theory: "elasticity", E: 3, nu: 0.25 },
      ].map(async (one) => (await describeMaterial(one, { geometry: plane, state })).quantities),
    );
    expectClose([porous.stress, porous.strain], [dense.stress, dense.strain], 1e-14);
  });

  it("finds the highest of several peaks round the void, as a field", async () => {
    // A cubic displacement takes the harmonics through many proportions.
    const u = ["x^3 - 2 * x * y^2 + 0.3 * y^2", "y^3 + 1.5 * x^2 * y - x^3 + 0.4 * x * y"].map(
      (formula) => `${formula} + 0.1 * x`,
    );
    const random = seeded(2);
    const at = Array.from({ length: 24 }, () => [random() - 0.5, random() - 0.5].map((c) => 0.2 * c));
    const field = (more, outputs) =>
      outputsOf({
        geometry,
        mesh: { generator: "box", origin: [-0.1, -0.1], size: [0.2, 0.2], cells: [1, 1] },
        // Quartic splines have continuous second derivatives, so nothing is recovered.
        materials: [{ ...material, element: "spline", orders: { u: 4 }, ...more }],
        conditions: [{ type: "fix", where: "all", values: { u } }],
        outputs,
      });
    const angles = [0, 1, 2, 3, 4, 5, 6].map((k) => (2 * Math.PI * k) / 7);
    const samples = [];
    for (const t of angles)
      samples.push((await field({ hoopAngle: (180 * t) / Math.PI }, { s: { probe: "hoopStress", at } })).s);
    // Seven samples decide three harmonics.
    const kernel = (t) => (1 + 2 * (Math.cos(t) + Math.cos(2 * t) + Math.cos(3 * t))) / 7;
    const hoop = (p, t) => angles.reduce((sum, sampleAngle, k) => sum + samples[k][p] * kernel(t - sampleAngle), 0);
    const scanned = at.map((_, p) =>
      Math.max(...Array.from({ length: 3000 }, (_, n) => hoop(p, (n * Math.PI) / 1500))),
    );
    const { index, angle } = await field(
      { strength: 2 },
      { index: { probe: "failureIndex", at }, angle: { probe: "failureAngle", at } },
    );
    const peaks = index.map((value) => 2 * value);
    expectClose(peaks, scanned, 1e-5);
    expectClose(
      peaks,
      angle.map((degrees, p) => hoop(p, (degrees * Math.PI) / 180)),
      1e-10,
    );
  });

  it("has one failure index at the wall of a hole with either element", async () => {
    const wall = (element, radial, around, cellType) =>
      outputsOf({
        geometry,
        mesh: { generator: "plate-with-hole", radius: 1, size: 10, cells: { radial, around }, grading: 60, cellType },
        materials: [{ ...material, element, strength: 5 }],
        conditions: [
          { type: "symmetry", where: ["xmin", "ymin"] },
          { type: "traction", where: "xmax", value: [1, 0] },
        ],
        outputs: { index: { probe: "failureIndex", at: [0, 1] }, highest: { max: "failureIndex" } },
      });
    const mixed = await wall("mixed", 24, 16, "quad9");
    const smooth = await wall("argyris", 8, 12, "triangle");
    expectClose([mixed.index, mixed.highest], [smooth.index, smooth.highest], 0.01);
  });

  it("refuses a solid that is all void or not plane, and warns of locking", async () => {
    const problem = (changes, more) => ({
      geometry,
      mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
      materials: [{ ...material, element: "mixed", ...changes }],
      conditions: [{ type: "clamp", where: "xmin" }],
      ...more,
    });
    expect((await errorOf(() => solve(problem({ porosity: 1 })))).message).toMatch(/porosity: 1 is outside/);
    expect((await errorOf(() => describeMaterial(material))).message).toMatch(/plane-strain/);
    const { warnings } = await solve(problem({ porosity: 0, nu: 0.499 }));
    expect(warnings[0].message).toMatch(/nearly incompressible/);
  });
});
