// Complex wave numbers and the dynamic density and modulus of periodic cells, against closed forms.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { errorOf, expectClose, GEOMETRY, outputsOf } from "../support/problems.js";

const { PI, sqrt, cos, sin, abs } = Math;
const periodic = (axes) => [...axes].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] }));
/** Its wave speeds are 1 and 2. */
const SOLID = { theory: "elasticity", lambda: 6, mu: 3, density: 3, orders: { u: 3 } };

const uniform = (size, cells, analysis, material = SOLID) => ({
  geometry: GEOMETRY[size.length],
  mesh: { generator: "box", size, cells },
  materials: [material],
  conditions: periodic("xyz".slice(0, size.length)),
  analysis,
});

const LAYERS = [
  [0.2, 5, 1],
  [0.1, 0.3, 2],
  [0.4, 9, 4],
  [0.3, 1, 0.5],
];
const laminate = (analysis, layers = LAYERS) => ({
  ...uniform([1], [1], analysis),
  mesh: { generator: "box", size: [layers.map(([size]) => size)], cells: [6] },
  materials: layers.map(([, E, density], k) => ({
    where: `xlayer${k + 1}`,
    theory: "elasticity",
    nu: 0,
    E,
    density,
    orders: { u: 3 },
  })),
});

/** From displacement and stress at the left end to those at the right. */
const transfer = (omega, layers = LAYERS) =>
  layers.reduce(
    ([a, b, c, d], [size, E, density]) => {
      const angle = omega * size * sqrt(density / E);
      const Z = omega * sqrt(E * density);
      const p = cos(angle);
      const q = sin(angle) / Z;
      const r = -Z * sin(angle);
      return [p * a + q * c, p * b + q * d, r * a + p * c, r * b + p * d];
    },
    [1, 0, 0, 1],
  );

const waves = (omegas, more) => ({
  type: "wave-numbers",
  frequencies: omegas.map((omega) => omega / (2 * PI)),
  ...more,
});
const rootsOf = ({ waveNumbers, attenuations }, point = 0) =>
  waveNumbers[point].map((waveNumber, k) => [waveNumber, attenuations[point][k]]);
const ofSquare = (square) => (square > 0 ? [sqrt(square), 0] : [0, sqrt(-square)]);

