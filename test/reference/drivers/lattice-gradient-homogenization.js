// Molavitabrizi, Khakalo, Bengtsson and Mousavi, "Second-order homogenization of 3-D lattice materials towards strain
// gradient media" (2023).
import { solve } from "mindlin";
import { byKey, inTurn } from "../support.js";

/** The tensors of a square window with square holes of one side at the given centres. */
async function perforated({ E, nu }, size, side, centres, wall) {
  const corners = centres.flatMap(([x, y]) =>
    [-1, 1].flatMap((i) => [-1, 1].map((j) => [x + (i * side) / 2, y + (j * side) / 2])),
  );
  // The window is its own mirror image, so the upper quarter is enough.
  const near = corners.filter((corner) => corner.every((c) => c >= 0 && c <= size / 2));
  const finest = Math.min(wall, side || wall) / 100;
  const { outputs } = await solve({
    geometry: "plane-strain",
    mesh: {
      generator: "shapes",
      outline: { type: "rectangle", size: [size / 2, size / 2] },
      shapes: centres
        .filter((centre) => side > 0 && centre.every((c) => c + side / 2 > 0 && c - side / 2 < size / 2))
        .map((centre) => ({
          type: "rectangle",
          size: [side, side],
          origin: centre.map((c) => c - side / 2),
          void: true,
        })),
      cellSize: near.reduce(
        (formula, [a, b]) => `min(${formula}, ${finest} + 0.3 * sqrt((x - ${a})^2 + (y - ${b})^2))`,
        wall / 8,
      ),
    },
    materials: [{ theory: "elasticity", E, nu }],
    analysis: { type: "homogenization", scheme: "lattice", symmetry: ["x", "y"] },
  });
  const { C, G } = outputs;
  return { C: [C[0][0], C[0][1], C[2][2]], D: [G[0][0], G[0][1], G[0][2], G[1][1], G[1][2], G[2][2]] };
}

function frames({ L, t, ...solid }, count) {
  const places = Array.from({ length: count }, (_, k) => (k - (count - 1) / 2) * L);
  return perforated(
    solid,
    count * L,
    L - t,
    places.flatMap((x) => places.map((y) => [x, y])),
    t,
  );
}

/** The tensors of a cube with struts along its edges, from an eighth of it. */
async function cubicCell({ E, nu, L, r }, scheme) {
  const symmetry = ["x", "y", "z"];
  const { outputs } = await solve({
    geometry: "3d",
    mesh: { generator: "struts", cell: "cubic", size: L, radius: r, cellSize: Math.min(r / 3, L / 24), symmetry },
    materials: [{ theory: "elasticity", E, nu }],
    analysis: { type: "homogenization", scheme, symmetry },
  });
  return outputs;
}

const GRADIENTS = [
  "xx,x yy,x 2xy,y zz,x 2xz,z",
  "yy,y xx,y 2xy,x zz,y 2yz,z",
  "zz,z xx,z 2xz,x yy,z 2yz,y",
  "2yz,x 2xz,y 2xy,z",
];

function blockDiagonal(blocks) {
  const places = blocks.flatMap((block, b) => block.map((_, i) => [b, i]));
  return places.map(([a, i]) => places.map(([b, j]) => (a === b ? blocks[a][i][j] : 0)));
}

/** The force that bends the whole beam by 1, from half of it. */
async function bendingForce(material) {
  const edge = (x, z) => ({ formula: `abs(x - ${x}) + abs(z - ${z}) < 1e-6` });
  const { outputs } = await solve({
    geometry: "3d",
    mesh: { generator: "box", size: [70, 20, 20], cells: [32, 8, 8], cellType: "hexahedron" },
    materials: [material],
    conditions: [
      { type: "symmetry", where: "xmin" },
      { type: "fix", where: edge(0, 20), values: { "u.z": -1 } },
      { type: "fix", where: edge(70, 0), values: { "u.z": 0 } },
      { type: "fix", where: { point: [70, 0, 0] }, values: { "u.y": 0 } },
    ],
    outputs: { force: { reaction: "2 * u.z", where: edge(70, 0) } },
  });
  return outputs.force;
}

export default {
  "square-lattice-density": async ({ t, ...constants }) =>
    byKey(await inTurn(t, (thickness) => frames({ ...constants, t: thickness }, 1))),

  async "square-lattice-window"(constants) {
    const { L, t } = constants;
    const cross = await perforated(constants, L, L - t, [[L / 2, L / 2]], t);
    return {
      C: cross.C,
      D_frame_2x2: (await frames(constants, 2)).D,
      D_frame_3x3: (await frames(constants, 3)).D,
      D_cross_1x1: cross.D,
    };
  },

  async "cubic-lattice-first-order"(constants) {
    const { C } = await cubicCell(constants, "periodic");
    return { C1111: C[0][0], C1122: C[0][1], C1212: C[5][5] };
  },

  async "cubic-lattice-gradient"(constants) {
    const { G } = await cubicCell(constants, "lattice");
    const block = (from, to) => G.slice(from, to).map((row) => row.slice(from, to));
    return { D5: block(0, 5), D3: block(15, 18) };
  },

  async "three-point-bending"({ C1111, C1122, C1212, D5, D3, cell, spline_cell }) {
    const normal = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? C1111 : C1122)));
    const tensors = {
      format: 1,
      geometry: "3d",
      strains: ["xx", "yy", "zz", "2 yz", "2 xz", "2 xy"],
      C: blockDiagonal([normal, [[C1212]], [[C1212]], [[C1212]]]),
      gradients: GRADIENTS.join(" ")
        .split(" ")
        .map((label) => label.replace("2", "2 ")),
      G: blockDiagonal([D5, D5, D5, D3]),
    };
    const forces = new Map();
    for (const size of new Set([...cell, ...spline_cell]))
      forces.set(
        size,
        await bendingForce({
          theory: "strain-gradient",
          element: "spline",
          homogenized: { ...tensors, scale: size / 20 },
        }),
      );
    return {
      force: cell.map((size) => forces.get(size)),
      spline_force: spline_cell.map((size) => forces.get(size)),
      spline_classical_force: await bendingForce({
        theory: "elasticity",
        homogenized: tensors,
        splines: ["u"],
        orders: { u: 3 },
      }),
    };
  },
};
