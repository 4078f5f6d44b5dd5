import { describe, expect, it } from "vitest";
import { check, solve } from "../../../src/index.js";
import { defineTheory, product, scalar, sum } from "../../../src/theory/index.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";

const ROD = { theory: "mindlin-rod", density: 1, inertia: 0.5, gamma: 1, A: 2, B: 10, C: 0.125 };
const blend = (a, b) => `${a} + ${(b - a) / 2} * (1 + tanh((x - 0.5) / 0.08))`;
const JOINED = { ...ROD, density: blend(1, 2), inertia: blend(0.5, 0.3), gamma: blend(1, 3), A: blend(2, -1) };
const PERIODIC = { type: "periodic", between: ["xmin", "xmax"] };
const PULSE = "if(t < 0.5, sin(2 * pi * t)^4, 0)";

const along = (line, size = 1) => ({ line, from: [0], to: [size], points: 17 });
const rod = (cells, analysis, changes) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [cells] },
  materials: [ROD],
  analysis: { type: "transient", scheme: "weno", duration: 1, record: [], ...analysis },
  outputs: { u: along("u.x"), chi: along("chi") },
  ...changes,
});
const SIN = "sin(2 * pi * x)";
const COS = "cos(2 * pi * x)";
const MODE = { conditions: [PERIODIC], initial: { values: { u: [SIN], chi: COS }, rates: { u: [SIN], chi: COS } } };
const distance = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));

/** u of that mode with n waves, as the sum of its two branches. */
function exactMode(t, n = 1) {
  const k = 2 * Math.PI * n;
  const a = k * k;
  const b = 2 * k;
  const c = 4 * k;
  const d = 20 + (k * k) / 4;
  const [slow, fast] = [-1, 1].map((sign) => (a + d) / 2 + sign * Math.sqrt((a - d) ** 2 / 4 + b * c));
  const swing = (w) => Math.cos(w * t) + Math.sin(w * t) / w;
  const share = (a + b - slow) / (fast - slow);
  const U = share * swing(Math.sqrt(fast)) + (1 - share) * swing(Math.sqrt(slow));
  return Array.from({ length: 17 }, (_, i) => U * Math.sin((k * i) / 16));
}

it("refuses gamma B <= A^2 by name, wherever it fails", async () => {
  for (const [A, text] of [
    [4, /^materials\[0\]\.A: gamma B - A\^2 is 0, and must be positive/],
    ["5 * x", /A: at \(0\.8\d*\), gamma B - A\^2 is -/],
  ])
    expect((await errorOf(() => check(rod(20, {}, { materials: [{ ...ROD, B: 16, A }] })))).message).toMatch(text);
});

it("finite elements keep the energy of a pulse across a sharp interface", async () => {
  const changes = {
    materials: [
      { ...ROD, where: { formula: "x < 0.5" } },
      { ...ROD, density: 2, gamma: 3, A: -1 },
    ],
    conditions: [
      { type: "pressure", where: "xmin", value: PULSE },
      { type: "clamp", where: "xmax" },
    ],
    outputs: { total: { energy: "total" }, work: { energy: "work" } },
  };
  const { curves } = await solve(rod(20, { scheme: undefined, duration: 2, steps: 200, record: 8 }, changes));
  expectClose(curves.total.slice(1), Array(7).fill(curves.work[1]), 1e-11);
});

