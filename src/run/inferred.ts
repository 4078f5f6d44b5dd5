// What the type `P` of a given problem tells about its options and its result.
//
// Each of these narrows the plain type by an intersection. So a result is still a `Result`, and takes any computed name.
import type { Values } from "../problem/outputs/values.js";
import type { Result } from "../result/result.js";
import type { Formula } from "../theory/schema.js";
import type { Member, OutputShapes, RunKindOf, SteppedKind } from "./output-shapes.js";
import type { RunOptions } from "./prepared.js";

/**
 * Is `object`, but lets the compiler infer `P`. Joined to a problem's plain type, it leaves the argument to be checked
 * against that alone, and so for unknown keys too, which a constraint on `P` would let pass. With `unknown` in its
 * place, `const P` would lose the text of formulas.
 */
export type Inferring<P> = [P] extends [never] ? P : object;

/** The theories that a problem defines as formulas: by its keys, or by the open materials of a `Problem<"name">`. */
export type FormulaTheoryOf<P> =
  | (P extends { theories: infer Theories } ? keyof Theories & string : never)
  | (P extends { materials: readonly (infer Given)[] } ? OpenTheory<Given> : never);

type OpenTheory<Given> = Given extends { theory: infer Name extends string }
  ? string extends keyof Given
    ? Name
    : never
  : never;

/**
 * The key `$schema` tells a `Problem`, and whatever extends one or is spread from one. Those may have any parameters,
 * although the compiler drops the index signature from `{ ...problem.parameters, more: 1 }`.
 */
type OpenName<Key> = Key extends "$schema" ? string : never;

type ParameterNameOf<P> =
  | OpenName<keyof P>
  | (P extends { geometry: string } ? DeclaredName<Member<P, "parameters">> | OpenName<keyof P> : string);

/** The compiler checks no keys against an empty type, so this gives it one. */
type DeclaredName<Parameters> = Parameters extends object ? keyof Parameters & string : "(no parameters)";

type ByParameter<Names extends string, Value> = { readonly [Name in Names]?: Value };

type KindOfProblem<P> = RunKindOf<Member<P, "analysis">>;

export type OutputsOf<P> = P extends { geometry: string }
  ? OutputShapes<P extends { outputs: infer Outputs } ? Outputs : Record<never, never>, KindOfProblem<P>>
  : unknown;

type CurvesOf<Outputs> = {
  [Name in keyof Outputs]: Values extends Outputs[Name] ? Result["curves"][string] : Outputs[Name][];
};

/** The result of a problem of the type `P`. It is a plain `Result` if that type names nothing. */
export type ResultOf<P> = Result &
  (P extends { geometry: string }
    ? [keyof OutputsOf<P> | (P extends { parameters: object } ? "some" : never)] extends [never]
      ? unknown
      : {
          outputs: OutputsOf<P>;
          readonly curves: KindOfProblem<P> extends SteppedKind ? CurvesOf<OutputsOf<P>> : unknown;
          parameters: P extends { parameters: infer Given } ? { -readonly [Name in keyof Given]: number } : unknown;
        }
    : unknown);

/** The shapes of a spectrum have other outputs than the whole. */
type StepOf<P> = Result & (KindOfProblem<P> extends SteppedKind ? ResultOf<P> : unknown);

interface InferredOptions<P> {
  /** Other values for some of the problem's parameters. */
  parameters?: ByParameter<ParameterNameOf<P>, Formula>;
  /** Called with each recorded step, the last included, or with each shape of a spectrum. The run waits for a promise. */
  onStep?: (step: StepOf<P>) => void | Promise<void>;
  /** For each parameter a list, or text: `0.1,0.2`, `lin:0:1:5` or `log:1:100:9`. Every combination is solved. */
  vary?: ByParameter<ParameterNameOf<P>, readonly number[] | string>;
}

/** The same options, with the names of `P`. */
export type OptionsFor<P, Options> = Omit<Options, keyof InferredOptions<unknown>> &
  Pick<InferredOptions<P>, keyof Options & keyof InferredOptions<unknown>>;

/** A `PreparedProblem` with the names of `P`. */
export interface PreparedOf<P> {
  /** Gives the bits of `solve`, and repeats only the work that the changes since the last call touch. */
  solve(options?: OptionsFor<P, RunOptions>): Promise<ResultOf<P>>;
}
