import { describe, expect, test } from "vitest";
import { meanPoint } from "../../../src/mesh/mesh.js";
import { lengthOf } from "../../../src/mesh/shapes.js";
import { dimensionOf, errorOf, expectClose } from "../../support/problems.js";
import { seeded } from "../../support/random.js";
import {
  cellsOf,
  expectMatching,
  expectPatchTest,
  expectPeriodicTest,
  expectSound,
  facesOf,
  generate,
} from "./support.js";
import { lengthOfSet, PLANE_TYPES, setNames, SOLID_TYPES, verticesOn, volumeOf } from "./support.js";

describe("Voronoi grains", () => {
  test.each([
    [2, []],
    [2, ["x"]],
    [2, ["x", "y"]],
    [3, []],
    [3, ["x", "y", "z"]],
  ])("in %iD hold the cells nearest to their seeds, periodic in %j", (dimension, periodic) => {
    const random = seeded(dimension + periodic.length);
    const size = [2, 1, 1.5].slice(0, dimension);
    const grains = Array.from({ length: 20 }, () => size.map((length) => length * random()));
    const solidKeys = dimension === 3 ? { cells: [8, 6, 7], cellType: "hexahedron" } : {};
    const mesh = generate({ generator: "voronoi", size, grains, periodic, ...solidKeys }, dimension);
    expectSound(mesh, ["outer"]);
    expectMatching(mesh, periodic);
    const wrap = (d, axis) => (periodic.includes("xyz"[axis]) ? d - size[axis] * Math.round(d / size[axis]) : d);
    const nearest = cellsOf(mesh).map((nodes) => {
      const x = meanPoint(mesh.points, nodes);
      const distances = grains.map((seed) => lengthOf(seed.map((c, axis) => wrap(c - x[axis], axis))));
      return `grain${distances.indexOf(Math.min(...distances)) + 1}`;
    });
    const found = [];
    for (const { name, kind, members } of mesh.sets)
      if (kind === "cells") for (const cell of members) found[cell] = name;
    expect(found).toEqual(nearest);
  });

  test.each([
    [1, [1, 2]],
    [2, [1, 2]],
    [12, [1, 2]],
    [5, [1, 2, 1]],
  ])("%i random ones in %j fill a periodic cell", async (grains, size) => {
    const solidKeys = size.length === 3 ? { cells: [3, 3, 3] } : {};
    const input = { generator: "voronoi", size, grains, periodic: [..."xyz".slice(0, size.length)], ...solidKeys };
    expectClose(volumeOf(generate(input, size.length)), 2, 1e-12);
    await expectPatchTest(input, size.length);
    await expectPeriodicTest(input, size);
  });

  test("four on a square meet in a cross", () => {
    const mesh = generate({
      generator: "voronoi",
      size: [4, 4],
      grains: [
        [1, 1],
        [3, 1],
        [1, 3],
        [3, 3],
      ],
    });
    expectClose([lengthOfSet(mesh, "grain-boundaries"), volumeOf(mesh, "grain4")], [8, 4], 1e-14);
  });

  test("depend on the seed, and not on the unit of length", () => {
    const nodesOf = (seed, L) =>
      generate({ generator: "voronoi", size: [L, L], grains: 15, seed, periodic: ["x", "y"] }).blocks[0].nodes.join();
    expect(nodesOf(7, 5e-6)).toBe(nodesOf(7, 5));
    expect(nodesOf(8, 5)).not.toBe(nodesOf(7, 5));
  });
});

describe("voxels", () => {
  const phases = [{ name: "matrix" }, { name: "fibre" }, { name: "pore", void: true }];
  const layer = [
    [0, 0, 1],
    [2, 0, 1],
  ];

  test.each([...PLANE_TYPES, ...SOLID_TYPES])("of %s have their phases and pass the patch test", async (cellType) => {
    const dimension = dimensionOf(cellType);
    const imageKeys = dimension === 2 ? { size: [3, 4], image: layer } : { size: [3, 4, 1], image: [layer, layer] };
    const input = { generator: "voxels", ...imageKeys, phases, cellType };
    const mesh = generate(input, dimension);
    expectSound(mesh, ["outer", "pore"]);
    expectClose([volumeOf(mesh, "matrix"), volumeOf(mesh, "fibre")], [6, 4], 1e-13);
    expect(new Set(verticesOn(mesh, "fibre/matrix").map(([x]) => x))).toEqual(new Set([2]));
    await expectPatchTest(input, dimension);
  });

  test("see their neighbours in the next period", () => {
    const mesh = generate({ generator: "voxels", size: [3, 4], image: layer, phases, periodic: ["x", "y"] });
    expectMatching(mesh, ["x", "y"]);
    expect(["pore", "xmax", "ymin"].map((name) => lengthOfSet(mesh, name))).toEqual([6, 2, 2]);
  });
});

