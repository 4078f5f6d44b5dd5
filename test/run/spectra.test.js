import { describe, expect, it } from "vitest";
import { check, solve } from "../../src/index.js";
import { defineTheory, normSquared, positive, product, scalar, sum } from "../../src/theory/index.js";
import { example } from "../support/hosted.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";

const solid = { theory: "elasticity", lambda: 2, mu: 1, density: 1 };
const box = (geometry, size, cells, more) => ({
  geometry,
  mesh: { generator: "box", size, cells },
  materials: [solid],
  ...more,
});
const periodic = (axes) => [...axes].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] }));
const held = [{ type: "fix", where: "xmin", values: { u: 0 } }];
const rising = (list) => list.toSorted((a, b) => a - b);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);

describe("modes", () => {
  it("of a bar, with shapes of unit mass", async () => {
    const outputs = {
      tip: { probe: "u.x", at: [1] },
      mass: { integral: "u.x^2" },
      force: { reaction: "u.x", where: "xmin" },
      first: { entry: "frequencies[0]" },
    };
    const result = await solve(
      box("1d", [1], [60], { conditions: held, analysis: { type: "modal", modes: 4 }, outputs }),
    );
    expectClose(result.outputs.frequencies, [0.5, 1.5, 2.5, 3.5], 1e-6);
    expectClose([result.outputs.first, ...result.outputs.mass], [0.5, 1, 1, 1, 1], 1e-8);
    expectClose(result.outputs.tip.map(Math.abs), Array(4).fill(Math.SQRT2), 1e-5);
    expectClose(result.outputs.force[0], -2 * Math.SQRT2 * Math.PI, 1e-7);
    const second = result.shape(1);
    const { points } = second.mesh;
    const { values } = second.field("u");
    const sign = -Math.sign(second.outputs.tip);
    expectClose(
      Array.from(values),
      Array.from(points, (x) => sign * Math.SQRT2 * Math.sin(1.5 * Math.PI * x)),
      1e-6,
    );
    expect(second.frequency).toBe(result.outputs.frequencies[1]);
    expect(result.curvesToCsv().split("\n")[0]).toMatch(/^mode,frequencies,angularFrequencies,tip/);
    expect((await errorOf(() => result.shape(4))).message).toMatch(/no such shape; this result has 4/);
  });

  it("near a frequency", async () => {
    const { frequencies } = await outputsOf(
      box("1d", [1], [200], { conditions: held, analysis: { type: "modal", modes: 3, near: 10.4 } }),
    );
    expectClose(frequencies, [9.5, 10.5, 11.5], 1e-5);
  });

  it("of a free cube: six are zero, and the others come in its multiples", async () => {
    const { frequencies } = await outputsOf(
      box("3d", [1, 1, 1], [2, 2, 2], { analysis: { type: "modal", modes: 14 } }),
    );
    expect(frequencies.slice(0, 6)).toEqual(Array(6).fill(0));
    const copies = frequencies
      .slice(6)
      .map((frequency) => frequencies.filter((other) => Math.abs(other / frequency - 1) < 1e-9).length);
    expect(rising(copies)).toEqual([2, 2, 3, 3, 3, 3, 3, 3]);
  });

  it("of a periodic cube: all twelve copies of the first shear wave", async () => {
    const { frequencies } = await outputsOf(
      box("3d", [1, 1, 1], [3, 3, 3], { conditions: periodic("xyz"), analysis: { type: "modal", modes: 16 } }),
    );
    expectClose(frequencies.slice(0, 15), [0, 0, 0, ...Array(12).fill(frequencies[3])], 1e-9);
    expectClose(frequencies.slice(14), [1, Math.SQRT2], 0.02);
  });

  it("of a tiny mesh, all of them, and no more", async () => {
    const problem = (modes) =>
      box("1d", [1], [4], { materials: [{ ...solid, orders: { u: 1 } }], analysis: { type: "modal", modes } });
    const exact = range(0, 4).map(
      (n) => 8 * Math.sqrt((6 * (1 - Math.cos((n * Math.PI) / 4))) / (2 + Math.cos((n * Math.PI) / 4))),
    );
    expectClose((await outputsOf(problem(5))).angularFrequencies, exact, 1e-10);
    expect((await errorOf(() => solve(problem(6)))).message).toMatch(/only 5 modes/);
  });

  it.each([1, 1e-9])("of a free bar with a contrast of a million, at the size %d", async (size) => {
    const materials = [{ ...solid, lambda: 2e6, mu: 1e6, where: { formula: `x > ${size / 2}` } }, solid];
    const { angularFrequencies } = await outputsOf(
      box("1d", [size], [200], { materials, analysis: { type: "modal", modes: 3 } }),
    );
    // A bar with an equal, rigid mass at its end: tan(a) = -a.
    expectClose(
      angularFrequencies.map((omega) => (omega * size) / 4),
      [0, 2.028758, 4.91318],
      1e-5,
    );
  });

  it.each([0.49, 0.5])("with a pressure field, at nu = %d", async (nu) => {
    const materials = [{ theory: "elasticity", mu: 1, nu, density: 1 }];
    const problem = box("plane-strain", [1, 1], [8, 8], {
      materials,
      conditions: [{ type: "symmetry", where: "boundary" }],
      analysis: { type: "modal", modes: 3 },
    });
    expectClose((await outputsOf(problem)).frequencies, [Math.SQRT2 / 2, Math.sqrt(5) / 2, Math.sqrt(5) / 2], 1e-3);
    const slab = {
      ...problem,
      mesh: { generator: "box", size: [100, 1], cells: [8, 1] },
      analysis: { type: "modal", modes: 1 },
    };
    if (nu < 0.5) expectClose((await outputsOf(slab)).frequencies, [Math.sqrt(51) / 200], 3e-5);
  });

  it("say that loads and damping play no part", async () => {
    const more = {
      conditions: [...held, { type: "body-force", value: 1 }],
      materials: [{ ...solid, damping: { mass: 1 } }],
    };
    const { warnings } = await solve(box("1d", [1], [4], { ...more, analysis: { type: "modal", modes: 1 } }));
    expect(warnings.map(({ message }) => message).join()).toMatch(/no prestress.*without damping/);
  });
});

