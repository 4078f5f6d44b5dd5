// The kinds of parameter of a typed theory.
import { expect, it } from "vitest";
import { errorOf, expectClose } from "../../support/problems.js";
import { H, valueOf } from "../../support/typed.js";

const read = (a, given, formula = "a") =>
  valueOf(formula, { parameters: { a } }, given === undefined ? {} : { a: given });
const RANGE = { type: "real", min: 1, below: 2 };
const SHAPE = { type: "choice", words: ["round", "square"], default: "round" };
const TERM = { type: "group", parameters: { share: "real", time: { type: "positive", default: 4 } } };
const EITHER = { type: "one-of", ways: { one: "real", many: { type: "real", list: true }, term: TERM } };
const eitherWay = "if(given(a.one), a.one, if(given(a.many), sum(a.many), a.term.time))";

it.each([
  ["real", "2 * x - 3", "a", -2],
  ["non-negative", 0, "a", 0],
  [RANGE, 1, "a", 1],
  [{ type: "positive", default: 3 }, undefined, "a", 3],
  [{ type: "real", default: 3 }, 0, "a", 0],
  [{ type: "real", optional: true }, undefined, "if(given(a), a, 9)", 9],
  [{ type: "real", optional: true }, 0, "if(given(a), a, 9)", 0],
  [{ type: "curve", of: "q" }, "q^2 + x", "a(3)", 9.5],
  [{ type: "curve", of: "q", list: 2 }, ["q", 5], "sum(each(f, a, f(2)))", 7],
  [SHAPE, undefined, "a == 'round'", 1],
  [SHAPE, "square", "(a == 'round') + 2 * (\"round\" != a)", 2],
  [
    { type: "real", list: [2, 3] },
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    "a[1][0]",
    4,
  ],
  ["orientation", [90, 0, 0], "inAxes(grad(u), a).xx", H[1][1]],
  [TERM, { share: 2 }, "a.share * a.time", 8],
  [{ ...TERM, optional: true }, undefined, "given(a) + given(a.share)", 0],
  [{ ...TERM, list: true }, [{ share: 1 }, { share: 2, time: 3 }], "sum(each(term, a, term.share * term.time))", 10],
  ["by-name", { glide: 2 }, "a.glide + given(a.climb)", 2],
  [EITHER, 2, eitherWay, 2],
  [EITHER, [2, 3], eitherWay, 5],
  [EITHER, { share: 1 }, eitherWay, 4],
])("reads %j from %j", async (declared, given, formula, expected) => {
  expectClose(await read(declared, given, formula), expected, 1e-12, 1);
});

it.each([
  ["positive", 0, "materials[0].a: 0 is not positive"],
  ["positive", "x - 0.5", /^materials\[0\].a: .* is not positive/],
  ["real", undefined, /'a' is missing/],
  [RANGE, 2, "materials[0].a: 2 is outside [1, 2)"],
  [{ type: "real", max: 1 }, 2, "materials[0].a: 2 is outside (-infinity, 1]"],
  [SHAPE, "sqare", /did you mean 'square'/],
  [{ type: "real", list: 2 }, [1], /expected 2 entries, not 1/],
  [TERM, { shar: 1 }, /did you mean 'share'/],
  [{ type: "real", optional: true }, undefined, /'a' is not given; use it within if\(given/],
  [{ type: "positive", default: 0 }, undefined, /^theories.mine.parameters.a.default: this is outside/],
  [{ type: "positive", min: 1 }, 2, /at most one lower bound/],
  [{ ...SHAPE, default: "oval" }, undefined, /a.default: no word 'oval'/],
  [{ type: "real", default: 1, list: true }, [1], /neither optional nor a list/],
  ["postive", 1, /^theories.mine.parameters.a: .*did you mean 'positive'/],
  ["curve", 1, /^theories.mine.parameters.a: no short type 'curve'; choose from real/],
  [{ type: "curve" }, 1, /'of' is missing/],
])("refuses %j from %j", async (declared, given, message) => {
  expect((await errorOf(() => read(declared, given))).message).toMatch(message);
});

it("refuses a word or a member that the parameter lacks, which would never be there", async () => {
  expect((await errorOf(() => read(SHAPE, "round", "a == 'rond'"))).reason).toMatch(
    /no word 'rond'; did you mean 'round'/,
  );
  expect((await errorOf(() => read(TERM, { share: 1 }, "given(a.tim)"))).reason).toMatch(/no member 'tim'/);
});

it("checks what it requires of moduli that follow from others, at each place", async () => {
  const theory = {
    moduli: "isotropic",
    parameters: { beta: "real" },
    requires: { "beta must stay below K": "beta < K" },
  };
  expectClose(await valueOf("K + mu", theory, { E: 3, nu: 0, beta: 0.9 }), 2.5, 1e-12);
  for (const beta of [1.1, "2 * x"])
    expect((await errorOf(() => valueOf("K", theory, { E: 3, nu: 0, beta }))).message).toMatch(
      /^materials\[0\]: (at .*)?beta must stay below K/,
    );
});
