import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { CELL_TYPE_NAMES, CELL_TYPES } from "../../src/mesh/cell-types.js";
import { refineMesh } from "../../src/mesh/refine.js";
import { centreOf, cross, difference, dotProduct, lengthOf } from "../../src/mesh/shapes.js";
import { dimensionOf, distortedBox, errorOf, expectClose, GEOMETRY } from "../support/problems.js";
import { mappedBox, outputsOf, rows } from "../support/problems.js";

const materials = [{ theory: "elasticity", E: 1, nu: 0 }];
const onMesh = (mesh, dimension, more) => ({ geometry: GEOMETRY[dimension], mesh, materials, ...more });
const held = (where) => ({ type: "fix", where, values: { u: 0 } });
const pulled = [held("xmin"), { type: "pressure", where: "xmax", value: -1 }];
const stretch = { error: { max: "abs(u.x - x)" }, volume: { integral: 1 }, area: { integral: 1, where: "xmax" } };

describe.each(CELL_TYPE_NAMES.filter((name) => name !== "vertex"))("a refined mesh of %s", (name) => {
  const dimension = dimensionOf(name);

  test("passes the patch test, with the nodes of a box of twice the cells", async () => {
    const problem = onMesh(distortedBox(name, 2), dimension, { conditions: pulled, outputs: stretch });
    const { outputs, stats } = await solve(problem, { refine: 1 });
    expectClose(Object.values(outputs), [0, 1, 1], 1e-9);
    const finer = await solve({ ...problem, mesh: mappedBox(name, 4, (x) => x) });
    expect([stats.cells, stats.unknowns]).toEqual([finer.stats.cells, finer.stats.unknowns]);
  });

  test("follows the parent's map, and so keeps its curves and orientation", () => {
    const type = CELL_TYPES[name];
    const bend = ([x, y = 0, z = 0]) => [x + (type.order - 1) * 0.2 * y * y, y + (type.order - 1) * 0.1 * x * z, z];
    const refined = (move) => {
      const points = Float64Array.from(type.nodes.flatMap((vertices) => move(centreOf(type.shape, vertices))));
      return refineMesh({ dimension, points, blocks: [{ type, nodes: Int32Array.from(type.nodes.keys()) }], sets: [] });
    };
    const straight = refined(([x, y = 0, z = 0]) => [x, y, z]);
    const places = rows(straight.points, 3);
    expectClose([...refined(bend).points], places.map(bend), 1e-14);
    const axes = [0, 1, 2].map((i) => type.shape.vertices.findIndex((x) => x.every((c, k) => c === +(k === i))));
    for (const cell of rows(straight.blocks[0].nodes, type.nodes.length)) {
      const edge = (v, i) =>
        i < dimension ? difference(places[cell[v]], places[cell[0]]) : [0, +(i === 1), +(i === 2)];
      const [a, b, c] = axes.map(edge);
      expect(dotProduct(cross(a, b), c)).toBe(1 / 2 ** dimension);
    }
  });
});

test("cells of different shapes and orders stay joined, and keep their sets", async () => {
  const mesh = {
    nodes: rows([0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 0.5, 0, 1, 0.5, 0.5, 1, 0, 0.5], 2),
    cells: [
      { type: "triangle", nodes: rows([1, 2, 5, 1, 5, 4], 3) },
      { type: "quad8", nodes: [[0, 1, 4, 3, 6, 7, 8, 9]] },
    ],
    sets: { xmin: { faces: [[3, 0]] }, xmax: { nodes: [2, 5] }, left: { cells: [2] } },
  };
  const outputs = { ...stretch, left: { integral: "x", where: "left" }, rim: { integral: 1, where: "boundary" } };
  const found = await outputsOf(onMesh(mesh, 2, { conditions: pulled, outputs }), { refine: 2 });
  expectClose(Object.values(found), [0, 2, 1, 0.5, 6], 1e-10);
});

