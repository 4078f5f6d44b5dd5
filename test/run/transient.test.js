import { describe, expect, it } from "vitest";
import { Arena } from "../../src/kernel/arena.js";
import { check, solve } from "../../src/index.js";
import { defineTheory, normSquared, positive, product, sum, vector } from "../../src/theory/index.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";
import { neoHooke } from "../support/theories.js";

const steel = { theory: "elasticity", E: 4, nu: 0, density: 1 };
const ENERGIES = Object.fromEntries(
  ["kinetic", "stored", "total", "work", "dissipated", "error"].map((energy) => [energy, { energy }]),
);

/** A bar of length 1 and wave speed 2. */
const bar = (analysis, more = {}, cells = 20) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [cells] },
  materials: [steel],
  conditions: [{ type: "fix", where: "xmin", values: { u: 0 } }],
  analysis: { type: "transient", duration: 1.3, ...analysis },
  outputs: { tip: { probe: "u.x", at: [1] } },
  ...more,
});
/** Its first mode has omega = pi. */
const plucked = { initial: { values: { u: "sin(pi * x / 2)" }, rates: { u: "2 * sin(pi * x / 2)" } } };
const swing = (t) => Math.cos(Math.PI * t) + (2 / Math.PI) * Math.sin(Math.PI * t);

/** A nonlinear law that is this bar at small strain, so that the general path can be compared with the linear one. */
const stiffening = defineTheory({
  name: "stiffening",
  parameters: { E: positive("stress"), cubic: positive("stress") },
  fields: { u: vector({ order: 2 }) },
  energy: ({ u }, { E, cubic }) =>
    sum(product(0.5, E, normSquared(u.grad)), product(0.25, cubic, normSquared(u.grad).squared())),
});
const theories = [stiffening, neoHooke];
const nearlyLinear = { theory: "stiffening", E: 4, cubic: 1e-12, density: 1 };

describe("schemes", () => {
  it.each([
    ["average-acceleration", 2],
    ["linear-acceleration", 2],
    ["central-difference", 2],
    ["fox-goodwin", 4],
    [{ beta: 0.3025, gamma: 0.6 }, 1],
  ])("%j keeps the phase to order %i", async (scheme, order) => {
    // One linear cell is one oscillator, with omega^2 = 12.
    const problem = (steps) => ({
      ...bar({ scheme, steps, duration: 1.1 }, { initial: { values: { u: "x" } } }, 1),
      materials: [{ ...steel, orders: { u: 1 } }],
    });
    const errors = [];
    for (const steps of [200, 400]) errors.push((await outputsOf(problem(steps))).tip - Math.cos(1.1 * Math.sqrt(12)));
    expectClose(Math.log2(errors[0] / errors[1]), order, 0.1);
  });

  it("factorises once for the start and once for all steps, and allocates nothing in them", async () => {
    const counts = [];
    const { allocate } = Arena.prototype;
    for (const steps of [50, 500]) {
      let calls = 0;
      Arena.prototype.allocate = function (bytes) {
        return (calls++, allocate.call(this, bytes));
      };
      const conditions = [
        { type: "fix", where: "xmin", values: { u: "0.1 * sin(t)" } },
        { type: "traction", where: "xmax", value: "sin(3 * t)" },
        { type: "point-force", at: [0.5], value: "t" },
      ];
      const { stats } = await solve(bar({ steps }, { conditions })).finally(
        () => (Arena.prototype.allocate = allocate),
      );
      counts.push([calls, stats.factorisations]);
    }
    expect(counts[1]).toEqual(counts[0]);
    expect(counts[0][1]).toBe(2);
  });

  it("runge-kutta follows its tolerance", async () => {
    const problem = (tolerance) => ({
      ...bar({ scheme: "runge-kutta", tolerance, duration: 13 }, { initial: { values: { u: "x" } } }, 1),
      materials: [{ ...steel, orders: { u: 1 } }],
    });
    const loose = await solve(problem(1e-5));
    const tight = await solve(problem(1e-10));
    const errorOf = ({ outputs }) => Math.abs(outputs.tip - Math.cos(13 * Math.sqrt(12)));
    expect(errorOf(loose)).toBeLessThan(1e-3);
    expect(errorOf(tight)).toBeLessThan(1e-8);
    expectClose(tight.stats.steps / loose.stats.steps, 10, 0.15);
  });

  it.each([
    ["average-acceleration", steel, { steps: 800 }],
    ["runge-kutta", steel, {}],
    ["average-acceleration", nearlyLinear, { steps: 800 }],
    ["runge-kutta", nearlyLinear, {}],
    ["central-difference", steel, { steps: 800, mass: "lumped" }],
  ])("%s starts from values and rates (%#)", async (scheme, material, more) => {
    const { tip } = await outputsOf(bar({ scheme, ...more }, { ...plucked, materials: [material] }, 10), { theories });
    expectClose(tip, swing(1.3), 2e-5);
  });
});

