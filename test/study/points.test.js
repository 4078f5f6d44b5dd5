import { expect, it } from "vitest";
import { pointsOf } from "../../src/study/points.js";

const points = (options) => pointsOf(options, ["a", "b", "seed", "held"], ["held"]);
const values = (text) => points({ vary: { a: text } }).map(({ a }) => a);

it("spaces values evenly or by factors", () => {
  expect(values("lin:0:0.4:5")).toEqual([0, 0.1, 0.2, 0.3, 0.4]);
  expect(values("log:1e-9:1e-6:4")).toEqual([1e-9, 1e-8, 1e-7, 1e-6]);
  expect(values("0.5, -2e3")).toEqual([0.5, -2000]);
});

it("combines a table, a grid and seeds, the last fastest", () => {
  const all = points({ points: [{ a: 5 }, { a: 4 }], vary: { b: [7, 8] }, seeds: 2 });
  expect(all.map((point) => Object.values(point).join(""))).toEqual([
    "571",
    "572",
    "581",
    "582",
    "471",
    "472",
    "481",
    "482",
  ]);
});

it.each([
  ["a,b\n0.5,2\n", {}],
  ["\uFEFFFoils of May\r\n\r\nb;a;\r\n2;0,5;\r\n", {}],
  ["name\ta\tb\nfirst\t0.5\t2\n", { ignore: ["name"] }],
  ["a;b\n0,500;2\n", {}],
])("reads the table %j", (text, options) => {
  expect(points({ points: text, ...options })).toEqual([{ a: 0.5, b: 2 }]);
});

it.each([
  [{}, "nothing to sweep"],
  [{ vary: { c: [1] } }, "no parameter 'c'"],
  [{ vary: { a: "1,,2" } }, "'' is not a number"],
  [{ vary: { a: "log:0:1:3" } }, "positive ends"],
  [{ vary: { a: [1, 1] } }, "a = 1 comes twice"],
  [{ vary: { held: [1] } }, "in two ways"],
  [{ vary: { a: "lin:0:1:999", b: "lin:0:1:999" } }, "the limit is"],
  [{ points: "a,sead\n1,2\n" }, "did you mean 'seed'?"],
  [{ points: "a,b\n1,2\n3\n" }, "line 3: there is no value for 'b'"],
  [{ points: "a,b\n1,2\n0,5,2\n" }, "line 3: column 3"],
  [{ points: "a,b\n1,n/a\n3,4\n" }, "line 2: 'n/a' under 'b' is not a number"],
  [{ points: "a;b\n1,500;2\n" }, "decimal"],
  [{ points: "a,b\n1,\n2,\n" }, "the column 'b' is empty"],
  [{ points: "1,2\n" }, "needs a header"],
])("refuses %j", (options, message) => {
  expect(() => points(options)).toThrow(message);
});
