import { describe, expect, test } from "vitest";
import { reportMesh } from "../../src/formats/mesh-report.js";
import { readMesh } from "../../src/formats/read-mesh.js";
import { solve } from "../../src/index.js";
import { CELL_TYPES } from "../../src/mesh/cell-types.js";
import { expectClose, rows } from "../support/problems.js";
import { expectNodesInOrder, expectPatchTest, faultOf, read, sample, setSizes, solveOn } from "./meshes.js";

const NODES = "*Node\n1, 0., 0.\n2, 1., 0.\n3, 2., 0.\n11, 0., 1.\n12, 1., 1.\n13, 2., 1.\n";
const ELEMENTS = "*Element, type=CPE4R\n10, 1, 2, 12, 11\n20, 2, 3, 13, 12\n";
const STRIP = NODES + ELEMENTS;
const part = (name, body = "") => `*Part, name=${name}\n${STRIP}${body}*End Part\n`;
const instance = (name, of, body = "") => `*Instance, name=${name}, part=${of}\n${body}*End Instance\n`;
const assembly = (...items) => `*Assembly, name=Assembly\n${items.join("")}*End Assembly\n`;
const membersOf = ({ sets }, name) => [...sets.find((set) => set.name === name).members];

describe("elements", () => {
  test("a deck that Gmsh wrote has its cells and sets", async () => {
    const records = await read(sample("blocks-serendipity.inp"));
    expectNodesInOrder(records);
    expect(setSizes(records)).toMatchObject({ "cells solid": 9, "faces bottom": 3, "nodes edge": 5 });
    await expectPatchTest(sample("blocks-serendipity.inp"), 3, 3);
  });

  test.each([
    ["*Element, type=B21\n30, 1, 2\n", "B21"],
    ["*Element, type=T3D2, elset=bar\n30, 1, 2\n*Solid Section, elset=bar, material=steel\n", "T3D2"],
    ["*Element, type=T3D2, elset=edge\n30, 1, 2\n", undefined],
  ])("a run warns of structural elements that carry no load: %j", async (more, type) => {
    const problem = {
      geometry: "plane-strain",
      mesh: { file: "strip.inp" },
      materials: [{ theory: "elasticity", E: 1, nu: 0.3 }],
      conditions: [{ type: "clamp", where: "boundary" }],
    };
    const { warnings } = await solve(problem, { files: { "strip.inp": STRIP + more }, refine: 1 });
    expect(warnings).toEqual(type ? [{ code: "omitted-elements", message: expect.stringContaining(type) }] : []);
  });

  test("C3D27 has the order of nodes that Gmsh writes", async () => {
    const records = await read(sample("brick.inp"));
    expect(reportMesh(records).cells.hexahedron27).toBe(1);
    expectNodesInOrder(records);
  });

  test.each([
    [
      "CPS3",
      "triangle",
      [
        [0.5, 0],
        [0.5, 0.5],
        [0, 0.5],
      ],
    ],
    [
      "CAX4H",
      "quad",
      [
        [0.5, 0],
        [1, 0.5],
        [0.5, 1],
        [0, 0.5],
      ],
    ],
    [
      "C3D4",
      "tetra",
      [
        [1 / 3, 1 / 3, 0],
        [1 / 3, 0, 1 / 3],
        [1 / 3, 1 / 3, 1 / 3],
        [0, 1 / 3, 1 / 3],
      ],
    ],
    [
      "C3D6",
      "wedge",
      [
        [1 / 3, 1 / 3, 0],
        [1 / 3, 1 / 3, 1],
        [0.5, 0, 0.5],
        [0.5, 0.5, 0.5],
        [0, 0.5, 0.5],
      ],
    ],
    [
      "C3D8I",
      "hexahedron",
      [
        [0.5, 0.5, 0],
        [0.5, 0.5, 1],
        [0.5, 0, 0.5],
        [1, 0.5, 0.5],
        [0.5, 1, 0.5],
        [0, 0.5, 0.5],
      ],
    ],
  ])("the faces S1, S2, ... of a %s", async (name, type, centres) => {
    const { vertices, dimension } = CELL_TYPES[type].shape;
    const deck = [
      ["*NODE", ...vertices.map((x, k) => `${k + 1}, ${x}`)],
      [`*ELEMENT, TYPE=${name}`, `1, ${vertices.map((_, k) => k + 1)}`],
      centres.map((_, f) => `*SURFACE, NAME=F${f}\n1, S${f + 1}`),
    ];
    const outputs = centres.flatMap((centre, f) => centre.map((_, i) => ({ mean: "xyz"[i], where: `F${f}` })));
    const found = await solveOn(deck.flat().join("\n"), dimension, { ...outputs });
    expectClose(Object.values(found), centres, 1e-12);
  });

  test("a plane user element that declares three coordinates, under a built-in one", async () => {
    const user = "*USER ELEMENT, NODES=4, TYPE=U1, COORDINATES=3\n1, 2, 3\n*ELEMENT, TYPE=U1\n1, 1, 2, 12, 11\n";
    expect(reportMesh(await read(STRIP + user))).toMatchObject({ cells: { quad: 3 }, cellsToSolve: 2 });
    await expectPatchTest(STRIP + user, 2, 2);
  });

  test("a user element with four nodes in space is a tetrahedron", async () => {
    const deck = `${NODES}4, 0, 0, 1\n*USER ELEMENT, NODES=4, TYPE=U7, COORDINATES=3\n*ELEMENT, TYPE=u7\n1, 1, 2, 11, 4`;
    expect(reportMesh(await read(deck)).cells).toEqual({ tetra: 1 });
  });
});

