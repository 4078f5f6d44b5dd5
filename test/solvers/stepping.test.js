import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import {
  defineTheory,
  demand,
  frozen,
  inner,
  less,
  normSquared,
  scalar,
  solveLocally,
  sum,
  work,
} from "../../src/theory/index.js";
import { errorOf, expectClose } from "../support/problems.js";

const bar = (material, conditions, outputs, more = {}) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [8] },
  materials: [material],
  conditions,
  outputs,
  ...more,
});
const spring = { theory: "elasticity", E: 1, nu: 0 };
const metal = { theory: "j2", E: 100, nu: 0, yieldStress: 1 };
const held = { type: "fix", where: "xmin", values: { u: 0 } };
const end = { end: { probe: "u.x", at: [1] }, force: { reaction: "u.x", where: "xmax" } };
const pull = (value, more) => ({ type: "traction", where: "xmax", value, ...more });

describe("steps", () => {
  it("land on the corners of tables and formulas, and a linear problem keeps its factor", async () => {
    const tables = {
      history: {
        points: [
          [0, 0],
          [0.13, 1],
          [1, 0],
        ],
      },
    };
    const { times, curves, stats } = await solve(
      bar(spring, [held, pull("history(t) + abs(t - 0.71) + min(t, 0.5)")], end, { tables, analysis: { steps: 2 } }),
    );
    expectClose(times, [0.13, 0.5, 0.71, 1], 1e-14);
    expectClose(
      curves.end,
      times.map((t) => (1 - t) / 0.87 + Math.abs(t - 0.71) + Math.min(t, 0.5)),
      1e-12,
    );
    expect(stats.factorisations).toBe(1);
  });

  it("grow from the first, and are recorded at the given times only", async () => {
    const problem = (analysis) =>
      bar(spring, [held, pull("t")], end, { analysis: { steps: 4, firstStep: 1 / 64, ...analysis } });
    const { times } = await solve(problem());
    expect(times[0]).toBe(1 / 64);
    expect(times.length).toBeLessThan(10);
    expect(Math.max(...times.map((t, k) => t - (times[k - 1] ?? 0)))).toBeLessThanOrEqual(0.25);
    expect((await solve(problem({ record: [0.7, 0.3] }))).times).toEqual([0.3, 0.7, 1]);
  });

  it("follow conditions that start and stop", async () => {
    const conditions = [
      held,
      pull("t"),
      pull(10, { from: 3 }),
      { type: "hold", where: "xmax", components: ["u"], from: 1, until: 2.5 },
    ];
    const { curves } = await solve(
      bar(spring, conditions, end, { analysis: { duration: 4, steps: 1, record: [1, 2, 3] } }),
    );
    expectClose(
      [curves.end, curves.force],
      [
        [1, 1, 3, 14],
        [0, -1, 0, 0],
      ],
      1e-12,
    );
  });

  it("check later conditions before the first", async () => {
    const phases = [];
    const error = await errorOf(() =>
      solve(bar(spring, [{ ...held, until: 0.5 }], end), { onProgress: ({ phase }) => phases.push(phase) }),
    );
    expect([error.code, phases.includes("factorisation")]).toEqual(["unconstrained", false]);
  });

  it("start from the given history", async () => {
    const initial = { values: { "plasticStrain.xx": "0.002 * x", "plasticStrain.yy": "-0.001 * x", p: 0.5 } };
    const { outputs } = await solve(bar(metal, [held], { ...end, p: { mean: "p" } }, { initial }));
    expectClose([outputs.end, outputs.p], [0.001, 0.5], 1e-12);
  });
});

