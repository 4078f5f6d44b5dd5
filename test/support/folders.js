// A small bar for tests of the command's folders.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Writes `steps.json`, `once.json` and `modes.json`. The first fails on its way with `--set softening=4`. */
export function writeBars(folder) {
  const once = {
    parameters: { E: 100, steps: 4, softening: 0 },
    geometry: "1d",
    mesh: { generator: "box", size: [1], cells: [3] },
    materials: [{ theory: "elasticity", E: "E", nu: 0, density: 1 }],
    conditions: [{ type: "fix", where: "boundary", values: { u: "x" } }],
    outputs: { force: { reaction: "u.x", where: "xmax" } },
  };
  const steps = {
    ...once,
    materials: [{ theory: "j2", E: "E", nu: 0, yieldStress: "1 - softening * p" }],
    conditions: [{ type: "fix", where: "boundary", values: { u: "t * x" } }],
    analysis: { steps: "steps" },
    outputs: { ...once.outputs, along: { line: "u.x", from: [0], to: [1], points: 3 } },
  };
  const modes = { ...once, analysis: { type: "modal", modes: 2 } };
  for (const [name, problem] of Object.entries({ once, steps, modes }))
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(problem));
}

/** Files and folders, at any depth. */
export const namesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

export const contentsOf = (folder) =>
  Object.fromEntries(
    namesIn(folder)
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), "latin1")]),
  );
