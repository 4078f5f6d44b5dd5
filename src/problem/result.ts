import { InputError } from "../errors.js";
import { badCheckpoint, writeCheckpoint } from "../formats/checkpoint.js";
import { writeCsv } from "../formats/csv-writer.js";
import { writeVtu } from "../formats/vtu-writer.js";
import { Kernel } from "../kernel/kernel.js";
import { CELL_TYPES } from "../mesh/cell-types.js";
import { type Body, Model } from "../model/model.js";
import { type NodalValues, Picture, type ResultMesh } from "../model/readout/picture.js";
import type { Warning } from "../model/resolution.js";
import type { Phase } from "../monitor.js";
import { unknownName } from "../wording.js";
import type { AnalysisType } from "./analyses/requirements.js";
import type { Continuum, Homogenized } from "./homogenized.js";
import type { Line, Measured } from "./outputs.js";
import { spread, type Values } from "./values.js";

export interface Stats {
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
  /** Of a scheme that is only conditionally stable: the longest step that is sure to be stable on this mesh. */
  criticalStep?: number;
  /** Whether other threads took part. */
  isThreaded: boolean;
  seconds: { total: number } & Partial<Record<Phase, number>>;
}

/** What the outputs of an analysis in frequency are listed along. */
export interface Spectrum {
  type: Exclude<AnalysisType, "static" | "transient">;
  /** The number of the mode or the load case, the frequency, or the wave number, which for bands is the distance along their path. */
  along: "mode" | "frequency" | "waveNumber" | "case";
  values: number[];
  /** The corners of a path, or the names of the load cases. */
  ticks: { at: number; name: string }[];
  waveVectors?: number[][];
  /** Of complex wave numbers: the largest real part. */
  zoneEdge?: number;
  /** What a dispersion fit was given. */
  measured?: MeasuredCurve[];
}

/** The points of a table on one branch, with frequencies in cycles per unit of time. */
export interface MeasuredCurve {
  name: string;
  branch: number;
  waveNumbers: number[];
  frequencies: number[];
}

/** A mode, the response at one frequency, or a cell under one load case. */
export interface Shape {
  frequency?: number;
  loadCase?: string;
  /** Of a strain gradient: the shape whose strain it repeats, times the coordinate along an axis from a centre. */
  repeated?: { shape: number; axis: number; centre: number };
  outputs: Measured;
  /** The real solution, and the imaginary one if there is one. Empty if they were too many to keep. */
  parts: Float64Array[][];
}

/** The part of a result that is plain data. */
export interface Summary {
  /** A list for a line or a probe at several points, and a number otherwise. With a spectrum, lists of those. */
  outputs: Record<string, Values>;
  spectrum?: Spectrum;
  /** Of a single shape. */
  frequency?: number;
  loadCase?: string;
  /** Of a cell: its tensors, as a material takes them. */
  homogenized?: Homogenized;
  /** Of a cell's Bloch modes: the parameters of `bloch-continuum`. */
  continuum?: Continuum;
  /** The time that they hold for. */
  time: number;
  /** What the problem gives as `expected` for its outputs. */
  expected: Record<string, number>;
  lines: Record<string, Line>;
  parameters: Record<string, number>;
  warnings: Warning[];
  stats: Stats;
}

export interface Recorded {
  time: number;
  outputs: Record<string, Values>;
}

/** Fields that were evaluated during the solve, by a method that has no model to evaluate them later. */
export interface Still {
  mesh: ResultMesh;
  fields: NodalValues[];
}

type Shown = Pick<Picture, "mesh" | "field">;

function showStill({ mesh, fields }: Still): Shown {
  const field = (name: string): NodalValues => {
    const found = fields.find((own) => own.name === name);
    if (found) return structuredClone(found);
    throw unknownName(
      "field",
      name,
      fields.map((own) => own.name),
    );
  };
  return { mesh: () => structuredClone(mesh), field };
}

/** Evaluates fields on demand, in a small kernel of its own that all results of a run share. */
export class Viewer {
  private opened?: { model: Model; picture: Picture };
  private shown?: readonly Float64Array[];

