import { describe, expect, test } from "vitest";
import { CELL_TYPES } from "../../../src/mesh/cell-types.js";
import { lengthOf } from "../../../src/mesh/shapes.js";
import { dimensionOf, errorOf, expectClose, GEOMETRY, outputsOf } from "../../support/problems.js";
import { seeded } from "../../support/random.js";
import {
  ELASTIC,
  expectPatchTest,
  expectSound,
  generate,
  PLANE_TYPES,
  setNames,
  SOLID_TYPES,
  verticesOn,
  volumeOf,
} from "./support.js";

const { PI } = Math;
const sidesOf = (axes) => [...axes].flatMap((axis) => [`${axis}min`, `${axis}max`]);

/** Bodies of random proportions with n cells along a quarter circle: settings, volume and outer sets. */
function roundBodies(cellType, n) {
  const random = seeded(cellType.length);
  const a = 0.5 + random() / 2;
  const b = 1.5 + random();
  const length = 1 + random();
  const cells = { radial: 2, around: n };
  const some = (axes) => [...axes].filter(() => random() < 0.6);
  const part = (mesh, volume, sets, symmetry) => [
    { ...mesh, symmetry, cellType },
    volume / 2 ** symmetry.length,
    [...sets, "outer", ...symmetry.map((axis) => `${axis}min`)],
  ];
  if (dimensionOf(cellType) === 2) {
    return [
      [
        { generator: "plate-with-hole", radius: a, size: [b, 2], cells, cellType },
        2 * b - (PI * a * a) / 4,
        ["wall", ...sidesOf("xy")],
      ],
      part({ generator: "disc", radius: b, cells }, PI * b * b, [], some("xy")),
      part(
        { generator: "annulus", innerRadius: a, radius: b, cells, grading: 2 },
        PI * (b * b - a * a),
        ["inner"],
        some("xy"),
      ),
    ];
  }
  const tube = { generator: "cylinder", radius: b, length, cells: { ...cells, axial: 2 }, grading: { axial: 2 } };
  const ball = { generator: "sphere", radius: b, cells };
  return [
    [
      { generator: "cube-with-cavity", radius: a, size: b, cells, cellType },
      b ** 3 - (PI * a ** 3) / 6,
      ["wall", ...sidesOf("xyz")],
    ],
    part(tube, PI * b * b * length, sidesOf("z"), some("xy")),
    part({ ...tube, innerRadius: a }, PI * (b * b - a * a) * length, ["inner", ...sidesOf("z")], some("xy")),
    part({ ...ball, innerRadius: a }, (4 * PI * (b ** 3 - a ** 3)) / 3, ["inner"], some("xyz")),
    ...(cellType.startsWith("wedge") ? [] : [part(ball, (4 * PI * b ** 3) / 3, [], some("xyz"))]),
  ];
}

describe.each([...PLANE_TYPES, ...SOLID_TYPES])("%s", (cellType) => {
  const dimension = dimensionOf(cellType);

  test("round bodies are sound and pass the patch test", async () => {
    for (const [input, , sets] of roundBodies(cellType, 2)) {
      expectSound(generate(input, dimension), sets);
      await expectPatchTest(input, dimension);
    }
  });

  test("their volumes converge with the order of the geometry", () => {
    const [coarse, fine] = [2, 4].map((n) =>
      roundBodies(cellType, n).map(([input, volume]) => Math.abs(volumeOf(generate(input, dimension)) / volume - 1)),
    );
    coarse.forEach((error, k) =>
      expect(Math.log2(error / fine[k])).toBeGreaterThan(2 * CELL_TYPES[cellType].order - 0.4),
    );
  });
});

test.each(["line", "line3", ...PLANE_TYPES, ...SOLID_TYPES])("a graded, layered box of %s", async (cellType) => {
  const dimension = dimensionOf(cellType);
  const [size, cells, grading] = [
    [[1, 2], 0.5, 4],
    [[2, 1], 2, 2],
    [[3, 1], 0.5, 1],
  ].map((perAxis) => perAxis.slice(0, dimension));
  const input = { generator: "box", size, cells, grading, cellType };
  const mesh = generate(input, dimension);
  expectSound(mesh, sidesOf("xyz".slice(0, dimension)));
  expectClose(volumeOf(mesh, "xlayer2"), [2, 1, 4][dimension - 1], 1e-13);
  await expectPatchTest(input, dimension);
});

