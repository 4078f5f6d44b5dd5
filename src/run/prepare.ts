// From a problem to its equations, with every check that needs no solution.
import { charge } from "../base/budget.js";
import { requireWithin } from "../base/limits.js";
import type { Monitor } from "../base/monitor.js";
import { onDemand } from "../base/on-demand.js";
import type { Warning } from "../base/warnings.js";
import type { Files } from "../formats/files.js";
import { availableThreads, Kernel, type Scope } from "../kernel/kernel.js";
import { type Mesh, totalCells } from "../mesh/mesh.js";
import { refineMesh } from "../mesh/refine.js";
import type { Assembler } from "../model/equations/assembler.js";
import { Laws } from "../model/laws/laws.js";
import { checkMaterials } from "../model/laws/material-checks.js";
import type { Region } from "../model/spaces/unknowns.js";
import { type Body, Model } from "../model/state/model.js";
import { readPointMasses } from "../problem/conditions/point-masses.js";
import { readSplits, readSurfaces } from "../problem/conditions/splits-and-surfaces.js";
import { ParameterScope } from "../problem/input/parameters.js";
import { loadTables } from "../problem/input/tables.js";
import { readInitial } from "../problem/materials/initial.js";
import { assignMaterials, readRegion, theoriesWith } from "../problem/materials/materials.js";
import { buildMesh } from "../problem/mesh/mesh.js";
import { requireFewUnknowns, requireSmallBox } from "../problem/mesh/size.js";
import { Outputs } from "../problem/outputs/outputs.js";
import { type MaterialInput, type Problem, problemSchema } from "../problem/schema/problem.js";
import type { ConditionsAt, Schedule } from "../solvers/stepping/stepper.js";
import type { Theory } from "../theory/define.js";
import { dimensionOf } from "../theory/geometry.js";
import type { Material, ParameterSource, Surface } from "../theory/material.js";
import { type Formula, validate } from "../theory/schema.js";
import { fitOutputNames } from "./analyses/dispersion/measured.js";
import type { StrainPath } from "./analyses/homogenization/strain-path.js";
import { meshOf, requireSuited, typeOf } from "./analyses/requirements.js";
import { Sources } from "./fingerprint.js";
import { type CellContext, withCellConstants } from "./homogenized-materials.js";
import { readStages } from "./stages.js";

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
  /** @internal */
  tracer?: Tracer;
  /** @internal Where a unit cell is built: in the kernel of its body. */
  scope?: Scope;
  /** @internal Those of the body that a cell belongs to. */
  sources?: Sources;
}

/** Materials and surface laws that were traced on another thread. Both go by their positions in the problem. */
export interface Tracer {
  region(material: number): Region | undefined;
  /** The same for the cell of a material. */
  cell(material: number): Tracer | undefined;
  surface(material: Material, condition: number, source: ParameterSource): Surface | undefined;
}

export interface Prepared {
  problem: Problem;
  options: ProblemOptions;
  sources: Sources;
  numbers: ParameterScope;
  model: Model;
  laws: Laws;
  outputs: Outputs;
  schedule: Schedule;
  conditionsAt: ConditionsAt;
  /** The equations under the first conditions. */
  assembler: Assembler;
  strainPath?: StrainPath;
  /** About cells and conditions. */
  warnings: Warning[];
  /** What the fit that has set its parameters found. */
  fit?: { outputs: Record<string, number>; warnings: Warning[] };
}

const strainPaths = onDemand(() => import("./analyses/homogenization/strain-path.js"));

const grainTables = onDemand(() => import("../problem/materials/grain-tables.js"));

const twoScale = onDemand(() => import("./two-scale.js"));

/** Fewer cells are never worth a memory that threads can share. */
const SHARED_CELLS = 100;