describe("extrusion", () => {
  const shapes = [{ type: "circle", centre: [0.9, 0.5], radius: 0.3 }];
  const cell = {
    generator: "shapes",
    outline: { type: "rectangle", size: [1, 1] },
    shapes,
    periodic: ["x", "y"],
    cellSize: 0.4,
  };

  test.each(PLANE_TYPES)("of %s carries the sets along", (cellType) => {
    const grains = { generator: "voronoi", size: [1, 1], grains: 3 };
    const [section, part, faces] =
      cellType === "quad8"
        ? [{ ...grains, cellType }, "grain1", "grain-boundaries"]
        : [{ ...cell, cellType }, "inclusion", "interfaces"];
    const input = { generator: "extrusion", section, length: [3, 1], cells: [2, 1], grading: [2, 1] };
    const plane = generate(section);
    const mesh = generate(input, 3);
    expectSound(mesh, ["outer", "zmin", "zmax"]);
    expect(setNames(mesh)).toEqual([...setNames(plane), "zinterface1", "zlayer1", "zlayer2", "zmax", "zmin"].sort());
    expectClose([volumeOf(mesh, part), volumeOf(mesh, "zlayer1")], [4 * volumeOf(plane, part), 3], 1e-12);
    expect(facesOf(mesh, faces).length).toBe(3 * facesOf(plane, faces).length);
    expectClose([...new Set(verticesOn(mesh, "xmin").map((x) => x[2]))].sort(), [0, 1, 3, 4], 1e-15);
  });

  test.each(["triangle6", "quad"])("of %s passes the patch tests", async (cellType) => {
    const input = { generator: "extrusion", section: { ...cell, cellType }, length: 0.5, cells: 1 };
    await expectPatchTest(input, 3);
    await expectPeriodicTest(input, [1, 1, 0.5]);
  });
});

const size = [1, 1];
const square = { generator: "box", size, cells: [10, 10] };

test.each([
  [{ generator: "voronoi", size, grains: 1e9 }, 2, /mesh.grains: the limit is \d+ grains/],
  [
    {
      generator: "voronoi",
      size,
      grains: [
        [0, 0.5],
        [1, 0.5],
      ],
      periodic: ["x"],
    },
    2,
    /grains\[1\]: an earlier grain/,
  ],
  [{ generator: "voronoi", size, grains: [[2, 0.5]] }, 2, /grains\[0\]: this lies outside/],
  [{ generator: "voronoi", size: [1, 1, 1], grains: 5 }, 3, /made of voxels/],
  [{ generator: "voronoi", size: [1, 1, 1], grains: 5, cells: [1e4, 1e4, 1e4] }, 3, /the limit is \d+ cells/],
  [{ generator: "voxels", size, image: [[0, 1], [0]] }, 2, /image\[1\]: this has 1 entries, but the first has 2/],
  [{ generator: "voxels", size, image: [[0, 1]], phases: [{}] }, 2, /image\[0\]\[1\]: there is no phase 1/],
  [{ generator: "voxels", size, image: [[0]], phases: [{ void: true }] }, 2, /every voxel is void/],
  [{ generator: "extrusion", section: square, length: 1, cells: 1e9 }, 3, /the limit is \d+ cells/],
  [{ generator: "extrusion", section: { ...square, size: [1, -1] }, length: 1, cells: 1 }, 3, /mesh.section.size\[1\]/],
])("bad settings are refused (%#)", async (input, dimension, message) => {
  expect((await errorOf(() => generate(input, dimension))).message).toMatch(message);
});
