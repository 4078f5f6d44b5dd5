// Cells of any theory under a history of macro strain.
import { describe, expect, it } from "vitest";
import { check, solve } from "../../../src/index.js";
import { defineTheory, hooke, isotropicElasticity, sym, trace, vector, work } from "../../../src/theory/index.js";
import { sceneOf } from "../../../src/view/record.js";
import { expectClose, GEOMETRY } from "../../support/problems.js";
import { neoHooke } from "../../support/theories.js";

const SCHEMES = ["periodic", "affine", "traction"];
const NAMES = [[], ["xx"], ["xx", "yy", "xy"], ["xx", "yy", "zz", "yz", "xz", "xy"]];
const metal = { E: 400, nu: 0.3, yieldStress: 1, hardening: 20 };

/** A box with a stiff corner. */
const cell = (dimension, material, analysis, cells = [1, 2]) => ({
  geometry: GEOMETRY[dimension],
  mesh: { generator: "box", size: Array(dimension).fill([0.8, 1.2]), cells: Array(dimension).fill(cells) },
  materials: [{ theory: "elasticity", E: 900, nu: 0.2, where: { formula: "max(x, max(y, z)) < 0.8" } }, material],
  analysis: { type: "homogenization", ...analysis },
});

/** A path that turns at t = 0.5, with `more` added to the strains, shears counted twice, in its second half. */
const pathOf = (dimension, more = []) =>
  Object.fromEntries(
    NAMES[dimension].map((name, a) => {
      const first = 0.012 - 0.007 * a;
      const second = 0.005 + 0.002 * a + (more[a] ?? 0) / (name[0] === name[1] ? 1 : 2);
      return [name, `${first} * ramp(2 * t) + ${second} * max(2 * t - 1, 0)`];
    }),
  );

describe("the macro stress and tangent", () => {
  const viscosity = { rate: 0.01, stress: 2, exponent: 3 };
  it.each([
    ["j2", 2, "periodic", { theory: "j2", ...metal, yieldStress: "1 + 300 * p^2", kinematicHardening: 9, viscosity }],
    ["j2", 3, "traction", { theory: "j2", ...metal }],
    ["gudmundson", 2, "affine", { theory: "gudmundson", ...metal, length: 0.2 }],
    ["a user's theory", 2, "traction", { theory: "neo-hooke", mu: 100, nu: 0.3 }],
  ])("are derivatives of the potential for %s in %dD, %s", async (_, dimension, scheme, material) => {
    const run = async (more) => {
      const analysis = { scheme, strain: pathOf(dimension, more), steps: 2 };
      const problem = cell(dimension, material, analysis, dimension === 3 ? [1, 1] : undefined);
      return (await solve(problem, { theories: [neoHooke] })).outputs;
    };
    const along = NAMES[dimension].map((_, a) => 1 - 0.6 * a);
    const step = 1e-7;
    const { macroStress, C } = await run();
    const above = await run(along.map((component) => component * step));
    const below = await run(along.map((component) => -component * step));
    const times = (row) => row.reduce((sum, entry, a) => sum + entry * along[a], 0);
    expectClose(times(macroStress), (above.potential - below.potential) / (2 * step), 1e-4);
    const slopes = above.macroStress.map((stress, a) => (stress - below.macroStress[a]) / (2 * step));
    expectClose(C.map(times), slopes, 1e-4);
    expectClose(
      C.flat(),
      C.flatMap((row, a) => row.map((__, b) => C[b][a])),
      1e-9,
    );
  });

  it("follow a tangent that is not symmetric, and then there is no potential", async () => {
    const odd = defineTheory({
      name: "odd",
      parameters: isotropicElasticity,
      fields: { u: vector({ order: 2 }) },
      energy: ({ u }, { lambda, mu }) =>
        hooke(sym(u.grad), lambda, mu).plus(work(trace(u.grad).times(mu), sym(u.grad).at(0, 1))),
    });
    const run = async (strain) =>
      (await solve(cell(2, { theory: "odd", E: 400, nu: 0.3 }, { strain }), { theories: [odd] })).outputs;
    const { C, macroStress, potential } = await run({ xx: 1 });
    const sheared = await run({ xy: 0.5 });
    expectClose(
      C.map((row) => row[0]),
      macroStress,
      1e-9,
    );
    expectClose(
      C.map((row) => row[2]),
      sheared.macroStress,
      1e-9,
    );
    expect(C[2][0] - C[0][2]).toBeGreaterThan(30);
    expect(potential).toBeUndefined();
  });

  it.each([
    ...SCHEMES.map((scheme) => [scheme, { theory: "elasticity", E: 100, nu: 0.3 }]),
    ["periodic", { theory: "strain-gradient", E: 100, nu: 0.3, gradient: { model: "couple-stress", length: 0.3 } }],
    ["affine", { theory: "strain-gradient", E: 100, nu: 0.3, gradient: { model: "couple-stress", length: 0.3 } }],
    ["traction", { theory: "cosserat", E: 100, nu: 0.3, coupling: 50, length: 0.3 }],
  ])("are those of the linear cell: %s, %o", async (scheme, material) => {
    const { C } = (await solve(cell(2, material, { scheme }))).outputs;
    const { outputs } = await solve(cell(2, material, { scheme, strain: { xx: 0.1, xy: 0.2 } }));
    expect(outputs.macroStrain).toEqual([0.1, 0, 0.4]);
    expectClose(outputs.C.flat(), C.flat(), 1e-6);
    expectClose(
      outputs.macroStress,
      C.map((row) => 0.1 * row[0] + 0.4 * row[2]),
      1e-6,
    );
  });

  it("let a field end at a periodic face, as at any border of its material", async () => {
    const stressOf = async (layers, where) => {
      const problem = cell(1, { theory: "gudmundson", ...metal, length: 0.2 }, { strain: { xx: 0.02 }, steps: 1 });
      problem.mesh = { generator: "box", size: [layers], cells: [4] };
      problem.materials[0].where = where;
      return (await solve({ ...problem, conditions: [{ type: "microhard", where: "xinterface1" }] })).outputs
        .macroStress;
    };
    expectClose(await stressOf([1, 2], "xlayer1"), await stressOf([0.5, 2, 0.5], ["xlayer1", "xlayer3"]), 1e-8);
  });

  it.each(SCHEMES)("are those of the linear cell on splines: %s", async (scheme) => {
    const materials = [{ theory: "elasticity", E: "2 + x * y", nu: 0.3, splines: ["u"], orders: { u: 4 } }];
    const run = async (more) => (await solve({ ...cell(2, {}, { scheme, ...more }, [2, 2]), materials })).outputs;
    const { C } = await run();
    const { macroStress } = await run({ strain: { xy: 0.5 } });
    expectClose(macroStress, C[2], 1e-9);
  });

  it("count voids, in a cell with periodic faces of its own", async () => {
    const { outputs } = await solve({
      geometry: "plane-strain",
      mesh: {
        generator: "voxels",
        size: [3, 3],
        image: [
          [0, 0, 0],
          [0, 1, 0],
          [0, 0, 0],
        ],
        phases: [{}, { void: true }],
      },
      materials: [{ theory: "j2", ...metal }],
      conditions: ["x", "y"].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] })),
      analysis: { type: "homogenization", strain: { xy: "0.01 * t" }, steps: 2 },
      outputs: { total: { integral: "stress.xy" } },
    });
    expectClose(outputs.macroStress[2], outputs.total / 9, 1e-9);
  });

  it("relax with a viscoelastic material", async () => {
    const material = { theory: "elasticity", E: 100, nu: 0, relaxation: [{ share: 0.5, time: 1 }] };
    const problem = { ...cell(1, material, { strain: { xx: "t" }, steps: 1 }), materials: [material] };
    const { macroStress, C, potential } = (await solve(problem)).outputs;
    expectClose([macroStress[0], C[0][0]], Array(2).fill(50 + 50 * (1 - Math.exp(-1))), 1e-9);
    expect(potential).toBeUndefined();
  });
});

