// Scalar gradient plasticity, in the units and with the constants of Jebahi and Forest (2021): mm and MPa.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { distortedBox, errorOf, expectClose, outputsOf } from "../support/problems.js";

const E = "jebahi-forest";
const A = "aifantis-plasticity";
const T = "gudmundson";
const mu = 300e3;
const R0 = 20;
const w = 0.005;

const metal = (theory, c, more) => ({ theory, mu, nu: 0.3, yieldStress: R0, length: Math.sqrt(c / mu), ...more });
const legs = (values) => ({ points: [0, ...values].map((value, t) => [t, value]) });
const through = (path, steps) => ({
  duration: path.length,
  steps: steps * path.length,
  record: path.map((_, k) => k + 1),
});
const box = (cells, side = 2 * w) => ({ generator: "box", size: cells.map(() => side), cells });

/** A periodic layer of thickness `side`. `path` lists the mean shear and normal strain at t = 1, 2, ... */
function layer(material, path, { side = 2 * w, mesh = box([1, 24], side), steps = 4, isHard = true } = {}) {
  const isSolid = mesh.size?.length === 3;
  const area = isSolid ? side * side : side;
  return {
    tables: {
      shear: legs(path.map(([shear]) => shear * side)),
      stretch: legs(path.map(([, stretch = 0]) => stretch * side)),
    },
    geometry: isSolid ? "3d" : "plane-strain",
    mesh,
    materials: [material],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      ...(isSolid ? [{ type: "periodic", between: ["zmin", "zmax"] }] : []),
      ...(isHard ? [{ type: "microhard", where: ["ymin", "ymax"] }] : []),
      { type: "fix", where: "ymin", values: { u: 0 } },
      { type: "fix", where: "ymax", values: { u: ["shear(t)", "stretch(t)", ...(isSolid ? [0] : [])] } },
    ],
    analysis: through(path, steps),
    outputs: {
      shear: { reaction: `u.x / ${area}`, where: "ymax" },
      normal: { reaction: `u.y / ${area}`, where: "ymax" },
      eeq: { mean: "sqrt(2 / 3) * norm(plasticStrain)" },
      p: { mean: "p" },
    },
  };
}

const curvesOf = async (...args) => (await solve(layer(...args))).curves;

/** The stress in a hard layer without hardening, where the plastic shear is a parabola. */
const parabolic = (c, shear) => (R0 / Math.sqrt(3) + (c * shear) / w ** 2) / (1 + c / (w ** 2 * mu));

describe("on one mesh of distorted cells", () => {
  const { nodes, ...rest } = distortedBox("quad9", 6);
  // The sides stay translates of each other.
  const shaken = ([x, y]) => [x, x === 0 || x === 1 ? Math.round(12 * y) / 12 : y];
  const mesh = { ...rest, nodes: nodes.map((node) => shaken(node).map((x) => 2 * w * x)) };

  it.each([
    [E, 0.0625, "microStrain"],
    [A, 0.0625, "microStrain"],
    [T, (0.0625 * 2) / 3, "plasticStrain"],
  ])("%s hardens between hard walls and not between free ones", async (theory, c, field) => {
    const material = metal(theory, c, { orders: { u: 3, [field]: 2 } });
    expectClose((await curvesOf(material, [[0.01]], { mesh, steps: 1 })).shear, parabolic(0.0625, 0.01), 0.005);
    const free = await curvesOf(metal(theory, c, { hardening: 3000 }), [[0.01]], { mesh, steps: 1, isHard: false });
    expectClose(free.shear, (R0 / Math.sqrt(3) + 10) / (1 + 1000 / mu), 1e-6);
  });
});

