import { describe, expect, it } from "vitest";
import { describeMaterial, solve } from "../../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";

const bar = (where, E, density) => ({ theory: "elasticity", where, E, nu: 0, density, orders: { u: 1 } });
const continuum = (lattice) => ({ theory: "gradient-elastodynamics", length: 1, lattice });
const LATTICE = { E1: 2, E2: 0.1, massDensity: 1.6, density1: 0.35, density2: 0.05 };

const ring = ({ E1, E2, massDensity, density1, density2 }, cells, more) => ({
  geometry: "1d",
  mesh: { generator: "chain", spacing: 1, cells, neighbours: E2 ? 2 : 1, periodic: true },
  materials: [...(E2 ? [bar("springs2", 2 * E2, density2 / 2)] : []), bar("springs1", E1, density1)],
  conditions: [
    { type: "periodic", between: ["xmin", "xmax"] },
    { type: "point-mass", where: "masses", value: massDensity },
  ],
  ...more,
});

function omegaOf({ E1, E2, massDensity, density1, density2 }, k) {
  const a = 1 - Math.cos(k);
  const b = 1 - Math.cos(2 * k);
  return Math.sqrt((2 * (E1 * a + E2 * b)) / (massDensity + density1 * (1 - a / 3) + density2 * (1 - b / 3)));
}

describe("a chain", () => {
  it.each([LATTICE, { ...LATTICE, density1: 0, density2: 0 }])(
    "has its exact modes, with heavy springs or not",
    async (lattice) => {
      const { angularFrequencies } = await outputsOf(ring(lattice, 16, { analysis: { type: "modal", modes: 5 } }));
      expectClose(
        angularFrequencies,
        [0, 1, 1, 2, 2].map((n) => omegaOf(lattice, (n * Math.PI) / 8)),
        1e-7,
      );
    },
  );

  it("differs from its continuum by the sixth power of the wave number", async () => {
    const waveNumbers = [0.2, 0.4];
    const bands = { type: "bands", bands: 1, waveVectors: waveNumbers.map((k) => [k]) };
    const exact = (await outputsOf(ring(LATTICE, 1, { analysis: bands }))).angularFrequencies;
    const analysis = { type: "dispersion", waveNumbers };
    const ours = (await outputsOf({ geometry: "1d", materials: [continuum(LATTICE)], analysis })).angularFrequencies;
    const [fine, coarse] = ours.map(([omega], i) => omega / exact[i][0] - 1);
    expectClose(Math.log2(coarse / fine), 6, 0.01);
  });

  it("carries a pulse as its continuum does, and unlike a classical bar", async () => {
    const lattice = { E1: 1, massDensity: 0.8, density1: 0.2 };
    const x = [32, 34, 36, 38, 39, 40, 41, 42, 44];
    const analysis = { type: "transient", duration: 40, steps: 1600, record: [] };
    const at = x.map((position) => [position]);
    const initial = { values: { u: "exp(-min(x, 120 - x)^2 / 4)" } };
    const { u } = await outputsOf(ring(lattice, 120, { analysis, initial, outputs: { u: { probe: "u.x", at } } }));
    const { U } = await outputsOf({
      ...{
        geometry: "1d",
        mesh: { generator: "box", size: [60], cells: [180] },
        materials: [continuum(lattice)],
        analysis,
      },
      initial: { values: { u: "exp(-x^2 / 4) * (1 - (x^2 - 2) / 120)" } },
      outputs: { U: { probe: "uMacro.x", at } },
    });
    expectClose(U, u, 0.01);
    const classical = x.map((position) => Math.exp(-((position - 40) ** 2) / 4) / 2);
    expect(Math.max(...classical.map((value, k) => Math.abs(value - u[k]))) / Math.max(...u)).toBeGreaterThan(0.39);
  });

  it.each([
    [continuum({ E1: 1, massDensity: 0.28, density1: 0.72 }), /lattice: this gives beta = -.*negative mass.*too heavy/],
    [{ ...continuum(), E: 1, nu: 0, alpha: 1, beta: -0.1, gamma: 1 }, /beta: -0.1 is negative.*negative mass/],
    [{ ...continuum(), E: 1, nu: 0, alpha: 1, beta: 1, gamma: 1e-9 }, /rounding would swamp it; make it 0/],
  ])("refuses constants that have no continuum", async (material, message) => {
    expect((await errorOf(() => describeMaterial(material))).message).toMatch(message);
  });
});

