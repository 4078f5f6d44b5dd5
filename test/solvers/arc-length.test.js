// Paths with limit points and snap-back.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { defineTheory, real, vector } from "../../src/theory/index.js";
import { errorOf, expectClose } from "../support/problems.js";

const falls = (list) => list.some((value, k) => k > 0 && value < list[k - 1]);

describe("a softening band in a thick layer", () => {
  const Hs = 4;
  const l = 0.3;
  const a = 0.1;
  const drop = 0.05;
  const L = 200;
  const mu = 100;
  const layer = (load, { unit = 1, g = `1 - ${Hs} * p - if(y < ${a * unit}, ${drop}, 0)`, steps = 12 } = {}) => ({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [unit, [a, 0.4, L - 0.5].map((height) => height * unit)], cells: [1, [2, 8, 1]] },
    materials: [
      { where: "ylayer3", theory: "elasticity", mu: mu / unit, nu: 0.3 },
      {
        theory: "ramaswamy-aravas",
        kinematics: "small",
        mu: mu / unit,
        nu: 0.3,
        yieldStress: 1 / unit,
        g,
        length2: l * unit,
      },
    ],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "fix", where: "ymin", values: { u: 0 } },
      load,
    ],
    analysis: { arcLength: 0.3, steps },
    outputs: {
      tau: { reaction: "-u.x", where: "ymin" },
      slip: { probe: `u.x / ${unit}`, at: [0, L * unit] },
      factor: { probe: "t", at: [0, 0] },
    },
  });
  const moved = (value) => ({ type: "fix", where: "ymax", values: { u: [value, 0] } });

  /** On the branch where the band widens towards pi / k, with s = sqrt(3) tau. */
  function slipAt(tau) {
    const k = Math.sqrt(Hs) / l;
    const s = Math.sqrt(3) * tau;
    const width = (Math.PI - Math.asin((drop * Math.sin(k * a)) / (1 - s))) / k;
    return (tau * L) / mu + (Math.sqrt(3) * ((1 - s) * width - drop * a)) / Hs;
  }

  it.each([
    ["a displacement that is not linear in t", moved("exp(t) - 1"), 1, ({ slip }) => slip.map(Math.log1p)],
    [
      "a traction, in other units",
      { type: "traction", where: "ymax", value: ["t", 0] },
      1e-6,
      ({ tau }) => tau.map((stress) => stress * 1e6),
    ],
  ])("snaps back along the closed form under %s", async (_, load, unit, factorOf) => {
    const saved = [];
    const onStep = (step) => void saved.push(step);
    const { curves, warnings } = await solve(layer(load, { unit }), { onStep });
    const resumed = await solve(layer(load, { unit }), { resume: saved.at(-3).checkpoint() });
    expect(resumed.curves).toEqual(curves);
    const late = curves.tau.map((tau, k) => [tau, curves.slip[k]]).slice(-4);
    const plastic = (tau, slip) => slip - (tau * L) / mu;
    expectClose(
      late.map(([tau, slip]) => plastic(tau, slip)),
      late.map(([tau]) => plastic(tau, slipAt(tau))),
      1e-2,
    );
    expect(curves.slip.at(-1)).toBeLessThan(0.8 * Math.max(...curves.slip));
    expectClose(curves.loadFactor, factorOf(curves), 1e-9);
    expect(curves.factor).toEqual(curves.loadFactor);
    expect(warnings.map(({ code }) => code)).toEqual(["large-strain"]);
  });

  it("warns where nothing seeds the band", async () => {
    const { warnings } = await solve(layer(moved("t"), { g: "exp(-20 * p)", steps: 10 }));
    expect(warnings.map(({ code }) => code)).toEqual(["unstable-path", "large-strain"]);
  });

  it.each([
    [{ conditions: layer(moved(1)).conditions }, /must grow with t/],
    [{ conditions: layer({ ...moved("t"), until: 0.5 }).conditions }, /'from' or 'until'/],
    [{ materials: [{ theory: "elasticity", mu, nu: 0.3 }] }, /no path to follow/],
    [{ outputs: { loadFactor: { max: "u.x" } } }, /rename yours/],
    [{ analysis: { arcLength: 0 } }, /positive|above 0/],
  ])("refuses what has no path (%#)", async (change, message) => {
    const error = await errorOf(() => solve({ ...layer(moved("t")), ...change }));
    expect(error.path).toEqual(["analysis", "arcLength"]);
    expect(error.message).toMatch(message);
  });
});

