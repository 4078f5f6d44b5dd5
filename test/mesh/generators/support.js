// Measures of generated meshes, and the checks that every one of them must pass.
import { expect } from "vitest";
import { geometryBasis } from "../../../src/mesh/basis.js";
import { cellCount, cellNodes, pointAt } from "../../../src/mesh/mesh.js";
import { cellRule } from "../../../src/mesh/quadrature.js";
import { cross, difference, dotProduct, lengthOf } from "../../../src/mesh/shapes.js";
import { generateMesh } from "../../../src/problem/mesh/generators.js";
import { meshSchema } from "../../../src/problem/schema/mesh.js";
import { ParameterScope } from "../../../src/problem/input/parameters.js";
import { validate } from "../../../src/theory/schema.js";
import { expectClose, GEOMETRY, outputsOf, rows } from "../../support/problems.js";

export const PLANE_TYPES = ["triangle", "triangle6", "quad", "quad8", "quad9"];
export const SHAPE_TYPES = ["triangle", "triangle6", "quad", "quad9"];
export const SOLID_TYPES = [
  "tetra",
  "tetra10",
  "wedge",
  "wedge15",
  "wedge18",
  "hexahedron",
  "hexahedron20",
  "hexahedron27",
];
export const ELASTIC = { theory: "elasticity", E: 1, nu: 0.25 };

export const generate = (input, dimension = 2, parameters = {}) =>
  generateMesh(validate(meshSchema, input, ["mesh"]), new ParameterScope(parameters, {}, dimension));

export const setNames = ({ sets }) => sets.map(({ name }) => name).sort();
const members = ({ sets }, name) => sets.find((set) => set.name === name)?.members ?? [];
export const facesOf = (mesh, name) => rows(members(mesh, name), 4).map((face) => face.filter((node) => node >= 0));
export const verticesOn = (mesh, name) =>
  [...new Set(facesOf(mesh, name).flat())].map((node) => pointAt(mesh.points, node));
export const cellsOf = ({ blocks: [block] }) =>
  Array.from({ length: cellCount(block) }, (_, c) => [...cellNodes(block, c)]);

/** For each cell, the determinant of its Jacobian at some reference points. */
function jacobians(mesh, places) {
  const basis = geometryBasis(mesh.blocks[0].type);
  const slopes = places.map((x) => basis.evaluate(x).slice(1));
  return cellsOf(mesh).map((nodes) => {
    const x = [0, 1, 2].map((i) => nodes.map((node) => mesh.points[3 * node + i] - mesh.points[3 * nodes[0] + i]));
    return slopes.map((gradients) => {
      const [a, b = [0, 1, 0], c = [0, 0, 1]] = gradients.map((row) =>
        x.map((coordinates) => dotProduct(row, coordinates)),
      );
      return dotProduct(cross(a, b), c);
    });
  });
}

/** The volume of a set of cells, or of all. */
export function volumeOf(mesh, name) {
  const { points, weights } = cellRule(mesh.blocks[0].type.shape, 5);
  const volumes = jacobians(mesh, points).map((determinants) => dotProduct(determinants, weights));
  return [...(name ? members(mesh, name) : volumes.keys())].reduce((sum, cell) => sum + volumes[cell], 0);
}

/** The length of the chords of a set of faces in 2D. */
export const lengthOfSet = (mesh, name) =>
  facesOf(mesh, name).reduce(
    (sum, [a, b]) => sum + lengthOf(difference(pointAt(mesh.points, a), pointAt(mesh.points, b))),
    0,
  );

/** For each plane cell, its corners, its least angle in degrees and the lengths of its edges. */
export function planeCells(mesh) {
  const count = mesh.blocks[0].type.shape.vertices.length;
  return cellsOf(mesh).map((nodes) => {
    const corners = nodes.slice(0, count).map((node) => pointAt(mesh.points, node));
    const edges = corners.map((x, k) => difference(corners[(k + 1) % count], x));
    const lengths = edges.map(lengthOf);
    const cosines = edges.map((edge, k) => -dotProduct(edge, edges.at(k - 1)) / (lengths[k] * lengths.at(k - 1)));
    return { corners, lengths, angle: (Math.acos(Math.max(...cosines)) * 180) / Math.PI };
  });
}

