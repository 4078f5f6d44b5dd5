// A periodic image is one material, wherever its window lies.
import { describe, expect, test } from "vitest";
import { solve } from "../../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../../support/problems.js";
import { seeded } from "../../support/random.js";

const ELASTIC = { theory: "elasticity", E: 1, nu: 0.3, density: 1 };
const LINEAR = { ...ELASTIC, orders: { u: 1 } };
const picture = (text) => text.split(" ").map((row) => [...row].map(Number));
/** Rolls the outermost lists by the first shift, and so on. */
const rolled = (image, [by, ...rest]) =>
  by === undefined ? image : image.map((_, k) => rolled(image[(k + by) % image.length], rest));
const windowsOf = (image) => image.flatMap((_, j) => image[0].map((__, i) => rolled(image, [j, i])));

function cell(image, more = {}, mesh = {}) {
  const isSolid = Array.isArray(image[0][0]);
  return {
    geometry: isSolid ? "3d" : "plane-strain",
    mesh: {
      generator: "voxels",
      size: isSolid ? [1, 2, 1.5] : [1, 1],
      image,
      phases: [{ name: "solid" }, { name: "pore", void: true }],
      periodic: isSolid ? ["x", "y", "z"] : ["x", "y"],
      ...mesh,
    },
    materials: [LINEAR],
    analysis: { type: "homogenization" },
    ...more,
  };
}
const pairs = (more = () => ({})) =>
  ["x", "y"].map((axis) => ({ type: "periodic", between: [`${axis}min`, `${axis}max`], ...more(axis) }));

async function expectOneResult(problems, name, tolerance = 1e-9) {
  const [first, ...others] = await Promise.all(problems.map((problem) => outputsOf(problem)));
  for (const other of others) expectClose(other[name], first[name], tolerance);
  return first[name];
}

const PORE = picture("000 100 000");
const HINGED = picture("0000 1110 0111 0000");
/** With hinges along both diagonals, and solid on every line of the grid. */
const CROSSED = picture("01001 10000 00010 00100 00000");

describe("every window gives one stiffness", () => {
  test("with a pore at the edge", async () => {
    const problems = windowsOf(PORE).map((image) => cell(image, { materials: [ELASTIC] }));
    expectClose((await expectOneResult(problems, "C"))[0][0], 0.9555, 1e-4);
  });

  test("with a hinge on a face or at a corner", async () => {
    const C = await expectOneResult(
      windowsOf(HINGED).map((image) => cell(image)),
      "C",
    );
    expectClose(C[1][1], 0.2013, 1e-3);
  });

  test("with conditions of its own, either way round, by sets or by formulas", async () => {
    const backwards = pairs((axis) => ({ between: [1, 0].map((at) => ({ formula: `abs(${axis} - ${at}) < 1e-9` })) }));
    const problems = windowsOf(CROSSED).map((image, k) => cell(image, { conditions: [pairs(), backwards][k % 2] }));
    await expectOneResult([cell(CROSSED), ...problems], "C");
  });

  test("where a layer of void covers a face", async () => {
    const C = await expectOneResult(
      windowsOf(picture("11 00 00 00")).map((image) => cell(image, {}, { origin: [-3.1, 0.7] })),
      "C",
    );
    expectClose([C[0][0], C[1][1]], [0.75 / (1 - 0.09), 0], 1e-9);
  });

  test.each([0, 1, 2, 3, 4, 5])("of a random image in 3D (%i)", async (seed) => {
    const random = seeded(seed);
    const three = (make) => Array.from({ length: 3 }, make);
    const image = three(() => three(() => three(() => Number(random() < 0.35))));
    const mesh = { cellType: ["hexahedron", "tetra", "wedge"][seed % 3] };
    const materials = [seed < 3 ? LINEAR : ELASTIC];
    const shifts = [[0, 0, 0], ...three(() => three(() => Math.floor(3 * random())))];
    await expectOneResult(
      shifts.map((by) => cell(rolled(image, by), { materials }, mesh)),
      "C",
    );
  });

  test("for a theory with further fields", async () => {
    const materials = [{ theory: "strain-gradient", E: 1, nu: 0.3, gradient: { model: "couple-stress", length: 0.1 } }];
    await expectOneResult(
      windowsOf(HINGED).map((image) => cell(image, { materials })),
      "C",
      1e-7,
    );
  });

  test("for Argyris triangles, which refuse a hinge on a face", async () => {
    const gradient = { model: "couple-stress", length: 0.1 };
    const materials = [{ theory: "strain-gradient", E: 1, nu: 0.3, gradient, element: "argyris" }];
    const smooth = (image) => cell(image, { materials }, { cellType: "triangle" });
    // Their second derivatives are not tied across a face, so windows differ by an error of the mesh.
    const spread = async (refine) => {
      const [a, b] = await Promise.all([0, 2].map((k) => outputsOf(smooth(windowsOf(PORE)[k]), { refine })));
      return Math.abs(a.C[0][0] / b.C[0][0] - 1);
    };
    expect(await spread(0)).toBeLessThan(1e-3);
    expect(await spread(2)).toBeLessThan((await spread(0)) / 4);
    expect((await errorOf(() => solve(smooth(HINGED)))).message).toMatch(/shift the window/);
  });

  test("of an image that is extruded", async () => {
    const extruded = (image) => ({ generator: "extrusion", section: cell(image).mesh, length: 0.5, cells: 1 });
    const problems = windowsOf(HINGED).map((image) => cell(image, { geometry: "3d", mesh: extruded(image) }));
    await expectOneResult(problems, "C");
  });

  test("of shapes with a void that is flush with a side", async () => {
    const at = (x) => ({
      ...cell(PORE, { materials: [ELASTIC] }),
      mesh: {
        generator: "shapes",
        outline: { type: "rectangle", size: [1, 1] },
        shapes: [{ type: "rectangle", origin: [x, 0.4], size: [0.2, 0.2], void: true }],
        periodic: ["x", "y"],
        cellSize: 0.05,
      },
    });
    await expectOneResult([0.4, 0, 0.8].map(at), "C", 2e-3);
  });
});

