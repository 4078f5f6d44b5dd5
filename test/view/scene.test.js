// `mindlin/view` needs no page to make scenes.
import { expect, it } from "vitest";
import { solve } from "../../dist/index.js";
import { sceneOf } from "../../dist/view.js";

const problem = {
  geometry: "plane-strain",
  mesh: { generator: "box", size: [1, 1], cells: [2, 2] },
  materials: [{ theory: "elasticity", E: 1, nu: 0.3 }],
  conditions: [{ type: "fix", where: "boundary", values: { u: ["t * (x + y)", 0] } }],
  analysis: { steps: 250 },
  outputs: { force: { mean: "stress.xy" }, displacement: { probe: "u.x", at: [1, 1] } },
};
const steps = [];
const result = await solve(problem, { onStep: (step) => void steps.push(step) });

const bytesOf = ({ mesh, frames }) => {
  const columns = frames.flatMap(({ fields }) => fields.flatMap(({ values }) => Object.values(values)));
  const arrays = new Set([mesh.points, ...mesh.blocks.map(({ nodes }) => nodes), ...columns]);
  return [...arrays].reduce((sum, { byteLength }) => sum + byteLength, 0);
};

it("keeps each component that does not vanish once, and reads a force against a motion", () => {
  const { frames, charts, quantity, notes } = sceneOf(steps, { problem });
  expect([frames.length, frames[24].label, notes]).toEqual([250, "t = 0.1", []]);
  expect(quantity).toEqual({ field: "u", component: "x" });
  const { values } = frames.at(-1).fields.find(({ name }) => name === "stress");
  expect(Object.keys(values)).toEqual(["xx", "xy", "yx", "yy", "zz"]);
  expect(values.yx).toBe(values.xy);
  expect(values.xy).toEqual(Float32Array.from(result.field("stress").values.filter((_, k) => k % 9 === 1)));
  expect(charts[0].series[0]).toMatchObject({ x: result.curves.displacement, y: result.curves.force });
});

it("leaves out lesser fields, then steps, then the mesh to meet a budget, and says so", () => {
  const whole = bytesOf(sceneOf(steps));
  const [trimmed, thinned] = [0.9, 0.1].map((share) => {
    const scene = sceneOf(steps.slice(0, 150), { bytes: (share * whole * 150) / 250 });
    expect(bytesOf(scene)).toBeLessThanOrEqual((share * whole * 150) / 250);
    expect(scene.frames.at(-1).label).toBe("t = 0.6");
    return scene;
  });
  expect([trimmed.frames.length, trimmed.notes]).toEqual([150, [expect.stringMatching(/^Left out.*: totalStress\.$/)]]);
  expect(thinned.notes[0]).toContain(`${thinned.frames.length} of 150 steps, to save space`);
  expect(thinned.frames.length).toBeGreaterThan(10);
  for (const { fields } of thinned.frames) expect(fields.map(({ name }) => name)).toEqual(["u", "stress"]);
  const { frames, y } = thinned.charts[0].series[0];
  expect(y).toHaveLength(150);
  expect(frames.filter((frame) => frame !== null)).toEqual([...thinned.frames.keys()]);

  const bare = sceneOf(steps, { bytes: 100 });
  expect([bare.mesh, bare.notes, bare.charts.length]).toEqual([undefined, [expect.stringMatching(/too large/)], 2]);
});

it("says when it has the fields of the last step only, and refuses what is not a result", () => {
  expect(sceneOf(result).notes).toEqual(["Fields are shown for 1 of 250 steps. The curves have every step."]);
  expect(() => sceneOf(result.toJSON())).toThrow(expect.objectContaining({ code: "invalid-value" }));
  expect(() => sceneOf([])).toThrow(/add a result first/);
});

it("draws the measured points of a fit, and the gaps among complex wave numbers", async () => {
  const bar = {
    geometry: "1d",
    materials: [{ theory: "elasticity", E: "E", nu: 0, density: 1 }],
    parameters: { E: 1 },
  };
  const fit = { free: ["E"], curves: [{ table: "seen", columns: ["waveNumber", "phaseVelocity"] }] };
  const tables = {
    seen: {
      points: [
        [1, 2],
        [2, 2.5],
      ],
    },
  };
  const { charts } = sceneOf(await solve({ ...bar, tables, analysis: { type: "dispersion", fit } }));
  const y = [2, 2.5].map((value) => expect.closeTo(value, 12));
  expect(charts[1].series.at(-1)).toEqual({ label: "seen", x: [1, 2], y, style: "points" });

  // Masses on springs of unit stiffness pass nothing above omega = 2.
  const chain = await solve({
    ...bar,
    mesh: { generator: "chain", spacing: 1, cells: 1, periodic: true },
    materials: [{ ...bar.materials[0], density: 0, orders: { u: 1 } }],
    conditions: [
      { type: "periodic", between: ["xmin", "xmax"] },
      { type: "point-mass", where: "masses", value: 1 },
    ],
    analysis: { type: "wave-numbers", frequencies: [0, 0.25, 0.5, 1] },
  });
  const [{ bands, series }] = sceneOf(chain).charts;
  expect(bands).toEqual([{ from: 0.375, to: 1, label: "gap" }]);
  expect(series[1]).toMatchObject({ label: "decaying", x: [Math.PI, Math.PI], y: [0.5, 1] });
});

it("begins a curve at the origin only if both of its outputs vanish in the unloaded body", async () => {
  const bar = {
    parameters: { preStress: 3 },
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [1] },
    materials: [{ theory: "j2", E: 100, nu: 0, yieldStress: 1, hardening: 10 }],
    conditions: [{ type: "fix", where: "boundary", values: { u: "t * x / 10" } }],
    analysis: { steps: 3 },
    outputs: {
      strain: { mean: "strain.xx" },
      stress: { mean: "-stress.yy + stress.xx" },
      force: { formula: "2 * stress" },
      offsetStress: { mean: "stress.xx + preStress" },
      offsetForce: { formula: "2 * offsetStress" },
      secantStress: { mean: "stress.xx / strain.xx" },
      stretch: { mean: "exp(strain.xx)" },
    },
  };
  const { charts } = sceneOf(await solve(bar), { problem: bar });
  const fromOrigin = charts.filter(({ series }) => series[0].fromOrigin).map(({ title }) => title);
  expect(fromOrigin.sort()).toEqual(["force", "strain", "stress"]);
});