export const leastAngle = (mesh) => planeCells(mesh).reduce((least, { angle }) => Math.min(least, angle), 180);

/** No cell is folded, no node is unused, and the faces without a neighbour are exactly those of the given sets. */
export function expectSound(mesh, outerSets) {
  const { type, nodes } = mesh.blocks[0];
  const places = [...geometryBasis(type).nodes, ...cellRule(type.shape, 2).points];
  expect(jacobians(mesh, places).filter((determinants) => !determinants.every((value) => value > 0))).toEqual([]);
  expect(new Set(nodes).size).toBe(mesh.points.length / 3);
  const key = (face) => face.toSorted().join();
  const open = new Set();
  for (const cell of cellsOf(mesh)) {
    for (const face of type.shape.sides.map((side) => key(side.map((v) => cell[v]))))
      if (!open.delete(face)) open.add(face);
  }
  expect(outerSets.flatMap((name) => facesOf(mesh, name).map(key)).sort()).toEqual([...open].sort());
}

/** Opposite sides have the same vertices. */
export function expectMatching(mesh, axes) {
  for (const axis of axes) {
    const across = (x) => dotProduct(x.with("xyz".indexOf(axis), 0), [1, Math.SQRT2, Math.PI]);
    const [low, high] = ["min", "max"].map((end) =>
      verticesOn(mesh, axis + end)
        .map(across)
        .sort((a, b) => a - b),
    );
    expectClose(high, low, 1e-12, 1);
  }
}

const GRADIENT = [
  [1, 2, -1],
  [0.5, -2, 1],
  [3, 1, 1.5],
];

/** The displacement u = G x as formulas, and outputs that find how far the strain strays from sym G. */
function uniformStrain(dimension) {
  const axes = [..."xyz".slice(0, dimension)];
  const squares = axes.flatMap((a, i) =>
    axes.map((b, j) => `(strain.${a}${b} - (${(GRADIENT[i][j] + GRADIENT[j][i]) / 2}))^2`),
  );
  return {
    u: axes.map((_, i) => axes.map((b, j) => `(${GRADIENT[i][j]}) * ${b}`).join(" + ")),
    outputs: { error: { mean: squares.join(" + ") } },
  };
}

/** A linear displacement of the boundary gives a uniform strain. */
export async function expectPatchTest(mesh, dimension) {
  const { u, outputs } = uniformStrain(dimension);
  const conditions = [{ type: "fix", where: "boundary", values: { u } }];
  const { error } = await outputsOf({ geometry: GEOMETRY[dimension], mesh, materials: [ELASTIC], conditions, outputs });
  expect(Math.sqrt(error)).toBeLessThan(1e-8);
}

/** So do periodic conditions on a box of one material, with a corner at the origin. */
export async function expectPeriodicTest(mesh, size) {
  const { outputs } = uniformStrain(size.length);
  const conditions = size.map((length, j) => ({
    type: "periodic",
    between: [`${"xyz"[j]}min`, `${"xyz"[j]}max`],
    jump: { u: size.map((_, i) => GRADIENT[i][j] * length) },
  }));
  const zero = size.map(() => 0);
  conditions.push({ type: "fix", where: { point: zero }, values: { u: zero } });
  const { error } = await outputsOf({
    geometry: GEOMETRY[size.length],
    mesh,
    materials: [ELASTIC],
    conditions,
    outputs,
  });
  expect(Math.sqrt(error)).toBeLessThan(1e-8);
}

/** Circles, rectangles and star-shaped polygons in and round the unit square. `round` may put them on a grid. */
export function randomShapes(random, count, round = (x) => x) {
  const within = (low, high) => round(low + (high - low) * random());
  return Array.from({ length: count }, (_, k) => {
    const x = within(0, 1);
    const y = within(0, 1);
    const kind = random();
    const name = `shape${k}`;
    if (kind < 0.55) return { type: "circle", name, centre: [x, y], radius: within(0.06, 0.35) };
    if (kind < 0.8) return { type: "rectangle", name, origin: [x, y], size: [within(0.06, 0.5), within(0.06, 0.5)] };
    const reach = () => within(0.06, 0.4);
    return {
      type: "polygon",
      name,
      corners: [
        [x + reach(), y],
        [x, y + reach()],
        [x - reach(), y],
        [x, y - reach()],
      ],
    };
  });
}
