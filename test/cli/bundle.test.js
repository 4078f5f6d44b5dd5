import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import * as built from "../../dist/index.js";
import { parseProblem } from "../../src/index.js";
import { BROAD, PLATE } from "../support/problem-files.js";
import { inPackage } from "../support/command.js";

// The core is all that an import loads. Mesh generators, mesh readers and the rarer analyses come on demand.
it("keeps the core under 250 KB gzipped, with its WebAssembly", () => {
  const files = new Set(["index.js"]);
  let size = 0;
  for (const file of files) {
    const text = readFileSync(inPackage(`dist/${file}`), "utf8");
    for (const [, name] of text.matchAll(/(?:from|import)\s*"\.\/([^"]+)"/g)) files.add(name);
    size += gzipSync(text).length;
  }
  expect(files).toContain("compile.js");
  expect(size).toBeLessThan(250_000);
});

it("has the descriptions of a problem's keys in the JSON Schema alone", () => {
  const holds = (file) =>
    readFileSync(inPackage(`dist/${file}`), "utf8")
      .replaceAll("\\\n", "")
      .includes("Supports, ties and loads");
  expect(["problem.schema.json", "solver.js"].map(holds)).toEqual([true, false]);
});

it("reads YAML as the whole library does, of which the bundle has a part", () => {
  const values = [
    "!!binary aGk=",
    "!!set {a}",
    "!!timestamp 2001-01-01",
    "!!str 1",
    "!x 1",
    "0o17",
    ".inf",
    "{[a]: 1}",
  ];
  const texts = [
    BROAD,
    `%YAML 1.1\n---\n${PLATE}description: yes`,
    `${PLATE}  a: &a { mean: u.x }\n  b: { <<: *a }\n  c: *a\ndescription: >\n  folded\n  text`,
    `${PLATE}description: *none`,
    ...values.map((value) => `${PLATE}description: ${value}`),
  ];
  const outcome = (parse) => (text) => {
    try {
      return parse(text);
    } catch (error) {
      return String(error);
    }
  };
  expect(texts.map(outcome(built.parseProblem))).toEqual(texts.map(outcome(parseProblem)));
});
