import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, parseProblem } from "../../src/index.js";
import { LIMITS } from "../../src/base/limits.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";
import { PLATE } from "../support/problem-files.js";

const past = (limit) => LIMITS[limit].most + 1;
const lines = (count, line) => Array.from({ length: count }, (_, k) => line(k)).join("\n");
const checked = (text, options) => check(parseProblem(text), options);
const withModulus = (value) => checked(PLATE.replace("E: 10", `E: ${value}`));
const withTable = (content) => checked(PLATE.replace(/points:.*\]\]/, "file: a.csv"), { files: () => content });

test.each([
  ["problemFileBytes", () => checked(new Uint8Array(past("problemFileBytes")))],
  ["nesting", () => withModulus("[".repeat(1e4))],
  ["nesting", () => checked("- ".repeat(1e4))],
  ["nesting", () => withModulus(`${"(".repeat(1e4)}1${")".repeat(1e4)}`)],
  ["nesting", () => checked(`a0: &a0 1\n${lines(500, (k) => `a${k + 1}: &a${k + 1} [*a${k}]`)}`)],
  ["aliasedValues", () => checked(`a0: &a0 1\n${lines(60, (k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}]`)}`)],
  ["formulaLength", () => withModulus("1+".repeat(past("formulaLength")))],
  ["definitionChain", () => checked(PLATE.replace("2.5", `p0, ${lines(300, (k) => ` p${k}: p${k + 1},`)} p300: 1`))],
  ["tableFileBytes", () => withTable(new Uint8Array(past("tableFileBytes")))],
  ["problemTokens", () => checked("\n".repeat(past("problemTokens")))],
  ["tableRows", () => withTable("1,1\n".repeat(past("tableRows")))],
  ["tableCells", () => withTable(",".repeat(past("tableCells")))],
  ["tablePoints", () => withTable(lines(past("tablePoints"), (k) => `${k},1`))],
  ["unknowns", () => checked(PLATE.replace("cells: [2, 1]", "cells: [1500, 1500]").replace("u: 1", "u: 2"))],
  ["unknowns", () => checked(PLATE, { refine: 12 })],
])("the refusal past %s names the limit", async (limit, action) => {
  const { code, message } = await errorOf(action);
  expect([code, message]).toEqual(["too-large", expect.stringContaining(`${LIMITS[limit].most} ${LIMITS[limit].of}`)]);
});

test("a chain of definitions, each nested deeply, does not overflow the stack", async () => {
  const chain = lines(190, (k) => ` p${k}: ${"abs(".repeat(90)}p${k + 1}${")".repeat(90)},`);
  expectClose((await outputsOf(parseProblem(PLATE.replace("2.5", `p0, ${chain} p190: -1`)))).tip, -0.2, 1e-12);
});

test("a problem that contains itself is refused", async () => {
  const problem = parseProblem(PLATE);
  problem.materials[0].E = problem;
  expect((await errorOf(() => check(problem))).code).toBe("too-large");
});

test("the manual states every limit", () => {
  const manual = readFileSync(new URL("../../docs/input.md", import.meta.url), "utf8");
  const stated = (most) => (most % 2 ** 20 === 0 ? `${most / 2 ** 20} MiB` : most.toLocaleString("en-US"));
  for (const { most, of } of Object.values(LIMITS))
    expect(manual.replace(/ +/g, " ")).toContain(`| ${of} | ${stated(most)} |`);
});
