// What several drivers share.
import { describeMaterial, solve } from "mindlin";

/** Cells that start at `first` and grow by about `growth` each, to fill `length`. */
export function graded(length, first, growth) {
  const cells = Math.max(2, Math.ceil(Math.log(1 + (length * (growth - 1)) / first) / Math.log(growth)));
  return { cells, grading: growth ** (cells - 1) };
}

/** A mesh around a hole or cavity that resolves both its radius and the material's boundary layers. */
export async function cavityMesh(generator, material, radius, { around, firstCell, growth, reach, samples = [] }) {
  const widths = (await describeMaterial(material)).layerWidths;
  const size = Math.max(reach * radius, (reach / 4) * Math.max(...widths, 0), ...samples.map((y) => 2 * y));
  const { cells, grading } = graded(size - radius, firstCell * Math.min(radius / 2, ...widths), growth);
  return { generator, radius, size, cells: { radial: cells, around }, grading };
}

/** Maps a list one entry at a time, so that only one problem is in memory. */
export async function inTurn(list, action) {
  const results = [];
  for (const [index, entry] of list.entries()) results.push(await action(entry, index));
  return results;
}

/** A list of objects as an object of lists. */
export const byKey = (list) =>
  Object.fromEntries(Object.keys(list[0] ?? {}).map((key) => [key, list.map((entry) => entry[key])]));

/** A table that goes linearly from 0 through the given values, at t = 1, 2, ... */
export const legs = (values) => ({ points: [0, ...values].map((value, t) => [t, value]) });

/** The six lowest bands of a square cell with concentric circles, each `[radius, material]`, from the outside in. */
export async function concentricBands(a, circles, matrix, kaOverPi) {
  const solid = ({ E, nu, rho }) => ({ theory: "elasticity", E, nu, density: rho, orders: { u: 3 } });
  const radii = [a / 2, ...circles.map(([radius]) => radius), 0];
  const sizes = circles.map(([radius], k) => {
    const size = Math.min(radius / 3, radii[k] - radius, radius - radii[k + 2]) * 0.7;
    return `${size} + 0.5 * abs(sqrt(x^2 + y^2) - ${radius})`;
  });
  const { outputs } = await solve({
    geometry: "plane-strain",
    mesh: {
      generator: "shapes",
      outline: { type: "rectangle", size: [a, a], origin: [-a / 2, -a / 2] },
      shapes: circles.map(([radius], k) => ({ type: "circle", name: `circle${k}`, radius })),
      periodic: ["x", "y"],
      cellSize: `min(${a / 6}, ${sizes.join(", ")})`,
    },
    materials: [...circles.map(([, inclusion], k) => ({ where: `circle${k}`, ...solid(inclusion) })), solid(matrix)],
    conditions: ["x", "y"].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`] })),
    analysis: {
      type: "bands",
      bands: 6,
      waveVectors: kaOverPi.map((k) => k.map((component) => (component * Math.PI) / a)),
    },
  });
  return { frequency_Hz: outputs.frequencies };
}