describe("without dissipation", () => {
  // The force of a shallow two-bar truss is e (e - 1) (e - 2), for a deflection of e times its rise.
  const truss = defineTheory({
    name: "truss",
    parameters: { k: real("stress") },
    fields: { u: vector({ order: 1 }) },
    energy: ({ u }, { k }) => k.times(u.grad.at(0, 0).times(u.grad.at(0, 0).minus(2)).squared()).over(4),
  });

  it("a truss on a soft spring snaps through and back, on top of a dead load", async () => {
    const { curves, warnings } = await solve(
      {
        geometry: "1d",
        mesh: { generator: "box", size: [[1, 20]], cells: [[1, 1]] },
        materials: [
          { where: "xlayer1", theory: "truss", k: 1, orders: { u: 1 } },
          { theory: "elasticity", E: 10, nu: 0 },
        ],
        conditions: [
          { type: "fix", where: "xmin", values: { u: 0 } },
          { type: "fix", where: "xmax", values: { u: ["0.1 + t"] } },
        ],
        analysis: { arcLength: 2.3, steps: 23 },
        outputs: { e: { probe: "u.x", at: [1] }, force: { reaction: "u.x", where: "xmax" } },
      },
      { theories: [truss] },
    );
    const forces = curves.e.map((e) => e * (e - 1) * (e - 2));
    expectClose(curves.force, forces, 1e-9);
    expectClose(
      curves.loadFactor,
      curves.e.map((e, k) => e + 2 * forces[k] - 0.1),
      1e-9,
    );
    expect([falls(curves.loadFactor), falls(curves.e)]).toEqual([true, false]);
    // The path starts under the dead load, and the truss is strained the most.
    const start = curves.e.at(-1) - 2.3;
    expectClose(start + 2 * start * (start - 1) * (start - 2), 0.1, 1e-3);
    expect(warnings).toEqual([]);
  });

  it("a balloon passes its greatest pressure", async () => {
    const { curves } = await solve({
      geometry: "axisymmetric",
      mesh: {
        generator: "annulus",
        innerRadius: 1,
        radius: 1.1,
        cells: { radial: 1, around: 6 },
        symmetry: ["x", "y"],
      },
      materials: [{ theory: "neo-hookean", mu: 1, nu: 0.5 }],
      conditions: [
        { type: "symmetry", where: "ymin" },
        { type: "pressure", where: "inner", value: "t" },
      ],
      analysis: { arcLength: 1, steps: 8 },
      outputs: { stretch: { probe: "1 + u.x", at: [1, 0] } },
    });
    const integral = (stretch) => 2 / stretch + 0.5 / stretch ** 4;
    const pressures = curves.stretch.map(
      (stretch) => integral(Math.cbrt(1 + (stretch ** 3 - 1) / 1.1 ** 3)) - integral(stretch),
    );
    expectClose(curves.loadFactor, pressures, 2e-4);
    expect(falls(curves.loadFactor)).toBe(true);
  });

  it("an arch of rubber under a force takes the path that it takes when its crown is moved", async () => {
    const arch = (load, analysis, tables) => ({
      tables,
      geometry: "plane-strain",
      mesh: {
        nodes: [
          [0, 0],
          [1, 0.2],
          [1, 0.24],
          [0, 0.04],
        ],
        cells: [{ type: "quad", nodes: [[0, 1, 2, 3]] }],
      },
      materials: [{ theory: "neo-hookean", E: 1000, nu: 0.3 }],
      conditions: [
        { type: "fix", where: { point: [0, 0] }, values: { u: 0 } },
        { type: "fix", where: { point: [1, 0.2] }, values: { "u.x": 0 } },
        load,
      ],
      analysis,
      outputs: { drop: { probe: "-u.y", at: [1, 0.2] }, force: { reaction: "u.y", where: { point: [0, 0] } } },
    });
    const { curves } = await solve(
      arch({ type: "point-force", at: [1, 0.2], value: [0, "-t"] }, { arcLength: 1.2, steps: 14 }),
    );
    expect(Math.min(...curves.loadFactor)).toBeLessThan(0);
    expect(curves.drop.at(-1)).toBeGreaterThan(0.4);
    const crown = { type: "fix", where: { point: [1, 0.2] }, values: { "u.y": "-t" } };
    const moved = await solve(arch(crown, { duration: curves.drop.at(-1), record: curves.drop }));
    expectClose(curves.loadFactor, moved.curves.force, 1e-8);
  });
});
