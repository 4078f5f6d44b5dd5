// One definition on several meshes, and the names of what a run keeps.
import { describe, expect, it } from "vitest";
import { Monitor } from "../../src/base/monitor.js";
import { solve } from "../../src/index.js";
import { buildMesh } from "../../src/problem/mesh/mesh.js";
import { define } from "../../src/run/define.js";
import { discretise } from "../../src/run/discretise.js";
import { prepare, runAnalysis } from "../../src/run/prepare.js";
import { Equilibrium } from "../../src/solvers/stepping/equilibrium.js";
import { defineTheory, normSquared, positive, scalar } from "../../src/theory/index.js";

const box = (cells, cellType) => ({ generator: "box", size: [2, 1], cells, cellType });

const BLOCK = {
  geometry: "plane-strain",
  mesh: box([2, 1]),
  materials: [{ theory: "gudmundson", E: 400, nu: 0.3, yieldStress: 1, hardening: 20, length: 0.2 }],
  conditions: [
    { type: "clamp", where: "xmin" },
    { type: "fix", where: "xmax", values: { "u.y": "0.05 * t" } },
  ],
  analysis: { steps: 2 },
  outputs: { force: { reaction: "u.y", where: "xmax" } },
};

async function solveOn(definition, input) {
  const monitor = new Monitor();
  const mesh = await buildMesh(input, definition.parameters);
  return runAnalysis(await discretise(definition, mesh, monitor), monitor);
}

describe("a definition", () => {
  it("gives on any mesh the bits of the problem with that mesh", async () => {
    const definition = await define(BLOCK, {}, new Monitor());
    const forces = [];
    for (const mesh of [box([3, 2], "triangle6"), BLOCK.mesh, box([4, 2])]) {
      const { curves } = await solveOn(definition, mesh);
      expect(curves).toEqual((await solve({ ...BLOCK, mesh })).curves);
      forces.push(curves.force[1]);
    }
    expect(new Set(forces).size).toBe(3);
  });

  it("traces a theory once, and keeps nothing of an earlier mesh in a checkpoint", async () => {
    let traces = 0;
    const membrane = defineTheory({
      name: "membrane",
      parameters: { tension: positive("force / length") },
      fields: { w: scalar({ order: 1 }) },
      energy: ({ w }, { tension }) => (traces++, normSquared(w.grad).times(tension).over(2)),
    });
    const problem = {
      ...BLOCK,
      materials: [{ theory: "membrane", tension: 3 }],
      conditions: [{ type: "fix", where: "boundary", values: { w: "t * x * y" } }],
      outputs: {},
    };
    const options = { theories: [membrane] };
    const definition = await define(problem, options, new Monitor());
    const traced = traces;
    await solveOn(definition, box([3, 3]));
    const second = await solveOn(definition, problem.mesh);
    expect(traces).toBe(traced);
    expect(second.checkpoint()).toEqual((await solve(problem, options)).checkpoint());
  });
});

it("names each vector of the state once, and tells how it is laid out", async () => {
  const monitor = new Monitor();
  const { model, laws } = await prepare(BLOCK, {}, monitor);
  const vectors = [...model.stateVectors, ...new Equilibrium(laws, monitor, {}).stateVectors];
  expect(new Set(vectors.map(({ name }) => name)).size).toBe(vectors.length);
  expect(vectors.slice(0, 3).map(({ name, at }) => `${name} at ${at}`)).toEqual([
    "state at unknowns",
    "history[0] at points",
    "state.old at unknowns",
  ]);
  // Two cells with nine points each.
  for (const { at, values } of vectors)
    expect(at === "points" ? values.length % 18 : values.length - model.unknowns.state.length).toBe(0);
});
