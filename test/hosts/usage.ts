// Compiled against the installed package, and never run. Each expected error must be one.
import { check, describeMaterial, type Material, parseProblem, type Problem, solve } from "mindlin";
import { defineTheory, normSquared, positive, scalar, type Theory } from "mindlin/theory";
import { MindlinView, sceneOf } from "mindlin/view";
import { solve as solveApart } from "mindlin/worker";

const rest: Omit<Problem, "materials"> = { geometry: "1d", mesh: { generator: "box", size: [1], cells: [1] } };

export const materials: Material[] = [
  { theory: "j2", E: 1, nu: "0.1 + x", yieldStress: 1, where: "left", orders: { u: 1 } },
  { theory: "micromorphic", E: 1, nu: 0, mindlin: { b1: 1, a10: 2 } },
  // @ts-expect-error: misspelt
  { theory: "elasticity", E: 1, mu_: 1 },
  // @ts-expect-error: of another theory
  { theory: "elasticity", E: 1, yieldStress: 1 },
  // @ts-expect-error: no number
  { theory: "elasticity", E: true },
  // @ts-expect-error: missing
  { theory: "j2", E: 1, nu: 0 },
  // @ts-expect-error: no such model
  { theory: "strain-gradient", E: 1, nu: 0, gradient: { model: "couple", length: 1 } },
  // @ts-expect-error: misspelt in a group
  { theory: "micromorphic", E: 1, nu: 0, mindlin: { b9: 1 } },
  // @ts-expect-error: no such theory
  { theory: "elastic" },
];

const userTheory = defineTheory({
  name: "own",
  parameters: { k: positive("stress") },
  fields: { w: scalar({ order: 1 }) },
  energy: ({ w }, { k }) => normSquared(w.grad).times(k),
});
const theories = [userTheory];

await solve({ ...rest, materials: [{ theory: "own", k: 1 }, ...materials] }, { theories });
await solveApart({ ...rest, materials: [{ theory: "own", k: 1 }] }, { theories, workerUrl: "/solver.js" });
new MindlinView().scene = sceneOf(await solve(parseProblem(""), { theories }));
await check({ ...rest, materials: [{ theory: "loaded", k: 1 }] }, { theories: [] as Theory[] });
describeMaterial({ theory: "own", k: 1 }, { theories });
// @ts-expect-error: misspelt
await solve({ ...rest, materials: [{ theory: "own", k: 1, c: 1 }] }, { theories });
// @ts-expect-error: the theory is not passed
await solveApart({ ...rest, materials: [{ theory: "own", k: 1 }] });
await solve({
  ...rest,
  // @ts-expect-error: misspelt within a cell
  materials: [{ theory: "two-scale", unitCell: { mesh: { file: "cell.msh" }, materials: [{ theory: "j2", e: 1 }] } }],
});
// @ts-expect-error: no such condition
await solve({ ...rest, materials, conditions: [{ type: "fixed", where: "xmin" }] });

/** The paths of the parameters that take anything. A `Parameter<Value>` without its second argument makes one. */
type Loose<T, Path extends string> = unknown extends T
  ? Path
  : T extends readonly (infer Entry)[]
    ? Loose<Entry, Path>
    : T extends object
      ? { [Key in keyof T & string]-?: Loose<T[Key], `${Path}.${Key}`> }[keyof T & string]
      : never;
type LooseIn<M> = M extends { theory: infer Name extends string } ? Loose<M, Name> : never;

declare const loose: LooseIn<Material>;
// The keys of a surface law depend on the materials at its faces.
export const none: `${string}.conditions.law.${string}` = loose;

export async function studies(problem: import("mindlin").Problem): Promise<(number | undefined)[]> {
  const { sweep, fit } = await import("mindlin/worker");
  const queue = await import("mindlin/queue");
  const { rows } = await sweep(problem, { vary: { length: [1, 2], size: "log:1:100:9" }, seeds: 3 });
  const { statistics } = await queue.sweep(problem, { queue: "redis://host", seeds: 3, resume: rows });
  const { standardErrors } = await fit(problem, { data: [{ size: 1, force: 2 }], free: ["length"] });
  // @ts-expect-error A queue needs its address.
  await queue.sweep(problem, { seeds: 3 });
  return [statistics[0].mean.force, standardErrors.length];
}