test("a deck as people type it", async () => {
  const deck = `A title above everything
*heading
1, 2, 3
 * element , Type = cps4 ,
   elset = "Left, upper"
10, 1, 2,
** a comment within an element
   12, 11,

*NODE, NSET=Nodes,
1
2, 1.D0,, 0.,
11,	, +.1e+001
12, 1, 1, 0, 0, 0, 1
*Node Output
U
*nset, nset=gaps, gen
1, 2000000000
*NSET, NSET=odd, GENERATE
1, 11, 2
*Nset, nset=both
ODD, 2, 2,
*Nset, nset=ODD
12
*Nset, nset=corners, elset="LEFT, UPPER"
`;
  const records = await read(deck);
  expect([...records.points]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]);
  expect(["gaps", "odd", "both", "corners"].map((name) => membersOf(records, name))).toEqual([
    [0, 1, 2, 3],
    [0, 2, 3],
    [0, 2, 1],
    [0, 1, 3, 2],
  ]);
  expect(setSizes(records)).toMatchObject({ "nodes Nodes": 4, "cells Left, upper": 1 });
  expect(records.source.unread).toEqual(["*HEADING", "*NODE OUTPUT"]);
});

describe("sets in a problem", () => {
  test("node sets serve as boundaries, in any letter case, before element sets of their name", async () => {
    const deck = `${STRIP}*Nset, nset=Left\n1, 11\n*Elset, elset=LEFT\n10\n*Nset, nset=Right\n3, 13\n`;
    const outputs = { tip: { probe: "u.x", at: [2, 1] }, force: { reaction: "u.x", where: "left" } };
    const found = await solveOn(deck, 2, outputs, [
      { type: "clamp", where: "LEFT" },
      { type: "traction", where: "rIGHT", value: [3, 0] },
    ]);
    expectClose([found.tip, found.force], [6, -3], 1e-10);
  });

  test("surfaces: outer faces, and nodes under a name that a set has too", async () => {
    const surfaces = "*Surface, name=Skin\n10,\n*Nset, nset=N\n1\n*Surface, type=NODE, name=N\nN, 1.\n2\n";
    const rigid = "*Surface, type=SEGMENTS, name=Tool\nSTART, 0., 0.\n";
    const records = await read(STRIP + surfaces + rigid);
    expect(setSizes(records)).toEqual({ "faces Skin": 3, "nodes N": 1, "nodes N-surface": 2 });
    expect(records.source.unread).toEqual(["*SURFACE Tool"]);
  });
});

describe("assemblies", () => {
  const tip = "*Nset, nset=Tip\n13\n";

  test("an instance is translated, then rotated", async () => {
    const quarter = instance("A", "p", "10, 0, 0\n10, 1, 0, 10, 1, 5, 90\n");
    const third = instance("B", "P", "0, 0, 0\n0, 0, 0, 1, 1, 1, 120\n");
    const points = rows((await read(part("P") + part("Unused") + assembly(quarter, third))).points, 3);
    expect(points.length).toBe(12);
    expect(points[2]).toEqual([11, 3, 0]);
    expectClose(points[11], [0, 2, 1], 1e-14);
  });

  test("*SYSTEM and cylindrical coordinates place nodes", async () => {
    const systems = ["5, 0, 0", "5, 0, 0, 5, 2, 7", "5, 0, 0, 5, 0, 2\n9, 0, 1", ""];
    const nodes = systems.map((lines, k) => `*System\n${lines}\n*Node\n${100 + k}, 1, 2, 3\n`).join("");
    const { points } = await read(`${nodes}*Node, system=C\n99, 2, 90, 1\n${STRIP}`);
    expectClose(
      rows(points, 3).slice(0, 5),
      [
        [6, 2, 3],
        [3, 1, 3],
        [7, 3, 1],
        [1, 2, 3],
        [0, 2, 1],
      ],
      1e-15,
    );
  });

  test("the set of a part has a name for each instance, and one for all", async () => {
    const deck = part("P", tip) + assembly(instance("A", "P"), instance("B", "P", "0, 5, 0\n"));
    expect(setSizes(await read(deck))).toEqual({ "nodes Tip": 2, "nodes A.Tip": 1, "nodes B.Tip": 1 });
    expect(membersOf(await read(deck), "B.Tip")).toEqual([11]);
    await expectPatchTest(deck, 2, 4);
  });

  test("sets of different parts, or of the assembly, are not joined for their name", async () => {
    const different = part("P", tip) + part("Q", tip) + assembly(instance("A", "P"), instance("B", "Q"));
    expect(setSizes(await read(different))).toEqual({ "nodes A.Tip": 1, "nodes B.Tip": 1 });
    const hidden = part("P", tip) + assembly(instance("A", "P"), "*Nset, nset=TIP, instance=A\n1, 2\n");
    expect(setSizes(await read(hidden))).toEqual({ "nodes TIP": 2, "nodes A.Tip": 1 });
  });

  test("the assembly reaches into instances", async () => {
    const assemblyLines = `*Node\n1, 9, 9\n*Element, type=SPRINGA\n1, 1, B.3
*Nset, nset=N, instance=b, generate\n1, 2\n*Nset, nset=N\n1, a.tip, A.2
*Elset, elset=_S, internal, instance=B\n20,\n*Surface, name=S\n_S, S2\nA.10, S4\n`;
    const records = await read(part("P", tip) + assembly(instance("A", "P"), instance("B", "P"), assemblyLines));
    expect(membersOf(records, "N")).toEqual([6, 7, 12, 5, 1]);
    expect(membersOf(records, "S")).toEqual([8, 11, -1, -1, 3, 0, -1, -1]);
    expect([...records.blocks[1].nodes]).toEqual([12, 8]);
  });

  test("instances that touch are not joined, and the report says so", async () => {
    const deck = part("P") + assembly(instance("A", "P"), instance("B", "P", "2, 0, 0\n"), "*Node\n1, 0, 0\n");
    expect(reportMesh(await read(deck))).toMatchObject({ nodes: 13, coincidentNodes: 2 });
  });

  test("a part without an assembly stands where it is", async () => {
    expect(setSizes(await read(part("tess", "*Elset, elset=E, instance=tess\n10\n")))).toEqual({ "cells E": 1 });
  });
});

