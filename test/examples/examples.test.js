// Every example, copied and run as the command itself advises, meets the values that it expects.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { inPackage, mindlin, scratchFolder } from "../support/command.js";
import { expectClose } from "../support/problems.js";

const folder = scratchFolder();
const names = readdirSync(inPackage("examples"))
  .filter((file) => file.endsWith(".yaml"))
  .map((file) => file.replace(".yaml", ""));

it.each(names)("%s", (name) => {
  const advice = /solve it with: mindlin (.*)/.exec(mindlin(folder, "new", name, name).stdout)[1];
  const { status, stderr } = mindlin(folder, ...advice.split(" "), "--out", join(name, "out"));
  expect(status, stderr).toBe(0);
  const { outputs, expected, warnings } = JSON.parse(readFileSync(join(folder, name, "out/result.json"), "utf8"));
  // Every gradient tensor of a window comes with that remark.
  const codes = warnings.map(({ code }) => code).filter((code) => code !== "window");
  const text = readFileSync(inPackage(`examples/${name}.yaml`), "utf8");
  const announced = Array.from(text.matchAll(/the warning '([a-z-]+)'/g), ([, code]) => code);
  expect(codes.sort()).toEqual(announced.sort());
  expect(Object.keys(expected).length).toBeGreaterThan(0);
  for (const [output, value] of Object.entries(expected)) expectClose(outputs[output], value, 0.01);
});
