// Theories that a problem defines travel with it.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createHandler, parseProblem, prepare, solve } from "../../dist/index.js";
import { defineTheory, normSquared, positive } from "../../dist/theory.js";
import * as worker from "../../dist/worker.js";
import { inPackage } from "../support/command.js";
import { rejection } from "../support/hosted.js";

const text = readFileSync(inPackage("examples/typed-voids.yaml"), "utf8");
const problem = parseProblem(text);
const stressAt = async (beta) => (await solve(problem, { parameters: { beta } })).outputs.stress;

it("gives the same bits in a worker, the handler and a prepared problem", async () => {
  const { outputs } = await solve(problem);
  const response = await createHandler()(new Request("http://localhost/", { method: "POST", body: text }));
  expect([(await worker.solve(problem)).outputs, (await response.json()).outputs]).toEqual([outputs, outputs]);
  const prepared = await prepare(problem);
  for (const beta of [1, 0.5])
    expect((await prepared.solve({ parameters: { beta } })).outputs.stress).toBe(await stressAt(beta));
});

it("keeps the line and column of a fault in a worker", async () => {
  const faulty = parseProblem(text.replace("xi / 2 *", "xj / 2 *"));
  const here = await rejection(solve(faulty));
  expect(here.column).toBeGreaterThan(40);
  expect(await rejection(worker.solve(faulty))).toMatchObject({ message: here.message, column: here.column });
});

it("is swept", async () => {
  const { rows } = await worker.sweep(problem, { vary: { beta: [0.2, 0.7] } });
  expect(rows.map(({ outputs }) => outputs.stress)).toEqual([await stressAt(0.2), await stressAt(0.7)]);
});

it("stands beside a theory in JavaScript that extends a built-in one, in a worker too", async () => {
  const bedded = defineTheory({
    name: "bedded",
    extends: "elasticity",
    parameters: { k: positive("stress / area") },
    energy: ({ u }, { k }) => k.times(normSquared(u)),
  });
  const half = { theory: "bedded", where: { formula: "x < 0.5" }, E: 2, nu: 0.2, k: 3 };
  const both = { ...problem, materials: [half, ...problem.materials], outputs: { stress: problem.outputs.stress } };
  const options = { theories: [bedded] };
  expect((await worker.solve(both, options)).outputs).toEqual((await solve(both, options)).outputs);
});
