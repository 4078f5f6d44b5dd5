// The rules of the source's layout refuse what they are there to refuse.
import { ESLint } from "eslint";
import { expect, it } from "vitest";
import { inPackage } from "../support/command.js";

const eslint = new ESLint({ cwd: inPackage("") });

async function faultsOf(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: inPackage(`src/${file}`) });
  return messages.map(({ message }) => message).join(" ");
}

it.each([
  ["model/spaces/new.ts", 'export { Model } from "../state/model.js";', /model\/spaces comes before model\/state/],
  ["problem/schema/new.ts", 'import type { Run } from "../../run/new.js"; export type A = Run;', /comes before run/],
  ["base/new.ts", 'export const part = import("../kernel/kernel.js");', /base comes before kernel/],
  ["model/new.ts", "export const a = 1;", /one of the LAYERS/],
  ["theories/new.ts", 'export { sum } from "../symbolic/functions.js";', /public theory API only/],
  [
    "theories/new.ts",
    'import { a } from "../theory/index.js"; import { b } from "../theory/index.js"; a(b);',
    /duplicated/,
  ],
  ["mesh/new.ts", "export const all = [1].map((own) => own);", /Call it what it is/],
  ["mesh/new.ts", "export const [a, b] = [1, 2];", /statement of its own/],
])("refuses in %s: %s", async (file, code, message) => {
  expect(await faultsOf(file, code)).toMatch(message);
});

it("allows imports from the same layer and from earlier ones", async () => {
  const code = 'export * from "./model.js"; export * from "../grid/grid.js"; export * from "../../base/errors.js";';
  expect(await faultsOf("model/state/new.ts", code)).toBe("");
});
