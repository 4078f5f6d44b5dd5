// The committed report and reference pages are those of the code. `npm run generate` runs this with --update.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { inPackage, scratchFolder } from "../support/command.js";
import { commandsPage } from "./commands-page.js";
import { exportLines } from "./exports.js";
import { problemPage } from "./problem-page.js";
import { report } from "./report.js";
import { theoriesPage } from "./theories-page.js";

const folder = scratchFolder();

it.each([
  ["test/interface/report.txt", report],
  ["docs/reference.md", problemPage],
  ["docs/reference/theories.md", theoriesPage],
  ["docs/reference/commands.md", commandsPage],
])("%s is up to date; if the change is meant, run `npm run generate` and commit it", async (file, write) => {
  await expect(await write()).toMatchFileSnapshot(inPackage(file));
});

it("the manual explains every code of an error or a warning", () => {
  const read = (file) => readFileSync(inPackage(file), "utf8");
  const codes = [...read("test/interface/report.txt").matchAll(/(?:ErrorCode =|Warning \.code:) \| "(.*)"/g)];
  expect(codes.length).toBeGreaterThan(30);
  expect(codes.map(([, code]) => code).filter((code) => !read("docs/running.md").includes(`\`${code}\``))).toEqual([]);
});

it.each([
  ["is written out", "interface Inner { value: any[] }"],
  ["comes from a name that leads nowhere", 'import type { Lost } from "./none.js"; interface Inner { value: Lost }'],
])("refuses an `any` behind an export that %s", (_, inner) => {
  const file = join(folder, "entry.d.ts");
  writeFileSync(file, `${inner}\nexport declare function use(given: { inner: Inner }): void;\nexport {};`);
  expect(() => exportLines({ entry: file })).toThrow(/'any' in the public interface: type Inner \.value/);
});
