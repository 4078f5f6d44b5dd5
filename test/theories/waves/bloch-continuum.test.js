// The continuum of a cell's Bloch modes, against the laminate that it stands for.
import { expect, it } from "vitest";
import { solve } from "../../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";

const SOFT = { E: 1e8, density: 1000 };
const HARD = { E: 2e9, density: 3000 };
const MIDDLING = { E: 5e8, density: 6000 };
const A = [
  [0.05, SOFT],
  [0.1, HARD],
  [0.05, SOFT],
];
const B = [
  [0.05, HARD],
  [0.1, SOFT],
  [0.05, HARD],
];
const THREE = [
  [0.03, SOFT],
  [0.04, MIDDLING],
  [0.06, HARD],
  [0.04, MIDDLING],
  [0.03, SOFT],
];
const MODES = { centre: 5, edge: 4 };

const layered = (layers, repeat = 1) => ({
  mesh: { generator: "box", size: [layers.map(([size]) => size)], cells: [6], repeat: [repeat] },
  materials: layers.map(([, constants], k) => ({
    where: `xlayer${k + 1}`,
    theory: "elasticity",
    nu: 0,
    ...constants,
    orders: { u: 3 },
  })),
});
const cellOf = (layers) => ({ ...layered(layers), conditions: [{ type: "periodic", between: ["xmin", "xmax"] }] });
const materialOf = (layers, modes = MODES) => ({
  theory: "bloch-continuum",
  homogenized: { ...cellOf(layers), modes },
});

const OUTPUTS = {
  end: { probe: "u.x", at: [2] },
  support: { reaction: "u.x", where: "xmin" },
  u: { line: "u.x", from: [0], to: [2], points: 38, part: "real" },
  stress: { line: "stress.xx", from: [0.21], to: [1.79], points: 24, part: "real" },
};
const FREE = { xmin: { displacement: 1 }, xmax: { traction: 0 } };

const homogenized = (layers, frequencies, leastImpedance = FREE) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [2], cells: [30] },
  materials: [{ ...materialOf(layers), filter: {} }],
  analysis: { type: "harmonic", frequencies, leastImpedance },
  outputs: OUTPUTS,
});
const resolved = (layers, frequencies, value = 1, traction = 0) => ({
  geometry: "1d",
  ...layered(layers, 10),
  conditions: [
    { type: "fix", where: "xmin", values: { u: value } },
    { type: "traction", where: "xmax", value: traction },
  ],
  analysis: { type: "harmonic", frequencies },
  outputs: OUTPUTS,
});

const WAVE_NUMBERS = [0.1, 0.5, 1].map((share) => (share * Math.PI) / 0.2);
const branchesOf = async (material) =>
  (
    await outputsOf({
      geometry: "1d",
      materials: [material],
      analysis: { type: "dispersion", waveNumbers: WAVE_NUMBERS },
    })
  ).frequencies;

it("is the bar of the mean modulus and density with one field", async () => {
  const speed = Math.sqrt(1.05e9 / 2000);
  expectClose(
    await branchesOf(materialOf(A, { centre: 1 })),
    WAVE_NUMBERS.map((k) => (speed * k) / (2 * Math.PI)),
    1e-9,
  );
});

it("comes down to the exact bands as modes are added, and never falls below them", async () => {
  const waveVectors = WAVE_NUMBERS.map((k) => [k]);
  const fine = { ...cellOf(THREE), mesh: { ...cellOf(THREE).mesh, cells: [24] } };
  const exact = await outputsOf({ geometry: "1d", ...fine, analysis: { type: "bands", bands: 3, waveVectors } });
  let before = Infinity;
  for (const modes of [{ centre: 3 }, { centre: 5 }, { ...MODES, factors: ["sin"] }, MODES]) {
    const branches = (await branchesOf(materialOf(THREE, modes))).flatMap((frequencies) => frequencies.slice(0, 3));
    const excess = exact.frequencies.flat().map((frequency, k) => branches[k] / frequency - 1);
    expect(Math.min(...excess)).toBeGreaterThan(-1e-8);
    expect(Math.max(...excess)).toBeLessThan(before);
    before = Math.max(...excess);
  }
  expect(before).toBeLessThan(1e-3);
});

it("tells the two arrangements apart by the stress at the support alone, as the resolved bars do", async () => {
  for (const bar of [resolved, homogenized]) {
    const a = await outputsOf(bar(A, [4400]));
    const b = await outputsOf(bar(B, [4400]));
    expectClose(a.end, b.end, 0.005);
    expectClose(b.support[0] / a.support[0], 45.1, 0.005);
  }
});

it("gives the local displacement and stress, with three phases and a loaded end too", async () => {
  const ends = { xmin: { displacement: 0.5 }, xmax: { traction: 1e9 } };
  const { outputs, warnings } = await solve(homogenized(THREE, [60, 1700], ends));
  const exact = await outputsOf(resolved(THREE, [60, 1700], 0.5, 1e9));
  for (const name of Object.keys(OUTPUTS)) for (const k of [0, 1]) expectClose(outputs[name][k], exact[name][k], 0.03);
  expect(warnings).toEqual([]);
});

it("warns in the first gap, where it has a floor far above the true 2e-7", async () => {
  const { outputs, warnings } = await solve({ ...homogenized(A, [100, 900]), outputs: { end: OUTPUTS.end } });
  expectClose(outputs.end[1], 8e-5, 0.05);
  expect(warnings).toMatchObject([{ code: "roots", message: expect.stringContaining("frequencies 900,") }]);
});

