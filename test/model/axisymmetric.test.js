// Closed forms for bodies of revolution, and what makes no sense for them.
import { describe, expect, it } from "vitest";
import { describeMaterial, solve } from "../../src/index.js";
import { defineTheory, normSquared, scalar, tensor } from "../../src/theory/index.js";
import { MATERIALS } from "../support/materials.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";

const E = 2.6;
const nu = 0.3;
const steel = MATERIALS.isotropic;
const box = (size, cells, more) => ({ generator: "box", size, cells, ...more });
const body = (mesh, material, conditions, outputs, more) => ({
  geometry: "axisymmetric",
  mesh,
  materials: [material],
  conditions,
  outputs,
  ...more,
});
const mirror = (...where) => ({ type: "symmetry", where });
const shell = {
  generator: "annulus",
  innerRadius: 1,
  radius: 2,
  cells: { radial: 12, around: 8 },
  symmetry: ["x", "y"],
};

describe("Lamé's solutions", () => {
  const opening = (1 / 7 / E) * (1 - 2 * nu + 4 * (1 + nu));
  const outputs = {
    u: {
      probe: "norm(u)",
      at: [
        [1, 0],
        [0, 1],
      ],
    },
    hoop: {
      probe: "stress.zz",
      at: [
        [1, 0],
        [0, 1],
      ],
    },
    force: { reaction: "u.y", where: "ymin" },
    volume: { integral: 1 },
    area: { integral: 1, where: "boundary" },
  };

  it.each([
    { type: "pressure", where: "inner", value: 1 },
    { type: "fix", where: "inner", values: { u: [`${-opening} * nx`, `${opening} * y`] } },
  ])("hold in a sphere under a $type, at its pole too", async (load) => {
    const found = await outputsOf(body(shell, steel, [mirror("ymin"), load], outputs));
    expectClose(found.u, [opening, opening], 2e-4);
    expectClose(found.hoop, [5 / 7, 5 / 7], 0.01);
    expectClose([found.volume, found.area], [(14 / 3) * Math.PI, 13 * Math.PI], 1e-5);
    if (load.type === "pressure") expectClose(found.force, -Math.PI, 1e-10);
  });

  it.each(["quad9", "triangle6"])("hold in a tube of %s, compressible or not", async (cellType) => {
    for (const nu of [0.3, 0.5]) {
      const mesh = box([1, 0.1], [16, 1], { origin: [1, 0], cellType });
      const conditions = [mirror("ymin", "ymax"), { type: "pressure", where: "xmin", value: 1 }];
      const asked = { u: { probe: "u.x", at: [1, 0] }, force: { reaction: "u.y", where: "ymax" } };
      const { u, force } = await outputsOf(body(mesh, { ...steel, nu }, conditions, asked));
      expectClose(u, ((1 + nu) * (5 - 2 * nu)) / (3 * E), 1e-3);
      expectClose(force, 2 * nu * Math.PI, 1e-3);
    }
  });

  it("hold in a rubber sphere under a pressure that follows it", async () => {
    const inner = 1.3;
    const outer = Math.cbrt(7 + inner ** 3) / 2;
    const pressure = 2 / outer + 0.5 / outer ** 4 - 2 / inner - 0.5 / inner ** 4;
    const conditions = [mirror("ymin"), { type: "pressure", where: "inner", value: `${pressure} * t` }];
    const rubber = { theory: "neo-hookean", mu: 1, nu: 0.4999 };
    const { u } = await outputsOf(body(shell, rubber, conditions, outputs, { analysis: { steps: 3 } }));
    expectClose(u, [0.3, 0.3], 5e-3);
  });
});

