// The examples of micropolar crystal plasticity at the sizes of their source, with the trends that it reports.
import assert from "node:assert";
import { readFileSync } from "node:fs";
import { parseProblem, solve } from "../dist/index.js";

const example = (name) => parseProblem(readFileSync(new URL(`../examples/micropolar-${name}.yaml`, import.meta.url)));

async function run(label, problem, parameters) {
  const { outputs, curves, stats } = await solve(problem, { parameters, threads: 1 });
  const values = Object.entries(outputs).map(([name, value]) => `${name} ${value.toPrecision(4)}`);
  const effort = `${stats.unknowns} unknowns, ${stats.iterations} iterations, ${stats.seconds.total.toFixed(1)} s`;
  console.log(`${label}: ${values.join(", ")}; ${effort}`);
  return { ...outputs, curves };
}

async function bending(name, angle, thicknesses, cells) {
  const problem = example(name);
  const fine = { ...problem, mesh: { ...problem.mesh, cellSize: `thickness / ${cells}` } };
  const moments = [];
  for (const thickness of thicknesses)
    moments.push((await run(`${name}, ${angle} degrees, ${thickness} thick`, fine, { angle, thickness })).moment);
  assert(moments[0] > moments[1], "the thinner strip is the stronger");
}

/** There and back. The source fits the yield stress to each size. */
async function composite(label, parameters, yieldStress, cells) {
  const problem = example("composite");
  const [particles, matrix] = problem.materials;
  const shear = { type: "fix", where: ["ymin", "ymax"], values: { "u.x": "1e-3 * min(t, 20 - t) * y" } };
  const { curves } = await run(
    `${label}, size ${parameters.size}`,
    {
      ...problem,
      mesh: { ...problem.mesh, cells: [Math.ceil(cells / 2), Math.ceil(cells / 2)] },
      materials: [particles, { ...matrix, yieldStress }],
      conditions: [problem.conditions[0], shear],
      analysis: { duration: 20, steps: 40, record: [10] },
    },
    parameters,
  );
  console.log(`  at the peak: ${curves.stress[0].toPrecision(4)}`);
  return curves.stress[0];
}

/** `cells` is their number across a strip. */
export async function micropolar(cells) {
  for (const angle of [30, 60]) {
    await bending("bending", angle, [2, 4], cells);
    await bending("double-slip", angle, [4, 8], cells);
  }
  const peaks = [];
  for (const [size, yieldStress] of [
    [0.5, 30],
    [1, 21],
    [2, 13],
  ])
    peaks.push(await composite("Material II", { size }, yieldStress, cells));
  const open = await composite("Material I", { size: 1, width: 0.416, height: 0.416 }, 21, cells);
  assert(peaks[0] > peaks[1] && peaks[1] > peaks[2], "the finer composite is the stronger");
  assert(open < 0.6 * peaks[1], "a free vein makes the composite much softer");
}