describe("loads and supports", () => {
  const ways = [
    ["linear", steel, { steps: 1040 }],
    ["conditionally stable", steel, { steps: 1040, scheme: "linear-acceleration" }],
    ["nonlinear", nearlyLinear, { steps: 520 }],
    ["explicit", steel, { scheme: "runge-kutta" }],
  ];

  it.each(ways)("a moving support sends a wave, and bears its force (%s)", async (_, material, analysis) => {
    const conditions = [{ type: "fix", where: "xmin", values: { u: "(1 - cos(8 * t))^2" } }];
    const outputs = {
      u: { probe: "u.x", at: [0.3] },
      v: { probe: "velocity.x", at: [0.3] },
      force: { reaction: "u.x", where: "xmin" },
    };
    const problem = bar(
      { ...analysis, duration: 0.4, record: [] },
      { conditions, materials: [material], outputs: { ...outputs, ...ENERGIES } },
      40,
    );
    const found = await outputsOf(problem, { theories });
    const g = (t) => (1 - Math.cos(8 * t)) ** 2;
    const rate = (t) => 16 * (1 - Math.cos(8 * t)) * Math.sin(8 * t);
    expectClose(found.u, g(0.25), 1e-4);
    expectClose(found.v, rate(0.25), 1e-3);
    expectClose(found.force, 2 * rate(0.4), 1e-3, 40);
    expectClose(found.work, found.total, 1e-4);
  });

  it.each(ways)("impulses and a step load give a free bar their momentum (%s)", async (_, material, analysis) => {
    const conditions = [
      { type: "body-force", value: 3, impulse: true },
      { type: "body-force", value: -1, impulse: true, from: 0.5 },
      { type: "body-force", value: "if(t < 0.25, 4, 0)" },
      { type: "body-force", value: 10, from: 1 },
    ];
    const outputs = { u: { mean: "u.x" }, v: { mean: "velocity.x" }, ...ENERGIES };
    const found = await outputsOf(bar({ ...analysis, record: [] }, { conditions, materials: [material], outputs }, 2), {
      theories,
    });
    expectClose([found.v, found.u], [6, 3 * 1.3 - 0.8 + (0.125 + 1.05) + 5 * 0.09], 1e-7);
    expectClose([found.kinetic, found.work], [18, 18], 1e-7);
  });

  it("a support that is released or added keeps the state", async () => {
    const conditions = [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "hold", where: "xmax", components: ["u"], until: 0.5 },
    ];
    const initial = { values: { u: "x" } };
    const late = await outputsOf(bar({ duration: 0.8, steps: 160 }, { conditions, initial }));
    expectClose(late.tip, (await outputsOf(bar({ duration: 0.3, steps: 60 }, { initial }))).tip, 1e-9);
  });

  it("a corner in a support's motion jerks a body with gradient inertia", async () => {
    const materials = [{ theory: "gradient-elastodynamics", E: 4, nu: 0, density: 1, length: 0.3, alpha: 1, gamma: 0 }];
    const tipFor = async (u) =>
      (
        await outputsOf(
          bar(
            { steps: 2600, record: [] },
            { materials, conditions: [{ type: "fix", where: "xmin", values: { u } }] },
            6,
          ),
        )
      ).tip;
    const rounded = (t) => `(${t} + sqrt((${t})^2 + 4e-6)) / 2`;
    expectClose(
      await tipFor("ramp((t - 0.2) / 0.5)"),
      await tipFor(`2 * (${rounded("t - 0.2")} - ${rounded("t - 0.7")})`),
      2e-3,
    );
  });
});

