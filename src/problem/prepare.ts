// From a problem to its equations, with every check that needs no solution.
import { charge } from "../budget.js";
import type { ConditionsAt, Schedule } from "../analysis/stepping.js";
import { InputError } from "../errors.js";
import type { Files } from "../formats/files.js";
import { availableThreads, Kernel, type Scope } from "../kernel/kernel.js";
import { requireWithin } from "../limits.js";
import { totalCells } from "../mesh/mesh.js";
import { refineMesh } from "../mesh/refine.js";
import { Assembly } from "../model/assembly.js";
import { closeAxis } from "../model/conditions/axis.js";
import { Conditions } from "../model/conditions/conditions.js";
import { requireHeld } from "../model/freedom.js";
import { setInitialState, type Start } from "../model/initial.js";
import { Laws, type SurfaceRegion } from "../model/laws.js";
import { checkMaterials } from "../model/material-checks.js";
import { type Body, Model } from "../model/model.js";
import { unjoinedWarnings, type Warning } from "../model/resolution.js";
import type { Region } from "../model/unknowns.js";
import type { Monitor } from "../monitor.js";
import { onDemand } from "../on-demand.js";
import type { Scalar } from "../symbolic/scalar.js";
import type { Theory } from "../theory/define.js";
import { dimensionOf } from "../theory/geometry.js";
import { type Material, type ParameterSource, type Surface, traceSurface } from "../theory/material.js";
import { type Formula, validate } from "../theory/schema.js";
import type { Variable } from "../theory/symbols.js";
import { fitOutputNames } from "./analyses/measured.js";
import { isInTime, meshOf, requireSuited, typeOf } from "./analyses/requirements.js";
import type { AnalysisOf } from "./analyses/schema.js";
import type { StrainPath } from "./analyses/strain-path.js";
import { type CellContext, withCellConstants } from "./cell-materials.js";
import { ComponentReader } from "./components.js";
import { applyCondition, isImpulse, windowOf } from "./conditions.js";
import { assignMaterials, parameterSource, readRegion, theoriesWith } from "./materials.js";
import { buildMesh } from "./mesh.js";
import { Numbers } from "./numbers.js";
import { Outputs } from "./outputs.js";
import { readPointMasses } from "./point-masses.js";
import { covers, durationOf, readSchedule, switchesOf } from "./schedule.js";
import { type MaterialInput, type Problem, problemSchema } from "./schema.js";
import { requireFewUnknowns, requireSmallBox } from "./size.js";
import { loadTables } from "./tables.js";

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
  numbers: Numbers;
  model: Model;
  laws: Laws;
  outputs: Outputs;
  schedule: Schedule;
  conditionsAt: ConditionsAt;
  /** The equations under the first conditions. */
  assembly: Assembly;
  strainPath?: StrainPath;
  /** About cells and conditions. */
  warnings: Warning[];
  /** What the fit that has set its parameters found. */
  fit?: { outputs: Record<string, number>; warnings: Warning[] };
}

const strainPaths = onDemand(() => import("./analyses/strain-path.js"));

const grainTables = onDemand(() => import("./grain-tables.js"));

const twoScale = onDemand(() => import("./two-scale.js"));

/** Fewer cells are never worth a memory that threads can share. */
const SHARED_CELLS = 100;

export async function prepare(input: Problem, options: ProblemOptions, monitor: Monitor): Promise<Prepared> {
  const problem = validate(problemSchema, input);
  const numbers = await readNumbers(problem, options);
  const theories = await theoriesWith(options.theories, problem.materials);
  const cells: CellContext = { problem, numbers, theories, options, monitor, warnings: [], solved: new Map() };
  const materials: MaterialInput[] = [];
  for (const [m, own] of problem.materials.entries()) materials.push(await withCellConstants(own, m, cells));
  const regions = await monitor.during("model", () =>
    materials.map(
      (own, m) => options.tracer?.region(m) ?? readRegion(own, ["materials", m], problem.geometry, numbers, theories),
    ),
  );
  requireSuited(problem, regions);
  const refinements = numbers.count(options.refine ?? 0, ["refine"], 0);
  const mesh = await monitor.during("mesh", async () => {
    const given = meshOf(problem);
    requireSmallBox(given, regions, numbers);
    const coarse = await buildMesh(given, numbers, options.files);
    requireFewUnknowns(coarse, regions, { refinements });
    return refineMesh(coarse, refinements);
  });
  const driven = typeOf(problem) === "strain-path" ? await strainPaths() : undefined;
  const nests = materials.some(({ unitCell }) => unitCell);
  const limit = options.threads === undefined ? undefined : numbers.count(options.threads, ["threads"]);
  const kernel =
    options.scope ?? new Kernel(totalCells(mesh.blocks) < SHARED_CELLS && !nests ? 1 : availableThreads(limit));
  const nesting = nests ? await (await twoScale()).nestCells(regions, kernel, cells) : undefined;
  return monitor.during("model", async () => {
    charge(
      5000 * totalCells(mesh.blocks) + 100 * mesh.points.length,
      200 * totalCells(mesh.blocks) + 16 * mesh.points.length,
    );
    const materialOfCell = assignMaterials(kernel, mesh, problem.materials, numbers);
    requireFewUnknowns(mesh, regions, { materialOfCell });
    const context = { scope: kernel, mesh, materialOfCell, numbers, files: options.files, warnings: cells.warnings };
    const grains: Body["grains"] = [];
    for (const [m, own] of materials.entries())
      grains.push(own.grains && (await (await grainTables()).readGrains(own.grains, m, context)));
    const model = new Model(kernel, {
      mesh,
      regions: nesting?.regions ?? regions,
      materialOfCell,
      grains,
      splits: readSplits(problem, numbers),
    });
    requireWithin("unknowns", model.unknowns.nodalCount, ["mesh"]);
    checkMaterials(model);
    readInitial(problem, numbers, model);
    const [surfaces, masses] = [
      readSurfaces(problem, numbers, options.tracer),
      readPointMasses(problem, numbers, model),
    ];
    const laws = new Laws(model, surfaces, typeOf(problem) !== "static", masses);
    nesting?.attach(laws);
    const stages = readStages(
      problem,
      numbers,
      laws,
      refinements,
      driven && new driven.StrainPath(problem, numbers, laws),
    );
    const singles = stages.strainPath && laws.hasPotential ? ["potential"] : fitOutputNames(problem);
    const outputs = new Outputs(model, problem.outputs ?? {}, numbers, typeOf(problem), singles);
    return {
      problem,
      options,
      numbers,
      model,
      laws,
      ...stages,
      warnings: [...cells.warnings, ...stages.warnings],
      outputs,
    };
  });
}

