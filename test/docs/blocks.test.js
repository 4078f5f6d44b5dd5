// Every block of code in the manual is run, page by page and in order, in a folder of that page's own.
//
//   yaml          A whole problem is solved. A fragment is checked within the problem that context.js gives it.
//   js, sh        Run, and must neither fail nor warn.
//   a named file  Is written to the folder. It is run by the later block that names it, or else by itself.
//   text output   Must be what the block before it printed.
//   text          Equations and the like, which are not run.
//
// Any other block fails, unless context.js names the test that runs it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { parse } from "yaml";
import { check, parseProblem, solve } from "../../dist/index.js";
import { inPackage, scratchFolder } from "../support/command.js";
import { AROUND, ELSEWHERE, FILES, usualProblem } from "./context.js";
import { blockOf, pageAt, PATHS } from "./pages.js";
import { Terminal } from "./terminal.js";

/** The entries of a table by their blocks. One that has lost its block throws. */
const byBlock = (table) =>
  new Map(
    Object.entries(table).flatMap(([page, entries]) =>
      Object.entries(entries).map(([mark, entry]) => [blockOf(page, mark), { mark, entry }]),
    ),
  );
const around = byBlock(AROUND);
const elsewhere = byBlock(ELSEWHERE);
const scratch = scratchFolder();

function completed(block) {
  const { with: other, ...given } = around.get(block)?.entry ?? {};
  const fragment = parse(block.code);
  const rest = {
    ...usualProblem(fragment.geometry ?? given.geometry),
    ...(other && parse(blockOf(block.page, other).code)),
    ...given,
  };
  return { ...rest, ...fragment, conditions: [...rest.conditions, ...(fragment.conditions ?? [])] };
}

async function runYaml(block, { folder }) {
  const schema = /^# yaml-language-server: \$schema=(.*)\n$/.exec(block.code);
  if (schema) return expect(existsSync(join(folder, schema[1]))).toBe(true);
  const options = { files: (name) => readFileSync(join(folder, name)) };
  const { geometry, materials, mesh, analysis } = parse(block.code);
  if (!(geometry && materials && (mesh || analysis?.type === "dispersion")))
    return void (await check(completed(block), options));
  expect((await solve(parseProblem(block.code), options)).warnings).toEqual([]);
}

function runScript(block, terminal) {
  const { before = "", after = "" } = around.get(block)?.entry ?? {};
  const name = block.name ?? `line-${block.line}.mjs`;
  const imports = `import assert from "node:assert/strict"; import * as self from "./${name}";`;
  terminal.write(name, block.name ? block.code : [imports, before, block.code, after].join("\n"));
  return terminal.bash(`node ${name} 2>&1`);
}

const RUNNERS = { yaml: runYaml, js: runScript, sh: ({ code }, terminal) => terminal.run(code), text: () => "" };

/** The same words, and the same numbers to about three digits. */
function expectPrinted(printed, shown) {
  const NUMBER = /-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;
  const wordsOf = (text) => text.replace(NUMBER, "#").trim().split(/\s+/);
  const numbersOf = (text) => (text.match(NUMBER) ?? []).map(Number);
  expect(wordsOf(printed), printed).toEqual(wordsOf(shown));
  const expected = numbersOf(shown);
  numbersOf(printed).forEach((value, k) =>
    expect(Math.abs(value - expected[k]), printed).toBeLessThanOrEqual(2e-3 * Math.abs(value)),
  );
}

function expectRunBy({ mark, entry: [file, title] }) {
  const source = readFileSync(inPackage(file), "utf8");
  for (const words of [`it("${title}`, mark]) expect(source.includes(words), `${file} lacks ${words}`).toBe(true);
}

describe.each(PATHS.filter((path) => pageAt(path).blocks.length > 0))("%s", (path) => {
  const { blocks } = pageAt(path);
  const terminal = new Terminal(join(scratch, path), FILES[path]);
  afterAll(() => terminal.close());
  const isNamedLater = ({ name, line }) =>
    blocks.some((other) => other.line > line && ["sh", "js"].includes(other.kind) && other.code.includes(name));
  let printed;

  it.each(blocks.map((block) => [block.line, block.kind, block]))("line %i, %s", async (_, kind, block) => {
    const last = printed;
    printed = undefined;
    if (elsewhere.has(block)) return expectRunBy(elsewhere.get(block));
    if (kind === "text output") return expectPrinted(last ?? "", block.code);
    if (block.name) terminal.write(block.name, block.code);
    if (block.name && isNamedLater(block)) return;
    expect(Object.keys(RUNNERS), "nothing runs this block; mark equations as text").toContain(kind);
    printed = await RUNNERS[kind](block, terminal);
  });
});