it("hands out its parameters, of which Z is the impedance, and drops functions that repeat others", async () => {
  const cell = (layers) =>
    solve({ geometry: "1d", ...cellOf(layers), analysis: { type: "bloch-modes", modes: MODES } });
  const { continuum } = await cell(A);
  const times = (a, b) => a.map((row) => row.map((_, j) => row.reduce((sum, entry, k) => sum + entry * b[k][j], 0)));
  expectClose(times(continuum.Z, continuum.Z), times(continuum.C, continuum.R), 1e-9);
  expect(await branchesOf({ theory: "bloch-continuum", ...continuum })).toEqual(await branchesOf(materialOf(A)));
  const { outputs, warnings } = await cell([
    [0.05, SOFT],
    [0.05, SOFT],
  ]);
  expect(outputs.C.length).toBeLessThan(13);
  expect(warnings[0].message).toMatch(/repeat the others/);
});

it("has a filter that spares the physical wave and damps the others", async () => {
  const { waveNumbers, attenuations } = await outputsOf({
    geometry: "1d",
    mesh: { generator: "box", size: [0.2], cells: [3] },
    materials: [{ ...materialOf(A, { ...MODES, factors: ["cos"] }), filter: {} }],
    conditions: cellOf(A).conditions,
    analysis: { type: "wave-numbers", frequencies: [250], roots: 4 },
  });
  const [real, imaginary] = [waveNumbers, attenuations].map(([roots]) => roots.map((k) => (k * 0.2) / Math.PI));
  expectClose(real[0], 0.3318, 0.01);
  expect(imaginary[0]).toBeLessThan(1e-4);
  expect(imaginary[1]).toBeGreaterThan(0.05);
});

it.each([2, 3, 4, 5, 6])("has a filter of order %i that damps a wave by the power 2 g of its number", async (order) => {
  const period = 0.45;
  const C = 8;
  const R = 2;
  const Z = 4;
  const strength = 0.5;
  const k = 2;
  const omega = 3;
  const part = (name) => ({ probe: "U1", at: [0], part: name });
  const { real, imaginary } = await outputsOf({
    geometry: "1d",
    mesh: { generator: "box", size: [Math.PI], cells: [20] },
    materials: [
      {
        theory: "bloch-continuum",
        period,
        C: [[C]],
        S: [[0]],
        Q: [[0]],
        R: [[R]],
        Z: [[Z]],
        filter: { order, strength },
      },
    ],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "body-force", field: "U1", value: `cos(${k} * x)` },
    ],
    analysis: { type: "harmonic", frequencies: [omega / (2 * Math.PI)] },
    outputs: { real: part("real"), imaginary: part("imaginary") },
  });
  const a = C * k * k - R * omega ** 2;
  const b = omega * strength * period ** (2 * order - 1) * Z * k ** (2 * order);
  expectClose(
    [real, imaginary],
    [a, -b].map((numerator) => numerator / (a * a + b * b)),
    5e-3,
  );
});

const bar = homogenized(A, [100]);
const withCell = (more) => ({
  ...bar,
  materials: [{ ...bar.materials[0], homogenized: { ...cellOf(A), modes: MODES, ...more } }],
});
const given = (more) => ({
  ...bar,
  outputs: {},
  materials: [{ theory: "bloch-continuum", period: 1, C: [[1]], S: [[0]], Q: [[0]], R: [[1]], ...more }],
});

it("warns of cells longer than a third of the period", async () => {
  const { warnings } = await solve({ ...bar, mesh: { ...bar.mesh, cells: [20] } });
  expect(warnings).toMatchObject([{ code: "coarse-mesh" }]);
});

it("follows the resolved bar with a filter of high order, and warns of cells so short that rounding spoils it", async () => {
  const run = (cells) =>
    solve({
      ...homogenized(A, [100, 1700]),
      mesh: { ...bar.mesh, cells: [cells] },
      materials: [{ ...materialOf(A, { ...MODES, factors: ["cos"] }), filter: { order: 5, strength: 2e-5 } }],
      outputs: { end: OUTPUTS.end },
    });
  const fair = await run(30);
  const short = await run(200);
  expectClose(fair.outputs.end, (await outputsOf(resolved(A, [100, 1700]))).end, 0.01);
  expect(fair.warnings).toEqual([]);
  expect(short.warnings).toContainEqual({ code: "state", message: expect.stringContaining("rounding in the filter") });
});

it.each([
  [withCell({ modes: undefined }), /needs a meshed cell with its modes/],
  [withCell({ conditions: [] }), /homogenized\.conditions.*periodic/],
  [withCell({ modes: { centre: 50 } }), /40 modes at most/],
  [withCell({ materials: [{ ...cellOf(A).materials[0], where: undefined, splines: ["u"] }] }), /without splines/],
  [{ ...bar, materials: [{ ...materialOf(A), theory: "elasticity" }] }, /takes no modes/],
  [{ ...bar, conditions: [{ type: "clamp", where: "xmin" }] }, /leave out 'conditions'/],
  [given({}), /give the material a filter/],
  [given({ filter: { order: 2 }, Z: [[1]] }), /suits order 3 only/],
  [given({ filter: {} }), /needs the matrix Z/],
  [given({ filter: {}, Z: [[1]] }), /quantity u is linear/],
  [
    given({
      R: [
        [1, 0],
        [0, 1],
      ],
    }),
    /expected 1 rows/,
  ],
  [
    given({
      C: [
        [1, 0],
        [1, 1],
      ],
    }),
    /symmetric/,
  ],
  [given({ functions: { at: [0, 2], values: [[1, 1]], degree: 1 } }), /over one period/],
])("refuses fault %#", async (problem, message) => {
  expect((await errorOf(() => solve(problem))).message).toMatch(message);
});
