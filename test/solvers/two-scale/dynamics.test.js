// Two-scale bodies in motion.
import { expect, it } from "vitest";
import { solve } from "../../../dist/index.js";
import { expectClose } from "../../support/problems.js";
import { box, cornerCell, twoScale } from "../../support/two-scale.js";

const solid = { theory: "elasticity", E: 40, nu: 0.3, density: 3 };
const energies = Object.fromEntries(["kinetic", "stored", "work", "dissipated"].map((energy) => [energy, { energy }]));

it.each([
  ["a smooth load", [{ type: "traction", where: "xmax", value: ["sin(t / 3)^2", "0.2 * sin(t / 4)^2"] }]],
  ["a load that starts and stops at once", [{ type: "traction", where: "xmax", value: [1, 0.1], until: 4 }]],
  ["a support that speeds up", [{ type: "fix", where: "xmax", values: { "u.x": "0.1 * t^2" } }]],
  ["a start in motion", [], { values: { u: ["0.01 * x", 0] }, rates: { u: ["0.02 * y * x", "0.1 * x"] } }],
])("gives a small uniform cell the moduli and the density of its material, under %s", async (_, loads, initial) => {
  const part = {
    mesh: { generator: "box", size: [10, 4], cells: [2, 1] },
    conditions: [{ type: "clamp", where: "xmin" }, ...loads],
    initial,
    analysis: { type: "transient", duration: 10, steps: 200, record: 10 },
    outputs: {
      u: { probe: "u.y + u.x", at: [7, 1] },
      v: { probe: "velocity.x", at: [7, 1] },
      force: { reaction: "u.x", where: "xmin" },
      kinetic: { energy: "kinetic" },
      stored: { energy: "stored" },
    },
  };
  const nested = await solve(twoScale(2, { mesh: box(2, 1e-6, 1), materials: [solid] }, part));
  const plain = await solve({ geometry: "plane-strain", materials: [solid], ...part });
  for (const key of Object.keys(part.outputs)) expectClose(nested.curves[key], plain.curves[key], 3e-4);
});

const resonant = cornerCell(
  1,
  { theory: "neo-hookean-bar", E: 6 },
  { scale: 0.2, cells: [1, 2], means: { drift: "u.x" } },
);
const struck = (changes) => ({
  geometry: "1d",
  mesh: box(1, 10, 6),
  materials: [
    { theory: "two-scale", unitCell: resonant, where: { formula: "x > 3.4" } },
    { ...solid, E: 10 },
  ],
  conditions: [{ type: "traction", where: "xmin", value: "if(t < 2, sin(pi * t / 2)^2, 0)" }],
  analysis: { type: "transient", duration: 6, steps: 120, record: 6 },
  outputs: {
    ...energies,
    momentumRate: { integral: "momentumRate.x", where: { formula: "x > 3.4" } },
    drift: { probe: "drift", at: [6] },
    end: { probe: "u.x", at: [10] },
  },
  ...changes,
});

it("keeps the energy of a free body that is partly two-scale, to second order in the step", async () => {
  const run = async (steps) => (await solve(struck({ analysis: { type: "transient", duration: 6, steps } }))).curves;
  const coarse = await run(120);
  const curves = await run(240);
  const lost = ({ kinetic, stored, work }) =>
    Math.max(...work.map((supplied, k) => Math.abs(supplied - kinetic[k] - stored[k])));
  expect(lost(curves)).toBeLessThan(lost(coarse) / 3.5);
  expect(lost(curves)).toBeLessThan(2e-3 * curves.work.at(-1));
  expect(Math.min(curves.kinetic.at(-1), curves.stored.at(-1))).toBeGreaterThan(0.1 * curves.work.at(-1));
});

it("gives the same bits on any number of threads, and after a checkpoint", async () => {
  const saved = [];
  const whole = await solve(struck(), { threads: 1, onStep: (step) => void saved.push(step.checkpoint()) });
  const shared = await solve(struck(), { threads: 2 });
  const resumed = await solve(struck(), { resume: saved[2] });
  expect(shared.stats.isThreaded).toBe(true);
  for (const other of [shared, resumed]) {
    expect(other.curves).toEqual(whole.curves);
    expect(other.field("stress").values).toEqual(whole.field("stress").values);
  }
});

it("gives the same motion in other units", async () => {
  const length = 1e-6;
  const stress = 1e9;
  const time = 1e-9;
  const density = (stress * time ** 2) / length ** 2;
  const scaled = ({ E, density: baseDensity, where, ...rest }, formula) => ({
    ...rest,
    E: E * stress,
    density: baseDensity * density,
    ...(where && { where: { formula } }),
  });
  const unitCell = {
    mesh: box(1, [0.16 * length, 0.24 * length], [1, 2]),
    materials: resonant.materials.map((material) => scaled(material, `x < ${0.16 * length}`)),
  };
  const { curves } = await solve({
    geometry: "1d",
    mesh: box(1, 10 * length, 6),
    materials: [
      { theory: "two-scale", unitCell, where: { formula: `x > ${3.4 * length}` } },
      scaled({ ...solid, E: 10 }),
    ],
    conditions: [
      { type: "traction", where: "xmin", value: `if(t < ${2 * time}, ${stress} * sin(pi * t / ${2 * time})^2, 0)` },
    ],
    analysis: { type: "transient", duration: 6 * time, steps: 120, record: 6 },
    outputs: { end: { probe: `u.x / ${length}`, at: [10 * length] } },
  });
  expectClose(curves.end, (await solve(struck())).curves.end, 1e-8);
});

it("warns of a support whose speed jumps, and of no other", async () => {
  const warningsOf = async (u) => {
    const analysis = { type: "transient", duration: 1, steps: 4 };
    return (await solve(struck({ conditions: [{ type: "fix", where: "xmax", values: { u } }], analysis }))).warnings;
  };
  expect(await warningsOf("0.01 * max(t - 0.5, 0)")).toMatchObject([
    { code: "jolt", message: expect.stringMatching(/t = 0.5/) },
  ]);
  for (const u of ["0.01 * t^2", "0.01 * t^3", "0.01 * max(t - 0.5, 0)^3"]) expect(await warningsOf(u)).toEqual([]);
});