describe("losses", () => {
  it.each([steel, nearlyLinear])(
    "Rayleigh's damping makes a mode decay, and closes the balance (%#)",
    async (material) => {
      const materials = [{ ...material, damping: { mass: 0.3, stiffness: 0.02 } }];
      const problem = bar({ steps: 650, record: [] }, { materials, initial: { values: plucked.initial.values } }, 10);
      const found = await outputsOf({ ...problem, outputs: { ...problem.outputs, ...ENERGIES } }, { theories });
      const decay = (0.3 + 0.02 * Math.PI ** 2) / 2;
      const omega = Math.sqrt(Math.PI ** 2 - decay ** 2);
      expectClose(
        found.tip,
        Math.exp(-1.3 * decay) * (Math.cos(1.3 * omega) + (decay / omega) * Math.sin(1.3 * omega)),
        3e-5,
      );
      expectClose(found.total + found.dissipated, Math.PI ** 2 / 4, 1e-5);
      expect(Math.abs(found.error)).toBeLessThan(1e-9);
    },
  );

  it("a theory's own damping, on a surface too, absorbs a wave", async () => {
    const absorbing = defineTheory({
      name: "absorbing",
      parameters: { E: positive("stress") },
      fields: { u: vector({ order: 2 }) },
      energy: ({ u }, { E }) => product(0.5, E, normSquared(u.grad)),
      surface: {
        parameters: { impedance: positive("stress / speed") },
        damping: ({ u }, { impedance }) => product(0.5, impedance, normSquared(u)),
      },
    });
    const conditions = [
      { type: "traction", where: "xmin", value: "if(t < 0.4, sin(pi * t / 0.4)^4, 0)" },
      { type: "surface", where: "xmax", law: { impedance: 2 } },
    ];
    const problem = bar(
      { steps: 400, record: [] },
      { conditions, materials: [{ theory: "absorbing", E: 4, density: 1 }], outputs: ENERGIES },
      40,
    );
    const found = await outputsOf(problem, { theories: [absorbing] });
    expectClose([found.work, found.dissipated], Array(2).fill((0.4 * 35) / 128 / 2), 1e-3);
    expect(found.total).toBeLessThan(1e-6 * found.work);
  });

  const relaxation = [
    { share: 0.3, time: 0.2 },
    { share: 0.2, time: 2 },
  ];
  const modulus = (t) => 4 * (0.5 + 0.3 * Math.exp(-t / 0.2) + 0.2 * Math.exp(-t / 2));

  it("a viscoelastic bar relaxes without inertia, in its stress and its reaction", async () => {
    const conditions = [{ type: "fix", where: "boundary", values: { u: "x * ramp(t / 1e-6)" } }];
    const outputs = {
      stress: { probe: "stress.xx", at: [0.5] },
      force: { reaction: "u.x", where: "xmax" },
      strain: { mean: "strain.xx" },
    };
    const found = await outputsOf({
      ...bar({}, { conditions, outputs }, 2),
      materials: [{ ...steel, relaxation }],
      analysis: { duration: 0.5 },
    });
    expectClose([found.stress, found.force, found.strain], [modulus(0.5), modulus(0.5), 1], 1e-5);
  });

  it("a driven viscoelastic bar settles into its harmonic response", async () => {
    const materials = [{ ...steel, relaxation: [{ share: 0.6, time: 0.2 }] }];
    const outputs = { tip: { probe: "u.x", at: [1] }, stress: { probe: "stress.xx", at: [0.5] } };
    const loaded = (value) => [...bar().conditions, { type: "traction", where: "xmax", value }];
    const problem = bar(
      { duration: 30, steps: 12000, record: [] },
      { materials, conditions: loaded("cos(2 * pi * t)"), outputs: { ...outputs, ...ENERGIES } },
      5,
    );
    const found = await outputsOf(problem);
    const real = Object.fromEntries(
      Object.entries(outputs).map(([name, output]) => [name, { ...output, part: "real" }]),
    );
    const steady = await outputsOf({
      ...problem,
      conditions: loaded(1),
      analysis: { type: "harmonic", frequencies: [1] },
      outputs: real,
    });
    expectClose([found.tip, found.stress], [steady.tip, steady.stress], 1e-3);
    expect(found.dissipated).toBeGreaterThan(0.9 * found.work);
    expect(Math.abs(found.error)).toBeLessThan(1e-8 * found.work);
  });

  it("a plastic wave follows the elastic one, and the balance counts its work", async () => {
    // Shear waves: mu = 1, the yield stress in shear is 1, and the plastic tangent 1/4.
    const problem = {
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 0.02], cells: [50, 1] },
      materials: [{ theory: "j2", mu: 1, nu: 0.3, yieldStress: Math.sqrt(3), hardening: 1, density: 1 }],
      conditions: [
        { type: "periodic", between: ["ymin", "ymax"] },
        { type: "traction", where: "xmin", value: [0, "-1.5 * ramp(t / 0.15)"] },
      ],
      analysis: { type: "transient", duration: 0.8, steps: 160, record: [] },
      outputs: {
        stress: {
          probe: "stress.xy",
          at: [
            [0.1, 0],
            [0.52, 0],
            [0.95, 0],
          ],
        },
        ...ENERGIES,
      },
    };
    const found = await outputsOf(problem);
    expectClose(found.stress, [1.5, 1, 0], 0.03);
    expect(found.dissipated).toBeGreaterThan(0.1 * found.work);
    expect(Math.abs(found.error)).toBeLessThan(1e-8 * found.work);
  });
});

