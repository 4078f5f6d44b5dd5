import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { BoxTree } from "../../src/mesh/box-tree.js";
import { randomShapes, SHAPE_TYPES } from "../mesh/generators/support.js";
import { dimensionOf, distortedBox, GEOMETRY, mappedBox } from "../support/problems.js";
import { seeded } from "../support/random.js";

async function unjoinedIn(mesh, dimension = mesh.nodes[0].length) {
  const { warnings } = await solve({
    geometry: GEOMETRY[dimension],
    mesh,
    materials: [{ theory: "elasticity", E: 1, nu: 0 }],
    conditions: [{ type: "fix", where: "all", values: { u: 0 } }],
  });
  return warnings.filter(({ code }) => code === "unjoined-faces").map(({ message }) => message);
}
const expectWarning = async (mesh) => expect(await unjoinedIn(mesh)).toEqual([expect.stringMatching(/cells touch at/)]);
const expectSilence = async (...given) => expect(await unjoinedIn(...given)).toEqual([]);

/** Two inline meshes as one. Nodes at one place for which `merges` holds become one. */
function together(a, b, merges = () => false) {
  const numbers = b.nodes.map((x, k) => {
    const twin = merges(x) ? a.nodes.findIndex((y) => y.every((c, i) => Math.abs(c - x[i]) < 1e-12)) : -1;
    return twin < 0 ? a.nodes.length + k : twin;
  });
  const moved = b.cells.map(({ type, nodes }) => ({ type, nodes: nodes.map((row) => row.map((k) => numbers[k])) }));
  return { nodes: [...a.nodes, ...b.nodes], cells: [...a.cells, ...moved] };
}

const beside = (gap) => (x) => x.with(0, x[0] + 1 + gap);
const turned = ([x, y, ...z]) => [0.8 * x - 0.6 * y + 7, 0.6 * x + 0.8 * y, ...z.map((c) => c + 0.3 * x)];
const moved = (mesh, move) => ({ ...mesh, nodes: mesh.nodes.map(move) });
const blocks = ([left, right], [m, n], gap = 0, merges = undefined) =>
  together(
    mappedBox(left, m, (x) => x),
    mappedBox(right, n, beside(gap)),
    merges,
  );

const TYPES = [
  ["quad", "quad"],
  ["triangle6", "quad8"],
  ["hexahedron", "tetra"],
  ["tetra10", "wedge"],
  ["hexahedron20", "hexahedron27"],
];

describe.each(TYPES)("blocks of %s and %s", (...types) => {
  test("warn if they touch with meshes that do not match, in any place and unit", async () => {
    for (const unit of [1e-9, 1, 1e6])
      await expectWarning(moved(blocks(types, [2, 3]), (x) => turned(x).map((c) => c * unit)));
  });

  test("warn with coordinates of six digits, and with mirrored cells", () =>
    expectWarning(moved(blocks(types, [2, 3]), (x) => turned(x.with(0, -x[0] / 3)).map((c) => +c.toPrecision(6)))));

  test("warn of hanging nodes", () => expectWarning(blocks(types, [1, 2], 0, () => true)));

  test("are quiet across a narrow gap", () => expectSilence(moved(blocks(types, [2, 3], 1e-4), turned)));
});

test("faces that overlap by a fifth warn", () =>
  expectWarning(
    together(
      mappedBox("quad", 1, (x) => x),
      mappedBox("quad", 1, ([x, y]) => [x + 1, y + 0.8]),
    ),
  ));

test("tetrahedra on the warped face of a hexahedron warn, whichever way it bends", async () => {
  for (const warp of [0.2, -0.2])
    await expectWarning(
      moved(
        blocks(["hexahedron", "tetra"], [1, 1], 0, () => true),
        ([x, y, z]) => [x + warp * y * z, y, z],
      ),
    );
});

