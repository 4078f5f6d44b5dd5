import { zlibSync } from "fflate";
import { describe, expect, test } from "vitest";
import { reportMesh } from "../../src/formats/mesh-report.js";
import { writeVtu } from "../../src/formats/vtu-writer.js";
import { meshToVtu } from "../../src/formats/vtu/convert.js";
import { CELL_TYPES } from "../../src/mesh/cell-types.js";
import { pointAt } from "../../src/mesh/mesh.js";
import { meshFromRecords } from "../../src/mesh/records.js";
import { centreOf, cross, difference, dotProduct } from "../../src/mesh/shapes.js";
import { expectClose } from "../support/problems.js";
import { expectNodesInOrder, expectPatchTest, faultOf, read, sample, SAMPLES, setSizes, solveOn } from "./meshes.js";

const array = (name, values, type = "Int32") =>
  `<DataArray type="${type}" Name="${name}" format="ascii">${values}</DataArray>`;
const grid = (pieces, attributes = "") =>
  `<VTKFile type="UnstructuredGrid" ${attributes}><UnstructuredGrid>\n${pieces}</UnstructuredGrid></VTKFile>`;

function piece(points, type, cells, more = "") {
  const offsets = cells.map((nodes, k) => (k + 1) * nodes.length);
  return `<Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">
<Points>${array("Points", points.flat().join(" "), "Float64")}</Points>
<Cells>${array("connectivity", cells.flat().join(" "))}${array("offsets", offsets.join(" "))}
${array("types", `${type} `.repeat(cells.length))}</Cells>${more}</Piece>`;
}

const corners = (x) => [
  [x, 0, 0],
  [x + 1, 0, 0],
  [x + 1, 1, 0],
  [x, 1, 0],
];
const square = (x, more) => piece(corners(x), 9, [[0, 1, 2, 3]], more);

test.each(SAMPLES.filter((name) => name.endsWith(".vtu")))("%s, as VTK wrote it", async (name) => {
  const records = await read(sample(name));
  expectNodesInOrder(records);
  const others = reportMesh(records).cellsToSolve - 1;
  expect(setSizes(records)).toEqual({ "cells material--1": 1, ...(others > 0 && { "cells material-300": others }) });
  await expectPatchTest(sample(name), 3, 1);
});

test("pixels and voxels", async () => {
  const lattice = Array.from({ length: 8 }, (_, k) => [k % 2, (k >> 1) % 2, k >> 2]);
  await expectPatchTest(grid(piece(lattice, 8, [[0, 1, 2, 3]])), 2, 1);
  await expectPatchTest(grid(piece(lattice, 11, [[...lattice.keys()]])), 3, 1);
});

describe("pieces", () => {
  test("are joined where their nodes coincide", async () => {
    const material = (value) => `<CellData>${array("material", value)}</CellData>`;
    const content = grid(square(0, material(1)) + square(1, material(2)) + piece([], 9, []));
    const outputs = { tip: { probe: "u.x", at: [2, 1] }, centre: { mean: "x", where: "material-2" } };
    const found = await solveOn(content, 2, outputs, [
      { type: "clamp", where: { formula: "x < 1e-9" } },
      { type: "traction", where: { formula: "x > 2 - 1e-9" }, value: [1, 0] },
    ]);
    expectClose([found.tip, found.centre], [2, 1.5], 1e-10);
  });

  test("may repeat each other's cells as ghosts", () => expectPatchTest(grid(square(0) + square(0) + square(1)), 2, 2));

  test("keep a crack of their own, unless it meets a cut", async () => {
    const cracked = piece([...corners(0), ...corners(1)], 9, [
      [0, 1, 2, 3],
      [4, 5, 6, 7],
    ]);
    expect(new Set((await read(grid(cracked + square(2)))).blocks[0].nodes).size).toBe(10);
    expect((await faultOf(grid(cracked + square(1)))).message).toContain("pieces meet at (1, 0, 0)");
  });
});

test("only arrays that group cells give sets", async () => {
  const cells = Array.from({ length: 1200 }, (_, k) => [k, k + 1]);
  const values = (of) => cells.map(([k]) => of(k)).join(" ");
  const arrays = [
    array(
      "a &amp; b&#x21;",
      values((k) => k % 2),
    ),
    array(
      "id",
      values((k) => k),
    ),
    array(
      "vtkGhostType",
      values(() => 0),
    ),
    array(
      "density",
      values(() => 1),
      "Float32",
    ),
  ];
  const points = Array.from({ length: 1201 }, (_, k) => [k, 0, 0]);
  const records = await read(grid(piece(points, 3, cells, `<CellData>${arrays.join("")}</CellData>`)));
  expect(setSizes(records)).toEqual({ "cells a & b!-0": 600, "cells a & b!-1": 600 });
  expect(records.source.unread).toEqual(["id", "vtkGhostType", "density"]);
});

