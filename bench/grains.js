// Viscoplastic grains at full size, under the four pairs of conditions: the bounds and the macro tangent of 25 Voronoi
// grains on a path that turns, and the time for 64 x 64 cells. Fails if a bound or a derivative is missed.
import assert from "node:assert";
import { solve } from "../dist/index.js";

const PAIRS = ["traction", "affine"].flatMap((scheme) => ["microfree", "microtied"].map((outer) => [scheme, outer]));
const metal = { E: 200e3, nu: 0.3, yieldStress: 1000, hardening: 1e4, gradientHardening: 1e7 };
const viscosity = { rate: 0.2, stress: 1000 };

const run = (mesh, [scheme, outer], strain, steps) =>
  solve({
    geometry: "plane-strain",
    mesh,
    materials: [{ theory: "viscoplastic-grains", ...metal, viscosity, length: 0.01 }],
    conditions: [
      { type: "microhard", where: "grain-boundaries" },
      { type: outer, where: "boundary" },
    ],
    analysis: { type: "homogenization", scheme, strain, duration: 10, steps },
  });

const voronoi = { generator: "voronoi", size: [5, 5], grains: 25, cellSize: 0.4 };
const along = [1, -0.5, 0.8];
const step = 1e-7;
const potentials = [];
const times = (row) => row.reduce((sum, entry, a) => sum + entry * along[a], 0);
for (const pair of PAIRS) {
  const moved = (share) => {
    const [xx, yy, xy] = along.map((component) => `${share * component} * max(t / 5 - 1, 0)`);
    const strain = { xx: `0.001 * t + ${xx}`, yy: `-0.002 * min(t, 5) + ${yy}`, xy: `2e-4 * t^2 + ${xy} / 2` };
    return run(voronoi, pair, strain, 2);
  };
  const { outputs, curves } = await moved(0);
  const { outputs: above } = await moved(step);
  const { outputs: below } = await moved(-step);
  const { C, macroStress } = outputs;
  const errors = {
    stress: Math.abs((above.potential - below.potential) / (2 * step) / times(macroStress) - 1),
    tangent:
      Math.max(
        ...C.map((row, a) => Math.abs((above.macroStress[a] - below.macroStress[a]) / (2 * step) - times(row))),
      ) / C[0][0],
    symmetry: Math.max(...C.flatMap((row, a) => row.map((entry, b) => Math.abs(entry - C[b][a])))) / C[0][0],
  };
  potentials.push(curves.potential[0]);
  console.log(...pair, "first potential", curves.potential[0], "errors", JSON.stringify(errors));
  assert(Object.values(errors).every((error) => error < 1e-5));
}
assert(potentials.slice(1, 3).every((potential) => potentials[0] < potential && potential < potentials[3]));

const box = {
  generator: "box",
  size: [
    [0.75, 1.25],
    [1.25, 0.75],
  ],
  cells: [
    [24, 40],
    [40, 24],
  ],
};
for (const pair of PAIRS) {
  const { outputs, stats } = await run(box, pair, { xy: "0.0025 * t" }, 1);
  const effort = `${stats.iterations} iterations, ${(stats.factorOperations / 1e9).toFixed(1)} GFlop a factor`;
  console.log(...pair, "tau", outputs.macroStress[2].toFixed(1), effort, `${stats.seconds.total.toFixed(1)} s`);
}
