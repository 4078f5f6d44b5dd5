// What is inferred from a literal problem. It is compiled and never run, and each expected error must be one.
import { check, prepare, type PreparedProblem, type Problem, type ResultOf, solve, type Values } from "mindlin";
import * as queue from "mindlin/queue";
import * as apart from "mindlin/worker";

type Same<A, B> = [A, B] extends [B, A] ? true : false;
/** `is<T>()(value)` compiles only if the value has just that type. */
declare const is: <Wanted>() => <Given>(
  value: Given,
  ...proof: Same<Given, Wanted> extends true ? [] : [never]
) => void;

const bar = {
  parameters: { E: 1, load: "2 * E" },
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [4] },
  materials: [{ theory: "elasticity", E: "E", nu: 0 }],
  outputs: { tip: { probe: "u.x", at: [1] }, along: { line: "u.x", from: [0], to: [1] }, half: { formula: "tip / 2" } },
} satisfies Problem;

const result: ResultOf<typeof bar> = await solve(bar, { onStep: ({ outputs }) => is<number>()(outputs.tip) });
is<number>()(result.outputs.tip);
is<number>()(result.outputs.half);
is<number[]>()(result.outputs.along);
is<number[][]>()(result.curves.along);
is<number>()(result.parameters.load);
is<number>()((await apart.solve(bar, { parameters: { E: 2 } })).outputs.tip);
is<number>()((await (await prepare(bar)).solve({ parameters: { E: "3" } })).outputs.tip);
is<number[]>()((await apart.sweep(bar, { vary: { E: [1, 2] } })).rows.map(({ outputs }) => outputs.tip));
is<number>()((await queue.sweep(bar, { queue: "", vary: { E: "1,2" } })).rows[0].outputs.tip);
export const prepared = await prepare(bar);
export const plain: PreparedProblem = prepared;
// @ts-expect-error: the helper tells types apart
is<Values>()(result.outputs.tip);

// @ts-expect-error: a misspelt output is no number
result.outputs.tipp.toFixed(2);
// @ts-expect-error: nor a list
result.outputs.alogn.map(Math.abs);
// @ts-expect-error: a line is no number
result.outputs.along.toFixed(2);

// @ts-expect-error: misspelt
await solve(bar, { parameters: { E: 1, laod: 1 } });
// @ts-expect-error: misspelt
await check(bar, { parameters: { laod: 1 } });
// @ts-expect-error: misspelt
await apart.solve(bar, { parameters: { laod: 1 } });
// @ts-expect-error: misspelt
await prepare(bar, { parameters: { laod: 1 } });
// @ts-expect-error: misspelt
await (await prepare(bar)).solve({ parameters: { laod: 1 } });
// @ts-expect-error: misspelt
await apart.sweep(bar, { vary: { laod: [1] } });
// @ts-expect-error: misspelt
await queue.sweep(bar, { queue: "", vary: { laod: [1] } });
// @ts-expect-error: misspelt
await apart.fit(bar, { data: "", free: ["E"], parameters: { laod: 1 } });
// @ts-expect-error: it has none
await solve({ geometry: "1d", materials: bar.materials }, { parameters: { load: 1 } });

// @ts-expect-error: a misspelt key of the problem
await solve({ ...bar, condition: [] });
// @ts-expect-error: of an output
await solve({ ...bar, outputs: { tip: { probe: "u.x", at: [1], expectd: 1 } } });
// @ts-expect-error: of the options
await solve(bar, { parameter: { E: 1 } });

const { outputs: mixed } = await solve({
  ...bar,
  outputs: {
    ends: { probe: "u.x", at: [[0], [1]] },
    byGrain: { mean: "u.x", per: "grains" },
    doubled: { formula: "2 * ends" },
    further: { formula: "doubled + 1" },
    plain: { formula: "2 * E" },
  },
});
is<number[]>()(mixed.ends);
is<number[]>()(mixed.byGrain);
is<Values>()(mixed.further);
is<number>()(mixed.plain);

// One shape of a spectrum has numbers where the whole has lists.
await solve({ ...bar, analysis: { type: "modal" } }, { onStep: ({ outputs }) => is<Values>()(outputs.tip) });

const theories = { string: { fields: { w: { type: "scalar", order: 1 } }, energy: "norm(grad(w))^2" } } as const;
const typed: Problem<"string"> = { ...bar, theories, materials: [{ theory: "string", tension: 1 }] };
await solve(typed);
await apart.sweep(typed, { vary: { E: [1] } });
await prepare({ ...bar, theories, materials: [{ theory: "string", tension: 1 }, ...bar.materials] });
await solve({
  ...bar,
  theories: { soft: { extends: "elasticity" } },
  materials: [{ theory: "two-scale", unitCell: { mesh: bar.mesh, materials: [{ theory: "soft", E: 1, nu: 0 }] } }],
});
// @ts-expect-error: misspelt
await solve({ ...bar, theories, materials: [{ theory: "strnig" }] });
// @ts-expect-error: not defined
await solve({ ...bar, materials: [{ theory: "string" }] });
// @ts-expect-error: a misspelt built-in theory
await solve({ ...bar, theories, materials: [{ theory: "elastic", E: 1, nu: 0 }] });
// @ts-expect-error: a misspelt parameter of one
await solve({ ...bar, theories, materials: [{ theory: "elasticity", E: 1, mu_: 0 }] });
// @ts-expect-error: a misspelt key of the theory
await solve({ ...bar, theories: { soft: { extend: "elasticity" } } });

await solve({ ...bar, mesh: { generator: "voxels", size: [1, 1], image: [new Uint8Array(2), [0, "E"]] } });
await solve({ ...bar, mesh: { generator: "voxels", size: [1, 1, 1], image: [[new Float32Array(2)]] } });
// @ts-expect-error: it has no rows
await solve({ ...bar, mesh: { generator: "voxels", size: [1, 1], image: new Uint8Array(4) } });
