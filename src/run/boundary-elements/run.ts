// The path from a problem to its result by boundary elements.
import { awaitHost } from "../../base/budget.js";
import type { Monitor } from "../../base/monitor.js";
import type { Warning } from "../../base/warnings.js";
import { isSurface } from "../../bem/boundary.js";
import type { Body } from "../../bem/region.js";
import { requireBalanced, requireSupported, sizeOfSystem, solveBoundary } from "../../bem/system.js";
import { badCheckpoint } from "../../formats/checkpoint.js";
import { availableThreads, Kernel } from "../../kernel/kernel.js";
import { readRegion, theoriesWith } from "../../problem/materials/materials.js";
import { Outputs } from "../../problem/outputs/outputs.js";
import { type Problem, problemSchema } from "../../problem/schema/problem.js";
import { FieldSource } from "../../result/field-source.js";
import { type Kept, Result } from "../../result/result.js";
import { validate } from "../../theory/schema.js";
import { ANALYSES } from "../analyses/table.js";
import { readParameters } from "../define.js";
import type { ProblemSize } from "../size.js";
import type { SolveOptions } from "../solve.js";
import { type Method, readBody, readMesh, type Setting, solidOf } from "./body.js";
import { applyConditions } from "./conditions.js";
import { refusal, unsupported } from "./faces.js";
import { nodalFieldsOn } from "./nodal-fields.js";
import { BoundarySolution } from "./outputs.js";

interface Ready {
  setting: Setting;
  body: Body;
  materialOfCell: Int32Array;
  solution: BoundarySolution;
  outputs: Outputs;
  problemSize: ProblemSize;
}

/** Fewer unknowns are not worth other threads. */
const SHARED_UNKNOWNS = 500;

function requireStatic({ geometry, analysis = { type: "static" }, initial, materials }: Problem): void {
  if (geometry !== "plane-strain" && geometry !== "3d")
    throw unsupported("geometry but plane-strain and 3d", ["geometry"]);
  if (Object.entries(analysis).some(([key, value]) => key !== "type" || value !== "static"))
    throw unsupported("analysis but a static one of one step", ["analysis"]);
  if (initial) throw unsupported("initial state", ["initial"]);
  materials.forEach((material, m) => {
    const key = (["homogenized", "grains", "unitCell"] as const).find((name) => material[name]);
    if (key) throw unsupported(`'${key}'`, ["materials", m, key]);
  });
}

async function prepareBoundary(input: Problem, options: SolveOptions, monitor: Monitor): Promise<Ready> {
  const problem = validate(problemSchema, input);
  const method = problem.method as Method;
  requireStatic(problem);
  const parameters = await readParameters(problem, options);
  const theories = await theoriesWith(options.theories, problem);
  const materials = problem.materials.map(
    (material, m) =>
      (options.tracer?.region(m) ?? readRegion(material, ["materials", m], problem.geometry, parameters, theories))
        .material,
  );
  const solids = materials.map((material) => solidOf(material, parameters.dimension));
  const mesh = await monitor.during("mesh", () => readMesh(problem, method, parameters, options));
  if (method.interior && (isSurface(mesh) || mesh.blocks.length === 0))
    throw refusal("fields in the interior need a volume mesh", ["method", "interior"]);
  return monitor.during("model", () => {
    const setting: Setting = { scope: new Kernel(), problem, method, parameters, mesh };
    const { body, materialOfCell } = readBody(setting, solids);
    applyConditions(
      setting,
      body,
      materials[0].fields.find(({ name }) => name === "u")!,
    );
    requireSupported(body);
    const size = sizeOfSystem(body);
    const limit = options.threads === undefined ? undefined : parameters.count(options.threads, ["threads"]);
    if (size >= SHARED_UNKNOWNS) setting.scope = new Kernel(availableThreads(limit));
    const problemSize = {
      cells: body.regions.reduce((total, { elements }) => total + elements.length, 0),
      unknowns: size,
      equations: size,
      solver: "direct" as const,
      factorEntries: size * size,
      factorOperations: Math.round((2 * size * size * size) / 3),
      memory: 8 * size * size,
      warnings: materials.flatMap(({ cautions }) =>
        cautions.map((message): Warning => ({ code: "material", message })),
      ),
    };
    const solution = new BoundarySolution(setting, body, materialOfCell);
    const outputs = new Outputs(solution, problem.outputs ?? {}, parameters, {
      ...ANALYSES.static,
      type: "static",
      singles: [],
    });
    return { setting, body, materialOfCell, solution, outputs, problemSize };
  });
}

export const checkOnBoundary = async (
  problem: Problem,
  options: SolveOptions,
  monitor: Monitor,
): Promise<ProblemSize> => (await prepareBoundary(problem, options, monitor)).problemSize;

/** A result keeps these functions, so they must not close over the kernel. */
const keptOf = (source: FieldSource, outputs: Result["outputs"]): Kept => ({
  source,
  solution: [new Float64Array()],
  records: () => [{ time: 1, outputs }],
  checkpoint: () => undefined,
});

export async function solveOnBoundary(problem: Problem, options: SolveOptions, monitor: Monitor): Promise<Result> {
  if (options.resume) throw badCheckpoint("only an analysis in time can be resumed");
  const { setting, body, materialOfCell, solution, outputs, problemSize } = await prepareBoundary(
    problem,
    options,
    monitor,
  );
  const { scope, parameters } = setting;
  const { cells, unknowns, equations, solver, factorEntries, factorOperations } = problemSize;
  try {
    monitor.begin(1, 1);
    await solveBoundary(scope, body, monitor);
    requireBalanced(body);
    const values = await monitor.during("outputs", async () => {
      await solution.evaluateProbes(monitor);
      return outputs.complete(outputs.evaluate(), 1);
    });
    const nodalFields = await monitor.during("outputs", () => nodalFieldsOn(setting, body, materialOfCell, monitor));
    const stats = {
      ...{ cells, unknowns, equations, solver, factorEntries, factorOperations, steps: 1, records: 1 },
      ...monitor.counts,
      isThreaded: scope.pool.helped > 0,
      seconds: { total: monitor.totalSeconds, ...monitor.seconds },
    };
    const expected = Object.fromEntries(outputs.expected);
    const lines = Object.fromEntries(outputs.lines);
    const warnings = [...problemSize.warnings, ...outputs.warnings];
    const summary = { outputs: values, time: 1, expected, lines, parameters: parameters.values, warnings, stats };
    const result = new Result(summary, keptOf(new FieldSource(nodalFields), values));
    if (options.onStep) await awaitHost(() => options.onStep!(result));
    return result;
  } finally {
    scope.pool.stop();
  }
}