test("tetrahedra do not flatten", () => {
  const points = Float64Array.of(0, 0, 0, 1, 0.1, 0, 0.8, 0.7, 0, 0.9, 0.3, 0.6);
  const mesh = {
    dimension: 3,
    points,
    blocks: [{ type: CELL_TYPES.tetra, nodes: Int32Array.of(0, 1, 2, 3) }],
    sets: [],
  };
  const worst = (times) => {
    const fine = refineMesh(mesh, times);
    const places = rows(fine.points, 3);
    const quality = (x) => {
      const [a, b, c] = x.slice(1).map((vertex) => difference(vertex, x[0]));
      return dotProduct(cross(a, b), c) / Math.max(...x.flatMap((p) => x.map((q) => lengthOf(difference(p, q))))) ** 3;
    };
    return Math.min(...rows(fine.blocks[0].nodes, 4).map((cell) => quality(cell.map((node) => places[node]))));
  };
  expect(worst(1)).toBeGreaterThan(0.5 * worst(0));
  expect(worst(4)).toBeGreaterThan(worst(1) * (1 - 1e-9));
});

describe("a set of nodes", () => {
  const withSet = (name, cells, test) => {
    const mesh = mappedBox(name, cells, (x) => x);
    const nodes = [...mesh.nodes.keys()].filter((node) => test(...mesh.nodes[node]));
    return { ...mesh, sets: { ...mesh.sets, chosen: { nodes } } };
  };
  const equations = async (mesh, where, refine = 1) =>
    (await solve(onMesh(mesh, mesh.nodes[0].length, { conditions: [held(where)] }), { refine })).stats.equations;

  test.each(["triangle", "triangle6", "quad8", "tetra", "wedge"])("on a boundary of %s stays on it", async (name) => {
    const mesh = withSet(name, 2, (...x) => x.some((c) => c === 0 || c === 1));
    const times = dimensionOf(name) === 2 ? 2 : 1;
    expect(await equations(mesh, "chosen", times)).toBe(await equations(mesh, "boundary", times));
  });

  test("along an edge gains the nodes of that edge", async () => {
    const mesh = withSet("hexahedron", 2, (x, y) => x === 1 && y === 1);
    expect(await equations(mesh, ["xmin", "chosen"])).toBe((await equations(mesh, "xmin")) - 3 * 9);
  });

  test.each(["quad", "triangle6"])("that are isolated in %s carries the same forces", async (name) => {
    const mesh = withSet(name, name === "quad" ? 2 : 1, (x, y) => x === 1 && y !== 0.5);
    const conditions = [held("xmin"), { type: "point-force", where: "chosen", value: [1, 0] }];
    const problem = onMesh(mesh, 2, { conditions, outputs: { force: { reaction: "u.x", where: "xmin" } } });
    expectClose((await outputsOf(problem, { refine: 2 })).force, -2, 1e-10);
  });

  test.each([
    ["a thick region", 4, 0.5],
    ["a region one cell thick", [2, 1], 0.5],
  ])("that makes up %s keeps its cells", async (_, cells, area) => {
    const mesh = withSet("triangle", cells, (x) => x <= 0.5);
    const conditions = [held("xmin"), { type: "body-force", where: "chosen", value: [1, 0] }];
    const problem = onMesh(mesh, 2, { conditions, outputs: { force: { reaction: "u.x", where: "xmin" } } });
    expectClose((await outputsOf(problem, { refine: 2 })).force, -area, 1e-10);
  });
});

test.each([
  [-1, /whole number from 0/],
  [0.5, /whole number from 0/],
  [1e9, /the limit is 10000000 unknowns/],
])("refine: %d is refused", async (refine, message) => {
  const problem = onMesh(distortedBox("quad", 2), 2, { conditions: pulled });
  expect((await errorOf(() => solve(problem, { refine }))).message).toMatch(message);
});