describe("weno", () => {
  it("is of order 3 at a fixed Courant number, and of order 5 with shorter steps", async () => {
    const error = async (cells, steps) =>
      distance((await outputsOf(rod(cells, { duration: 2, steps }, MODE))).u, exactMode(2));
    const coarse = await error(32);
    const fine = await error(64);
    expect(fine).toBeLessThan(Math.min(coarse / 7.5, 2.5e-6));
    expect((await error(16, 800)) / (await error(32, 2540))).toBeGreaterThan(25);
  });

  it("is of order 3 or better with two modes", async () => {
    const u = [`${SIN} + sin(4 * pi * x)`];
    const chi = `${COS} + cos(4 * pi * x)`;
    const modes = { ...MODE, initial: { values: { u, chi }, rates: { u, chi } } };
    const exact = exactMode(2).map((value, k) => value + exactMode(2, 2)[k]);
    const error = async (cells) => distance((await outputsOf(rod(cells, { duration: 2 }, modes))).u, exact);
    const coarse = await error(64);
    const fine = await error(128);
    expect(fine).toBeLessThan(Math.min(coarse / 7.5, 1e-4));
  });

  const ENDS = {
    "a strain pulse": [
      { type: "surface", where: "xmin", law: { strain: PULSE } },
      { type: "clamp", where: "xmax" },
    ],
    "a strain pulse from the right": [{ type: "surface", where: "xmax", law: { strain: PULSE } }],
    "tractions on both fields": [
      { type: "pressure", where: "xmin", value: PULSE },
      { type: "traction", where: "xmax", field: "chi", value: PULSE },
    ],
    "moving supports, one of which lets go": [
      { type: "fix", where: "xmin", values: { u: [`${PULSE} / 10`], chi: 0 } },
      { type: "fix", where: "xmax", values: { chi: `${PULSE} / 10` } },
      { type: "fix", where: "xmax", values: { u: 0 }, until: 0.05 },
    ],
  };
  it.each(Object.keys(ENDS))("converges to finite elements across a smooth interface, with %s", async (name) => {
    const outputs = {
      ...{ u: along("u.x"), chi: along("chi"), stress: along("stress.xx"), velocity: along("velocity.x") },
      ...Object.fromEntries(["xmin", "xmax"].map((where) => [where, { reaction: "u.x + chi", where }])),
      ...Object.fromEntries(["total", "work", "dissipated"].map((energy) => [energy, { energy }])),
    };
    const run = (cells, analysis) =>
      outputsOf(rod(cells, analysis, { materials: [JOINED], conditions: ENDS[name], outputs }));
    const elements = await run(64, { scheme: undefined, steps: 600 });
    const coarse = await run(48);
    const middle = await run(96);
    const fine = await run(192);
    // The weights make the order of a single halving scatter, between 2.7 and 6.
    for (const key of ["u", "chi"])
      expect(distance(fine[key], middle[key])).toBeLessThan(distance(coarse[key], middle[key]) / 2 ** 2.5);
    for (const keys of [["u"], ["chi"], ["stress", "xmin", "xmax"], ["velocity"], ["total", "work", "dissipated"]])
      expectClose(...[fine, elements].map((found) => keys.map((key) => found[key])), 5e-3);
  });

  it.each(["xmin", "xmax"])("carries a step from %s without the ringing of finite elements", async (where) => {
    const changes = {
      materials: [{ ...ROD, A: 0 }],
      conditions: [{ type: "pressure", where, value: "if(t < 0.3, -1, 0)" }],
      outputs: { high: { max: "stress.xx" }, low: { min: "stress.xx" } },
    };
    const excess = async (analysis) => {
      const { high, low } = await outputsOf(rod(100, { duration: 0.6, ...analysis }, changes));
      return Math.max(Math.abs(high - 1), -low);
    };
    expect(await excess()).toBeLessThan(0.02);
    expect(await excess({ scheme: undefined, steps: 300 })).toBeGreaterThan(0.08);
  });

  it("gives the same front in any units", async () => {
    const run = async (m, s, Pa) => {
      const density = (Pa * s * s) / (m * m);
      const changes = {
        mesh: { generator: "box", size: [m], cells: [20] },
        materials: [
          { ...ROD, density, inertia: 0.5 * Pa * s * s, gamma: Pa, A: 2 * Pa, B: 10 * Pa, C: 0.125 * Pa * m * m },
        ],
        conditions: [{ type: "pressure", where: "xmin", value: Pa * 1e-4 }],
        outputs: { strain: along("strain.xx", m), chi: along("chi", m) },
      };
      return Object.values(await outputsOf(rod(20, { duration: 0.7 * s }, changes)));
    };
    expectClose(await run(1e-6, 1e-10, 1e11), await run(1, 1, 1), 1e-8);
  });

  it("takes any theory of that form", async () => {
    const theory = defineTheory({
      name: "mine",
      parameters: {},
      fields: { a: scalar({ order: 2 }), b: scalar({ order: 2 }) },
      energy: ({ a, b }) =>
        sum(b.grad.at(0).plus(a.times(2)).squared(), a.squared().times(6), a.grad.at(0).squared().over(8)).over(2),
      kinetic: ({ a, b }) => product(0.5, b.squared().plus(a.squared().over(2))),
    });
    const start = { b: SIN, a: COS };
    const changes = {
      ...MODE,
      materials: [{ theory: "mine", density: 1 }],
      initial: { values: start, rates: start },
      outputs: { u: along("b") },
    };
    expectClose((await outputsOf(rod(32, {}, changes), { theories: [theory] })).u, exactMode(1), 1e-3);
  });

  it("finds its step from the speeds and the cut-off, and warns of a longer one", async () => {
    const { stats, warnings } = await solve(rod(20, {}, MODE));
    expect([stats.steps, warnings]).toEqual([100, []]);
    const stiff = await check(rod(20, { steps: 100 }, { ...MODE, materials: [{ ...ROD, B: 5000 }] }));
    expectClose([stats.criticalStep, stiff.criticalStep], [0.01, 0.002], 1e-9);
    expect(stiff.warnings.map(({ code }) => code)).toEqual(["unstable-step"]);
    expect((await errorOf(() => solve(rod(20, { duration: 200, steps: 1000 }, MODE)))).message).toMatch(
      /not finite.*above 0.01/,
    );
  });

  it("warns of waves that the grid damps", async () => {
    const { warnings } = await solve(rod(8, {}, { ...MODE, initial: { values: { u: ["sin(6 * pi * x)"] } } }));
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/has lost \d+ % of the largest energy/),
    ]);
  });

  it("resumes with the same bits, and can be cancelled", async () => {
    const outputs = { u: along("u.x"), error: { energy: "error" }, force: { reaction: "u.x", where: "xmin" } };
    const problem = rod(
      16,
      { record: [0.05, 0.3] },
      { conditions: ENDS["moving supports, one of which lets go"], outputs },
    );
    const checkpoints = [];
    const whole = await solve(problem, { onStep: (step) => void checkpoints.push(step.checkpoint()) });
    for (const resume of checkpoints.slice(0, 2))
      expect((await solve(problem, { resume })).curves).toEqual(whole.curves);
    const controller = new AbortController();
    const onProgress = ({ step }) => step > 1 && controller.abort();
    const error = await errorOf(() =>
      solve(rod(16, { duration: 5000 }, MODE), { onProgress, signal: controller.signal }),
    );
    expect(error.code).toBe("cancelled");
  });

  const made = (changes) => ({ materials: [{ ...ROD, ...changes }] });
  const under = (...conditions) => ({ conditions });
  it.each([
    [/theory: .* two fields with energies/, { materials: [{ theory: "elasticity", E: 1, nu: 0, density: 1 }] }],
    [
      /theory: .* two fields with energies/,
      { materials: [{ theory: "gradient-elastodynamics", E: 1, nu: 0, density: 1, length: 1, alpha: 4, gamma: 1 }] },
    ],
    [/sharp interface/, { materials: [{ ...ROD, where: { formula: "x < 0.5" } }, ROD] }],
    [/near x = 0.51\d one jumps/, made({ gamma: "if(x < 0.51, 1, 2)" })],
    [/near x = 0.51\d one jumps/, made({ density: "1 + abs(x - 0.5125)" })],
    [/finite derivatives, unlike at x = 0/, made({ gamma: "1 + sqrt(x)" })],
    [/from one end of a periodic rod/, { ...made({ gamma: "1 + x * (1 - x)" }), ...under(PERIODIC) }],
    [/no damping/, made({ damping: { mass: 1 } })],
    [/one order/, made({ orders: { chi: 1 } })],
    [/equal cells/, { mesh: { generator: "box", size: [1], cells: [20], grading: [2] } }],
    [/13 nodes/, { mesh: { generator: "box", size: [1], cells: [4] } }],
    [
      /conditions\[0\]: .* only fix values at the ends/,
      under({ type: "fix", where: { point: [0.5] }, values: { u: 0 } }),
    ],
    [/without a jump/, under({ ...PERIODIC, jump: { u: [1] } })],
    [/both fields periodic/, under(PERIODIC, { type: "fix", where: "xmin", values: { u: 0 } })],
    [/not on u.x at \(0\)/, under(PERIODIC, { type: "pressure", where: "xmin", value: 1 })],
    [/not on u.x at \(0.5\)/, under({ type: "point-force", at: [0.5], value: ["t"], from: 0.1 })],
    [/body forces/, under({ type: "body-force", value: [1] })],
    [/impulses/, under({ type: "pressure", where: "xmin", value: 1, impulse: true })],
    [/at the ends only/, under({ type: "surface", where: { point: [0.5] }, law: { strain: 1 } })],
    [
      /jump of u.x at \(1\) by 1 near t = 0.5/,
      under({ type: "fix", where: "xmax", values: { u: ["floor(t + 0.505)"] } }),
    ],
    [/jump of chi at/, { ...under(PERIODIC), initial: { values: { chi: "x" } } }],
  ])("refuses what it cannot honour: %s", async (text, changes) => {
    expect((await errorOf(() => solve(rod(20, {}, { ...changes, outputs: {} })))).message).toMatch(text);
  });
});