describe("*INCLUDE", () => {
  test("takes keywords and data lines from the folder of the deck", async () => {
    const files = {
      "job/main.inp": '*Include, input=".\\Mesh\\all nodes.inp"\n*Element, type=CPE4, input=cells.txt\n',
      "job/Mesh/all nodes.inp": "*Node\n*INCLUDE, INPUT=points.txt\n99, 5, 5",
      "job/points.txt": NODES.replace("*Node\n", ""),
      "job/cells.txt": "1, 1, 2, 12, 11",
    };
    const records = await readMesh("job/main.inp", async (name) => files[name]);
    expect(reportMesh(records)).toMatchObject({ nodes: 7, cells: { quad: 1 } });
  });

  test("errors name the file that is at fault", async () => {
    const deck = "**\n*Include, input=a\n";
    expect((await faultOf(deck, { a: "*Node\n1, x\n" })).message).toBe("a, line 2: expected a number, but found 'x'");
    expect(await faultOf(deck)).toMatchObject({
      code: "missing-file",
      message: expect.stringMatching(/^mesh, line 2/),
    });
    expect((await faultOf(deck, { a: "*Include, input=mesh" })).message).toBe("a, line 1: 'mesh' includes itself");
  });

  test.each([
    [1, 200, "100 levels of nesting"],
    [2, 60, "10000 included files"],
  ])("%i of them in each of %i files are past a limit", async (times, depth, limit) => {
    const include = (k) => `*Include, input=f${k}\n`.repeat(times);
    const files = Array.from({ length: depth }, (_, k) => [`f${k}`, k + 1 < depth ? include(k + 1) : ""]);
    const error = await faultOf(include(0), Object.fromEntries(files));
    expect(error).toMatchObject({ code: "too-large", message: expect.stringContaining(limit) });
  });
});

test.each([
  ["a missing node", `${NODES}*Element, type=CPS3\n1, 1, 2, 4\n`, "mesh, line 9: node 4 is not defined"],
  ["too few nodes", `${NODES}*Element, type=CPS4\n1, 1, 2, 3\n2, 1, 2, 3\n`, "line 9: element 1 does not have the 4"],
  ["an element twice", STRIP + ELEMENTS, "line 12: element 10 is defined twice"],
  ["decimal commas", "*Node\n1, 0,5, 1,25\n", "line 2: the numbers after the third coordinate are no unit normal"],
  ["a cohesive element", `${NODES}*Element, type=COH2D4\n`, "line 8: elements of type 'COH2D4' are not supported"],
  ["an undeclared user element", `${NODES}*Element, type=U2\n`, "declare it with *USER ELEMENT"],
  ["generated nodes", `${STRIP}*NGEN\n1, 3\n`, "line 11: *NGEN is not supported"],
  ["an unknown set", `${STRIP}*Nset, nset=A\nB\n`, "line 12: no set of nodes 'B'"],
  ["an unknown face", `${STRIP}*Surface, name=A\n10, S5\n`, "line 12: a quad has no face 'S5'"],
  ["an unknown part", part("P") + assembly(instance("A", "Q")), "there is no part 'Q'"],
  ["a part that is cut off", `*Part, name=P\n${STRIP}`, "line 1: *PART has no *END PART"],
  ["sets that double without end", `${STRIP}*Nset, nset=A\n1\n${"A\n".repeat(60)}`, "members in all sets"],
])("refuses %s", async (_, content, message) => expect((await faultOf(content)).message).toContain(message));
