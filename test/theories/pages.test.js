// Each built-in theory has a page under docs/theories, which names all that a problem may give it.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { builtInTheories } from "../../src/theories/index.js";

const SHARED_PAGES = { "aifantis-plasticity": "scalar-gradient", "jebahi-forest": "scalar-gradient" };
const ELASTIC = ["E", "nu", "lambda", "mu", "K", "C11", "C12", "C44", "C", "orientation"];
const MOTION = ["density", "damping", "relaxation"];

/** The words that a theory's page sets as code, outside its blocks. */
function namesOnPage(theory) {
  const page = SHARED_PAGES[theory] ?? theory.replace(/-bar$/, "");
  const text = readFileSync(new URL(`../../docs/theories/${page}.md`, import.meta.url), "utf8");
  const spans = text.replace(/```.*?```/gs, "").match(/`[^`]+`/g);
  return new Set(spans.flatMap((span) => span.match(/[\w-]+/g) ?? []));
}

/** The keys that a problem may give, with those inside groups, which stand indented in a description. */
function keysOf(parameters) {
  return Object.entries(parameters)
    .filter(([name, { schema }]) => schema && ![...ELASTIC, ...MOTION].includes(name))
    .flatMap(([name, { description }]) => {
      const inner = name === "slipSystems" ? [] : [...description.matchAll(/^ +(\w+):/gm)];
      return [name, ...inner.map(([, key]) => key)];
    });
}

it.each(builtInTheories)("names $name and each of its parameters on its page", ({ name, parameters, definition }) => {
  const named = namesOnPage(name);
  const keys = [name, ...keysOf(parameters), ...keysOf(definition.surface?.parameters ?? {})];
  expect(keys.filter((key) => !named.has(key))).toEqual([]);
});
