import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { EntityTable } from "../../src/model/grid/entities.js";
import { seeded } from "../support/random.js";

const ENTITIES = [[0], [0, 1], [2, 1], [0, 1, 2], [3, 1, 0, 2]].flatMap((vertices) =>
  [0, 1].map((slope) => vertices.map((vertex, k) => ({ vertex, weight: 1 + slope * k }))),
);

/** The numbers in the order of first appearance, by a map of texts. */
function plainNumbers(cells) {
  const known = new Map();
  return cells.flatMap((nodes) =>
    ENTITIES.map((entity) => {
      const key = String(entity.map(({ vertex, weight }) => `${nodes[vertex]}:${weight}`).sort());
      return known.get(key) ?? known.set(key, known.size).get(key);
    }),
  );
}

const random = seeded(3);
const CELLS = {
  "a strip": (k) => [k, k + 1, k + 2, k + 3],
  "a fan": (k) => [0, k + 1, k + 2, 29_999_999],
  "random cells": () => [0, 1, 2, 3].map((k) => 4 * Math.floor(9 * random()) + k).sort(() => random() - 0.5),
};

test.each(Object.keys(CELLS))("entities are numbered as they first appear in %s", (name) => {
  const cells = Array.from({ length: 1500 }, (_, k) => CELLS[name](k));
  const kernel = new Kernel();
  const numbers = kernel.ints(cells.length * ENTITIES.length);
  new EntityTable(kernel, numbers.length).number(kernel.ints(cells.flat()), 4, ENTITIES, numbers);
  expect([...numbers.view]).toEqual(plainNumbers(cells));
});

test("a formula selects among more nodes than are evaluated at once", async () => {
  const { unknowns, equations } = await check({
    geometry: "plane-strain",
    mesh: { generator: "box", size: [1, 1], cells: [4, 4000] },
    materials: [{ theory: "elasticity", E: 1, nu: 0 }],
    conditions: [{ type: "fix", where: { formula: "x < 1e-9" }, values: { u: 0 } }],
  });
  expect([unknowns, unknowns - equations]).toEqual([2 * 9 * 8001, 2 * 8001]);
});
