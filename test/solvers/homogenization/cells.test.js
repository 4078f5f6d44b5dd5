import { describe, expect, it } from "vitest";
import { check, solve } from "../../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";

const matrix = { theory: "elasticity", E: 1, nu: 0.3, density: 2 };
const fibre = { theory: "elasticity", E: 20, nu: 0.2, density: 6, where: "fibre" };
const PHASES = [{ name: "matrix" }, { name: "fibre" }, { name: "pore", void: true }];
const largest = (values) => Math.max(...values.flat().map(Math.abs));

/** Unit cells from rows of digits, `count` of them a side. */
function tiled(rows, analysis, { count = 1, size = 1, origin, materials } = {}) {
  const image = Array(count)
    .fill(rows.map((row) => [...row.repeat(count)].map(Number)))
    .flat();
  return {
    geometry: "plane-strain",
    mesh: { generator: "voxels", size: [count * size, count * size], origin, image, phases: PHASES },
    materials: materials ?? [...(rows.join().includes("1") ? [fibre] : []), matrix],
    analysis: { type: "homogenization", ...analysis },
  };
}
const SQUARE = ["0000", "0110", "0110", "0000"];
const SKEWED = ["0000", "0111", "0100", "0000"];
const FRAME = ["0000", "0220", "0220", "0000"];

describe("first order", () => {
  it("does not change when a periodic cell is shifted or repeated", async () => {
    const { C } = await outputsOf(tiled(SKEWED));
    expectClose((await outputsOf(tiled(["1101", "0001", "0000", "0000"]))).C, C, 1e-10);
    expectClose((await outputsOf(tiled(SKEWED, {}, { count: 2 }))).C, C, 1e-10);
    expect(Math.abs(C[0][2])).toBeGreaterThan(1e-3);
  });

  it("is bounded by the affine and the traction condition, more closely in a larger window", async () => {
    const shear = async (scheme, count) => (await outputsOf(tiled(SQUARE, { scheme }, { count }))).C[2][2];
    const all = [
      await shear("traction", 1),
      await shear("traction", 2),
      await shear("periodic", 1),
      await shear("affine", 2),
      await shear("affine", 1),
    ];
    expect(all).toEqual(all.toSorted((a, b) => a - b));
    expect(all[4] - all[0]).toBeGreaterThan(0.02);
  });

  it.each(["periodic", "affine", "traction"])("gives a uniform, rotated crystal back in 3D (%s)", async (scheme) => {
    const C = [
      [9, 2, 1, 0.3, 0, 0.5],
      [2, 8, 3, 0, 0.2, 0],
      [1, 3, 7, 0.1, 0, 0],
      [0.3, 0, 0.1, 2, 0.4, 0],
      [0, 0.2, 0, 0.4, 3, 0.1],
      [0.5, 0, 0, 0, 0.1, 4],
    ];
    const mesh = { generator: "box", size: [1, 2, 3], cells: [1, 2, 1], origin: [5, 0, -1] };
    expectClose(
      (
        await outputsOf({
          geometry: "3d",
          mesh,
          materials: [{ theory: "elasticity", C }],
          analysis: { type: "homogenization", scheme },
        })
      ).C,
      C,
      1e-11,
    );
  });

  it("gives each unit strain its fields, whose mean stress is a column of C", async () => {
    for (const scheme of ["periodic", "traction"]) {
      const outputs = {
        strain: { mean: "2 * strain.xy" },
        stress: { mean: "stress.xx" },
        across: { mean: "stress.zz" },
      };
      const { homogenized, outputs: found, spectrum } = await solve({ ...tiled(SKEWED, { scheme }), outputs });
      expectClose(
        [found.strain, found.stress, found.across],
        [[0, 0, 1], homogenized.C[0], homogenized.lateral[0]],
        1e-10,
      );
      expectClose(homogenized.density, 3, 1e-12);
      expect([spectrum.ticks.map(({ name }) => name), homogenized.strains]).toEqual([
        ["xx", "yy", "xy"],
        ["xx", "yy", "2 xy"],
      ]);
    }
  });

  it("takes a cell of any shape by its periodic faces, and any linear theory", async () => {
    const corners = [0, 1, 2, 3, 4, 5].map((k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3)]);
    const { homogenized } = await solve({
      geometry: "plane-strain",
      mesh: {
        nodes: [[0, 0], ...corners],
        cells: [{ type: "triangle", nodes: corners.map((_, k) => [0, 1 + k, 1 + ((k + 1) % 6)]) }],
        sets: Object.fromEntries(corners.map((_, k) => [`s${k}`, { faces: [[1 + k, 1 + ((k + 1) % 6)]] }])),
      },
      materials: [{ theory: "strain-gradient", lambda: 2, mu: 1, gradient: { model: "aifantis", length: 0.3 } }],
      conditions: [0, 1, 2].map((k) => ({ type: "periodic", between: [`s${k}`, `s${k + 3}`] })),
      analysis: { type: "homogenization" },
    });
    expectClose(
      [homogenized.C, homogenized.window.volume],
      [
        [
          [4, 2, 0],
          [2, 4, 0],
          [0, 0, 1],
        ],
        1.5 * Math.sqrt(3),
      ],
      1e-9,
    );
  });
});