describe("the shear cycle", () => {
  const cycle = [[0.01], [0], [-0.01], [0.01]];

  it.each([3, 4, 7, 10])(
    "closes with the equivalent plastic strain, which passes zero, in %d steps a leg",
    async (steps) => {
      const { shear, eeq } = await curvesOf(metal(E, 0.0625), cycle, { steps });
      expectClose(shear, [36.245, -11.452, -36.245, 36.245], 0.003);
      // At zero shear the plastic strain only makes up for the elastic one.
      expectClose(eeq[1], -shear[1] / (Math.sqrt(3) * mu), 1e-6);
      expectClose([eeq[2], eeq[3]], [eeq[0], eeq[0]], 1e-6);
    },
  );

  it("grows with the accumulated plastic strain", async () => {
    expectClose((await curvesOf(metal(A, 0.0625), cycle)).shear, [36.245, -60.439, -85.233, 133.41], 0.003);
  });

  it.each([E, A])("is the same for %s in pascals and metres", async (theory) => {
    const material = metal(theory, 0.0625);
    const si = { ...material, mu: 1e6 * mu, yieldStress: 1e6 * R0, length: 1e-3 * material.length };
    const { shear } = await curvesOf(material, cycle);
    expectClose(
      (await curvesOf(si, cycle, { side: 2e-3 * w })).shear,
      shear.map((value) => 1e6 * value),
      1e-7,
    );
  });
});

describe("tension and shear", () => {
  const turn = [
    [0, 0.02],
    [0.001, 0.02],
    [0.01, 0.02],
  ];

  it("in proportion tell the scalar from the tensor", async () => {
    const shear = async (theory) =>
      (await curvesOf(metal(theory, 0.04), [[0.01, 0.02]], { steps: 30, mesh: box([1, 60]) })).shear;
    expectClose(await shear(E), 9.7176, 0.02);
    expectClose(await shear(T), 28.893, 0.02);
  });

  it("at right angles converge without a cutback, and with the steps", async () => {
    const coarse = await solve(layer(metal(E, 0.04), turn, { steps: 10 }));
    const fine = await solve(layer(metal(E, 0.04), turn, { steps: 30 }));
    expect([coarse.stats.cutbacks, fine.stats.cutbacks]).toEqual([0, 0]);
    expectClose(coarse.curves.shear, fine.curves.shear, 0.02);
  });

  it.each([E, A])("do not move with the coupling of %s", async (theory) => {
    const shear = async (coupling) => (await curvesOf(metal(theory, 0.04, { coupling }), turn)).shear;
    const standard = await shear(undefined);
    expectClose(await shear(3000 * mu), standard, 0.002);
    expect(Math.abs((await shear(mu))[2] / standard[2] - 1)).toBeGreaterThan(0.004);
  });

  it.each([E, A])("are the same for %s in 3D as in plane strain", async (theory) => {
    const run = (cells) => curvesOf(metal(theory, 1), [[0.01, 0.02]], { mesh: box(cells), steps: 2 });
    const plane = await run([1, 8]);
    const solid = await run([1, 8, 1]);
    for (const key of ["shear", "normal", "p"]) expectClose(solid[key], plane[key], 1e-4);
  });
});

it.each([E, A])("%s has the boundary layer of uniaxial strain in 1D", async (theory) => {
  const c = 0.25;
  const K = (2 * mu * 1.3) / (3 * 0.4);
  const strain = 0.001;
  const { stress } = await outputsOf({
    geometry: "1d",
    mesh: box([60], w),
    materials: [metal(theory, c)],
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "clamp", where: "xmax", values: { u: [`${strain * w} * t`] } },
    ],
    outputs: { stress: { reaction: "u.x", where: "xmax" } },
  });
  // stress = M e - 2 mu p, and 2 mu e - 3 mu p + c p'' = R0.
  const M = K + (4 * mu) / 3;
  const modulus = 3 * mu - (4 * mu * mu) / M;
  const z = w * Math.sqrt(modulus / c);
  const compliance = (1 - Math.tanh(z) / z) / modulus;
  expectClose(stress, (M * strain + 2 * mu * compliance * R0) / (1 + (4 * mu * mu * compliance) / M), 3e-4);
});