describe("harmonic response", () => {
  const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
  const over = (p, [c, d]) => times(p, [c, -d]).map((part) => part / (c * c + d * d));
  const root = ([a, b]) => [
    Math.sqrt((Math.hypot(a, b) + a) / 2),
    Math.sign(b) * Math.sqrt((Math.hypot(a, b) - a) / 2),
  ];
  const cos = ([a, b]) => [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)];
  const sin = ([a, b]) => [Math.sin(a) * Math.cosh(b), Math.cos(a) * Math.sinh(b)];
  const frequencies = [0.2, 0.45, 1.3];

  it.each([
    [
      {},
      () => [
        [4, 0],
        [1, 0],
      ],
    ],
    [
      { damping: { mass: 0.4, stiffness: 0.03 } },
      (w) => [
        [4, 0.12 * w],
        [1, -0.4 / w],
      ],
    ],
    [{ relaxation: [{ share: 0.5, time: 0.3 }] }, (w) => [over([2, 1.2 * w], [1, 0.3 * w]), [1, 0]]],
  ])("of a shaken bar with %j", async (losses, moduli) => {
    const parts = ["real", "imaginary", "amplitude", "phase"].map((part) => [part, { probe: "u.x", at: [1], part }]);
    const result = await solve(
      box("1d", [1], [60], {
        materials: [{ ...solid, ...losses }],
        conditions: [{ type: "fix", where: "xmin", values: { u: 1 } }],
        analysis: { type: "harmonic", frequencies },
        outputs: {
          ...Object.fromEntries(parts),
          force: { reaction: "u.x", where: "xmin" },
          speed: { probe: "velocity.x", at: [1] },
        },
      }),
    );
    frequencies.forEach((frequency, j) => {
      const w = 2 * Math.PI * frequency;
      const [modulus, density] = moduli(w);
      const k = root(over(density, modulus)).map((part) => part * w);
      const tip = over([1, 0], cos(k));
      const { outputs } = result.shape(j);
      expectClose(
        [outputs.real, outputs.imaginary, outputs.amplitude, outputs.speed / w],
        [...tip, Math.hypot(...tip), Math.hypot(...tip)],
        1e-6,
      );
      expectClose(
        [Math.cos((outputs.phase * Math.PI) / 180), Math.sin((outputs.phase * Math.PI) / 180)],
        tip.map((part) => part / Math.hypot(...tip)),
        1e-6,
      );
      expectClose(outputs.force, Math.hypot(...times(times(modulus, k), times(sin(k), tip))), 1e-6);
      const { values, imaginary } = result.shape(j).field("u");
      const end = result.mesh.points.indexOf(1);
      expectClose([values[end], imaginary[end]], tip, 1e-6);
    });
  });

  it("is the static solution at zero frequency, where a free body has none", async () => {
    const load = { type: "traction", where: "xmax", value: [0, 1] };
    const problem = box("plane-strain", [3, 1], [6, 2], {
      conditions: [...held, load],
      outputs: { sag: { probe: "u.y", at: [3, 0] } },
    });
    const analysis = { type: "harmonic", frequencies: [0] };
    expectClose((await outputsOf({ ...problem, analysis })).sag, (await outputsOf(problem)).sag, 1e-10);
    expect((await errorOf(() => solve({ ...problem, analysis, conditions: [load] }))).message).toMatch(
      /at the frequency 0 nothing resists u/,
    );
  });
});

