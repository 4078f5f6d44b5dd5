// Programs that compile against release 0.1.0, and so must go on compiling. They are never run.
import { check, parseProblem, solve } from "mindlin";
import type { Analysis, Output, Problem, Result, SolveOptions, Values } from "mindlin";
import * as queue from "mindlin/queue";
import { defineTheory, normSquared, scalar, type Theory } from "mindlin/theory";
import { sceneOf } from "mindlin/view";
import * as apart from "mindlin/worker";

declare const name: string;
declare const isModal: boolean;
declare const overrides: Record<string, number>;
declare const someOutputs: Record<string, Output>;
declare const someOutput: Output;
declare const analysis: Analysis;

const bar = {
  parameters: { E: 1, load: "2 * E" },
  geometry: "1d",
  mesh: { generator: "box", size: [1], cells: [4] },
  materials: [{ theory: "elasticity", E: "E", nu: 0 }],
  outputs: {
    tip: { probe: "u.x", at: [1] },
    u0: { probe: "u.x", at: [0] },
    along: { line: "u.x", from: [0], to: [1] },
    twice: { formula: "2 * tip" },
  },
} satisfies Problem;
const annotated: Problem = bar;
const parsed = parseProblem("");

export async function casts(): Promise<unknown[]> {
  const { outputs, curves } = await solve(bar);
  const modes = (await solve({ ...bar, analysis: { type: "modal" } })).outputs;
  const either = (await solve({ ...bar, analysis: isModal ? { type: "modal" } : { steps: 2 } })).outputs;
  const open = (await solve({ ...bar, analysis })).outputs;
  return [
    [outputs.tip as number, outputs.along as number[], outputs.twice as number, curves.along as number[][]],
    [outputs as Record<string, number>, outputs as { tip: number }, outputs as Record<string, number[]>],
    [modes.tip as number[], modes.frequencies as number[], modes.twice as number[]],
    [either.tip as number, either.tip as number[], open.tip as number[][], open.gaps as number[][]],
    (await solve({ ...bar, outputs: { some: someOutput } })).outputs.some as number[][],
    Array.isArray(outputs.tip) ? outputs.tip.length : outputs.tip,
  ];
}

export async function annotations(options: SolveOptions): Promise<Result[]> {
  const pending: Promise<Result> = apart.solve(bar, options);
  const outputs: Record<string, Values> = (await solve(bar, { onStep: (step: Result) => void step })).outputs;
  const solver: (problem: Problem, options?: SolveOptions) => Promise<Result> = isModal ? solve : apart.solve;
  const inferred: Awaited<ReturnType<typeof solve>> = await pending;
  const argument: Parameters<typeof solve>[0] = parsed;
  const settings: Parameters<typeof solve>[1] = { parameters: { whatever: 1 } };
  let last = await solve(parsed);
  sceneOf([last, await solve(bar)], { problem: bar });
  last = await (isModal ? solve : apart.solve)(bar);
  await check(bar, options);
  void outputs;
  return [inferred, last, await solver(bar), await solve(argument, settings)];
}

export async function computedNames(): Promise<Values[]> {
  const result = await solve(bar, { parameters: overrides });
  await solve(bar, { parameters: { [name]: 1, ...overrides } });
  await solve({ geometry: "1d", materials: bar.materials }, { parameters: overrides });
  await solve({ ...bar, parameters: overrides }, { parameters: { whatever: 1 } });
  const more = await solve({ ...bar, outputs: { ...someOutputs, [name]: someOutput, tip: bar.outputs.tip } });
  const spread = await solve({ ...bar, outputs: { ...someOutputs, tip: bar.outputs.tip } });
  result.outputs.mine = 1;
  return [
    [result.outputs[name], result.curves[name], result.parameters[name], more.outputs.other, spread.outputs.other],
    [0, 1].map((k) => result.outputs[`u${k}`] as number),
    Object.keys(result.outputs).map((key) => result.outputs[key]),
    Object.values(result.outputs),
  ];
}

export async function problemsInVariables(): Promise<number[]> {
  const parameters = { whatever: 1 };
  const changed = await solve(
    { ...parsed, parameters: { ...parsed.parameters, more: 1 }, outputs: { ...parsed.outputs, more: { max: "u.x" } } },
    { parameters: { whatever: 1 } },
  );
  const other = { ...bar, parameters, outputs: { other: { max: "u.x" } } } satisfies Problem;
  const values = [changed.outputs.concentration as number, changed.outputs.more as number];
  for (const problem of [bar, other])
    values.push((await solve(problem, { parameters: { whatever: 2 } })).outputs.other as number);
  for (const problem of [annotated, parsed, JSON.parse("")])
    values.push((await solve(problem, { parameters: { whatever: 2 } })).outputs.whatever as number);
  return [...values, (await solve(annotated, { parameters })).outputs.whatever as number];
}

const userTheory = defineTheory({
  name: "own",
  parameters: {},
  fields: { w: scalar({ order: 1 }) },
  energy: ({ w }) => normSquared(w.grad),
});

export const explicit = solve<typeof userTheory>(
  { ...bar, materials: [{ theory: "own" }] },
  { theories: [userTheory] },
);

// A library that writes declarations must be able to name what is inferred.
export const exported = [await solve(bar), (await solve(bar)).outputs, await apart.sweep(bar, {})] as const;

export const wrapped = <Own extends Theory>(problem: Problem<Own>, options: SolveOptions<Own>): Promise<Result> =>
  solve(problem, options);

export async function generic<Given extends Problem>(problem: Given, options: SolveOptions): Promise<Values[]> {
  const { outputs } = await solve(problem, { parameters: { E: 2 }, onStep: (step) => void step.outputs.tip });
  const result: Result = await apart.solve(problem, { parameters: overrides });
  const { rows } = await apart.sweep(problem, { vary: { E: [1] } });
  return [outputs.tip as number, result.outputs[name], (await solve(problem, options)).time, rows[0].outputs.tip];
}

export interface Labelled extends Problem {
  label: string;
}

export async function studies(options: apart.SweepOptions, fitting: apart.FitOptions): Promise<apart.Sweep[]> {
  const sweep = await apart.sweep(bar, { vary: { [name]: [1, 2] }, parameters: overrides });
  const rows: apart.SweepRow[] = sweep.rows.filter(({ outputs }) => (outputs.tip as number) > 0 && outputs[name]);
  await apart.fit(bar, fitting);
  await apart.fit(bar, { data: "", free: [name] });
  return [sweep, await apart.sweep(bar, options), await queue.sweep(bar, { ...options, queue: "", resume: rows })];
}
