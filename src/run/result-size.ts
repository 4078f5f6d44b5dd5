// The memory that results will take, from counts alone, so that a run which cannot end is refused before it begins.
import { InputError, type Path } from "../base/errors.js";
import { requireWithin } from "../base/limits.js";
import { brief } from "../base/wording.js";
import { type Form, MEMORY_LIMIT } from "../kernel/kernel.js";
import { grainSets } from "../model/spaces/grains.js";
import type { Output } from "../problem/schema/outputs.js";
import type { Schedule } from "../solvers/stepping/stepper.js";
import { widthOf } from "../solvers/system/free-equations.js";
import type { Discretisation } from "./discretise.js";

/** Of an analysis in cases. */
export interface CaseCounts {
  /** The shapes whose outputs it records, and the key that sets their number. */
  shapes: number;
  path: Path;
  /** Those that one run of Lanczos' method finds. */
  modes?: number;
}

/** Numbers of all shapes together that a result keeps. `onStep` is given every shape. */
export const KEPT_SHAPES = 1 << 25;
/** Of a record, beside its numbers. */
const RECORD_BYTES = 200;

/** `above` has the lengths of the outputs that a formula may use. */
function lengthOf(name: string, input: Output, above: Map<string, number>, prepared: Discretisation): number {
  const { outputs, model } = prepared;
  if ("line" in input) return outputs.lines.get(name)!.distances.length;
  if ("probe" in input) return Array.isArray(input.at[0]) ? input.at.length : 1;
  if ("per" in input && input.per !== undefined)
    return model.scope.temporary(
      (scratch) => grainSets(scratch, model.grid.mesh, input.per!, () => false, []).names.length,
    );
  const words = "formula" in input ? String(input.formula).split(/[^\p{L}\p{N}_]+/u) : [];
  return words.reduce((most, word) => Math.max(most, above.get(word) ?? 1), 1);
}

function numbersPerRecord(prepared: Discretisation): number {
  const inputs = Object.entries(prepared.problem.outputs ?? {});
  const lengths = new Map<string, number>();
  for (const [name, input] of inputs.sort(([, a], [, b]) => Number("formula" in a) - Number("formula" in b)))
    lengths.set(name, lengthOf(name, input, lengths, prepared));
  return [...lengths.values()].reduce((sum, length) => sum + length, 0);
}

function requireRecords(prepared: Discretisation, count: number, kind: string, advice: string, path: Path): number {
  const numbers = numbersPerRecord(prepared);
  const bytes = count * (8 * numbers + RECORD_BYTES);
  const cure = `that is ${numbers} numbers for each of ${count} ${kind}, so ${advice}, or give the outputs fewer points`;
  requireWithin("recordedBytes", bytes, path, cure);
  if (prepared.options.isWritten) requireWithin("writtenNumbers", count * numbers, path, cure);
  return bytes;
}

/** If no step is cut. */
function recordCount({ stops, recordsAll, largestStep }: Schedule): number {
  if (!recordsAll) return stops.filter(({ isRecorded }) => isRecorded).length;
  return stops.reduce((count, stop, k) => {
    const span = stop.time - (stops[k - 1]?.time ?? 0);
    return count + (Math.ceil(span / Math.min(stop.largestStep, largestStep) - 1e-6) || 1);
  }, 0);
}

/** Returns the bytes of the recorded steps. */
export const requireRoomForSteps = (prepared: Discretisation): number =>
  requireRecords(prepared, recordCount(prepared.schedule), "steps", "keep fewer with 'record'", ["analysis"]);

/**
 * Lanczos' method takes two steps for each mode at least. It holds a basis with its images and the projected matrix, with
 * room to grow by half, and then the modes.
 */
function lanczosBytes(modes: number, equations: number, form: Form): number {
  const capacity = Math.min(3 * modes, equations);
  return 8 * ((2 * capacity + Math.min(modes, equations)) * equations * widthOf(form) + 2 * capacity * capacity);
}

function requireModes({ assembler }: Discretisation, modes: number, form: Form, path: Path): number {
  const equations = assembler.reduction.groupOfFree.view.reduce((count, group) => count + Number(group >= 0), 0);
  if (modes > equations)
    throw new InputError(
      "invalid-value",
      `this mesh has only ${equations} modes at most; ask for fewer, or refine it`,
      path,
    );
  const bytes = lanczosBytes(modes, equations, form);
  if (bytes <= MEMORY_LIMIT) return bytes;
  let most = 0;
  while (lanczosBytes(most + 1, equations, form) <= MEMORY_LIMIT) most++;
  const fact = `${modes} modes of ${equations} equations need ${brief(bytes / (1 << 30), 3)} GiB`;
  const advice = `ask for fewer than ${most + 1}, or use fewer cells`;
  throw new InputError("too-large", `${fact}, more than the 4 GiB that WebAssembly can address; ${advice}`, path);
}

/** Returns the bytes of the shapes, of their outputs, and of the search for modes. */
export function requireRoomForCases(prepared: Discretisation, form: Form, counts?: CaseCounts): number {
  if (!counts) return 0;
  const { shapes, modes, path } = counts;
  const search = modes === undefined ? 0 : requireModes(prepared, modes, form, path);
  const fields = 8 * Math.min(KEPT_SHAPES, shapes * widthOf(form) * prepared.model.unknowns.nodalCount);
  return search + fields + requireRecords(prepared, shapes, "shapes", "ask for fewer", path);
}
