// Voyiadjis and Song's model and the conduction of heat, against closed forms and limits.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { errorOf, expectClose, GEOMETRY, outputsOf } from "../support/problems.js";

const E = 115e3;
const nu = 0.3;
const yieldStress = 200;
const hardening = 600;
const T0 = 298;
const mu = E / (2 * (1 + nu));
const K = E / (3 * (1 - 2 * nu));
/** Linear hardening, and no dependence on the rate or the temperature. */
const plain = {
  ...{ theory: "voyiadjis-song", E, nu, yieldStress, kinematicHardening: hardening, referenceRate: 0.04 },
  ...{ rateSensitivity: 0, length: 0.1, temperature: T0, orders: { plasticStrain: 2 } },
};
const metal = {
  ...{ ...plain, hardeningExponent: 0.6, rateSensitivity: 0.1, dissipativeLength: 0.2 },
  softening: { temperature: 1000, exponent: 0.6 },
};
const BAR = { theory: "voyiadjis-song-bar", orders: { u: 3, plasticStrain: 2 } };
const ROOT3 = Math.sqrt(3);
const EQUIVALENT = "sqrt(2 / 3) * norm(plasticStrain)";
const box = (size, cells, grading) => ({ generator: "box", size, cells, grading });

/** Half of a bar of unit length, stretched at the reference rate. */
const bar = (material, conditions, { strain = 0.01, steps = 10, mesh = box([0.5], [10], [0.02]) } = {}) => ({
  geometry: "1d",
  mesh,
  materials: [{ ...material, ...BAR }],
  conditions: [{ type: "fix", where: ["xmin", "xmax"], values: { u: ["0.04 * t * x"] } }, ...conditions],
  analysis: { duration: strain / 0.04, steps, record: [] },
  outputs: { stress: { reaction: "u.x", where: "xmax" }, face: { probe: "plasticStrain", at: [0.5] } },
});

/** One cell whose faces follow u = t gradient x. */
const cell = (dimension, material, u, steps, outputs) => ({
  geometry: GEOMETRY[dimension],
  mesh: box(Array(dimension).fill(1), Array(dimension).fill(1)),
  materials: [{ ...material, orders: {} }],
  conditions: [{ type: "fix", where: "boundary", values: { u } }],
  analysis: { steps, record: [] },
  outputs: Object.fromEntries(outputs.map((formula, k) => [`mean${k}`, { mean: formula }])),
});
const meansOf = async (problem) => Object.values(await outputsOf(problem));

describe("passivation", () => {
  // The expected jumps are for the same numbers in the source's plain norms.
  const k = Math.sqrt(3 / 2);
  const converted = { yieldStress: k * yieldStress, kinematicHardening: k ** 1.6 * hardening, referenceRate: 0.04 / k };

  it.each([
    { dissipativeLength: 0.2, jump: 21.6 },
    { dissipativeLength: 0, jump: 3.5 },
  ])("adds $jump MPa over the next 0.02 % of strain, with no step cut", async ({ dissipativeLength, jump }) => {
    const { curves, stats } = await solve({
      geometry: "plane-strain",
      mesh: box([0.5, 0.5], [1, 7], [1, 0.03]),
      materials: [{ ...metal, ...converted, dissipativeLength }],
      conditions: [
        { type: "periodic", between: ["xmin", "xmax"], jump: { "u.x": "0.02 * t" } },
        { type: "fix", where: "xmin", values: { "u.x": 0 } },
        { type: "symmetry", where: "ymin" },
        { type: "microhard", where: "ymax", from: 0.1 },
      ],
      analysis: { duration: 0.105, steps: 210, record: [0.1] },
      outputs: { stress: { mean: "stress.xx" }, face: { probe: "plasticStrain.xx", at: [0, 0.5] } },
    });
    expectClose(curves.stress[1] - curves.stress[0], jump, 0.015);
    expect(curves.face[0]).toBeGreaterThan(0.002);
    expectClose(curves.face[1], curves.face[0], 1e-12);
    expect(stats.cutbacks).toBe(0);
  });

  it("makes a square plate elastic for a while, when its ends are passivated in mid-run", async () => {
    const plate = (conditions) =>
      solve({
        geometry: "plane-strain",
        mesh: box([0.5, 0.5], [2, 6], [0.5, 0.03]),
        materials: [{ ...plain, dissipativeLength: 0.2 }],
        conditions: [
          { type: "symmetry", where: ["xmin", "ymin"] },
          { type: "fix", where: "ymax", values: { "u.y": "0.04 * t * y" } },
          ...conditions,
        ],
        analysis: { duration: 0.12, steps: 8, record: [0.1, 0.1025] },
        outputs: { stress: { reaction: "2 * u.y", where: "ymax" }, end: { probe: "plasticStrain.yy", at: [0.3, 0.5] } },
      });
    const free = await plate([]);
    const { curves, stats } = await plate([{ type: "microhard", where: "ymax", from: 0.1 }]);
    const slope = ({ stress }) => (stress[1] - stress[0]) / 1e-4;
    expectClose(curves.stress[0], free.curves.stress[0], 1e-8);
    expectClose(curves.end, Array(3).fill(free.curves.end[0]), 1e-8);
    // Flow beside a frozen face needs a gradient, which dissipates at first order.
    expectClose(slope(curves), E / (1 - nu * nu), 2e-3);
    expect(slope(free.curves)).toBeLessThan(0.05 * E);
    expect(stats.cutbacks).toBe(0);
  });

  it("converges in long steps from the virgin state, through passivation and a reversal", async () => {
    const problem = bar(metal, [{ type: "microhard", where: "xmax", from: 0.1 }]);
    problem.tables = { strain: { points: [0, 0.008, -0.008].map((value, k) => [0.2 * k, value]) } };
    problem.conditions[0].values.u = ["strain(t) * x"];
    const { outputs, stats } = await solve({ ...problem, analysis: { duration: 0.4, steps: 8 } });
    expect(outputs.stress).toBeLessThan(-yieldStress);
    expect(stats.cutbacks).toBe(0);
  });
});

