// What users stored must open in every later release. The files of format-1/ are never written again: if a test here
// fails, add a migration.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseProblem, solve } from "mindlin";
import { defineTheory } from "mindlin/theory";
import { expect, it } from "vitest";
import { inPackage, mindlin, scratchFolder } from "../support/command.js";
import { expectClose } from "../support/problems.js";
import { stiffening } from "./format-1/own.mjs";

const FOLDER = inPackage("test/stored/format-1");
const scratch = scratchFolder();
const files = (name) => readFileSync(join(FOLDER, name));
const stored = JSON.parse(files("outputs.json"));

const run = (name, options) =>
  solve(parseProblem(files(`${name}.yaml`)), { files, theories: [stiffening], ...options });

function expectStored({ outputs }, name) {
  expect(Object.keys(outputs)).toEqual(Object.keys(stored[name]));
  for (const [key, value] of Object.entries(stored[name])) expectClose(outputs[key], value, 1e-6);
}

it.each(["strip", "wave", "own"])("the problem file %s gives its outputs", async (name) => {
  expectStored(await run(name), name);
});

it("a saved material gives the same part", async () => {
  expectStored(await run("beam"), "beam");
});

it.each(["strip", "wave", "own"])("the checkpoint of %s goes on from half way", async (name) => {
  const times = [];
  const result = await run(name, { resume: files(`${name}.checkpoint`), onStep: ({ time }) => void times.push(time) });
  expect(times).toEqual([0.625, 0.75, 0.875, 1]);
  expect(result.times.slice(-8, -4)).toEqual([0.125, 0.25, 0.375, 0.5]);
  expectStored(result, name);
});

it("a checkpoint outlives a description and the order of keys, but not a changed file or theory", async () => {
  const problem = parseProblem(files("strip.yaml"));
  const resume = files("strip.checkpoint");
  const materials = problem.materials.map((material) => Object.fromEntries(Object.entries(material).reverse()));
  expectStored(await solve({ ...problem, materials, description: "Another" }, { files, resume }), "strip");

  const changed = { "history.csv": String(files("history.csv")).replace("0.5", "0.4") };
  await expect(run("strip", { files: changed, resume })).rejects.toThrow(/another problem/);

  const { definition } = stiffening;
  const stiffer = defineTheory({ ...definition, energy: (...all) => definition.energy(...all).times(3) });
  const options = { theories: [stiffer], resume: files("own.checkpoint") };
  await expect(run("own", options)).rejects.toThrow(/another problem/);
});

it("a sweep goes on from its rows", () => {
  cpSync(FOLDER, scratch, { recursive: true });
  const sweep = (...flags) => mindlin(scratch, "sweep", "beam.yaml", "--out", "sweep", ...flags);
  const { status, stderr } = sweep("--vary", "scale=0.25,0.5", "--merge");
  expect(status, stderr).toBe(0);
  const rows = readFileSync(join(scratch, "sweep/sweep.csv"), "utf8").trim().split(/\r?\n/);
  expect(rows).toHaveLength(3);
  expect(rows[2].split(",").slice(0, 2).map(Number)).toEqual([0.5, stored.beam.deflection]);
});