export async function readNumbers(problem: Problem, options: ProblemOptions): Promise<Numbers> {
  const tables = await loadTables(problem.tables ?? {}, options.files);
  return new Numbers(problem.parameters ?? {}, options.parameters ?? {}, dimensionOf(problem.geometry), tables);
}

function readSplits({ conditions = [] }: Problem, numbers: Numbers): Body["splits"] {
  return conditions.flatMap((own, k): NonNullable<Body["splits"]> => {
    if (own.type !== "split" && own.type !== "microfree" && own.type !== "microhard" && own.type !== "clamp") return [];
    const where = numbers.where(own.where, ["conditions", k, "where"]);
    if (own.type === "split") return [{ where, fields: own.fields }];
    return [{ where, follows: own.type === "clamp" ? "microhard" : own.type }];
  });
}

function readSurfaces({ conditions = [], geometry }: Problem, numbers: Numbers, tracer?: Tracer): SurfaceRegion[] {
  return conditions.flatMap((own, k): SurfaceRegion[] => {
    if (own.type !== "surface") return [];
    const path = ["conditions", k];
    const source = parameterSource(own.law, [...path, "law"], geometry, numbers);
    return [
      {
        path,
        where: numbers.where(own.where, [...path, "where"]),
        trace: (material) => (tracer ? tracer.surface(material, k, source) : traceSurface(material, source)),
      },
    ];
  });
}

function readInitial({ initial = {} }: Problem, numbers: Numbers, model: Model): void {
  const history = model.materials.flatMap((material) => material.history);
  const start = (key: "values" | "rates", variables: Variable[], kind: string): Start => {
    const reader = new ComponentReader(new Map(variables.map((own) => [own.name, own])), kind, numbers);
    const given = reader.assignments(initial[key] ?? {}, ["initial", key], "position");
    return ({ name, components }) =>
      components.map(
        (own) =>
          given.findLast(({ field, component }) => field.name === name && field.components[component].name === own.name)
            ?.value,
      );
  };
  const fields = [...model.unknowns.nodal.values()];
  setInitialState(
    model,
    start("values", [...fields, ...history], "nodal field or history"),
    start("rates", fields, "nodal field"),
  );
}

/** Builds the conditions between each two switches once, to check them and to find the corners of their loads. */
function readStages(
  problem: Problem,
  numbers: Numbers,
  laws: Laws,
  refinements: number,
  strainPath?: StrainPath,
): Pick<Prepared, "schedule" | "conditionsAt" | "assembly" | "strainPath" | "warnings"> {
  const [{ model }, { conditions = [] }, type] = [laws, problem, typeOf(problem)];
  const analysis = (isInTime(type) && (problem.analysis as AnalysisOf<"static" | "transient">)) || {};
  const duration = durationOf(analysis, numbers);
  const windows = conditions.map((own, k) => windowOf(own, ["conditions", k], numbers));
  const late = windows.findIndex(({ from }) => from >= duration);
  if (late >= 0)
    throw new InputError("invalid-value", "this is not before the end of the run; raise analysis.duration", [
      "conditions",
      late,
      "from",
    ]);
  const switches = switchesOf(windows, duration);
  // An impulse belongs to the stage that it begins.
  const applies = (k: number, end: number): boolean =>
    isImpulse(conditions[k])
      ? switches.find((own) => covers(windows[k], own, duration)) === end
      : covers(windows[k], end, duration);
  const conditionsAt: ConditionsAt = (end, scope, start) => {
    const stage = new Conditions(model, scope, start, type === "transient");
    stage.macroStrain = strainPath?.strain;
    const clock = model.grid.clock.view.slice();
    // Which rows exist must not depend on the step that happens to come first.
    model.grid.setClock(end, end, 0, duration);
    conditions.forEach((own, k) => applies(k, end) && applyCondition(stage, own, ["conditions", k], numbers));
    strainPath?.hold(stage);
    closeAxis(stage);
    for (const side of laws.sides) stage.layered.add(side);
    model.grid.clock.view.set(clock);
    return stage;
  };

  const [histories, warnings]: [Scalar[], Warning[]] = [[], []];
  const [assembly] = switches.map((end, k) => {
    model.grid.setClock(end, end, 0, duration);
    const own = new Assembly(laws, conditionsAt(end, model.scope.open(), model.unknowns.state.view.slice()));
    if (type === "static") requireHeld(own);
    histories.push(...own.conditions.histories);
    warnings.push(...own.conditions.warnings);
    if (k > 0) own.conditions.scope.release();
    return own;
  });
  warnings.push(...unjoinedWarnings(assembly.conditions));
  const schedule = readSchedule(analysis, numbers, switches, histories, laws.evolves || laws.relaxes, refinements);
  return { schedule, conditionsAt, assembly, strainPath, warnings };
}