  constructor(readonly body: Body | Still) {}

  show(solution: readonly Float64Array[]): Shown {
    if ("fields" in this.body) return showStill(this.body);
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
  /** Empty if there are no fields. */
  solution: readonly Float64Array[];
  imaginary?: readonly Float64Array[];
  /** Of a load case, which has a `localisation`: what that leaves out of the strain, if anything. */
  repeated?: { solution: readonly Float64Array[]; axis: number; centre: number } | null;
  shapes?: readonly Shape[];
  records(): Recorded[];
  checkpoint(): Parameters<typeof writeCheckpoint> | undefined;
}

export const labelsOf = ({
  outputs,
  frequency,
  loadCase,
}: Shape): Pick<Summary, "outputs" | "frequency" | "loadCase"> =>
  loadCase === undefined ? { outputs, frequency } : { outputs, loadCase };

export function fieldsOf(
  shape: Shape | undefined,
  all: readonly Shape[],
): Pick<Kept, "solution" | "imaginary" | "repeated"> {
  const { parts: [solution = [], imaginary] = [], loadCase, repeated } = shape ?? {};
  const less = repeated ? { ...repeated, solution: all[repeated.shape].parts[0] } : null;
  return { solution, imaginary, repeated: loadCase === undefined ? undefined : less };
}

const LOCALISATION = "localisation";

/** A solution. It keeps the values of fields and history only, not the solver's memory, and there is nothing to dispose of. */
export class Result implements Summary {
  declare outputs: Summary["outputs"];
  declare spectrum?: Spectrum;
  declare frequency?: number;
  declare loadCase?: string;
  declare homogenized?: Homogenized;
  declare continuum?: Continuum;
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
  get curves(): Record<string, number[] | number[][] | number[][][]> {
    const records = this.#kept.records();
    return Object.fromEntries(
      Object.keys(records[0]?.outputs ?? {}).map((name) => [
        name,
        records.map(({ outputs }) => outputs[name] as number),
      ]),
    );
  }

