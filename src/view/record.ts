// From results to a scene.
import { InputError } from "../errors.js";
import type { NodalValues } from "../model/readout/picture.js";
import type { Result } from "../problem/result.js";
import type { Problem } from "../problem/schema.js";
import { listed } from "../wording.js";
import { chartsOf, type Step } from "./curves.js";
import { formatNumber } from "./numbers.js";
import type { Components, Field, Quantity, Scene, SceneMesh } from "./scene.js";

export interface SceneOptions {
  /** The problem that was solved. Its outputs tell which field to show first. */
  problem?: Problem;
  /** The most memory for the mesh and the fields; 40 MB unless given. Steps are thinned out to fit, and then fields. */
  bytes?: number;
}

/** A component that is this much smaller than the largest of its field is rounding error. */
const NOISE = 1e-11;

interface Kept extends Step {
  /** Its position among the steps that were added. */
  index: number;
  fields: Field[];
  bytes: number;
}

/** Collects the steps of a run as they come, in bounded memory. */
export class SceneRecorder {
  readonly #budget: number;
  readonly #asked: Quantity[];
  readonly #omitted = new Set<string>();
  #kept: Kept[] = [];
  #latest?: Result;
  #mesh?: SceneMesh;
  #count = 0;
  #stride = 1;

  constructor({ problem, bytes = 40e6 }: SceneOptions = {}) {
    if (!(bytes >= 0)) throw new InputError("invalid-value", `give a size from 0 up, not ${bytes}`, ["bytes"]);
    this.#budget = bytes;
    this.#asked = askedFor(problem);
  }

  /** Takes a step, as from `onStep`. */
  add(step: Result): void {
    if (typeof step?.field !== "function")
      throw new InputError("invalid-value", "this is not a result; pass what `await solve(problem)` gives");
    const isNew = step.time !== this.#latest?.time;
    this.#latest = step;
    this.#mesh ??= step.mesh;
    if (!isNew || this.#count++ % this.#stride !== 0) return;
    this.#kept.push(this.#capture(step));
    while (this.#kept.length > 1 && sum(this.#kept) > this.#room) {
      this.#stride *= 2;
      this.#kept = this.#kept.filter(({ index }) => index % this.#stride === 0);
    }
  }

  /** The scene of the steps so far. The last of them is always in it. */
  scene(): Scene {
    const result = this.#latest;
    if (!result) throw new InputError("invalid-value", "there is nothing to show; add a result first");
    const kept = [...this.#kept];
    if (kept.at(-1)!.time !== result.time) kept.push(this.#capture(result));
    while (kept.length > 1 && sum(kept) > this.#room) kept.splice(-2, 1);
    const hasFields = kept.some(({ fields }) => fields.length > 0);
    return {
      mesh: hasFields ? this.#mesh : undefined,
      kind: "steps",
      frames: kept.map(({ time, fields }) => ({ label: `t = ${formatNumber(time, 5)}`, fields })),
      charts: chartsOf(result, kept),
      quantity: this.#asked.find(({ field }) => result.fieldNames.includes(field)),
      notes: this.#notes(kept.length, result.times.length, hasFields),
    };
  }

  get #room(): number {
    const { points, blocks } = this.#mesh!;
    return blocks.reduce((left, { nodes }) => left - nodes.byteLength, this.#budget - points.byteLength);
  }

  #capture(step: Result): Kept {
    const first = ["u", ...this.#asked.map(({ field }) => field), "stress"];
    const names = new Set([...first.filter((name) => step.fieldNames.includes(name)), ...step.fieldNames]);
    const columnBytes = (4 * this.#mesh!.points.length) / 3;
    const fields: Field[] = [];
    let bytes = 0;
    for (const name of names) {
      const values = bytes + columnBytes <= this.#room ? componentsOf(step.field(name)) : undefined;
      const size = values ? new Set(Object.values(values)).size * columnBytes : Infinity;
      if (values && bytes + size <= this.#room) {
        fields.push({ name, values });
        bytes += size;
      } else this.#omitted.add(name);
    }
    // Each step also brings the x and y of its lines.
    bytes += Object.values(step.lines).reduce((total, { distances }) => total + 16 * distances.length, 0);
    return { index: this.#count - 1, time: step.time, outputs: step.outputs, fields, bytes };
  }

  #notes(shown: number, recorded: number, hasFields: boolean): string[] {
    if (!hasFields) return ["The mesh is too large to show here. Open its VTU file in ParaView."];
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

const sum = (kept: readonly Kept[]): number => kept.reduce((total, { bytes }) => total + bytes, 0);

/** Leaves out the components that vanish, and stores equal ones once. */
function componentsOf({ components, values }: NodalValues): Components {
  const floor = NOISE * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const found: Components = {};
  components.forEach((name, c) => {
    const column = new Float32Array(values.length / components.length);
    for (let node = 0; node < column.length; node++) column[node] = values[node * components.length + c];
    if (!column.some((value) => Math.abs(value) > floor)) return;
    found[name] = Object.values(found).find((other) => other.every((value, k) => value === column[k])) ?? column;
  });
  return found;
}

/** What may be a field in the formulas of the outputs. Lines come first, since they are drawn where a field varies. */
function askedFor(problem?: Problem): Quantity[] {
  const outputs: Record<string, unknown>[] = Object.values(problem?.outputs ?? {});
  return ["line", "probe", "max", "min", "mean"]
    .flatMap((kind) => outputs.map((output) => String(output[kind] ?? "")))
    .flatMap((formula) => [...formula.matchAll(/([a-z]\w*)(?:\.([xyz]+))?/gi)])
    .map(([, field, component]) => ({ field, component }));
}