describe("bands", () => {
  it("of a laminate obey its transfer matrix, and list its gaps", async () => {
    const { outputs, spectrum } = await solve({
      ...box("1d", [[0.4, 0.6]], [[30, 30]], {
        conditions: periodic("x"),
        analysis: { type: "bands", bands: 4, points: 7 },
      }),
      materials: [{ ...solid, lambda: 34, density: 4, where: "xlayer1" }, solid],
    });
    const halfTrace = (w) =>
      Math.cos((0.4 * w) / 3) * Math.cos(0.3 * w) - ((6 + 1 / 6) / 2) * Math.sin((0.4 * w) / 3) * Math.sin(0.3 * w);
    expectClose(
      spectrum.values,
      range(0, 6).map((k) => (k * Math.PI) / 6),
      1e-12,
    );
    outputs.angularFrequencies.forEach((omegas, k) =>
      expectClose(omegas.map(halfTrace), Array(4).fill(Math.cos(spectrum.values[k])), 1e-4, 1),
    );
    const centre = outputs.frequencies[0];
    const edge = outputs.frequencies[6];
    expect(outputs.gaps).toEqual([edge.slice(0, 2), centre.slice(1, 3), edge.slice(2)]);
    expect(spectrum.ticks.map(({ name }) => name)).toEqual(["Γ", "X"]);
  });

  it.each([{}, { splines: ["u"], orders: { u: 3 } }])(
    "of a uniform square are its folded plane waves (%#)",
    async (space) => {
      const analysis = { type: "bands", bands: 8, path: ["G", "X", "M", [0.7, -1.9]], points: 4 };
      const outputs = {
        ends: {
          probe: "u.x",
          at: [
            [0, 0.3],
            [1, 0.3],
          ],
          part: "phase",
        },
      };
      const result = await solve(
        box("plane-strain", [1, 1], [8, 8], {
          materials: [{ ...solid, ...space }],
          conditions: periodic("xy"),
          analysis,
          outputs,
        }),
      );
      result.spectrum.waveVectors.forEach(([kx, ky], j) => {
        const lengths = range(-2, 2).flatMap((m) =>
          range(-2, 2).map((n) => Math.hypot(kx + 2 * Math.PI * m, ky + 2 * Math.PI * n)),
        );
        expectClose(result.outputs.angularFrequencies[j], rising(lengths.flatMap((k) => [k, 2 * k])).slice(0, 8), 1e-3);
      });
      const [left, right] = result.outputs.ends.at(-1)[0];
      expectClose((right - left + 360) % 360, (0.7 * 180) / Math.PI, 1e-6);
      expect(result.outputs.gaps).toEqual([]);
    },
  );
});

describe("plane waves", () => {
  const waves = async (material, waveNumbers, geometry = "3d", more = {}, options = {}) =>
    (
      await outputsOf(
        { geometry, materials: [material], analysis: { type: "dispersion", waveNumbers, ...more } },
        options,
      )
    ).angularFrequencies;

  it("of a cubic crystal depend on the direction", async () => {
    const crystal = { theory: "elasticity", C11: 168, C12: 121, C44: 75, density: 9 };
    const [found] = await waves(crystal, [2], "3d", { direction: [1, 1, 0] });
    expectClose(
      found,
      [23.5, 75, 219.5].map((modulus) => 2 * Math.sqrt(modulus / 9)),
      1e-12,
    );
  });

  it("of a strain gradient solid know nothing of its mixed element", async () => {
    const material = {
      ...solid,
      theory: "strain-gradient",
      gradient: { model: "aifantis", length: 0.5 },
      inertiaLength: 0.3,
    };
    const exact = (k) => [1, 1, 2].map((c) => c * k * Math.sqrt((1 + 0.25 * k * k) / (1 + 0.09 * k * k)));
    for (const k of [0.1, 40]) expectClose(await waves(material, [k], "3d", { direction: [1, 2, 3] }), exact(k), 1e-10);
  });

  it.each([
    { theory: "cosserat", coupling: 2, length: 0.1 },
    { theory: "micromorphic", coupling: 2, length: 0.1 },
    { theory: "strain-gradient", gradient: { model: "aifantis", length: 0.1 } },
  ])("of $theory are the bands of a meshed strip", async (theoryKeys) => {
    const material = { ...solid, ...theoryKeys, inertiaLength: 0.2 };
    const [exact] = await waves(material, [3], "plane-strain");
    const analysis = { type: "bands", bands: exact.length, waveVectors: [[3, 0]] };
    const { angularFrequencies } = await outputsOf(
      box("plane-strain", [0.01, 0.01], [1, 1], { materials: [material], conditions: periodic("xy"), analysis }),
    );
    expectClose(
      angularFrequencies[0].map((omega, j) => omega / exact[j]),
      exact.map(() => 1),
      2e-4,
    );
  });

  it("of a user's theory have their cut-off, and a negative inertia is named", async () => {
    const plate = (sign) =>
      defineTheory({
        name: "plate",
        parameters: { bed: positive("stress") },
        fields: { w: scalar({ order: 3, derivatives: 2 }) },
        energy: ({ w }, { bed }) => sum(normSquared(w.grad.grad), bed.times(w.squared())).times(0.5),
        kinetic: ({ w }, { density }) => product(0.5, density, w.squared().plus(normSquared(w.grad).times(sign))),
      });
    const run = (sign) =>
      waves(
        { theory: "plate", bed: 4, density: 1 },
        [0, 2],
        "plane-strain",
        { direction: [3, 4] },
        { theories: [plate(sign)] },
      );
    expectClose(await run(1), [2, 2], 1e-12);
    expect((await errorOf(() => run(-1))).message).toMatch(/k = 2, its kinetic energy is not positive/);
  });
});

