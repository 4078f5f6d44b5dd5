import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Kernel } from "../../src/kernel/kernel.js";
import { gradient, substitute } from "../../src/symbolic/derivative.js";
import { parseScalar } from "../../src/symbolic/formula.js";
import { scalar, symbol } from "../../src/symbolic/scalar.js";
import { cornersOf, Table } from "../../src/symbolic/table.js";
import { evaluateTable } from "../../src/symbolic/tape.js";
import { errorOf, expectClose, outputsOf } from "../support/problems.js";

const t = symbol("t");
const x = symbol("x");
const kernel = new Kernel();
const onTape = (expression, values) => [...evaluateTable(kernel, [t], [expression], values)];
const tent = (beyond) => new Table([0, 1, 3], [0, 2, 0], beyond);

describe("a table", () => {
  const at = [-4, -1, 0, 0.5, 1, 2, 3, 3.5, 8];
  test.each([
    ["hold", [0, 0, 0, 1, 2, 1, 0, 0, 0], [0, 0, 2, 2, -1, -1, 0, 0, 0]],
    ["extrapolate", [-8, -2, 0, 1, 2, 1, 0, -0.5, -5], [2, 2, 2, 2, -1, -1, -1, -1, -1]],
    ["repeat", [1, 1, 0, 1, 2, 1, 0, 1, 1], [-1, -1, 2, 2, -1, -1, 2, 2, -1]],
  ])("can %s beyond its ends, with the slope to the right as its derivative", (beyond, values, slopes) => {
    const call = tent(beyond).at(t);
    expectClose(onTape(call, at), values, 1e-15);
    expectClose(onTape(gradient(call, [t])[0], at), slopes, 1e-15);
  });

  test("meets its points exactly, is linear between them, and folds to the same bits", () => {
    const point = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -999, max: 999 }));
    const points = fc.uniqueArray(point, { selector: ([abscissa]) => abscissa, minLength: 2, maxLength: 40 });
    const property = fc.property(points, (given) => {
      const [xs, ys] = [0, 1].map((k) => given.toSorted(([a], [b]) => a - b).map((pair) => pair[k] / 7));
      const table = new Table(xs, ys, "hold");
      const thirds = (list) => list.slice(1).map((value, i) => (value + 2 * list[i]) / 3);
      expect(onTape(table.at(t), xs)).toEqual(ys);
      expectClose(onTape(table.at(t), thirds(xs)), thirds(ys), 1e-10, 150);
      expect(onTape(table.at(t), thirds(xs))).toEqual(thirds(xs).map((abscissa) => table.at(scalar(abscissa)).value));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test("does not hide an argument that is not a number", () => {
    expect(onTape(tent("hold").at(t), [NaN])).toEqual([NaN]);
  });
});

describe("corners", () => {
  const tables = { held: tent("hold"), open: tent("extrapolate"), wave: tent("repeat") };
  const calls = new Map(Object.entries(tables).map(([name, table]) => [name, (argument) => table.at(argument)]));
  const parse = (text) => parseScalar(text, { lookup: (name) => ({ t, x })[name], known: () => [], tables: calls });

  test.each([
    ["x * held(t)", 5, [0, 1, 3]],
    ["held(t)", 2, [0, 1]],
    ["open(t)", 5, [1]],
    ["wave(t)", 7, [0, 1, 3, 4, 6, 7]],
    ["held(2 * (t - 1)) + held(t)", 9, [0, 1, 1.5, 2.5, 3]],
    ["wave(1 - t / 2)", 8, [0, 2, 6, 8]],
    ["open(held(t))", 5, [0, 1, 3]],
    ["held(t^2) + held(t - floor(t)) + held(t + x) + held(x) + (t^2 < 1)", 5, []],
  ])("of %s up to %d", (text, end, corners) => {
    expect(cornersOf([parse(text)], t, end)).toEqual(corners);
  });

  test("outlive a substitution", () => {
    expect(cornersOf(substitute([parse("held(t + x)")], new Map([[x, scalar(-1)]])), t, 9)).toEqual([1, 2, 4]);
  });

  test("that differ by rounding are one", () => {
    const corners = cornersOf([parse("wave(30 * t)"), parse("wave(t / 0.1 * 3)")], t, 0.7);
    expect([corners.length, corners.at(-1)]).toEqual([15, 0.7]);
  });

  test("are refused by the billion", async () => {
    expect((await errorOf(() => cornersOf([parse("wave(1e10 * t)")], t, 1))).code).toBe("too-large");
  });
});

describe("in a problem", () => {
  const bar = (tables, more) => ({
    tables,
    geometry: "1d",
    mesh: { generator: "box", size: [2], cells: [2] },
    materials: [{ theory: "elasticity", E: 1, nu: 0 }],
    conditions: [
      { type: "fix", where: "xmin", values: { u: 0 } },
      { type: "body-force", value: "f(x)" },
    ],
    outputs: { force: { reaction: "u.x", where: "xmin" }, area: { integral: "f(x)" } },
    ...more,
  });
  const pairs = (text) => text.split(", ").map((pair) => pair.split(" ").map((word) => (isNaN(word) ? word : +word)));
  const points = pairs("0 0, 1 4, 2 2");

  test("serves loads and outputs, from points or from a file", async () => {
    const files = { "f.csv": "x;f\n0;0\n1;4,0\n2;2\n" };
    for (const f of [{ points }, { file: "f.csv" }])
      expectClose(Object.values(await outputsOf(bar({ f }), { files })), [-5, 5], 1e-12);
  });

  test("may use parameters, and be used by them", async () => {
    const tables = { f: { points: pairs("0 0, 1 peak, 2 2") }, g: { points } };
    expectClose((await outputsOf(bar(tables, { parameters: { peak: "g(0.5)" } }))).area, 3, 1e-12);
  });

  test.each([
    [{ points: pairs("2 2, 0 0, 1 4"), sort: true }, 5],
    [{ points: pairs("0 0, 1 4, 1 4, 2 2") }, 5],
    [{ points: pairs("0 0, 1 4, 1 8, 2 2"), duplicates: "first" }, 5],
    [{ points: pairs("0 0, 1 4, 1 8, 2 2"), duplicates: "mean" }, 7],
    [{ points: pairs("0 0, 1 4, 1 8, 2 2"), duplicates: "last" }, 9],
  ])("settles %j", async (f, area) => expectClose((await outputsOf(bar({ f }))).area, area, 1e-12));

  test.each([
    [{ f: { points: pairs("0 0, 2 1, 1 4") } }, /points\[2\]: the abscissa 1 follows 2.*sort: true/],
    [{ f: { file: "twice.csv" } }, /'twice.csv', line 4: the abscissa 1 has both the values 4 and 5.*duplicates/],
    [{ f: { file: "none.csv" } }, /tables.f.file: there is no file 'none.csv'/],
    [{ f: { points, beyond: "repeat" } }, /must end at its first value 0, not at 2/],
    [{ f: { points: pairs("1 1, 1 1") } }, /two abscissae/],
    [{ f: { points: pairs("0 0, 1e-320 1") } }, /slope/],
    [{ f: { points: pairs("0 0, 1 f(2)") } }, /circle: f -> f/],
    [{ f: { points }, sin: { points } }, /tables.sin: 'sin' has a meaning of its own/],
    [{ g: { points } }, /no function 'f'; choose from .*g,/],
  ])("refuses %j", async (tables, message) => {
    const files = { "twice.csv": "x,f\n0,0\n1,4\n1,5\n" };
    expect((await errorOf(() => outputsOf(bar(tables), { files }))).message).toMatch(message);
  });
});
