// The four tangents of a point that holds a cell, and what they do for Newton's method.
import { expect, it } from "vitest";
import { solve } from "../../../src/index.js";
import { Monitor } from "../../../src/base/monitor.js";
import { prepare } from "../../../src/run/prepare.js";
import { expectClose } from "../../support/problems.js";
import { box, cornerCell, twoScale } from "../../support/two-scale.js";

const rubber = { theory: "neo-hookean", E: 60, nu: 0.3, damping: { stiffness: 0.05 } };
const bar = { theory: "neo-hookean-bar", E: 60, damping: { mass: 0.3 } };

it.each([
  ["a rubber bar", 1, bar],
  ["rubber", 2, rubber],
  ["rubber", 3, rubber],
  ["a plastic solid", 2, { theory: "j2", E: 400, nu: 0.3, yieldStress: 1, hardening: 30 }],
])("agree with finite differences for a deformed cell of %s in %dD, in motion", async (_, dimension, material) => {
  const analysis = { type: "transient", duration: 1, steps: 2 };
  const problem = twoScale(dimension, cornerCell(dimension, material), { analysis });
  problem.materials[0].orders = { u: 1 };
  const monitor = new Monitor();
  const { model, laws } = await prepare(problem, { threads: 1 }, monitor);
  const [cells] = laws.externalLaws;
  const { state } = model.unknowns;
  const m = dimension * (dimension + 1);
  const table = model.history[0].all[0];
  const positions = model.unknowns.nodal.get("u").space.positions.view.slice();
  // The first integration point, about which the gradient acts.
  const point = 5 * (1 - 1 / Math.sqrt(3));
  const respond = async (inputs) => {
    const value = (node, i) =>
      inputs
        .slice(dimension * (i + 1), dimension * (i + 2))
        .reduce((u, slope, j) => u + slope * (positions[3 * node + j] - point), inputs[i]);
    state.view.set(Array.from(state.view, (_, k) => value(Math.floor(k / dimension), k % dimension)));
    await cells.respond(monitor);
    const [status, ...row] = table.view;
    expect(status).toBe(0);
    return { conjugates: row.slice(0, m), tangent: row.slice(m, m + m * m) };
  };
  const rest = model.scope.doubles(state.length);
  const inputs = Array.from({ length: m }, (_, k) => 0.1 * Math.cos(3 * k + 1));
  for (const time of [0.5, 1]) {
    model.clock.set(time, 0.5, 2);
    cells.begin(0.5, 0);
    cells.predict(0.25, 0.5, 0.5, [state, rest, rest]);
    await respond(inputs.map((input, k) => input * time + (time === 1 ? 0.02 * Math.sin(k) : 0)));
    if (time < 1) cells.commit();
  }

  const { tangent } = await respond(inputs);
  const differences = [];
  for (const j of inputs.keys()) {
    const moved = async (step) => (await respond(inputs.with(j, inputs[j] + step))).conjugates;
    const above = await moved(1e-6);
    const below = await moved(-1e-6);
    above.forEach((value, i) => (differences[i * m + j] = (value - below[i]) / 2e-6));
  }
  for (const block of [0, 1, 2, 3]) {
    const isIn = (_, k) => 2 * (Math.floor(k / m) < dimension) + (k % m < dimension) === block;
    expect(Math.max(...tangent.filter(isIn).map(Math.abs))).toBeGreaterThan(0.1);
    expectClose(tangent.filter(isIn), differences.filter(isIn), 1e-6);
  }
});

it("make Newton's method converge quadratically", async () => {
  const residuals = new Map();
  const problem = twoScale(2, cornerCell(2, rubber, { scale: 0.5 }), {
    mesh: box(2, 10, 2),
    conditions: [
      { type: "clamp", where: "xmin" },
      { type: "traction", where: "xmax", value: ["-10 * t", "4 * t"] },
    ],
    analysis: { type: "transient", duration: 3, steps: 1 },
  });
  await solve(problem, { onProgress: ({ iteration, residual }) => residual && residuals.set(iteration, residual) });
  const errors = [...residuals.values()].filter((residual) => residual < 0.1 && residual > 1e-13);
  expect(errors.length).toBeGreaterThan(2);
  errors.slice(1).forEach((error, k) => expect(error).toBeLessThan(20 * errors[k] ** 2));
});
