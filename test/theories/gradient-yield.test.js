// The gradient yield function of Ramaswamy and Aravas.
import { describe, expect, it } from "vitest";
import { Newton } from "../../src/solvers/nonlinear/newton.js";
import { solve } from "../../src/index.js";
import { expectClose } from "../support/problems.js";
import { tensionSpecimen } from "../support/specimens.js";

const METAL = { theory: "ramaswamy-aravas", E: 300, nu: 0.3, yieldStress: 1 };
const PAPER = { sigma0: 1, E: 300, nu: 0.3, L: 1, H: 0.5, l: 0.2, eps_m: 0.035, g_inf: 0.04, imperfection: 0.03 };

function specimen(across, strain, steps, more = {}) {
  const problem = tensionSpecimen({ ...PAPER, eps_ln: [strain], ...more }, across);
  return { ...problem, analysis: { duration: strain, steps } };
}

describe("the tension specimen", () => {
  it("meets the three nodal conditions after every step, and its ends unload", async () => {
    const steps = [];
    const onStep = (step) => void steps.push(["p", "pMultiplier", "pActive"].map((name) => step.field(name).values));
    const { outputs } = await solve(
      { ...specimen(4, 0.055, 22), outputs: { end: { probe: "pActive", at: [0, 0.5] } } },
      { onStep },
    );
    expect(outputs.end).toBe(1);
    steps.forEach(([p, excess, active], k) => {
      const dp = p.map((value, node) => value - (steps[k - 1]?.[0][node] ?? 0));
      expect(Math.min(...dp)).toBeGreaterThanOrEqual(0);
      expect(Math.min(...excess)).toBeGreaterThan(-1e-7);
      expect(
        dp.filter((increment, node) => (active[node] === 1 ? increment !== 0 : Math.abs(excess[node]) > 1e-7)),
      ).toHaveLength(0);
    });
    const unloaded = (k) => steps.at(k)[2].reduce((a, b) => a + b) / steps[0][2].length;
    expect([unloaded(0), unloaded(8)]).toEqual([1, 0]);
    expect(unloaded(-1)).toBeGreaterThan(0.2);
    expect(Math.max(...steps.at(-1)[1])).toBeGreaterThan(0.05);
  });

  it("converges quadratically once the active set has settled", async () => {
    const { iterate } = Newton.prototype;
    const residuals = [];
    Newton.prototype.iterate = function () {
      const { step, residual } = this.system.monitor.position;
      (residuals[step] ??= []).push(residual);
      return iterate.call(this);
    };
    const problem = specimen(4, 0.045, 9);
    Object.assign(problem.materials[0], { length1: 0.1, g2: "-(1 + 5 * p)" });
    await solve(problem).finally(() => (Newton.prototype.iterate = iterate));
    // The last correction of a step leaves less than 1e-10, so those before must already square the error.
    const late = residuals.slice(-2).map((history) => history.slice(-2));
    for (const [before, after] of late) expect(after).toBeLessThan(Math.min(100 * before ** 2, 1e-4));
  });

  it("has a band that narrows with the mesh only without a length", async () => {
    const peaks = async (l) => {
      const coarse = await solve(specimen(3, 0.05, 10, { l }));
      const fine = await solve(specimen(6, 0.05, 10, { l }));
      return fine.outputs.p_centre / coarse.outputs.p_centre;
    };
    expect(await peaks(0)).toBeGreaterThan(1.5);
    expect(await peaks(0.2)).toBeLessThan(1.25);
  });

  it("is the same as a slab in 3D, in other units", async () => {
    const plane = specimen(2, 0.045, 9);
    const slab = specimen(2, 0.045, 9, { sigma0: 2e8, E: 6e10, L: 1e-5, H: 5e-6, l: 2e-6 });
    const { outputs } = await solve({
      ...slab,
      geometry: "3d",
      mesh: { generator: "box", size: [...slab.mesh.size, 1e-6], cells: [2, 4, 1] },
      conditions: [...slab.conditions, { type: "symmetry", where: ["zmin", "zmax"] }],
      outputs: { load: slab.outputs.load, p: { probe: "p", at: [0, 0, 0] } },
    });
    const { load, p_centre } = (await solve(plane)).outputs;
    expectClose([outputs.load / 1e-6 / load, outputs.p / p_centre], [1, 1], 1e-8);
  });

  it("reaches the same bits from a checkpoint", async () => {
    const saved = [];
    const problem = specimen(3, 0.05, 10);
    const whole = await solve(problem, { onStep: (step) => void saved.push(step.checkpoint()) });
    const resumed = await solve(problem, { resume: saved[7] });
    expect(resumed.curves).toEqual(whole.curves);
    expect(resumed.field("pMultiplier").values).toEqual(whole.field("pMultiplier").values);
  });
});