it("raises the rate-independent flow stress of a clamped bar by the dissipative length", async () => {
  // L / (2 length) = 2 t / sqrt(t^2 - 1) atan sqrt((t + 1) / (t - 1)) - pi / 2
  const t = 1.2625;
  const dissipativeLength =
    0.5 / (((2 * t) / Math.sqrt(t * t - 1)) * Math.atan(Math.sqrt((t + 1) / (t - 1))) - Math.PI / 2);
  const material = { ...plain, kinematicHardening: 0, length: 0, dissipativeLength };
  const options = { strain: 0.03, mesh: box([0.5], [20], [0.001]) };
  const { stress } = await outputsOf(bar(material, [{ type: "microhard", where: "xmax" }], options));
  expectClose(stress, t * yieldStress, 1e-3);
});

describe("a tensile test in 3D", () => {
  /** A rod along x, too thin for its cross-sections to constrain each other, stretched and then compressed. */
  async function cycle(dimension, material, conditions = [], more = {}) {
    const across = ["y", "z"].slice(0, dimension - 1);
    const { curves } = await solve({
      geometry: GEOMETRY[dimension],
      tables: { strain: { points: [0, 0.008, -0.008].map((value, k) => [0.2 * k, value]) } },
      mesh: box([0.5, ...across.map(() => 1e-3)], [3, ...across.map(() => 1)]),
      materials: [{ ...material, orders: {} }],
      conditions: [
        ...["x", ...across].map((axis) => ({ type: "symmetry", where: `${axis}min` })),
        { type: "fix", where: "xmax", values: { "u.x": "strain(t) * x" } },
        ...conditions,
      ],
      analysis: { duration: 0.4, steps: 6 },
      outputs: {
        stress: { mean: "stress.xx" },
        back: { mean: "backStress.xx" },
        thinning: { mean: "strain.yy" },
        ...more,
      },
    });
    return curves;
  }

  it("flows at yieldStress theta at the reference rate", async () => {
    const conditions = [
      ...["xmin", "ymin", "zmin"].map((where) => ({ type: "symmetry", where })),
      { type: "fix", where: "zmax", values: { "u.z": "0.04 * t" } },
    ];
    const [stress] = await meansOf({
      ...cell(3, { ...metal, kinematicHardening: 0 }, 0, 8, ["stress.zz"]),
      conditions,
    });
    expectClose(stress, yieldStress * (1 - 0.298 ** 0.6), 1e-6);
  });

  it("is that of j2 with the same kinematic hardening", async () => {
    const j2 = await cycle(3, { theory: "j2", E, nu, yieldStress, kinematicHardening: 2e4 });
    const found = await cycle(3, { ...plain, kinematicHardening: 2e4 });
    for (const name of Object.keys(j2)) expectClose(found[name], j2[name], 1e-3);
  });

  const law = { length: 0.02, dissipativeLength: 0.03, yieldStress: 300, hardening: 2e4 };
  it.each([
    ["free ends", []],
    [
      "a grain boundary at one end",
      [{ type: "surface", where: "xmax", law: { ...law, referenceRate: 1, rateSensitivity: 0.2 } }],
    ],
  ])("is that of the bar with the same constants, with %s", async (_, conditions) => {
    const means = Object.fromEntries(["energy", "coldWork", "dissipatedEnergy"].map((name) => [name, { mean: name }]));
    const solid = await cycle(3, metal, conditions, means);
    const rod = await cycle(1, { ...metal, ...BAR }, conditions, means);
    for (const name of Object.keys(solid)) expectClose(rod[name], solid[name], 1e-4);
  });
});

