import { describe, expect, test } from "vitest";
import { difference, lengthOf } from "../../../src/mesh/shapes.js";
import { errorOf, expectClose } from "../../support/problems.js";
import { seeded } from "../../support/random.js";
import { expectMatching, expectPatchTest, expectPeriodicTest, expectSound, generate, leastAngle } from "./support.js";
import { lengthOfSet, SHAPE_TYPES, planeCells, randomShapes, setNames, verticesOn, volumeOf } from "./support.js";

const { PI } = Math;
const periodic = ["x", "y"];
const inSquare = (shapes, more) => ({
  generator: "shapes",
  outline: { type: "rectangle", size: [1, 1] },
  shapes,
  cellSize: 0.2,
  ...more,
});
const circle = (name, centre, radius, more) => ({ type: "circle", name, centre, radius, ...more });
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
/** On a grid, shapes touch, share sides and meet in threes. */
const onGrid = (x) => Math.round(10 * x) / 10;

function areaOf({ type, radius, size, corners }) {
  if (type === "polygon") return ((corners[0][0] - corners[2][0]) * (corners[1][1] - corners[3][1])) / 2;
  return type === "circle" ? PI * radius * radius : size[0] * size[1];
}

describe("random shapes", () => {
  test.each(seeds(8))("wrap round a periodic cell and pass the patch tests (%i)", async (seed) => {
    const shapes = randomShapes(seeded(seed), 3, seed < 4 ? undefined : onGrid);
    const input = inSquare(shapes, { periodic, cellType: SHAPE_TYPES[seed % 4] });
    const mesh = generate(input);
    expectSound(mesh, ["xmin", "xmax", "ymin", "ymax"]);
    expectMatching(mesh, periodic);
    expectClose(volumeOf(mesh), 1, 1e-12);
    expectClose(volumeOf(mesh, "shape2"), areaOf(shapes[2]), /\d/.test(input.cellType) ? 3e-5 : 0.026);
    await expectPatchTest(input, 2);
    await expectPeriodicTest(input, [1, 1]);
  });

  test.each(seeds(12))("with voids, touching each other, give sound meshes (%i)", (seed) => {
    const random = seeded(100 + seed);
    const shapes = randomShapes(random, 6, onGrid).map((shape) => ({ ...shape, void: random() < 0.3 }));
    const axes = periodic.slice(0, seed % 3);
    const mesh = generate(inSquare(shapes, { periodic: axes, cellType: SHAPE_TYPES[seed % 4] }));
    expectSound(mesh, ["outer", "wall"]);
    expectMatching(mesh, axes);
  });

  test.each(seeds(8))("without sharp corners keep all angles above 25 degrees (%i)", (seed) => {
    const random = seeded(seed);
    const fibres = seeds(4).flatMap((k) => {
      const centre = [0.25 + (k % 2) / 2, 0.25 + (k >> 1) / 2];
      const radius = 0.05 + 0.199 * random();
      return [circle("coating", centre, radius), circle("fibre", centre, radius * (0.5 + 0.47 * random()))];
    });
    const rectangles = randomShapes(random, 20).filter(({ type }) => type === "rectangle");
    for (const shapes of [fibres, rectangles])
      expect(leastAngle(generate(inSquare(shapes, { periodic })))).toBeGreaterThan(25);
  });

  test.each(seeds(6))("mesh alike in any unit of length (%i)", (seed) => {
    const scaled = (value) =>
      Array.isArray(value) ? value.map(scaled) : typeof value === "number" ? `${value} * L` : value;
    const inUnits = (shape) => Object.fromEntries(Object.entries(shape).map(([key, value]) => [key, scaled(value)]));
    const shapes = randomShapes(seeded(seed), 4, seed % 2 ? onGrid : undefined).map(inUnits);
    const cellSize = seed < 3 ? "0.1 * L" : "0.1 * (L + x)";
    const input = inSquare(shapes, { outline: { type: "rectangle", size: ["L", "L"] }, periodic, cellSize });
    const [microns, metres] = [3, 3e-6].map((L) => generate(input, 2, { L }));
    expect(metres.blocks[0].nodes.join()).toBe(microns.blocks[0].nodes.join());
    expectClose(
      [...metres.points].map((x) => 1e6 * x),
      [...microns.points],
      1e-12,
    );
  });
});