describe.each([E, A])("a foil bent with %s", (theory) => {
  const cells = 80;
  const width = (2 * w) / cells;
  const bend = (kappa, ...conditions) =>
    solve({
      tables: { kappa: legs(kappa) },
      geometry: "plane-strain",
      mesh: { generator: "box", origin: [0, -w], size: [width, 2 * w], cells: [1, cells] },
      materials: [metal(theory, 0.25, { nu: 0.4999, hardening: 10e3 })],
      conditions: [
        { type: "periodic", between: ["xmin", "xmax"], jump: { u: [`kappa(t) * y * ${width}`, 0] } },
        { type: "fix", where: { point: [0, 0] }, values: { u: 0 } },
        ...conditions,
      ],
      analysis: through(kappa, 1),
      outputs: {
        moment: { integral: `stress.xx * y / ${width}` },
        core: { mean: "p == 0" },
        weak: { mean: `strength < ${R0 / 1000}` },
      },
    });

  it("finds its elastic core as that shrinks", async () => {
    const { moment, core } = (await bend([0.0117, 0.025])).curves;
    expectClose(moment, [5.898e-4, 6.5781e-4], 1e-3);
    expectClose(core, [0.22427, 0.049156], width / w, 1);
  });

  it("loses its strength on the axis once the core has closed, unless it is pinned there", async () => {
    const free = await bend([0.08]);
    const pinned = await bend([0.08], { type: "microhard", where: { formula: "abs(y) < 1e-9" } });
    expect([free.outputs.weak > 0, pinned.outputs.weak]).toEqual([true, 0]);
    expectClose(pinned.outputs.moment, 8.7986e-4, 1e-3);
    expect(free.outputs.moment).toBeLessThan(0.99 * pinned.outputs.moment);
    const cautions = [free, pinned].map(({ warnings }) => warnings.filter(({ code }) => code === "state").length);
    expect(cautions).toEqual([theory === E ? 1 : 0, 0]);
  });
});

describe("the tensor theory with 2 c / 3, where the flow keeps its direction", () => {
  it.each([
    [E, 1],
    [A, 1],
    [T, 2 / 3],
  ])("shears a hardening layer as the closed form does: %s", async (theory, share) => {
    const mesh = { generator: "box", size: [2 * w, [w, w]], cells: [1, 24], grading: [1, [12, 1 / 12]] };
    const problem = layer(metal(theory, share * 0.0025, { hardening: 10e3 }), [[0.01]], { mesh, steps: 2 });
    problem.outputs.eeq = {
      probe: "sqrt(2 / 3) * norm(plasticStrain)",
      at: [1, 1.8, 1.9, 1.95].map((y) => [0, y * w]),
    };
    const { shear, eeq } = await outputsOf(problem);
    expectClose(shear, 47.992, 1e-3);
    expectClose(eeq, [0.0063118, 0.0054581, 0.0039902, 0.0024837], 5e-3);
  });

  it("bends a foil to the same moments, and past the closing of its core with no pin", async () => {
    const kappa = [0.0117, 0.025, 0.08];
    const width = w / 40;
    const { curves } = await solve({
      tables: { kappa: legs(kappa) },
      geometry: "plane-strain",
      mesh: { generator: "box", origin: [0, -w], size: [width, 2 * w], cells: [1, 80] },
      materials: [metal(T, (2 / 3) * 0.25, { nu: 0.4999, hardening: 10e3 })],
      conditions: [
        { type: "periodic", between: ["xmin", "xmax"], jump: { u: [`kappa(t) * y * ${width}`, 0] } },
        { type: "fix", where: { point: [0, 0] }, values: { u: 0 } },
      ],
      analysis: through(kappa, 1),
      outputs: {
        moment: { integral: `stress.xx * y / ${width}` },
        face: { probe: "sqrt(2 / 3) * norm(plasticStrain)", at: [0, w] },
        core: { mean: `norm(plasticStrain) < ${(1e-4 * R0) / mu}` },
      },
    });
    expectClose(curves.moment, [5.898e-4, 6.5781e-4, 8.7986e-4], 1e-3);
    expectClose(curves.face, [3.7835e-5, 1.0581e-4, 3.8694e-4], 2e-3);
    expectClose(curves.core, [0.22427, 0.049156, 0], width / w, 1);
  });
});

