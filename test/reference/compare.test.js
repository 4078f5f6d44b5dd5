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