export async function prepare(input: Problem, given: ProblemOptions, monitor: Monitor): Promise<Prepared> {
  const problem = validate(problemSchema, input);
  const sources = given.sources ?? new Sources();
  const options = { ...given, sources, files: sources.noting(given.files) };
  const numbers = await readNumbers(problem, options);
  const theories = await theoriesWith(options.theories, problem.materials);
  const context: CellContext = { problem, numbers, theories, options, monitor, warnings: [], solved: new Map() };
  const regions = await readRegions(context);
  const refinements = numbers.count(options.refine ?? 0, ["refine"], 0);
  // A fingerprint takes in the mesh itself, so its file, which may be large, goes unnoted.
  const mesh = await monitor.during("mesh", () => readMesh(context, regions, refinements, given.files));
  const driven = typeOf(problem) === "strain-path" ? await strainPaths() : undefined;
  const laws = await buildLaws(context, regions, mesh);
  sources.noteTheories(laws, (m) =>
    Boolean(options.tracer?.region(m) ?? options.theories?.includes(regions[m].material.theory)),
  );
  return monitor.timed("model", () => {
    const { model } = laws;
    const strainPath = driven && new driven.StrainPath(problem, numbers, laws);
    const stages = readStages(problem, numbers, laws, refinements, strainPath);
    const singles = strainPath && laws.hasPotential ? ["potential"] : fitOutputNames(problem);
    const outputs = new Outputs(model, problem.outputs ?? {}, numbers, typeOf(problem), singles);
    const warnings = [...context.warnings, ...stages.warnings];
    return { problem, options, sources, numbers, model, laws, ...stages, warnings, outputs };
  });
}

/** Traces each material, after solving the cell that it takes its constants from. */
async function readRegions(context: CellContext): Promise<Region[]> {
  const { problem, numbers, theories, options, monitor } = context;
  const materials: MaterialInput[] = [];
  for (const [m, own] of problem.materials.entries()) materials.push(await withCellConstants(own, m, context));
  const regions = await monitor.during("model", () =>
    materials.map(
      (own, m) => options.tracer?.region(m) ?? readRegion(own, ["materials", m], problem.geometry, numbers, theories),
    ),
  );
  requireSuited(problem, regions);
  return regions;
}

async function readMesh(
  { problem, numbers }: CellContext,
  regions: Region[],
  refinements: number,
  files?: Files,
): Promise<Mesh> {
  const given = meshOf(problem);
  requireSmallBox(given, regions, numbers);
  const coarse = await buildMesh(given, numbers, files);
  requireFewUnknowns(coarse, regions, { refinements });
  return refineMesh(coarse, refinements);
}

/** The model in its initial state, in a kernel of its own, with the laws of its cells and faces. */
async function buildLaws(context: CellContext, regions: Region[], mesh: Mesh): Promise<Laws> {
  const { problem, numbers, options, monitor, warnings } = context;
  const cells = totalCells(mesh.blocks);
  const nests = problem.materials.some(({ unitCell }) => unitCell);
  const limit = options.threads === undefined ? undefined : numbers.count(options.threads, ["threads"]);
  const scope = options.scope ?? new Kernel(cells < SHARED_CELLS && !nests ? 1 : availableThreads(limit));
  const nesting = nests ? await (await twoScale()).nestCells(regions, scope, context) : undefined;
  return monitor.during("model", async () => {
    charge(5000 * cells + 100 * mesh.points.length, 200 * cells + 16 * mesh.points.length);
    const materialOfCell = assignMaterials(scope, mesh, problem.materials, numbers);
    requireFewUnknowns(mesh, regions, { materialOfCell });
    const filled = { scope, mesh, materialOfCell, numbers, files: options.files, warnings };
    const grains: Body["grains"] = [];
    for (const [m, own] of problem.materials.entries())
      grains.push(own.grains && (await (await grainTables()).readGrains(own.grains, m, filled)));
    const splits = readSplits(problem, numbers);
    const model = new Model(scope, { mesh, regions: nesting?.regions ?? regions, materialOfCell, grains, splits });
    requireWithin("unknowns", model.unknowns.nodalCount, ["mesh"]);
    checkMaterials(model);
    readInitial(problem, numbers, model);
    const surfaces = readSurfaces(problem, numbers, options.tracer);
    const laws = new Laws(model, surfaces, typeOf(problem) !== "static", readPointMasses(problem, numbers, model));
    nesting?.attach(laws);
    return laws;
  });
}

export async function readNumbers(problem: Problem, options: ProblemOptions): Promise<ParameterScope> {
  const tables = await loadTables(problem.tables ?? {}, options.files);
  return new ParameterScope(problem.parameters ?? {}, options.parameters ?? {}, dimensionOf(problem.geometry), tables);
}