describe("boundaries between grains", () => {
  const law = { length: 0.02, dissipativeLength: 0.03, yieldStress: 300, referenceRate: 1, rateSensitivity: 0 };
  const sizes = [1, 0.3];
  const stress = 260;
  const G = 1.5 * mu;

  /** e at the far, microfree end of a grain and at the boundary, from stress = yieldStress + H e - 3/2 mu length^2 e''. */
  function exact(size, isClamped) {
    const far = (stress - yieldStress) / hardening;
    const k = Math.sqrt(hardening / G) / plain.length;
    const cosh = Math.cosh(k * size);
    const slope = G * plain.length ** 2 * k * Math.sinh(k * size);
    const moment = G * law.length * far + law.dissipativeLength * law.yieldStress;
    const drop = isClamped ? far / cosh : moment / (slope + G * law.length * cosh);
    return [far - drop, far - drop * cosh];
  }

  /** Two grains in a row along x, in tension as a bar, and otherwise in shear. */
  async function twoGrains(dimension, conditions) {
    const across = ["y", "z"].slice(0, dimension - 1);
    const material = dimension === 1 ? { ...plain, ...BAR } : { ...plain, orders: { u: 2, plasticStrain: 2 } };
    const traction = [[stress], [0, stress / ROOT3], [0, 0.6, 0.8].map((n) => (n * stress) / ROOT3)];
    const probe = dimension === 1 ? "plasticStrain" : EQUIVALENT;
    const along = (where, xs) => ({ probe, where, at: xs.map((x) => [x, ...across.map(() => 0)]) });
    const { first, second } = await outputsOf({
      geometry: GEOMETRY[dimension],
      mesh: box([sizes, ...across.map(() => 1)], [[4, 2], ...across.map(() => 1)]),
      materials: [{ ...material, where: "xlayer1" }, material],
      conditions: [
        ...across.map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] })),
        { type: "fix", where: "xmin", values: { u: 0 } },
        { type: "traction", where: "xmax", value: traction[dimension - 1] },
        ...conditions.map((condition) => ({ ...condition, where: "xinterface1" })),
      ],
      analysis: { steps: 1 },
      outputs: { first: along("xlayer1", [0, 1]), second: along("xlayer2", [1.3, 1]) },
    });
    return [first, second];
  }

  it.each([1, 2, 3])("lets each side of a compliant one follow the law, in %dD", async (dimension) => {
    const computed = await twoGrains(dimension, [{ type: "split" }, { type: "surface", law }]);
    const expected = sizes.map((size) => exact(size, false));
    computed.forEach((value, k) => expectClose(value, expected[k], 1e-3));
  });

  it.each([1, 2])("holds both sides of a clamped one, in %dD", async (dimension) => {
    const computed = await twoGrains(dimension, [{ type: "microhard" }]);
    computed.forEach((value, k) => expectClose(value, exact(sizes[k], true), 1e-3));
  });

  it.each(["length", "dissipativeLength"])("goes from microfree to microhard with its %s", async (name) => {
    const viscous = { yieldStress: 300, hardening: 2000, referenceRate: 0.04, rateSensitivity: 0.2 };
    const run = async (...conditions) => {
      const { stress, face } = await outputsOf(bar(metal, conditions, { steps: 4 }));
      return [stress / yieldStress, face / 0.01];
    };
    const surface = (value) => ({
      type: "surface",
      where: "xmax",
      law: { ...viscous, dissipativeLength: 0, [name]: value },
    });
    expectClose(await run(surface(1e-8)), await run(), 1e-5);
    expectClose(await run(surface(1e5)), await run({ type: "microhard", where: "xmax" }), 1e-4);
  });

  it("asks for the constants that a dissipative length needs", async () => {
    const surface = { type: "surface", where: "xmax", law: { dissipativeLength: 0.1 } };
    expect((await errorOf(() => solve(bar(metal, [surface])))).message).toMatch(/needs 'yieldStress'/);
  });

  it("refuses those constants without that length", async () => {
    const surface = { type: "surface", where: "xmax", law: { length: 0.1, yieldStress: 300 } };
    expect((await errorOf(() => solve(bar(metal, [surface])))).message).toMatch(/yieldStress.*no effect without/);
  });
});