describe("a run that cannot go on", () => {
  const overloaded = {
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [2, 2] },
    materials: [metal],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "clamp", where: "ymin" },
      { type: "traction", where: "ymax", value: ["t", 0] },
    ],
    analysis: { steps: 4 },
    outputs: { stress: { mean: "stress.xy" } },
  };

  it("cuts its steps up to the limit load, says when, and keeps every converged step", async () => {
    const { message, result, name } = await errorOf(() => solve(overloaded));
    expect(name).toBe("SolveError");
    expect(message).toMatch(
      /^the run cannot go on from t = 0.5773\d*, even with a step of .*more than the body can bear/,
    );
    expectClose(result.time, 1 / Math.sqrt(3), 1e-5);
    expectClose(result.curves.stress, result.times, 1e-8);
    expectClose(result.field("stress").values[1], result.time, 1e-8);
    expect(result.stats.cutbacks).toBeGreaterThan(5);
    expect(result.warnings.filter(({ code }) => code === "slow-convergence")).toHaveLength(1);
  });

  it("says so where the forces balance at a limit load, and the state runs away", async () => {
    const strip = {
      geometry: "plane-strain",
      mesh: { generator: "box", size: [2, 1], cells: [6, 3] },
      materials: [{ theory: "j2", E: 100, nu: 0.3, yieldStress: "1 + 0.2 * (1 - exp(-50 * p)) + 0.1 * x" }],
      conditions: [
        { type: "symmetry", where: ["xmin", "ymin"] },
        { type: "traction", where: "xmax", value: ["2 * t", 0] },
      ],
    };
    expect((await errorOf(() => solve(strip))).message).toMatch(/the forces balance, but the state still changes/);
  });

  it("says where and why a point has failed", async () => {
    const conditions = [held, { type: "fix", where: "xmax", values: { u: "t" } }];
    const error = await errorOf(() => solve(bar({ ...metal, yieldStress: "1 - 4 * p" }, conditions, end)));
    expect([error.code, error.path]).toEqual(["point-failed", ["materials", 0]]);
    expect(error.message).toMatch(/from t = 0.37\d+, .*the flow stress has fallen to zero in cell \d at/);
    expect(error.message).toContain("no force is applied, so this is no limit load");
  });
});

describe("a checkpoint", () => {
  const problem = {
    parameters: { strain: 0.02 },
    geometry: "plane-strain",
    mesh: { generator: "plate-with-hole", radius: 1, size: 2, cells: { radial: 3, around: 4 } },
    materials: [{ theory: "gudmundson", E: 400, nu: 0.3, yieldStress: 1, hardening: 10, length: 1 }],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin"] },
      { type: "fix", where: "xmax", values: { "u.x": "strain * cycle(t)" } },
      { type: "microhard", where: "wall", from: 0.2 },
    ],
    analysis: { duration: 0.5, steps: 6 },
    outputs: { force: { reaction: "u.x", where: "xmax" }, peak: { max: "p" } },
  };
  const bits = (result) => [result.times, result.curves, result.toVtu(), result.stats.steps];

  it("of any step, or of a cancelled run, leads to the same bits", async () => {
    const checkpoints = [];
    const whole = await solve(problem, { onStep: (step) => void checkpoints.push(step.checkpoint()) });
    const controller = new AbortController();
    const onProgress = ({ step, iteration }) => step === 5 && iteration === 2 && controller.abort();
    const { code, result } = await errorOf(() => solve(problem, { signal: controller.signal, onProgress }));
    expect([code, result.stats.steps]).toEqual(["cancelled", 4]);
    for (const resume of [...checkpoints, result.checkpoint()])
      expect(bits(await solve(problem, { resume }))).toEqual(bits(whole));
  });

  it("is refused if it is damaged, later, or of another problem", async () => {
    const good = (await solve(problem)).checkpoint();
    const messageFor = async (resume, parameters) =>
      (await errorOf(() => solve(problem, { resume, parameters }))).message;
    expect(await messageFor(good, { strain: 0.03 })).toMatch(/of another problem/);
    expect(await messageFor(good.slice(0, -100))).toMatch(/damaged or cut short/);
    expect(await messageFor(good.with(good.length - 900, good.at(-900) ^ 1))).toMatch(/damaged/);
    expect(await messageFor(good.with(19, 50))).toMatch(/has format 2, which needs a later version/);
    expect(await messageFor(new Uint8Array(5))).toMatch(/not a checkpoint/);
  });
});