describe("fields without inertia", () => {
  const gradient = { theory: "strain-gradient", E: 4, nu: 0, density: 1, gradient: { model: "aifantis", length: 0.1 } };
  const wave = (material, more) => ({
    ...bar({ duration: 0.3, steps: 300, record: [] }, { materials: [material], ...more }, 32),
    conditions: [{ type: "periodic", between: ["xmin", "xmax"] }],
    initial: { values: { u: "cos(2 * pi * x)" } },
  });
  const omega = 4 * Math.PI * Math.sqrt(1 + (0.2 * Math.PI) ** 2);

  it("start in equilibrium with the others", async () => {
    const found = await outputsOf(wave(gradient, { outputs: { tip: { probe: "u.x", at: [1] }, ...ENERGIES } }));
    expectClose(found.tip, Math.cos(0.3 * omega), 5e-3, 1);
    expectClose(found.total, omega ** 2 / 4, 5e-3);
    expect(Math.abs(found.error)).toBeLessThan(1e-8 * found.total);
  });

  it("do so beside a nonlinear material too", async () => {
    const beside = (material) =>
      wave(gradient, { materials: [{ ...gradient, where: { formula: "abs(x - 0.5) < 0.25" } }, material] });
    expectClose((await outputsOf(beside(nearlyLinear), { theories })).tip, (await outputsOf(beside(steel))).tip, 1e-5);
  });

  it.each(["runge-kutta", "linear-acceleration"])("are refused by %s", async (scheme) => {
    const problem = wave(gradient);
    const error = await errorOf(() => solve({ ...problem, analysis: { ...problem.analysis, scheme } }));
    expect(error.message).toMatch(/analysis.scheme: .* no inertia.*use average-acceleration/);
  });
});

it("a large vibration keeps its energy to second order in the step", async () => {
  const errors = [];
  for (const steps of [100, 200]) {
    const materials = [{ theory: "stiffening", E: 4, cubic: 2, density: 1 }];
    const found = await outputsOf(
      bar({ duration: 0.4, steps, record: [] }, { ...plucked, materials, outputs: ENERGIES }, 4),
      { theories },
    );
    errors.push(found.error / found.total);
  }
  expectClose(errors[0] / errors[1], 4, 0.2);
});