const bar = (analysis, more) => box("1d", [1], [4], { conditions: held, analysis, ...more });
it.each([
  [bar({ type: "modal" }, { conditions: [{ type: "body-force", value: "t" }] }), /has no time/],
  [
    bar({ type: "modal" }, { materials: [{ ...solid, theory: "j2", yieldStress: 1 }] }),
    /materials\[0\]: this law has history/,
  ],
  [bar({ type: "modal" }, { outputs: { frequencies: { mean: "u.x" } } }), /rename yours/],
  [bar({ type: "modal" }, { outputs: { a: { entry: "frequency[0]" } } }), /did you mean 'frequencies'/],
  [bar({ type: "modal" }, { outputs: { a: { mean: "u.x", part: "real" } } }), /only harmonic, bands and effective/],
  [
    bar({ type: "harmonic", frequencies: [1] }, { outputs: { a: { mean: "mises(stress)" } } }),
    /not linear in the fields/,
  ],
  [bar({ type: "harmonic", frequencies: [-1] }), /frequencies\[0\]: -1 is negative/],
  [bar({ type: "bands" }), /need a periodic condition/],
  [bar({ type: "bands", path: ["G", "M"] }, { conditions: periodic("x") }), /no point of this lattice 'M'/],
  [
    box("plane-strain", [1, 1], [1, 1], {
      conditions: periodic("x"),
      analysis: { type: "bands", waveVectors: [[0, 1]] },
    }),
    /not periodic in this direction/,
  ],
  [
    bar(
      { type: "bands" },
      { conditions: [...periodic("x"), { type: "tie", where: { formula: "x > 0.6" }, components: ["u"] }] },
    ),
    /joins a periodic face/,
  ],
  [bar({ type: "dispersion", waveNumbers: [1] }), /mesh: a dispersion analysis is of an unbounded material/],
])("refuses %#", async (problem, message) => {
  expect((await errorOf(() => check(problem))).message).toMatch(message);
});

it("keeps the spectrum when an entry is missing", async () => {
  const error = await errorOf(() =>
    solve(
      bar(
        { type: "bands", bands: 2, points: 2 },
        { conditions: periodic("x"), outputs: { gap: { entry: "gaps[3][0]" } } },
      ),
    ),
  );
  expect(error.message).toMatch(/outputs.gap.entry: there is no entry 3/);
  expect(error.result.outputs.frequencies).toHaveLength(2);
});

it("gives bands and their modes the same bits on any number of threads", async () => {
  const built = await import("../../dist/index.js");
  const problem = {
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [12, 12] },
    materials: [
      { theory: "elasticity", E: 30, nu: 0.3, density: 5, where: { formula: "max(x, y) < 0.5" } },
      { theory: "elasticity", E: 1, nu: 0.3, density: 1 },
    ],
    conditions: ["x", "y"].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] })),
    analysis: { type: "bands", bands: 4, path: ["X", "G", "M"], points: 10 },
  };
  const one = await built.solve(problem, { threads: 1 });
  const two = await built.solve(problem, { threads: 2 });
  expect(two.stats.isThreaded).toBe(true);
  expect(two.stats.factorEntries * 10).toBeGreaterThan(2e6);
  expect(two.outputs).toEqual(one.outputs);
  expect(two.shape(6, 3).field("u")).toEqual(one.shape(6, 3).field("u"));
});

it("counts the iterations of bands alike on any number of threads", async () => {
  const built = await import("../../dist/index.js");
  const iterations = async (threads) => (await built.solve(example("phononic-crystal"), { threads })).stats.iterations;
  expect(await iterations(2)).toBe(await iterations(1));
});