describe("second order", () => {
  it.each(["quadratic", "lattice", "asymptotic"])(
    "of a uniform solid is nothing, on curved cells too (%s)",
    async (scheme) => {
      const mesh = {
        generator: "shapes",
        outline: { type: "rectangle", size: [1, 1] },
        shapes: [{ type: "circle", centre: [0.4, 0.5], radius: 0.3 }],
        periodic: ["x", "y"],
        cellSize: 0.3,
      };
      const { M, G } = await outputsOf({
        geometry: "plane-strain",
        mesh,
        materials: [matrix],
        analysis: { type: "homogenization", scheme },
      });
      expect(Math.max(largest(M), largest(G))).toBeLessThan(1e-10);
    },
  );

  it.each(["effective", "none"])(
    "does not depend on the origin, and scales with the cell in any units (%s)",
    async (bodyForce) => {
      const analysis = { scheme: "quadratic", bodyForce };
      const { C, M, G } = await outputsOf(tiled(SKEWED, analysis));
      const materials = [fibre, matrix].map((material) => ({ ...material, E: 1e9 * material.E }));
      const small = await outputsOf(tiled(SKEWED, analysis, { size: 1e-6, origin: [7e-6, -3e-6], materials }));
      [
        [small.C, C, 1e9],
        [small.M, M, 1e3],
        [small.G, G, 1e-3],
      ].forEach(([a, b, factor]) =>
        expectClose(
          a.flat().map((entry) => entry / factor),
          b,
          1e-8,
        ),
      );
      expect(
        Math.min(...[M, G].map((matrix) => Math.min(...matrix.flat().map(Math.abs)) / largest(matrix))),
      ).toBeGreaterThan(1e-4);
    },
  );

  it("nears the asymptotic scheme with the effective body force, and grows as N^2 otherwise", async () => {
    const G = async (analysis, count) => (await outputsOf(tiled(SQUARE, analysis, { count }))).G[0][0];
    const limit = await G({ scheme: "asymptotic" }, 1);
    expectClose(await G({ scheme: "asymptotic" }, 2), limit, 1e-9);
    const series = async (bodyForce) => [
      await G({ scheme: "quadratic", bodyForce }, 4),
      await G({ scheme: "quadratic", bodyForce }, 8),
    ];
    const [four, eight] = await series("effective");
    const two = await G({ scheme: "quadratic" }, 2);
    expectClose((eight - four) / (four - two), 0.5, 0.15);
    // The window's C is off by 1 / N, which as a body force over N cells leaves a small difference for good.
    expect(Math.abs(eight - limit)).toBeLessThan(Math.abs(two - limit) / 3);
    for (const [a, b] of [await series("none"), await series("pointwise")]) expectClose(b / a, 4, 0.06);
  });

  it("keeps the spurious C <x x> in G without the correction, with x from the window's centre", async () => {
    const analysis = { scheme: "quadratic", corrected: false };
    const { C, M, G } = await outputsOf(tiled(["00", "00"], analysis, { size: 3, origin: [5, -1] }));
    const strains = [0, 1, 2, 1, 0, 2];
    const axes = "xxyyyx";
    const spurious = strains.map((a, i) => strains.map((b, j) => (axes[i] === axes[j] ? (C[a][b] * 3 ** 2) / 12 : 0)));
    expectClose(G, spurious, 1e-10);
    expect(largest(M)).toBeLessThan(1e-10);
    // In a large window of a composite that term outgrows the rest.
    const window = await outputsOf(tiled(SQUARE, analysis, { count: 6 }));
    expectClose(window.G[0][0], (window.C[0][0] * 6 ** 2) / 12, 0.02);
  });

  it("matches the asymptotic tensor that was computed for a circle", async () => {
    const shapes = [{ type: "circle", name: "fibre", centre: [0.5, 0.5], radius: Math.sqrt(0.3 / Math.PI) }];
    const mesh = {
      generator: "shapes",
      outline: { type: "rectangle", size: [1, 1] },
      shapes,
      periodic: ["x", "y"],
      cellSize: 0.07,
    };
    const result = await solve({
      geometry: "plane-strain",
      mesh,
      materials: [{ ...fibre, E: 100, nu: 0.3 }, matrix],
      analysis: { type: "homogenization", scheme: "asymptotic" },
    });
    const { G } = result.outputs;
    expectClose(
      [...G[0].slice(0, 3), G[1][1], G[1][2], G[2][2]],
      [1.9665e-2, -0.6507e-2, 0.1278e-2, 0.4749e-2, -0.0767e-2, 0.9588e-2],
      1e-3,
    );
    expect([result.warnings, result.stats.factorisations]).toEqual([[], 1]);
  });

  it("has a localisation field that is the strain less what repeats the first order", async () => {
    const mesh = { generator: "box", size: [[1, 1]], cells: [3] };
    const materials = [
      { theory: "elasticity", E: 3, nu: 0, where: "xlayer1" },
      { theory: "elasticity", E: 1, nu: 0 },
    ];
    const result = await solve({
      geometry: "1d",
      mesh,
      materials,
      analysis: { type: "homogenization", scheme: "asymptotic" },
    });
    // In a bar the stress is C (e + k x) throughout, so nothing is left.
    const xx = (k, name) => Array.from(result.shape(k).field(name).values).filter((_, j) => j % 9 === 0);
    expectClose(xx(0, "localisation"), [...Array(7).fill(0.5), ...Array(7).fill(1.5)], 1e-10);
    expectClose(xx(1, "localisation"), Array(14).fill(0), 1e-9, 1);
    expectClose(Math.max(...xx(1, "strain")), 1.5, 1e-9);
  });

  it("of a lattice has a coupling only without central symmetry", async () => {
    const coupling = async (rows) => largest((await outputsOf(tiled(rows, { scheme: "lattice" }))).M);
    expect(await coupling(FRAME)).toBeLessThan(1e-12);
    expect(await coupling(["0000", "0220", "0200", "0000"])).toBeGreaterThan(1e-3);
  });

  it.each(["lattice", "asymptotic", "quadratic", "traction"])(
    "of an eighth of a cell is that of the whole (%s)",
    async (scheme) => {
      const phase = (x, y, z) =>
        x + y + z === 0 ? (scheme === "quadratic" ? 1 : 2) : Number(x === 0 && y === 1 && z === 0);
      const cell = (places, more) => ({
        geometry: "3d",
        mesh: {
          generator: "voxels",
          size: [1, 1.5, 2].map((side) => (side * places.length) / 4),
          phases: PHASES,
          image: places.map((z) => places.map((y) => places.map((x) => phase(x, y, z)))),
        },
        materials: [fibre, matrix].map((material) => ({ ...material, orders: { u: 1 } })),
        analysis: { type: "homogenization", scheme, ...more },
      });
      const whole = await outputsOf(cell([1, 0, 0, 1]));
      const eighth = await outputsOf(cell([0, 1], { symmetry: ["x", "y", "z"] }));
      expectClose(eighth.C, whole.C, 1e-10);
      if (whole.G) expectClose(eighth.G, whole.G, 1e-9);
    },
  );

  it("reports how far a refinement moves the energy", async () => {
    const problem = tiled(FRAME, { scheme: "lattice" });
    const coarse = await outputsOf(problem);
    const fine = await outputsOf(problem, { refine: 1 });
    const { outputs, warnings } = await solve(tiled(FRAME, { scheme: "lattice", refinement: true }));
    const ones = [1, 1, 2, 1, 1, 2];
    expectClose(
      coarse.unitEnergy,
      coarse.G.flatMap((row, a) => row.map((entry, b) => entry * ones[a] * ones[b])).reduce((a, b) => a + b),
      1e-12,
    );
    expectClose(outputs.refinement, Math.abs(coarse.unitEnergy / fine.unitEnergy - 1), 1e-9);
    expect(warnings.map(({ message }) => message).join()).toMatch(
      /window of 1 x 1 around \(0.5, 0.5\); G grows as N\^2.*until that is below 1 %/,
    );
  });

  it("warns of a soft inclusion", async () => {
    const { warnings } = await solve(
      tiled(SQUARE, { scheme: "quadratic" }, { materials: [{ ...fibre, E: 0.01 }, matrix] }),
    );
    expect(warnings[1].message).toMatch(
      /materials\[0\]: this phase has .* % of the cell's stiffness.*use the lattice scheme/,
    );
  });

  it("warns of a nearly incompressible phase", async () => {
    const { warnings } = await solve(tiled(FRAME, { scheme: "lattice" }, { materials: [{ ...matrix, nu: 0.495 }] }));
    expect(warnings[1].message).toMatch(/materials\[0\]: .*'pressure'.*refinement: true/);
  });
});