it.each([
  ["linear", { ...steel, relaxation: [{ share: 0.5, time: 1 }] }, { steps: 26 }],
  ["nonlinear", { ...nearlyLinear, cubic: 1 }, { steps: 26 }],
  ["explicit", steel, { scheme: "runge-kutta", record: 13 }],
])("a %s run resumes to the same bits", async (_, material, analysis) => {
  const conditions = [...bar().conditions, { type: "point-force", at: [1], value: 0.1, impulse: true, from: 0.5 }];
  const problem = bar(
    analysis,
    { ...plucked, conditions, materials: [material], outputs: { ...bar().outputs, ...ENERGIES } },
    4,
  );
  const checkpoints = [];
  const whole = await solve(problem, { theories, onStep: (step) => void checkpoints.push(step.checkpoint()) });
  for (const k of [2, 4, 9])
    expect((await solve(problem, { theories, resume: checkpoints[k] })).curves).toEqual(whole.curves);
});

it("gives the same motion in other units", async () => {
  const size = 1e-6;
  const time = 1e-9;
  const materials = [{ ...steel, E: 4e9, density: 1e9 * (time / size) ** 2 }];
  const initial = {
    values: { u: `sin(pi * x / ${2 * size})` },
    rates: { u: `${2 / time} * sin(pi * x / ${2 * size})` },
  };
  for (const analysis of [{ steps: 100 }, { scheme: "runge-kutta" }]) {
    const small = {
      ...bar({ ...analysis, duration: 1.3 * time }, { materials, initial }),
      outputs: { tip: { probe: "u.x", at: [size] } },
    };
    small.mesh = { ...small.mesh, size: [size] };
    expectClose((await outputsOf(small)).tip, (await outputsOf(bar(analysis, plucked))).tip, 1e-8);
  }
});

it("refines the steps with the cells", async () => {
  expect((await solve(bar({ steps: 10 }), { refine: 1 })).stats).toMatchObject({ steps: 20, cells: 40 });
});

it.each([
  [bar({}), /analysis: give the number of 'steps'/],
  [
    bar({ steps: 9 }, { materials: [{ ...steel, density: undefined }] }),
    /materials\[0\]: a transient analysis needs a density/,
  ],
  [bar({ steps: 9 }, { materials: [{ ...steel, density: 0 }] }), /no material has inertia/],
  [bar({ steps: 9, scheme: { beta: 0.25, gamma: 0.4 } }), /unstable unless/],
  [bar({ steps: 9, tolerance: 1e-3 }), /only runge-kutta controls/],
  [bar({ steps: 9, scheme: "newmark" }), /analysis.scheme/],
  [bar({ type: "transeint" }), /did you mean 'transient'/],
  [
    bar({ steps: 9 }, { conditions: [{ type: "body-force", value: "t", impulse: true }] }),
    /impulse cannot depend on t/,
  ],
  [
    bar({ type: "static" }, { conditions: [{ type: "body-force", value: 1, impulse: true }] }),
    /impulse needs analysis.type/,
  ],
  [bar({ type: "static" }, { outputs: ENERGIES }), /only a transient analysis has this balance/],
  [
    bar(
      { steps: 9 },
      {
        materials: [
          {
            ...steel,
            relaxation: [
              { share: 0.6, time: 1 },
              { share: 0.4, time: 2 },
            ],
          },
        ],
      },
    ),
    /less than 1/,
  ],
  [
    bar({ steps: 9 }, { materials: [{ ...nearlyLinear, relaxation: [{ share: 0.6, time: 1 }] }] }),
    /only a linear elastic material/,
  ],
  [bar({ steps: 9 }, { materials: [{ ...steel, damping: { mass: "x" } }] }), /damping.mass: this cannot vary/],
  [
    {
      ...bar({ steps: 9, mass: "lumped" }),
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 1], cells: [1, 1], cellType: "triangle" },
      outputs: {},
    },
    /without mass/,
  ],
])("refuses %#", async (problem, message) => {
  expect((await errorOf(() => check(problem, { theories }))).message).toMatch(message);
});