it("only rotates the stress under a rigid rotation on top of the flow, in 3D", async () => {
  const stretched = ["x * (1 + 0.1 * t) + 0.2 * t * y * z", "y * (1 - 0.05 * t) + 0.1 * t * x", "z * (1 - 0.04 * t)"];
  const run = async (angle) => {
    const [X, Y, Z] = stretched.map((formula) => `(${formula})`);
    const c = `cos(${angle} * t)`;
    const s = `sin(${angle} * t)`;
    const u = [`${c} * ${X} - ${s} * ${Y} - x`, `${s} * ${X} + ${c} * ${Y} - y`, `${Z} - z`];
    const names = ["p", ...["xx", "yy", "xy", "zz"].map((component) => `cauchyStress.${component}`)];
    const { outputs, stats } = await solve({
      geometry: "3d",
      mesh: { generator: "box", size: [1, 1, 1], cells: [1, 1, 1] },
      materials: [{ ...METAL, E: 30, g: "1 + 10 * p", length1: 0.3, length2: 0.5, orders: { u: 1, pressure: 0 } }],
      conditions: [{ type: "fix", where: "all", values: { u } }],
      analysis: { steps: 6 },
      outputs: Object.fromEntries(names.map((name, k) => [`v${k}`, { mean: name }])),
    });
    expect(stats.cutbacks).toBe(0);
    return Object.values(outputs);
  };
  const [p, xx, yy, xy, zz] = await run(0);
  expect(p).toBeGreaterThan(0.05);
  expectClose(await run(Math.PI / 2), [p, yy, xx, -xy, zz], 1e-9);
});

const layer = (material, analysis, top = "0.05 * t") => ({
  geometry: "plane-strain",
  mesh: { generator: "box", size: [0.1, 1], cells: [1, 20] },
  materials: [{ ...METAL, kinematics: "small", ...material }],
  conditions: [
    { type: "periodic", between: ["xmin", "xmax"] },
    { type: "fix", where: ["ymin", "ymax"], values: { u: [`${top} * y`, 0] } },
    { type: "microhard", where: "ymax" },
  ],
  analysis,
  outputs: {
    tau: { reaction: "u.x / 0.1", where: "ymax" },
    p: {
      probe: "p",
      at: [
        [0, 0],
        [0, 0.5],
      ],
    },
  },
});

it("keeps the strong form where g2 depends on the position, and takes g from a table", async () => {
  // (1 + y) p'' = 1 - sqrt(3) tau, with p'(0) = p(1) = 0.
  const problem = layer({ g: "flat(p)", length2: 1, g2: "-(1 + y)" }, { steps: 2 });
  const { outputs } = await solve({
    ...problem,
    tables: {
      flat: {
        points: [
          [0, 1],
          [1, 1],
        ],
      },
    },
  });
  const shape = (y) => 2 * Math.log(2) - 1 - (1 + y) * Math.log(1 + y) + y;
  expectClose(
    outputs.p,
    [0, 0.5].map((y) => (Math.sqrt(3) * outputs.tau - 1) * shape(y)),
    1e-3,
  );
});

it("flows, unloads and flows back in a slow transient run as in a static one", async () => {
  const material = { g: "1 + 5 * p", length2: 0.5 };
  const top = "0.03 * sin(t)^3";
  const steps = { duration: 4.5, steps: 30 };
  const { curves } = await solve(layer(material, steps, top));
  const moving = (density) => solve(layer({ ...material, density }, { type: "transient", ...steps }, top));
  const slow = await moving(1e-4);
  const fast = await moving(30);
  expectClose(slow.curves.p, curves.p, 1e-3);
  const centre = fast.curves.p.map(([first]) => first);
  expect(centre).toEqual(centre.toSorted((a, b) => a - b));
  expect(Math.abs(centre.at(-1) / curves.p.at(-1)[0] - 1)).toBeGreaterThan(0.05);
});

describe("in a unit cell", () => {
  const mesh = { generator: "box", size: [[1, 1], 1], cells: [[2, 2], 1] };
  const materials = [{ ...METAL, kinematics: "small", g: "if(x < 1, 1, 3) + 20 * p", length2: 0.1 }];

  it("gives the macro tangent of its active set", async () => {
    const driven = async (more) => {
      const analysis = { type: "homogenization", strain: { xy: `(0.006 + ${more}) * t` }, steps: 1 };
      return (
        await solve({ geometry: "plane-strain", mesh, materials, analysis, outputs: { held: { mean: "pActive" } } })
      ).outputs;
    };
    const { C, held } = await driven(0);
    const above = await driven(1e-7);
    const below = await driven(-1e-7);
    expect(held * (1 - held)).toBeGreaterThan(0.1);
    expectClose(C[2][2], (above.macroStress[2] - below.macroStress[2]) / 4e-7, 1e-6);
  });
});

it.each([
  [{ g: "1 - 60 * p", length2: 0 }, /fallen to zero/],
  [{ g: "1 + 100 * p", length2: 0.01, g2: 1 }, /g2 is positive/],
])("warns of %o", async (material, message) => {
  const problem = layer(material, { steps: 10 });
  const even = [...problem.conditions.slice(0, 1), { type: "fix", where: "all", values: { u: ["0.05 * t * y", 0] } }];
  const { warnings } = await solve({ ...problem, conditions: even });
  expect(warnings.map((warning) => warning.message).join()).toMatch(message);
});