describe.each([E, A])("%s recovers classical plasticity", (theory) => {
  const path = [
    [0, 0.002],
    [0.002, 0.002],
    [-0.002, 0],
  ];
  const curve = { yieldStress: "20 + 300 * sqrt(p + 1e-4)" };
  const classical = (more) =>
    curvesOf({ theory: "j2", mu, nu: 0.3, ...more }, path, { mesh: box([1, 1]), isHard: false });

  it.each([curve, { ...curve, viscosity: { rate: 0.001, stress: 10, exponent: 5 } }])(
    "without a length",
    async (more) => {
      const ours = await curvesOf(metal(theory, 0, more), path, { mesh: box([1, 1]) });
      const theirs = await classical(more);
      for (const key of ["shear", "normal", "p"]) expectClose(ours[key], theirs[key], 1e-8);
    },
  );

  it("as the length falls", async () => {
    const [limit] = (await curvesOf(metal(theory, 0, { hardening: 10e3 }), [[0.01]], { mesh: box([1, 1]) })).shear;
    const mesh = { generator: "box", size: [2 * w, [w, w]], cells: [1, 30], grading: [1, [2000, 1 / 2000]] };
    for (const c of [2.5e-3, 2.5e-5, 2.5e-7]) {
      const { shear } = await curvesOf(metal(theory, c, { hardening: 10e3 }), [[0.01]], { mesh, steps: 1 });
      // The walls take a layer of width sqrt(c / h) out of the flow.
      const share = 1 - Math.sqrt(c / 10e3) / w;
      const exact = (0.01 + (Math.sqrt(3) * R0 * share) / 10e3) / (1 / mu + (3 * share) / 10e3);
      expectClose(shear[0] - limit, exact - limit, 0.03);
    }
  });
});

describe("a point with a prescribed strain and microStrain", () => {
  const coupling = 5 * mu;
  const hardening = 10e3;
  const unit = R0 / (3 * mu);

  /** Strains are [normal, shear] in the measure of eeq. */
  async function plasticStrains(theory, path) {
    const table = (k, factor) => legs(path.map((corner) => corner[k] * unit * factor));
    const { curves } = await solve({
      tables: { normal: table(0, Math.sqrt(3) / 2), shear: table(1, Math.sqrt(3)), micro: table(2, 1) },
      geometry: "plane-strain",
      mesh: box([1, 1], 1),
      materials: [metal(theory, 1, { coupling, hardening })],
      conditions: [
        {
          type: "fix",
          where: "all",
          values: { u: ["normal(t) * x + shear(t) * y", "-normal(t) * y"], microStrain: "micro(t)" },
        },
      ],
      analysis: through(path, 1),
      outputs: Object.fromEntries(
        ["plasticStrain.xx * 2 / sqrt(3)", "plasticStrain.xy * 2 / sqrt(3)", "p"].map((formula, k) => [
          `v${k}`,
          { mean: `${formula} / ${unit}` },
        ]),
      ),
    });
    return path.map((_, k) => [curves.v0[k], curves.v1[k], curves.v2[k]]);
  }

  /** The lowest point of a function in the plane, on ever finer grids. */
  function lowest(f, [x, y] = [0, 0], spacing = 0.1) {
    let best = [x, y, Infinity];
    for (let i = -80; i <= 80; i++)
      for (let j = -80; j <= 80; j++) {
        const value = f(x + i * spacing, y + j * spacing);
        if (value < best[2]) best = [x + i * spacing, y + j * spacing, value];
      }
    return spacing < 1e-4 ? best.slice(0, 2) : lowest(f, best, spacing / 20);
  }

  it.each([
    ["at right angles", [0, 5, 3.5]],
    ["obliquely back", [-2, 3, 1]],
    ["through zero, where it could also stay", [-1.2, 0, 3.5]],
    ["to zero, under a negative microStrain", [0.5, 1, -2]],
  ])("takes the lowest energy when it turns %s", async (_, [a, b, micro]) => {
    const [[x0, y0, p], after] = await plasticStrains(E, [
      [4, 0, 3],
      [a, b, micro],
    ]);
    const energy = (x, y) => {
      const dp = Math.hypot(x - x0, y - y0);
      const stored = 3 * mu * ((a - x) ** 2 + (b - y) ** 2) + coupling * (Math.hypot(x, y) - micro) ** 2;
      return (stored + hardening * (p + dp) ** 2) / 2 + 3 * mu * dp;
    };
    expectClose(after.slice(0, 2), lowest(energy), 1e-3, 1);
  });

  it("loses its stress, and does not reverse it, where the Aifantis yield stress would be negative", async () => {
    const [[x, y, p]] = await plasticStrains(A, [[1, 2, 6]]);
    expectClose([x, y, p], [1, 2, (6 * coupling - 3 * mu) / (coupling + hardening)], 1e-6);
  });
});

