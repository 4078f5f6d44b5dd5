import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { parseDecimal } from "../../src/formats/decimal.js";
import { Numbering } from "../../src/formats/numbering.js";
import { readMesh } from "../../src/formats/read-mesh.js";
import { LIMITS } from "../../src/base/limits.js";
import { totalCells } from "../../src/mesh/mesh.js";
import { meshFromRecords } from "../../src/mesh/records.js";
import { faultOf, read, sample, SAMPLES } from "./meshes.js";

const SEEDED = { seed: 20, numRuns: 250 };

const ASSEMBLY = `*Part, name=P\n*System\n1, 0, 0, 1, 1, 0\n0, 0, 1\n*Node, nset=N\n1, 0, 0\n2, 1, 0\n5, 0, 1
*User Element, type=U1, nodes=3, coordinates=2\n*Element, type=U1,\n elset=E\n1, 1, 2,\n5\n*Surface, name=S\nE, S2\n1,
*End Part\n*Assembly, name=A\n*Instance, name=I, part=P\n1, 2, 3\n0, 0, 0, 0, 1, 0, 90\n*End Instance
*Nset, nset=G, instance=I, generate\n1, 5, 2\n*Include, input=more\n*Surface, type=node, name=T\nI.N\n*End Assembly\n`;
const NEPER = `$Periodicity\n1\n2 1 1 0 0\n$EndPeriodicity\n$NSets\n1\nx0\n2\n1\n4\n$EndNSets
$Fasets\n1\nz0\n1\n9 1 2 5 4\n$EndFasets\n$ElsetOrientations\n1 euler-bunge\n1 10 20 30\n$EndElsetOrientations
$Groups\nelset\n1\n1 1\n$EndGroups\n`;
const FILES = [
  ...SAMPLES.map((name) => [name, sample(name)]),
  ["an assembly", Buffer.from(ASSEMBLY)],
  ["Neper's sections", Buffer.from(sample("blocks-linear-2.msh") + NEPER)],
];
const INCLUDED = { more: "*Elset, elset=F\nI.E, I.1\n" };

function isValid({ points, blocks, sets, periodic = [] }) {
  const nodes = points.length / 3;
  const cells = totalCells(blocks);
  const within = (list, least, end) => list.every((index) => index >= least && index < end);
  return (
    points.every(Number.isFinite) &&
    blocks.every((block) => block.nodes.length % block.type.nodes.length === 0 && within(block.nodes, 0, nodes)) &&
    sets.every(({ kind, members }) => within(members, kind === "faces" ? -1 : 0, kind === "cells" ? cells : nodes)) &&
    periodic.every(({ pairs }) => within(pairs, 0, nodes))
  );
}

