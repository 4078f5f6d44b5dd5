// Decks as CalculiX, converters and the users of subroutines write them.
import { describe, expect, test } from "vitest";
import { reportMesh } from "../../src/formats/mesh-report.js";
import { solve } from "../../src/index.js";
import { CELL_TYPES } from "../../src/mesh/cell-types.js";
import { centreOf } from "../../src/mesh/shapes.js";
import { errorOf, expectClose } from "../support/problems.js";
import { seeded } from "../support/random.js";
import { expectPatchTest, faultOf, read, setSizes, solveOn } from "./meshes.js";

const NODES = "*Node\n1, 0, 0\n2, 1, 0\n3, 2, 0\n11, 0, 1\n12, 1, 1\n13, 2, 1\n";
const layer = (type, first = 1, set = type) =>
  `*Element, type=${type}, elset=${set}\n${first}, 1, 2, 12, 11\n${first + 1}, 2, 3, 13, 12\n`;
const STRIP = NODES + layer("CPE4");
const user = (type, nodes, coordinates) => `*User element, type=${type}, nodes=${nodes}, coordinates=${coordinates}\n`;

/** The nodes of a reference cell from 1, each moved by `move`, and its element. */
function single(name, type, move = (x) => x) {
  const { shape, nodes } = CELL_TYPES[name];
  const lines = nodes.map((vertices, a) => `${a + 1}, ${move(centreOf(shape, vertices))}\n`);
  return `*Node\n${lines.join("")}*Element, type=${type}, elset=host\n1, ${nodes.map((_, a) => a + 1)}\n`;
}

async function warningsOf(deck, options) {
  const problem = {
    geometry: "plane-strain",
    mesh: { file: "job.inp" },
    materials: [{ theory: "elasticity", E: 1, nu: 0.3 }],
    conditions: [{ type: "clamp", where: "boundary" }],
  };
  return (await solve(problem, { files: { "job.inp": deck }, ...options })).warnings;
}

describe("the faces of shells", () => {
  test.each([
    ["S4R", "quad", { S3: [0.5, 0], S4: [1, 0.5], S5: [0.5, 1], S6: [0, 0.5], E1: [0.5, 0], E4: [0, 0.5] }],
    ["S6", "triangle6", { S3: [0.5, 0], S4: [0.5, 0.5], S5: [0, 0.5], E3: [0, 0.5] }],
    ["M3D8", "quad8", { S1: [0.5, 0.5], S2: [0.5, 0.5], SPOS: [0.5, 0.5], S3: [0.5, 0] }],
    ["CPS4", "quad", { S1: [0.5, 0], S4: [0, 0.5], SN: [0.5, 0.5], SP: [0.5, 0.5] }],
  ])("%s", async (type, name, centres) => {
    const sides = Object.keys(centres);
    const deck = single(name, type) + sides.map((side) => `*Surface, name=on${side}\n1, ${side}\n`).join("");
    const outputs = sides.flatMap((side) => ["x", "y"].map((mean) => ({ mean, where: `on${side}` })));
    expectClose(Object.values(await solveOn(deck, 2, { ...outputs })), Object.values(centres), 1e-12);
  });

  test("are told from those of plane elements in one set", async () => {
    const deck = `${NODES}*Element, type=S4, elset=e\n1, 1, 2, 12, 11\n*Element, type=CPS4, elset=e\n2, 2, 3, 13, 12\n`;
    const { y } = await solveOn(`${deck}*Surface, name=s\ne, S3\n`, 2, { y: { integral: "y * x", where: "s" } });
    expectClose(y, 1.5, 1e-12);
  });
});

describe("an instance that repeats its part", () => {
  const deck = (body) =>
    `*Part, name=P\n${STRIP}*End Part\n*Assembly\n*Instance, name=I, part=P\n5, 0, 0\n${body}*End Instance\n*End Assembly\n`;

  test("has each node and element once, with the sets of both, and may add more", async () => {
    const more = "*Node\n4, 3, 0\n*Element, type=CPE3, elset=again\n3, 3, 4, 13\n";
    const content = deck(NODES.replace("*Node", "*Node, nset=N") + layer("CPE4", 1, "again") + more);
    expect(setSizes(await read(content))).toEqual({ "nodes N": 6, "cells CPE4": 2, "cells again": 3 });
    await expectPatchTest(content, 2, 2.5);
  });

  test.each([
    ["*Node\n2, 1.5, 0\n", "line 17: node 2"],
    ["*Element, type=CPE4\n1, 2, 3, 13, 12\n", "line 17: element 1"],
  ])("is refused where it differs: %j", async (body, item) =>
    expect((await faultOf(deck(body))).message).toContain(`${item} is defined twice, in different ways`),
  );
});

