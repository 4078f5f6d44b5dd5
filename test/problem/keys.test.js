import { expect, test } from "vitest";
import { parse } from "yaml";
import { check } from "../../src/index.js";
import { errorOf } from "../support/problems.js";
import { BROAD, FILES, PLATE } from "../support/problem-files.js";

/** Under these, the keys are the user's own. */
const FREE = ["parameters", "tables", "outputs", "sets", "values", "orders"];

const keyPaths = (value, path = []) =>
  typeof value !== "object"
    ? []
    : Object.keys(value).flatMap((key) => [
        ...(Array.isArray(value) || FREE.includes(path.at(-1)) ? [] : [[...path, key]]),
        ...keyPaths(value[key], [...path, key]),
      ]);

const messageOf = async (problem) => (await errorOf(() => check(problem, { files: FILES }))).message;

test.each([
  ["a generated mesh", PLATE],
  ["an inline mesh", BROAD],
  ["a mesh file", PLATE.replace(/mesh:.*/, "mesh: { file: a.msh, scale: 2 }")],
])("every misspelt key of a problem with %s is traced to the right one", async (_, text) => {
  const sample = parse(text);
  const paths = keyPaths(sample).filter((path) => path.at(-1).length > 2);
  expect(paths.length).toBeGreaterThan(20);
  for (const path of paths) {
    const key = path.at(-1);
    for (const wrong of [`${key}s`, key.slice(0, -1), key[1] + key[0] + key.slice(2), key.toUpperCase()]) {
      const problem = structuredClone(sample);
      const holder = path.slice(0, -1).reduce((parent, step) => parent[step], problem);
      holder[wrong] = holder[key];
      delete holder[key];
      expect.soft(await messageOf(problem)).toContain(`no key '${wrong}'; did you mean '${key}'?`);
    }
  }
});

test.each([
  [{ mesh: { size: [1, 1], cells: [2, 2] } }, "mesh: expected one of the keys file, generator or nodes"],
  [{ mesh: {} }, "mesh: expected one of the keys file, generator or nodes"],
  [{ outputs: { a: { average: "u.x", where: "all" } } }, "outputs.a: expected one of the keys probe, line,"],
  [{ outputs: { a: { probe: "u.x" } } }, "outputs.a: 'at' is missing"],
  [{ outputs: { a: { probe: "u.x", position: [0, 0] } } }, "no key 'position'; choose from probe, at,"],
  [{ parameters: { load: NaN } }, "parameters.load: NaN is not a finite number"],
  [JSON.parse('{ "outputs": { "__proto__": { "max": 1 } } }'), "outputs.__proto__: JavaScript reserves this name"],
])("%j is explained", async (change, message) => {
  expect(await messageOf({ ...parse(PLATE), ...change })).toContain(message);
});