test("a whole coated sphere has its layers and its interface", () => {
  const input = {
    generator: "sphere",
    radius: ["r", "2 * r"],
    cells: { radial: [1, 2], around: 4 },
    cellType: "tetra10",
  };
  const mesh = generate(input, 3, { r: 1.5 });
  expectSound(mesh, ["outer"]);
  expect(setNames(mesh)).toEqual(["interface1", "layer1", "layer2", "outer"]);
  expectClose(volumeOf(mesh, "layer1"), 4.5 * PI, 1e-3);
  for (const x of verticesOn(mesh, "interface1")) expectClose(lengthOf(x), 1.5, 1e-15);
});

test("grading is the size of the outermost cell over that of the innermost", () => {
  const mesh = generate({
    generator: "annulus",
    innerRadius: 1,
    radius: 8,
    cells: { radial: 3, around: 2 },
    grading: 4,
    symmetry: ["x", "y"],
  });
  expectClose(verticesOn(mesh, "ymin").map(lengthOf).sort(), [1, 2, 4, 8], 1e-14);
});

// Under a pressure of 1 on r = 1, with r = 2 free, the stress is (I + (2/r)^d (I - d n n) / (d - 1)) / (2^d - 1),
// with d = 2 for a cylinder and 3 for a sphere. The displacement of the wall follows with lambda = mu = 0.4.
test.each([
  ["annulus", 2, ["x", "y"], 1 / 3 / 1.6 + 4 / 3 / 0.8],
  ["cylinder", 3, ["x", "y"], 1 / 3 / 1.6 + 4 / 3 / 0.8],
  ["sphere", 3, ["x", "y", "z"], 1 / 7 / 2 + 8 / 7 / 1.6],
])("Lamé's thick %s", async (generator, dimension, symmetry, displacement) => {
  const isTube = generator === "cylinder";
  const planes = [...symmetry.map((axis) => `${axis}min`), ...(isTube ? sidesOf("z") : [])];
  const d = symmetry.length;
  const r = `sqrt(${symmetry.map((axis) => `${axis}^2`).join(" + ")})`;
  const stress = `(1 + (2 / ${r})^${d} * (1 - ${d} * (y / ${r})^2) / ${d - 1}) / ${2 ** d - 1}`;
  const cells = { radial: 8, around: 6 };
  const shapeKeys = isTube
    ? { length: 0.3, cells: { ...cells, axial: 1 }, grading: { radial: 4 } }
    : { cells, grading: 4 };
  const outputs = await outputsOf({
    geometry: GEOMETRY[dimension],
    mesh: { generator, innerRadius: 1, radius: 2, symmetry, ...shapeKeys },
    materials: [ELASTIC],
    conditions: [
      ...planes.map((where) => ({ type: "symmetry", where })),
      { type: "pressure", where: "inner", value: 1 },
    ],
    outputs: { displacement: { probe: "u.x", at: [1, 0, 0] }, error: { mean: `(stress.yy - ${stress})^2` } },
  });
  expectClose(outputs.displacement, displacement, 5e-4);
  expect(Math.sqrt(outputs.error)).toBeLessThan(3e-3);
});

const cells = { radial: 2, around: 2 };

test.each([
  [{ generator: "sphere", innerRadius: 2, radius: 1, cells }, /mesh.radius: 1 must exceed the radius within it, 2/],
  [
    { generator: "sphere", radius: [1, 2], cells: { radial: [1, 2, 3], around: 2 } },
    /cells.radial: radius has 2 layers/,
  ],
  [{ generator: "sphere", radius: 1, cells: { radial: 1, around: 3 } }, /around: expected an even number/],
  [{ generator: "sphere", radius: 1, cells, cellType: "wedge" }, /wedges cannot fill a solid sphere/],
  [{ generator: "sphere", radius: 1, cells: { radial: 1e9, around: 1e9 } }, /the limit is \d+ cells/],
  [{ generator: "box", size: [1, 1, 1], cells: [150, 150, 150] }, /the limit is \d+ nodes/],
  [
    { generator: "cylinder", radius: 1, length: 1, cells: { ...cells, axial: 1 }, symmetry: ["z"] },
    /symmetry\[0\]: only x and y/,
  ],
])("bad settings are refused (%#)", async (input, message) => {
  expect((await errorOf(() => generate(input, 3))).message).toMatch(message);
});