describe("strain gradient elements", () => {
  const ELEMENTS = [
    ["mixed", "quad9", 16],
    ["spline", "quad", 8],
    ["argyris", "triangle", 4],
  ];
  const solid = (element) => ({
    ...steel,
    theory: "strain-gradient",
    gradient: { model: "aifantis", length: 0.3 },
    element,
  });

  // u.x = A x + B I1(x / l), with u.x = 1 and no slope at x = 1.
  it.each(ELEMENTS)("%s: a cylinder in a clamp that widens", async (element, cellType, cells) => {
    const l = 0.3;
    const series = (term) => [...Array(20).keys()].reduce((sum, k) => sum + term(k), 0);
    const factorial = (n) => (n > 0 ? n * factorial(n - 1) : 1);
    const bessel = (n, x) => series((k) => (x / l / 2) ** (2 * k + n) / factorial(k) / factorial(k + n));
    const slope = bessel(0, 1) / l - bessel(1, 1);
    const B = 1 / (bessel(1, 1) - slope);
    const conditions = [mirror("ymin", "ymax"), { type: "clamp", where: "xmax", values: { u: [1, 0] } }];
    const outputs = {
      hoop: { probe: "grad(u).zz", at: [0, 1e-9, 1e-4, 0.5].map((x) => [x, 0]) },
      force: { reaction: "u.x", where: "xmax" },
      energy: { integral: "energy" },
    };
    const found = await outputsOf(body(box([1, 0.25], [cells, 1], { cellType }), solid(element), conditions, outputs));
    const onAxis = B * (0.5 / l - slope);
    expectClose(found.hoop, [onAxis, onAxis, onAxis, B * (2 * bessel(1, 0.5) - slope)], 3e-3);
    expectClose(found.force, 2 * found.energy, 3e-3);
  });

  it("agree on a plate that bends, with finite double stresses on the axis", async () => {
    const conditions = [
      { type: "clamp", where: "xmax" },
      { type: "body-force", value: [0, 1] },
    ];
    const outputs = {
      u: { probe: "u.y", at: [0, 0.25] },
      stress: { probe: "stress.zz", at: [0, 0] },
      double: { probe: "doubleStress.yxx", at: [0, 0.25] },
      hoop: { probe: "doubleStress.yzz", at: [0, 0.25] },
    };
    const all = [];
    for (const [element, cellType, cells] of ELEMENTS)
      all.push(
        await outputsOf(body(box([1, 0.5], [cells, cells / 2], { cellType }), solid(element), conditions, outputs)),
      );
    for (const found of all) {
      for (const name of Object.keys(outputs)) expectClose(found[name], all[2][name], 0.02);
      expectClose(found.hoop, found.double, 0.01);
    }
  });

  it("carry a radial jump across periodic faces into the hoop gradient", async () => {
    const conditions = [
      { type: "periodic", between: ["ymin", "ymax"], jump: { u: ["0.1 * x", 0] } },
      { type: "fix", where: { point: [0, 0] }, values: { "u.y": 0 } },
    ];
    const outputs = {
      hoop: {
        probe: "psi.zz",
        at: [
          [0, 0],
          [0, 1],
          [1, 0],
          [1, 1],
        ],
      },
    };
    const { hoop } = await outputsOf(body(box([1, 1], [2, 2]), solid("mixed"), conditions, outputs));
    expectClose([hoop[1] - hoop[0], hoop[3] - hoop[2]], [0.1, 0.1], 1e-10);
  });
});

it("gives a user's theory the geometry, and regular fields of any rank", async () => {
  const theory = defineTheory({
    name: "screened",
    parameters: {},
    fields: { u: scalar({ order: 2 }), q: tensor({ order: 2, rank: 3 }) },
    energy: ({ u, q }) =>
      normSquared(u.grad)
        .plus(normSquared(q.grad))
        .over(2)
        .minus(q.at(0, 0, 0))
        .minus(q.at(0, 0, 1)),
  });
  const conditions = [{ type: "fix", where: "boundary", values: { u: "x^2 - 2 * y^2", q: 0 } }];
  const names = ["u", "q.xxx", "q.xxy", "q.zzy"];
  const outputs = Object.fromEntries(names.map((name) => [name, { probe: name, at: [0, 0.5] }]));
  const found = await outputsOf(body(box([1, 1], [2, 2]), { theory: "screened" }, conditions, outputs), {
    theories: [theory],
  });
  expectClose([found.u, found["q.xxx"], found["q.xxy"]], [-0.5, 0, found["q.zzy"]], 1e-12);
  expect(found["q.zzy"]).toBeGreaterThan(0.01);
});

describe("forces and masses", () => {
  const rod = box([0.01, 1], [1, 20]);
  const dense = { ...steel, nu: 0, density: 2 };
  const area = Math.PI * 1e-4;

  it("are those of the whole ring", async () => {
    const conditions = [
      mirror("ymin"),
      { type: "point-force", at: [0.005, 1], value: [0, 1e-4] },
      { type: "body-force", value: [0, 1] },
    ];
    const { force } = await outputsOf(body(rod, steel, conditions, { force: { reaction: "u.y", where: "ymin" } }));
    expectClose(force, -1e-4 - area, 1e-9);
    // With a mass as heavy as the rod, k tan k = 1.
    const loaded = [
      mirror("ymin"),
      { type: "tie", where: "ymax", components: ["u.y"] },
      { type: "point-mass", at: [0, 1], value: 2 * area },
    ];
    const { angularFrequencies } = await outputsOf(
      body(rod, dense, loaded, {}, { analysis: { type: "modal", modes: 1 } }),
    );
    expectClose(angularFrequencies, [0.8603336 * Math.sqrt(E / 2)], 1e-6);
  });

  it("move a rod in time and at one frequency", async () => {
    const pulled = { type: "traction", where: "ymax", value: [0, 1] };
    const tip = { u: { probe: "u.y", at: [0, 1] } };
    const k = 1 / Math.sqrt(E / 2);
    const run = (analysis) => outputsOf(body(rod, dense, [mirror("ymin"), pulled], tip, { analysis }));
    expectClose((await run({ type: "harmonic", frequencies: [0.5 / Math.PI] })).u, Math.tan(k) / (k * E), 1e-6);
    expectClose((await run({ type: "transient", duration: k, steps: 50 })).u, 1 / E, 0.01);
  });

  it("give the waves of a rod along its axis, and refuse those across it", async () => {
    const conditions = [{ type: "periodic", between: ["ymin", "ymax"] }];
    const waves = (k) =>
      body(rod, { ...dense, nu }, conditions, {}, { analysis: { type: "bands", bands: 1, waveVectors: [k] } });
    expectClose((await outputsOf(waves([0, 1]))).angularFrequencies, [Math.sqrt(E / 2)], 1e-5);
    expect((await errorOf(() => solve(waves([1, 0])))).message).toMatch(/not periodic in this direction/);
  });

  it("keep a ratio of stresses", async () => {
    const conditions = [
      mirror("ymin"),
      { type: "fix", where: "ymax", values: { "u.y": 0.01 } },
      { type: "stress-ratio", where: "xmax", of: "ymax", value: 0.4 },
    ];
    const { ratio } = await outputsOf(
      body(box([1, 2], [2, 2]), steel, conditions, { ratio: { mean: "stress.zz / stress.yy" } }),
    );
    expectClose(ratio, 0.4, 1e-7);
  });
});

