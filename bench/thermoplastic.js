// The examples of McBride, Bargmann and Reddy (2015) with the paper's length, up to the sizes of its meshes.
import assert from "node:assert";
import { readFileSync } from "node:fs";
import { parseProblem, solve } from "../dist/index.js";
import { requireAgreement } from "./measure.js";

const example = (name) => parseProblem(readFileSync(new URL(`../examples/${name}.yaml`, import.meta.url)));

async function run(title, problem, parameters, phases) {
  const result = await solve(problem, { parameters, threads: 1 });
  const { stats } = result;
  const effort = `${stats.steps} steps of ${(stats.iterations / stats.steps).toFixed(1)} iterations, ${stats.cutbacks} cuts`;
  console.log(`${title}: ${stats.unknowns} unknowns, ${effort}, ${stats.seconds.total.toFixed(1)} s`);
  phases(result);
  for (const name of ["rho", "defectEnergy", "T", "heatFraction"])
    assert(result.field(name).values.every(Number.isFinite), `${name} is not finite`);
  return result;
}

/** The paper has 35 cells along x and y, and 10 layers along z. */
export async function shearedCube(phases, cells, layers) {
  const steps = [{ until: 50, steps: 10 }, { until: 5000, steps: 50 }, { steps: 20 }];
  const problem = { ...example("annealed-cube"), analysis: { duration: 10000, steps } };
  const { times, curves } = await run("sheared cube", problem, { edge: 1, cells, layers }, phases);
  const peak = times[curves.recovering.indexOf(Math.max(...curves.recovering))];
  console.log(`  the centre recovers fastest at ${peak.toFixed(0)} s; the paper: about 2600 s`);
  requireAgreement("the time of the fastest recovery", peak, 2600, 0.1);
}

/** The paper has 13,470 cells and 103 steps, on a shape that is not known. */
export async function dogBone(phases, cellSize, layers) {
  const parameters = { length: 0.01, cellSize, layers, steps: 20 };
  const { curves, outputs } = await run("dog bone", example("dog-bone"), parameters, phases);
  const { neckWarming, neckHeatFraction } = outputs;
  console.log(
    `  the neck warms by ${neckWarming.toFixed(2)} K, with a heat fraction of ${neckHeatFraction.toFixed(2)}`,
  );
  assert(curves.neckWarming[0] < 0 && neckWarming > 0, "the neck must cool, and then heat");
}
