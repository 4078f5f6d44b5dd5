import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { example } from "../support/hosted.js";
import { expectClose, outputsOf } from "../support/problems.js";

const elastic = { E: 400, nu: 0.3 };
const mu = 400 / 2.6;

/** A cube in uniaxial stress. */
const tension = (material, strain, analysis, more = {}) =>
  solve({
    geometry: "3d",
    mesh: { generator: "box", size: [1, 1, 1], cells: [1, 1, 1] },
    materials: [{ ...elastic, ...material }],
    conditions: [
      { type: "symmetry", where: ["xmin", "ymin", "zmin"] },
      { type: "fix", where: "xmax", values: { "u.x": strain } },
    ],
    analysis,
    outputs: { stress: { reaction: "u.x", where: "xmax" }, p: { mean: "p" } },
    ...more,
  });

describe("J2 plasticity", () => {
  it("hardens isotropically and kinematically through a cycle", async () => {
    const H = 6;
    const C = 10;
    const { curves } = await tension(
      { theory: "j2", yieldStress: 1, hardening: H, kinematicHardening: C },
      "0.02 * cycle(t)",
      { duration: 0.75, steps: 3, record: [0.25] },
    );
    const forth = (400 * 0.02 - 1) / (400 + H + C);
    const back = (400 * (0.02 + forth) + C * forth - 1 - H * forth) / (400 + H + C);
    expectClose(curves.p, [forth, forth + back], 1e-10);
    expectClose(curves.stress, [400 * (0.02 - forth), 400 * (back - forth - 0.02)], 1e-10);
  });

  it.each([
    ["1 + 3 * p^0.3", (p) => 1 + 3 * p ** 0.3],
    ["2 - exp(-50 * p)", (p) => 2 - Math.exp(-50 * p)],
    ["measured(p)", (p) => 1.5 + 5 * (p - 0.01)],
    // Within a quadratic cell softening may localise, as rounding decides.
    ["1 - 10 * p", (p) => 1 - 10 * p, { u: 1 }],
  ])("follows the curve %s", async (yieldStress, curve, orders = undefined) => {
    const tables = {
      measured: {
        points: [
          [0, 1],
          [0.01, 1.5],
          [0.11, 2],
        ],
      },
    };
    const { outputs } = await tension({ theory: "j2", yieldStress, orders }, "0.03 * t", { steps: 3 }, { tables });
    expectClose([outputs.stress, outputs.stress], [curve(outputs.p), 400 * (0.03 - outputs.p)], 1e-9);
  });

  it.each([1, 5, 100])("with a viscous exponent of %d flows at its overstress, and relaxes", async (exponent) => {
    const viscosity = { rate: 0.01, stress: 0.1, exponent };
    const { curves } = await tension({ theory: "j2", yieldStress: 1, viscosity }, "0.03 * ramp(t)", {
      duration: 2,
      steps: 60,
      record: [1],
    });
    expectClose(curves.stress[0], 1 + 0.1 * 3 ** (1 / exponent), 1e-6);
    expect(curves.stress[1]).toBeLessThan(curves.stress[0] - 0.005);
    expect(curves.stress[1]).toBeGreaterThan(1 - 1e-9);
  });

  it.each(["quad9", "triangle6"])(
    "reaches the limit pressure of a thick tube on %s cells without locking",
    async (cellType) => {
      const { pressure } = await outputsOf({
        geometry: "plane-strain",
        mesh: {
          generator: "annulus",
          innerRadius: 1,
          radius: 2,
          symmetry: ["x", "y"],
          cells: { radial: cellType === "quad9" ? 6 : 14, around: cellType === "quad9" ? 8 : 20 },
          cellType,
        },
        materials: [{ theory: "j2", ...elastic, yieldStress: 1 }],
        conditions: [
          { type: "symmetry", where: ["xmin", "ymin"] },
          { type: "fix", where: "inner", values: { u: ["0.2 * t * x", "0.2 * t * y"] } },
        ],
        analysis: { steps: 8 },
        outputs: { pressure: { reaction: "(x * u.x + y * u.y) / (pi / 2)", where: "inner" } },
      });
      expectClose(pressure, (2 / Math.sqrt(3)) * Math.LN2, 1e-3);
    },
  );
});

