// Runs an analysis in frequency, and makes results of what it finds.
import { MindlinError } from "../base/errors.js";
import type { Monitor } from "../base/monitor.js";
import type { Warning } from "../base/warnings.js";
import { coarseMeshWarnings, modelWarnings } from "../model/outputs/mesh-warnings.js";
import type { Values } from "../problem/outputs/values.js";
import { FieldSource } from "../result/field-source.js";
import { fieldsOf, type Kept, labelsOf, Result, type Shape, type Summary } from "../result/result.js";
import { type CaseResults, readSpectral } from "./analyses/spectral/spectra.js";
import type { Prepared } from "./prepare.js";
import { noteWarnings, summaryOf } from "./stats.js";
import { watchCautions } from "./theory-warnings.js";

export { fitted } from "./analyses/dispersion/fit.js";
export { readSpectral };

const nothing = (): undefined => undefined;
const noRecords = (): never[] => [];

/** `onShape` is given each mode or frequency as a result of its own. */
export async function runSpectral(
  prepared: Prepared,
  monitor: Monitor,
  onShape?: (shape: Result) => Promise<void>,
): Promise<Result> {
  const { laws, assembler, outputs } = prepared;
  const source = new FieldSource(prepared.model.body);
  const warnings: Warning[] = [...modelWarnings(laws), ...prepared.warnings];
  // These analyses are linear about the unloaded state. Plane waves have no body.
  if (prepared.problem.analysis?.type !== "dispersion") warnings.push(...watchCautions(prepared)(0, warnings));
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

  const results = await readSpectral(prepared).run(monitor, async (shape, soFar) => {
    const summary = (): Summary => ({ ...summarise(soFar), ...labelsOf(shape), time: 0 });
    await onShape?.(new Result(summary(), keptOf(shape, soFar.shapes)));
  });
  const { spectrum, shapes, homogenized, continuum, conditions = assembler.conditions } = results;
  noteWarnings(warnings, [...results.warnings, ...(shapes.length > 0 ? coarseMeshWarnings(conditions, true) : [])]);
  const perPoint = shapes.length / spectrum.values.length;
  const listed = Object.keys(shapes[0]?.outputs ?? {}).map((name): [string, Values] => {
    const all = shapes.map((own) => own.outputs[name]);
    return [
      name,
      spectrum.type === "bands" ? spectrum.values.map((_, k) => all.slice(k * perPoint, (k + 1) * perPoint)) : all,
    ];
  });
  const lists = { ...results.outputs, ...Object.fromEntries(listed) };
  const resultOf = (own: Summary["outputs"]): Result =>
    new Result(
      {
        outputs: own,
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