describe("temperature as a field", () => {
  const thermal = { heatCapacity: 3.9, conductivity: 90, expansion: 1.3e-5 };
  const elastic = { ...plain, yieldStress: 1e4, thermal };

  it.each([
    ["the tensor model in 1D", 1, {}, 3 * K],
    ["plane strain", 2, {}, 3 * K],
    ["3D", 3, {}, 3 * K],
    ["the bar", 1, BAR, E],
  ])("cools an adiabatic elastic stretch: %s", async (_, dimension, theory, modulus) => {
    // c dT = -alpha T d tr(strain), where alpha is the stress of one degree.
    const u = ["x", "y", "z"].slice(0, dimension).map((axis) => `0.001 * t * ${axis}`);
    const [T] = await meansOf(cell(dimension, { ...elastic, ...theory }, u, 4, ["T"]));
    const cooling = T0 * Math.expm1((-modulus * thermal.expansion * 0.001 * dimension) / thermal.heatCapacity);
    expectClose(T - T0, cooling, 2e-3);
  });

  it("stresses a confined body that is heated, and reports its energy", async () => {
    const problem = cell(2, elastic, 0, 1, ["T", "stress.xx", "energy"]);
    problem.conditions.push({ type: "body-force", field: "T", value: 10 * thermal.heatCapacity });
    const [T, stress, energy] = await meansOf(problem);
    const swelling = 3 * thermal.expansion * 10;
    expectClose([(T - T0) / 10, stress / (-K * swelling), energy / (0.5 * K * swelling ** 2)], [1, 1, 1], 1e-8);
  });

  it.each([0.3, 1])("turns the plastic work into heat, less the cold work, for the exponent %d", async (r) => {
    const material = { ...plain, hardeningExponent: r, thermal: { heatCapacity: 3.9, conductivity: 0 } };
    const names = [EQUIVALENT, "stress.xy", "dissipatedEnergy", "coldWork", "energy", "T", "backStress.xy"];
    const [e, tau, dissipated, W, stored, T, back] = await meansOf(cell(2, material, ["0.3 * t * y", 0], 60, names));
    const hardened = (hardening * e ** (r + 1)) / (r + 1);
    expectClose([ROOT3 * tau, ROOT3 * back], [yieldStress + hardening * e ** r, hardening * e ** r], 1e-6);
    expectClose(dissipated, yieldStress * e, 1e-6);
    expectClose(W, (hardening * e ** r) ** 2 / (1.5 * mu), 1e-6);
    expectClose(stored, tau ** 2 / (2 * mu) + hardened, 1e-6);
    expectClose(3.9 * (T - T0), dissipated + hardened - W, 5e-3);
  });

  /** A sheared film, in units that multiply stresses by F, lengths by X, times by S and temperatures by D. */
  const film = ({ F = 1, X = 1, S = 1, D = 1 }) => ({
    geometry: "plane-strain",
    mesh: box([50 * X, 50 * X], [1, 4], [1, 0.1]),
    materials: [
      {
        ...{
          ...metal,
          E: E * F,
          yieldStress: yieldStress * F,
          kinematicHardening: hardening * F,
          referenceRate: 1e3 / S,
        },
        ...{ length: 2 * X, dissipativeLength: 10 * X, temperature: T0 * D },
        softening: { temperature: 1000 * D, exponent: 0.6 },
        thermal: { heatCapacity: (3.9 * F) / D, conductivity: (9e7 * F * X * X) / (S * D), expansion: 1e-5 / D },
      },
    ],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "fix", where: ["ymin", "ymax"], values: { u: [`${2e4 / S} * t * y`, 0] } },
      { type: "microhard", where: "ymax" },
      { type: "fix", where: "ymax", values: { T: T0 * D } },
    ],
    analysis: { duration: 2.5e-5 * S, steps: 4, record: [] },
    outputs: { tau: { mean: `stress.xy / ${F}` }, warming: { probe: `T / ${D} - ${T0}`, at: [0, 0] } },
  });

  it("gives the same result in any units, with the same effort", async () => {
    const first = await solve(film({}));
    for (const units of [{ F: 1e6, X: 1e-6 }, { S: 1e9, D: 1e-3 }, { S: 1e-3 }]) {
      const { outputs, stats } = await solve(film(units));
      for (const name of ["tau", "warming"]) expectClose(outputs[name], first.outputs[name], 1e-8);
      expect(stats.steps).toBe(first.stats.steps);
      expect(Math.abs(stats.iterations - first.stats.iterations)).toBeLessThanOrEqual(3);
    }
  });

  it("stops where the temperature reaches that of softening", async () => {
    const problem = cell(1, { ...metal, thermal }, 0, 2, ["T"]);
    problem.conditions.push({ type: "fix", where: "boundary", values: { T: `${T0} + 1000 * t` } });
    expect((await errorOf(() => solve(problem))).message).toMatch(/t = 0\.70.*softening temperature of the material/);
  });

  it("refuses a constant temperature above that of softening", async () => {
    const law = { dissipativeLength: 1, yieldStress, referenceRate: 1, rateSensitivity: 0 };
    const surface = { type: "surface", where: "xmax", law: { ...law, softening: { temperature: 200, exponent: 0.3 } } };
    const messageOf = async (problem) => (await errorOf(() => solve(problem))).message;
    expect(await messageOf(bar({ ...metal, temperature: 1200 }, []))).toMatch(/temperature.*1200 is not below/);
    expect(await messageOf(bar(metal, [surface]))).toMatch(/softening temperature of the surface/);
  });
});

