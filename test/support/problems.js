// Meshes and checks that many tests share.
import { expect } from "vitest";
import { MindlinError, solve } from "../../src/index.js";
import { CELL_TYPES } from "../../src/mesh/cell-types.js";
import { boxMesh } from "../../src/mesh/generators/box.js";
import { seeded } from "./random.js";

export const GEOMETRY = [undefined, "1d", "plane-strain", "3d"];

export const dimensionOf = (cellType) => CELL_TYPES[cellType].shape.dimension;

export const rows = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, k) => Array.from(flat.slice(k * width, (k + 1) * width)));

/** The unit box as an inline mesh with the sets xmin, xmax, ..., each node moved by `move`. */
export function mappedBox(cellType, cells, move) {
  const type = CELL_TYPES[cellType];
  const { dimension } = type.shape;
  const layers = Array.from({ length: dimension }, (_, i) => [{ size: 1, cells: cells[i] ?? cells, grading: 1 }]);
  const { points, blocks, sets } = boxMesh({ origin: [0, 0, 0], layers, cellType: type });
  const faces = (members) => rows(members, 4).map((face) => face.filter((node) => node >= 0));
  return {
    nodes: rows(points, 3).map((x) => move(x.slice(0, dimension))),
    cells: [{ type: cellType, nodes: rows(blocks[0].nodes, type.nodes.length) }],
    sets: Object.fromEntries(sets.map(({ name, members }) => [name, { faces: faces(members) }])),
  };
}

/** The unit box with every node shaken within the faces that it lies on, so that quadratic cells are curved. */
export function distortedBox(cellType, cells, seed = 1) {
  const random = seeded(seed);
  const reach = (CELL_TYPES[cellType].order === 1 ? 0.35 : 0.08) / cells;
  return mappedBox(cellType, cells, (x) => x.map((c) => (c === 0 || c === 1 ? c : c + reach * (random() - 0.5))));
}

export const outputsOf = async (problem, options) => (await solve(problem, options)).outputs;

/** Expects numbers to agree, relative to the largest expected magnitude or to `scale`. */
export function expectClose(actual, expected, tolerance, scale) {
  const a = [actual].flat(9);
  const b = [expected].flat(9);
  expect(a.length).toBe(b.length);
  const error = Math.max(...a.map((value, k) => Math.abs(value - b[k]))) / (scale ?? Math.max(...b.map(Math.abs)));
  expect(error, `${a.slice(0, 9)} against ${b.slice(0, 9)}`).toBeLessThan(tolerance);
}

/** The typed error that an action throws or rejects with. */
export async function errorOf(action) {
  try {
    await action();
  } catch (error) {
    if (error instanceof MindlinError) return error;
    throw error;
  }
  throw new Error("expected an error, but there was none");
}