describe("Gudmundson's theory", () => {
  const metal = (length) => ({ theory: "gudmundson", ...elastic, yieldStress: 1, hardening: 10, length });
  const softness = (modulus, length) => {
    const half = Math.sqrt((2 * modulus) / (3 * mu)) / (2 * length);
    return (1 - Math.tanh(half) / half) / modulus;
  };
  const sheared = (length, shear) =>
    (shear + (3 * softness(10, length)) / Math.sqrt(3)) / (1 / mu + 3 * softness(10, length));

  /** A film across x, whose faces are moved apart by `motion`. */
  function film(geometry, material, motion, analysis = { steps: 2 }, L = 1) {
    const others = ["y", "z"].slice(0, motion.length - 1);
    return solve({
      geometry,
      mesh: { generator: "box", size: motion.map(() => L), cells: [12, ...others.map(() => 1)] },
      materials: [{ ...material, orders: { plasticStrain: 2 } }],
      conditions: [
        ...others.map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] })),
        { type: "microhard", where: ["xmin", "xmax"] },
        { type: "fix", where: ["xmin", "xmax"], values: { u: motion.map((formula) => `x * (${formula})`) } },
      ],
      analysis,
      outputs: Object.fromEntries(
        ["x", ...others].map((axis) => [axis, { reaction: `u.${axis} / ${L ** others.length}`, where: "xmax" }]),
      ),
    });
  }

  it("gives the closed form of the sheared film", async () => {
    expectClose(sheared(0.1, 0.02), 0.775, 1e-4);
    expectClose((await film("plane-strain", metal(0.1), [0, "0.02 * t"])).outputs.y, sheared(0.1, 0.02), 1e-4);
  });

  it.each([
    ["1d", []],
    ["plane-strain", [0]],
  ])("gives the closed form of the stretched film in %s", async (geometry, rest) => {
    const C = 3.5 * mu;
    const c = softness(10 + 3 * mu - (4 * mu * mu) / C, 0.25);
    expectClose(
      (await film(geometry, metal(0.25), ["0.01 * t", ...rest])).outputs.x,
      (0.01 * C + 2 * mu * c) / (1 + (4 * mu * mu * c) / C),
      1e-4,
    );
  });

  it("gives the same film in 3D for any direction of shear", async () => {
    const { outputs, stats } = await film("3d", metal(0.1), [0, "0.012 * t", "0.016 * t"]);
    expect(stats.unknowns).toBe(25 * 9 * 8);
    expectClose(
      [outputs.y, outputs.z],
      [0.6, 0.8].map((share) => share * sheared(0.1, 0.02)),
      1e-4,
    );
  });

  it("unloads elastically, and does not depend on the rounding of its corner", async () => {
    const path = [0, "0.02 * min(t, 1) - 0.002 * ramp(t - 1)"];
    // The rounding is proportional to the step over the duration, so holding the load for long sharpens it 100 times.
    const short = await film("plane-strain", metal(0.1), path, { duration: 2, steps: 2, record: [1] });
    const long = await film("plane-strain", metal(0.1), path, { duration: 200, steps: 1, record: [1, 2] });
    expectClose(short.curves.y[0] - short.curves.y[1], 0.002 * mu, 2e-4);
    expectClose(short.curves.y, long.curves.y.slice(0, 2), 1e-4);
  });

  it("does not depend on that rounding in a cycle with reverse yield either", async () => {
    const path = [0, "0.02 * ramp(t) - 0.04 * ramp((t - 1) / 2) + 0.04 * ramp((t - 3) / 2)"];
    const record = [1, 1.5, 2, 3, 4, 5];
    const cycle = async (...hold) => {
      const steps = [{ until: 5, steps: 50 }, ...hold];
      const { curves } = await film("plane-strain", metal(0.1), path, { duration: steps.at(-1).until, steps, record });
      return curves.y.slice(0, record.length);
    };
    const short = await cycle();
    const long = await cycle({ until: 500, steps: 1 });
    expectClose(short, long, 1e-4);
    // From an active-set solution, which has no rounding.
    expectClose(long, [0.77502, -0.5192, -0.64087, -0.88419, 0.74387, 0.9872], 5e-3);
  });

  it.each([
    ["A", {}, 0.7796],
    ["B", { wf: 0.416, hf: 0.416 }, 0.83203],
  ])("takes the composite of layout %s through a dozen steps with no cut", async (_, parameters, stress) => {
    const { outputs, stats } = await solve(example("composite"), { parameters });
    expect([stats.steps, stats.cutbacks]).toEqual([12, 0]);
    expectClose(outputs.stress, stress, 0.01);
  });

  it("gives the same answer in pascals and metres", async () => {
    const run = async (S, L) => {
      const material = {
        theory: "gudmundson",
        E: 400 * S,
        nu: 0.3,
        yieldStress: S,
        hardening: 10 * S,
        length: 0.1 * L,
      };
      const { outputs, stats } = await film("plane-strain", material, ["0.004 * t", "0.02 * t^2"], { steps: 4 }, L);
      return [outputs.x / S, outputs.y / S, stats.cutbacks];
    };
    expectClose(await run(2e8, 1e-6), await run(1, 1), 1e-8);
  });

  it("is J2 plasticity without a length, and says that microhard is idle", async () => {
    const { outputs, warnings } = await film("plane-strain", metal(0), [0, "0.02 * t"]);
    expectClose(outputs.y, (0.02 + 0.3 / Math.sqrt(3)) / (1 / mu + 0.3), 1e-10);
    expect(warnings.map(({ code }) => code)).toEqual(["idle-condition"]);
  });

  /** Two grains in series, with plastic strain 2 ep_xy at the middle of each and on both sides of their boundary. */
  const grains = (second, conditions) =>
    solve({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [[1, 1], 1], cells: [10, 1] },
      materials: [{ ...metal(0.1), where: "xlayer1", orders: { plasticStrain: 2 } }, second],
      conditions: [
        { type: "periodic", between: ["ymin", "ymax"] },
        { type: "fix", where: "xmin", values: { u: 0 } },
        { type: "traction", where: "xmax", value: [0, "0.8 * t"] },
        ...conditions,
      ],
      analysis: { steps: 2 },
      outputs: {
        flow: {
          probe: "2 * plasticStrain.xy",
          at: [
            [0.5, 0],
            [1, 0],
          ],
          where: "xlayer1",
        },
      },
    });
  const free = (3 * (0.8 - 1 / Math.sqrt(3))) / 10;

  it("is free at an elastic neighbour, unless that is microhard, which has no plastic strain itself", async () => {
    const fibre = { theory: "elasticity", ...elastic };
    expectClose((await grains(fibre, [])).outputs.flow, [free, free], 1e-5);
    const result = await grains(fibre, [{ type: "microhard", where: ["xmin", "xlayer2"] }]);
    expectClose(result.outputs.flow, [free * (1 - 1 / Math.cosh(Math.sqrt(20 / (3 * mu)) / 0.2)), 0], 1e-4);
    const { values } = result.field("plasticStrain");
    expect(
      Array.from(result.mesh.blocks.find(({ material }) => material === 1).nodes, (node) => values[9 * node + 1]).every(
        (value) => value === 0,
      ),
    ).toBe(true);
  });

  it("warns of a probe on a split within one material, whose sides differ", async () => {
    const { warnings } = await solve({
      geometry: "1d",
      mesh: { generator: "box", size: [1], cells: [20] },
      materials: [metal(0.3)],
      conditions: [
        { type: "fix", where: "boundary", values: { u: "0.05 * x * t" } },
        { type: "microhard", where: "xmin" },
        { type: "split", where: { formula: "abs(x - 0.2) < 1e-9" } },
      ],
      outputs: {
        on: { probe: "plasticStrain.xx", at: [0.2] },
        off: { probe: "plasticStrain.xx", at: [0.1] },
      },
    });
    const probed = warnings.filter(({ code }) => code === "interface-probe");
    expect(probed.map(({ message }) => message.split(":")[0])).toEqual(["outputs.on.at"]);
  });

  it("lets the plastic strain jump across a split", async () => {
    const hard = { ...metal(0.1), yieldStress: 5 };
    expect((await grains(hard, [])).outputs.flow[1]).toBeLessThan(0.1 * free);
    expectClose((await grains(hard, [{ type: "split", where: "xinterface1" }])).outputs.flow, [free, free], 1e-5);
  });
});
