// Parts of the package that few problems need are fetched when one first does.
import { awaitHost } from "./budget.js";
import { SolveError } from "./errors.js";

export function onDemand<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: T | undefined;
  const missing = (cause: unknown): never => {
    const reason = "a part of the package could not be loaded; serve all of its dist/*.js side by side";
    throw new SolveError("internal", reason, [], { cause });
  };
  return async () => (loaded ??= await awaitHost(load).catch(missing));
}
