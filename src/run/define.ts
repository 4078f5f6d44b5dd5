// The half of a problem that needs no mesh: validated, with its parameters read and its materials traced.
import type { Monitor } from "../base/monitor.js";
import { onDemand } from "../base/on-demand.js";
import type { Warning } from "../base/warnings.js";
import type { Files } from "../formats/files.js";
import type { Scope } from "../kernel/kernel.js";
import type { Region } from "../model/spaces/unknowns.js";
import { ParameterScope } from "../problem/input/parameters.js";
import { readRegion, theoriesWith } from "../problem/materials/materials.js";
import type { Tracer } from "../problem/materials/tracer.js";
import { type MaterialInput, type Problem, problemSchema } from "../problem/schema/problem.js";
import type { Theory } from "../theory/define.js";
import { dimensionOf } from "../theory/geometry.js";
import { type Formula, validate } from "../theory/schema.js";
import { requireSuited } from "./analyses/requirements.js";
import { analysisOf, type ChosenAnalysis } from "./analyses/table.js";
import type { SolveCache } from "./cache.js";
import { Sources } from "./fingerprint.js";
import type { HomogenizationContext } from "./homogenized-materials.js";
import { type Inputs, recall } from "./recall.js";

const cellSolver = onDemand(() => import("./homogenized-materials.js"));
const tableReader = onDemand(() => import("../problem/input/tables.js"));

export interface ProblemOptions {
  /** The files that the problem names. Nothing else is read. */
  files?: Files;
  /** Other values for some of the problem's parameters. */
  parameters?: Readonly<Record<string, Formula>>;
  /** Theories beside the built-in ones. */
  theories?: readonly Theory[];
  /** How many times to halve every cell of the mesh. */
  refine?: number;
  /** The most threads to use, which changes no bit of the result. As many as pay, unless given. */
  threads?: number;

  /** @internal Set if all recorded outputs will be written as one text. */
  isWritten?: boolean;
  /** @internal Set to mesh a polygon as the checkpoints of format 1 may have it. */
  isUnpaired?: boolean;
  /** @internal */
  tracer?: Tracer;
  /** @internal Where a unit cell is built: in the kernel of its body. */
  scope?: Scope;
  /** @internal Those of the body that a cell belongs to. */
  sources?: Sources;
  /** @internal Is told the parameters and tables that a cell uses. */
  onRead?: Inputs["onRead"];
}

/** It holds no kernel memory, and may be discretised any number of times. */
export interface Definition {
  problem: Problem;
  options: ProblemOptions;
  analysis: ChosenAnalysis;
  parameters: ParameterScope;
  regions: readonly Region[];
  /** How many times the problem's mesh is halved. */
  refinements: number;
  /** The files and theories that have been read so far. */
  sources: Sources;
  /** Of the cells that materials take their constants from. */
  warnings: readonly Warning[];
}

/** With what solving the cells of homogenized materials has left. */
export interface TracedMaterials extends Pick<Definition, "regions" | "sources" | "warnings"> {
  counts: Monitor["counts"];
}

export async function define(
  input: Problem,
  given: ProblemOptions,
  monitor: Monitor,
  cache?: SolveCache,
): Promise<Definition> {
  const problem = cache?.validated(input) ?? validate(problemSchema, input);
  const sources = given.sources ?? new Sources();
  const options = { ...given, sources, files: sources.noting(given.files) };
  const parameters = await readParameters(problem, options);
  const theories = await theoriesWith(options.theories, problem);
  const inputs = { parameters, files: options.files, onRead: options.onRead };
  const traced = await recall(cache?.materials, [options.tracer], inputs, ({ parameters, files, onRead }) =>
    traceMaterials({
      problem,
      parameters,
      theories,
      options: { ...options, files, onRead, sources: new Sources() },
      monitor,
      warnings: [],
      solved: new Map(),
    }),
  );
  const { regions, warnings } = traced;
  sources.include(traced.sources);
  Object.assign(monitor.counts, traced.counts);
  const analysis = analysisOf(problem);
  requireSuited(problem, analysis, regions);
  const refinements = parameters.count(options.refine ?? 0, ["refine"], 0);
  return { problem, options: given, analysis, parameters, regions, refinements, sources, warnings };
}

/** Traces each material, after solving the cell that it takes its constants from. */
async function traceMaterials(context: HomogenizationContext): Promise<TracedMaterials> {
  const { problem, parameters, theories, options, monitor, warnings } = context;
  const materials: MaterialInput[] = [];
  for (const [m, material] of problem.materials.entries())
    materials.push(
      material.homogenized ? await (await cellSolver()).withCellConstants(material, m, context) : material,
    );
  const regions = await monitor.during("model", () =>
    materials.map(
      (material, m) =>
        options.tracer?.region(m) ?? readRegion(material, ["materials", m], problem.geometry, parameters, theories),
    ),
  );
  return { regions, warnings, sources: options.sources!, counts: { ...monitor.counts } };
}

export async function readParameters(problem: Problem, options: ProblemOptions): Promise<ParameterScope> {
  const tables = problem.tables ? await (await tableReader()).loadTables(problem.tables, options.files) : new Map();
  const dimension = dimensionOf(problem.geometry);
  const parameters = new ParameterScope(problem.parameters ?? {}, options.parameters ?? {}, dimension, tables);
  return options.onRead ? parameters.watched(options.onRead) : parameters;
}
