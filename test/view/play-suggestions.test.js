// What the playground makes of a half-typed text.
import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseProblem } from "../../src/index.js";
import { outlineOf } from "../../src/view/play/outline.js";
import { withTable } from "../../src/view/play/starter.js";
import { suggest } from "../../src/view/play/suggestions.js";
import { namedFiles } from "../../src/view/play/work.js";
import { readYaml } from "../../src/formats/yaml-reader.js";
import { inPackage } from "../support/command.js";
import { BROAD, PLATE } from "../support/problem-files.js";

const schema = JSON.parse(readFileSync(inPackage("dist/problem.schema.json"), "utf8"));
const at = (text) => suggest(schema, text.replace("|", ""), text.indexOf("|"), text.indexOf("|"));

it("finds the keys that the parser finds, in every example", () => {
  const ofData = (data) =>
    Object.entries(typeof data === "object" ? (data ?? {}) : {}).flatMap(([key, child]) => [
      ...(Array.isArray(data) ? [] : [key]),
      ...ofData(child).map((path) => `${key}/${path}`),
    ]);
  const ofOutline = ({ children }) =>
    children.flatMap((child, k) =>
      [child.key ?? [], ofOutline(child).map((path) => `${child.key ?? k}/${path}`)].flat(),
    );
  const texts = readdirSync(inPackage("examples"))
    .filter((file) => /\.(yaml|json)$/.test(file))
    .map((file) => readFileSync(inPackage(`examples/${file}`), "utf8"))
    .filter((text) => !/[:-] \*\w/.test(text));
  expect(texts.length).toBeGreaterThan(50);
  for (const text of [...texts, BROAD, JSON.stringify(parseProblem(PLATE))])
    expect(ofOutline(outlineOf(text)).sort()).toEqual(ofData(readYaml(text).data).sort());
});

const TYPED = "theories:\n  mine:\n    parameters: { bed: positive }\nmaterials:\n";

it.each([
  ["geometry: 1d\n|", ["mesh", "materials"], ["geometry"]],
  ["geometry: |", ["1d", "3d"], ["mesh"]],
  ["mesh:\n  |\n  generator: box", ["size", "cells"], ["radius", "file", "generator"]],
  ["mesh: { generator: |, size: [1] }", ["box"], []],
  ["materials:\n- theory: cosserat\n  |", ["E", "where"], ["gradient"]],
  ["materials:\n  - theory: strain-gradient\n    gradient: { model: |", ["couple-stress"], []],
  ["conditions:\n  - |", ["type"], ["where"]],
  ["conditions:\n  - { type: fix\n  - { type: traction, | }", ["where", "value"], ["values"]],
  ["outputs:\n  a: { probe: u.x, | }", ["at"], ["line"]],
  [`${TYPED}  - theory: |`, ["mine", "elasticity"], []],
  [`${TYPED}  - { theory: mine, | }`, ["bed", "where"], ["nu"]],
])("suggests for %j", (text, present, absent) => {
  const labels = at(text).list.map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(present));
  expect(labels.filter((label) => absent.includes(label))).toEqual([]);
});

it("suggests nothing within a comment or a text, and sets only for a place", () => {
  for (const text of ["# |", "description: >\n  |", "description: a |"]) expect(at(text).list).toEqual([]);
  const takesSets = (rest) => at(`conditions:\n  - { type: fix, ${rest} }`).takesSets;
  expect(["where: |", "where: [a, |]", "where: { | }", "from: |"].map(takesSets)).toEqual([true, true, false, false]);
});

it("takes a file as named by a key alone", () => {
  const files = new Map(["a.msh", "b.msh", "c d.csv", "e.csv"].map((name) => [name, Buffer.from("0")]));
  const text = `# a.msh\ndescription: a.msh\nmesh: { file: in/b.msh }\ntables:\n  c: { file: &c "c d.csv" }\n  e: [`;
  expect([...namedFiles(text, files).keys()]).toEqual(["b.msh", "c d.csv"]);
});

it("adds a table to a problem in any layout", () => {
  const { tables, ...rest } = parseProblem(PLATE);
  const bare = PLATE.replace(/tables:\n.*\n/, "");
  const inline = `${bare}tables: ${JSON.stringify(tables)}`;
  for (const text of [PLATE, bare, inline, JSON.stringify(rest), JSON.stringify({ ...rest, tables })]) {
    const problem = parseProblem(text);
    const added = withTable(text, "1 a.csv");
    expect(parseProblem(added.text)).toEqual({
      ...problem,
      tables: { ...problem.tables, [added.name]: { file: "1 a.csv" } },
    });
  }
});
