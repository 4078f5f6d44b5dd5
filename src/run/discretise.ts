// A definition on a mesh: its model, equations and outputs, with every check that needs no solution.
import { charge } from "../base/budget.js";
import { requireWithin } from "../base/limits.js";
import type { Monitor } from "../base/monitor.js";
import { onDemand } from "../base/on-demand.js";
import type { Warning } from "../base/warnings.js";
import { availableThreads, Kernel, type Scope } from "../kernel/kernel.js";
import { type Mesh, totalCells } from "../mesh/mesh.js";
import { Laws } from "../model/laws/laws.js";
import { checkMaterials } from "../model/laws/material-checks.js";
import { type Body, Model } from "../model/state/model.js";
import { readPointMasses, readSplits, readSurfaces } from "../problem/conditions/model-parts.js";
import { readInitial } from "../problem/materials/initial.js";
import { assignMaterials } from "../problem/materials/materials.js";
import { requireFewUnknowns } from "../problem/mesh/size.js";
import { ModelSolution } from "../problem/outputs/finite-elements.js";
import { Outputs } from "../problem/outputs/outputs.js";
import type { Problem } from "../problem/schema/problem.js";
import type { KeptSystem } from "../solvers/stepping/kept-system.js";
import type { CellDriver } from "./analyses/kind.js";
import type { KernelCache, SolveCache } from "./cache.js";
import type { Definition } from "./define.js";
import type { CellContext } from "./homogenized-materials.js";
import { type Inputs, recall } from "./recall.js";
import { readStages, type Stages } from "./stages.js";

export interface Discretisation extends Definition, Stages {
  model: Model;
  laws: Laws;
  outputs: Outputs;
  driver?: CellDriver;
  /** About cells and conditions. */
  warnings: Warning[];
  /** If the laws have a constant tangent, and will be solved again. */
  keptSystem?: KeptSystem;
}

/** What each cell is made of, and where fields part. */
export interface Filling extends Pick<Body, "materialOfCell" | "grains" | "splits"> {
  warnings: Warning[];
}

const grainTables = onDemand(() => import("../problem/materials/grain-tables.js"));

const twoScale = onDemand(() => import("./two-scale.js"));

/** Fewer cells are never worth a memory that threads can share. */
const SHARED_CELLS = 100;

/** The mesh must have the sets that the problem names. The definition is left as it was. */
export async function discretise(
  definition: Definition,
  mesh: Mesh,
  monitor: Monitor,
  cache?: SolveCache,
): Promise<Discretisation> {
  const { problem, analysis, parameters, regions, options: given } = definition;
  const sources = given.sources ?? definition.sources.copy();
  const options = { ...given, sources, files: sources.noting(given.files) };
  const warnings = [...definition.warnings];
  const Driver = await analysis.loadDriver?.();
  const threads = threadsFor(definition, mesh);
  const kept = cache?.enter(mesh, threads);
  const scope = options.scope ?? kept?.scope ?? new Kernel(threads);
  const laws = await buildLaws({ problem, parameters, options, monitor, warnings }, definition, mesh, scope, kept);
  sources.noteTheories(laws, (m) =>
    Boolean(
      options.tracer?.region(m) ?? options.theories?.some(({ name }) => name === regions[m].material.theory.name),
    ),
  );
  return monitor.timed("model", () => {
    const { model } = laws;
    const driver = Driver && new Driver(problem, parameters, laws);
    const stages = readStages(definition, laws, driver);
    const singles = analysis.singles?.(analysis.input, laws) ?? [];
    const outputs = new Outputs(new ModelSolution(model, parameters), problem.outputs ?? {}, parameters, {
      ...analysis,
      singles,
    });
    warnings.push(...stages.warnings);
    return {
      ...definition,
      ...stages,
      options,
      sources,
      model,
      laws,
      outputs,
      driver,
      warnings,
      keptSystem: kept?.keptSystem,
    };
  });
}

const nests = ({ materials }: Problem): boolean => materials.some(({ unitCell }) => unitCell);

function threadsFor({ problem, parameters, options }: Definition, mesh: Mesh): number {
  const limit = options.threads === undefined ? undefined : parameters.count(options.threads, ["threads"]);
  return totalCells(mesh.blocks) < SHARED_CELLS && !nests(problem) ? 1 : availableThreads(limit);
}

/** The model in its initial state, with the laws of its cells and faces. */
async function buildLaws(
  context: CellContext,
  { analysis, regions }: Definition,
  mesh: Mesh,
  scope: Scope,
  kept?: KernelCache,
): Promise<Laws> {
  const { problem, options, monitor, warnings } = context;
  const inputs = { parameters: context.parameters, files: options.files };
  const nesting = nests(problem) ? await (await twoScale()).nestCells(regions, scope, context) : undefined;
  return monitor.during("model", async () => {
    const cells = totalCells(mesh.blocks);
    charge(5000 * cells + 100 * mesh.points.length, 200 * cells + 16 * mesh.points.length);
    const { warnings: ofGrains, ...filling } = await recall(kept?.filling, [], inputs, (read) =>
      fill(problem, mesh, scope, read),
    );
    warnings.push(...ofGrains);
    const body = { mesh, regions: nesting?.regions ?? regions, ...filling, solver: problem.solver };
    const build = ({ parameters }: Inputs, home: Scope): Laws => {
      requireFewUnknowns(mesh, regions, { materialOfCell: body.materialOfCell });
      const model = new Model(home, body, kept?.layoutOf(body));
      requireWithin("unknowns", model.unknowns.nodalCount, ["mesh"]);
      checkMaterials(model);
      readInitial(problem, parameters, model);
      const surfaces = readSurfaces(problem, parameters, options.tracer);
      const laws = new Laws(
        model,
        surfaces,
        analysis.traits.addsOperators,
        readPointMasses(problem, parameters, model),
      );
      nesting?.attach(laws);
      return laws;
    };
    return kept ? kept.lawsOf(body.regions, inputs, build) : build(inputs, scope);
  });
}

async function fill(problem: Problem, mesh: Mesh, scope: Scope, { parameters, files }: Inputs): Promise<Filling> {
  const warnings: Warning[] = [];
  const materialOfCell = assignMaterials(scope, mesh, problem.materials, parameters);
  const hasGrains = problem.materials.map((material) => material.grains !== undefined);
  const filled = { scope, mesh, materialOfCell, hasGrains, parameters, files, warnings };
  const grains: Body["grains"] = [];
  for (const [m, material] of problem.materials.entries())
    grains.push(material.grains && (await (await grainTables()).readGrains(material.grains, m, filled)));
  return { materialOfCell, grains, splits: readSplits(problem, parameters), warnings };
}
