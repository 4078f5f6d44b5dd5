// From results to a scene.
import { InputError } from "../base/errors.js";
import { listed } from "../base/wording.js";
import type { Problem } from "../problem/schema/problem.js";
import type { Result } from "../result/result.js";
import { chartsOf, type Step } from "./curves.js";
import { fieldOf, meshBytes, sizeOf, TOO_LARGE, total } from "./fields.js";
import { formatNumber } from "./numbers.js";
import type { Quantity, Scene, SceneField, SceneMesh } from "./scene.js";
import { spectralScene } from "./spectrum.js";

export interface SceneOptions {
  /** The problem that was solved. Its outputs tell which field to show first. */
  problem?: Problem;
  /** The most memory for the mesh and the fields; 40 MB unless given. Fields and steps are left out to fit. */
  bytes?: number;
}

const MOST_FRAMES = 1000;
/** Fewer frames than this make a poor animation, so lesser fields go before steps do. */
const FLUENT_FRAMES = 100;

const RIND_NOTE =
  "Only the boundary is drawn, and the pointer reads it there. For values in the body, add a probe or a line, " +
  "or give the method 'interior: true'.";
const INTERIOR_NOTE =
  "The picture interpolates between the nodes of the mesh. Probes and lines do not, and are more accurate.";

interface RecordedStep extends Step {
  /** Its position among the steps that were added. */
  index: number;
  fields: SceneField[];
}

/** Collects the steps of a run as they come, in bounded memory. */
export class SceneRecorder {
  readonly #problem?: Problem;
  readonly #asked: Quantity[];
  /** The fields that are the last to be left out. */
  readonly #chief: string[];
  readonly #omitted = new Set<string>();
  /** Bytes for the frames. */
  #room: number;
  #used = 0;
  #kept: RecordedStep[] = [];
  #latest?: Result;
  #mesh?: SceneMesh;
  #count = 0;
  #stride = 1;

  constructor({ problem, bytes = 40e6 }: SceneOptions = {}) {
    if (!(bytes >= 0)) throw new InputError("invalid-value", `give a size from 0 up, not ${bytes}`, ["bytes"]);
    this.#room = bytes;
    this.#problem = problem;
    this.#asked = askedFor(problem);
    this.#chief = ["u", ...this.#asked.map(({ field }) => field), "stress", "p"];
  }

  /** Takes a step, as from `onStep`. One with the time of the step before is taken to be that step. */
  add(step: Result): void {
    if (typeof step?.field !== "function")
      throw new InputError("invalid-value", "this is not a result; pass what `await solve(problem)` gives");
    // The final result of a spectrum has all its shapes.
    if (isSpectral(step)) return void (this.#latest = step);
    if (!this.#mesh) this.#room -= meshBytes((this.#mesh = step.mesh));
    const isNew = step.time !== this.#latest?.time;
    this.#latest = step;
    if (!isNew || this.#count++ % this.#stride !== 0) return;
    this.#kept.push(this.#capture(step));
    this.#used += bytesOf(this.#kept.slice(-1));
    while (this.#kept.length > MOST_FRAMES || (this.#kept.length > 1 && this.#used > this.#room)) this.#shrink();
  }

  /** The scene of the steps so far. The last of them is always in it. */
  scene(): Scene {
    const result = this.#latest;
    if (!result) throw new InputError("invalid-value", "there is nothing to show; add a result first");
    if (isSpectral(result)) return spectralScene(result, this.#asked, this.#room, this.#problem);
    const kept = [...this.#kept];
    if (kept.at(-1)!.time !== result.time) kept.push(this.#capture(result));
    while (kept.length > 1 && bytesOf(kept) > this.#room) kept.splice(-2, 1);
    const frames = kept.map((step) => ({ label: `t = ${formatNumber(step.time, 5)}`, fields: this.#fieldsOf(step) }));
    const hasFields = frames[0].fields.length > 0;
    return {
      mesh: hasFields ? this.#mesh : undefined,
      kind: "steps",
      frames,
      isTrueScale: result.fieldNames.includes("cauchyStress"),
      charts: chartsOf(result, kept, this.#problem),
      quantity: this.#asked.find(({ field }) => result.fieldNames.includes(field)),
      notes: hasFields ? [...this.#notes(kept.length, result.times.length), ...this.#methodNotes()] : [TOO_LARGE],
    };
  }

  #fieldsOf({ fields }: RecordedStep): SceneField[] {
    return fields.filter(({ name }) => !this.#omitted.has(name));
  }

  #capture(step: Result): RecordedStep {
    const { time, outputs, fieldNames } = step;
    const names = new Set([...this.#chief.filter((name) => fieldNames.includes(name)), ...fieldNames]);
    const kept: RecordedStep = { index: this.#count - 1, time, outputs, fields: [] };
    for (const name of [...names].filter((candidate) => !this.#omitted.has(candidate))) {
      const field = this.#room > 0 && fieldOf(step, name);
      if (field && bytesOf([kept]) + sizeOf(field) <= this.#room) kept.fields.push(field);
      else this.#omitted.add(name);
    }
    return kept;
  }

  /** Leaves out the largest of the lesser fields, or every other step. */
  #shrink(): void {
    const lesser = this.#kept.at(-1)!.fields.filter(({ name }) => !this.#chief.includes(name));
    const largest = lesser.sort((a, b) => sizeOf(a) - sizeOf(b)).at(-1);
    if (largest && this.#kept.length < 2 * FLUENT_FRAMES) this.#omitted.add(largest.name);
    else this.#stride *= 2;
    this.#kept = this.#kept
      .filter(({ index }) => index % this.#stride === 0)
      .map((step) => ({ ...step, fields: this.#fieldsOf(step) }));
    this.#used = bytesOf(this.#kept);
  }

  #methodNotes(): string[] {
    if (this.#mesh!.isRind) return [RIND_NOTE];
    return this.#problem?.method?.type === "boundary-elements" ? [INTERIOR_NOTE] : [];
  }

  #notes(shown: number, recorded: number): string[] {
    const reason = shown < this.#count ? ", to save space" : "";
    return [
      shown < recorded && `Fields are shown for ${shown} of ${recorded} steps${reason}. The curves have every step.`,
      this.#omitted.size > 0 && `Left out to save space, but in the VTU file: ${listed([...this.#omitted])}.`,
    ].filter((note) => note !== false);
  }
}

/** The scene of a result, or of the steps that `onStep` gave. */
export function sceneOf(results: Result | readonly Result[], options?: SceneOptions): Scene {
  const recorder = new SceneRecorder(options);
  for (const result of [results].flat()) recorder.add(result);
  return recorder.scene();
}

const isSpectral = ({ spectrum, frequency, loadCase }: Result): boolean =>
  (spectrum ?? frequency ?? loadCase) !== undefined;
const bytesOf = (steps: readonly RecordedStep[]): number =>
  total(steps.map(({ fields, outputs }) => total(fields.map(sizeOf)) + 8 * Object.values(outputs).flat().length));

/** What may be a field in the formulas of the outputs. Lines come first, since they are drawn where a field varies. */
function askedFor(problem?: Problem): Quantity[] {
  const outputs: Record<string, unknown>[] = Object.values(problem?.outputs ?? {});
  return ["line", "probe", "max", "min", "mean"]
    .flatMap((kind) => outputs.map((output) => String(output[kind] ?? "")))
    .flatMap((formula) => [...formula.matchAll(/([a-z]\w*)(?:\.([xyz]+))?/gi)])
    .map(([, field, component]) => ({ field, component }));
}
