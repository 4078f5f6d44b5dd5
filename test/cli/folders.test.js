import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { inPackage, mindlin, scratchFolder } from "../support/command.js";
import { contentsOf, namesIn, writeBars } from "../support/folders.js";

const folder = scratchFolder();
writeBars(folder);
const at = (...names) => join(folder, ...names);
const PLAIN = ["fields.vtu", "outputs.csv", "report.html", "result.json"];

/** Returns what went to standard error. */
function command(line, expected = 0) {
  const { status, stderr } = mindlin(folder, ...line.split(" "));
  expect(status, stderr).toBe(expected);
  return stderr;
}

it("clears what earlier runs wrote, and nothing else", () => {
  command("run steps.json --out clear");
  const line = readFileSync(at("clear/line-along.csv"), "latin1");
  const mine = { "line-copy.csv": line, "material.json": "{}", "notes.txt": "a", "steps/notes.txt": "b" };
  for (const [name, text] of Object.entries(mine)) writeFileSync(at("clear", name), text);
  writeFileSync(at("clear/steps/fields-0005.vtu.part"), "left by a kill");
  const before = contentsOf(at("clear"));
  command("run modes.json --out clear --set typo=1", 2);
  expect(contentsOf(at("clear"))).toEqual(before);

  expect(command("run modes.json --out clear")).not.toContain("note:");
  expect(namesIn(at("clear/shapes"))).toHaveLength(2);
  command("run once.json --out clear");
  expect(namesIn(at("clear"))).toEqual([...PLAIN, ...Object.keys(mine), "steps"].sort());
  expect(contentsOf(at("clear"))).toMatchObject(mine);
});

it("moves a file of the user's out of the way of a result", () => {
  const measured = "t,force\n0.1,2\n";
  mkdirSync(at("mine"));
  writeFileSync(at("mine/curves.csv"), measured);
  writeFileSync(at("mine/checkpoint.bin"), "of another program");
  command("run once.json --out mine");
  expect(namesIn(at("mine"))).toEqual(["checkpoint.bin", "curves.csv", ...PLAIN]);
  expect(command("run steps.json --out mine")).toContain("is now 'mine/curves.kept-1.csv'");
  expect(contentsOf(at("mine"))["curves.kept-1.csv"]).toBe(measured);
});

it("keeps an earlier result that the problem reads", () => {
  const once = JSON.parse(readFileSync(at("once.json")));
  const cell = { ...once, conditions: [], outputs: {}, analysis: { type: "homogenization" } };
  const materials = [{ theory: "elasticity", homogenized: { file: "cell/material.json" } }];
  writeFileSync(at("cell.json"), JSON.stringify(cell));
  writeFileSync(at("body.json"), JSON.stringify({ ...once, materials }));
  command("run cell.json --out cell");
  command("run once.json --out cell");
  expect(namesIn(at("cell"))).toEqual(PLAIN);
  command("run cell.json --out cell");
  command("run body.json --out cell");
  expect(namesIn(at("cell"))).toEqual([...PLAIN, "material.json"].sort());
});

it("sets an unfinished run aside whole, and says so", () => {
  const failing = "run steps.json --set softening=4 --out";
  command(`${failing} aside`, 3);
  const before = contentsOf(at("aside"));
  expect(command("run once.json --out aside")).toMatch(/unfinished run, at t = 0.3.*--resume --out aside.unfinished-1/);
  expect(contentsOf(at("aside/unfinished-1"))).toEqual(before);
  expect(namesIn(at("aside")).filter((name) => !name.startsWith("unfinished-1"))).toEqual(PLAIN);
  expect(command(`${failing} aside --resume`, 2)).toMatch(/no checkpoint; .* --out aside.unfinished-1/);
  expect(command(`${failing} aside/unfinished-1 --resume`, 3)).toMatch(/^wrote .*\nerror: .*cannot go on/m);
});

it("leaves no half of a file when a write fails, and prints the result", () => {
  // Of the files, only the report is larger than this limit.
  const args = ["-c", 'ulimit -f 100; exec "$@"', "-", process.execPath, inPackage("dist/cli.js")];
  const { status, stdout, stderr } = spawnSync("bash", [...args, "run", "once.json", "--out", "full"], {
    cwd: folder,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write 'full/report.html'")]);
  expect(stdout).toMatch(/force +100/);
  expect(namesIn(at("full"))).toEqual(PLAIN.filter((name) => name !== "report.html"));
});

it("refuses at once a result that is too long to write", () => {
  const problem = JSON.parse(readFileSync(at("steps.json")));
  problem.outputs.along.points = 2000;
  writeFileSync(at("long.json"), JSON.stringify(problem));
  expect(command("run long.json --set steps=10000 --out long", 2)).toMatch(/18000000 recorded numbers .*'record'/);
});

it("clears the tables of an earlier sweep, and keeps its rows", () => {
  const tables = () => namesIn(at("study")).filter((name) => name.endsWith(".csv"));
  command("sweep steps.json --seeds E=2 --curves --out study");
  expect(tables()).toEqual(["curves.csv", "statistics.csv", "sweep.csv"]);
  expect(command("sweep steps.json --vary E=1,2 --out study")).toContain("2 from earlier runs");
  expect(tables()).toEqual(["sweep.csv"]);
});