describe("what is said of a problem", () => {
  const square = box([1, 1], [2, 2]);
  const held = [mirror("ymin"), { type: "pressure", where: "ymax", value: 1 }];
  const cell = { mesh: square, materials: [steel] };
  const porous = { theory: "porous", E, nu, porosity: 0.1, cellRadius: 1 };
  const dense = { ...steel, density: 1 };

  it.each([
    [/reaches x < 0/, body({ ...square, origin: [-0.01, 0] }, steel, held)],
    [/can still move along y: fix u.y somewhere/, body(square, steel, [])],
    [/lie on the axis/, body(square, steel, [...held, { type: "clamp", where: "xmin" }])],
    [/lie on the axis/, body(square, steel, [...held, { type: "pressure", where: ["xmin", "xmax"], value: 1 }])],
    [
      /contradicts.*u.x at \(0, 1\)/,
      body(square, steel, [...held, { type: "fix", where: "ymax", values: { "u.x": 1 } }]),
    ],
    [/periodic along its axis/, body(square, steel, [{ type: "periodic", between: ["xmin", "xmax"] }])],
    [/repeats in space/, body(square, steel, [], {}, { analysis: { type: "homogenization" } })],
    [/repeats in space/, body(square, steel, [], {}, { analysis: { type: "homogenization", strain: { xx: 1 } } })],
    [/repeats in space/, body(undefined, dense, undefined, {}, { analysis: { type: "dispersion", waveNumbers: [1] } })],
    [/repeats in space/, body(square, { theory: "elasticity", homogenized: cell }, held)],
    [/no axisymmetric form/, body(square, { theory: "two-scale", unitCell: cell }, held)],
    [/no form for axisymmetric/, body(square, porous, held)],
    [/at an axis/, body(square, dense, held, {}, { analysis: { type: "modal", modes: 1, mass: "lumped" } })],
  ])("refuses with %s", async (message, problem) => {
    expect((await errorOf(() => solve(problem))).message).toMatch(message);
  });

  const warningsOf = async (...given) => (await solve(body(...given))).warnings.map(({ message }) => message).join();

  it("takes the axis for no boundary, whatever the rounding of the mesh", async () => {
    const mesh = box([4, 0.1], [12, 1], { origin: [-1e-9, 0], grading: [0.02, 1] });
    const conditions = [
      mirror("ymin", "ymax"),
      { type: "fix", where: "xmin", values: { "u.x": 0 } },
      { type: "body-force", value: ["x", 0] },
    ];
    expect(await warningsOf(mesh, MATERIALS["five constants"], conditions)).toBe("");
    expect(await warningsOf({ ...mesh, origin: [0.1, 0] }, MATERIALS["five constants"], conditions)).toMatch(
      /on 'xmin'/,
    );
  });

  it("warns of a crystal, whose axes would turn", async () => {
    expect(await warningsOf(square, MATERIALS.cubic, held)).toMatch(/single crystal/);
    expect(await warningsOf(square, { theory: "elasticity", C11: 3, C12: 1, C44: 1 }, held)).toBe("");
  });

  it("describes a material by its gradients, hoop entries included", async () => {
    const state = {
      u: {
        grad: [
          [0, 0, 0],
          [0, 0, 0],
          [0, 0, 1],
        ],
      },
    };
    expectClose(
      (await describeMaterial(steel, { geometry: "axisymmetric", state })).quantities.stress[2][2],
      3.5,
      1e-12,
    );
  });

  it("gives fields with the hoop stress at every node", async () => {
    const result = await solve(body(square, steel, [mirror("ymin"), { type: "pressure", where: "xmax", value: 1 }]));
    const hoop = [...result.field("stress").values].filter((_, k) => k % 9 === 8);
    expectClose(
      hoop,
      hoop.map(() => -1),
      1e-10,
    );
  });
});
