import { GEOMETRY } from "./problems.js";

export const box = (dimension, size, cells) => ({
  generator: "box",
  size: Array(dimension).fill(size),
  cells: Array(dimension).fill(cells),
});

/** A cell of the size 2 `scale` with a stiff and heavy corner, which no mirror maps onto itself. */
export const cornerCell = (dimension, material, { scale = 1, cells = [1, 1], ...rest } = {}) => ({
  mesh: box(dimension, [0.8 * scale, 1.2 * scale], cells),
  materials: [
    { theory: "elasticity", E: 900, nu: 0.2, density: 5, where: { formula: `max(x, max(y, z)) < ${0.8 * scale}` } },
    { density: 1, ...material },
  ],
  ...rest,
});

export const twoScale = (dimension, unitCell, rest) => ({
  geometry: GEOMETRY[dimension],
  mesh: box(dimension, 10, 1),
  materials: [{ theory: "two-scale", unitCell }],
  ...rest,
});