test.each([
  ["triangle", 2],
  ["triangle6", 4],
  ["quad", 2],
  ["quad9", 4],
])("the area of a circle of %s converges with order %i", (cellType, order) => {
  const [coarse, fine] = [PI / 12, PI / 24].map((cellSize) => {
    const size = cellType.startsWith("quad") ? cellSize / 2 : cellSize;
    return (
      PI - volumeOf(generate({ generator: "shapes", outline: { type: "circle", radius: 1 }, cellSize: size, cellType }))
    );
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(order, 1);
});

test("regions, walls and interfaces have their sets", () => {
  const middle = [0.5, 0.5];
  const corner = [0, 0];
  const shapes = [
    circle("coating", middle, 0.3),
    circle("fibre", middle, 0.2),
    circle("pore", corner, 0.25, { void: true }),
  ];
  const mesh = generate(inSquare(shapes, { cellType: "quad9" }));
  const faces = [
    "coating/fibre",
    "coating/matrix",
    "interfaces",
    "outer",
    "pore",
    "wall",
    "xmax",
    "xmin",
    "ymax",
    "ymin",
  ];
  expect(setNames(mesh)).toEqual([...faces, "coating", "fibre", "matrix"].sort());
  expectClose(
    ["coating", "fibre", "matrix"].map((name) => volumeOf(mesh, name)),
    [0.05 * PI, 0.04 * PI, 1 - 0.09 * PI - PI / 64],
    1e-5,
  );
  expectClose(
    ["coating/fibre", "interfaces", "pore", "xmin"].map((name) => lengthOfSet(mesh, name)),
    [0.4 * PI, PI, PI / 8, 0.75],
    2e-3,
  );
  for (const x of verticesOn(mesh, "coating/fibre")) expectClose(lengthOf(difference(middle, x)), 0.2, 1e-14);
});

test("a face on a periodic side with a void beyond it is a wall", () => {
  const mesh = generate(
    inSquare([{ type: "rectangle", origin: [0, 0.25], size: [0.5, 0.5], void: true }], { periodic }),
  );
  expectClose(
    ["void", "xmin", "xmax"].map((name) => lengthOfSet(mesh, name)),
    [2, 0.5, 0.5],
    1e-14,
  );
});

test("edges follow the size formula", () => {
  const cells = planeCells(generate(inSquare([], { cellSize: "0.02 + 0.1 * x" })));
  const ratios = cells.flatMap(({ corners: [a, b, c], lengths }) =>
    lengths.map((length) => length / (0.02 + (0.1 * (a[0] + b[0] + c[0])) / 3)),
  );
  expect(Math.max(...ratios)).toBeLessThan(1.5 + 1e-6);
  expectClose(ratios.reduce((a, b) => a + b) / ratios.length, 1, 0.1);
});

test.each([20, 1, 0.1])("a wedge of %f degrees has thin triangles only across it", (degrees) => {
  const height = Math.tan((degrees * PI) / 180);
  const mesh = generate(
    inSquare(
      [
        {
          type: "polygon",
          corners: [
            [0, 0.5],
            [0.8, 0.5 + 0.8 * height],
            [1, 0.5],
          ],
        },
      ],
      { cellSize: 0.1 },
    ),
  );
  expectSound(mesh, ["outer"]);
  expectClose(volumeOf(mesh, "inclusion"), 0.4 * height, 1e-10);
  const isInWedge = ([x, y]) => y >= 0.5 && y <= 0.5 + x * height + 1e-12;
  expect(planeCells(mesh).filter(({ angle, corners }) => angle < 25 && !corners.every(isInWedge))).toEqual([]);
});

test.each(SHAPE_TYPES)("tangent circles fold no %s", async (cellType) => {
  const shapes = [
    circle("a", [0.5, 0.5], 0.5),
    circle("b", [0.5, 0.3], 0.3),
    circle("c", [0.5, 0.8], 0.2),
    circle("d", [0.5, 0.27], 0.27),
  ];
  expectSound(generate(inSquare(shapes, { cellType })), ["outer"]);
  await expectPatchTest(inSquare(shapes, { cellType }), 2);
});

test("the sides of a polygon are sets, whichever way round it runs", () => {
  const corners = [
    [0, 0],
    [0, 2],
    [1, 2],
    [1, 1],
    [3, 1],
    [3, 0],
  ];
  const mesh = generate({ generator: "shapes", outline: { type: "polygon", corners } });
  expectClose(
    corners.map((_, k) => lengthOfSet(mesh, `side${k + 1}`)),
    [2, 1, 1, 2, 1, 3],
    1e-14,
  );
  expectClose(volumeOf(mesh, "matrix"), 4, 1e-14);
});

test.each([
  [inSquare([], { cellType: "quad8" }), /take quad9/],
  [inSquare([], { cellSize: 0 }), /mesh.cellSize: 0 is not positive/],
  [inSquare([], { cellSize: "x - 0.5" }), /the cell size is -0.\d+ at \(/],
  [inSquare([], { cellSize: "sqrt(x - 0.5)" }), /the cell size is not a number at \(/],
  [inSquare([], { cellSize: "0.3 * sqrt((x - 0.4)^2 + (y - 0.3)^2)" }), /at \(0.(4|39).*it must be at least 0.000001/],
  [inSquare([], { cellSize: 1e-5 }), /the limit is \d+ cells/],
  [inSquare([], { cellSize: "max(1e-4, x - 0.5)" }), /the limit is \d+/],
  [inSquare([circle("a", [0, 0], 1e5)], { periodic }), /the limit is \d+ sides and circles/],
  [inSquare([circle("a", [0, 0], 2, { void: true })]), /nothing to mesh/],
  [inSquare([circle("a", [0.5, 0.5], 1e-9)]), /shapes\[0\]: a shape must be at least/],
  [inSquare([circle("xmin", [0, 0], 0.5)]), /shapes\[0\]: names like 'xmin'/],
  [inSquare([circle("matrix", [0, 0], 0.5, { void: true })]), /both a void and a solid/],
  [inSquare([{ type: "rectangle", size: [1, 0.999999] }]), /near \(0.\d+, (1|0.999999)\) that is too narrow/],
  [
    inSquare([
      {
        type: "polygon",
        corners: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      },
    ]),
    /corners: the polygon meets itself at \(0.5, 0.5\)/,
  ],
  [inSquare([], { outline: { type: "circle", radius: 1 }, periodic }), /must be a rectangle/],
])("bad settings are refused (%#)", async (input, message) => {
  expect((await errorOf(() => generate(input))).message).toMatch(message);
});