test.each([
  ["quad", 5, 7],
  ["quad", 4, 8],
  ["quad", 8, 4],
  ["quad9", 3, 4],
  ["hexahedron", 5, 7],
])("rings of %s with %i and %i facets on their common circle warn", (type, inner, outer) => {
  const ring = (radius, count) =>
    mappedBox(type, [1, count, 1], ([r, a, ...z]) => [
      (radius + r) * Math.cos(2 * a),
      (radius + r) * Math.sin(2 * a),
      ...z,
    ]);
  return expectWarning(together(ring(1, inner), ring(2, outer)));
});

test("a body that lies on a copy of itself warns", () =>
  expectWarning(together(...[0, 1].map(() => mappedBox("quad", 2, (x) => x)))));

test.each(["triangle", "quad9", "hexahedron", "tetra10"])(
  "a crack between %s cells is quiet once opened",
  async (type) => {
    const cracked = (opening) => {
      const half = (sign) =>
        mappedBox(type, [4, 1, 1], (x) => x.with(1, sign * (x[1] + opening * Math.max(0, 0.5 - x[0]))));
      return together(half(1), half(-1), ([x]) => x >= 0.5);
    };
    await expectWarning(cracked(0));
    await expectSilence(cracked(1e-4));
  },
);

describe("good meshes are quiet", () => {
  test.each(["line3", "triangle", "quad9", "tetra10", "wedge", "hexahedron20"])(
    "distorted or thin: %s",
    async (type) => {
      await expectSilence(distortedBox(type, 3));
      if (dimensionOf(type) > 1) await expectSilence(mappedBox(type, 2, (x) => turned(x.with(1, 1e-6 * x[1]))));
    },
  );

  test.each([0, 1, 2, 3, 4, 5, 6, 7])("shapes whose voids leave cusps and slits (%i)", (seed) => {
    const random = seeded(100 + seed);
    const shapes = randomShapes(random, 6, (x) => Math.round(10 * x) / 10).map((shape) => ({
      ...shape,
      void: random() < 0.5,
    }));
    const outline = { type: "rectangle", size: [1, 1] };
    return expectSilence({ generator: "shapes", outline, shapes, cellSize: 0.2, cellType: SHAPE_TYPES[seed % 4] }, 2);
  });

  test.each(SHAPE_TYPES)("discs that touch each other in a void: %s", (cellType) => {
    const discs = [0.25, 0.75].map((x) => ({ type: "circle", centre: [x, 0.5], radius: 0.25 }));
    const shapes = [{ type: "rectangle", size: [1, 1], void: true }, ...discs];
    return expectSilence({ generator: "shapes", outline: { type: "rectangle", size: [1, 1] }, shapes, cellType }, 2);
  });

  test("voxels that touch at corners and edges", () => {
    const image = [0, 1, 2].map((k) => [0, 1, 2].map((j) => [0, 1, 2].map((i) => (i + j + k) % 2)));
    return expectSilence({ generator: "voxels", size: [1, 1, 1], image, phases: [{}, { void: true }] }, 3);
  });

  test("struts", () =>
    expectSilence({ generator: "struts", cell: "octet", size: 10, radius: 1.25, cellSize: 1.25 }, 3));
});

test("the tree of boxes finds what a search of all pairs does", () => {
  const random = seeded(1);
  const boxes = Array.from({ length: 300 }, () => {
    const low = [random(), random(), Math.round(random())];
    return [...low, ...low.map((x) => x + 0.5 * random() ** 4)];
  });
  const kernel = new Kernel();
  const tree = new BoxTree(kernel, kernel.doubles(boxes.flat()));
  const found = kernel.ints(boxes.length);
  const around = (k) => [...found.part(0, kernel.call.boxesAround(tree.struct, k, found)).view];
  const overlap = (a, b) => [0, 1, 2].every((i) => a[i] <= b[3 + i] && b[i] <= a[3 + i]);
  boxes.forEach((box, k) =>
    expect(around(k).sort((a, b) => a - b)).toEqual([...boxes.keys()].filter((j) => j !== k && overlap(box, boxes[j]))),
  );
});
