import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { casesOf, MODELS } from "./cases.js";
import { casesPage, PAGE_URL, recordedErrors, shownError } from "./page.js";

const cases = MODELS.flatMap((model) =>
  casesOf(model).map((testCase) => ({ ...testCase, name: `${model}/${testCase.id}` })),
);

it("lists every case as its file has it; if not, run `npm run verify -- --write MODEL`", async () => {
  const errors = recordedErrors();
  expect(await casesPage(errors)).toBe(readFileSync(PAGE_URL, "utf8"));
  const unmet = cases.filter(({ name, tolerance }) => !(Number(errors.get(name).replace("<", "")) <= tolerance));
  expect(unmet.map(({ name }) => name)).toEqual([]);
});

it("reads back the errors that it prints, at two digits and without rounding noise", async () => {
  expect([0, 3e-13, 1.26e-3].map(shownError)).toEqual(["< 1e-9", "< 1e-9", "1.3e-3"]);
  const errors = new Map(cases.map(({ name }, k) => [name, shownError(k * 1e-5)]));
  expect(recordedErrors(await casesPage(errors))).toEqual(errors);
});
