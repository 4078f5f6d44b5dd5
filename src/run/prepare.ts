// From a problem to its equations on its own mesh, and from those to its result.
import type { Monitor } from "../base/monitor.js";
import { onDemand } from "../base/on-demand.js";
import { badCheckpoint } from "../formats/checkpoint.js";
import type { Mesh } from "../mesh/mesh.js";
import { buildMesh } from "../problem/mesh/mesh.js";
import { requireFewUnknowns, requireSmallBox } from "../problem/mesh/size.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result } from "../result/result.js";
import type { RunHooks } from "./analyses/kind.js";
import { meshOf } from "./analyses/requirements.js";
import type { SolveCache } from "./cache.js";
import { define, type Definition, type ProblemOptions } from "./define.js";
import { type Discretisation, discretise } from "./discretise.js";
import { recall } from "./recall.js";
import { unpaired } from "./unpaired.js";

const refinement = onDemand(() => import("../mesh/refine.js"));

export async function prepare(
  input: Problem,
  options: ProblemOptions,
  monitor: Monitor,
  cache?: SolveCache,
): Promise<Discretisation> {
  const definition = await define(input, options, monitor, cache);
  return discretise(definition, await monitor.during("mesh", () => readMesh(definition, cache)), monitor, cache);
}

/** A fingerprint takes in the mesh itself, so its file, which may be large, goes unnoted. */
async function readMesh(
  { problem, analysis, parameters, regions, refinements, options }: Definition,
  cache?: SolveCache,
): Promise<Mesh> {
  const given = meshOf(problem, analysis);
  requireSmallBox(given, regions, parameters);
  const input = (options.isUnpaired && unpaired(given)) || given;
  const inputs = { parameters, files: options.files };
  const coarse = await recall(cache?.mesh, [], inputs, ({ parameters, files }) => buildMesh(input, parameters, files));
  requireFewUnknowns(coarse, regions, { refinements });
  return recall(cache?.refined, [coarse, refinements], inputs, async () =>
    refinements > 0 ? (await refinement()).refineMesh(coarse, refinements) : coarse,
  );
}

/** Runs the analysis that the problem asks for, and then stops the threads of its kernel. */
export async function runAnalysis(prepared: Discretisation, monitor: Monitor, hooks: RunHooks = {}): Promise<Result> {
  const { analysis } = prepared;
  try {
    if (hooks.resume && !analysis.traits.inSteps) throw badCheckpoint("only an analysis in time can be resumed");
    return await (await analysis.load()).run(analysis.input, prepared, monitor, hooks);
  } finally {
    prepared.model.scope.pool.stop();
  }
}
