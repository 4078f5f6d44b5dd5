import { describe, expect, it } from "vitest";
import { check } from "../../../src/index.js";
import { boundingBox } from "../../../src/mesh/mesh.js";
import { cross, difference, digitLists, lengthOf, normalised } from "../../../src/mesh/shapes.js";
import { errorOf, expectClose } from "../../support/problems.js";
import { ELASTIC, expectMatching, expectSound, generate, setNames, volumeOf } from "./support.js";

const struts = (settings, dimension = 3) => generate({ generator: "struts", size: 1, ...settings }, dimension);
const XYZ = ["x", "y", "z"];
const ROOT3 = Math.sqrt(3);
/** Three cylinders through one point, in a unit cube. */
const crossVolume = (r) => 3 * Math.PI * r ** 2 - 8 * Math.SQRT2 * r ** 3;
/** A node with a strut to its image along each axis. */
const crossAt = (x) => ({
  nodes: [x, ...x.map((c, i) => x.with(i, c + 1))],
  struts: x.map((_, i) => [0, i + 1]),
});

describe("in the plane", () => {
  // The holes are polygons whose inner radius is less by half the width.
  it.each([
    ["square", 1, 1 / 2, []],
    ["triangular", ROOT3, 1 / (2 * ROOT3), ["x"]],
    ["honeycomb", ROOT3, 1 / 2, ["x", "y"]],
  ])("%s has its exact area", (cell, area, inner, symmetry) => {
    const mesh = struts({ cell, width: 0.2, cellSize: 1, repeat: [2, 1], symmetry }, 2);
    expectSound(mesh, ["outer", "wall"]);
    expectClose(volumeOf(mesh, "struts") * 2 ** symmetry.length, 2 * area * (1 - (1 - 0.1 / inner) ** 2), 1e-10);
  });

  it("wraps a strut round the cell, and rounds its ends", () => {
    const cell = {
      nodes: [
        [0.7, 0.8],
        [1.3, 1.6],
      ],
      struts: [[0, 1]],
    };
    const mesh = struts({ cell, width: 0.2, cellSize: 1 }, 2);
    expectMatching(mesh, "xy");
    expectClose(volumeOf(mesh), 0.2 + Math.PI * 0.01, 1e-5);
  });
});

describe("in space", () => {
  it("fills the upper half of a block with mirrored and shifted cells", () => {
    const mesh = struts({
      cell: "cubic",
      radius: 0.25,
      cellSize: 0.25,
      repeat: [3, 2, 1],
      symmetry: XYZ,
      origin: [1, 0, 0],
    });
    expectSound(mesh, ["outer", "wall"]);
    expect(setNames(mesh)).toEqual(["outer", "struts", "wall", "xmax", "xmin", "ymax", "ymin", "zmax", "zmin"]);
    expect(boundingBox(mesh.points)).toEqual({ min: [2.5, 1, 0.5], max: [4, 2, 1] });
    expectClose(volumeOf(mesh), (6 / 8) * crossVolume(0.25), 3e-3);
  });

  // An eighth of the cell holds one diagonal, or the edges of a tetrahedron. Its volume is counted at scattered points.
  it.each([
    ["body-centred", "000 111"],
    ["octet", "000 110 101 011"],
  ])("%s has the volume of its struts", (cell, corners) => {
    const ends = digitLists(corners);
    const axes = ends.flatMap((a, k) => ends.slice(0, k).map((b) => [a, normalised(difference(b, a))]));
    const isInside = (x) => axes.some(([a, along]) => lengthOf(cross(difference(x, a), along)) < 0.24);
    const points = Array.from({ length: 20_000 }, (_, k) => [0.8191725, 0.6710436, 0.5497005].map((c) => (k * c) % 1));
    const mesh = struts({ cell, radius: 0.12, cellSize: 0.09, symmetry: XYZ });
    expectClose(8 * volumeOf(mesh), points.filter(isInside).length / points.length, 0.01);
  });

  it("stays in its box where struts graze the faces", () => {
    const mesh = struts({ cell: crossAt([0.13, 0.25, 0.73]), radius: 0.25, cellSize: 0.125 });
    expectSound(mesh, ["outer", "wall"]);
    expect(boundingBox(mesh.points)).toEqual({ min: [0, 0, 0], max: [1, 1, 1] });
    expectClose(volumeOf(mesh), crossVolume(0.25), 0.02);
  });

  it("has a partner for every node on a face, where the surface only touches it too", async () => {
    const cell = {
      nodes: [
        [0.625, 0.625, 0.875],
        [0.25, 0.375, 0.75],
        [0.75, 0, 0.625],
        [1.625, 0.625, 0.875],
        [0.625, 1.625, 0.875],
        [0.625, 0.625, 1.875],
      ],
      struts: digitLists("01 12 13 24 25"),
    };
    const mesh = { generator: "struts", cell, size: 1, radius: 0.125, cellSize: 0.125 };
    const problem = { geometry: "3d", mesh, materials: [ELASTIC], analysis: { type: "homogenization" } };
    await expect(check(problem)).resolves.toBeDefined();
  });

  it("has the same cells in any unit", () => {
    const [a, b] = [1, 3e-6].map((size) => struts({ cell: "cubic", size, radius: size / 4, symmetry: XYZ }));
    expect(b.blocks[0].nodes).toEqual(a.blocks[0].nodes);
    expectClose(
      Array.from(b.points, (x) => x / 3e-6),
      [...a.points],
      1e-9,
    );
  });
});

it.each([
  [{ width: 0.1 }, /have a radius, and no width/],
  [{ cell: "square" }, /mesh.cell: this cell is 2D/],
  [{ radius: 3.7 }, /mesh.radius: struts 7.4 thick do not suit a cell of 1 by 1 by 1/],
  [{ cellSize: 0.2 }, /mesh.cellSize: cells larger than the radius/],
  [{ cellType: "triangle6" }, /is 2D, but the mesh is 3D/],
  [{ cell: crossAt([10, 0, 0]) }, /mesh.cell.nodes\[0\]: .* shares of the cell/],
  [{ cell: { ...crossAt([0, 0, 0]), struts: [[0, 4]] } }, /struts\[0\]\[1\]: there is no node 4/],
  [{ cell: { ...crossAt([0, 0, 0]), struts: [[1, 1]] } }, /ends of this strut are at one place/],
  [{ cell: crossAt([0, 0.3, 0.5]), symmetry: XYZ }, /mesh.symmetry: .* no mirror image along y/],
  [{ cellSize: 1e-3 }, /the limit is 5000000 cells/],
  [{ repeat: [100, 100, 100] }, /the limit is 5000000 cells/],
])("refuses %j", async (changes, message) => {
  expect((await errorOf(() => struts({ cell: "cubic", radius: 0.1, ...changes }))).message).toMatch(message);
});