describe("every window gives one", () => {
  const some = windowsOf(CROSSED).slice(0, 20);

  test("gradient stiffness of the asymptotic scheme", async () => {
    const analysis = { type: "homogenization", scheme: "asymptotic" };
    await expectOneResult(
      some.map((image) => cell(image, { analysis })),
      "G",
      1e-7,
    );
  });

  test("stress along a strain path", async () => {
    const analysis = { type: "homogenization", strain: { xx: "0.01 * t", xy: "0.02 * t", yy: "-0.005 * t" }, steps: 1 };
    const outputs = { work: { integral: "energy" } };
    await expectOneResult(
      some.map((image) => cell(image, { analysis, outputs })),
      "work",
    );
  });

  test("set of Bloch waves", async () => {
    const analysis = { type: "bands", bands: 4, waveVectors: [[1.3, -0.7]] };
    await expectOneResult(
      some.map((image) => cell(image, { analysis, conditions: pairs() })),
      "frequencies",
      1e-6,
    );
  });
});

test.each([
  ["001 000 100", [0, 0], [1, 1]],
  ["100 000 001", [1, 0], [0, 1]],
])("jumps that vary add up across a hinge at the corner of %s", async (text, from, to) => {
  // Those of u.x = x y + 2 x - y.
  const jumps = { x: "y + 2", y: "x - 1" };
  const image = picture(text);
  const conditions = [
    ...pairs((axis) => ({ jump: { "u.x": jumps[axis] } })),
    { type: "fix", where: { point: from }, values: { u: 0 } },
  ];
  const { end } = await outputsOf(
    cell(image, { analysis: {}, conditions, outputs: { end: { probe: "u.x", at: to } } }),
  );
  const u = ([x, y]) => x * y + 2 * x - y;
  expectClose(end, u(to) - u(from), 1e-10);
});

test("hinges are reported in every window, and pores are not", async () => {
  const codes = async (image) => (await solve(cell(image))).warnings.map(({ code }) => code);
  for (const image of windowsOf(HINGED)) expect(await codes(image)).toEqual(["mesh-dependent"]);
  for (const image of windowsOf(PORE)) expect(await codes(image)).toEqual([]);
});

test("an island is refused in every window", async () => {
  for (const image of windowsOf(picture("0000 0111 0101 0111")))
    expect((await errorOf(() => solve(cell(image)))).message).toMatch(/in 2 pieces/);
});