describe("a user's law", () => {
  const run = (definition, conditions, outputs, more) => {
    const theory = defineTheory({
      name: "own",
      parameters: {},
      fields: { a: scalar({ order: 2 }) },
      energy: () => 0,
      ...definition,
    });
    return solve(bar({ theory: "own" }, conditions, outputs, more), { theories: [theory] });
  };
  const middle = { a: { probe: "a", at: [0.5] } };
  const gradient = ({ a }) => normSquared(a.grad).times(0.5);

  it("sees rates and accelerations of second order, from given initial ones", async () => {
    // a'' + a' + a = 0, with a = 1 and a' = -1/2 at first.
    const dissipation = ({ a }, _, { rate, acceleration }) => work(sum(acceleration.a, rate.a, a), a);
    const initial = { values: { a: 1 }, rates: { a: -0.5 } };
    const errors = [];
    for (const steps of [40, 80]) {
      const { outputs } = await run({ dissipation }, [], middle, { initial, analysis: { duration: 2, steps } });
      errors.push(Math.abs(outputs.a - Math.exp(-1) * Math.cos(Math.sqrt(3))));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
  });

  it("may be unsymmetric, which is found out", async () => {
    // 3 a' - a'' = 0
    const dissipation = ({ a }) => work(a.grad.at(0).times(3), a);
    const conditions = [{ type: "fix", where: ["xmin", "xmax"], values: { a: "x" } }];
    const { outputs, stats } = await run({ energy: gradient, dissipation }, conditions, middle);
    expectClose(outputs.a, (Math.exp(1.5) - 1) / (Math.exp(3) - 1), 1e-4);
    expect(stats.iterations).toBe(2);
  });

  it("may solve several equations at each point, with an exact tangent", async () => {
    // The flux q and a helper h obey q + h^3 = a' and h = q, listed so that the rows must be exchanged.
    const dissipation = ({ a }) => {
      const residuals = ([h, q]) => [sum(q, h.squared().times(h)).minus(a.grad.at(0)), h.minus(q)];
      return work(solveLocally({ residuals, guess: [0, 0], failure: "no flux" })[1], a.grad.at(0));
    };
    const conditions = [
      { type: "fix", where: "xmin", values: { a: 0 } },
      { type: "body-force", field: "a", value: 4 },
    ];
    const { outputs, stats } = await run({ dissipation }, conditions, { a: { probe: "a", at: [1] } });
    expectClose(outputs.a, 2 + 16, 1e-4);
    expect(stats.iterations).toBeLessThan(9);
  });

  it("may act on surfaces, with history of its own", async () => {
    // The end has a stiffness that grows with the time that it has stored.
    const surface = {
      parameters: {},
      history: { age: scalar() },
      update: (_, __, { old, dt }) => ({ age: old.age.plus(dt) }),
      energy: ({ a, age }) => a.squared().times(age).times(0.5),
    };
    const conditions = [
      { type: "fix", where: "xmin", values: { a: 1 } },
      { type: "surface", where: "xmax", law: {} },
    ];
    const { curves } = await run(
      { energy: gradient, surface },
      conditions,
      { a: { probe: "a", at: [1] } },
      { analysis: { duration: 3, steps: 3 } },
    );
    expectClose(curves.a, [1 / 2, 1 / 3, 1 / 4], 1e-10);
  });

  it("cuts a step that a point refuses", async () => {
    const dissipation = ({ a }, _, { old }) =>
      inner(frozen(a.grad), a.grad).plus(demand(0, less(a.minus(old.a), 0.3), "too fast").times(a));
    const { times, stats } = await run(
      { dissipation },
      [{ type: "fix", where: ["xmin", "xmax"], values: { a: "t" } }],
      middle,
      { analysis: { steps: 1 } },
    );
    expect(stats.cutbacks).toBeGreaterThan(0);
    expect(times.every((t, k) => t - (times[k - 1] ?? 0) < 0.3) && times.at(-1)).toBe(1);
  });
});
