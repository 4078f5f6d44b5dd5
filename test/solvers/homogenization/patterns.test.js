// What the symmetry and the size of a cell imply for its tensors.
import { expect, it } from "vitest";
import { solve } from "../../../src/index.js";
import { expectClose, outputsOf } from "../../support/problems.js";

const solid = { theory: "elasticity", E: 1, nu: 0.3 };
const phases = [{ ...solid, E: 100, where: "inclusion" }, solid];
const largest = (matrix) => Math.max(...matrix.flat().map(Math.abs));
const block = (matrix, from, size) => matrix.slice(from, from + size).map((row) => row.slice(from, from + size));

function blockDiagonal(blocks) {
  const places = blocks.flatMap((block, b) => block.map((_, i) => [b, i]));
  return places.map(([a, i]) => places.map(([b, j]) => (a === b ? blocks[a][i][j] : 0)));
}

/** Those of Gaussian elimination, which are all positive only for a definite matrix. */
function pivots([[pivot, ...top], ...rows]) {
  const rest = rows.map(([first, ...row]) => row.map((entry, k) => entry - (first * top[k]) / pivot));
  return [pivot, ...(rest.length > 0 ? pivots(rest) : [])];
}

const cellOf = (geometry, mesh, scheme = "lattice", materials = [solid]) => ({
  geometry,
  mesh,
  materials,
  analysis: { type: "homogenization", scheme },
});
const around = (shape) => ({ generator: "shapes", outline: { type: "rectangle", size: [1, 1] }, shapes: [shape] });

it("a circle has no M, and one block of G twice", async () => {
  const mesh = around({ type: "circle", centre: [0.5, 0.5], radius: 0.3 });
  const { M, G } = await outputsOf(cellOf("plane-strain", mesh, "quadratic", phases));
  expect(largest(M)).toBeLessThan(1e-3);
  expectClose(G, blockDiagonal([block(G, 0, 3), block(G, 0, 3)]), 5e-3);
});

it("a bar of triangles bends under tension, by their M alone", async () => {
  const mesh = around({
    type: "polygon",
    corners: [
      [0.1, 0.9],
      [0.1, 0.1],
      [0.9, 0.5],
    ],
  });
  const { homogenized } = await solve(cellOf("plane-strain", mesh, "quadratic", phases));
  const tip = (M) =>
    outputsOf({
      geometry: "plane-strain",
      mesh: { generator: "box", size: [2, 8], cells: [4, 8] },
      materials: [{ theory: "strain-gradient", element: "spline", homogenized: { ...homogenized, M } }],
      conditions: [
        { type: "fix", where: "ymin", values: { u: 0 } },
        { type: "traction", where: "ymax", value: [0, 0.01] },
      ],
      outputs: { sway: { probe: "u.x", at: [1, 8] }, stretch: { probe: "u.y", at: [1, 8] } },
    });
  const coupled = await tip(homogenized.M);
  const plain = await tip(undefined);
  expect(Math.abs(coupled.sway)).toBeGreaterThan(0.02 * coupled.stretch);
  expect(Math.abs(plain.sway)).toBeLessThan(1e-3 * plain.stretch);
});

it("a square lattice of half the size has the same C and a quarter of G, and a full one has no G", async () => {
  const square = (size, width) =>
    outputsOf(cellOf("plane-strain", { generator: "struts", cell: "square", size, width, cellSize: size }));
  const whole = await square(1, 0.3);
  const half = await square(0.5, 0.15);
  const full = await square(1, 1);
  expectClose(half.C, whole.C, 1e-9);
  expectClose(
    half.G.flat().map((entry) => 4 * entry),
    whole.G,
    1e-9,
  );
  expect(largest(full.G)).toBeLessThan(1e-10 * largest(whole.G));
});

it("the whole cubic cell of Molavitabrizi and others has no M, and a definite G in blocks of 5, 5, 5 and 3", async () => {
  const mesh = { generator: "struts", cell: "cubic", size: 20, radius: 3.7, cellSize: 3.7 };
  const { M, G } = await outputsOf(cellOf("3d", mesh, "lattice", [{ ...solid, E: 1580, nu: 0.4 }]));
  expect(20 * largest(M)).toBeLessThan(1e-6 * largest(G));
  expectClose(G, blockDiagonal([...Array(3).fill(block(G, 0, 5)), block(G, 15, 3)]), 1e-3);
  expect(Math.min(...pivots(G))).toBeGreaterThan(1e-3 * largest(G));
});

it("a full cube has neither M nor G, and one with an L-shaped void has both", async () => {
  const cube = (count, voids) => {
    const side = [...Array(count).keys()];
    const image = side.map((z) => side.map((y) => side.map((x) => Number(voids.includes(`${x}${y}${z}`)))));
    return outputsOf(cellOf("3d", { generator: "voxels", size: [1, 1, 1], image, phases: [{}, { void: true }] }));
  };
  const full = await cube(2, []);
  const hollow = await cube(4, ["111", "211", "121"]);
  expect(Math.max(largest(full.M), largest(full.G))).toBeLessThan(1e-10);
  expect(Math.min(largest(hollow.M), largest(hollow.G))).toBeGreaterThan(1e-4);
});
