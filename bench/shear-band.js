// The tension specimen of Ramaswamy and Aravas on three meshes, up to 40 x 80 cells: with a length it converges, and without
// one its band narrows. Fails if either is missed, or if threads change a bit.
import assert from "node:assert";
import { solve } from "../dist/index.js";
import { tensionSpecimen } from "../test/support/specimens.js";

const PAPER = { sigma0: 1, E: 300, nu: 0.3, L: 1, H: 0.5, eps_m: 0.035, g_inf: 0.04, imperfection: 0.03 };
/** The load and p at the centre from an independent program with the same elements, by the cells across. */
const KNOWN = { 10: [1.4798, 0.0999], 20: [1.4688, 0.1035], 40: [1.4658, 0.1045] };

async function run(l, strain, across) {
  const problem = tensionSpecimen({ ...PAPER, l, eps_ln: [strain] }, across);
  const { outputs, stats, warnings } = await solve({
    ...problem,
    outputs: { ...problem.outputs, flowing: { mean: "1 - pActive" } },
  });
  const figures = ["load", "p_centre", "flowing"].map((name) => `${name} ${outputs[name].toFixed(4)}`).join(", ");
  const effort = `${stats.iterations} iterations, ${stats.seconds.total.toFixed(1)} s, ${warnings.length} warnings`;
  console.log(`l = ${l}, strain ${strain}, ${across} x ${2 * across}: ${figures}; ${effort}`);
  return outputs;
}

let last = { flowing: 1, p_centre: 0 };
for (const [across, [load, p]] of Object.entries(KNOWN)) {
  const gradient = await run(0.2, 0.05, Number(across));
  assert(Math.abs(gradient.load - load) < 2e-4 && Math.abs(gradient.p_centre - p) < 2e-4);
  const local = await run(0, 0.036, Number(across));
  assert(local.flowing < 0.8 * last.flowing && local.p_centre > 1.2 * last.p_centre);
  last = local;
}

// Large enough for threads, with an edge of the plastic zone inside it.
const block = {
  geometry: "3d",
  mesh: { generator: "box", size: [1, 1, 1], cells: [7, 7, 7] },
  materials: [
    {
      theory: "ramaswamy-aravas",
      kinematics: "small",
      E: 300,
      nu: 0.3,
      yieldStress: 1,
      g: "1 + x * y + z + 9 * p",
      length2: 0.5,
    },
  ],
  conditions: [
    { type: "symmetry", where: ["xmin", "ymin", "zmin"] },
    { type: "fix", where: "ymax", values: { "u.y": "0.005 * t" } },
  ],
  analysis: { steps: 1 },
  outputs: { flowing: { mean: "1 - pActive" } },
};
const alone = await solve(block, { threads: 1 });
const shared = await solve(block, { threads: 2 });
console.log(
  "a block in 3D:",
  JSON.stringify(shared.outputs),
  `${alone.stats.seconds.total.toFixed(1)} s on one thread`,
);
assert(shared.stats.isThreaded);
assert.deepStrictEqual(shared.field("p").values, alone.field("p").values);
