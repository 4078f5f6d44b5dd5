import { expect, test } from "vitest";
import { check, solve } from "../../src/index.js";
import { errorOf } from "../support/problems.js";

const line = (points) => ({ along: { line: "u.x", from: [0], to: [1], points } });
const clamp = { type: "fix", where: "xmin", values: { u: 0 } };
const pulled = [clamp, { type: "body-force", value: "t" }];
const periodic = [{ type: "periodic", between: ["xmin", "xmax"] }];
const frequencies = { from: 1, to: 2, count: 1e5 };

const bar = (cells, analysis, conditions = [clamp], outputs = {}) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [cells] },
  materials: [{ theory: "elasticity", E: 1, nu: 0, density: 1, orders: { u: 1 } }],
  conditions,
  analysis,
  outputs,
});

/** Ends a solve that has begun, so that a missing refusal fails and does not hang. */
function onProgress({ phase }) {
  if (phase === "solution") throw new Error("the solve has begun");
}

test.each([
  ["modes", bar(30_000, { type: "modal", modes: 25_000 }), /^analysis.modes: 25000 modes .* fewer than \d+/],
  ["bands", bar(30_000, { type: "bands", bands: 2000 }, periodic), /^analysis.bands: 2000 modes/],
  ["static steps", bar(2, { steps: 1e5 }, pulled, line(1e5)), /100000 numbers for each of 100000 steps.*'record'/],
  ["records", bar(2, { record: 3e4 }, pulled, line(1e4)), /for each of 30000 steps/],
  [
    "steps in time",
    bar(2, { type: "transient", duration: 1, steps: 1e5 }, pulled, line(5000)),
    /for each of 100000 steps/,
  ],
  ["frequencies", bar(2, { type: "harmonic", frequencies }, [clamp], line(1e4)), /^analysis.frequencies: the limit/],
])("too many %s are refused before the solve", async (_, problem, message) => {
  for (const action of [check, solve]) {
    const error = await errorOf(() => action(problem, { onProgress }));
    expect([error.code, error.message]).toEqual(["too-large", expect.stringMatching(message)]);
  }
});

test("the advice can be followed", async () => {
  expect((await check(bar(2, { steps: 1e5, record: 10 }, pulled, line(5000)))).memory).toBeLessThan(1e8);
  const withModes = (modes) => check(bar(30_000, { type: "modal", modes }));
  const bound = Number(/fewer than (\d+)/.exec((await errorOf(() => withModes(25_000))).message)[1]);
  expect((await withModes(bound - 1)).memory).toBeGreaterThan(4e9);
  expect((await errorOf(() => withModes(bound))).code).toBe("too-large");
});

test("check counts the numbers of probes and of their formulas", async () => {
  const at = Array.from({ length: 50 }, (_, k) => [k / 50]);
  const outputs = { twice: { formula: "2 * probes" }, probes: { probe: "u.x", at } };
  const memoryAt = async (steps) => (await check(bar(2, { steps }, pulled, outputs))).memory;
  expect((await memoryAt(1100)) - (await memoryAt(100))).toBe(1000 * (8 * 100 + 200));
});

test("check refuses more modes than the mesh has", async () => {
  const { code, message } = await errorOf(() => check(bar(4, { type: "modal", modes: 25_000 })));
  expect([code, message]).toEqual(["invalid-value", expect.stringContaining("only 4 modes")]);
});
