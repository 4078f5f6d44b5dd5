// The public functions, with each material typed by its theory's parameters. These follow from the theories' declarations.
import { onDemand } from "../base/on-demand.js";
import type { FileContent } from "../formats/text.js";
import type { WhereInput } from "../problem/schema/where.js";
import type { builtInTheories } from "../theories/index.js";
import type { Theory } from "../theory/define.js";
import type { Flat, ParameterInputs } from "../theory/parameters.js";
import type { Formula } from "../theory/schema.js";
import type { FormulaTheoryOf, Inferring, OptionsFor, PreparedOf, ResultOf } from "./inferred.js";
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
/** Of a theory that the problem defines as formulas. Its parameters are checked when the problem is read. */
type OpenMaterial<Name> = Name extends string ? Placed<Name> & { [parameter: string]: unknown } : never;
type PlainOf<T> = T extends Theory<infer P, infer Name> ? Flat<Placed<Name> & ParameterInputs<P>> : OpenMaterial<T>;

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
    : OpenMaterial<T>;

/** A material of a built-in theory, or of one of `Own`. */
export type Material<Own extends Theory | string = never> = MaterialOf<(typeof builtInTheories)[number] | Own>;

/** With theories of your own, write `Problem<typeof yours>`, or `Problem<"name">` for one under its key `theories`. */
export interface Problem<Own extends Theory | string = never> extends Omit<schema.Problem, "materials"> {
  materials: Material<Own>[];
}

export interface SolveOptions<Own extends Theory = never> extends Omit<solved.SolveOptions, "theories"> {
  /** Theories beside the built-in ones. */
  theories?: readonly Own[];
}

export interface DescribeOptions<Own extends Theory = never> extends Omit<described.DescribeOptions, "theories"> {
  theories?: readonly Own[];
}

/** A problem as an argument, whose own type is inferred as `P`. */
export type GivenProblem<Own extends Theory, P> = Problem<NoInfer<Own | FormulaTheoryOf<P>>> & Inferring<P>;

/** Solves a problem. Rejects with an `InputError` or a `SolveError`, whose `result` holds the steps that converged. */
export const solve = solved.solve as <Own extends Theory = never, const P = unknown>(
  problem: GivenProblem<Own, P>,
  options?: OptionsFor<P, SolveOptions<Own>>,
) => Promise<ResultOf<P>>;

/** Checks a problem and finds its size, without solving it. */
export const check = solved.check as <Own extends Theory = never, const P = unknown>(
  problem: GivenProblem<Own, P>,
  options?: OptionsFor<P, SolveOptions<Own>>,
) => Promise<ProblemSize>;

export type PrepareOptions<Own extends Theory = never> = Pick<
  SolveOptions<Own>,
  "files" | "parameters" | "theories" | "refine" | "threads" | "limits"
>;

/** Takes a copy of a problem that will be solved many times, with other parameters. */
export const prepare = (async (problem: schema.Problem, options?: solved.SolveOptions) =>
  (await prepared()).prepareProblem(problem, options)) as <Own extends Theory = never, const P = unknown>(
  problem: GivenProblem<Own, P>,
  options?: OptionsFor<P, PrepareOptions<Own>>,
) => Promise<PreparedOf<P>>;

/** A problem from YAML or JSON. Errors in it give their line, in `solve` too, as long as the object is not copied. */
export const parseProblem = parsed.parseProblem as (content: FileContent) => Problem;

/** The constants of a material, and its response to a state. */
export const describeMaterial: <Own extends Theory = never>(
  material: Material<NoInfer<Own>>,
  options?: DescribeOptions<Own>,
) => Promise<described.MaterialDescription> = described.describeMaterial;