describe("as a material", () => {
  const { mesh, materials } = tiled(SKEWED);
  const cell = { mesh: { ...mesh, size: ["pitch", "pitch"] }, materials, scheme: "asymptotic" };
  const part = (homogenized, more = {}) => ({
    parameters: { pitch: 0.5 },
    geometry: "plane-strain",
    mesh: { generator: "box", size: [3, 1], cells: [9, 6] },
    materials: [{ theory: "strain-gradient", homogenized, element: "spline" }],
    conditions: [
      { type: "clamp", where: "xmin" },
      { type: "traction", where: "xmax", value: [0, 1] },
    ],
    outputs: { sag: { probe: "u.y", at: [3, 0.5] } },
    ...more,
  });

  it("is the same whether it is solved in place, saved, or written out", async () => {
    const { homogenized } = await solve(tiled(SKEWED, { scheme: "asymptotic" }));
    const { sag } = await outputsOf(part(cell));
    const files = { "cell.json": JSON.stringify(homogenized) };
    expectClose((await outputsOf(part({ file: "cell.json", scale: "pitch" }), { files })).sag, sag, 1e-9);
    expectClose((await outputsOf(part({ ...homogenized, scale: 0.5 }))).sag, sag, 1e-9);
    expect((await outputsOf(part(cell), { parameters: { pitch: 2 } })).sag).toBeLessThan(0.95 * sag);
  });

  it("gives a classical part its stresses and its density", async () => {
    const { C, lateral } = (await solve(tiled(SKEWED))).homogenized;
    const classical = { materials: [{ theory: "elasticity", homogenized: { ...cell, scheme: "periodic" } }] };
    const outputs = Object.fromEntries(
      ["xx", "yy", "xy", "zz"].map((component) => [component, { mean: `stress.${component}` }]),
    );
    const found = await outputsOf(
      part(0, { ...classical, conditions: [{ type: "fix", where: "boundary", values: { u: ["y", 0] } }], outputs }),
    );
    expectClose(Object.values(found), [...C[2], lateral[0][2]], 1e-10);
    const waves = await outputsOf({
      parameters: { pitch: 1 },
      geometry: "plane-strain",
      ...classical,
      analysis: { type: "dispersion", waveNumbers: [1] },
    });
    expectClose(
      waves.phaseVelocities[0].reduce((sum, c) => sum + 3 * c * c, 0),
      C[0][0] + C[2][2],
      1e-10,
    );
  });

  const saved = {
    format: 1,
    geometry: "plane-strain",
    strains: ["xx", "yy", "2 xy"],
    C: [
      [2, 1, 0],
      [1, 2, 0],
      [0, 0, 1],
    ],
  };
  it.each([
    [
      part({ ...cell, materials: [{ ...matrix, nu: 0.7 }] }),
      /^materials\[0\].homogenized.materials\[0\].nu: 0.7 is outside/,
    ],
    [part({ ...cell, scheme: "periodic" }), /has no gradient tensors/],
    [part({ ...saved, strains: ["xx", "yy", "xy"] }), /homogenized.strains: list xx; yy; 2 xy/],
    [part({ ...saved, C: [[1]] }), /homogenized.C: expected 3 rows of 3/],
    [part({ ...saved, geometry: "plane-stress" }), /cannot make a plane-strain part/],
    [part({ file: "short.json" }), /homogenized.file: in 'short.json', C \(line 1\): expected 3 rows/],
    [part({ file: "absent.json" }), /absent.json/],
    [part(0, { materials: [{ theory: "cosserat", homogenized: saved }] }), /takes no stiffness matrix/],
  ])("refuses %#", async (problem, message) => {
    expect(
      (await errorOf(() => check(problem, { files: { "short.json": JSON.stringify({ ...saved, C: [] }) } }))).message,
    ).toMatch(message);
  });
});

