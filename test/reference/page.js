// The page that lists every case. It is also the record of their errors, which a run compares with its own.
import { existsSync, readFileSync } from "node:fs";
import { code, escaped, page, table } from "../support/markdown.js";
import { casesOf, MODELS } from "./cases.js";

export const PAGE = "docs/reference/cases.md";
export const PAGE_URL = new URL(`../../${PAGE}`, import.meta.url);

/** What the `basis` of a case may be. */
const BASES = {
  printed: "Numbers that a paper prints",
  "closed form": "An exact solution, evaluated for this project; some are series, or transforms inverted numerically",
  computed: "A numerical solution by a separate program, written for this project and not published",
  mixed: "Some values are closed forms, and the others computed",
  consistency: "No outside value: two results of this package against each other",
};

const NOT_RUN = "not run";
/** Below this, errors are rounding, which the drivers' own arithmetic may change. */
const NOISE = 1e-9;

export const shownError = (error) => (error < NOISE ? `< ${NOISE}` : error.toExponential(1));

/** The errors on the page as they are printed, by MODEL/ID. */
export function recordedErrors(text = existsSync(PAGE_URL) ? readFileSync(PAGE_URL, "utf8") : "") {
  const errors = new Map();
  for (const section of text.split(/^## /m).slice(1)) {
    const [model] = section.split("\n");
    for (const [, id, error] of section.matchAll(/^\| `([^`]+)` *\|([^|]+)\|/gm))
      errors.set(`${model}/${id}`, error.trim());
  }
  return errors;
}

function modelSection(model, errors) {
  const rows = casesOf(model).map(({ id, tolerance, tolerances, basis, origin }) => [
    code(id),
    errors.get(`${model}/${id}`) ?? NOT_RUN,
    tolerance.toExponential(1) + (tolerances ? " or less" : ""),
    basis,
    escaped(origin),
  ]);
  return [`## ${model}`, table(["Case", "Error:", "Tolerance:", "Basis", "Origin of the expected values"], rows)];
}

export function casesPage(errors) {
  const all = MODELS.flatMap(casesOf);
  const bare = all.find(({ basis, origin }) => !(basis in BASES) || !origin);
  if (bare) throw new Error(`the case ${bare.id} needs an origin, and a basis among ${Object.keys(BASES).join(", ")}`);
  const bases = Object.entries(BASES).map(([name, meaning]) => {
    return [name, String(all.filter(({ basis }) => basis === name).length), meaning];
  });
  return page([
    "<!-- Written by `npm run verify -- --write` from test/reference/cases. -->",
    "# Reference cases",
    `The largest relative error in each of the ${all.length} cases of ${MODELS.length} models. ` +
      "[Verification](../verification.md) says how errors are measured, and how to run the cases. " +
      '"The paper" is the source of the model, as its theory\'s page gives it.',
    table(["Basis", "Cases:", "The expected values are"], bases),
    MODELS.map((model) => modelSection(model, errors)),
  ]);
}
