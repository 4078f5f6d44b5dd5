import { expect, it } from "vitest";
import { compare } from "./compare.js";

const errors = (...args) => Object.fromEntries(compare(...args).map(({ name, error }) => [name, error]));

it("measures a list against its largest entry, and a zero absolutely", () => {
  expect(errors({ a: { b: [1, 8] }, c: 0.5 }, { a: { b: [0, 8] }, c: 0 })).toEqual({ "a.b[0]": 0.125, c: 0.5 });
});

it("lets values of one kind share a scale", () => {
  expect(errors({ s1: 4, s2: 1, u: 2 }, { s1: 4, s2: 0, u: 1 }, { kinds: ["^s"] })).toEqual({ s1: 0, s2: 0.25, u: 1 });
});

it("fails what is missing, too short or not a number", () => {
  expect(Object.values(errors({ b: [1], c: NaN }, { a: { d: 1 }, b: [1, 2], c: 1 }))).toEqual([
    Infinity,
    Infinity,
    Infinity,
  ]);
});

it("takes the scale from each entry, each row or another key", () => {
  const expected = {
    a: [1, 8],
    b: [
      [1, 2],
      [1, 8],
    ],
    c: [8],
    d: -4,
  };
  const computed = {
    a: [2, 8],
    b: [
      [2, 2],
      [2, 8],
    ],
    c: [9],
    d: -4,
  };
  const scales = { a: "entry", b: "row", c: "d" };
  expect(errors(computed, expected, { scales })).toEqual({ "a[0]": 1, "b[0]": 0.5, "c[0]": 0.25, d: 0 });
  expect(() => compare(computed, expected, { scales: { c: "e" } })).toThrow(/scales.c/);
});

it("tightens the limit on a key or on its zeros, and never widens it", () => {
  const holds = (a, more) =>
    compare({ a }, { a: [0, 100] }, { tolerance: 0.01, ...more }).every((row) => row.error <= row.tolerance);
  const zeros = { a: 0.1 };
  expect([holds([0.11, 100]), holds([0.11, 100], { zeros }), holds([0.09, 100.5], { zeros })]).toEqual([
    true,
    false,
    true,
  ]);
  expect([holds([0, 100.5]), holds([0, 100.5], { tolerances: { a: 0.001 } })]).toEqual([true, false]);
  expect(holds([2, 100], { zeros: { a: 5 }, tolerances: { a: 0.5 } })).toBe(false);
});