/** Passes if reading gives a valid mesh, or an input error that names the file. */
async function requireTypedOutcome(content) {
  const records = await read(content, INCLUDED).catch((error) => {
    if (!(error instanceof InputError && /^(mesh|more)[,:]/.test(error.message))) throw error;
  });
  if (!records) return;
  expect(isValid(records)).toBe(true);
  try {
    expect(isValid(meshFromRecords(records))).toBe(true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

const place = fc.noBias(fc.double({ min: 0, max: 1, noNaN: true }));
const WORDS = [
  "-1",
  "0",
  "1",
  "7",
  "2147483648",
  "99999999999999999999",
  "1e999",
  "nan",
  "0.5",
  "\n",
  ",",
  '"',
  "<",
  "*",
];
const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.constantFrom(...WORDS.map((word) => Buffer.from(word)), Buffer.alloc(4, 255), Buffer.alloc(4)),
);
/** Each takes the file as Latin-1 text, in which a character is a byte. */
const mutation = fc.oneof(
  fc.tuple(place, insertion, fc.option(fc.nat(20))).map(([where, bytes, removed]) => (text) => {
    const at = Math.floor(where * text.length);
    return text.slice(0, at) + String.fromCharCode(...bytes) + text.slice(at + (removed ?? bytes.length));
  }),
  fc.tuple(place, fc.constantFrom(...WORDS)).map(([where, word]) => (text) => {
    let left = Math.floor(where * (text.match(/\d+/g)?.length ?? 0));
    return text.replace(/\d+/g, (digits) => (left-- === 0 ? word : digits));
  }),
  fc.tuple(place, place).map((places) => (text) => {
    const lines = text.split("\n");
    const [to, from] = places.map((where) => Math.floor(where * (lines.length - 1)));
    return lines.with(to, lines[from]).join("\n");
  }),
);

describe.each(FILES)("%s", (name, bytes) => {
  test("cut off anywhere gives a typed error or a valid mesh", async () => {
    expect(isValid(await read(bytes, INCLUDED))).toBe(true);
    const cut = (where) => requireTypedOutcome(bytes.subarray(0, Math.floor(where * bytes.length)));
    await fc.assert(fc.asyncProperty(place, cut), { ...SEEDED, numRuns: 100 });
  });

  test("mutated gives a typed error or a valid mesh", () => {
    const mutate = (changes) => changes.reduce((text, change) => change(text), bytes.toString("latin1"));
    const check = (changes) => requireTypedOutcome(Buffer.from(mutate(changes), "latin1"));
    return fc.assert(fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 3 }), check), SEEDED);
  });
});

describe.each(["blocks-linear-2.msh", "blocks-serendipity.inp", "cube-ascii.vtu", "cube-base64.vtu"])("%s", (name) => {
  const text = sample(name).toString();
  test.each([
    ["as a string", text],
    ["with a byte-order mark", Buffer.from(`\uFEFF${text}`)],
    ["in UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["with CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["with CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["with empty lines and blanks", Buffer.from(`\n${text.replaceAll("\n", " \n\n\t")}`.trimEnd())],
  ])("%s gives the same mesh", async (_, content) => expect(await read(content)).toEqual(await read(sample(name))));
});

test("the content decides the format, not the name", async () => {
  const { source } = await readMesh("a.msh", { "a.msh": sample("cube-ascii.vtu") });
  expect(source.format).toBe("vtu");
});

test.each([
  [" \n", "the file is empty"],
  ["# vtk DataFile Version 3.0\n", "legacy VTK file"],
  [Uint8Array.of(0x1f, 0x8b, 8, 0), "gzip"],
  ["solid part\n", "not a mesh in the format of Gmsh"],
])("says what %j is", async (content, message) => expect((await faultOf(content)).message).toContain(message));

test("a file past the limit is refused unread", async () => {
  const error = await faultOf(new Uint8Array(LIMITS.meshFileBytes.most + 1));
  expect(error).toMatchObject({ code: "too-large", message: expect.stringContaining("bytes in a mesh file") });
});

test("decimals are rounded as JavaScript rounds them", () => {
  const parse = (text) => parseDecimal(Buffer.from(` ${text} `), 1, text.length + 1);
  const decimal = fc.stringMatching(/^[+-]?\d{1,10}\.\d{0,14}(e[+-]?\d{1,2})?$/);
  fc.assert(
    fc.property(decimal, (text) => Object.is(parse(text), Number(text))),
    { ...SEEDED, numRuns: 5000 },
  );
  for (const text of ["", "-", ".", "1.2.3", "0x10", "1e", "Infinity", "1 2"]) expect(parse(text)).toBeNaN();
});

test("labels are found whatever their order and gaps", () => {
  const labels = fc.uniqueArray(fc.oneof(fc.nat(40), fc.maxSafeInteger()), { minLength: 1, size: "large" });
  const finds = ([absent, ...present]) => {
    const numbering = new Numbering("node");
    for (const label of present) numbering.add(label);
    return numbering.find(absent) === -1 && present.every((label, k) => numbering.find(label) === k);
  };
  fc.assert(fc.property(labels, finds), SEEDED);
});
