// Slips that new users make, and advice that can be followed.
import { expect, test } from "vitest";
import { parseProblem, solve } from "../../src/index.js";
import { sample, SAMPLES } from "../formats/meshes.js";
import { errorOf } from "../support/problems.js";

const BAR = {
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [1] },
  materials: [{ theory: "elasticity", E: 1, nu: 0 }],
  conditions: [{ type: "clamp", where: "xmin" }],
};
const messageOf = async (action) => (await errorOf(action)).message;

test("a mesh file in place of a problem is named as what it is", async () => {
  const decks = ["My beam: second try\n*NODE\n1, 0, 0\n", Buffer.from("\uFEFF** job\r\n*Heading\r\n", "utf16le")];
  for (const content of [...SAMPLES.map(sample), ...decks])
    expect(await messageOf(() => parseProblem(content))).toMatch(/, not a problem file; .* mesh: \{ file: /);
});

test("a problem may speak of keywords", () => {
  const text = `# *Node\ndescription: |\n  *Heading\n${Object.entries(BAR)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    .join("\n")}`;
  expect(parseProblem(text)).toMatchObject(BAR);
});

test("an empty value in place of a word is named as that", async () => {
  expect(await messageOf(() => solve({ ...BAR, solver: null }))).toBe(
    "solver: this is an empty value; choose from direct or iterative",
  );
});

test("the list of analyses has only analyses", async () => {
  const message = await messageOf(() => solve({ ...BAR, analysis: { type: "xyz" } }));
  expect(message).toMatch(/static/);
  expect(message).not.toMatch(/undefined/);
});

test("columns that seem swapped are not sent to `sort`", async () => {
  const fault = (text, more) =>
    messageOf(() => solve({ ...BAR, tables: { f: { file: "f.csv", ...more } } }, { files: { "f.csv": text } }));
  for (const text of ["0,0\n5,1\n3,2\n", "0,0\n5,1\n5,2\n"]) {
    expect(await fault(text)).toMatch(/swapped.*columns: \[2, 1\]/);
    await solve({ ...BAR, tables: { f: { file: "f.csv", columns: [2, 1] } } }, { files: { "f.csv": text } });
  }
  expect(await fault("0,0\n2,4\n1,1\n")).not.toMatch(/swapped/);
});
