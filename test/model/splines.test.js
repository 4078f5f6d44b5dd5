import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { defineTheory, normSquared, vector, scalar } from "../../src/theory/index.js";
import { positive } from "../../src/theory/index.js";
import { errorOf, expectClose, GEOMETRY, outputsOf } from "../support/problems.js";

/** stiffness |grad^n u|^2 / 2 */
const smooth = (name, derivatives, kind = scalar) =>
  defineTheory({
    name,
    parameters: { stiffness: positive("stress") },
    fields: { u: kind({ order: derivatives + 1, derivatives }) },
    energy: ({ u }, { stiffness }) =>
      normSquared(Array.from({ length: derivatives }).reduce((derivative) => derivative.grad, u))
        .times(stiffness)
        .times(0.5),
    quantities: ({ u }) => ({ curvature: u.grad.grad }),
  });
const theories = [smooth("beam", 2, vector), smooth("plate", 2), smooth("sixth", 3)];
const run = (problem) => outputsOf(problem, { theories });

describe("splines of any degree", () => {
  const elastic = (degree) => ({ theory: "elasticity", lambda: 0, mu: 0.5, splines: ["u"], orders: { u: degree } });

  it.each([
    [1, 7],
    [2, 4],
    [3, 3],
  ])("hold the polynomials of theirs, in %i dimensions with degree %i", async (dimension, degree) => {
    const pad = (first) => [first, 0, 0].slice(0, dimension);
    const exact = `(x + 0.3)^${degree}`;
    const { error, stress } = await run({
      geometry: GEOMETRY[dimension],
      mesh: {
        generator: "box",
        size: [1, 2, 1].slice(0, dimension),
        cells: [3, 2, 2].slice(0, dimension),
        grading: [3, 0.5, 1].slice(0, dimension),
      },
      materials: [elastic(degree)],
      conditions: [
        { type: "fix", where: "boundary", values: { u: pad(exact) } },
        { type: "body-force", value: pad(`-${degree * (degree - 1)} * (x + 0.3)^${degree - 2}`) },
      ],
      outputs: { error: { integral: `(u.x - ${exact})^2` }, stress: { probe: "stress.xx", at: pad(0.4) } },
    });
    expect(error).toBeLessThan(1e-22);
    expectClose(stress, degree * 0.7 ** (degree - 1), 1e-10);
  });

  it.each([1, 2, 3, 5])("converge at the order of degree %i, from values on the boundary", async (degree) => {
    const errors = [];
    for (const cells of [16, 32]) {
      const u = ["exp(2 * x) * cos(2 * y)", "-exp(2 * x) * sin(2 * y)"];
      const { error } = await run({
        geometry: "plane-strain",
        mesh: { generator: "box", size: [1, 1], cells: [cells, cells] },
        materials: [elastic(degree)],
        conditions: [{ type: "fix", where: "boundary", values: { u } }],
        outputs: { error: { integral: `(u.x - ${u[0]})^2` } },
      });
      errors.push(Math.sqrt(error));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(degree + 0.7);
  });
});

describe("second and higher derivatives", () => {
  const beam = (conditions, outputs, more) => ({
    geometry: "1d",
    mesh: { generator: "box", size: [2], cells: [4] },
    materials: [{ theory: "beam", stiffness: 5 }],
    conditions,
    outputs: { tip: { probe: "u.x", at: [2] }, ...outputs },
    ...more,
  });
  const clamped = { type: "clamp", where: "xmin" };

  it("bend a cantilever by a force and a moment, with its reactions", async () => {
    const loads = [
      { type: "traction", where: "xmax", value: 3 },
      { type: "double-traction", where: "xmax", value: 1 },
    ];
    const outputs = {
      force: { reaction: "u.x", where: "xmin" },
      moment: { reaction: "x * u.x", where: "xmin" },
      root: { probe: "curvature.xxx", at: [0] },
    };
    expectClose(Object.values(await run(beam([clamped, ...loads], outputs))), [(8 + 2) / 5, -3, -7, 7 / 5], 1e-10);
  });

  it("take a slope along the outward normal, and a mirror", async () => {
    const turned = [
      { type: "fix", where: "xmin", values: { u: 1 } },
      { type: "slope", where: "xmin", values: { u: -0.5 } },
    ];
    expectClose((await run(beam(turned))).tip, 2, 1e-10);
    const half = beam([clamped, { type: "symmetry", where: "xmax" }, { type: "point-force", at: [2], value: 3 }]);
    expectClose(
      (
        await run({
          ...half,
          materials: [{ theory: "plate", stiffness: 5 }],
          outputs: { tip: { probe: "u", at: [2] } },
        })
      ).tip,
      24 / 60,
      1e-10,
    );
  });

  it("let the curvature jump between materials", async () => {
    const materials = [
      { theory: "beam", stiffness: 1, where: { formula: "x > 1" } },
      { theory: "beam", stiffness: 5 },
    ];
    expectClose(
      (await run(beam([clamped, { type: "double-traction", where: "xmax", value: 1 }], {}, { materials }))).tip,
      1.5 / 5 + 0.5,
      1e-10,
    );
  });

  it("clamp a square plate", async () => {
    const { centre } = await run({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [1, 1], cells: [16, 16] },
      materials: [{ theory: "plate", stiffness: 1, orders: { u: 4 } }],
      conditions: [
        { type: "clamp", where: "boundary" },
        { type: "body-force", value: 1 },
      ],
      outputs: { centre: { probe: "u", at: [0.5, 0.5] } },
    });
    expectClose(centre, 0.00126532, 1e-5);
  });

  it("solve an equation of sixth order", async () => {
    const problem = beam(
      [
        { type: "clamp", where: "boundary" },
        { type: "body-force", value: 720 },
      ],
      {},
      { materials: [{ theory: "sixth", stiffness: 1, orders: { u: 6 } }] },
    );
    expectClose((await run({ ...problem, outputs: { u: { probe: "u", at: [0.5] } } })).u, 0.75 ** 3, 1e-9);
  });

  it("start from a formula, and vibrate in a ring", async () => {
    const problem = beam(
      [{ type: "periodic", between: ["xmin", "xmax"] }],
      {},
      {
        mesh: { generator: "box", size: [2], cells: [24] },
        materials: [{ theory: "beam", stiffness: 1, density: 1, orders: { u: 5 } }],
        initial: { values: { u: "cos(pi * x)" } },
        analysis: { type: "transient", duration: 0.2, steps: 2000, record: [] },
      },
    );
    expectClose((await run(problem)).tip, Math.cos(0.2 * Math.PI ** 2), 1e-5);
  });

  it.each([
    [
      beam([clamped, { type: "fix", where: { point: [1] }, values: { u: 0 } }]),
      /conditions\[1\]: splines take values only on/,
    ],
    [beam([clamped], {}, { materials: [{ theory: "beam", stiffness: 1, orders: { u: 1 } }] }), /from 2 to 20/],
    [
      beam(
        [],
        {},
        {
          geometry: "plane-strain",
          mesh: { generator: "box", size: [2, 1], cells: [2, 2], cellType: "triangle" },
          materials: [{ theory: "beam", stiffness: 1, splines: ["u"] }],
        },
      ),
      /fill a box/,
    ],
    [
      beam(
        [{ type: "slope", where: "xmin", values: { u: 0 } }],
        {},
        { materials: [{ theory: "elasticity", E: 1, nu: 0 }] },
      ),
      /slope cannot be held/,
    ],
    [beam([clamped], {}, { materials: [{ theory: "beam", stiffness: 1, splines: ["v"] }] }), /no nodal field 'v'/],
  ])("refuse %#", async (problem, message) => {
    expect((await errorOf(() => solve(problem, { theories }))).message).toMatch(message);
  });

  it("name the declaration that a second gradient needs", async () => {
    const rough = defineTheory({
      name: "rough",
      parameters: {},
      fields: { u: vector({ order: 2 }) },
      energy: ({ u }) => normSquared(u.grad.grad),
    });
    const problem = beam([clamped], {}, { materials: [{ theory: "rough" }] });
    expect((await errorOf(() => solve(problem, { theories: [rough] }))).message).toMatch(
      /declare 'u' with derivatives: 2/,
    );
  });
});

it("a slope in a mixed element makes a boundary layer", async () => {
  const { tip } = await outputsOf({
    geometry: "1d",
    mesh: { generator: "box", size: [3], cells: [150] },
    materials: [{ theory: "strain-gradient", E: 1, nu: 0, gradient: { model: "aifantis", length: 0.25 } }],
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "slope", where: "xmin", values: { u: -2 } },
    ],
    outputs: { tip: { probe: "u.x", at: [3] } },
  });
  expectClose(tip, 0.5, 2e-3);
});
