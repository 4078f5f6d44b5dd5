import { describe, expect, it } from "vitest";
import { check, describeMaterial, solve } from "../../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";

/** Of low contrast. */
const laminate = (coating, more) => ({
  theory: "enriched-laminate",
  period: 0.03,
  matrix: { fraction: 0.3, E: 3e9, density: 1200 },
  coating: { fraction: 0.2, E: 2e8, density: 1000, ...coating },
  core: { fraction: 0.5, E: 2e10, density: 8000 },
  ...more,
});
const constantsOf = async (material) => (await describeMaterial(material, { geometry: "1d" })).constants;
const bar = (material, size, cells, more) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [size], cells: [cells] },
  materials: [material],
  ...more,
});

it("keeps the laminate's mass and static modulus", async () => {
  const { C1, C3, C4, E, density } = await constantsOf(laminate());
  expectClose([2 * (C1 + C3 + C4), density], [4560, 4560], 1e-14);
  expectClose(E, 1 / (0.3 / 3e9 + 0.2 / 2e8 + 0.5 / 2e10), 1e-14);
});

it("takes each of its three end conditions as a value or as its force", async () => {
  const size = 0.004;
  const held = { type: "clamp", where: "xmin" };
  const at = [size];
  const outputs = {
    ...Object.fromEntries(["u.x", "strain.xx", "uCore.x"].map((probe) => [probe, { probe, at }])),
    Q: { probe: "doubleStress.xxx", at },
    Tw: { probe: "coreStress.xx", at },
    T: { reaction: "-u.x - uCore.x", where: "xmin" },
    energy: { integral: "energy" },
  };
  const run = (...ends) =>
    outputsOf(
      bar(laminate(), size, 80, {
        conditions: [held, ...ends.map((condition) => ({ where: "xmax", ...condition }))],
        outputs,
      }),
    );
  const T = 1000;
  const Q = 0.3;
  const Tw = 200;
  const loaded = await run(
    { type: "traction", value: T },
    { type: "double-traction", value: Q },
    { type: "traction", field: "uCore", value: Tw },
  );
  const U = loaded["u.x"];
  const slope = loaded["strain.xx"];
  const W = loaded["uCore.x"];
  expectClose(2 * loaded.energy, T * U + Q * slope + Tw * W, 1e-7);
  const moved = await run({ type: "fix", values: { u: U, uCore: W } }, { type: "slope", values: { u: slope } });
  for (const found of [loaded, moved]) expectClose([found.Q / Q, found.Tw / Tw, found.T / (T + Tw)], [1, 1, 1], 5e-3);
});

