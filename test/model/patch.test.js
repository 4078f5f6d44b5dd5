// On distorted meshes, a uniform stress must come out exactly.
import { describe, it } from "vitest";
import { describeMaterial } from "../../src/index.js";
import { CELL_TYPE_NAMES } from "../../src/mesh/cell-types.js";
import { MATERIALS } from "../support/materials.js";
import { dimensionOf, distortedBox, expectClose, GEOMETRY, outputsOf } from "../support/problems.js";

const AXES = ["x", "y", "z"];
const FULL = [
  [0.01, 0.004, -0.002],
  [-0.003, 0.006, 0.005],
  [0.001, 0.002, -0.008],
];

/** The state of the further fields in which a uniform displacement gradient is an equilibrium. */
function uniformState(material, grad) {
  const curl = [grad[2][1] - grad[1][2], grad[0][2] - grad[2][0], grad[1][0] - grad[0][1]];
  const further = {
    "strain-gradient": { psi: { value: grad } },
    micromorphic: { chi: { value: grad } },
    cosserat: { phi: { value: curl.map((c) => c / 2) } },
  };
  return { u: { grad }, ...further[material.theory] };
}

/** Prescribes the motion on xmin and the traction elsewhere, and compares the fields with the uniform state. */
async function patchTest(material, cellType, cells = 3) {
  const dimension = dimensionOf(cellType);
  const axes = AXES.slice(0, dimension);
  const grad = FULL.map((row, i) => row.map((entry, j) => (i < dimension && j < dimension ? entry : 0)));
  const { stress } = (await describeMaterial(material, { state: uniformState(material, grad) })).quantities;
  const linear = (matrix, prefix) =>
    axes.map((_, i) => axes.map((axis, j) => `${matrix[i][j]} * ${prefix}${axis}`).join(" + "));
  const u = linear(grad, "");
  const pairs = axes.flatMap((a, i) => axes.map((b, j) => `abs(stress.${a}${b} - ${stress[i][j]})`));
  const outputs = await outputsOf({
    geometry: GEOMETRY[dimension],
    mesh: distortedBox(cellType, cells),
    materials: [material],
    conditions: [
      { type: "fix", where: "xmin", values: { u } },
      {
        type: "traction",
        where: axes.flatMap((axis) => [`${axis}min`, `${axis}max`]).slice(1),
        value: linear(stress, "n"),
      },
    ],
    outputs: {
      displacement: { max: axes.map((axis, i) => `abs(u.${axis} - (${u[i]}))`).join(" + ") },
      stress: { max: pairs.join(" + ") },
      reaction: { reaction: "u.x", where: "xmin" },
      volume: { integral: 1 },
    },
  });
  expectClose(outputs.displacement, 0, 1e-9, 0.01);
  expectClose([outputs.stress, outputs.reaction], [0, -stress[0][0]], 1e-8);
  expectClose(outputs.volume, 1, 1e-12);
}

const cellTypes = CELL_TYPE_NAMES.filter((name) => name !== "vertex");
const cellsFor = (cellType) => (dimensionOf(cellType) === 3 ? 2 : 3);

describe.each(["isotropic", "five constants", "couple stress", "cosserat", "short micromorphic"])("%s", (name) => {
  it.each(cellTypes)("passes on %s cells", (cellType) => patchTest(MATERIALS[name], cellType, cellsFor(cellType)));
});

it.each(["quad9", "hexahedron27"])("a rotated cubic crystal passes on %s cells", (cellType) =>
  patchTest(MATERIALS.cubic, cellType, 2),
);

describe.each([1, 3])("displacements of order %d", (order) => {
  it.each(["line", "triangle", "quad", "triangle6", "quad8", "tetra", "wedge", "hexahedron"])(
    "pass on %s cells",
    (cellType) => patchTest({ ...MATERIALS.isotropic, orders: { u: order } }, cellType, cellsFor(cellType)),
  );
});

describe.each([
  ["QU34L4", "quad9", { psi: 1, multiplier: 0 }],
  ["QU54L16", "quad9", { psi: 2, multiplier: 1 }],
  ["QU34L16", "quad9", { psi: 1, multiplier: 1 }],
  ["TU24L4", "triangle6", { psi: 1, multiplier: 0 }],
  ["TU24L12", "triangle6", { psi: 1, multiplier: 1 }],
  ["TU36L12", "triangle6", { psi: 2, multiplier: 1 }],
])("the element %s of Shu, King and Fleck", (_, cellType, orders) => {
  it.each([1, 2, 3, 4, 5])("passes on %d cells a side", async (cells) => {
    for (const stabilisation of [0, 1])
      await patchTest({ ...MATERIALS["five constants"], orders, stabilisation }, cellType, cells);
  });
});
