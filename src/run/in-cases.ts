// Runs an analysis that solves a list of cases, such as modes, frequencies or load cases, and makes results of what it finds.
import { InputError, MindlinError } from "../base/errors.js";
import type { Monitor } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import type { Form } from "../kernel/kernel.js";
import type { SolverNeeds } from "../linear/solver.js";
import type { Conditions } from "../model/conditions/conditions.js";
import type { Assembler } from "../model/equations/assembler.js";
import { coarseMeshWarnings } from "../model/outputs/boundary-layers.js";
import { modelWarnings } from "../model/outputs/mesh-warnings.js";
import type { Values } from "../problem/outputs/values.js";
import type { Continuum, Homogenized } from "../problem/schema/homogenized.js";
import { FieldSource } from "../result/field-source.js";
import { fieldsOf, type Kept, labelsOf, Result, type Shape, type Spectrum, type Summary } from "../result/result.js";
import type { FreeEquations } from "../solvers/system/free-equations.js";
import type { Analysis } from "./analyses/kind.js";
import type { Discretisation } from "./discretise.js";
import { type CaseCounts, requireRoomForCases } from "./result-size.js";
import { sizeOf } from "./size.js";
import { noteWarnings, summaryOf } from "./stats.js";
import { watchCautions } from "./theory-warnings.js";

/** What an analysis has found so far. */
export interface CaseResults {
  spectrum: Spectrum;
  /** Its own outputs. */
  outputs: Record<string, Values>;
  shapes: Shape[];
  warnings: Warning[];
  equations?: FreeEquations;
  homogenized?: Homogenized;
  continuum?: Continuum;
  /** If the analysis has added to those of the problem. */
  conditions?: Conditions;
}

/** An analysis whose input has been checked. `report` is called with each shape. */
export interface CaseAnalysis {
  form: Form;
  /** For the choice of a solver, as `run` makes it. */
  needs?: SolverNeeds;
  /** If the user sets how many cases there are. */
  counts?: CaseCounts;
  /** For its size, if that is not the problem's own. */
  assembler?(): Assembler;
  run(monitor: Monitor, report: (shape: Shape, results: CaseResults) => Promise<void>): Promise<CaseResults>;
}

/** An analysis from the function that checks its input. */
export function inCases<Input>(read: (input: Input, prepared: Discretisation) => CaseAnalysis): Analysis<Input> {
  const start = (input: Input, prepared: Discretisation): CaseAnalysis & { resultBytes: number } => {
    requireSteady(prepared);
    const analysis = read(input, prepared);
    return { ...analysis, resultBytes: requireRoomForCases(prepared, analysis.form, analysis.counts) };
  };
  return {
    size(input, prepared, monitor) {
      const { form, needs, assembler, resultBytes } = start(input, prepared);
      return sizeOf(prepared, { form, ...needs, assembler: assembler?.() ?? prepared.assembler, resultBytes }, monitor);
    },
    run: (input, prepared, monitor, { onStep }) => runCases(() => start(input, prepared), prepared, monitor, onStep),
  };
}

function requireSteady({ laws, schedule, assembler, analysis }: Discretisation): void {
  const { type } = analysis;
  const evolving = laws.placements.find((_, k) => laws.all[k].evolves);
  if (evolving)
    throw new InputError(
      "invalid-value",
      `this law has history or rates, so ${type === "homogenization" ? "give the cell a 'strain' to follow" : `it has no ${type} analysis; use an elastic theory`}`,
      evolving.path,
    );
  if (assembler.conditions.histories.length > 0 || schedule.stops.length > 1)
    throw new InputError(
      "invalid-value",
      `a ${type} analysis has no time; give amplitudes, without t, from and until`,
      ["conditions"],
    );
}

const nothing = (): undefined => undefined;
const noRecords = (): never[] => [];

/** `onShape` is given each mode or frequency as a result of its own. */
async function runCases(
  start: () => CaseAnalysis,
  prepared: Discretisation,
  monitor: Monitor,
  onShape?: (shape: Result) => Promise<void>,
): Promise<Result> {
  const { laws, assembler, outputs } = prepared;
  const source = new FieldSource(prepared.model.body);
  const warnings: Warning[] = [...modelWarnings(laws), ...prepared.warnings];
  // These analyses are linear about the unloaded state. Plane waves have no body.
  if (prepared.analysis.traits.needsMesh) warnings.push(...watchCautions(prepared)(0, warnings));
  const summarise = ({ equations, shapes }: CaseResults): Omit<Summary, "outputs" | "time"> => {
    noteWarnings(warnings, outputs.warnings.splice(0));
    const count = shapes.length;
    return summaryOf(prepared, monitor, { sizes: equations?.plan.sizes, steps: count, records: count, warnings });
  };
  const keptOf = (shape: Shape | undefined, shapes: readonly Shape[]): Kept => ({
    source,
    ...fieldsOf(shape, shapes),
    records: noRecords,
    checkpoint: nothing,
  });

  const results = await start().run(monitor, async (shape, soFar) => {
    const summary = (): Summary => ({ ...summarise(soFar), ...labelsOf(shape), time: 0 });
    await onShape?.(new Result(summary(), keptOf(shape, soFar.shapes)));
  });
  const { spectrum, shapes, homogenized, continuum, conditions = assembler.conditions } = results;
  noteWarnings(warnings, [...results.warnings, ...(shapes.length > 0 ? coarseMeshWarnings(conditions, true) : [])]);
  const perPoint = shapes.length / spectrum.values.length;
  const listed = Object.keys(shapes[0]?.outputs ?? {}).map((name): [string, Values] => {
    const all = shapes.map((shape) => shape.outputs[name]);
    return [
      name,
      spectrum.type === "bands" ? spectrum.values.map((_, k) => all.slice(k * perPoint, (k + 1) * perPoint)) : all,
    ];
  });
  const lists = { ...results.outputs, ...Object.fromEntries(listed) };
  const resultOf = (values: Summary["outputs"]): Result =>
    new Result(
      {
        outputs: values,
        time: 0,
        spectrum,
        ...(homogenized && { homogenized }),
        ...(continuum && { continuum }),
        ...summarise(results),
      },
      { ...keptOf(shapes[0], shapes), shapes },
    );
  try {
    return resultOf(outputs.complete(lists, 0));
  } catch (error) {
    // An entry that is missing, such as a gap, loses nothing else.
    if (error instanceof MindlinError) error.result = resultOf(lists);
    throw error;
  }
}