  /** The mesh that `field` gives values on. */
  get mesh(): ResultMesh {
    return (this.#mesh ??= this.#open().mesh());
  }

  /** The fields and derived quantities of all materials. */
  get fieldNames(): string[] {
    const { viewer, solution } = this.#kept;
    if ("fields" in viewer.body) return viewer.body.fields.map(({ name }) => name);
    const names = (solution.length > 0 ? viewer.body.regions : []).flatMap(({ material }) => [
      ...material.fields.map(({ name }) => name),
      ...material.quantities.keys(),
    ]);
    return [...new Set(names), ...(this.#kept.repeated === undefined ? [] : [LOCALISATION])];
  }

  /** A field or a recovered quantity at the nodes of `mesh`. The arrays are the caller's. */
  field(name: string): NodalValues {
    const { viewer, imaginary, repeated } = this.#kept;
    if (name === LOCALISATION && repeated !== undefined) return this.#localisation();
    const real = this.#open().field(name);
    return imaginary ? { ...real, imaginary: viewer.show(imaginary).field(name).values } : real;
  }

  /** A mode, the response at one frequency, or a band's mode at one wave vector, all counted from 0. */
  shape(index: number, band = 0): Result {
    const { shapes = [], ...kept } = this.#kept;
    const [points, { spectrum, ...summary }] = [this.spectrum?.values.length ?? 1, this as Summary];
    const shape =
      band >= 0 && band < shapes.length / points ? shapes[(index * shapes.length) / points + band] : undefined;
    if (!shape || !Number.isInteger(index)) {
      const bands = spectrum?.type === "bands" ? `, each with ${shapes.length / points} bands` : "";
      throw new InputError(
        "invalid-value",
        `there is no such shape; this result has ${shapes.length && points}${bands}`,
      );
    }
    if (shape.parts.length === 0)
      throw new InputError("too-large", "the shapes were too many to keep; take them in onStep");
    return new Result({ ...summary, ...labelsOf(shape) }, { ...kept, ...fieldsOf(shape, shapes) });
  }

  /** A file for ParaView, with all fields or the named ones, and each cell's material. */
  toVtu(names: readonly string[] = this.fieldNames): Uint8Array {
    const { points, blocks } = this.mesh;
    const materials = blocks.flatMap(({ type, nodes, material }) =>
      Array<number>(nodes.length / CELL_TYPES[type].nodes.length).fill(material),
    );
    const cellData = [{ name: "material", values: Int32Array.from(materials) }];
    const pointData = names
      .map((name) => this.field(name))
      .flatMap((own) =>
        own.imaginary ? [own, { ...own, name: `${own.name}.imaginary`, values: own.imaginary }] : own,
      );
    return writeVtu({ points, blocks, cellData, pointData });
  }

  /** The named line as a table, or without a name, all other outputs. */
  toCsv(line?: string): string {
    if (line === undefined) {
      return writeCsv([["output", "value"], ...this.#withoutLines(this.outputs)]);
    }
    if (!Object.hasOwn(this.lines, line)) throw unknownName("line", line, Object.keys(this.lines));
    const { distances, points } = this.lines[line];
    const at = (own: Values, k: number): Values => {
      const list = own as Values[];
      return Array.isArray(list[0]) ? list.map((inner) => at(inner, k)) : list[k];
    };
    const rows = distances.map((_, k) => spread(line, at(this.outputs[line], k)));
    return writeCsv([
      ["distance", "x", "y", "z", ...rows[0].map(([name]) => name)],
      ...rows.map((row, k) => [distances[k], ...points[k], ...row.map(([, value]) => value)]),
    ]);
  }

  /** The curves of all outputs but lines, over time or along the spectrum, as a table. */
  curvesToCsv(): string {
    const { spectrum, outputs } = this;
    const tables = this.homogenized ?? this.continuum ?? (spectrum?.type === "bands" ? { gaps: true } : {});
    const listed = Object.entries(outputs).filter(
      ([name, own]) => !Object.hasOwn(tables, name) && (own as Values[]).length === spectrum?.values.length,
    );
    const records = spectrum
      ? spectrum.values.map((time, k) => ({
          time,
          outputs: Object.fromEntries(listed.map(([name, own]) => [name, (own as Values[])[k]])),
        }))
      : this.#kept.records();
    const rows = records.map((own) => [own.time, ...this.#withoutLines(own.outputs).map(([, value]) => value)]);
    const names = this.#withoutLines(records[0]?.outputs ?? outputs).map(([name]) => name);
    return writeCsv([[spectrum?.along ?? "t", ...names], ...rows]);
  }

  /** For the option `resume`, with which a run goes on to the same bits as if it had not stopped. */
  checkpoint(): Uint8Array {
    const content = this.#kept.checkpoint();
    if (content) return writeCheckpoint(...content);
    throw badCheckpoint("only an analysis in time has checkpoints");
  }

  toJSON(): Summary & Pick<Result, "times" | "curves"> {
    return { ...this, times: this.times, curves: this.curves };
  }

  #localisation(): NodalValues {
    const [{ viewer, repeated }, strain] = [this.#kept, this.field("strain")];
    if (!repeated) return { ...strain, name: LOCALISATION };
    const [{ points }, first] = [this.mesh, viewer.show(repeated.solution).field("strain").values];
    const lever = (k: number): number =>
      points[3 * Math.floor(k / strain.components.length) + repeated.axis] - repeated.centre;
    return { ...strain, name: LOCALISATION, values: strain.values.map((own, k) => own - lever(k) * first[k]) };
  }

  #withoutLines(outputs: Summary["outputs"]): [string, number][] {
    return Object.entries(outputs).flatMap(([name, value]) =>
      Object.hasOwn(this.lines, name) ? [] : spread(name, value),
    );
  }

  #open(): Shown {
    const { viewer, solution } = this.#kept;
    if (solution.length > 0) return viewer.show(solution);
    throw new InputError("invalid-value", `a ${this.spectrum?.type} analysis has no mesh and no fields`);
  }
}
