// Materials whose constants are those of a cell: one that is solved first, a saved one, or one that is written out.
import { InputError, MindlinError, type Path, placed, SolveError } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import type { Monitor } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import { readFile } from "../formats/files.js";
import { decodeText } from "../formats/text.js";
import { readYaml } from "../formats/yaml-reader.js";
import type { ParameterScope } from "../problem/input/parameters.js";
import { unknownTheory } from "../problem/materials/materials.js";
import { constantsOf, type Homogenized, homogenizedSchema } from "../problem/schema/homogenized.js";
import type { CellInput, MaterialInput, NestedInput, Problem } from "../problem/schema/problem.js";
import type { Summary } from "../result/result.js";
import type { Theory } from "../theory/define.js";
import { validate } from "../theory/schema.js";
import type { ProblemOptions } from "./define.js";
import { prepare, runAnalysis } from "./prepare.js";

type SolvedCell = Pick<Summary, "homogenized" | "continuum">;

/** What a cell within a material needs of its part. */
export interface CellContext {
  problem: Problem;
  parameters: ParameterScope;
  options: ProblemOptions;
  monitor: Monitor;
  /** Receives those of the cells. */
  warnings: Warning[];
}

export interface HomogenizationContext extends CellContext {
  theories: ReadonlyMap<string, Theory>;
  /** Cells that several materials share are solved once. */
  solved: Map<string, SolvedCell>;
}

/** A cell as a problem of its own, with the parameters, tables and theories of the part. */
export function problemOfCell({ parameters, tables, theories, geometry }: Problem, cell: CellInput): Problem {
  const { mesh, materials, conditions, geometry: ofCell = geometry, ...settings } = cell;
  delete settings.scale;
  return {
    parameters,
    tables,
    theories,
    geometry: ofCell,
    mesh,
    materials,
    conditions,
    analysis: { type: cell.modes ? "bloch-modes" : "homogenization", ...settings } as Problem["analysis"],
  };
}

/** The cell of a two-scale material as a problem that holds it at zero strain. */
export function problemOfNested(part: Problem, { mesh, materials, conditions, scheme, outer }: NestedInput): Problem {
  const analysis = { type: "homogenization" as const, scheme, outer, strain: {} };
  return { ...problemOfCell(part, { mesh, materials, conditions }), analysis };
}

/** Runs `action`, whose errors have places within a cell. */
export async function withinCell<T>(path: Path, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof MindlinError) || error.code === "cancelled" || error.code === "too-large") throw error;
    if (error.path[0] === "theories") throw error;
    const place = [...path, ...error.path.slice(Number(error.path[0] === "analysis"))];
    if (error instanceof InputError) throw new InputError(error.code, error.reason, place, { cause: error.cause });
    throw new SolveError((error as SolveError).code, error.reason, place, { cause: error.cause });
  }
}

/** The same material with the cell's constants in place of the cell. */
export async function withCellConstants(
  { homogenized: given, ...material }: MaterialInput,
  m: number,
  context: HomogenizationContext,
): Promise<MaterialInput> {
  if (!given) return material;
  const { problem, parameters, theories } = context;
  const path = ["materials", m, "homogenized"];
  const takes = theories.get(material.theory)?.parameters;
  if (!takes) throw unknownTheory(material.theory, theories, ["materials", m, "theory"]);
  const hasModes = "mesh" in given && given.modes !== undefined;
  if (hasModes !== Boolean(takes.functions)) {
    const reason = `the theory '${material.theory}' ${hasModes ? "takes no" : "needs a meshed cell with its"} modes`;
    throw new InputError("invalid-value", reason, path);
  }
  if (hasModes) {
    if (given.scale !== undefined)
      throw new InputError("invalid-value", "mesh this cell at its size", [...path, "scale"]);
    return withConstants(material, { ...(await solveCell(given, m, context)).continuum }, m);
  }
  if (!takes.C)
    throw new InputError("invalid-value", `the theory '${material.theory}' takes no stiffness matrix`, path);
  const cell =
    "file" in given
      ? await readSaved(given.file, [...path, "file"], context)
      : "mesh" in given
        ? (await solveCell(given, m, context)).homogenized!
        : given;
  const scale = parameters.positive(given.scale ?? 1, [...path, "scale"]);
  const { C, gradient, density } = constantsOf(cell, problem.geometry, scale, path);
  if (takes.gradient && !gradient)
    throw new InputError(
      "invalid-value",
      "this cell has no gradient tensors; use the scheme quadratic, lattice or asymptotic",
      path,
    );
  return { density, ...withConstants(material, { C, ...(Boolean(takes.gradient) && { gradient }) }, m) };
}

function withConstants(material: MaterialInput, constants: object, m: number): MaterialInput {
  const clash = Object.keys(constants).find((key) => key in material);
  if (clash)
    throw new InputError("invalid-value", "this follows from the cell; give one or the other", ["materials", m, clash]);
  return { ...material, ...constants };
}

async function readSaved(name: string, path: Path, { options, problem }: CellContext): Promise<Homogenized> {
  let lineOf: ((place: Path) => number | undefined) | undefined;
  try {
    const content = await readFile(options.files, name);
    requireWithin("problemFileBytes", content.length);
    const { data, findLine } = readYaml(decodeText(content));
    lineOf = (place) => findLine(place)[0];
    const cell = validate(homogenizedSchema, data);
    constantsOf(cell, problem.geometry, 1, []);
    return cell;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = `in '${name}', ${placed(error.reason, error.path, error.line ?? lineOf?.(error.path))}`;
    throw new InputError(error.code, error.code === "missing-file" ? error.reason : reason, path, {
      cause: error.cause,
    });
  }
}

async function solveCell(cell: CellInput, m: number, context: HomogenizationContext): Promise<SolvedCell> {
  const { options, monitor, solved } = context;
  const path = ["materials", m, "homogenized"];
  const problem = problemOfCell(context.problem, cell);
  const key = JSON.stringify(problem);
  if (solved.has(key)) return solved.get(key)!;
  const { homogenized, continuum, warnings } = await withinCell(path, async () => {
    const prepared = await prepare(problem, { ...options, tracer: options.tracer?.cell(m) }, monitor);
    return runAnalysis(prepared, monitor);
  });
  delete monitor.position.steps;
  context.warnings.push(
    ...warnings.map(({ code, message }) => ({ code, message: placed(message.replace(/^analysis: /, ""), path) })),
  );
  return solved.set(key, { homogenized, continuum }).get(key)!;
}