describe("the bar", () => {
  const bar = (material, conditions, more) => ({
    geometry: "1d",
    mesh: box([8], 1),
    materials: [{ theory: "scalar-gradient-bar", E: 200e3, nu: 0.25, length: 0.05, ...material }],
    conditions: [{ type: "fix", where: "xmin", values: { u: 0 } }, ...conditions],
    ...more,
  });

  it.each([E, A])("creeps by the power law with %s, and contracts sideways", async (model) => {
    const viscosity = { rate: 1e-3, stress: 40, exponent: 3 };
    const outputs = { u: { probe: "u.x", at: [1] }, lateral: { mean: "strain.yy" } };
    const pulled = [{ type: "traction", where: "xmax", value: [100] }];
    const { u, lateral } = await outputsOf(
      bar({ model, yieldStress: R0, viscosity }, pulled, { analysis: { duration: 2, steps: 2 }, outputs }),
    );
    expectClose([u, lateral], [5e-4 + 0.016, -1.25e-4 - 0.008], 1e-6);
  });

  it.each([
    [E, 1],
    [A, -1],
  ])("with %s answers a slight push with flow of the sign %d", async (model, sign) => {
    const start = "0.025 * (x - 1)^2";
    const conditions = [
      { type: "traction", where: "xmin", field: "microStrain", value: 200 * 0.05 },
      { type: "traction", where: "xmax", value: [-0.01] },
    ];
    const { end } = await outputsOf(
      bar({ model, yieldStress: 0, viscosity: { rate: 1e-3, stress: 50 } }, conditions, {
        initial: { values: { plasticStrain: start, p: start } },
        analysis: { duration: 10, steps: 5 },
        outputs: { end: { probe: "plasticStrain", at: [1] } },
      }),
    );
    expectClose(end, (sign * 1e-2 * (10 - sign * 0.01)) / 50, 1e-4);
  });

  it.each([E, A])("with %s and no yield stress rests in a prestrain, where only rounding drives it", async (model) => {
    const start = {
      plasticStrain: "0.1 + x / 7",
      p: "0.1 + x / 7",
      microStrain: "0.1 + x / 7",
      "u.x": "0.1 * x + x^2 / 14",
    };
    const slope = [{ type: "traction", where: ["xmin", "xmax"], field: "microStrain", value: "200 / 7 * nx" }];
    const { change } = await outputsOf(
      bar({ model, yieldStress: 0, viscosity: { rate: 1e-3, stress: 50 } }, slope, {
        initial: { values: start },
        outputs: { change: { mean: `abs(plasticStrain - (${start.plasticStrain}))` } },
      }),
    );
    expect(change).toBeLessThan(1e-12);
  });

  it("needs a yield stress or a viscosity", async () => {
    const { message } = await errorOf(() => solve(bar({ model: E, yieldStress: 0 }, [])));
    expect(message).toMatch(/yieldStress.*without viscosity/);
  });
});
