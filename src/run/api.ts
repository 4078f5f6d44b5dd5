// The public functions, with each material typed by its theory's parameters. These follow from the theories' declarations.
import { onDemand } from "../base/on-demand.js";
import type { FileContent } from "../formats/text.js";
import type { WhereInput } from "../problem/schema/where.js";
import type { Result } from "../result/result.js";
import type { builtInTheories } from "../theories/index.js";
import type { Theory } from "../theory/define.js";
import type { Flat, ParameterInputs } from "../theory/parameters.js";
import type { Formula } from "../theory/schema.js";
import type { PreparedProblem } from "./prepared.js";
import type { ProblemSize } from "./size.js";
import * as described from "../problem/materials/describe.js";
import * as parsed from "../problem/input/parse.js";
import type * as schema from "../problem/schema/problem.js";
import * as solved from "./solve.js";

const prepared = onDemand(() => import("./prepared.js"));

type Placed<Name> = {
  theory: Name;
  where?: WhereInput;
  orders?: Record<string, Formula>;
  splines?: string[];
  grains?: schema.MaterialInput["grains"];
};
type PlainOf<T> = T extends Theory<infer P, infer Name> ? Flat<Placed<Name> & ParameterInputs<P>> : never;

/** A cell whose materials are typed too. */
type Meshed<Cell, All> = Cell extends { mesh: unknown }
  ? Flat<Omit<Cell, "materials"> & { materials: PlainOf<Exclude<All, { name: "two-scale" }>>[] }>
  : Cell;
type FromCell<All> = { homogenized: Meshed<NonNullable<schema.MaterialInput["homogenized"]>, All> };

type MaterialOf<T, All = T> =
  T extends Theory<infer P, infer Name>
    ? Name extends "two-scale"
      ? Flat<Placed<Name> & { unitCell: Meshed<schema.NestedInput, All> }>
      : PlainOf<T> | ("C" extends keyof P ? Flat<Placed<Name> & FromCell<All> & Partial<ParameterInputs<P>>> : never)
    : never;

/** A material of a built-in theory, or of one of `Own`. */
export type Material<Own extends Theory = never> = MaterialOf<(typeof builtInTheories)[number] | Own>;

/** With theories of your own, write `Problem<typeof yours>`. */
export interface Problem<Own extends Theory = never> extends Omit<schema.Problem, "materials"> {
  materials: Material<Own>[];
}

export interface SolveOptions<Own extends Theory = never> extends Omit<solved.SolveOptions, "theories"> {
  /** Theories beside the built-in ones. */
  theories?: readonly Own[];
}

export interface DescribeOptions<Own extends Theory = never> extends Omit<described.DescribeOptions, "theories"> {
  theories?: readonly Own[];
}

type Solving<Answer> = <Own extends Theory = never>(
  problem: Problem<NoInfer<Own>>,
  options?: SolveOptions<Own>,
) => Promise<Answer>;

/** Solves a problem. Rejects with an `InputError` or a `SolveError`, whose `result` holds the steps that converged. */
export const solve: Solving<Result> = solved.solve;

/** Checks a problem and finds its size, without solving it. */
export const check: Solving<ProblemSize> = solved.check;

export type PrepareOptions<Own extends Theory = never> = Pick<
  SolveOptions<Own>,
  "files" | "parameters" | "theories" | "refine" | "threads" | "limits"
>;

/** Takes a copy of a problem that will be solved many times, with other parameters. */
export const prepare: <Own extends Theory = never>(
  problem: Problem<NoInfer<Own>>,
  options?: PrepareOptions<Own>,
) => Promise<PreparedProblem> = async (problem, options) => (await prepared()).prepareProblem(problem, options);

/** A problem from YAML or JSON. Errors in it give their line, in `solve` too, as long as the object is not copied. */
export const parseProblem = parsed.parseProblem as (content: FileContent) => Problem;

/** The constants of a material, and its response to a state. */
export const describeMaterial: <Own extends Theory = never>(
  material: Material<NoInfer<Own>>,
  options?: DescribeOptions<Own>,
) => Promise<described.MaterialDescription> = described.describeMaterial;
