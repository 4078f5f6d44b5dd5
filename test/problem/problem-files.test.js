import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/formats/text.js";
import { check, parseProblem } from "../../src/index.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";
import { PLATE } from "../support/problem-files.js";

const clean = parseProblem(PLATE);
const json = JSON.stringify(clean, null, "\t");

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16LE with a mark": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-16BE with a mark": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
};

test.each(Object.entries(ENCODINGS))("%s gives the clean problem, with any line end", (_, encode) => {
  for (const end of ["\n", "\r\n", "\r", "\r\r\n"]) {
    expect(decodeText(encode(PLATE.replaceAll("\n", end)))).toBe(PLATE);
    expect(parseProblem(encode(json.replaceAll("\n", end)))).toEqual(clean);
  }
});

test("Windows-1252 keeps its own characters", () => {
  expect(decodeText(Uint8Array.of(0x80, 0x93, 0x94, 0x96, 0x9f, 0xe9))).toBe("€“”–Ÿé");
});

describe("a file as people type it", () => {
  test.each([
    ["non-breaking spaces", PLATE.replaceAll(" ", "\u00A0")],
    ["invisible marks", PLATE.replace("E: 10", "\u200BE: 1\u200B0")],
    ["a tab after a colon", PLATE.replace("E: ", "E:\t")],
    ["typographic signs", PLATE.replace("-load *", "−load ×").replace("-0.5", "–0.5")],
    ["lists without spaces", PLATE.replaceAll(/(\d), (\d)/g, "$1,$2")],
    ["document marks", `---\n${PLATE}---\n`],
    ["a YAML 1.1 directive", `%YAML 1.1\n---\n${PLATE.replace("E: 10", "E: 010")}`],
    ["anchors and merges", PLATE.replace("E: 10", "<<: [&steel { E: 10, nu: 0.4 }, { E: 1 }, *steel]")],
    ["names that objects have", PLATE.replaceAll("load", "constructor").replaceAll("ramp", "toString")],
  ])("with %s gives the clean answer", async (_, text) => {
    expectClose((await outputsOf(parseProblem(text))).tip, -0.5, 1e-12);
  });

  test.each([
    ["    E: 10", "\tE: 10", /^line 11: .*indented with a tab/],
    ["E: 10", "E:10", /^line 11: write a space after the colon/],
    ["E: 10", "E = 10", /^line 11: write key: value/],
    ["load: 2.5", "load:2.5", /^line 3: write a space after the colon/],
    ["  - { type: fix", "  – { type: fix", /^line 15: .*typographic dash/],
    ["where: all", "where: “all”", /^line 9: “all” is in typographic quotes/],
    ["nu: 0", "E: 20", /^line 12: the key 'E' is given twice, first on line 11/],
    ["nu: 0", "nu: 0,3", /\(line 12\).*decimal point, not a comma/],
    ["nu: 0", "nu: 2 * 0,1", /\(line 12\).*decimal point, not a comma/],
    ["nu: 0", "nu: min(0,3, 1)", /\(line 12\).*decimal point, not a comma/],
    ["load: 2.5", "load: 2,5", /^line 3: '2,5' looks like a decimal comma; write 2.5/],
    ["[2, 0.5]", "[2, 0,5]", /^line 18: '0,5' looks like a decimal comma/],
    ["[2, 0.5]", "[0,05]", /^line 18: '0,05' looks like a decimal comma/],
    ["probe: u.x", "probe: max(u.x, 0)", /^line 18: a comma ends 'max\(u.x'.*in quotes/],
    ["E: 10", "E: .inf", /^line 11: .inf is not a finite number/],
    ["E: 10", "E: .NaN", /^line 11: .NaN is not a finite number/],
    ["E: 10", "E: 1e999", /^line 11: 1e999 is not a finite number/],
    ["E: 10", "E: 1 / 0", /\(line 11\): '1 \/ 0' is infinite/],
    ["E: 10", "E: laod", /\(line 11\): no name 'laod'; did you mean 'load'/],
    ["E: 10", "E: ramp", /\(line 11\).*'ramp' is a table; call it/],
    ["E: 10", "E: !big 10", /^line 11: .*YAML tag/],
    ["E: 10", "E: &a [*a]", /^line 11: the alias \*a needs an anchor/],
    ["E: 10", "E: 1\0", /^line 11: .*control character/],
    ["load: 2.5", "load: a, a: 2 * load", /\(line 3\).*circle: load -> a -> load/],
    ["load: 2.5", "__proto__: 1", /\(line 3\): JavaScript reserves this name/],
    ["format: 1", "format: 2\nnovelty: 1", /\(line 2\): this file is in format 2.*update/],
    ["format: 1", 'format: "1"', /\(line 2\): write 1 without quotes/],
    ["outputs:", "---\noutputs:", /^line 17: a second document/],
    [PLATE, "```yaml\n" + PLATE + "```", /^line 1: this line is a Markdown fence/],
    [PLATE, "# nothing\n", /the problem file is empty/],
    [PLATE, "$MeshFormat\n4.1 0 8\n", /not a problem file/],
  ])("with a slip (%#) names the cause and the line", async (from, to, message) => {
    expect((await errorOf(() => check(parseProblem(PLATE.replace(from, () => to))))).message).toMatch(message);
  });
});