describe("a set that lists what is not defined", () => {
  const sets = `*Nset, nset=bad\n1, 99\n*Nset, nset=heir\nbad, 2\n*Elset, elset=cells\n1, 77\n*Nset, nset=ofCells, elset=cells
*Surface, name=skin\ncells, S1\n*Surface, name=direct\n1, S1\n55, S1\n*Surface, name=points, type=node\n88\n`;

  test("does no harm unless it is used, and the report names it", async () => {
    expect(await warningsOf(STRIP + sets)).toEqual([]);
    expect(reportMesh(await read(STRIP + sets)).remarks).toContain("the set 'bad' lists node 99, which is not defined");
  });

  test.each([
    ["bad", "node 99"],
    ["heir", "node 99"],
    ["cells", "element 77"],
    ["ofCells", "element 77"],
    ["skin", "element 77"],
    ["direct", "element 55"],
    ["points", "node 88"],
  ])("is refused in `where`: %s", async (where, item) => {
    const error = await errorOf(() => solveOn(STRIP + sets, 2, {}, [{ type: "clamp", where }]));
    expect(error).toMatchObject({ code: "invalid-mesh", message: expect.stringContaining(`'${where}' lists ${item}`) });
  });
});

describe("elements that are laid over others", () => {
  const skin = (set) => `*Surface, name=skin\n${set},\n`;

  test.each([
    ["a thermal one", layer("DC2D4", 3), "DC2D4"],
    ["two user elements", user("U1", 4, 2) + user("U2", 4, 3) + layer("U1", 3) + layer("U2", 5), "CPE4"],
  ])("are one cell, with its free faces: %s", async (_, more, set) => {
    const outputs = {
      area: { integral: 1 },
      inSet: { integral: 1, where: set },
      around: { integral: 1, where: "skin" },
    };
    expectClose(Object.values(await solveOn(STRIP + more + skin(set), 2, outputs)), [2, 2, 6], 1e-12);
  });

  test("a linear one takes the curves of the quadratic one beneath", async () => {
    const bulged = single("quad8", "CPE8", ([x, y]) => [x, y * (1 + 1.2 * x * (1 - x))]);
    const deck = `*Element, type=DC2D4, elset=heat\n2, 2, 3, 4, 1\n${bulged}${skin("heat")}`;
    expect(setSizes(await read(deck))).toEqual({ "cells heat": 1, "cells host": 1, "faces skin": 4 });
    expectClose((await solveOn(deck, 2, { area: { integral: 1, where: "heat" } })).area, 1.2, 1e-12);
  });

  test("an element of the only type that is listed twice is still a fault", async () =>
    expect((await errorOf(() => warningsOf(STRIP + layer("CPE4", 3)))).code).toBe("folded-cell"));
});

describe("a user element on a side of another", () => {
  const warped = ([x, y, z]) => [x, y, z * (1 + 0.4 * x * y)];

  test.each([
    ["hexahedron", "C3D8", [5, 6, 7, 8], "quad"],
    ["hexahedron20", "C3D20", [5, 6, 7, 8, 13, 14, 15, 16], "quad8"],
    ["tetra", "C3D4", [1, 2, 4], "triangle"],
    ["tetra10", "C3D10", [1, 2, 3, 5, 6, 7], "triangle6"],
    ["quad8", "CPE8", [1, 5, 2], "line3"],
  ])("is a face of a %s", async (name, type, nodes, face) => {
    const host = single(name, type, name === "quad8" ? undefined : warped);
    const deck = `${user("U2", nodes.length, 3)}*Element, type=U2, elset=load\n2, ${nodes}\n${host}`;
    const records = await read(deck);
    expect(reportMesh(records).cells).toEqual({ [name]: 1, [face]: 1 });
    expect(setSizes(records)).toEqual({ "faces load": 1, "cells host": 1 });
  });

  test("is a cell if only some of its nodes are there", async () => {
    const deck = `${single("hexahedron", "C3D8")}*Node\n9, 0, 0, 2\n${user("U1", 4, 3)}*Element, type=U1\n2, 5, 6, 8, 9\n`;
    expect(reportMesh(await read(deck)).cells).toEqual({ hexahedron: 1, tetra: 1 });
  });
});

describe("what is passed over", () => {
  test.each([
    [
      `${NODES}*Element, type=CPS3\n1, 1, 2, 12, 11\n2, 2, 3, 13, 12\n`,
      /line 9: element 1 lists more than the 3 nodes/,
    ],
    [NODES + layer("CPE4, offset=5", 1, "e"), /line 8: the parameter 'OFFSET' of \*ELEMENT is passed over/],
    [`${STRIP}*Nset, nset=A, genrate\n1, 3\n*Nset, nset=B, genrate\n1, 3\n`, /line 11: the parameter 'GENRATE'/],
  ])("gets one remark: %#", async (deck, message) =>
    expect(await warningsOf(deck, { refine: 1 })).toEqual([
      { code: "mesh-file", message: expect.stringMatching(message) },
    ]),
  );

  test("a short line does not borrow from the next element", async () => {
    const deck = `${NODES}*Element, type=CPS4\n1, 1, 2, 12,\n2, 2, 3, 13, 12,\n`;
    expect((await faultOf(deck)).message).toContain("line 9: element 1 does not have the 4 nodes");
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7])("zeros and empty fields change nothing, and get no remark (%i)", async (seed) => {
    const random = seeded(seed);
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const nodes = NODES.replace(/\d$/gm, (end) => end + pick("", ",", ",,0.", ", 0, 0, 0, 0", ",,,,1.", ", 0.,,"));
    const elements = layer("CPE4").replace(/, 1[12]$/gm, (end) => end + pick("", ",", ", 0", ", 0, 0, 0, 0,"));
    expect(await read(nodes + elements)).toEqual(await read(STRIP));
  });
});
