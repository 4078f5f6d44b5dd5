import { writeCheckpoint } from "../formats/checkpoint.js";
import { writeCsv } from "../formats/csv-writer.js";
import { writeVtu } from "../formats/vtu-writer.js";
import { Kernel } from "../kernel/kernel.js";
import { CELL_TYPES } from "../mesh/cell-types.js";
import { type Body, Model } from "../model/model.js";
import { type NodalValues, Picture, type ResultMesh } from "../model/readout/picture.js";
import type { Warning } from "../model/resolution.js";
import type { Phase } from "../monitor.js";
import { unknownName } from "../wording.js";
import type { Line } from "./outputs.js";

export interface Statistics {
  /** Nodal values, before constraints. */
  unknowns: number;
  /** Those that the constraints leave free. */
  equations: number;
  cells: number;
  /** Steps that converged, those of them that were recorded, and attempts that were cut back. */
  steps: number;
  records: number;
  cutbacks: number;
  iterations: number;
  factorisations: number;
  factorEntries: number;
  /** Additions and multiplications of one factorisation. */
  factorOperations: number;
  /** Whether other threads took part. */
  isThreaded: boolean;
  seconds: { total: number } & Partial<Record<Phase, number>>;
}

/** The part of a result that is plain data. */
export interface Summary {
  /** A list for a line or a probe at several points, and a number otherwise. */
  outputs: Record<string, number | number[]>;
  /** The time that they hold for. */
  time: number;
  /** What the problem gives as `expected` for its outputs. */
  expected: Record<string, number>;
  lines: Record<string, Line>;
  parameters: Record<string, number>;
  warnings: Warning[];
  stats: Statistics;
}

export type Recorded = Pick<Summary, "time" | "outputs">;

/** Evaluates fields on demand, in a small kernel of its own that all results of a run share. */
export class Viewer {
  private opened?: { model: Model; picture: Picture };
  private shown?: readonly Float64Array[];

  constructor(readonly body: Body) {}

  show(solution: readonly Float64Array[]): Picture {
    if (!this.opened) {
      const model = new Model(new Kernel(), this.body);
      this.opened = { model, picture: new Picture(model) };
    }
    const { model, picture } = this.opened;
    if (this.shown === solution) return picture;
    model.solution.forEach((vector, k) => vector.view.set(solution[k]));
    model.revision++;
    this.shown = solution;
    return picture;
  }
}

/** A worker sends this to its caller, so beside the viewer it holds plain data and functions that take nothing. */
export interface Kept {
  viewer: Viewer;
  solution: readonly Float64Array[];
  records(): Recorded[];
  checkpoint(): Parameters<typeof writeCheckpoint>;
}

/** A list as named numbers. */
const spread = (name: string, value: number | number[]): [string, number][] =>
  Array.isArray(value) ? value.map((own, k) => [`${name}[${k}]`, own]) : [[name, value]];

/** A solution. It keeps the values of fields and history only, not the solver's memory, and there is nothing to dispose of. */
export class Result implements Summary {
  declare outputs: Summary["outputs"];
  declare time: number;
  declare expected: Summary["expected"];
  declare lines: Summary["lines"];
  declare parameters: Summary["parameters"];
  declare warnings: Summary["warnings"];
  declare stats: Summary["stats"];
  readonly #kept: Kept;
  #mesh?: ResultMesh;

  /** @internal */
  constructor(summary: Summary, kept: Kept) {
    Object.assign(this, summary);
    this.#kept = kept;
  }

  /** @internal */
  static keptBy(result: Result): Kept {
    return result.#kept;
  }

  /** The times of the recorded steps, up to this one. */
  get times(): number[] {
    return this.#kept.records().map(({ time }) => time);
  }

  /** Each output's values at those times. */
  get curves(): Record<string, number[] | number[][]> {
    const records = this.#kept.records();
    return Object.fromEntries(
      Object.keys(this.outputs).map((name) => [name, records.map(({ outputs }) => outputs[name] as number)]),
    );
  }

  /** The mesh that `field` gives values on. */
  get mesh(): ResultMesh {
    return (this.#mesh ??= this.#open().mesh());
  }

  /** The fields and derived quantities of all materials. */
  get fieldNames(): string[] {
    const names = this.#kept.viewer.body.regions.flatMap(({ material }) => [
      ...material.fields.map(({ name }) => name),
      ...material.quantities.keys(),
    ]);
    return [...new Set(names)];
  }

  /** A field or a recovered quantity at the nodes of `mesh`. The arrays are the caller's. */
  field(name: string): NodalValues {
    return this.#open().field(name);
  }

  /** A file for ParaView, with all fields or the named ones, and each cell's material. */
  toVtu(names: readonly string[] = this.fieldNames): Uint8Array {
    const { points, blocks } = this.mesh;
    const materials = blocks.flatMap(({ type, nodes, material }) =>
      Array<number>(nodes.length / CELL_TYPES[type].nodes.length).fill(material),
    );
    const cellData = [{ name: "material", values: Int32Array.from(materials) }];
    return writeVtu({ points, blocks, cellData, pointData: names.map((name) => this.field(name)) });
  }

  /** The named line as a table, or without a name, all other outputs. */
  toCsv(line?: string): string {
    if (line === undefined) {
      return writeCsv([["output", "value"], ...this.#withoutLines(this.outputs)]);
    }
    if (!Object.hasOwn(this.lines, line)) throw unknownName("line", line, Object.keys(this.lines));
    const [{ distances, points }, values] = [this.lines[line], this.outputs[line] as number[]];
    return writeCsv([
      ["distance", "x", "y", "z", line],
      ...values.map((value, k) => [distances[k], ...points[k], value]),
    ]);
  }

  /** The curves of all outputs but lines, as a table. */
  curvesToCsv(): string {
    const rows = this.#kept
      .records()
      .map(({ time, outputs }) => [time, ...this.#withoutLines(outputs).map(([, value]) => value)]);
    return writeCsv([["t", ...this.#withoutLines(this.outputs).map(([name]) => name)], ...rows]);
  }

  /** For the option `resume`, with which a run goes on to the same bits as if it had not stopped. */
  checkpoint(): Uint8Array {
    return writeCheckpoint(...this.#kept.checkpoint());
  }

  toJSON(): Summary & Pick<Result, "times" | "curves"> {
    return { ...this, times: this.times, curves: this.curves };
  }

  #withoutLines(outputs: Summary["outputs"]): [string, number][] {
    return Object.entries(outputs).flatMap(([name, value]) =>
      Object.hasOwn(this.lines, name) ? [] : spread(name, value),
    );
  }

  #open(): Picture {
    return this.#kept.viewer.show(this.#kept.solution);
  }
}