describe("a viscoelastic coating", () => {
  const pulse = (material, steps = 300) =>
    bar(material, 0.6, 30, {
      conditions: [{ type: "traction", where: "xmin", value: "-1e6 * sin(5000 * pi * t) * (t < 8e-4)" }],
      analysis: { type: "transient", duration: 1e-3, steps, record: [5e-4, 7e-4] },
      outputs: { U: { probe: "u.x", at: [0.18] }, W: { probe: "uCore.x", at: [0.18] } },
    });
  const curvesOf = async (...given) => Object.values((await solve(pulse(...given))).curves);
  const relaxation = [{ share: 0.8, time: 5e-4 }];

  it("is elastic with an infinite time, and adds up its terms", async () => {
    const elastic = await curvesOf(laminate(), 50);
    for (const memory of ["scaled", "exact"])
      expect(await curvesOf(laminate({ relaxation: [{ share: 0.5, time: "infinite" }] }, { memory }), 50)).toEqual(
        elastic,
      );
    const split = [0.5, 0.3].map((share) => ({ share, time: 5e-4 }));
    expectClose(
      await curvesOf(laminate({ relaxation: split }), 50),
      await curvesOf(laminate({ relaxation }), 50),
      1e-9,
    );
  });

  it("follows the solution in the Laplace domain with the exact memory only", async () => {
    // From the three decaying roots of a half-infinite bar, and a Fourier series; in units of 2 c / omega per E.
    const unit = (0.0562149 * 1e6) / (await constantsOf(laminate())).E;
    const exact = [-0.285391, -0.645773, -0.855411, -0.269872, -0.672811, -0.884199].map((value) => value * unit);
    expectClose(await curvesOf(laminate({ relaxation }, { memory: "exact" })), exact, 3e-3);
    const scaled = (await curvesOf(laminate({ relaxation }))).flat();
    expect(Math.max(...scaled.map((value, k) => Math.abs(value - exact[k])))).toBeGreaterThan(6e-3 * unit);
  });

  it.each([
    ["scaled", [-1.23735e-5, -4.73433e-5, -1.14364e-5, -4.92619e-5]],
    ["exact", [-1.32675e-5, -4.77259e-5, -1.22864e-5, -4.97556e-5]],
  ])("follows it with two times of relaxation, and the %s memory", async (memory, exact) => {
    // From test/reference/evidence/laminate-prony.py.
    const terms = [
      { share: 0.3, time: 5e-5 },
      { share: 0.4, time: 1e-3 },
    ];
    const curves = await curvesOf(laminate({ relaxation: terms }, { memory }));
    expectClose(
      curves.map((curve) => curve.slice(0, 2)),
      exact,
      3e-3,
    );
  });

  it("creeps to the stresses and strains of the relaxed laminate", async () => {
    const terms = [0.01, 0.1].map((time) => ({ share: 0.25, time }));
    const problem = (material, analysis) =>
      bar(material, 0.01, 6, {
        conditions: [
          { type: "clamp", where: "xmin" },
          { type: "traction", where: "xmax", field: "uCore", value: 1e6 },
        ],
        analysis,
        outputs: Object.fromEntries(
          ["u.x", "stress.xx", "coreStress.xx", "doubleStress.xxx"].map((name) => [name, { integral: name }]),
        ),
      });
    const crept = await solve(
      problem(laminate({ relaxation: terms }, { memory: "exact" }), { duration: 20, steps: 20 }),
    );
    for (const [name, value] of Object.entries(await outputsOf(problem(laminate({ E: 1e8 })))))
      expectClose(crept.outputs[name], value, 1e-6);
    expect(crept.fieldNames.filter((name) => name.startsWith("_"))).toEqual([]);
  });

  it("says how far the scaled memory is off", async () => {
    const frequencies = async (material) =>
      (
        await outputsOf({
          geometry: "1d",
          materials: [material],
          analysis: { type: "dispersion", waveNumbers: { from: 1, to: Math.PI / 0.03, count: 9 } },
        })
      ).frequencies.flat();
    const stiff = await frequencies(laminate());
    const soft = await frequencies(laminate({ E: 4e7 }));
    const error = Math.max(...stiff.map((frequency, k) => Math.abs((frequency * Math.sqrt(0.2)) / soft[k] - 1)));
    expectClose((await constantsOf(laminate({ relaxation }))).relaxationError, error, 0.02);
    const notes = async (material) => (await check(pulse(material))).warnings.filter(({ code }) => code === "material");
    expect((await notes(laminate({ relaxation })))[0].message).toContain(
      `off by up to ${Number((100 * error).toPrecision(2))} %`,
    );
    expect(await notes(laminate({ relaxation }, { memory: "exact" }))).toEqual([]);
    expect(await notes(laminate({ relaxation, E: 1e4 }))).toEqual([]);
    const graded = await solve(pulse(laminate({ relaxation, E: "2e8 * (1 + x)" }), 3));
    expect(graded.warnings.map(({ message }) => message).join()).toContain("off by more than 0.5 %");
  });
});

it.each([
  [laminate({ fraction: 0.1 }), /fractions add up to 0.9,/],
  [laminate({ E: 4e9 }), /matrix: its impedance/],
  [laminate({ relaxation: [{ share: 0.99, time: 1 }] }, { memory: "exact" }), /memory: .* 0.95 at most/],
])("refuses a laminate outside the theory", async (material, message) => {
  expect((await errorOf(() => constantsOf(material))).message).toMatch(message);
});

it("repeats the layers of a box, with sets that cover all repeats", async () => {
  const problem = (repeat) => ({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [[1, 2], 1], cells: [[1, 2], 1], repeat },
    materials: [{ theory: "elasticity", E: 1, nu: 0 }],
    conditions: [{ type: "clamp", where: "xmin" }],
    outputs: Object.fromEntries(
      ["xlayer2", "xinterface1", "xinterface2", "xmax", "yinterface1"].map((where) => [
        where,
        { integral: "x", where },
      ]),
    ),
  });
  expectClose(
    Object.values(await outputsOf(problem([3, 2]))),
    [4 * (2 + 5 + 8), 2 * (1 + 4 + 7), 2 * (3 + 6), 18, 40.5],
    1e-12,
  );
  expect((await errorOf(() => solve(problem([1e9, 1])))).code).toBe("too-large");
  expect((await errorOf(() => solve(problem([3])))).message).toMatch(/mesh.repeat: .*give 2 entries/);
});
