import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readYaml } from "../../src/formats/yaml-reader.js";
import { PLATE } from "../support/problem-files.js";

function faultIn(text) {
  try {
    readYaml(text);
    return undefined;
  } catch ({ line, reason }) {
    return { line, reason };
  }
}

const SLIPS = [
  ["one space too few", /^ /, "", /indented wrongly/],
  ["one space too many", /^/, " ", /indented wrongly/],
  ["no closing brace", /\}([^}]*)$/, "$1", /^a \{ here is never closed; add its \}$/],
  ["no opening brace", /\{/, "", /^a bracket here closes nothing$/],
  ["no closing bracket", /\]/, "", /^a \[ here is never closed; add its \]$/],
  ["no closing quote", /"([^"]*)$/, "$1", /^a " here is never closed$/],
  ["no comma", /, (\w+:)/, " $1", /^a comma or a colon is missing/],
  ["no colon", /^([^{:]*):/, "$1", /^write a colon after the key$/],
  ["no space after a dash", /^( *)- /, "$1-", /^write a space after the dash$/],
];
const hole = readFileSync(new URL("../../examples/hole.yaml", import.meta.url), "utf8");
const TEXTS = [hole, PLATE.replace("probe: u.x", 'probe: "max(u.x, 0)"')];

it.each(SLIPS)("names %s, on whichever line it is", (_, pattern, replacement, reason) => {
  const cases = TEXTS.map((text) => text.split("\n")).flatMap((lines) =>
    lines.flatMap((line, k) => {
      const slipped = line.replace(pattern, replacement);
      const fault = /^(#|$)/.test(line) ? undefined : faultIn(lines.with(k, slipped).join("\n"));
      // Some slips leave valid YAML, which the schema then judges.
      return fault ? [[fault, k + 1, slipped]] : [];
    }),
  );
  expect(cases.length).toBeGreaterThan(0);
  for (const [fault, line, slipped] of cases)
    expect(fault, slipped).toEqual({ line, reason: expect.stringMatching(reason) });
});

it.each([
  ["a: 1\n  b: 2\n", 2, /or one above it, is indented wrongly/],
  ["a: 1\ndescription: Test: one\n", 2, /a value with a colon needs quotes/],
  ["a: [\n  1,\n2,\n]\n", 3, /indented wrongly/],
  ["a: 1\nb: { c: [1, 2 }\n", 2, /a \[ here is never closed/],
  ["a: 1\nb: @c\n", 2, /put a text with signs in quotes/],
  ['{\n  "a": 1\n  "b": 2\n}\n', 2, /a comma or a colon is missing/],
  ['{\n  "a": [1, 2,\n  "b": 2\n}\n', 2, /a \[ here is never closed/],
])("explains %j", (text, line, reason) => {
  expect(faultIn(text)).toEqual({ line, reason: expect.stringMatching(reason) });
});
