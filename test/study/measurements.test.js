import { expect, test } from "vitest";
import { readMeasurements } from "../../src/study/measurements.js";
import { errorOf } from "../support/problems.js";

const measured = (data, options) =>
  readMeasurements({ data, ...options }, ["h"], ["force", "strain"]).measurements.map(({ at, measured }) => [
    at,
    measured,
  ]);
const CURVE = [
  [1, 5],
  [2, 7.5],
];

test.each([
  "t,force\ns,N\n1,5\n2,7.5\n",
  "t;force\n[s];[N/mm^2]\n1;5\n2;7,5\n",
  "t,force\n,kN\nfrom the rig,smoothed\n1,5\n2,7.5\n",
  "Test 3\nt\tforce\n(1/s)\t-\n1\t5\n2\t7.5\n",
  "t force\ns %\n1 5\n2 7.5\n",
])("passes over units below the header: %j", (data) => expect(measured(data)).toEqual(CURVE));

test.each([
  ["t,force\n1,five\n2,7.5\n", /line 2: 'five'/],
  ["t,force\n1 s,5 N\n2,7.5\n", /line 2: '1 s'/],
  ["t,force\nNaN,NaN\n2,7.5\n", /line 2: 'NaN'/],
  ["t,force\n1,5\ns,N\n2,7.5\n", /line 3: 's'/],
  ["T,Force\ns,N\n1,5\n", /line 1: no use for the column 'T'/],
  ["t,force\n0,0\n", /all data lie at t = 0/],
])("takes no faulty row for units: %j", async (data, message) =>
  expect((await errorOf(() => measured(data))).message).toMatch(message),
);

test("leaves out the start of a curve, which no step gives", () => {
  expect(measured("t,force\n0,0.01\n1,5\n2,7.5\n")).toEqual(CURVE);
  expect(measured("t,force\n0,0\n1,5\n2,7.5\n", { relative: true })).toEqual(CURVE);
  expect(measured("strain,force\n0,0\n1,5\n2,7.5\n", { along: "strain" })).toEqual(CURVE);
});

test("keeps an origin that a curve passes through", () =>
  expect(measured("strain,force\n-1,-5\n0,0\n1,5\n", { along: "strain" })).toHaveLength(3));
