import { describe, expect, test } from "vitest";
import { reportMesh } from "../../src/formats/mesh-report.js";
import { pointAt } from "../../src/mesh/mesh.js";
import { meshFromRecords } from "../../src/mesh/records.js";
import { difference } from "../../src/mesh/shapes.js";
import { errorOf, expectClose, rows } from "../support/problems.js";
import { expectNodesInOrder, expectPatchTest, faultOf, read, sample, SAMPLES, setSizes, solveOn } from "./meshes.js";

const section = (name, ...lines) => `$${name}\n${lines.map((line) => `${line}\n`).join("")}$End${name}\n`;
const counted = (name, ...lines) => section(name, lines.length, ...lines);
const FORMAT = section("MeshFormat", "2.2 0 8");
const NODES = counted("Nodes", "40 0 0 0", "7 1 0 0", "9000000000 1 1 0", "2 0 1 0", "5 8 8 8");
const square = (...elements) => FORMAT + NODES + counted("Elements", ...elements);
const QUAD = "1 3 2 1 1 40 7 9000000000 2";

describe("files that Gmsh wrote", () => {
  test.each(SAMPLES.filter((name) => /^blocks.*msh$/.test(name)))("%s has its cells and groups", async (name) => {
    const records = await read(sample(name));
    expectNodesInOrder(records);
    expect(setSizes(records)).toEqual({
      "cells solid": 9,
      "cells brick": 1,
      "cells volume-3": 6,
      "faces bottom": 3,
      "nodes edge": /complete|serendipity/.test(name) ? 5 : 3,
      "nodes corner": 1,
    });
    await expectPatchTest(sample(name), 3, 3);
  });

  test("a cell that version 2.2 lists for two groups is solved once", async () => {
    const report = reportMesh(await read(sample("blocks-linear-2.msh")));
    expect(report).toMatchObject({ cells: { hexahedron: 2, wedge: 2, tetra: 12 }, cellsToSolve: 9 });
    const outputs = await solveOn(sample("blocks-linear-2.msh"), 3, {
      roof: { mean: "z", where: "volume-3" },
      brick: { mean: "x", where: "brick" },
    });
    expectClose([outputs.roof, outputs.brick], [1.5, 0.5], 1e-12);
  });

  test.each(SAMPLES.filter((name) => name.startsWith("periodic")))("%s keeps its periodic links", async (name) => {
    const records = await read(sample(name));
    expect(reportMesh(records).cells).toEqual({ vertex: 4, line: 8, triangle: 8 });
    // With SaveAll, version 2.2 puts no element in a group.
    expect(setSizes(records)).toEqual({ "faces left": name.includes("41") ? 2 : 0 });
    const { points, periodic } = meshFromRecords(records);
    const pairs = periodic.flatMap((link) => rows(link.pairs, 2));
    expect(new Set(pairs.map(String)).size).toBe(3);
    for (const [image, node] of pairs)
      expectClose(difference(pointAt(points, image), pointAt(points, node)), [1, 0, 0], 1e-9);
    expect(periodic.at(-1).rotation).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1]);
  });
});

describe("what is ordinary", () => {
  test("gaps in the numbering, and an unused node outside the plane", () => expectPatchTest(square(QUAD), 2, 1));

  test("cells that run clockwise", () => expectPatchTest(square("1 2 0 40 2 7", "2 2 0 7 2 9000000000"), 2, 1));

  test("a cell repeated the other way round, for a negative group", async () => {
    const records = await read(square(QUAD, "2 1 2 4 1 40 7", "3 3 2 -2 1 40 2 9000000000 7"));
    expect(meshFromRecords(records).blocks[0].labels).toEqual(Float64Array.of(1));
    expect(setSizes(records)).toEqual({ "cells surface-1": 1, "cells surface-2": 1, "faces curve-4": 1 });
  });

  test("groups of one name are joined, and names stay text", async () => {
    const names = counted("PhysicalNames", '1 1 "__proto__"', '1 2 "__proto__"', '2 1 "Träger, $Nodes"');
    const records = await read(square(QUAD, "2 1 1 1 40 7", "3 1 1 2 40 2") + names);
    expect(setSizes(records)).toEqual({ "faces __proto__": 2, "cells Träger, $Nodes": 1 });
  });

  test("letter case matters in names", async () => {
    const content = square(QUAD) + counted("PhysicalNames", '2 1 "Plate"');
    const error = await errorOf(() => solveOn(content, 2, { area: { integral: 1, where: "plate" } }));
    expect(error.message).toContain("did you mean 'Plate'?");
  });

  test("binary data with the high byte first", async () => {
    const number = (size, write) => (values) =>
      values.map((value) => {
        const bytes = Buffer.alloc(size);
        bytes[write](value);
        return bytes;
      });
    const ints = number(4, "writeInt32BE");
    const doubles = number(8, "writeDoubleBE");
    const parts = [
      ["$MeshFormat\n2.2 1 8\n", ints([1]), "\n$EndMeshFormat\n$Nodes\n2\n"],
      [ints([10]), doubles([0.5, 0, 0]), ints([13]), doubles([2, 0, 0]), "\n$EndNodes\n$Elements\n1\n"],
      [ints([1, 1, 0, 1, 13, 10]), "\n$EndElements\n"],
    ];
    const { points, blocks } = await read(Buffer.concat(parts.flat(2).map((part) => Buffer.from(part))));
    expect([[...points], [...blocks[0].nodes]]).toEqual([
      [0.5, 0, 0, 2, 0, 0],
      [1, 0],
    ]);
  });
});

