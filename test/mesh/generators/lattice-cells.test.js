// Parallelograms and hexagons as the outline of `shapes`.
import { expect, test } from "vitest";
import { difference } from "../../../src/mesh/shapes.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";
import { seeded } from "../../support/random.js";
import { ELASTIC, expectSound, generate, randomShapes, SHAPE_TYPES, verticesOn, volumeOf } from "./support.js";

const plus = (a, b) => a.map((c, i) => c + b[i]);
const shapesIn = (corners, more) => ({
  generator: "shapes",
  outline: { type: "polygon", corners },
  cellSize: 0.2,
  ...more,
});

/** The polygon that goes along some edges, and then back along each. */
function cornersAlong(edges) {
  const steps = [...edges, ...edges.map((edge) => difference([0, 0], edge))];
  return steps.map((_, k) => steps.slice(0, k).reduce(plus, [0.1, -0.2]));
}

function randomCorners(random, pairs) {
  const start = 6 * random();
  const edges = Array.from({ length: pairs }, (_, k) => {
    const angle = start + (Math.PI * (k + 0.75 * random())) / pairs;
    const length = 0.4 + random();
    return [length * Math.cos(angle), length * Math.sin(angle)];
  });
  return random() < 0.5 ? cornersAlong(edges) : cornersAlong(edges).reverse();
}

function expectPaired(mesh, corners) {
  const half = corners.length / 2;
  const heights = (side, origin) =>
    verticesOn(mesh, `side${side + 1}`)
      .map((x) => x[0] - origin[0] + Math.PI * (x[1] - origin[1]))
      .sort((a, b) => a - b);
  for (let k = 0; k < half; k++)
    expectClose(heights(k + half, corners[(k + half + 1) % corners.length]), heights(k, corners[k]), 1e-12, 1);
}

const SEEDS = Array.from({ length: 16 }, (_, seed) => seed);

test.each(SEEDS)("opposite sides match, whatever lies near one of them (%i)", (seed) => {
  const random = seeded(seed);
  const corners = randomCorners(random, 2 + (seed % 2));
  const centre = [0, 1].map((i) => 0.4 * corners[0][i] + 0.4 * corners[1][i] + 0.2 * corners[corners.length / 2][i]);
  const shapes = [{ type: "circle", centre, radius: 0.01 }];
  const cellSize = "0.05 + 0.2 * abs(x)";
  const mesh = generate(shapesIn(corners, { shapes, cellSize, cellType: SHAPE_TYPES[(seed >> 1) % 4] }));
  expectSound(mesh, ["outer"]);
  expectPaired(mesh, corners);
});

test.each(SEEDS)("with `periodic`, shapes wrap round (%i)", (seed) => {
  const random = seeded(50 + seed);
  const corners = randomCorners(random, 2 + (seed % 2));
  const shapes = [...randomShapes(random, 2), { type: "circle", name: "rod", centre: corners[seed % 4], radius: 0.08 }];
  const mesh = generate(shapesIn(corners, { shapes, periodic: ["x", "y"] }));
  expectSound(mesh, ["outer"]);
  expectPaired(mesh, corners);
  // What parabolas through arcs of the greatest turn miss.
  expectClose(volumeOf(mesh, "rod"), Math.PI * 0.08 ** 2, (Math.PI / 8) ** 4 / 480);
});

test("a shape may still cross one side alone", () => {
  const corners = cornersAlong([
    [1, 0],
    [0.3, 1],
  ]);
  const shapes = [
    { type: "circle", centre: [0.6, -0.2], radius: 0.2 },
    { type: "circle", centre: corners[2], radius: 0.2, void: true },
  ];
  expectSound(generate(shapesIn(corners, { shapes })), ["outer", "wall"]);
});

test("the rhombus and the hexagon of one lattice of holes give one isotropic stiffness", async () => {
  const h = Math.sqrt(3) / 2;
  const stiffness = async (corners, centre) => {
    const half = corners.length / 2;
    const shapes = [{ type: "circle", centre, radius: 0.3, void: true }];
    const { C } = await outputsOf({
      geometry: "plane-strain",
      mesh: shapesIn(corners, { shapes, periodic: ["x", "y"], cellSize: 0.06 }),
      materials: [ELASTIC],
      conditions: corners
        .slice(half)
        .map((_, k) => ({ type: "periodic", between: [`side${k + 1}`, `side${k + 1 + half}`] })),
      analysis: { type: "homogenization" },
    });
    return C;
  };
  const rhombus = await stiffness(
    cornersAlong([
      [1, 0],
      [0.5, h],
    ]),
    [0.1, -0.2],
  );
  expectClose(
    await stiffness(
      cornersAlong([
        [0.5, h / 3],
        [0, (2 * h) / 3],
        [-0.5, h / 3],
      ]),
      [0.2, 0],
    ),
    rhombus,
    1e-3,
  );
  expectClose([rhombus[1][1], rhombus[0][1] + 2 * rhombus[2][2]], [rhombus[0][0], rhombus[0][0]], 1e-3);
});

test.each([
  [
    [
      [0, 0],
      [2, 0],
      [1, 1],
      [0, 1],
    ],
    ["x", "y"],
    /a parallelogram, or a hexagon/,
  ],
  [
    [
      [0, 0],
      [1, 0],
      [2, 1],
      [1, 1],
    ],
    ["x"],
    /list both x and y/,
  ],
])("refuses to repeat %j along %j", async (corners, periodic, message) =>
  expect((await errorOf(() => generate(shapesIn(corners, { periodic })))).message).toMatch(message),
);