describe("a branched mesh", () => {
  /** From x = 0 to 2, one cell beside two that meet at x = 1; then one cell on to x = 3. */
  const fork = (more, mesh) => ({
    geometry: "1d",
    mesh: {
      nodes: [[0], [1], [2], [3]],
      cells: [
        {
          type: "line",
          nodes: [
            [0, 2],
            [0, 1],
            [2, 1],
            [2, 3],
          ],
        },
      ],
      sets: { side: { cells: [0] }, main: { cells: [1, 2, 3] } },
      branched: true,
      ...mesh,
    },
    materials: [{ theory: "elasticity", E: 1, nu: 0 }],
    ...more,
  });
  const held = { type: "fix", where: { point: [0] }, values: { u: 0 } };
  const pulled = [held, { type: "pressure", where: { point: [3] }, value: -1 }];

  it.each([0, 1])("shares a load, and averages nothing across a junction (refined %d times)", async (refine) => {
    const outputs = {
      stress: { probe: "stress.xx", at: [[0], [0.5], [1.9], [2.1]] },
      end: { probe: "u.x", at: [3] },
      force: { reaction: "u.x", where: { point: [0] } },
      ends: { integral: "nx * x + 1", where: "boundary" },
    };
    const result = await solve(fork({ conditions: pulled, outputs }), { refine });
    expectClose(Object.values(result.outputs), [0.5, 0.5, 0.5, 1, 2, -1, 5], 1e-9);
    expect(result.warnings).toEqual([]);
    const drawn = result.field("stress").values.filter((_, k) => k % 9 === 0);
    expect(new Set(Array.from(drawn, (value) => value.toFixed(9)))).toEqual(new Set(["0.500000000", "1.000000000"]));
  });

  it("takes a point at a node for that node, and warns of a probe on several branches", async () => {
    const conditions = [held, { type: "point-force", at: [1], value: 4 }];
    const outputs = {
      node: { probe: "u.x", at: [1] },
      side: { probe: "u.x", at: [1], where: "side" },
      both: { probe: "u.x", at: [0.5] },
    };
    const result = await solve(fork({ conditions, outputs }));
    expectClose([result.outputs.node, result.outputs.side], [3, 1], 1e-12);
    expect(result.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^outputs.both.* 0.5 and 1.5/),
    ]);
  });

  it.each([
    [fork({ conditions: pulled }, { branched: false }), /is folded over .* branched: true/],
    [fork({ conditions: [held, { type: "point-force", at: [0.5], value: 1 }] }), /at: several branches pass through/],
    [fork({ conditions: [{ ...held, where: { point: [1] } }] }), /where: several branches pass through/, { refine: 1 }],
    [fork({ materials: [{ theory: "elasticity", E: 1, nu: 0, splines: ["u"] }] }), /a mesh that does not branch/],
  ])("refuses what is ambiguous", async (problem, message, options) => {
    expect((await errorOf(() => solve(problem, options))).message).toMatch(message);
  });
});

describe("a point mass", () => {
  const rod = (mass, more) => ({
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [20] },
    materials: [{ theory: "elasticity", E: 1, nu: 0, density: 1 }],
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "point-mass", ...mass },
    ],
    analysis: { type: "modal", modes: 1 },
    ...more,
  });

  it("at the tip of a rod gives omega tan(omega) = 1", async () => {
    const [omega] = (await outputsOf(rod({ at: [1], value: 1 }))).angularFrequencies;
    expectClose(omega * Math.tan(omega), 1, 1e-7);
  });

  it("within a plane cell adds to the momentum and the energy of both directions", async () => {
    const at = [0.3, 0.6];
    const { kinetic } = await outputsOf({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 1], cells: [2, 2] },
      materials: [{ theory: "elasticity", E: 1, nu: 0, density: 1 }],
      conditions: [{ type: "point-mass", at, value: 2 }],
      initial: { rates: { u: ["x", 1] } },
      analysis: { type: "transient", duration: 1e-6, steps: 1 },
      outputs: { kinetic: { energy: "kinetic" } },
    });
    expectClose(kinetic, (1 / 3 + 1) / 2 + (0.09 + 1), 1e-9);
  });

  it.each([
    [{ at: [1], value: -1 }, /value: a mass cannot be negative/],
    [{ value: 1 }, /either 'at' or 'where'/],
    [{ where: "all", value: 1 }, /no even density/],
    [{ at: [2], value: 1 }, /outside the mesh/],
  ])("refuses %o", async (mass, message) => {
    expect((await errorOf(() => solve(rod(mass)))).message).toMatch(message);
  });
});