test("Neper's node sets, faces, periodicity, phases and orientations", async () => {
  const corners = ["1 0 0 0", "2 1 0 0", "3 0 1 0", "4 0 0 1"];
  const middles = ["5 .5 0 0", "6 .5 .5 0", "7 0 .5 0", "8 0 0 .5", "9 0 .5 .5", "10 .5 0 .5"];
  const content = [
    FORMAT + section("MeshVersion", "2.3") + section("Domain", "cube"),
    counted("Nodes", ...corners, ...middles) + counted("Elements", "1 11 3 4 4 0 1 2 3 4 5 6 7 8 9 10"),
    counted("Periodicity", "2 1 1 0 0"),
    section("NSets", 2, "x0y0", 3, 1, 4, 8, "x1", 0) + section("Fasets", 1, "z0", 1, "1 7 6 5 1 3 2"),
    counted("PhysicalNames", "3 4 poly4", "2 1 z0") + section("ElsetCrySym", "cubic"),
    section("ElsetOrientations", "1 rodrigues:passive", "4 0.1 -0.2 0.3") + section("Groups", "elset", 1, "4 2"),
  ].join("");
  const records = await read(content);
  expect(setSizes(records)).toEqual({
    "nodes x0y0": 3,
    "nodes x1": 0,
    "faces z0": 1,
    "cells poly4": 1,
    "cells group2": 1,
  });
  expect(reportMesh(records)).toMatchObject({ periodic: { nodePairs: 1 }, unread: ["$Domain"] });
  expect(meshFromRecords(records).orientations).toEqual({
    descriptor: "rodrigues:passive",
    version: "2.3",
    symmetry: "cubic",
    bySet: new Map([["poly4", [0.1, -0.2, 0.3]]]),
  });
  expectClose((await solveOn(content, 3, { area: { integral: 1, where: "z0" } })).area, 0.5, 1e-12);
});

test.each([
  ["a missing node", square("1 2 0 40 7 8"), "mesh, line 14: node 8 is not defined"],
  ["a node twice", FORMAT + counted("Nodes", "1 0 0 0", "1 1 0 0"), "line 7: node 1 is defined twice"],
  ["a decimal comma", FORMAT + counted("Nodes", "1 0,5 0 0"), "line 6: expected a number, but found '0,5'"],
  ["too low a count", square(QUAD).replace("$Nodes\n5", "$Nodes\n4"), "line 10: expected $EndNodes"],
  ["a pyramid", square("1 7 0 40 7 2 5 5"), "pyramids are not supported"],
  ["a cubic element", square("1 26 0 40 7 2 5"), "mesh with order 1 or 2"],
  ["version 4.0", section("MeshFormat", "4 0 8"), "version 4.0 of Gmsh's format is not supported"],
  ["no elements", FORMAT + NODES, "the file has no elements"],
  ["more nodes than bytes", `${FORMAT}$Nodes\n20000000\n1 0 0 0\n`, "announces 20000000 entries"],
  ["more nodes than the limit", `${FORMAT}$Nodes\n4000000000\n`, "line 5: the limit is 30000000 nodes"],
  ["binary data cut off", sample("blocks-linear-4-binary.msh").subarray(0, 2000), "mesh, byte 1"],
])("refuses %s", async (_, content, message) => expect((await faultOf(content)).message).toContain(message));
