// Problems around theories that are typed as formulas.
import { readFileSync } from "node:fs";
import { parseProblem, solve } from "../../src/index.js";
import { inPackage } from "./command.js";

export const exampleText = (name) => readFileSync(inPackage(`examples/typed-${name}.yaml`), "utf8");
export const example = (name) => parseProblem(exampleText(name));

export const DISPLACEMENT = { u: { type: "vector", order: 2 } };
export const box = (...cells) => ({ generator: "box", size: cells.map(() => 1), cells });

/** A bar of unit length that is held at its left end. `theory` is that of the material `mine`. */
export const bar = (theory, material = {}, changes = {}) => ({
  theories: { mine: theory },
  geometry: "1d",
  mesh: box(8),
  materials: [{ theory: "mine", ...material }],
  ...changes,
  conditions: [{ type: "fix", where: "xmin", values: { u: 0 } }, ...(changes.conditions ?? [])],
});

/** grad u in `valueOf`, row by row. */
export const H = [
  [0.1, 0.2, 0.3],
  [0.05, -0.15, 0.25],
  [-0.2, 0.12, 0.07],
];

/** The mean of a formula over a unit cube whose displacement is H x. */
export async function valueOf(formula, theory = {}, material = {}) {
  const u = H.map(([a, b, c]) => `${a} * x + ${b} * y + ${c} * z`);
  const fields = { u: { type: "vector", order: 1 } };
  const { outputs } = await solve({
    theories: { mine: { fields, energy: "norm(grad(u))^2", quantities: { q: formula }, ...theory } },
    geometry: "3d",
    mesh: box(1, 1, 1),
    materials: [{ theory: "mine", ...material }],
    conditions: [{ type: "fix", where: "boundary", values: { u } }],
    outputs: { q: { mean: "q" } },
  });
  return outputs.q;
}
