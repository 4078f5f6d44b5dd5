// Stands in for the package where a driver imports it, and gives every problem one `solver`. It is its own resolution hook.
import * as mindlin from "mindlin";

export * from "mindlin";

const solver = new URL(import.meta.url).searchParams.get("solver");

/** The solves that multigrid finished, those in which it gave way, and the others. */
export const tally = { iterative: 0, stalled: 0, direct: 0, linearIterations: 0 };

export async function solve(problem, options) {
  const result = await mindlin.solve({ ...problem, solver }, options);
  tally[result.stats.fallbacks > 0 ? "stalled" : result.stats.solver]++;
  tally.linearIterations += result.stats.linearIterations;
  return result;
}

export const resolve = (specifier, context, next) =>
  next(specifier === "mindlin" && context.parentURL !== import.meta.url ? import.meta.url : specifier, context);