it.each([
  [
    tiled(["00000", "02220", "02020", "02220", "00000"]),
    /the solid is in 2 pieces, and that at \(0.4, 0.4\) is joined to no other/,
  ],
  [tiled(["0000", "0002", "0002", "0000"]), /the node of 'u' at .* has no partner/],
  [tiled(FRAME, { scheme: "quadratic" }), /25 % of the window is void.*use the lattice/],
  [tiled(["0000", "2002", "0000", "0000"], { scheme: "traction" }), /a void meets the face x = 0/],
  [tiled(SQUARE, { scheme: "lattice", bodyForce: "none" }), /only the quadratic scheme/],
  [
    { ...tiled(SQUARE), conditions: [{ type: "clamp", where: "xmin" }] },
    /conditions\[0\]: the scheme sets the conditions/,
  ],
  [
    tiled(FRAME, { scheme: "lattice" }, { materials: [{ ...matrix, theory: "cosserat", coupling: 1, length: 1 }] }),
    /need classical materials/,
  ],
  [
    tiled(
      FRAME,
      { symmetry: ["x"] },
      { materials: [{ theory: "elasticity", C11: 3, C12: 1, C44: 2, orientation: [20, 0, 0] }] },
    ),
    /not symmetric in a plane normal to x/,
  ],
])("refuses the cell %#", async (problem, message) => {
  expect((await errorOf(() => check(problem))).message).toMatch(message);
});