describe("conduction", () => {
  const constants = { heatCapacity: 2, conductivity: 0.5 };
  const decay = (Math.PI ** 2 * constants.conductivity) / constants.heatCapacity;
  const materials = {
    heat: (lags) => ({ theory: "heat", temperature: T0, ...constants, ...lags }),
    "voyiadjis-song": (lags) => ({ ...plain, thermal: { ...constants, ...lags } }),
  };

  /** The amplitude at t = 1 of a sine that starts at 1, with the given rate. */
  async function amplitude(material, steps, rate = 0) {
    const held = material.theory === "heat" ? { T: T0 } : { T: T0, u: 0 };
    const { middle } = await outputsOf({
      geometry: "1d",
      mesh: box([1], [16]),
      materials: [material],
      initial: { values: { T: `${T0} + sin(pi * x)` }, rates: { T: `${rate} * sin(pi * x)` } },
      conditions: [{ type: "fix", where: "boundary", values: held }],
      analysis: { steps, record: [] },
      outputs: { middle: { probe: `T - ${T0}`, at: [0.5] } },
    });
    return middle;
  }

  it.each(Object.keys(materials))("decays by Fourier's law without lags: %s", async (name) => {
    expectClose(await amplitude(materials[name]({}), 80), Math.exp(-decay), 2e-3);
  });

  it.each(Object.keys(materials))("swings below zero with lags, to second order in the step: %s", async (name) => {
    // fluxLag a'' + (1 + decay gradientLag) a' + decay a = 0
    const lags = { fluxLag: 0.4, gradientLag: 0.03 };
    const rate = -0.7;
    const damping = (1 + decay * lags.gradientLag) / (2 * lags.fluxLag);
    const omega = Math.sqrt(decay / lags.fluxLag - damping ** 2);
    const exact = Math.exp(-damping) * (Math.cos(omega) + ((rate + damping) / omega) * Math.sin(omega));
    const coarse = await amplitude(materials[name](lags), 40, rate);
    const fine = await amplitude(materials[name](lags), 80, rate);
    expect(fine).toBeLessThan(0);
    expectClose(fine, exact, 1e-3, 1);
    expectClose((coarse - exact) / (fine - exact), 4, 0.1);
  });

  it("carries a flux from a plastic solid through a rigid one", async () => {
    const outputs = await outputsOf({
      geometry: "1d",
      mesh: box([[1, 2]], [2]),
      materials: [{ ...materials["voyiadjis-song"]({}), where: "xlayer1" }, materials.heat({ conductivity: 4 })],
      conditions: [
        { type: "clamp", where: "xmin" },
        { type: "traction", where: "xmin", field: "T", value: 3 },
        { type: "fix", where: "xmax", values: { T: T0 } },
      ],
      analysis: { duration: 1e5, steps: 5 },
      outputs: { rise: { probe: `T - ${T0}`, at: [0] }, flux: { probe: "heatFlux.x", at: [[0.5], [2]] } },
    });
    expectClose([outputs.rise, outputs.flux], [3 * (1 / 0.5 + 2 / 4), 3, 3], 1e-8);
  });
});
