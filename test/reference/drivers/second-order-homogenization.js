// Yvonnet, Auffray and Monchiet, Int. J. Solids Struct. 191-192, 434-448 (2020).
import { solve } from "mindlin";

/** The tensors of a window of cells, each with one inclusion. `cellSize` is a formula of the place within a cell of side 1. */
async function window(
  { cell, cells = 1, E_matrix, nu_matrix, E_inclusion, nu_inclusion },
  inclusion,
  cellSize,
  analysis,
) {
  const centres = Array.from({ length: cells * cells }, (_, k) =>
    [k % cells, Math.floor(k / cells)].map((i) => (i + 0.5) * cell),
  );
  const within = (axis) => `(${axis} / ${cell} - floor(${axis} / ${cell}) - 0.5)`;
  const { outputs } = await solve({
    geometry: "plane-strain",
    mesh: {
      generator: "shapes",
      outline: { type: "rectangle", size: [cells * cell, cells * cell] },
      shapes: centres.map(inclusion),
      periodic: analysis.scheme === "periodic" ? ["x", "y"] : [],
      cellSize: `${cell} * (${cellSize(within("x"), within("y"))})`,
    },
    materials: [
      { theory: "elasticity", E: E_inclusion, nu: nu_inclusion, where: "inclusion" },
      { theory: "elasticity", E: E_matrix, nu: nu_matrix },
    ],
    analysis: { type: "homogenization", ...analysis },
  });
  return outputs;
}

function circles(constants, analysis) {
  const radius = Math.sqrt(constants.fraction / Math.PI);
  const cellSize = () => Math.min(0.07, radius / 3, 0.6 * (0.5 - radius));
  return window(
    constants,
    (centre) => ({ type: "circle", centre, radius: radius * constants.cell }),
    cellSize,
    analysis,
  );
}

const moduliOf = ({ C }) => ({ C1111: C[0][0], C1122: C[0][1], C1212: C[2][2] });
const blockOf = ({ G }) => [G[0][0], G[0][1], G[0][2], G[1][1], G[1][2], G[2][2]];

export default {
  "first-order-periodic-circle": async (constants) => moduliOf(await circles(constants, { scheme: "periodic" })),

  async "circle-4x4-quadratic-bc"(constants) {
    const found = await circles(constants, { scheme: "quadratic" });
    return { ...moduliOf(found), G_block: blockOf(found) };
  },

  async "triangle-4x4-coupling"({ polygon_over_cell: corners, ...constants }) {
    const polygon = (centre) => ({
      type: "polygon",
      corners: corners.map((corner) => corner.map((c, i) => centre[i] + c * constants.cell)),
    });
    const cellSize = (x, y) =>
      corners.reduce(
        (size, [a, b]) => `min(${size}, 0.004 + 0.5 * sqrt((${x} - (${a}))^2 + (${y} - (${b}))^2))`,
        "0.1",
      );
    const { C, M, G } = await window(constants, polygon, cellSize, { scheme: "quadratic" });
    return { C, M, G };
  },

  async "body-force-variants"(constants) {
    const block = async (bodyForce, cellConstants = constants) =>
      blockOf(await circles(cellConstants, { scheme: "quadratic", bodyForce }));
    const uniform = { ...constants, E_inclusion: constants.E_matrix, nu_inclusion: constants.nu_matrix };
    return {
      effective: await block("effective"),
      pointwise: await block("pointwise"),
      null: await block("none"),
      homogeneous_null: await block("none", uniform),
    };
  },

  async "macro-bar-with-coupling"({ width, height, C, M, G }) {
    const strains = ["xx", "yy", "2 xy"];
    const gradients = ["xx,x", "yy,x", "2 xy,y", "yy,y", "xx,y", "2 xy,x"];
    const layer = Math.sqrt(Math.min(G[0][0] / C[0][0], G[3][3] / C[1][1]));
    const halves = [width, height].map((size) => [size / 2, size / 2]);
    const tip = async (coupling, value) => {
      const homogenized = { format: 1, geometry: "plane-strain", strains, gradients, C, M: coupling, G };
      const { outputs } = await solve({
        geometry: "plane-strain",
        mesh: {
          generator: "box",
          size: halves,
          cells: [12, 20],
          grading: halves.map(([half]) => [Math.max(1, half / layer), Math.min(1, layer / half)]),
        },
        materials: [{ theory: "strain-gradient", homogenized, element: "spline" }],
        conditions: [
          { type: "fix", where: "ymin", values: { u: 0 } },
          { type: "traction", where: "ymax", value },
        ],
        outputs: { x: { probe: "u.x", at: [width / 2, height] }, y: { probe: "u.y", at: [width / 2, height] } },
      });
      return outputs;
    };
    const tension = [0, 0.01];
    const shear = [0.001, 0];
    const pulled = await tip(M, tension);
    return {
      tension_u1: pulled.x,
      tension_u2: pulled.y,
      shear_u1: (await tip(M, shear)).x,
      tension_u2_with_M_zero: (await tip(undefined, tension)).y,
      shear_u1_with_M_zero: (await tip(undefined, shear)).x,
    };
  },
};