describe("a driven cell", () => {
  const problem = {
    ...cell(2, { theory: "j2", ...metal }, { scheme: "traction", strain: pathOf(2), steps: 4 }),
    outputs: { tau: { entry: "macroStress[2]" }, w: { entry: "potential" } },
  };

  it("resumes to the same bits, and has curves and a scene", async () => {
    const steps = [];
    const whole = await solve(problem, { onStep: (step) => void steps.push(step) });
    expect((await solve(problem, { resume: steps[1].checkpoint() })).curves).toEqual(whole.curves);
    expect(whole.curves.tau).toEqual(whole.curves.macroStress.map((stress) => stress[2]));
    expect(whole.curves.w).toEqual(whole.curves.potential);
    expect(whole.curvesToCsv().split("\n")[0]).toContain("C[2][1]");
    const { frames, charts } = sceneOf(steps);
    expect(frames).toHaveLength(4);
    expect(charts.find(({ title }) => title === "C").series[5].y).toEqual(
      whole.curves.C.map((tangent) => tangent[1][2]),
    );
  });

  const { analysis } = problem;
  it.each([
    [{ analysis: { ...analysis, strain: { zz: 1 } } }, "analysis.strain.zz"],
    [{ analysis: { ...analysis, strain: { xx: "x" } } }, "not on the position"],
    [{ analysis: { ...analysis, scheme: "lattice" } }, "periodic, affine or traction"],
    [{ analysis: { ...analysis, symmetry: ["x"] } }, "only a linear cell"],
    [
      {
        analysis: { type: "homogenization", steps: 2 },
        materials: [problem.materials[0], { theory: "elasticity", E: 1, nu: 0 }],
        outputs: {},
      },
      "only a cell with a 'strain'",
    ],
    [{ analysis: { type: "homogenization" }, outputs: {} }, "give the cell a 'strain'"],
    [{ conditions: [{ type: "fix", where: "xmin", values: { "u.x": 0 } }] }, "the scheme holds the displacement"],
    [{ conditions: [{ type: "pressure", where: "xmin", value: 1 }] }, "the scheme holds the displacement"],
    [{ outputs: { C: { mean: "x" } } }, "rename yours"],
  ])("refuses %j", (change, message) => expect(check({ ...problem, ...change })).rejects.toThrow(message));
});
