// Problems for the tests of workers and servers, which use the built package.
import { readFileSync } from "node:fs";
import { parseProblem } from "../../dist/index.js";
import { inPackage } from "./command.js";

export const exampleText = (name) => readFileSync(inPackage(`examples/${name}.yaml`), "utf8");
export const example = (name) => parseProblem(exampleText(name));

/** A bar of unit length, whose reaction is E times the strain. */
export const bar = (E, cells = 4) => ({
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [cells] },
  materials: [{ theory: "elasticity", lambda: 0, mu: E / 2 }],
  conditions: [
    { type: "fix", where: "xmin", values: { u: 0 } },
    { type: "fix", where: "xmax", values: { u: 1 } },
  ],
  outputs: { force: { reaction: "u.x", where: "xmax" } },
});

/** A plate that yields around its hole. */
export const yielding = (steps = 4) => ({
  geometry: "plane-strain",
  mesh: { generator: "plate-with-hole", radius: 1, size: 3, cells: { radial: 3, around: 4 } },
  materials: [{ theory: "j2", E: 300, nu: 0.3, yieldStress: "2 - exp(-9 * p)" }],
  conditions: [
    { type: "symmetry", where: ["xmin", "ymin"] },
    { type: "fix", where: "xmax", values: { "u.x": "0.03 * t" } },
  ],
  analysis: { steps },
  outputs: { force: { reaction: "u.x", where: "xmax" } },
});

/** Pulled by a force that passes its limit load at t = 0.5. */
export const collapsing = {
  ...yielding(),
  mesh: { generator: "box", size: [1, 1], cells: [1, 1] },
  materials: [{ theory: "j2", E: 300, nu: 0.3, yieldStress: 1 }],
  conditions: [
    { type: "symmetry", where: ["xmin", "ymin"] },
    { type: "traction", where: "xmax", value: ["2.3 * t", 0] },
  ],
  outputs: { stretch: { probe: "u.x", at: [1, 0] } },
};

export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error("expected an error, but there was none")),
    (error) => error,
  );