describe("complex wave numbers", () => {
  it("are those of the transfer matrix for four layers, with the sign that carries energy forward", async () => {
    const omegas = Array.from({ length: 31 }, (_, k) => 0.4 * k);
    const { outputs, warnings } = await solve(laminate(waves(omegas)));
    const half = (omega) => (omega === 0 ? 1 : (transfer(omega)[0] + transfer(omega)[3]) / 2);
    const exact = omegas.map((omega) => {
      const c = half(omega);
      return abs(c) > 1 ? [c > 0 ? 0 : PI, Math.acosh(abs(c))] : [Math.sign(c - half(omega + 1e-6)) * Math.acos(c), 0];
    });
    expect(new Set(exact.map(([real]) => (real === PI ? "edge" : Math.sign(real)))).size).toBe(4);
    expectClose(
      omegas.map((_, k) => rootsOf(outputs, k)),
      exact,
      1e-5,
    );
    expect(rootsOf(outputs)).toEqual([[0, 0]]);
    expect(warnings).toEqual([]);
  });

  it("take the other component of the wave vector in 2D, and come least evanescent first", async () => {
    const outputs = await outputsOf(uniform([0.5, 2], [2, 6], waves([1.5], { offset: [0, 1], roots: 5 })));
    const squares = [1, 1 - PI, 1 + PI].flatMap((k) => [2.25 - k * k, 2.25 / 4 - k * k]).sort((a, b) => b - a);
    expectClose(rootsOf(outputs), squares.slice(0, 5).map(ofSquare), 1e-3);
  });

  it("run along a diagonal, whose zone ends at the corner", async () => {
    const { outputs, spectrum } = await solve(uniform([1, 1], [3, 3], waves([2], { direction: [-1, 1], roots: 4 })));
    expect(spectrum.zoneEdge).toBeCloseTo(PI * sqrt(2), 12);
    const edge = [PI * sqrt(2), sqrt(2 * PI * PI - 4)];
    expectClose(rootsOf(outputs), [[1, 0], [2, 0], edge, edge], 5e-3);
  });

  it("have both shear waves in 3D, and warn of travelling waves that are not listed", async () => {
    const cube = (roots) => uniform([1, 1, 1], [1, 1, 2], waves([1], { direction: [0, 0, 1], roots }));
    expectClose(
      rootsOf(await outputsOf(cube(3))),
      [
        [0.5, 0],
        [1, 0],
        [1, 0],
      ],
      1e-5,
    );
    expect((await solve(cube(2))).warnings).toMatchObject([
      { code: "roots", message: expect.stringMatching(/more than the 2/) },
    ]);
  });

  it("decay with damping, also at a slant", async () => {
    const omega = 2;
    const b = 0.1;
    const ky = 0.3;
    const material = { ...SOLID, damping: { stiffness: b } };
    const outputs = await outputsOf(uniform([1, 1], [3, 3], waves([omega], { offset: [0, ky], roots: 2 }), material));
    // k^2 = omega^2 / (c^2 (1 - i omega b))
    const exact = [4, 1].map((square) => {
      const size = (omega * omega) / square / (1 + (omega * b) ** 2);
      const real = size - ky * ky;
      const imaginary = size * omega * b;
      return [1, -1].map((sign) => sqrt((Math.hypot(real, imaginary) + sign * real) / 2));
    });
    expectClose(rootsOf(outputs), exact, 1e-5);
  });

  it("are found for springs that reach past the next cell", async () => {
    const spring = (where, E) => ({ where, theory: "elasticity", nu: 0, E, density: 0, orders: { u: 1 } });
    const outputs = await outputsOf({
      geometry: "1d",
      mesh: { generator: "chain", spacing: 1, cells: 1, neighbours: 2, periodic: true },
      materials: [spring("springs1", 2), spring("springs2", 0.2)],
      conditions: [...periodic("x"), { type: "point-mass", where: "masses", value: 1 }],
      analysis: waves([1.5]),
    });
    // omega^2 = 4 (1 - c) + 0.4 (1 - c^2), with c = cos k
    const [near, far] = [1, -1].map((sign) => -5 + sign * sqrt(25 + (4.4 - 2.25) / 0.4));
    expectClose(
      rootsOf(outputs),
      [
        [Math.acos(near), 0],
        [PI, Math.acosh(-far)],
      ],
      1e-9,
    );
  });

  it("agree with the bands around a very soft inclusion, where few waves get across", async () => {
    const cell = uniform([1, 1], [4, 4]);
    const soft = {
      ...SOLID,
      lambda: 6e-4,
      mu: 3e-5,
      where: { formula: "abs(x - 0.5) < 0.25 and abs(y - 0.5) < 0.25" },
    };
    cell.materials = [soft, SOLID].map((material) => ({ ...material, orders: { u: 2 } }));
    const { frequencies } = await outputsOf({
      ...cell,
      analysis: { type: "bands", bands: 1, waveVectors: [[0.01, 0]] },
    });
    const outputs = await outputsOf({ ...cell, analysis: { type: "wave-numbers", frequencies: frequencies[0] } });
    expectClose(rootsOf(outputs)[1], [0.01, 0], 1e-6);
    expect(outputs.attenuations[0][2]).toBeGreaterThan(1);
  });

  it("warn of waves that may be the discretisation's own", async () => {
    const material = { ...SOLID, splines: ["u"] };
    const { warnings } = await solve(uniform([1], [6], waves([1], { roots: 2 }), material));
    expect(warnings).toMatchObject([{ code: "roots", message: expect.stringMatching(/the mesh's own/) }]);
  });

  it("include the boundary layer of a theory with a length", async () => {
    const gamma = 3;
    const A = 1;
    const B = 8;
    const C = 0.5;
    const inertia = 0.25;
    const material = { theory: "mindlin-rod", gamma, A, B, C, inertia, density: 1 };
    // (gamma k^2 - 4) (C k^2 + B - 4 inertia) = A^2 k^2
    const p = (gamma * (B - 1) - 4 * C - A * A) / (2 * gamma * C);
    const q = (4 * (B - 1)) / (gamma * C);
    const exact = [1, -1].map((sign) => ofSquare(-p + sign * sqrt(p * p + q)));
    for (const space of [{ orders: { u: 3, chi: 3 } }, { orders: { u: 4, chi: 4 }, splines: ["u", "chi"] }])
      expectClose(rootsOf(await outputsOf(uniform([1], [10], waves([2]), { ...material, ...space }))), exact, 1e-5);
  });
});

const driven = (omegas, more) => ({ ...waves(omegas, more), type: "effective" });

describe("a driven cell", () => {
  it.each([2, 3])("returns its own density and moduli at a low frequency if it is uniform, in %dD", async (d) => {
    const problem = uniform([1, 2, 0.5].slice(0, d), Array(d).fill(2), driven([1e-7]), { ...SOLID, orders: { u: 2 } });
    const { density, modulus, coupling } = await outputsOf(problem);
    const axes = [0, 1, 2].slice(0, d);
    const pairs = axes.flatMap((i) => axes.map((j) => [i, j]));
    expectClose(
      density,
      pairs.map(([i, j]) => 3 * (i === j)),
      1e-9,
    );
    const hooke = ([i, j], [k, l]) => 6 * (i === j && k === l) + 3 * (i === k && j === l) + 3 * (i === l && j === k);
    expectClose(
      modulus,
      pairs.map((row) => pairs.map((column) => hooke(row, column))),
      1e-9,
    );
    expectClose(coupling, Array(d * d * d).fill(0), 1e-12, 1);
  });

  it("has the condensed stiffness of the transfer matrix, with a coupling if it is asymmetric", async () => {
    const { density, modulus, coupling, imaginaryDensity } = await outputsOf(laminate(driven([3])));
    const [a, b, , d] = transfer(3);
    expectClose(density, -(a + d - 2) / b / 9, 1e-6);
    expectClose(modulus, (a + d + 2) / b / 4, 1e-6);
    expectClose(coupling, (d - a) / b / 2, 1e-6);
    expect(imaginaryDensity).toEqual([[[0]]]);
  });

  it("gives the wave number 2 tan(k l / 2) / l if it is symmetric", async () => {
    const layers = [...LAYERS.slice(0, 3), ...LAYERS.slice(0, 2).toReversed()];
    const { density, modulus } = await outputsOf(laminate(driven([0.7]), layers));
    const { waveNumbers } = await outputsOf(laminate(waves([0.7]), layers));
    expectClose(0.7 * sqrt(density[0][0][0] / modulus[0][0][0]), 2 * Math.tan(waveNumbers[0][0] / 2), 1e-9);
  });

  it("has losses as imaginary parts, and shows the response to a unit displacement", async () => {
    const material = { ...SOLID, damping: { mass: 2e-4, stiffness: 50 } };
    const outputs = await outputsOf({
      ...uniform([1], [2], driven([1e-3]), material),
      outputs: { middle: { probe: "u.x", at: [0.5] }, force: { reaction: "u.x", where: "all", part: "real" } },
    });
    expectClose([outputs.density, outputs.imaginaryDensity], [3, -0.6], 1e-6);
    expectClose([outputs.modulus, outputs.imaginaryModulus], [12, 0.6], 1e-6);
    expectClose([outputs.middle, outputs.force[0] / 1e-6], [1, -3], 1e-5);
  });

  it("takes other control nodes", async () => {
    const problem = uniform([1, 1], [1, 4], driven([2], { where: ["ymin"] }));
    expectClose((await outputsOf(problem)).density, [3 * Math.tan(1), 0, 0, 6 * Math.tan(0.5)], 1e-6);
  });
});

const square = (analysis, more) => ({ ...uniform([1, 1], [1, 1], analysis), ...more });

it.each([
  [square(waves([1]), { conditions: [] }), /need a periodic condition/],
  [square(waves([1], { direction: [1, 0.3] })), /across planes of the lattice/],
  [square(waves([1], { direction: [0, 0] })), /no length/],
  [square(waves([1], { offset: [0, 1] }), { conditions: periodic("x") }), /not periodic in this direction/],
  [square(waves([1]), { outputs: { a: { mean: "u.x" } } }), /has no fields/],
  [square(driven([0])), /above 0/],
  [square(driven([1]), { conditions: periodic("x") }), /periodic in 2 directions/],
  [
    square(driven([1]), { conditions: [...periodic("xy"), { type: "clamp", where: "xmin" }] }),
    /drives the cell itself/,
  ],
  [square(driven([1], { where: "corners" })), /analysis\.where.*corners/],
])("refuses fault %#", async (problem, message) => {
  expect((await errorOf(() => solve(problem))).message).toMatch(message);
});