describe("writing", () => {
  const referenceCell = ({ name, shape, nodes }) => ({
    points: Float64Array.from(nodes.flatMap((vertices) => [...centreOf(shape, vertices), 0, 0].slice(0, 3))),
    blocks: [{ type: name, nodes: Int32Array.from(nodes.keys()) }],
    pointData: [],
    cellData: [],
  });

  test.each(Object.keys(CELL_TYPES))("a %s is read back as it was", async (name) => {
    const cell = referenceCell(CELL_TYPES[name]);
    const { points, blocks } = await read(writeVtu(cell));
    expect([points, blocks[0].type.name, blocks[0].nodes]).toEqual([cell.points, name, cell.blocks[0].nodes]);
  });

  // As vtkWedge.h and vtkQuadraticWedge.h of VTK 9.7 have it, and as its vtkCellSizeFilter measures a positive volume.
  test.each(["wedge", "wedge15", "wedge18"])("a %s runs the way round that VTK needs", (name) => {
    const cell = referenceCell(CELL_TYPES[name]);
    const [, data] = /"connectivity"[^>]*>([^<]*)/.exec(new TextDecoder().decode(writeVtu(cell)));
    const nodes = new Int32Array(Uint8Array.from(Buffer.from(data, "base64")).buffer).subarray(1);
    const [a, b, c] = [1, 2, 3].map((k) => difference(pointAt(cell.points, nodes[k]), pointAt(cell.points, nodes[0])));
    expect(dotProduct(cross(a, b), c)).toBe(1);
    expectNodesInOrder({ points: cell.points, blocks: [{ type: CELL_TYPES[name], nodes }] });
  });

  test.each([
    ["wedge", [0, 2, 1, 3, 5, 4]],
    ["wedge15", [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13]],
  ])("a %s that runs the way of older versions is read as the same cell", async (type, mirrored) => {
    const cell = referenceCell(CELL_TYPES[type]);
    const older = writeVtu({ ...cell, blocks: [{ type, nodes: Int32Array.from(mirrored) }] });
    expect((await read(older)).blocks).toEqual((await read(writeVtu(cell))).blocks);
    await expectPatchTest(older, 3, 0.5);
  });

  test.each(["blocks-linear-2.msh", "blocks-serendipity.inp"])("%s keeps its sets when converted", async (name) => {
    const records = await read(sample(name));
    for (const source of [records, meshFromRecords(records)]) {
      const { file, omitted } = meshToVtu(source);
      expect([setSizes(await read(file)), omitted]).toEqual([setSizes(records), []]);
      const { centre } = await solveOn(file, 3, { centre: { mean: "x + z", where: "bottom" } });
      expectClose(centre, 1, 1e-12);
    }
  });

  test("names stay text", async () => {
    const name = `</DataArray> "&amp;' ü`;
    const sets = [{ name, kind: "nodes", members: Int32Array.of(2) }];
    expect((await read(meshToVtu({ ...(await read(grid(square(0)))), sets }).file)).sets).toEqual(sets);
  });
});

/** A file whose points are one compressed block, under a header that may lie. */
function compressed(points, header, packed) {
  const data = [Uint32Array.from([...header, packed.length]), packed].map((array) =>
    Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString("base64"),
  );
  const content = `<Points><DataArray type="Float64" format="binary">${data.join("")}</DataArray></Points>`;
  return grid(
    `<Piece NumberOfPoints="${points}" NumberOfCells="0">${content}</Piece>`,
    'compressor="vtkZLibDataCompressor"',
  );
}
const zeros = (count) => zlibSync(new Uint8Array(count));
const flipped = zlibSync(new Uint8Array(24), { level: 0 }).map((byte, k) => (k === 12 ? 1 : byte));

test("a long block is unpacked in steps, and checked as a short one is", async () => {
  const values = Float64Array.from({ length: 30_000 }, (_, k) => Math.sqrt(k));
  const packed = zlibSync(new Uint8Array(values.buffer));
  const file = (points) => compressed(points, [1, 24 * points, 0], packed).replace("</Unstr", `${square(-5)}</Unstr`);
  expect(packed.length).toBeGreaterThan(150_000);
  expect((await read(file(10_000))).points.subarray(0, 30_000)).toEqual(values);
  for (const points of [9_999, 10_001]) expect((await faultOf(file(points))).message).toContain("are damaged");
});

test.each([
  ["a point that is not there", grid(piece(corners(0), 9, [[0, 1, 2, 4]])), "mesh, line 4: cell 0 names point 4"],
  ["a short array", grid(square(0)).replace('Points="4"', 'Points="5"'), "line 3: this array has fewer than 15"],
  ["a long array", grid(square(0)).replace('Points="4"', 'Points="3"'), "line 3: this array has more than 9"],
  ["a pyramid", grid(piece(corners(0), 14, [[0, 1, 2, 3, 3]])), "VTK type 14 with 5 nodes"],
  ["another kind of grid", '<VTKFile type="PolyData"/>', "this file holds 'PolyData'"],
  ["entities", '<!DOCTYPE a [<!ENTITY b "c">]><a/>', "document types and CDATA are not supported"],
  ["deep nesting", "<a>".repeat(101), "the limit is 100 levels of nesting"],
  ["too many cells", grid(square(0)).replace('Cells="1"', 'Cells="6000000"'), "the limit is 5000000 cells"],
  ["another compressor", compressed(1, [1, 24, 0], zeros(24)).replace("ZLib", "LZ4"), "save the file with zlib"],
  ["a block longer than it says", compressed(1, [1, 24, 0], zeros(1e6)), "are damaged"],
  ["a block shorter than it says", compressed(1, [1, 24, 0], zeros(16)), "are damaged"],
  ["a wrong checksum", compressed(1, [1, 24, 0], flipped), "are damaged"],
  ["a header that promises more than the data can hold", compressed(2e7, [1, 48e7, 0], zeros(24)), "are too short"],
])("refuses %s", async (_, content, message) => expect((await faultOf(content)).message).toContain(message));
