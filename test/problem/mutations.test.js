import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { readColumns } from "../../src/formats/csv-columns.js";
import { check, MindlinError, parseProblem } from "../../src/index.js";
import { parseScalar } from "../../src/symbolic/formula.js";
import { position } from "../../src/symbolic/place.js";
import { Scalar } from "../../src/symbolic/scalar.js";
import { BROAD, CURVE, FILES, PLATE } from "../support/problem-files.js";

const PIECES = [..."\n\t\r ,;:.-+*&!|>?#%@'\"[]{}()^019eEx\0é", "<<: ", "---\n", "*a", "&a ", "1e308", "null", ": "];

/** The text with a few pieces cut out, put in or repeated, and perhaps its end lost. */
function mutations(text) {
  const place = fc.noBias(fc.nat(text.length));
  const repeated = place.map((from) => text.slice(from, from + 20));
  const edit = fc.tuple(
    place,
    fc.nat(4),
    fc.oneof(fc.constantFrom("", ...PIECES), fc.constantFrom(...PIECES), repeated),
  );
  return fc
    .tuple(fc.array(edit, { maxLength: 3 }), fc.oneof(place, fc.constant(undefined), fc.constant(undefined)))
    .map(([edits, end]) =>
      edits.reduce((edited, [at, cut, put]) => edited.slice(0, at) + put + edited.slice(at + cut), text).slice(0, end),
    );
}

/** Runs `read` on each input. It must end in a typed error or in a result that `isValid`, and both must occur. */
async function survives(inputs, numRuns, read, isValid) {
  const outcomes = new Set();
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      expect(isValid(await read(input))).toBe(true);
      outcomes.add("result");
    } catch (error) {
      if (!(error instanceof MindlinError) || error.code === "internal") throw error;
      outcomes.add("error");
    }
  });
  await fc.assert(property, { seed: 3, numRuns });
  expect(outcomes.size).toBe(2);
}

const hasSize = ({ unknowns, memory }) => unknowns > 0 && Number.isFinite(memory);

test("mutated problem files", () =>
  survives(
    fc.oneof(mutations(PLATE), mutations(BROAD)),
    300,
    (text) => check(parseProblem(text), { files: FILES }),
    hasSize,
  ));

test("problems with a value replaced", () => {
  const paths = (value) =>
    typeof value !== "object"
      ? []
      : Object.keys(value).flatMap((key) => [[key], ...paths(value[key]).map((path) => [key, ...path])]);
  const samples = [PLATE, BROAD].map((text) => parse(text));
  const places = samples.flatMap((sample) => paths(sample).map((path) => ({ sample, path })));
  const odd = [null, undefined, true, 0, -1, 3, 0.5, 1e308, 1e-308, 1e9, "", "x", "1/x", "constructor", [], [[]], {}];
  const replaced = ([{ sample, path }, value]) => {
    const problem = structuredClone(sample);
    path.slice(0, -1).reduce((parent, key) => parent[key], problem)[path.at(-1)] = value;
    return check(problem, { files: FILES });
  };
  return survives(fc.noBias(fc.tuple(fc.constantFrom(...places), fc.constantFrom(...odd))), 300, replaced, hasSize);
});

test("mutated formulas", () => {
  const names = { lookup: (name) => ({ x: position.at(0), u: position })[name], known: () => ["x"] };
  const text = "if(x < 1.5e0 and not u.y >= 2, -x^-2 / max(1, x), norm(2 * u - u) + dot(u, u)) * pi";
  return survives(
    mutations(text),
    2000,
    (formula) => parseScalar(formula, names),
    (value) => value instanceof Scalar,
  );
});

test("mutated tables", () => {
  const texts = fc.oneof(mutations(CURVE), mutations('x,f\n0,0\n0.5,"1,250.5"\n1,20\n'), fc.uint8Array());
  const options = fc.constantFrom({}, { columns: ["x", "f"] }, { columns: [2, 1], skipText: true }, { firstLine: 3 });
  const isValid = (records) =>
    records.length > 0 && records.every(({ values }) => values.length === 2 && values.every(Number.isFinite));
  return survives(fc.tuple(texts, options), 2000, (input) => readColumns(...input), isValid);
});
