import { describe, expect, it } from "vitest";
import { Kernel } from "../../src/kernel/kernel.js";
import { gradient, jacobian } from "../../src/symbolic/derivative.js";
import { parseScalar } from "../../src/symbolic/formula.js";
import { symbol, ZERO } from "../../src/symbolic/scalar.js";
import { compileTape, evaluateTable } from "../../src/symbolic/tape.js";
import { contract, det, dot, einsum, identity, permutation, Tensor } from "../../src/symbolic/tensor.js";
import { expectClose } from "../support/problems.js";

const kernel = new Kernel();
const a = symbol("a");
const b = symbol("b");
const parse = (text) => parseScalar(text, { lookup: (name) => ({ a, b })[name], known: () => ["a", "b"] });
const at = (expressions, point) => Array.from(evaluateTable(kernel, [a, b], expressions, point));

describe("formulas", () => {
  it.each([
    ["-2^2", -4],
    ["2^3^2", 512],
    ["2^-1", 0.5],
    ["-a^2", -9],
    ["2^-a^0", 0.5],
    ["a - b - 1", -3],
    ["a / b / 2", 0.3],
    ["1 + a * b^2", 76],
    ["1.5e-1 + .5 + 2.", 2.65],
    ["a < b and not b < 0 or 0", 1],
    ["if(a >= 3, min(a, b, 1), max(a, b))", 1],
    ["round(2.6) + ceil(0.2) + floor(-0.2) + sign(-a)", 2],
    ["cos(pi) + (a != b) + (a == 3)", 1],
  ])("%s is %d", (text, value) => expect(at([parse(text)], [3, 5])[0]).toBeCloseTo(value, 14));

  it.each([
    ["a +", /expected a number, a name or '\(' at its end/],
    ["2 a", /expected an operator at column 3, not 'a'/],
    ["a ** 2", /write '\^' for '\*\*'/],
    ["sqr(a)", /no function 'sqr'; did you mean 'sqrt'\?/],
    ["0 < a < 1", /join two comparisons with 'and'/],
    ["atan2(a)", /atan2 takes 2 arguments, not 1/],
    ["constructor(a)", /no function 'constructor'/],
  ])("%s is refused", (text, message) => expect(() => parse(text)).toThrow(message));
});

describe("derivatives", () => {
  const unary = ["sqrt", "abs", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"];
  const others = [
    "a^b",
    "a^2.5 / b^3",
    "atan2(a, b)",
    "min(a^2, b) * max(a * b, b^3)",
    "if(a < b, a^2 * b, b) * (a - b)",
  ];

  it.each([...unary.map((name) => `${name}(a * b)`), ...others])("of %s match finite differences", (text) => {
    const point = [0.4, 0.7];
    const step = 1e-6;
    const first = gradient(parse(text), [a, b]);
    const functions = [parse(text), ...first];
    const rows = jacobian(functions, [a, b]);
    for (const j of [0, 1]) {
      const [above, below] = [step, -step].map((h) => at(functions, point.with(j, point[j] + h)));
      const differences = above.map((value, i) => (value - below[i]) / (2 * step));
      expectClose(
        at(
          rows.map((row) => row.get(j) ?? ZERO),
          point,
        ),
        differences,
        1e-8,
      );
      expectClose(at([first[j]], point), differences[0], 1e-8);
    }
  });

  it("ignore a branch that is not taken, though it is undefined there", () => {
    const first = gradient(parse("if(a > 0, b * sqrt(a) + log(a) * sqrt(a), a * b)"), [a, b]);
    expect(at(first, [-1, 2])).toEqual([2, -1]);
    expect(at([jacobian(first, [a, b])[0].get(1)], [-1, 2])).toEqual([1]);
  });

  it("of a quadratic form are constants, with its zeros left out", () => {
    const rows = jacobian(gradient(parse("3 * a^2 + (b + 1)^2"), [a, b]), [a, b]);
    expect(rows.map((row) => [...row].map(([j, { value }]) => [j, value]))).toEqual([[[0, 6]], [[1, 2]]]);
  });
});

describe("tapes", () => {
  it("share equal subexpressions, and are plain data", () => {
    const tape = compileTape([a, b], [parse("sin(a + b) * sin(a + b)"), parse("sin(a + b)")]);
    expect(tape.code.length / 5).toBe(3);
    expect(JSON.parse(JSON.stringify(tape))).toEqual(tape);
  });

  it("fuse a product with the one sum that reads it, and still round twice", () => {
    const formulas = ["a * b + a", "a * a - b", "a - b * b"].map(parse);
    expect(compileTape([a, b], formulas).code.length / 5).toBe(3);
    const x = 0.1;
    const y = x * x;
    expect(at(formulas, [x, y])).toEqual([x * y + x, 0, x - y * y]);
  });

  it("keep a product that is an output too", () => {
    expect(at(["a * b + a", "a * b"].map(parse), [2, 3])).toEqual([8, 6]);
  });

  it("give each point the same bits, wherever it stands in a batch", () => {
    const f = [parse("exp(a) / (1 + b^2) - sqrt(a * b)")];
    const points = Array.from({ length: 301 }, (_, k) => [k / 100, 3 - k / 101]);
    expect(at(f, points.flat())).toEqual(points.flatMap((point) => at(f, point)));
  });
});

describe("tensors", () => {
  const m = Tensor.from(2, (i, j) => 1 + i * i + 2 * j + i * j * j * j + Number(i === j));
  const values = ({ entries }) => entries.map(({ value }) => value + 0);

  it("follow index notation", () => {
    expect(contract("ijk,lmn,il,jm,kn", permutation, permutation, m, m, m).value).toBe(6 * det(m).value);
    expect(values(einsum("ipq,jpq->ij", permutation, permutation))).toEqual(values(identity.times(2)));
    expect(dot(m, m).at(0, 1).value).toBe([0, 1, 2].reduce((sum, k) => sum + m.at(0, k).value * m.at(k, 1).value, 0));
  });

  it("refuse ranks that do not fit, and JavaScript's operators", () => {
    expect(() => m.plus(permutation)).toThrow(/needs a tensor of rank 2, not of rank 3/);
    expect(() => einsum("ijk,k->ij", m, m)).toThrow(/rank 3/);
    expect(() => a * 2).toThrow(/use plus, minus, times and over/);
  });
});
