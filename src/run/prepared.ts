// A problem that is solved many times, with other parameters.
import { InputError } from "../base/errors.js";
import { type Problem, problemSchema } from "../problem/schema/problem.js";
import type { Result } from "../result/result.js";
import { validate } from "../theory/schema.js";
import { SolveCache } from "./cache.js";
import { reporting, type SolveOptions, solveWith } from "./solve.js";

/** The options that may differ from one solve of a prepared problem to the next. */
export type RunOptions = Pick<SolveOptions, "parameters" | "onStep" | "onProgress" | "signal" | "resume">;

/** It holds the memory of one solve for as long as anything refers to it, and there is nothing to dispose of. */
export interface PreparedProblem {
  /** Gives the bits of `solve`, and repeats only the work that the changes since the last call touch. */
  solve(options?: RunOptions): Promise<Result>;
}

/** Solves one problem again and again. Only its parameters, its files and the `RunOptions` may differ between calls. */
export class RepeatedSolver {
  /** A solve takes it away while it runs, so one that overlaps starts its own. */
  private idle?: SolveCache;

  /** Errors get the lines that they have in `given`, of which `problem` may be a copy. */
  async solve(problem: Problem, options: SolveOptions, given = problem): Promise<Result> {
    // A resumed run begins in a state of its own, and perhaps on another mesh.
    if (options.resume) return reporting(given, options, () => solveWith(problem, options));
    const cache = this.idle ?? new SolveCache();
    this.idle = undefined;
    const { holdsKernel, monitor } = cache;
    let hasReported = false;
    const onStep = options.onStep && ((step: Result) => ((hasReported = true), options.onStep!(step)));
    const attempt = async (): Promise<Result> => {
      try {
        const result = await reporting(given, options, () => solveWith(problem, { ...options, onStep }, cache));
        cache.endSolve();
        return result;
      } catch (error) {
        cache.abandonSolve();
        throw error;
      }
    };
    try {
      return await attempt();
    } catch (error) {
      // What was kept may have taken the room that a fresh solve has.
      const isCrowded = holdsKernel && error instanceof InputError && error.code === "too-large";
      if (isCrowded && !hasReported && monitor.position.step <= 1) return await attempt();
      throw error;
    } finally {
      this.idle = cache;
    }
  }
}

function copied(problem: Problem): Problem {
  const valid = validate(problemSchema, problem);
  try {
    return structuredClone(valid);
  } catch (cause) {
    throw new InputError("invalid-value", "a problem must be plain data", [], { cause });
  }
}

export function prepareProblem(given: Problem, options: SolveOptions = {}): Promise<PreparedProblem> {
  const fixed = {
    ...options,
    theories: options.theories && [...options.theories],
    limits: options.limits && { ...options.limits },
  };
  const held = { ...options.parameters };
  return reporting(given, {}, async () => {
    const problem = copied(given);
    const solver = new RepeatedSolver();
    return {
      solve({ parameters, onStep, onProgress, signal, resume } = {}) {
        const all = { ...fixed, parameters: { ...held, ...parameters }, onStep, onProgress, signal, resume };
        return solver.solve(problem, all, given);
      },
    };
  });
}
